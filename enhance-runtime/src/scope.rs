//! Where relative paths lead.

use std::fmt;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

/// The surroundings of a node or a model: above all, the directory that relative paths start from.
///
/// A rule or an exposed method can take a `&Scope` parameter, and [`Scope::file`] converts a path
/// in plain Rust code.
///
/// ```
/// use enhance::Scope;
///
/// assert!(Scope::project("/srv/app").file("src/../out")?.ends_with("app/out"));
/// assert!(Scope::global().file("out").is_err());
/// # Ok::<(), enhance::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Scope(Arc<ScopeDetails>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct ScopeDetails {
    kind: ScopeKind,
    dir: Option<PathBuf>,
    allows_undeclared: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum ScopeKind {
    Project,
    Settings,
    Host,
    Global,
}

impl Scope {
    /// For what a project owns. Relative paths start from `dir`, which is made absolute at once.
    pub fn project(dir: impl AsRef<Path>) -> Self {
        Self::new(ScopeKind::Project, absolute(dir.as_ref()))
    }

    /// For settings that span projects. Relative paths start from `dir`, which is made absolute
    /// at once.
    pub fn settings(dir: impl AsRef<Path>) -> Self {
        Self::new(ScopeKind::Settings, absolute(dir.as_ref()))
    }

    /// For what the running tool owns. Relative paths are rejected.
    pub fn host() -> Self {
        Self::new(ScopeKind::Host, None)
    }

    /// For everything else. Relative paths are rejected.
    pub fn global() -> Self {
        Self::new(ScopeKind::Global, None)
    }

    fn new(kind: ScopeKind, dir: Option<PathBuf>) -> Self {
        Self(Arc::new(ScopeDetails { kind, dir, allows_undeclared: false }))
    }

    /// Lets a write to an undeclared name on an extensible type add an extra property, with a
    /// deprecation warning, where it would otherwise be an error.
    #[must_use]
    pub fn allow_undeclared(self) -> Self {
        Self(Arc::new(ScopeDetails { allows_undeclared: true, ..(*self.0).clone() }))
    }

    /// The directory that relative paths start from, if this scope has one.
    pub fn dir(&self) -> Option<&Path> {
        self.0.dir.as_deref()
    }

    /// The same scope, with relative paths starting from `dir`.
    #[doc(hidden)]
    #[must_use]
    pub fn rebased(&self, dir: &Path) -> Self {
        Self(Arc::new(ScopeDetails { dir: absolute(dir), ..(*self.0).clone() }))
    }

    #[doc(hidden)]
    pub fn allows_undeclared(&self) -> bool {
        self.0.allows_undeclared
    }

    pub(crate) fn name(&self) -> &'static str {
        match self.0.kind {
            ScopeKind::Project => "project",
            ScopeKind::Settings => "settings",
            ScopeKind::Host => "host",
            ScopeKind::Global => "global",
        }
    }
}

/// `None` only where `dir` is relative and the working directory is gone.
fn absolute(dir: &Path) -> Option<PathBuf> {
    std::path::absolute(Path::new(".").join(dir)).ok().map(|dir| clean(&dir))
}

impl fmt::Debug for Scope {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ScopeDetails { kind, dir, allows_undeclared } = &*self.0;
        f.debug_struct("Scope")
            .field("kind", kind)
            .field("dir", dir)
            .field("allows_undeclared", allows_undeclared)
            .finish()
    }
}

/// Removes `.`, `..` and repeated separators, without following links. `..` stops at the root.
pub fn clean(path: &Path) -> PathBuf {
    let mut cleaned = PathBuf::with_capacity(path.as_os_str().len());
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir => match cleaned.components().next_back() {
                Some(Component::Normal(_)) => _ = cleaned.pop(),
                Some(Component::RootDir) => {}
                _ => cleaned.push(component),
            },
            _ => cleaned.push(component),
        }
    }
    if cleaned.as_os_str().is_empty() {
        cleaned.push(Component::CurDir);
    }
    cleaned
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cleaning_keeps_what_a_relative_path_needs() {
        for (path, cleaned) in
            [("a/..", "."), ("", "."), ("../a/../../b/", "../../b"), ("./a//b", "a/b")]
        {
            assert_eq!(clean(Path::new(path)), Path::new(cleaned));
        }
    }
}
