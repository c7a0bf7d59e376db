//! Messages about names and keys that are not there.

use enhance_runtime::names::{Spelling, display_key};
use enhance_runtime::path::{Segment, print_path, push_segments};
use enhance_runtime::problem::{Problem, ProblemKind};
use enhance_runtime::route::EXT;
use enhance_runtime::schema::{Shape, Variant, shows_name};
use enhance_runtime::wording::{listing, shorten};

use super::clash::clashes;
use super::member::{self, Member, member_names};
use super::view::View;

/// The problem with a `name` that means nothing on `owner`, or several things. The owner is a
/// struct or a variant at `path`.
pub(crate) fn unknown_member(owner: View<'_>, path: &str, name: &str) -> Problem {
    let member = owner.members().map(|members| member::resolve(&owner, &members, name));
    if member == Some(Member::Ambiguous) {
        return ambiguous_member(owner, path, name);
    }
    let message = format!("{} has no property `{}`", owner.title(path), shorten(name.to_owned()));
    let mut problem = Problem::new(ProblemKind::UnknownName, message);
    if owner.schema.about.enhancements.extensible && !owner.schema.is_dynamic_extension() {
        problem =
            problem.with_note(format!("to add a property of your own, declare it under `{EXT}`"));
    }
    let names = member_names(owner);
    match other_variant_help(owner, name).or_else(|| quoting_help(&names, name)) {
        Some(help) => problem.with_name(name).with_help(help),
        None => problem.with_unknown_name(name, names, "properties"),
    }
}

fn ambiguous_member(owner: View<'_>, path: &str, name: &str) -> Problem {
    let mixed_in =
        owner.state.mixed_in().filter(|(_, added)| shows_name(added.schema, name, Spelling::Loose));
    let mut rivals: Vec<_> = mixed_in.map(|(extension, _)| format!("{extension}.{name}")).collect();
    if rivals.len() < 2 {
        let names = member_names(owner).into_iter();
        rivals = names
            .filter(|known| Spelling::Loose.matches(name, known, &[]))
            .map(str::to_owned)
            .collect();
    }
    rivals.dedup();
    // No spelling tells the two apart, so the mistake is in the type.
    if rivals.len() < 2
        && let Some(clash) = clashes(owner, &|| path.to_owned()).into_iter().next()
    {
        return clash;
    }
    let message = format!("`{}` is ambiguous on {}", shorten(name.to_owned()), owner.title(path));
    Problem::new(ProblemKind::Ambiguous, message)
        .with_name(name)
        .with_help(format!("write {}", listing(&rivals, "or")))
}

/// Says which other variant of an enum has the property `name`.
fn other_variant_help(owner: View<'_>, name: &str) -> Option<String> {
    let Shape::Enum(choice) = &owner.schema.shape else { return None };
    let has_property = |variant: &&Variant| {
        variant.properties.iter().any(|property| property.answers_to(name, Spelling::Exact))
    };
    let variant = choice.variants.iter().find(has_property)?.name;
    Some(match choice.tagging.key() {
        Some(tag) => format!("the `{variant}` variant has it; first set `{tag}` to that"),
        None => format!("the `{variant}` variant has it"),
    })
}

/// For the `log` of a path `log.level`, where the property's whole name is `log.level`.
fn quoting_help(names: &[&str], first_segment: &str) -> Option<String> {
    let continues =
        |name: &&&str| name.strip_prefix(first_segment).is_some_and(|rest| rest.starts_with('.'));
    let dotted = names.iter().find(continues)?;
    Some(format!("a name with a dot needs quotes: `{}`", display_key(dotted)))
}

/// The problem with a key or a position that the collection at `parent` lacks.
pub(super) fn no_such_part<'k>(
    parent: &str,
    segment: &Segment,
    keys: impl Iterator<Item = &'k str>,
) -> Problem {
    let name = print_path(std::slice::from_ref(segment));
    let mut whole = parent.to_owned();
    push_segments(&mut whole, std::slice::from_ref(segment));
    let problem = Problem::new(ProblemKind::UnknownName, format!("`{parent}` has no `{name}`"))
        .with_path(whole);
    match segment {
        Segment::Index(_) => problem,
        Segment::Key(key) | Segment::Variable(key) => problem.with_unknown_name(key, keys, "keys"),
    }
}
