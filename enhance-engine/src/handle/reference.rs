//! A property that names another element.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;
use std::sync::Arc;

use enhance_runtime::argument::Argument;
use enhance_runtime::conversion::{Conversion, Raw, Rejection};
use enhance_runtime::convert::{Notation, scalar_shape};
use enhance_runtime::data::Data;
use enhance_runtime::erased::{Erased, cast, cast_mut};
use enhance_runtime::field::role::{self, form};
use enhance_runtime::field::{Blank, Field};
use enhance_runtime::origin::{Derivation, Origin, Referent};
use enhance_runtime::path::{parse_path, print_path};
use enhance_runtime::schema::{ElementType, ReferenceOps, ScalarKind, Schema};
use enhance_runtime::value::Value;

use super::closed::Closed;
use super::traits::Element;
use crate::model_id::ModelId;
use crate::read::{Sealed, element_paths};

/// A property that names another element of the model, such as `"tasks.pack"`. That element
/// closes first, and a closed owner's reference derefs to it.
///
/// It can be set to a path, a [`Closed`] element of the same model, or a whole `$("path")`. A list
/// or a set of references also takes a container, for all its elements, and a provider, for the
/// producers that it has at that moment. None of these runs a provider, unless the `$("path")` goes
/// through a variable, or is written `${path}` in a file.
///
/// An element, a reference or a producer that belongs to another model is an error. Use the path
/// that it has here, after `Model::import`.
///
/// References are compared, ordered and hashed by their paths, so a set can hold them.
pub struct ModelRef<T: ?Sized> {
    path: String,
    target: Option<Closed<T>>,
}

impl<T: ?Sized + Element> ModelRef<T> {
    /// A reference to the element at `path`, not yet resolved.
    pub fn to(path: impl Into<String>) -> Self {
        Self { path: path.into(), target: None }
    }

    /// The path of the element.
    pub fn path(&self) -> &str {
        &self.path
    }

    /// The element, once the owner of the reference has closed.
    pub fn get(&self) -> Option<&Closed<T>> {
        self.target.as_ref()
    }
}

/// # Panics
///
/// While the owner is still being configured, since the element is not known until then. In a
/// rule, which reports the panic, take the element as an input instead.
impl<T: ?Sized + Element> std::ops::Deref for ModelRef<T> {
    type Target = T;

    fn deref(&self) -> &T {
        let unresolved = || {
            panic!("the reference to `{}` cannot be read before its owner has closed", self.path)
        };
        self.target.as_ref().unwrap_or_else(unresolved)
    }
}

impl<T: ?Sized> Clone for ModelRef<T> {
    fn clone(&self) -> Self {
        Self { path: self.path.clone(), target: self.target.clone() }
    }
}

impl<T: ?Sized> PartialEq for ModelRef<T> {
    fn eq(&self, other: &Self) -> bool {
        self.path == other.path
    }
}

impl<T: ?Sized> Eq for ModelRef<T> {}

impl<T: ?Sized> Ord for ModelRef<T> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.path.cmp(&other.path)
    }
}

impl<T: ?Sized> PartialOrd for ModelRef<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<T: ?Sized> Hash for ModelRef<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.path.hash(state);
    }
}

impl<T: ?Sized> fmt::Debug for ModelRef<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("ModelRef").field(&self.path).finish()
    }
}

struct RefersTo<T: ?Sized>(PhantomData<fn() -> Box<T>>);

impl<T: ?Sized + Element> Notation for RefersTo<T> {
    type Target = ModelRef<T>;

    fn parse(raw: Raw<'_>, _: &mut Conversion<'_>) -> Result<ModelRef<T>, Rejection> {
        let Raw::Text(text) = raw else { return Err(Rejection::WrongKind) };
        let segments = parse_path(text)
            .map_err(|error| Rejection::because(format!("it is not a path: {error}")))?;
        Ok(ModelRef::to(print_path(&segments)))
    }

    fn export(reference: &ModelRef<T>) -> Value {
        reference.path().into()
    }
}

impl<T: ?Sized + Element> ReferenceOps for RefersTo<T> {
    fn target(&self) -> ElementType {
        T::TYPE
    }

    fn path<'a>(&self, reference: &'a Erased) -> &'a str {
        cast::<ModelRef<T>>(reference).path()
    }

    fn resolve(&self, reference: &mut Erased, target: &Erased) -> bool {
        let reference = cast_mut::<ModelRef<T>>(reference);
        reference.target = Closed::of(cast::<Arc<Sealed>>(target), &[]);
        reference.target.is_some()
    }

    fn resolved<'a>(&self, reference: &'a Erased) -> Option<&'a Erased> {
        Some(Closed::sealed(cast::<ModelRef<T>>(reference).get()?))
    }
}

impl<T: ?Sized + Element> Field for ModelRef<T> {
    type Role = role::Scalar<Self, form::AlwaysText>;
    type Final = Self;

    fn field_schema() -> &'static Schema {
        const {
            &Schema::plain::<Self>(scalar_shape::<RefersTo<T>>(ScalarKind::Reference(
                &RefersTo::<T>(PhantomData),
            )))
        }
    }
}

impl<T: ?Sized + Element> Blank for ModelRef<T> {
    fn blank() -> Self {
        Self::to("")
    }
}

impl<T: ?Sized> Argument for ModelRef<T> {
    fn into_data(self, _: &Origin) -> Data {
        match &self.target {
            Some(target) => path_in_model_of(target, self.path),
            None => Data::Value(self.path.into()),
        }
    }
}

/// An element is written as a reference to it, and a container as references to its elements.
impl<T: ?Sized + Element> Argument for Closed<T> {
    fn into_data(self, origin: &Origin) -> Data {
        let view = Self::view(&self);
        let path = Self::path(&self);
        if !view.schema.is_container() {
            return path_in_model_of(&self, path.to_owned());
        }
        let reference = |path| path_in_model_of(&self, path).at(origin.clone());
        Data::List(element_paths(view, path).into_iter().map(reference).collect())
    }
}

fn path_in_model_of<T: ?Sized>(element: &Closed<T>, path: String) -> Data {
    let referent = Referent::InModel(Closed::model(element).map(ModelId::number));
    let derivation = Derivation { referent: Some(referent), ..Derivation::default() };
    Data::Derived(Box::new(Data::Value(path.into())), Arc::new(derivation))
}
