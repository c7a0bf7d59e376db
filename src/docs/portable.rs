//! Rewrites paths so that generated pages are the same on every machine.

use std::path::{Component, Path, PathBuf};

use enhance_runtime::origin::Origin;
use enhance_runtime::scope::Scope;
use enhance_runtime::value::Value;

/// Rewrites paths so that they start from a scope's directory, or from a directory that has a name.
pub(super) struct PortablePaths {
    base: Option<PathBuf>,
    /// Directories of this machine, each with its placeholder, such as `~`. The deepest is first.
    named_dirs: Vec<(PathBuf, &'static str)>,
}

impl PortablePaths {
    pub fn new(scope: &Scope) -> Self {
        let base = scope.dir().map(Path::to_owned);
        let known = [
            (base.clone(), "."),
            (std::env::home_dir(), "~"),
            (std::env::current_dir().ok(), "<working directory>"),
        ];
        let mut named_dirs: Vec<_> = known
            .into_iter()
            .filter_map(|(dir, name)| Some((dir.filter(|dir| dir.parent().is_some())?, name)))
            .collect();
        named_dirs.sort_by_key(|(dir, _)| std::cmp::Reverse(dir.components().count()));
        Self { base, named_dirs }
    }

    /// `value` with each path in it as portable text.
    pub fn value(&self, value: &Value) -> Value {
        match value {
            Value::Path(path) if path.is_relative() => value.to_string().into(),
            Value::Path(path) => self.path(path).into(),
            Value::String(text) => self.text(text).into(),
            Value::List(elements) => elements.iter().map(|element| self.value(element)).collect(),
            Value::Map(map) => Value::Map(
                map.iter().map(|(key, part)| (self.text(key), self.value(part))).collect(),
            ),
            other => other.clone(),
        }
    }

    pub fn path(&self, path: &Path) -> String {
        let named_dir = self.named_dirs.iter().find_map(|(dir, name)| {
            Some((dir.components().count(), Path::new(name).join(path.strip_prefix(dir).ok()?)))
        });
        let shown = match (self.relative_to_base(path), named_dir) {
            (Some((shared, _)), Some((depth, named)))
                if depth > shared && !self.is_inside_base(path) =>
            {
                named
            }
            (Some((_, relative)), _) => relative,
            (None, Some((_, named))) => named,
            (None, None) => path.to_owned(),
        };
        with_slashes(&shown)
    }

    pub fn is_inside_base(&self, path: &Path) -> bool {
        self.base.as_ref().is_some_and(|base| path.starts_with(base))
    }

    /// How many components `path` shares with the base, and the relative path, if they share more
    /// than the root.
    fn relative_to_base(&self, path: &Path) -> Option<(usize, PathBuf)> {
        let base = self.base.as_ref()?;
        let shared = base.components().zip(path.components()).take_while(|(a, b)| a == b).count();
        base.components()
            .take(shared)
            .find(|component| matches!(component, Component::Normal(_)))?;
        let up = base.components().skip(shared).map(|_| Component::ParentDir);
        Some((shared, up.chain(path.components().skip(shared)).collect()))
    }

    /// `text` with a placeholder wherever it contains one of this machine's directories.
    pub fn text(&self, text: &str) -> String {
        let in_name = |c: char| c.is_alphanumeric() || "_-".contains(c);
        let mut text = text.to_owned();
        for (dir, name) in &self.named_dirs {
            let dir = dir.to_string_lossy();
            let mut shown = String::new();
            let mut done = 0;
            for (start, _) in text.match_indices(&*dir) {
                let before = &text[..start];
                let after = &text[start + dir.len()..];
                // One short name, such as `/root`, can also be the middle of another path.
                let is_inner = before.ends_with(in_name) && dir.rfind('/') == Some(0);
                if !is_inner && !after.starts_with(in_name) {
                    shown.extend([&text[done..start], name]);
                    done = start + dir.len();
                }
            }
            text = shown + &text[done..];
        }
        text
    }

    /// The relative path of a file inside the scope, or only the name of any other absolute file.
    pub fn file(&self, file: &Path) -> String {
        match file.file_name() {
            _ if self.is_inside_base(file) => self.path(file),
            Some(name) if file.has_root() => name.to_string_lossy().into_owned(),
            _ => with_slashes(file),
        }
    }

    pub fn origin(&self, origin: &Origin) -> String {
        match (origin.file(), origin.line(), origin.column()) {
            (Some(file), Some(line), Some(column)) => {
                format!("{}:{line}:{column}", self.file(file))
            }
            _ => self.text(&origin.to_string()),
        }
    }
}

fn with_slashes(path: &Path) -> String {
    let tidy: PathBuf =
        path.components().filter(|component| *component != Component::CurDir).collect();
    match tidy.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/") {
        text if text.is_empty() => ".".to_owned(),
        text => text,
    }
}
