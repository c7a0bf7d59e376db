//! What every handle can do.

use crate::argument::{Argument, ArgumentList, Convention, item};
use crate::cursor::Cursor;
use crate::extension::{Extensions, ExtraProperties};
use crate::managed::{Configurable, Dsl, Extensible};
use crate::origin::Origin;
use crate::problem::{Problem, ProblemKind, Result};
use crate::scope::Scope;
use crate::value::Value;

/// Access by name, which every `Dsl<T>` has. A property of the same name wins over these
/// methods; `Handle::set(dsl, ..)` still reaches them.
///
/// Writes chain and never fail on the spot: their problems are reported together, with the
/// caller's file and line, when the block ends.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a handle",
    note = "a value is written to through `&mut Dsl<T>`, not `&mut T`"
)]
pub trait Handle {
    /// The type that this handle configures.
    type Subject: ?Sized + Configurable;

    #[doc(hidden)]
    fn __cursor(&self) -> &Cursor<'_>;

    #[doc(hidden)]
    fn __cursor_mut(&mut self) -> Cursor<'_>;

    /// Sets the property at `path`. On a collection it replaces the content.
    #[track_caller]
    fn set(&mut self, path: &str, value: impl Argument) -> &mut Self {
        self.__cursor_mut().write_path(path, item(value, &Origin::caller()));
        self
    }

    /// Adds one element or many to the collection at `path`.
    #[track_caller]
    fn add(&mut self, path: &str, value: impl Argument) -> &mut Self {
        let origin = Origin::caller();
        self.__cursor_mut().write_path(path, value.into_data(&origin).added().at(origin));
        self
    }

    /// Gives the property at `path` a value or a provider that loses to anything set.
    #[track_caller]
    fn convention(&mut self, path: &str, value: impl Argument) -> &mut Self {
        Handle::set(self, path, Convention(value))
    }

    /// Calls the exposed method or the set-method at `path`.
    #[track_caller]
    fn call(&mut self, path: &str, arguments: impl ArgumentList) -> &mut Self {
        let origin = Origin::caller();
        self.__cursor_mut().call_path(path, arguments.into_items(&origin), &origin);
        self
    }

    /// Configures the nested value, list element, map entry or extension at `path`.
    #[track_caller]
    fn configure_at<T: Configurable>(
        &mut self,
        path: &str,
        action: impl FnOnce(&mut Dsl<'_, T>),
    ) -> &mut Self {
        self.__cursor_mut().configure_path::<T>(path, &Origin::caller(), action);
        self
    }

    /// Reads the property at `path`.
    ///
    /// # Errors
    ///
    /// There is no such property, or it has no value yet.
    fn get(&self, path: &str) -> Result<Value> {
        self.__cursor().get(path)
    }

    /// Where the property at `path` got its value, unless it still has its default.
    fn origin(&self, path: &str) -> Option<Origin> {
        self.__cursor().view().origin_at(path)
    }

    /// The scope that relative paths resolve in.
    fn scope(&self) -> &Scope {
        self.__cursor().scope()
    }

    /// Fails the block with `message`, once it has run to its end.
    #[track_caller]
    fn fail(&mut self, message: impl std::fmt::Display) -> &mut Self {
        let problem = Problem::new(ProblemKind::Failed, message.to_string());
        self.__cursor_mut().report(problem.with_origin(Origin::caller()));
        self
    }

    /// The extra properties, which can also be reached as if they were declared.
    fn ext(&mut self) -> ExtraProperties<'_>
    where
        Self::Subject: Extensible,
    {
        ExtraProperties::of(self.__cursor_mut())
    }

    /// The extensions: named objects that plugins add.
    fn extensions(&mut self) -> Extensions<'_>
    where
        Self::Subject: Extensible,
    {
        Extensions::of(self.__cursor_mut())
    }
}

/// Turns an action on a `T` into the non-generic form that the runtime calls, at most once.
pub fn visitor<T: ?Sized + Configurable>(
    action: impl FnOnce(&mut Dsl<'_, T>),
) -> impl FnMut(Cursor<'_>) {
    let mut action = Some(action);
    move |cursor| {
        if let Some(action) = action.take() {
            action(&mut T::handle(cursor));
        }
    }
}
