//! Where in a file the values of each type stand.

use enhance_runtime::path::push_key;

use super::{Addition, Body, Catalog, Form, Payload, Site, TYPE_KEY, Ty, TypeIndex};

/// A type's entry names no more places than this, which also bounds the search for them.
const MOST_PLACES: usize = 8;

/// The way from the top of a file to a value.
#[derive(Clone, Default, PartialEq, Eq)]
pub(in crate::docs) struct Place(pub Vec<Hop>);

#[derive(Clone, PartialEq, Eq)]
pub(in crate::docs) enum Hop {
    Key(String),
    /// To any entry of a map.
    AnyKey,
    /// To any element of a named container.
    AnyName,
    /// To an element of a list.
    Index,
    /// To an element of a set, which no path reaches.
    Member,
    /// Nowhere, but the table needs this key with this value.
    Tag(&'static str, String),
}

impl Place {
    pub fn then(&self, hop: Hop) -> Self {
        Self(self.0.iter().cloned().chain([hop]).collect())
    }

    pub fn key(&self, key: &str) -> Self {
        self.then(Hop::Key(key.to_owned()))
    }

    /// As a property path, with words in angle brackets for what a user chooses.
    pub fn path(&self) -> String {
        let mut path = String::new();
        for hop in &self.0 {
            let dot = if path.is_empty() { "" } else { "." };
            match hop {
                Hop::Key(key) => push_key(&mut path, key),
                Hop::AnyKey => path.extend([dot, "<key>"]),
                Hop::AnyName => path.extend([dot, "<name>"]),
                Hop::Index => path.push_str("[0]"),
                Hop::Member => path.push_str("[]"),
                Hop::Tag(..) => {}
            }
        }
        path
    }
}

/// Gives each type its places and its additions.
pub(super) fn assign(catalog: &mut Catalog) {
    let found = vec![Found::default(); catalog.types.len()];
    let mut search = Search { catalog, found, open: Vec::new() };
    if let Some(root) = &catalog.root {
        search.visit(root, &Place::default(), Some(&catalog.site));
    }
    // An element is the best place to show its type at, so those come first.
    let top_level = || catalog.elements.iter().filter(|element| element.is_top_level);
    for element in top_level() {
        if let Ty::Named(index) = element.ty {
            remember(&mut search.found[index.0].places, &Place::default().key(&element.path));
        }
    }
    for element in top_level() {
        let site = catalog.site.parts.get(&element.path);
        search.visit(&element.ty, &Place::default().key(&element.path), site);
    }
    let found = search.found;
    for (described, found) in catalog.types.iter_mut().zip(found) {
        (described.places, described.additions) = (found.places, found.additions);
        // Examples use the first place, and one that paths and blocks reach has them all.
        let is_awkward = |hop: &Hop| matches!(hop, Hop::Member | Hop::Index | Hop::AnyKey);
        described.places.sort_by_key(|place| place.0.iter().any(is_awkward));
    }
}

#[derive(Clone, Default)]
struct Found {
    places: Vec<Place>,
    additions: Vec<(Addition, Vec<Place>)>,
    visits: usize,
}

struct Search<'c> {
    catalog: &'c Catalog,
    found: Vec<Found>,
    /// The types that the search is inside.
    open: Vec<TypeIndex>,
}

fn remember(places: &mut Vec<Place>, place: &Place) {
    if places.len() < MOST_PLACES && !places.contains(place) {
        places.push(place.clone());
    }
}

fn part<'s>(site: Option<&'s Site>, key: &str) -> Option<&'s Site> {
    site?.parts.get(key)
}

impl Search<'_> {
    fn visit(&mut self, ty: &Ty, place: &Place, site: Option<&Site>) {
        let parts = site.into_iter().flat_map(|site| &site.parts);
        match ty {
            Ty::Optional(inner) => self.visit(inner, place, site),
            Ty::List(element, kind) => {
                let hop = if kind.has_positions() { Hop::Index } else { Hop::Member };
                self.visit(element, &place.then(hop), None);
            }
            Ty::Map(entries) => {
                self.visit(&entries.value, &place.then(Hop::AnyKey), None);
                parts.for_each(|(key, site)| {
                    self.visit(&entries.value, &place.key(key), Some(site))
                });
            }
            Ty::Container { base, is_named } => {
                let any = place.then(if *is_named { Hop::AnyName } else { Hop::Member });
                remember(&mut self.found[base.0].places, &any);
                for (kind, index) in self.catalog.creatable(*base) {
                    let tagged = kind.map(|kind| any.then(Hop::Tag(TYPE_KEY, kind.to_owned())));
                    self.visit_named(index, tagged.as_ref().unwrap_or(&any), None);
                }
                for (name, site) in parts {
                    site.own_type
                        .into_iter()
                        .for_each(|it| self.visit_named(it, &place.key(name), Some(site)));
                }
            }
            Ty::Named(index) => self.visit_named(*index, place, site),
            Ty::Scalar(..) | Ty::Any | Ty::Opaque(_) | Ty::DynamicExtension => {}
        }
    }

    fn visit_named(&mut self, index: TypeIndex, place: &Place, site: Option<&Site>) {
        let found = &mut self.found[index.0];
        found.visits += 1;
        let is_spent = found.visits > MOST_PLACES || self.open.contains(&index);
        if is_spent && site.is_none() {
            return;
        }
        remember(&mut found.places, place);
        self.open.push(index);
        match &self.catalog[index].form {
            Form::Struct(body) => self.visit_body(body, place, site),
            Form::Alias(inner) => self.visit(inner, place, site),
            Form::Enum { tag, variants } => {
                for variant in variants {
                    let place = place.in_variant(*tag, variant.name);
                    match &variant.payload {
                        Payload::Value(ty) => self.visit(ty, &place, None),
                        Payload::Fields(body) => self.visit_body(body, &place, None),
                        Payload::Unit => {}
                    }
                }
            }
            Form::Choice(_) | Form::Trait => {}
        }
        for addition in site.into_iter().flat_map(|site| &site.additions) {
            self.visit_addition(index, addition, place, part(site, &addition.name));
        }
        self.open.pop();
    }

    fn visit_body(&mut self, body: &Body, place: &Place, site: Option<&Site>) {
        for property in &body.properties {
            self.visit(&property.ty, &place.key(property.name), part(site, property.name));
        }
        body.choices.iter().for_each(|(index, _)| self.visit_named(*index, place, None));
        body.rest.iter().for_each(|rest| self.visit(&rest.value, &place.then(Hop::AnyKey), None));
    }

    fn visit_addition(
        &mut self,
        owner: TypeIndex,
        addition: &Addition,
        place: &Place,
        site: Option<&Site>,
    ) {
        let additions = &mut self.found[owner.0].additions;
        let is_same = |known: &Addition| {
            let is_same_type = match (&known.ty, &addition.ty) {
                (Ty::Named(a), Ty::Named(b)) => a == b,
                (a, b) => std::mem::discriminant(a) == std::mem::discriminant(b),
            };
            known.name == addition.name && known.plugin == addition.plugin && is_same_type
        };
        match additions.iter_mut().find(|(known, _)| is_same(known)) {
            Some((_, places)) => remember(places, place),
            None => additions.push((addition.clone(), vec![place.clone()])),
        }
        self.visit(&addition.ty, &place.key(&addition.name), site);
    }
}

impl Place {
    /// The tags of the enums on the way here, each with the variant that it must name.
    pub fn tags(&self) -> impl Iterator<Item = (Self, &str)> {
        self.0.iter().enumerate().filter_map(|(at, hop)| match (hop, &self.0[..at]) {
            (Hop::Tag(TYPE_KEY, _), [.., Hop::AnyName]) => None,
            (Hop::Tag(tag, name), way) => Some((Self(way.to_vec()).key(tag), name.as_str())),
            _ => None,
        })
    }

    /// Where the fields of a variant stand, for an enum that stands here.
    pub fn in_variant(&self, tag: Option<&'static str>, name: &str) -> Self {
        tag.map_or_else(|| self.key(name), |tag| self.then(Hop::Tag(tag, name.to_owned())))
    }
}

impl Catalog {
    /// What is known of the one value at `place`.
    pub fn site_at(&self, place: &Place) -> Option<&Site> {
        place.0.iter().try_fold(&self.site, |site, hop| match hop {
            Hop::Key(key) => site.parts.get(key),
            _ => None,
        })
    }
}
