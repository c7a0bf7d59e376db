//! Makes items of a list that an environment variable or an argument writes with commas.

use enhance_runtime::data::{Data, Item};
use enhance_runtime::origin::Origin;
use enhance_runtime::problem::{Problem, ProblemKind};

use super::context::WriteContext;
use crate::commas::split_at_commas;

/// [`split_at_commas`] as data, or nothing after reporting what is wrong.
pub(super) fn split_list(context: &mut WriteContext<'_>, text: &str, origin: &Origin) -> Vec<Item> {
    let elements = split_at_commas(text).unwrap_or_else(|reason| {
        let message = format!("cannot set {}: {reason}", context.subject());
        let problem = Problem::new(ProblemKind::InvalidValue, message)
            .with_help(r#"write a list as `a,b`, `[a,b]` or `["a","b"]`"#);
        context.report(problem, origin);
        Vec::new()
    });
    elements.into_iter().map(|element| Data::Value(element.into()).at(origin.clone())).collect()
}
