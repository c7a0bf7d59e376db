//! Environment variables, whose names mean nothing until they are matched against a schema.

use std::collections::HashMap;
use std::ffi::OsString;

use enhance_runtime::origin::{Named, Origin};
use enhance_runtime::path::{Segment, print_path};
use enhance_runtime::problem::{Problem, ProblemKind, wording};
use enhance_runtime::read::variable_word;
use enhance_runtime::scope::Scope;
use enhance_runtime::write::Dialect;

use super::Limits;
use super::layer::{Layer, Reading, word};
use super::source::Options;

/// A variable that has the source's prefix.
#[derive(Clone)]
pub(super) struct Variable {
    name: String,
    prefix_length: usize,
    value: OsString,
    dialect: Dialect,
}

/// The variables that a source sees. Of two with one name, the later wins.
pub(super) fn variables(options: &Options) -> HashMap<OsString, OsString> {
    match &options.environment {
        Some(pairs) => pairs.iter().cloned().collect(),
        None => std::env::vars_os().collect(),
    }
}

pub(super) fn read(prefix: &str, options: &Options, scope: &Scope) -> Reading {
    let prefix = match prefix.trim_end_matches('_') {
        "" => String::new(),
        word => format!("{word}_"),
    };
    let dialect = options.words_dialect(scope);
    let ours = |(name, value): (OsString, OsString)| {
        let name = name.to_string_lossy().into_owned();
        let key = name.strip_prefix(&prefix)?;
        let prefix_length = name.len() - key.strip_prefix('_').unwrap_or(key).len();
        Some(Variable { name, prefix_length, value, dialect: dialect.clone() })
    };
    let mut variables: Vec<_> = variables(options).into_iter().filter_map(ours).collect();
    variables.sort_by_cached_key(|variable| (sort_key(variable.key()), variable.name.clone()));
    Reading { variables, ..Reading::default() }
}

/// The environment has no order. This one puts a whole before its parts, and element 2 before 10.
fn sort_key(key: &str) -> Vec<Result<usize, String>> {
    let words = key.split('_').filter(|word| !word.is_empty());
    words.map(|word| word.parse().map_err(|_| word.to_owned())).collect()
}

impl Variable {
    /// The name less its prefix.
    pub fn key(&self) -> &str {
        &self.name[self.prefix_length..]
    }

    pub fn origin(&self) -> Origin {
        Origin::named(Named::Variable(self.name.clone()))
    }

    /// The warning for a variable that matches nothing. With no prefix most do not, so there is none.
    pub fn unmatched(&self) -> Option<Problem> {
        (self.prefix_length > 0).then(|| {
            let message = format!("`{}` matches no property, so it is ignored", self.name);
            Problem::new(ProblemKind::UnknownName, message).with_origin(self.origin())
        })
    }

    fn ambiguous(&self, paths: &[Vec<Segment>]) -> Problem {
        let printed: Vec<_> = paths.iter().map(|path| print_path(path)).collect();
        let spelled: Vec<_> = paths.iter().map(|path| self.spelling_of(path)).filter(|name| *name != self.name).collect();
        let message = format!("`{}` could mean {}", self.name, wording::listing(&printed, "or"));
        let help = match &spelled[..] {
            [] => "set the property in a file or an argument".to_owned(),
            _ => format!("write `__` between levels, as in {}", wording::listing(&spelled, "or")),
        };
        Problem::new(ProblemKind::Ambiguous, message).with_origin(self.origin()).with_help(help)
    }

    fn spelling_of(&self, path: &[Segment]) -> String {
        let level = |segment: &Segment| match segment {
            Segment::Key(key) => variable_word(key),
            Segment::Variable(rest) => rest.clone(),
            Segment::Index(position) => position.to_string(),
        };
        let levels: Vec<_> = path.iter().map(level).collect();
        format!("{}{}", &self.name[..self.prefix_length], levels.join("__"))
    }
}

/// Turns one source's variables into layers, and sees that no two set the same property.
pub(super) struct Matcher {
    limits: Limits,
    claimed: HashMap<Vec<Segment>, String>,
}

impl Matcher {
    pub fn new(limits: Limits) -> Self {
        Self { limits, claimed: HashMap::new() }
    }

    /// The write that `variable` stands for, given all the `paths` that its name can mean.
    pub fn layer(&mut self, variable: &Variable, paths: &[Vec<Segment>]) -> Result<Option<Layer>, Problem> {
        let path = match paths {
            [] => return Ok(None),
            [path] => path,
            several => return Err(variable.ambiguous(several)),
        };
        if path.len().saturating_sub(1) > self.limits.depth {
            return Err(self.limits.too_deep().with_origin(variable.origin()));
        }
        if let Some(other) = self.claimed.insert(path.clone(), variable.name.clone()) {
            let path = print_path(path);
            let message = format!("`{other}` and `{}` both set `{path}`", variable.name);
            let problem = Problem::new(ProblemKind::Duplicate, message).with_path(path);
            return Err(problem.with_origin(variable.origin()).with_help("unset one of them"));
        }
        let item = word(variable.value.clone()).at(variable.origin()).under(path.iter().cloned());
        Ok(Some(Layer { item, dialect: variable.dialect.clone() }))
    }
}
