//! The functions that evaluate providers, as a table.
//!
//! Code that walks any value can meet a property, and reaches these through its cell or supplier.
//! Only their constructors name the table, so a program without a `Property` links none of them.

use enhance_runtime::problem::{Problem, Result};
use enhance_runtime::secrecy::Secrecy;

use super::exposure::Exposure;
use super::graph::{AbsenceTrail, Answer, Link};
use super::machine::{self, ReadMode};
use super::{messages, producers};
use crate::model_id::ModelId;

pub(super) struct Evaluator {
    pub read: fn(&Link, ReadMode) -> Result<(Answer, Exposure)>,
    pub describe_absence: fn(&Link, &AbsenceTrail) -> Problem,
    pub secrecy: fn(&Link) -> Secrecy,
    pub producers: fn(&Link) -> Vec<String>,
    pub producers_outside: fn(&Link, ModelId) -> Vec<String>,
}

pub(super) static EVALUATOR: Evaluator = Evaluator {
    read: machine::read_with_exposure,
    describe_absence: messages::missing,
    secrecy: producers::secrecy,
    producers: producers::of,
    producers_outside: producers::outside,
};
