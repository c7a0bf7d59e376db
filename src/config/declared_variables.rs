//! Writing the variables that a node's properties name with `env`.

use std::sync::Arc;

use enhance_engine::type_facts::TypeFacts;
use enhance_engine::write::Cursor;
use enhance_runtime::schema::Schema;

use crate::model::request::{Body, Request, Selection, Timing};
use crate::model::rule::{Action, Label};
use crate::variables::{DeclaredNames, DeclaredVariables, unmatched_variable};

/// Writes `variables` to a node whose prefixed variables have been written.
pub(super) fn write_to_node(node: &mut Cursor<'_>, variables: DeclaredVariables) {
    if node.session().warnings.iter().any(|warning| unmatched_variable(warning).is_some()) {
        let mut declared = DeclaredNames::default();
        declared.add_value(node.view());
        node.session().warnings.retain(|warning| !declared.refutes(warning));
    }
    write(node, &Arc::new(variables));
}

fn write(cursor: &mut Cursor<'_>, variables: &Arc<DeclaredVariables>) {
    if !may_reach(variables, cursor.schema()) {
        return;
    }
    for item in variables.writes(cursor.view()) {
        cursor.write(item, &variables.options);
    }
    // A failed load is undone, and a request to a container could not be.
    if !cursor.session().problems.is_empty() {
        return;
    }
    // The elements of a container do not exist until the node is finished.
    for route in cursor.view().routes_to(Schema::is_container) {
        cursor.follow(&route, &mut |mut container| {
            // A container with a request cannot be exported, so an unused one gets none on a guess.
            let is_in_use = container.view().has_unbuilt_elements();
            if variables.is_named_by(container.schema())
                || (is_in_use && may_reach(variables, container.schema()))
            {
                request_for_elements(Arc::clone(variables)).push(&mut container);
            }
        });
    }
}

/// Whether a value of this type may have a property that names one of `variables`. The types of a
/// `dyn Trait` container's elements are not known yet, so they may.
fn may_reach(variables: &DeclaredVariables, schema: &'static Schema) -> bool {
    variables.may_set(schema) || TypeFacts::of(schema).has_trait_containers
}

fn request_for_elements(variables: Arc<DeclaredVariables>) -> Request {
    let action = Action::write(move |mut element, _| {
        write(&mut element, &variables);
        Ok(())
    });
    let body = Body { label: Label::new("the environment"), inputs: Vec::new(), action };
    Request::Configure(Selection::All(None), Timing::InTurn, body)
}
