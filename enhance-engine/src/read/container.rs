//! What the engine needs of a `ModelMap` or a `ModelSet`.
//!
//! A write to a container does not happen at once. It is queued as a request, and the model turns
//! the requests into elements when the container's owner is closed.

use std::sync::Arc;

use enhance_runtime::data::{Data, Item};
use enhance_runtime::erased::{Boxed, Erased, cast};
use enhance_runtime::problem::{Problem, ProblemKind};
use enhance_runtime::schema::ContainerShape;
use enhance_runtime::source::SourceOptions;
use enhance_runtime::state::Actor;

use super::sealed::Sealed;

/// Reaches into a container. The model implements it.
pub trait ContainerOps: Sync {
    /// The function that makes a new container.
    fn constructor(&self) -> fn() -> Boxed;
    /// A new container.
    fn blank(&self) -> Boxed {
        self.constructor()()
    }
    /// Queues a write that `actor` made.
    fn queue(
        &self,
        container: &mut Erased,
        item: Item,
        source: &SourceOptions,
        actor: Option<Arc<dyn Actor>>,
    );
    /// The queue, in a form that the model knows.
    fn requests<'a>(&self, container: &'a mut Erased) -> &'a mut Erased;
    /// How many requests are queued.
    fn pending(&self, container: &Erased) -> usize;
    /// Forgets all but the first `count` requests.
    fn truncate_pending(&self, container: &mut Erased, count: usize);
    /// The `write::ElementBuilder` for a container that is in no model. Reaching it from here keeps
    /// the model's code out of programs that have no container.
    fn builder(&self) -> &'static Erased;
    /// Puts built elements in, already sorted by the pairs of names in `order`.
    fn fill(&self, container: &mut Erased, elements: Vec<Arc<Sealed>>, order: Vec<[String; 2]>);
    /// The pairs that [`fill`](Self::fill) was given.
    fn order<'a>(&self, container: &'a Erased) -> &'a [[String; 2]];
    /// The elements that have been built, in order.
    fn elements<'a>(&self, container: &'a Erased) -> Vec<&'a Arc<Sealed>>;
    /// The built element called `name`.
    fn get<'a>(&self, container: &'a Erased, name: &str) -> Option<&'a Arc<Sealed>>;
}

/// What [`ContainerShape::ops`] points to.
pub struct ErasedContainerOps(pub &'static dyn ContainerOps);

/// The operations of a container of this shape.
pub fn container_ops(shape: &ContainerShape) -> &'static dyn ContainerOps {
    cast::<ErasedContainerOps>(shape.ops).0
}

/// Whether writing `data` drops the elements that a container has so far.
pub fn empties_container(shape: &ContainerShape, data: &Data) -> bool {
    match data {
        Data::Empty | Data::Reset => true,
        Data::List(_) => !shape.is_named,
        _ => false,
    }
}

/// The problem with reading a container whose requests are still queued.
pub(super) fn unbuilt(path: &str) -> Problem {
    let subject = if path.is_empty() { "a container".to_owned() } else { format!("`{path}`") };
    Problem::new(ProblemKind::Missing, format!("the elements of {subject} are not built yet"))
        .with_path(path)
        .with_help("they are built when their owner is finished or closed; read them after that")
}
