//! Reports on a model. All of them mask secrets.

mod conflicts;
mod dot;
mod explain;
mod profile;
mod table;
mod tree;

pub use explain::{Explanation, Write, WriteEffect};
pub use profile::{Profile, RuleTiming};
pub use tree::Report;

use enhance_runtime::problem::{Problem, Result};

use super::Model;
use super::rule::Binding;
use crate::model::graph;

impl Model {
    /// Closes every element, and describes them all.
    ///
    /// # Errors
    ///
    /// As for [`close_all`](Self::close_all).
    pub fn report(&self) -> Result<Report> {
        self.close_all()?;
        Ok(tree::of_model(&self.outline()))
    }

    /// Closes the element that `path` leads into, and describes what is at `path`.
    ///
    /// # Errors
    ///
    /// As for [`get`](Self::get).
    #[track_caller]
    pub fn report_on(&self, path: &str) -> Result<Report> {
        let (element, rest) =
            graph::fetch_element(&mut self.lock(), &Binding::untyped(path.to_owned()))?;
        tree::of_part(&self.outline(), &element, &rest)
    }

    /// Closes the element that `path` leads into, and lists every write to what is at `path`.
    ///
    /// # Errors
    ///
    /// As for [`get`](Self::get).
    #[track_caller]
    pub fn explain(&self, path: &str) -> Result<Explanation> {
        let (element, rest) =
            graph::fetch_element(&mut self.lock(), &Binding::untyped(path.to_owned()))?;
        explain::explain(&element, &rest)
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
        let graph = &mut *self.lock();
        graph::bind(graph)?;
        graph::close_each(graph);
        Ok(dot::write(&graph::outline_of(graph), &graph::produced_properties(graph)))
    }

    /// Closes every element, and lists the properties that two unrelated plugins set to different
    /// values in one step, so that the order of applying them decides the result.
    ///
    /// Two plugins are related if one applies the other, directly or not, or reacts to it with
    /// [`with_plugin`](Self::with_plugin). Additions to a collection never conflict. Two secrets, or
    /// two providers, are not compared.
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
