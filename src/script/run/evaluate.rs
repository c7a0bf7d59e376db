//! Running Rhai code, and making data of its results.

use std::sync::PoisonError;

use enhance_runtime::data::{Data, Entry};
use enhance_runtime::path::Segment;
use enhance_runtime::problem::{Problem, ProblemKind};
use enhance_runtime::value::Value;
use rhai::{Dynamic, EvalAltResult, EvalContext, Expression, Stmt};

use super::attempt::described;
use super::{Failed, Frame, Outcome, Run, Subject};
use crate::script::sandbox::{self, Evaluated, Unfit};
use crate::script::syntax::{Code, Name, Operand, Target};

/// How a statement of Rhai's ended.
pub(super) enum Evaluation {
    Gave(Dynamic),
    Returned,
}

impl Run<'_> {
    pub(super) fn execute(
        &mut self,
        code: &Code,
        frame: &mut Frame<'_>,
        subject: &mut Subject<'_, '_>,
    ) -> Outcome<Evaluation> {
        if let Subject::Part(part) = subject {
            code.assigns
                .iter()
                .try_for_each(|assignment| part.check_assignment(assignment, frame.block))?;
        }
        let Stmt::Expr(expression) = &self.program().rhai.statements()[code.index] else {
            return Err(Problem::new(ProblemKind::Syntax, "this is not an expression")
                .with_origin(code.origin.clone())
                .into());
        };
        let result = self.in_context(code, frame, |context| {
            context.eval_expression_tree(&Expression::from(&**expression))
        })?;
        let evaluation = match result.map_err(|error| *error) {
            Ok(value) => Evaluation::Gave(value.flatten()),
            Err(EvalAltResult::Return(..)) => Evaluation::Returned,
            Err(error) => return Err(self.failure(error, code, frame, subject)),
        };
        self.converter.meter.spend(0).map_err(|limit| self.beyond(limit, &code.origin))?;
        if let Subject::Model(model, plugins) = subject {
            for (id, position) in
                std::mem::take(&mut *plugins.lock().unwrap_or_else(PoisonError::into_inner))
            {
                model.apply_id_at(&id, self.origin_of(&[position], code)).map_err(Failed)?;
            }
        }
        Ok(evaluation)
    }

    pub(super) fn evaluate(
        &mut self,
        code: &Code,
        frame: &mut Frame<'_>,
        subject: &mut Subject<'_, '_>,
    ) -> Outcome<Dynamic> {
        match self.execute(code, frame, subject)? {
            Evaluation::Gave(value) => Ok(value),
            Evaluation::Returned => {
                let problem = Problem::new(
                    ProblemKind::Failed,
                    "`return` cannot stand in a value, except in a closure",
                );
                Err(problem.with_origin(code.origin.clone()).about_key().into())
            }
        }
    }

    pub(super) fn in_context<T>(
        &mut self,
        code: &Code,
        frame: &mut Frame<'_>,
        work: impl FnOnce(&mut EvalContext) -> Evaluated<T>,
    ) -> Outcome<Evaluated<T>> {
        let mut context = EvalContext::new(
            &self.engine,
            &mut self.global,
            &mut self.caches,
            &mut frame.scope,
            None,
        );
        let result = sandbox::guarded(|| work(&mut context));
        Ok(result.map_err(|problem| problem.with_origin(code.origin.clone()).about_key())?)
    }

    fn value(
        &mut self,
        code: &Code,
        frame: &mut Frame<'_>,
        subject: &mut Subject<'_, '_>,
    ) -> Outcome<Value> {
        // Straight from an input, a value keeps its order, its precision and its spelling.
        let straight = self.straight_from_input(code).inspect_err(|Failed(error)| {
            let problem = error.problems().first().filter(|it| it.kind() != ProblemKind::Limit);
            self.catchable = problem.map(described);
        });
        if let Some(value) = straight? {
            return Ok(value.clone());
        }
        let value = self.evaluate(code, frame, subject)?;
        self.converter.to_value(&value).map_err(|unfit| match unfit {
            Unfit::Beyond(limit) => self.beyond(limit, &code.origin),
            Unfit::Kind(kind) => Problem::new(
                ProblemKind::InvalidValue,
                format!("{kind} cannot be the value of a property"),
            )
            .with_help("give text, a number, a boolean, null, an array or a map")
            .with_origin(code.origin.clone())
            .about_key()
            .into(),
        })
    }

    pub(super) fn data(
        &mut self,
        operand: &Operand,
        target: &Target,
        frame: &mut Frame<'_>,
        subject: &mut Subject<'_, '_>,
    ) -> Outcome<Data> {
        self.spend(&target.origin)?;
        let mut part = |operand| self.data(operand, target, frame, subject);
        Ok(match operand {
            Operand::List(elements) => Data::List(
                elements
                    .iter()
                    .map(|(origin, element)| Ok(part(element)?.at(origin.clone())))
                    .collect::<Outcome<_>>()?,
            ),
            Operand::Table(entries) => {
                let entries = entries.iter().map(|(key, origin, value)| {
                    Ok(Entry { key: key.clone(), item: part(value)?.at(origin.clone()) })
                });
                Data::Table(entries.collect::<Outcome<_>>()?)
            }
            Operand::Convention(value) => Data::Convention(Box::new(part(value)?)),
            Operand::Constant(value) => {
                self.converter
                    .spend_on(value)
                    .map_err(|limit| self.beyond(limit, &target.origin))?;
                Data::Value(value.clone())
            }
            Operand::Code(code) => Data::Value(self.value(code, frame, subject)?),
            Operand::Empty => Data::Empty,
            Operand::Reset => Data::Reset,
        })
    }

    pub(super) fn segment(
        &mut self,
        name: &Name,
        frame: &mut Frame<'_>,
        subject: &mut Subject<'_, '_>,
    ) -> Outcome<Segment> {
        let code = match name {
            Name::Bare(key) | Name::Quoted(key) => return Ok(Segment::Key(key.clone())),
            Name::Computed(code) => code,
        };
        let value = self.value(code, frame, subject)?;
        let position =
            value.as_u64().and_then(|position| position.try_into().ok()).map(Segment::Index);
        position.or_else(|| value.as_str().map(|key| Segment::Key(key.to_owned()))).ok_or_else(
            || {
                let message = format!(
                    "a name must be text or a position from 0, and this is {}",
                    value.type_name()
                );
                Problem::new(ProblemKind::InvalidPath, message)
                    .with_origin(code.origin.clone())
                    .about_key()
                    .into()
            },
        )
    }

    /// A name where a position would mean nothing.
    pub(super) fn key(
        &mut self,
        name: &Name,
        frame: &mut Frame<'_>,
        subject: &mut Subject<'_, '_>,
    ) -> Outcome<String> {
        Ok(match self.segment(name, frame, subject)? {
            Segment::Key(key) | Segment::Variable(key) => key,
            Segment::Index(position) => format!("[{position}]"),
        })
    }
}
