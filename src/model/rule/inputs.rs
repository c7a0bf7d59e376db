//! The closed values that a running rule reads.

use std::sync::{Arc, OnceLock};

use enhance_engine::handle::Closed;
use enhance_engine::read::Readable;
use enhance_engine::read::View;
use enhance_engine::read::{Export, KeepAlive, Sealed};
use enhance_engine::secrecy::{CopiedValue, InputUse};
use enhance_runtime::erased::{Boxed, mismatch};
use enhance_runtime::field::Field;
use enhance_runtime::path::{Segment, push_segments};
use enhance_runtime::problem::{Error, Result};
use enhance_runtime::route::{Route, print_route};
use enhance_runtime::schema::Schema;
use enhance_runtime::scope::Scope;
use enhance_runtime::secrecy::Secrecy;
use enhance_runtime::state::State;
use enhance_runtime::value::Value;

/// One input, or the subject of a validation. Binding has checked its type.
pub struct Input {
    pub(crate) sealed: Arc<Sealed>,
    pub(crate) route: Route,
    /// For an untyped input.
    pub(crate) value: Option<Value>,
    /// What an untyped path has left after `route`, inside a lazy property.
    pub(crate) rest: Box<[Segment]>,
    /// In place of `value`, if the input's providers are to run only when the value is needed.
    pub(crate) on_demand: Option<Box<OnceLock<Result<Value>>>>,
}

impl Input {
    /// The input with its state. For an untyped path that leads past a lazy property, this is
    /// that property.
    pub fn view(&self) -> View<'_> {
        self.sealed.view().follow(&self.route).unwrap_or_else(|| mismatch())
    }

    /// The input, as the type that its binding names. That is `Value` for an untyped one.
    pub fn get<T: ?Sized + Readable>(&self) -> &T {
        if self.value.is_none()
            && self.route.is_empty()
            && let Some(whole) = T::read(&*self.sealed.value, self.sealed.cast.as_deref())
        {
            return whole;
        }
        let read = match &self.value {
            Some(value) => T::read(value, None),
            None => T::read(self.view().value, self.view().cast),
        };
        read.unwrap_or_else(|| mismatch())
    }

    /// A shared handle to the input. For an untyped one, it holds a copy of the data.
    pub fn closed<T: ?Sized + Readable>(&self) -> Closed<T> {
        let copy = || {
            let value = Box::new(self.value.clone()?);
            let path = print_route(&self.sealed.path, &self.route).into();
            let copy = Sealed {
                secrecy: self.copied().derivation().secrecy,
                ..seal_plain(path, value, Value::field_schema(), self.sealed.scope.clone())
            };
            Closed::of(&Arc::new(copy), &[])
        };
        copy().or_else(|| Closed::of(&self.sealed, &self.route)).unwrap_or_else(|| mismatch())
    }

    /// An untyped input, secrets included. It is null if it fails on demand, which fails the rule.
    pub fn value(&self) -> &Value {
        static NULL: Value = Value::Null;
        let Some(value) = &self.on_demand else { return self.get() };
        let evaluate = || {
            let path = print_route(&self.sealed.path, &self.route);
            self.view().locate(&[]).unwrap_or_else(|_| mismatch()).value(&path, Export::READ)
        };
        value.get_or_init(evaluate).as_ref().unwrap_or(&NULL)
    }

    /// Why the value could not be computed, if it was demanded while the rule ran.
    pub(crate) fn failure(&self) -> Option<&Error> {
        self.on_demand.as_ref()?.get()?.as_ref().err()
    }

    /// An untyped input, for writing to a property with its secrecy and its producers.
    pub fn copied(&self) -> CopiedValue {
        let mut path = print_route(&self.sealed.path, &self.route);
        push_segments(&mut path, &self.rest);
        CopiedValue::of(self.view(), &self.rest, path, self.value().clone())
            .read_from(&self.sealed, self.view())
    }

    /// [`copied`](Self::copied), without running the providers that `destination` does not need.
    pub fn copied_for(&self, destination: InputUse) -> CopiedValue {
        self.unevaluated(destination).unwrap_or_else(|| self.copied())
    }

    /// A copy that runs no provider, if there are any and `destination` does not need them.
    pub(crate) fn unevaluated(&self, destination: InputUse) -> Option<CopiedValue> {
        self.on_demand.as_ref()?;
        let path = print_route(&self.sealed.path, &self.route);
        let copy = CopiedValue::for_references(self.view(), path, destination)?;
        Some(copy.read_from(&self.sealed, self.view()))
    }
}

/// A rule's inputs, in the order of their bindings. Index it to reach one.
pub struct Inputs<'a> {
    pub(crate) inputs: &'a [Input],
    pub(crate) scope: &'a Scope,
}

impl Inputs<'_> {
    /// The scope of the rule's subject.
    pub fn scope(&self) -> &Scope {
        self.scope
    }
}

impl std::ops::Deref for Inputs<'_> {
    type Target = [Input];

    fn deref(&self) -> &[Input] {
        self.inputs
    }
}

/// Closes a value that no rule has written to.
pub(crate) fn seal_plain(
    path: Arc<str>,
    value: Boxed,
    schema: &'static Schema,
    scope: Scope,
) -> Sealed {
    Sealed {
        path,
        model: None,
        value,
        schema,
        state: State::default(),
        cast: None,
        type_name: None,
        scope,
        warnings: Box::default(),
        history: Box::default(),
        secrecy: Secrecy::Public,
        secrets: Default::default(),
        keep_alive: KeepAlive::default(),
    }
}
