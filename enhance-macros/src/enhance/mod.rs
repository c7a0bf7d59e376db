//! `#[enhance]`, on a type, an `impl` block or a trait.

mod enhancements;
mod methods;
pub mod options;
mod setters;
mod signature;
mod traits;
pub mod types;

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::parse::{ParseStream, Parser};
use syn::{Attribute, Fields, Item, Token, Visibility};

use crate::common::errors::Errors;
use crate::common::options::OptionList;
use crate::common::tokens::mentions;

pub fn expand(arguments: TokenStream, item: TokenStream) -> TokenStream {
    if let Some(attributes) = attributes_of_plain_type(&item) {
        return types::add_hidden_derive(arguments, &attributes, &item);
    }
    let mut errors = Errors::default();
    let expansion = match syn::parse2(item.clone()) {
        Ok(Item::Struct(mut parsed)) => {
            remove_from_fields(&mut parsed.fields, &mut errors);
            let item = if errors.is_empty() { item } else { quote!(#parsed) };
            types::add_hidden_derive(arguments, &parsed.attrs, &item)
        }
        Ok(Item::Impl(block)) => {
            let options = OptionList::from_tokens(arguments, &mut errors).parse(&mut errors);
            methods::expand(&options, block, &mut errors)
        }
        Ok(Item::Trait(parsed)) => {
            let options = OptionList::from_tokens(arguments, &mut errors).parse(&mut errors);
            traits::expand(&options, parsed, &mut errors)
        }
        Ok(_) => {
            let message = "`#[enhance]` goes on a struct, an enum, an `impl` block or a trait";
            errors.at_span(Span::call_site(), message);
            item
        }
        Err(error) => {
            errors.push(error);
            item
        }
    };
    quote!(#errors #expansion)
}

/// The attributes of an enum, or of a struct that has no `enhance` inside it. Parsing their fields
/// would only slow down the build, since the hidden derive does that.
fn attributes_of_plain_type(item: &TokenStream) -> Option<Vec<Attribute>> {
    let parse_head = |input: ParseStream<'_>| {
        let attributes = input.call(Attribute::parse_outer)?;
        input.parse::<Visibility>()?;
        let (is_struct, is_enum) = (input.peek(Token![struct]), input.peek(Token![enum]));
        let rest: TokenStream = input.parse()?;
        let is_plain = is_enum || (is_struct && !mentions(rest, |ident| ident == "enhance"));
        Ok(is_plain.then_some(attributes))
    };
    parse_head.parse2(item.clone()).ok()?
}

/// Reports each `#[enhance]` on a field. The compiler's own error for it would name no fix.
fn remove_from_fields(fields: &mut Fields, errors: &mut Errors) {
    for field in fields {
        for misplaced in
            field.attrs.extract_if(.., |attribute| attribute.path().is_ident("enhance"))
        {
            let message = "`#[enhance]` goes on the struct; a field takes `#[managed(..)]`";
            errors.at(misplaced.path(), message);
        }
    }
}
