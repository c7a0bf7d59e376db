//! Removing through a handle.

use enhance_runtime::argument::Argument;
use enhance_runtime::origin::Origin;
use enhance_runtime::source::SourceOptions;

use super::traits::Handle;

/// Gives every handle `remove`. It is not in the prelude, where it would hide a `remove` method of
/// the configured type, so import it where you need it.
///
/// ```
/// use enhance::HandleRemove;
/// use enhance::prelude::*;
///
/// #[derive(Managed)]
/// struct Build {
///     #[managed(default = ["-q", "-v"])]
///     flags: Vec<String>,
/// }
///
/// let mut build = Node::<Build>::new(Scope::global());
/// build.configure(|build| {
///     build.remove("flags", "-q");
/// })?;
/// assert_eq!(build.flags, ["-v"]);
/// # Ok::<(), enhance::Error>(())
/// ```
pub trait HandleRemove: Handle {
    /// Removes one element or many from the list or set at `path`, one key or many from a map, or
    /// elements from a `ModelMap` by name. An empty `path` means the handle's own subject, which is
    /// for the handle of a `ModelMap`.
    #[track_caller]
    fn remove(&mut self, path: &str, value: impl Argument) -> &mut Self {
        let origin = Origin::caller();
        let item = value.into_data(&origin).removed().at(origin);
        if path.is_empty() {
            self.__cursor_mut().write_whole(item, &SourceOptions::CODE);
        } else {
            self.__cursor_mut().write_path(path, item);
        }
        self
    }
}

impl<H: Handle + ?Sized> HandleRemove for H {}
