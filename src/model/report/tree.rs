//! The model as a tree.

use std::collections::HashMap;
use std::fmt;

use enhance_engine::read::{Export, Sealed};
use enhance_runtime::names::display_key;
use enhance_runtime::path::{Segment, print_path};
use enhance_runtime::problem::Result;
use enhance_runtime::route::{EXT, Step, Trail};
use enhance_runtime::schema::Shape;
use enhance_runtime::secrecy::MASK;
use enhance_runtime::wording::printable;

use crate::listing::{self, ListingRow, ListingStyle, RowKind};
use crate::model::graph::guarded_read;
use crate::model::outline::{Condition, ElementOutline, Outline};
use crate::model::rule::Stage;

/// A tree of elements with their types, creators, rules, values and origins. Display it.
#[derive(Clone)]
pub struct Report {
    /// Each line, with its depth of indentation.
    lines: Vec<(usize, String)>,
}

/// Describes every closed element.
pub(super) fn of_model(outline: &Outline) -> Report {
    let mut reporter = Reporter::new(outline);
    for element in outline.elements.iter().filter(|element| element.depth == 0) {
        if let Condition::Closed(sealed) = &element.condition {
            reporter.element(sealed.name(), sealed, 0);
        }
    }
    Report { lines: reporter.lines }
}

/// Describes what is at the path `rest` inside the element `sealed`.
#[track_caller]
pub(super) fn of_part(outline: &Outline, sealed: &Sealed, rest: &[Segment]) -> Result<Report> {
    let mut reporter = Reporter::new(outline);
    let found = sealed.view().locate(rest).map_err(|not_found| not_found.problem(&sealed.path))?;
    let path = found.path(&sealed.path);
    if rest.is_empty() {
        reporter.element(&path, sealed, 0);
    } else if found.rest.is_empty() || found.view.secrecy.is_secret() {
        listing::list(found.view, &path, ListingStyle::Tree, &mut |row| reporter.row(&row, 0));
    } else {
        let value = guarded_read(|| path.clone(), || found.value(&sealed.path, Export::REPORT))?;
        reporter.lines.push((0, format!("{path} = {}", value.quoted())));
    }
    Ok(Report { lines: reporter.lines })
}

struct Reporter<'a> {
    elements: HashMap<&'a str, &'a ElementOutline>,
    lines: Vec<(usize, String)>,
}

impl<'a> Reporter<'a> {
    fn new(outline: &'a Outline) -> Self {
        Self {
            elements: outline.elements.iter().map(|element| (&*element.path, element)).collect(),
            lines: Vec::new(),
        }
    }

    fn element(&mut self, name: &str, sealed: &Sealed, depth: usize) {
        let view = sealed.view();
        let remark = if matches!(view.schema.shape, Shape::Opaque) { " (unmanaged)" } else { "" };
        self.lines.push((depth, format!("{name}: {}{remark}", view.schema.name())));
        let Some(element) = self.elements.get(&*sealed.path) else { return };
        for rule in &element.rules {
            let line = match rule.info.stage {
                Stage::Create if element.is_built_in => "| built in".to_owned(),
                Stage::Create => format!("| created by {}", rule.info.citation()),
                stage => format!("| {}: {}", stage.name(), rule.info.citation()),
            };
            // One table of a file can give several rules.
            let line = (depth + 1, line);
            if self.lines.last() != Some(&line) {
                self.lines.push(line);
            }
        }
        listing::list_parts(view, "", ListingStyle::Tree, &mut |row| self.row(&row, depth + 1));
    }

    fn row(&mut self, row: &ListingRow<'_>, base_depth: usize) {
        let depth = base_depth + row.depth;
        let name = name_of(row);
        let heading = if row.view.schema.is_dynamic_extension() {
            format!("{name}: dynamic extension")
        } else {
            format!("{name}: {}", row.view.schema.name())
        };
        match row.kind {
            RowKind::Hidden => {}
            RowKind::Element(element) => self.element(&name, element, depth),
            RowKind::Heading => self.lines.push((depth, heading)),
            RowKind::Value | RowKind::Tag(_) => {
                let value = match guarded_read(|| name.clone(), || row.value()) {
                    Ok(Some(value)) => format!("= {}", value.quoted()),
                    Ok(None) => "is absent".to_owned(),
                    Err(error) => format!("cannot be read: {}", error.problems()[0].message()),
                };
                let origin = row.origin().map(|origin| format!("  ({origin})")).unwrap_or_default();
                self.lines.push((depth, format!("{heading} {value}{origin}")));
            }
        }
    }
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
