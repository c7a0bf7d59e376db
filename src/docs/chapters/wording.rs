//! Types, values and names as phrases.

use enhance_engine::check::{LengthRange, ValueRange};
use enhance_runtime::names::fold;
use enhance_runtime::schema::{ListKind, Notes, PropertyOptions, ScalarKind, Tagging};
use enhance_runtime::value::Value;

use super::writer::TopicWriter;
use crate::config::Format;
use crate::config::write::scalar;
use crate::docs::catalog::{
    EffectiveDefault, Form, Initial, MemberId, Payload, PlacePattern, Ty, TypeIndex, Variant,
};
use crate::docs::page::{Badge, Phrase, anchor_word, path_anchor};
use crate::docs::prose::Prose;

/// Who a type is named for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Audience {
    /// They see what a file holds, such as "table".
    Users,
    /// They see the names of Rust types.
    Authors,
}

/// Limits the name of a type that holds itself.
const DEEPEST_NAME: usize = 4;

impl TopicWriter<'_> {
    pub(super) fn is_model(&self) -> bool {
        self.catalog.root.is_none()
    }

    pub(super) fn type_anchor(&self, index: TypeIndex) -> String {
        format!("type-{}", self.catalog[index].slug)
    }

    pub(super) fn type_link(&self, index: TypeIndex) -> Phrase {
        Phrase::new().link(&self.catalog[index].name, self.type_anchor(index))
    }

    pub(super) fn plugin_link(&self, name: Option<&str>) -> Phrase {
        match name {
            Some(name) if self.catalog.plugins.iter().any(|plugin| plugin.name == name) => {
                let link = Phrase::new().link(name, plugin_anchor(name));
                if self.catalog.is_optional(name) { link.badge(Badge::NotApplied) } else { link }
            }
            name => Phrase::new().codes(name),
        }
    }

    /// `shown`, as a link where `element` has a topic.
    pub(super) fn element_link(&self, shown: &str, element: &str) -> Phrase {
        if self.catalog.elements.iter().any(|known| known.path == element) {
            Phrase::new().link(shown, self.rules_anchor(element))
        } else {
            Phrase::new().code(shown)
        }
    }

    /// The anchor of an element in the authors' part.
    pub(super) fn rules_anchor(&self, element: &str) -> String {
        path_anchor(
            if self.listed_elements.contains(element) { "rules" } else { "element" },
            element,
        )
    }

    pub(super) fn property_anchor(&self, member: MemberId) -> String {
        let names = member.variant.into_iter().chain([member.name]);
        names.fold(self.type_anchor(member.owner), |owner, name| member_anchor(&owner, name))
    }

    pub(super) fn prose(&self, notes: &Notes) -> Prose {
        Prose::parse(&notes.markdown(), &|name| self.resolve(name, None))
    }

    /// A doc comment in which `Self` means `owner`.
    pub(super) fn prose_in(&self, owner: TypeIndex, notes: &Notes) -> Prose {
        Prose::parse(&notes.markdown(), &|name| self.resolve(name, Some(owner)))
    }

    /// The anchor of what an intra-doc link names: a type, or a part of one.
    fn resolve(&self, link: &str, own_type: Option<TypeIndex>) -> Option<String> {
        let path = link.trim_matches('`').rsplit('@').next()?.trim_end_matches("()");
        let named = |path: &str| {
            if path == "Self" {
                return own_type;
            }
            let types = self.catalog.types.iter().enumerate();
            let mut found = types.filter(|(_, described)| {
                format!("::{path}").ends_with(&format!("::{}", described.name))
            });
            found.next().map(|(index, _)| TypeIndex(index))
        };
        if let Some(index) = named(path) {
            return Some(self.type_anchor(index));
        }
        let (owner, member) = path.rsplit_once("::")?;
        let index = named(owner)?;
        let anchor = self.type_anchor(index);
        let described = &self.catalog[index];
        if let Some(method) = described.methods.iter().find(|method| method.name == member) {
            return Some(method_anchor(&described.slug, method.name));
        }
        let name = match &described.form {
            Form::Struct(body) => {
                let mut properties = body.properties.iter();
                let property = properties.find(|property| {
                    property.accessor.map_or(property.name, |accessor| accessor.field) == member
                });
                property.map(|property| property.name)
            }
            Form::Choice(variants) | Form::Enum { variants, .. } => {
                variants.iter().map(|variant| variant.name).find(|name| fold(name) == fold(member))
            }
            Form::Alias(_) | Form::Trait => None,
        };
        Some(name.map_or(anchor.clone(), |name| member_anchor(&anchor, name)))
    }

    /// A type in a few words, such as "list of paths".
    pub(super) fn type_name(&self, ty: &Ty, audience: Audience) -> Phrase {
        self.name_within(ty, audience, DEEPEST_NAME)
    }

    fn name_within(&self, ty: &Ty, audience: Audience, depth: usize) -> Phrase {
        let Some(depth) = depth.checked_sub(usize::from(matches!(ty, Ty::Named(_)))) else {
            return "value".into();
        };
        let name = |ty| self.name_within(ty, audience, depth);
        match ty {
            Ty::Optional(inner) => Phrase::from("optional ").then(name(inner)),
            Ty::Scalar(kind, accepts) => Phrase::new().text(scalar_name(kind, accepts).0),
            Ty::Any => "any value".into(),
            Ty::Opaque(name) => Phrase::new().code(name),
            Ty::List(element, kind) => {
                let start = match kind {
                    ListKind::Vec => "list of ".to_owned(),
                    ListKind::Array(length) => format!("list of {length} "),
                    ListKind::Set | ListKind::HashSet => "set of ".to_owned(),
                };
                Phrase::new().text(&start).then(self.plural(element, audience, depth))
            }
            Ty::Map(entries) => {
                let table =
                    Phrase::from("table of ").then(self.plural(&entries.value, audience, depth));
                match &entries.key {
                    Ty::Scalar(ScalarKind::Text, _) => table,
                    key => table.text(" by ").then(name(key)),
                }
            }
            Ty::Named(index) if audience == Audience::Authors => self.type_link(*index),
            Ty::Named(index) => match &self.catalog[*index].form {
                Form::Alias(inner) => name(inner),
                Form::Choice(_) => "string".into(),
                Form::Enum { tagging: Tagging::Untagged, variants } => {
                    let form = |variant: &Variant| match &variant.payload {
                        Payload::Unit if variant.is_null => "null".into(),
                        Payload::Unit => value(&variant.name.into()),
                        Payload::Value(ty) => self.name_within(ty, audience, depth),
                        Payload::Fields(_) => "table".into(),
                    };
                    let mut forms: Vec<Phrase> = Vec::new();
                    for variant in variants {
                        let is_table =
                            |other: &&Variant| matches!(other.payload, Payload::Fields(_));
                        let first_table = variants.iter().find(is_table);
                        if !is_table(&variant)
                            || first_table.is_some_and(|first| first.name == variant.name)
                        {
                            forms.push(form(variant));
                        }
                    }
                    Phrase::new().list(forms, " or ")
                }
                Form::Enum { .. } => "string or table".into(),
                Form::Struct(_) | Form::Trait => "table".into(),
            },
            Ty::Container { is_named, .. } if audience == Audience::Users => {
                if *is_named { "table of tables" } else { "list of tables" }.into()
            }
            Ty::Container { base, is_named } => {
                let start = if *is_named { "container of named " } else { "container of unnamed " };
                Phrase::from(start).then(self.type_link(*base)).text(" elements")
            }
            Ty::DynamicExtension => "table".into(),
        }
    }

    fn plural(&self, ty: &Ty, audience: Audience, depth: usize) -> Phrase {
        match (ty, self.catalog.form(ty)) {
            (Ty::Scalar(kind, accepts), _) => scalar_name(kind, accepts).1.into(),
            (Ty::Any, _) => "values".into(),
            (Ty::Named(index), _) if audience == Audience::Authors => self.type_link(*index),
            (Ty::Named(_), Some(Form::Struct(_))) => "tables".into(),
            (Ty::Named(_), Some(Form::Choice(_))) => "strings".into(),
            _ => Phrase::from("(").then(self.name_within(ty, audience, depth)).text(")"),
        }
    }

    /// What is inside all options, newtypes, lists and maps.
    pub(super) fn innermost<'t>(&'t self, ty: &'t Ty) -> &'t Ty {
        let inner = |ty: &&'t Ty| match ty {
            Ty::List(element, _) => Some(self.catalog.core(element)),
            Ty::Map(entries) => Some(self.catalog.core(&entries.value)),
            _ => None,
        };
        std::iter::successors(Some(self.catalog.core(ty)), inner).take(8).last().unwrap_or(ty)
    }

    /// The values that a type allows, unless its name already says so.
    pub(super) fn allowed(&self, ty: &Ty) -> Phrase {
        let ty = self.innermost(ty);
        match (ty, self.catalog.form(ty)) {
            (
                Ty::Scalar(
                    ScalarKind::Text | ScalarKind::Bool | ScalarKind::BigInteger | ScalarKind::Path,
                    _,
                ),
                _,
            ) => Phrase::new(),
            (Ty::Scalar(ScalarKind::Reference(_), _), _) => Phrase::new(),
            (Ty::Scalar(_, accepts), _) => Phrase::from(&**accepts),
            (_, Some(Form::Enum { tagging: Tagging::Untagged, variants })) => {
                let documented = variants.iter().filter(|variant| !variant.notes.docs.is_empty());
                documented.fold(Phrase::new(), |all, variant| {
                    let form = match &variant.payload {
                        Payload::Value(ty) => self.allowed_or_name(ty, variant.field_options),
                        Payload::Fields(_) => "a table".into(),
                        Payload::Unit => Phrase::new().code(variant.name),
                    };
                    all.aside(form.text(": ").summary(&self.prose(&variant.notes)))
                })
            }
            (_, Some(Form::Choice(variants) | Form::Enum { variants, .. })) => {
                self.described_variants(variants)
            }
            _ => Phrase::new(),
        }
    }

    /// The keys that a map allows, unless they are any strings.
    pub(super) fn allowed_keys(&self, ty: &Ty) -> Phrase {
        match self.catalog.core(ty) {
            Ty::Map(entries) => self.allowed(&entries.key),
            _ => Phrase::new(),
        }
    }

    fn allowed_or_name(&self, ty: &Ty, options: &PropertyOptions) -> Phrase {
        match (ty, ValueRange::of(options)) {
            (Ty::Scalar(kind, _), Some(range)) => Phrase::from(&*range.accepts(kind)),
            _ => self.type_name(ty, Audience::Users),
        }
    }

    /// The names of `variants`, each on a line of its own if any has more to say.
    pub(super) fn described_variants(&self, variants: &[Variant]) -> Phrase {
        let is_bare = |variant: &Variant| {
            variant.notes.docs.is_empty() && variant.notes.is_stable() && variant.aliases.is_empty()
        };
        if variants.iter().all(is_bare) {
            return Phrase::new().codes(variants.iter().map(|variant| variant.name));
        }
        let mut lines = Phrase::new();
        for variant in variants {
            let mut line = Phrase::new().code(variant.name);
            for (words, (_, names)) in [
                (" or ", aliases(variant.aliases, variant.renamed_from)),
                (", renamed from ", old_names(variant.renamed_from)),
            ] {
                if !names.is_empty() {
                    line = line.text(words).then(names);
                }
            }
            if !variant.notes.docs.is_empty() {
                line = line.text(": ").summary(&self.prose(&variant.notes));
            }
            lines = lines.aside(stability(&variant.notes).into_iter().fold(line, Phrase::badge));
        }
        lines
    }

    /// [`allowed`](Self::allowed), narrowed by the `range` in `options`.
    pub(super) fn allowed_with(&self, ty: &Ty, options: &PropertyOptions) -> Phrase {
        match (self.innermost(ty), ValueRange::of(options)) {
            (Ty::Scalar(kind, _), Some(range)) => Phrase::from(&*range.accepts(kind)),
            _ => self.allowed(ty),
        }
    }

    pub(super) fn length(&self, ty: &Ty, options: &PropertyOptions) -> Phrase {
        let unit = self.catalog.length_unit(ty);
        let phrase = LengthRange::of(options).map(|length| length.phrase(unit));
        Phrase::from(&*phrase.unwrap_or_default())
    }
}

/// The singular and the plural.
fn scalar_name<'a>(kind: &ScalarKind, accepts: &'a str) -> (&'a str, &'a str) {
    match kind {
        ScalarKind::Bool => ("boolean", "booleans"),
        ScalarKind::Integer { .. } | ScalarKind::BigInteger => ("integer", "integers"),
        ScalarKind::Float | ScalarKind::BigDecimal => ("number", "numbers"),
        ScalarKind::Char => ("character", "characters"),
        ScalarKind::Text | ScalarKind::Custom("") => ("string", "strings"),
        ScalarKind::Path => ("path", "paths"),
        ScalarKind::Duration => ("duration", "durations"),
        ScalarKind::Address(_) => ("address", "addresses"),
        ScalarKind::Reference(_) => ("element key", "element keys"),
        // The rest is the name of a Rust type, such as `(u8, u8)`.
        ScalarKind::Custom(_) if accepts.starts_with("a serialized ") => (accepts, "values"),
        ScalarKind::Choice(_) | ScalarKind::Custom(_) => {
            let start = accepts.split([',', ';', '`']).next().unwrap_or(accepts).trim();
            (start, "values")
        }
    }
}

pub(super) fn method_anchor(type_slug: &str, name: &str) -> String {
    member_anchor(&format!("method-{type_slug}"), name)
}

pub(super) fn member_anchor(owner: &str, name: &str) -> String {
    format!("{owner}.{}", anchor_word(name))
}

pub(super) fn plugin_anchor(name: &str) -> String {
    path_anchor("plugin", name)
}

pub(super) fn value(value: &Value) -> Phrase {
    Phrase::new().code(scalar::inline(Format::Toml, value))
}

pub(super) fn default(default: &EffectiveDefault, options: &PropertyOptions) -> Phrase {
    if let Some(text) = options.default_doc {
        return text.into();
    }
    match &default.initial {
        _ if options.is_element_name => "the element's name".into(),
        Initial::Unset if default.is_required => Phrase::new(),
        Initial::Unset => "not set".into(),
        Initial::Value(default) => value(default),
        Initial::Nested => Phrase::new(),
        Initial::Computed => "computed at run time".into(),
        Initial::Hidden => "not shown".into(),
    }
}

/// The `aliases` that are not old names.
pub(super) fn aliases(aliases: &[&str], renamed_from: &[&str]) -> (&'static str, Phrase) {
    let current = aliases.iter().copied().filter(|alias| !renamed_from.contains(alias));
    ("Aliases", Phrase::new().codes(current))
}

pub(super) fn old_names(renamed_from: &[&str]) -> (&'static str, Phrase) {
    ("Renamed from", Phrase::new().codes(renamed_from.iter().copied()))
}

/// The places that have a path, each once.
pub(super) fn paths(places: &[PlacePattern]) -> Vec<String> {
    let paths: indexmap::IndexSet<_> =
        places.iter().map(PlacePattern::path).filter(|path| !path.is_empty()).collect();
    paths.into_iter().collect()
}

pub(super) fn stability(notes: &Notes) -> Vec<Badge> {
    let badges =
        [(notes.deprecated.is_some(), Badge::Deprecated), (notes.incubating, Badge::Incubating)];
    badges.into_iter().filter_map(|(applies, badge)| applies.then_some(badge)).collect()
}

pub(super) fn deprecation(notes: &Notes) -> (&'static str, Phrase) {
    ("Deprecated", notes.deprecated.unwrap_or_default().into())
}
