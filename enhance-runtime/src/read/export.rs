//! From a managed value to a [`Value`] that loads back.

use super::View;
use super::miss::unbuilt;
use crate::closed::Sealed;
use crate::data::{Data, Item};
use crate::path::Segment;
use crate::problem::wording::MASK;
use crate::problem::{Error, Result};
use crate::route::{EXT, REPLACE, Step, TYPE_KEY};
use crate::schema::{ListKind, Shape, VariantForm};
use crate::state::Rank;
use crate::value::{Map, Value};

/// What an export holds.
#[derive(Clone, Copy)]
pub struct Export {
    /// What becomes of secrets.
    pub secrets: Secrets,
    /// Whether `internal` properties are included.
    pub includes_internal: bool,
    /// Whether lazy properties are read. Otherwise a live one stands as `<provider>`, or as its
    /// revision in an export that includes everything.
    pub evaluates: bool,
    /// Which empty options are written as null; the others are left out.
    pub(crate) nulls: Nulls,
    /// What is known of the owners of the value in hand.
    pub(crate) owners: Owners,
}

/// What decides whether loading a collection would merge it with more than it holds now.
#[derive(Clone, Copy)]
pub(crate) struct Owners {
    have_default: bool,
    were_replaced: bool,
}

impl Owners {
    const NONE: Self = Self { have_default: false, were_replaced: false };
}

/// What an export does with a secret.
#[derive(Clone, Copy, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Secrets {
    Omit,
    Mask,
    Show,
}

/// Which empty options an export has to clear, if loading it is to give the same value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Nulls {
    /// Those that a default would fill.
    OverDefaults,
    /// Also those that were cleared, since a rule may fill them again.
    OverRules,
    All,
}

impl Export {
    /// A node's export.
    pub const NODE: Self = Self {
        secrets: Secrets::Omit,
        includes_internal: false,
        evaluates: true,
        nulls: Nulls::OverDefaults,
        owners: Owners::NONE,
    };
    /// The export of a model's element.
    pub const ELEMENT: Self = Self { nulls: Nulls::OverRules, ..Self::NODE };
    /// What `get` gives.
    pub const READ: Self = Self { secrets: Secrets::Show, nulls: Nulls::All, ..Self::NODE };
    /// What reports show.
    pub const REPORT: Self = Self { secrets: Secrets::Mask, ..Self::READ };
    /// Everything.
    pub const WHOLE: Self = Self { includes_internal: true, ..Self::READ };

    /// The same, with secrets.
    #[must_use]
    pub const fn with_secrets(self) -> Self {
        Self { secrets: Secrets::Show, ..self }
    }
}

/// What stands for a live link that is not read.
const LIVE: &str = "<provider>";

impl View<'_> {
    /// The value, or null where it is absent.
    pub fn export(&self, how: Export) -> Result<Value> {
        self.export_part(how).map(Option::unwrap_or_default)
    }

    /// The value, or `None` where it is absent or left out.
    pub fn export_part(&self, mut how: Export) -> Result<Option<Value>> {
        how.owners.were_replaced = self.was_replaced(how);
        if self.state.rank == Rank::Absent && self.lazy_cell().is_none() {
            return Ok(None);
        }
        if self.is_secret && how.secrets != Secrets::Show {
            let is_unset = matches!(self.unwrapped().schema.shape, Shape::Optional(..));
            let mask = if is_unset { Value::Null } else { MASK.into() };
            return Ok((how.secrets == Secrets::Mask).then_some(mask));
        }
        Ok(Some(match &self.schema.shape {
            Shape::Scalar(_, ops) => ops.export(self.value),
            Shape::Dynamic => crate::erased::cast::<Value>(self.value).clone(),
            Shape::Optional(..) | Shape::Wrapper(_) => match self.enter(Step::Inner) {
                Some(inner) => return inner.export_part(how),
                None => Value::Null,
            },
            Shape::List(list) => {
                let mut elements = Vec::new();
                self.each_part(&mut |_, element| {
                    // Loading builds each element anew, and one that keeps no state may be anything.
                    let were_replaced = element.state.rank == Rank::Initial;
                    let owners = Owners { were_replaced, ..Owners::NONE };
                    elements.push(element.export(Export { owners, ..how }));
                });
                let mut elements = elements.into_iter().collect::<Result<Vec<_>>>()?;
                if list.kind == ListKind::HashSet {
                    elements.sort_by_cached_key(Value::to_string);
                }
                Value::List(elements)
            }
            Shape::Map(_) | Shape::Struct(_) => Value::Map(self.export_table(Map::new(), how)?),
            Shape::Enum(_) => return self.export_variant(how),
            Shape::Lazy(lazy) => {
                let cell = (lazy.cell)(self.value);
                if !how.evaluates && cell.is_live() {
                    let tracks_changes = how.includes_internal;
                    return Ok(Some(if tracks_changes {
                        cell.revision().into()
                    } else {
                        LIVE.into()
                    }));
                }
                let value = if how.evaluates { cell.read()? } else { cell.peek()? };
                let Some(value) = value else { return Ok(None) };
                how.owners.were_replaced |= cell.is_live();
                return self.holding(&*value, (lazy.inner)(), None).export_part(how);
            }
            Shape::Container(ops) => {
                if how.evaluates && ops.pending(self.value) > 0 {
                    return Err(unbuilt(self.property.map_or("", |(_, it)| it.name)).into());
                }
                let elements = ops.elements(self.value).into_iter();
                let exported =
                    elements.map(|element| Ok((element.name(), element.export_tagged(how)?)));
                match ops.is_named() {
                    true => Value::Map(exported.collect::<Result<_>>()?),
                    false => exported
                        .map(|element| element.map(|(_, value)| value))
                        .collect::<Result<_>>()?,
                }
            }
            Shape::Opaque => return Ok(None),
        }))
    }

    fn export_table(&self, mut table: Map, how: Export) -> Result<Map> {
        let is_loaded = how.nulls != Nulls::All;
        let clashes = if is_loaded { self.clashes(String::new) } else { Vec::new() };
        let mut outcome = Error::check(clashes);

        self.each_part(&mut |step, part| {
            if outcome.is_ok() {
                outcome = part.export_into(&mut table, step, how);
            }
        });
        outcome.map(|()| table)
    }

    fn export_into(&self, table: &mut Map, step: Step<&str>, mut how: Export) -> Result<()> {
        if !how.includes_internal && self.is_internal() {
            return Ok(());
        }
        how.owners.have_default |= self.has_default();
        let Some(value) = self.export_part(how)? else { return Ok(()) };
        if let Step::Field(_, name) = step
            && !name.is_empty()
            && self.must_be_emptied(&value, how)
        {
            list_replaced(table, vec![name.into()]);
        }
        match (step, value) {
            (Step::Field(_, ""), Value::Map(mut flattened)) => {
                if let Some(Value::List(names)) = flattened.shift_remove(REPLACE) {
                    list_replaced(table, names);
                }
                table.append(flattened);
            }
            (Step::Field(_, ""), Value::String(variant)) if !self.is_secret => {
                table.insert(variant, Map::new().into());
            }
            (Step::Field(_, "") | Step::Inner | Step::Index(_) | Step::Label(_), _) => {}
            (Step::Field(..), Value::Null) if !self.must_be_cleared(how) => {}
            (Step::Field(_, key), value) => self.insert_into(table, key, value),
            (Step::Key(key) | Step::Extension(key), value) => self.insert_into(table, key, value),
            (Step::Extra(name), value) => {
                if let Value::Map(extras) = table.entry(EXT.to_owned()).or_insert(Map::new().into())
                {
                    extras.insert(name.to_owned(), value);
                }
            }
        }
        Ok(())
    }

    fn insert_into(&self, table: &mut Map, key: &str, value: Value) {
        if value.is_null() && self.schema.core().is_cleared_by_empty_table() {
            table.insert_cleared_scalar(key.to_owned());
        } else {
            table.insert(key.to_owned(), value);
        }
    }

    fn must_be_cleared(&self, how: Export) -> bool {
        let was_written = self.state.rank > Rank::Default;
        // A null that TOML cannot express is not written on the mere chance of an outer default.
        let may_be_filled = self.schema.core().is_cleared_by_empty_table()
            || self.property.is_some_and(|(_, it)| it.default.is_some());
        // A lazy property that holds `None` differs from one that is absent.
        how.nulls == Nulls::All
            || self.lazy_cell().is_some()
            || (was_written && (how.owners.have_default || how.nulls == Nulls::OverRules))
            || (self.was_replaced(how) && how.owners.have_default && may_be_filled)
    }

    fn has_default(&self) -> bool {
        self.property
            .is_some_and(|(owner, it)| it.default.is_some() || owner.about.starts_from_default)
    }

    fn was_replaced(&self, how: Export) -> bool {
        how.owners.were_replaced || self.state.is_replacement
    }

    /// Whether loading `value` would merge it with what a default or a rule puts in this property.
    fn must_be_emptied(&self, value: &Value, how: Export) -> bool {
        let may_be_filled = match how.nulls {
            Nulls::All => false,
            Nulls::OverDefaults => how.owners.have_default,
            Nulls::OverRules => true,
        };
        let appends = self.property.is_some_and(|(_, it)| it.options().append);
        may_be_filled
            && match value {
                Value::List(elements) => {
                    appends && (!elements.is_empty() || self.was_replaced(how))
                }
                Value::Map(_) => {
                    (self.schema.is_keyed() || self.schema.is_container()) && self.was_replaced(how)
                }
                _ => false,
            }
    }

    fn export_variant(&self, how: Export) -> Result<Option<Value>> {
        let Some((variant, tag)) = self.fields().and_then(|it| Some((it.variant?, it.tag))) else {
            return Ok(None);
        };
        let payload = match (tag, &variant.form, self.enter(Step::Field(0, ""))) {
            (Some(tag), ..) => {
                let table = self.export_table(Map::from_iter([(tag, variant.name)]), how)?;
                return Ok(Some(table.into()));
            }
            (None, VariantForm::Unit(_), _) => return Ok(Some(variant.name.into())),
            // Without its content, which may be left out, the variant cannot be written.
            (None, VariantForm::Newtype(_), Some(field)) => field.export_part(how)?,
            (None, ..) => Some(self.export_table(Map::new(), how)?.into()),
        };
        Ok(payload.map(|payload| Map::from_iter([(variant.name, payload)]).into()))
    }
}

fn list_replaced(table: &mut Map, names: Vec<Value>) {
    if let Value::List(listed) = table.entry(REPLACE.to_owned()).or_insert(Value::List(Vec::new()))
    {
        listed.extend(names);
    }
}

impl Sealed {
    /// The export of a container's element, with its type first where the container needs one.
    fn export_tagged(&self, how: Export) -> Result<Value> {
        let tagged = self.type_name.iter().map(|name| (TYPE_KEY, &**name)).collect();
        self.view().export_table(tagged, how).map(Value::Map)
    }
}

impl crate::schema::Schema {
    /// Whether TOML's `key = {}` means null for an option of this type, as it can only where a
    /// table means nothing else.
    pub(crate) fn is_cleared_by_empty_table(&self) -> bool {
        matches!(self.shape, Shape::Scalar(..) | Shape::List(_))
    }
}

impl Data {
    /// The plain value that the data stands for. What is not a value, such as a live link, is null.
    pub fn to_value(&self) -> Value {
        let value = |item: &Item| item.data.to_value();
        match self {
            Self::Value(value) => value.clone(),
            Self::Words(text) => text.into(),
            Self::List(elements) => elements.iter().map(value).collect(),
            Self::Table(entries) => {
                Value::Map(entries.iter().map(|it| (&it.key, value(&it.item))).collect())
            }
            Self::At(Segment::Index(_), item) => Value::List(vec![value(item)]),
            Self::At(Segment::Key(key) | Segment::Variable(key), item) => {
                Map::from_iter([(key, value(item))]).into()
            }
            Self::Typed(value, schema) => {
                View::bare(&**value, schema).export(Export::READ).unwrap_or_default()
            }
            Self::Add(data) | Self::Convention(data) => data.to_value(),
            Self::Lazy(_) | Self::Call(_) | Self::Empty | Self::Reset => Value::Null,
        }
    }
}
