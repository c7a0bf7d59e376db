//! The YAML tree.

use enhance::Source;

use crate::oracles;

pub fn check(input: &[u8]) {
    let text = oracles::text(input);
    let Ok(tree) = oracles::check_document(Source::yaml(&text)) else { return };
    // YAML 1.2 is a superset of JSON.
    if serde_json::from_str::<serde_json::Value>(&text).is_ok()
        && let Ok(json) = crate::subject::tree(Source::json(&text))
    {
        assert!(oracles::same(&tree, &json), "{tree}\nis in JSON\n{json}");
    }
}
