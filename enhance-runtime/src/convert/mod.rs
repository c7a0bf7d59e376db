//! Conversion of one value to one scalar type. Built-in types and users' types go the same way.

mod custom;
pub mod file;
mod scalars;

use std::marker::PhantomData;
use std::path::Path;

pub use custom::{Converter, Custom, FromText, Placeholder, converter_shape};

use crate::erased::{Boxed, Erased, cast, cast_mut};
use crate::names::Spelling;
use crate::problem::ProblemKind;
use crate::problem::wording::{listing, nearest};
use crate::schema::{ScalarKind, ScalarOps, Shape, Variant};
use crate::scope::Scope;
use crate::value::{Number, NumberRepr, Spelled, Value};

/// A borrowed value on its way to a scalar, so that converting one allocates nothing.
#[derive(Clone, Copy)]
#[allow(missing_docs)]
pub enum Raw<'a> {
    Bool(bool),
    Integer(i64),
    Float(f64),
    Spelled(&'a Spelled),
    Text(&'a str),
    Path(&'a Path),
    /// Null, a list or a table.
    Other(&'a Value),
}

impl<'a> Raw<'a> {
    /// Borrows `value`.
    #[inline]
    pub fn of(value: &'a Value) -> Self {
        match value {
            Value::Bool(flag) => Self::Bool(*flag),
            Value::Number(number) => match number.repr() {
                NumberRepr::Integer(integer) => Self::Integer(*integer),
                NumberRepr::Float(float) => Self::Float(*float),
                NumberRepr::Spelled(spelled) => Self::Spelled(spelled),
            },
            Value::String(text) => Self::Text(text),
            Value::Path(path) => Self::Path(path),
            other => Self::Other(other),
        }
    }

    /// An owned copy.
    pub fn to_value(self) -> Value {
        match self {
            Self::Bool(flag) => flag.into(),
            Self::Integer(integer) => integer.into(),
            Self::Float(float) => float.into(),
            Self::Spelled(spelled) => Number::spelled(&spelled.decimal, &spelled.spelling).into(),
            Self::Text(text) => text.into(),
            Self::Path(path) => path.into(),
            Self::Other(value) => value.clone(),
        }
    }
}

/// How far a conversion may stray from a type's own kind of value.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Leniency {
    /// Only the type's own kind.
    Strict,
    /// Text is parsed too, as for variables, arguments and map keys.
    ParseText,
    /// The owner opted into `coerce`: also any scalar to text, and loose variant names.
    Coerce,
}

/// The surroundings of one conversion.
pub struct Conversion<'a> {
    /// Its folder is where relative paths start.
    pub scope: &'a Scope,
    /// How far the conversion may stray.
    pub leniency: Leniency,
    /// Set by a conversion that succeeds and should not be relied on. It never holds the value.
    pub warning: Option<(ProblemKind, String)>,
}

impl<'a> Conversion<'a> {
    /// A conversion that has not warned yet.
    #[inline]
    pub fn new(scope: &'a Scope, leniency: Leniency) -> Self {
        Self { scope, leniency, warning: None }
    }
}

/// Why a value was refused. The message around it names the property, the value and what is
/// accepted, so a refusal adds only what those do not say.
pub enum Refusal {
    /// The value is of the wrong kind altogether.
    WrongKind,
    /// A lower-case clause that completes "cannot set `x` to 300: ", such as "it is out of range".
    Because(String),
    /// A name that is not known, with a clause that suggests the nearest ones.
    NotKnown(Option<String>),
    /// A name that matches several, with a clause that lists them.
    Ambiguous(String),
}

impl Refusal {
    /// A refusal with a reason.
    #[cold]
    pub fn because(reason: impl Into<String>) -> Self {
        Self::Because(reason.into())
    }
}

/// How one scalar type is read and written.
pub trait Notation: 'static {
    /// The scalar type.
    type Target: Send + Sync + 'static;

    /// Converts, and loses nothing.
    fn parse(raw: Raw<'_>, how: &mut Conversion<'_>) -> Result<Self::Target, Refusal>;

    /// The form that `parse` reads back, however strict it is.
    fn export(value: &Self::Target) -> Value;
}

struct Notated<N>(PhantomData<fn() -> N>);

/// The shape of the scalar that `N` reads and writes.
pub const fn scalar_shape<N: Notation>(kind: ScalarKind) -> Shape {
    Shape::Scalar(kind, &Notated::<N>(PhantomData))
}

impl<N: Notation> ScalarOps for Notated<N> {
    fn assign(
        &self,
        target: &mut Erased,
        raw: Raw<'_>,
        how: &mut Conversion<'_>,
    ) -> Result<(), Refusal> {
        *cast_mut(target) = N::parse(raw, how)?;
        Ok(())
    }

    fn assign_some(
        &self,
        target: &mut Erased,
        raw: Raw<'_>,
        how: &mut Conversion<'_>,
    ) -> Result<(), Refusal> {
        *cast_mut(target) = Some(N::parse(raw, how)?);
        Ok(())
    }

    fn assign_all(
        &self,
        target: &mut Erased,
        raws: &mut dyn Iterator<Item = Raw<'_>>,
        count: usize,
        how: &mut Conversion<'_>,
    ) -> Result<(), Refusal> {
        let mut elements = Vec::with_capacity(count);
        for raw in raws {
            elements.push(N::parse(raw, how)?);
        }
        *cast_mut(target) = elements;
        Ok(())
    }

    fn build(&self, raw: Raw<'_>, how: &mut Conversion<'_>) -> Result<Boxed, Refusal> {
        Ok(Box::new(N::parse(raw, how)?))
    }

    fn export(&self, value: &Erased) -> Value {
        N::export(cast(value))
    }
}

/// The position of the variant that `raw` names. An exact name wins over a loose one.
pub fn find_variant(
    variants: &[Variant],
    raw: Raw<'_>,
    how: &mut Conversion<'_>,
) -> Result<usize, Refusal> {
    let spelling;
    let given = match raw {
        Raw::Text(text) => text,
        Raw::Other(_) => return Err(Refusal::WrongKind),
        _ if how.leniency == Leniency::Coerce => {
            spelling = raw.to_value().to_string();
            &spelling
        }
        _ => return Err(Refusal::WrongKind),
    };
    let matching = |spelling: Spelling| {
        let is_named =
            move |variant: &Variant| spelling.matches(given, variant.name, variant.aliases);
        (0..variants.len()).filter(move |position| is_named(&variants[*position]))
    };
    let mut loose = matching(Spelling::Loose).filter(|_| how.leniency == Leniency::Coerce);
    let Some(found) = matching(Spelling::Exact)
        .next()
        .or_else(|| loose.next().filter(|_| loose.next().is_none()))
    else {
        let rivals: Vec<_> = matching(Spelling::Loose).map(|at| variants[at].name).collect();
        if rivals.len() > 1 && how.leniency == Leniency::Coerce {
            return Err(Refusal::Ambiguous(format!(
                "it is ambiguous between {}",
                listing(&rivals, "and")
            )));
        }
        let near = nearest(given, variants.iter().map(|variant| variant.name));
        return Err(Refusal::NotKnown(
            (!near.is_empty()).then(|| format!("did you mean {}?", listing(&near, "or"))),
        ));
    };
    if let Some(warning) = variants[found].notes.warning(|| format!("`{}`", variants[found].name)) {
        how.warning = Some(warning);
    }
    Ok(found)
}
