//! Expands the statements that the compiler can check, into calls on the subject's handle.

use proc_macro2::{Ident, TokenStream};
use syn::ext::IdentExt;

use super::handle_calls::HandleCall;
use super::snippets::OnError;
use super::state::{Expander, Subject};
use crate::model::ast::{Segment, Statement, Verb, uses_subject_as_container};

/// The methods that every handle has and that take several arguments.
const BUILT_IN_METHODS: &[&str] = &["set", "add", "call", "convention", "configure_at"];

/// Whether `statement` can be written as method calls. A handle has no methods for a container's
/// elements, for quoted keys and indexes, or for what is inside `ext`.
pub fn compiler_can_check(statement: &Statement) -> bool {
    let path = &statement.path;
    // The segments whose values are opened, as opposed to set or called.
    let opened = match &statement.verb {
        Verb::Create(_) | Verb::Remove(_) => return false,
        Verb::Configure(block) => {
            let is_for_each_element = path.len() > 1 && statement.timing().is_some();
            if block.ty.is_some() || is_for_each_element || uses_subject_as_container(&block.body) {
                return false;
            }
            path.as_slice()
        }
        Verb::Set(_) | Verb::Add(_) | Verb::Call(..) => &path[..path.len().saturating_sub(1)],
    };
    path.iter().all(|segment| method_name(segment).is_some())
        && !opened.iter().any(|segment| segment.is_word("ext"))
}

/// `segment` as the name of a method, if it can be one. `type` becomes `r#type`.
fn method_name(segment: &Segment) -> Option<Ident> {
    const CANNOT_BE_RAW: &[&str] = &["_", "self", "Self", "super", "crate", "$crate"];
    let Segment::Name(name) = segment else { return None };
    let unraw = name.unraw().to_string();
    if CANNOT_BE_RAW.contains(&unraw.as_str()) {
        return None;
    }
    let is_keyword = syn::parse_str::<Ident>(&name.to_string()).is_err();
    Some(if is_keyword { Ident::new_raw(&unraw, name.span()) } else { name.clone() })
}

impl Expander<'_> {
    /// `statement` must have passed [`compiler_can_check`].
    pub fn typed_statement(
        &mut self,
        statement: Statement,
        subject: &Subject,
        on_error: OnError,
    ) -> TokenStream {
        let Statement { path, span, verb } = statement;
        let Some(name) = path.first().and_then(method_name) else { return TokenStream::new() };
        let is_built_in = BUILT_IN_METHODS.iter().any(|method| name.unraw() == method);
        let call = HandleCall::new(name, span, subject);

        // `a.b = 1` means `a { b = 1 }`.
        if path.len() > 1 {
            let inner = Statement { path: path[1..].to_vec(), span, verb };
            let body = self.typed_statement(inner, &Subject::Nested, OnError::Return);
            return call.configure(&body, on_error);
        }
        match verb {
            Verb::Configure(block) | Verb::Create(block) => {
                call.configure(&self.code(block.body, &Subject::Nested), on_error)
            }
            Verb::Set(value) => call.set(self.argument(value, subject)),
            Verb::Add(value) => call.add(self.argument(value, subject)),
            verb @ Verb::Remove(_) => {
                self.statement_by_name(Statement { path, span, verb }, subject, on_error)
            }
            Verb::Call(arguments, chain) => {
                let arguments: Vec<_> = arguments
                    .into_iter()
                    .map(|argument| self.argument(argument, subject))
                    .collect();
                if arguments.len() > 1 && chain.is_empty() && !is_built_in {
                    call.call_with_several(&arguments)
                } else {
                    call.call(&arguments, &self.code(chain, subject))
                }
            }
        }
    }
}
