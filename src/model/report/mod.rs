//! Reports on a model. All of them mask secrets.

mod conflicts;
mod dot;
mod explain;
mod profile;
mod sources;
mod table;
mod tree;

pub use explain::{Explanation, Write, WriteEffect};
pub use profile::{Profile, RuleTiming};
pub use tree::{Report, ReportEntry};

use enhance_runtime::problem::{Problem, Result};

use super::Model;
use super::outline::{Condition, ElementOutline};
use super::rule::Binding;
use crate::model::graph;

impl Model {
    /// Closes every element, and describes them all. Those that fail are marked, and
    /// [`Report::problems`] says why.
    ///
    /// # Errors
    ///
    /// As for [`close_all`](Self::close_all), if no element could be closed.
    pub fn report(&self) -> Result<Report> {
        let closing = self.close_all();
        let outline = self.outline();
        let is_healthy = |element: &ElementOutline| {
            matches!(element.condition, Condition::Closed(_)) && !element.is_built_in
        };
        let problems = match closing {
            Err(error) if !outline.elements.iter().any(is_healthy) => return Err(error),
            Err(error) => error.into_problems(),
            Ok(()) => Vec::new(),
        };
        Ok(tree::of_model(&outline, problems))
    }

    /// Closes the element that `path` leads into, and describes what is at `path`.
    ///
    /// # Errors
    ///
    /// As for [`get`](Self::get).
    #[track_caller]
    pub fn report_on(&self, path: &str) -> Result<Report> {
        let binding = Binding::untyped(path);
        let (element, rest) = self.ask(|graph| graph::fetch_element(graph, &binding))?;
        tree::of_part(&self.outline(), &element, &rest)
    }

    /// Closes the element that `path` leads into, and lists every write to what is at `path`.
    /// A value that was linked, copied or interpolated is followed back to its
    /// [sources](Write::sources).
    ///
    /// # Errors
    ///
    /// As for [`get`](Self::get).
    #[track_caller]
    pub fn explain(&self, path: &str) -> Result<Explanation> {
        let binding = Binding::untyped(path);
        let (element, rest) = self.ask(|graph| graph::fetch_element(graph, &binding))?;
        sources::explain_with_sources(self, &element, &rest)
    }

    /// Closes the element that `path` leads into, and returns it with the rest of the path.
    #[cfg(feature = "cli")]
    #[track_caller]
    pub(crate) fn element_holding(
        &self,
        path: &str,
    ) -> Result<(std::sync::Arc<enhance_engine::read::Sealed>, Vec<enhance_runtime::path::Segment>)>
    {
        let binding = Binding::untyped(path);
        self.ask(|graph| graph::fetch_element(graph, &binding))
    }

    /// Closes what can be closed, and writes the elements and rules in Graphviz's DOT language.
    /// An edge leads from each input to its rule, and from each rule to its subject. Others lead
    /// from the targets of references, and from producers, to the element that needs them. It holds
    /// no values. Elements that failed are red, and those that needed them orange.
    ///
    /// # Errors
    ///
    /// A rule does not bind.
    pub fn graph(&self) -> Result<String> {
        self.ask(|graph| {
            graph::bind(graph)?;
            graph::close_each(graph);
            Ok(dot::write(&graph::outline_of(graph), &graph::produced_properties(graph)))
        })
    }

    /// Closes every element, and lists the properties that two unrelated plugins set to different
    /// values in one step, so that the order of applying them decides the result.
    ///
    /// Two plugins are related if one applies the other, directly or not, or reacts to it with
    /// [`with_plugin`](Self::with_plugin). Additions to a collection never conflict. Two providers
    /// are not compared.
    ///
    /// # Errors
    ///
    /// As for [`close_all`](Self::close_all).
    pub fn conflicts(&self) -> Result<Vec<Problem>> {
        self.close_all()?;
        Ok(conflicts::find(&self.outline(), &self.lock().plugins))
    }

    /// The time of each rule that has run so far. This runs none.
    pub fn profile(&self) -> Profile {
        let outline = self.outline();
        #[cfg(feature = "cache")]
        let cached = graph::cache_outcomes(&self.lock());
        #[cfg(not(feature = "cache"))]
        let cached = Vec::new();
        profile::profile(outline, cached)
    }
}
