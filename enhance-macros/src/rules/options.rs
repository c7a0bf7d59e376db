//! The options of `#[rules(..)]`, and of the attributes inside its block.

use darling::FromMeta;
use darling::ast::NestedMeta;
use darling::util::Flag;
use proc_macro2::{Ident, Span};
use syn::{Expr, ExprLit, LitStr, Meta};

use crate::common::crate_path::{CRATE, CratePath};
use crate::common::options::{Key, Options, Place, name_value};

/// `#[rules(..)]`.
#[derive(Default, FromMeta)]
pub struct RulesOptions {
    pub id: Option<LitStr>,
    pub cacheable: Flag,
    pub incubating: Flag,
    #[darling(rename = "crate")]
    pub crate_path: CratePath,
}

const RULES_KEYS: &[Key] = &[
    Key::string("id", "id = \"archive\""),
    Key::flag("cacheable"),
    Key::flag("incubating"),
    CRATE,
];

impl Options for RulesOptions {
    const PLACE: Place = Place { noun: "`#[rules]`", keys: RULES_KEYS, related: &[] };
}

/// `#[model]` or `#[model("name")]` on a function.
#[derive(FromMeta)]
pub struct ModelRuleOptions {
    pub name: Option<LitStr>,
}

impl ModelRuleOptions {
    /// `None` if the attribute is malformed.
    pub fn parse(attribute: &Meta) -> Option<Self> {
        parse_with_implied_key(attribute, "name")
    }
}

/// `#[at("path")]` on a parameter.
#[derive(FromMeta)]
pub struct AtOptions {
    pub path: LitStr,
}

impl AtOptions {
    /// `None` if the attribute is malformed.
    pub fn parse(attribute: &Meta) -> Option<Self> {
        parse_with_implied_key(attribute, "path")
    }
}

/// Parses an attribute that has one option, whose `key` may be left out: `#[at("a")]` and
/// `#[at = "a"]` both mean `#[at(path = "a")]`.
///
/// With a single option, there are no others to save after an error, and one message covers every
/// error. So these attributes need no table.
fn parse_with_implied_key<T: FromMeta>(attribute: &Meta, key: &str) -> Option<T> {
    let key = Ident::new(key, Span::call_site());
    let items = match attribute {
        Meta::Path(_) => Vec::new(),
        Meta::NameValue(pair) => vec![name_value(&key, pair.value.clone())],
        Meta::List(list) if list.tokens.is_empty() => return None,
        Meta::List(list) => {
            let add_key = |item| match item {
                NestedMeta::Lit(lit) => {
                    name_value(&key, Expr::Lit(ExprLit { attrs: Vec::new(), lit }))
                }
                keyed => keyed,
            };
            NestedMeta::parse_meta_list(list.tokens.clone())
                .ok()?
                .into_iter()
                .map(add_key)
                .collect()
        }
    };
    T::from_list(&items).ok()
}
