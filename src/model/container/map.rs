use std::marker::PhantomData;

use enhance_engine::handle::Closed;
use enhance_engine::handle::{Dsl, Element};
use enhance_engine::read::Includes;
use enhance_engine::write::Cursor;
use enhance_runtime::field::Managed;
use enhance_runtime::path::Segment;

use super::handle::{Concrete, ask, body, configure, rule_set};
use super::store::{ElementStore, container};
use crate::model::plugin::Rules;
use crate::model::request::{NewType, Request, Selection, Timing};
use crate::model::rule::{Action, TypeRef};

/// Named elements, in creation order. `T` is a managed struct or an enhanced `dyn Trait`.
///
/// It is filled through its handle, [`ModelMapDsl`], and read once it has closed. In a model each
/// element is built only when it is needed; in a lone node, `finish` builds them all.
pub struct ModelMap<T: ?Sized + Element>(ElementStore<T>);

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

    /// The names and the elements of type `S`.
    pub fn of_type<S: Element + Managed>(&self) -> impl DoubleEndedIterator<Item = (&str, &S)> {
        self.iter().filter_map(|(name, element)| {
            Some((name, Closed::sealed(element).value.downcast_ref()?))
        })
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
    pub fn named_as<S: Element + Managed>(
        &mut self,
        name: impl AsRef<str>,
        action: impl FnOnce(&mut Dsl<'_, S>) + Send + 'static,
    ) -> &mut Self
    where
        T: Includes<S>,
    {
        configure(
            self,
            "named_as",
            select(name.as_ref(), Some(TypeRef::of::<S>())),
            Timing::InTurn,
            Action::once::<S>(action),
        )
    }

    /// Applies the rules of a `#[rules]` type to the element called `name`. A rule's subject is the
    /// element or lies inside it; its inputs are found in the model as usual.
    #[track_caller]
    pub fn apply_to(&mut self, name: impl AsRef<str>, rules: impl Rules) -> &mut Self {
        ask(self, Request::Scoped(select(name.as_ref(), None), rule_set(rules)))
    }
}

fn select(name: &str, wanted: Option<&'static TypeRef>) -> Selection {
    Selection::Named(vec![Segment::Key(name.to_owned())], wanted)
}
