//! Following a value back through links, inputs and interpolation.

use std::collections::HashSet;
use std::sync::Arc;

use enhance_engine::lazy::LazyCell;
use enhance_engine::model_id::ModelId;
use enhance_engine::read::Sealed;
use enhance_runtime::origin::Place;
use enhance_runtime::path::{Segment, parse_path, strip_ancestor};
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
    element: &Arc<Sealed>,
    rest: &[Segment],
) -> Result<Explanation> {
    let mut explanation = explain(element, rest)?;
    let explained = HashSet::from([(element.model, explanation.path().to_owned())]);
    SourceTracer { model, explained }.add_sources(&mut explanation, element);
    Ok(explanation)
}

struct SourceTracer<'a> {
    model: &'a Model,
    /// Each path is explained once, however many values are made from it.
    explained: HashSet<(Option<ModelId>, String)>,
}

impl SourceTracer<'_> {
    fn add_sources(&mut self, explanation: &mut Explanation, element: &Arc<Sealed>) {
        let is_own = element.model == self.model.lock().model_id();
        for write in &mut explanation.writes {
            let mut sources = copied_inputs(write);
            let is_copy = !sources.is_empty();
            if let Some(rule) = write.info()
                && matches!(rule.label.origin.place(), Place::Code(_))
                && !is_copy
                && is_own
            {
                write.inputs = graph::inputs_of(&self.model.lock(), &element.path, rule);
            }
            if write.effect() == WriteEffect::Won {
                sources.extend(linked_properties(write, element));
            }
            for (path, cell) in sources {
                if write.effect() == WriteEffect::Won {
                    write.sources.extend(self.source(&path, cell.as_ref(), element));
                }
                if !write.inputs.contains(&path) {
                    write.inputs.push(path);
                }
            }
        }
    }

    /// Explains `path`, from which a value of `reader` was made.
    fn source(
        &mut self,
        path: &str,
        cell: Option<&LazyCell>,
        reader: &Arc<Sealed>,
    ) -> Option<Explanation> {
        if self.explained.len() > MOST_SOURCES {
            return None;
        }
        // A link may lead into another model, which may have a property at the same path.
        let is_source = |(element, rest): &SourcePlace| {
            let found = || element.view().locate(rest).ok()?.view.lazy_cell();
            cell.is_none_or(|cell| found().is_some_and(|found| found.is_same(cell)))
        };
        let (element, rest) = self
            .in_own_model(path, reader)
            .filter(is_source)
            .or_else(|| in_kept_elements(path, cell, reader).into_iter().find(is_source))?;
        let mut explanation = explain(&element, &rest).ok()?;
        if !self.explained.insert((element.model, explanation.path().to_owned())) {
            return None;
        }
        self.add_sources(&mut explanation, &element);
        Some(explanation)
    }

    fn in_own_model(&self, path: &str, reader: &Arc<Sealed>) -> Option<SourcePlace> {
        let mut graph = self.model.lock();
        if reader.unaliased().0.model != graph.model_id() {
            return None;
        }
        graph::fetch_element(&mut graph, &Binding::untyped(path)).ok()
    }
}

/// An element, and a path inside it.
type SourcePlace = (Arc<Sealed>, Vec<Segment>);

/// Where `path` may lead in the model that configured `reader`, innermost first. That model may be
/// gone, so this looks among the elements that `reader` keeps alive.
fn in_kept_elements(path: &str, cell: Option<&LazyCell>, reader: &Arc<Sealed>) -> Vec<SourcePlace> {
    let (original, original_path) = reader.unaliased();
    let mut candidates = vec![(reader, original_path), (original, original.path.to_string())];
    for kept in original.kept_elements() {
        // A copy has the path that was written. A link has the one that its property was created at.
        let known_as = if cell.is_some() { kept.unaliased().1 } else { kept.path.to_string() };
        candidates.push((kept, known_as));
    }
    let mut places = Vec::new();
    for (element, known_as) in candidates {
        let rest = match strip_ancestor(path, &known_as) {
            Some("") => Some(Vec::new()),
            Some(rest) => parse_path(rest.trim_start_matches('.')).ok(),
            None => None,
        };
        places.extend(rest.map(|rest| (Arc::clone(element), rest)));
    }
    places.sort_by_key(|(_, rest)| rest.len());
    places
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
