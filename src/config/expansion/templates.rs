//! Taking the templates out of a source's layers, and putting their results back.

use std::collections::{BTreeSet, HashMap};
use std::mem;
use std::sync::Arc;

use enhance_engine::read::value_of;
use enhance_runtime::data::{Data, Entry, Item};
use enhance_runtime::origin::{Origin, Written};
use enhance_runtime::path::Segment;
use enhance_runtime::route::{ADD, REMOVE, REPLACE};
use enhance_runtime::schema::{Schema, Shape};
use enhance_runtime::value::Value;

use super::spot::{KeyRole, Spot};

/// A string that contains `${`.
pub(super) struct Template {
    pub text: String,
    pub origin: Origin,
    pub layer: usize,
    /// Where it is written, below the target.
    pub path: Vec<Segment>,
    /// What its result affects, in the usual spelling. For a tag, that is the whole enum.
    pub key: Vec<Segment>,
    pub spot: Spot,
    /// How many segments of `key` lead to the outermost list that it is in, or that it adds to.
    pub list_depth: Option<usize>,
    /// Whether a later layer replaces it.
    pub is_overridden: bool,
}

/// Marks the place of the template with this index.
struct TemplateSlot(usize);

/// What becomes of a list that contains a template with no result.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Unfinished {
    /// It ends there, so that its other elements can be read.
    Truncate,
    Drop,
}

/// Replaces each template in `layers` with a marker, and returns them in order.
pub(super) fn take_templates<'a>(
    layers: impl ExactSizeIterator<Item = &'a mut Item>,
    root: Spot,
) -> Vec<Template> {
    let mut walk = TemplateWalk { tracks_overrides: layers.len() > 1, ..TemplateWalk::default() };
    for (layer, item) in layers.enumerate() {
        walk.layer = layer;
        walk.item(item, root, Enclosure::default());
    }
    for template in &mut walk.templates {
        let depth = template.list_depth.unwrap_or(template.key.len());
        let mut ancestors =
            (0..=depth).filter_map(|end| walk.replaced_by.get(&template.key[..end]));
        template.is_overridden = ancestors.any(|layer| *layer > template.layer);
    }
    walk.templates
}

/// A copy of `item` with the `results` in place of its markers. What has no result is left out.
pub(super) fn filled(item: &Item, results: &[Option<Item>], lists: Unfinished) -> Option<Item> {
    fill(&item.data, &item.origin, results, lists)
}

fn fill(
    written: &Data,
    origin: &Origin,
    results: &[Option<Item>],
    lists: Unfinished,
) -> Option<Item> {
    let part = |item: &Item| filled(item, results, lists);
    let data = match written {
        Data::Lazy(slot) => {
            let TemplateSlot(index) = slot.downcast_ref()?;
            return results[*index].as_ref()?.repeatable();
        }
        Data::Table(entries) => {
            let entry =
                |entry: &Entry| Some(Entry { key: entry.key.clone(), item: part(&entry.item)? });
            Data::Table(entries.iter().filter_map(entry).collect())
        }
        Data::List(elements) if lists == Unfinished::Truncate => {
            Data::List(elements.iter().map_while(part).collect())
        }
        Data::List(elements) => Data::List(elements.iter().map(part).collect::<Option<_>>()?),
        Data::At(segment, inner) => Data::At(segment.clone(), Box::new(part(inner)?)),
        Data::Add(operand) | Data::Remove(operand) => {
            let Item { data, origin } = fill(operand, origin, results, lists)?;
            let wrap = if matches!(written, Data::Add(_)) { Data::Add } else { Data::Remove };
            return Some(wrap(Box::new(data)).at(origin));
        }
        _ => written.repeatable()?,
    };
    Some(data.at(origin.clone()))
}

/// The list that the walk is in.
#[derive(Clone, Copy, Default)]
struct Enclosure {
    list_depth: Option<usize>,
    /// The depth of a list that is added to. The positions of the new elements are not known.
    added_at: Option<usize>,
    /// Whether the item is an entry of `$add` or `$remove`.
    is_operand: bool,
    /// Whether it is inside `$remove`, or after `-=`.
    is_removal: bool,
}

#[derive(Default)]
struct TemplateWalk {
    templates: Vec<Template>,
    layer: usize,
    path: Vec<Segment>,
    key: Vec<Segment>,
    tracks_overrides: bool,
    /// The last layer that replaces the whole value at each key.
    replaced_by: HashMap<Vec<Segment>, usize>,
    /// The keys of the templates so far.
    template_keys: BTreeSet<Vec<Segment>>,
    /// The variant that the enum at each key has so far.
    variants: HashMap<Vec<Segment>, String>,
}

impl TemplateWalk {
    fn item(&mut self, item: &mut Item, spot: Spot, mut within: Enclosure) {
        *item = mem::replace(&mut item.data, Data::Empty).at(item.origin.clone()).opened();
        if self.tracks_overrides && within.list_depth.is_none() && !within.is_operand {
            self.note_overrides(&item.data, spot);
        }
        within.is_removal |= matches!(item.data, Data::Remove(_));
        if self.tracks_overrides && within.is_removal && spot.schema.is_some_and(Schema::is_keyed) {
            self.note_removed_keys(item);
        }
        let is_addition = mem::take(&mut within.is_operand)
            || matches!(item.data, Data::Add(_) | Data::Remove(_))
            || (spot.role == KeyRole::Appends && !matches!(item.data, Data::At(..)));
        if is_addition {
            within.added_at.get_or_insert(self.key.len());
        }
        if is_addition || matches!(item.data, Data::List(_)) {
            within.list_depth.get_or_insert(self.key.len());
        }
        match &mut item.data {
            Data::Value(Value::String(text)) if text.contains("${") => {
                let own_depth = self.key.len() - usize::from(spot.role == KeyRole::Tag);
                if self.tracks_overrides {
                    self.template_keys.insert(self.key.clone());
                }
                self.templates.push(Template {
                    text: mem::take(text),
                    origin: item.origin.clone(),
                    layer: self.layer,
                    path: self.path.clone(),
                    key: self.key[..within.added_at.unwrap_or(own_depth)].to_vec(),
                    spot,
                    list_depth: within.list_depth,
                    is_overridden: false,
                });
                item.data = Data::Lazy(Arc::new(TemplateSlot(self.templates.len() - 1)));
            }
            Data::Add(added) | Data::Remove(added) => {
                let mut inner = mem::replace(&mut **added, Data::Empty).at(item.origin.clone());
                self.item(&mut inner, spot, within);
                **added = inner.data;
            }
            Data::At(segment, inner) => self.below(segment.clone(), inner, spot, within),
            Data::Table(entries) => {
                for Entry { key, item } in entries {
                    self.below(Segment::Key(key.to_string()), item, spot, within);
                }
            }
            Data::List(elements) => {
                for (position, element) in elements.iter_mut().enumerate() {
                    self.below(Segment::Index(position), element, spot, within);
                }
            }
            _ => {}
        }
    }

    fn below(&mut self, segment: Segment, item: &mut Item, owner: Spot, within: Enclosure) {
        // The entries of these name collections in the table around them.
        if matches!(&segment, Segment::Key(key) if key == ADD || key == REMOVE) {
            *item = mem::replace(&mut item.data, Data::Empty).at(item.origin.clone()).opened();
            if let Data::Table(entries) = &mut item.data {
                let is_removal = matches!(&segment, Segment::Key(key) if key == REMOVE);
                let within = Enclosure { is_operand: true, is_removal, ..within };
                for Entry { key, item } in entries {
                    self.below(Segment::Key(key.to_string()), item, owner, within);
                }
                return;
            }
        }
        let depth = self.key.len();
        let spot = owner.enter(&segment, &mut self.key);
        self.path.push(segment);
        self.item(item, spot, within);
        self.path.pop();
        self.key.truncate(depth);
    }

    /// Notes that the keys in `operand` are removed from the map that the walk is at.
    fn note_removed_keys(&mut self, operand: &mut Item) {
        let name = match &mut operand.data {
            Data::List(names) => {
                return names.iter_mut().for_each(|name| self.note_removed_keys(name));
            }
            Data::Value(Value::String(name)) => name.clone(),
            Data::Remove(removed) => value_of(removed).to_string(),
            _ => return,
        };
        let entry = [&self.key[..], &[Segment::Key(name)]].concat();
        let next_template = self.template_keys.range(entry.clone()..).next();
        if next_template.is_some_and(|key| key.starts_with(&entry))
            && let Some(style) = operand.origin.style_mut()
        {
            style.written = Written::UnexpandedKey;
            self.replaced_by.insert(entry, self.layer);
        }
    }

    fn note_overrides(&mut self, data: &Data, spot: Spot) {
        if let Some((last, owner)) = self.key.split_last() {
            let variant = match (spot.role, last) {
                (KeyRole::Tag, _) => Some(value_of(data).to_string()),
                (KeyRole::Variant, Segment::Key(name)) => Some(name.clone()),
                _ => None,
            };
            if let Some(variant) = variant.filter(|variant| !variant.contains("${")) {
                let earlier = self.variants.insert(owner.to_vec(), variant.clone());
                if earlier.is_some_and(|earlier| earlier != variant) {
                    self.replaced_by.insert(owner.to_vec(), self.layer);
                }
            }
        }
        if let Data::Table(entries) = data {
            for list in entries.iter().filter(|entry| entry.key == REPLACE) {
                let names = value_of(&list.item.data);
                let names = names.as_list().unwrap_or(std::slice::from_ref(&names));
                for name in names.iter().filter_map(Value::as_str) {
                    let mut key = self.key.clone();
                    spot.enter(&Segment::Key(name.to_owned()), &mut key);
                    self.replaced_by.insert(key, self.layer);
                }
            }
        }
        if replaces(data, spot) {
            self.replaced_by.insert(self.key.clone(), self.layer);
        }
    }
}

/// Whether writing `data` is certain to leave nothing of the earlier value.
fn replaces(data: &Data, spot: Spot) -> bool {
    let shape = spot.schema.map(|schema| &schema.core().shape);
    match data {
        _ if spot.role == KeyRole::Appends => false,
        Data::Table(_) if spot.role == KeyRole::Replaces => true,
        Data::List(_) | Data::Table(_) => matches!(shape, Some(Shape::Scalar(..) | Shape::List(_))),
        // A whole reference may give a table, which is merged.
        Data::Value(Value::String(text))
            if text.starts_with("${") && !text.starts_with("${env:") =>
        {
            matches!(shape, Some(Shape::Scalar(..) | Shape::List(_)))
        }
        // Null may change nothing, and a variant's name keeps the fields of that variant.
        Data::Value(Value::Null) => matches!(shape, Some(Shape::Scalar(..))),
        Data::Value(_) => !matches!(shape, Some(Shape::Enum(_) | Shape::Struct(_) | Shape::Map(_))),
        _ => false,
    }
}

/// What `item` writes at `path`, with the keys spelt as they are there.
pub(in crate::config) fn item_at<'a>(item: &'a Item, path: &[Segment]) -> Option<&'a Item> {
    path.iter().try_fold(item, |item, segment| match (&item.data, segment) {
        (Data::Table(entries), Segment::Key(key)) => {
            entries.iter().find(|entry| entry.key == *key).map(|entry| &entry.item)
        }
        (Data::List(elements), Segment::Index(position)) => elements.get(*position),
        (Data::At(own, inner), _) if own == segment => Some(&**inner),
        _ => None,
    })
}
