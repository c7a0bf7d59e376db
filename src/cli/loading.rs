//! Loading an `App`'s layers into a node or a model.

use std::sync::Arc;

use enhance_engine::read::Sealed;
use enhance_engine::write::Cursor;
use enhance_runtime::problem::{Error, Problem, Result};

use super::dormant::{DormantTable, find_dormant_tables};
use super::files::{FileRole, SettingsFiles};
use super::node_command::finish;
use super::options::Target;
use super::{App, Host, NodeCommand, Outcome};
use crate::config::given::GivenArgument;
use crate::config::{Editor, WithoutPaths};
use crate::node::Parts;
use crate::{Blank, Load, Managed, Model, Node, Schema, Scope, Source};

/// What an `App` configures.
#[derive(Clone, Copy)]
pub(super) enum Configured {
    Node(NodeType),
    Model,
}

/// A node's type, erased so that hosts compile little for it.
#[derive(Clone, Copy)]
pub(super) struct NodeType {
    pub schema: &'static Schema,
    new: fn(Scope) -> Box<dyn AnyNode>,
    /// An editor of a file, which validates with a node in this scope.
    pub editor: for<'a> fn(Source, Scope, &'a LoadDraft<'a>) -> Editor<'a>,
}

/// Loads one version of a file that is being edited.
type LoadDraft<'a> = dyn Fn(Source, &mut dyn AnyNode) -> Result<()> + 'a;

fn node_editor<'a, T: Managed + Blank>(
    file: Source,
    scope: Scope,
    load: &'a LoadDraft<'a>,
) -> Editor<'a> {
    Editor::for_node_with(file, move |draft| {
        let mut node = Node::<T>::new(scope.clone());
        load(draft, &mut node).map(|()| node)
    })
}

impl NodeType {
    pub fn of<T: Managed + Blank>() -> Self {
        Self {
            schema: T::schema(),
            new: |scope| Box::new(Node::<T>::new(scope)),
            editor: node_editor::<T>,
        }
    }
}

pub(super) trait AnyNode: Target {
    /// Makes the node record its writes from now on, as a model's elements do.
    fn keep_history(&mut self);
    fn into_parts(self: Box<Self>) -> Parts;
    fn execute(self: Box<Self>, command: &NodeCommand, host: &Host, loaded: Result<()>) -> Outcome;
}

impl<T: Managed> AnyNode for Node<T> {
    fn keep_history(&mut self) {
        // It writes nothing, and so cannot fail.
        let _ = self.load(StartHistory);
    }

    fn into_parts(self: Box<Self>) -> Parts {
        Node::into_parts(*self)
    }

    fn execute(self: Box<Self>, command: &NodeCommand, host: &Host, loaded: Result<()>) -> Outcome {
        command.execute(host, *self, loaded)
    }
}

struct StartHistory;

impl Load for StartHistory {
    fn load_into(self, target: &mut Cursor<'_>) {
        target.session().history = Some(Vec::new());
    }
}

/// Everything that the settings of one run come from.
#[derive(Clone, Copy)]
pub(super) struct AppLayers<'a> {
    pub app: &'a App,
    pub files: &'a SettingsFiles,
    /// The flags and `--set`.
    pub arguments: &'a [GivenArgument],
}

/// A model, with what loading its settings found.
pub(super) struct LoadedModel {
    pub model: Model,
    pub problems: Vec<Problem>,
    pub dormant: Vec<DormantTable>,
}

impl AppLayers<'_> {
    pub fn argument_source(&self) -> Source {
        self.app.host.adjusted(Source::given(self.arguments.to_vec()))
    }

    pub fn new_node(&self, node_type: NodeType) -> Box<dyn AnyNode> {
        (node_type.new)(self.files.scope())
    }

    pub fn load_node(&self, node: &mut dyn AnyNode) -> Result<()> {
        let mut problems = Vec::new();
        keep_problems(self.files.load_into(node), &mut problems);
        self.load_overrides(node, self.app.environment(), &mut problems);
        Error::check(problems)
    }

    /// This runs no rule of the model that it returns.
    ///
    /// # Errors
    ///
    /// The host's plugins cannot be applied. Problems with settings are part of the result.
    pub fn load_model(&self) -> Result<LoadedModel> {
        self.load_model_with(self.app.environment())
    }

    pub fn load_model_with(&self, environment: Option<Source>) -> Result<LoadedModel> {
        let loaded = self.load_model_without(Vec::new(), environment.clone())?;
        // The user's file is the lowest layer, but only the higher ones say which plugins apply.
        let dormant = find_dormant_tables(self.app, self.files, &loaded.model);
        if dormant.is_empty() { Ok(loaded) } else { self.load_model_without(dormant, environment) }
    }

    fn load_model_without(
        &self,
        dormant: Vec<DormantTable>,
        environment: Option<Source>,
    ) -> Result<LoadedModel> {
        let host = &self.app.host;
        let mut model = self.app.new_model(self.files.scope())?;
        let mut problems = self.files.problems();
        for file in self.files.used() {
            let loaded = if file.role == FileRole::User && !dormant.is_empty() {
                let paths = dormant.iter().map(|table| table.path.clone()).collect();
                model.load(WithoutPaths { source: file.source(host), paths })
            } else {
                file.load_into(host, &mut model)
            };
            keep_problems(loaded, &mut problems);
        }
        self.load_overrides(&mut model, environment, &mut problems);
        Ok(LoadedModel { model, problems, dormant })
    }

    fn load_overrides(
        &self,
        target: &mut (impl Target + ?Sized),
        environment: Option<Source>,
        problems: &mut Vec<Problem>,
    ) {
        let arguments = (!self.arguments.is_empty()).then(|| self.argument_source());
        for source in environment.into_iter().chain(arguments) {
            keep_problems(target.load_source(source), problems);
        }
    }

    /// The mistakes in the user's tables for plugins that are not applied.
    pub fn check_dormant(&self, tables: &[DormantTable]) -> Result<()> {
        let mut problems = Vec::new();
        for table in tables {
            let applying = GivenArgument::applying_plugin(&table.plugin);
            let arguments = [self.arguments, &[applying]].concat();
            let model = AppLayers { arguments: &arguments, ..*self }.load_model()?.model;
            problems.extend(table.mistakes(&model));
        }
        Error::check(problems)
    }
}

pub(super) fn keep_problems(result: Result<()>, problems: &mut Vec<Problem>) {
    if let Err(error) = result {
        problems.extend(error.into_problems());
    }
}

/// Finishes a node. Its value is returned even if it has problems, so that it can be shown.
pub(super) fn seal(node: Box<dyn AnyNode>, schema: &'static Schema) -> (Arc<Sealed>, Vec<Problem>) {
    let mut parts = node.into_parts();
    let problems = finish(&mut parts, schema);
    (Arc::new(parts.seal(schema)), problems)
}
