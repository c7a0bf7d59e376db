//! The rules for the library's layout, and tests of the checks behind them.

mod checks;
mod library;
