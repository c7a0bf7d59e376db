//! Access to a node by name.

use std::panic::Location;

use enhance_engine::read::Export;
use enhance_engine::write::{Caller, Cursor, quick_set};
use enhance_runtime::argument::{Argument, ArgumentList, Convention, item};
use enhance_runtime::data::Item;
use enhance_runtime::field::Managed;
use enhance_runtime::origin::Origin;
use enhance_runtime::path::parse_path_or_report;
use enhance_runtime::problem::{Error, ProblemKind, Result};
use enhance_runtime::value::Value;

use super::Node;

impl<T: Managed> Node<T> {
    /// Sets the property at `path`, such as `"compression.level"` or `"peers[1].port"`. On a
    /// collection it replaces the content.
    ///
    /// # Errors
    ///
    /// There is no such property, or it rejects the value. It then keeps the one it had.
    #[track_caller]
    #[inline]
    pub fn set(&mut self, path: &str, value: impl Argument) -> Result<()> {
        if self.set_quickly(path, &value) { Ok(()) } else { self.set_generally(path, value) }
    }

    #[track_caller]
    #[inline]
    fn set_quickly(&mut self, path: &str, value: &impl Argument) -> bool {
        let Some(raw) = value.as_raw() else { return false };
        let caller = Caller { scope: &self.session.scope, location: Location::caller() };
        quick_set(&mut self.value, &mut self.state, path, raw, caller)
    }

    #[track_caller]
    #[inline(never)]
    fn set_generally(&mut self, path: &str, value: impl Argument) -> Result<()> {
        set(self.cursor(), path, item(value, &Origin::caller()))
    }

    /// Adds one element or many to the collection at `path`.
    ///
    /// # Errors
    ///
    /// There is no such collection, or it rejects an element. It then takes none of them.
    #[track_caller]
    pub fn add(&mut self, path: &str, value: impl Argument) -> Result<()> {
        self.set_generally(path, value.into_data(&Origin::caller()).added())
    }

    /// Removes one element or many from the list or set at `path`, one key or many from a map, or
    /// elements from a `ModelMap` by name or from a `ModelSet` by position. Every equal element
    /// goes, and one that is not there is ignored.
    ///
    /// # Errors
    ///
    /// There is no such collection, or it could never hold what is given. It then loses nothing.
    #[track_caller]
    pub fn remove(&mut self, path: &str, value: impl Argument) -> Result<()> {
        self.set_generally(path, value.into_data(&Origin::caller()).removed())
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
        self.view().value_at("", path)
    }

    /// Calls the exposed method or the set-method at `path` with `()` or a tuple of arguments.
    ///
    /// # Errors
    ///
    /// There is no such method, it rejects an argument, or it fails.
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
            Err(not_found) => not_found.is_absence().then(|| Err(not_found.problem("").into())),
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
        (outcome.is_ok() || !self.session.path_was_not_found()).then_some(outcome)
    }

    /// [`call`](Self::call), or `None` where the node has no method or property at `path`.
    #[track_caller]
    pub fn try_call(&mut self, path: &str, arguments: impl ArgumentList) -> Option<Result<Value>> {
        if !self.cursor().answers_call(path) {
            return None;
        }
        let outcome = self.call(path, arguments);
        (outcome.is_ok() || !self.session.path_was_not_found()).then_some(outcome)
    }
}

/// Not generic over the node's type, so that users compile it once.
fn set(cursor: Cursor<'_>, path: &str, item: Item) -> Result<()> {
    cursor.run(|cursor| cursor.write_path(path, item))
}

fn unless_unknown(outcome: Result<Value>) -> Option<Result<Value>> {
    let is_unknown = |error: &Error| {
        error.problems().iter().all(|problem| problem.kind() == ProblemKind::UnknownName)
    };
    (!outcome.as_ref().is_err_and(is_unknown)).then_some(outcome)
}
