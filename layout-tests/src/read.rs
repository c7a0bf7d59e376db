//! Finds and parses the files of a crate by following its `mod` declarations.

use std::collections::BTreeMap;
use std::path::Path;
use std::{fs, io};

use syn::ext::IdentExt;
use syn::{Item, ItemMod};

use crate::modules::{Crate, Module, ModuleId};
use crate::scan::{is_test_only, scan};

/// The content of each source file, by its path from the root of the workspace, written with `/`.
pub type Files = BTreeMap<String, String>;

/// Reads every `.rs` file in `directory`, which is relative to `workspace`, and below it.
///
/// # Errors
///
/// A file or a directory cannot be read.
pub fn read_files(workspace: &Path, directory: &str) -> io::Result<Files> {
    let mut files = Files::new();
    for entry in fs::read_dir(workspace.join(directory))? {
        let entry = entry?;
        let path = format!("{directory}/{}", entry.file_name().display());
        if entry.file_type()?.is_dir() {
            files.extend(read_files(workspace, &path)?);
        } else if path.ends_with(".rs") {
            files.insert(path, fs::read_to_string(entry.path())?);
        }
    }
    Ok(files)
}

/// Parses the crate whose root is `lib.rs` in `directory`.
///
/// # Errors
///
/// The file of a module is missing or is not valid Rust, or a module has a `#[path]` attribute.
pub fn read_crate(files: &Files, directory: &str) -> Result<Crate, String> {
    let mut reader = Reader { files, krate: Crate::default() };
    let file = format!("{directory}/lib.rs");
    let items = reader.parse(&file)?;
    reader.add_module("crate".to_owned(), None, &file, directory, &items)?;
    Ok(reader.krate)
}

struct Reader<'a> {
    files: &'a Files,
    krate: Crate,
}

impl Reader<'_> {
    fn parse(&self, file: &str) -> Result<Vec<Item>, String> {
        let source = self.files.get(file).ok_or_else(|| format!("{file} does not exist"))?;
        let parsed = syn::parse_file(source)
            .map_err(|error| format!("{file}:{}: {error}", error.span().start().line))?;
        Ok(if is_test_only(&parsed.attrs) { Vec::new() } else { parsed.items })
    }

    /// Adds a module and those below it, whose files are in `directory`.
    fn add_module(
        &mut self,
        name: String,
        parent: Option<ModuleId>,
        file: &str,
        directory: &str,
        items: &[Item],
    ) -> Result<ModuleId, String> {
        let id = ModuleId(self.krate.modules.len());
        self.krate.modules.push(Module {
            name,
            parent,
            file: file.to_owned(),
            children: Vec::new(),
            contents: scan(items),
        });
        for item in items {
            match item {
                Item::Mod(child) if !is_test_only(&child.attrs) => {
                    let child = self.add_child(id, child, file, directory)?;
                    self.krate.modules[id.0].children.push(child);
                }
                Item::ExternCrate(item) if item.ident == "self" => {
                    if let Some((_, alias)) = &item.rename {
                        self.krate.aliases.push(alias.to_string());
                    }
                }
                _ => {}
            }
        }
        Ok(id)
    }

    fn add_child(
        &mut self,
        parent: ModuleId,
        child: &ItemMod,
        parent_file: &str,
        parent_directory: &str,
    ) -> Result<ModuleId, String> {
        let name = child.ident.unraw().to_string();
        let declared_at = format!("{parent_file}:{}", child.ident.span().start().line);
        if child.attrs.iter().any(|attribute| attribute.path().is_ident("path")) {
            return Err(format!("{declared_at}: `#[path]` is not supported; move the file"));
        }

        let directory = format!("{parent_directory}/{name}");
        if let Some((_, items)) = &child.content {
            return self.add_module(name, Some(parent), parent_file, &directory, items);
        }
        let file = [format!("{directory}.rs"), format!("{directory}/mod.rs")]
            .into_iter()
            .find(|file| self.files.contains_key(file))
            .ok_or_else(|| format!("{declared_at}: there is no file for the module `{name}`"))?;
        let items = self.parse(&file)?;
        self.add_module(name, Some(parent), &file, &directory, &items)
    }
}
