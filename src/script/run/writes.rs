//! Statements that write to the subject, or open a block on a part of it.

use std::mem;
use std::sync::Arc;

use enhance_engine::read::value_of;
use enhance_engine::secrecy::InputUse;
use enhance_runtime::data::{Call, Data, Item};
use enhance_runtime::path::{Segment, print_path};
use enhance_runtime::problem::Result;
use enhance_runtime::schema::Schema;

use super::inputs::timing_of;
use super::interpreter::{BlockFrame, Interpreter, ScriptSubject};
use super::part::{ElementPart, key_of};
use super::secrets::secret_name_in;
use crate::script::syntax::{ScriptBlock, StatementTarget, WriteOperation};

impl Interpreter<'_> {
    pub(super) fn write(
        &mut self,
        target: &StatementTarget,
        write: &WriteOperation,
        frame: &mut BlockFrame<'_>,
        subject: &mut ScriptSubject<'_, '_>,
    ) -> Result<()> {
        let name = self.name_in(target, frame, subject)?;
        let data = self.data_to_write(target, write, &name, frame, subject);
        let part = match subject {
            ScriptSubject::Part(part) => part,
            ScriptSubject::Model(model, _) => return self.add_removal(model, data?),
        };
        let item = data
            .map_err(|error| part.conceal_if_secret(error, &name, target))?
            .at(target.origin.clone());
        let before = part.problem_count();
        match part.undeclared(&name, frame.block) {
            Some(key) => part.declare_by(key, item),
            None => self.write_in_any_order(part, item)?,
        }
        part.explain_outer_variable(before, &target.name, &self.program().tree);
        part.check_problem_count(target)
    }

    /// Writes `item` to the part. If it selects a variant, that one's fields are then written again.
    fn write_in_any_order(&mut self, part: &mut ElementPart<'_, '_>, item: Item) -> Result<()> {
        let origin = item.origin.clone();
        // What other rules have done to the element is not the script's work.
        part.element.session().reworked_bytes = 0;
        let item = item.under(part.path.iter().cloned());
        part.element.write_statement(item, part.options, |repeated| {
            let charged = self.converter.spend_on(&value_of(&repeated.data));
            charged.map_err(|limit| self.limit_error(limit, &repeated.origin))
        })?;
        let reworked = mem::take(&mut part.element.session().reworked_bytes);
        self.converter
            .meter
            .spend_on_bytes(reworked)
            .map_err(|limit| self.limit_error(limit, &origin))
    }

    /// The name in a statement. One that is computed from a secret makes its map a secret map,
    /// since keys are shown wherever values are.
    fn name_in(
        &mut self,
        target: &StatementTarget,
        frame: &mut BlockFrame<'_>,
        subject: &mut ScriptSubject<'_, '_>,
    ) -> Result<Segment> {
        let name = self.segment(&target.name, frame, subject)?;
        if !key_of(&name).is_some_and(|key| self.is_made_from_secret(&target.name, key, frame)) {
            return Ok(name);
        }
        match subject {
            ScriptSubject::Part(map) if map.schema().is_some_and(Schema::is_keyed) => {
                map.make_secret(&target.origin);
                Ok(name)
            }
            _ => Err(secret_name_in(target)),
        }
    }

    fn data_to_write(
        &mut self,
        target: &StatementTarget,
        write: &WriteOperation,
        name: &Segment,
        frame: &mut BlockFrame<'_>,
        subject: &mut ScriptSubject<'_, '_>,
    ) -> Result<Data> {
        let has_inputs = !self.inputs.is_empty() || !self.histories.is_empty();
        let destination = match subject {
            ScriptSubject::Part(part) if has_inputs => {
                InputUse::at(part.element.view(), &part.path_of(name.clone()))
            }
            _ => InputUse::Value,
        };
        let (data, operand) = match write {
            WriteOperation::Set(value) => {
                (self.data(value, destination, target, frame, subject)?, value)
            }
            WriteOperation::Add(value) => {
                (self.data(value, destination, target, frame, subject)?.added(), value)
            }
            WriteOperation::Remove(value) => {
                (self.data(value, destination, target, frame, subject)?.removed(), value)
            }
            WriteOperation::Call(arguments) => {
                let arguments = arguments.iter().map(|argument| {
                    Ok(self
                        .data(argument, destination, target, frame, subject)?
                        .at(argument.styled(&target.origin)))
                });
                let name = key_of(name)
                    .map_or_else(|| print_path(std::slice::from_ref(name)), str::to_owned);
                return Ok(Data::Call(Box::new(Call {
                    name,
                    arguments: arguments.collect::<Result<_>>()?,
                })));
            }
        };
        Ok(Data::At(name.clone(), Box::new(data.at(operand.styled(&target.origin)))))
    }

    /// `name { }`, or `name: kind { }`.
    pub(super) fn configure(
        &mut self,
        target: &StatementTarget,
        kind: Option<String>,
        block: &Arc<ScriptBlock>,
        frame: &mut BlockFrame<'_>,
        subject: &mut ScriptSubject<'_, '_>,
    ) -> Result<()> {
        self.spend(&target.origin)?;
        let name = self.name_in(target, frame, subject)?;
        let selects_by_type = kind.is_some() && timing_of(&target.name).is_some();
        let outer = match subject {
            ScriptSubject::Model(model, _) => {
                return self.add_rule(model, name, kind, target, block, frame);
            }
            ScriptSubject::Part(part) if selects_by_type || part.is_container() => {
                return self.request(part, name, kind, target, block, frame);
            }
            ScriptSubject::Part(part) => part,
        };
        let before = outer.problem_count();
        if let Some(key) = outer.undeclared(&name, frame.block) {
            outer.declare(key, Data::Table(Vec::new()).at(target.origin.clone()));
        }
        let path = [outer.path, &[name]].concat();
        let mut part =
            ElementPart { element: &mut *outer.element, path: &path, options: outer.options };
        part.open(target, block);
        if let Some(kind) = kind {
            part.check_type(&kind, target);
        }
        if part.problem_count() > before {
            part.explain_outer_variable(before, &target.name, &self.program().tree);
            return part.check_problem_count(target);
        }
        self.run_on_part(part, target, block, frame)
    }

    /// `name(dynamic) { }` in an element.
    pub(super) fn extend(
        &mut self,
        owner: &mut ElementPart<'_, '_>,
        name: String,
        target: &StatementTarget,
        block: &ScriptBlock,
        frame: &BlockFrame<'_>,
    ) -> Result<()> {
        self.spend(&target.origin)?;
        let before = owner.problem_count();
        owner.add_dynamic_extension(&name, &target.origin);
        if owner.problem_count() > before {
            return owner.check_problem_count(target);
        }
        let path = [owner.path, &[Segment::Key(name)]].concat();
        let part =
            ElementPart { element: &mut *owner.element, path: &path, options: owner.options };
        self.run_on_part(part, target, block, frame)
    }

    fn run_on_part(
        &mut self,
        part: ElementPart<'_, '_>,
        target: &StatementTarget,
        block: &ScriptBlock,
        frame: &BlockFrame<'_>,
    ) -> Result<()> {
        let variables = self.capture_variables(&frame.scope, block, &target.origin)?;
        self.block(block, variables, &mut ScriptSubject::Part(part))
    }
}
