//! The model as a tree.

use std::collections::HashMap;
use std::fmt;

use enhance_engine::destination::schema_at;
use enhance_engine::read::{Export, Sealed};
use enhance_engine::secrecy::type_may_hold_secret_keys;
use enhance_runtime::names::display_key;
use enhance_runtime::origin::{Origin, Place};
use enhance_runtime::path::{Segment, print_path};
use enhance_runtime::problem::{Problem, Result};
use enhance_runtime::route::{EXT, Step, Trail};
use enhance_runtime::schema::{Schema, Shape};
use enhance_runtime::secrecy::MASK;
use enhance_runtime::value::{Map, Value};
use enhance_runtime::wording::printable;

use crate::listing::{self, ListingRow, ListingStyle, RowKind, without_keys};
use crate::model::graph::guarded_read;
use crate::model::outline::{Condition, ElementOutline, Outline, RuleOutline};
use crate::model::rule::Stage;

/// A tree of elements with their types, creators, rules, values and origins. Display it, or read
/// its [entries](Self::entries).
#[derive(Clone)]
pub struct Report {
    /// Each line, with its depth of indentation.
    lines: Vec<(usize, String)>,
    entries: Vec<ReportEntry>,
    problems: Vec<Problem>,
}

/// An element, a table or a value in a [`Report`].
#[derive(Clone, Debug)]
pub struct ReportEntry {
    path: String,
    type_name: String,
    value: Option<Value>,
    origin: Option<Origin>,
    rules: Vec<String>,
    failure: Option<String>,
}

impl Report {
    /// Everything that the report shows, in order. An element or a table comes before its parts.
    pub fn entries(&self) -> &[ReportEntry] {
        &self.entries
    }

    /// Why some elements failed. There are none in a healthy model.
    pub fn problems(&self) -> &[Problem] {
        &self.problems
    }

    /// The entries as a list of tables, to print as JSON for example. Each has `path`, `type`,
    /// `value`, `origin`, `rules` and `failure`.
    pub fn to_value(&self) -> Value {
        self.entries.iter().map(ReportEntry::to_value).collect()
    }
}

impl ReportEntry {
    fn new(path: String, schema: &Schema) -> Self {
        let type_name = schema.name();
        Self { path, type_name, value: None, origin: None, rules: Vec::new(), failure: None }
    }

    /// The whole path.
    pub fn path(&self) -> &str {
        &self.path
    }

    /// The name of the Rust type.
    pub fn type_name(&self) -> &str {
        &self.type_name
    }

    /// The value with secrets masked, unless it is absent or its parts have entries of their own.
    pub fn value(&self) -> Option<&Value> {
        self.value.as_ref()
    }

    /// Where the value was set, unless it is a default.
    pub fn origin(&self) -> Option<&Origin> {
        self.origin.as_ref()
    }

    /// For an element, its rules in the order in which they ran.
    pub fn rules(&self) -> &[String] {
        &self.rules
    }

    /// Why the element failed, or the value cannot be read.
    pub fn failure(&self) -> Option<&str> {
        self.failure.as_deref()
    }

    fn to_value(&self) -> Value {
        let fields: [(&str, Value); 6] = [
            ("path", self.path().into()),
            ("type", self.type_name().into()),
            ("value", self.value.clone().unwrap_or_default()),
            ("origin", self.origin().map(Origin::to_string).into()),
            ("rules", self.rules.iter().map(Value::from).collect()),
            ("failure", self.failure().into()),
        ];
        Map::from_iter(fields).into()
    }
}

/// Describes every element that has closed or failed.
pub(super) fn of_model(outline: &Outline, problems: Vec<Problem>) -> Report {
    let mut reporter = Reporter::new(outline);
    // A closed element lists the elements inside it.
    let mut closed_depth = None;
    for element in &outline.elements {
        if closed_depth.is_some_and(|depth| element.depth > depth) {
            continue;
        }
        closed_depth = None;
        let name = element.path.rsplit('.').next().unwrap_or_default();
        match &element.condition {
            Condition::Closed(sealed) => {
                reporter.element(name, &element.path, sealed, element.depth);
                closed_depth = Some(element.depth);
            }
            Condition::Failed(problems, _) => reporter.failed(name, element, problems),
            Condition::Unclosed => {}
        }
    }
    Report { problems, ..reporter.report }
}

/// Describes what is at the path `rest` inside the element `sealed`.
#[track_caller]
pub(super) fn of_part(outline: &Outline, sealed: &Sealed, rest: &[Segment]) -> Result<Report> {
    let mut reporter = Reporter::new(outline);
    let found = sealed.view().locate(rest).map_err(|not_found| not_found.problem(&sealed.path))?;
    let path = found.path(&sealed.path);
    if rest.is_empty() {
        reporter.element(&path, &path, sealed, 0);
    } else if found.rest.is_empty() || found.view.secrecy.is_secret() {
        listing::list(found.view, &path, ListingStyle::Tree, &mut |row| reporter.row(&row, 0));
    } else {
        let value = guarded_read(|| path.clone(), || found.value(&sealed.path, Export::REPORT))?;
        reporter.report.lines.push((0, format!("{path} = {}", value.quoted())));
        let entry = ReportEntry::new(
            path,
            schema_at(found.view.schema, found.rest).unwrap_or(found.view.schema),
        );
        reporter.report.entries.push(ReportEntry {
            value: Some(value),
            origin: found.view.origin(),
            ..entry
        });
    }
    Ok(reporter.report)
}

struct Reporter<'a> {
    elements: HashMap<&'a str, &'a ElementOutline>,
    report: Report,
}

impl<'a> Reporter<'a> {
    fn new(outline: &'a Outline) -> Self {
        Self {
            elements: outline.elements.iter().map(|element| (&*element.path, element)).collect(),
            report: Report { lines: Vec::new(), entries: Vec::new(), problems: Vec::new() },
        }
    }

    fn element(&mut self, name: &str, path: &str, sealed: &Sealed, depth: usize) {
        let view = sealed.view();
        let remark = if matches!(view.schema.shape, Shape::Opaque) { " (unmanaged)" } else { "" };
        self.report.lines.push((depth, format!("{name}: {}{remark}", view.schema.name())));
        let rules = self.elements.get(path).map(|element| rules_of(element)).unwrap_or_default();
        self.report.lines.extend(rules.iter().map(|rule| (depth + 1, format!("| {rule}"))));
        self.report
            .entries
            .push(ReportEntry { rules, ..ReportEntry::new(path.to_owned(), view.schema) });
        listing::list_parts(view, path, ListingStyle::Tree, &mut |row| self.row(&row, depth + 1));
    }

    /// What the rules of a failed element made of it is not shown, since it is half configured.
    fn failed(&mut self, name: &str, element: &ElementOutline, problems: &[Problem]) {
        let reason =
            problems.first().map_or("something that it needs has failed", Problem::message);
        let line = format!("{name}: {} failed: {reason}", element.schema.name());
        self.report.lines.push((element.depth, line));
        self.report.entries.push(ReportEntry {
            rules: rules_of(element),
            failure: Some(reason.to_owned()),
            ..ReportEntry::new(element.path.to_string(), element.schema)
        });
    }

    fn row(&mut self, row: &ListingRow<'_>, base_depth: usize) {
        let depth = base_depth + row.depth;
        let name = name_of(row);
        let heading = if row.view.schema.is_dynamic_extension() {
            format!("{name}: dynamic extension")
        } else {
            format!("{name}: {}", row.view.schema.name())
        };
        let mut entry = ReportEntry::new(row.path(), row.view.schema);
        let line = match row.kind {
            RowKind::Hidden => return,
            RowKind::Element(element) => return self.element(&name, &entry.path, element, depth),
            RowKind::Heading => heading,
            RowKind::Value | RowKind::Tag(_) => {
                match guarded_read(|| name.clone(), || row.value()) {
                    Ok(value) => entry.value = value,
                    Err(error) => entry.failure = Some(error.problems()[0].message().to_owned()),
                }
                let value = match (&entry.value, &entry.failure) {
                    (Some(value), _) => format!("= {}", value.quoted()),
                    (None, Some(reason)) => format!("cannot be read: {reason}"),
                    (None, None) => "is absent".to_owned(),
                };
                entry.origin = row.origin();
                let origin =
                    entry.origin().map(|origin| format!("  ({origin})")).unwrap_or_default();
                format!("{heading} {value}{origin}")
            }
        };
        self.report.lines.push((depth, line));
        self.report.entries.push(entry);
    }
}

fn rules_of(element: &ElementOutline) -> Vec<String> {
    let hides_names = type_may_hold_secret_keys(element.schema);
    let describe = |rule: &RuleOutline| {
        let origin = &rule.info.label.origin;
        let citation = match origin.place() {
            Place::Named(_) if hides_names => without_keys(origin).to_string(),
            _ => rule.info.citation(),
        };
        match rule.info.stage {
            Stage::Create if element.is_built_in => "built in".to_owned(),
            Stage::Create => format!("created by {citation}"),
            stage => format!("{}: {citation}", stage.name()),
        }
    };
    let mut rules: Vec<_> = element.rules.iter().map(describe).collect();
    // One table of a file can give several rules.
    rules.dedup();
    rules
}

/// The last step of a row's path. Indentation shows the rest.
fn name_of(row: &ListingRow<'_>) -> String {
    let step = match *row.trail {
        Trail::Root(path) => return path.to_owned(),
        Trail::Hidden(..) => return MASK.to_owned(),
        Trail::Below(_, step) => step,
    };
    match step {
        Step::Field(_, name) | Step::Label(name) => name.to_owned(),
        Step::Index(position) => print_path(&[Segment::Index(position)]),
        Step::Key(name) if matches!(row.kind, RowKind::Element(_)) => name.to_owned(),
        Step::Key(name) | Step::Extension(name) => display_key(name).to_string(),
        Step::Extra(name) => format!("{EXT}.{}", display_key(name)),
        Step::Flattened(_) | Step::Inner => {
            row.view.property.map_or("", |(_, property)| property.name()).to_owned()
        }
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (depth, line) in &self.lines {
            writeln!(f, "{}{}", "  ".repeat(*depth), printable(line))?;
        }
        Ok(())
    }
}

impl fmt::Debug for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
