//! Access to a node by name.

use std::panic::Location;

use super::Node;
use crate::argument::{Argument, ArgumentList, Convention, item};
use crate::cursor::Cursor;
use crate::data::Item;
use crate::managed::Managed;
use crate::origin::Origin;
use crate::path::parse_path_or_report;
use crate::problem::{Error, ProblemKind, Result};
use crate::read::Export;
use crate::value::Value;
use crate::write::{Writer, quick_set};

impl<T: Managed> Node<T> {
    /// Sets the property at `path`, such as `"compression.level"` or `"peers[1].port"`. On a
    /// collection it replaces the content.
    ///
    /// # Errors
    ///
    /// There is no such property, or it refuses the value. It then keeps the one it had.
    #[track_caller]
    #[inline]
    pub fn set(&mut self, path: &str, value: impl Argument) -> Result<()> {
        if self.set_quickly(path, &value) { Ok(()) } else { self.set_generally(path, value) }
    }

    #[track_caller]
    #[inline]
    fn set_quickly(&mut self, path: &str, value: &impl Argument) -> bool {
        let Some(raw) = value.as_raw() else { return false };
        let writer = Writer { scope: &self.session.scope, caller: Location::caller() };
        quick_set(&mut self.value, &mut self.state, path, raw, writer)
    }

    #[track_caller]
    #[inline(never)]
    fn set_generally(&mut self, path: &str, value: impl Argument) -> Result<()> {
        self.cursor().set(path, item(value, &Origin::caller()))
    }

    /// Adds one element or many to the collection at `path`.
    ///
    /// # Errors
    ///
    /// There is no such collection, or it refuses an element. It then takes none of them.
    #[track_caller]
    pub fn add(&mut self, path: &str, value: impl Argument) -> Result<()> {
        self.set_generally(path, value.into_data(&Origin::caller()).added())
    }

    /// Gives the property at `path` a value or a provider that beats its default and loses to
    /// anything set.
    ///
    /// # Errors
    ///
    /// There is no such property, or it can never take what is given.
    #[track_caller]
    pub fn convention(&mut self, path: &str, value: impl Argument) -> Result<()> {
        self.set_generally(path, Convention(value))
    }

    /// Reads the property at `path`.
    ///
    /// # Errors
    ///
    /// There is no such property, or it is absent: required and not yet set.
    #[track_caller]
    pub fn get(&self, path: &str) -> Result<Value> {
        self.view().value_at(path)
    }

    /// Calls the exposed method or the set-method at `path` with `()` or a tuple of arguments.
    ///
    /// # Errors
    ///
    /// There is no such method, it refuses an argument, or it fails.
    #[track_caller]
    pub fn call(&mut self, path: &str, arguments: impl ArgumentList) -> Result<Value> {
        let origin = Origin::caller();
        let arguments = arguments.into_items(&origin);
        self.cursor().run(|cursor| cursor.call_path(path, arguments, &origin).unwrap_or_default())
    }

    /// [`get`](Self::get), or `None` where the node has nothing at `path`.
    pub fn try_get(&self, path: &str) -> Option<Result<Value>> {
        let view = self.view();
        if view.lacks(path) {
            return None;
        }
        let segments = match parse_path_or_report(path) {
            Ok(segments) => segments,
            Err(problem) => return Some(Err(problem.into())),
        };
        match view.locate(&segments) {
            Ok(found) => unless_unknown(found.value("", Export::READ)),
            Err(miss) => miss.is_absence().then(|| Err(miss.problem("").into())),
        }
    }

    /// [`set`](Self::set), or `None` where the node has nothing at `path`.
    #[track_caller]
    pub fn try_set(&mut self, path: &str, value: impl Argument) -> Option<Result<()>> {
        if self.set_quickly(path, &value) {
            return Some(Ok(()));
        }
        if self.view().lacks(path) {
            return None;
        }
        let outcome = self.set_generally(path, value);
        (outcome.is_ok() || !self.session.has_missed).then_some(outcome)
    }

    /// [`call`](Self::call), or `None` where the node has no method or property at `path`.
    #[track_caller]
    pub fn try_call(&mut self, path: &str, arguments: impl ArgumentList) -> Option<Result<Value>> {
        if !self.cursor().answers_call(path) {
            return None;
        }
        let outcome = self.call(path, arguments);
        (outcome.is_ok() || !self.session.has_missed).then_some(outcome)
    }
}

impl Cursor<'_> {
    fn set(self, path: &str, item: Item) -> Result<()> {
        self.run(|cursor| cursor.write_path(path, item))
    }
}

fn unless_unknown(outcome: Result<Value>) -> Option<Result<Value>> {
    let is_unknown =
        |error: &Error| error.problems().iter().all(|it| it.kind() == ProblemKind::UnknownName);
    (!outcome.as_ref().is_err_and(is_unknown)).then_some(outcome)
}
