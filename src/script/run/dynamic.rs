//! `name(dynamic) { }`: an extension or a top-level element whose properties the script declares.

use enhance_engine::write::Wanted;
use enhance_runtime::data::{Data, Item};
use enhance_runtime::field::Field;
use enhance_runtime::origin::Origin;
use enhance_runtime::path::Segment;
use enhance_runtime::problem::{Problem, ProblemKind};
use enhance_runtime::schema::Schema;
use enhance_runtime::state::{DYNAMIC_EXTENSION, ExtensionKind};
use enhance_runtime::value::Value;

use super::part::ElementPart;
use crate::script::syntax::ScriptBlock;

impl ElementPart<'_, '_> {
    /// Adds a dynamic extension with no properties yet.
    pub fn add_dynamic_extension(&mut self, name: &str, origin: &Origin) {
        self.element.visit_path(self.path, Wanted::BLOCK, origin, &mut |mut owner| {
            if owner.schema().enhancements().extensible {
                let empty = Data::Empty.at(origin.clone());
                owner.register(name, ExtensionKind::Named, &DYNAMIC_EXTENSION, empty);
                return;
            }
            let message = format!(
                "cannot add `{name}` to `{}`, because {} takes no extensions",
                owner.path(),
                owner.schema().name()
            );
            let problem = Problem::new(ProblemKind::Unsupported, message)
                .with_help("the type's author can allow them with `#[enhance(extensible)]`");
            owner.report(problem.with_origin(origin.clone()).about_key());
        });
    }

    /// The key `name`, if a write to it in `block` declares a new property.
    pub fn undeclared<'n>(&self, name: &'n Segment, block: &ScriptBlock) -> Option<&'n str> {
        let Segment::Key(key) = name else { return None };
        let is_new = block.declares_properties
            && self.schema().is_some_and(Schema::is_dynamic_extension)
            && !self.has_property(key);
        is_new.then_some(key)
    }

    /// Declares a property of the part, which is dynamic, with its first value.
    pub fn declare(&mut self, name: &str, value: Item) {
        let origin = value.origin.clone();
        let mut value = Some(value);
        self.element.visit_path(self.path, Wanted::BLOCK, &origin, &mut |mut owner| {
            if let Some(value) = value.take() {
                owner.register(name, ExtensionKind::Dynamic, Value::field_schema(), value);
            }
        });
    }

    /// Declares `name` if `write` is `name = value` or `name value`. Any other write needs a value
    /// to start from, so it is reported as it would be elsewhere.
    pub fn declare_by(&mut self, name: &str, write: Item) {
        match write.data {
            Data::At(_, value) if !matches!(value.data, Data::Add(_) | Data::Remove(_)) => {
                self.declare(name, *value)
            }
            Data::Call(mut call) if call.arguments.len() == 1 => {
                self.declare(name, call.arguments.remove(0));
            }
            data => self.write(data.at(write.origin)),
        }
    }
}
