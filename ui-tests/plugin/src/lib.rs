//! A plugin that does not depend on `enhance`, and uses every option through its host.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use host::settings::Value;
use host::settings::prelude::*;

/// Checks sources.
#[derive(Managed)]
#[managed(crate = host::settings, rename = "Linter", rename_all = "kebab-case", incubating)]
#[managed(retired("strict"), validate = |_| Ok::<_, String>(()))]
#[enhance(setters, set_methods, actions, coerce, extensible)]
pub struct Lint {
    #[managed(name)]
    id: String,
    /// How loud it is, up to [`Self::LOUDEST`]. This example runs once:
    ///
    /// ```
    /// assert_eq!(enhance_ui_plugin::Lint::LOUDEST, 9);
    /// ```
    #[managed(default = 1, rename = "volume", alias = "level", validate = audible)]
    pub loudness: u8,
    #[managed(required, secret)]
    token: Option<String>,
    #[managed(read_only, append)]
    roots: Vec<PathBuf>,
    #[managed(with = Sign, internal, incubating)]
    order: Option<std::cmp::Ordering>,
    #[managed(flatten)]
    rules: BTreeMap<String, Severity>,
    limits: Limits,
    output: Output,
    tool: Tool,
    #[managed(skip)]
    _runs: u8,
}

fn audible(loudness: &u8) -> Result<(), &'static str> {
    if *loudness <= Lint::LOUDEST { Ok(()) } else { Err("it is too loud") }
}

#[enhance(crate = host::settings)]
impl Lint {
    /// The highest volume.
    pub const LOUDEST: u8 = 9;

    /// Adds a folder to check.
    #[managed(incubating)]
    pub fn root(&mut self, dir: &Path, _: &Scope) {
        self.roots.push(dir.to_owned());
    }
}

#[enhance(crate = host::settings, coerce)]
#[derive(Default, Managed)]
#[managed(default)]
struct Limits {
    depth: Depth,
}

#[derive(Default, Managed)]
#[managed(crate = host::settings)]
struct Depth(u8);

#[derive(Managed)]
#[managed(crate = host::settings)]
enum Severity {
    #[managed(rename = "warn", alias = "warning", incubating)]
    Warning,
}

#[derive(Managed)]
#[managed(tag = "type")]
#[enhance(coerce, crate = host::settings)]
enum Output {
    #[managed(default, rename_all = "kebab-case")]
    Terminal { line_width: u8 },
}

#[derive(Default, Managed)]
#[managed(crate = host::settings, from_str, default)]
struct Tool(String);

impl std::str::FromStr for Tool {
    type Err = std::convert::Infallible;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        Ok(Self(name.to_owned()))
    }
}

impl std::fmt::Display for Tool {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.0)
    }
}

struct Sign;

impl Converter for Sign {
    type Target = std::cmp::Ordering;
    const ACCEPTS: &'static str = "an integer";

    fn convert(value: &Value, _: &Scope) -> Result<Self::Target, String> {
        value.to_string().parse::<i8>().map(|n| n.cmp(&0)).map_err(|error| error.to_string())
    }

    fn export(order: &Self::Target) -> Value {
        (*order as i8).into()
    }
}

/// Something that the host runs.
#[enhance(crate = host::settings)]
pub trait Check: Managed {
    /// Turns it off.
    fn silence(&mut self);
}

#[test]
fn the_plugin_is_configured_through_its_host() {
    let mut lint = Node::<Lint>::new(Scope::project("."));
    lint.configure(|lint| {
        lint.loudness("3").token("t").root("src").rules(("unused", "warn")).tool("tidy");
        lint.limits(|limits| {
            limits.depth(2);
        });
    })
    .unwrap();
    let lint = lint.finish().unwrap();
    assert_eq!((lint.loudness, lint.limits.depth.0, lint.tool.0.as_str()), (3, 2, "tidy"));
    assert!(lint.roots[0].is_absolute());
}
