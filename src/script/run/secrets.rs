//! Keeping the secrets in a block's inputs out of its problems. A script can put a secret anywhere:
//! in a property that rejects it, in a name, or in a value that it throws.

use std::sync::Arc;

use enhance_engine::read::Sealed;
use enhance_engine::secrecy::{Masker, may_hold_secrets, secret_as_name};
use enhance_runtime::problem::{Error, Problem};
use enhance_runtime::value::Value;

use crate::model::rule::Input;
use crate::script::syntax::StatementTarget;

/// The error for a statement that would name an element or a property after a secret.
pub(super) fn secret_name_in(target: &StatementTarget) -> Error {
    secret_as_name().with_origin(target.origin.clone()).about_key().into()
}

/// The elements whose secrets a run may have read, directly or through a captured variable.
#[derive(Clone, Default)]
pub(super) struct SeenSecrets(Vec<Arc<Sealed>>);

impl SeenSecrets {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn note(&mut self, input: &Input) {
        let is_secret =
            may_hold_secrets(input.view()) || input.copied().derivation().secrecy.is_secret();
        if is_secret && !self.0.iter().any(|known| Arc::ptr_eq(known, &input.sealed)) {
            self.0.push(Arc::clone(&input.sealed));
        }
    }

    fn masker(&self) -> Masker {
        Masker::default().with_elements(self.0.iter().map(|element| &**element))
    }

    /// Whether `value` contains the text of one of the secrets.
    pub fn appear_in(&self, value: &Value) -> bool {
        !self.is_empty() && self.masker().finds_secret_in(value)
    }

    pub fn mask(&self, problems: &mut [Problem]) {
        if !problems.is_empty() {
            let masker = self.masker();
            for problem in problems {
                *problem = masker.problem(problem.clone());
            }
        }
    }
}
