//! Blocks that become rules: of top-level elements, and of the elements of containers.

use std::sync::Arc;

use enhance_engine::write::Cursor;
use enhance_runtime::origin::Origin;
use enhance_runtime::path::{Segment, print_path, push_segments, strip_ancestor};
use enhance_runtime::problem::{Problem, ProblemKind};
use enhance_runtime::schema::{Schema, Shape};
use enhance_runtime::source::SourceOptions;
use rhai::Scope;

use super::secrets::Secrets;
use super::{Application, Failed, Frame, Outcome, Part, Run, Subject, inputs};
use crate::model::Model;
use crate::model::container::request::{Body, NewType, Request, Selection, Timing};
use crate::model::rule::{Action, Binding, Inputs, Label, Purity, Rule, Stage};
use crate::script::sandbox::Constants;
use crate::script::syntax::{Block, Name, Target};

/// When a container runs the block of this name on each of its elements.
pub(super) fn timing_of(name: &Name) -> Option<Timing> {
    let Name::Bare(word) = name else { return None };
    match word.as_str() {
        "all" => Some(Timing::InTurn),
        "before_each" => Some(Timing::BeforeEach),
        "after_each" => Some(Timing::AfterEach),
        _ => None,
    }
}

/// A block with all that it needs to run later, any number of times, on any thread.
struct Deferred {
    application: Application,
    block: Arc<Block>,
    origin: Origin,
    variables: Scope<'static>,
    constants: Constants,
    inputs: Vec<usize>,
    secrets: Secrets,
}

impl Deferred {
    fn run(&self, mut element: Cursor<'_>, inputs: &Inputs<'_>) {
        let mut run = Run::new(&self.application, self.constants.snapshot(), None);
        run.inputs = self.inputs.iter().copied().zip(inputs.iter()).collect();
        run.secrets = self.secrets.clone();
        inputs.iter().for_each(|input| run.secrets.note(input));
        let dir = self.application.program.dir.as_deref();
        let dialect = SourceOptions {
            scope: dir.map(|dir| element.scope().rebased(dir)),
            ..SourceOptions::CODE
        };
        let (problems, warnings) =
            (element.session().problems.len(), element.session().warnings.len());
        let mut subject =
            Subject::Part(Part { element: &mut element, path: &[], dialect: &dialect });
        let outcome = run
            .captured(&self.variables, &self.block, &self.origin)
            .and_then(|scope| run.block(&self.block, scope, &mut subject));
        if let Err(Failed(error)) = outcome {
            error.into_problems().into_iter().for_each(|problem| element.report(problem));
        }
        run.secrets.mask(&mut element.session().problems[problems..]);
        run.secrets.mask(&mut element.session().warnings[warnings..]);
    }
}

impl Application {
    fn label(&self, origin: &Origin) -> Label {
        let program = Arc::clone(&self.program);
        let label = Label::at(program.tree.text.name().to_owned(), origin.clone());
        if !program.compiler.is_pure() {
            return label;
        }
        let fingerprint = move |feed: &mut dyn FnMut(&[u8])| {
            let dir = program.dir.as_ref().map(|dir| dir.as_os_str().as_encoded_bytes());
            let limits = format!("{:?}", program.compiler.limits);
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

/// The element that a deferred block is for: its printed path, and its type if that is known.
type Destination<'p> = (&'p str, Option<&'static Schema>);

impl Run<'_> {
    fn defer(
        &self,
        block: &Arc<Block>,
        origin: &Origin,
        (path, schema): Destination<'_>,
        frame: &Frame<'_>,
    ) -> Outcome<Body> {
        /// What keeping a rule counts for, so that the limit on operations bounds memory too.
        const OPERATIONS_A_RULE: u64 = 8;
        self.converter
            .meter
            .spend(OPERATIONS_A_RULE)
            .map_err(|limit| self.beyond(limit, origin))?;
        let tree = &self.program().tree;
        let deferred = Deferred {
            application: self.application.clone(),
            block: Arc::clone(block),
            origin: origin.clone(),
            variables: self.captured(&frame.scope, block, origin)?,
            constants: self.constants.snapshot(),
            inputs: inputs::of_rule(tree, block, path, schema),
            secrets: self.secrets.clone(),
        };
        let is_own = |index: &&usize| strip_ancestor(&tree.inputs[**index].path, path).is_some();
        if let Some(index) = deferred.inputs.iter().find(is_own) {
            return Err(self.input_needs_itself(*index).into());
        }
        let written = deferred.inputs.iter().map(|index| &tree.inputs[*index]);
        let inputs = written
            .map(|input| Binding::untyped(input.path.clone()).written_at(input.origin.clone()))
            .collect();
        let action = Action::write(move |element, inputs| {
            deferred.run(element, inputs);
            Ok(())
        });
        Ok(Body { label: self.application.label(origin), inputs, action })
    }

    /// `name { }` directly in `model { }`.
    pub(super) fn add_rule(
        &self,
        model: &mut Model,
        name: Segment,
        target: &Target,
        block: &Arc<Block>,
        frame: &Frame<'_>,
    ) -> Outcome {
        let path = print_path(&[name]);
        let Body { label, inputs, action } =
            self.defer(block, &target.origin, (&path, model.schema_of(&path)), frame)?;
        let subject = Binding::untyped(path).written_at(target.origin.clone());
        model.add_rules([Rule::new(label, Stage::User, subject, inputs, action)]).map_err(Failed)
    }

    /// `name { }` in a container.
    pub(super) fn request(
        &self,
        container: &mut Part<'_, '_>,
        name: Segment,
        target: &Target,
        block: &Arc<Block>,
        frame: &Frame<'_>,
    ) -> Outcome {
        let (path, schema) = container.element_at(&name);
        let body = self.defer(block, &target.origin, (&path, schema), frame)?;
        let request = match timing_of(&target.name) {
            Some(timing) => Request::Configure(Selection::All(None), timing, body),
            None => Request::Configure(Selection::Named(vec![name], None), Timing::InTurn, body),
        };
        request.submit(container.element, container.path);
        Ok(())
    }

    /// `name(type) { }`.
    pub(super) fn create(
        &mut self,
        target: &Target,
        kind: Option<&Name>,
        block: &Arc<Block>,
        frame: &mut Frame<'_>,
        subject: &mut Subject<'_, '_>,
    ) -> Outcome {
        let name = self.key(&target.name, frame, subject)?;
        let kind = kind.map(|kind| self.key(kind, frame, subject)).transpose()?;
        match subject {
            Subject::Model(model, _) => {
                let blueprint = kind.as_deref().and_then(|kind| model.registered_blueprint(kind));
                let blueprint = blueprint.ok_or_else(|| {
                    no_such_type(model, kind.as_deref()).with_origin(target.origin.clone())
                })?;
                let Body { label, inputs, action } =
                    self.defer(block, &target.origin, (&name, Some(blueprint.schema)), frame)?;
                model
                    .add_rules([Rule::create_from(blueprint, label, name.into(), inputs, action)])
                    .map_err(Failed)
            }
            Subject::Part(container) => {
                let (path, schema) = container.element_at(&Segment::Key(name.clone()));
                let body = self.defer(block, &target.origin, (&path, schema), frame)?;
                Request::Create(name, kind.map_or(NewType::Declared, NewType::Registered), body)
                    .submit(container.element, container.path);
                container.check_patience(target)
            }
        }
    }
}

fn no_such_type(model: &Model, kind: Option<&str>) -> Problem {
    let Some(kind) = kind else {
        return Problem::new(ProblemKind::Missing, "a new top-level element needs a type")
            .with_help("write `name(type) { .. }`");
    };
    let known = model.outline().types;
    let names = known.iter().map(|known| &*known.name);
    Problem::new(ProblemKind::UnknownName, format!("there is no type `{kind}`"))
        .with_unknown_name(kind, names, "types")
}

impl Part<'_, '_> {
    /// The path of an element of this container, and its type if all have the same one.
    fn element_at(&self, name: &Segment) -> (String, Option<&'static Schema>) {
        let mut path = self.element.path();
        push_segments(&mut path, self.path);
        push_segments(&mut path, std::slice::from_ref(name));
        let schema = match self.schema().map(|schema| &schema.core().shape) {
            Some(Shape::Container(shape)) => shape.element.schema.map(|schema| schema()),
            _ => None,
        };
        (path, schema)
    }
}
