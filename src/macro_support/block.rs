//! Turns the blocks of a `model!` into rules. The bodies of all its blocks are the `match` arms of
//! one closure.

use std::any::Any;
use std::marker::PhantomData;
use std::sync::Arc;

use enhance_engine::write::{Author, Cursor};
use enhance_runtime::erased::mismatch;

use super::{ByName, Creatable, Ran};
use crate::model::request::Body;
use crate::model::rule::{Action, Binding, Input, Label, MODEL_BLOCK, Rule, Stage};
use crate::{Block, Configurable, Origin};

type Bodies = Arc<dyn Fn(&mut ByName<'_>, &BlockRun<'_>) -> Ran + Send + Sync>;
type Kept = dyn Any + Send + Sync;

/// The value of a `model!`. `rules` plans its top-level blocks, once for each model.
pub fn block(
    bodies: impl Fn(&mut ByName<'_>, &BlockRun<'_>) -> Ran + Send + Sync + 'static,
    rules: fn(&BlockRun<'_>) -> Vec<Rule>,
) -> Block {
    let bodies: Bodies = Arc::new(bodies);
    Block::new(move || {
        rules(&BlockRun { body: 0, bodies: &bodies, ids: &[], inputs: &[], kept: None })
    })
}

/// One run of one block.
pub struct BlockRun<'a> {
    /// The number of its arm.
    pub body: usize,
    bodies: &'a Bodies,
    /// The ascending numbers of `inputs`. They are not positions, since `cfg` may remove any.
    ids: &'a [usize],
    inputs: &'a [Input],
    kept: Option<&'a Kept>,
}

impl<'a> BlockRun<'a> {
    /// The input with this number.
    pub fn input(&self, id: usize) -> &'a Input {
        let position = self.ids.binary_search(&id).ok();
        position.and_then(|position| self.inputs.get(position)).unwrap_or_else(|| mismatch())
    }

    /// Prepares another block of the same `model!`.
    pub fn plan<const N: usize>(
        &self,
        body: usize,
        origin: Origin,
        inputs: [(usize, Binding); N],
    ) -> Planned {
        Planned { body, bodies: Arc::clone(self.bodies), origin, inputs: inputs.into(), kept: None }
    }
}

/// Carries the type of a block's variables from the arm that keeps them to the one that reads them.
pub struct Slot<T>(PhantomData<fn(T) -> T>);

impl<T: 'static> Slot<T> {
    /// A slot whose type is still to be inferred.
    #[expect(clippy::new_without_default, reason = "only generated code makes one")]
    pub fn new() -> Self {
        Self(PhantomData)
    }

    /// The variables that were kept for `run`.
    pub fn open<'a>(self, run: &BlockRun<'a>) -> &'a T {
        run.kept.and_then(|kept| kept.downcast_ref()).unwrap_or_else(|| mismatch())
    }
}

impl<T> Clone for Slot<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Slot<T> {}

/// A block that has no subject yet.
pub struct Planned {
    body: usize,
    bodies: Bodies,
    pub(super) origin: Origin,
    inputs: Vec<(usize, Binding)>,
    kept: Option<Box<Kept>>,
}

impl Planned {
    /// Stores copies of the enclosing blocks' variables with the block.
    #[must_use]
    pub fn keeping<T: Send + Sync + 'static>(self, _: Slot<T>, variables: T) -> Self {
        Self { kept: Some(Box::new(variables)), ..self }
    }

    /// `name(T) { .. }` at the top level.
    pub fn create<T: ?Sized + Configurable + Creatable>(self, name: &'static str) -> Rule {
        let Body { label, inputs, action } = self.into_body();
        T::rule(label, name, inputs, action)
    }

    /// `path: T { .. }` at the top level.
    pub fn configure<T: ?Sized + Configurable>(self, path: &'static str) -> Rule {
        self.on(Binding::at::<T>(path))
    }

    /// `path { .. }` at the top level.
    pub fn configure_untyped(self, path: &'static str) -> Rule {
        self.on(Binding::untyped(path))
    }

    fn on(self, subject: Binding) -> Rule {
        let Body { label, inputs, action } = self.into_body();
        let subject = subject.written_at(label.origin.clone());
        Rule::new(label, Stage::User, subject, inputs, action)
    }

    pub(super) fn into_body(self) -> Body {
        let Self { body, bodies, origin, inputs, kept } = self;
        let (ids, inputs): (Vec<_>, _) = inputs.into_iter().unzip();
        let action = Action::write(move |mut cursor, inputs| {
            cursor.start_statements(Author::of(&*bodies));
            let run = BlockRun { body, bodies: &bodies, ids: &ids, inputs, kept: kept.as_deref() };
            bodies(&mut ByName::of(cursor), &run).map_err(|failure| failure.0)
        });
        Body { label: Label::at(MODEL_BLOCK, origin), inputs, action }
    }

    /// Runs the block immediately, as part of `outer`, whose inputs include its own.
    pub(super) fn run_within(&self, outer: &BlockRun<'_>, cursor: Cursor<'_>) -> Ran {
        let run = BlockRun { body: self.body, kept: self.kept.as_deref(), ..*outer };
        (self.bodies)(&mut ByName::of(cursor), &run)
    }
}
