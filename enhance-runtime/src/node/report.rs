//! A node's settings as text.

use std::fmt;

use super::Node;
use crate::managed::Managed;
use crate::origin::{Named, Origin, Place};
use crate::path::parse_path_or_report;
use crate::problem::Result;
use crate::problem::wording::{MASK, printable};
use crate::read::{Export, View};
use crate::route::{Step, Trail};
use crate::schema::Shape;
use crate::state::Rank;
use crate::value::Value;

/// A node's settings, one to a line, as in `log.level = "info"  # app.toml:4:1`. Secrets are
/// masked. Display it.
#[derive(Clone)]
pub struct NodeReport {
    lines: Vec<String>,
}

impl<T: Managed> Node<T> {
    /// Lists every setting with its value and its origin. Secrets are masked, and `internal`
    /// properties are left out.
    pub fn report(&self) -> NodeReport {
        NodeReport::of(self.view())
    }
}

impl NodeReport {
    #[doc(hidden)]
    pub fn of(view: View<'_>) -> Self {
        let mut report = Self { lines: Vec::new() };
        report.list(view, &Trail::Root(""));
        report
    }

    /// The part of [`of`](Self::of) that is at or below `path`.
    #[doc(hidden)]
    pub fn at(view: View<'_>, path: &str) -> Result<Self> {
        let segments = parse_path_or_report(path)?;
        let found = view.locate(&segments).map_err(|miss| miss.problem(""))?;
        let (path, mut report) = (found.path(""), Self { lines: Vec::new() });
        if found.rest.is_empty() || found.view.is_secret {
            report.list(found.view, &Trail::Root(&path));
        } else {
            let value = found.value("", Export::REPORT)?;
            report.line(&path, &format!("= {}", value.quoted()), found.view);
        }
        Ok(report)
    }

    fn list(&mut self, view: View<'_>, trail: &Trail<'_>) {
        if view.is_internal() {
            return;
        }
        let (inner, before) = (view.unwrapped(), self.lines.len());
        let is_flattened = matches!(trail, Trail::Below(_, Step::Field(_, "")));
        if !view.is_secret && view.state.rank != Rank::Absent {
            self.parts(inner, trail);
        }
        let is_table = matches!(inner.schema.shape, Shape::Struct(_) | Shape::Map(_));
        let is_nameless = trail.path().is_empty();
        if self.lines.len() > before
            || (is_table && !view.is_secret && (is_flattened || is_nameless))
        {
            return;
        }
        let value = match view.export_part(Export::REPORT) {
            Ok(None) => "is not set".to_owned(),
            Ok(Some(value)) if view.is_secret && !value.is_null() => format!("= {MASK}"),
            Ok(Some(value)) => format!("= {}", value.quoted()),
            Err(error) => format!("cannot be read: {}", error.problems()[0].message()),
        };
        let name = view.property.filter(|_| is_nameless).map(|(_, it)| it.name().to_owned());
        self.line(&name.unwrap_or_else(|| trail.path()), &value, view);
    }

    /// Lists the parts of what is shown part by part.
    fn parts(&mut self, view: View<'_>, trail: &Trail<'_>) {
        match &view.schema.shape {
            Shape::Enum(_) => {
                if let Some((tag, variant)) = view.fields().and_then(|it| it.tag.zip(it.variant)) {
                    let value = format!("= {}", Value::from(variant.name).quoted());
                    self.line(&trail.path_of(tag), &value, view);
                }
            }
            Shape::Container(ops) if ops.pending(view.value) == 0 => {
                for (position, element) in ops.elements(view.value).into_iter().enumerate() {
                    let step = match ops.is_named() {
                        true => Step::Key(element.name()),
                        false => Step::Index(position),
                    };
                    self.list(element.view(), &Trail::Below(trail, step));
                }
            }
            Shape::List(list)
                if list.kind.has_positions()
                    && (list.element)().core().all_properties().next().is_some() => {}
            Shape::Lazy(lazy) if !(lazy.cell)(view.value).is_live() => {
                let (Ok(Some(held)), origin) = ((lazy.cell)(view.value).peek(), view.origin())
                else {
                    return;
                };
                let held = view.holding(&*held, (lazy.inner)(), origin.as_ref());
                return self.parts(held.unwrapped(), trail);
            }
            Shape::Dynamic if is_list(view) => return,
            Shape::Struct(_) | Shape::Map(_) | Shape::Dynamic => {}
            _ => return,
        }
        view.each_part_on(trail, &mut |trail, part| self.list(part, trail));
    }

    fn line(&mut self, path: &str, value: &str, view: View<'_>) {
        let mut origin = view.origin();
        if view.is_secret {
            // It is shown as a whole, and may have been set part by part.
            view.walk(&Trail::Root(""), &mut |_, part| origin = part.origin().or(origin.take()));
        }
        let has_secret_keys = view.is_secret
            && view.schema.reaches(|it| matches!(it.shape, Shape::Map(_) | Shape::Dynamic));
        let origin = match &origin {
            None => "default".to_owned(),
            Some(origin) if has_secret_keys => without_keys(origin),
            Some(origin) => origin.to_string(),
        };
        self.lines.push(format!("{path} {value}  # {origin}"));
    }
}

fn is_list(view: View<'_>) -> bool {
    matches!(view.value.downcast_ref(), Some(Value::List(_)))
}

/// The name of a variable or an argument spells out the keys on its way.
fn without_keys(origin: &Origin) -> String {
    match origin.place() {
        Place::Named(named) if matches!(**named, Named::Variable(_)) => "the environment".into(),
        Place::Named(named) if matches!(**named, Named::Argument(_)) => "an argument".into(),
        _ => origin.to_string(),
    }
}

impl fmt::Display for NodeReport {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.lines
            .iter()
            .try_for_each(|line| writeln!(f, "{}", printable(line).replace('\n', "\\n")))
    }
}

impl fmt::Debug for NodeReport {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
