//! The rules of one layer.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use enhance_engine::read::View;

use enhance_engine::secrecy::{
    Sensitivity, elements_may_gain_secrets, may_hold_secrets, sensitivity_at,
};

use enhance_runtime::data::{Data, Entry, Item};
use enhance_runtime::origin::{Origin, Place};
use enhance_runtime::path::{Segment, print_path, strip_ancestor};
use enhance_runtime::problem::{Problem, ProblemKind, Result};
use enhance_runtime::source::SourceOptions;
use enhance_runtime::value::Value;
use indexmap::IndexSet;

use super::pieces::{self, Piece};
use super::{late, purity, secrecy};
use crate::config::Source;
use crate::config::interpolate::{Interpolator, Lookup, sensitivity_below};
use crate::config::template::References;
use crate::model::Model;
use crate::model::rule::{Action, Binding, Input, Label, Purity, Rule, Stage};

/// What the rules of one layer share.
pub(super) struct LayerRules {
    origin: Origin,
    name: String,
    stage: Stage,
    source_options: SourceOptions,
    interpolator: Option<Arc<Interpolator>>,
    /// The number of rules whose subject is not yet known to be free of secrets. At zero, error
    /// excerpts may show whole lines of the text.
    uncleared_rules: AtomicUsize,
}

impl LayerRules {
    pub fn new(
        source: &Source,
        origin: &Origin,
        source_options: SourceOptions,
        interpolator: Option<Arc<Interpolator>>,
    ) -> Arc<Self> {
        let name = match origin.place() {
            Place::Text { text, .. } => text.name(),
            _ if source.is_arguments() => "the command line",
            _ => source.options.name.as_deref().unwrap_or("a value"),
        };
        Arc::new(Self {
            origin: origin.clone(),
            name: name.to_owned(),
            stage: if source.is_arguments() { Stage::Arguments } else { Stage::User },
            source_options,
            interpolator,
            uncleared_rules: AtomicUsize::new(0),
        })
    }

    /// One rule for each top-level entry, or several where an entry has to be cut into pieces.
    pub fn rules(self: &Arc<Self>, entries: Vec<Entry>, model: &Model) -> Vec<Rule> {
        let mut rules = Vec::with_capacity(entries.len());
        let has_started = model.has_started();
        for Entry { key, item } in entries {
            let has_references = !self.references(&item).paths.is_empty();
            let schema = if has_references { model.schema_of(&key) } else { None };
            let may_split = has_references && has_tables(&item);
            let whole = Piece { path: vec![Segment::Key(key)], item };
            let mut cut = if may_split { pieces::cut(whole, schema) } else { vec![whole] };
            if has_started {
                cut = cut.into_iter().flat_map(|piece| late::cut(piece, model)).collect();
            }
            for piece in cut {
                // An error about an input would quote its path, which may be part of a password.
                let hides_inputs =
                    has_references && secrecy::may_refer_in_secret(&piece, schema, model);
                rules.push(Rule { hides_inputs, ..self.rule(piece) });
            }
        }
        self.uncleared_rules.store(rules.len(), Ordering::Relaxed);
        rules
    }

    fn references(&self, item: &Item) -> References {
        if self.interpolator.is_some() { References::of(item) } else { References::default() }
    }

    fn rule(self: &Arc<Self>, Piece { path, item }: Piece) -> Rule {
        let References { paths, variables } = self.references(&item);
        let input_paths: IndexSet<_> = paths.keys().map(|path| print_path(path)).collect();
        let bind =
            |(path, origin): (&String, Origin)| Binding::untyped(path.clone()).written_at(origin);
        let inputs = input_paths.iter().zip(paths.into_values()).map(bind).collect();
        let variables = self
            .interpolator
            .as_ref()
            .map(|interpolator| interpolator.describe_variables(&variables));
        let origin = item.origin.clone();
        let item = Arc::new(Mutex::new(Some(item)));
        let binding = Binding::untyped(print_path(&path)).written_at(origin.clone());
        let label =
            Label { purity: self.purity(&item, variables), ..Label::at(self.name.clone(), origin) };

        let layer = Arc::clone(self);
        let action = Action::write_once(move |mut subject, inputs| {
            let Some(mut item) = item.lock().unwrap_or_else(PoisonError::into_inner).take() else {
                return Ok(());
            };
            layer.check_for_secrets(subject.view());
            let mut problems = Vec::new();
            let is_kept = layer.interpolator.as_ref().is_none_or(|interpolator| {
                let lookup = RuleLookup {
                    subject: subject.view(),
                    subject_path: print_path(&path),
                    input_paths: &input_paths,
                    inputs,
                };
                interpolator.expand(&mut item, &path, &lookup, &mut problems)
            });
            for problem in problems {
                subject.report(problem);
            }
            if is_kept {
                subject.write(item, &layer.source_options);
            }
            Ok(())
        });
        Rule::new(
            label,
            self.stage,
            binding.optional(self.source_options.warns_on_unknown_keys),
            inputs,
            action,
        )
    }

    fn purity(self: &Arc<Self>, item: &PendingItem, variables: Option<String>) -> Purity {
        let layer = Arc::clone(self);
        let item = Arc::clone(item);
        Purity::data(move |feed| {
            let SourceOptions { scope, kind, warns_on_unknown_keys, .. } = &layer.source_options;
            feed(
                format!("{:?}", (scope, *kind as u8, warns_on_unknown_keys, &variables)).as_bytes(),
            );
            if let Some(item) = &*item.lock().unwrap_or_else(PoisonError::into_inner) {
                purity::describe(item, feed);
            }
        })
    }

    /// Marks the layer's text as free of secrets once every rule has found none in its subject.
    fn check_for_secrets(&self, subject: View<'_>) {
        let Place::Text { text, .. } = self.origin.place() else { return };
        if elements_may_gain_secrets(subject.schema) || may_hold_secrets(subject) {
            return;
        }
        let was_last = self.uncleared_rules.fetch_sub(1, Ordering::Relaxed) == 1;
        if was_last {
            text.mark_free_of_secrets();
        }
    }
}

/// Whether `item` is deep enough to configure an element of a container.
fn has_tables(item: &Item) -> bool {
    match &item.data {
        Data::Table(entries) => entries
            .iter()
            .any(|entry| matches!(entry.item.data, Data::Table(_) | Data::Value(Value::Map(_)))),
        data => matches!(data, Data::At(..) | Data::Value(Value::Map(_))),
    }
}

/// The data of a rule. The cache, if there is one, hashes it first. The rule takes it when it runs.
type PendingItem = Arc<Mutex<Option<Item>>>;

/// A running rule's subject and inputs, by their paths in the model.
struct RuleLookup<'a> {
    subject: View<'a>,
    subject_path: String,
    input_paths: &'a IndexSet<String>,
    inputs: &'a [Input],
}

impl RuleLookup<'_> {
    fn input(&self, path: &str) -> Option<&Input> {
        self.inputs.get(self.input_paths.get_index_of(path)?)
    }
}

impl Lookup for RuleLookup<'_> {
    fn value(&self, path: &str) -> Result<Value> {
        let unbound =
            || Problem::new(ProblemKind::Unbound, format!("`{path}` is not an input of this rule"));
        Ok(self.input(path).ok_or_else(unbound)?.value().clone())
    }

    fn sensitivity(&self, path: &str) -> Sensitivity {
        let below =
            strip_ancestor(path, &self.subject_path).and_then(|below| below.strip_prefix('.'));
        match (self.input(path), below) {
            (Some(input), _) => sensitivity_at(input.view(), &[]),
            (None, Some(below)) => sensitivity_below(self.subject, below),
            (None, None) => sensitivity_at(self.subject, &[]),
        }
    }
}
