//! Looking upstream: for the elements that a value is built by, and for secrets.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use enhance_runtime::secrecy::Secrecy;
use indexmap::IndexSet;

use super::graph::{Link, Need, Upstream, VertexKind, Wiring};
use super::machine::{self, Choices, MOST_CHOICES};
use super::shared::lock;

/// Sources come before what is made from them, and left sides before right ones.
pub(super) fn of(root: &Link) -> Vec<String> {
    let mut found = IndexSet::new();
    visit_upstream(root, |next| {
        if let Upstream::Producer(path) = next {
            found.insert(Arc::clone(path));
        }
    });
    found.iter().map(|path| String::from(&**path)).collect()
}

/// Whether the value may be made from that of a secret property.
pub(super) fn secrecy(root: &Link) -> Secrecy {
    let mut secrecy = Secrecy::Public;
    visit_upstream(root, |next| {
        if let Upstream::Follow(link) = next
            && let VertexKind::Cell(state) = &link.kind
        {
            secrecy = secrecy.or(lock(state).secrecy());
        }
    });
    secrecy
}

fn visit_upstream(root: &Link, mut visit: impl FnMut(&Upstream)) {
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
    if let Some(memo) = link.memo() {
        return memo.upstream.clone();
    }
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
            contributors(&wiring).into_iter().map(follow).collect()
        }
    }
}

/// The base, and the additions that no later `put` overrides.
fn contributors(wiring: &Wiring) -> Vec<&Link> {
    let mut taken = HashSet::new();
    let mut links = Vec::new();
    for addition in wiring.additions.iter().rev() {
        if addition.keys.is_empty() || !addition.keys.iter().all(|key| taken.contains(key)) {
            links.push(&addition.assignment.link);
        }
        if addition.need == Need::Required {
            taken.extend(&addition.keys);
        }
    }
    links.extend(wiring.base().map(|base| &base.link));
    links.reverse();
    links
}
