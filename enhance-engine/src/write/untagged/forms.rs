//! The forms of data that a variant of an untagged enum can be written as.

use std::any::TypeId;

use enhance_runtime::data::Data;
use enhance_runtime::path::Segment;
use enhance_runtime::schema::{Members, PropertySchema, ScalarKind, Schema, Shape, VariantForm};
use enhance_runtime::value::Value;

/// What kind of value was given.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Given {
    Null,
    Bool,
    Integer,
    Float,
    Text,
    Path,
    List,
    Table,
}

impl Given {
    /// `None` for what is not a value, such as a call or a provider.
    pub fn of(data: &Data) -> Option<Self> {
        Some(match data {
            Data::Value(Value::Null) => Self::Null,
            Data::Value(Value::Bool(_)) => Self::Bool,
            Data::Value(Value::Number(number)) if number.is_integer() => Self::Integer,
            Data::Value(Value::Number(_)) => Self::Float,
            Data::Value(Value::String(_)) => Self::Text,
            Data::Value(Value::Path(_)) => Self::Path,
            Data::List(_) | Data::At(Segment::Index(_), _) | Data::Add(_) => Self::List,
            Data::Table(_) | Data::At(Segment::Key(_), _) => Self::Table,
            _ => return None,
        })
    }

    /// What the text of an environment variable or an argument looks like.
    pub fn spelled_by(text: &str) -> Self {
        let text = text.trim();
        if text.parse::<bool>().is_ok() {
            Self::Bool
        } else if text.parse::<i128>().is_ok() {
            Self::Integer
        } else if text.parse().is_ok_and(f64::is_finite) {
            Self::Float
        } else {
            Self::Text
        }
    }
}

/// One way to write a type. `Option<Timeout>`, where `Timeout` has a shorthand for a duration, has
/// three: `Null`, `Fields` and `Parsed`.
#[derive(Clone, Copy)]
pub(super) enum WrittenForm {
    Null,
    Bool,
    Integer,
    Float,
    /// A string that has to spell something, such as a duration or a variant's name.
    Parsed,
    Path,
    /// Any string.
    Text,
    /// Whatever a user's converter accepts.
    Converted,
    /// Anything at all.
    FreeForm,
    List,
    /// A table with the keys of a struct or a variant.
    Fields(Members),
    /// A table with keys of this type.
    Map(&'static Schema),
    /// A table that names a variant of this enum.
    Tagged(&'static Schema),
}

/// When a variant is tried. Variants with the same turn are tried in declaration order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Turn {
    Bool,
    Number,
    /// An integer for `1.0`, which a float variant should get if there is one.
    WholeNumber,
    Other,
    Text,
    List,
}

impl WrittenForm {
    /// Its turn, if it takes this kind of value without coercion.
    pub fn turn_for(self, given: Given) -> Option<Turn> {
        match (self, given) {
            (Self::Integer, Given::Float) => Some(Turn::Text),
            (Self::Null, Given::Null) | (Self::FreeForm, _) => Some(Turn::Other),
            (_, Given::Null) => None,
            (Self::Converted, _)
            | (Self::Bool, Given::Bool)
            | (Self::Integer | Self::Float, Given::Integer)
            | (Self::Float, Given::Float)
            | (Self::Parsed | Self::Path | Self::Text, Given::Text)
            | (Self::Path, Given::Path)
            | (Self::List, Given::List)
            | (Self::Fields(_) | Self::Map(_) | Self::Tagged(_), Given::Table) => Some(Turn::Other),
            _ => None,
        }
    }

    /// Its turn for a value that has to be parsed or coerced, and that looks like a `given`.
    pub fn turn_to_convert(self, given: Given) -> Option<Turn> {
        Some(match self {
            // `1` is also a shell's `true`, but a variant that takes numbers gets it first.
            Self::Bool if given == Given::Integer => Turn::Other,
            Self::Bool => Turn::Bool,
            Self::Integer if given == Given::Float => Turn::WholeNumber,
            Self::Integer | Self::Float => Turn::Number,
            Self::Parsed | Self::Path | Self::Converted => Turn::Other,
            Self::Text | Self::FreeForm => Turn::Text,
            Self::List => Turn::List,
            Self::Null | Self::Fields(_) | Self::Map(_) | Self::Tagged(_) => return None,
        })
    }
}

/// The forms of a variant's data. A unit variant has none, and neither has one that holds its own
/// enum and nothing else, since trying it would never end.
pub(super) fn forms_of(variant: Members) -> Vec<WrittenForm> {
    let mut search =
        FormSearch { forms: Vec::new(), open: vec![variant.owner.id()], is_circular: false };
    search.variant(variant);
    if search.is_circular { Vec::new() } else { search.forms }
}

struct FormSearch {
    forms: Vec<WrittenForm>,
    /// The types that are being searched, outermost first.
    open: Vec<TypeId>,
    is_circular: bool,
}

impl FormSearch {
    fn variant(&mut self, members: Members) {
        match members.variant.filter(|variant| !variant.is_skipped).map(|variant| &variant.form) {
            Some(VariantForm::Newtype(_)) => self.property(&members.properties[0]),
            Some(VariantForm::Struct(_)) => self.forms.push(WrittenForm::Fields(members)),
            Some(VariantForm::Unit(_)) | None => {}
        }
    }

    fn property(&mut self, property: &PropertySchema) {
        self.schema(property.schema());
        if property.options().one_or_many
            && let Shape::List(list) = &property.schema().core().shape
        {
            let was_circular = self.is_circular;
            self.schema((list.element)());
            self.is_circular = was_circular;
        }
    }

    fn schema(&mut self, schema: &'static Schema) {
        if self.open.contains(&schema.id()) {
            self.is_circular = true;
            return;
        }
        self.open.push(schema.id());
        match &schema.shape {
            Shape::Scalar(kind, _) => self.forms.extend(scalar_forms(kind)),
            Shape::Dynamic => self.forms.push(WrittenForm::FreeForm),
            Shape::Optional(inner, _) => {
                self.forms.push(WrittenForm::Null);
                self.schema(inner());
            }
            Shape::Wrapper(wrapper) => self.schema((wrapper.inner)()),
            Shape::Lazy(lazy) => self.schema((lazy.inner)()),
            Shape::List(_) => self.forms.push(WrittenForm::List),
            Shape::Map(map) => self.forms.push(WrittenForm::Map((map.key)())),
            Shape::Struct(_) => self.record(schema),
            Shape::Enum(choice) if schema.is_untagged() => {
                for position in 0..choice.variants.len() {
                    match Members::of_variant(schema, position) {
                        _ if choice.variants[position].is_unit() => self.unit(schema),
                        Some(members) => self.variant(members),
                        None => {}
                    }
                }
            }
            Shape::Enum(_) => self.forms.extend([WrittenForm::Parsed, WrittenForm::Tagged(schema)]),
            Shape::Container(_) | Shape::Opaque => {}
        }
        self.open.pop();
    }

    fn unit(&mut self, owner: &Schema) {
        self.forms.push(if owner.unit_is_null() { WrittenForm::Null } else { WrittenForm::Parsed });
    }

    fn record(&mut self, schema: &'static Schema) {
        self.forms.extend(Members::of_struct(schema).map(WrittenForm::Fields));
        let Some(shorthand) = schema.shorthand_property() else { return };
        let mut inner =
            Self { forms: Vec::new(), open: self.open.clone(), is_circular: self.is_circular };
        inner.property(shorthand);
        // Null and tables are never meant for the shorthand's key.
        for form in inner.forms {
            match form {
                WrittenForm::Null
                | WrittenForm::Fields(_)
                | WrittenForm::Map(_)
                | WrittenForm::Tagged(_) => {}
                WrittenForm::Converted | WrittenForm::FreeForm => self.forms.extend([
                    WrittenForm::Bool,
                    WrittenForm::Float,
                    WrittenForm::Path,
                    WrittenForm::List,
                ]),
                form => self.forms.push(form),
            }
        }
    }
}

fn scalar_forms(kind: &ScalarKind) -> &'static [WrittenForm] {
    match kind {
        ScalarKind::Bool => &[WrittenForm::Bool],
        ScalarKind::Integer { .. } => &[WrittenForm::Integer],
        ScalarKind::Float => &[WrittenForm::Float],
        // Exports write these as strings, which keeps every digit.
        ScalarKind::BigInteger => &[WrittenForm::Integer, WrittenForm::Parsed],
        ScalarKind::BigDecimal => &[WrittenForm::Float, WrittenForm::Parsed],
        ScalarKind::Text => &[WrittenForm::Text],
        ScalarKind::Path => &[WrittenForm::Path],
        ScalarKind::Custom(phrase) if !phrase.is_empty() => &[WrittenForm::Converted],
        _ => &[WrittenForm::Parsed],
    }
}
