//! Makes items of a list that an environment variable or an argument writes with commas.

use enhance_runtime::data::{Data, Item};
use enhance_runtime::origin::Origin;
use enhance_runtime::problem::{Problem, ProblemKind};

use super::context::WriteContext;
use crate::commas::split_at_commas;

/// The elements that `text` lists: `a, b\,c` is `a` and `b,c`.
pub(super) fn split_list(context: &mut WriteContext<'_>, text: &str, origin: &Origin) -> Vec<Item> {
    let Some(elements) = split_at_commas(text) else {
        let message =
            format!("cannot set {}: its list is in brackets and quotes", context.subject());
        let problem = Problem::new(ProblemKind::InvalidValue, message)
            .with_help("here a list is written `a,b`, without either");
        context.report(problem, origin);
        return Vec::new();
    };
    elements.into_iter().map(|element| Data::Value(element.into()).at(origin.clone())).collect()
}
