//! Checking that an export loads back as the same variants of untagged enums.
//!
//! An export has only a variant's content. For `enum Size { Small(u8), Large(u32) }`, Rust code can
//! set `Large(5)`, and `5` loads as `Small`. Only the loader knows which variant it would select,
//! so the export is loaded into a new value, and the two are compared.

use enhance_runtime::data::Data;
use enhance_runtime::origin::Origin;
use enhance_runtime::problem::{Error, Problem, ProblemKind, Result};
use enhance_runtime::route::{EXT, Step, Trail};
use enhance_runtime::schema::{Schema, Shape};
use enhance_runtime::scope::Scope;
use enhance_runtime::source::{SourceKind, SourceOptions};
use enhance_runtime::state::State;
use enhance_runtime::value::Value;

use super::cursor::Cursor;
use super::dispatch::mode_for;
use super::journal::Built;
use super::session::Session;
use crate::read::{Export, Secrets, View};
use crate::type_facts::TypeFacts;

/// Exports `view`, which is at `path`, unless the result would load as another value.
pub fn checked_export(view: View<'_>, path: &str, export: Export) -> Result<Value> {
    let exported = view.export(export)?;
    check_reload(view, path, &exported, export.secrets)?;
    Ok(exported)
}

/// Fails if loading `exported`, which is all or part of `view`, would select another variant.
pub fn check_reload(view: View<'_>, path: &str, exported: &Value, secrets: Secrets) -> Result<()> {
    let mut check = ReloadCheck { secrets, problems: Vec::new() };
    check.element(view, path, exported);
    Error::check(check.problems)
}

struct ReloadCheck {
    secrets: Secrets,
    problems: Vec<Problem>,
}

impl ReloadCheck {
    /// A new value has no extensions and no elements, so each of those is loaded by itself.
    fn element(&mut self, view: View<'_>, path: &str, exported: &Value) {
        view.walk(&Trail::Root(path), &mut |trail, part| {
            let is_root = matches!(trail, Trail::Root(_) | Trail::Below(_, Step::Extension(_)));
            if !is_root && !part.schema.is_container() {
                return;
            }
            let Some(exported) = part_of(exported, trail) else { return };
            let elements = part.elements();
            let listed = exported.as_list().filter(|listed| listed.len() == elements.len());
            for (position, element) in elements.iter().enumerate() {
                let own = listed.map(|listed| &listed[position]).or(exported.get(element.name()));
                if let Some(own) = own {
                    self.element(element.view(), &element.path, own);
                }
            }
            if !part.schema.is_container()
                && TypeFacts::of(part.schema).has_untagged_enums
                && let Some(copy) = load(part.schema, exported)
            {
                self.compare(part, View::new(&*copy.value, part.schema, &copy.state), trail);
            }
        });
    }

    fn compare(&mut self, original: View<'_>, copy: View<'_>, trail: &Trail<'_>) {
        if let (Ok(Some(original)), Ok(Some(copy))) = (original.peek_held(), copy.peek_held()) {
            return self.compare(original.view(), copy.view(), trail);
        }
        let variant_of = |view: View<'_>| view.members()?.variant.map(|variant| variant.name);
        if let (Some(held), Some(loaded)) = (variant_of(original), variant_of(copy))
            && held != loaded
        {
            // A copy with no origin is a default, of which the export says nothing.
            if copy.origin().is_some() && !self.omits_secret(original) {
                self.problems.push(other_variant(original, &trail.path(), held, loaded));
            }
            return;
        }
        if let Shape::List(list) = &original.schema.shape {
            if !list.kind.has_positions() && copy.origin().is_some() {
                return original.each_part_on(trail, &mut |trail, element| {
                    self.compare_set_element(element, trail)
                });
            }
            // The export leaves elements out, so the positions do not match.
            if list.ops.count(original.value) != list.ops.count(copy.value) {
                return;
            }
        }
        let label = original.members().and_then(|members| members.label());
        let labelled = label.map_or(*trail, |label| Trail::Below(trail, label));
        original.each_part(&mut |step, part| {
            if let Some(counterpart) = copy.enter(step) {
                self.compare(part, counterpart, &labelled.below(step, original.secrecy));
            }
        });
    }

    /// Another variant may sort elsewhere in its set, so each element is loaded by itself.
    fn compare_set_element(&mut self, element: View<'_>, trail: &Trail<'_>) {
        if TypeFacts::of(element.schema).has_untagged_enums
            && let Ok(exported) = element.export(Export::NODE.with_secrets())
            && let Some(copy) = load(element.schema, &exported)
        {
            self.compare(element, View::new(&*copy.value, element.schema, &copy.state), trail);
        }
    }

    /// Whoever loads the export supplies the secret again, and that selects the variant.
    fn omits_secret(&self, view: View<'_>) -> bool {
        self.secrets != Secrets::Show
            && view.export(Export::NODE).ok() != view.export(Export::NODE.with_secrets()).ok()
    }
}

fn other_variant(view: View<'_>, path: &str, held: &str, loaded: &str) -> Problem {
    let name = view.schema.name();
    let subject = if path.is_empty() { name.clone() } else { format!("`{path}`") };
    let message =
        format!("{subject} cannot be exported: its `{held}` variant would load back as `{loaded}`");
    Problem::new(ProblemKind::Unsupported, message)
        .with_note(format!("{name} is untagged, and both variants accept this value"))
        .with_help(format!(
            "set it to the `{loaded}` variant, or to a value that only `{held}` accepts"
        ))
        .with_path(path)
        .with_origin(view.origin())
        .about_key()
}

/// The part of `exported` that `trail` leads to.
fn part_of<'v>(exported: &'v Value, trail: &Trail<'_>) -> Option<&'v Value> {
    trail.route().iter().try_fold(exported, |outer, step| match step.borrowed() {
        Step::Field(_, key) | Step::Key(key) | Step::Label(key) | Step::Extension(key) => {
            outer.get(key)
        }
        Step::Extra(key) => outer.get(EXT)?.get(key),
        Step::Index(position) => outer.as_list()?.get(position),
        Step::Flattened(_) | Step::Inner => Some(outer),
    })
}

/// A new value with `exported` loaded into it. A struct keeps whatever keys it accepts.
fn load(schema: &'static Schema, exported: &Value) -> Option<Built> {
    let item = Data::Value(as_in_a_file(exported)).at(Origin::caller());
    let source = SourceOptions::CODE.with_kind(SourceKind::Document);
    let mut session = Session::new(Scope::project("/"));
    let Shape::Struct(record) = &schema.shape else {
        let mut nothing = ();
        let mut state = State::default();
        let mut root = Cursor::root(&mut nothing, schema, &mut state, &mut session, "");
        return mode_for(&root, &source).build(&mut root.context, schema, item);
    };
    let mut copy = Built::bare((record.blank)());
    let mut root = Cursor::root(&mut *copy.value, schema, &mut copy.state, &mut session, "");
    root.initialise();
    root.write(item, &source);
    Some(copy)
}

/// A file has strings in place of paths.
fn as_in_a_file(value: &Value) -> Value {
    match value {
        Value::Path(path) => path.to_string_lossy().into_owned().into(),
        Value::List(elements) => elements.iter().map(as_in_a_file).collect(),
        Value::Map(table) => {
            Value::Map(table.iter().map(|(key, part)| (key.as_str(), as_in_a_file(part))).collect())
        }
        other => other.clone(),
    }
}
