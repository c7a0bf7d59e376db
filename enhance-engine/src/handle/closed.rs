//! Values that can no longer change.

use std::fmt;
use std::marker::PhantomData;
use std::ops::Deref;
use std::sync::Arc;

use enhance_runtime::erased::mismatch;
use enhance_runtime::origin::Origin;
use enhance_runtime::problem::{Problem, Result};
use enhance_runtime::route::{Step, print_route};
use enhance_runtime::scope::Scope;
use enhance_runtime::value::Value;

use crate::model_id::ModelId;
use crate::read::{Export, Readable, Sealed, View, extension_of_type, producers, references};
use crate::write::checked_export;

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
    pub fn route(this: &Self) -> &[Step<String>] {
        this.part.as_ref().map_or(&[], |part| &part.route)
    }

    #[doc(hidden)]
    pub fn view(this: &Self) -> View<'_> {
        this.sealed.view().follow(Self::route(this)).unwrap_or_else(|| mismatch())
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
        Self::view(this).value_at(Self::path(this), path)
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
        extension_of_type(Self::view(this), Self::path(this)).map(|(_, extension)| extension)
    }

    /// The value as data, without secrets.
    ///
    /// # Errors
    ///
    /// A lazy property failed.
    pub fn export(this: &Self) -> Result<Value> {
        checked_export(Self::view(this), Self::path(this), export_options(&this.sealed))
    }

    /// The value as data, with secrets.
    ///
    /// # Errors
    ///
    /// A lazy property failed.
    pub fn export_with_secrets(this: &Self) -> Result<Value> {
        checked_export(
            Self::view(this),
            Self::path(this),
            export_options(&this.sealed).with_secrets(),
        )
    }

    /// The warnings that configuring the element gave.
    pub fn warnings(this: &Self) -> &[Problem] {
        &this.sealed.warnings
    }

    /// The elements that this one depends on: those that produce the values of its lazy
    /// properties.
    pub fn producers(this: &Self) -> Vec<String> {
        producers(Self::view(this))
    }

    /// The elements that its `ModelRef` properties name, also those inside its containers, each
    /// once.
    pub fn references(this: &Self) -> Vec<String> {
        references(Self::view(this))
    }

    /// The scope that its relative paths were resolved in.
    pub fn scope(this: &Self) -> &Scope {
        &this.sealed.scope
    }

    /// The same value as a `U`: the concrete type behind a `dyn Trait`, its container's trait, or
    /// any trait that is registered as a view of it.
    pub fn downcast<U: ?Sized + Readable>(this: &Self) -> Option<Closed<U>> {
        Closed::of(&this.sealed, Self::route(this))
    }
}

impl<T: ?Sized> Closed<T> {
    pub(super) fn model(this: &Self) -> Option<ModelId> {
        this.sealed.model
    }
}

fn export_options(sealed: &Sealed) -> Export {
    if sealed.path.is_empty() { Export::NODE } else { Export::ELEMENT }
}

impl<T: ?Sized + Readable> Deref for Closed<T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        if self.part.is_none()
            && let Some(whole) = T::read(&*self.sealed.value, self.sealed.cast.as_deref())
        {
            return whole;
        }
        let view = Self::view(self);
        T::read(view.value, view.cast).unwrap_or_else(|| mismatch())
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
