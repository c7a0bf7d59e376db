//! The engine of `enhance`: reading and writing managed values, handles and lazy values.
//!
//! Depend on `enhance-dsl`, which re-exports what is meant for users. Everything else here serves
//! that crate and its macros, and changes without notice.
//!
//! Each module imports only those before it: `sorting`, `panics`, `long_paths`, `history`, `many`, `commas`,
//! `shell`, `secret_texts`, `model_id`, `type_facts`, `lazy`, `foreign`, `destination`, `read`, `secrecy`,
//! `overrides`, `check`, `write`, `handle`, `accepts`, `support`.

pub mod accepts;
pub mod check;
pub mod commas;
pub mod destination;
pub mod foreign;
pub mod handle;
pub mod history;
pub mod lazy;
pub mod long_paths;
mod many;
pub mod model_id;
pub mod overrides;
pub mod panics;
pub mod read;
pub mod secrecy;
pub mod secret_texts;
mod shell;
pub mod sorting;
pub mod support;
pub mod type_facts;
pub mod write;
