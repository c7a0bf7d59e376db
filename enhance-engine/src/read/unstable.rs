//! The warnings for reading a deprecated or incubating property.

use enhance_runtime::path::Segment;
use enhance_runtime::problem::Problem;
use enhance_runtime::route::{Step, print_route};

use super::view::View;

/// A warning for each unstable property on `path` below `view`, which is at `root`.
pub fn unstable_reads(view: View<'_>, root: &str, path: &[Segment]) -> Vec<Problem> {
    let Ok(found) = view.locate(path) else { return Vec::new() };
    let mut warnings = Vec::new();
    let mut part = view;
    for (depth, step) in found.route.iter().enumerate() {
        let Some(next) = part.enter(step.borrowed()) else { break };
        part = next;
        let (Step::Field(..), Some((owner, property))) = (step, part.property) else { continue };
        let path = || print_route(root, &found.route[..=depth]);
        let subject = || format!("`{}` of {}", path(), owner.name());
        if let Some((kind, message)) = property.notes().warning(subject) {
            warnings.push(Problem::new(kind, message).with_path(path()));
        }
    }
    if !found.rest.is_empty()
        && let Ok(Some(held)) = found.view.peek_held()
    {
        warnings.extend(unstable_reads(held.view(), &print_route(root, &found.route), found.rest));
    }
    warnings
}
