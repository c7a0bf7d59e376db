//! Shows the wiring, and evaluates nothing.

use std::fmt::{self, Debug};
use std::path::PathBuf;

use enhance_runtime::erased::Erased;
use enhance_runtime::secrecy::MASK;

use super::graph::{Answer, CellState, Link, Purpose, VertexKind};
use super::messages;
use super::shared::lock;

/// Bounds both the text and the recursion.
const MOST_VERTICES: usize = 48;

/// Reads a value as a `T`. Providers carry it so that their `Debug` needs no `T: 'static`, which a
/// derive on a generic owner would not add.
pub(super) type Downcast<T> = for<'a> fn(&'a Erased) -> Option<&'a T>;

pub(super) fn downcast<T: 'static>(value: &Erased) -> Option<&T> {
    value.downcast_ref()
}

/// Writes the wiring of a provider of `T`.
pub(super) fn wiring<T: Debug>(
    link: &Link,
    own: Downcast<T>,
    f: &mut fmt::Formatter<'_>,
) -> fmt::Result {
    let write_own = &|value: &Erased, f: &mut fmt::Formatter<'_>| {
        own(value).map(|typed| write!(f, "{typed:?}"))
    };
    Printer { f, write_own, open: Vec::new(), room: MOST_VERTICES, secrets: 0 }.link(link)
}

type AsDebug = fn(&Erased) -> Option<&dyn Debug>;

fn debuggable<T: Debug + 'static>(value: &Erased) -> Option<&dyn Debug> {
    Some(value.downcast_ref::<T>()?)
}

/// Upstream values have other types, which need not be `Debug`. These are the usual ones that are.
const COMMON: &[AsDebug] = &[
    debuggable::<String>,
    debuggable::<&str>,
    debuggable::<PathBuf>,
    debuggable::<bool>,
    debuggable::<i32>,
    debuggable::<i64>,
    debuggable::<u32>,
    debuggable::<u64>,
    debuggable::<usize>,
    debuggable::<f64>,
];

struct Printer<'a, 'b> {
    f: &'a mut fmt::Formatter<'b>,
    write_own: &'a dyn Fn(&Erased, &mut fmt::Formatter<'_>) -> Option<fmt::Result>,
    open: Vec<usize>,
    room: usize,
    /// How many of the open properties are secret.
    secrets: usize,
}

impl Printer<'_, '_> {
    fn link(&mut self, link: &Link) -> fmt::Result {
        if self.open.contains(&link.id()) {
            return self.f.write_str("<cycle>");
        }
        if self.room == 0 {
            return self.f.write_str("…");
        }
        self.room -= 1;
        self.open.push(link.id());
        self.vertex(link)?;
        self.open.pop();
        Ok(())
    }

    fn vertex(&mut self, link: &Link) -> fmt::Result {
        let maker = messages::maker(link);
        match &link.kind {
            VertexKind::Fixed(value) => self.value(&**value),
            VertexKind::Absent => self.f.write_str(maker),
            VertexKind::Computed(_) => write!(self.f, "{maker}(..)"),
            VertexKind::Mapped(source, Purpose::Fit, _) => self.link(source),
            VertexKind::Mapped(source, ..)
            | VertexKind::FlatMapped(source, _)
            | VertexKind::Cached(source, _) => {
                write!(self.f, "{maker}(")?;
                self.link(source)?;
                self.f.write_str(")")
            }
            VertexKind::Zipped(left, right, _) | VertexKind::OrElse(left, right) => {
                write!(self.f, "{maker}(")?;
                self.link(left)?;
                self.f.write_str(", ")?;
                self.link(right)?;
                self.f.write_str(")")
            }
            VertexKind::BuiltBy(source, path) => {
                write!(self.f, "{maker}(")?;
                self.link(source)?;
                write!(self.f, ", {path:?})")
            }
            VertexKind::Cell(state) => {
                let state = lock(state).clone();
                self.property(&state)
            }
        }
    }

    fn property(&mut self, state: &CellState) -> fmt::Result {
        let is_secret = usize::from(state.secrecy().is_secret());
        self.secrets += is_secret;
        self.f.write_str("Property(")?;
        if let Some(attachment) = &state.attachment {
            write!(self.f, "`{}`: ", attachment.path)?;
        }
        match (
            state.memo.as_ref().map(|memo| &memo.answer),
            &state.wiring.explicit,
            &state.wiring.convention,
        ) {
            (Some(Answer::Absent(_)), ..) => self.f.write_str("final absent")?,
            (Some(Answer::Present(value)), ..) => {
                self.f.write_str("final ")?;
                self.value(&**value)?;
            }
            (None, Some(explicit), _) => self.link(&explicit.link)?,
            (None, None, Some(convention)) => {
                self.f.write_str("convention ")?;
                self.link(&convention.link)?;
            }
            (None, None, None) => self.f.write_str("unset")?,
        }
        for addition in state.wiring.additions.iter().filter(|_| state.memo.is_none()) {
            let is_last_shown = self.room == 0;
            self.f.write_str(" + ")?;
            self.link(&addition.assignment.link)?;
            if is_last_shown {
                break;
            }
        }
        self.secrets -= is_secret;
        self.f.write_str(")")
    }

    fn value(&mut self, value: &Erased) -> fmt::Result {
        if self.secrets > 0 {
            return self.f.write_str(MASK);
        }
        if let Some(written) = (self.write_own)(value, self.f) {
            return written;
        }
        match COMMON.iter().find_map(|as_debug| as_debug(value)) {
            Some(value) => write!(self.f, "{value:?}"),
            None => self.f.write_str("of(..)"),
        }
    }
}
