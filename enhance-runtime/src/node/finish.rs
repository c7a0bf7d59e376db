//! The end of a node's configuration.

use std::sync::Arc;

use super::Node;
use crate::closed::{Closed, Referents, Sealed};
use crate::cursor::Cursor;
use crate::erased::{Boxed, mismatch};
use crate::managed::Managed;
use crate::origin::Origin;
use crate::problem::{Problem, ProblemKind, Result};
use crate::route::Trail;
use crate::schema::{ScalarKind, Schema, Shape};
use crate::session::Session;
use crate::state::State;

/// A node, taken apart for a model.
#[allow(missing_docs)]
pub struct Parts {
    pub value: Boxed,
    pub state: State,
    pub session: Session,
}

impl<T: Managed> Node<T> {
    /// Ends the configuration and gives the plain value. Containers build their elements, and lazy
    /// properties become final on their first read.
    ///
    /// # Errors
    ///
    /// Every required property that is not set, default that was refused, and value that a
    /// validator refuses.
    #[track_caller]
    pub fn finish(mut self) -> Result<T> {
        // Unlike `?` or `map`, a match adds no function for users to compile for each type.
        match self.cursor().finish() {
            Ok(()) => Ok(self.value),
            Err(error) => Err(error),
        }
    }

    /// Like [`finish`](Self::finish), but keeps the origins, warnings and extensions too.
    ///
    /// # Errors
    ///
    /// As for `finish`.
    #[track_caller]
    pub fn close(mut self) -> Result<Closed<T>> {
        self.cursor().finish()?;
        let sealed = Sealed {
            path: "".into(),
            value: Box::new(self.value),
            schema: T::schema(),
            state: self.state,
            cast: None,
            type_name: None,
            scope: self.session.scope,
            warnings: self.session.warnings.into(),
            history: Box::default(),
            referents: Referents::default(),
        };
        Ok(Closed::of(&Arc::new(sealed), &[]).unwrap_or_else(|| mismatch()))
    }

    #[doc(hidden)]
    pub fn into_parts(self) -> Parts {
        Parts { value: Box::new(self.value), state: self.state, session: self.session }
    }
}

impl Cursor<'_> {
    #[track_caller]
    fn finish(self) -> Result<()> {
        let origin = Origin::caller();
        self.run(|cursor| cursor.finish_alone(&origin))
    }

    /// Builds the containers of a value that stands in no model, and checks it.
    pub fn finish_alone(&mut self, origin: &Origin) {
        if self.schema.reaches(Schema::leads_to_elements) || self.state.holds_extensions() {
            let before = self.spot.session.problems.len();
            for route in self.view().routes_to(Schema::is_container) {
                self.follow(&route, &mut |container| {
                    if let Shape::Container(ops) = &container.schema.shape {
                        ops.build_elements(container);
                    }
                });
            }
            self.refuse_references();
            if self.spot.session.problems.len() > before {
                return;
            }
        }
        let mut problems = Vec::new();
        self.view().check(&self.path(), origin, &mut problems);
        self.spot.session.problems.append(&mut problems);
    }

    fn refuse_references(&mut self) {
        let mut problems = Vec::new();
        self.view().walk(&Trail::Root(&self.path()), &mut |trail, part| {
            problems.extend(part.unreachable(|| trail.path()));
            let Shape::Scalar(ScalarKind::Reference(ops), _) = &part.schema.shape else { return };
            if let Some(target) = Some(ops.path(part.value)).filter(|target| !target.is_empty()) {
                let message = format!(
                    "`{}` refers to `{target}`, but this node is in no model",
                    trail.path()
                );
                let problem = Problem::new(ProblemKind::Unbound, message)
                    .with_help("move the node into one with `model.insert`");
                problems.push(problem.with_path(trail.path()).with_origin(part.origin()));
            }
        });
        self.spot.session.problems.append(&mut problems);
    }
}
