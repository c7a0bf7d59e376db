//! Keeping the secrets of a block's inputs out of its problems. A script can put one anywhere: in
//! a plain property that refuses it, in a name, or in what it throws.

use std::sync::Arc;

use enhance_runtime::closed::Sealed;
use enhance_runtime::problem::Problem;

use crate::model::rule::Input;

/// The elements whose secrets a run may have seen, itself or through a captured variable.
#[derive(Clone, Default)]
pub(super) struct Secrets(Vec<Arc<Sealed>>);

impl Secrets {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn note(&mut self, input: &Input) {
        let view = input.view();
        if (view.is_secret || view.may_hold_secrets())
            && !self.0.iter().any(|known| Arc::ptr_eq(known, &input.sealed))
        {
            self.0.push(Arc::clone(&input.sealed));
        }
    }

    pub fn mask(&self, problems: &mut [Problem]) {
        if self.is_empty() {
            return;
        }
        let mask = |text: &str| {
            self.0.iter().fold(text.to_owned(), |text, element| element.view().mask_secrets(text))
        };
        for problem in problems {
            let masked = Problem::new(problem.kind(), mask(problem.message()))
                .with_path(mask(problem.path()))
                .with_origin(problem.origin().cloned())
                .concealing_value(problem.conceals_value());
            let masked =
                problem.notes().iter().map(|note| mask(note)).fold(masked, Problem::with_note);
            *problem = problem.help().map(mask).into_iter().fold(masked, Problem::with_help);
        }
    }
}
