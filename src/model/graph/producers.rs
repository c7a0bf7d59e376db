//! The elements that `built_by` names.
//!
//! A producer is a note for the host, not an input: nothing waits for it, and it is known only once
//! the rules that link a property have run.

use std::collections::HashSet;
use std::sync::Arc;

use enhance_engine::read::Sealed;
use enhance_runtime::origin::Origin;
use enhance_runtime::route::Trail;

use super::running::guarded;
use super::store::Graph;

/// A property's claim that the element at `producer` makes its value.
pub struct ProducedProperty {
    /// The path of the element that has the property.
    pub owner: Arc<str>,
    pub property: String,
    pub producer: String,
    pub origin: Option<Origin>,
}

/// The producers of the properties of every closed element, except those that came with an import,
/// which are paths in another model.
pub fn produced_properties(graph: &Graph) -> Vec<ProducedProperty> {
    let mut own = Vec::new();
    let mut imported = Vec::new();
    for (id, _) in graph.in_order() {
        if let Some(sealed) = graph[id].sealed().filter(|_| !graph[id].is_plain) {
            let found = if sealed.is_alias() { &mut imported } else { &mut own };
            collect(sealed, found);
        }
    }
    let foreign: HashSet<_> = imported.iter().map(|found| &found.producer).collect();
    own.retain(|found| !foreign.contains(&found.producer) || graph.find(&found.producer).is_some());
    own
}

fn collect(element: &Sealed, found: &mut Vec<ProducedProperty>) {
    element.view().walk(&Trail::Root(&element.path), &mut |trail, part| {
        let Some(cell) = part.lazy_cell() else { return };
        // The closure of a `flat_map` may panic, which reading the property reports.
        let mut producers = guarded(|| cell.producers()).unwrap_or_default();
        if let Some(model) = element.model.filter(|_| !element.is_alias() && !producers.is_empty())
        {
            let foreign = guarded(|| cell.producers_outside(model)).unwrap_or_default();
            producers.retain(|producer| !foreign.contains(producer));
        }
        for producer in producers {
            let owner = Arc::clone(&element.path);
            let origin = cell.origin();
            found.push(ProducedProperty { owner, property: trail.path(), producer, origin });
        }
    });
}
