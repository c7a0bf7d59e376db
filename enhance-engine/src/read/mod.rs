//! Reading a value together with its state.

mod alias;
mod clash;
mod container;
mod dependencies;
mod export;
mod extensions;
pub(crate) mod flattening;
mod locate;
pub(crate) mod member;
mod not_found;
mod readable;
pub(crate) mod reloading;
mod sealed;
mod unstable;
mod view;

pub use alias::alias;
pub(crate) use clash::clashes;
pub use container::{ContainerOps, ErasedContainerOps, container_ops, empties_container};
pub(crate) use dependencies::producers_outside;
pub use dependencies::{
    element_paths, foreign_reference, is_foreign_path, producers, referenced_element, references,
};
pub(crate) use export::export_entry;
pub use export::{Export, Secrets, value_of};
pub use extensions::extension_of_type;
pub use locate::{Located, PathNotFound};
pub use member::member_names;
pub(crate) use not_found::unknown_member;
pub use readable::{Cast, CastChain, Includes, Readable, Selects, ViewCast};
pub use sealed::{KeepAlive, Sealed};
pub use unstable::unstable_reads;
pub use view::{Held, View};
