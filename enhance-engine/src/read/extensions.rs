//! Finding an extension by its type.

use enhance_runtime::problem::{Problem, ProblemKind, Result};
use enhance_runtime::state::ExtensionKind;
use enhance_runtime::wording::{listing, short_type_name};

use super::view::View;

/// The one extension of type `T` on `owner`, and its name. The owner is at `path`.
pub fn extension_of_type<'a, T: 'static>(owner: View<'a>, path: &str) -> Result<(&'a str, &'a T)> {
    let objects = || {
        let extensions = owner.state.extensions();
        extensions.filter(|(_, added)| {
            matches!(added.kind, ExtensionKind::Named | ExtensionKind::MixedIn)
        })
    };
    let matches: Vec<_> = objects()
        .filter_map(|(name, added)| Some((name, added.value.downcast_ref::<T>()?, &added.origin)))
        .collect();
    if let [(name, only, _)] = matches[..] {
        return Ok((name, only));
    }
    let title = owner.title(path);
    let wanted = short_type_name(std::any::type_name::<T>());
    let problem = if matches.is_empty() {
        let known: Vec<_> =
            objects().map(|(name, added)| format!("{name}: {}", added.schema.name())).collect();
        let help = if known.is_empty() {
            "it has no extensions; apply the plugin that adds this one".to_owned()
        } else {
            format!("its extensions are {}", listing(&known, "and"))
        };
        let message = format!("{title} has no extension of type {wanted}");
        Problem::new(ProblemKind::UnknownName, message).with_help(help)
    } else {
        let message = format!("{title} has {} extensions of type {wanted}", matches.len());
        let notes =
            matches.iter().map(|(name, _, origin)| format!("`{name}` was added at {origin}"));
        Problem::new(ProblemKind::Ambiguous, message)
            .with_notes(notes)
            .with_help("request one of them by its name")
    };
    Err(problem.with_path(path).into())
}
