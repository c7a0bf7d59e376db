//! What `ext()` and `extensions()` return.

use std::fmt;

use super::{DYNAMIC_EXTENSION, ExtensionKind};
use crate::argument::{Argument, item, typed};
use crate::cursor::{Cursor, Wanted};
use crate::data::Data;
use crate::field::Field;
use crate::handle::visitor;
use crate::managed::{Dsl, Element, Managed};
use crate::origin::Origin;
use crate::path::Segment;
use crate::problem::wording::suggestion;
use crate::problem::{Problem, ProblemKind, Result};
use crate::read::Export;
use crate::route::Step;
use crate::value::Value;
use crate::write::Dialect;

/// Properties that are added at run time: an owner's extra properties, or those of a dynamic
/// extension. Like a handle's, its writes chain and are reported when the block ends.
pub struct ExtraProperties<'a>(Cursor<'a>);

impl<'a> ExtraProperties<'a> {
    pub(crate) fn of(owner: Cursor<'a>) -> Self {
        Self(owner)
    }

    /// Declares a property and gives it its first value. The name must be free.
    #[track_caller]
    pub fn add(&mut self, name: &str, value: impl Argument) -> &mut Self {
        self.0.register(
            name,
            self.0.extra_kind(),
            Value::field_schema(),
            item(value, &Origin::caller()),
        );
        self
    }

    /// Changes a property that has been added.
    #[track_caller]
    pub fn set(&mut self, name: &str, value: impl Argument) -> &mut Self {
        let origin = Origin::caller();
        if self.has(name) {
            self.0.write_whole(
                item(value, &origin).under([Segment::Key(name.to_owned())]),
                &Dialect::CODE,
            );
        } else {
            self.0.report(
                self.unknown(name).with_note("`add` declares a new one").with_origin(origin),
            );
        }
        self
    }

    /// Reads a property.
    ///
    /// # Errors
    ///
    /// No property of that name has been added.
    #[track_caller]
    pub fn get(&self, name: &str) -> Result<Value> {
        match self.0.view().enter(Step::Extension(name)).filter(|_| self.has(name)) {
            Some(extra) => extra.export(Export::READ),
            None => Err(self.unknown(name).with_origin(Origin::caller()).into()),
        }
    }

    /// Whether a property of that name has been added.
    pub fn has(&self, name: &str) -> bool {
        self.0.has_extra(name)
    }

    fn unknown(&self, name: &str) -> Problem {
        let known = self.0.state.extensions().map(|(name, _)| name).filter(|name| self.has(name));
        let message =
            format!("{} has no extra property `{name}`", self.0.view().title(&self.0.path()));
        Problem::new(ProblemKind::UnknownName, message)
            .with_help(suggestion(name, known, "extra properties"))
            .with_path(self.0.spot.trail.path_of(name))
    }
}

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
pub struct Extensions<'a>(Cursor<'a>);

impl<'a> Extensions<'a> {
    pub(crate) fn of(owner: Cursor<'a>) -> Self {
        Self(owner)
    }

    /// Adds a new `T` under `name`, and configures it.
    #[track_caller]
    pub fn create<T: Element + Managed>(
        &mut self,
        name: &str,
        action: impl FnOnce(&mut Dsl<'_, T>),
    ) -> &mut Self {
        if self.0.register(
            name,
            ExtensionKind::Named,
            T::schema(),
            Data::Empty.at(Origin::caller()),
        ) {
            self.0.enter(Step::Extension(name)).into_iter().for_each(visitor::<T>(action));
        }
        self
    }

    /// Adds a value that is already made.
    #[track_caller]
    pub fn add<T: Field>(&mut self, name: &str, value: T) -> &mut Self {
        self.0.register(
            name,
            ExtensionKind::Named,
            T::field_schema(),
            typed(value).at(Origin::caller()),
        );
        self
    }

    /// Adds an extension with no type, whose properties `declare` adds. A typed extension can take
    /// its place later with no change to any file or script.
    #[track_caller]
    pub fn add_dynamic(
        &mut self,
        name: &str,
        declare: impl FnOnce(&mut ExtraProperties<'_>),
    ) -> &mut Self {
        if self.0.register(
            name,
            ExtensionKind::Named,
            &DYNAMIC_EXTENSION,
            Data::Empty.at(Origin::caller()),
        ) {
            self.0.within(Step::Extension(name), |added| {
                declare(&mut ExtraProperties(added.reborrow()))
            });
        }
        self
    }

    /// Adds a new `T` under `name`, whose properties and methods can also be reached as if the
    /// owner had them. The owner's own names win.
    #[track_caller]
    pub fn mix_in<T: Element + Managed>(&mut self, name: &str) -> &mut Self {
        self.0.register(
            name,
            ExtensionKind::MixedIn,
            T::schema(),
            Data::Empty.at(Origin::caller()),
        );
        self
    }

    /// Configures the one extension of type `T`.
    #[track_caller]
    pub fn configure<T: Element + Managed>(
        &mut self,
        action: impl FnOnce(&mut Dsl<'_, T>),
    ) -> &mut Self {
        let origin = Origin::caller();
        match self.0.view().extension::<T>(&self.0.path()).map(|(name, _)| name.to_owned()) {
            Ok(name) => self.0.visit_path(
                &[Segment::Key(name)],
                Wanted::of::<T>(),
                &origin,
                &mut visitor::<T>(action),
            ),
            Err(error) => error
                .into_problems()
                .into_iter()
                .for_each(|it| self.0.report(it.with_origin(origin.clone()))),
        }
        self
    }

    /// Reads the one extension of type `T`.
    ///
    /// # Errors
    ///
    /// There is none, or there are several.
    pub fn get<T: 'static>(&self) -> Result<&T> {
        self.0.view().extension(&self.0.path()).map(|(_, extension)| extension)
    }

    /// Whether an extension of that name has been added.
    pub fn has(&self, name: &str) -> bool {
        self.0.state.extension(name).is_some() && !self.0.has_extra(name)
    }
}

impl fmt::Debug for ExtraProperties<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names = self.0.state.extensions().map(|(name, _)| name).filter(|name| self.has(name));
        f.debug_tuple("ExtraProperties").field(&names.collect::<Vec<_>>()).finish()
    }
}

impl fmt::Debug for Extensions<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names = self.0.state.extensions().map(|(name, _)| name).filter(|name| self.has(name));
        f.debug_tuple("Extensions").field(&names.collect::<Vec<_>>()).finish()
    }
}
