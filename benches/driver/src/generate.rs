//! The crates whose compilation is measured.

use std::fs;
use std::path::PathBuf;

use crate::Result;
use crate::process::{scratch, workspace};

const FIELDS: [(&str, &str); 10] = [
    ("title", "String"),
    ("retries", "u32"),
    ("enabled", "bool"),
    ("output", "PathBuf"),
    ("tags", "Vec<String>"),
    ("note", "Option<String>"),
    ("ratio", "f64"),
    ("offset", "i64"),
    ("cache", "Option<PathBuf>"),
    ("sources", "Vec<PathBuf>"),
];

/// How the users of a library depend on it, mark a struct, and load one from a file.
pub struct Library {
    pub name: &'static str,
    dependencies: &'static str,
    imports: &'static str,
    attributes: &'static str,
    /// The body of a function from `path` to a `Result<Settings, _>`.
    loader: &'static str,
}

pub const ENHANCE: Library = Library {
    name: "enhance",
    dependencies: r#"enhance-dsl = { path = "../../../.." }"#,
    imports: "use enhance::prelude::*;",
    attributes: "#[derive(Managed)]\n#[enhance(coerce, extensible)]",
    loader: "let mut node = Node::<Settings>::new(Scope::host());
    node.load(Source::file(path))?;
    Ok(node.finish()?)",
};

pub const SERDE: Library = Library {
    name: "serde",
    dependencies: "serde = { version = \"1\", features = [\"derive\"] }\ntoml = \"1.2\"",
    imports: "use serde::{Deserialize, Serialize};",
    attributes: "#[derive(Serialize, Deserialize)]",
    loader: "Ok(toml::from_str(&std::fs::read_to_string(path)?)?)",
};

/// What a generated crate holds.
#[derive(Clone, Copy)]
pub enum Content {
    Nothing,
    Structs(usize),
    /// Each struct also has a function that loads it from a file.
    LoadedStructs(usize),
}

/// Writes a package of one `file` afresh, so that Cargo rebuilds it, and returns its directory.
pub fn write_package(name: &str, dependencies: &str, file: &str, source: &str) -> Result<PathBuf> {
    let directory = scratch().join("generated").join(name);
    fs::create_dir_all(directory.join("src"))?;
    let manifest = format!(
        "[package]\nname = \"with_{name}\"\nedition = \"2024\"\n\n\
         [dependencies]\n{dependencies}\n\n[workspace]\n"
    );
    fs::write(directory.join("Cargo.toml"), manifest)?;
    if !directory.join("Cargo.lock").exists() {
        fs::copy(workspace().join("Cargo.lock"), directory.join("Cargo.lock"))?;
    }
    fs::write(directory.join("src").join(file), source)?;
    Ok(directory)
}

impl Library {
    pub fn write_crate(&self, content: Content) -> Result<PathBuf> {
        write_package(self.name, self.dependencies, "lib.rs", &self.source(content))
    }

    fn source(&self, content: Content) -> String {
        let items: String = match content {
            Content::Nothing => return String::new(),
            Content::Structs(count) => (0..count).map(|n| self.structure(n)).collect(),
            Content::LoadedStructs(count) => {
                (0..count).map(|n| self.structure(n) + &self.loader(n)).collect()
            }
        };
        format!("use std::path::PathBuf;\n{}\n{items}", self.imports)
    }

    fn structure(&self, n: usize) -> String {
        let field =
            |(name, ty)| format!("    /// The {name} of part {n}.\n    pub {name}: {ty},\n");
        let (attributes, fields) = (self.attributes, FIELDS.map(field).concat());
        format!(
            "\n/// The settings of part {n}.\n{attributes}\npub struct Settings{n} {{\n{fields}}}\n"
        )
    }

    fn loader(&self, n: usize) -> String {
        let body = self.loader.replace("Settings", &format!("Settings{n}"));
        let result = format!("Result<Settings{n}, Box<dyn std::error::Error>>");
        format!("\npub fn load{n}(path: &std::path::Path) -> {result} {{\n    {body}\n}}\n")
    }
}
