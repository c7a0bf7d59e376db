//! Problems with references that may be secrets, or stand in one.

use enhance_runtime::problem::Problem;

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
    Problem::new(problem.kind(), message).with_origin(problem.origin().cloned()).about_key()
}
