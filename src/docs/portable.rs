//! Paths as they read on any machine.

use std::path::{Component, Path, PathBuf};

use enhance_runtime::origin::Origin;
use enhance_runtime::scope::Scope;
use enhance_runtime::value::Value;

/// Rewrites paths so that they start from a scope's folder, or from a folder that has a name.
pub(super) struct Portable {
    base: Option<PathBuf>,
    /// Folders of this machine, each with what stands for it, the deepest first.
    landmarks: Vec<(PathBuf, &'static str)>,
}

impl Portable {
    pub fn new(scope: &Scope) -> Self {
        let base = scope.dir().map(Path::to_owned);
        let known = [
            (base.clone(), "."),
            (std::env::home_dir(), "~"),
            (std::env::current_dir().ok(), "<working directory>"),
        ];
        let mut landmarks: Vec<_> = known
            .into_iter()
            .filter_map(|(dir, name)| Some((dir.filter(|dir| dir.parent().is_some())?, name)))
            .collect();
        landmarks.sort_by_key(|(dir, _)| std::cmp::Reverse(dir.components().count()));
        Self { base, landmarks }
    }

    /// `value` with each path in it as portable text.
    pub fn value(&self, value: &Value) -> Value {
        match value {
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
        let landmark = self.landmarks.iter().find_map(|(dir, name)| {
            Some((dir.components().count(), Path::new(name).join(path.strip_prefix(dir).ok()?)))
        });
        let shown = match (self.way_to(path), landmark) {
            (Some((shared, _)), Some((depth, named))) if depth > shared && !self.holds(path) => {
                named
            }
            (Some((_, relative)), _) => relative,
            (None, Some((_, named))) => named,
            (None, None) => path.to_owned(),
        };
        with_slashes(&shown)
    }

    fn holds(&self, path: &Path) -> bool {
        self.base.as_ref().is_some_and(|base| path.starts_with(base))
    }

    /// The way from the base to `path` and how many components they share, if that is more than
    /// the root.
    fn way_to(&self, path: &Path) -> Option<(usize, PathBuf)> {
        let base = self.base.as_ref()?;
        let shared = base.components().zip(path.components()).take_while(|(a, b)| a == b).count();
        base.components().take(shared).find(|it| matches!(it, Component::Normal(_)))?;
        let up = base.components().skip(shared).map(|_| Component::ParentDir);
        Some((shared, up.chain(path.components().skip(shared)).collect()))
    }

    /// `text` with a stand-in wherever it spells out one of this machine's folders.
    pub fn text(&self, text: &str) -> String {
        let in_name = |c: char| c.is_alphanumeric() || "_-".contains(c);
        self.landmarks.iter().fold(text.to_owned(), |text, (dir, name)| {
            let dir = dir.to_string_lossy();
            let (mut shown, mut done) = (String::new(), 0);
            for (start, _) in text.match_indices(&*dir) {
                let (before, after) = (&text[..start], &text[start + dir.len()..]);
                // One short name, such as `/root`, can also be the middle of another path.
                let is_inner = before.ends_with(in_name) && dir.rfind('/') == Some(0);
                if !is_inner && !after.starts_with(in_name) {
                    shown.extend([&text[done..start], name]);
                    done = start + dir.len();
                }
            }
            shown + &text[done..]
        })
    }

    /// A file inside the scope by its way from there, and any other absolute one by its name.
    pub fn file(&self, file: &Path) -> String {
        match file.file_name() {
            _ if self.holds(file) => self.path(file),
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
    let tidy: PathBuf = path.components().filter(|it| *it != Component::CurDir).collect();
    match tidy.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/") {
        text if text.is_empty() => ".".to_owned(),
        text => text,
    }
}
