//! Keeping many paths that start with the same long name, without a copy of that name for each.
//!
//! A file can put 12,000 keys under one name of 100,000 letters. Their printed paths would take
//! 1.2 GB, so records share the name, and messages cut it short.

use std::borrow::Cow;
use std::sync::Arc;

use enhance_runtime::names::display_key;
use enhance_runtime::route::{Step, Trail};
use enhance_runtime::secrecy::MASK;
use enhance_runtime::wording::shortened;

/// A path of up to this many bytes is simply copied, which is faster than sharing it.
pub const SHORT_PATH: usize = 120;

/// A listing prints a path of up to this many bytes in full, so that users can copy it.
const LONGEST_LISTED_PATH: usize = 1024;

/// Whether the names in `trail` are worth sharing.
#[inline]
pub(crate) fn is_long(trail: &Trail<'_>) -> bool {
    length_of_names(trail) > SHORT_PATH
}

/// The path of `trail` for a listing, which repeats it for every setting below it.
pub fn listed_path(trail: &Trail<'_>) -> String {
    if length_of_names(trail) > LONGEST_LISTED_PATH { brief_path(trail) } else { trail.path() }
}

/// The length of the names that users chose. It does not read them.
#[inline]
fn length_of_names(mut trail: &Trail<'_>) -> usize {
    let mut length = 0;
    loop {
        let (parent, name) = match *trail {
            Trail::Root(root) => return length + root.len(),
            Trail::Hidden(parent, name)
            | Trail::Below(parent, Step::Key(name) | Step::Extension(name) | Step::Extra(name)) => {
                (parent, name)
            }
            Trail::Below(parent, _) => (parent, ""),
        };
        length += name.len();
        trail = parent;
    }
}

/// A [`Trail`] on the heap, whose start can belong to other trails too.
#[derive(Clone)]
pub struct SharedTrail(Arc<TrailEnd>);

struct TrailEnd {
    /// `None` at the root, whose `step` is a key that holds its printed path.
    parent: Option<SharedTrail>,
    step: Step<String>,
    /// Whether the step is the key of a secret map.
    is_hidden: bool,
}

impl SharedTrail {
    /// A copy of `trail` that reuses the steps which it has in common with an `earlier` one.
    pub(crate) fn of(trail: &Trail<'_>, earlier: Option<&Self>) -> Self {
        let mut starts = std::iter::successors(earlier, |start| start.0.parent.as_ref()).collect();
        Self::reusing(trail, &mut starts)
    }

    /// `starts` are the earlier trail and its ancestors, with the root last.
    fn reusing(trail: &Trail<'_>, starts: &mut Vec<&Self>) -> Self {
        let (parent, step) = match *trail {
            Trail::Root(root) => (None, Step::Key(root)),
            Trail::Below(parent, step) => (Some(Self::reusing(parent, starts)), step),
            Trail::Hidden(parent, key) => (Some(Self::reusing(parent, starts)), Step::Key(key)),
        };
        let is_hidden = matches!(trail, Trail::Hidden(..));
        if let Some(start) = starts.pop()
            && start.0.is_hidden == is_hidden
            && start.0.step.borrowed() == step
        {
            return start.clone();
        }
        starts.clear();
        Self(Arc::new(TrailEnd { parent, step: step.owned(), is_hidden }))
    }

    /// As [`Trail::path`].
    pub(crate) fn path(&self) -> String {
        let TrailEnd { parent, step, is_hidden } = &*self.0;
        let mut path = parent.as_ref().map(Self::path).unwrap_or_default();
        match step {
            Step::Key(root) if parent.is_none() => path.push_str(root),
            _ if *is_hidden => Step::Key(MASK).print(&mut path),
            step => step.print(&mut path),
        }
        path
    }
}

/// The path of `trail` for a message, with long keys cut short.
pub(crate) fn brief_path(trail: &Trail<'_>) -> String {
    let (parent, step) = match *trail {
        _ if !is_long(trail) => return trail.path(),
        Trail::Root(root) => return brief_root(root),
        Trail::Below(parent, step) => (parent, step),
        Trail::Hidden(parent, _) => (parent, Step::Key(MASK)),
    };
    let mut path = brief_path(parent);
    match step {
        Step::Key(key) | Step::Extension(key) => Step::Key(shortened(key)).print(&mut path),
        Step::Extra(name) => Step::Extra(shortened(name)).print(&mut path),
        step => step.print(&mut path),
    }
    path
}

/// An element's path consists of plain names, so a dot always separates two of them.
fn brief_root(root: &str) -> String {
    let brief = |name| match shortened(name) {
        Cow::Owned(cut) => display_key(&cut).into_owned().into(),
        whole => whole,
    };
    root.split('.').map(brief).collect::<Vec<_>>().join(".")
}
