//! Parses lists of options, such as `rename = "n", required`, into typed structs.
//!
//! Each *place* where options are written (a field, a variant, `#[rules]` and so on) has a struct
//! that derives darling's `FromMeta`, and a table with one [`Key`] for each of the struct's fields.
//! The type of the field decides which values are accepted. The key words the error message.
//!
//! darling stops at bad syntax, and returns nothing if any option is wrong. One typo would then
//! lose the correct options next to it and cause further errors. So there are three steps:
//!
//! 1. [`OptionList`] splits the list. It reports and drops each option that is unknown, repeated
//!    or malformed.
//! 2. The macro rejects the options that conflict, or that do not apply to this item.
//! 3. [`OptionList::parse`] gives the rest to darling.
//!
//! For `#[managed(requried, default = 3, name, secret)]` on a field, step 1 reports `requried`,
//! step 2 reports that `default` conflicts with `name`, and step 3 returns a `FieldOptions` with
//! `name` and `secret` set.
//!
//! # Adding an option
//!
//! Add a row to the place's table and a field of the same name to its struct:
//!
//! | Written as | Row | Type of the field |
//! |---|---|---|
//! | `x` | `Key::flag` | `Flag` |
//! | `x = "a"` | `Key::string` | `Option<LitStr>` |
//! | `x = "a"`, `x("a", "b")` or `x = ["a", "b"]`, repeatable | `Key::strings` | `Vec<LitStr>`, with `#[darling(multiple)]` |
//! | `x = 1 + 2` | `Key::expr` | `Option<PreservedStrExpr>` |
//! | `x = Foo<A, B>` | `Key::ty` | `Option<Type>` |
//! | `x = 'a'` | `Key::new` | `Option<LitChar>` |
//! | `x = 0..=9` | `Key::new` | `Option<ExprRange>` |
//! | `x` or `x = "a"` | `Key::new` | `Option<Override<LitStr>>` |
//!
//! A `Flag` knows its span. Wrap any other type in [`Keyed`] to keep the span of the option's name.

mod keyed;
mod list;
mod table;
#[cfg(test)]
mod tests;

pub use keyed::Keyed;
pub use list::{Conflict, OptionList, name_value};
pub use table::{Habit, Key, Options, Place, similar_name};
