//! Finds a borrowed input in a closure that a container keeps:
//!
//! ```text
//! fn jobs(jobs: &mut Dsl<ModelMap<Job>>, layout: &Layout) {
//!     jobs.create("main", move |job| { job.dir(&layout.build_dir); });
//! }
//! ```
//!
//! The borrow checker rejects this too, but cannot say that `Closed<Layout>` is the fix. A false
//! report would break a working program, so whatever is in doubt is left to the borrow checker.

use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};
use syn::{Pat, PatType, Signature, Type};

use crate::common::source_text::source_text;
use crate::common::syntax::{bare_type, first_argument_if_named, is_named, typed_parameters};
use crate::common::tokens::{first_span, is_punct, mentions};

/// The methods of a container's handle whose closure runs later.
const DEFERRING_METHODS: &[&str] =
    &["create", "create_as", "named", "named_as", "all", "with_type", "before_each", "after_each"];

/// The error for the first such input of the function.
pub fn find(signature: &Signature, body: &TokenStream) -> Option<syn::Error> {
    let mut parameters = typed_parameters(signature);
    let subject = parameters.next().filter(|first| is_container_handle(&first.ty))?;
    let container = name_if_never_rebound(subject, body)?;
    if mentions(body, |word| word == "cfg") {
        return None;
    }
    let mut closures = Vec::new();
    collect_deferred_closures(body.clone(), container, &mut closures);
    parameters.find_map(|input| {
        let Type::Reference(reference) = bare_type(&input.ty) else { return None };
        if reference.lifetime.is_some() {
            return None;
        }
        let name = name_if_never_rebound(input, body)?;
        let closure = closures.iter().find(|&closure| !uses(closure.clone(), name).is_empty())?;
        let target = first_argument_if_named(&reference.elem, "Closed").unwrap_or(&reference.elem);
        let message = format!(
            "this closure runs after the rule has returned, so it cannot borrow `{name}`; declare \
             the parameter as `{name}: Closed<{}>`, which is cheap to clone",
            source_text(target)
        );
        Some(syn::Error::new(first_span(closure)?, message))
    })
}

fn is_container_handle(ty: &Type) -> bool {
    let Type::Reference(reference) = bare_type(ty) else { return false };
    first_argument_if_named(&reference.elem, "Dsl")
        .is_some_and(|subject| is_named(subject, "ModelMap") || is_named(subject, "ModelSet"))
}

/// The parameter's name, if a `.` follows each of its uses. No pattern can then bind it again.
fn name_if_never_rebound<'p>(parameter: &'p PatType, body: &TokenStream) -> Option<&'p Ident> {
    let Pat::Ident(pattern) = &*parameter.pat else { return None };
    let name = &pattern.ident;
    uses(body.clone(), name).iter().all(|precedes_dot| *precedes_dot).then_some(name)
}

/// For each `name` that is not a field or a method, whether a `.` follows it.
fn uses(tokens: TokenStream, name: &Ident) -> Vec<bool> {
    let trees: Vec<_> = tokens.into_iter().collect();
    let mut found = Vec::new();
    for (index, tree) in trees.iter().enumerate() {
        match tree {
            TokenTree::Group(group) => found.extend(uses(group.stream(), name)),
            TokenTree::Ident(ident) if ident == name && !is_member(&trees, index) => {
                found.push(is_punct(trees.get(index + 1), '.'));
            }
            _ => {}
        }
    }
    found
}

fn is_member(trees: &[TokenTree], index: usize) -> bool {
    is_punct(trees[..index].last(), '.')
}

/// Adds the `move` closure of each `container.create(.., move |..| ..)` in `tokens` to `closures`.
fn collect_deferred_closures(
    tokens: TokenStream,
    container: &Ident,
    closures: &mut Vec<TokenStream>,
) {
    let trees: Vec<_> = tokens.into_iter().collect();
    for (index, tree) in trees.iter().enumerate() {
        match (tree, &trees[index + 1..]) {
            (TokenTree::Group(group), _) => {
                collect_deferred_closures(group.stream(), container, closures);
            }
            (TokenTree::Ident(receiver), [_dot, TokenTree::Ident(method), rest @ ..])
                if receiver == container
                    && !is_member(&trees, index)
                    && DEFERRING_METHODS.iter().any(|name| method == name) =>
            {
                let arguments = rest.iter().find_map(|tree| match tree {
                    TokenTree::Group(group) if group.delimiter() == Delimiter::Parenthesis => {
                        Some(group.stream())
                    }
                    _ => None,
                });
                let is_move = |tree: &_| matches!(tree, TokenTree::Ident(word) if word == "move");
                let closure = arguments.into_iter().flatten().skip_while(|tree| !is_move(tree));
                closures.push(closure.collect());
            }
            _ => {}
        }
    }
}
