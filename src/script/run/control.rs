//! Variables, branches, loops and `try`.

use std::ops::{Range, RangeInclusive};

use enhance_runtime::origin::Origin;
use enhance_runtime::problem::{Problem, ProblemKind, Result};
use rhai::{Array, Dynamic, Scope};

use super::evaluate::Evaluation;
use super::history::{Tagger, ValueHistory};
use super::inputs::self_reference;
use super::interpreter::{BlockFrame, Interpreter, ScriptSubject};
use crate::script::sandbox::{OPERATIONS_PER_CATCH, to_dynamic};
use crate::script::syntax::{
    Code, Declaration, ITEMS_FUNCTION, ScriptBlock, Statement, input_variable,
};

/// Where to go after a statement.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Flow {
    Next,
    Break,
    Continue,
    Return,
}

impl Flow {
    /// Where to go after a loop whose body ended with `self`, or `None` if the loop continues.
    fn leaving_loop(self) -> Option<Self> {
        match self {
            Self::Next | Self::Continue => None,
            Self::Break => Some(Self::Next),
            Self::Return => Some(Self::Return),
        }
    }
}

impl Interpreter<'_> {
    /// Runs `block` with the variables in `scope` and its own inputs.
    pub(super) fn block(
        &mut self,
        block: &ScriptBlock,
        mut scope: Scope<'static>,
        subject: &mut ScriptSubject<'_, '_>,
    ) -> Result<()> {
        for index in &block.inputs {
            let input = &self.program().tree.inputs[*index];
            // Only inputs from inside the rule's own element are left unbound.
            let bound = self.inputs.input(*index).ok_or_else(|| self_reference(input))?;
            if bound.on_demand.is_some() {
                continue;
            }
            let mut value = to_dynamic(bound.value());
            if !input.is_whole_operand {
                let history = || Some(ValueHistory::of_copy(bound.copied()));
                self.histories.tag(&mut value, Tagger::Input(*index), history);
            }
            self.converter
                .meter
                .admit(&value)
                .map_err(|limit| self.limit_error(limit, &input.origin))?;
            scope.push_constant_dynamic(input_variable(*index), value);
        }
        self.body(&block.statements, &mut BlockFrame { block, scope }, subject).map(drop)
    }

    fn body(
        &mut self,
        statements: &[Statement],
        frame: &mut BlockFrame<'_>,
        subject: &mut ScriptSubject<'_, '_>,
    ) -> Result<Flow> {
        let variables = frame.scope.len();
        let mut flow = Flow::Next;
        for statement in statements {
            flow = self.statement(statement, frame, subject)?;
            if flow != Flow::Next {
                break;
            }
        }
        frame.scope.rewind(variables);
        Ok(flow)
    }

    fn statement(
        &mut self,
        statement: &Statement,
        frame: &mut BlockFrame<'_>,
        subject: &mut ScriptSubject<'_, '_>,
    ) -> Result<Flow> {
        match statement {
            Statement::Let { name, kind, value } => {
                self.declare(name, *kind, value.as_ref(), frame, subject)?
            }
            Statement::If(branches, otherwise) => {
                for (condition, body) in branches {
                    if self.evaluate_condition(condition, frame, subject)? {
                        return self.body(body, frame, subject);
                    }
                }
                return self.body(otherwise, frame, subject);
            }
            Statement::For { item, counter, over, body } => {
                return self.for_loop(item, counter.as_deref(), over, body, frame, subject);
            }
            Statement::While(origin, condition, body) => loop {
                if let Some(condition) = condition
                    && !self.evaluate_condition(condition, frame, subject)?
                {
                    break;
                }
                self.spend(origin)?;
                if let Some(flow) = self.body(body, frame, subject)?.leaving_loop() {
                    return Ok(flow);
                }
            },
            Statement::Switch(selector, bodies) => {
                let position = self.evaluate(selector, frame, subject)?.as_int().ok();
                if let Some(body) =
                    position.and_then(|position| bodies.get(usize::try_from(position).ok()?))
                {
                    return self.body(body, frame, subject);
                }
            }
            Statement::Try { origin, body, error, handler } => {
                return self.try_catch(origin, body, error.as_deref(), handler, frame, subject);
            }
            Statement::Break => return Ok(Flow::Break),
            Statement::Continue => return Ok(Flow::Continue),
            Statement::Code(code) => {
                if let Evaluation::Returned = self.execute(code, frame, subject)? {
                    return Ok(Flow::Return);
                }
            }
            Statement::Model(origin, block) => {
                self.block(block, self.capture_variables(&frame.scope, block, origin)?, subject)?
            }
            Statement::Write(target, write) => self.write(target, write, frame, subject)?,
            Statement::Configure(target, block) => {
                self.configure(target, None, block, frame, subject)?
            }
            Statement::ConfigureAs(target, kind, block) => {
                let kind = self.key(kind, frame, subject)?;
                self.configure(target, Some(kind), block, frame, subject)?
            }
            Statement::Create(target, kind, block) => {
                self.create(target, kind.as_ref(), block, frame, subject)?
            }
        }
        Ok(Flow::Next)
    }

    fn declare(
        &mut self,
        name: &str,
        kind: Declaration,
        code: Option<&Code>,
        frame: &mut BlockFrame<'_>,
        subject: &mut ScriptSubject<'_, '_>,
    ) -> Result<()> {
        let mut value =
            code.map_or(Ok(Dynamic::UNIT), |code| self.evaluate(code, frame, subject))?;
        if let Some(code) = code {
            self.keep_history(&mut value, code, &frame.scope);
        }
        // A table from an input is read-only: a write would look as if it changed that element, but
        // would only change the copy.
        let is_input_table = value.is_map() && code.is_some_and(|code| code.reads_input.is_some());
        if let Some(code) = code
            && kind == Declaration::Global
            && self.program().tree.globals.contains(name)
        {
            let copy = self.converter.detached(&value);
            self.constants
                .declare(name, copy.map_err(|limit| self.limit_error(limit, &code.origin))?);
        }
        if kind != Declaration::Variable || is_input_table {
            frame.scope.push_constant_dynamic(name, value);
        } else {
            frame.scope.push(name, value);
        }
        Ok(())
    }

    /// Tags the value of a `let` with the inputs that it is made from, unless it has a tag.
    fn keep_history(&mut self, value: &mut Dynamic, code: &Code, variables: &Scope<'_>) {
        if self.histories.is_empty() || self.histories.knows(value) {
            return;
        }
        let mut parts = self.histories.of_variables(code, variables);
        let history = || match self.inputs.copy_read_by(code) {
            Some(copy) => Some(ValueHistory::of_copy(copy)),
            None => {
                parts.extend(self.inputs.derivations(code));
                ValueHistory::of_parts(&parts)
            }
        };
        self.histories.tag(value, Tagger::Declaration(code), history);
    }

    fn evaluate_condition(
        &mut self,
        condition: &Code,
        frame: &mut BlockFrame<'_>,
        subject: &mut ScriptSubject<'_, '_>,
    ) -> Result<bool> {
        self.evaluate(condition, frame, subject)?.as_bool().map_err(|given| {
            let message = format!(
                "a condition must be `true` or `false`, and this is of type {}",
                self.engine.map_type_name(given)
            );
            Problem::new(ProblemKind::InvalidValue, message)
                .with_origin(condition.origin.clone())
                .about_key()
                .into()
        })
    }

    fn for_loop(
        &mut self,
        item: &str,
        counter: Option<&str>,
        over: &Code,
        body: &[Statement],
        frame: &mut BlockFrame<'_>,
        subject: &mut ScriptSubject<'_, '_>,
    ) -> Result<Flow> {
        let all = self.evaluate(over, frame, subject)?;
        let variables = frame.scope.len();
        let mut parts = self.histories.of_variables(over, &frame.scope);
        parts.extend(self.inputs.derivations(over));
        for (mut value, position) in self.items(all, over, frame, subject)?.zip(0_i64..) {
            self.spend(&over.origin)?;
            if parts.iter().any(|part| part.secrecy.is_secret()) {
                // With a history, the item is searched for secrets even if it is used as a key.
                let history = || ValueHistory::of_parts(&parts);
                self.histories.tag(&mut value, Tagger::Declaration(over), history);
            }
            frame.scope.push(item, value);
            if let Some(counter) = counter {
                frame.scope.push(counter, position);
            }
            let flow = self.body(body, frame, subject)?;
            frame.scope.rewind(variables);
            if let Some(flow) = flow.leaving_loop() {
                return Ok(flow);
            }
        }
        Ok(Flow::Next)
    }

    fn try_catch(
        &mut self,
        origin: &Origin,
        body: &[Statement],
        error_variable: Option<&str>,
        handler: &[Statement],
        frame: &mut BlockFrame<'_>,
        subject: &mut ScriptSubject<'_, '_>,
    ) -> Result<Flow> {
        let variables = frame.scope.len();
        self.try_depth += 1;
        let attempted = self.body(body, frame, subject);
        self.try_depth -= 1;
        let Some(error) = self.catchable.take() else { return attempted };
        // Locating the error took a pass over the script, which is charged here.
        let meter = &self.converter.meter;
        meter
            .spend(OPERATIONS_PER_CATCH)
            .and_then(|()| meter.spend_on_bytes(self.program().tree.rhai.text.len() / 4))
            .map_err(|limit| self.limit_error(limit, origin))?;
        frame.scope.rewind(variables);
        if let Some(name) = error_variable {
            frame.scope.push(name, error.clone());
        }
        let handled = self.body(handler, frame, subject);
        frame.scope.rewind(variables);
        // `throw` with no value rethrows the original error.
        if self.catchable.as_ref().is_some_and(Dynamic::is_unit) {
            self.catchable = Some(error);
            return attempted;
        }
        handled
    }

    /// The items that a `for` loop iterates over. Ranges stay lazy, since they may be huge.
    fn items(
        &mut self,
        all: Dynamic,
        code: &Code,
        frame: &mut BlockFrame<'_>,
        subject: &ScriptSubject<'_, '_>,
    ) -> Result<Box<dyn Iterator<Item = Dynamic>>> {
        if let Some(range) = all.read_lock::<Range<i64>>() {
            return Ok(Box::new(range.clone().map(Dynamic::from_int)));
        }
        if let Some(range) = all.read_lock::<RangeInclusive<i64>>() {
            return Ok(Box::new(range.clone().map(Dynamic::from_int)));
        }
        let array = match all.try_cast_result::<Array>() {
            Ok(array) => array,
            Err(other) => self
                .in_context(code, frame, |context| context.call_fn(ITEMS_FUNCTION, (other,)))?
                .map_err(|error| self.report_rhai_error(*error, code, frame, subject))?,
        };
        Ok(Box::new(array.into_iter()))
    }
}
