//! Turns the functions of a `#[rules]` block into rules.

use std::any::Any;
use std::fmt::Display;
use std::marker::PhantomData;
use std::sync::Arc;

use enhance_runtime::erased::{Erased, cast_mut, mismatch};
use enhance_runtime::wording::short_type_name;

use super::{BindingSite, IntoEnding, TypeProbe};
use crate::model::rule::{
    Action, Binding, Ending, Input, Inputs, Label, PluginSettings, Purity, Rule, Stage,
};
use crate::{
    Blank, Configurable, Dsl, Error, Handle, Model, Origin, Problem, ProblemKind, Readable, Rules,
};

/// What `Plugin::apply` returns.
pub type ApplyResult = crate::Result<()>;

/// The end of a plugin's `apply`.
pub fn add_rules(model: &mut Model, plugin: &impl Rules) -> ApplyResult {
    let Some(settings) = plugin.__settings() else { return model.add_rules(plugin.rules(None)) };
    let Some(shared) = model.plugin_in_progress(settings) else {
        let name = short_type_name(plugin.__type().1);
        let message = format!("{name} has rules that take `&self`, so the model has to own it");
        return Err(Problem::new(ProblemKind::Unsupported, message)
            .with_help(
                "pass it, or an `Arc` of it, to `model.apply` instead of calling `Plugin::apply`",
            )
            .into());
    };
    model.add_rules(plugin.rules(Some(&shared)))
}

/// The plugin, for a rule that takes `&self`.
pub type Shared<'a> = Option<&'a Arc<dyn PluginSettings>>;

/// What a `#[setup]` function returned. An error of this library keeps its problems.
pub fn set_up<R: IntoEnding + 'static>(returned: R, origin: Origin) -> ApplyResult {
    let mut returned = Some(returned);
    if let Some(own) = (&mut returned as &mut dyn Any).downcast_mut::<Option<ApplyResult>>() {
        return own.take().unwrap_or(Ok(()));
    }
    let failed =
        |reason| Error::from(Problem::new(ProblemKind::Failed, reason).with_origin(origin));
    returned.map_or(Ok(()), IntoEnding::into_ending).map_err(failed)
}

/// What every kind of rule starts with.
pub struct RuleHead {
    label: Label,
    plugin: Option<Arc<dyn PluginSettings>>,
}

/// How messages and documentation describe a rule, and the plugin if the rule takes `&self`.
pub fn head(
    name: &'static str,
    origin: Origin,
    docs: &'static str,
    purity: Purity,
    plugin: Shared<'_>,
) -> RuleHead {
    RuleHead { label: Label { docs, purity, ..Label::at(name, origin) }, plugin: plugin.cloned() }
}

/// The inputs that have not been passed to the function yet.
pub struct Remaining<'a> {
    inputs: std::slice::Iter<'a, Input>,
    plugin: Option<&'a dyn PluginSettings>,
}

impl<'a> Remaining<'a> {
    fn of(inputs: &'a Inputs<'_>, plugin: Option<&'a dyn PluginSettings>) -> Self {
        Self { inputs: inputs.iter(), plugin }
    }

    /// The function's `&self`.
    pub fn plugin<P: 'static>(&self) -> &'a P {
        let settings = self.plugin.and_then(|plugin| plugin.settings()?.downcast_ref());
        settings.unwrap_or_else(|| mismatch())
    }

    /// The next input.
    pub fn take(&mut self) -> &'a Input {
        self.inputs.next().unwrap_or_else(|| mismatch())
    }
}

/// A `#[validate]` rule.
pub fn validate(
    RuleHead { label, plugin }: RuleHead,
    subject: Binding,
    inputs: Vec<Binding>,
    body: fn(&Input, &mut Remaining<'_>) -> Ending,
) -> Rule {
    let action = Action::check(move |subject, inputs| {
        body(subject, &mut Remaining::of(inputs, plugin.as_deref()))
    });
    Rule::new(label, Stage::Validate, subject, inputs, action)
}

/// A `#[model]` rule that returns its element.
pub fn produce<T: Send + Sync + 'static>(
    RuleHead { label, plugin }: RuleHead,
    name: &'static str,
    inputs: Vec<Binding>,
    body: fn(&mut Remaining<'_>) -> Result<T, String>,
) -> Rule {
    Rule::produce(label, name, inputs, move |inputs| {
        body(&mut Remaining::of(inputs, plugin.as_deref()))
    })
}

/// Tells a `Result` from an element.
pub trait ProductKind {
    /// [`Fallible`] or [`Certain`].
    type Kind;

    /// The marker for the return type.
    fn __product(self) -> Self::Kind;
}

/// The function returns a `Result`.
pub struct Fallible;
/// The function returns its element.
pub struct Certain;

impl<T, E> ProductKind for &TypeProbe<Result<T, E>> {
    type Kind = Fallible;

    fn __product(self) -> Fallible {
        Fallible
    }
}

impl<T> ProductKind for TypeProbe<T> {
    type Kind = Certain;

    fn __product(self) -> Certain {
        Certain
    }
}

impl Fallible {
    /// The element, or the text of the error.
    pub fn take<T>(self, product: Result<T, impl Display>) -> Result<T, String> {
        product.map_err(|error| error.to_string())
    }
}

impl Certain {
    /// The element.
    pub fn take<T>(self, product: T) -> Result<T, String> {
        Ok(product)
    }
}

/// Tells a handle from an unmanaged element.
pub trait SubjectKind {
    /// [`Handled`] or [`Plain`].
    type Kind;

    /// The marker for the subject's type.
    fn __subject(self) -> Self::Kind;
}

/// The subject is the handle of a `T`.
pub struct Handled<T: ?Sized>(PhantomData<T>);
/// The subject is a `T` itself.
pub struct Plain<T: ?Sized>(PhantomData<T>);

impl<H: Handle> SubjectKind for &TypeProbe<H> {
    type Kind = Handled<H::Subject>;

    fn __subject(self) -> Self::Kind {
        Handled(PhantomData)
    }
}

impl<T: ?Sized> SubjectKind for TypeProbe<T> {
    type Kind = Plain<T>;

    fn __subject(self) -> Plain<T> {
        Plain(PhantomData)
    }
}

/// The subject of a `#[model]` rule.
pub fn created<T: ?Sized>() -> Handled<T> {
    Handled(PhantomData)
}

type Configures<T> = fn(&mut Dsl<'_, T>, &mut Remaining<'_>) -> Ending;

impl<T: ?Sized + Configurable> Handled<T> {
    fn action(plugin: Option<Arc<dyn PluginSettings>>, body: Configures<T>) -> Action {
        Action::write(move |cursor, inputs| {
            body(&mut T::handle(cursor), &mut Remaining::of(inputs, plugin.as_deref()))
        })
    }

    /// A `#[model]` rule.
    pub fn create(
        self,
        RuleHead { label, plugin }: RuleHead,
        name: &'static str,
        inputs: Vec<Binding>,
        body: Configures<T>,
    ) -> Rule
    where
        T: Creatable,
    {
        T::rule(label, name, inputs, Self::action(plugin, body))
    }

    /// A rule that changes its subject.
    pub fn write(
        self,
        RuleHead { label, plugin }: RuleHead,
        stage: Stage,
        subject: BindingSite,
        inputs: Vec<Binding>,
        body: Configures<T>,
    ) -> Rule {
        Rule::new(label, stage, subject.binding::<T>(), inputs, Self::action(plugin, body))
    }
}

impl<T: ?Sized> Plain<T> {
    /// A rule that changes its subject.
    pub fn write(
        self,
        RuleHead { label, plugin }: RuleHead,
        stage: Stage,
        subject: BindingSite,
        inputs: Vec<Binding>,
        body: fn(&mut T, &mut Remaining<'_>) -> Ending,
    ) -> Rule
    where
        T: Unmanaged,
    {
        let origin = label.origin.clone();
        let action = Action::write(move |mut cursor, inputs| {
            cursor.mutate(&origin, |value, _| {
                body(T::of(value), &mut Remaining::of(inputs, plugin.as_deref()))
            })
        });
        Rule::new(label, stage, subject.binding::<T>(), inputs, action)
    }
}

/// A type that a rule can change with no handle.
#[diagnostic::on_unimplemented(
    message = "a rule cannot change an element as a `&mut {Self}`",
    note = "take `&mut Dsl<T>`, or `&mut T` for an unmanaged element, whose type is `Sized + Send + Sync`"
)]
pub trait Unmanaged: Readable {
    /// The element as this type.
    fn of(value: &mut Erased) -> &mut Self;
}

#[diagnostic::do_not_recommend]
impl<T: Any + Send + Sync> Unmanaged for T {
    fn of(value: &mut Erased) -> &mut Self {
        cast_mut(value)
    }
}

/// A type of which the model can make a blank value.
#[diagnostic::on_unimplemented(
    message = "an element of type `{Self}` cannot be created",
    note = "name a struct that derives `Managed`, a `ModelMap` or a `ModelSet`"
)]
pub trait Creatable {
    /// The rule that creates it.
    fn rule(label: Label, name: &'static str, inputs: Vec<Binding>, action: Action) -> Rule;
}

#[diagnostic::do_not_recommend]
impl<T: Blank> Creatable for T {
    fn rule(label: Label, name: &'static str, inputs: Vec<Binding>, action: Action) -> Rule {
        Rule::create::<T>(label, name, inputs, action)
    }
}
