//! Which variants to try for some data, in which order, and whose errors to report if all fail.

use enhance_runtime::data::Data;
use enhance_runtime::path::Segment;
use enhance_runtime::schema::{Enum, Members, Schema};

use super::fit::Misfit;
use super::forms::{Given, Turn, WrittenForm, forms_of};
use crate::sorting::sort_by;

/// One try at building a variant.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Attempt {
    pub variant: usize,
    pub coerces: bool,
}

pub(super) struct Plan {
    pub attempts: Vec<Attempt>,
    /// The attempt whose outcome stands if none succeeds. Without one, the enum rejects the data.
    pub closest: Option<Attempt>,
    /// Whether a variant has the data in a form other than the one it was given in.
    pub converts: bool,
}

/// The variants of one enum, at one place.
pub(super) struct Candidates {
    /// The forms of each variant.
    forms: Vec<Vec<WrittenForm>>,
    coerces: bool,
    is_like_serde: bool,
}

impl Candidates {
    pub fn of(schema: &'static Schema, choice: &Enum, owner_coerces: bool) -> Self {
        let variants =
            (0..choice.variants.len()).filter_map(|position| Members::of_variant(schema, position));
        Self {
            forms: variants.map(forms_of).collect(),
            coerces: schema.coerces(owner_coerces, false),
            is_like_serde: schema.about.like_serde.is_some(),
        }
    }

    /// For a value from a file, a script or Rust code.
    pub fn plan(&self, data: &Data, given: Given) -> Plan {
        let exact = self.in_turn(|form| form.turn_for(given));
        let Some(closest) = self.most_specific(&exact) else {
            let others = self.in_turn(|form| form.turn_to_convert(given).filter(|_| self.coerces));
            return Plan { attempts: self.attempts(&others), closest: None, converts: true };
        };
        if given == Given::Table {
            return self.plan_table(data);
        }
        let mut attempts = Vec::new();
        // Among `Vec<u8>` and `Vec<String>`, `["1"]` is the second, although the first can coerce it.
        if self.coerces && exact.len() > 1 {
            attempts.extend(exact.iter().map(|&variant| Attempt { variant, coerces: false }));
        }
        attempts.extend(self.attempts(&exact));
        Plan { attempts, closest: Some(self.attempt(closest)), converts: given != Given::List }
    }

    /// For the text of an environment variable or an argument.
    pub fn plan_untyped(&self, text: &str) -> Plan {
        let looks_like = Given::spelled_by(text);
        let order = self.in_turn(|form| form.turn_to_convert(looks_like));
        let taking = |given| self.most_specific(&self.in_turn(|form| form.turn_for(given)));
        let closest = taking(looks_like).or_else(|| taking(Given::Text));
        Plan {
            attempts: self.attempts(&order),
            closest: closest.map(|variant| self.attempt(variant)),
            converts: true,
        }
    }

    fn plan_table(&self, table: &Data) -> Plan {
        let misfits = self.misfits(&keys_of(table));
        let closest = misfits.iter().min_by_key(|(_, misfit)| *misfit).map(|(variant, _)| *variant);
        // serde takes the first variant that it can read, even if that ignores some keys.
        let follows_serde = self.is_like_serde && matches!(table, Data::Table(_));
        let mut order = Vec::new();
        for variant in 0..self.forms.len() {
            let misfit = misfits.iter().find(|(known, _)| *known == variant);
            let fits = misfit.is_some_and(|(_, misfit)| {
                misfit.missing == 0 && (misfit.unknown == 0 || follows_serde)
            });
            // Nothing is known of a converter's keys, so only trying tells whether they fit.
            if fits || self.has_converter(variant) {
                order.push(variant);
            }
            if fits && !follows_serde {
                break;
            }
        }
        let closest = closest.or(order.first().copied());
        order.extend(closest.filter(|closest| !order.contains(closest)));
        Plan {
            attempts: self.attempts(&order),
            closest: closest.map(|variant| self.attempt(variant)),
            converts: false,
        }
    }

    /// Whether `data` is merged into a value whose variant is `current`.
    pub fn keeps(&self, current: usize, data: &Data) -> bool {
        match data {
            Data::At(Segment::Index(_), _) => self.forms[current]
                .iter()
                .any(|form| matches!(form, WrittenForm::List | WrittenForm::FreeForm)),
            Data::Table(_) | Data::At(..) => {
                // A misspelled key is reported by the current variant, unless another is closer.
                let misfits = self.misfits(&keys_of(data));
                let least = misfits.iter().map(|(_, misfit)| misfit.ignoring_missing()).min();
                misfits.iter().any(|(variant, misfit)| {
                    *variant == current && Some(misfit.ignoring_missing()) == least
                })
            }
            _ => false,
        }
    }

    /// Whether some variant knows all of `keys`.
    pub fn any_knows(&self, keys: &[&str]) -> bool {
        self.misfits(keys).iter().any(|(_, misfit)| misfit.unknown == 0)
    }

    fn has_converter(&self, variant: usize) -> bool {
        self.forms[variant].iter().any(|form| matches!(form, WrittenForm::Converted))
    }

    /// The first of `variants`, but a converter last, since it is offered every kind of value.
    fn most_specific(&self, variants: &[usize]) -> Option<usize> {
        variants.iter().copied().min_by_key(|variant| self.has_converter(*variant))
    }

    /// For each variant that can be a table.
    fn misfits(&self, keys: &[&str]) -> Vec<(usize, Misfit)> {
        let variants = self.forms.iter().enumerate();
        variants
            .filter_map(|(variant, forms)| Some((variant, Misfit::of(forms, keys, self.coerces)?)))
            .collect()
    }

    /// The variants with a form that has a turn, earliest first.
    fn in_turn(&self, turn_of: impl Fn(WrittenForm) -> Option<Turn>) -> Vec<usize> {
        let mut turns = Vec::new();
        for (variant, forms) in self.forms.iter().enumerate() {
            if let Some(turn) = forms.iter().copied().filter_map(&turn_of).min() {
                turns.push((turn, variant));
            }
        }
        sort_by(&mut turns, Ord::cmp);
        turns.into_iter().map(|(_, variant)| variant).collect()
    }

    fn attempt(&self, variant: usize) -> Attempt {
        Attempt { variant, coerces: self.coerces }
    }

    fn attempts(&self, variants: &[usize]) -> Vec<Attempt> {
        variants.iter().map(|variant| self.attempt(*variant)).collect()
    }
}

fn keys_of(table: &Data) -> Vec<&str> {
    match table {
        Data::Table(entries) => entries.iter().map(|entry| entry.key.as_str()).collect(),
        Data::At(Segment::Key(key), _) => vec![key],
        _ => Vec::new(),
    }
}
