//! `try` and `catch`.

use enhance_runtime::origin::Origin;
use enhance_runtime::problem::Problem;
use rhai::{Dynamic, EvalAltResult, Map};

use super::control::Flow;
use super::{Frame, Outcome, Run, Subject};
use crate::script::sandbox::OPERATIONS_A_CATCH;
use crate::script::syntax::Statement;

/// What `catch (error)` gets for a problem that the script did not throw.
pub(super) fn described(problem: &Problem) -> Dynamic {
    Map::from([("message".into(), problem.message().into())]).into()
}

/// What `catch (error)` gets, unless the error cannot be caught.
pub(super) fn catchable(error: &EvalAltResult, problem: &Problem) -> Option<Dynamic> {
    match error {
        EvalAltResult::ErrorRuntime(thrown, _) => Some(thrown.clone()),
        // The first comes only after a long wait.
        EvalAltResult::ErrorDataRace(..) => None,
        error => error.is_catchable().then(|| described(problem)),
    }
}

impl Run<'_> {
    pub(super) fn attempt(
        &mut self,
        origin: &Origin,
        body: &[Statement],
        (name, handler): (Option<&str>, &[Statement]),
        frame: &mut Frame<'_>,
        subject: &mut Subject<'_, '_>,
    ) -> Outcome<Flow> {
        let variables = frame.scope.len();
        self.open_attempts += 1;
        let outcome = self.body(body, frame, subject);
        self.open_attempts -= 1;
        let Some(error) = self.catchable.take() else { return outcome };
        // Finding the error's place took a pass over the script.
        let meter = &self.converter.meter;
        (meter.spend(OPERATIONS_A_CATCH))
            .and_then(|()| meter.spend_on_bytes(self.program().tree.rhai.text.len() / 4))
            .map_err(|limit| self.beyond(limit, origin))?;
        frame.scope.rewind(variables);
        if let Some(name) = name {
            frame.scope.push(name, error.clone());
        }
        let handled = self.body(handler, frame, subject);
        frame.scope.rewind(variables);
        // `throw` with no value throws the same error again.
        if self.catchable.as_ref().is_some_and(Dynamic::is_unit) {
            self.catchable = Some(error);
            return outcome;
        }
        handled
    }
}
