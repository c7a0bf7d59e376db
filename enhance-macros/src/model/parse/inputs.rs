//! Reads inputs: `$("path")`, `$("path", Type)`, `$(Type)` and `let x: Type = $();`.

use proc_macro2::{Delimiter, Group, Span, TokenTree};
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::{LitStr, Type};

use super::parser::{Parser, verbatim};
use super::tokens::*;
use crate::common::element_paths::check_path;
use crate::common::syntax::{bare_type, first_argument_if_named, is_named};
use crate::common::tokens::{is_punct, mentions};
use crate::model::ast::{Code, Input, InputForm, Piece};

const FORMS: &str = "write `$(\"path\")`, `$(\"path\", Type)` or `$(Type)`";

/// What is written inside `$( )`.
struct InputArguments {
    path: Option<LitStr>,
    ty: Option<Type>,
}

impl Parser<'_> {
    /// Reads the input at the start of `tokens`, whose first token is a `$`.
    pub fn input(&mut self, tokens: &mut Tokens<'_>) -> Piece {
        let Some(list) = as_group(tokens.get(1), Delimiter::Parenthesis) else {
            // Take all of `$name`, `$1` or `${a.b}`, so that the second token causes no further error.
            let length = match tokens.get(1) {
                Some(TokenTree::Ident(_) | TokenTree::Literal(_) | TokenTree::Group(_)) => 2,
                _ => 1,
            };
            let written = advance(tokens, length);
            self.errors.at(stream(written), format!("`$` declares an input; {FORMS}"));
            return Piece::Invalid;
        };
        let written = advance(tokens, 2);
        let Some(InputArguments { path, ty }) = self.input_arguments(list) else {
            return Piece::Invalid;
        };
        let path = if ty.is_none() { path.map(|path| with_fields(&path, tokens)) } else { path };
        // `$("path", Value)` means the same as `$("path")`.
        let ty = ty.filter(|ty| path.is_none() || !is_value_type(ty));
        let is_receiver =
            leading_operator(tokens) == "." || is_group(tokens.first(), Delimiter::Bracket);
        let form = match ty {
            Some(ty) if is_shared(&ty) => InputForm::Shared(ty.into_token_stream()),
            Some(ty) => InputForm::Shared(quote!(__m::Ref<'_, #ty>)),
            None if path.is_none() => {
                let message = format!(
                    "`$()` takes its type from a `let`, as in `let x: Type = $();`; anywhere else, {FORMS}"
                );
                self.errors.at(stream(written), message);
                return Piece::Invalid;
            }
            None if is_receiver => InputForm::BorrowedValue,
            None => InputForm::Value,
        };
        Piece::Input(Box::new(Input { span: written[0].span(), path, form }))
    }

    /// Reads `let x: Type = $(..)`, given as `let x`, `: Type` and `$(..)`. The annotation may be
    /// empty. Returns `None` if `value` is anything but a single input.
    pub fn let_with_input(
        &mut self,
        pattern: Tokens<'_>,
        annotation: Tokens<'_>,
        mut value: Tokens<'_>,
    ) -> Option<Code> {
        let [dollar, list] = value else { return None };
        let list = as_group(list, Delimiter::Parenthesis)?;
        if !is_punct(dollar, '$') {
            return None;
        }
        let mut code = verbatim(stream(pattern));
        let piece = if let Some(declared) = annotated_type(annotation) {
            // The annotation is not emitted, since `let x: T` is a `Closed<T>` unless `T: Clone`.
            self.input_of_declared_type(dollar.span(), list, declared)
        } else {
            code.extend(verbatim(stream(annotation)));
            self.input(&mut value)
        };
        self.bind(pattern);
        // Only a plain `let x` is sure to keep holding the input. A `let mut x` may change.
        if let [_let, TokenTree::Ident(name)] = pattern
            && let Piece::Input(input) = &piece
            && let Some(local) = self.scope.last_mut()
            && local.ident == *name
        {
            local.input = Some(Input::clone(input));
        }
        code.extend(verbatim(quote!(=)));
        code.push(piece);
        Some(code)
    }

    fn input_of_declared_type(&mut self, span: Span, list: &Group, declared: Type) -> Piece {
        let Some(arguments) = self.input_arguments(list) else { return Piece::Invalid };
        if !self.check_input_type(&declared) {
            return Piece::Invalid;
        }
        if let Some(given) = &arguments.ty
            && target_name(given) != target_name(&declared)
        {
            let message = "the `let` already gives this input another type; keep one of them";
            self.errors.at(given, message);
            return Piece::Invalid;
        }
        let form = if is_shared(&declared) {
            InputForm::Shared(declared.into_token_stream())
        } else {
            InputForm::Owned(declared.into_token_stream())
        };
        Piece::Input(Box::new(Input { span, path: arguments.path, form }))
    }

    /// Returns `None` after it has reported an error.
    fn input_arguments(&mut self, list: &Group) -> Option<InputArguments> {
        let trees = trees(list.stream());
        let parts = split_list(&trees, |tokens| find_outside_angles(tokens, ','));
        if parts.iter().any(|part| part.is_empty()) {
            self.errors.at(list, format!("an argument is missing; {FORMS}"));
            return None;
        }
        match parts.as_slice() {
            [] => Some(InputArguments { path: None, ty: None }),
            [path @ [TokenTree::Literal(_)]] => {
                Some(InputArguments { path: Some(self.input_path(path)?), ty: None })
            }
            [ty] => {
                let ty = self.input_type(ty, "a path in quotes or a type")?;
                Some(InputArguments { path: None, ty: Some(ty) })
            }
            [path, ty] => {
                // Read both before giving up, so that both errors are reported.
                let path = self.input_path(path);
                let ty = self.input_type(ty, "a type after the path");
                Some(InputArguments { path: Some(path?), ty: Some(ty?) })
            }
            [_, _, extra, ..] => {
                let message = format!("an input takes at most a path and a type; {FORMS}");
                self.errors.at(stream(extra), message);
                None
            }
        }
    }

    fn input_path(&mut self, tokens: Tokens<'_>) -> Option<LitStr> {
        if let [only] = tokens
            && let Some(path) = as_string(only)
        {
            return check_path(&path, self.errors).then_some(path);
        }
        self.errors.at(stream(tokens), not_literal_message("a path in quotes"));
        None
    }

    fn input_type(&mut self, tokens: Tokens<'_>, expected: &str) -> Option<Type> {
        if let Ok(ty) = syn::parse2::<Type>(stream(tokens))
            && !looks_like_expression(&ty)
        {
            return self.check_input_type(&ty).then_some(ty);
        }
        self.errors.at(stream(tokens), not_literal_message(expected));
        None
    }

    /// Whether an input can have the type `ty`. If not, reports it.
    fn check_input_type(&mut self, ty: &Type) -> bool {
        if matches!(bare_type(ty), Type::Reference(reference) if reference.mutability.is_some()) {
            self.errors.at(ty, "an input is closed, so it cannot change; take `&T` or `Closed<T>`");
            return false;
        }
        if mentions(ty, |word| word == "_" || word == "impl") {
            self.errors.at(ty, "an input's type says what it binds to; write it in full");
            return false;
        }
        true
    }
}

/// Moves the fields at the start of `tokens` into `path`. A `Value` has no fields, so as in a script,
/// `$("a").b` means `$("a.b")`.
fn with_fields(path: &LitStr, tokens: &mut Tokens<'_>) -> LitStr {
    let mut extended = path.value();
    while let [_dot, TokenTree::Ident(field), rest @ ..] = *tokens
        && leading_operator(tokens) == "."
        && !is_group(rest.first(), Delimiter::Parenthesis)
        && leading_operator(rest) != "::"
    {
        extended = format!("{extended}.{}", field.unraw());
        *tokens = rest;
    }
    LitStr::new(&extended, path.span())
}

fn not_literal_message(expected: &str) -> String {
    format!("expected {expected}; inputs are found at compile time, so `$( )` takes only literals")
}

/// The type in `: Type`, unless it is `_`.
fn annotated_type(annotation: Tokens<'_>) -> Option<Type> {
    let (_colon, tokens) = annotation.split_first()?;
    let ty = syn::parse2(stream(tokens)).ok()?;
    if matches!(bare_type(&ty), Type::Infer(_)) { None } else { Some(ty) }
}

/// The last token of the type that an input reads. It is `Job` for `&Job`, `Closed<Job>` and
/// `a::Job` alike.
fn target_name(ty: &Type) -> Option<String> {
    let target = match bare_type(ty) {
        Type::Reference(reference) => &reference.elem,
        other => first_argument_if_named(other, "Closed").unwrap_or(other),
    };
    Some(target.to_token_stream().into_iter().last()?.to_string())
}

/// Whether `ty` is a `&T` or a `Closed<T>`.
fn is_shared(ty: &Type) -> bool {
    matches!(bare_type(ty), Type::Reference(_)) || is_named(ty, "Closed")
}

/// Whether `ty` is the library's `Value`.
fn is_value_type(ty: &Type) -> bool {
    let written = ty.to_token_stream().to_string().replace(' ', "");
    written == "Value" || written == "enhance::Value"
}

/// `$(name)` and `$(format!(..))` parse as types, but the user meant them to compute a path.
fn looks_like_expression(ty: &Type) -> bool {
    const PRIMITIVES: &[&str] = &[
        "bool", "char", "f32", "f64", "i8", "i16", "i32", "i64", "i128", "isize", "u8", "u16",
        "u32", "u64", "u128", "usize",
    ];
    match bare_type(ty) {
        Type::Macro(_) => true,
        Type::Reference(reference) => looks_like_expression(&reference.elem),
        Type::Path(path) => path.path.segments.last().is_some_and(|last| {
            let name = last.ident.to_string();
            name == "None"
                || (name.starts_with(char::is_lowercase) && !PRIMITIVES.contains(&name.as_str()))
        }),
        _ => false,
    }
}
