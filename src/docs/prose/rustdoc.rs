//! What rustdoc adds to Markdown: attributes of code blocks, and intra-doc links.

use pulldown_cmark::CodeBlockKind;

const TEST_ATTRIBUTES: [&str; 6] =
    ["ignore", "no_run", "should_panic", "compile_fail", "test_harness", "standalone_crate"];

const DISAMBIGUATORS: &str = "struct enum trait union mod module const constant static fn function \
                              method tymethod derive field variant type value macro prim primitive";

const PRIMITIVES: &str =
    "bool char str f32 f64 i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize";

/// A block is Rust unless it names another language.
pub(super) fn language(kind: &CodeBlockKind<'_>) -> String {
    let CodeBlockKind::Fenced(info) = kind else { return "rust".to_owned() };
    // Parentheses hold a remark, and braces hold classes, as in `ignore (slow) {.wide}`.
    let mut depth = 0_usize;
    let outside = info.chars().map(|letter| {
        match letter {
            '(' | '{' => depth += 1,
            ')' | '}' => depth = depth.saturating_sub(1),
            _ if depth == 0 => return letter,
            _ => {}
        }
        ' '
    });
    let outside: String = outside.collect();
    let words: Vec<_> = outside.split([',', ' ', '\t']).filter(|word| !word.is_empty()).collect();
    match words.iter().find(|word| !is_test_attribute(word)) {
        _ if words.contains(&"rust") => "rust".to_owned(),
        Some(word) if word.chars().all(|letter| letter.is_ascii_alphanumeric()) => {
            (*word).to_owned()
        }
        Some(_) => "text".to_owned(),
        None => "rust".to_owned(),
    }
}

fn is_test_attribute(word: &str) -> bool {
    let is_numbered = |prefix| {
        word.strip_prefix(prefix).is_some_and(|number: &str| number.parse::<u16>().is_ok())
    };
    TEST_ATTRIBUTES.contains(&word)
        || word.starts_with("ignore-")
        || is_numbered("edition")
        || is_numbered("E")
}

/// `Inner` for `struct@Inner`.
pub(super) fn without_disambiguator(name: &str) -> &str {
    match name.split_once('@') {
        Some((kind, item)) if DISAMBIGUATORS.split(' ').any(|known| known == kind) => item,
        _ => name,
    }
}

/// Whether text in brackets looks like the name of a Rust item. Only the compiler knows what is in
/// scope, so `[this]` and `[TODO]` stay as they are.
pub(super) fn is_item_name(text: &str) -> bool {
    let name = without_disambiguator(text);
    let path = name.trim_end_matches("()").trim_end_matches('!');
    let is_identifier = path.starts_with(|letter: char| letter.is_alphabetic() || letter == '_')
        && path.chars().all(|letter| letter.is_alphanumeric() || letter == '_');
    let is_type = path.starts_with(char::is_uppercase) && path.contains(char::is_lowercase);
    let is_primitive = PRIMITIVES.split(' ').any(|primitive| primitive == path);
    text.starts_with('`')
        || text.contains("::")
        || (is_identifier && (path != text || is_type || is_primitive))
}
