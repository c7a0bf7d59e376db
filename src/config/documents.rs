//! Reading a file, a string or a value into layers. The files that it `extends` come first, so
//! that it overrides them.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use enhance_engine::write::is_blank;
use enhance_runtime::data::{Data, Item};
use enhance_runtime::origin::{Origin, SourceText};
use enhance_runtime::problem::{Problem, ProblemKind};
use enhance_runtime::scope::{Scope, clean};
use enhance_runtime::secrecy::Disclosure;
use enhance_runtime::source::{SourceKind, SourceOptions};
use enhance_runtime::value::Value;

use super::interpolate::Interpolator;
use super::keys::EXTENDS_KEY;
use super::layer::{Layer, SourceContents};
use super::links::{broken_link_warning, directory_of, is_missing};
use super::screen::LoadTarget;
use super::source::ReadOptions;
use super::tables::table_at;
use super::{Format, decode, read};
use crate::render::Syntax;

/// Reads one source's documents.
pub(super) struct DocumentReader<'a> {
    options: &'a ReadOptions,
    scope: &'a Scope,
    target: LoadTarget<'a>,
    contents: SourceContents,
    /// The files being read, outermost first, each by its real path and its name.
    open: Vec<(PathBuf, String)>,
    /// A file that is reached twice applies only the first time.
    seen: HashSet<PathBuf>,
    /// Whether the file being read was named by `extends`.
    is_in_base: bool,
}

impl<'a> DocumentReader<'a> {
    pub fn new(options: &'a ReadOptions, scope: &'a Scope, target: LoadTarget<'a>) -> Self {
        Self {
            options,
            scope,
            target,
            contents: SourceContents::default(),
            open: Vec::new(),
            seen: HashSet::new(),
            is_in_base: false,
        }
    }

    pub fn read_file(mut self, path: &Path) -> SourceContents {
        if self.options.is_optional && self.options.edited_text.is_none() && is_missing(path) {
            self.contents.warnings.extend(broken_link_warning(path));
        } else {
            let name = self.options.name.clone().unwrap_or_else(|| path.display().to_string());
            let format = self.options.format.or_else(|| Format::from_path(path));
            let format = format.ok_or_else(|| unknown_format(&name, self.options.accepts_scripts));
            if let Err(problem) = self.add_file(path, name, format) {
                self.contents.problems.push(problem);
            }
        }
        self.contents
    }

    pub fn read_text(mut self, format: Format, text: &str) -> SourceContents {
        let format = self.options.format.unwrap_or(format);
        let name = self.options.name.clone().unwrap_or_else(|| format!("<{format}>"));
        match decode::read_text(&name, text, &self.options.limits) {
            Ok(text) => self.add_text(format, &text, None),
            Err(problem) => self.contents.problems.push(problem),
        }
        self.contents
    }

    pub fn read_item(mut self, item: Item) -> SourceContents {
        self.add_document(item, self.options.for_kind(SourceKind::Document, None), None);
        self.contents
    }

    fn add_file(
        &mut self,
        path: &Path,
        name: String,
        format: Result<Format, Problem>,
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
        // If the file is missing too, that is the more useful error.
        let format = match format {
            Err(problem) if path.exists() && !path.is_dir() => return Err(problem),
            format => format,
        };
        let text = match &self.options.edited_text {
            Some(text) if !self.is_in_base => decode::read_text(&name, text, &self.options.limits)?,
            _ => decode::read_file(path, &name, &self.options.limits)?,
        };
        let format = format?;
        self.open.push((real, name));
        self.add_text(format, &text, Some(&directory_of(path)));
        self.open.pop();
        Ok(())
    }

    fn add_text(&mut self, format: Format, text: &Arc<SourceText>, directory: Option<&Path>) {
        if self.target.is_free_of_secrets() {
            text.mark_free_of_secrets();
        }
        let problems = &mut self.contents.problems;
        let before = problems.len();
        let item = read::document(format, text, &self.options.limits, problems);
        self.target.screen(Syntax::File(format), &mut problems[before..]);
        if let Some(item) = item {
            let kind = if format == Format::Toml { SourceKind::Toml } else { SourceKind::Document };
            let scope = directory.map(|directory| self.scope.rebased(directory));
            self.add_document(item, self.options.for_kind(kind, scope), directory);
        }
    }

    /// Adds the tables that the source selects, or else the whole `document`.
    fn add_document(
        &mut self,
        document: Item,
        source_options: SourceOptions,
        directory: Option<&Path>,
    ) {
        let options = self.options;
        let tables = options.tables.iter().filter_map(|path| table_at(&document, path).transpose());
        let tables: Vec<_> = tables.collect();
        // A manifest may extend a plain settings file, which has no such table.
        if tables.is_empty() && (options.tables.is_empty() || self.is_in_base) {
            return self.add_item(document, source_options, directory);
        }
        for table in tables {
            match table {
                Ok(table) => self.add_item(table, source_options.clone(), directory),
                Err(problem) => self.contents.problems.push(problem),
            }
        }
    }

    fn add_item(
        &mut self,
        mut item: Item,
        source_options: SourceOptions,
        directory: Option<&Path>,
    ) {
        if self.options.allows_extends {
            item = item.opened();
            let file_scope = directory.map(|directory| self.scope.rebased(directory));
            let scope = file_scope.as_ref().unwrap_or(self.scope);
            for Item { data, origin } in take_bases(&mut item) {
                if let Err(problem) = self.add_base(data, scope, directory) {
                    self.contents.problems.push(with_default_origin(problem, origin));
                }
            }
        }
        self.contents.layers.push(Layer { item, source_options });
    }

    fn add_base(
        &mut self,
        base: Data,
        scope: &Scope,
        directory: Option<&Path>,
    ) -> Result<(), Problem> {
        let base = match base {
            Data::Value(Value::String(name))
                if self.options.interpolates && name.contains("${") =>
            {
                let name = Interpolator::new(self.options).expand_file_name(&name);
                let placed =
                    |problem: Problem| problem.with_path(EXTENDS_KEY).revealing(Disclosure::Entry);
                Data::Value(name.map_err(placed)?.into())
            }
            base => base,
        };
        let Data::Value(written @ (Value::String(_) | Value::Path(_))) = base else {
            let message = format!("`{EXTENDS_KEY}` takes a file's path or a list of them");
            return Err(Problem::new(ProblemKind::InvalidValue, message).with_path(EXTENDS_KEY));
        };
        let resolved = scope.file(written.clone()).map_err(|error| {
            let problem = error.into_problems().swap_remove(0);
            problem.with_path(EXTENDS_KEY).with_origin(None)
        })?;
        // Errors name this file. Prefer `conf/base.toml` to an absolute path, if it is the same file.
        let short =
            directory.zip(written.as_path()).map(|(directory, path)| clean(&directory.join(path)));
        let leads_there =
            |short: &PathBuf| std::path::absolute(short).is_ok_and(|full| clean(&full) == resolved);
        let path = short.filter(leads_there).unwrap_or(resolved);
        let format = Format::from_path(&path).or(self.options.format);
        let name = path.display().to_string();
        let format = format.ok_or_else(|| unknown_format(&name, false));
        let was_in_base = std::mem::replace(&mut self.is_in_base, true);
        let outcome = self.add_file(&path, name, format);
        self.is_in_base = was_in_base;
        outcome
    }
}

/// Removes the document's `extends` entry, and returns the files that it lists.
fn take_bases(document: &mut Item) -> Vec<Item> {
    let Data::Table(entries) = &mut document.data else { return Vec::new() };
    let Some(position) = entries.iter().position(|entry| entry.key == EXTENDS_KEY) else {
        return Vec::new();
    };
    match entries.remove(position).item.opened() {
        Item { data: Data::List(bases), .. } => bases,
        blank if is_blank(&blank) => Vec::new(),
        single => vec![single],
    }
}

fn with_default_origin(problem: Problem, origin: Origin) -> Problem {
    if problem.origin().is_some() { problem } else { problem.with_origin(origin) }
}

pub(super) fn unknown_format(name: &str, accepts_scripts: bool) -> Problem {
    let mut help = "end its name with `.toml`, `.json` or `.yaml`".to_owned();
    if accepts_scripts {
        help.push_str(", or with `.rhai` if it is a script");
    }
    let message = format!("cannot tell the format of `{name}` from its extension");
    Problem::new(ProblemKind::Unsupported, message).with_help(help)
}
