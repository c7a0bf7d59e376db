//! Types, values and names as phrases.

use enhance_engine::check::{LengthRange, ValueRange};
use enhance_runtime::schema::{ListKind, Notes, PropertyOptions, ScalarKind, Tagging};
use enhance_runtime::value::Value;

use super::TopicWriter;
use crate::config::Format;
use crate::config::write::scalar;
use crate::docs::catalog::{
    Form, Initial, Payload, PlacePattern, Property, TableBody, Ty, TypeIndex, Variant, is_blank,
};
use crate::docs::page::{Badge, Phrase, anchor_word, path_anchor};
use crate::docs::prose::Prose;

/// What `#[managed(replace)]` does.
pub(super) const REPLACED: &str = "A later table replaces this one, and is not merged into it.";

impl TopicWriter<'_> {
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
            Phrase::new().link(shown, path_anchor("element", element))
        } else {
            Phrase::new().code(shown)
        }
    }

    pub(super) fn prose(&self, notes: &Notes) -> Prose {
        Prose::parse(&notes.markdown(), &|name| self.resolve(name))
    }

    /// The anchor of what an intra-doc link names: a type, or a part of one.
    fn resolve(&self, link: &str) -> Option<String> {
        let path = link.trim_matches('`').rsplit('@').next()?;
        let named = |path: &str| {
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
        let Form::Struct(body) = &self.catalog[index].form else { return Some(anchor) };
        let property = body.properties.iter().find(|property| {
            property.accessor.map_or(property.name, |accessor| accessor.field) == member
        });
        Some(property.map_or(anchor.clone(), |property| member_anchor(&anchor, property.name)))
    }

    /// A type in a few words, such as "list of paths".
    pub(super) fn type_name(&self, ty: &Ty) -> Phrase {
        match ty {
            Ty::Optional(inner) => Phrase::from("optional ").then(self.type_name(inner)),
            Ty::Scalar(kind, accepts) => scalar_name(kind, accepts).0.into(),
            Ty::Any => "any value".into(),
            Ty::Opaque(name) => Phrase::new().code(name),
            Ty::List(element, kind) => {
                let start = match kind {
                    ListKind::Vec => "list of ".to_owned(),
                    ListKind::Array(length) => format!("list of {length} "),
                    ListKind::Set | ListKind::HashSet => "set of ".to_owned(),
                };
                Phrase::new().text(&start).then(self.plural(element))
            }
            Ty::Map(entries) => {
                let table = Phrase::from("table of ").then(self.plural(&entries.value));
                match &entries.key {
                    Ty::Scalar(ScalarKind::Text, _) => table,
                    key => table.text(" by ").then(self.type_name(key)),
                }
            }
            Ty::Named(index) => self.type_link(*index),
            Ty::Container { base, is_named } => {
                let start = if *is_named { "container of named " } else { "container of unnamed " };
                Phrase::from(start).then(self.type_link(*base)).text(" elements")
            }
            Ty::DynamicExtension => "table".into(),
        }
    }

    fn plural(&self, ty: &Ty) -> Phrase {
        match ty {
            Ty::Scalar(kind, accepts) => scalar_name(kind, accepts).1.into(),
            Ty::Any => "values".into(),
            Ty::Named(_) => self.type_name(ty),
            _ => Phrase::from("(").then(self.type_name(ty)).text(")"),
        }
    }

    /// What is inside all options, newtypes, lists and maps.
    fn innermost<'t>(&'t self, ty: &'t Ty) -> &'t Ty {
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
            (Ty::Scalar(ScalarKind::Text | ScalarKind::Bool | ScalarKind::BigInteger, _), _) => {
                Phrase::new()
            }
            (Ty::Scalar(_, accepts), _) => Phrase::from(&**accepts),
            (Ty::Named(index), Some(Form::Enum { tagging: Tagging::Untagged, variants })) => {
                self.untagged_forms(*index, variants)
            }
            (Ty::Named(index), Some(Form::Choice(variants) | Form::Enum { variants, .. })) => {
                let anchor = self.type_anchor(*index);
                let names = variants.iter().map(|variant| {
                    Phrase::new().link(variant.name, member_anchor(&anchor, variant.name))
                });
                Phrase::new().list(names, ", ")
            }
            _ => Phrase::new(),
        }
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

    /// How each variant of an untagged enum is written.
    pub(super) fn untagged_forms(&self, index: TypeIndex, variants: &[Variant]) -> Phrase {
        let anchor = self.type_anchor(index);
        let forms = variants.iter().map(|variant| {
            let link = Phrase::new().link(variant.name, member_anchor(&anchor, variant.name));
            match &variant.payload {
                Payload::Unit if variant.is_null => "null".into(),
                Payload::Unit => link,
                Payload::Value(ty) => self.type_name(ty),
                Payload::Fields(_) => Phrase::from("a table (").then(link).text(")"),
            }
        });
        Phrase::new().list(forms, ", or ")
    }

    /// What `coerce` adds to the values that a type takes.
    pub(super) fn coercions(&self, ty: &Ty) -> Phrase {
        let inner = self.innermost(ty);
        let scalar = match (inner, self.catalog.form(inner)) {
            (Ty::Scalar(ScalarKind::Bool, _), _) => Some("the text `\"true\"` or `\"false\"`"),
            (Ty::Scalar(ScalarKind::Integer { .. } | ScalarKind::Float, _), _) => {
                Some("a number as text")
            }
            (Ty::Scalar(ScalarKind::Text | ScalarKind::Custom(""), _), _) => {
                Some("a number or a boolean, as text")
            }
            (_, Some(Form::Choice(_) | Form::Enum { .. })) => {
                Some("a name in any letter case, with `-`, `_` or a space between words")
            }
            _ => None,
        };
        let list =
            matches!(self.catalog.core(ty), Ty::List(..)).then_some("one value in place of a list");
        Phrase::new().list(list.into_iter().chain(scalar).map(Phrase::from), "; ")
    }

    pub(super) fn path_base(&self, ty: &Ty) -> Phrase {
        if !matches!(self.innermost(ty), Ty::Scalar(ScalarKind::Path, _)) {
            return Phrase::new();
        }
        let file = if self.catalog.root.is_none() { "file's or script's" } else { "file's" };
        let in_rust = if self.catalog.rejects_relative_paths {
            "Rust needs an absolute path"
        } else {
            "the project's folder for Rust"
        };
        let words = "the working directory for arguments and variables";
        Phrase::from(&*format!("the {file} folder; {words}; {in_rust}"))
    }
}

/// The singular and the plural.
fn scalar_name<'a>(kind: &ScalarKind, accepts: &'a str) -> (&'a str, &'a str) {
    match kind {
        ScalarKind::Bool => ("boolean", "booleans"),
        ScalarKind::Integer { .. } | ScalarKind::BigInteger => ("integer", "integers"),
        ScalarKind::Float | ScalarKind::BigDecimal => ("number", "numbers"),
        ScalarKind::Char => ("character", "characters"),
        ScalarKind::Text | ScalarKind::Custom("") => ("text", "texts"),
        ScalarKind::Path => ("path", "paths"),
        ScalarKind::Duration => ("duration", "durations"),
        ScalarKind::Address(_) => ("address", "addresses"),
        ScalarKind::Reference(_) => ("reference", "references"),
        ScalarKind::Choice(_) | ScalarKind::Custom(_) => {
            let start = accepts.split([',', ';', '`']).next().unwrap_or(accepts).trim();
            (start, "values")
        }
    }
}

/// What a value that is not a table means for `body`, if it means anything.
pub(super) fn shorthand(body: &TableBody) -> Phrase {
    match body.shorthand {
        Some(key) => Phrase::from("a value that is not a table sets ").code(key),
        None => Phrase::new(),
    }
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

pub(super) fn default(property: &Property, is_preset: bool) -> Phrase {
    if let Some(text) = property.options.default_doc {
        return text.into();
    }
    match &property.initial {
        Initial::Value(start) if is_preset && !is_blank(start) => {
            Phrase::from("set by a plugin, starting from ").then(value(start))
        }
        _ if is_preset => "set by a plugin".into(),
        _ if property.options.is_element_name => "the element's name".into(),
        Initial::Unset if property.is_required => Phrase::new(),
        Initial::Unset => "not set".into(),
        Initial::Value(default) => value(default),
        Initial::Nested => Phrase::new(),
        Initial::Computed => "worked out at run time".into(),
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
