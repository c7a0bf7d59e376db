//! Adding elements and rules without a macro.

use super::graph;
use crate::node::{Node, Parts};
use enhance_engine::handle::Closed;
use enhance_engine::handle::{Configurable, Dsl};
use enhance_engine::read::Readable;
use enhance_engine::write::Session;
use enhance_runtime::field::Managed;
use enhance_runtime::origin::Origin;
use enhance_runtime::path::{Segment, parse_path_or_report, print_path};
use enhance_runtime::problem::{Problem, ProblemKind, Result};
use enhance_runtime::schema::Schema;
use enhance_runtime::state::State;

use super::Model;
use super::request::{Body, NewType, Request};
use super::rule::{Action, Binding, Blueprint, Label, Rule, Stage};
use super::rule_inputs::RuleInputs;

impl Action {
    /// Runs `action` on the handle of a subject that is known to be a `T`.
    pub(crate) fn once<T: ?Sized + Configurable>(
        action: impl FnOnce(&mut Dsl<'_, T>) + Send + 'static,
    ) -> Self {
        Self::write_once(|cursor, _| {
            action(&mut T::handle(cursor));
            Ok(())
        })
    }
}

impl Model {
    /// Creates a `T` at `path`: a top-level name, or a new name in a container.
    ///
    /// # Errors
    ///
    /// The name is not valid, or its container has already closed. A name that is taken is
    /// reported when the model is next asked for something.
    #[track_caller]
    pub fn create<T: Configurable>(
        &mut self,
        path: &str,
        action: impl FnOnce(&mut Dsl<'_, T>) + Send + 'static,
    ) -> Result<()> {
        let label = Label::new("model.create");
        let body = Body { label, inputs: Vec::new(), action: Action::once::<T>(action) };
        self.add_creator(Blueprint::configurable::<T>(), path, body)
    }

    /// [`create`](Self::create) with any number of inputs, which close first. The closure takes
    /// them as a `Vec`, an array or a tuple of [`Closed`] values: see [`RuleInputs`].
    ///
    /// ```
    /// use enhance::prelude::*;
    ///
    /// #[derive(Managed)]
    /// #[enhance(coerce)]
    /// struct Pool {
    ///     size: u32,
    /// }
    ///
    /// let mut model = Model::new(Scope::global());
    /// model.create::<Pool>("web", |pool| { pool.size(4); })?;
    /// model.create::<Pool>("jobs", |pool| { pool.size(2); })?;
    /// model.create_with_inputs::<Pool, Vec<Closed<Pool>>>("all", ["web", "jobs"], |all, pools| {
    ///     all.size(pools.iter().map(|pool| pool.size).sum::<u32>());
    /// })?;
    /// assert_eq!(model.get::<Pool>("all")?.size, 6);
    /// # Ok::<(), enhance::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for `create`, or the number of paths differs from the length of the array or the tuple.
    #[track_caller]
    pub fn create_with_inputs<T: Configurable, I: RuleInputs>(
        &mut self,
        path: &str,
        input_paths: impl IntoIterator<Item = impl AsRef<str>>,
        action: impl FnOnce(&mut Dsl<'_, T>, I) + Send + 'static,
    ) -> Result<()> {
        let body = body_with_inputs::<T, I>("model.create_with_inputs", input_paths, action)?;
        self.add_creator(Blueprint::configurable::<T>(), path, body)
    }

    /// Makes the rule that was added last replace any other creator of a `schema` at `path`.
    pub(crate) fn mark_as_stub(&mut self, path: &str, schema: &'static Schema) {
        graph::add_stub(self.registry(), path, schema);
    }

    fn add_creator(&mut self, blueprint: Blueprint, path: &str, body: Body) -> Result<()> {
        let mut segments = if path.contains('.') {
            parse_path_or_report(path).unwrap_or_default()
        } else {
            Vec::new()
        };
        let (Some(Segment::Key(name)), false) = (segments.pop(), segments.is_empty()) else {
            let rule = Rule::create_from(blueprint, body.label, path, body.inputs, body.action);
            return Ok(graph::add_rule(self.registry(), rule, None)?);
        };
        let label = body.label.clone();
        let container = Binding::untyped(print_path(&segments)).written_at(label.origin.clone());
        let ask = Action::write_once(move |mut container, _| {
            Request::Create(name, NewType::Struct(blueprint.schema), body)
                .submit(&mut container, &[]);
            Ok(())
        });
        self.add_rules([Rule::new(label, Stage::Mutate, container, Vec::new(), ask)])
    }

    /// Adds a `mutate` rule for the `T` at `path`: an element, or a property inside one.
    ///
    /// # Errors
    ///
    /// The path is malformed, or its element has already closed. A path that leads nowhere is
    /// reported when the model is next asked for something.
    #[track_caller]
    pub fn mutate<T: ?Sized + Configurable>(
        &mut self,
        path: &str,
        action: impl FnOnce(&mut Dsl<'_, T>) + Send + 'static,
    ) -> Result<()> {
        let rule = Rule::new(
            Label::new("model.mutate"),
            Stage::Mutate,
            Binding::at::<T>(path),
            Vec::new(),
            Action::once::<T>(action),
        );
        Ok(graph::add_rule(self.registry(), rule, None)?)
    }

    /// [`mutate`](Self::mutate) with one input, the `U` at `input_path`, which closes first.
    ///
    /// # Errors
    ///
    /// As for `mutate`.
    #[track_caller]
    pub fn mutate_with<T: ?Sized + Configurable, U: ?Sized + Readable>(
        &mut self,
        path: &str,
        input_path: &str,
        action: impl FnOnce(&mut Dsl<'_, T>, &Closed<U>) + Send + 'static,
    ) -> Result<()> {
        let body = body_with_inputs::<T, [Closed<U>; 1]>(
            "model.mutate_with",
            [input_path],
            |subject, [input]| action(subject, &input),
        )?;
        self.add_mutation(Binding::at::<T>(path), body)
    }

    /// [`mutate`](Self::mutate) with any number of inputs, as for
    /// [`create_with_inputs`](Self::create_with_inputs).
    ///
    /// # Errors
    ///
    /// As for `mutate`, or the number of paths differs from the length of the array or the tuple.
    #[track_caller]
    pub fn mutate_with_inputs<T: ?Sized + Configurable, I: RuleInputs>(
        &mut self,
        path: &str,
        input_paths: impl IntoIterator<Item = impl AsRef<str>>,
        action: impl FnOnce(&mut Dsl<'_, T>, I) + Send + 'static,
    ) -> Result<()> {
        let body = body_with_inputs::<T, I>("model.mutate_with_inputs", input_paths, action)?;
        self.add_mutation(Binding::at::<T>(path), body)
    }

    fn add_mutation(&mut self, subject: Binding, body: Body) -> Result<()> {
        let rule = Rule::new(body.label, Stage::Mutate, subject, body.inputs, body.action);
        Ok(graph::add_rule(self.registry(), rule, None)?)
    }

    /// Moves a configured node in as the element `name`, with its scope, origins and extensions.
    /// What the node has set beats `defaults` rules.
    ///
    /// Arguments that the node has loaded count as ordinary settings, so the model's files override
    /// them.
    ///
    /// # Errors
    ///
    /// The name is not valid.
    #[track_caller]
    pub fn insert<T: Managed>(&mut self, name: &str, node: Node<T>) -> Result<()> {
        let blueprint = Blueprint { schema: T::schema(), blank: None };
        self.insert_parts(blueprint, Label::new("model.insert"), name, node.into_parts())
    }

    /// Adds any value as the element `name`. Rules can read it and change it through `&mut T`;
    /// files and exports do not reach it.
    ///
    /// # Errors
    ///
    /// The name is not valid.
    #[track_caller]
    pub fn insert_unmanaged<T: Send + Sync + 'static>(
        &mut self,
        name: &str,
        value: T,
    ) -> Result<()> {
        let parts = Parts {
            value: Box::new(value),
            state: State::default(),
            session: Session::new(self.scope()),
        };
        self.insert_parts(
            Blueprint::unmanaged::<T>(),
            Label::new("model.insert_unmanaged"),
            name,
            parts,
        )
    }

    fn insert_parts(
        &mut self,
        blueprint: Blueprint,
        label: Label,
        name: &str,
        parts: Parts,
    ) -> Result<()> {
        let rule = Rule::create_from(blueprint, label, name, Vec::new(), Action::Nothing);
        Ok(graph::add_rule(self.registry(), rule, Some(Box::new(parts)))?)
    }

    /// Adds a closed value of another model, or of a node, as the read-only element `name`. It is
    /// shared and not copied, so it keeps its origins, its producers and its secrets.
    ///
    /// Rules, scripts and files read it like any other element. An input that is bound by type
    /// finds it only if the model has no element of that type of its own. Exports and generated
    /// docs leave it out. The paths of its producers and references remain those of its own model.
    ///
    /// # Errors
    ///
    /// The name is not valid. A name that is taken, or a rule that writes to the element, is
    /// reported when the model is next asked for something.
    #[track_caller]
    pub fn import<T: ?Sized + Readable>(&mut self, name: &str, closed: &Closed<T>) -> Result<()> {
        let label = Label::new("model.import");
        let route = Closed::route(closed).to_vec();
        Ok(graph::add_import(self.registry(), label, name, Closed::sealed(closed), route)?)
    }

    /// Adds a value that rules can take as an input by its type. It has no path, and appears in no
    /// report and no suggestion.
    ///
    /// # Errors
    ///
    /// There is already a service of this type.
    #[track_caller]
    pub fn service<T: Send + Sync + 'static>(&mut self, value: T) -> Result<()> {
        let blueprint = Blueprint::unmanaged::<T>();
        let graph = self.registry();
        graph::reject_second_service(graph, blueprint.schema, Origin::caller())?;
        graph::add_service(graph, blueprint, Box::new(value), Origin::caller());
        Ok(())
    }
}

#[track_caller]
fn body_with_inputs<T: ?Sized + Configurable, I: RuleInputs>(
    name: &'static str,
    paths: impl IntoIterator<Item = impl AsRef<str>>,
    action: impl FnOnce(&mut Dsl<'_, T>, I) + Send + 'static,
) -> Result<Body> {
    let mut inputs = Vec::with_capacity(I::COUNT.unwrap_or_default());
    for path in paths {
        let wanted = I::type_at(inputs.len());
        inputs.push(Binding { wanted, ..Binding::untyped(path) });
    }
    if let Some(count) = I::COUNT.filter(|count| *count != inputs.len()) {
        let message = format!(
            "the number of paths is {}, but that of the closure's inputs is {count}",
            inputs.len()
        );
        let problem = Problem::new(ProblemKind::InvalidValue, message)
            .with_help("give one path for each input, or take the inputs as a `Vec`");
        return Err(problem.with_origin(Origin::caller()).into());
    }
    let action = Action::write_once(|cursor, inputs| {
        action(&mut T::handle(cursor), I::read(inputs));
        Ok(())
    });
    Ok(Body { label: Label::new(name), inputs, action })
}
