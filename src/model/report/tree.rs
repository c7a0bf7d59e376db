//! The model as a tree.

use std::collections::HashMap;
use std::fmt;

use enhance_engine::read::Sealed;
use enhance_engine::read::{Export, View};
use enhance_runtime::names::display_key;
use enhance_runtime::path::{Segment, print_path};
use enhance_runtime::problem::Result;
use enhance_runtime::route::Step;
use enhance_runtime::schema::{Schema, Shape};
use enhance_runtime::wording::printable;

use crate::model::Model;
use crate::model::outline::{Condition, ElementOutline, Outline};
use crate::model::query::reading;
use crate::model::rule::{Binding, Stage};

/// A tree of elements with their types, creators, rules, values and origins. Display it.
#[derive(Clone)]
pub struct Report {
    lines: Vec<(usize, String)>,
}

impl Model {
    /// Closes every element, and describes them all.
    ///
    /// # Errors
    ///
    /// As for [`close_all`](Self::close_all).
    pub fn report(&self) -> Result<Report> {
        self.close_all()?;
        let outline = self.outline();
        let mut reporter = Reporter::new(&outline);
        for element in outline.elements.iter().filter(|element| element.depth == 0) {
            if let Condition::Closed(sealed) = &element.condition {
                reporter.element(sealed.name(), sealed, 0);
            }
        }
        Ok(Report { lines: reporter.lines })
    }

    /// Closes the element that `path` leads into, and describes what is at `path`.
    ///
    /// # Errors
    ///
    /// As for [`get`](Self::get).
    #[track_caller]
    pub fn report_on(&self, path: &str) -> Result<Report> {
        let (sealed, rest) = self.lock().fetch_element(&Binding::untyped(path.to_owned()))?;
        let outline = self.outline();
        let mut reporter = Reporter::new(&outline);
        let found = sealed.view().locate(&rest).map_err(|miss| miss.problem(&sealed.path))?;
        let path = found.path(&sealed.path);
        if rest.is_empty() {
            reporter.element(&path, &sealed, 0);
        } else if found.rest.is_empty() || found.view.secrecy.is_secret() {
            reporter.part(&path, found.view, 0);
        } else {
            let value = reading(|| path.clone(), || found.value(&sealed.path, Export::REPORT))?;
            reporter.lines.push((0, format!("{path} = {}", value.quoted())));
        }
        Ok(Report { lines: reporter.lines })
    }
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
        self.parts(view, depth + 1);
    }

    fn parts(&mut self, view: View<'_>, depth: usize) {
        if let Shape::Container(shape) = &view.schema.shape {
            for (position, element) in view.elements().into_iter().enumerate() {
                let name = if shape.is_named {
                    element.name().to_owned()
                } else {
                    format!("[{position}]")
                };
                self.element(&name, element, depth);
            }
        }
        view.each_part(&mut |step, part| match step {
            _ if part.is_internal() => {}
            Step::Flattened(_) if branches(part) => self.parts(part.unwrapped(), depth),
            Step::Flattened(_) => {
                self.part(part.property.map_or("", |(_, property)| property.name()), part, depth)
            }
            Step::Field(_, name) | Step::Label(name) => self.part(name, part, depth),
            Step::Index(position) => {
                self.part(&print_path(&[Segment::Index(position)]), part, depth)
            }
            Step::Key(name) | Step::Extension(name) => {
                self.part(&display_key(name).to_string(), part, depth)
            }
            Step::Extra(name) => self.part(&format!("ext.{}", display_key(name)), part, depth),
            Step::Inner => {}
        });
    }

    fn part(&mut self, name: &str, view: View<'_>, depth: usize) {
        let heading = match view.schema.is_dynamic_extension() {
            true => format!("{name}: dynamic extension"),
            false => format!("{name}: {}", view.schema.name()),
        };
        if branches(view) {
            self.lines.push((depth, heading));
            return self.parts(view.unwrapped(), depth + 1);
        }
        let value = match reading(|| name.to_owned(), || view.export_part(Export::REPORT)) {
            Ok(Some(value)) => format!("= {}", value.quoted()),
            Ok(None) => "is absent".to_owned(),
            Err(error) => format!("cannot be read: {}", error.problems()[0].message()),
        };
        let origin = view.origin().map(|origin| format!("  ({origin})")).unwrap_or_default();
        self.lines.push((depth, format!("{heading} {value}{origin}")));
    }
}

/// Whether a value is shown part by part.
fn branches(view: View<'_>) -> bool {
    let held = view.unwrapped();
    let holds_parts = |schema: &'static Schema| {
        matches!(schema.core().shape, Shape::Struct(_) | Shape::Container(_))
    };
    let mut has_parts = false;
    held.each_part(&mut |_, _| has_parts = true);
    !view.secrecy.is_secret()
        && match &held.schema.shape {
            Shape::Struct(_) | Shape::Container(_) => true,
            Shape::Map(_) => has_parts,
            Shape::List(list) => has_parts && holds_parts((list.element)()),
            _ => false,
        }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.lines
            .iter()
            .try_for_each(|(depth, line)| writeln!(f, "{}{}", "  ".repeat(*depth), printable(line)))
    }
}

impl fmt::Debug for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
