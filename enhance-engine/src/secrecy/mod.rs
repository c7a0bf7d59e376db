//! The one place that decides what is secret.
//!
//! | Question | Answer |
//! |---|---|
//! | Is this value a secret? | The `Secrecy` that a view or a cursor carries down from a `secret` property |
//! | Was it made from one? | The `Derivation` in its origin, which [`CopiedValue`] gives it, or for a provider the read itself |
//! | Could there be one inside? | [`may_hold_secrets`], [`type_may_hold_secrets`], [`type_may_hold_secret_keys`] |
//! | Could a later rule add one? | [`type_may_gain_secrets`], [`elements_may_gain_secrets`] |
//! | Would a write to this path set one? | [`sensitivity_at`], [`sensitivity_in_type`] |
//! | Does a path spell the key of a secret map? | [`first_secret_key`] |
//! | May an error quote this rejected value? | `RejectedValue` |
//! | Did a user's own message quote one? | [`Masker`] |
//!
//! Other code asks these, and prints through `Secrecy`. It never looks at `#[managed(secret)]`.

mod converted;
mod copy;
mod derivation;
mod keys;
mod masker;
mod rules;

pub(crate) use converted::without_table_values;
pub use copy::{CopiedValue, InputUse};
pub(crate) use derivation::{also_from, secrecy_of_parts};
pub use derivation::{combined, made_from, made_secret, secrecy_of, secret_as_name};
pub use keys::{first_secret_key, hide_secret_keys, without_keys};
pub use masker::Masker;
pub(crate) use rules::origin_of_whole;
pub use rules::{
    LateTypes, Sensitivity, elements_may_gain_secrets, extensions_hold_secrets, may_hold_secrets,
    sensitivity_at, sensitivity_in_type, type_may_gain_secrets, type_may_hold_secret_keys,
    type_may_hold_secrets,
};
pub(crate) use rules::{RejectedValue, unknown_key_disclosure};
