//! Where flattening under `like_serde` differs from ours.

use enhance_runtime::names::Spelling;
use enhance_runtime::schema::{Declared, Members, PropertySchema, Schema, Shape, Tagging};

/// Whether this is a flattened `Option`, which serde reads as `None` if a required key is missing.
#[inline]
pub(crate) fn is_optional_group(owner: &Schema, property: &PropertySchema) -> bool {
    owner.about.like_serde.is_some()
        && property.is_flattened()
        && matches!(property.schema().shape, Shape::Optional(..))
}

/// The positions of the flattened maps that also receive `key`, which another flattened field
/// declares.
///
/// serde offers the remaining keys to each flattened field in turn. A plain struct or an externally
/// tagged enum takes its keys away, and anything else leaves them. So in
/// `{ #[serde(flatten)] kind: Kind, #[serde(flatten)] rest: Map }`, where `Kind` has a `tag`,
/// `rest` gets the tag and the variant's fields too.
pub(crate) fn maps_sharing(members: &Members, key: &str) -> Vec<usize> {
    if members.owner.about.like_serde.is_none() {
        return Vec::new();
    }
    let Some(Declared::Flattened(declaring)) = members.find(key, Spelling::Exact, false) else {
        return Vec::new();
    };
    let end = if takes_its_keys(members.properties[declaring].schema().core()) {
        declaring
    } else {
        members.properties.len()
    };
    let is_map = |position: &usize| {
        let property = &members.properties[*position];
        property.is_flattened() && !property.is_internal() && property.schema().is_keyed()
    };
    (0..end).filter(is_map).collect()
}

fn takes_its_keys(schema: &Schema) -> bool {
    match &schema.shape {
        Shape::Enum(choice) => choice.tagging == Tagging::External,
        _ => !schema.properties().iter().any(PropertySchema::is_flattened),
    }
}
