//! The bytes of a cache entry. Reading trusts nothing: bad bytes give `None`.

use std::ffi::OsString;

use enhance_engine::history::{WriteKind, WriteOutcome};
use enhance_runtime::origin::{Derivation, Named, Origin, Place};
use enhance_runtime::problem::{Problem, ProblemKind};
use enhance_runtime::secrecy::Disclosure;
use enhance_runtime::state::Rank;
use enhance_runtime::value::{Number, NumberRepr, Value};

/// Values nest at most this deep in an entry, which bounds the stack.
pub const DEEPEST: usize = 100;

/// Something that is written as bytes and read back.
pub trait Coded: Sized {
    fn write(&self, out: &mut Vec<u8>);
    fn read(from: &mut Reader<'_>) -> Option<Self>;
}

pub struct Reader<'a> {
    bytes: &'a [u8],
    depth: usize,
}

impl<'a> Reader<'a> {
    /// The `T` that is all of `bytes`.
    pub fn whole<T: Coded>(bytes: &'a [u8]) -> Option<T> {
        let mut reader = Self { bytes, depth: 0 };
        T::read(&mut reader).filter(|_| reader.bytes.is_empty())
    }

    pub fn next<T: Coded>(&mut self) -> Option<T> {
        T::read(self)
    }

    fn take(&mut self, length: usize) -> Option<&'a [u8]> {
        self.bytes.split_off(..length)
    }

    fn chunk(&mut self) -> Option<&'a [u8]> {
        let length = self.next()?;
        self.take(length)
    }

    fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        self.depth += 1;
        let read = (self.depth <= 2 * DEEPEST).then(|| read(self)).flatten();
        self.depth -= 1;
        read
    }
}

/// Writes each of several things.
macro_rules! put {
    ($out:expr; $($part:expr),+) => {{ $($crate::model::cache::codec::Coded::write(&$part, $out);)+ }};
}
pub(super) use put;

fn put_chunk(bytes: &[u8], out: &mut Vec<u8>) {
    bytes.len().write(out);
    out.extend_from_slice(bytes);
}

impl Coded for u64 {
    /// Seven bits a byte, lowest first.
    fn write(&self, out: &mut Vec<u8>) {
        let mut rest = *self;
        while rest >= 0x80 {
            out.push(rest as u8 | 0x80);
            rest >>= 7;
        }
        out.push(rest as u8);
    }

    fn read(from: &mut Reader<'_>) -> Option<Self> {
        let mut value = 0;
        for shift in (0..64).step_by(7) {
            let byte = from.take(1)?[0];
            value |= u64::from(byte & 0x7F) << shift;
            if byte < 0x80 {
                return Some(value);
            }
        }
        None
    }
}

macro_rules! narrow_integers {
    ($($integer:ty),*) => {$(
        impl Coded for $integer {
            fn write(&self, out: &mut Vec<u8>) {
                (*self as u64).write(out);
            }

            fn read(from: &mut Reader<'_>) -> Option<Self> {
                from.next::<u64>()?.try_into().ok()
            }
        }
    )*};
}
narrow_integers!(u8, u32, usize);

/// Codes a closed set of values by their position in a list.
macro_rules! listed {
    ($($type:ty = $all:expr;)*) => {$(
        impl Coded for $type {
            fn write(&self, out: &mut Vec<u8>) {
                $all.iter().position(|known| known == self).unwrap_or(usize::MAX).write(out);
            }

            fn read(from: &mut Reader<'_>) -> Option<Self> {
                $all.get(from.next::<usize>()?).copied()
            }
        }
    )*};
}

listed! {
    Disclosure = [Disclosure::KeyAndValue, Disclosure::KeyOnly, Disclosure::PathOnly, Disclosure::Entry, Disclosure::Line];
    bool = [false, true];
    ProblemKind = ProblemKind::ALL;
    WriteOutcome = [WriteOutcome::Applied, WriteOutcome::AlreadySet, WriteOutcome::SetByArgument];
    Rank = [Rank::Absent, Rank::Initial, Rank::Default, Rank::Convention, Rank::Set, Rank::Argument, Rank::ExtendedByArgument];
    WriteKind = [WriteKind::Default, WriteKind::Convention, WriteKind::Set, WriteKind::Add, WriteKind::Reset, WriteKind::Remove];
}

impl Coded for [u8; 32] {
    fn write(&self, out: &mut Vec<u8>) {
        out.extend_from_slice(self);
    }

    fn read(from: &mut Reader<'_>) -> Option<Self> {
        from.take(32)?.try_into().ok()
    }
}

impl Coded for String {
    fn write(&self, out: &mut Vec<u8>) {
        put_chunk(self.as_bytes(), out);
    }

    fn read(from: &mut Reader<'_>) -> Option<Self> {
        str::from_utf8(from.chunk()?).ok().map(str::to_owned)
    }
}

impl<T: Coded> Coded for Option<T> {
    fn write(&self, out: &mut Vec<u8>) {
        self.is_some().write(out);
        if let Some(inner) = self {
            inner.write(out);
        }
    }

    fn read(from: &mut Reader<'_>) -> Option<Self> {
        if from.next()? { from.next().map(Some) } else { Some(None) }
    }
}

impl<T: Coded> Coded for Box<T> {
    fn write(&self, out: &mut Vec<u8>) {
        T::write(self, out);
    }

    fn read(from: &mut Reader<'_>) -> Option<Self> {
        from.nested(T::read).map(Box::new)
    }
}

impl<T: Coded> Coded for Vec<T> {
    fn write(&self, out: &mut Vec<u8>) {
        self.len().write(out);
        for element in self {
            element.write(out);
        }
    }

    fn read(from: &mut Reader<'_>) -> Option<Self> {
        // Each element takes a byte, so a false length runs out before it costs memory.
        let length: usize = from.next()?;
        from.nested(|from| (0..length).map(|_| from.next()).collect())
    }
}

impl<A: Coded, B: Coded> Coded for (A, B) {
    fn write(&self, out: &mut Vec<u8>) {
        put!(out; self.0, self.1);
    }

    fn read(from: &mut Reader<'_>) -> Option<Self> {
        Some((from.next()?, from.next()?))
    }
}

impl Coded for Value {
    fn write(&self, out: &mut Vec<u8>) {
        match self {
            Self::Bool(flag) => put!(out; 1_u8, *flag),
            Self::Number(number) => match number.repr() {
                NumberRepr::Float(float) => put!(out; 2_u8, float.to_bits()),
                _ => put!(out; 3_u8, number.decimal().into_owned(), number.to_string()),
            },
            Self::String(text) => put!(out; 4_u8, *text),
            Self::Path(path) => {
                5_u8.write(out);
                put_chunk(path.as_os_str().as_encoded_bytes(), out);
            }
            Self::List(elements) => put!(out; 6_u8, *elements),
            Self::Map(map) => {
                put!(out; 7_u8, map.len());
                for (key, value) in map {
                    put!(out; *key, *value);
                }
            }
            _ => 0_u8.write(out),
        }
    }

    fn read(from: &mut Reader<'_>) -> Option<Self> {
        Some(match from.next::<u8>()? {
            0 => Self::Null,
            1 => Self::Bool(from.next()?),
            2 => f64::from_bits(from.next()?).into(),
            3 => number(&from.next::<String>()?, &from.next::<String>()?)?.into(),
            4 => Self::String(from.next()?),
            5 => Self::Path(os_text(from.chunk()?)?.into()),
            6 => Self::List(from.next()?),
            7 => Self::Map(from.next::<Vec<(String, Value)>>()?.into_iter().collect()),
            _ => return None,
        })
    }
}

/// Messages print a number as it is spelled, so any other text must not pass for one.
fn number(decimal: &str, spelling: &str) -> Option<Number> {
    let is_spelled = |c: char| c.is_ascii_alphanumeric() || "+-._".contains(c);
    (decimal.parse::<f64>().is_ok() && spelling.chars().all(is_spelled))
        .then(|| Number::spelled(decimal, spelling))
}

fn os_text(bytes: &[u8]) -> Option<OsString> {
    #[cfg(unix)]
    return Some(std::os::unix::ffi::OsStringExt::from_vec(bytes.to_vec()));
    #[cfg(not(unix))]
    return str::from_utf8(bytes).ok().map(OsString::from);
}

/// An origin comes back as its place alone, without the text around it.
impl Coded for Origin {
    fn write(&self, out: &mut Vec<u8>) {
        // An element with a secret or a producer is not stored, so only the inputs need to be.
        if let Some(derivation) = self.derivation() {
            put!(out; 3_u8, derivation.inputs);
        }
        let named = match self.place() {
            Place::Named(named) => Some(&**named),
            _ => None,
        };
        match named {
            Some(Named::Variable(name)) => put!(out; 0_u8, *name),
            Some(Named::Argument(path)) => put!(out; 1_u8, *path),
            _ => {
                let file = self.file().map(|file| file.display().to_string()).unwrap_or_default();
                put!(out; 2_u8, file, self.line().unwrap_or(0), self.column().unwrap_or(0));
            }
        }
    }

    fn read(from: &mut Reader<'_>) -> Option<Self> {
        let mut tag = from.next::<u8>()?;
        let mut derivation = None;
        if tag == 3 {
            derivation = Some(Derivation { inputs: from.next()?, ..Derivation::default() }.into());
            tag = from.next()?;
        }
        let origin = Self::named(match tag {
            0 => Named::Variable(from.next()?),
            1 => Named::Argument(from.next()?),
            2 => Named::Place { file: from.next()?, line: from.next()?, column: from.next()? },
            _ => return None,
        });
        Some(origin.derived(derivation))
    }
}

impl Coded for Problem {
    fn write(&self, out: &mut Vec<u8>) {
        put!(out; self.kind(), self.message().to_owned(), self.path().to_owned(), self.origin().cloned());
        put!(out; self.disclosure(), self.notes().to_vec(), self.names().to_vec());
        put!(out; self.suggestions().to_vec(), self.help().map(str::to_owned));
    }

    fn read(from: &mut Reader<'_>) -> Option<Self> {
        let mut problem = Self::new(from.next()?, from.next::<String>()?)
            .with_path(from.next::<String>()?)
            .with_origin(from.next::<Option<Origin>>()?)
            .disclosing(from.next()?)
            .with_notes(from.next::<Vec<String>>()?);
        for name in from.next::<Vec<String>>()? {
            problem = problem.with_name(name);
        }
        let problem = problem.with_suggestions(&from.next::<Vec<String>>()?);
        Some(problem.with_optional_help(from.next::<Option<String>>()?))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_does_not_pass_for_a_number() {
        assert_eq!(number("255", "0xFF").map(|number| number.to_string()).as_deref(), Some("0xFF"));
        assert!(number("2", "\u{2}").is_none() && number("\u{2}", "2").is_none());
    }
}
