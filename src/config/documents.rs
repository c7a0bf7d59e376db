//! Files, texts and values as layers, with the files that they extend beneath them.

use std::collections::HashSet;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use enhance_runtime::data::{Data, Item};
use enhance_runtime::origin::{Origin, SourceText};
use enhance_runtime::problem::{Problem, ProblemKind};
use enhance_runtime::scope::Scope;
use enhance_runtime::scope::clean;
use enhance_runtime::source::{SourceKind, SourceOptions};
use enhance_runtime::value::Value;

use super::layer::{Layer, Reading};
use super::screen::Audience;
use super::source::Options;
use super::{Format, decode, read};
use crate::render::Syntax;

pub(super) const EXTENDS: &str = "extends";

/// How to mend the name of a file whose format is not known.
pub(crate) const NAME_A_FORMAT: &str = "end its name with `.toml`, `.json` or `.yaml`";

/// Reads one source's documents.
pub(super) struct Reader<'a> {
    options: &'a Options,
    scope: &'a Scope,
    audience: Audience<'a>,
    reading: Reading,
    /// The files being read, outermost first, each by its real path and its name.
    open: Vec<(PathBuf, String)>,
    /// A file that is reached twice applies only the first time.
    seen: HashSet<PathBuf>,
}

impl<'a> Reader<'a> {
    pub fn new(options: &'a Options, scope: &'a Scope, audience: Audience<'a>) -> Self {
        let (reading, open, seen) = Default::default();
        Self { options, scope, audience, reading, open, seen }
    }

    pub fn read_file(mut self, path: &Path) -> Reading {
        let is_missing = |error: std::io::Error| {
            matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory)
        };
        if !(self.options.is_optional && path.metadata().is_err_and(is_missing)) {
            let name = self.options.name.clone().unwrap_or_else(|| path.display().to_string());
            let format = self.options.format.or_else(|| Format::from_path(path));
            let outcome = self.add_file(path, name, format);
            self.reading.problems.extend(outcome.err());
        }
        self.reading
    }

    pub fn read_text(mut self, format: Format, text: &str) -> Reading {
        let format = self.options.format.unwrap_or(format);
        let name = self.options.name.clone().unwrap_or_else(|| format!("<{format}>"));
        match decode::read_text(&name, text, &self.options.limits) {
            Ok(text) => self.add_text(format, &text, None),
            Err(problem) => self.reading.problems.push(problem),
        }
        self.reading
    }

    pub fn read_item(mut self, item: Item) -> Reading {
        self.add_item(item, self.options.dialect(SourceKind::Document, None), None);
        self.reading
    }

    fn add_file(
        &mut self,
        path: &Path,
        name: String,
        format: Option<Format>,
    ) -> Result<(), Problem> {
        let real = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        if let Some(start) = self.open.iter().position(|(open, _)| *open == real) {
            let chain: Vec<_> = self.open[start..].iter().map(|(_, name)| name.as_str()).collect();
            let message =
                format!("files extend one another in a loop: {} -> {name}", chain.join(" -> "));
            return Err(
                Problem::new(ProblemKind::Cycle, message).with_help("remove one of the links")
            );
        }
        if self.open.len() > self.options.limits.depth {
            return Err(self.options.limits.chain_too_long());
        }
        if !self.seen.insert(real.clone()) {
            return Ok(());
        }
        let format = match format {
            None if path.exists() && !path.is_dir() => return Err(unknown_format(&name)),
            format => format,
        };
        let text = decode::read_file(path, &name, &self.options.limits)?;
        let format = format.ok_or_else(|| unknown_format(&name))?;
        self.open.push((real, name));
        self.add_text(format, &text, Some(path.parent().unwrap_or(Path::new(""))));
        self.open.pop();
        Ok(())
    }

    fn add_text(&mut self, format: Format, text: &Arc<SourceText>, folder: Option<&Path>) {
        if self.audience.is_free_of_secrets() {
            text.mark_free_of_secrets();
        }
        let problems = &mut self.reading.problems;
        let before = problems.len();
        let item = read::document(format, text, &self.options.limits, problems);
        self.audience.screen(Syntax::File(format), &mut problems[before..]);
        if let Some(item) = item {
            let grammar =
                if format == Format::Toml { SourceKind::Toml } else { SourceKind::Document };
            let scope = folder.map(|folder| self.scope.rebased(folder));
            self.add_item(item, self.options.dialect(grammar, scope), folder);
        }
    }

    fn add_item(&mut self, mut item: Item, dialect: SourceOptions, folder: Option<&Path>) {
        if self.options.allows_extends {
            item = item.opened();
            let scope = dialect.scope.as_ref().unwrap_or(self.scope);
            for Item { data, origin } in take_bases(&mut item) {
                if let Err(problem) = self.add_base(data, scope, folder) {
                    self.reading.problems.push(placed(problem, origin));
                }
            }
        }
        self.reading.layers.push(Layer { item, dialect });
    }

    fn add_base(
        &mut self,
        base: Data,
        scope: &Scope,
        folder: Option<&Path>,
    ) -> Result<(), Problem> {
        let Data::Value(written @ (Value::String(_) | Value::Path(_))) = base else {
            let message = format!("`{EXTENDS}` takes a file's path or a list of them");
            return Err(Problem::new(ProblemKind::InvalidValue, message).with_path(EXTENDS));
        };
        let resolved = scope.file(written.clone()).map_err(|error| {
            let problem = error.into_problems().swap_remove(0);
            problem.with_path(EXTENDS).with_origin(None)
        })?;
        // Keeps names as short as the one that the host gave, where that leads to the same file.
        let short = folder.zip(written.as_path()).map(|(folder, path)| clean(&folder.join(path)));
        let leads_there =
            |short: &PathBuf| std::path::absolute(short).is_ok_and(|full| clean(&full) == resolved);
        let path = short.filter(leads_there).unwrap_or(resolved);
        let format = Format::from_path(&path).or(self.options.format);
        self.add_file(&path, path.display().to_string(), format)
    }
}

/// Removes the document's `extends` entry, and gives what it lists.
fn take_bases(document: &mut Item) -> Vec<Item> {
    let Data::Table(entries) = &mut document.data else { return Vec::new() };
    let Some(position) = entries.iter().position(|entry| entry.key == EXTENDS) else {
        return Vec::new();
    };
    match entries.remove(position).item.opened() {
        Item { data: Data::List(bases), .. } => bases,
        single => vec![single],
    }
}

fn placed(problem: Problem, origin: Origin) -> Problem {
    if problem.origin().is_some() { problem } else { problem.with_origin(origin) }
}

fn unknown_format(name: &str) -> Problem {
    Problem::new(
        ProblemKind::Unsupported,
        format!("cannot tell the format of `{name}` from its extension"),
    )
    .with_help(NAME_A_FORMAT)
}
