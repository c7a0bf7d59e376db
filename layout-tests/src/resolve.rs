//! Follows a path, through any imports and re-exports, to the item that it names.
//!
//! This is simpler than the compiler's name resolution, because it may assume that the crate
//! compiles. It keeps no separate namespaces: a name resolves to everything that has the name.

use std::ptr;

use crate::modules::{
    Binding, Crate, DefinitionKind, Mention, ModuleId, Use, Visibility, is_capitalized,
};

/// An item of the crate, and the module that defines it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct ItemRef<'a> {
    pub module: ModuleId,
    pub name: &'a str,
}

/// The items that `path` names in `module`. For `Type::method` that is `Type`.
///
/// There are none if it names a module or something in another crate, and several if, for example,
/// `cfg` chooses between two imports.
pub fn resolve<'a>(krate: &'a Crate, module: ModuleId, path: &'a Mention) -> Vec<ItemRef<'a>> {
    let mut resolver = Resolver { krate, following: Vec::new() };
    let mut items = Vec::new();
    for target in resolver.path(module, &path.segments) {
        if let Target::Item(item) = target {
            items.push(item);
        }
    }
    items
}

#[derive(Clone, Copy)]
enum Target<'a> {
    Module(ModuleId),
    Item(ItemRef<'a>),
    /// Something in another crate, or in the standard prelude.
    External,
}

/// Where a name is looked up from, which decides what is visible.
#[derive(Clone, Copy, PartialEq)]
enum Viewer {
    /// The name starts a path in the module's own code.
    Itself,
    /// A path or a glob import in this other module leads to the name.
    From(ModuleId),
}

struct Resolver<'a> {
    krate: &'a Crate,
    /// The imports that are being followed. Resolving `pub use render::render` looks up `render`,
    /// which must not lead back to that same import.
    following: Vec<&'a Use>,
}

impl<'a> Resolver<'a> {
    fn path(&mut self, origin: ModuleId, segments: &'a [String]) -> Vec<Target<'a>> {
        let Some((first, rest)) = segments.split_first() else { return Vec::new() };
        let mut targets = self.first_segment(origin, first);
        for segment in rest {
            let mut next = Vec::new();
            for target in targets {
                match target {
                    Target::Module(module) => next.extend(self.member(module, segment, origin)),
                    // A function has no members, so the segment meant a module of the same name.
                    Target::Item(item) if !is_capitalized(item.name) => {}
                    Target::Item(_) | Target::External => next.push(target),
                }
            }
            targets = next;
        }
        targets
    }

    fn first_segment(&mut self, origin: ModuleId, name: &'a str) -> Vec<Target<'a>> {
        match name {
            "crate" => return vec![Target::Module(ModuleId::ROOT)],
            "self" => return vec![Target::Module(origin)],
            "super" => return self.parent(origin),
            _ => {}
        }
        let mut targets = self.lookup(origin, name, Viewer::Itself);
        if self.krate.aliases.iter().any(|alias| alias == name) {
            targets.push(Target::Module(ModuleId::ROOT));
        }
        if targets.is_empty() {
            targets.push(self.inherited_macro(origin, name).unwrap_or(Target::External));
        }
        targets
    }

    fn member(&mut self, module: ModuleId, name: &'a str, origin: ModuleId) -> Vec<Target<'a>> {
        if name == "super" {
            return self.parent(module);
        }
        let mut targets = self.lookup(module, name, Viewer::From(origin));
        if targets.is_empty() {
            targets.push(self.generated_item(module, name));
        }
        targets
    }

    fn parent(&self, module: ModuleId) -> Vec<Target<'a>> {
        self.krate[module].parent.map(Target::Module).into_iter().collect()
    }

    fn child(&self, module: ModuleId, name: &str) -> Option<ModuleId> {
        self.krate[module].children.iter().copied().find(|&id| self.krate[id].name == name)
    }

    /// What `module` defines or imports under `name`.
    fn lookup(&mut self, module: ModuleId, name: &'a str, viewer: Viewer) -> Vec<Target<'a>> {
        let krate = self.krate;
        let is_visible = |visibility| match (visibility, viewer) {
            (Visibility::Exported, _) | (_, Viewer::Itself) => true,
            (Visibility::Private, Viewer::From(origin)) => {
                krate.ancestors(origin).any(|ancestor| ancestor == module)
            }
            (Visibility::Block, Viewer::From(_)) => false,
        };
        let contents = &krate[module].contents;
        let imports = contents.uses.iter().filter(|import| is_visible(import.visibility));

        let mut targets = Vec::new();
        if let Some(child) = self.child(module, name) {
            targets.push(Target::Module(child));
        }
        if contents.definitions.iter().any(|item| item.name == name && is_visible(item.visibility))
        {
            targets.push(Target::Item(ItemRef { module, name }));
        }
        for import in imports.clone() {
            if matches!(&import.binding, Binding::Name(bound) if bound == name) {
                targets.extend(self.follow(module, import, |_, target| vec![target]));
            }
        }

        // An explicit name hides a glob's, except that a module does not hide a function.
        if targets.iter().all(|target| matches!(target, Target::Module(_))) {
            for glob in imports.filter(|import| import.binding == Binding::Glob) {
                targets.extend(self.follow(module, glob, |resolver, source| match source {
                    Target::Module(source) => resolver.lookup(source, name, Viewer::From(module)),
                    _ => Vec::new(),
                }));
            }
        }
        targets
    }

    /// Resolves an import of `module` and maps each result, unless it is being followed already.
    fn follow(
        &mut self,
        module: ModuleId,
        import: &'a Use,
        map: impl Fn(&mut Self, Target<'a>) -> Vec<Target<'a>>,
    ) -> Vec<Target<'a>> {
        if self.following.iter().any(|&other| ptr::eq(other, import)) {
            return Vec::new();
        }
        self.following.push(import);
        let mut targets = Vec::new();
        // `use child::*` needs no lookup. One would try the module's other globs, in every order.
        let child = match (&import.binding, import.target.segments.as_slice()) {
            (Binding::Glob, [name]) => self.child(module, name),
            _ => None,
        };
        let sources = match child {
            Some(child) => vec![Target::Module(child)],
            None => self.path(module, &import.target.segments),
        };
        for target in sources {
            targets.extend(map(self, target));
        }
        self.following.pop();
        targets
    }

    /// A `macro_rules!` is visible, without an import, in the modules below its own.
    fn inherited_macro(&self, origin: ModuleId, name: &'a str) -> Option<Target<'a>> {
        let module = self.krate.ancestors(origin).find(|&ancestor| {
            let definitions = &self.krate[ancestor].contents.definitions;
            definitions.iter().any(|item| item.kind == DefinitionKind::Macro && item.name == name)
        })?;
        Some(Target::Item(ItemRef { module, name }))
    }

    /// Guesses where `module::name` comes from, if no source declares it. Either a macro generates
    /// it, or a glob imports it from another crate.
    fn generated_item(&mut self, module: ModuleId, name: &'a str) -> Target<'a> {
        let krate = self.krate;
        let mut sources = vec![Target::Module(module)];
        for import in &krate[module].contents.uses {
            if import.binding == Binding::Glob && import.visibility == Visibility::Exported {
                sources.extend(self.follow(module, import, |_, source| vec![source]));
            }
        }
        for source in sources {
            match source {
                Target::Module(module) if krate[module].contents.calls_item_macro => {
                    return Target::Item(ItemRef { module, name });
                }
                Target::External => return Target::External,
                _ => {}
            }
        }
        // A derive or an attribute macro made it.
        Target::Item(ItemRef { module, name })
    }
}
