//! Reads lists of options such as `rename = "n", required`, and carries on after a mistake.

use proc_macro2::{Ident, TokenStream, TokenTree};
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::{Attribute, Error, Expr, LitStr, Meta, Path, Token, Type, token};

use super::Errors;

/// An option that some macro knows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Key {
    pub name: &'static str,
    form: Form,
    example: &'static str,
}

impl Key {
    pub const fn new(name: &'static str, form: Form, example: &'static str) -> Self {
        Self { name, form, example }
    }

    pub const fn flag(name: &'static str) -> Self {
        Self::new(name, Form::Flag, name)
    }
}

/// What follows an option's name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Flag,
    Text,
    /// `key = "a"` or `key("a", "b")`, any number of times.
    Texts,
    Expr,
    Type,
    Path,
}

/// Somewhere that options are written.
pub struct Place {
    /// Such as "a field".
    pub noun: &'static str,
    pub keys: &'static [Key],
    /// The nouns and keys of the places where a stray option may belong.
    pub others: &'static [(&'static str, &'static [Key])],
}

enum Value {
    Flag,
    Texts(Vec<LitStr>),
    Expr(Box<Expr>),
    Type(Box<Type>),
    Path(Path),
}

struct Given {
    key: Key,
    word: Ident,
    value: Value,
}

/// The options that were written correctly in one place.
#[derive(Default)]
pub struct Options(Vec<Given>);

impl Options {
    /// Reads the arguments of an attribute macro.
    pub fn parse(tokens: TokenStream, place: &Place, errors: &mut Errors) -> Self {
        let mut options = Self::default();
        options.read(tokens, place, errors);
        options
    }

    /// Reads every `#[name(..)]` among `attributes`.
    pub fn among(attributes: &[Attribute], name: &str, place: &Place, errors: &mut Errors) -> Self {
        let mut options = Self::default();
        for attribute in attributes.iter().filter(|attribute| attribute.path().is_ident(name)) {
            match &attribute.meta {
                Meta::List(list) => options.read(list.tokens.clone(), place, errors),
                other => errors.at(other, format!("options go in parentheses: `#[{name}(..)]`")),
            }
        }
        options
    }

    /// Reads one more list.
    pub fn read(&mut self, tokens: TokenStream, place: &Place, errors: &mut Errors) {
        let list = |input: ParseStream<'_>| {
            while !input.is_empty() {
                if let Err(error) = self.read_one(input, place) {
                    errors.push(error);
                    skip_option(input, place)?;
                }
                input.parse::<Option<Token![,]>>()?;
            }
            Ok(())
        };
        let outcome = list.parse2(tokens);
        errors.keep(outcome);
    }

    fn read_one(&mut self, input: ParseStream<'_>, place: &Place) -> syn::Result<()> {
        let word = Ident::parse_any(input).map_err(|error| {
            Error::new(error.span(), format!("expected an option; {}", place.offer()))
        })?;
        let Some(&key) = place.keys.iter().find(|key| word == key.name) else {
            return Err(Error::new(word.span(), place.unknown(&word.to_string())));
        };
        let value = read_value(input, key.form).map_err(|_| misspelled(&word, key))?;
        if input.peek(Ident::peek_any) {
            return Err(input.error("expected a comma between options"));
        }
        if !input.is_empty() && !input.peek(Token![,]) {
            return Err(misspelled(&word, key));
        }
        if key.form != Form::Texts && self.has(key) {
            return Err(Error::new(word.span(), format!("`{word}` is given twice; keep one")));
        }
        self.0.push(Given { key, word, value });
        Ok(())
    }

    fn values(&self, key: Key) -> impl Iterator<Item = &Value> {
        self.0.iter().filter(move |given| given.key == key).map(|given| &given.value)
    }

    /// The option's name where it was written.
    pub fn word(&self, key: Key) -> Option<&Ident> {
        self.0.iter().find(|given| given.key == key).map(|given| &given.word)
    }

    pub fn has(&self, key: Key) -> bool {
        self.word(key).is_some()
    }

    pub fn texts(&self, key: Key) -> impl Iterator<Item = &LitStr> {
        self.values(key).flat_map(|value| match value {
            Value::Texts(texts) => texts.as_slice(),
            _ => &[],
        })
    }

    pub fn text(&self, key: Key) -> Option<&LitStr> {
        self.texts(key).next()
    }

    pub fn expr(&self, key: Key) -> Option<&Expr> {
        let Value::Expr(expr) = self.values(key).next()? else { return None };
        Some(expr)
    }

    pub fn ty(&self, key: Key) -> Option<&Type> {
        let Value::Type(ty) = self.values(key).next()? else { return None };
        Some(ty)
    }

    pub fn path(&self, key: Key) -> Option<&Path> {
        let Value::Path(path) = self.values(key).next()? else { return None };
        Some(path)
    }

    /// Reports and forgets each option that `is_refused`. `why` follows the option's name.
    pub fn refuse(&mut self, is_refused: impl Fn(Key) -> bool, why: &str, errors: &mut Errors) {
        for given in self.0.extract_if(.., |given| is_refused(given.key)) {
            errors.at(&given.word, format!("`{}` {why}", given.word));
        }
    }
}

impl Place {
    fn offer(&self) -> String {
        let names: Vec<_> = self.keys.iter().map(|key| format!("`{}`", key.name)).collect();
        format!("{} takes {}", self.noun, names.join(", "))
    }

    fn unknown(&self, word: &str) -> String {
        let knows = |keys: &[Key]| keys.iter().any(|key| key.name == word);
        if let Some((home, _)) = self.others.iter().find(|(_, keys)| knows(keys)) {
            return format!("`{word}` is not an option of {}; it belongs on {home}", self.noun);
        }
        let distances =
            self.keys.iter().map(|key| (strsim::osa_distance(word, key.name), key.name));
        match distances.min() {
            Some((distance, name)) if distance <= name.len().div_ceil(3) => {
                format!("unknown option `{word}`; did you mean `{name}`?")
            }
            _ => format!("unknown option `{word}`; {}", self.offer()),
        }
    }
}

fn misspelled(word: &Ident, key: Key) -> Error {
    let wants = match key.form {
        Form::Flag => "no value",
        Form::Text | Form::Texts => "text in quotes",
        Form::Expr => "an expression",
        Form::Type => "a type",
        Form::Path => "a path",
    };
    Error::new(word.span(), format!("`{word}` takes {wants}; write it like `{}`", key.example))
}

fn read_value(input: ParseStream<'_>, form: Form) -> syn::Result<Value> {
    if form == Form::Texts && input.peek(token::Paren) {
        let list;
        syn::parenthesized!(list in input);
        let texts = Punctuated::<LitStr, Token![,]>::parse_terminated.parse2(list.parse()?)?;
        return Ok(Value::Texts(texts.into_iter().collect()));
    }
    if form != Form::Flag {
        input.parse::<Token![=]>()?;
    }
    Ok(match form {
        Form::Flag => Value::Flag,
        Form::Text | Form::Texts => Value::Texts(vec![input.parse()?]),
        Form::Expr => Value::Expr(input.parse()?),
        Form::Type => Value::Type(maybe_quoted(input)?),
        Form::Path => Value::Path(maybe_quoted(input)?),
    })
}

/// serde wants paths in quotes, and the habit is harmless.
fn maybe_quoted<T: Parse>(input: ParseStream<'_>) -> syn::Result<T> {
    if input.peek(LitStr) { input.parse::<LitStr>()?.parse() } else { input.parse() }
}

/// Moves to the comma before the next known option. An earlier comma may be part of the value.
fn skip_option(input: ParseStream<'_>, place: &Place) -> syn::Result<()> {
    let mut is_nested = false;
    while !input.is_empty() {
        if input.peek(Token![,]) {
            let next = input.cursor().punct().and_then(|(_, rest)| rest.ident());
            let is_known = |word: &Ident| place.keys.iter().any(|key| word == key.name);
            if !is_nested || next.is_some_and(|(word, _)| is_known(&word)) {
                break;
            }
        }
        is_nested |= input.peek(Token![<]) || input.peek(Token![|]);
        input.parse::<TokenTree>()?;
    }
    Ok(())
}
