//! Turning Rhai's errors into problems with an origin and help, and into values for `catch`.

use enhance_runtime::origin::Origin;
use enhance_runtime::problem::Problem;
use enhance_runtime::wording::{nearest, unknown_name_help};
use indexmap::IndexSet;
use rhai::{Dynamic, EvalAltResult, Map, Position, Scope};

use super::inputs::{BoundInputs, INSTEAD_OF_OWN_ELEMENT};
use super::interpreter::ScriptSubject;
use super::secrets::SeenSecrets;
use crate::script::program::Program;
use crate::script::syntax::{Code, Tree};

/// The origin of the first of `positions` that is in the script, or else that of `code`.
pub(super) fn origin_of(tree: &Tree, positions: &[Position], code: &Code) -> Origin {
    let offset = positions.iter().find_map(|position| tree.rhai.offset_of(*position));
    offset.map_or_else(|| code.origin.clone(), |offset| tree.origin_at(offset))
}

/// Points `problem` at the failure. If that is inside a function, a note points at the call.
pub(super) fn locate(
    problem: Problem,
    tree: &Tree,
    positions: &[Position],
    code: &Code,
) -> Problem {
    let origin = origin_of(tree, positions, code);
    let is_in_function = origin.line() < code.origin.line()
        || (positions.len() > 1 && origin.line() != code.origin.line());
    let problem = problem.with_origin(origin).about_key();
    if is_in_function { problem.with_note(format!("called from {}", code.origin)) } else { problem }
}

/// What `catch (error)` receives for a problem that the script did not throw itself.
pub(super) fn error_object(problem: &Problem) -> Dynamic {
    Map::from([("message".into(), problem.message().into())]).into()
}

/// What `catch (error)` receives, or `None` if the error cannot be caught.
pub(super) fn catchable(error: &EvalAltResult, problem: &Problem) -> Option<Dynamic> {
    match error {
        EvalAltResult::ErrorRuntime(thrown, _) => Some(thrown.clone()),
        // Rhai waits for a lock before it reports this, so a loop that caught it would be very slow.
        EvalAltResult::ErrorDataRace(..) => None,
        error => error.is_catchable().then(|| error_object(problem)),
    }
}

/// The names that were available where the code failed, from which suggestions are made.
pub(super) struct NamesInScope<'a, 's, 'c> {
    pub program: &'a Program,
    pub inputs: &'a BoundInputs<'a>,
    pub seen_secrets: &'a SeenSecrets,
    pub variables: &'a Scope<'static>,
    pub subject: &'a ScriptSubject<'s, 'c>,
}

impl NamesInScope<'_, '_, '_> {
    /// Adds help to `problem` if `error` is about an unknown variable, key or function.
    pub fn add_help(&self, problem: Problem, error: &EvalAltResult) -> Problem {
        match error {
            EvalAltResult::ErrorVariableNotFound(name, _) => self.unknown_variable(problem, name),
            EvalAltResult::ErrorPropertyNotFound(key, _) => self.unknown_key(problem, key),
            EvalAltResult::ErrorFunctionNotFound(signature, _) => {
                self.unknown_function(problem, signature.split(' ').next().unwrap_or_default())
            }
            _ => problem,
        }
    }

    fn unknown_variable(&self, problem: Problem, name: &str) -> Problem {
        if name.starts_with("global::") {
            let help = "`global::` reads a `const` that the top level has already declared, outside any `{ }`";
            return problem.with_help(help);
        }
        if matches!(self.subject, ScriptSubject::Part(part) if part.is_own_property(name)) {
            return problem.with_help(format!(
                "`{name}` is a property, and a block cannot read its own element; {INSTEAD_OF_OWN_ELEMENT}"
            ));
        }
        let declared = self.program.tree.variables.iter().map(String::as_str);
        let help = "a string goes in quotes, another element is read with `$(\"path\")`, and a function sees only its parameters and `global::CONSTANT`";
        suggest_or_help(problem, name, declared, help)
    }

    /// Rhai does not say which map lacked the key, so the keys of every map in reach are candidates.
    fn unknown_key(&self, problem: Problem, key: &str) -> Problem {
        let mut keys: IndexSet<String> = self.inputs.public_keys();
        // A variable may hold a copy of a secret map, whose keys must not be suggested.
        if self.seen_secrets.is_empty() {
            for (_, _, value) in self.variables.iter_raw() {
                if let Some(map) = value.read_lock::<Map>() {
                    keys.extend(map.keys().map(ToString::to_string));
                }
            }
        }
        if keys.is_empty() {
            return problem;
        }
        let others = keys.iter().map(String::as_str).filter(|known| *known != key);
        let (help, closest) = unknown_name_help(key, others, "keys");
        problem.with_suggestions(&closest).with_help(help)
    }

    fn unknown_function(&self, problem: Problem, name: &str) -> Problem {
        let in_script = self.program.rhai.iter_functions().map(|function| function.name);
        let from_host = self.program.host.functions.iter().map(|function| &*function.name);
        let help = "check its name, and the number and the types of its arguments";
        suggest_or_help(
            problem,
            name,
            in_script.chain(from_host).chain(["apply", "apply_from", "element_name"]),
            help,
        )
    }
}

/// Suggests the `known` names that are closest to `name`. If none is close, gives `help`.
fn suggest_or_help<'k>(
    problem: Problem,
    name: &str,
    known: impl Iterator<Item = &'k str>,
    help: &str,
) -> Problem {
    let closest = nearest(name, known.filter(|known| *known != name));
    if closest.is_empty() { problem.with_help(help) } else { problem.with_suggestions(&closest) }
}
