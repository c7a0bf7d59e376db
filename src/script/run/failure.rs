//! Making problems of Rhai's errors, each with its place and with help.

use enhance_runtime::origin::Origin;
use enhance_runtime::problem::Problem;
use enhance_runtime::wording::{listing, nearest, unknown_name_help};
use rhai::{EvalAltResult, Position};

use super::attempt::catchable;
use super::inputs::INSTEAD_OF_OWN_ELEMENT;
use super::{Failed, Frame, Run, Subject};
use crate::script::sandbox;
use crate::script::syntax::Code;

impl Run<'_> {
    pub(super) fn origin_of(&self, positions: &[Position], code: &Code) -> Origin {
        let tree = &self.program().tree;
        let offset = positions.iter().find_map(|position| tree.rhai.offset_of(*position));
        offset.map_or_else(|| code.origin.clone(), |offset| tree.origin_at(offset))
    }

    pub(super) fn failure(
        &mut self,
        error: EvalAltResult,
        code: &Code,
        frame: &Frame<'_>,
        subject: &Subject<'_, '_>,
    ) -> Failed {
        let (error, positions) = sandbox::innermost(error);
        let limits = &self.program().compiler.limits;
        let passed = self.converter.meter.passed();
        let mut problem = passed
            .map_or_else(|| sandbox::problem_of(&error, limits), |limit| limits.exceeded(limit));
        let origin = self.origin_of(&positions, code);
        if origin.line() < code.origin.line()
            || (positions.len() > 1 && origin.line() != code.origin.line())
        {
            problem = problem.with_note(format!("called from {}", code.origin));
        }
        self.catchable = catchable(&error, &problem).filter(|_| passed.is_none());
        // Suggestions are slow to find, and nobody reads those of an error that is caught.
        let needs_help = passed.is_none() && self.open_attempts == 0;
        let help = needs_help.then(|| self.help_for(&error, frame, subject)).flatten();
        help.into_iter().fold(problem, Problem::with_help).with_origin(origin).about_key().into()
    }

    fn help_for(
        &self,
        error: &EvalAltResult,
        frame: &Frame<'_>,
        subject: &Subject<'_, '_>,
    ) -> Option<String> {
        let or_else = |near: Vec<&str>, help: &str| match near.is_empty() {
            true => help.to_owned(),
            false => format!("did you mean {}?", listing(&near, "or")),
        };
        match error {
            EvalAltResult::ErrorVariableNotFound(name, _) if name.starts_with("global::") => {
                Some("`global::` reads a `const` that the top level has already declared, outside any `{ }`".to_owned())
            }
            EvalAltResult::ErrorVariableNotFound(name, _)
                if matches!(subject, Subject::Part(part) if part.is_own_property(name)) =>
            {
                Some(format!("`{name}` is a property, and a block cannot read its own element; {INSTEAD_OF_OWN_ELEMENT}"))
            }
            EvalAltResult::ErrorVariableNotFound(name, _) => {
                let variables = self.program().tree.variables.iter().map(String::as_str);
                let near = nearest(name, variables.filter(|known| known != name));
                Some(or_else(
                    near,
                    "text goes in quotes, another element is read with `$(\"path\")`, and a function sees only its parameters and `global::CONSTANT`",
                ))
            }
            EvalAltResult::ErrorPropertyNotFound(key, _) => {
                let keys = self.known_keys(frame);
                (!keys.is_empty()).then(|| {
                    let others = keys.iter().map(String::as_str).filter(|known| known != key);
                    unknown_name_help(key, others, "keys").0
                })
            }
            EvalAltResult::ErrorFunctionNotFound(signature, _) => {
                let name = signature.split(' ').next().unwrap_or_default();
                let own = self.program().rhai.iter_functions().map(|function| function.name);
                let hosts =
                    self.program().compiler.functions.iter().map(|function| &*function.name);
                let near =
                    nearest(name, own.chain(hosts).chain(["apply"]).filter(|known| *known != name));
                Some(or_else(near, "check its name, and the number and the types of its arguments"))
            }
            _ => None,
        }
    }
}
