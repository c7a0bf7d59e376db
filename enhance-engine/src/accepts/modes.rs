//! What the owner of a property opted into, as types.

/// The owner did not opt into `coerce`.
pub struct Strict;
/// The owner opted into `coerce`.
pub struct Loose;
/// The owner did not opt into `coerce`, but the property is marked `one_or_many`.
pub struct OneOrMany;
/// The owner opted into `actions`.
pub struct WithActions;
/// The owner did not opt into `actions`.
pub struct NoActions;
