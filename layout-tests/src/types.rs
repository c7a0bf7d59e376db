//! Checks that a type is easy to find, by its name and by its methods.

use std::collections::BTreeMap;

use crate::modules::{Crate, DefinitionKind, Location, Mention, ModuleId};
use crate::resolve::{ItemRef, resolve};

/// Describes every name that types in different modules share.
///
/// Types inside functions do not count. Two in one module can only be alternatives under `cfg`.
///
/// `public_paths`, such as `config::Limits`, lists public types that users tell apart by their
/// modules. They may share a name with each other, but not with any other type.
pub fn duplicate_type_names(krate: &Crate, public_paths: &[&str]) -> Vec<String> {
    let mention =
        |path: &&str| Mention { segments: path.split("::").map(str::to_owned).collect(), line: 0 };
    let public_paths: Vec<Mention> = public_paths.iter().map(mention).collect();
    let public_types: Vec<ItemRef<'_>> =
        public_paths.iter().flat_map(|path| resolve(krate, ModuleId::ROOT, path)).collect();

    let mut definitions: BTreeMap<&str, BTreeMap<ModuleId, Location<'_>>> = BTreeMap::new();
    for id in krate.module_ids() {
        for item in &krate[id].contents.definitions {
            if item.kind == DefinitionKind::Type {
                let location = Location { file: &krate[id].file, line: item.line };
                definitions.entry(&item.name).or_default().insert(id, location);
            }
        }
    }

    let mut messages = Vec::new();
    for (name, locations) in definitions {
        let are_all_public =
            locations.keys().all(|&module| public_types.contains(&ItemRef { module, name }));
        if locations.len() > 1 && !are_all_public {
            let count = locations.len();
            messages.push(format!("{count} types are named `{name}`:\n{}", list(&locations)));
        }
    }
    messages
}

/// Describes every type that has inherent `impl` blocks in more than `max_files` files.
pub fn scattered_types(krate: &Crate, max_files: usize) -> Vec<String> {
    let mut blocks: BTreeMap<ItemRef<'_>, BTreeMap<ModuleId, Location<'_>>> = BTreeMap::new();
    for id in krate.module_ids() {
        for path in &krate[id].contents.inherent_impls {
            let location = Location { file: &krate[id].file, line: path.line };
            for item in resolve(krate, id, path) {
                blocks.entry(item).or_default().entry(krate.file_module(id)).or_insert(location);
            }
        }
    }

    let mut messages = Vec::new();
    for (item, locations) in blocks {
        if locations.len() > max_files {
            messages.push(format!(
                "`{}` of {} has `impl` blocks in {} files, and the limit is {max_files}:\n{}",
                item.name,
                krate[item.module].file,
                locations.len(),
                list(&locations),
            ));
        }
    }
    messages
}

fn list(locations: &BTreeMap<ModuleId, Location<'_>>) -> String {
    locations.values().map(|location| format!("    {location}\n")).collect()
}
