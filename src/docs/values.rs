//! The page of a closed model's values, and of where each came from.

use std::collections::HashMap;

use enhance_engine::history::{Record, WriteKind, WriteOutcome};
use enhance_engine::read::{Sealed, View};
use enhance_engine::secrecy::may_hold_secrets;
use enhance_runtime::origin::{Origin, Place};
use enhance_runtime::path::strip_ancestor;
use enhance_runtime::problem::Result;
use enhance_runtime::schema::Shape;
use enhance_runtime::secrecy::Secrecy;
use enhance_runtime::value::Value;

use super::page::{
    Badge, Chapter, Page, PageBlock, PageRow, PageTable, Phrase, Topic, path_anchor,
};
use super::portable::PortablePaths;
use crate::config::Format;
use crate::config::write::scalar;
use crate::listing::{self, ListingRow, ListingStyle, RowKind};
use crate::model::outline::{Condition, Outline};
use crate::model::rule::RuleInfo;

pub(super) fn page(outline: &Outline, title: String) -> Result<Page> {
    let portable = PortablePaths::new(&outline.scope);
    let mut topics = Vec::new();
    let mut hidden: Vec<String> = Vec::new();
    for element in &outline.elements {
        let is_hidden = hidden.iter().any(|path| strip_ancestor(&element.path, path).is_some());
        if let Condition::Closed(sealed) = &element.condition
            && !is_hidden
        {
            topics.push(topic(sealed, &portable, &mut hidden)?);
        }
    }
    Ok(Page { title, version: None, chapters: vec![Chapter { title: "Elements", topics }] })
}

fn topic(sealed: &Sealed, portable: &PortablePaths, hidden: &mut Vec<String>) -> Result<Topic> {
    let mut history: HashMap<_, Vec<_>> = HashMap::new();
    let writes: Vec<_> = sealed.writes().collect();
    for record in &writes {
        history.entry(&*record.path).or_default().push(record);
    }
    let mut table = ValueTable { portable, history, hidden, rows: Vec::new() };
    let mut topic = Topic::named("element", &*sealed.path, path_anchor("element", &sealed.path));
    let view = sealed.view();
    let mut facts = vec![("Type", Phrase::new().code(sealed.schema.name()))];
    match view.schema.shape {
        Shape::Container(_) => facts.push(("Elements", elements(view))),
        Shape::Opaque => {
            facts.push(("Notes", "Rust code creates it, and it has no settings.".into()))
        }
        _ => table.add_parts(view, &sealed.path)?,
    }
    topic.facts(facts);
    if !table.rows.is_empty() {
        topic.blocks.push(PageBlock::Table(PageTable {
            head: &["Property", "Value", "Origin"],
            rows: table.rows,
        }));
    }
    Ok(topic)
}

fn elements(container: View<'_>) -> Phrase {
    let link = |element: &Sealed| {
        Phrase::new().link(element.name(), path_anchor("element", &element.path))
    };
    match container.elements() {
        none if none.is_empty() => "none".into(),
        all => Phrase::new().list(all.into_iter().map(|element| link(element)), ", "),
    }
}

/// Lists the values in one element.
struct ValueTable<'a> {
    portable: &'a PortablePaths,
    history: HashMap<&'a str, Vec<&'a Record>>,
    /// The paths of secret and `internal` properties. Elements below them get no topic.
    hidden: &'a mut Vec<String>,
    rows: Vec<PageRow>,
}

impl ValueTable<'_> {
    fn add_parts(&mut self, view: View<'_>, path: &str) -> Result<()> {
        let mut outcome = Ok(());
        listing::list_parts(view, path, ListingStyle::Table, &mut |row| {
            if outcome.is_ok() {
                outcome = self.add(&row);
            }
        });
        outcome
    }

    fn add(&mut self, row: &ListingRow<'_>) -> Result<()> {
        let is_hidden = matches!(row.kind, RowKind::Hidden);
        if is_hidden || row.secrecy().is_secret() {
            self.hidden.push(row.path());
        }
        if is_hidden {
            return Ok(());
        }
        let inner = row.view.unwrapped();
        let value = match (&inner.schema.shape, row.secrecy()) {
            (Shape::Container(_), Secrecy::Public) => elements(inner),
            (_, secrecy) => match row.value()? {
                None | Some(Value::Null) => "not set".into(),
                Some(_) if secrecy.is_secret() => Phrase::new().badge(Badge::Secret),
                Some(value) => self.value(&value),
            },
        };
        self.row(row.path(), value, row.view);
        Ok(())
    }

    fn row(&mut self, path: String, value: Phrase, view: View<'_>) {
        let is_highlighted = self.is_set_by_user(&path, view);
        let mut name = Phrase::new().code(&path);
        if is_highlighted {
            name = name.badge(Badge::SetByUser);
        }
        let cells = vec![name, value, self.origin(&path, view)];
        // A flattened value has its owner's path, so the number keeps the anchors apart.
        let repeats = self
            .rows
            .iter()
            .rev()
            .take(8)
            .filter(|row| row.target.as_ref().is_some_and(|(_, name)| *name == path));
        let anchor = path_anchor("value", &path) + &"~".repeat(repeats.count());
        self.rows.push(PageRow { target: Some((anchor, path)), cells, is_highlighted });
    }

    fn value(&self, value: &Value) -> Phrase {
        Phrase::new().code(scalar::inline(Format::Toml, &self.portable.value(value)))
    }

    /// The writes to `path`, in order, each with whether the value still shows its effect.
    fn writes(&self, path: &str) -> Vec<(&Record, bool)> {
        let records = self.history.get(path).map_or(&[][..], Vec::as_slice);
        let records: Vec<_> =
            records.iter().copied().filter(|record| record.kind != WriteKind::Default).collect();
        let is_applied = |record: &Record| record.outcome == WriteOutcome::Applied;
        let replaces = |record: &&Record| {
            is_applied(record) && !matches!(record.kind, WriteKind::Add | WriteKind::Remove)
        };
        let winner = records.iter().rposition(replaces).unwrap_or(0);
        records
            .into_iter()
            .enumerate()
            .map(|(position, record)| (record, position >= winner && is_applied(record)))
            .collect()
    }

    /// Whether a file, a script, an environment variable or an argument gave any of the value.
    fn is_set_by_user(&self, path: &str, view: View<'_>) -> bool {
        let is_users = |origin: &Origin| !matches!(origin.place(), Place::Code(_));
        let mut effective = self.writes(path).into_iter().filter(|(_, has_effect)| *has_effect);
        view.origin().as_ref().is_some_and(is_users)
            || effective.any(|(record, _)| record.origin.as_ref().is_some_and(is_users))
    }

    /// Where the value came from, and below that each write that led up to it.
    fn origin(&self, path: &str, view: View<'_>) -> Phrase {
        let records = self.writes(path);
        let mut origin = match view.origin() {
            Some(origin) => Phrase::new().code(self.portable.origin(&origin)),
            None => Phrase::new().badge(Badge::Default),
        };
        if let [(only, _)] = records[..] {
            if let Some(rule) = self.rule(only) {
                origin = origin.aside(Phrase::from("by ").code(rule));
            }
        } else {
            for (record, has_effect) in records {
                let write = self.write(record, view);
                origin = origin.aside(match (has_effect, record.outcome) {
                    (true, _) => write,
                    (false, WriteOutcome::Applied) => write.struck().text(" (overridden)"),
                    (false, _) => write.struck(),
                });
            }
        }
        origin
    }

    fn write(&self, record: &Record, view: View<'_>) -> Phrase {
        let verb = match (record.outcome, record.kind) {
            (WriteOutcome::AlreadySet | WriteOutcome::SetByArgument, _) => "skipped",
            (_, WriteKind::Add) => "added",
            (_, WriteKind::Remove) => "removed",
            (_, WriteKind::Reset) => "reset",
            (_, WriteKind::Convention | WriteKind::Default) => "convention",
            (_, WriteKind::Set) => "set",
        };
        let mut words = Phrase::from(verb);
        if let Some(value) = record.value.as_ref().filter(|_| !may_hold_secrets(view)) {
            words = words.text(" ").then(self.value(value));
        }
        match (self.rule(record), &record.origin) {
            (Some(rule), _) => words.text(" by ").code(rule),
            (None, Some(origin)) => {
                let link = if origin.file().is_some() { " at " } else { " by " };
                words.text(link).code(self.portable.origin(origin))
            }
            (None, None) => words,
        }
    }

    /// The name of the Rust rule that made the write. A source's name would only repeat the origin.
    fn rule(&self, record: &Record) -> Option<String> {
        let rule = record.actor.as_deref().and_then(RuleInfo::of)?;
        matches!(rule.label.origin.place(), Place::Code(_))
            .then(|| self.portable.text(&rule.label.name))
    }
}
