//! The bounds on generated setters, which turn a wrong argument into a compile error.

mod kinds;
mod modes;
mod setters;
mod takes;

pub use kinds::{Live, NamesElements, OtherScalar, PathLike, TextLike, Untyped};
pub use modes::{Loose, NoActions, OneOrMany, Strict, WithActions};
pub use setters::{
    Accepts, Action, Calls, CoercingSetMethod, CoercingSetter, Editable, HasRole, Refillable,
    SetMethod, With,
};
pub use takes::{Assigns, Directs, Grows, Outermost, Own, Sets, Takes, TakesEntry, Way};

pub use crate::many::{Collection, Iterated, Many};
