//! Which values are secret, or may be.

use std::sync::Arc;

use enhance_runtime::data::{Data, Item};
use enhance_runtime::origin::{Derivation, Origin};
use enhance_runtime::path::Segment;
use enhance_runtime::route::{EXT, Trail};
use enhance_runtime::schema::{ElementType, ScalarKind, Schema, Shape};
use enhance_runtime::secrecy::{Disclosure, Secrecy};
use enhance_runtime::state::{Extension, ExtensionKind};
use enhance_runtime::value::Value;

use super::derivation::{made_from, secrecy_of};
use crate::destination::{Destination, Stop};
use crate::read::View;
use crate::type_facts::TypeFacts;

/// An owner with more extensions is assumed to hold secrets, so that many typos stay linear.
const MOST_EXTENSIONS_CHECKED: usize = 64;

/// Whether a value of this type can hold a secret.
pub fn type_may_hold_secrets(schema: &'static Schema) -> bool {
    let facts = TypeFacts::of(schema);
    // Any type can implement a trait, so nothing is known of its container.
    facts.has_secrets || facts.has_trait_containers
}

/// Whether an extension inside `view` has a secret.
pub fn extensions_hold_secrets(view: View<'_>) -> bool {
    let mut found = false;
    if type_may_gain_secrets(view.schema) && view.state.holds_extensions() {
        view.walk(&Trail::Root(""), &mut |_, part| {
            found = found
                || part.state.extensions().any(|(_, added)| extension_may_hold_secrets(added));
        });
    }
    found
}

/// Whether a value of this type can hold a secret map, whose keys are secrets too.
pub fn type_may_hold_secret_keys(schema: &'static Schema) -> bool {
    schema.any_nested(|nested| {
        nested
            .all_properties()
            .any(|property| property.is_secret() && property.schema().any_nested(Schema::is_keyed))
    })
}

/// Whether a rule that has not run yet could add a secret to a value of this type, in an extension.
pub fn type_may_gain_secrets(schema: &'static Schema) -> bool {
    TypeFacts::of(schema).has_extensibles
}

/// Like [`type_may_gain_secrets`], for a value that already has its own extensions. The elements
/// of its containers get theirs later.
pub fn elements_may_gain_secrets(schema: &'static Schema) -> bool {
    TypeFacts::of(schema).has_containers && type_may_gain_secrets(schema)
}

/// Whether this value is a secret, or a secret can be written anywhere inside it.
pub fn may_hold_secrets(view: View<'_>) -> bool {
    view.secrecy.is_secret() || type_may_hold_secrets(view.schema) || extensions_hold_secrets(view)
}

fn extension_may_hold_secrets(extension: &Extension) -> bool {
    extension.kind != ExtensionKind::Extra && type_may_hold_secrets(extension.schema)
}

/// What an excerpt may show of an entry whose key `owner` does not know. The key may be a
/// misspelling of a secret's.
pub(crate) fn unknown_key_disclosure(owner: View<'_>) -> Disclosure {
    let mut extensions = owner.state.extensions().map(|(_, extension)| extension);
    let may_be_for_secret = type_may_hold_secrets(owner.schema)
        || extensions.by_ref().take(MOST_EXTENSIONS_CHECKED).any(extension_may_hold_secrets)
        || extensions.next().is_some();
    Disclosure::of_value(may_be_for_secret)
}

/// What is known of the secrecy of a path, which need not lead to a value yet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sensitivity {
    /// Nothing at or below the path is secret.
    Public,
    /// It contains a secret, or its type is not known yet. Messages must not show what is written
    /// there, but it is not a safe place to put a secret either.
    Possible,
    /// It is marked `secret`, or lies inside something that is.
    Marked,
}

impl Sensitivity {
    /// Whether a value at the path has to be kept out of messages.
    pub fn may_be_secret(self) -> bool {
        self != Self::Public
    }

    fn possible_if(may_be_secret: bool) -> Self {
        if may_be_secret { Self::Possible } else { Self::Public }
    }

    /// For a path that leads to one of several places, and nobody knows which.
    fn of_alternatives(alternatives: impl Iterator<Item = Self>) -> Self {
        let agree = |one, other| if one == other { one } else { Self::Possible };
        alternatives.reduce(agree).unwrap_or(Self::Public)
    }
}

/// The types that a schema does not show, because rules choose them later.
pub struct LateTypes<'a> {
    /// The types that a container of this `dyn Trait` can hold, if they are known.
    pub elements: &'a dyn Fn(ElementType) -> Option<Vec<&'static Schema>>,
    /// Whether rules may still add extensions, which can be of any type.
    pub may_add_extensions: bool,
}

/// The sensitivity of `path` below a value. Past what exists, it goes by the schema.
pub fn sensitivity_at(view: View<'_>, path: &[Segment]) -> Sensitivity {
    let found = view.locate(path).unwrap_or_else(|not_found| not_found.at);
    if found.view.secrecy.is_secret() {
        return Sensitivity::Marked;
    }
    if found.rest.is_empty() {
        return Sensitivity::possible_if(may_hold_secrets(found.view));
    }
    let late = LateTypes { elements: &|_| None, may_add_extensions: false };
    sensitivity_of(found.destinations(), found.rest, &late)
}

/// The sensitivity of `path` below a value of this type that does not exist yet.
pub fn sensitivity_in_type(
    schema: &'static Schema,
    path: &[Segment],
    late: &LateTypes<'_>,
) -> Sensitivity {
    sensitivity_of(Destination::root(schema).follow(path), path, late)
}

fn sensitivity_of(
    destinations: Vec<Destination>,
    path: &[Segment],
    late: &LateTypes<'_>,
) -> Sensitivity {
    Sensitivity::of_alternatives(destinations.into_iter().map(|destination| {
        let core = destination.schema.core();
        match (destination.stop, &core.shape, &path[destination.depth..]) {
            _ if destination.secrecy.is_secret() => Sensitivity::Marked,
            (Stop::AtContainer, Shape::Container(container), [_name, inside @ ..]) => {
                element_sensitivity(container.element, inside, late)
            }
            (Stop::AtTag, ..) => Sensitivity::Public,
            (Stop::NeedsValue, _, [Segment::Key(key), ..]) if core.enhancements().extensible => {
                // Extra properties are never secret.
                Sensitivity::possible_if(
                    key != EXT && (late.may_add_extensions || type_may_hold_secrets(core)),
                )
            }
            // This includes an unknown key, which may be a misspelling of a secret's.
            _ => Sensitivity::possible_if(type_may_hold_secrets(core)),
        }
    }))
}

fn element_sensitivity(
    element: ElementType,
    path: &[Segment],
    late: &LateTypes<'_>,
) -> Sensitivity {
    let types = match element.schema {
        Some(schema) => Some(vec![schema()]),
        None => (late.elements)(element),
    };
    match types {
        Some(types) => Sensitivity::of_alternatives(
            types.into_iter().map(|schema| sensitivity_in_type(schema, path, late)),
        ),
        None => Sensitivity::Possible,
    }
}

/// Whether `value` is a table, or a list with a table in it.
pub(super) fn has_table(value: &Value) -> bool {
    match value {
        Value::List(elements) => elements.iter().any(has_table),
        other => matches!(other, Value::Map(_)),
    }
}

/// What an error may show of a value that a property did not accept.
pub(crate) struct RejectedValue {
    /// For the value in the message.
    pub value: Secrecy,
    /// For a converter's reason, which may quote the value.
    pub reason: Secrecy,
    /// For the excerpt.
    pub excerpt: Disclosure,
}

impl RejectedValue {
    /// For a `value` that was given to a property of type `target` in an `owner`, at a `place` of
    /// that secrecy. `is_variant_name` says that it was written where only a variant's name can be.
    pub fn new(
        value: &Value,
        target: &'static Schema,
        owner: &'static Schema,
        place: Secrecy,
        is_variant_name: bool,
    ) -> Self {
        // `db = "postgres://u:pw@host"` was meant for `db.url`, and a table under the wrong key may
        // hold secrets that were meant for a sibling.
        let has_parts = matches!(value, Value::List(_) | Value::Map(_));
        let may_be_misplaced =
            type_may_hold_secrets(target) || (has_parts && type_may_hold_secrets(owner));
        // No schema says which keys of a converted table are secret.
        let is_converted_table = has_table(value)
            && target.any_nested(|nested| {
                matches!(nested.shape, Shape::Scalar(ScalarKind::Custom(_), _))
            });
        Self {
            value: place
                .or(Secrecy::when(is_converted_table || (may_be_misplaced && !is_variant_name))),
            reason: place.or(Secrecy::when(may_be_misplaced)),
            excerpt: place
                .disclosure()
                .max(Disclosure::of_value(may_be_misplaced))
                .max(Secrecy::when(is_converted_table).disclosure()),
        }
    }
}

/// The origin of a value of type `schema` that keeps none for its parts, after `item` is written to it.
/// It is not secret if each secret goes to a part that the type marks, since that part masks itself.
pub(crate) fn origin_of_whole(schema: &'static Schema, item: &Item) -> Origin {
    let origin = made_from(&item.origin, std::slice::from_ref(item));
    match origin.derivation() {
        Some(derivation) if !has_unmarked_secret(schema, item, &mut Vec::new()) => {
            let public = Derivation { secrecy: Secrecy::Public, ..Derivation::clone(derivation) };
            origin.derived(Some(Arc::new(public)))
        }
        _ => origin,
    }
}

/// Whether `item`, which is written at `path`, takes a secret to a place that is not marked.
fn has_unmarked_secret(schema: &'static Schema, item: &Item, path: &mut Vec<Segment>) -> bool {
    let late = LateTypes { elements: &|_| None, may_add_extensions: false };
    if !secrecy_of(item).is_secret()
        || sensitivity_in_type(schema, path, &late) == Sensitivity::Marked
    {
        return false;
    }
    let mut is_in_part = |segment: Segment, part: &Item| {
        path.push(segment);
        let is_found = has_unmarked_secret(schema, part, path);
        path.pop();
        is_found
    };
    match &item.data {
        _ if item.origin.secrecy().is_secret() => true,
        Data::At(segment, part) => is_in_part(segment.clone(), part),
        Data::Table(entries) => {
            entries.iter().any(|entry| is_in_part(Segment::Key(entry.key.to_string()), &entry.item))
        }
        Data::List(elements) => (0..)
            .zip(elements)
            .any(|(position, element)| is_in_part(Segment::Index(position), element)),
        _ => true,
    }
}
