//! Making the paths of an export relative, so that it can be moved with its project.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use enhance_runtime::schema::{Schema, Shape};
use enhance_runtime::value::Value;

use crate::read::{Export, View};

pub(super) struct RelativePaths<'d> {
    dir: Option<&'d Path>,
    /// The paths in `verbatim` properties, which loading would not make absolute again.
    verbatim: HashSet<PathBuf>,
}

impl<'d> RelativePaths<'d> {
    pub fn new(root: View<'_>, dir: Option<&'d Path>) -> Self {
        let has_verbatim = |schema: &'static Schema| {
            is_serde_newtype(schema)
                || schema.all_properties().any(|property| property.options().verbatim == Some(true))
        };
        let mut verbatim = HashSet::new();
        root.walk_with_elements(&mut |_, part| {
            let declared = part.property.and_then(|(_, property)| property.options().verbatim);
            let is_verbatim = declared.unwrap_or(is_serde_newtype(part.schema));
            // The walk does not enter a `Property`.
            let hides_verbatim = part.lazy_cell().is_some() && part.schema.any_nested(has_verbatim);
            if (is_verbatim || hides_verbatim)
                && let Ok(mut value) = part.export(Export::REPORT)
            {
                each_path(&mut value, &mut |path| _ = verbatim.insert(path.clone()));
            }
        });
        Self { dir, verbatim }
    }

    pub fn apply(&self, value: &mut Value) {
        let Some(dir) = self.dir else { return };
        each_path(value, &mut |path| {
            if self.verbatim.contains(path.as_path()) {
                return;
            }
            let Ok(relative) = path.strip_prefix(dir) else { return };
            let text = relative.to_string_lossy().into_owned();
            // A leading `~` or `file:` would be expanded on loading.
            *path = if text.is_empty() {
                ".".into()
            } else if text.starts_with('~') || text.contains(':') {
                Path::new(".").join(relative)
            } else {
                relative.to_owned()
            };
        });
    }
}

fn is_serde_newtype(schema: &Schema) -> bool {
    matches!(schema.shape, Shape::Wrapper(_)) && schema.about.like_serde.is_some()
}

fn each_path(value: &mut Value, visit: &mut dyn FnMut(&mut PathBuf)) {
    match value {
        Value::List(elements) => elements.iter_mut().for_each(|element| each_path(element, visit)),
        Value::Map(table) => table.values_mut().for_each(|entry| each_path(entry, visit)),
        Value::Path(path) => visit(path),
        _ => {}
    }
}
