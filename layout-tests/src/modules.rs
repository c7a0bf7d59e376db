//! What the checks know about a crate.

use std::fmt;
use std::ops::Index;

/// The modules of one crate, without its tests.
#[derive(Debug, Default)]
pub struct Crate {
    /// The root comes first.
    pub(crate) modules: Vec<Module>,
    /// Other names for the root, from `extern crate self as name`.
    pub(crate) aliases: Vec<String>,
}

impl Crate {
    pub(crate) fn module_ids(&self) -> impl Iterator<Item = ModuleId> {
        (0..self.modules.len()).map(ModuleId)
    }

    /// The module itself, then its parent, and so on up to the root.
    pub(crate) fn ancestors(&self, module: ModuleId) -> impl Iterator<Item = ModuleId> {
        std::iter::successors(Some(module), |&module| self[module].parent)
    }

    /// The module that is a whole file: `module` itself, unless that is written inline.
    pub(crate) fn file_module(&self, module: ModuleId) -> ModuleId {
        let same_file = |&ancestor: &ModuleId| self[ancestor].file == self[module].file;
        self.ancestors(module).take_while(same_file).last().unwrap_or(module)
    }
}

impl Index<ModuleId> for Crate {
    type Output = Module;

    fn index(&self, id: ModuleId) -> &Module {
        &self.modules[id.0]
    }
}

/// A position in [`Crate::modules`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct ModuleId(pub usize);

impl ModuleId {
    pub const ROOT: Self = Self(0);
}

#[derive(Debug)]
pub struct Module {
    pub name: String,
    pub parent: Option<ModuleId>,
    /// The path from the root of the workspace.
    pub file: String,
    pub children: Vec<ModuleId>,
    pub contents: Contents,
}

/// The names that a module defines, imports and uses.
#[derive(Debug, Default)]
pub struct Contents {
    pub definitions: Vec<Definition>,
    pub uses: Vec<Use>,
    /// The paths in code, which excludes `use` declarations.
    pub mentions: Vec<Mention>,
    /// The type of each inherent `impl` block.
    pub inherent_impls: Vec<Mention>,
    /// Whether it calls a macro at the top level, which may define more items.
    pub calls_item_macro: bool,
}

#[derive(Debug)]
pub struct Definition {
    pub name: String,
    pub kind: DefinitionKind,
    pub visibility: Visibility,
    pub line: usize,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum DefinitionKind {
    /// A struct, enum, union, trait or type alias.
    Type,
    /// A function, constant or static.
    Value,
    Macro,
}

/// One leaf of a `use` tree: `use a::{b, c::*}` has two.
#[derive(Debug)]
pub struct Use {
    pub target: Mention,
    pub binding: Binding,
    pub visibility: Visibility,
}

#[derive(Debug, PartialEq)]
pub enum Binding {
    Name(String),
    Glob,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Visibility {
    /// Declared inside a function or another block.
    Block,
    Private,
    /// Any form of `pub`.
    Exported,
}

/// A path as it is written, without generic arguments.
#[derive(Debug)]
pub struct Mention {
    pub segments: Vec<String>,
    pub line: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Location<'a> {
    pub file: &'a str,
    pub line: usize,
}

impl fmt::Display for Location<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}:{}", self.file, self.line)
    }
}

/// Whether a name is spelled like that of a type, a variant or a constant.
pub fn is_capitalized(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
}
