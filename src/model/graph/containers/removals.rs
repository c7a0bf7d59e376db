//! Removing elements from a container, by dropping the earlier requests for them.

use std::collections::BTreeMap;

use enhance_engine::read::value_of;
use enhance_runtime::data::{Data, Item};
use enhance_runtime::origin::Origin;
use enhance_runtime::path::Segment;
use enhance_runtime::problem::{Problem, ProblemKind};
use enhance_runtime::source::SourceKind;
use enhance_runtime::wording::shorten;
use indexmap::IndexMap;

use crate::model::request::{Request, Requested, Selection};

/// The names that later requests remove. A name from a source keeps its origin until a request for
/// it is found.
#[derive(Default)]
struct RemovedNames(IndexMap<String, Option<Origin>>);

impl RemovedNames {
    /// Whether `name` is removed, in which case it also counts as found.
    fn claim(&mut self, name: &str) -> bool {
        self.0.get_mut(name).map(Option::take).is_some()
    }

    /// Takes the removed elements out of `item`, and says whether anything is left to write.
    fn prune(&mut self, data: &mut Data, origin: &Origin) -> bool {
        *data = std::mem::replace(data, Data::Empty).at(origin.clone()).opened().data;
        match data {
            Data::Table(entries) => entries.retain(|entry| !self.claim(&entry.key)),
            Data::At(Segment::Key(name), _) => return !self.claim(name),
            Data::Add(added) => return self.prune(added, origin),
            _ => {}
        }
        true
    }
}

/// What the removals from one container came to.
#[derive(Default)]
pub struct Removals {
    pub names: Vec<String>,
    /// One for each name that the container never had.
    pub warnings: Vec<Problem>,
}

/// The names that `requested` removes, each with its origin.
pub fn removed_by(requested: &Requested) -> impl Iterator<Item = (String, &Origin)> {
    let names = match &requested.request {
        Request::Write(Item { data: Data::Remove(names), .. }, _) => match &**names {
            Data::List(names) => &names[..],
            _ => &[],
        },
        _ => &[],
    };
    names.iter().map(|name| (value_of(&name.data).to_string(), &name.origin))
}

/// Drops each removal from `requests`, with what came before it for the same element.
pub fn drop_removed(requests: &mut Vec<Requested>, path: &str, is_named: bool) -> Removals {
    let is_removal = |requested: &Requested| {
        matches!(requested.request, Request::Write(Item { data: Data::Remove(_), .. }, _))
    };
    if !requests.iter().any(is_removal) {
        return Removals::default();
    }
    if !is_named {
        return Removals { names: Vec::new(), warnings: drop_positions(requests, path) };
    }
    let mut removed = RemovedNames::default();
    requests.reverse();
    requests.retain_mut(|requested| match &mut requested.request {
        Request::Write(Item { data: Data::Remove(names), .. }, options) => {
            let Data::List(names) = &**names else { return false };
            for name in names {
                let origin = (options.kind != SourceKind::Code).then(|| name.origin.clone());
                removed.0.insert(value_of(&name.data).to_string(), origin);
            }
            false
        }
        Request::Write(item, _) => removed.prune(&mut item.data, &item.origin),
        Request::Create(name, ..) => !removed.claim(name),
        Request::Configure(Selection::Named(path, _), ..)
        | Request::ConfigureAs(_, Selection::Named(path, _), ..)
        | Request::Scoped(Selection::Named(path, _), _) => {
            !matches!(path.first(), Some(Segment::Key(name)) if removed.claim(name))
        }
        _ => true,
    });
    requests.reverse();
    let warning = |(name, origin): (String, Option<Origin>)| {
        let message = format!("`{path}` has no `{}` to remove", shorten(name));
        Some(Problem::new(ProblemKind::UnknownName, message).with_path(path).with_origin(origin?))
    };
    let names = removed.0.keys().cloned().collect();
    Removals { names, warnings: removed.0.into_iter().filter_map(warning).collect() }
}

/// [`drop_removed`] for a set. A position counts the elements that there are at its removal.
fn drop_positions(requests: &mut Vec<Requested>, path: &str) -> Vec<Problem> {
    let mut warnings = Vec::new();
    for requested in std::mem::take(requests) {
        let Request::Write(Item { data: Data::Remove(listed), .. }, options) = &requested.request
        else {
            requests.push(requested);
            continue;
        };
        let Data::List(listed) = &**listed else { continue };
        let position_of = |item: &Item| value_of(&item.data).as_str()?.parse::<usize>().ok();
        let mut unwanted: BTreeMap<_, _> =
            listed.iter().filter_map(|item| Some((position_of(item)?, &item.origin))).collect();
        let mut positions = 0_usize..;
        let mut keeps_next = || positions.next().and_then(|next| unwanted.remove(&next)).is_none();
        requests.retain_mut(|earlier| match &mut earlier.request {
            Request::Create(..) => keeps_next(),
            Request::Write(item, _) => {
                retain_created(&mut item.data, &item.origin, &mut keeps_next)
            }
            _ => true,
        });
        for (position, origin) in unwanted.into_iter().filter(|_| options.kind != SourceKind::Code)
        {
            let message = format!("`{path}` has no element at position {position} to remove");
            let problem = Problem::new(ProblemKind::UnknownName, message);
            warnings.push(problem.with_path(path).with_origin(origin.clone()));
        }
    }
    warnings
}

/// Asks `keeps_next` about each element that `data` adds to a set, and says whether anything is left
/// to write.
fn retain_created(data: &mut Data, origin: &Origin, keeps_next: &mut dyn FnMut() -> bool) -> bool {
    *data = std::mem::replace(data, Data::Empty).at(origin.clone()).opened().data;
    match data {
        Data::List(elements) => elements.retain(|_| keeps_next()),
        Data::Add(added) => {
            retain_created(added, origin, keeps_next);
            return !matches!(**added, Data::Table(_)) || keeps_next();
        }
        _ => {}
    }
    true
}
