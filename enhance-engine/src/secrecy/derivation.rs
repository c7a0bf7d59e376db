//! Combining the histories of the values that one value is made from.

use std::sync::Arc;

use enhance_runtime::data::{Data, Item};
use enhance_runtime::origin::{Derivation, Origin};
use enhance_runtime::problem::{Problem, ProblemKind};
use enhance_runtime::secrecy::Secrecy;
use indexmap::IndexSet;

/// The derivation of a value that is made from all of `parts`, unless there are none.
pub fn combined<'a>(parts: impl IntoIterator<Item = &'a Derivation>) -> Option<Arc<Derivation>> {
    let mut parts = parts.into_iter().peekable();
    parts.peek()?;
    let mut secrecy = Secrecy::Public;
    let mut inputs = IndexSet::new();
    let mut producers = IndexSet::new();
    let mut foreign = IndexSet::new();
    for part in parts {
        secrecy = secrecy.or(part.secrecy);
        inputs.extend(&part.inputs);
        producers.extend(&part.producers);
        foreign.extend(&part.foreign);
    }
    Some(Arc::new(Derivation {
        secrecy,
        inputs: inputs.into_iter().cloned().collect(),
        producers: producers.into_iter().cloned().collect(),
        foreign: foreign.into_iter().cloned().collect(),
        referent: None,
    }))
}

/// `origin`, for a value that is also made from what was written at `others`.
pub(crate) fn also_from<'a>(
    origin: &'a Origin,
    others: impl IntoIterator<Item = &'a Origin>,
) -> Origin {
    let derivations = [origin].into_iter().chain(others).filter_map(Origin::derivation);
    origin.derived(combined(derivations.map(|derivation| &**derivation)))
}

/// `origin`, for a value that is made from `items` and keeps no origins for its parts.
pub fn made_from(origin: &Origin, items: &[Item]) -> Origin {
    let mut found = Vec::new();
    for item in items {
        found.extend(item.origin.derivation().map(|derivation| &**derivation));
        gather(&item.data, &mut found);
    }
    origin.derived(combined(origin.derivation().map(|own| &**own).into_iter().chain(found)))
}

/// `origin`, for a value that is secret.
pub fn made_secret(origin: &Origin) -> Origin {
    let own = origin.derivation().map(|own| Derivation::clone(own)).unwrap_or_default();
    origin.derived(Some(Arc::new(Derivation { secrecy: Secrecy::Secret, ..own })))
}

/// Whether `item` or any part of it was copied from a secret.
pub fn secrecy_of(item: &Item) -> Secrecy {
    item.origin.secrecy().or(secrecy_of_parts(&item.data))
}

/// The problem with naming an element or a property after a secret.
pub fn secret_as_name() -> Problem {
    Problem::new(ProblemKind::InvalidPath, "this name is made from a secret")
        .with_note("the names of elements and properties appear in messages and reports")
        .with_help("use a secret only as a value, or as the key of a map")
}

/// Whether any part of `data` was copied from a secret.
pub(crate) fn secrecy_of_parts(data: &Data) -> Secrecy {
    let mut found = Vec::new();
    gather(data, &mut found);
    Secrecy::when(found.iter().any(|derivation| derivation.secrecy.is_secret()))
}

/// Adds the derivation of each part of `data` to `found`.
fn gather<'a>(data: &'a Data, found: &mut Vec<&'a Derivation>) {
    let mut part = |item: &'a Item| {
        found.extend(item.origin.derivation().map(|derivation| &**derivation));
        gather(&item.data, found);
    };
    match data {
        Data::List(elements) => elements.iter().for_each(part),
        Data::Table(entries) => entries.iter().map(|entry| &entry.item).for_each(part),
        Data::Call(call) => call.arguments.iter().for_each(part),
        Data::At(_, item) => part(item),
        Data::Add(data) | Data::Remove(data) | Data::Convention(data) => gather(data, found),
        Data::Derived(data, derivation) => {
            found.push(derivation);
            gather(data, found);
        }
        _ => {}
    }
}
