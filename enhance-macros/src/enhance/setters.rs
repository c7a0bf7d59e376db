//! The methods that a struct's handle has for its properties.
//!
//! Each is one line that calls a trait of the library with the property's index. The trait is
//! implemented on the property's type, and decides which arguments are accepted:
//!
//! ```text
//! pub fn set_port<__A, __M>(&mut self, value: __A) -> &mut Self
//! where u16: __e::CoercingSetter<__A, __M>
//! {
//!     <u16 as __e::CoercingSetter<__A, __M>>::set(&mut self.0, 0, value);
//!     self
//! }
//! ```
//!
//! `__M` is an inferred marker type. It lets the trait have impls that would otherwise overlap.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{format_ident, quote};
use syn::ext::IdentExt;
use syn::{Member, Type};

use super::enhancements::Enhancements;
use crate::common::errors::Errors;
use crate::common::handle;
use crate::common::source_text::source_text;
use crate::common::spans::replace_self;
use crate::common::syntax::{bare_type, first_type_argument};
use crate::managed::ast::{Field, ManagedType, properties};

/// The kinds of method that a property `x` can have.
#[derive(Clone, Copy)]
enum MethodKind {
    /// `set_x(value)`.
    Setter,
    /// `x(value)`. With `actions`, it also takes a closure.
    SetMethod,
    /// `x(closure)`.
    Action,
}

pub fn expand(
    managed: &ManagedType<'_>,
    fields: &[Field<'_>],
    enhancements: &Enhancements,
    errors: &mut Errors,
) -> TokenStream {
    // Only one method can have the field's own name.
    let kind_named_after_field = if enhancements.set_methods {
        Some(MethodKind::SetMethod)
    } else if enhancements.actions {
        Some(MethodKind::Action)
    } else {
        None
    };
    let mut all_properties = Vec::new();
    for (index, field) in properties(fields).enumerate() {
        let Member::Named(ident) = &field.member else { continue };
        let setter =
            enhancements.setters.then(|| format_ident!("set_{}", ident, span = ident.span()));
        let type_text = source_text(field.written_type);
        all_properties.push(Property {
            managed,
            enhancements,
            field,
            index,
            ident,
            setter,
            type_text,
        });
    }

    let mut methods = Vec::new();
    for property in &all_properties {
        if let Some(setter) = &property.setter {
            methods.push(property.method(MethodKind::Setter, setter));
        }
        if let Some(kind) = kind_named_after_field
            && property.check_no_setter_has_its_name(&all_properties, errors)
        {
            methods.push(property.method(kind, property.ident));
        }
    }
    if methods.is_empty() {
        return TokenStream::new();
    }
    let methods: TokenStream = methods.into_iter().collect();
    let handle = handle::name(&managed.ident);
    let generics = handle::generics(&managed.generics);
    let (parameters, arguments, where_clause) = generics.split_for_impl();
    quote!(impl #parameters #handle #arguments #where_clause { #methods })
}

/// A property to generate methods for.
struct Property<'p> {
    managed: &'p ManagedType<'p>,
    enhancements: &'p Enhancements,
    field: &'p Field<'p>,
    /// Its index in the schema's table of properties.
    index: usize,
    ident: &'p Ident,
    /// The name of its setter, if the type has setters.
    setter: Option<Ident>,
    /// Its type, as the docs show it.
    type_text: String,
}

impl Property<'_> {
    /// The fields `tag` and `set_tag` would both get a method `set_tag`. Returns `false` after it
    /// has reported such a clash.
    fn check_no_setter_has_its_name(&self, all: &[Self], errors: &mut Errors) -> bool {
        let name = self.ident.unraw();
        let Some(other) = all.iter().find(|other| other.setter.as_ref() == Some(&name)) else {
            return true;
        };
        let message = format!(
            "the method `{}` would also be the setter of `{}`; rename this field, and keep its \
             name in files with `#[managed(rename = \"{}\")]`",
            self.ident, other.ident, self.field.name.text
        );
        errors.at_span(self.field.name.span, message);
        false
    }

    fn method(&self, kind: MethodKind, name: &Ident) -> TokenStream {
        let Self { managed, field, .. } = self;
        let ty = self.type_with_converter();
        let bound = self.bound(kind);
        let read_only_bound = self.read_only_bound(kind);
        let (marker, function) = match kind {
            MethodKind::Setter => (Some(word("__M")), word("set")),
            MethodKind::SetMethod => (Some(word("__M")), word("call")),
            MethodKind::Action => (None, word("run")),
        };
        let notes = field.notes.attributes_for_handle(&managed.ident, &self.method_docs(kind));
        let hidden = field.options.internal.is_present().then(|| quote!(#[doc(hidden)]));
        let index = Literal::usize_unsuffixed(self.index);
        quote! {
            #notes #hidden #[track_caller]
            pub fn #name<__A, #marker>(&mut self, value: __A) -> &mut Self
            where #ty: #bound #read_only_bound
            {
                <#ty as #bound>::#function(&mut self.0, #index, value);
                self
            }
        }
    }

    /// The trait that a method calls.
    fn bound(&self, kind: MethodKind) -> TokenStream {
        let leniency =
            word(if self.field.options.one_or_many.is_present() { "OneOrMany" } else { "Strict" });
        let actions = self.actions();
        match kind {
            MethodKind::Setter if self.enhancements.coerce => quote!(__e::CoercingSetter<__A, __M>),
            MethodKind::SetMethod if self.enhancements.coerce => {
                quote!(__e::CoercingSetMethod<__A, __M>)
            }
            MethodKind::Setter => quote!(__e::Accepts<__A, __e::#leniency, __M>),
            MethodKind::SetMethod => {
                quote!(__e::SetMethod<__A, __e::#leniency, __e::#actions, __M>)
            }
            MethodKind::Action => quote!(__e::Action<__A>),
        }
    }

    /// A read-only property keeps its methods, but they compile only for changes to its content.
    fn read_only_bound(&self, kind: MethodKind) -> Option<TokenStream> {
        if !self.is_read_only() {
            return None;
        }
        let actions = self.actions();
        match kind {
            MethodKind::Setter => Some(quote!(+ __e::Refillable<__A>)),
            MethodKind::SetMethod => Some(quote!(+ __e::Editable<__A, __e::#actions>)),
            MethodKind::Action => None,
        }
    }

    fn actions(&self) -> Ident {
        word(if self.enhancements.actions { "WithActions" } else { "NoActions" })
    }

    /// The type that decides which arguments the methods accept.
    fn type_with_converter(&self) -> TokenStream {
        let ty = &self.field.ty;
        let Some(converter) = &self.field.options.with else { return ty.clone() };
        let converter = replace_self(converter, &self.managed.self_type);
        quote!(__e::With<#ty, #converter>)
    }

    fn is_read_only(&self) -> bool {
        let options = &self.field.options;
        options.read_only.is_present() || options.name.is_present()
    }

    /// The paragraph that follows the field's own docs.
    fn method_docs(&self, kind: MethodKind) -> String {
        let name = &self.field.name.text;
        let ty = &self.type_text;
        let values = if self.enhancements.coerce {
            format!("`{ty}`, or anything that coerces to it, such as a string")
        } else {
            format!("`{ty}`, or a string where files write it as one")
        };
        let mut docs = match (kind, GuessedShape::of(self.field.written_type)) {
            (MethodKind::Setter, _) => format!(
                "Replaces `{name}`. Takes {values}; also `Empty`, `Reset` or `Convention(..)`."
            ),
            (MethodKind::SetMethod, GuessedShape::Collection) => {
                format!("Adds to `{name}`. Takes one element or many for {values}.")
            }
            (MethodKind::SetMethod, GuessedShape::Unknown) if self.enhancements.actions => format!(
                "Sets `{name}`. Takes {values}. If that is a struct, takes a closure that \
                 configures it instead."
            ),
            (MethodKind::SetMethod, _) => format!("Sets `{name}`. Takes {values}."),
            (MethodKind::Action, _) => {
                format!("Configures `{name}` in a closure, if `{ty}` is a nested struct.")
            }
        };
        if self.is_read_only() {
            docs.push_str(" It is read-only: only what it holds can change.");
        }
        if self.field.options.incubating.is_present() {
            docs.push_str(" It is incubating, and may change.");
        }
        docs
    }
}

/// An identifier. Unlike a `quote!` of one, it is inserted without a call to the compiler.
fn word(text: &str) -> Ident {
    Ident::new(text, Span::call_site())
}

/// What a type's name suggests. A type alias defeats the guess, so it affects only the docs.
enum GuessedShape {
    Scalar,
    Collection,
    Unknown,
}

impl GuessedShape {
    fn of(ty: &Type) -> Self {
        let path = match bare_type(ty) {
            Type::Path(named) => &named.path,
            Type::Array(_) => return Self::Scalar,
            _ => return Self::Unknown,
        };
        let Some(last) = path.segments.last() else { return Self::Unknown };
        let name = last.ident.to_string();
        match name.as_str() {
            "Option" | "Box" | "Property" => {
                first_type_argument(&last.arguments).map_or(Self::Unknown, Self::of)
            }
            "Vec" | "BTreeSet" | "HashSet" | "IndexSet" | "BTreeMap" | "HashMap" | "IndexMap" => {
                Self::Collection
            }
            "String" | "PathBuf" | "Duration" | "IpAddr" | "SocketAddr" => Self::Scalar,
            // A name in lower case is a primitive type.
            _ if name.starts_with(char::is_lowercase) || name.starts_with("NonZero") => {
                Self::Scalar
            }
            _ => Self::Unknown,
        }
    }
}
