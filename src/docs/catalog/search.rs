//! Finds the places in a file where values of each type appear.

use enhance_runtime::route::TYPE_KEY;

use super::instance::InstanceDoc;
use super::place::{PlacePattern, PlaceStep};
use super::queries::Catalog;
use super::types::{Addition, Form, Payload, TableBody, Ty, TypeIndex};

/// A type's entry names no more places than this, which also bounds the search for them.
const MOST_PLACES: usize = 8;

/// Gives each type its places and its additions.
pub(super) fn assign_places(catalog: &mut Catalog) {
    let found = vec![TypeLocations::default(); catalog.types.len()];
    let mut search = PlaceSearch { catalog, found, open: Vec::new() };
    if let Some(root) = &catalog.root {
        search.visit(root, &PlacePattern::default(), Some(&catalog.instance));
    }
    // A top-level element makes the best example of its type, so those places come first.
    let top_level = || catalog.elements.iter().filter(|element| element.is_top_level);
    for element in top_level() {
        if let Ty::Named(index) = element.ty {
            remember(
                &mut search.found[index.0].places,
                &PlacePattern::default().key(&element.path),
            );
        }
    }
    for element in top_level() {
        let instance = catalog.instance.parts.get(&element.path);
        search.visit(&element.ty, &PlacePattern::default().key(&element.path), instance);
    }
    let found = search.found;
    for (described, found) in catalog.types.iter_mut().zip(found) {
        described.places = found.places;
        described.additions = found.additions;
        // Examples use the first place, so prefer one that every kind of source can address.
        let is_hard_to_address = |step: &PlaceStep| {
            matches!(step, PlaceStep::Member | PlaceStep::Index | PlaceStep::AnyKey)
        };
        described.places.sort_by_key(|place| place.0.iter().any(is_hard_to_address));
    }
}

#[derive(Clone, Default)]
struct TypeLocations {
    places: Vec<PlacePattern>,
    additions: Vec<(Addition, Vec<PlacePattern>)>,
    visits: usize,
}

struct PlaceSearch<'c> {
    catalog: &'c Catalog,
    found: Vec<TypeLocations>,
    /// The enclosing types, to stop at recursive ones.
    open: Vec<TypeIndex>,
}

fn remember(places: &mut Vec<PlacePattern>, place: &PlacePattern) {
    if places.len() < MOST_PLACES && !places.contains(place) {
        places.push(place.clone());
    }
}

fn part<'s>(instance: Option<&'s InstanceDoc>, key: &str) -> Option<&'s InstanceDoc> {
    instance?.parts.get(key)
}

impl PlaceSearch<'_> {
    fn visit(&mut self, ty: &Ty, place: &PlacePattern, instance: Option<&InstanceDoc>) {
        let parts = instance.into_iter().flat_map(|instance| &instance.parts);
        match ty {
            Ty::Optional(inner) => self.visit(inner, place, instance),
            Ty::List(element, kind) => {
                let step = if kind.has_positions() { PlaceStep::Index } else { PlaceStep::Member };
                self.visit(element, &place.then(step), None);
            }
            Ty::Map(entries) => {
                self.visit(&entries.value, &place.then(PlaceStep::AnyKey), None);
                for (key, entry) in parts {
                    self.visit(&entries.value, &place.key(key), Some(entry));
                }
            }
            Ty::Container { base, is_named } => {
                let any =
                    place.then(if *is_named { PlaceStep::AnyName } else { PlaceStep::Member });
                remember(&mut self.found[base.0].places, &any);
                for (kind, index) in self.catalog.creatable(*base) {
                    let tagged =
                        kind.map(|kind| any.then(PlaceStep::Tag(TYPE_KEY, kind.to_owned())));
                    self.visit_named(index, tagged.as_ref().unwrap_or(&any), None);
                }
                for (name, instance) in parts {
                    if let Some(index) = instance.own_type {
                        self.visit_named(index, &place.key(name), Some(instance));
                    }
                }
            }
            Ty::Named(index) => self.visit_named(*index, place, instance),
            Ty::Scalar(..) | Ty::Any | Ty::Opaque(_) | Ty::DynamicExtension => {}
        }
    }

    fn visit_named(
        &mut self,
        index: TypeIndex,
        place: &PlacePattern,
        instance: Option<&InstanceDoc>,
    ) {
        let found = &mut self.found[index.0];
        found.visits += 1;
        let is_exhausted = found.visits > MOST_PLACES || self.open.contains(&index);
        if is_exhausted && instance.is_none() {
            return;
        }
        remember(&mut found.places, place);
        self.open.push(index);
        match &self.catalog[index].form {
            Form::Struct(body) => self.visit_body(body, place, instance),
            Form::Alias(inner) => self.visit(inner, place, instance),
            Form::Enum { tagging, variants } => {
                for variant in variants {
                    let place = place.in_variant(*tagging, variant.name);
                    match &variant.payload {
                        Payload::Value(ty) => self.visit(ty, &place, None),
                        Payload::Fields(body) => self.visit_body(body, &place, None),
                        Payload::Unit => {}
                    }
                }
            }
            Form::Choice(_) | Form::Trait => {}
        }
        for addition in instance.into_iter().flat_map(|instance| &instance.additions) {
            self.visit_addition(index, addition, place, part(instance, &addition.name));
        }
        self.open.pop();
    }

    fn visit_body(
        &mut self,
        body: &TableBody,
        place: &PlacePattern,
        instance: Option<&InstanceDoc>,
    ) {
        for property in &body.properties {
            self.visit(&property.ty, &place.key(property.name), part(instance, property.name));
        }
        for (index, _) in &body.choices {
            self.visit_named(*index, place, None);
        }
        if let Some(rest) = &body.rest {
            self.visit(&rest.value, &place.then(PlaceStep::AnyKey), None);
        }
    }

    fn visit_addition(
        &mut self,
        owner: TypeIndex,
        addition: &Addition,
        place: &PlacePattern,
        instance: Option<&InstanceDoc>,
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
        self.visit(&addition.ty, &place.key(&addition.name), instance);
    }
}
