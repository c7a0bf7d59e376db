//! The bounds on generated setters, which turn a wrong argument into a compile error.

mod kinds;
mod modes;
mod setters;
mod takes;

pub use modes::{Loose, NoActions, OneOrMany, Strict, WithActions};
pub use setters::{Accepts, Action, Editable, Refillable, SetMethod, With};
