//! Acting on how a file wrote an entry, which its origin's `Style` records.

use enhance_runtime::data::{Data, Item};
use enhance_runtime::origin::Written;
use enhance_runtime::value::Value;

/// The words of YAML and TOML that their value would not print back.
const WORDS: [&str; 20] = [
    "True", "TRUE", "False", "FALSE", ".inf", ".Inf", ".INF", "+.inf", "+.Inf", "+.INF", "-.inf",
    "-.Inf", "-.INF", ".nan", ".NaN", ".NAN", "+inf", "nan", "+nan", "-nan",
];

/// What a parser records of a boolean or a float that is written as `text`.
pub fn written_word(text: &str) -> Written {
    let position = WORDS.iter().position(|word| *word == text);
    position.map_or(Written::Plainly, |position| Written::Word(position as u8))
}

/// Whether `item` is a YAML key with nothing after it, as when its lines are commented out.
#[inline]
pub fn is_blank(item: &Item) -> bool {
    item.origin.style().written == Written::Blank && matches!(item.data, Data::Value(Value::Null))
}
