//! Writes to parts of a `Property` that follows a provider. Each read repeats them.
//!
//! Successive edits share one vertex, because only all of them together show whether a required
//! property is missing: after `peer.host = "a"` and `peer.port = 1`, an absent provider is no error.

use std::sync::Arc;

use enhance_runtime::erased::mismatch;
use enhance_runtime::origin::Origin;

use super::graph::{EditInput, EditStep, Link, Purpose, VertexKind, Wiring};
use super::shared::Shared;

/// Each edit copies the list of those before it, so a longer list starts a new vertex.
const MOST_STEPS: usize = 256;

/// What a read makes of an edited value that lacks a required property.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Incomplete {
    Fails,
    /// The property's owner may see the parts that are set, and go on editing.
    Passes,
}

/// What the first edit receives in place of an absent value.
struct Nothing;

/// The vertex that applies `step` after what `wiring` gives. `cell` makes a cell with that wiring.
pub(super) fn with_step(
    wiring: &Wiring,
    cell: impl FnOnce() -> Link,
    step: EditStep,
    origin: Origin,
) -> Link {
    let (held, earlier) = match wiring.base().and_then(|base| parts(&base.link)) {
        Some((held, steps)) if wiring.additions.is_empty() && steps.len() < MOST_STEPS => {
            (held.clone(), &steps[..])
        }
        _ => {
            let nothing = Link::new(VertexKind::Fixed(Arc::new(Nothing)), origin.clone());
            (Link::new(VertexKind::OrElse(cell(), nothing), origin.clone()), &[][..])
        }
    };
    vertex(held, earlier.iter().cloned().chain([step]).collect(), Incomplete::Fails, origin)
}

/// The value that `link` edits, and the edits, if it is such a vertex.
pub(super) fn parts(link: &Link) -> Option<(&Link, &Arc<[EditStep]>)> {
    match &link.kind {
        VertexKind::Mapped(held, Purpose::Edit(steps), _) => Some((held, steps)),
        _ => None,
    }
}

pub(super) fn vertex(
    held: Link,
    steps: Arc<[EditStep]>,
    incomplete: Incomplete,
    origin: Origin,
) -> Link {
    let purpose = Purpose::Edit(Arc::clone(&steps));
    let replay = move |held: Shared| {
        let mut input =
            if held.is::<Nothing>() { EditInput::Absent } else { EditInput::Provided(&*held) };
        for step in &*steps {
            input = EditInput::Edited(step(input)?);
        }
        let EditInput::Edited(edited) = input else { mismatch() };
        match edited.gap {
            Some(gap) if incomplete == Incomplete::Fails => Err(gap.into()),
            _ => Ok(Some(Shared::from(edited.value))),
        }
    };
    Link::new(VertexKind::Mapped(held, purpose, Box::new(replay)), origin)
}
