//! Writing to enums with data.

use super::{Built, How};
use crate::convert::{Refusal, find_variant};
use crate::cursor::{Cursor, Spot};
use crate::data::{Data, Entry, Item};
use crate::names::Spelling;
use crate::origin::Origin;
use crate::path::Segment;
use crate::problem::{Problem, ProblemKind};
use crate::route::Step;
use crate::schema::{Enum, Schema, Variant, VariantForm};
use crate::state::{Rank, State};
use crate::value::Value;

/// Data for an enum, taken apart.
struct Choice {
    /// `None` where an internally tagged table has no tag.
    variant: Option<usize>,
    /// What is meant for the variant's fields.
    payload: Option<Item>,
    origin: Origin,
}

impl Cursor<'_> {
    pub(super) fn apply_variant(&mut self, choice: &'static Enum, item: Item, how: How<'_>) {
        if !matches!(item.data, Data::Table(_) | Data::At(..) | Data::Call(_)) {
            return self.replace(item, how);
        }
        let current =
            Some((choice.current)(self.value)).filter(|_| self.state.rank != Rank::Absent);
        let Some(chosen) = self.spot.choose(self.schema, choice, item, how) else { return };
        let Some(kept) =
            current.filter(|current| chosen.variant.is_none_or(|named| named == *current))
        else {
            let origin = chosen.origin.clone();
            let built = self.spot.build_chosen(self.schema, choice, chosen, how);
            return built.into_iter().for_each(|built| self.commit(built, &origin, how));
        };
        let before = self.spot.session.problems.len();
        chosen
            .payload
            .into_iter()
            .for_each(|payload| self.fill_variant(&choice.variants[kept], payload, how));
        if self.spot.session.problems.len() == before {
            self.touch(&chosen.origin, how);
        }
    }

    fn fill_variant(&mut self, variant: &'static Variant, payload: Item, how: How<'_>) {
        let label = self.fields().and_then(|fields| fields.label());
        let fill = |cursor: &mut Cursor<'_>| match (&variant.form, &payload.data) {
            (VariantForm::Newtype(_), Data::Table(entries))
                if entries.is_empty() && label.is_none() => {}
            (VariantForm::Newtype(_), _) => {
                cursor.within(Step::Field(0, ""), |field| field.apply(payload, how))
            }
            (VariantForm::Unit(_), Data::Value(Value::Null)) => {}
            _ => cursor.merge_members(payload.opened(), how),
        };
        match label {
            Some(label) => self.within(label, fill),
            None => fill(self),
        }
    }
}

impl Spot<'_> {
    pub(super) fn build_variant(
        &mut self,
        schema: &'static Schema,
        choice: &'static Enum,
        item: Item,
        how: How<'_>,
    ) -> Option<Built> {
        let chosen = self.choose(schema, choice, item, how)?;
        self.build_chosen(schema, choice, chosen, how)
    }

    fn choose(
        &mut self,
        schema: &'static Schema,
        choice: &Enum,
        item: Item,
        how: How<'_>,
    ) -> Option<Choice> {
        let Item { data, origin } = item.opened();
        let spelling = if self.terms.coerces { Spelling::Loose } else { Spelling::Exact };
        let is_tag =
            |key: &str| choice.tag.is_some_and(|tag| key == tag || spelling.matches(key, tag, &[]));
        let name_of = |key: String, item: &Item| Data::Value(key.into()).at(item.origin.clone());
        // Text on its own may be a secret that was meant for one of the fields.
        let names_variant = !matches!(data, Data::Value(_));
        let is_variant = |given: &str| {
            choice.variants.iter().any(|it| spelling.matches(given, it.name, it.aliases))
        };
        let (name, payload) = match (data, choice.tag) {
            (Data::Call(mut call), None) if call.arguments.len() == 1 && is_variant(&call.name) => {
                let content = call.arguments.remove(0);
                (Some(name_of(call.name, &content)), Some(content))
            }
            (Data::Empty, _) if choice.variants.iter().any(|variant| variant.is_default) => {
                (None, None)
            }
            (name @ Data::Value(_), _) => (Some(name.at(origin.clone())), None),
            (Data::At(Segment::Key(key), item), Some(_)) if is_tag(&key) => (Some(*item), None),
            (Data::Table(mut entries), Some(_)) => {
                let tag = entries
                    .iter()
                    .position(|entry| is_tag(&entry.key))
                    .map(|at| entries.remove(at).item);
                (tag, Some(Data::Table(entries).at(origin.clone())))
            }
            (data @ (Data::At(..) | Data::Call(_)), Some(_)) | (data @ Data::Call(_), None) => {
                (None, Some(data.at(origin.clone())))
            }
            (Data::At(Segment::Key(key), item), None) => (Some(name_of(key, &item)), Some(*item)),
            (Data::Table(entries), None) if entries.len() != 1 => {
                let reason = format!("it has {} keys, and must have exactly one", entries.len());
                self.refuse(schema, &Data::Table(entries), &origin, Refusal::because(reason));
                return None;
            }
            (Data::Table(mut entries), None) => {
                let Entry { key, item } = entries.pop()?;
                (Some(name_of(key, &item)), Some(item))
            }
            (data, _) => return self.refused(schema, &data, &origin),
        };
        let variant = match name {
            Some(name) => {
                let value = name.data.to_value();
                let mut spot = self.reborrow();
                spot.terms.names_variant = names_variant;
                Some(spot.convert(schema, &value, &name, how, |raw, how| {
                    find_variant(choice.variants, raw, how)
                })?)
            }
            None => None,
        };
        Some(Choice { variant, payload, origin })
    }

    fn build_chosen(
        &mut self,
        schema: &'static Schema,
        choice: &'static Enum,
        chosen: Choice,
        how: How<'_>,
    ) -> Option<Built> {
        let Choice { variant, payload, origin } = chosen;
        let Some(variant) = variant
            .map(|at| &choice.variants[at])
            .or_else(|| choice.variants.iter().find(|it| it.is_default))
        else {
            let message = format!(
                "{} needs a `{}` that names its variant",
                self.subject(),
                choice.tag.unwrap_or("key")
            );
            let problem = Problem::new(ProblemKind::Missing, message)
                .with_note(format!("accepted: {}", schema.accepts()));
            self.report(problem.concealing_value(true), &origin);
            return None;
        };
        let wrap = match variant.form {
            VariantForm::Newtype(wrap) => wrap,
            VariantForm::Unit(blank) | VariantForm::Struct(blank) => {
                return self.start_from(schema, blank(), &origin, how, |cursor| {
                    cursor.state.rank =
                        if variant.properties.is_empty() { how.rank } else { cursor.state.rank };
                    payload
                        .into_iter()
                        .for_each(|payload| cursor.fill_variant(variant, payload, how));
                });
            }
        };
        let field = variant.properties.first()?;
        let takes_table = matches!(field.schema().core().shape, crate::schema::Shape::Struct(_));
        let Some(payload) = payload.or_else(|| takes_table.then(|| Data::Empty.at(origin.clone())))
        else {
            let reason = format!(
                "the `{}` variant needs a value: {}",
                variant.name,
                field.schema().accepts()
            );
            let mut spot = self.reborrow();
            spot.terms.names_variant = true;
            spot.refuse(
                schema,
                &Data::Value(variant.name.into()),
                &origin,
                Refusal::because(reason),
            );
            return None;
        };
        let mut spot = self.below(if choice.tag.is_none() {
            Step::Label(variant.name)
        } else {
            Step::Field(0, "")
        });
        spot.terms.coerces |= schema.about.enhancements.coerce;
        spot.terms.is_secret |= field.is_secret();
        spot.terms.is_flattened = true;
        let inner = spot.build(field.schema(), payload, how)?;
        let mut state = State::written(how.rank.min(Rank::Set), &origin);
        state.children_mut().push(inner.state);
        Some(Built { value: wrap(inner.value), state })
    }
}
