//! Which inputs a rule declares, and reading them.

use std::collections::VecDeque;

use enhance_engine::read::Export;
use enhance_engine::secrecy::{CopiedValue, combined, may_hold_secrets};
use enhance_runtime::argument::Argument;
use enhance_runtime::data::Data;
use enhance_runtime::origin::{Derivation, Origin};
use enhance_runtime::path::{push_key, strip_ancestor};
use enhance_runtime::problem::{Problem, ProblemKind};
use enhance_runtime::schema::Schema;
use enhance_runtime::secrecy::Secrecy;
use enhance_runtime::value::Value;
use indexmap::IndexSet;

use super::part::part_of;
use super::secrets::SeenSecrets;
use crate::model::request::Timing;
use crate::model::rule::Input;
use crate::script::syntax::{Code, DeclaredInput, Name, ScriptBlock, Statement, Tree};

pub(super) const INSTEAD_OF_OWN_ELEMENT: &str = "keep the value in a variable with `let` and use that in both places, or add to a list or a map with `+=`";

/// The inputs of the rule that runs `block` on the element at `path`, as indexes into
/// [`Tree::inputs`]. They include the inputs of nested blocks, except for blocks that configure the
/// elements of a container, which become rules of their own.
///
/// Only the element's type says which nested blocks those are. If `schema` is not known yet, a
/// nested block is assumed to run immediately. Its inputs from inside the element itself are then
/// left out, since the rule would depend on its own result.
pub(super) fn of_rule(
    tree: &Tree,
    block: &ScriptBlock,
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
                Statement::Create(_, _, inner) if !inner.declares_properties => {}
                Statement::Configure(target, inner)
                | Statement::ConfigureAs(target, _, inner)
                | Statement::Create(target, _, inner) => {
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

/// The error for an input that is inside the element which its own block configures.
pub(super) fn self_reference(input: &DeclaredInput) -> Problem {
    let message = format!(
        "this block cannot read `{}`, since a block cannot read its own element",
        input.path
    );
    Problem::new(ProblemKind::Cycle, message)
        .with_help(INSTEAD_OF_OWN_ELEMENT)
        .with_path(&input.path)
        .with_origin(input.origin.clone())
}

/// The values of a running rule's inputs, each with its index in [`Tree::inputs`]. The indexes
/// ascend.
#[derive(Default)]
pub(super) struct BoundInputs<'a>(Vec<(usize, &'a Input)>);

impl<'a> BoundInputs<'a> {
    /// `indexes` is the result of [`of_rule`], and `inputs` is what the model bound to them.
    pub fn new(indexes: &[usize], inputs: &'a [Input]) -> Self {
        Self(indexes.iter().copied().zip(inputs).collect())
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn input(&self, index: usize) -> Option<&'a Input> {
        let position = self.0.binary_search_by_key(&index, |(index, _)| *index).ok()?;
        Some(self.0[position].1)
    }

    pub fn get(&self, index: usize) -> Option<&'a Value> {
        self.input(index).map(Input::value)
    }

    /// The input, or the part of one, if `code` is exactly `$("path").key.key`.
    pub fn copy_read_by(&self, code: &Code) -> Option<CopiedValue> {
        let (index, keys) = code.reads_input.as_ref()?;
        Some(keys.iter().fold(self.input(*index)?.copied(), |table, key| table.entry(key)))
    }

    /// The derivation of each input that `code` names.
    pub fn derivations(&self, code: &Code) -> impl Iterator<Item = Derivation> {
        let inputs = code.inputs.clone().filter_map(|index| self.input(index));
        inputs.map(|input| input.copied().derivation_through(&code.keys))
    }

    /// `value`, the result of `code`, with the history of the inputs that it was made from. `parts`
    /// has that of the variables.
    pub fn with_history(
        &self,
        value: Value,
        code: &Code,
        mut parts: Vec<Derivation>,
        origin: &Origin,
        seen_secrets: &SeenSecrets,
    ) -> Data {
        // They differ if a key is a Rhai property, such as `len`.
        if let Some(copy) = self.copy_read_by(code).filter(|copy| *copy.value() == value) {
            return copy.into_data(origin);
        }
        parts.extend(self.derivations(code));
        // This also finds a secret that came through a variable.
        if seen_secrets.appear_in(&value) {
            parts.push(Derivation { secrecy: Secrecy::Secret, ..Derivation::default() });
        }
        match combined(&parts) {
            Some(derivation) => Data::Derived(Box::new(Data::Value(value)), derivation),
            None => Data::Value(value),
        }
    }

    /// The value of `code` if it is exactly `$("path").key.key`. `None` means that Rhai must
    /// evaluate it.
    pub fn read_directly(&self, code: &Code, tree: &Tree) -> Result<Option<&'a Value>, Problem> {
        let Some((index, keys)) = &code.reads_input else { return Ok(None) };
        let Some(mut value) = self.get(*index) else { return Ok(None) };
        let input = &tree.inputs[*index];
        let mut path = input.path.clone();
        for key in keys {
            // The key may be a Rhai property, such as the `len` of a list.
            let Some(table) = value.as_map() else { return Ok(None) };
            value = table.get(key).ok_or_else(|| {
                let public_keys = self.public_keys();
                let known =
                    table.keys().filter(|key| public_keys.contains(*key)).map(String::as_str);
                Problem::new(ProblemKind::UnknownName, format!("`{path}` has no `{key}`"))
                    .with_unknown_name(key, known, "keys")
                    .with_origin(input.origin.clone())
            })?;
            push_key(&mut path, key);
        }
        Ok(Some(value))
    }

    /// The keys in the inputs, outermost first, without those inside secrets.
    pub fn public_keys(&self) -> IndexSet<String> {
        let masked = self.0.iter().filter_map(|(_, input)| match input.view() {
            view if input.on_demand.is_some() => view.export(Export::REPORT.unevaluated()).ok(),
            view if may_hold_secrets(view) => view.export(Export::REPORT).ok(),
            _ => Some(input.value().clone()),
        });
        let mut waiting: VecDeque<Value> = masked.collect();
        let mut keys = IndexSet::new();
        while let Some(value) = waiting.pop_front() {
            match value {
                Value::List(elements) => waiting.extend(elements),
                Value::Map(map) => {
                    for (key, part) in map {
                        keys.insert(key);
                        waiting.push_back(part);
                    }
                }
                _ => {}
            }
        }
        keys
    }
}
