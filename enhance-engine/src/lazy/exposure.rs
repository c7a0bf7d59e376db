//! Whether a provided value was made from a secret.
//!
//! A read counts the secrets that it meets, including those that a closure reads. A vertex has met
//! one if the count grew while it was open. So in `zip(user, token).map(join)`, the `zip` and the
//! `map` are secret, and `user` is not.

use enhance_runtime::secrecy::Secrecy;

/// How much of a value is secret.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Exposure {
    #[default]
    Public,
    /// The properties that its type marks `secret`.
    MarkedParts,
    Whole,
}

impl Exposure {
    /// Of a value that was made from this one and does not keep its type's marks.
    pub fn unmarked(self) -> Self {
        if self == Self::Public { self } else { Self::Whole }
    }

    /// Of the value as a whole. Marked parts are masked by their own marks.
    pub fn secrecy(self) -> Secrecy {
        Secrecy::when(self == Self::Whole)
    }
}

/// How many values of each exposure have been read.
#[derive(Clone, Copy)]
pub(super) struct Tally {
    marked: usize,
    whole: usize,
}

impl Tally {
    pub const NONE: Self = Self { marked: 0, whole: 0 };

    pub fn count(&mut self, exposure: Exposure) {
        match exposure {
            Exposure::Public => {}
            Exposure::MarkedParts => self.marked += 1,
            Exposure::Whole => self.whole += 1,
        }
    }

    /// The highest exposure that was counted after `earlier`.
    pub fn since(self, earlier: Self) -> Exposure {
        if self.whole > earlier.whole {
            Exposure::Whole
        } else if self.marked > earlier.marked {
            Exposure::MarkedParts
        } else {
            Exposure::Public
        }
    }
}
