//! The keys of secret maps, which the names of environment variables and arguments spell out.

use enhance_runtime::data::{Data, Item};
use enhance_runtime::origin::{Named, Origin, Place};
use enhance_runtime::path::Segment;
use enhance_runtime::secrecy::MASK;

use crate::read::View;

/// The position of the first segment of `path` that may be the key of a secret map in `view`.
pub fn first_secret_key(view: View<'_>, path: &[Segment]) -> Option<usize> {
    (0..path.len()).find(|&position| {
        let owner = &path[..position];
        let found = view.locate(owner).unwrap_or_else(|not_found| not_found.at);
        let destinations = found.destinations();
        destinations.iter().any(|destination| destination.schema.is_keyed())
            && (found.view.secrecy.is_secret()
                || destinations.iter().all(|destination| destination.secrecy.is_secret()))
    })
}

/// `origin` without the name of an environment variable or an argument, which spells out map keys.
pub fn without_keys(origin: &Origin) -> Origin {
    let Place::Named(named) = origin.place() else { return origin.clone() };
    let masked = match **named {
        Named::Variable(_) => Named::Variable(MASK.to_owned()),
        Named::Argument(_) => Named::Argument(MASK.to_owned()),
        _ => return origin.clone(),
    };
    Origin::named(masked).derived(origin.derivation().cloned())
}

/// Hides the name of the argument behind `item`, which is for `view`, if it spells a secret key.
pub fn hide_secret_keys(view: View<'_>, mut item: &mut Item) {
    if !matches!(item.origin.place(), Place::Named(_)) {
        return;
    }
    let mut path = Vec::new();
    let mut rest = &*item;
    while let Data::At(segment, inner) = &rest.data {
        path.push(segment.clone());
        rest = inner;
    }
    if first_secret_key(view, &path).is_none() {
        return;
    }
    loop {
        item.origin = without_keys(&item.origin);
        let Data::At(_, inner) = &mut item.data else { return };
        item = inner;
    }
}
