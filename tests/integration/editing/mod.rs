//! Changing one key of a file with `config::Editor`.

mod fixtures;
mod generated;
mod meaning;
mod storage;
mod text;
