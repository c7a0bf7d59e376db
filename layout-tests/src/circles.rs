//! Checks that imports run one way.

use std::collections::BTreeMap;

use crate::graph::{self, Edges};
use crate::modules::{Crate, Location, ModuleId, Visibility};
use crate::resolve::{ItemRef, resolve};

/// Describes every import circle: first those between modules, and then those between files.
///
/// Modules are compared with their siblings, at every level. A module there includes everything
/// below it, and the parent's own file counts as one more sibling. So `a/x.rs` importing `b/x.rs`
/// while `b/y.rs` imports `a/y.rs` is a circle between `a/` and `b/`, though none between files.
pub fn import_circles(krate: &Crate) -> Vec<String> {
    let mut between_files = Graph::default();
    let mut between_siblings: BTreeMap<ModuleId, Graph<'_>> = BTreeMap::new();
    for ((importer, item), location) in imports(krate) {
        let import = Import { location, name: item.name };
        let definer = krate.file_module(item.module);
        between_files.add(Unit::File(importer), Unit::File(definer), import);

        let parent = common_ancestor(krate, importer, definer);
        let from = unit_in(krate, parent, importer);
        let to = unit_in(krate, parent, definer);
        between_siblings.entry(parent).or_default().add(from, to, import);
    }

    let mut messages = Vec::new();
    for siblings in between_siblings.values() {
        for circle in siblings.circles() {
            // Otherwise it is reported below.
            if circle.iter().any(|unit| matches!(unit, Unit::Directory(_))) {
                messages.push(siblings.describe(krate, "modules", &circle));
            }
        }
    }
    for circle in between_files.circles() {
        messages.push(between_files.describe(krate, "files", &circle));
    }
    messages
}

/// For each file and each item of another file that it names, the first line that does so.
fn imports(krate: &Crate) -> BTreeMap<(ModuleId, ItemRef<'_>), Location<'_>> {
    let mut imports = BTreeMap::new();
    for id in krate.module_ids() {
        let module = &krate[id];
        let uses = module.contents.uses.iter();
        let private_uses = uses.filter(|import| import.visibility != Visibility::Exported);
        for path in private_uses.map(|import| &import.target).chain(&module.contents.mentions) {
            let location = Location { file: &module.file, line: path.line };
            for item in resolve(krate, id, path) {
                if krate[item.module].file != module.file {
                    let first = imports.entry((krate.file_module(id), item)).or_insert(location);
                    *first = location.min(*first);
                }
            }
        }
    }
    imports
}

fn common_ancestor(krate: &Crate, first: ModuleId, second: ModuleId) -> ModuleId {
    let holds_second = |&module: &ModuleId| krate.ancestors(second).any(|other| other == module);
    krate.ancestors(first).find(holds_second).unwrap_or(ModuleId::ROOT)
}

/// The part of `parent` that holds `file`: one of its children, or its own file.
fn unit_in(krate: &Crate, parent: ModuleId, file: ModuleId) -> Unit {
    match krate.ancestors(file).take_while(|&ancestor| ancestor != parent).last() {
        Some(child) if has_files_below(krate, child) => Unit::Directory(child),
        _ => Unit::File(file),
    }
}

fn has_files_below(krate: &Crate, module: ModuleId) -> bool {
    let mut children = krate[module].children.iter();
    children.any(|&child| krate[child].file != krate[module].file || has_files_below(krate, child))
}

/// A node of an import graph.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Unit {
    File(ModuleId),
    /// A module, with all the files below it.
    Directory(ModuleId),
}

impl Unit {
    fn name(self, krate: &Crate) -> String {
        match self {
            Self::File(module) => krate[module].file.clone(),
            Self::Directory(module) => {
                let file = &krate[module].file;
                format!("{}/", file.trim_end_matches("/mod.rs").trim_end_matches(".rs"))
            }
        }
    }
}

#[derive(Clone, Copy)]
struct Import<'a> {
    location: Location<'a>,
    name: &'a str,
}

/// The imports from one unit to another.
#[derive(Default)]
struct Graph<'a>(BTreeMap<(Unit, Unit), Vec<Import<'a>>>);

impl<'a> Graph<'a> {
    fn add(&mut self, from: Unit, to: Unit, import: Import<'a>) {
        self.0.entry((from, to)).or_default().push(import);
    }

    /// The units of each circle, in a suggested order with the lowest layer first.
    fn circles(&self) -> Vec<Vec<Unit>> {
        let edges: Edges<Unit> =
            self.0.iter().map(|(&edge, imports)| (edge, imports.len())).collect();
        graph::components(&edges).iter().map(|circle| graph::layers(circle, &edges)).collect()
    }

    fn describe(&self, krate: &Crate, noun: &str, circle: &[Unit]) -> String {
        let mut upward = String::new();
        let mut downward = String::new();
        for (from_layer, &from) in circle.iter().enumerate() {
            for (to_layer, &to) in circle.iter().enumerate() {
                let Some(imports) = self.0.get(&(from, to)) else { continue };
                let edge = format!("    {} -> {}", from.name(krate), to.name(krate));
                let lines = by_line(imports);
                if from_layer < to_layer {
                    upward += &format!("{edge}\n        {}\n", lines.join("\n        "));
                } else if let [first, others @ ..] = lines.as_slice() {
                    let more = match others.len() {
                        0 => String::new(),
                        count => format!(", and {count} more"),
                    };
                    downward += &format!("{edge} ({first}{more})\n");
                }
            }
        }
        let names: Vec<String> = circle.iter().map(|unit| unit.name(krate)).collect();
        format!(
            "{} {noun} import each other. A possible order, lowest layer first:\n    {}\n  \
             In that order, these imports run upward. Removing them breaks the circle:\n{upward}  \
             The other imports in the circle:\n{downward}",
            circle.len(),
            names.join("\n    "),
        )
    }
}

/// One entry for each source line, such as `src/a.rs:3: Cursor, View`.
fn by_line(imports: &[Import<'_>]) -> Vec<String> {
    let mut names: BTreeMap<Location<'_>, Vec<&str>> = BTreeMap::new();
    for import in imports {
        names.entry(import.location).or_default().push(import.name);
    }
    names.iter().map(|(location, names)| format!("{location}: {}", names.join(", "))).collect()
}
