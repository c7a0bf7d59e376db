//! Reading a source, which is the same for nodes and models and changes neither.

use std::ffi::OsString;
use std::path::Path;

use enhance_runtime::data::{Data, Entry, Item};
use enhance_runtime::problem::Problem;
use enhance_runtime::scope::Scope;
use enhance_runtime::source::{SourceKind, SourceOptions};
use enhance_runtime::value::Value;

use super::home::expand_home;
use super::screen::Audience;
use super::source::{Input, Options, Source};
use super::{arguments, documents, environment, limits};

/// One document or argument, ready to be merged.
pub(super) struct Layer {
    pub item: Item,
    pub dialect: SourceOptions,
}

/// The key with which a file names its JSON Schema for editors.
pub(super) const SCHEMA_KEY: &str = "$schema";

impl Layer {
    /// Drops what is meant for editors.
    pub fn drop_schema_key(&mut self) {
        if let Data::Table(entries) = &mut self.item.data {
            entries.retain(|entry| entry.key != SCHEMA_KEY);
        }
    }
}

/// What a source held. Where there are problems, the layers are those that are sound enough to
/// search for more.
#[derive(Default)]
pub(super) struct Reading {
    /// In the order in which they apply.
    pub layers: Vec<Layer>,
    /// By their names less the prefix, in [`Options::words_dialect`].
    pub variables: Vec<Entry>,
    pub problems: Vec<Problem>,
}

impl Source {
    pub(super) fn read(&self, scope: &Scope, audience: Audience<'_>) -> Reading {
        let options = &self.options;
        let documents = || documents::Reader::new(options, scope, audience);
        match &self.input {
            Input::File(path) => documents().read_file(&expand_home(path)),
            Input::Text(format, text) => documents().read_text(*format, text),
            Input::Value(value, origin) => {
                if limits::nests_within(value, options.limits.depth.saturating_add(1)) {
                    documents().read_item(Data::Value(Value::clone(value)).at(origin.clone()))
                } else {
                    let problem = options.limits.too_deep().with_origin(origin.clone());
                    Reading { problems: vec![problem], ..Reading::default() }
                }
            }
            Input::Environment { prefix } => {
                Reading { variables: environment::read(prefix, options), ..Reading::default() }
            }
            Input::Arguments(given) => arguments::read(given, options, scope, audience),
        }
    }
}

impl Options {
    pub(super) fn dialect(&self, grammar: SourceKind, scope: Option<Scope>) -> SourceOptions {
        let mut dialect = SourceOptions::CODE;
        dialect.kind = grammar;
        dialect.scope = scope;
        dialect.warns_on_unknown_keys = self.warns_on_unknown_keys;
        dialect
    }

    /// The dialect of variables and arguments, whose paths start from the working directory.
    pub(super) fn words_dialect(&self, scope: &Scope) -> SourceOptions {
        self.dialect(SourceKind::EnvOrArgument, Some(scope.rebased(Path::new("."))))
    }
}

/// A variable's or an argument's value. Only a path can hold bytes that are not UTF-8.
pub(super) fn word(text: OsString) -> Data {
    Data::Value(text.into_string().map_or_else(|raw| Value::Path(raw.into()), Value::String))
}
