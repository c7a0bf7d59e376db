//! Which inputs a rule declares, and reading them.

use std::collections::VecDeque;

use enhance_engine::read::Export;
use enhance_engine::secrecy::may_hold_secrets;
use enhance_runtime::path::{Segment, push_key, strip_ancestor};
use enhance_runtime::problem::{Problem, ProblemKind};
use enhance_runtime::schema::{Schema, Shape};
use enhance_runtime::value::Value;
use indexmap::IndexSet;

use super::deferred::timing_of;
use super::{Frame, Outcome, Run};
use crate::script::syntax::{Block, Code, Statement, Tree};

pub(super) const INSTEAD_OF_OWN_ELEMENT: &str = "keep the value in a variable with `let` and use that in both places, or add to a list or a map with `+=`";

/// The inputs of the rule that runs `block` on the element at `path`: the block's own, and those
/// of the blocks inside it, except where those become rules of a container's elements.
///
/// Only the element's type tells which do. Where that is not known yet, a block is taken to run at
/// once, but its inputs from within the element itself are left out: the rule could not have them.
pub(super) fn of_rule(
    tree: &Tree,
    block: &Block,
    path: &str,
    schema: Option<&'static Schema>,
) -> Vec<usize> {
    let mut inputs = block.inputs.clone();
    let mut waiting = vec![(&block.statements[..], schema)];
    while let Some((statements, schema)) = waiting.pop() {
        for statement in statements {
            match statement {
                Statement::If(branches, otherwise) => {
                    waiting.extend(
                        branches
                            .iter()
                            .map(|(_, body)| body)
                            .chain([otherwise])
                            .map(|body| (&body[..], schema)),
                    );
                }
                Statement::For { body, .. } | Statement::While(_, _, body) => {
                    waiting.push((body, schema))
                }
                Statement::Switch(_, bodies) => {
                    waiting.extend(bodies.iter().map(|body| (&body[..], schema)))
                }
                Statement::Try { body, handler, .. } => {
                    waiting.extend([(&body[..], schema), (handler, schema)])
                }
                Statement::Configure(target, inner) => {
                    if schema.map_or(timing_of(&target.name).is_some(), |schema| {
                        schema.core().is_container()
                    }) {
                        continue;
                    }
                    let is_possible = |index: &&usize| {
                        schema.is_some()
                            || strip_ancestor(&tree.inputs[**index].path, path).is_none()
                    };
                    inputs.extend(inner.inputs.iter().filter(is_possible));
                    waiting.push((
                        &inner.statements,
                        schema.and_then(|schema| part_of(schema, target.name.fixed())),
                    ));
                }
                _ => {}
            }
        }
    }
    inputs.sort_unstable();
    inputs
}

/// The type of a part of a `schema`, as far as the schema tells.
pub(super) fn part_of(schema: &'static Schema, name: Option<&str>) -> Option<&'static Schema> {
    match (&schema.core().shape, name) {
        // Every element has the same type, so the key need not be known.
        (Shape::List(list), _) => Some((list.element)()),
        (Shape::Map(map), _) => Some((map.value)()),
        (_, name) => schema.at(&[Segment::Key(name?.to_owned())]),
    }
}

pub(super) fn key_of(segment: &Segment) -> Option<&str> {
    if let Segment::Key(key) = segment { Some(key) } else { None }
}

impl<'a> Run<'a> {
    /// The problem with an input from within the element that the block configures.
    pub(super) fn input_needs_itself(&self, index: usize) -> Problem {
        let input = &self.program().tree.inputs[index];
        Problem::new(
            ProblemKind::Cycle,
            format!(
                "this block cannot read `{}`, since a block cannot read its own element",
                input.path
            ),
        )
        .with_help(INSTEAD_OF_OWN_ELEMENT)
        .with_path(&input.path)
        .with_origin(input.origin.clone())
    }

    /// The value of `$("path").key.key`, unless the code is more than that.
    pub(super) fn straight_from_input(&self, code: &Code) -> Outcome<Option<&'a Value>> {
        let Some((index, keys)) = &code.reads_input else { return Ok(None) };
        let Some(mut value) = self.input(*index) else { return Ok(None) };
        let input = &self.program().tree.inputs[*index];
        let mut path = input.path.clone();
        for key in keys {
            // Such as the `len` of a list.
            let Some(table) = value.as_map() else { return Ok(None) };
            value = table.get(key).ok_or_else(|| {
                let problem =
                    Problem::new(ProblemKind::UnknownName, format!("`{path}` has no `{key}`"));
                let shown = self.shown_keys();
                let known = table.keys().filter(|key| shown.contains(*key)).map(String::as_str);
                problem.with_unknown_name(key, known, "keys").with_origin(input.origin.clone())
            })?;
            push_key(&mut path, key);
        }
        self.converter.spend_on(value).map_err(|limit| self.beyond(limit, &code.origin))?;
        Ok(Some(value))
    }

    /// The keys in the inputs, outermost first, less those inside secrets.
    fn shown_keys(&self) -> IndexSet<String> {
        let masked = self.inputs.iter().filter_map(|(_, input)| match input.view() {
            view if may_hold_secrets(view) => view.export(Export::REPORT).ok(),
            _ => Some(input.value().clone()),
        });
        let (mut waiting, mut keys): (VecDeque<Value>, _) = (masked.collect(), IndexSet::new());
        while let Some(value) = waiting.pop_front() {
            match value {
                Value::List(elements) => waiting.extend(elements),
                Value::Map(map) => map.into_iter().for_each(|(key, part)| {
                    keys.insert(key);
                    waiting.push_back(part);
                }),
                _ => {}
            }
        }
        keys
    }

    /// The keys that a missing one may be a typo of. Rhai does not say which map lacked it.
    pub(super) fn known_keys(&self, frame: &Frame<'_>) -> IndexSet<String> {
        let mut keys = self.shown_keys();
        if self.secrets.is_empty() {
            for map in
                frame.scope.iter_raw().filter_map(|(_, _, value)| value.read_lock::<rhai::Map>())
            {
                keys.extend(map.keys().map(ToString::to_string));
            }
        }
        keys
    }
}
