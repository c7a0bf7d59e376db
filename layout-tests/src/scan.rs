//! Collects the names that one module defines, imports and uses.

use std::collections::BTreeSet;

use syn::ext::IdentExt;
use syn::punctuated::Punctuated;
use syn::visit::{self, Visit};
use syn::{Attribute, Ident, ImplItem, Item, Meta, Token, Type, TypeParamBound, UseTree};

use crate::macro_tokens;
use crate::modules::{
    Binding, Contents, Definition, DefinitionKind, Mention, Use, Visibility, is_capitalized,
};

/// The paths in these macros belong to generated code, so they refer to another crate.
const QUOTING_MACROS: [&str; 4] = ["quote", "quote_spanned", "parse_quote", "parse_quote_spanned"];

/// Scans the items of a module, but not those of its child modules.
pub fn scan(items: &[Item]) -> Contents {
    let mut scanner = Scanner::default();
    for item in items {
        scanner.visit_item(item);
    }
    scanner.contents
}

/// Whether the attributes include `#[cfg(test)]`, `#[cfg(all(doctest, unix))]` or the like.
pub fn is_test_only(attributes: &[Attribute]) -> bool {
    attributes
        .iter()
        .filter(|attribute| attribute.path().is_ident("cfg"))
        .any(|attribute| attribute.parse_args().is_ok_and(|condition| requires_test(&condition)))
}

fn requires_test(condition: &Meta) -> bool {
    match condition {
        Meta::Path(flag) => flag.is_ident("test") || flag.is_ident("doctest"),
        Meta::List(list) if list.path.is_ident("all") => list
            .parse_args_with(Punctuated::<Meta, Token![,]>::parse_terminated)
            .is_ok_and(|conditions| conditions.iter().any(requires_test)),
        _ => false,
    }
}

#[derive(Default)]
struct Scanner {
    contents: Contents,
    block_depth: usize,
    /// The variables and type parameters seen so far in the current item. They hide other names.
    locals: BTreeSet<String>,
}

impl Scanner {
    fn visibility(&self, written: &syn::Visibility) -> Visibility {
        match written {
            _ if self.block_depth > 0 => Visibility::Block,
            syn::Visibility::Inherited => Visibility::Private,
            _ => Visibility::Exported,
        }
    }

    fn define(&mut self, ident: &Ident, kind: DefinitionKind, visibility: Visibility) {
        let line = ident.span().start().line;
        self.contents.definitions.push(Definition { name: name_of(ident), kind, visibility, line });
    }

    fn define_item(&mut self, item: &Item) {
        let (ident, kind, written) = match item {
            Item::Struct(item) => (&item.ident, DefinitionKind::Type, &item.vis),
            Item::Enum(item) => (&item.ident, DefinitionKind::Type, &item.vis),
            Item::Union(item) => (&item.ident, DefinitionKind::Type, &item.vis),
            Item::Trait(item) => (&item.ident, DefinitionKind::Type, &item.vis),
            Item::Type(item) => (&item.ident, DefinitionKind::Type, &item.vis),
            Item::Fn(item) => (&item.sig.ident, DefinitionKind::Value, &item.vis),
            Item::Const(item) => (&item.ident, DefinitionKind::Value, &item.vis),
            Item::Static(item) => (&item.ident, DefinitionKind::Value, &item.vis),
            Item::Macro(item) => return self.define_macro_items(item),
            _ => return,
        };
        self.define(ident, kind, self.visibility(written));
    }

    fn define_macro_items(&mut self, item: &syn::ItemMacro) {
        let tokens = item.mac.tokens.clone();
        let types = if let Some(name) = &item.ident {
            self.define(name, DefinitionKind::Macro, Visibility::Exported);
            macro_tokens::types_declared_in_rules(tokens)
        } else {
            self.contents.calls_item_macro = true;
            macro_tokens::types_declared(tokens)
        };
        for name in types {
            self.define(&name, DefinitionKind::Type, Visibility::Exported);
        }
    }

    /// Adds the leaves of `tree`, which follows the segments in `prefix`.
    fn add_uses(&mut self, tree: &UseTree, mut prefix: Vec<String>, visibility: Visibility) {
        let (ident, rename) = match tree {
            UseTree::Path(path) => {
                prefix.push(name_of(&path.ident));
                return self.add_uses(&path.tree, prefix, visibility);
            }
            UseTree::Group(group) => {
                for branch in &group.items {
                    self.add_uses(branch, prefix.clone(), visibility);
                }
                return;
            }
            UseTree::Glob(glob) => {
                let line = glob.star_token.span.start().line;
                let target = Mention { segments: prefix, line };
                return self.contents.uses.push(Use { target, binding: Binding::Glob, visibility });
            }
            UseTree::Name(leaf) => (&leaf.ident, None),
            UseTree::Rename(leaf) => (&leaf.ident, Some(name_of(&leaf.rename))),
        };
        // `use a::{self}` is `use a`.
        if ident != "self" {
            prefix.push(name_of(ident));
        }
        if let Some(name) = rename.or_else(|| prefix.last().cloned()) {
            let target = Mention { segments: prefix, line: ident.span().start().line };
            self.contents.uses.push(Use { target, binding: Binding::Name(name), visibility });
        }
    }

    fn add_mention(&mut self, mention: Mention) {
        let first = &mention.segments[0];
        // A type parameter hides `T::Item` too, but a variable `path` does not hide `path::parse`.
        let can_be_local = mention.segments.len() == 1 || is_capitalized(first);
        if !(can_be_local && self.locals.contains(first)) {
            self.contents.mentions.push(mention);
        }
    }

    /// Forgets the locals that `visit` declares once it returns.
    fn in_scope(&mut self, visit: impl FnOnce(&mut Self)) {
        let outer = self.locals.clone();
        visit(self);
        self.locals = outer;
    }
}

impl<'ast> Visit<'ast> for Scanner {
    fn visit_item(&mut self, item: &'ast Item) {
        let is_child_module = matches!(item, Item::Mod(_)) && self.block_depth == 0;
        if is_child_module || is_test_only(attributes_of(item)) {
            return;
        }
        if self.block_depth == 0 {
            self.define_item(item);
        }
        self.in_scope(|scanner| visit::visit_item(scanner, item));
    }

    fn visit_impl_item(&mut self, item: &'ast ImplItem) {
        if !matches!(item, ImplItem::Fn(method) if is_test_only(&method.attrs)) {
            self.in_scope(|scanner| visit::visit_impl_item(scanner, item));
        }
    }

    fn visit_item_impl(&mut self, item: &'ast syn::ItemImpl) {
        if item.trait_.is_none()
            && let Some(path) = type_path(&item.self_ty)
        {
            self.contents.inherent_impls.extend(mention_of(path));
        }
        visit::visit_item_impl(self, item);
    }

    fn visit_item_use(&mut self, item: &'ast syn::ItemUse) {
        if item.leading_colon.is_none() {
            self.add_uses(&item.tree, Vec::new(), self.visibility(&item.vis));
        }
    }

    fn visit_block(&mut self, block: &'ast syn::Block) {
        self.block_depth += 1;
        self.in_scope(|scanner| visit::visit_block(scanner, block));
        self.block_depth -= 1;
    }

    fn visit_local(&mut self, local: &'ast syn::Local) {
        // The value comes first: in `let parse = parse(text)`, the call is not to the variable.
        if let Some(init) = &local.init {
            self.visit_local_init(init);
        }
        self.visit_pat(&local.pat);
    }

    fn visit_pat_ident(&mut self, pattern: &'ast syn::PatIdent) {
        let name = name_of(&pattern.ident);
        if is_capitalized(&name) {
            // The parser cannot tell a constant or a unit struct from a new variable.
            let line = pattern.ident.span().start().line;
            self.add_mention(Mention { segments: vec![name], line });
        } else {
            self.locals.insert(name);
        }
        visit::visit_pat_ident(self, pattern);
    }

    fn visit_type_param(&mut self, parameter: &'ast syn::TypeParam) {
        self.locals.insert(name_of(&parameter.ident));
        visit::visit_type_param(self, parameter);
    }

    fn visit_path(&mut self, path: &'ast syn::Path) {
        if let Some(mention) = mention_of(path) {
            self.add_mention(mention);
        }
        visit::visit_path(self, path);
    }

    fn visit_macro(&mut self, call: &'ast syn::Macro) {
        self.visit_path(&call.path);
        let name = call.path.segments.last().map(|segment| name_of(&segment.ident));
        if !name.is_some_and(|name| QUOTING_MACROS.contains(&name.as_str())) {
            for mention in macro_tokens::paths(call.tokens.clone()) {
                self.add_mention(mention);
            }
        }
    }

    /// An attribute is mostly keywords, so only its longer paths count, as in `with = a::Parser`.
    fn visit_attribute(&mut self, attribute: &'ast Attribute) {
        if let Meta::List(list) = &attribute.meta {
            for mention in macro_tokens::paths(list.tokens.clone()) {
                if mention.segments.len() > 1 {
                    self.add_mention(mention);
                }
            }
        }
    }

    /// The path in `pub(in crate::a)` is no import.
    fn visit_visibility(&mut self, _: &'ast syn::Visibility) {}
}

fn name_of(ident: &Ident) -> String {
    ident.unraw().to_string()
}

/// Returns `None` for a path that starts with `::`, which is in another crate.
fn mention_of(path: &syn::Path) -> Option<Mention> {
    if path.leading_colon.is_some() {
        return None;
    }
    let line = path.segments.first()?.ident.span().start().line;
    let segments = path.segments.iter().map(|segment| name_of(&segment.ident)).collect();
    Some(Mention { segments, line })
}

/// The path in `Name<T>` or `dyn Name`.
fn type_path(written: &Type) -> Option<&syn::Path> {
    match written {
        Type::Path(named) => Some(&named.path),
        Type::TraitObject(object) => object.bounds.iter().find_map(|bound| match bound {
            TypeParamBound::Trait(bound) => Some(&bound.path),
            _ => None,
        }),
        _ => None,
    }
}

fn attributes_of(item: &Item) -> &[Attribute] {
    match item {
        Item::Const(item) => &item.attrs,
        Item::Enum(item) => &item.attrs,
        Item::Fn(item) => &item.attrs,
        Item::Impl(item) => &item.attrs,
        Item::Macro(item) => &item.attrs,
        Item::Static(item) => &item.attrs,
        Item::Struct(item) => &item.attrs,
        Item::Trait(item) => &item.attrs,
        Item::Type(item) => &item.attrs,
        Item::Union(item) => &item.attrs,
        Item::Use(item) => &item.attrs,
        _ => &[],
    }
}
