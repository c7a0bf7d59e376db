//! Why a property has its value.

use std::collections::HashSet;
use std::fmt;

use enhance_engine::history::{Record, WriteKind, WriteOutcome};
use enhance_engine::read::{Export, Located, Sealed, View};
use enhance_engine::write::{Cursor, Session};
use enhance_runtime::origin::{Origin, Place};
use enhance_runtime::path::{Segment, parse_path, strip_ancestor};
use enhance_runtime::problem::{ProblemKind, Result};
use enhance_runtime::route::print_route;
use enhance_runtime::schema::Shape;
use enhance_runtime::secrecy::{MASK, Secrecy};
use enhance_runtime::state::State;
use enhance_runtime::value::{Map, Value};
use enhance_runtime::wording::{brief, listing, printable};

use super::table::write_table;
use crate::listing::{has_secret_keys, without_keys};
use crate::model::graph::guarded_read;
use crate::model::rule::RuleInfo;

/// Every write to a property, in order, and what became of each. It displays as a table.
#[derive(Clone)]
pub struct Explanation {
    path: String,
    value: Option<Value>,
    pub(super) writes: Vec<Write>,
}

/// One write in an [`Explanation`].
#[derive(Clone)]
pub struct Write {
    record: Record,
    effect: WriteEffect,
    pub(super) inputs: Vec<String>,
    pub(super) sources: Vec<Explanation>,
}

/// What became of a [`Write`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum WriteEffect {
    /// It gave the final value, or a part of it.
    Won,
    /// Another write replaced it.
    Overridden,
    /// It came after a command-line argument, which it may not override.
    Skipped,
}

/// Explains what is at the path `rest` inside the element `sealed`.
#[track_caller]
pub(super) fn explain(sealed: &Sealed, rest: &[Segment]) -> Result<Explanation> {
    let found = sealed.view().locate(rest).map_err(|not_found| not_found.problem(&sealed.path))?;
    let path = found.path(&sealed.path);
    let value = match guarded_read(|| path.clone(), || found.value(&sealed.path, Export::REPORT)) {
        _ if found.view.secrecy.is_secret() => Some(MASK.into()),
        Err(error)
            if error.problems().iter().all(|problem| problem.kind() == ProblemKind::Missing) =>
        {
            None
        }
        value => Some(value?),
    };
    let concerns = |record: &Record| {
        strip_ancestor(&path, &record.path).or(strip_ancestor(&record.path, &path)).is_some()
    };
    let mut records: Vec<Record> = sealed.writes().filter(concerns).collect();
    if records.first().is_none_or(|first| first.kind != WriteKind::Default)
        && let Some(default) = default_of(sealed, &found)
    {
        records.insert(0, default);
    }
    for record in &mut records {
        let Some(written) = view_at(sealed, &record.path) else { continue };
        if has_secret_keys(written) {
            record.origin = record.origin.as_ref().map(without_keys);
        }
        // An earlier variant may have had a public field of the same name.
        let is_marked = written
            .property
            .is_some_and(|(_, property)| property.secrecy_within(Secrecy::Public).is_secret());
        if is_marked
            && record.kind == WriteKind::Set
            && record.value.as_ref().is_some_and(|value| !value.is_null())
        {
            record.value = Some(MASK.into());
        }
    }
    let mut writes = with_effects(records, &path);
    // A write that adds a whole element to a list or a map has no record for each property.
    let is_leaf = matches!(found.view.schema.core().shape, Shape::Scalar(..));
    let is_set_leaf = is_leaf && found.view.origin().is_some();
    // Nor has an `Option` one for itself, if a write to a part has filled it.
    let is_filled = value.as_ref().is_some_and(|value| !value.is_null());
    for Write { record, effect, .. } in &mut writes {
        let was_empty = record.path == path && record.value.as_ref().is_some_and(Value::is_null);
        if record.kind == WriteKind::Default && (is_set_leaf || (was_empty && is_filled)) {
            *effect = WriteEffect::Overridden;
        }
    }
    Ok(Explanation { path, value, writes })
}

/// The value at the whole path of a write to `element`, or the last one on the way there.
pub(super) fn view_at<'a>(element: &'a Sealed, path: &str) -> Option<View<'a>> {
    let rest = strip_ancestor(path, &element.path)?.trim_start_matches('.');
    let segments = parse_path(rest).ok()?;
    Some(element.view().locate(&segments).unwrap_or_else(|not_found| not_found.at).view)
}

/// Recording defaults would slow down every element, so the property's default is computed
/// again here.
fn default_of(sealed: &Sealed, found: &Located<'_, '_>) -> Option<Record> {
    let (owner, property) = found.view.property?;
    let Shape::Struct(record) = &owner.shape else { return None };
    if matches!(property.schema().shape, Shape::Struct(_)) {
        return None;
    }
    let position = record.properties.iter().position(|known| known.name() == property.name())?;
    let mut value = (record.blank)();
    let mut state = State::default();
    let mut session = Session::new(sealed.scope.clone());
    Cursor::root(&mut *value, owner, &mut state, &mut session, "").initialise();
    let mut default = View::new(&*value, owner, &state).field(position)?;
    default.secrecy = found.view.secrecy;
    Some(Record {
        path: print_route(&sealed.path, &found.route),
        value: Some(default.export_part(Export::REPORT).ok()??),
        digest: None,
        kind: WriteKind::Default,
        outcome: WriteOutcome::Applied,
        origin: default.state.origin.clone(),
        actor: None,
    })
}

/// Decides what became of each write. After `default 3`, `set 4`, `convention 5`, only `set 4`
/// wins: it replaces the default, and a convention never overrides a value that was set.
fn with_effects(records: Vec<Record>, explained: &str) -> Vec<Write> {
    // A lazy property keeps a convention that comes after a value, though it does not use it.
    let mut set: HashSet<&str> = HashSet::new();
    let takes_effect = |record: &'_ Record, set: &HashSet<&str>| {
        record.outcome == WriteOutcome::Applied
            && !(record.kind == WriteKind::Convention && set.contains(&*record.path))
    };
    let mut effective = Vec::new();
    for record in &records {
        effective.push(takes_effect(record, &set));
        match record.kind {
            WriteKind::Set if record.outcome == WriteOutcome::Applied => {
                set.insert(&record.path);
            }
            WriteKind::Reset => {
                set.remove(&*record.path);
            }
            _ => {}
        }
    }
    // Going backwards, these are the paths that a later write replaces, and those where a later
    // default or convention takes precedence over an earlier one.
    let mut replaced: HashSet<&str> = HashSet::new();
    let mut outranked: HashSet<&str> = HashSet::new();
    let mut effects = Vec::new();
    for (record, is_effective) in records.iter().zip(effective).rev() {
        let path = record.path.as_str();
        // Of a write to a value around the explained one, only that part matters.
        let concerned = if path.len() < explained.len() { explained } else { path };
        let mut ancestors = concerned
            .match_indices(['.', '['])
            .map(|(end, _)| &concerned[..end])
            .chain([concerned]);
        let is_weak = matches!(record.kind, WriteKind::Default | WriteKind::Convention);
        let is_lost = !is_effective
            || ancestors.any(|ancestor| {
                replaced.contains(ancestor) || (is_weak && outranked.contains(ancestor))
            });
        effects.push(match record.outcome {
            WriteOutcome::SetByArgument => WriteEffect::Skipped,
            _ if is_lost => WriteEffect::Overridden,
            _ => WriteEffect::Won,
        });
        match record.kind {
            WriteKind::Set | WriteKind::Reset if is_effective => {
                replaced.insert(path);
            }
            WriteKind::Convention | WriteKind::Default if is_effective => {
                outranked.insert(path);
            }
            _ => {}
        }
    }
    records
        .into_iter()
        .zip(effects.into_iter().rev())
        .map(|(record, effect)| Write { record, effect, inputs: Vec::new(), sources: Vec::new() })
        .collect()
}

impl Explanation {
    /// Explains what is at `path` in a node that has kept its history.
    #[cfg(feature = "cli")]
    pub(crate) fn of(node: &Sealed, path: &[Segment]) -> Result<Self> {
        explain(node, path)
    }

    /// The path, as the model spells it.
    pub fn path(&self) -> &str {
        &self.path
    }

    /// The final value with secrets masked, unless it is absent.
    pub fn value(&self) -> Option<&Value> {
        self.value.as_ref()
    }

    /// The writes, starting with the default.
    pub fn writes(&self) -> &[Write] {
        &self.writes
    }

    /// The explanation as a table with `path`, `value` and `writes`, to print as JSON for example.
    /// Each write has `path`, `kind`, `value`, `effect`, `origin`, `rule`, `inputs` and `sources`.
    pub fn to_value(&self) -> Value {
        let fields: [(&str, Value); 3] = [
            ("path", self.path().into()),
            ("value", self.value.clone().unwrap_or_default()),
            ("writes", self.writes.iter().map(Write::to_value).collect()),
        ];
        Map::from_iter(fields).into()
    }
}

impl Write {
    /// The path that was written to: the one explained, or one above or below it.
    pub fn path(&self) -> &str {
        &self.record.path
    }

    /// What was set or added, with secrets masked. A live link has none.
    pub fn value(&self) -> Option<&Value> {
        self.record.value.as_ref()
    }

    /// Where it was written. A type's empty value has no origin.
    pub fn origin(&self) -> Option<&Origin> {
        self.record.origin.as_ref()
    }

    /// The name of the rule or the source that wrote it, unless it is the default.
    pub fn rule(&self) -> Option<&str> {
        self.info().map(|info| &*info.label.name)
    }

    /// What became of it.
    pub fn effect(&self) -> WriteEffect {
        self.effect
    }

    /// The paths that the value was copied from or is linked to. For a Rust rule that computed the
    /// value, these are the rule's inputs.
    pub fn inputs(&self) -> &[String] {
        &self.inputs
    }

    /// For a write that won, the explanations of the properties that it copied or is linked to.
    /// Each path appears once in an explanation, and at most 64 do.
    pub fn sources(&self) -> &[Explanation] {
        &self.sources
    }

    #[cfg(feature = "cli")]
    pub(crate) fn kind(&self) -> WriteKind {
        self.record.kind
    }

    fn to_value(&self) -> Value {
        let effect = match self.effect {
            WriteEffect::Won => "won",
            WriteEffect::Overridden => "overridden",
            WriteEffect::Skipped => "skipped",
        };
        let fields: [(&str, Value); 8] = [
            ("path", self.path().into()),
            ("kind", self.verb().into()),
            ("value", self.value().cloned().unwrap_or_default()),
            ("effect", effect.into()),
            ("origin", self.origin().map(Origin::to_string).into()),
            ("rule", self.rule().into()),
            ("inputs", self.inputs.iter().map(Value::from).collect()),
            ("sources", self.sources.iter().map(Explanation::to_value).collect()),
        ];
        Map::from_iter(fields).into()
    }

    pub(super) fn info(&self) -> Option<&RuleInfo> {
        self.record
            .actor
            .as_deref()
            .and_then(RuleInfo::of)
            .filter(|_| self.record.kind != WriteKind::Default)
    }

    fn verb(&self) -> &'static str {
        match self.record.kind {
            WriteKind::Default => "default",
            WriteKind::Convention => "convention",
            WriteKind::Set => "set",
            WriteKind::Add => "add",
            WriteKind::Remove => "remove",
            WriteKind::Reset => "reset",
        }
    }

    fn row(&self, explained: &str) -> [String; 6] {
        let value = match self.value() {
            Some(value) => brief(value),
            None if self.record.kind == WriteKind::Reset => String::new(),
            None => "a provider".to_owned(),
        };
        let value =
            if self.path() == explained { value } else { format!("{} = {value}", self.path()) };
        let effect = match self.effect {
            WriteEffect::Won => "wins",
            WriteEffect::Overridden => "overridden",
            WriteEffect::Skipped => "skipped: an argument set it",
        };
        // The origin already names a file, an environment variable or an argument.
        let rule = self.info().filter(|info| {
            matches!(info.label.origin.place(), Place::Code(_)) || info.plugin.is_some()
        });
        let rule = rule.map(|info| format!("in {}", info.title())).unwrap_or_default();
        let inputs = match &self.inputs[..] {
            [] => String::new(),
            inputs => format!("reads {}", listing(inputs, "and")),
        };
        [
            self.verb().to_owned(),
            value,
            effect.to_owned(),
            self.origin().map(Origin::to_string).unwrap_or_default(),
            rule,
            inputs,
        ]
    }
}

impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.value {
            Some(value) => writeln!(f, "{} = {}", printable(&self.path), value.quoted())?,
            None => writeln!(f, "{} is absent", printable(&self.path))?,
        }
        write_table(
            f,
            "  ",
            &self.writes.iter().map(|write| write.row(&self.path)).collect::<Vec<_>>(),
        )?;
        for source in self.writes.iter().flat_map(Write::sources) {
            writeln!(f, "  from {}", source.to_string().trim_end().replace('\n', "\n  "))?;
        }
        Ok(())
    }
}

impl fmt::Debug for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl fmt::Debug for Write {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.row("").join(" ").trim_end())
    }
}
