//! From a managed value to a [`Value`] that loads back equal.
//!
//! Loading merges a file into the defaults, so an export must also undo any default that the
//! value no longer has. It writes null for an option that a default would fill, and lists a
//! collection under `$replace` if loading would merge it with a default's content. The `write`
//! module's `replace.rs` has an example.

use enhance_runtime::data::Data;
use enhance_runtime::erased::cast;
use enhance_runtime::problem::{Error, Result};
use enhance_runtime::route::{EXT, ORDER, REPLACE, Step, TYPE_KEY};
use enhance_runtime::schema::{
    ContainerShape, ListKind, ListShape, ScalarKind, Shape, Tagging, VariantForm,
};
use enhance_runtime::secrecy::MASK;
use enhance_runtime::state::{Rank, State};
use enhance_runtime::value::{Map, Value};

use super::clash::clashes;
use super::container::{container_ops, unbuilt};
use super::reloading::{
    holds_replaced_table, is_map, is_unused_and_unstable, omit_unshared_defaults,
};
use super::view::View;
use crate::lazy::LazyCell;
use crate::sorting::sort_by_key;

/// What is shown for a live link that is not evaluated.
const LIVE: &str = "<provider>";

/// What an export includes.
#[derive(Clone, Copy)]
pub struct Export {
    /// What becomes of secrets.
    pub secrets: Secrets,
    /// Whether `internal` properties are included.
    pub includes_internal: bool,
    /// Whether providers are evaluated. Otherwise a live link is shown as `<provider>`, or as its
    /// revision number where `internal` properties are included too.
    pub evaluates: bool,
    base: Base,
    /// Whether this property or one around it has a default, which loading would start from.
    has_default: bool,
    /// Whether a write discarded earlier content, here or in a value around this one.
    was_replaced: bool,
}

/// What an export does with a secret.
#[derive(Clone, Copy, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Secrets {
    Omit,
    Mask,
    Show,
}

/// What the export will be loaded on top of.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Base {
    /// A node's defaults.
    Defaults,
    /// Defaults, and whatever a model's rules write.
    DefaultsAndRules,
    /// It will not be loaded, so it has every null and no `$replace`.
    NotLoaded,
}

impl Export {
    /// A node's export.
    pub const NODE: Self = Self {
        secrets: Secrets::Omit,
        includes_internal: false,
        evaluates: true,
        base: Base::Defaults,
        has_default: false,
        was_replaced: false,
    };
    /// The export of a model's element.
    pub const ELEMENT: Self = Self { base: Base::DefaultsAndRules, ..Self::NODE };
    /// What `get` gives.
    pub const READ: Self = Self { secrets: Secrets::Show, base: Base::NotLoaded, ..Self::NODE };
    /// What reports show.
    pub const REPORT: Self = Self { secrets: Secrets::Mask, ..Self::READ };
    /// Everything.
    pub const WHOLE: Self = Self { includes_internal: true, ..Self::READ };

    /// The same, with secrets.
    #[must_use]
    pub const fn with_secrets(self) -> Self {
        Self { secrets: Secrets::Show, ..self }
    }

    /// The options for `part` of the value that these are for.
    pub(crate) fn entering(mut self, part: View<'_>) -> Self {
        self.was_replaced |= part.state.is_replacement();
        if let Some((owner, property)) = part.property {
            self.has_default |= property.default.is_some() || owner.about.starts_from_default;
            // No table can list a map inside a map, so the outer one is replaced as a whole.
            self.was_replaced |= self.may_be_filled() && holds_replaced_table(part, false);
        }
        self
    }

    /// Whether loading can find content in the value that these options are for.
    fn may_be_filled(self) -> bool {
        match self.base {
            Base::NotLoaded => false,
            Base::Defaults => self.has_default,
            Base::DefaultsAndRules => true,
        }
    }

    /// The same, without running any provider.
    #[must_use]
    pub const fn unevaluated(self) -> Self {
        Self { evaluates: false, ..self }
    }
}

/// The plain value of `data`. What is not a value, such as a live link, is null.
pub fn value_of(data: &Data) -> Value {
    data.to_value_with(|value, schema| {
        View::bare(value, schema).export(Export::READ).unwrap_or_default()
    })
}

impl View<'_> {
    /// The value, or null where it is absent.
    pub fn export(&self, export: Export) -> Result<Value> {
        self.export_part(export).map(Option::unwrap_or_default)
    }

    /// The value, or `None` where it is absent or left out.
    pub fn export_part(&self, mut export: Export) -> Result<Option<Value>> {
        export.was_replaced |= self.state.is_replacement();
        if self.state.rank == Rank::Absent && self.lazy_cell().is_none() {
            return Ok(None);
        }
        if export.base != Base::NotLoaded && is_skipped_default(*self) {
            return Ok(None);
        }
        if self.secrecy.is_secret() && export.secrets != Secrets::Show {
            let mask = if self.is_none() { Value::Null } else { MASK.into() };
            return Ok((export.secrets == Secrets::Mask).then_some(mask));
        }
        Ok(Some(match &self.schema.shape {
            Shape::Scalar(_, ops) => ops.export(self.value),
            Shape::Dynamic if export.secrets != Secrets::Show && has_secret_parts(self.state) => {
                export_free_form(*self, export)?
            }
            Shape::Dynamic => cast::<Value>(self.value).clone(),
            Shape::Optional(..) | Shape::Wrapper(_) => match self.enter(Step::Inner) {
                Some(inner) => return inner.export_part(export),
                None => Value::Null,
            },
            Shape::List(list) => return export_list(*self, list, export),
            Shape::Map(_) | Shape::Struct(_) => export_table(*self, Map::new(), export)?.into(),
            Shape::Enum(_) => return export_variant(*self, export),
            Shape::Lazy(lazy) => return export_lazy(*self, LazyCell::of(lazy, self.value), export),
            Shape::Container(container) => export_elements(*self, container, export)?,
            Shape::Opaque => return Ok(None),
        }))
    }

    /// The type and the value, for `Debug`. It masks secrets and evaluates nothing.
    pub fn summary(&self) -> String {
        match self.export_part(Export::REPORT.unevaluated()) {
            Ok(Some(value)) => format!("{} {}", self.schema.name(), value.quoted()),
            _ => self.schema.name(),
        }
    }
}

/// Whether a part of a free-form value was copied from a secret.
fn has_secret_parts(state: &State) -> bool {
    state.children().iter().chain(state.entry_states()).any(|part| {
        part.origin.as_ref().is_some_and(|origin| origin.secrecy().is_secret())
            || has_secret_parts(part)
    })
}

fn export_free_form(view: View<'_>, export: Export) -> Result<Value> {
    if view.free_form().is_some_and(|value| value.as_map().is_some()) {
        return Ok(export_table(view, Map::new(), export)?.into());
    }
    let mut elements = Vec::new();
    view.each_part(&mut |_, element| elements.push(element.export(export)));
    elements.into_iter().collect::<Result<_>>().map(Value::List)
}

/// Whether this is a default that no file can spell, because serde skips its variant.
fn is_skipped_default(view: View<'_>) -> bool {
    if view.schema.about.like_serde.is_none()
        || view.state.rank > Rank::Default
        || view.property.is_none()
    {
        return false;
    }
    match &view.schema.shape {
        Shape::Scalar(ScalarKind::Choice(variants), ops) => {
            let name = ops.export(view.value);
            variants.iter().any(|variant| variant.is_skipped && name == variant.name)
        }
        Shape::Enum(choice) => choice.variants[(choice.current)(view.value)].is_skipped,
        _ => false,
    }
}

fn export_list(view: View<'_>, list: &ListShape, export: Export) -> Result<Option<Value>> {
    let mut elements = Vec::new();
    view.each_part(&mut |_, element| {
        // Loading builds each element from scratch, so the defaults around the list do not matter.
        // An element with no state, as in a set, may have discarded its own defaults.
        let was_replaced = element.state.rank == Rank::Initial;
        elements.push(element.export_part(Export { has_default: false, was_replaced, ..export }));
    });
    let elements = elements.into_iter().collect::<Result<Vec<_>>>()?;
    // A null in place of an element that is left out would not load, and nor would a short array.
    let mut elements: Vec<_> = match (export.base, list.kind) {
        (Base::NotLoaded, _) => elements.into_iter().map(Option::unwrap_or_default).collect(),
        (_, ListKind::Array(_)) if elements.contains(&None) => return Ok(None),
        _ => elements.into_iter().flatten().collect(),
    };
    if list.kind == ListKind::HashSet {
        sort_by_key(&mut elements, Value::to_string);
    }
    Ok(Some(Value::List(elements)))
}

fn export_lazy(view: View<'_>, cell: &LazyCell, mut export: Export) -> Result<Option<Value>> {
    if cell.is_live() && !export.evaluates {
        return Ok(Some(if export.includes_internal {
            cell.revision().into()
        } else {
            LIVE.into()
        }));
    }
    let held = if export.evaluates { view.read_held()? } else { view.peek_held()? };
    let Some(held) = held else { return Ok(None) };
    export.was_replaced |= cell.is_live();
    held.view().export_part(export)
}

fn export_elements(view: View<'_>, container: &ContainerShape, export: Export) -> Result<Value> {
    if export.evaluates && view.has_unbuilt_elements() {
        return Err(unbuilt(view.property.map_or("", |(_, property)| property.name)).into());
    }
    let mut tables = Vec::new();
    for element in view.elements() {
        let type_key = element.type_name.iter().map(|name| (TYPE_KEY, &**name)).collect();
        let table = match &element.schema.shape {
            Shape::Container(inner) => export_elements(element.view(), inner, export)?,
            _ => export_table(element.view(), type_key, export)?.into(),
        };
        tables.push((element.name(), table));
    }
    // Rules create their elements in their own order, whatever the order of a file's tables.
    let order = container_ops(container).order(view.value);
    if export.base != Base::NotLoaded && !order.is_empty() {
        tables.push((ORDER, order.iter().map(|pair| pair.iter().collect::<Value>()).collect()));
    }
    Ok(if container.is_named {
        Value::Map(tables.into_iter().collect())
    } else {
        tables.into_iter().map(|(_, table)| table).collect()
    })
}

fn export_variant(view: View<'_>, export: Export) -> Result<Option<Value>> {
    let Shape::Enum(choice) = &view.schema.shape else { return Ok(None) };
    let variant = &choice.variants[(choice.current)(view.value)];
    if let Tagging::Internal(tag) = choice.tagging {
        let table = export_table(view, Map::from_iter([(tag, variant.name)]), export)?;
        return Ok(Some(table.into()));
    }
    let content = match (&variant.form, view.field(0)) {
        (VariantForm::Unit(_), _) if view.schema.unit_is_null() => Some(Value::Null),
        (VariantForm::Unit(_), _) => return Ok(Some(variant.name.into())),
        (VariantForm::Newtype(_), Some(field)) => field.export_part(export)?,
        _ => Some(export_table(view, Map::new(), export)?.into()),
    };
    if choice.tagging == Tagging::Untagged {
        return Ok(content);
    }
    // A variant whose content is left out, as a secret is, cannot be written at all.
    Ok(content.map(|content| Map::from_iter([(variant.name, content)]).into()))
}

/// Adds the parts of a struct, a variant or a map to `table`.
fn export_table(view: View<'_>, mut table: Map, export: Export) -> Result<Map> {
    if export.base != Base::NotLoaded {
        Error::check(clashes(view, &String::new))?;
    }
    let mut result = Ok(());
    view.each_part(&mut |step, part| {
        if result.is_ok() {
            let is_omitted = export.base != Base::NotLoaded
                && is_unused_and_unstable(view, part, export.was_replaced);
            if !is_omitted {
                result = export_entry(&mut table, step, part, export);
            }
        }
    });
    if export.base != Base::NotLoaded {
        omit_unshared_defaults(view, &mut table);
    }
    result.map(|()| table)
}

pub(crate) fn export_entry(
    table: &mut Map,
    step: Step<&str>,
    part: View<'_>,
    export: Export,
) -> Result<()> {
    if part.is_internal() && !export.includes_internal {
        return Ok(());
    }
    let mut export = export.entering(part);
    // Loading will start from the defaults of the part's type, and not from those around it.
    export.was_replaced |= is_replaced_on_load(part, export);
    let Some(value) = part.export_part(export)? else { return Ok(()) };
    if let (Step::Flattened(_), Some((_, field))) = (step, part.property) {
        let is_cleared = value.is_null() && export.has_default && export.may_be_filled();
        // The field of a newtype variant has no name, and is listed by the enum's owner.
        if !field.name.is_empty() && (is_cleared || needs_replace(part, &value, export)) {
            list_under_replace(table, vec![field.name.into()]);
        }
    }
    match (step, value) {
        (Step::Field(..), Value::Null) if !needs_null(part, export) => {}
        (Step::Field(_, name) | Step::Extension(name), value) => {
            if needs_replace(part, &value, export) {
                list_under_replace(table, vec![name.into()]);
            }
            insert(table, name, part, value);
        }
        (Step::Flattened(_), Value::Map(mut flattened)) => {
            if let Some(Value::List(names)) = flattened.shift_remove(REPLACE) {
                list_under_replace(table, names);
            }
            // A map's copy of another flattened field's key may be out of date.
            if is_map(part.unwrapped()) {
                flattened.retain(|key, _| !table.contains_key(key));
            }
            table.append_table(flattened);
        }
        // A flattened unit variant is written `zip = {}`. A secret's string is only the mask.
        (Step::Flattened(_), Value::String(variant))
            if !part.secrecy.is_secret() && !part.schema.core().is_untagged() =>
        {
            table.insert(variant, Map::new().into());
        }
        (Step::Key(key), value) => insert(table, key, part, value),
        (Step::Extra(name), value) => {
            if needs_replace(part, &value, export) {
                list_under_replace(table, vec![format!("{EXT}.{name}").into()]);
            }
            if let Value::Map(extras) = table.entry(EXT.to_owned()).or_insert(Map::new().into()) {
                extras.insert(name.to_owned(), value);
            }
        }
        (Step::Flattened(_) | Step::Inner | Step::Index(_) | Step::Label(_), _) => {}
    }
    Ok(())
}

fn insert(table: &mut Map, key: &str, part: View<'_>, value: Value) {
    if value.is_null() && part.schema.is_cleared_by_empty_table() {
        table.insert_cleared_scalar(key.to_owned());
    } else {
        table.insert(key.to_owned(), value);
    }
}

/// Whether an empty option has to be written as null, because loading would otherwise fill it.
fn needs_null(property: View<'_>, export: Export) -> bool {
    // A `Property` that holds `None` differs from one that is absent.
    if export.base == Base::NotLoaded || property.lazy_cell().is_some() {
        return true;
    }
    let was_cleared = property.state.rank > Rank::Default;
    // An untagged variant that is written as null differs from a value that is not set.
    let is_variant = !property.is_none() && property.schema.core().is_untagged();
    if was_cleared && (is_variant || export.has_default || export.base == Base::DefaultsAndRules) {
        return true;
    }
    // Its owner was replaced, and the owner's default may have filled it. TOML has no null for an
    // optional table, so that is not written on the mere chance.
    let is_worth_writing = property.schema.is_cleared_by_empty_table()
        || property.property.is_some_and(|(_, declared)| declared.default.is_some());
    export.was_replaced && export.has_default && is_worth_writing
}

/// Whether loading `value` would merge it with what a default or a rule puts in this property.
fn needs_replace(property: View<'_>, value: &Value, export: Export) -> bool {
    if !export.may_be_filled() {
        return false;
    }
    match value {
        Value::List(elements) => {
            let appends = property.property.is_some_and(|(_, declared)| declared.options().append);
            appends && (!elements.is_empty() || export.was_replaced)
        }
        Value::Map(_) => {
            holds_replaced_table(property, export.was_replaced)
                && !is_replaced_on_load(property, export)
        }
        _ => false,
    }
}

/// Whether loading a table replaces what this property holds by then.
fn is_replaced_on_load(property: View<'_>, export: Export) -> bool {
    let Some((owner, declared)) = property.property else { return false };
    let replaces_default = owner.about.like_serde.is_some()
        && export.base == Base::Defaults
        && (declared.default.is_some() || owner.about.starts_from_default);
    declared.options().replace
        || property.schema.about.replace
        || property.schema.core().about.replace
        || (replaces_default && property.schema.takes_table())
}

fn list_under_replace(table: &mut Map, names: Vec<Value>) {
    if let Value::List(listed) = table.entry(REPLACE.to_owned()).or_insert(Value::List(Vec::new()))
    {
        listed.extend(names);
    }
}
