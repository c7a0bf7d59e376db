//! The loaded settings of a node or a model, behind one interface.

use std::sync::Arc;

use enhance_engine::read::Sealed;
use enhance_runtime::origin::{Origin, Place};
use enhance_runtime::path::{Segment, parse_path_or_report};
use enhance_runtime::problem::{Error, Problem, ProblemKind, Result};

use crate::cli::declared::Section;
use crate::cli::dormant::with_same_plugins;
use crate::cli::loading::{AppLayers, Configured, keep_problems, seal};
use crate::cli::{App, Outcome};
use crate::model::outline::Condition;
use crate::{Explanation, Model};

pub(super) struct Inspected<'a> {
    pub app: &'a App,
    layers: AppLayers<'a>,
    values: InspectedValues,
    /// The problems of the sources that did not load.
    pub load_problems: Vec<Problem>,
}

enum InspectedValues {
    /// With what is missing or invalid in it.
    Node(Arc<Sealed>, Vec<Problem>),
    Model(Box<Model>),
}

impl<'a> Inspected<'a> {
    pub fn load(layers: AppLayers<'a>, configured: Configured) -> Result<Self> {
        let mut load_problems = Vec::new();
        let values = match configured {
            Configured::Node(node_type) => {
                let mut node = layers.new_node(node_type);
                node.keep_history();
                keep_problems(layers.load_node(&mut *node), &mut load_problems);
                let (sealed, problems) = seal(node, node_type.schema);
                InspectedValues::Node(sealed, problems)
            }
            Configured::Model => {
                let loaded = layers.load_model()?;
                load_problems = loaded.problems;
                InspectedValues::Model(Box::new(loaded.model))
            }
        };
        Ok(Self { app: layers.app, layers, values, load_problems })
    }

    pub fn model(&self) -> Option<&Model> {
        match &self.values {
            InspectedValues::Node(..) => None,
            InspectedValues::Model(model) => Some(model),
        }
    }

    /// Fails if a source did not load, since any value could then be wrong.
    pub fn loaded(&self) -> Result<()> {
        Error::check(self.load_problems.clone())
    }

    /// All that keeps the tool from running with these settings.
    pub fn problems(&self) -> Vec<Problem> {
        let of_values = match &self.values {
            InspectedValues::Node(_, problems) => problems.clone(),
            InspectedValues::Model(_) => self.roots().1,
        };
        [self.load_problems.clone(), of_values].concat()
    }

    pub fn outcome(&self, result: Result<String>) -> Outcome {
        let warnings = match &self.values {
            InspectedValues::Node(sealed, problems) => [&sealed.warnings[..], problems].concat(),
            InspectedValues::Model(model) => model.warnings(),
        };
        Outcome::new(result, warnings).with_final_newline()
    }

    /// The node, or the top-level elements that close, with the problems of those that do not.
    pub fn roots(&self) -> (Vec<Arc<Sealed>>, Vec<Problem>) {
        let model = match &self.values {
            InspectedValues::Node(sealed, _) => return (vec![Arc::clone(sealed)], Vec::new()),
            InspectedValues::Model(model) => model,
        };
        let mut problems = Vec::new();
        keep_problems(model.close_all(), &mut problems);
        let mut roots = Vec::new();
        for element in model.outline().elements {
            if let (0, false, Condition::Closed(sealed)) =
                (element.depth, element.is_imported, element.condition)
            {
                roots.push(sealed);
            }
        }
        (roots, problems)
    }

    /// The values whose types declare settings, extensions included.
    pub fn sections(&self) -> Vec<Section> {
        match &self.values {
            InspectedValues::Node(sealed, _) => vec![Section::of_node(sealed.schema)],
            InspectedValues::Model(model) => {
                let mut sections = Section::of_model(model);
                sections.extend(Section::of_extensions(model));
                sections
            }
        }
    }

    /// `path` as users write it.
    pub fn user_key(&self, path: &str) -> String {
        self.model().map_or_else(|| path.to_owned(), |model| model.user_key(path))
    }

    /// The node or the element that `key` leads into, and the rest of the path. `None` if the key
    /// names no element.
    pub fn holder(&self, key: &str) -> Result<Option<(Arc<Sealed>, Vec<Segment>)>> {
        let segments = parse_path_or_report(key)?;
        let model = match &self.values {
            InspectedValues::Node(sealed, _) => return Ok(Some((Arc::clone(sealed), segments))),
            InspectedValues::Model(model) => model,
        };
        // The model attributes a bad path to its caller.
        let is_about_key = |problem: &Problem| {
            matches!(problem.kind(), ProblemKind::Unbound | ProblemKind::UnknownName)
                && problem
                    .origin()
                    .and_then(Origin::file)
                    .is_some_and(|file| file.as_os_str() == file!())
        };
        match model.element_holding(&model.full_path(key)) {
            Err(error) if error.problems().iter().all(is_about_key) => Ok(None),
            found => found.map(Some),
        }
    }

    pub fn explain(&self, element: &Sealed, rest: &[Segment], key: &str) -> Result<Explanation> {
        match self.model() {
            Some(model) => model.explain(&model.full_path(key)),
            None => Explanation::of(element, rest),
        }
    }

    /// What a model's rules write to `key` if the user sets nothing.
    pub fn explain_default(&self, key: &str) -> Option<Explanation> {
        let model = with_same_plugins(self.layers.app, self.model()?, None)?;
        model.explain(&model.full_path(key)).ok()
    }

    /// An origin in the user's terms, which leave out the program's source code.
    pub fn describe_origin(&self, origin: Option<&Origin>) -> String {
        match origin {
            None => "default".to_owned(),
            Some(origin) if is_from_user(origin) => origin.to_string(),
            Some(_) => format!("set by {}", self.app.name),
        }
    }
}

pub(super) fn is_from_user(origin: &Origin) -> bool {
    !matches!(origin.place(), Place::Code(_))
}
