//! Copying a value from one property to another, together with its history.

use std::collections::BTreeSet;
use std::slice;
use std::sync::Arc;

use enhance_runtime::argument::Argument;
use enhance_runtime::data::{Data, Entry};
use enhance_runtime::origin::{Derivation, Origin, Referent};
use enhance_runtime::path::{Segment, push_key};
use enhance_runtime::schema::{PropertySchema, Schema, Shape};
use enhance_runtime::secrecy::Secrecy;
use enhance_runtime::value::Value;

use crate::destination::schema_at;
use crate::read::{Export, Sealed, View, element_paths, producers, producers_outside, references};

/// A value that `$(..)` or `${..}` has read. Writing it keeps its secrecy and its producers.
#[derive(Clone)]
pub struct CopiedValue {
    value: Value,
    /// The value as a report shows it. Wherever the two differ, it is secret.
    shown: Option<Value>,
    path: String,
    producers: Vec<String>,
    foreign: Vec<String>,
    referent: Option<Referent>,
}

/// What a property makes of a whole `$("path")`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum InputUse {
    /// It copies the value.
    Value,
    /// It is a `ModelRef`, which takes an element's path.
    Reference,
    /// It is a list or a set of those, which also takes the producers of a property.
    References,
}

impl InputUse {
    /// The use by the property at `path` below `owner`. Where that is not known, it is `Value`.
    pub fn at(owner: View<'_>, path: &[Segment]) -> Self {
        let found = owner.locate(path).unwrap_or_else(|not_found| not_found.at);
        let part = |schema: &'static Schema, segment: &Segment| {
            // A typed block of `model!` names a property by its field.
            let by_field = schema.core().properties().iter().find(|property| {
                matches!(segment, Segment::Key(name) if property.field.trim_start_matches("r#") == name)
            });
            schema_at(schema, slice::from_ref(segment)).or(by_field.map(PropertySchema::schema))
        };
        let Some(schema) = found.rest.iter().try_fold(found.view.schema, part) else {
            return Self::Value;
        };
        match &schema.core().shape {
            Shape::List(list) if (list.element)().core().is_reference() => Self::References,
            _ if schema.core().is_reference() => Self::Reference,
            _ => Self::Value,
        }
    }
}

impl CopiedValue {
    /// The `value` that was read at `rest` below `view`. `path` is its whole path.
    pub fn of(view: View<'_>, rest: &[Segment], path: String, value: Value) -> Self {
        Self::reported_as(Export::REPORT, view, rest, path, value)
    }

    /// A copy of `view` that runs no provider, if `destination` needs only the elements that it
    /// stands for.
    pub fn for_references(view: View<'_>, path: String, destination: InputUse) -> Option<Self> {
        if destination == InputUse::Value {
            return None;
        }
        let value = view.export_part(Export::READ.unevaluated()).ok()??;
        let copy = Self::reported_as(Export::REPORT.unevaluated(), view, &[], path, value);
        match copy.referent {
            Some(Referent::Produced) if destination == InputUse::Reference => None,
            Some(_) => Some(copy),
            None => None,
        }
    }

    /// Notes which of its paths belong to another model. It was read from `view`, in `element`.
    #[must_use]
    pub fn read_from(mut self, element: &Arc<Sealed>, view: View<'_>) -> Self {
        let Some(model) = element.model else { return self };
        if element.unaliased().0.model.is_some_and(|original| original != model) {
            self.foreign = [self.producers.clone(), references(view)].concat();
        } else if !self.producers.is_empty() {
            self.foreign = producers_outside(view, model);
        }
        self
    }

    fn reported_as(
        report: Export,
        view: View<'_>,
        rest: &[Segment],
        path: String,
        value: Value,
    ) -> Self {
        let Ok(found) = view.locate(rest) else {
            return Self { shown: None, ..Self::with_report(value, Value::Null, path) };
        };
        let shown = match found.value("", report) {
            Ok(shown) => Some(shown),
            // An unmanaged value has no export, and no secrets.
            Err(_) if matches!(view.schema.shape, Shape::Opaque) => Some(value.clone()),
            Err(_) => None,
        };
        let producers = producers(found.view);
        let referent = match found.view.unwrapped().schema.shape {
            Shape::Struct(_) if found.rest.is_empty() => Some(Referent::Element),
            Shape::Container(_) => {
                Some(Referent::Container(element_paths(found.view.unwrapped(), &path)))
            }
            Shape::Lazy(_) if !producers.is_empty() => Some(Referent::Produced),
            _ => None,
        };
        Self { value, shown, path, producers, foreign: Vec::new(), referent }
    }

    /// A `value` at `path` that has no producers, and that a report would show as `shown`.
    pub fn with_report(value: Value, shown: Value, path: String) -> Self {
        Self {
            value,
            shown: Some(shown),
            path,
            producers: Vec::new(),
            foreign: Vec::new(),
            referent: None,
        }
    }

    /// The value, with its secrets.
    pub fn value(&self) -> &Value {
        &self.value
    }

    /// The entry `key` of a table, or null.
    #[must_use]
    pub fn entry(mut self, key: &str) -> Self {
        push_key(&mut self.path, key);
        self.referent = match self.referent {
            Some(Referent::Container(_)) => Some(Referent::Element),
            _ => None,
        };
        self.value = self.value.get(key).cloned().unwrap_or_default();
        self.shown = self.shown.and_then(|shown| shown.get(key).cloned());
        self
    }

    /// The derivation of something that code computes from the value, if that code names only `keys`.
    /// From a table, it may well take just the public entries.
    pub fn derivation_through(&self, keys: &BTreeSet<String>) -> Derivation {
        let secrecy = Secrecy::when(reaches_secret(&self.value, self.shown.as_ref(), keys));
        Derivation { secrecy, ..self.derivation() }
    }

    /// The derivation of something that is computed from the whole value.
    pub fn derivation(&self) -> Derivation {
        Derivation {
            secrecy: Secrecy::when(!is_shown(&self.value, self.shown.as_ref())),
            inputs: vec![self.path.clone()],
            producers: self.producers.clone(),
            foreign: self.foreign.clone(),
            referent: None,
        }
    }
}

impl Argument for CopiedValue {
    fn into_data(self, origin: &Origin) -> Data {
        let public = Derivation {
            secrecy: Secrecy::Public,
            inputs: vec![self.path],
            producers: self.producers,
            foreign: self.foreign,
            referent: self.referent,
        };
        let secret = Arc::new(Derivation { secrecy: Secrecy::Secret, ..public.clone() });
        let copier = Copier { origin, public: Arc::new(public), secret };
        copier.copy(self.value, self.shown.as_ref())
    }
}

fn reaches_secret(value: &Value, shown: Option<&Value>, keys: &BTreeSet<String>) -> bool {
    let (Value::Map(entries), Some(Value::Map(shown))) = (value, shown) else {
        return !is_shown(value, shown);
    };
    keys.iter().any(|key| {
        entries.get(key).is_some_and(|entry| reaches_secret(entry, shown.get(key), keys))
    })
}

fn is_shown(value: &Value, shown: Option<&Value>) -> bool {
    match (value, shown) {
        (Value::List(elements), Some(Value::List(shown))) => {
            elements.iter().enumerate().all(|(index, element)| is_shown(element, shown.get(index)))
        }
        (Value::Map(entries), Some(Value::Map(shown))) => {
            entries.iter().all(|(key, entry)| is_shown(entry, shown.get(key)))
        }
        // A mask is a string. Comparing the numbers would take NaN for a secret.
        (Value::Number(_), Some(Value::Number(_))) => true,
        (value, shown) => Some(value) == shown,
    }
}

struct Copier<'a> {
    origin: &'a Origin,
    public: Arc<Derivation>,
    secret: Arc<Derivation>,
}

impl Copier<'_> {
    /// Marks only the secret parts, so that the copy of a struct can still be reported.
    fn copy(&self, value: Value, shown: Option<&Value>) -> Data {
        let part = |value, shown| self.copy(value, shown).at(self.origin.clone());
        let (data, derivation) = match (value, shown) {
            (value, shown) if is_shown(&value, shown) => (Data::Value(value), &self.public),
            (Value::List(elements), Some(Value::List(shown))) => {
                let elements = elements.into_iter().enumerate();
                let parts = elements.map(|(index, element)| part(element, shown.get(index)));
                (Data::List(parts.collect()), &self.public)
            }
            // If a key is missing, it belongs to a flattened secret map, and is a secret itself.
            (Value::Map(entries), Some(Value::Map(shown))) if entries.len() == shown.len() => {
                let entry = |(key, value): (String, Value)| Entry {
                    item: part(value, shown.get(&key)),
                    key: key.into(),
                };
                (Data::Table(entries.into_iter().map(entry).collect()), &self.public)
            }
            (value, _) => (Data::Value(value), &self.secret),
        };
        Data::Derived(Box::new(data), Arc::clone(derivation))
    }
}
