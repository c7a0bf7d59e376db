//! What every handle can do. A handle leads to its extensions, and an extension has a handle, so
//! these types are defined together.

use enhance_runtime::argument::{Argument, ArgumentList, Convention, item};
use enhance_runtime::erased::mismatch;
use enhance_runtime::origin::Origin;
use enhance_runtime::problem::{Problem, ProblemKind, Result};
use enhance_runtime::schema::{ElementType, Schema};
use enhance_runtime::scope::Scope;
use enhance_runtime::source::SourceOptions;
use enhance_runtime::value::Value;

use crate::read::Readable;
use crate::write::{Cursor, Wanted};

/// The handle through which a `T` is written to: `Dsl<Archive>` is `ArchiveDsl`.
pub type Dsl<'a, T> = <T as Configurable>::Dsl<'a>;

/// A type that has a handle: a struct that derives `Managed`, an enhanced `dyn Trait`, or a
/// container.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no handle to configure it through",
    note = "a struct gets one from `#[derive(Managed)]`, and a `dyn Trait` from `#[enhance]` on the trait"
)]
pub trait Configurable: Readable {
    /// The handle.
    type Dsl<'a>: Handle<Subject = Self>;

    #[doc(hidden)]
    const TYPE: ElementType;

    #[doc(hidden)]
    fn handle(cursor: Cursor<'_>) -> Self::Dsl<'_>;
}

/// A type that a container can hold: a struct that derives `Managed`, an enhanced `dyn Trait`, or
/// another container.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be the type of a model element",
    label = "not a managed struct or an enhanced `dyn Trait`",
    note = "an element is a struct with `#[derive(Managed)]`, or a `dyn Trait` whose trait has `#[enhance]`",
    note = "for plain values, use a `Vec` or a map"
)]
pub trait Element: Configurable {}

/// The schema of a `T` that has a handle. Asking for `Managed` too would give a user who forgets the
/// derive two compile errors.
pub fn schema_of<T: Configurable>() -> &'static Schema {
    // Only a `dyn Trait` has none, and `T` is sized.
    T::TYPE.schema.unwrap_or_else(|| mismatch())()
}

/// A type that marked itself `#[enhance(extensible)]`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not extensible, so it has no extra properties or extensions",
    note = "add `#[enhance(extensible)]` to `{Self}`"
)]
pub trait Extensible {}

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

    /// Removes one element or many from the list or set at `path`, one key or many from a map, or
    /// elements from a `ModelMap` by name or from a `ModelSet` by position. An empty `path` means the
    /// handle's own subject, which is for the handle of a container.
    #[track_caller]
    fn remove(&mut self, path: &str, value: impl Argument) -> &mut Self {
        let origin = Origin::caller();
        let item = value.into_data(&origin).removed().at(origin);
        if path.is_empty() {
            self.__cursor_mut().write_whole(item, &SourceOptions::CODE);
        } else {
            self.__cursor_mut().write_path(path, item);
        }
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
        let origin = Origin::caller();
        let mut cursor = self.__cursor_mut();
        if let Some(path) = cursor.parse_path(path, &origin) {
            cursor.visit_path(&path, Wanted::of::<T>(), &origin, &mut visitor::<T>(action));
        }
        self
    }

    /// Reads the property at `path`.
    ///
    /// # Errors
    ///
    /// There is no such property, or it has no value yet.
    fn get(&self, path: &str) -> Result<Value> {
        let cursor = self.__cursor();
        cursor.view().value_at(&cursor.path(), path)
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
        ExtraProperties(self.__cursor_mut())
    }

    /// The extensions: named objects that plugins add.
    fn extensions(&mut self) -> Extensions<'_>
    where
        Self::Subject: Extensible,
    {
        Extensions(self.__cursor_mut())
    }
}

/// Properties that are added at run time: an owner's extra properties, or those of a dynamic
/// extension. Like a handle's, its writes chain and are reported when the block ends.
pub struct ExtraProperties<'a>(pub(super) Cursor<'a>);

/// The named objects that plugins add to an owner. They take the owner's scope, and files, scripts
/// and paths reach them by name. Like a handle's, its writes chain and are reported when the block
/// ends; a name that is taken is one such problem.
///
/// ```
/// use enhance::prelude::*;
///
/// #[derive(Managed)]
/// #[enhance(extensible)]
/// struct Archive {}
///
/// #[derive(Managed)]
/// #[enhance(coerce)]
/// struct Signing {
///     key: String,
/// }
///
/// let mut archive = Node::<Archive>::new(Scope::global());
/// archive.configure(|a| {
///     a.extensions().create::<Signing>("signing", |_| {});
/// })?;
/// archive.load(Source::toml("signing.key = 'release'"))?;
/// assert_eq!(archive.extension::<Signing>()?.key, "release");
/// # Ok::<(), enhance::Error>(())
/// ```
pub struct Extensions<'a>(pub(super) Cursor<'a>);

/// Turns an action on a `T` into the non-generic form that the engine calls, at most once.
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
