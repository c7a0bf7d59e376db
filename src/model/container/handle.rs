//! What the handles of both containers can do.

use std::any::TypeId;
use std::fmt::Display;
use std::sync::{Arc, Mutex, PoisonError};

use enhance_engine::handle::Handle;
use enhance_engine::handle::{Configurable, Dsl, Element};
use enhance_engine::read::Selects;
use enhance_runtime::field::Managed;
use enhance_runtime::origin::Origin;

use crate::model::plugin::{Rules, identity_of};
use crate::model::request::{Body, Request, RuleSet, Selection, Timing};
use crate::model::rule::{Action, Label, RuleInfo, TypeRef};

/// Seals [`ContainerHandle`].
pub trait OfContainer: Handle {}

/// An element type that can be created without naming another.
#[diagnostic::on_unimplemented(
    message = "`create` cannot tell which type of `{Self}` to create",
    label = "this container holds any `{Self}`",
    note = "name the type: `create_as::<Type>(..)`"
)]
pub trait Concrete {}

#[diagnostic::do_not_recommend]
impl<T: Managed> Concrete for T {}

/// Rules for many elements of a `ModelMap<T>` or a `ModelSet<T>`. They hold for elements created
/// before and after them, and run on each one only when that element is needed.
///
/// A closure is never run for two elements at once. Under parallel closing, put heavy work in a
/// `#[rules]` type and use [`apply_to_all`](Self::apply_to_all).
pub trait ContainerHandle<T: ?Sized + Element>: OfContainer {
    /// Configures every element, in turn with the `mutate` rules.
    #[track_caller]
    fn all(&mut self, action: impl Fn(&mut Dsl<'_, T>) + Send + 'static) -> &mut Self {
        configure(self, "all", Selection::All(None), Timing::InTurn, repeated::<T>(action))
    }

    /// Configures every element of type `S`, in turn with the `mutate` rules. `S` is a struct, or a
    /// `dyn Trait` that is [registered as a view](crate::Model::register_view).
    #[track_caller]
    fn with_type<S: ?Sized + Element + Selects<T>>(
        &mut self,
        action: impl Fn(&mut Dsl<'_, S>) + Send + 'static,
    ) -> &mut Self {
        configure(
            self,
            "with_type",
            Selection::All(Some(TypeRef::of::<S>())),
            Timing::InTurn,
            repeated::<S>(action),
        )
    }

    /// Configures every element before its creator does.
    #[track_caller]
    fn before_each(&mut self, action: impl Fn(&mut Dsl<'_, T>) + Send + 'static) -> &mut Self {
        configure(
            self,
            "before_each",
            Selection::All(None),
            Timing::BeforeEach,
            repeated::<T>(action),
        )
    }

    /// Configures every element after the user has, with the `finalize` rules.
    #[track_caller]
    fn after_each(&mut self, action: impl Fn(&mut Dsl<'_, T>) + Send + 'static) -> &mut Self {
        configure(
            self,
            "after_each",
            Selection::All(None),
            Timing::AfterEach,
            repeated::<T>(action),
        )
    }

    /// Judges every element once nothing can change it.
    #[track_caller]
    fn validate_each<E: Display>(
        &mut self,
        check: impl Fn(&T) -> Result<(), E> + Send + 'static,
    ) -> &mut Self {
        let check = Mutex::new(check);
        let action = Action::check(move |element, _| {
            check.lock().unwrap_or_else(PoisonError::into_inner)(element.get())
                .map_err(|error| error.to_string())
        });
        configure(self, "validate_each", Selection::All(None), Timing::ValidateEach, action)
    }

    /// Applies the rules of a `#[rules]` type to every element. A rule's subject is the element or
    /// lies inside it; its inputs are found in the model as usual.
    #[track_caller]
    fn apply_to_all(&mut self, rules: impl Rules) -> &mut Self {
        apply_rules(self, Selection::All(None), rules)
    }

    /// [`apply_to_all`](Self::apply_to_all) for the elements of type `S`.
    #[track_caller]
    fn apply_to_type<S: ?Sized + Element + Selects<T>>(&mut self, rules: impl Rules) -> &mut Self {
        apply_rules(self, Selection::All(Some(TypeRef::of::<S>())), rules)
    }
}

/// The mutex lets the closure be `Send` without being `Sync`.
fn repeated<T: ?Sized + Configurable>(action: impl Fn(&mut Dsl<'_, T>) + Send + 'static) -> Action {
    let action = Mutex::new(action);
    Action::write(move |element, _| {
        action.lock().unwrap_or_else(PoisonError::into_inner)(&mut T::handle(element));
        Ok(())
    })
}

pub(super) fn ask<H: ?Sized + Handle>(handle: &mut H, request: Request) -> &mut H {
    request.push(&mut handle.__cursor_mut());
    handle
}

#[track_caller]
pub(super) fn configure<'h, H: ?Sized + Handle>(
    handle: &'h mut H,
    method: &'static str,
    selection: Selection,
    timing: Timing,
    action: Action,
) -> &'h mut H {
    let body = body(handle, method, action);
    ask(handle, Request::Configure(selection, timing, body))
}

/// Joins the method that took a closure to the rule that called it.
const WITHIN: &str = "(..) in ";

/// The rule at the bottom of any closures, so that names do not grow with nesting.
fn outermost(name: &str) -> &str {
    name.split_once(WITHIN).map_or(name, |(_, rule)| rule)
}

/// A closure given to `method`, named after the rule that gives it.
#[track_caller]
pub(super) fn body<H: ?Sized + Handle>(
    handle: &mut H,
    method: &'static str,
    action: Action,
) -> Body {
    let mut cursor = handle.__cursor_mut();
    let label = match cursor.session().actor.as_deref().and_then(RuleInfo::of) {
        Some(rule) => Label {
            name: format!("{method}{WITHIN}{}", outermost(&rule.label.name)).into(),
            origin: Origin::caller(),
            ..rule.label.clone()
        },
        None => Label::new(format!("{method}{WITHIN}the node")),
    };
    Body { label, inputs: Vec::new(), action }
}

#[track_caller]
pub(super) fn apply_rules<H: ?Sized + Handle, R: Rules>(
    handle: &mut H,
    selection: Selection,
    plugin: R,
) -> &mut H {
    let origin = Origin::caller();
    if let Some(warning) = identity_of(&plugin).warning {
        handle.__cursor_mut().warn(warning.with_origin(origin.clone()));
    }
    let has_settings = plugin.__settings().is_some() && size_of::<R>() > 0;
    let id = (!has_settings).then(TypeId::of::<R>);
    let plugin = Arc::new(plugin);
    let rules = R::rules(&plugin, Some(&(Arc::clone(&plugin) as _)));
    ask(handle, Request::Scoped(selection, RuleSet { id, origin, rules }))
}
