//! One setting, as the reference shows it.

use enhance_runtime::schema::{Notes, PropertyOptions};
use enhance_runtime::secrecy::Secrecy;
use enhance_runtime::value::Map;

use super::effective::EffectiveDefault;
use super::place::PlacePattern;
use super::types::{Initial, Ty, TypeIndex};

/// One key that a file can have.
#[derive(Clone)]
pub(in crate::docs) struct SettingDoc {
    pub place: PlacePattern,
    pub role: SettingRole,
    pub ty: Ty,
    pub notes: Notes,
    pub options: &'static PropertyOptions,
    pub default: EffectiveDefault,
    pub is_read_only: bool,
    pub secrecy: Secrecy,
    pub context: SettingContext,
    /// The plugin that adds it, for an element, an extension or a type of element.
    pub plugin: Option<String>,
    /// The required keys of its table, where a file that has this key must have those too.
    pub companions: Map,
    /// The same for the tables further out that have any, outermost first.
    pub outer_companions: Vec<(PlacePattern, Map)>,
    /// Where the keys of this table are listed, if not below it.
    pub same_as: Option<PlacePattern>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::docs) enum SettingRole {
    /// An element that a rule creates.
    Element,
    /// An element that a file creates.
    NewElement,
    Property(MemberId),
    /// The key that names a variant and holds its content.
    Variant,
    /// An entry that a flattened map starts with.
    DefaultEntry,
    /// Any entry of a flattened map.
    AnyOtherKey,
    /// An extension, an extra property, or an entry of the map that is the root.
    Other,
    /// An extension whose keys also work on its owner.
    MixedIn,
    /// The key that names the variant of an enum.
    Tag(&'static str),
}

/// A property of a struct or of a variant.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(in crate::docs) struct MemberId {
    pub owner: TypeIndex,
    pub variant: Option<&'static str>,
    pub name: &'static str,
}

/// What a setting inherits from the tables around it.
#[derive(Clone, Copy)]
pub(in crate::docs) struct SettingContext {
    /// Whether its table exists only if a file has it.
    pub is_conditional: bool,
    /// Whether paths are kept as written.
    pub is_verbatim: bool,
    /// Whether it is outside every collection and container, as a setting with a flag must be.
    pub has_flags: bool,
    /// Whether it is in an extension or a container.
    pub is_added: bool,
}

impl SettingContext {
    pub(super) fn without_flags(self) -> Self {
        Self { has_flags: false, ..self }
    }

    pub(super) fn conditional(self) -> Self {
        Self { is_conditional: true, ..self }
    }
}

impl SettingDoc {
    pub(super) fn new(
        place: PlacePattern,
        role: SettingRole,
        ty: &Ty,
        context: SettingContext,
    ) -> Self {
        Self {
            place,
            role,
            ty: ty.clone(),
            notes: Notes::NONE,
            options: &PropertyOptions::NONE,
            default: EffectiveDefault::of(Initial::Nested),
            is_read_only: false,
            secrecy: Secrecy::Public,
            context,
            plugin: None,
            companions: Map::new(),
            outer_companions: Vec::new(),
            same_as: None,
        }
    }
}
