//! The methods that a struct's handle has for its properties.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};
use syn::ext::IdentExt;
use syn::{Member, Type};

use super::types::Enhancements;
use crate::common::spelling::spelling;
use crate::common::tokens::{peel, transplant, type_arguments};
use crate::common::{Errors, handle};
use crate::managed::ast::{Field, Input, properties};
use crate::managed::keys::{INCUBATING, INTERNAL, NAME, READ_ONLY};

/// A family of methods, of which each property has one.
#[derive(Clone, Copy)]
enum Family {
    /// `set_x(value)`.
    Setter,
    /// `x(value)`, which also takes a closure under `actions`.
    SetMethod,
    /// `x(closure)`.
    Action,
}

pub fn expand(
    input: &Input<'_>,
    fields: &[Field<'_>],
    chosen: &Enhancements,
    errors: &mut Errors,
) -> TokenStream {
    let namesake = match (chosen.set_methods, chosen.actions) {
        (true, _) => Some(Family::SetMethod),
        (false, true) => Some(Family::Action),
        (false, false) => None,
    };
    let named = properties(fields).filter_map(|field| match &field.member {
        Member::Named(ident) => Some((field, ident)),
        Member::Unnamed(_) => None,
    });
    let named: Vec<_> = named.collect();
    let setters: Vec<_> =
        named.iter().map(|(_, it)| format_ident!("set_{}", it, span = it.span())).collect();
    let mut methods = TokenStream::new();
    for (position, (&(field, ident), setter)) in named.iter().zip(&setters).enumerate() {
        let property = Property { input, chosen, field, position };
        if chosen.setters {
            methods.extend(property.method(Family::Setter, setter));
        }
        let Some(family) = namesake else { continue };
        match setters.iter().position(|setter| chosen.setters && *setter == ident.unraw()) {
            Some(rival) => {
                errors.push(syn::Error::new(field.name.span, clash(field, ident, named[rival].1)))
            }
            None => methods.extend(property.method(family, ident)),
        }
    }
    if methods.is_empty() {
        return methods;
    }
    let (name, generics) = (handle::name(&input.ident), handle::generics(&input.generics));
    let (parameters, arguments, where_clause) = generics.split_for_impl();
    quote!(impl #parameters #name #arguments #where_clause { #methods })
}

fn clash(field: &Field<'_>, ident: &Ident, rival: &Ident) -> String {
    format!(
        "the method `{ident}` would also be the setter of `{rival}`; rename this field, and keep \
         its name in files with `#[managed(rename = \"{}\")]`",
        field.name.text
    )
}

struct Property<'p> {
    input: &'p Input<'p>,
    chosen: &'p Enhancements,
    field: &'p Field<'p>,
    position: usize,
}

impl Property<'_> {
    fn method(&self, family: Family, name: &Ident) -> TokenStream {
        let Self { input, chosen, field, position } = self;
        let ty = &field.ty;
        let ty = match field.converter().map(|it| transplant(it, &input.own_type)) {
            Some(converter) => quote!(__e::With<#ty, #converter>),
            None => ty.clone(),
        };
        let leniency = if chosen.coerce { quote!(__e::Loose) } else { quote!(__e::Strict) };
        let actions =
            if chosen.actions { quote!(__e::WithActions) } else { quote!(__e::NoActions) };
        let (marker, bound, function) = match family {
            Family::Setter => (quote!(__M), quote!(__e::Accepts<__A, #leniency, __M>), quote!(set)),
            Family::SetMethod => {
                (quote!(__M), quote!(__e::SetMethod<__A, #leniency, #actions, __M>), quote!(call))
            }
            Family::Action => (quote!(), quote!(__e::Action<__A>), quote!(run)),
        };
        let guard = match family {
            _ if !self.is_read_only() => None,
            Family::Setter => Some(quote!(+ __e::Refillable<__A>)),
            Family::SetMethod => Some(quote!(+ __e::Editable<__A, #actions>)),
            Family::Action => None,
        };
        let notes = field.notes.repeated(&input.ident, &self.what_it_accepts(family));
        let hidden = field.options.has(INTERNAL).then(|| quote!(#[doc(hidden)]));
        let position = Literal::usize_unsuffixed(*position);
        quote! {
            #notes #hidden #[track_caller]
            pub fn #name<__A, #marker>(&mut self, value: __A) -> &mut Self where #ty: #bound #guard {
                <#ty as #bound>::#function(&mut self.0, #position, value);
                self
            }
        }
    }

    fn is_read_only(&self) -> bool {
        self.field.options.has(READ_ONLY) || self.field.options.has(NAME)
    }

    fn what_it_accepts(&self, family: Family) -> String {
        let (name, ty) = (&self.field.name.text, spelling(self.field.written_type));
        let values = if self.chosen.coerce {
            format!("`{ty}`, or anything that coerces to it, such as text")
        } else {
            format!("`{ty}`, or text where files write it as text")
        };
        let mut line = match (family, Looks::of(self.field.written_type)) {
            (Family::Setter, _) => format!(
                "Replaces `{name}`. Takes {values}; also `Empty`, `Reset` or `Convention(..)`."
            ),
            (Family::SetMethod, Looks::Collection) => {
                format!("Adds to `{name}`. Takes one element or many for {values}.")
            }
            (Family::SetMethod, Looks::Unknown) if self.chosen.actions => format!(
                "Sets `{name}`. Takes {values}. If that is a struct, takes a closure that \
                 configures it instead."
            ),
            (Family::SetMethod, _) => format!("Sets `{name}`. Takes {values}."),
            (Family::Action, _) => {
                format!("Configures `{name}` in a closure, if `{ty}` is a nested struct.")
            }
        };
        if self.is_read_only() {
            line.push_str(" It is read-only: only what it holds can change.");
        }
        if self.field.options.has(INCUBATING) {
            line.push_str(" It is incubating, and may change.");
        }
        line
    }
}

/// What a type's spelling suggests. It words the docs and nothing else, as an alias can fool it.
enum Looks {
    Scalar,
    Collection,
    Unknown,
}

impl Looks {
    fn of(ty: &Type) -> Self {
        let path = match peel(ty) {
            Type::Path(named) => &named.path,
            Type::Array(_) => return Self::Scalar,
            _ => return Self::Unknown,
        };
        let Some(last) = path.segments.last() else { return Self::Unknown };
        let name = last.ident.to_string();
        match name.as_str() {
            "Option" | "Box" | "Property" => {
                type_arguments(&last.arguments).first().map_or(Self::Unknown, |it| Self::of(it))
            }
            "Vec" | "BTreeSet" | "HashSet" | "IndexSet" | "BTreeMap" | "HashMap" | "IndexMap" => {
                Self::Collection
            }
            "String" | "PathBuf" | "Duration" | "IpAddr" | "SocketAddr" => Self::Scalar,
            _ if name.starts_with(char::is_lowercase) || name.starts_with("NonZero") => {
                Self::Scalar
            }
            _ => Self::Unknown,
        }
    }
}
