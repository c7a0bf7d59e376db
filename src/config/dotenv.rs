//! `.env` files. We parse them ourselves, because the usual crates give no positions.
//!
//! Such a file holds the secrets of other programs too. So its text is never marked free of
//! secrets, and a syntax error has a place but no excerpt.

use std::collections::HashMap;
use std::path::Path;
use std::sync::Arc;

use enhance_engine::write::written_string;
use enhance_runtime::data::Entry;
use enhance_runtime::origin::{Named, Origin, SourceText, Written};
use enhance_runtime::problem::{Problem, ProblemKind};

use super::layer::SourceContents;
use super::links::{broken_link_warning, is_missing};
use super::source::{ReadOptions, Source};
use super::{decode, environment};

const BLANKS: [char; 2] = [' ', '\t'];

/// One `NAME=value`.
struct DotenvLine {
    name: String,
    value: String,
    origin: Origin,
    /// To be reported only if the variable has the source's prefix.
    warnings: Vec<Problem>,
}

impl Source {
    /// Like [`Source::env`], but reads the `.env` file at `path`. It neither reads nor changes the
    /// process's environment. Origins give both the line and the variable, and relative paths start
    /// from the file's directory.
    ///
    /// A line is `NAME=value`, optionally after `export`. `#` starts a comment at the start of a
    /// line or after a space. A quoted value may span lines. Single quotes keep their content as it
    /// is, and double quotes take the escapes `\n`, `\r`, `\t`, `\"`, `\\` and `\$`. As in any
    /// environment variable, `${..}` is not expanded; outside single quotes it gives a warning. So
    /// does a name that is given twice, whose last value is used.
    pub fn dotenv(path: impl AsRef<Path>, prefix: impl AsRef<str>) -> Self {
        let mut source = Self::env(prefix);
        source.options.dotenv = Some((path.as_ref().to_owned(), read));
        source
    }
}

/// The variables in the file at `path` that have `prefix`.
fn read(path: &Path, prefix: &str, options: &ReadOptions) -> SourceContents {
    if options.is_optional && is_missing(path) {
        let warnings = Vec::from_iter(broken_link_warning(path));
        return SourceContents { warnings, ..SourceContents::default() };
    }
    let assignments = match parse(path, options) {
        Ok(assignments) => assignments,
        Err(problem) => return SourceContents { problems: vec![problem], ..Default::default() },
    };
    let pairs = assignments.iter().map(|line| ((&line.name).into(), (&line.value).into()));
    let options = ReadOptions { environment: Some(pairs.collect()), ..options.clone() };
    let mut contents = environment::read(prefix, &options);
    let by_name: HashMap<_, _> =
        assignments.into_iter().map(|line| (line.name.clone(), line)).collect();
    for Entry { item, .. } in &mut contents.variables {
        if let Some(assignment) = item.origin.variable().and_then(|name| by_name.get(name)) {
            item.origin = assignment.origin.clone();
            if !options.ignores_variable(&item.origin) {
                contents.warnings.extend_from_slice(&assignment.warnings);
            }
        }
    }
    if let Some(lookup) = contents.lookup.take() {
        contents.lookup = Some(Box::new(move |name| {
            let item = lookup(name)?;
            let origin = by_name.get(name).map_or(item.origin, |line| line.origin.clone());
            Some(item.data.at(origin))
        }));
    }
    contents
}

/// Stops at the first syntax error, since what follows it may be the rest of a value.
fn parse(path: &Path, options: &ReadOptions) -> Result<Vec<DotenvLine>, Problem> {
    let name = options.name.clone().unwrap_or_else(|| path.display().to_string());
    let source = decode::read_file(path, &name, &options.limits)?;
    let mut parser = DotenvParser { source: &source, at: 0 };
    let mut assignments = Vec::new();
    let mut earlier = HashMap::new();
    while parser.skip_to_assignment() {
        let mut assignment = parser.assignment()?;
        if let Some(first) = earlier.insert(assignment.name.clone(), assignment.origin.clone()) {
            let message = "this variable is given twice, and the last value is used";
            let problem = Problem::new(ProblemKind::Duplicate, message)
                .with_note(format!("it is also given at {first}"))
                .with_origin(assignment.origin.clone());
            assignment.warnings.push(problem.about_key());
        }
        assignments.push(assignment);
    }
    Ok(assignments)
}

struct DotenvParser<'a> {
    source: &'a Arc<SourceText>,
    at: usize,
}

impl<'a> DotenvParser<'a> {
    fn rest(&self) -> &'a str {
        &self.source.text()[self.at..]
    }

    fn rest_of_line(&self) -> &'a str {
        self.rest().split('\n').next().unwrap_or_default()
    }

    fn take_while(&mut self, test: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|c| !test(c)).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    fn skip_blanks(&mut self) {
        self.take_while(|c| BLANKS.contains(&c));
    }

    /// Skips empty lines and comments, and returns whether anything follows them.
    fn skip_to_assignment(&mut self) -> bool {
        loop {
            self.take_while(char::is_whitespace);
            if !self.rest().starts_with('#') {
                return !self.rest().is_empty();
            }
            self.take_while(|c| c != '\n');
        }
    }

    fn assignment(&mut self) -> Result<DotenvLine, Problem> {
        if self.rest().strip_prefix("export").is_some_and(|rest| rest.starts_with(BLANKS)) {
            self.at += "export".len();
            self.skip_blanks();
        }
        let start = self.at;
        let name = self.take_while(|c| c.is_alphanumeric() || "_.-".contains(c));
        self.skip_blanks();
        if name.is_empty() || !self.rest().starts_with('=') {
            let problem = self.syntax(start, "expected `NAME=value`");
            return Err(problem.with_help("start a comment with `#`, and quote a multi-line value"));
        }
        self.at += 1;
        let quote = self.rest().trim_start_matches(BLANKS).chars().next();
        let value = match quote {
            Some(quote @ ('"' | '\'')) => self.quoted(quote)?,
            _ => self.unquoted(),
        };

        let mut origin = Origin::in_text(self.source, start..self.at, start + name.len());
        if let Some(style) = origin.style_mut() {
            let raw = self.source.text()[start..self.at].split_once('=').unwrap_or_default().1;
            style.written = match written_string(raw.trim_start_matches(BLANKS), &value) {
                Written::Escaped => Written::EscapedVariable,
                _ => Written::Variable,
            };
        }
        let mut warnings = Vec::new();
        if quote != Some('\'') && value.contains("${") {
            let message = "`${..}` is not expanded in a .env file, so the value is used as written";
            let problem = Problem::new(ProblemKind::Unsupported, message)
                .with_help("write the value itself, or put it in single quotes if it is meant so");
            warnings.push(problem.with_origin(origin.clone()).about_key());
        }
        Ok(DotenvLine { name: name.to_owned(), value, origin, warnings })
    }

    /// As in a shell, `#` starts a comment only after a space: `COLOR=#fff` has a value.
    fn unquoted(&mut self) -> String {
        let line = self.rest_of_line();
        let comment = line.match_indices('#').find(|(at, _)| line[..*at].ends_with(BLANKS));
        let value = line[..comment.map_or(line.len(), |(at, _)| at)].trim_end_matches(BLANKS);
        self.at += value.len();
        value.trim_start_matches(BLANKS).to_owned()
    }

    fn quoted(&mut self, quote: char) -> Result<String, Problem> {
        self.skip_blanks();
        let opening = self.at;
        let mut chars = self.rest()[1..].chars();
        let mut value = String::new();
        loop {
            match chars.next() {
                None => return Err(self.syntax(opening, "this quote is never closed")),
                Some(c) if c == quote => break,
                Some('\\') if quote == '"' => match chars.next() {
                    Some('n') => value.push('\n'),
                    Some('r') => value.push('\r'),
                    Some('t') => value.push('\t'),
                    Some(same @ ('"' | '\\' | '$')) => value.push(same),
                    other => value.extend(['\\'].into_iter().chain(other)),
                },
                Some(c) => value.push(c),
            }
        }
        self.at = self.source.text().len() - chars.as_str().len();
        let after = self.rest_of_line().trim_start_matches(BLANKS);
        if !after.is_empty() && !after.starts_with('#') {
            let problem = self.syntax(opening, "more text follows the quote that closes this one");
            return Err(problem.with_help("put one pair of quotes around the whole value"));
        }
        Ok(value)
    }

    fn syntax(&self, at: usize, what: &str) -> Problem {
        let (line, column) = self.source.position(at);
        let place = Named::Place { file: self.source.name().to_owned(), line, column };
        Problem::new(ProblemKind::Syntax, format!("invalid .env file: {what}"))
            .with_origin(Origin::named(place))
    }
}
