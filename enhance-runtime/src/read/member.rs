//! Which member of a struct a name means. Reads and writes both ask here, once.

use super::{Fields, View};
use crate::names::Spelling;
use crate::problem::wording::{listing, suggestion};
use crate::problem::{Problem, ProblemKind};
use crate::route::EXT;
use crate::schema::{PropertySchema, Schema, Shape};

/// What a name resolves to, with the names of extensions held as `S`.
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
    /// A property of the convention object with this name.
    MixedIn(S),
    /// A key that only warns.
    Retired,
    /// A name that could mean several things.
    Ambiguous,
    Unknown,
}

impl Member<&str> {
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

fn is_named(property: &PropertySchema, name: &str, spelling: Spelling) -> bool {
    spelling.matches(name, property.name, property.aliases())
        && !property.is_internal()
        && !property.is_flattened()
}

/// Flattening this deep can only be a type that flattens itself.
const DEEPEST_FLATTENING: usize = 16;

/// Visits the types whose names appear on an owner when `schema` is flattened into it.
fn any_flattened(
    schema: &'static Schema,
    depth: usize,
    test: &mut dyn FnMut(&'static Schema) -> bool,
) -> bool {
    let schema = schema.core();
    let shows_fields = !matches!(&schema.shape, Shape::Enum(choice) if choice.tag.is_none());
    let mut nested = schema.all_properties().filter(|it| it.is_flattened() && !it.is_internal());
    test(schema)
        || (shows_fields
            && depth < DEEPEST_FLATTENING
            && nested.any(|property| any_flattened(property.schema(), depth + 1, test)))
}

/// Whether `test` holds for any name, with its aliases, that `schema` shows when it is flattened.
pub(super) fn any_name(
    schema: &'static Schema,
    test: &mut dyn FnMut(&'static str, &[&str]) -> bool,
) -> bool {
    any_flattened(schema, 0, &mut |schema| match &schema.shape {
        Shape::Enum(choice) if choice.tag.is_none() => {
            choice.variants.iter().any(|variant| test(variant.name, variant.aliases))
        }
        shape => {
            let mut shown =
                schema.all_properties().filter(|it| !it.is_flattened() && !it.is_internal());
            matches!(shape, Shape::Enum(choice) if choice.tag.is_some_and(|tag| test(tag, &[])))
                || shown.any(|property| test(property.name, property.aliases()))
        }
    })
}

fn claims(schema: &'static Schema, given: &str, spelling: Spelling) -> bool {
    any_name(schema, &mut |name, aliases| spelling.matches(given, name, aliases))
}

/// Whether `name` is exactly that of `property` or, where it is flattened, of one of its parts.
pub(super) fn answers_to(property: &PropertySchema, name: &str) -> bool {
    match property.is_flattened() {
        true => claims(property.schema(), name, Spelling::Exact),
        false => is_named(property, name, Spelling::Exact),
    }
}

fn takes_any_key(schema: &'static Schema) -> bool {
    any_flattened(schema, 0, &mut |schema| schema.is_keyed())
}

impl<'a> View<'a> {
    /// Resolves `name` in the order declared, extra, extension, mixed-in; an exact name wins over
    /// a loose one. It allocates nothing.
    pub(crate) fn member(&self, fields: &Fields, name: &str) -> Member<&'a str> {
        let plain = |property: &PropertySchema| {
            property.name == name && is_named(property, name, Spelling::Exact)
        };
        if let Some(position) = fields.properties.iter().position(plain) {
            return Member::Property(position);
        }
        let flattened = |test: &dyn Fn(&'static Schema) -> bool| {
            let passes =
                |it: &PropertySchema| it.is_flattened() && !it.is_internal() && test(it.schema());
            fields.properties.iter().position(passes).map(Member::Flattened)
        };
        let coerces = self.coerces();
        let retires = |schema: &'static Schema| {
            let spelling = if coerces { Spelling::Loose } else { Spelling::Exact };
            any_flattened(schema, 0, &mut |it| {
                it.about.retired.iter().any(|old| spelling.matches(name, old, &[]))
            })
        };
        self.spelled(fields, name, Spelling::Exact)
            .or_else(|| self.spelled(fields, name, Spelling::Loose))
            .or_else(|| retires(self.schema).then_some(Member::Retired))
            .or_else(|| flattened(&takes_any_key))
            .unwrap_or(Member::Unknown)
    }

    pub(crate) fn spelled(
        &self,
        fields: &Fields,
        name: &str,
        spelling: Spelling,
    ) -> Option<Member<&'a str>> {
        let coerces = self.coerces();
        let allowed = |schema: Option<&'static Schema>| {
            spelling == Spelling::Exact
                || coerces
                || schema.is_some_and(|it| it.core().about.enhancements.coerce)
        };
        let declared = fields.properties.iter().enumerate().filter_map(|(position, property)| {
            if property.is_flattened() && !property.is_internal() {
                let schema = property.schema();
                (allowed(Some(schema)) && claims(schema, name, spelling))
                    .then_some(Member::Flattened(position))
            } else {
                (allowed(None) && is_named(property, name, spelling))
                    .then_some(Member::Property(position))
            }
        });
        let tag = fields.tag.filter(|tag| allowed(None) && spelling.matches(name, tag, &[]));
        if let Some(member) = only(tag.map(|_| Member::Tag).into_iter().chain(declared)) {
            return Some(member);
        }
        if !self.schema.about.enhancements.extensible {
            return None;
        }
        let registered = match spelling {
            Spelling::Exact if name == EXT && !self.is_dynamic_extension() => Some(Member::Ext),
            Spelling::Exact => self.state.extension(name).map(|(name, _)| Member::Extension(name)),
            Spelling::Loose => {
                let table = self.state.extension_table().filter(|_| coerces);
                table.and_then(|table| only(table.spelled_like(name).map(Member::Extension)))
            }
        };
        let mixed_in = self
            .state
            .mixed_in()
            .filter(|(_, it)| allowed(Some(it.schema)) && claims(it.schema, name, spelling));
        registered.or_else(|| only(mixed_in.map(|(name, _)| Member::MixedIn(name))))
    }

    /// Every name that this struct or variant answers to, without aliases.
    pub fn member_names(&self) -> Vec<&'a str> {
        let mut names = Vec::new();
        let mut gather = |name: &'static str, _: &[&str]| {
            names.push(name);
            false
        };
        let Some(fields) = self.fields() else { return Vec::new() };
        fields.tag.map(|tag| gather(tag, &[]));
        for property in fields.properties.iter().filter(|property| !property.is_internal()) {
            match property.is_flattened() {
                true => any_name(property.schema(), &mut gather),
                false => gather(property.name, &[]),
            };
        }
        for (_, extension) in self.state.mixed_in() {
            any_name(extension.schema, &mut gather);
        }
        let registered = self.state.extensions().map(|(name, _)| name).take(MOST_NAMES);
        names.into_iter().chain(registered).collect()
    }

    /// What messages call this struct or variant, which stands at `path`.
    pub(crate) fn title(&self, path: &str) -> String {
        let name = match self.fields().and_then(|fields| fields.variant) {
            _ if self.is_dynamic_extension() => return format!("the extension `{path}`"),
            Some(variant) => format!("the `{}` variant of {}", variant.name, self.schema.name()),
            None => self.schema.name(),
        };
        if path.is_empty() { name } else { format!("`{path}` ({name})") }
    }

    /// The problem with a `name` that resolved to nothing here, or to several things.
    pub(crate) fn unresolved(&self, path: &str, name: &str, is_ambiguous: bool) -> Problem {
        let names = self.member_names();
        let shown = crate::problem::wording::shorten(name.to_owned());
        let title = self.title(path);
        if is_ambiguous {
            let owners =
                self.state.mixed_in().filter(|(_, it)| claims(it.schema, name, Spelling::Loose));
            let mut rivals: Vec<_> = owners.map(|(owner, _)| format!("{owner}.{name}")).collect();
            if rivals.len() < 2 {
                let near = names.iter().filter(|known| Spelling::Loose.matches(name, known, &[]));
                rivals = near.map(|known| (*known).to_owned()).collect();
            }
            rivals.dedup();
            let clash = || self.clashes(|| path.to_owned()).into_iter().next();
            return (rivals.len() < 2).then(clash).flatten().unwrap_or_else(|| {
                Problem::new(ProblemKind::Ambiguous, format!("`{shown}` is ambiguous on {title}"))
                    .with_help(format!("write {}", listing(&rivals, "or")))
            });
        }
        let mut problem =
            Problem::new(ProblemKind::UnknownName, format!("{title} has no property `{shown}`"));
        if self.schema.about.enhancements.extensible && !self.is_dynamic_extension() {
            problem = problem
                .with_note(format!("to add a property of your own, declare it under `{EXT}`"));
        }
        problem.with_help(
            self.variant_with(name).unwrap_or_else(|| suggestion(name, names, "properties")),
        )
    }

    /// Says which other variant of this enum has the property `name`.
    fn variant_with(&self, name: &str) -> Option<String> {
        let Shape::Enum(choice) = &self.schema.shape else { return None };
        let has = |it: &PropertySchema| answers_to(it, name);
        let variant = choice.variants.iter().find(|it| it.properties.iter().any(has))?.name;
        Some(match choice.tag {
            Some(tag) => format!("the `{variant}` variant has it; first set `{tag}` to that"),
            None => format!("the `{variant}` variant has it"),
        })
    }
}

/// Suggestions look no further, so that many typos among many names stay linear.
const MOST_NAMES: usize = 500;

fn only<S>(mut members: impl Iterator<Item = Member<S>>) -> Option<Member<S>> {
    let first = members.next()?;
    Some(if members.next().is_some() { Member::Ambiguous } else { first })
}
