//! The pass before darling: splits a list of options, and reports and drops the wrong ones.

use std::marker::PhantomData;

use darling::ast::NestedMeta;
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::parse::{ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::{Attribute, Error, Expr, Lit, LitStr, Meta, MetaNameValue, Token, Type, token};

use super::table::{Key, OptionSyntax, Options, Place};
use crate::common::errors::Errors;

/// The well-formed options of one place, in the order in which they were written.
#[derive(Default)]
pub struct OptionList<T> {
    entries: Vec<WrittenOption>,
    /// Whether an option could not be read. It may have been meant as one that another needs.
    pub is_incomplete: bool,
    target: PhantomData<T>,
}

struct WrittenOption {
    key: Key,
    /// The option's name, where the user wrote it.
    name: Ident,
    /// The option as darling reads it. `alias("a", "b")` becomes `alias = "a"` and `alias = "b"`.
    items: Vec<NestedMeta>,
}

/// Options that cannot be used together.
pub struct Conflict {
    /// The option that is kept.
    pub key: Key,
    /// The options that are rejected if `key` is present.
    pub excludes: &'static [Key],
    pub reason: &'static str,
}

impl<T: Options> OptionList<T> {
    /// Reads the arguments of an attribute macro.
    pub fn from_tokens(tokens: TokenStream, errors: &mut Errors) -> Self {
        let mut list = Self::default();
        list.read(tokens, errors);
        list
    }

    /// Reads every `#[name(..)]` in `attributes`.
    pub fn from_attributes(attributes: &[Attribute], name: &str, errors: &mut Errors) -> Self {
        let mut list = Self::default();
        for attribute in attributes.iter().filter(|attribute| attribute.path().is_ident(name)) {
            match &attribute.meta {
                Meta::List(arguments) => list.read(arguments.tokens.clone(), errors),
                other => errors.at(other, format!("options go in parentheses: `#[{name}(..)]`")),
            }
        }
        list
    }

    /// Adds the comma-separated options in `tokens`.
    pub fn read(&mut self, tokens: TokenStream, errors: &mut Errors) {
        let read_all = |input: ParseStream<'_>| {
            while !input.is_empty() {
                if let Err(error) = self.read_one(input) {
                    errors.push(error);
                    self.is_incomplete = true;
                    skip_to_next_option(input, &T::PLACE)?;
                }
                input.parse::<Option<Token![,]>>()?;
            }
            Ok(())
        };
        if let Err(error) = read_all.parse2(tokens) {
            errors.push(error);
        }
    }

    fn read_one(&mut self, input: ParseStream<'_>) -> syn::Result<()> {
        if input.peek(Lit) && !self.entries.is_empty() {
            return Err(input.error("expected an option; several values go in brackets: `[a, b]`"));
        }
        let name = Ident::parse_any(input).map_err(|error| {
            Error::new(error.span(), format!("expected an option; {}", T::PLACE.list_of_keys()))
        })?;
        let Some(key) = T::PLACE.key(&name.to_string()) else {
            return Err(Error::new(
                name.span(),
                T::PLACE.unknown_message(&name.to_string(), T::HABITS),
            ));
        };
        let malformed = || Error::new(name.span(), key.malformed_message());

        // darling tries the option alone, on a fork. If the value is of the wrong kind, `input`
        // stays in front of it, so that all of `rename = Foo<A, B>` is skipped and not just
        // `Foo<A`.
        if let Ok(items) = read_items(&input.fork(), &name, key.syntax)
            && T::from_list(&items).is_err()
        {
            return Err(malformed());
        }
        let items = read_items(input, &name, key.syntax).map_err(|_| malformed())?;

        if input.peek(Ident::peek_any) {
            return Err(input.error("expected a comma between options"));
        }
        if !input.is_empty() && !input.peek(Token![,]) {
            return Err(malformed());
        }
        if key.syntax != OptionSyntax::Repeatable && self.has(key) {
            return Err(Error::new(name.span(), format!("`{name}` is given twice; keep one")));
        }
        self.entries.push(WrittenOption { key, name, items });
        Ok(())
    }

    fn find(&self, key: Key) -> Option<&WrittenOption> {
        self.entries.iter().find(|entry| entry.key == key)
    }

    /// The value in `key = value`, for a check that has to run before [`Self::parse`].
    pub fn value_of(&self, key: Key) -> Option<&Expr> {
        match self.find(key)?.items.first()? {
            NestedMeta::Meta(Meta::NameValue(pair)) => Some(&pair.value),
            _ => None,
        }
    }

    /// Reports and drops each of `keys` that is present. The message is its name, then `reason`.
    pub fn reject(&mut self, keys: &[Key], reason: &str, errors: &mut Errors) {
        self.reject_if(|key| keys.contains(&key), reason, errors);
    }

    pub fn has(&self, key: Key) -> bool {
        self.find(key).is_some()
    }

    /// Like [`Self::reject`], for every option that is not in `allowed`.
    pub fn reject_all_except(&mut self, allowed: &[Key], reason: &str, errors: &mut Errors) {
        self.reject_if(|key| !allowed.contains(&key), reason, errors);
    }

    /// Checks `conflicts` in order. An option that one of them drops causes no further errors.
    pub fn reject_conflicts(&mut self, conflicts: &[Conflict], errors: &mut Errors) {
        for Conflict { key, excludes, reason } in conflicts {
            if self.has(*key) {
                let reason = format!("conflicts with `{}`: {reason}; remove one of them", key.name);
                self.reject_if(|other| other != *key && excludes.contains(&other), &reason, errors);
            }
        }
    }

    fn reject_if(&mut self, is_rejected: impl Fn(Key) -> bool, reason: &str, errors: &mut Errors) {
        for entry in self.entries.extract_if(.., |entry| is_rejected(entry.key)) {
            errors.at(&entry.name, format!("`{}` {reason}", entry.name));
        }
    }

    /// Has darling build the struct from the options that are left.
    pub fn parse(&self, errors: &mut Errors) -> T {
        let items: Vec<_> = self.entries.iter().flat_map(|entry| entry.items.clone()).collect();
        // darling has accepted each option alone, so this fails only if the table and the struct
        // disagree, for example on whether an option is repeatable.
        errors.ok_or_report(T::from_list(&items).map_err(Error::from)).unwrap_or_default()
    }
}

/// Reads what follows an option's `name`, and returns the option in darling's form.
fn read_items(
    input: ParseStream<'_>,
    name: &Ident,
    syntax: OptionSyntax,
) -> syn::Result<Vec<NestedMeta>> {
    if syntax == OptionSyntax::Repeatable && input.peek(token::Paren) {
        let content;
        syn::parenthesized!(content in input);
        // Take all the tokens first. If any were left in `content`, syn would add an error.
        let tokens: TokenStream = content.parse()?;
        let values = Punctuated::<Expr, Token![,]>::parse_terminated.parse2(tokens)?;
        return Ok(values.into_iter().map(|value| name_value(name, value)).collect());
    }
    if input.parse::<Option<Token![=]>>()?.is_none() {
        return Ok(vec![NestedMeta::Meta(Meta::Path(name.clone().into()))]);
    }
    // A type may also be in quotes, as serde requires. darling removes them.
    let value = if syntax == OptionSyntax::Type && !input.peek(LitStr) {
        Expr::Verbatim(input.parse::<Type>()?.into_token_stream())
    } else {
        input.parse()?
    };
    Ok(match value {
        Expr::Array(values) if syntax == OptionSyntax::Repeatable => {
            values.elems.into_iter().map(|value| name_value(name, value)).collect()
        }
        value => vec![name_value(name, value)],
    })
}

/// `name = value`, in darling's form.
pub fn name_value(name: &Ident, value: Expr) -> NestedMeta {
    let eq_token = Token![=](name.span());
    NestedMeta::Meta(Meta::NameValue(MetaNameValue { path: name.clone().into(), eq_token, value }))
}

/// After an error, moves to the comma in front of the next option.
///
/// The commas in `Foo<A, B>` and `|a, b| ..` are not inside a group. So once a `<` or a `|` has
/// been seen, only a comma that is followed by a known option counts.
fn skip_to_next_option(input: ParseStream<'_>, place: &Place) -> syn::Result<()> {
    let mut value_may_have_commas = false;
    while !input.is_empty() {
        if input.peek(Token![,]) && (!value_may_have_commas || is_before_known_option(input, place))
        {
            break;
        }
        if input.peek(Token![<]) || input.peek(Token![|]) {
            value_may_have_commas = true;
        }
        input.parse::<TokenTree>()?;
    }
    Ok(())
}

/// Whether the comma at the start of `input` is followed by the name of one of `place`'s options.
fn is_before_known_option(input: ParseStream<'_>, place: &Place) -> bool {
    let Some((_comma, rest)) = input.cursor().punct() else { return false };
    let Some((name, _)) = rest.ident() else { return false };
    place.key(&name.to_string()).is_some()
}
