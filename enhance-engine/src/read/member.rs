//! Which member of a value a name means: what the schema declares, plus the extensions that were
//! added to this one value. Reads and writes both ask here.

use enhance_runtime::names::{Matches, Spelling};
use enhance_runtime::route::EXT;
use enhance_runtime::schema::{Declared, Members, any_shown_name, shows_name};

use super::view::View;

/// Suggestions consider no more extensions, so that many typos among many names stay linear.
const MOST_EXTENSIONS_NAMED: usize = 500;

/// What a name means, with the names of extensions held as `S`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Member<S> {
    /// A declared property.
    Property(usize),
    /// Something inside the flattened field at this position.
    Flattened(usize),
    /// The key that holds a variant's name.
    Tag,
    /// The table of extra properties.
    Ext,
    /// An extra property or an extension.
    Extension(S),
    /// A property of the mixed-in extension with this name.
    MixedIn(S),
    /// A key that only warns.
    Retired,
    /// A name that could mean several things.
    Ambiguous,
    Unknown,
}

impl<S> From<Declared> for Member<S> {
    fn from(declared: Declared) -> Self {
        match declared {
            Declared::Property(position) => Self::Property(position),
            Declared::Flattened(position) => Self::Flattened(position),
            Declared::Tag => Self::Tag,
            Declared::Retired => Self::Retired,
            Declared::Ambiguous => Self::Ambiguous,
        }
    }
}

impl Member<&str> {
    /// Copies the name, so that the value can be borrowed for writing.
    pub(crate) fn owned(self) -> Member<String> {
        match self {
            Self::Property(position) => Member::Property(position),
            Self::Flattened(position) => Member::Flattened(position),
            Self::Tag => Member::Tag,
            Self::Ext => Member::Ext,
            Self::Extension(name) => Member::Extension(name.to_owned()),
            Self::MixedIn(name) => Member::MixedIn(name.to_owned()),
            Self::Retired => Member::Retired,
            Self::Ambiguous => Member::Ambiguous,
            Self::Unknown => Member::Unknown,
        }
    }
}

/// Resolves `name` in the order declared, extra, extension, mixed-in. An exact name of any of these
/// wins over a loose one. It allocates nothing.
pub(crate) fn resolve<'a>(view: &View<'a>, members: &Members, name: &str) -> Member<&'a str> {
    let coerces = view.coerces();
    for spelling in [Spelling::Exact, Spelling::Loose] {
        if let Some(declared) = members.find(name, spelling, coerces) {
            return declared.into();
        }
        if view.schema.about.enhancements.extensible
            && let Some(added) = find_added(view, name, spelling)
        {
            return added;
        }
    }
    members.fallback(name, coerces).map_or(Member::Unknown, Member::from)
}

fn find_added<'a>(view: &View<'a>, name: &str, spelling: Spelling) -> Option<Member<&'a str>> {
    let is_allowed = spelling == Spelling::Exact || view.coerces();
    let registered = match spelling {
        Spelling::Exact if name == EXT && !view.schema.is_dynamic_extension() => Some(Member::Ext),
        Spelling::Exact => view.state.extension(name).map(|(name, _)| Member::Extension(name)),
        Spelling::Loose => {
            let table = view.state.extension_table().filter(|_| is_allowed);
            table.and_then(|table| only(table.spelled_like(name).map(Member::Extension)))
        }
    };
    let mixed_in = view.state.mixed_in().filter(|(_, extension)| {
        (is_allowed || extension.schema.core().about.enhancements.coerce)
            && shows_name(extension.schema, name, spelling)
    });
    registered.or_else(|| only(mixed_in.map(|(owner, _)| Member::MixedIn(owner))))
}

fn only<S>(members: impl Iterator<Item = Member<S>>) -> Option<Member<S>> {
    match Matches::among(members) {
        Matches::None => None,
        Matches::One(member) => Some(member),
        Matches::Several => Some(Member::Ambiguous),
    }
}

/// Every name that a struct or a variant answers to, without aliases.
pub fn member_names(view: View<'_>) -> Vec<&str> {
    let Some(members) = view.members() else { return Vec::new() };
    let mut names: Vec<&str> = members.names();
    for (_, extension) in view.state.mixed_in() {
        any_shown_name(extension.schema, &mut |name, _| {
            names.push(name);
            false
        });
    }
    names.extend(view.state.extensions().map(|(name, _)| name).take(MOST_EXTENSIONS_NAMED));
    names
}
