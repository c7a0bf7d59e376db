//! What loading an export would do to a value, which decides what the export has to say about it.

use enhance_runtime::route::{Step, Trail};
use enhance_runtime::schema::{ScalarKind, Shape};
use enhance_runtime::state::Rank;
use enhance_runtime::value::Map;

use super::flattening::maps_sharing;
use super::view::View;

/// Whether `view` is a map or a container that has discarded content, or holds one with only maps
/// and newtype variants in between. A struct in between lists its own collections under `$replace`.
pub(crate) fn holds_replaced_table(view: View<'_>, was_replaced: bool) -> bool {
    let held = view.unwrapped();
    let was_replaced = was_replaced || held.state.is_replacement() || held.is_live();
    match &held.schema.shape {
        Shape::Container(_) => was_replaced,
        Shape::Lazy(_)
            if !matches!(
                held.schema.core().shape,
                Shape::Map(_) | Shape::Dynamic | Shape::Enum(_)
            ) =>
        {
            false
        }
        Shape::Lazy(_) => matches!(
            held.peek_held(),
            Ok(Some(inner)) if holds_replaced_table(inner.view(), was_replaced)
        ),
        Shape::Enum(_) => {
            let is_newtype =
                held.members().and_then(|members| members.variant?.newtype_field()).is_some();
            is_newtype
                && held.field(0).is_some_and(|field| holds_replaced_table(field, was_replaced))
        }
        _ if is_map(held) => was_replaced || has_replaced_entry(held),
        _ => false,
    }
}

/// Whether `view` is a map, or a free-form value that is a table.
pub(crate) fn is_map(view: View<'_>) -> bool {
    matches!(view.schema.shape, Shape::Map(_))
        || view.free_form().is_some_and(|value| value.as_map().is_some())
}

pub(crate) fn has_replaced_entry(map: View<'_>) -> bool {
    let mut is_found = false;
    map.each_part(&mut |_, entry| is_found = is_found || holds_replaced_table(entry, false));
    is_found
}

/// Whether writing `part` of `owner` would cause a warning, although nobody has set it and loading
/// gives it the same value anyway.
pub(crate) fn is_unused_and_unstable(owner: View<'_>, part: View<'_>, was_replaced: bool) -> bool {
    // Such an owner came whole from a default or a provider, and loading builds it from scratch.
    let is_rebuilt = was_replaced && owner.state.rank <= Rank::Default;
    is_unstable(part) && !is_rebuilt && is_untouched(part)
}

/// Takes out of the exported `table` of `owner` the defaults that loading would also put in a
/// flattened map.
pub(crate) fn omit_unshared_defaults(owner: View<'_>, table: &mut Map) {
    let Some(members) = owner.members().filter(|_| owner.schema.about.like_serde.is_some()) else {
        return;
    };
    table.retain(|key, _| {
        let mut maps = maps_sharing(&members, key).into_iter().filter_map(|map| owner.field(map));
        maps.all(|map| map.unwrapped().enter(Step::Key(key)).is_some())
            || owner.origin_at(key).is_some()
    });
}

fn is_unstable(part: View<'_>) -> bool {
    let Some((_, property)) = part.property else { return false };
    let held = part.unwrapped();
    let variant = match &held.schema.shape {
        Shape::Enum(choice) => choice.variants.get((choice.current)(held.value)),
        Shape::Scalar(ScalarKind::Choice(variants), ops) => {
            let mut unstable = variants.iter().filter(|variant| !variant.notes.is_stable());
            unstable.find(|variant| ops.export(held.value) == variant.name)
        }
        _ => None,
    };
    !property.notes().is_stable()
        || !held.schema.about.notes.is_stable()
        || variant.is_some_and(|variant| !variant.notes.is_stable())
}

fn is_untouched(part: View<'_>) -> bool {
    let mut is_untouched = part.state.highest_rank() <= Rank::Default;
    part.walk(&Trail::Root(""), &mut |_, inner| {
        // Containers, extensions and direct writes to a `Property` leave no rank.
        is_untouched &= inner.elements().is_empty()
            && inner.state.extensions().next().is_none()
            && (inner.lazy_cell().is_none() || inner.origin().is_none());
    });
    is_untouched
}
