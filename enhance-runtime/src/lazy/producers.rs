//! Looking upstream: for the elements that a value is built by, and for secrets.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use indexmap::IndexSet;

use super::additions::Need;
use super::cell::Wiring;
use super::graph::{Kind, Lead, Link};
use super::lock;
use super::machine::{self, Choices, MOST_CHOICES};

/// Sources come before what is made from them, and left sides before right ones.
pub(super) fn of(root: &Link) -> Vec<String> {
    let mut found = IndexSet::new();
    follow_leads(root, |lead| {
        if let Lead::Producer(path) = lead {
            found.insert(Arc::clone(path));
        }
    });
    found.iter().map(|path| String::from(&**path)).collect()
}

/// Whether the value may be made from that of a secret property.
pub(super) fn reaches_secret(root: &Link) -> bool {
    let mut is_secret = false;
    follow_leads(root, |lead| {
        if let Lead::Follow(link) = lead
            && let Kind::Cell(state) = &link.kind
        {
            is_secret |= lock(state).attachment.as_ref().is_some_and(|at| at.is_secret);
        }
    });
    is_secret
}

fn follow_leads(root: &Link, mut visit: impl FnMut(&Lead)) {
    // Holding each link keeps its id from being used again.
    let mut seen = HashMap::new();
    let mut choices = Choices::new();
    let mut pending = vec![Lead::Follow(root.clone())];
    while let Some(lead) = pending.pop() {
        visit(&lead);
        if let Lead::Follow(link) = lead
            && seen.insert(link.id(), link.clone()).is_none()
        {
            pending.extend(leads(&link, &mut choices).into_iter().rev());
        }
    }
}

fn leads(link: &Link, choices: &mut Choices) -> Vec<Lead> {
    if let Some(memo) = link.memo() {
        return memo.leads.clone();
    }
    let follow = |link: &Link| Lead::Follow(link.clone());
    match &link.kind {
        Kind::Fixed(_) | Kind::Absent | Kind::Computed(_) => Vec::new(),
        Kind::Mapped(source, ..) | Kind::Cached(source, _) => vec![follow(source)],
        Kind::Zipped(left, right, _) | Kind::OrElse(left, right) => {
            vec![follow(left), follow(right)]
        }
        Kind::BuiltBy(source, path) => vec![follow(source), Lead::Producer(Arc::clone(path))],
        Kind::FlatMapped(source, _) => {
            let may_choose = choices.len() < MOST_CHOICES || choices.contains_key(&link.id());
            let chosen = may_choose.then(|| machine::choose(link, choices)).flatten();
            std::iter::once(follow(source)).chain(chosen.map(Lead::Follow)).collect()
        }
        Kind::Cell(state) => {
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
            links.push(&addition.wire.link);
        }
        if addition.need == Need::Required {
            taken.extend(&addition.keys);
        }
    }
    links.extend(wiring.base().map(|base| &base.link));
    links.reverse();
    links
}
