//! The methods of what `ext()` and `extensions()` return.

use std::fmt;

use enhance_runtime::argument::{Argument, item, typed};
use enhance_runtime::data::Data;
use enhance_runtime::field::Field;
use enhance_runtime::origin::Origin;
use enhance_runtime::path::Segment;
use enhance_runtime::problem::{Problem, ProblemKind, Result};
use enhance_runtime::route::Step;
use enhance_runtime::source::SourceOptions;
use enhance_runtime::state::{DYNAMIC_EXTENSION, ExtensionKind};
use enhance_runtime::value::Value;

use super::traits::{Configurable, Dsl, Extensions, ExtraProperties, schema_of, visitor};
use crate::read::{Export, extension_of_type};
use crate::write::{Wanted, extra_kind, has_extra};

impl ExtraProperties<'_> {
    /// Declares a property and gives it its first value. The name must be free.
    #[track_caller]
    pub fn add(&mut self, name: &str, value: impl Argument) -> &mut Self {
        self.0.register(
            name,
            extra_kind(self.0.schema()),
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
                &SourceOptions::CODE,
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
        has_extra(self.0.view(), name)
    }

    fn unknown(&self, name: &str) -> Problem {
        let known =
            self.0.view().state.extensions().map(|(name, _)| name).filter(|name| self.has(name));
        let message =
            format!("{} has no extra property `{name}`", self.0.view().title(&self.0.path()));
        Problem::new(ProblemKind::UnknownName, message)
            .with_unknown_name(name, known, "extra properties")
            .with_path(self.0.path_of(name))
    }
}

impl Extensions<'_> {
    /// Adds a new `T` under `name`, and configures it.
    #[track_caller]
    pub fn create<T: Configurable>(
        &mut self,
        name: &str,
        action: impl FnOnce(&mut Dsl<'_, T>),
    ) -> &mut Self {
        if self.0.register(
            name,
            ExtensionKind::Named,
            schema_of::<T>(),
            Data::Empty.at(Origin::caller()),
        ) {
            self.0
                .with_part(Step::Extension(name), |added| action(&mut T::handle(added.reborrow())));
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
            self.0.with_part(Step::Extension(name), |added| {
                declare(&mut ExtraProperties(added.reborrow()))
            });
        }
        self
    }

    /// Adds a new `T` under `name`, whose properties and methods can also be reached as if the
    /// owner had them. The owner's own names win.
    #[track_caller]
    pub fn mix_in<T: Configurable>(&mut self, name: &str) -> &mut Self {
        self.0.register(
            name,
            ExtensionKind::MixedIn,
            schema_of::<T>(),
            Data::Empty.at(Origin::caller()),
        );
        self
    }

    /// Configures the one extension of type `T`.
    #[track_caller]
    pub fn configure<T: Configurable>(
        &mut self,
        action: impl FnOnce(&mut Dsl<'_, T>),
    ) -> &mut Self {
        let origin = Origin::caller();
        match extension_of_type::<T>(self.0.view(), &self.0.path()).map(|(name, _)| name.to_owned())
        {
            Ok(name) => self.0.visit_path(
                &[Segment::Key(name)],
                Wanted::of::<T>(),
                &origin,
                &mut visitor::<T>(action),
            ),
            Err(error) => {
                for problem in error.into_problems() {
                    self.0.report(problem.with_origin(origin.clone()));
                }
            }
        }
        self
    }

    /// Reads the one extension of type `T`.
    ///
    /// # Errors
    ///
    /// There is none, or there are several.
    pub fn get<T: 'static>(&self) -> Result<&T> {
        extension_of_type(self.0.view(), &self.0.path()).map(|(_, extension)| extension)
    }

    /// Whether an extension of that name has been added.
    pub fn has(&self, name: &str) -> bool {
        self.0.view().state.extension(name).is_some() && !has_extra(self.0.view(), name)
    }
}

impl fmt::Debug for ExtraProperties<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names =
            self.0.view().state.extensions().map(|(name, _)| name).filter(|name| self.has(name));
        f.debug_tuple("ExtraProperties").field(&names.collect::<Vec<_>>()).finish()
    }
}

impl fmt::Debug for Extensions<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names =
            self.0.view().state.extensions().map(|(name, _)| name).filter(|name| self.has(name));
        f.debug_tuple("Extensions").field(&names.collect::<Vec<_>>()).finish()
    }
}
