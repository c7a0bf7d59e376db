//! The built-in functions that concern the model: `apply`, `apply_from` and `element_name`.

use std::sync::{Arc, Mutex, PoisonError};

use enhance_runtime::path::{Segment, parse_path};
use rhai::{Dynamic, Engine, ImmutableString, NativeCallContext, Position};

use super::native::Evaluated;
use crate::script::program::HostSettings;

/// What a script asks to have applied to its model.
pub enum ApplyRequest {
    /// `apply("id")`.
    Plugin(ImmutableString),
    /// `apply_from("path")`.
    File(ImmutableString),
}

/// The requests that the interpreter has not carried out yet.
pub type ApplyQueue = Arc<Mutex<Vec<(ApplyRequest, Position)>>>;

/// Which part of a script runs. It decides which of the built-in functions can be called.
#[derive(Clone)]
pub enum RunContext {
    TopLevel(ApplyQueue),
    /// The block of the element at this path.
    Element(Arc<str>),
}

impl RunContext {
    fn enqueue(&self, what: &str, request: ApplyRequest, position: Position) -> Evaluated<()> {
        let Self::TopLevel(queue) = self else {
            let place = "only at the top level, not in an element's block";
            return Err(format!("{what} can be applied {place}").into());
        };
        queue.lock().unwrap_or_else(PoisonError::into_inner).push((request, position));
        Ok(())
    }

    /// The element's name, or its position if it is in a set.
    fn element_name(&self) -> Evaluated {
        let Self::Element(path) = self else {
            return Err("`element_name()` can be used only in an element's block".into());
        };
        Ok(match parse_path(path).unwrap_or_default().pop() {
            Some(Segment::Key(name) | Segment::Variable(name)) => name.into(),
            Some(Segment::Index(position)) => Dynamic::from_int(position as i64),
            None => Dynamic::UNIT,
        })
    }

    /// Adds the functions that depend on the context, unless the host has one of the same name.
    pub(super) fn register(&self, engine: &mut Engine, host: &HostSettings) {
        let run = self.clone();
        engine.register_fn("apply", move |call: NativeCallContext, id: ImmutableString| {
            run.enqueue("a plugin", ApplyRequest::Plugin(id), call.call_position())
        });
        if !host.has_function("apply_from") {
            let run = self.clone();
            engine.register_fn(
                "apply_from",
                move |call: NativeCallContext, path: ImmutableString| {
                    run.enqueue("a script", ApplyRequest::File(path), call.call_position())
                },
            );
        }
        if !host.has_function("element_name") {
            let run = self.clone();
            engine.register_fn("element_name", move || run.element_name());
        }
    }
}
