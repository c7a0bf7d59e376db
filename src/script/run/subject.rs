//! Statements that write to the subject, or open a block on a part of it.

use std::sync::Arc;

use enhance_engine::secrecy::sensitivity_at;
use enhance_runtime::data::{Call, Data};
use enhance_runtime::path::{Segment, print_path};
use enhance_runtime::problem::{Problem, ProblemKind};
use enhance_runtime::schema::{Schema, Shape};
use enhance_runtime::source::SourceKind;

use super::inputs::{key_of, part_of};
use super::{Failed, Frame, Outcome, Part, Run, Subject};
use crate::script::syntax::{Assignment, Block, Name, Target, Tree, Write};

/// A mistake in a loop would otherwise be reported for each round.
const MOST_PROBLEMS: usize = 100;

impl Run<'_> {
    pub(super) fn write(
        &mut self,
        target: &Target,
        write: &Write,
        frame: &mut Frame<'_>,
        subject: &mut Subject<'_, '_>,
    ) -> Outcome {
        let name = self.segment(&target.name, frame, subject)?;
        let data = self.written(target, write, &name, frame, subject);
        let Subject::Part(part) = subject else { return data.map(drop) };
        let item =
            data.map_err(|failed| part.concealed(failed, &name, target))?.at(target.origin.clone());
        let before = part.problems();
        part.element.write_whole(item.under(part.path.iter().cloned()), part.dialect);
        part.explain_outer_variable(before, &target.name, &self.program().tree);
        part.check_patience(target)
    }

    fn written(
        &mut self,
        target: &Target,
        write: &Write,
        name: &Segment,
        frame: &mut Frame<'_>,
        subject: &mut Subject<'_, '_>,
    ) -> Outcome<Data> {
        let at = |data: Data| data.at(target.origin.clone());
        let data = match write {
            Write::Set(value) => self.data(value, target, frame, subject)?,
            Write::Add(value) => self.data(value, target, frame, subject)?.added(),
            Write::Call(arguments) => {
                let arguments = arguments
                    .iter()
                    .map(|argument| self.data(argument, target, frame, subject).map(at));
                let name = key_of(name)
                    .map_or_else(|| print_path(std::slice::from_ref(name)), str::to_owned);
                return Ok(Data::Call(Box::new(Call {
                    name,
                    arguments: arguments.collect::<Outcome<_>>()?,
                })));
            }
        };
        Ok(Data::At(name.clone(), Box::new(at(data))))
    }

    /// `name { }`.
    pub(super) fn configure(
        &mut self,
        target: &Target,
        block: &Arc<Block>,
        frame: &mut Frame<'_>,
        subject: &mut Subject<'_, '_>,
    ) -> Outcome {
        self.spend(&target.origin)?;
        let name = self.segment(&target.name, frame, subject)?;
        let outer = match subject {
            Subject::Model(model, _) => return self.add_rule(model, name, target, block, frame),
            Subject::Part(part)
                if part.schema().is_some_and(|schema| schema.core().is_container()) =>
            {
                return self.request(part, name, target, block, frame);
            }
            Subject::Part(part) => part,
        };
        let path = [outer.path, &[name]].concat();
        let mut part = Part { element: &mut *outer.element, path: &path, dialect: outer.dialect };
        let before = part.problems();
        part.open(target, block);
        if part.problems() > before {
            part.explain_outer_variable(before, &target.name, &self.program().tree);
            return part.check_patience(target);
        }
        self.block(
            block,
            self.captured(&frame.scope, block, &target.origin)?,
            &mut Subject::Part(part),
        )
    }
}

impl Part<'_, '_> {
    fn problems(&mut self) -> usize {
        self.element.session().problems.len()
    }

    /// The part's type, if the part exists or the types on the way tell.
    pub(super) fn schema(&self) -> Option<&'static Schema> {
        let found = self.element.view().locate(self.path).unwrap_or_else(|miss| miss.at);
        found
            .rest
            .iter()
            .try_fold(found.view.schema, |schema, segment| part_of(schema, key_of(segment)))
    }

    /// Creates the part if it is a missing struct, and reports it if it is no part at all. Anything
    /// else is left to the block's writes, since an enum or a list cannot be made from nothing.
    fn open(&mut self, target: &Target, block: &Block) {
        let is_record =
            |schema: &Schema| matches!(schema.shape, Shape::Struct(_) | Shape::Container(_));
        let is_due = match self.element.view().locate(self.path) {
            Ok(found) if !found.rest.is_empty() => false,
            Ok(found) => match &found.view.unwrapped().schema.shape {
                Shape::Optional(..) => {
                    block.statements.is_empty() || is_record(found.view.schema.core())
                }
                Shape::Scalar(..) | Shape::List(_) => block.statements.is_empty(),
                _ => false,
            },
            Err(miss) => {
                let is_record_part = self.schema().is_some_and(|schema| is_record(schema.core()));
                block.statements.is_empty() || is_record(miss.at.view.schema) || is_record_part
            }
        };
        if is_due {
            let empty =
                Data::Table(Vec::new()).at(target.origin.clone()).under(self.path.iter().cloned());
            self.element.write_whole(empty, &self.dialect.with_kind(SourceKind::Document));
        }
    }

    fn path_of(&self, name: Segment) -> Vec<Segment> {
        [self.path, &[name]].concat()
    }

    fn has_property(&self, name: &str) -> bool {
        match self.element.view().locate(&self.path_of(Segment::Key(name.to_owned()))) {
            Ok(found) if found.rest.is_empty() => true,
            _ => self.schema().is_some_and(|schema| {
                matches!(schema.core().shape, Shape::Struct(_))
                    && part_of(schema, Some(name)).is_some()
            }),
        }
    }

    /// Whether the part, or the element that it is in, has a property of this name.
    pub(super) fn is_own_property(&self, name: &str) -> bool {
        let path = [Segment::Key(name.to_owned())];
        self.has_property(name)
            || self.element.view().locate(&path).is_ok_and(|found| found.rest.is_empty())
    }

    /// Refuses an assignment to a variable that may have been meant for a property.
    pub(super) fn check_assignment(
        &self,
        Assignment { variable, origin, seen_from }: &Assignment,
        block: &Block,
    ) -> Outcome {
        let has_property = self.has_property(variable);
        // A map or `ext` takes any name, so there the sign is that nothing reads the variable.
        let is_open = !self.schema().is_some_and(|schema| {
            matches!(schema.core().shape, Shape::Struct(_) | Shape::Container(_))
        });
        let is_read = block.reads.get(variable).is_some_and(|last| last >= seen_from);
        if !has_property && (is_read || !is_open) {
            return Ok(());
        }
        Err(Problem::new(ProblemKind::Ambiguous, format!("`{variable}` may mean the variable or the property here"))
            .with_help(format!("rename the variable, or set the property with its name in quotes: `\"{variable}\" = ..`"))
            .with_origin(origin.clone())
            .into())
    }

    /// Says why an unknown name was not taken for the variable that has it.
    fn explain_outer_variable(&mut self, from: usize, name: &Name, tree: &Tree) {
        let Name::Bare(name) = name else { return };
        let problem = self
            .element
            .session()
            .problems
            .get_mut(from)
            .filter(|problem| problem.kind() == ProblemKind::UnknownName);
        if let Some(problem) = problem.filter(|_| tree.variables.contains(name)) {
            *problem = problem.clone().with_note(format!(
                "the variable `{name}` can be changed only in the block that declares it"
            ));
        }
    }

    /// The failure of a secret's value, less the details, which may quote it.
    fn concealed(&self, Failed(error): Failed, name: &Segment, target: &Target) -> Failed {
        let segments = self.path_of(name.clone());
        let path = print_path(&segments);
        let kind = error.problems()[0].kind();
        if matches!(kind, ProblemKind::Limit | ProblemKind::Ambiguous)
            || !sensitivity_at(self.element.view(), &segments).may_be_secret()
        {
            return Failed(error);
        }
        Problem::new(kind, format!("the value for `{path}` cannot be worked out"))
            .with_note("the details are left out, since they may show a secret")
            .with_help(
                "check that text is in quotes, and that each variable, key and function exists",
            )
            .with_origin(target.origin.clone())
            .about_key()
            .into()
    }

    pub(super) fn check_patience(&mut self, target: &Target) -> Outcome {
        if self.problems() < MOST_PROBLEMS {
            return Ok(());
        }
        let problem = Problem::new(
            ProblemKind::Limit,
            format!("the block was stopped after {MOST_PROBLEMS} problems"),
        );
        Err(problem.with_origin(target.origin.clone()).about_key().into())
    }
}
