//! Looking upstream: for the elements that a value is built by, for secrets, and for the
//! properties that it follows.

use std::collections::HashMap;
use std::sync::Arc;

use enhance_runtime::secrecy::Secrecy;
use indexmap::IndexSet;

use super::graph::{Link, Upstream, VertexKind};
use super::machine::{self, Choices, MOST_CHOICES};
use super::shared::lock;
use crate::model_id::ModelId;

/// Sources come before what is made from them, and left sides before right ones.
pub(super) fn of(root: &Link) -> Vec<String> {
    let mut found = IndexSet::new();
    visit_upstream(root, upstream, |next| {
        if let Upstream::Producer(path) = next {
            found.insert(Arc::clone(path));
        }
    });
    found.iter().map(|path| String::from(&**path)).collect()
}

/// The producers whose paths belong to another model than `model`: those behind a property of
/// that other model, and those that came with a copy of one.
pub(super) fn outside(root: &Link, model: ModelId) -> Vec<String> {
    let is_outside = |link: &Link| {
        let VertexKind::Cell(state) = &link.kind else { return false };
        let owner = lock(state).attachment.as_ref().and_then(|attachment| attachment.model);
        owner.is_some_and(|owner| owner != model)
    };
    let within_model = |link: &Link, choices: &mut Choices| {
        if is_outside(link) { Vec::new() } else { upstream(link, choices) }
    };
    let mut found = Vec::new();
    visit_upstream(root, within_model, |next| {
        let Upstream::Follow(link) = next else { return };
        if is_outside(link) {
            found.extend(of(link));
        } else if let VertexKind::Cell(state) = &link.kind {
            let wiring = Arc::clone(&lock(state).wiring);
            for assignment in wiring.contributors() {
                if let Some(derivation) = assignment.origin.derivation() {
                    found.extend_from_slice(&derivation.foreign);
                }
            }
        }
    });
    found
}

/// Whether the value may be made from that of a secret property.
pub(super) fn secrecy(root: &Link) -> Secrecy {
    let mut secrecy = Secrecy::Public;
    visit_upstream(root, upstream, |next| {
        let Upstream::Follow(link) = next else { return };
        if let VertexKind::Cell(state) = &link.kind {
            secrecy = secrecy.or(lock(state).secrecy());
        } else if let Some(memo) = link.memo() {
            secrecy = secrecy.or(memo.exposure.secrecy());
        }
    });
    secrecy
}

/// The nearest properties upstream that are part of a node, each with its path.
pub(super) fn named_sources(root: &Link) -> Vec<(String, Link)> {
    fn path_of(link: &Link) -> Option<String> {
        let VertexKind::Cell(state) = &link.kind else { return None };
        Some(lock(state).attachment.as_ref()?.path.clone())
    }

    let mut found = Vec::new();
    let until_named = |link: &Link, choices: &mut Choices| match path_of(link) {
        Some(_) => Vec::new(),
        None => wired(link, choices),
    };
    visit_upstream(root, until_named, |next| {
        if let Upstream::Follow(link) = next
            && let Some(path) = path_of(link)
        {
            found.push((path, link.clone()));
        }
    });
    found
}

fn visit_upstream(
    root: &Link,
    upstream: impl Fn(&Link, &mut Choices) -> Vec<Upstream>,
    mut visit: impl FnMut(&Upstream),
) {
    // Holding each link keeps its id from being used again.
    let mut seen = HashMap::new();
    let mut choices = Choices::new();
    let mut pending = vec![Upstream::Follow(root.clone())];
    while let Some(next) = pending.pop() {
        visit(&next);
        if let Upstream::Follow(link) = next
            && seen.insert(link.id(), link.clone()).is_none()
        {
            pending.extend(upstream(&link, &mut choices).into_iter().rev());
        }
    }
}

fn upstream(link: &Link, choices: &mut Choices) -> Vec<Upstream> {
    link.memo().map_or_else(|| wired(link, choices), |memo| memo.upstream.clone())
}

/// What `link` is wired to now, even if it has kept an earlier answer.
fn wired(link: &Link, choices: &mut Choices) -> Vec<Upstream> {
    let follow = |link: &Link| Upstream::Follow(link.clone());
    match &link.kind {
        VertexKind::Fixed(_) | VertexKind::Absent | VertexKind::Computed(_) => Vec::new(),
        VertexKind::Mapped(source, ..) | VertexKind::Cached(source, _) => vec![follow(source)],
        VertexKind::Zipped(left, right, _) | VertexKind::OrElse(left, right) => {
            vec![follow(left), follow(right)]
        }
        VertexKind::BuiltBy(source, path) => {
            vec![follow(source), Upstream::Producer(Arc::clone(path))]
        }
        VertexKind::FlatMapped(source, _) => {
            let may_choose = choices.len() < MOST_CHOICES || choices.contains_key(&link.id());
            let chosen = may_choose.then(|| machine::choose(link, choices)).flatten();
            std::iter::once(follow(source)).chain(chosen.map(Upstream::Follow)).collect()
        }
        VertexKind::Cell(state) => {
            let wiring = Arc::clone(&lock(state).wiring);
            let mut sources = Vec::new();
            for assignment in wiring.contributors() {
                sources.push(follow(&assignment.link));
                sources.extend(assignment.copied_producers());
            }
            sources
        }
    }
}
