//! The forms of `$( )`.

use proc_macro2::{Delimiter, Group, Span, TokenTree};
use quote::{ToTokens, quote};
use syn::{Error, LitStr, Type};

use super::tokens::*;
use super::{Parser, verbatim};
use crate::common::element_paths::check_path;
use crate::common::syntax::{bare_type, first_argument_if_named, is_named};
use crate::common::tokens::mentions;
use crate::model::ast::{Code, Form, Input, Piece};

const FORMS: &str = "write `$(\"path\")`, `$(\"path\", Type)` or `$(Type)`";

impl Parser<'_> {
    /// Reads the `$( )` that `tokens` start with.
    pub(super) fn input(&mut self, tokens: &mut Tokens<'_>) -> Piece {
        let Some(list) = group(tokens.get(1), Delimiter::Parenthesis) else {
            let length = 1 + usize::from(matches!(
                tokens.get(1),
                Some(TokenTree::Ident(_) | TokenTree::Literal(_))
            ));
            self.errors
                .at(stream(advance(tokens, length)), format!("`$` declares an input; {FORMS}"));
            return Piece::Mistake;
        };
        let written = advance(tokens, 2);
        let is_receiver =
            operator(tokens) == "." || group(tokens.first(), Delimiter::Bracket).is_some();
        let Some((path, ty)) = self.arguments_of_input(list) else { return Piece::Mistake };
        let form = match ty.filter(|ty| path.is_none() || !is_value(ty)) {
            Some(ty) if is_shared(&ty) => Form::Shared(ty.into_token_stream()),
            Some(ty) => Form::Shared(quote!(__m::Ref<'_, #ty>)),
            None if path.is_none() => {
                let message = format!(
                    "`$()` takes its type from a `let`, as in `let x: Type = $();`; anywhere else, {FORMS}"
                );
                self.errors.at(stream(written), message);
                return Piece::Mistake;
            }
            None if is_receiver => Form::BorrowedValue,
            None => Form::Value,
        };
        Piece::Input(Box::new(Input { span: written[0].span(), path, form }))
    }

    /// Reads `let pattern: Type = $(..)`, if `value` is an input and nothing more.
    pub(super) fn declared_input(
        &mut self,
        pattern: Tokens<'_>,
        annotation: Tokens<'_>,
        mut value: Tokens<'_>,
        code: &mut Code,
    ) -> bool {
        let [dollar, list] = value else { return false };
        let Some(list) =
            group(Some(list), Delimiter::Parenthesis).filter(|_| is_punct(Some(dollar), '$'))
        else {
            return false;
        };
        let declared =
            annotation.split_first().and_then(|(_, ty)| syn::parse2::<Type>(stream(ty)).ok());
        code.extend(verbatim(stream(pattern)));
        let piece = match declared.filter(|ty| !matches!(bare_type(ty), Type::Infer(_))) {
            Some(declared) => self.typed_by_let(dollar.span(), list, declared),
            None => {
                code.extend(verbatim(stream(annotation)));
                self.input(&mut value)
            }
        };
        self.bind(pattern);
        if let ([_, TokenTree::Ident(name)], Piece::Input(input)) = (pattern, &piece)
            && let Some(local) = self.scope.last_mut().filter(|local| local.ident == *name)
        {
            local.input = Some((**input).clone());
        }
        code.extend(verbatim(quote!(=)).chain([piece]));
        true
    }

    fn typed_by_let(&mut self, span: Span, list: &Group, declared: Type) -> Piece {
        let Some((path, given)) = self.arguments_of_input(list) else { return Piece::Mistake };
        if !self.check_type(&declared) {
            return Piece::Mistake;
        }
        let core = |ty: &Type| match (bare_type(ty), first_argument_if_named(ty, "Closed")) {
            (Type::Reference(reference), _) => reference.elem.to_token_stream(),
            (_, Some(closed)) => closed.to_token_stream(),
            (ty, None) => ty.to_token_stream(),
        };
        let last_word = |ty| core(ty).into_iter().last().map(|word| word.to_string());
        if let Some(given) = given.as_ref().filter(|given| last_word(given) != last_word(&declared))
        {
            self.errors
                .at(given, "the `let` already gives this input another type; keep one of them");
            return Piece::Mistake;
        }
        let form = match declared {
            ty if is_shared(&ty) => Form::Shared(ty.into_token_stream()),
            ty => Form::Owned(ty.into_token_stream()),
        };
        Piece::Input(Box::new(Input { span, path, form }))
    }

    /// `None` once a mistake is reported.
    fn arguments_of_input(&mut self, list: &Group) -> Option<(Option<LitStr>, Option<Type>)> {
        let trees = trees(list.stream());
        let (mut rest, mut parts) = (trees.as_slice(), Vec::new());
        while !rest.is_empty() {
            let length = find_after_type(rest, ',');
            parts.push(advance(&mut rest, length));
            advance(&mut rest, 1);
        }
        match parts.as_slice() {
            _ if parts.iter().any(|part| part.is_empty()) => {
                self.errors.at(list, format!("an argument is missing; {FORMS}"))
            }
            [] => return Some((None, None)),
            [path @ [TokenTree::Literal(_)]] => return Some((Some(self.input_path(path)?), None)),
            [ty] => return Some((None, Some(self.input_type(ty, "a path in quotes or a type")?))),
            [path, ty] => {
                let (path, ty) =
                    (self.input_path(path), self.input_type(ty, "a type after the path"));
                return Some((Some(path?), Some(ty?)));
            }
            [_, _, extra, ..] => self
                .errors
                .at(stream(extra), format!("an input takes at most a path and a type; {FORMS}")),
        }
        None
    }

    fn input_path(&mut self, tokens: Tokens<'_>) -> Option<LitStr> {
        let Some(path) = tokens.first().and_then(text).filter(|_| tokens.len() == 1) else {
            self.errors.at(stream(tokens), not_literal("a path in quotes"));
            return None;
        };
        check_path(&path, self.errors).then_some(path)
    }

    fn input_type(&mut self, tokens: Tokens<'_>, expected: &str) -> Option<Type> {
        match syn::parse2::<Type>(stream(tokens)) {
            Ok(ty) if !is_expression(&ty) => self.check_type(&ty).then_some(ty),
            _ => {
                self.errors.at(stream(tokens), not_literal(expected));
                None
            }
        }
    }

    fn check_type(&mut self, ty: &Type) -> bool {
        let message = match bare_type(ty) {
            Type::Reference(it) if it.mutability.is_some() => {
                "an input is closed, so it cannot change; take `&T` or `Closed<T>`"
            }
            _ if mentions(ty, |word| word == "_" || word == "impl") => {
                "an input's type says what it binds to; write it in full"
            }
            _ => return true,
        };
        self.errors.push(Error::new_spanned(ty, message));
        false
    }
}

fn not_literal(expected: &str) -> String {
    format!("expected {expected}; inputs are found at compile time, so `$( )` takes only literals")
}

fn is_shared(ty: &Type) -> bool {
    matches!(bare_type(ty), Type::Reference(_)) || is_named(ty, "Closed")
}

fn is_value(ty: &Type) -> bool {
    matches!(ty.to_token_stream().to_string().replace(' ', "").as_str(), "Value" | "enhance::Value")
}

/// Whether something that parses as a type was meant as a value.
fn is_expression(ty: &Type) -> bool {
    const PRIMITIVES: &[&str] = &[
        "bool", "char", "f32", "f64", "i8", "i16", "i32", "i64", "i128", "isize", "u8", "u16",
        "u32", "u64", "u128", "usize",
    ];
    match bare_type(ty) {
        Type::Macro(_) => true,
        Type::Reference(reference) => is_expression(&reference.elem),
        Type::Path(path) => path.path.segments.last().is_some_and(|last| {
            let name = last.ident.to_string();
            name == "None"
                || (name.starts_with(char::is_lowercase) && !PRIMITIVES.contains(&name.as_str()))
        }),
        _ => false,
    }
}
