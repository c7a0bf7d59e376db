//! Lists in environment variables and arguments, which are strings with commas.

use enhance_runtime::data::{Data, Item};
use enhance_runtime::origin::Origin;
use enhance_runtime::problem::{Problem, ProblemKind};

use super::context::WriteContext;

/// The elements that `text` lists: `a, b\,c` is `a` and `b,c`.
pub(super) fn split_list(context: &mut WriteContext<'_>, text: &str, origin: &Origin) -> Vec<Item> {
    if is_bracketed(text) {
        let message =
            format!("cannot set {}: its list is in brackets and quotes", context.subject());
        let problem = Problem::new(ProblemKind::InvalidValue, message)
            .with_help("here a list is written `a,b`, without either");
        context.report(problem, origin);
        return Vec::new();
    }
    if text.is_empty() {
        return Vec::new();
    }
    let mut elements: Vec<String> = Vec::new();
    let mut comma_was_escaped = false;
    for piece in text.split(',') {
        match elements.last_mut() {
            Some(element) if comma_was_escaped => {
                element.pop();
                element.push(',');
                element.push_str(piece);
            }
            _ => elements.push(piece.to_owned()),
        }
        comma_was_escaped = piece.ends_with('\\');
    }
    elements.iter().map(|element| Data::Value(element.trim().into()).at(origin.clone())).collect()
}

/// Whether `text` is a list as files write it, whose brackets would end up in its elements.
fn is_bracketed(text: &str) -> bool {
    let Some(inside) = text.trim().strip_prefix('[').and_then(|rest| rest.strip_suffix(']')) else {
        return false;
    };
    let inside = inside.trim();
    inside.len() > 1
        && ['"', '\''].into_iter().any(|quote| inside.starts_with(quote) && inside.ends_with(quote))
}
