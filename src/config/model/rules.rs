//! The rules of one source.

use std::collections::{HashMap, HashSet};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use enhance_engine::read::View;
use enhance_engine::secrecy::{elements_may_gain_secrets, may_hold_secrets};
use enhance_runtime::data::{Data, Entry, Item};
use enhance_runtime::origin::{Origin, Place};
use enhance_runtime::path::{Segment, print_path};
use enhance_runtime::schema::Schema;
use enhance_runtime::source::SourceOptions;
use indexmap::IndexMap;

use super::pieces::{Cuts, Piece};
use super::{late, purity, secrecy};
use crate::config::Source;
use crate::config::expansion::{PathRoot, expand, without_overridden};
use crate::config::interpolate::Interpolator;
use crate::config::layer::Layer;
use crate::config::template::References;
use crate::model::Model;
use crate::model::rule::{Action, Binding, Label, Purity, Rule, Stage};
use crate::variables::write_item;

/// What the rules of one layer share.
pub(super) struct LayerRules {
    origin: Origin,
    name: String,
    stage: Stage,
    source_options: SourceOptions,
    /// The number of rules whose subject is not yet known to be free of secrets. At zero, error
    /// excerpts may show whole lines of the text.
    uncleared_rules: AtomicUsize,
}

impl LayerRules {
    pub fn new(source: &Source, origin: &Origin, source_options: SourceOptions) -> Arc<Self> {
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
            // No rule sees the text outside the tables that `under` selects, so that is never cleared.
            uncleared_rules: AtomicUsize::new(usize::from(!source.options.tables.is_empty())),
        })
    }

    /// What the layer writes to the top-level element that `entry` names.
    pub fn piece(self: &Arc<Self>, Entry { key, item }: Entry) -> LayerPiece {
        (Arc::clone(self), Piece { path: vec![Segment::Key(key.into())], item })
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

/// A piece, and the layer that it is from.
pub(super) type LayerPiece = (Arc<LayerRules>, Piece);

/// One rule for each piece, unless interpolation has to cut or to join them.
pub(super) fn rules_of(
    mut pieces: Vec<LayerPiece>,
    interpolator: Option<Arc<Interpolator>>,
    model: &Model,
) -> Vec<Rule> {
    if interpolator.is_some() {
        pieces = winning(pieces, model);
        let cuts =
            Cuts::find(&mut pieces.iter_mut().map(|(_, piece)| piece).collect::<Vec<_>>(), model);
        pieces = cut_each(pieces, |piece| cuts.cut(piece));
    }
    if model.has_started() {
        pieces = cut_each(pieces, |piece| late::cut(piece, model));
    }
    for (layer, _) in &pieces {
        layer.uncleared_rules.fetch_add(1, Ordering::Relaxed);
    }
    let groups = if interpolator.is_some() {
        joined(pieces)
    } else {
        pieces.into_iter().map(|piece| vec![piece]).collect()
    };
    groups.into_iter().filter_map(|group| rule(group, interpolator.clone(), model)).collect()
}

fn cut_each(pieces: Vec<LayerPiece>, cut: impl Fn(Piece) -> Vec<Piece>) -> Vec<LayerPiece> {
    let mut parts = Vec::with_capacity(pieces.len());
    for (layer, piece) in pieces {
        parts.extend(cut(piece).into_iter().map(|part| (Arc::clone(&layer), part)));
    }
    parts
}

fn top_level_schema(path: &[Segment], model: &Model) -> Option<&'static Schema> {
    let Some(Segment::Key(name)) = path.first() else { return None };
    model.schema_of(name)
}

/// `pieces` without the templates that a later layer overrides.
fn winning(pieces: Vec<LayerPiece>, model: &Model) -> Vec<LayerPiece> {
    let mut by_element: IndexMap<_, (Vec<_>, Vec<_>)> = IndexMap::new();
    for (position, (layer, Piece { path, item })) in pieces.into_iter().enumerate() {
        let (layers, items) = by_element.entry(path).or_default();
        layers.push((position, layer));
        items.push(item);
    }
    let mut kept = Vec::new();
    for (path, (layers, items)) in by_element {
        let items = match items.len() {
            1 => items.into_iter().map(Some).collect(),
            _ => without_overridden(items, top_level_schema(&path, model)),
        };
        for ((position, layer), item) in layers.into_iter().zip(items) {
            kept.extend(item.map(|item| (position, (layer, Piece { path: path.clone(), item }))));
        }
    }
    kept.sort_by_key(|(position, _)| *position);
    kept.into_iter().map(|(_, piece)| piece).collect()
}

/// The pieces of each rule. If an element refers to itself, one rule writes all its layers, since
/// the reference reads what they merge into.
fn joined(pieces: Vec<LayerPiece>) -> Vec<Vec<LayerPiece>> {
    let reads_itself = |piece: &&Piece| {
        References::of(&piece.item).paths.keys().any(|wanted| wanted.starts_with(&piece.path))
    };
    let all = pieces.iter().map(|(_, piece)| piece);
    let to_join: HashSet<_> = all.filter(reads_itself).map(|piece| piece.path.clone()).collect();
    let mut positions = HashMap::new();
    let mut groups: Vec<Vec<LayerPiece>> = Vec::new();
    for (layer, piece) in pieces {
        let is_joined = to_join.contains(&piece.path);
        let earlier =
            is_joined.then(|| positions.insert(piece.path.clone(), groups.len())).flatten();
        let mut group =
            earlier.map(|earlier| std::mem::take(&mut groups[earlier])).unwrap_or_default();
        group.push((layer, piece));
        groups.push(group);
    }
    groups
}

/// The rule that writes `pieces`, which are all for one element.
fn rule(
    pieces: Vec<LayerPiece>,
    interpolator: Option<Arc<Interpolator>>,
    model: &Model,
) -> Option<Rule> {
    let (last_layer, last) = pieces.last()?;
    let path = last.path.clone();
    let mut references = References::default();
    let mut hides_inputs = false;
    for (_, piece) in pieces.iter().filter(|_| interpolator.is_some()) {
        let References { paths, variables } = References::of(&piece.item);
        // An error about an input would quote its path, which may be part of a password.
        hides_inputs |= !paths.is_empty()
            && secrecy::may_refer_in_secret(piece, top_level_schema(&path, model), model);
        references.paths.extend(paths.into_iter().filter(|(wanted, _)| !wanted.starts_with(&path)));
        references.variables.extend(variables);
    }
    let bind = |(wanted, origin): (&Vec<Segment>, &Origin)| {
        Binding::untyped(print_path(wanted)).written_at(origin.clone())
    };
    let inputs = references.paths.iter().map(bind).collect();
    let variables = interpolator
        .as_ref()
        .map(|interpolator| interpolator.describe_variables(&references.variables));
    let subject = Binding::untyped(print_path(&path))
        .written_at(last.item.origin.clone())
        .optional(last_layer.source_options.warns_on_unknown_keys);
    let label = Label::at(last_layer.name.clone(), last.item.origin.clone());
    let stage = last_layer.stage;
    let pieces = Arc::new(Mutex::new(pieces));
    let label = Label { purity: purity_of(&pieces, variables), ..label };

    let action = Action::write_once(move |mut subject, inputs| {
        let pieces = std::mem::take(&mut *pieces.lock().unwrap_or_else(PoisonError::into_inner));
        let mut layers = Vec::with_capacity(pieces.len());
        let mut copies_element = false;
        for (layer, Piece { item, .. }) in pieces {
            layer.check_for_secrets(subject.view());
            copies_element |= matches!(item.data, Data::Value(_));
            layers.push(Layer { item, source_options: layer.source_options.clone() });
        }
        if let Some(interpolator) = &interpolator {
            let input = |wanted: &[Segment]| {
                Some(inputs.get(references.paths.get_index_of(wanted)?)?.copied())
            };
            let root = PathRoot::Element { path: &path, input: &input };
            layers = expand(interpolator, layers, &mut subject, root);
        }
        for Layer { mut item, source_options } in layers {
            if copies_element && item.origin.derivation().is_some() {
                item = without_element_name(item, subject.schema());
            }
            write_item(&mut subject, item, &source_options);
        }
        Ok(())
    });
    Some(Rule { hides_inputs, ..Rule::new(label, stage, subject, inputs, action) })
}

/// The copy of an element keeps its own name.
fn without_element_name(copy: Item, schema: &'static Schema) -> Item {
    let mut copy = copy.opened();
    if let Data::Table(entries) = &mut copy.data {
        let is_name =
            |key: &str| schema.property(key).is_some_and(|own| own.options().is_element_name);
        entries.retain(|entry| !is_name(&entry.key));
    }
    copy
}

/// The cache, if there is one, hashes the pieces before the rule takes them.
fn purity_of(pieces: &Arc<Mutex<Vec<LayerPiece>>>, variables: Option<String>) -> Purity {
    let pieces = Arc::clone(pieces);
    Purity::data(move |feed| {
        for (layer, piece) in &*pieces.lock().unwrap_or_else(PoisonError::into_inner) {
            let SourceOptions {
                scope, kind, warns_on_unknown_keys, warns_on_invalid_values, ..
            } = &layer.source_options;
            let leniency = (warns_on_unknown_keys, warns_on_invalid_values);
            feed(format!("{:?}", (scope, *kind as u8, leniency, &variables)).as_bytes());
            purity::describe(&piece.item, feed);
        }
    })
}
