//! Finds the elements that a value is built by.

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
    // Holding each link keeps its id from being used again.
    let mut seen = HashMap::new();
    let mut choices = Choices::new();
    let mut pending = vec![Lead::Follow(root.clone())];
    while let Some(lead) = pending.pop() {
        match lead {
            Lead::Producer(path) => drop(found.insert(path)),
            Lead::Follow(link) => {
                if seen.insert(link.id(), link.clone()).is_none() {
                    pending.extend(leads(&link, &mut choices).into_iter().rev());
                }
            }
        }
    }
    found.iter().map(|path| String::from(&**path)).collect()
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
