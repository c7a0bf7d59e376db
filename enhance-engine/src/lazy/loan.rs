//! Lending a property's value to a write that changes a part of it.

use std::sync::Arc;

use enhance_runtime::erased::{Boxed, mismatch};
use enhance_runtime::origin::Origin;
use enhance_runtime::problem::Problem;
use enhance_runtime::secrecy::Secrecy;

use super::cell::LazyCell;
use super::graph::{Assignment, Link, VertexKind};
use super::shared::Shared;

/// What a property keeps beside its edited value.
#[derive(Clone)]
pub(crate) struct EditNotes {
    /// The latest edit.
    pub origin: Origin,
    /// A required property that the value lacks.
    pub gap: Option<Problem>,
}

/// A value that has to go back to its property, with [`LazyCell::set_edited`].
pub(crate) struct Loan {
    pub value: Boxed,
    pub notes: EditNotes,
    pub secrecy: Secrecy,
}

impl LazyCell {
    /// Whether the last write to it was [`set_edited`](Self::set_edited).
    pub(crate) fn is_edited(&self) -> bool {
        let state = self.state();
        state.wiring.is_edited && state.wiring.additions.is_empty()
    }

    /// Whether a provider follows it, and so may read it at any moment.
    pub(crate) fn is_followed(&self) -> bool {
        self.link.0.as_ref().is_some_and(|vertex| Arc::strong_count(vertex) > 1)
    }

    /// The value of a property that [is edited](Self::is_edited). It is moved out, unless the
    /// property [is followed](Self::is_followed): then it is copied.
    pub(crate) fn lend(&self) -> Loan {
        let is_followed = self.is_followed();
        let mut state = self.state();
        let secrecy = state.exposure().secrecy();
        let own = state.value_type.own;
        let gap = state.wiring.gap().cloned();
        let wiring = Arc::make_mut(&mut state.wiring);
        let explicit = if is_followed { wiring.explicit.clone() } else { wiring.explicit.take() };
        let Some(Assignment { link, origin }) = explicit else { mismatch() };
        if !is_followed {
            wiring.is_edited = false;
            wiring.incomplete.retain(|(incomplete, _)| incomplete.id() != link.id());
        }
        drop(state);
        let VertexKind::Fixed(shared) = &link.kind else { mismatch() };
        let shared = Arc::clone(shared);
        drop(link);
        Loan { value: own(shared), notes: EditNotes { origin, gap }, secrecy }
    }

    /// Makes `value` the explicit value, and discards the additions. It ignores any lock, so that
    /// a loan can always be returned.
    pub(crate) fn set_edited(&self, value: Boxed, EditNotes { origin, gap }: EditNotes) {
        let link = Link::new(VertexKind::Fixed(Shared::from(value)), origin.clone());
        let mut state = self.state();
        state.revision += 1;
        let earlier = Arc::clone(&state.wiring);
        let wiring = Arc::make_mut(&mut state.wiring);
        let convention = wiring.convention.as_ref().map(|convention| convention.link.id());
        wiring.incomplete.retain(|(incomplete, _)| Some(incomplete.id()) == convention);
        wiring.incomplete.extend(gap.map(|gap| (link.clone(), gap)));
        wiring.explicit = Some(Assignment { link, origin });
        wiring.additions.clear();
        wiring.is_edited = true;
        drop(state);
        // Users' destructors run outside the lock.
        drop(earlier);
    }
}
