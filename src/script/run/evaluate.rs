//! Evaluating Rhai code, and converting its results to data.

use enhance_engine::secrecy::InputUse;
use enhance_runtime::argument::Argument;
use enhance_runtime::data::{Data, Entry};
use enhance_runtime::origin::Origin;
use enhance_runtime::path::Segment;
use enhance_runtime::problem::{Error, Problem, ProblemKind, Result};
use enhance_runtime::value::Value;
use rhai::{Array, Dynamic, EvalAltResult, EvalContext, Expression, Stmt};

use super::failure::{self, NamesInScope};
use super::interpreter::{BlockFrame, Interpreter, ScriptSubject};
use crate::script::sandbox::{self, Evaluated, NotConvertible};
use crate::script::syntax::{Code, Name, Operand, StatementTarget};

/// How a piece of Rhai code ended.
pub(super) enum Evaluation {
    Value(Dynamic),
    Returned,
}

impl Interpreter<'_> {
    pub(super) fn execute(
        &mut self,
        code: &Code,
        frame: &mut BlockFrame<'_>,
        subject: &mut ScriptSubject<'_, '_>,
    ) -> Result<Evaluation> {
        if let ScriptSubject::Part(part) = subject {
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
            Ok(value) => Evaluation::Value(value.flatten()),
            Err(EvalAltResult::Return(..)) => Evaluation::Returned,
            Err(error) => return Err(self.report_rhai_error(error, code, frame, subject)),
        };
        // Spending nothing still reports a limit whose error the script caught.
        self.converter.meter.spend(0).map_err(|limit| self.limit_error(limit, &code.origin))?;
        if let ScriptSubject::Model(model, queue) = subject {
            self.apply_requested(model, queue, code)?;
        }
        Ok(evaluation)
    }

    pub(super) fn evaluate(
        &mut self,
        code: &Code,
        frame: &mut BlockFrame<'_>,
        subject: &mut ScriptSubject<'_, '_>,
    ) -> Result<Dynamic> {
        match self.execute(code, frame, subject)? {
            Evaluation::Value(value) => Ok(value),
            Evaluation::Returned => {
                let problem = Problem::new(
                    ProblemKind::Failed,
                    "`return` cannot appear in a value, except in a closure",
                );
                Err(problem.with_origin(code.origin.clone()).about_key().into())
            }
        }
    }

    /// Runs `work` with the block's variables. The outer error is a panic, and the inner one is
    /// Rhai's.
    pub(super) fn in_context<T>(
        &mut self,
        code: &Code,
        frame: &mut BlockFrame<'_>,
        work: impl FnOnce(&mut EvalContext) -> Evaluated<T>,
    ) -> Result<Evaluated<T>> {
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

    /// Converts a Rhai error, and records what an enclosing `catch` would receive for it.
    pub(super) fn report_rhai_error(
        &mut self,
        error: EvalAltResult,
        code: &Code,
        frame: &BlockFrame<'_>,
        subject: &ScriptSubject<'_, '_>,
    ) -> Error {
        let (error, positions) = sandbox::innermost(error);
        let program = self.program();
        let limits = &program.host.limits;
        if let Some(limit) = self.converter.meter.exceeded_limit() {
            self.catchable = None;
            return failure::locate(limits.exceeded(limit), &program.tree, &positions, code).into();
        }
        let problem = sandbox::problem_of(&error, limits);
        let problem = failure::locate(problem, &program.tree, &positions, code);
        self.catchable = failure::catchable(&error, &problem);
        // Suggestions are slow to compute, and nobody reads them if the error is caught.
        if self.try_depth > 0 {
            return problem.into();
        }
        let names = NamesInScope {
            program,
            inputs: &self.inputs,
            seen_secrets: &self.seen_secrets,
            variables: &frame.scope,
            subject,
        };
        names.add_help(problem, &error).into()
    }

    /// The result of `code`, and the Rhai value that it was converted from, if any.
    fn value(
        &mut self,
        code: &Code,
        frame: &mut BlockFrame<'_>,
        subject: &mut ScriptSubject<'_, '_>,
    ) -> Result<(Value, Dynamic)> {
        // Bypassing Rhai preserves the order of keys, and the precision and spelling of numbers.
        let direct = self
            .inputs
            .read_directly(code, &self.program().tree)
            .inspect_err(|problem| self.catchable = Some(failure::error_object(problem)))?;
        if let Some(value) = direct {
            self.converter
                .spend_on(value)
                .map_err(|limit| self.limit_error(limit, &code.origin))?;
            return Ok((value.clone(), Dynamic::UNIT));
        }
        let result = self.evaluate(code, frame, subject)?;
        let value = self.converter.to_value(&result).map_err(|error| match error {
            NotConvertible::LimitExceeded(limit) => self.limit_error(limit, &code.origin),
            NotConvertible::Kind(kind) => Problem::new(
                ProblemKind::InvalidValue,
                format!("{kind} cannot be the value of a property"),
            )
            .with_help("give a string, a number, a boolean, null, an array or a map")
            .with_origin(code.origin.clone())
            .about_key()
            .into(),
        })?;
        Ok((value, result))
    }

    /// The result of `code`, with the history of the inputs that it was made from.
    fn data_of_code(
        &mut self,
        code: &Code,
        destination: InputUse,
        origin: &Origin,
        frame: &mut BlockFrame<'_>,
        subject: &mut ScriptSubject<'_, '_>,
    ) -> Result<Data> {
        let input = code.reads_input.as_ref().and_then(|(index, _)| self.inputs.input(*index));
        if let Some(input) = input.filter(|input| input.on_demand.is_some()) {
            if let Some(copy) = input.unevaluated(destination) {
                self.converter
                    .spend_on(copy.value())
                    .map_err(|limit| self.limit_error(limit, origin))?;
                return Ok(copy.into_data(origin));
            }
            input.value();
            if let Some(error) = input.failure() {
                return Err(Error::from_problems(error.problems().to_vec()));
            }
            self.seen_secrets.note(input);
        }
        let (value, result) = self.value(code, frame, subject)?;
        let to_data = |value: Value, tagged: &Dynamic| match self.histories.copy_in(tagged, &value)
        {
            Some(copy) => copy.into_data(origin),
            None => {
                let parts = self.histories.of_variables(code, &frame.scope);
                self.inputs.with_history(value, code, parts, origin, &self.seen_secrets)
            }
        };
        Ok(match (value, result.read_lock::<Array>()) {
            (Value::List(values), Some(elements))
                if destination == InputUse::References
                    && elements.iter().any(|element| self.histories.knows(element)) =>
            {
                let pairs = values.into_iter().zip(elements.iter());
                Data::List(
                    pairs
                        .map(|(value, tagged)| to_data(value, tagged).at(origin.clone()))
                        .collect(),
                )
            }
            (value, _) => to_data(value, &result),
        })
    }

    pub(super) fn data(
        &mut self,
        operand: &Operand,
        destination: InputUse,
        target: &StatementTarget,
        frame: &mut BlockFrame<'_>,
        subject: &mut ScriptSubject<'_, '_>,
    ) -> Result<Data> {
        self.spend(&target.origin)?;
        let mut part =
            |operand, destination| self.data(operand, destination, target, frame, subject);
        Ok(match operand {
            Operand::List(elements) => Data::List(
                elements
                    .iter()
                    .map(|(origin, element)| {
                        Ok(part(element, destination)?.at(element.styled(origin)))
                    })
                    .collect::<Result<_>>()?,
            ),
            Operand::Table(entries) => {
                let entries = entries.iter().map(|(key, origin, value)| {
                    Ok(Entry {
                        key: key.clone().into(),
                        item: part(value, InputUse::Value)?.at(value.styled(origin)),
                    })
                });
                Data::Table(entries.collect::<Result<_>>()?)
            }
            Operand::Convention(value) => Data::Convention(Box::new(part(value, destination)?)),
            Operand::Constant(value) => {
                self.converter
                    .spend_on(value)
                    .map_err(|limit| self.limit_error(limit, &target.origin))?;
                Data::Value(value.clone())
            }
            Operand::Code(code) => {
                self.data_of_code(code, destination, &target.origin, frame, subject)?
            }
            Operand::Empty => Data::Empty,
            Operand::Reset => Data::Reset,
        })
    }

    pub(super) fn segment(
        &mut self,
        name: &Name,
        frame: &mut BlockFrame<'_>,
        subject: &mut ScriptSubject<'_, '_>,
    ) -> Result<Segment> {
        let code = match name {
            Name::Bare(key) | Name::Quoted(key) => return Ok(Segment::Key(key.clone())),
            Name::Computed(code) => code,
        };
        let (value, _) = self.value(code, frame, subject)?;
        let position =
            value.as_u64().and_then(|position| position.try_into().ok()).map(Segment::Index);
        position.or_else(|| value.as_str().map(|key| Segment::Key(key.to_owned()))).ok_or_else(
            || {
                let message = format!(
                    "a name must be a string or a position from 0, and this is {}",
                    value.type_name()
                );
                Problem::new(ProblemKind::InvalidPath, message)
                    .with_origin(code.origin.clone())
                    .about_key()
                    .into()
            },
        )
    }

    /// Evaluates a name where only a key is valid. A position becomes the key `[n]`.
    pub(super) fn key(
        &mut self,
        name: &Name,
        frame: &mut BlockFrame<'_>,
        subject: &mut ScriptSubject<'_, '_>,
    ) -> Result<String> {
        Ok(match self.segment(name, frame, subject)? {
            Segment::Key(key) | Segment::Variable(key) => key,
            Segment::Index(position) => format!("[{position}]"),
        })
    }
}
