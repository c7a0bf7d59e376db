//! Reads and checks one function of a `#[rules]` block.

use proc_macro2::Span;
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{
    FnArg, GenericParam, ImplItemFn, Meta, PatType, Receiver, ReceiverKind, ReturnType, Safety,
    Signature, Type,
};

use super::ast::{Borrow, Role, RuleFunction, RuleParameter, Stage};
use super::attributes::{TakenAttribute, take_attributes};
use super::options::ModelRuleOptions;
use super::parameters;
use crate::common::element_paths::check_element_name;
use crate::common::errors::Errors;
use crate::common::notes::Notes;
use crate::common::options::similar_name;
use crate::common::syntax::{
    bare_type, cfg_attributes, first_argument_if_named, is_named, is_unit, typed_parameters,
};
use crate::common::tokens::mentions;

/// An attribute that says what a function is for.
#[derive(Clone, Copy)]
enum RuleAttribute {
    Model,
    Write(Stage),
    Validate,
    Setup,
}

const RULE_ATTRIBUTES: [(&str, RuleAttribute); 6] = [
    ("model", RuleAttribute::Model),
    ("defaults", RuleAttribute::Write(Stage::Defaults)),
    ("mutate", RuleAttribute::Write(Stage::Mutate)),
    ("finalize", RuleAttribute::Write(Stage::Finalize)),
    ("validate", RuleAttribute::Validate),
    ("setup", RuleAttribute::Setup),
];

/// Removes our attributes from `function`, and returns one rule for each of its rule attributes.
/// It can have several only through `cfg_attr`.
pub fn rule_functions(function: &mut ImplItemFn, errors: &mut Errors) -> Vec<RuleFunction> {
    let rule_attributes =
        take_attributes(&mut function.attrs, &RULE_ATTRIBUTES.map(|(name, _)| name));
    for misplaced in take_attributes(&mut function.attrs, &["at"]) {
        errors.at(misplaced.meta, "`#[at]` goes on the parameter that it binds");
    }
    let at_attributes = take_at_attributes(&mut function.sig);
    if rule_attributes.is_empty() {
        check_not_a_forgotten_rule(function, &at_attributes, errors);
        return Vec::new();
    }

    let error_count_before = errors.len();
    // Left in place, it would also need the lifetime of a handle to be written out.
    if let Some(keyword) = function.sig.asyncness.take() {
        errors.at(keyword, "a rule cannot be `async`: the model calls it and does not wait");
    }
    let signature = &function.sig;
    for extra in rule_attributes.iter().filter(|attribute| attribute.is_unconditional()).skip(1) {
        errors.at(&extra.meta, "a function is one kind of rule; keep one of these attributes");
    }
    check_callable(signature, errors);
    let mut parameters = Vec::new();
    for (parameter, attributes) in typed_parameters(signature).zip(at_attributes) {
        parameters.push(parameters::parse(parameter, attributes, &signature.generics, errors));
    }

    let notes = Notes::of(&function.attrs);
    let function_cfgs = cfg_attributes(&function.attrs);
    let allow = notes.deprecation().is_some().then(|| quote!(#[allow(deprecated)]));
    let mut rules = Vec::new();
    for TakenAttribute { meta, cfgs } in rule_attributes {
        let role = RoleParser { signature, parameters: &parameters, errors }.role(&meta);
        // After an error, a call of the function would only add confusing type errors.
        if let Some(role) = role
            && errors.len() == error_count_before
        {
            rules.push(RuleFunction {
                ident: signature.ident.clone(),
                call_attributes: quote!(#function_cfgs #cfgs #allow),
                docs: notes.docs(),
                return_span: return_span(signature),
                takes_self: signature.receiver().is_some(),
                role,
            });
        }
    }
    rules
}

/// Removes the `#[at]` attributes, and returns a list of them for each parameter except `self`.
fn take_at_attributes(signature: &mut Signature) -> Vec<Vec<TakenAttribute>> {
    let mut taken = Vec::new();
    for input in &mut signature.inputs {
        if let FnArg::Typed(parameter) = input {
            taken.push(take_attributes(&mut parameter.attrs, &["at"]));
        }
    }
    taken
}

fn return_span(signature: &Signature) -> Span {
    match &signature.output {
        ReturnType::Type(_, ty) => ty.span(),
        ReturnType::Default => signature.ident.span(),
    }
}

/// A function without a rule attribute is a helper. If it looks like a rule, its author probably
/// forgot the attribute, and it would silently never run.
fn check_not_a_forgotten_rule(
    function: &mut ImplItemFn,
    at_attributes: &[Vec<TakenAttribute>],
    errors: &mut Errors,
) {
    let signature = &function.sig;
    let evidence = if typed_parameters(signature).any(is_mutable_handle) {
        "takes a handle"
    } else if at_attributes.iter().any(|attributes| !attributes.is_empty()) {
        "has a parameter with `#[at]`"
    } else {
        return;
    };
    for (position, attribute) in function.attrs.iter().enumerate() {
        let written = attribute.path().get_ident().map(ToString::to_string).unwrap_or_default();
        if let Some(meant) = similar_name(&written, RULE_ATTRIBUTES.map(|(name, _)| name)) {
            let message =
                format!("`#[{written}]` is not a kind of rule; did you mean `#[{meant}]`?");
            return errors.at(function.attrs.remove(position).meta, message);
        }
    }
    let message = format!(
        "`{}` {evidence} but has no rule attribute, so it would never run; add `#[model]`, \
         `#[defaults]`, `#[mutate]`, `#[finalize]` or `#[validate]`, or move a helper to another \
         impl block",
        signature.ident
    );
    errors.at(&signature.ident, message);
}

/// Whether the parameter's type looks like `&mut Dsl<Archive>` or `&mut ArchiveDsl`.
fn is_mutable_handle(parameter: &PatType) -> bool {
    let Type::Reference(reference) = bare_type(&parameter.ty) else { return false };
    let Type::Path(target) = bare_type(&reference.elem) else { return false };
    let Some(last) = target.path.segments.last() else { return false };
    reference.mutability.is_some() && last.ident.to_string().ends_with("Dsl")
}

/// Whether `receiver` is `&self` or `self: &Self`.
fn is_shared_reference(receiver: &Receiver) -> bool {
    match &receiver.kind {
        ReceiverKind::Reference(_, _, mutability) => mutability.is_none(),
        ReceiverKind::Typed(_, ty) => {
            matches!(bare_type(ty), Type::Reference(reference) if reference.mutability.is_none())
        }
        _ => false,
    }
}

/// The model cannot call a function that is generic or `unsafe`.
fn check_callable(signature: &Signature, errors: &mut Errors) {
    const GENERIC: &str =
        "a rule cannot be generic, since its types say what it binds to; name the type";
    for parameter in &signature.generics.params {
        if !matches!(parameter, GenericParam::Lifetime(_)) {
            errors.at(parameter, GENERIC);
        }
    }
    for parameter in typed_parameters(signature) {
        if mentions(&parameter.ty, |ident| ident == "impl") {
            errors.at(&parameter.ty, GENERIC);
        }
    }
    if let Safety::Unsafe(keyword) = &signature.safety {
        errors.at(keyword, "a rule cannot be `unsafe`: the model cannot keep its promises");
    }
}

/// Checks a function against what its rule attribute requires.
struct RoleParser<'a> {
    signature: &'a Signature,
    parameters: &'a [RuleParameter],
    errors: &'a mut Errors,
}

impl RoleParser<'_> {
    fn role(&mut self, meta: &Meta) -> Option<Role> {
        let (name, attribute) =
            RULE_ATTRIBUTES.into_iter().find(|(name, _)| meta.path().is_ident(name))?;
        self.check_no_arguments(meta, name, attribute);
        if !matches!(attribute, RuleAttribute::Setup)
            && let Some(receiver) = self.signature.receiver()
            && !is_shared_reference(receiver)
        {
            let message = "a rule shares its plugin with the other rules; take `&self`";
            self.errors.at(receiver, message);
        }
        match attribute {
            RuleAttribute::Model => self.model_rule(meta),
            RuleAttribute::Write(stage) => self.write_rule(name, stage),
            RuleAttribute::Validate => self.validate_rule(),
            RuleAttribute::Setup => Some(self.setup()),
        }
    }

    fn check_no_arguments(&mut self, meta: &Meta, name: &str, attribute: RuleAttribute) {
        let hint = match attribute {
            RuleAttribute::Model => return,
            RuleAttribute::Setup => "",
            RuleAttribute::Write(_) | RuleAttribute::Validate => {
                "; a path goes on the parameter, in `#[at(\"..\")]`"
            }
        };
        if !matches!(meta, Meta::Path(_)) {
            self.errors.at(meta, format!("`#[{name}]` takes no arguments{hint}"));
        }
    }

    fn model_rule(&mut self, meta: &Meta) -> Option<Role> {
        let name = self.element_name(meta);
        if !self.is_first_parameter_mutable() {
            self.check_immutable_from(0);
            self.check_returns_element();
            return Some(Role::Produce { name, inputs: self.parameters.to_vec() });
        }
        self.check_immutable_from(1);
        let (subject, inputs) = self.subject_and_inputs("&mut Dsl<Archive>")?;
        for at in &subject.paths {
            let message =
                "a `#[model]` rule creates its subject; name it with `#[model(\"name\")]`";
            self.errors.at(&at.path, message);
        }
        Some(Role::Create { name, subject, inputs })
    }

    fn write_rule(&mut self, attribute_name: &str, stage: Stage) -> Option<Role> {
        let (subject, inputs) = self.subject_and_inputs("&mut Dsl<Archive>")?;
        if !self.is_first_parameter_mutable()
            && let Some(misplaced) =
                typed_parameters(self.signature).find(|one| is_mutable_handle(one))
        {
            let message =
                "the subject that a rule changes is its first parameter; move this one first";
            self.errors.at(misplaced, message);
            return None;
        }
        if !self.is_first_parameter_mutable() {
            self.report_at_subject_type(&format!(
                "the first parameter of a `#[{attribute_name}]` rule is the subject that it \
                 changes; take `&mut Dsl<T>`, or `&mut T` for an unmanaged element"
            ));
        }
        self.check_immutable_from(1);
        Some(Role::Write { stage, subject, inputs })
    }

    fn validate_rule(&mut self) -> Option<Role> {
        let (subject, inputs) = self.subject_and_inputs("&Archive")?;
        if self.is_first_parameter_mutable() {
            self.report_at_subject_type(
                "a `#[validate]` rule cannot change its subject; take `&T` or `Closed<T>`",
            );
            self.check_immutable_from(1);
        } else {
            // The subject is read like an input, so it cannot be a `&Dsl<T>` either.
            self.check_immutable_from(0);
        }
        Some(Role::Validate { subject, inputs })
    }

    fn setup(&mut self) -> Role {
        let takes_only_model = match self.parameters {
            [only] => only.borrow == Borrow::Mutable && only.paths.is_empty(),
            _ => false,
        };
        if !takes_only_model || typed_parameters(self.signature).any(is_mutable_handle) {
            let message = "a `#[setup]` function takes one parameter, `model: &mut Model`";
            self.errors.at(&self.signature.ident, message);
        }
        Role::Setup
    }

    fn is_first_parameter_mutable(&self) -> bool {
        self.parameters.first().is_some_and(|first| first.borrow == Borrow::Mutable)
    }

    /// Splits off the first parameter. If there is none, reports it with `example_type` as a hint.
    fn subject_and_inputs(
        &mut self,
        example_type: &str,
    ) -> Option<(RuleParameter, Vec<RuleParameter>)> {
        let Some((subject, inputs)) = self.parameters.split_first() else {
            let message = format!(
                "this rule has no subject; give it a first parameter such as \
                 `archive: {example_type}`"
            );
            self.errors.at(&self.signature.ident, message);
            return None;
        };
        Some((subject.clone(), inputs.to_vec()))
    }

    fn report_at_subject_type(&mut self, message: &str) {
        if let Some(subject) = typed_parameters(self.signature).next() {
            self.errors.at(&subject.ty, message);
        }
    }

    /// Reports each `&mut T` or `&Dsl<T>` among the parameters from `first_index` on.
    fn check_immutable_from(&mut self, first_index: usize) {
        for parameter in typed_parameters(self.signature).skip(first_index) {
            if let Type::Reference(reference) = bare_type(&parameter.ty)
                && (reference.mutability.is_some() || is_named(&reference.elem, "Dsl"))
            {
                let message = "an input is closed, so it cannot change; take `&T` or `Closed<T>`. \
                               Only the first parameter is the subject";
                self.errors.at(&parameter.ty, message);
            }
        }
    }

    /// Reports a function that returns `()` or `Result<(), E>`.
    fn check_returns_element(&mut self) {
        let returns_element = match &self.signature.output {
            ReturnType::Type(_, ty) => {
                !is_unit(first_argument_if_named(ty, "Result").unwrap_or(ty))
            }
            ReturnType::Default => false,
        };
        if !returns_element {
            let message = "this rule has no subject; give it a first parameter such as \
                           `archive: &mut Dsl<Archive>`, or return the element";
            self.errors.at(&self.signature.ident, message);
        }
    }

    /// The name in `#[model("name")]`, or else the name of the function.
    fn element_name(&mut self, meta: &Meta) -> String {
        let Some(options) = ModelRuleOptions::parse(meta) else {
            self.errors.at(meta, "`#[model]` takes a name in quotes: `#[model(\"archive\")]`");
            return String::new();
        };
        let function_name = &self.signature.ident;
        let (name, tokens) = match options.name {
            Some(name) => (name.value(), name.into_token_stream()),
            None => (function_name.unraw().to_string(), function_name.to_token_stream()),
        };
        if let Err(message) = check_element_name(&name) {
            self.errors.at(tokens, message);
        }
        name
    }
}
