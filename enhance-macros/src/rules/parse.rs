//! Reads and checks one function of a `#[rules]` block.

use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::spanned::Spanned;
use syn::{FnArg, GenericParam, ImplItemFn, LitStr, Meta, PatType, ReturnType, Safety};
use syn::{Signature, Token, Type};

use super::ast::{Function, Parameter, Passing, Role};
use super::attributes::{Taken, conditions, take};
use super::paths::{check_path, refuse_name};
use crate::common::tokens::{mentions, peel, spelled};
use crate::common::{Errors, Notes};

const ROLES: &[&str] = &["model", "defaults", "mutate", "finalize", "validate", "setup"];

/// Strips our attributes from `function`, and gives those of its roles that are well formed. It
/// has several only through `cfg_attr`.
pub fn function(function: &mut ImplItemFn, errors: &mut Errors) -> Vec<Function> {
    let roles = take(&mut function.attrs, ROLES);
    for misplaced in take(&mut function.attrs, &["at"]) {
        errors.at(misplaced.meta, "`#[at]` goes on the parameter that it binds");
    }
    let paths: Vec<_> =
        typed_mut(&mut function.sig).map(|it| take(&mut it.attrs, &["at"])).collect();
    let signature = &function.sig;
    if roles.is_empty() {
        check_helper(signature, &paths, errors);
        return Vec::new();
    }
    let mut reader = Reader { signature, errors, is_sound: true };
    for extra in roles.iter().filter(|role| role.conditions.is_empty()).skip(1) {
        reader.refuse(&extra.meta, "a function is one kind of rule; keep one of these attributes");
    }
    reader.check_form();
    let parameters = typed(signature).zip(paths).map(|(it, paths)| reader.parameter(it, paths));
    let parameters: Vec<_> = parameters.collect();
    let notes = Notes::of(&function.attrs);
    let own = conditions(&function.attrs);
    let allowed = notes.deprecation().map(|_| quote!(#[allow(deprecated)]));
    let output = match &signature.output {
        ReturnType::Type(_, ty) => ty.span(),
        ReturnType::Default => signature.ident.span(),
    };
    let read = |Taken { meta, conditions }| {
        let role = reader.role(&meta, parameters.clone()).filter(|_| reader.is_sound)?;
        let (ident, carried) = (signature.ident.clone(), quote!(#own #conditions #allowed));
        Some(Function { ident, carried, docs: notes.docs(), output, role })
    };
    roles.into_iter().filter_map(read).collect()
}

fn typed(signature: &Signature) -> impl Iterator<Item = &PatType> {
    signature.inputs.iter().filter_map(|input| match input {
        FnArg::Typed(parameter) => Some(parameter),
        FnArg::Receiver(_) => None,
    })
}

fn typed_mut(signature: &mut Signature) -> impl Iterator<Item = &mut PatType> {
    signature.inputs.iter_mut().filter_map(|input| match input {
        FnArg::Typed(parameter) => Some(parameter),
        FnArg::Receiver(_) => None,
    })
}

/// A rule that has lost its attribute would otherwise never run, and say nothing.
fn check_helper(signature: &Signature, paths: &[Vec<Taken>], errors: &mut Errors) {
    let takes_handle = |parameter: &PatType| match peel(&parameter.ty) {
        Type::Reference(reference) => reference.mutability.is_some() && is_handle(&reference.elem),
        _ => false,
    };
    let sign = match () {
        () if typed(signature).any(takes_handle) => "takes a handle",
        () if paths.iter().any(|paths| !paths.is_empty()) => "has a parameter with `#[at]`",
        () => return,
    };
    let message = format!(
        "`{}` {sign} but has no rule attribute, so it would never run; add `#[model]`, \
         `#[defaults]`, `#[mutate]`, `#[finalize]` or `#[validate]`, or move a helper to another \
         impl block",
        signature.ident
    );
    errors.at(&signature.ident, message);
}

fn is_handle(ty: &Type) -> bool {
    let Type::Path(path) = peel(ty) else { return false };
    path.path.segments.last().is_some_and(|last| last.ident.to_string().ends_with("Dsl"))
}

struct Reader<'a> {
    signature: &'a Signature,
    errors: &'a mut Errors,
    is_sound: bool,
}

impl Reader<'_> {
    fn refuse(&mut self, tokens: impl ToTokens, message: impl std::fmt::Display) {
        self.is_sound = false;
        self.errors.at(tokens, message);
    }

    fn check_form(&mut self) {
        const GENERIC: &str =
            "a rule cannot be generic, since its types say what it binds to; name the type";
        let signature = self.signature;
        for parameter in &signature.generics.params {
            if !matches!(parameter, GenericParam::Lifetime(_)) {
                self.refuse(parameter, GENERIC);
            }
        }
        for parameter in typed(signature).filter(|it| mentions(&it.ty, |word| word == "impl")) {
            self.refuse(&parameter.ty, GENERIC);
        }
        if let Some(word) = &signature.asyncness {
            self.refuse(word, "a rule cannot be `async`: the model calls it and does not wait");
        }
        if let Safety::Unsafe(word) = &signature.safety {
            self.refuse(word, "a rule cannot be `unsafe`: the model cannot keep its promises");
        }
    }

    fn parameter(&mut self, parameter: &PatType, given: Vec<Taken>) -> Parameter {
        for extra in given.iter().filter(|path| path.conditions.is_empty()).skip(1) {
            self.refuse(&extra.meta, "`#[at]` is given twice; keep one");
        }
        let mut paths = Vec::new();
        for Taken { meta, conditions } in given {
            match text_argument(&meta, "path") {
                Some(path) if check_path(&path, self.errors) => paths.push((conditions, path)),
                Some(_) => self.is_sound = false,
                None => {
                    self.refuse(&meta, "`#[at]` takes a path in quotes: `#[at(\"tasks.pack\")]`")
                }
            }
        }
        let (passing, ty) = match peel(&parameter.ty) {
            Type::Reference(it) if it.mutability.is_some() => (Passing::Mutable, &*it.elem),
            Type::Reference(it) if spelled(&it.elem, "Closed").is_some() => {
                (Passing::BorrowedHandle, &*it.elem)
            }
            _ => (Passing::AsWritten, &*parameter.ty),
        };
        let span = parameter.pat.to_token_stream().into_iter().next().span();
        let ty = self.without_own_lifetimes(ty.to_token_stream());
        Parameter { span, conditions: conditions(&parameter.attrs), paths, passing, ty }
    }

    /// The function's lifetimes are not in scope where it is called.
    fn without_own_lifetimes(&self, tokens: TokenStream) -> TokenStream {
        let is_own =
            |word: &Ident| self.signature.generics.lifetimes().any(|it| it.lifetime.ident == *word);
        let mut follows_tick = false;
        let erase = |tree: TokenTree| {
            let is_tick = matches!(&tree, TokenTree::Punct(punct) if punct.as_char() == '\'');
            match (std::mem::replace(&mut follows_tick, is_tick), tree) {
                (true, TokenTree::Ident(word)) if is_own(&word) => {
                    Ident::new("_", word.span()).into()
                }
                (_, TokenTree::Group(group)) => {
                    let mut erased =
                        Group::new(group.delimiter(), self.without_own_lifetimes(group.stream()));
                    erased.set_span(group.span());
                    erased.into()
                }
                (_, tree) => tree,
            }
        };
        tokens.into_iter().map(erase).collect()
    }

    fn role(&mut self, meta: &Meta, mut inputs: Vec<Parameter>) -> Option<Role> {
        let word = meta.path().get_ident()?.to_string();
        if word != "model" && !matches!(meta, Meta::Path(_)) {
            let hint = if word == "setup" {
                ""
            } else {
                "; a path goes on the parameter, in `#[at(\"..\")]`"
            };
            self.refuse(meta, format!("`#[{word}]` takes no arguments{hint}"));
        }
        if word == "setup" {
            return Some(self.setup(&inputs));
        }
        if let Some(receiver) = self.signature.receiver() {
            let message = "a rule takes no `self`; for a plugin with settings of its own, add them \
                           as a service in a `#[setup]` function";
            self.refuse(receiver, message);
        }
        let writes = inputs.first().is_some_and(|first| first.passing == Passing::Mutable);
        let name = (word == "model").then(|| self.element_name(meta));
        if let Some(name) = name.clone().filter(|_| !writes) {
            self.check_inputs(0);
            self.check_product();
            return Some(Role::Produce { name, inputs });
        }
        let Some(written) = typed(self.signature).next() else {
            let example = if word == "validate" { "&Archive" } else { "&mut Dsl<Archive>" };
            let message = format!(
                "this rule has no subject; give it a first parameter such as `archive: {example}`"
            );
            self.refuse(&self.signature.ident, message);
            return None;
        };
        if word == "validate" && writes {
            self.refuse(
                &written.ty,
                "a `#[validate]` rule cannot change its subject; take `&T` or `Closed<T>`",
            );
        } else if word != "validate" && !writes {
            let message = format!(
                "the first parameter of a `#[{word}]` rule is the subject that it changes; take \
                 `&mut Dsl<T>`, or `&mut T` for an unmanaged element"
            );
            self.refuse(&written.ty, message);
        }
        self.check_inputs(usize::from(writes || word != "validate"));
        let subject = inputs.remove(0);
        let stage = match (name, word.as_str()) {
            (Some(name), _) => {
                for (_, path) in &subject.paths {
                    self.refuse(
                        path,
                        "a `#[model]` rule creates its subject; name it with `#[model(\"name\")]`",
                    );
                }
                return Some(Role::Create { name, subject, inputs });
            }
            (None, "validate") => return Some(Role::Validate { subject, inputs }),
            (None, "defaults") => "Defaults",
            (None, "mutate") => "Mutate",
            (None, _) => "Finalize",
        };
        Some(Role::Write { stage: Ident::new(stage, Span::call_site()), subject, inputs })
    }

    fn setup(&mut self, parameters: &[Parameter]) -> Role {
        if !matches!(parameters, [only] if only.passing == Passing::Mutable && only.paths.is_empty())
        {
            self.refuse(
                &self.signature.ident,
                "a `#[setup]` function takes one parameter, `model: &mut Model`",
            );
        }
        Role::Setup { takes_self: self.signature.receiver().is_some() }
    }

    fn check_inputs(&mut self, first: usize) {
        for parameter in typed(self.signature).skip(first) {
            if let Type::Reference(reference) = peel(&parameter.ty)
                && (reference.mutability.is_some() || spelled(&reference.elem, "Dsl").is_some())
            {
                let message = "an input is closed, so it cannot change; take `&T` or `Closed<T>`. \
                               Only the first parameter is the subject";
                self.refuse(&parameter.ty, message);
            }
        }
    }

    fn check_product(&mut self) {
        let is_unit = |ty: &Type| matches!(peel(ty), Type::Tuple(tuple) if tuple.elems.is_empty());
        if let ReturnType::Type(_, ty) = &self.signature.output
            && !is_unit(
                spelled(ty, "Result").and_then(|types| types.first().copied()).unwrap_or(ty),
            )
        {
            return;
        }
        let message = "this rule has no subject; give it a first parameter such as \
                       `archive: &mut Dsl<Archive>`, or return the element";
        self.refuse(&self.signature.ident, message);
    }

    fn element_name(&mut self, meta: &Meta) -> String {
        let ident = &self.signature.ident;
        let (name, written) = match (meta, text_argument(meta, "name")) {
            (_, Some(name)) => (name.value(), name.into_token_stream()),
            (Meta::Path(_), None) => (ident.unraw().to_string(), ident.to_token_stream()),
            (_, None) => {
                self.refuse(meta, "`#[model]` takes a name in quotes: `#[model(\"archive\")]`");
                return String::new();
            }
        };
        if let Some(refusal) = refuse_name(&name) {
            self.refuse(written, refusal);
        }
        name
    }
}

/// The text of `word("text")`, `word(key = "text")` or `word = "text"`.
fn text_argument(meta: &Meta, key: &str) -> Option<LitStr> {
    let argument = |input: ParseStream<'_>| {
        if input.fork().parse::<Ident>().is_ok_and(|word| word == key) {
            input.parse::<Ident>()?;
            input.parse::<Token![=]>()?;
        }
        let text = input.parse()?;
        input.parse::<Option<Token![,]>>()?;
        Ok(text)
    };
    match meta {
        Meta::List(list) => list.parse_args_with(argument).ok(),
        Meta::NameValue(pair) => syn::parse2(pair.value.to_token_stream()).ok(),
        Meta::Path(_) => None,
    }
}
