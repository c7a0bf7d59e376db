//! Rewording Rhai's errors. Rhai's own messages quote values, which may be secrets.

use enhance_runtime::origin::ceil_char_boundary;
use enhance_runtime::problem::{Problem, ProblemKind};
use enhance_runtime::wording::shorten;
use rhai::{EvalAltResult, LexError, ParseErrorType, Position};

use crate::script::limits::{Limit, Limits};
use crate::script::syntax::{OWN_PREFIX, is_input_variable};

pub(super) fn syntax_problem(error: &ParseErrorType, limits: &Limits) -> Problem {
    let message = match error {
        ParseErrorType::ExprTooDeep => return limits.exceeded(Limit::ExpressionDepth),
        ParseErrorType::LiteralTooLarge(what, _) => return limits.exceeded(size_limit(what)),
        ParseErrorType::BadInput(LexError::StringTooLong(_)) => {
            return limits.exceeded(Limit::StringSize);
        }
        ParseErrorType::BadInput(LexError::MalformedEscapeSequence(_)) => {
            r"a string has an unknown escape; a backslash is written `\\`".to_owned()
        }
        ParseErrorType::BadInput(LexError::MalformedNumber(_)) => {
            "this is not a number; a string goes in quotes".to_owned()
        }
        ParseErrorType::BadInput(LexError::MalformedChar(_)) => {
            "single quotes hold one character; a string goes in double quotes".to_owned()
        }
        ParseErrorType::BadInput(LexError::MalformedIdentifier(_)) => {
            "this is not a variable's name".to_owned()
        }
        // The bracket may be the one that the code was wrapped in.
        ParseErrorType::BadInput(LexError::UnexpectedInput(token))
            if matches!(token.as_str(), ")" | "}") =>
        {
            "a value is missing here".to_owned()
        }
        ParseErrorType::BadInput(LexError::UnexpectedInput(token))
            if token.len() > 3 || token.contains(char::is_alphanumeric) =>
        {
            "this cannot appear in an expression".to_owned()
        }
        ParseErrorType::Reserved(symbol) if matches!(symbol.as_str(), "++" | "--") => {
            format!("there is no `{symbol}`; write `{}= 1`", &symbol[1..])
        }
        // The bracket, or the call that is named, may be one that the code was wrapped in.
        ParseErrorType::MissingToken(token, purpose)
            if token == ")" || purpose.contains(OWN_PREFIX) =>
        {
            "expected an operator or the end of the expression".to_owned()
        }
        ParseErrorType::MissingToken(token, _) if token == ";" => {
            "expected `;`, which goes between the statements of a function or an expression"
                .to_owned()
        }
        error => restyle_message(&error.to_string()),
    };
    Problem::new(ProblemKind::Syntax, message)
}

/// Rhai says which size limit was exceeded only in this description.
fn size_limit(what: &str) -> Limit {
    match what {
        _ if what.contains("string") => Limit::StringSize,
        _ if what.contains("array") => Limit::ArraySize,
        _ => Limit::MapSize,
    }
}

fn restyle_message(message: &str) -> String {
    let (first, rest) = message.split_at(ceil_char_boundary(message, 1));
    format!("{}{rest}", first.to_lowercase()).replace('\'', "`")
}

/// The error at the bottom of a chain of calls, and the positions in that chain, innermost first.
pub fn innermost(mut error: EvalAltResult) -> (EvalAltResult, Vec<Position>) {
    let mut positions = Vec::new();
    loop {
        positions.insert(0, error.take_position());
        match error {
            EvalAltResult::ErrorInFunctionCall(_, _, inner, _) => error = *inner,
            error => return (error, positions),
        }
    }
}

/// Converts a run-time error. The caller adds the origin.
pub fn problem_of(error: &EvalAltResult, limits: &Limits) -> Problem {
    use EvalAltResult as E;
    let failed = |message: String| Problem::new(ProblemKind::Failed, message);
    let unknown = |message: String| Problem::new(ProblemKind::UnknownName, message);
    let wrong = |message: String| Problem::new(ProblemKind::InvalidValue, message);
    match error {
        E::ErrorTerminated(limit, _) => {
            limits.exceeded(limit.clone().try_cast().unwrap_or(Limit::Operations))
        }
        E::ErrorStackOverflow(_) => limits.exceeded(Limit::CallDepth),
        E::ErrorDataTooLarge(what, _) => limits.exceeded(size_limit(what)),
        E::ErrorVariableNotFound(name, _) => {
            unknown(format!("there is no variable `{name}`")).with_name(name)
        }
        E::ErrorPropertyNotFound(key, _) => {
            let key = shorten(key.clone());
            unknown(format!("there is no key `{key}`")).with_name(key)
        }
        E::ErrorFunctionNotFound(signature, _) => {
            let signature = signature
                .replace("&str | ImmutableString | String", "string")
                .replacen(" (", "(", 1);
            unknown(format!("there is no function `{signature}`"))
        }
        E::ErrorAssignmentToConstant(name, _) if is_input_variable(name) => {
            Problem::new(ProblemKind::ReadOnly, "an input is read-only")
        }
        E::ErrorAssignmentToConstant(name, _) => {
            read_only(format!("`{name}` is read-only here"), name).with_name(name)
        }
        E::ErrorNonPureMethodCallOnConstant(name, _) => {
            read_only(format!("`{name}` would change a value that is read-only here"), "variable")
                .with_name(name)
        }
        E::ErrorMismatchDataType(wanted, given, _) => {
            wrong(format!("expected a value of type {wanted}, found one of type {given}"))
        }
        E::ErrorDataRace(..) => {
            failed("a closure uses the variable whose method is running it".to_owned())
                .with_help("call the method on a copy: `let copy = list; copy.map(..)`")
        }
        E::ErrorFor(_) => wrong("`for` cannot go over this value".to_owned())
            .with_help("it takes an array, a range or a string; for a map, use `.keys()`"),
        E::ErrorArrayBounds(length, ..) => {
            failed(format!("the position is outside an array of length {length}"))
        }
        E::ErrorStringBounds(..) | E::ErrorBitFieldBounds(..) | E::ErrorIndexNotFound(..) => {
            failed("the position is outside the value".to_owned())
        }
        E::ErrorArithmetic(message, _) => {
            let values = message.find(|character: char| {
                matches!(character, ':' | '\'' | '(') || character.is_ascii_digit()
            });
            failed(restyle_message(message[..values.unwrap_or(message.len())].trim_end()))
        }
        E::ErrorRuntime(thrown, _) if thrown.is_unit() => {
            failed("the script threw an error".to_owned())
        }
        E::ErrorRuntime(thrown, _) => failed(thrown.to_string()),
        error => failed(restyle_message(&error.to_string())),
    }
}

fn read_only(message: String, variable: &str) -> Problem {
    Problem::new(ProblemKind::ReadOnly, message).with_help(format!(
        "an input, a variable that holds an input's map, a `const` and a variable from outside the block cannot be changed; change a copy, made with `let copy = {variable}`"
    ))
}
