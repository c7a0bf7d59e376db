//! A node's settings as text.

use std::fmt;

use enhance_engine::read::{Export, View};
use enhance_runtime::field::Managed;
use enhance_runtime::origin::{Named, Origin, Place};
use enhance_runtime::path::parse_path_or_report;
use enhance_runtime::problem::Result;
use enhance_runtime::secrecy::MASK;
use enhance_runtime::wording::printable;

use super::Node;
use crate::listing::{self, ListingRow, ListingStyle, RowKind, has_secret_keys};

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
        report.list(view, "");
        report
    }

    /// The part of [`of`](Self::of) that is at or below `path`.
    #[doc(hidden)]
    pub fn at(view: View<'_>, path: &str) -> Result<Self> {
        let segments = parse_path_or_report(path)?;
        let found = view.locate(&segments).map_err(|not_found| not_found.problem(""))?;
        let path = found.path("");
        let mut report = Self { lines: Vec::new() };
        if found.rest.is_empty() || found.view.secrecy.is_secret() {
            report.list(found.view, &path);
        } else {
            let value = found.value("", Export::REPORT)?;
            report.line(&path, &format!("= {}", value.quoted()), found.view);
        }
        Ok(report)
    }

    fn list(&mut self, view: View<'_>, path: &str) {
        listing::list(view, path, ListingStyle::Flat, &mut |row| {
            if let RowKind::Value | RowKind::Tag(_) = row.kind {
                self.row(&row);
            }
        });
    }

    fn row(&mut self, row: &ListingRow<'_>) {
        let value = match row.value() {
            Ok(None) => "is not set".to_owned(),
            Ok(Some(value)) if row.secrecy().is_secret() && !value.is_null() => format!("= {MASK}"),
            Ok(Some(value)) => format!("= {}", value.quoted()),
            Err(error) => format!("cannot be read: {}", error.problems()[0].message()),
        };
        self.line(&row.label(), &value, row.view);
    }

    fn line(&mut self, path: &str, value: &str, view: View<'_>) {
        let origin = match &listing::last_origin(view) {
            None => "default".to_owned(),
            Some(origin) if has_secret_keys(view) => kind_of_source(origin),
            Some(origin) => origin.to_string(),
        };
        self.lines.push(format!("{path} {value}  # {origin}"));
    }
}

/// The name of an environment variable or an argument contains the map keys, which are secret.
fn kind_of_source(origin: &Origin) -> String {
    match origin.place() {
        Place::Named(named) if matches!(**named, Named::Variable(_)) => "the environment".into(),
        Place::Named(named) if matches!(**named, Named::Argument(_)) => "an argument".into(),
        _ => origin.to_string(),
    }
}

impl fmt::Display for NodeReport {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for line in &self.lines {
            writeln!(f, "{}", printable(line).replace('\n', "\\n"))?;
        }
        Ok(())
    }
}

impl fmt::Debug for NodeReport {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
