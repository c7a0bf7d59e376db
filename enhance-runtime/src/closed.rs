//! Values that can no longer change.

use std::fmt;
use std::marker::PhantomData;
use std::ops::Deref;
use std::sync::Arc;

use crate::cursor::Cursor;
use crate::erased::{Boxed, mismatch};
use crate::managed::Readable;
use crate::origin::Origin;
use crate::problem::{Problem, Result};
use crate::read::{Export, View};
use crate::route::{Step, Trail, print_route};
use crate::schema::{ErasedCast, Schema};
use crate::scope::Scope;
use crate::session::{KeptPath, Record};
use crate::state::State;
use crate::value::Value;

/// A finished node or element, with everything that is known of it.
pub struct Sealed {
    /// Its path in the model; empty for a lone node.
    pub path: Arc<str>,
    /// The value.
    pub value: Boxed,
    /// Its type.
    pub schema: &'static Schema,
    /// Its state.
    pub state: State,
    /// Reads it as its container's `dyn Trait`.
    pub cast: Option<ErasedCast>,
    /// The name under which its type is registered for its container.
    pub type_name: Option<Arc<str>>,
    /// Its scope.
    pub scope: Scope,
    /// The warnings that its writes gave.
    pub warnings: Box<[Problem]>,
    /// Its writes, if it is a model's element.
    pub history: Box<[Record<KeptPath>]>,
    /// It has to stay the last field, so that it is dropped after the value.
    pub referents: Referents,
}

/// What ties a closed value to the elements around it. Most have nothing, and pay for one pointer.
#[derive(Default)]
pub struct Referents(Option<Box<Ties>>);

struct Ties {
    /// The closed values that it may hold handles to. They outlive its value and are then dropped
    /// in a loop, so a chain of any length is dropped without recursion.
    needed: Vec<Arc<Sealed>>,
    lies_in_secret: bool,
}

impl Referents {
    /// For a value that may hold handles to `needed`, and whose container may be a secret.
    #[inline]
    pub fn new(needed: Vec<Arc<Sealed>>, lies_in_secret: bool) -> Self {
        let is_tied = lies_in_secret || !needed.is_empty();
        Self(is_tied.then(|| Box::new(Ties { needed, lies_in_secret })))
    }
}

impl Drop for Ties {
    fn drop(&mut self) {
        while let Some(next) = self.needed.pop() {
            if let Some(mut unshared) = Arc::into_inner(next)
                && let Some(ties) = &mut unshared.referents.0
            {
                self.needed.append(&mut ties.needed);
            }
        }
    }
}

impl Cursor<'_> {
    /// Makes all of the value a secret, for an element of a container that is one.
    #[must_use]
    pub fn within_secret(mut self, is_secret: bool) -> Self {
        self.spot.terms.is_secret |= is_secret;
        self
    }
}

impl Sealed {
    /// The value, for reading.
    pub fn view(&self) -> View<'_> {
        let mut view = View::new(&*self.value, self.schema, &self.state);
        view.cast = self.cast;
        view.is_secret = self.referents.0.as_ref().is_some_and(|ties| ties.lies_in_secret);
        view
    }

    /// Its writes, in order.
    pub fn writes(&self) -> impl Iterator<Item = Record> {
        self.history.iter().cloned().map(|record| {
            record.map_path(|path| match path {
                KeptPath::Own(name) => Trail::Root(&self.path).path_of(name),
                KeptPath::Printed(path) => path,
            })
        })
    }

    /// The last segment of its path.
    pub fn name(&self) -> &str {
        self.path.rsplit('.').next().unwrap_or_default()
    }
}

/// A shared, read-only `T` that derefs to its value and is cheap to clone.
///
/// Like `Arc`, it has associated functions and no methods, so that it hides none of `T`'s:
/// write `Closed::path(&archive)`.
pub struct Closed<T: ?Sized> {
    sealed: Arc<Sealed>,
    /// For a property of an element, as opposed to the element itself.
    part: Option<Arc<Part>>,
    marker: PhantomData<fn() -> Box<T>>,
}

struct Part {
    route: Vec<Step<String>>,
    path: String,
}

impl<T: ?Sized + Readable> Closed<T> {
    /// The part of `sealed` that `route` leads to, if it is a `T`.
    #[doc(hidden)]
    pub fn of(sealed: &Arc<Sealed>, route: &[Step<String>]) -> Option<Self> {
        let view = sealed.view().follow(route)?;
        T::read(view.value, view.cast)?;
        let part = (!route.is_empty()).then(|| {
            Arc::new(Part { route: route.to_vec(), path: print_route(&sealed.path, route) })
        });
        Some(Self { sealed: Arc::clone(sealed), part, marker: PhantomData })
    }

    #[doc(hidden)]
    pub fn sealed(this: &Self) -> &Arc<Sealed> {
        &this.sealed
    }

    #[doc(hidden)]
    pub fn view(this: &Self) -> View<'_> {
        let route = this.part.as_ref().map_or(&[][..], |part| &part.route);
        this.sealed.view().follow(route).unwrap_or_else(|| mismatch())
    }

    /// The path in the model, or `""` for a lone node.
    pub fn path(this: &Self) -> &str {
        this.part.as_ref().map_or(&this.sealed.path, |part| &part.path)
    }

    /// Reads the property at `path`.
    ///
    /// # Errors
    ///
    /// There is no such property, or it has no value.
    pub fn get(this: &Self, path: &str) -> Result<Value> {
        Self::view(this).value_below(Self::path(this), path)
    }

    /// Where the property at `path` got its value, unless it has its default.
    pub fn origin(this: &Self, path: &str) -> Option<Origin> {
        Self::view(this).origin_at(path)
    }

    /// The one extension of type `E`.
    ///
    /// # Errors
    ///
    /// There is none, or there are several.
    pub fn extension<E: 'static>(this: &Self) -> Result<&E> {
        Self::view(this).extension(Self::path(this)).map(|(_, extension)| extension)
    }

    /// The value as data, without secrets.
    ///
    /// # Errors
    ///
    /// A lazy property failed.
    pub fn export(this: &Self) -> Result<Value> {
        Self::view(this).export(this.sealed.export_terms())
    }

    /// The value as data, with secrets.
    ///
    /// # Errors
    ///
    /// A lazy property failed.
    pub fn export_with_secrets(this: &Self) -> Result<Value> {
        Self::view(this).export(this.sealed.export_terms().with_secrets())
    }

    /// The warnings that configuring the element gave.
    pub fn warnings(this: &Self) -> &[Problem] {
        &this.sealed.warnings
    }

    /// The elements that this one depends on: those that produce the values of its lazy
    /// properties.
    pub fn producers(this: &Self) -> Vec<String> {
        Self::view(this).producers()
    }

    /// The elements that its `ModelRef` properties name, also those inside its containers, each
    /// once.
    pub fn references(this: &Self) -> Vec<String> {
        Self::view(this).references()
    }

    /// The scope that its relative paths were resolved in.
    pub fn scope(this: &Self) -> &Scope {
        &this.sealed.scope
    }

    /// The same value as a `U`: the concrete type behind a `dyn Trait`, or the reverse.
    pub fn downcast<U: ?Sized + Readable>(this: &Self) -> Option<Closed<U>> {
        Closed::of(&this.sealed, this.part.as_ref().map_or(&[], |part| &part.route))
    }
}

impl Sealed {
    fn export_terms(&self) -> Export {
        if self.path.is_empty() { Export::NODE } else { Export::ELEMENT }
    }
}

impl<T: ?Sized + Readable> Deref for Closed<T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        let value = match self.part {
            None => T::read(&*self.sealed.value, self.sealed.cast),
            Some(_) => T::read(Self::view(self).value, Self::view(self).cast),
        };
        value.unwrap_or_else(|| mismatch())
    }
}

impl<T: ?Sized + Readable> AsRef<T> for Closed<T> {
    fn as_ref(&self) -> &T {
        self
    }
}

impl<T: ?Sized> Clone for Closed<T> {
    fn clone(&self) -> Self {
        Self { sealed: Arc::clone(&self.sealed), part: self.part.clone(), marker: PhantomData }
    }
}

/// Shows the path and the properties by name, with secrets masked, so `T` need not be `Debug`.
impl<T: ?Sized + Readable> fmt::Debug for Closed<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let view = Self::view(self);
        write!(f, "Closed({:?}, {})", Self::path(self), view.summary())
    }
}

impl View<'_> {
    /// The type and the value, for `Debug`. It masks secrets and evaluates nothing.
    pub fn summary(&self) -> String {
        let value = self.export_part(Export { evaluates: false, ..Export::REPORT }).ok().flatten();
        value.map_or_else(
            || self.schema.name(),
            |value| format!("{} {}", self.schema.name(), value.quoted()),
        )
    }
}
