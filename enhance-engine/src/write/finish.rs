//! Finishing a value that is in no model.

use enhance_runtime::erased::cast;
use enhance_runtime::origin::Origin;
use enhance_runtime::problem::{Problem, ProblemKind};
use enhance_runtime::route::Trail;
use enhance_runtime::schema::{ScalarKind, Schema, Shape};

use super::cursor::Cursor;
use crate::check::{check, misplaced_element};
use crate::long_paths::brief_path;
use crate::read::{View, container_ops};
use crate::type_facts::TypeFacts;

/// Builds the elements of a container that is in no model. `ContainerOps::builder` points to one.
pub struct ElementBuilder(pub fn(Cursor<'_>));

/// Builds the containers of the value at `cursor`, and checks it.
pub(super) fn finish(cursor: &mut Cursor<'_>, origin: &Origin) {
    let path = cursor.path();
    if TypeFacts::of(cursor.schema).leads_to_elements() || cursor.state.holds_extensions() {
        let problems_before = cursor.context.problem_count();
        for route in cursor.view().routes_to(Schema::is_container) {
            cursor.follow(&route, &mut |container| {
                if let Shape::Container(shape) = &container.schema.shape {
                    cast::<ElementBuilder>(container_ops(shape).builder()).0(container);
                }
            });
        }
        let problems = problems_without_model(cursor.view(), &path);
        cursor.session().problems.extend(problems);
        if cursor.context.problem_count() > problems_before {
            return;
        }
    }
    let mut problems = Vec::new();
    check(cursor.view(), &path, origin, &mut problems);
    cursor.session().problems.extend(problems);
}

fn problems_without_model(root: View<'_>, path: &str) -> Vec<Problem> {
    let mut problems = Vec::new();
    root.walk(&Trail::Root(path), &mut |trail, part| {
        problems.extend(misplaced_element(part, || brief_path(trail)));
        if let Shape::Scalar(ScalarKind::Reference(ops), _) = &part.schema.shape
            && !ops.path(part.value).is_empty()
        {
            let target = part.secrecy.show_key(ops.path(part.value));
            let message = format!(
                "`{}` refers to `{target}`, but this node is in no model",
                brief_path(trail)
            );
            let problem = Problem::new(ProblemKind::Unbound, message)
                .with_help("move the node into one with `model.insert`");
            problems.push(problem.with_path(brief_path(trail)).with_origin(part.origin()));
        }
    });
    problems
}
