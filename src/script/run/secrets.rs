//! Keeping the secrets in a block's inputs out of its problems. A script can put a secret anywhere:
//! in a property that rejects it, in a name, or in a value that it throws.

use std::sync::Arc;

use enhance_engine::read::Sealed;
use enhance_engine::secrecy::{Masker, may_hold_secrets};
use enhance_runtime::problem::Problem;

use crate::model::rule::Input;

/// The elements whose secrets a run may have read, directly or through a captured variable.
#[derive(Clone, Default)]
pub(super) struct SeenSecrets(Vec<Arc<Sealed>>);

impl SeenSecrets {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn note(&mut self, input: &Input) {
        let view = input.view();
        if may_hold_secrets(view) && !self.0.iter().any(|known| Arc::ptr_eq(known, &input.sealed)) {
            self.0.push(Arc::clone(&input.sealed));
        }
    }

    pub fn mask(&self, problems: &mut [Problem]) {
        if !problems.is_empty() {
            let masker = Masker::of(self.0.iter().map(|element| element.view()));
            for problem in problems {
                *problem = masker.problem(problem.clone());
            }
        }
    }
}
