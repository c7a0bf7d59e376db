//! Keeping secrets out of problems that arise away from the secret property itself.

use enhance_runtime::problem::Problem;
use enhance_runtime::problem::wording::MASK;
use enhance_runtime::read::View;
use enhance_runtime::route::Trail;
use enhance_runtime::schema::{Schema, Shape};

use super::job::guarded;

/// The values whose secrets a rule could read.
pub(super) struct Masker<'a>(Vec<View<'a>>);

impl<'a> Masker<'a> {
    pub fn of(views: impl Iterator<Item = View<'a>>) -> Self {
        let (mut due, mut secretive): (Vec<_>, _) = (views.collect(), Vec::new());
        while let Some(view) = due.pop() {
            view.walk(&Trail::Root(""), &mut |_, part| {
                if let Shape::Container(ops) = &part.schema.shape
                    && part.schema.reaches(may_lead_to_secrets)
                {
                    due.extend(ops.elements(part.value).into_iter().map(|it| it.view()));
                }
            });
            secretive.extend(view.may_hold_secrets().then_some(view));
        }
        Self(secretive)
    }

    pub fn text(&self, text: String) -> String {
        guarded(|| self.0.iter().fold(text, |text, view| view.mask_secrets(text)))
            .unwrap_or_else(|_| "its message may hold a secret".to_owned())
    }

    pub fn problem(&self, problem: Problem) -> Problem {
        if self.0.is_empty() {
            return problem;
        }
        let mask = |text: &str| {
            let mut text = text.to_owned();
            // A value that was cut short can no longer be told from a secret.
            if let Some(cut) = text.rfind('…')
                && let Some(quote) = text[..cut].find('"')
            {
                text.replace_range(quote..cut + '…'.len_utf8(), MASK);
            }
            self.text(text)
        };
        let masked = Problem::new(problem.kind(), mask(problem.message()))
            .with_path(mask(problem.path()))
            .with_origin(problem.origin().cloned())
            .concealing_value(problem.conceals_value());
        let masked = problem.notes().iter().map(|note| mask(note)).fold(masked, Problem::with_note);
        problem.help().map(mask).into_iter().fold(masked, Problem::with_help)
    }
}

fn may_lead_to_secrets(schema: &'static Schema) -> bool {
    schema.enhancements().extensible
        || schema.all_properties().any(|property| property.is_secret())
        || matches!(&schema.shape, Shape::Container(ops) if ops.element().schema.is_none())
}

/// `problem`, without the path that the secret reference at `path` holds.
pub(super) fn secret_reference(problem: &Problem, path: &str) -> Problem {
    unquoted(problem, format!("`{path}` does not name an element of the right type"))
        .with_note("what it names is not shown, since the property is secret")
        .with_path(path)
}

/// `problem`, without the `${..}` that caused it, which may be part of a password.
pub(super) fn secret_input(problem: &Problem) -> Problem {
    unquoted(problem, "a `${..}` here refers to a path that has no usable value".to_owned())
        .with_note("the reference is not shown, since it may stand in a secret")
        .with_help("mend the reference, or write `$${` for a literal `${`")
}

fn unquoted(problem: &Problem, message: String) -> Problem {
    Problem::new(problem.kind(), message)
        .with_origin(problem.origin().cloned())
        .concealing_value(true)
}
