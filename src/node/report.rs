//! A node's settings as text.

use std::fmt;

use super::Node;
use enhance_engine::read::{Export, View};
use enhance_runtime::field::Managed;
use enhance_runtime::origin::{Named, Origin, Place};
use enhance_runtime::path::parse_path_or_report;
use enhance_runtime::problem::Result;
use enhance_runtime::route::{Step, Trail};
use enhance_runtime::schema::Shape;
use enhance_runtime::secrecy::MASK;
use enhance_runtime::state::Rank;
use enhance_runtime::value::Value;
use enhance_runtime::wording::printable;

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
        if found.rest.is_empty() || found.view.secrecy.is_secret() {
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
        let is_flattened = matches!(trail, Trail::Below(_, Step::Flattened(_)));
        if !view.secrecy.is_secret() && view.state.rank != Rank::Absent {
            self.parts(inner, trail);
        }
        let is_table = matches!(inner.schema.shape, Shape::Struct(_) | Shape::Map(_));
        let is_nameless = trail.path().is_empty();
        if self.lines.len() > before
            || (is_table && !view.secrecy.is_secret() && (is_flattened || is_nameless))
        {
            return;
        }
        let value = match view.export_part(Export::REPORT) {
            Ok(None) => "is not set".to_owned(),
            Ok(Some(value)) if view.secrecy.is_secret() && !value.is_null() => format!("= {MASK}"),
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
                if let Some((tag, variant)) =
                    view.members().and_then(|members| members.tag().zip(members.variant))
                {
                    let value = format!("= {}", Value::from(variant.name).quoted());
                    self.line(&trail.path_of(tag), &value, view);
                }
            }
            Shape::Container(shape) if !view.has_unbuilt_elements() => {
                for (position, element) in view.elements().into_iter().enumerate() {
                    let step = match shape.is_named {
                        true => Step::Key(element.name()),
                        false => Step::Index(position),
                    };
                    self.list(element.view(), &Trail::Below(trail, step));
                }
            }
            Shape::List(list)
                if list.kind.has_positions()
                    && (list.element)().core().all_properties().next().is_some() => {}
            Shape::Lazy(_) if !view.is_live() => {
                let Ok(Some(held)) = view.peek_held() else { return };
                return self.parts(held.view().unwrapped(), trail);
            }
            Shape::Dynamic if is_list(view) => return,
            Shape::Struct(_) | Shape::Map(_) | Shape::Dynamic => {}
            _ => return,
        }
        view.each_part_on(trail, &mut |trail, part| self.list(part, trail));
    }

    fn line(&mut self, path: &str, value: &str, view: View<'_>) {
        let mut origin = view.origin();
        if view.secrecy.is_secret() {
            // It is shown as a whole, and may have been set part by part.
            view.walk(&Trail::Root(""), &mut |_, part| origin = part.origin().or(origin.take()));
        }
        let has_secret_keys = view.secrecy.is_secret()
            && view.schema.any_nested(|it| matches!(it.shape, Shape::Map(_) | Shape::Dynamic));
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
