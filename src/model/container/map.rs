use std::marker::PhantomData;

use enhance_engine::handle::Closed;
use enhance_engine::handle::{Dsl, Element};
use enhance_engine::read::{Includes, Selects};
use enhance_engine::write::Cursor;
use enhance_runtime::argument::item;
use enhance_runtime::data::{Call, Data};
use enhance_runtime::field::Managed;
use enhance_runtime::origin::Origin;
use enhance_runtime::path::Segment;
use enhance_runtime::source::SourceOptions;

use super::handle::{Concrete, apply_rules, ask, body, configure};
use super::store::{ElementStore, container, read_as};
use crate::model::plugin::Rules;
use crate::model::request::{NewType, ORDER_METHOD, Request, Selection, Timing};
use crate::model::rule::{Action, TypeRef};

/// Named elements, in creation order unless [`order`](ModelMapDsl::order) changes it. `T` is a
/// managed struct, an enhanced `dyn Trait` or another container.
///
/// It is filled through its handle, [`ModelMapDsl`], and read once it has closed. In a model each
/// element is built only when it is needed; in a lone node, `finish` builds them all.
pub struct ModelMap<T: ?Sized>(ElementStore<T>);

/// Creates and configures the elements of a [`ModelMap`]. Nothing runs until an element is needed,
/// so an element's action cannot create siblings. [`ContainerHandle`](super::ContainerHandle) adds
/// `all`, `with_type`, `before_each`, `after_each` and `validate_each`.
pub struct ModelMapDsl<'a, T: ?Sized>(Cursor<'a>, PhantomData<fn() -> Box<T>>);

container!(ModelMap, ModelMapDsl, named: true);

impl<T: ?Sized + Element> ModelMap<T> {
    /// The element called `name`.
    pub fn get(&self, name: &str) -> Option<&Closed<T>> {
        self.0.get(name)
    }

    /// The names and the elements.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (&str, &Closed<T>)> + ExactSizeIterator {
        self.values().map(|element| (Closed::sealed(element).name(), element))
    }

    /// The names.
    pub fn names(&self) -> impl DoubleEndedIterator<Item = &str> + ExactSizeIterator {
        self.iter().map(|(name, _)| name)
    }

    /// The elements.
    pub fn values(&self) -> impl DoubleEndedIterator<Item = &Closed<T>> + ExactSizeIterator {
        self.0.elements.iter()
    }

    /// The names and the elements of type `S`, which is a struct or a registered view.
    pub fn of_type<S: ?Sized + Element>(&self) -> impl DoubleEndedIterator<Item = (&str, &S)> {
        self.iter().filter_map(|(name, element)| Some((name, read_as(element)?)))
    }
}

impl<'a, T: ?Sized + Element> IntoIterator for &'a ModelMap<T> {
    type Item = (&'a str, &'a Closed<T>);
    type IntoIter = Box<dyn Iterator<Item = Self::Item> + 'a>;

    fn into_iter(self) -> Self::IntoIter {
        Box::new(self.iter())
    }
}

impl<T: ?Sized + Element> ModelMapDsl<'_, T> {
    /// Creates an element. For a container of `dyn Trait`, use [`create_as`](Self::create_as).
    #[track_caller]
    pub fn create(
        &mut self,
        name: impl AsRef<str>,
        action: impl FnOnce(&mut Dsl<'_, T>) + Send + 'static,
    ) -> &mut Self
    where
        T: Concrete,
    {
        let body = body(self, "create", Action::once::<T>(action));
        ask(self, Request::Create(name.as_ref().to_owned(), NewType::Declared, body))
    }

    /// Creates an element of type `S`.
    #[track_caller]
    pub fn create_as<S: Element + Managed>(
        &mut self,
        name: impl AsRef<str>,
        action: impl FnOnce(&mut Dsl<'_, S>) + Send + 'static,
    ) -> &mut Self
    where
        T: Includes<S>,
    {
        let body = body(self, "create_as", Action::once::<S>(action));
        ask(self, Request::Create(name.as_ref().to_owned(), NewType::checked::<T, S>(), body))
    }

    /// Configures the element called `name`, which something must create, before or after this.
    #[track_caller]
    pub fn named(
        &mut self,
        name: impl AsRef<str>,
        action: impl FnOnce(&mut Dsl<'_, T>) + Send + 'static,
    ) -> &mut Self {
        configure(
            self,
            "named",
            select(name.as_ref(), None),
            Timing::InTurn,
            Action::once::<T>(action),
        )
    }

    /// [`named`](Self::named) for an element that must be an `S`.
    #[track_caller]
    pub fn named_as<S: ?Sized + Element + Selects<T>>(
        &mut self,
        name: impl AsRef<str>,
        action: impl FnOnce(&mut Dsl<'_, S>) + Send + 'static,
    ) -> &mut Self {
        configure(
            self,
            "named_as",
            select(name.as_ref(), Some(TypeRef::of::<S>())),
            Timing::InTurn,
            Action::once::<S>(action),
        )
    }

    /// Puts the element `first` before `second`. Both must be created, before or after this.
    ///
    /// The closed map iterates in creation order, except that an element waits for those that must
    /// come before it. A loop is an error. This decides nothing about when rules run.
    #[track_caller]
    pub fn order(&mut self, first: impl AsRef<str>, second: impl AsRef<str>) -> &mut Self {
        let origin = Origin::caller();
        let arguments = vec![item(first.as_ref(), &origin), item(second.as_ref(), &origin)];
        let call = Data::Call(Box::new(Call { name: ORDER_METHOD.to_owned(), arguments }));
        ask(self, Request::Write(call.at(origin), SourceOptions::CODE))
    }

    /// Tells `model!` that `order(a, b)` is one call.
    #[doc(hidden)]
    pub fn __several_order(&mut self) {}

    /// Applies the rules of a `#[rules]` type to the element called `name`. A rule's subject is the
    /// element or lies inside it; its inputs are found in the model as usual.
    #[track_caller]
    pub fn apply_to(&mut self, name: impl AsRef<str>, rules: impl Rules) -> &mut Self {
        apply_rules(self, select(name.as_ref(), None), rules)
    }
}

fn select(name: &str, wanted: Option<&'static TypeRef>) -> Selection {
    Selection::Named(vec![Segment::Key(name.to_owned())], wanted)
}
