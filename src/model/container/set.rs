use std::marker::PhantomData;

use enhance_engine::handle::Closed;
use enhance_engine::handle::{Dsl, Element};
use enhance_engine::read::Includes;
use enhance_engine::write::Cursor;
use enhance_runtime::field::Managed;

use super::handle::{Concrete, ask, body};
use super::store::{ElementStore, container, read_as};
use crate::model::request::{NewType, Request};
use crate::model::rule::Action;

/// Elements without names, in creation order. `T` is a managed struct or an enhanced `dyn Trait`.
///
/// It is filled through its handle, [`ModelSetDsl`], and read once it has closed. Files write it as
/// a list of tables, and paths reach an element by position, as in `steps[0]`.
///
/// `steps -= 0` removes the element that is first at that point. The position in any other path counts
/// the elements that remain after all removals.
pub struct ModelSet<T: ?Sized>(ElementStore<T>);

/// Creates the elements of a [`ModelSet`]. [`ContainerHandle`](super::ContainerHandle) adds `all`,
/// `with_type`, `before_each`, `after_each` and `validate_each`.
pub struct ModelSetDsl<'a, T: ?Sized>(Cursor<'a>, PhantomData<fn() -> Box<T>>);

container!(ModelSet, ModelSetDsl, named: false);

impl<T: ?Sized + Element> ModelSet<T> {
    /// The element at `position`.
    pub fn get(&self, position: usize) -> Option<&Closed<T>> {
        self.0.elements.get(position)
    }

    /// The elements.
    pub fn iter(&self) -> std::slice::Iter<'_, Closed<T>> {
        self.0.elements.iter()
    }

    /// The elements of type `S`, which is a struct or a registered view.
    pub fn of_type<S: ?Sized + Element>(&self) -> impl DoubleEndedIterator<Item = &S> {
        self.iter().filter_map(read_as)
    }
}

impl<'a, T: ?Sized + Element> IntoIterator for &'a ModelSet<T> {
    type Item = &'a Closed<T>;
    type IntoIter = std::slice::Iter<'a, Closed<T>>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<T: ?Sized + Element> ModelSetDsl<'_, T> {
    /// Creates an element. For a container of `dyn Trait`, use [`create_as`](Self::create_as).
    #[track_caller]
    pub fn create(&mut self, action: impl FnOnce(&mut Dsl<'_, T>) + Send + 'static) -> &mut Self
    where
        T: Concrete,
    {
        let body = body(self, "create", Action::once::<T>(action));
        ask(self, Request::Create(String::new(), NewType::Declared, body))
    }

    /// Creates an element of type `S`.
    #[track_caller]
    pub fn create_as<S: Element + Managed>(
        &mut self,
        action: impl FnOnce(&mut Dsl<'_, S>) + Send + 'static,
    ) -> &mut Self
    where
        T: Includes<S>,
    {
        let body = body(self, "create_as", Action::once::<S>(action));
        ask(self, Request::Create(String::new(), NewType::checked::<T, S>(), body))
    }
}
