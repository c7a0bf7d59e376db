//! Cutting an interpolated source at its container elements.
//!
//! An element cannot be finished until the inputs of all its rules are. So `${..}` in `[tasks.b]`
//! has to become a rule on `tasks.b`. As a rule on `tasks` it would make every task wait, and
//! `${tasks.a.name}` would be a cycle.

use std::collections::HashMap;
use std::{mem, slice};

use enhance_engine::destination::{Destination, Stop, schema_at};
use enhance_engine::type_facts::TypeFacts;
use enhance_runtime::data::{Data, Entry, Item};
use enhance_runtime::field::Field;
use enhance_runtime::path::Segment;
use enhance_runtime::schema::{Schema, Shape};
use enhance_runtime::value::Value;

use crate::config::expansion::item_at;
use crate::config::template::{self, References, TemplatePart};
use crate::model::{Model, TYPE_KEY};

/// How many copies of copies are followed to find an element's type.
const LONGEST_COPY_CHAIN: usize = 64;

/// What one layer writes to one element.
pub(super) struct Piece {
    pub path: Vec<Segment>,
    pub item: Item,
}

/// The elements that get rules of their own. Every layer is cut at all of them, so that an element's
/// references can see what each layer writes to it.
#[derive(Default)]
pub(super) struct Cuts {
    /// For the path of each, the `type` of the element that it is a copy of, if the source has one.
    elements: HashMap<Vec<Segment>, Option<Item>>,
}

impl Cuts {
    /// Finds the elements with references in `pieces`, which are for top-level elements.
    pub fn find(pieces: &mut [&mut Piece], model: &Model) -> Self {
        for piece in pieces.iter_mut() {
            open_tables(&mut piece.item);
        }
        let pieces: Vec<&Piece> = pieces.iter().map(|piece| &**piece).collect();
        let mut search = CutSearch { pieces: &pieces, model, cuts: Self::default() };
        for piece in &pieces {
            if let [Segment::Key(name)] = &piece.path[..]
                && !References::of(&piece.item).paths.is_empty()
            {
                search.below(&piece.item, &mut piece.path.clone(), model.schema_of(name), None);
            }
        }
        search.cuts
    }

    /// Splits what is written to a top-level element. Containers come before their elements.
    pub fn cut(&self, mut whole: Piece) -> Vec<Piece> {
        let mut pieces = Vec::new();
        if self.elements.is_empty() || self.extract(&mut whole.item, &mut whole.path, &mut pieces) {
            pieces.insert(0, whole);
        }
        pieces
    }

    /// Moves the elements out of `item`, and returns whether it still has anything to write.
    fn extract(&self, item: &mut Item, path: &mut Vec<Segment>, pieces: &mut Vec<Piece>) -> bool {
        let mut below = |key: &str, inner: &mut Item| {
            path.push(Segment::Key(key.to_owned()));
            let position = pieces.len();
            let mut is_kept = self.extract(inner, path, pieces);
            if is_kept && let Some(copied_type) = self.elements.get(path) {
                let is_argument = matches!(inner.data, Data::At(..));
                if let Some(settings) = take_settings(inner, copied_type.as_ref()) {
                    pieces.insert(position, Piece { path: path.clone(), item: settings });
                    // An argument for one property does not create its element.
                    is_kept = !is_argument;
                }
            }
            path.pop();
            is_kept
        };
        match &mut item.data {
            Data::Table(entries) => entries.retain_mut(|entry| below(&entry.key, &mut entry.item)),
            Data::At(Segment::Key(key), inner) => return below(key, inner),
            _ => {}
        }
        true
    }
}

/// Takes an element's settings, and leaves a table with at most the `type` key, which creates it.
fn take_settings(element: &mut Item, copied_type: Option<&Item>) -> Option<Item> {
    let origin = element.origin.clone();
    let is_copy = copied_path(element).is_some();
    let settings = match &mut element.data {
        Data::Table(own) => {
            Data::Table(own.extract_if(.., |entry| entry.key != TYPE_KEY).collect())
        }
        Data::At(Segment::Key(key), _) if key == TYPE_KEY => return None,
        data if is_copy || matches!(data, Data::At(..)) => {
            let type_key = copied_type.and_then(Item::repeatable);
            let type_key = type_key.map(|item| Entry { key: TYPE_KEY.into(), item });
            mem::replace(data, Data::Table(type_key.into_iter().collect()))
        }
        _ => return None,
    };
    Some(settings.at(origin))
}

/// The path in a string that is only `${path}`.
fn copied_path(item: &Item) -> Option<Vec<Segment>> {
    let Data::Value(Value::String(text)) = &item.data else { return None };
    match &mut template::parse(text).ok()?[..] {
        [TemplatePart::Path(path)] => Some(mem::take(path)),
        _ => None,
    }
}

fn open_tables(item: &mut Item) {
    if matches!(item.data, Data::Value(Value::Map(_))) {
        *item = mem::replace(&mut item.data, Data::Empty).at(item.origin.clone()).opened();
    }
    match &mut item.data {
        Data::Table(entries) => {
            for entry in entries {
                open_tables(&mut entry.item);
            }
        }
        Data::At(_, inner) => open_tables(inner),
        _ => {}
    }
}

struct CutSearch<'a> {
    pieces: &'a [&'a Piece],
    model: &'a Model,
    cuts: Cuts,
}

impl CutSearch<'_> {
    /// Searches the parts of `item`, a `schema` at `path` that is a property of an `owner`.
    fn below(
        &mut self,
        item: &Item,
        path: &mut Vec<Segment>,
        schema: Option<&'static Schema>,
        owner: Option<&'static Schema>,
    ) {
        let parts = match &item.data {
            Data::Table(entries) => {
                entries.iter().map(|entry| (&*entry.key, &entry.item)).collect()
            }
            Data::At(Segment::Key(key), inner) => vec![(&**key, &**inner)],
            _ => Vec::new(),
        };
        for (key, part) in parts {
            let references = References::of(part).paths;
            if references.is_empty() {
                continue;
            }
            let parent_depth = path.len();
            path.push(Segment::Key(key.to_owned()));
            self.below(part, path, self.child_schema(schema, key), schema);
            let parent = &path[..parent_depth];
            let is_element = match schema {
                // The owner closes after its elements, so only its own rule can read its properties.
                Some(schema) if schema.core().is_container() => !references
                    .keys()
                    .all(|wanted| is_plain_part(wanted, &parent[..parent_depth - 1], owner)),
                Some(_) => false,
                // A table that reads a part of a sibling is assumed to be an element.
                None => {
                    matches!(part.data, Data::Table(_) | Data::At(..))
                        && references.keys().any(|wanted| {
                            wanted.starts_with(parent)
                                && !wanted.starts_with(path)
                                && wanted.len() > path.len()
                        })
                }
            };
            if is_element {
                let copied_type = self.copied_type(part);
                let known = self.cuts.elements.entry(path.clone()).or_default();
                *known = copied_type.or(known.take());
            }
            path.pop();
        }
    }

    /// The `type` that the source gives to the element that `copy` refers to.
    fn copied_type(&self, copy: &Item) -> Option<Item> {
        let mut original = copied_path(copy)?;
        for _ in 0..LONGEST_COPY_CHAIN {
            let items: Vec<_> = self
                .pieces
                .iter()
                .filter_map(|piece| item_at(&piece.item, original.strip_prefix(&piece.path[..])?))
                .collect();
            let type_key = Segment::Key(TYPE_KEY.to_owned());
            if let Some(named) =
                items.iter().find_map(|item| item_at(item, slice::from_ref(&type_key)))
            {
                return Some(named.repeatable()?.data.at(copy.origin.clone()));
            }
            original = items.into_iter().find_map(copied_path)?;
        }
        None
    }

    fn child_schema(&self, schema: Option<&'static Schema>, key: &str) -> Option<&'static Schema> {
        let schema = schema?.core();
        let free_form = Value::field_schema();
        match &schema.shape {
            Shape::Container(shape) => {
                shape.element.schema.map(|element| element()).or_else(|| {
                    // Which type it has does not matter if none of them has elements of its own.
                    let types = self.model.registered_for(shape.element);
                    let has_elements =
                        types.iter().any(|known| TypeFacts::of(known).has_containers);
                    (!has_elements).then_some(free_form)
                })
            }
            Shape::Dynamic => Some(free_form),
            _ => schema_at(schema, &[Segment::Key(key.to_owned())]),
        }
    }
}

/// Whether `wanted` is a property of the `owner` at `owner_path`, outside its containers.
fn is_plain_part(
    wanted: &[Segment],
    owner_path: &[Segment],
    owner: Option<&'static Schema>,
) -> bool {
    let (Some(owner), Some(rest)) = (owner, wanted.strip_prefix(owner_path)) else { return false };
    Destination::root(owner).follow(rest).iter().all(|destination| {
        destination.stop != Stop::AtContainer && !TypeFacts::of(destination.schema).has_containers
    })
}
