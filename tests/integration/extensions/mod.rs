//! Extra properties, extensions and mixed-in objects.

mod dynamic;
mod extra;
#[cfg(feature = "toml")]
mod files;
mod lookup;
mod nested;
mod typed;

use std::fmt::Debug;
use std::path::{Path, PathBuf};

use enhance::prelude::*;
use enhance::{Map, Result, Value};

#[derive(Debug, Managed)]
#[enhance(coerce, extensible)]
struct Archive {
    #[managed(default = 3)]
    retries: u32,
    compression: Compression,
    dependencies: Vec<Dependency>,
}

#[derive(Debug, Managed)]
#[enhance(coerce, extensible)]
struct Compression {
    level: u8,
}

#[derive(Debug, Managed)]
#[enhance(coerce, extensible)]
struct Dependency {
    name: String,
}

#[derive(Debug, Managed)]
#[enhance(coerce)]
struct Signing {
    key: Option<PathBuf>,
    #[managed(default = 1)]
    rounds: u32,
}

#[derive(Debug, Managed)]
#[enhance(coerce)]
struct Legacy {
    vendor: String,
    mirrors: Vec<String>,
}

#[enhance]
impl Legacy {
    pub fn rebrand(&mut self, vendor: String) {
        self.vendor = vendor;
    }
}

#[derive(Debug, Managed)]
#[enhance(coerce)]
struct Maven {
    optional: bool,
}

fn archive() -> Node<Archive> {
    Node::new(Scope::project("/srv/app"))
}

/// An archive with one of each kind of addition.
fn extended() -> Result<Node<Archive>> {
    let mut archive = archive();
    archive.configure(|a| {
        a.ext().add("channel", "beta");
        a.extensions().create::<Signing>("signing", |s| {
            s.key("release.asc");
        });
        a.extensions().add_dynamic("maven", |m| {
            m.add("optional", false);
        });
        a.extensions().mix_in::<Legacy>("legacy");
    })?;
    Ok(archive)
}

fn table<const N: usize>(entries: [(&str, Value); N]) -> Value {
    Value::Map(entries.into_iter().collect::<Map>())
}

/// Checks that there is one problem, of `kind`, and that it mentions each of `parts`.
#[track_caller]
fn assert_fails<T: Debug>(result: Result<T>, kind: ProblemKind, parts: &[&str]) {
    let error = result.unwrap_err();
    let kinds: Vec<_> = error.problems().iter().map(Problem::kind).collect();
    assert_eq!(kinds, [kind], "{error}");
    for part in parts {
        assert!(error.to_string().contains(part), "no {part:?} in:\n{error}");
    }
}
