//! Passing top-level keys on to the elements that `Model::flatten` names.

use enhance_engine::destination::declares;
use enhance_runtime::data::{Data, Entry};
use enhance_runtime::path::Segment;
use enhance_runtime::schema::{Members, Schema};
use enhance_runtime::value::Value;
use enhance_runtime::wording::nearest;

use crate::config::expansion::rewrite_templates;
use crate::config::template::with_owners;
use crate::model::Model;
use crate::variables::{after_variable_word, find_variable, variable_word};

/// The flattened elements of a model, with their types.
pub(super) struct FlattenedElements<'m> {
    model: &'m Model,
    elements: Vec<(String, &'static Schema)>,
}

impl<'m> FlattenedElements<'m> {
    pub fn of(model: &'m Model) -> Self {
        Self { model, elements: model.flattened() }
    }

    /// Turns `width = 80` into `run = { width = 80 }`.
    pub fn nest_entries(&self, entries: Vec<Entry>) -> Vec<Entry> {
        if self.elements.is_empty() {
            return entries;
        }
        let mut nested: Vec<Entry> = Vec::new();
        // Each element's keys form one table, since a variant's tag and fields belong together.
        let mut tables: Vec<(&str, usize)> = Vec::new();
        let is_alone = entries.len() == 1;
        for entry in entries {
            let Some(owner) = self.owner_of(&entry) else {
                nested.push(entry);
                continue;
            };
            let origin = entry.item.origin.clone();
            if is_alone || matches!(entry.item.data, Data::Empty | Data::Add(_) | Data::Remove(_)) {
                let item = entry.item.under([Segment::Key(entry.key.into())]);
                nested.push(Entry { key: owner.into(), item });
            } else if let Some((_, position)) = tables.iter().find(|(name, _)| *name == owner)
                && let Data::Table(table) = &mut nested[*position].item.data
            {
                table.push(entry);
            } else {
                tables.push((owner, nested.len()));
                nested.push(Entry { key: owner.into(), item: Data::Table(vec![entry]).at(origin) });
            }
        }
        nested
    }

    fn owner_of(&self, Entry { key, item }: &Entry) -> Option<&str> {
        if self.model.schema_of(key).is_some() {
            return None;
        }
        // An unknown table may be for an element that is yet to be created. Any other unknown key is
        // left to a flattened element, which can suggest the right one.
        let is_table =
            matches!(item.data, Data::Table(_) | Data::At(..) | Data::Value(Value::Map(_)));
        let has_similar_name = |schema: &'static Schema| {
            Members::of_struct(schema)
                .is_some_and(|members| !nearest(key, members.names()).is_empty())
        };
        let likeliest = || {
            let similar = self.elements.iter().find(|(_, schema)| has_similar_name(schema));
            similar.or(self.elements.first()).filter(|_| !is_table)
        };
        self.declaring(key).or_else(|| likeliest().map(|(name, _)| name.as_str()))
    }

    /// The flattened element that has the property `key`, unless an element has that name.
    fn declaring(&self, key: &str) -> Option<&str> {
        let (name, _) = self.elements.iter().find(|(_, schema)| declares(schema, key))?;
        self.model.schema_of(key).is_none().then_some(name)
    }

    /// Turns `${width}` into `${run.width}`.
    pub fn nest_references(&self, entries: &mut [Entry]) {
        if self.elements.is_empty() {
            return;
        }
        for Entry { item, .. } in entries {
            rewrite_templates(item, &|text| with_owners(text, &|key| self.declaring(key)));
        }
    }

    /// Turns `WIDTH` into `RUN__WIDTH`, unless that name already means a property of an element.
    pub fn nest_variables(&self, variables: &mut [Entry]) {
        if self.elements.is_empty() || variables.is_empty() {
            return;
        }
        let top_level = self.model.top_level_types();
        for Entry { key, .. } in variables {
            let names_element = top_level.iter().any(|(name, schema)| {
                after_variable_word(key, name)
                    .is_some_and(|rest| !find_variable(schema, rest).is_empty())
            });
            let owner =
                self.elements.iter().find(|(_, schema)| !find_variable(schema, key).is_empty());
            if let Some((name, _)) = owner.filter(|_| !names_element) {
                *key = format!("{}__{key}", variable_word(name)).into();
            }
        }
    }
}
