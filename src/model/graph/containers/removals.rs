//! Removing elements from a container, by dropping the earlier requests for them.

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

/// Drops each removal from `requests`, with what came before it for the same element.
pub fn drop_removed(requests: &mut Vec<Requested>, path: &str) -> Removals {
    let is_removal = |requested: &Requested| {
        matches!(requested.request, Request::Write(Item { data: Data::Remove(_), .. }, _))
    };
    if !requests.iter().any(is_removal) {
        return Removals::default();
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
