//! Following a value back through links, inputs and interpolation.

use std::collections::HashSet;

use enhance_engine::lazy::LazyCell;
use enhance_engine::read::Sealed;
use enhance_runtime::origin::Place;
use enhance_runtime::path::Segment;
use enhance_runtime::problem::Result;

use super::explain::{Explanation, Write, WriteEffect, explain, view_at};
use crate::model::rule::Binding;
use crate::model::{Model, graph};

/// At most this many sources are explained, which also bounds the recursion.
const MOST_SOURCES: usize = 64;

/// Explains what is at the path `rest` inside `element`, and what its value was made from.
#[track_caller]
pub(super) fn explain_with_sources(
    model: &Model,
    element: &Sealed,
    rest: &[Segment],
) -> Result<Explanation> {
    let mut explanation = explain(element, rest)?;
    let explained = HashSet::from([explanation.path().to_owned()]);
    SourceTracer { model, explained }.add_sources(&mut explanation, element);
    Ok(explanation)
}

struct SourceTracer<'a> {
    model: &'a Model,
    /// Each path is explained once, however many values are made from it.
    explained: HashSet<String>,
}

impl SourceTracer<'_> {
    fn add_sources(&mut self, explanation: &mut Explanation, element: &Sealed) {
        for write in &mut explanation.writes {
            let mut sources = copied_inputs(write);
            let is_copy = !sources.is_empty();
            if let Some(rule) = write.info()
                && matches!(rule.label.origin.place(), Place::Code(_))
                && !is_copy
            {
                write.inputs = graph::inputs_of(&self.model.lock(), &element.path, rule);
            }
            if write.effect() == WriteEffect::Won {
                sources.extend(linked_properties(write, element));
            }
            for (path, cell) in sources {
                if write.effect() == WriteEffect::Won {
                    write.sources.extend(self.source(&path, cell.as_ref()));
                }
                if !write.inputs.contains(&path) {
                    write.inputs.push(path);
                }
            }
        }
    }

    /// Explains `path`. A link may lead into another model, so its `cell` must be the one here.
    fn source(&mut self, path: &str, cell: Option<&LazyCell>) -> Option<Explanation> {
        if self.explained.len() > MOST_SOURCES || !self.explained.insert(path.to_owned()) {
            return None;
        }
        let binding = Binding::untyped(path.to_owned());
        let (element, rest) = graph::fetch_element(&mut self.model.lock(), &binding).ok()?;
        if let Some(cell) = cell
            && !element.view().locate(&rest).ok()?.view.lazy_cell()?.is_same(cell)
        {
            return None;
        }
        let mut explanation = explain(&element, &rest).ok()?;
        self.add_sources(&mut explanation, &element);
        Some(explanation)
    }
}

/// A path that a value was made from, with the property there if it is linked to.
type ValueSource = (String, Option<LazyCell>);

fn copied_inputs(write: &Write) -> Vec<ValueSource> {
    let derivation = write.origin().and_then(|origin| origin.derivation());
    let paths = derivation.into_iter().flat_map(|derivation| &derivation.inputs);
    paths.map(|path| (path.clone(), None)).collect()
}

fn linked_properties(write: &Write, element: &Sealed) -> Vec<ValueSource> {
    let cell = view_at(element, write.path()).and_then(|view| view.lazy_cell());
    let (Some(cell), Some(origin)) = (cell, write.origin()) else { return Vec::new() };
    let sources = graph::guarded(|| cell.sources_linked_at(origin)).unwrap_or_default();
    sources.into_iter().map(|(path, cell)| (path, Some(cell))).collect()
}
