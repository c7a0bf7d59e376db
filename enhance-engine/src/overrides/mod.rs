//! An export of only what the user set.
//!
//! On a node that is every value of the rank `Set`. A model's plugins write with that rank too, so
//! there the history decides. If a plugin starts `flags` as `["-q"]`, a `finalize` rule adds
//! `--locked`, and the user gives `flags+=-v`, the result is `"$add" = { flags = ["-v"] }`.

mod paths;
mod user_writes;

use std::path::Path;

use enhance_runtime::problem::Result;
use enhance_runtime::route::{ADD, EXT, REMOVE, REPLACE, Step, TYPE_KEY, Trail};
use enhance_runtime::schema::{ContainerShape, Shape, Tagging, VariantForm};
use enhance_runtime::state::Rank;
use enhance_runtime::value::{Map, Value};

use self::paths::RelativePaths;
pub use self::user_writes::UserRules;
use self::user_writes::{Edits, UserWrites};
use crate::history::{WriteKind, WriteOutcome};
use crate::read::member::{self, Member};
use crate::read::reloading::{has_replaced_entry, holds_replaced_table, is_map};
use crate::read::{Export, Sealed, Secrets, View, export_entry};
use crate::secrecy::may_hold_secrets;
use crate::write::check_reload;

/// What was set on the node at `root`, with the paths inside `dir` made relative.
pub fn node_overrides(root: View<'_>, dir: Option<&Path>) -> Result<Value> {
    let mut overrides = if matches!(root.schema.shape, Shape::Struct(_)) {
        let mut table = Map::new();
        OverrideFinder { model: None }.parts(
            &mut table,
            root,
            WalkPosition::root("", Export::NODE),
        )?;
        table.into()
    } else {
        root.export(Export::NODE)?
    };
    check_reload(root, "", &overrides, Secrets::Omit)?;
    RelativePaths::new(root, dir).apply(&mut overrides);
    Ok(overrides)
}

/// Adds to `table` what the `user` set on a top-level `element`.
pub fn element_overrides(table: &mut Map, element: &Sealed, user: &dyn UserRules) -> Result<()> {
    let writes = UserWrites::of(element, user);
    let position = WalkPosition::root(&element.path, Export::ELEMENT);
    let mut own = Map::new();
    let finder = OverrideFinder { model: Some((user, &writes)) };
    // An element is to its model what an extension is to its owner.
    finder.entry(&mut own, Step::Extension(&element.path), element.view(), position)?;
    if let Some(overrides) = own.get(&*element.path) {
        check_reload(element.view(), &element.path, overrides, Secrets::Omit)?;
    }
    let paths = RelativePaths::new(element.view(), element.scope.dir());
    for (key, mut value) in own {
        paths.apply(&mut value);
        match (table.get_mut(&key), value) {
            // Only `$add`, `$remove` and `$replace` are shared among elements.
            (Some(Value::Map(shared)), Value::Map(more)) => shared.append_table(more),
            (Some(Value::List(shared)), Value::List(more)) => shared.extend(more),
            (_, value) => _ = table.insert(key, value),
        }
    }
    Ok(())
}

/// Lists under `$remove` what was removed from a top-level `container`, so that loading a model's
/// export does not bring it back.
pub fn list_removed_elements(table: &mut Map, container: &Sealed) {
    let is_gone = |name: &Value| container.view().enter(Step::Key(&name.to_string())).is_none();
    let mut names = Vec::new();
    // A set is exported as a list, which replaces all its elements.
    let is_map = matches!(&container.schema.shape, Shape::Container(shape) if shape.is_named);
    for record in container.writes().filter(|_| is_map) {
        if let (WriteKind::Remove, WriteOutcome::Applied, Some(Value::List(removed))) =
            (record.kind, record.outcome, record.value)
        {
            names.extend(removed.into_iter().filter(is_gone));
        }
    }
    if !names.is_empty() {
        insert_under(table, REMOVE, &container.path, names.into());
    }
}

/// Where a walk is, and what it knows of the values around that place.
#[derive(Clone, Copy)]
struct WalkPosition<'t> {
    trail: Trail<'t>,
    export: Export,
    /// Whether the user gave a whole value that contains this place.
    is_in_users_value: bool,
    /// Whether the nearest table reads `$add` and `$remove`, as a flattened map does not.
    takes_directives: bool,
}

impl<'t> WalkPosition<'t> {
    fn root(path: &'t str, export: Export) -> Self {
        Self { trail: Trail::Root(path), export, is_in_users_value: false, takes_directives: true }
    }
}

struct OverrideFinder<'a> {
    /// For an element of a model: its user's rules, and its history.
    model: Option<(&'a dyn UserRules, &'a UserWrites)>,
}

impl OverrideFinder<'_> {
    /// Adds the overrides of each part of `owner` to `table`.
    fn parts(&self, table: &mut Map, owner: View<'_>, at: WalkPosition<'_>) -> Result<()> {
        let members = owner.members();
        let takes_directives = (at.takes_directives || !owner.is_flattened)
            && members
                .is_some_and(|members| member::resolve(&owner, &members, ADD) == Member::Unknown);
        let label = members.and_then(|members| members.label());
        let labelled = label.map_or(at.trail, |label| Trail::Below(&at.trail, label));
        let mut result = Ok(());
        owner.each_part(&mut |step, part| {
            if result.is_ok() {
                let trail = labelled.below(step, owner.secrecy);
                result =
                    self.entry(table, step, part, WalkPosition { trail, takes_directives, ..at });
            }
        });
        result
    }

    fn entry(
        &self,
        table: &mut Map,
        step: Step<&str>,
        part: View<'_>,
        at: WalkPosition<'_>,
    ) -> Result<()> {
        if part.is_internal() || part.secrecy.is_secret() {
            return Ok(());
        }
        let path = at.trail.path();
        let held = part.unwrapped();
        let writes = self.model.map(|(_, writes)| writes);
        let is_replaced =
            at.is_in_users_value || writes.is_some_and(|writes| writes.replaces(&path));
        if !is_replaced
            && is_edited_by_user(part, writes, &path)
            && let Some(edited) = part.peek_held()?
        {
            return self.entry(table, step, edited.view(), at);
        }
        let is_set = part.state.highest_rank() >= Rank::Set
            || part.lazy_cell().is_some_and(|cell| cell.is_set());
        let is_touched =
            is_set && (is_replaced || writes.is_none_or(|writes| writes.touches(&path)));
        let inside = WalkPosition { export: at.export.entering(part), ..at };

        // A collection that the user only edited needs a name for `$add` and `$remove` to list.
        let name = match step {
            Step::Field(_, name) if at.takes_directives => Some(name),
            Step::Extension(name) if at.takes_directives => Some(name),
            _ => None,
        };
        let edits = writes.filter(|_| !is_replaced).and_then(|writes| writes.edits(&path));
        let edits = edits.filter(|edits| name.is_some() || edits.removed.is_empty());

        let mut content = Map::new();
        match (&held.schema.shape, edits, name) {
            (Shape::Struct(_), ..) if matches!(step, Step::Flattened(_)) => {
                self.parts(table, held, inside)
            }
            (Shape::Struct(_), ..) => {
                self.parts(&mut content, held, inside)?;
                // An empty table still creates an option's content or a map's entry.
                let creates = matches!(step, Step::Key(_))
                    || matches!(part.schema.shape, Shape::Optional(..));
                if !content.is_empty() || (creates && is_touched) {
                    insert_table(table, step, content);
                }
                Ok(())
            }
            (Shape::Container(shape), edits, name) if self.model.is_some() => {
                let edits = edits.unwrap_or_default();
                let is_whole =
                    held.state.is_replacement() && (edits.removed.is_empty() || !shape.is_named);
                if is_whole || !self.elements(table, step, held, shape, name, edits)? {
                    export_entry(table, step, part, at.export)?;
                }
                Ok(())
            }
            (Shape::Container(_), ..)
                if held.elements().is_empty()
                    && !held.has_unbuilt_elements()
                    && !held.state.is_replacement() =>
            {
                Ok(())
            }
            (Shape::Container(_), ..) => export_entry(table, step, part, at.export),
            _ if !is_touched => Ok(()),
            (Shape::Enum(choice), ..)
                if has_named_fields(held) && choice.tagging != Tagging::Untagged =>
            {
                let variant = choice.variants[(choice.current)(held.value)].name;
                content.extend(choice.tagging.key().map(|tag| (tag.to_owned(), variant.into())));
                self.parts(
                    &mut content,
                    held,
                    WalkPosition {
                        is_in_users_value: is_replaced,
                        takes_directives: false,
                        ..inside
                    },
                )?;
                if choice.tagging == Tagging::External {
                    content = Map::from_iter([(variant, content)]);
                }
                insert_table(table, step, content);
                Ok(())
            }
            (_, Some(mut edits), name) if is_map(held) && !has_replaced_entry(held) => {
                self.parts(&mut content, held, inside)?;
                // A `Property` records additions as a whole, and with their secrets masked.
                for key in std::mem::take(&mut edits.added_entries).keys() {
                    if let Some(added) = held.enter(Step::Key(key)) {
                        export_entry(&mut content, Step::Key(key), added, inside.export)?;
                    }
                }
                if !content.is_empty() {
                    insert_table(table, step, content);
                }
                insert_edits(table, name.unwrap_or_default(), without_present_keys(edits, held));
                Ok(())
            }
            _ if writes.is_none() && is_map(held) && !holds_replaced_table(part, false) => {
                self.parts(&mut content, held, inside)?;
                insert_table(table, step, content);
                Ok(())
            }
            (_, Some(edits), Some(name))
                if !may_hold_secrets(part)
                    && !needs_replace_inside(part, at.export)
                    && writes.is_some_and(|writes| !writes.touches_below(&path)) =>
            {
                insert_edits(table, name, edits);
                Ok(())
            }
            _ => {
                export_entry(table, step, part, at.export)?;
                if let (Some(writes), Step::Field(_, key) | Step::Key(key)) = (writes, step)
                    && let Some(value) = table.get_mut(key)
                {
                    undo_later_rules(value, part, writes, &path);
                }
                Ok(())
            }
        }
    }

    /// Adds the overrides of a container's elements, unless only its whole content can express them.
    fn elements(
        &self,
        table: &mut Map,
        step: Step<&str>,
        container: View<'_>,
        shape: &ContainerShape,
        name: Option<&str>,
        edits: Edits,
    ) -> Result<bool> {
        let Some((user, _)) = self.model else { return Ok(false) };
        let mut edits = without_present_keys(edits, container);
        let mut named = Map::new();
        for element in container.elements() {
            let is_new = user.created(&element.path);
            let type_name = element.type_name.as_deref().filter(|_| is_new);
            let mut own: Map = type_name.map(|name| (TYPE_KEY, name)).into_iter().collect();
            let writes = UserWrites::of(element, user);
            let position = WalkPosition::root(&element.path, Export::ELEMENT);
            OverrideFinder { model: Some((user, &writes)) }.parts(
                &mut own,
                element.view(),
                position,
            )?;
            if !is_new && own.is_empty() {
                continue;
            } else if shape.is_named {
                named.insert(element.name().to_owned(), own.into());
            } else if is_new && name.is_some() {
                edits.added_elements.push(own.into());
            } else {
                return Ok(false);
            }
        }
        if !named.is_empty() {
            insert_table(table, step, named);
        }
        insert_edits(table, name.unwrap_or_default(), edits);
        Ok(true)
    }
}

/// Whether `part` is a `Property` whose parts the user has changed as in a plain field.
fn is_edited_by_user(part: View<'_>, writes: Option<&UserWrites>, path: &str) -> bool {
    let Some(cell) = part.lazy_cell().filter(|cell| !cell.is_live()) else { return false };
    match writes {
        Some(writes) => {
            writes.touches_below(path)
                || writes.edits(path).is_some_and(|edits| !edits.removed.is_empty())
        }
        None => cell.is_edited() && !part.state.is_replacement(),
    }
}

/// Whether a table inside `collection` exports a `$replace`, which the history does not record.
fn needs_replace_inside(collection: View<'_>, export: Export) -> bool {
    fn has_replace(value: &Value) -> bool {
        match value {
            Value::List(elements) => elements.iter().any(has_replace),
            Value::Map(table) => table.get(REPLACE).is_some() || table.values().any(has_replace),
            _ => false,
        }
    }

    collection.export(export).is_ok_and(|value| has_replace(&value))
}

fn has_named_fields(view: View<'_>) -> bool {
    let variant = view.members().and_then(|members| members.variant);
    variant.is_some_and(|variant| matches!(variant.form, VariantForm::Struct(_)))
}

/// Takes out of a final `value` what rules did after the user, since loading runs them again.
fn undo_later_rules(value: &mut Value, part: View<'_>, writes: &UserWrites, path: &str) {
    if let Some(given) = writes.overwritten(path).filter(|_| !may_hold_secrets(part)) {
        *value = given.clone();
    } else if let Value::List(elements) = value {
        let added = writes.later_additions(path);
        match &part.schema.core().shape {
            Shape::List(set) if !set.kind.has_positions() => {
                elements.retain(|element| !added.contains(&element));
            }
            _ => elements.truncate(elements.len().saturating_sub(added.len())),
        }
    }
}

/// A key that was removed and then set again is not to be removed on loading.
fn without_present_keys(mut edits: Edits, table: View<'_>) -> Edits {
    edits.removed.retain(|key| table.enter(Step::Key(&key.to_string())).is_none());
    edits
}

fn insert_table(table: &mut Map, step: Step<&str>, content: Map) {
    match step {
        Step::Field(_, key) | Step::Key(key) | Step::Extension(key) => {
            table.insert(key.to_owned(), content.into());
        }
        Step::Extra(name) => insert_under(table, EXT, name, content.into()),
        _ => table.append_table(content),
    }
}

fn insert_edits(table: &mut Map, name: &str, edits: Edits) {
    if !edits.removed.is_empty() {
        insert_under(table, REMOVE, name, edits.removed.into());
    }
    if !edits.added_elements.is_empty() {
        insert_under(table, ADD, name, edits.added_elements.into());
    }
    if !edits.added_entries.is_empty() {
        table.insert(name.to_owned(), edits.added_entries.into());
    }
}

fn insert_under(table: &mut Map, outer: &str, name: &str, value: Value) {
    if let Value::Map(inner) = table.entry(outer.to_owned()).or_insert(Map::new().into()) {
        inner.insert(name.to_owned(), value);
    }
}
