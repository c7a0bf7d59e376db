//! Blocks that become rules: of top-level elements, and of the elements of containers.

use std::sync::Arc;

use enhance_engine::write::{Author, Cursor};
use enhance_runtime::data::Data;
use enhance_runtime::origin::Origin;
use enhance_runtime::path::{Segment, print_path, strip_ancestor};
use enhance_runtime::problem::{Problem, ProblemKind, Result};
use enhance_runtime::schema::Schema;
use enhance_runtime::source::SourceOptions;
use enhance_runtime::state::DYNAMIC_EXTENSION;
use rhai::Scope;

use super::history::ValueHistories;
use super::inputs::{self, BoundInputs, self_reference, timing_of};
use super::interpreter::{BlockFrame, Interpreter, ScriptApplication, ScriptSubject};
use super::part::ElementPart;
use super::secrets::{SeenSecrets, secret_name_in};
use crate::model::Model;
use crate::model::request::{Body, NewType, Request, Selection, Timing};
use crate::model::rule::{Action, Binding, Blueprint, Inputs, Label, Purity, Rule, Stage};
use crate::script::sandbox::{Constants, RunContext};
use crate::script::stack::with_stack;
use crate::script::syntax::{DeclaredInput, Name, ScriptBlock, StatementTarget};

/// A block with everything it needs to run later, any number of times, on any thread.
struct DeferredBlock {
    application: ScriptApplication,
    block: Arc<ScriptBlock>,
    origin: Origin,
    variables: Scope<'static>,
    constants: Constants,
    inputs: Vec<usize>,
    seen_secrets: SeenSecrets,
    histories: ValueHistories,
}

impl DeferredBlock {
    fn run(&self, mut element: Cursor<'_>, inputs: &Inputs<'_>) {
        let context = RunContext::Element(element.path().into());
        let mut interpreter =
            Interpreter::new(&self.application, self.constants.snapshot(), &context);
        interpreter.inputs = BoundInputs::new(&self.inputs, inputs);
        interpreter.seen_secrets = self.seen_secrets.clone();
        interpreter.histories = self.histories.clone();
        element.start_statements(Author::of(&*self.application.program));
        for input in inputs.iter().filter(|input| input.on_demand.is_none()) {
            interpreter.seen_secrets.note(input);
        }
        let dir = self.application.base_dir();
        let options = SourceOptions {
            scope: dir.map(|dir| element.scope().rebased(dir)),
            ..SourceOptions::CODE
        };
        let earlier_problems = element.session().problems.len();
        let earlier_warnings = element.session().warnings.len();
        let mut subject = ScriptSubject::Part(ElementPart {
            element: &mut element,
            path: &[],
            options: &options,
        });
        // The variables are copied again, so that runs cannot affect each other.
        let result = interpreter
            .capture_variables(&self.variables, &self.block, &self.origin)
            .and_then(|scope| interpreter.block(&self.block, scope, &mut subject));
        if let Err(error) = result {
            for problem in error.into_problems() {
                element.report(problem);
            }
        }
        interpreter.seen_secrets.mask(&mut element.session().problems[earlier_problems..]);
        interpreter.seen_secrets.mask(&mut element.session().warnings[earlier_warnings..]);
    }
}

impl ScriptApplication {
    /// Describes a rule of this script. If the script is pure, the label has a cache fingerprint.
    fn label(&self, origin: &Origin) -> Label {
        let program = &self.program;
        let label = Label::at(program.tree.text.name().to_owned(), origin.clone());
        if !program.host.is_pure() {
            return label;
        }
        let application = self.clone();
        let fingerprint = move |feed: &mut dyn FnMut(&[u8])| {
            let program = &application.program;
            let dir = application.base_dir().map(|dir| dir.as_os_str().as_encoded_bytes());
            let limits = format!("{:?}", program.host.limits);
            for part in
                [program.tree.text.text().as_bytes(), dir.unwrap_or_default(), limits.as_bytes()]
            {
                feed(&(part.len() as u64).to_le_bytes());
                feed(part);
            }
        };
        Label { purity: Purity::data(fingerprint), ..label }
    }
}

impl Interpreter<'_> {
    /// Packages `block` as the body of a rule for the element at `path`. `schema` is the type of
    /// that element, if it is known yet.
    fn defer(
        &self,
        block: &Arc<ScriptBlock>,
        origin: &Origin,
        path: &str,
        schema: Option<&'static Schema>,
        frame: &BlockFrame<'_>,
    ) -> Result<Body> {
        /// The charge for storing a rule, so that the limit on operations also bounds memory.
        const OPERATIONS_PER_RULE: u64 = 8;
        self.converter
            .meter
            .spend(OPERATIONS_PER_RULE)
            .map_err(|limit| self.limit_error(limit, origin))?;
        let tree = &self.program().tree;
        let deferred = DeferredBlock {
            application: self.application.clone(),
            block: Arc::clone(block),
            origin: origin.clone(),
            variables: self.capture_variables(&frame.scope, block, origin)?,
            constants: self.constants.snapshot(),
            inputs: inputs::of_rule(tree, block, path, schema),
            seen_secrets: self.seen_secrets.clone(),
            histories: self.histories.clone(),
        };
        let is_own = |index: &&usize| strip_ancestor(&tree.inputs[**index].path, path).is_some();
        if let Some(index) = deferred.inputs.iter().find(is_own) {
            return Err(self_reference(&tree.inputs[*index]).into());
        }
        let inputs = deferred.inputs.iter().map(|index| binding_of(&tree.inputs[*index])).collect();
        let action = Action::write(move |element, inputs| {
            with_stack(&deferred.application.program.host.limits, || deferred.run(element, inputs));
            Ok(())
        });
        Ok(Body { label: self.application.label(origin), inputs, action })
    }

    /// `name { }` or `name: kind { }` directly in `model { }`.
    pub(super) fn add_rule(
        &self,
        model: &mut Model,
        name: Segment,
        kind: Option<String>,
        target: &StatementTarget,
        block: &Arc<ScriptBlock>,
        frame: &BlockFrame<'_>,
    ) -> Result<()> {
        let path = print_path(&[name]);
        let Body { label, inputs, action } =
            self.defer(block, &target.origin, &path, model.schema_of(&path), frame)?;
        let wanted = match kind {
            Some(kind) => model
                .type_named(&kind, &path)
                .map_err(|problem| problem.with_origin(target.origin.clone()).about_key())?,
            None => None,
        };
        let subject =
            Binding { wanted, ..Binding::untyped(path) }.written_at(target.origin.clone());
        model.add_rules([Rule::new(label, Stage::User, subject, inputs, action)])
    }

    /// `tasks -= "a"`, the only write that a `model` block takes.
    pub(super) fn add_removal(&self, model: &mut Model, write: Data) -> Result<()> {
        let Data::At(name, item) = write else { return Ok(()) };
        let label = self.application.label(&item.origin);
        let subject = Binding::untyped(print_path(&[name])).written_at(item.origin.clone());
        let action = Action::merge(*item, SourceOptions::CODE);
        model.add_rules([Rule::new(label, Stage::User, subject, Vec::new(), action)])
    }

    /// `name { }` or `name: kind { }` in a container.
    pub(super) fn request(
        &self,
        container: &mut ElementPart<'_, '_>,
        name: Segment,
        kind: Option<String>,
        target: &StatementTarget,
        block: &Arc<ScriptBlock>,
        frame: &BlockFrame<'_>,
    ) -> Result<()> {
        let (path, schema) = container.element_at(&name);
        let body = self.defer(block, &target.origin, &path, schema, frame)?;
        let (selection, timing) = match timing_of(&target.name) {
            Some(timing) => (Selection::All(None), timing),
            None => (Selection::Named(vec![name], None), Timing::InTurn),
        };
        let request = match kind {
            Some(kind) => Request::ConfigureAs(kind, selection, timing, body),
            None => Request::Configure(selection, timing, body),
        };
        request.submit(container.element, container.path);
        container.check_problem_count(target)
    }

    /// `name(type) { }`.
    pub(super) fn create(
        &mut self,
        target: &StatementTarget,
        kind: Option<&Name>,
        block: &Arc<ScriptBlock>,
        frame: &mut BlockFrame<'_>,
        subject: &mut ScriptSubject<'_, '_>,
    ) -> Result<()> {
        let name = self.key(&target.name, frame, subject)?;
        if self.is_made_from_secret(&target.name, &name, frame) {
            return Err(secret_name_in(target));
        }
        let kind = kind.map(|kind| self.key(kind, frame, subject)).transpose()?;
        match subject {
            ScriptSubject::Model(model, _) => {
                let mut blueprint =
                    kind.as_deref().and_then(|kind| model.registered_blueprint(kind));
                if blueprint.is_none() && block.declares_properties {
                    blueprint = Blueprint::of_element(&DYNAMIC_EXTENSION);
                }
                let blueprint = blueprint.ok_or_else(|| {
                    no_such_type(model, kind.as_deref()).with_origin(target.origin.clone())
                })?;
                let Body { label, inputs, action } =
                    self.defer(block, &target.origin, &name, Some(blueprint.schema), frame)?;
                model.add_rules([Rule::create_from(blueprint, label, &name, inputs, action)])
            }
            ScriptSubject::Part(owner) if block.declares_properties && !owner.is_container() => {
                self.extend(owner, name, target, block, frame)
            }
            ScriptSubject::Part(container) => {
                let (path, schema) = container.element_at(&Segment::Key(name.clone()));
                let body = self.defer(block, &target.origin, &path, schema, frame)?;
                Request::Create(name, kind.map_or(NewType::Declared, NewType::Registered), body)
                    .submit(container.element, container.path);
                container.check_problem_count(target)
            }
        }
    }
}

fn binding_of(input: &DeclaredInput) -> Binding {
    let binding = Binding::untyped(input.path.clone()).written_at(input.origin.clone());
    if input.is_whole_operand { binding.evaluated_on_demand() } else { binding }
}

fn no_such_type(model: &Model, kind: Option<&str>) -> Problem {
    let Some(kind) = kind else {
        return Problem::new(ProblemKind::Missing, "a new top-level element needs a type")
            .with_help(
                "write `name(type) { .. }`, or `name(dynamic) { .. }` for properties of your own",
            );
    };
    let known = model.outline().types;
    let names = known.iter().map(|known| &*known.name);
    Problem::new(ProblemKind::UnknownName, format!("there is no type `{kind}`"))
        .with_unknown_name(kind, names, "types")
}
