//! A finished value with everything that is known of it. `Closed<T>` is a typed pointer to one.

use std::sync::{Arc, OnceLock};

use enhance_runtime::erased::Boxed;
use enhance_runtime::path::strip_ancestor;
use enhance_runtime::problem::Problem;
use enhance_runtime::route::{Route, Trail, print_route};
use enhance_runtime::schema::Schema;
use enhance_runtime::scope::Scope;
use enhance_runtime::secrecy::Secrecy;
use enhance_runtime::state::State;

use super::readable::CastChain;
use crate::history::{Record, RecordedPath};
use crate::model_id::ModelId;
use crate::secret_texts::SecretTexts;

/// A finished node or element, with everything that is known of it.
pub struct Sealed {
    /// Its path in the model; empty for a lone node.
    pub path: Arc<str>,
    /// The model in which it has that path.
    pub model: Option<ModelId>,
    /// The value, or an `Original`. Read it through [`view`](Self::view).
    pub value: Boxed,
    /// Its type.
    pub schema: &'static Schema,
    /// Its state.
    pub state: State,
    /// The traits that it and its parts can be read as.
    pub cast: Option<Arc<CastChain>>,
    /// The name under which its type is registered for its container.
    pub type_name: Option<Arc<str>>,
    /// Its scope.
    pub scope: Scope,
    /// The warnings that its writes gave.
    pub warnings: Box<[Problem]>,
    /// Its writes, if it is a model's element.
    pub history: Box<[Record<RecordedPath>]>,
    /// Secret for an element of a container that is marked `secret`.
    pub secrecy: Secrecy,
    /// Its secrets, once a message has had to be masked.
    pub secrets: OnceLock<Arc<SecretTexts>>,
    /// It has to stay the last field, so that it is dropped after the value.
    pub keep_alive: KeepAlive,
}

/// What an alias holds in place of a value: the part of another element that it shows.
pub(super) struct Original {
    pub sealed: Arc<Sealed>,
    pub route: Route,
}

impl Sealed {
    #[inline]
    pub(super) fn original(&self) -> Option<&Original> {
        self.value.downcast_ref()
    }

    /// Whether it only shows a value of another model, under a new path.
    pub fn is_alias(&self) -> bool {
        self.original().is_some()
    }

    /// The element that holds the value, behind any aliases, and the value's path in its model.
    pub fn unaliased(self: &Arc<Self>) -> (&Arc<Self>, String) {
        let Some(Original { sealed, route }) = self.original() else {
            return (self, self.path.to_string());
        };
        let (holder, path) = sealed.unaliased();
        (holder, print_route(&path, route))
    }

    /// The elements that it keeps alive, among them those that its values were made from.
    pub fn kept_elements(&self) -> &[Arc<Self>] {
        self.keep_alive.0.as_deref().map_or(&[], Vec::as_slice)
    }

    /// The original's writes, under this alias's path.
    fn original_writes(&self) -> Vec<Record> {
        let Some(Original { sealed, route }) = self.original() else { return Vec::new() };
        let old_path = print_route(&sealed.path, route);
        let mut writes = Vec::new();
        for record in sealed.writes() {
            let below = match strip_ancestor(&record.path, &old_path) {
                Some(below) => below,
                None if strip_ancestor(&old_path, &record.path).is_some() => "",
                None => continue,
            };
            writes.push(Record { path: format!("{}{below}", self.path), ..record });
        }
        writes
    }

    /// Its writes, in order.
    pub fn writes(&self) -> impl Iterator<Item = Record> {
        let own = self.history.iter().cloned().map(|record| {
            record.map_path(|path| match path {
                RecordedPath::Own(name) => Trail::Root(&self.path).path_of(name),
                RecordedPath::Printed(path) => path,
                RecordedPath::Shared(trail) => trail.path(),
            })
        });
        own.chain(self.original_writes())
    }

    /// The last segment of its path.
    pub fn name(&self) -> &str {
        self.path.rsplit('.').next().unwrap_or_default()
    }
}

/// The closed elements that a value may point to.
///
/// If `a` refers to `b` and `b` to `c`, dropping `a` would drop `b` and then `c` recursively, and a
/// long chain would overflow the stack. These extra pointers outlive the value, and are then
/// released in a loop.
#[derive(Default)]
#[allow(clippy::box_collection, reason = "most elements have none, and so pay for one pointer")]
pub struct KeepAlive(Option<Box<Vec<Arc<Sealed>>>>);

impl KeepAlive {
    /// Keeps `elements` until the value has been dropped.
    #[inline]
    pub fn new(elements: Vec<Arc<Sealed>>) -> Self {
        Self((!elements.is_empty()).then(|| Box::new(elements)))
    }
}

impl Drop for KeepAlive {
    fn drop(&mut self) {
        let Some(elements) = &mut self.0 else { return };
        while let Some(element) = elements.pop() {
            if let Some(mut unshared) = Arc::into_inner(element)
                && let Some(theirs) = &mut unshared.keep_alive.0
            {
                elements.append(theirs);
            }
        }
    }
}
