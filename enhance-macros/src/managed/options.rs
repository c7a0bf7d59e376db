//! The options of `#[managed(..)]`: a struct and a table for each place where it is written.
//!
//! See [`crate::common::options`] for how to add one.

use darling::FromMeta;
use darling::util::{Flag, Override, PreservedStrExpr};
use syn::{ExprRange, LitChar, LitStr, Type};

use super::habits::{FIELD_HABITS, TYPE_HABITS};
use crate::common::crate_path::{CRATE, CratePath};
use crate::common::options::{Habit, Key, Keyed, Options, Place};

// A key needs a constant only if several tables have it, or if a check refers to it.
pub const ALIAS: Key = Key::strings("alias", "alias = \"other-name\"");
pub const APPEND: Key = Key::flag("append");
pub const DEFAULT: Key = Key::flag("default");
pub const DEFAULT_DOC: Key = Key::string("default_doc", "default_doc = \"the number of CPUs\"");
pub const DEFAULT_VALUE: Key = Key::expr("default", "default = 3");
pub const ENV: Key = Key::strings("env", "env = \"NO_COLOR\"");
pub const EXAMPLE: Key = Key::expr("example", "example = 3");
pub const FLAG: Key = Key::new("flag", "no value, or a name in quotes", "flag = \"name\"");
pub const FLATTEN: Key = Key::flag("flatten");
pub const FROM_STR: Key = Key::flag("from_str");
pub const INCUBATING: Key = Key::flag("incubating");
pub const INTERNAL: Key = Key::flag("internal");
pub const LENGTH: Key =
    Key::new("length", "a range, which is `2..=2` for exactly two", "length = 1..");
pub const NAME: Key = Key::flag("name");
pub const ONE_OR_MANY: Key = Key::flag("one_or_many");
pub const RANGE: Key = Key::new("range", "a range", "range = 0..=9");
pub const READ_ONLY: Key = Key::flag("read_only");
pub const RENAME: Key = Key::string("rename", "rename = \"name\"");
pub const RENAME_ALL: Key = Key::string("rename_all", "rename_all = \"kebab-case\"");
pub const RENAMED_FROM: Key = Key::strings("renamed_from", "renamed_from = \"old-name\"");
pub const REPLACE: Key = Key::flag("replace");
pub const REQUIRED: Key = Key::flag("required");
pub const RETIRED: Key = Key::strings("retired", "retired(\"old-key\")");
pub const SECRET: Key = Key::flag("secret");
pub const SHORT: Key = Key::new("short", "a character", "short = 'w'");
pub const SERDE: Key = Key::flag("serde");
pub const SHORTHAND: Key = Key::string("shorthand", "shorthand = \"key\"");
pub const SKIP: Key = Key::flag("skip");
pub const TAG: Key = Key::string("tag", "tag = \"type\"");
pub const UNTAGGED: Key = Key::flag("untagged");
pub const VALIDATE: Key = Key::expr("validate", "validate = check");
pub const VERBATIM: Key = Key::new("verbatim", "no value, `true` or `false`", "verbatim");
pub const WITH: Key = Key::ty("with", "with = MyConverter");

pub const COERCE: Key = Key::flag("coerce");

/// The options of `#[enhance(..)]` on a type, which are easily put in `#[managed(..)]`.
pub const ENHANCE_TYPE_KEYS: &[Key] = &[
    Key::flag("setters"),
    Key::flag("set_methods"),
    Key::flag("actions"),
    COERCE,
    Key::flag("extensible"),
    CRATE,
];

/// Where a misplaced option may belong.
const RELATED: &[(&str, &[Key])] = &[("a field", FIELD_KEYS), ("the type", TYPE_KEYS)];

/// `#[managed(..)]` on a struct or an enum.
#[derive(Default, FromMeta)]
pub struct TypeOptions {
    pub default: Flag,
    pub rename: Option<LitStr>,
    pub rename_all: Option<LitStr>,
    pub validate: Option<PreservedStrExpr>,
    pub incubating: Flag,
    pub from_str: Flag,
    pub with: Option<Type>,
    pub tag: Option<LitStr>,
    pub untagged: Flag,
    pub shorthand: Option<LitStr>,
    pub replace: Flag,
    pub like_serde: Flag,
    #[darling(multiple)]
    pub retired: Vec<LitStr>,
    #[darling(rename = "crate")]
    pub crate_path: CratePath,
}

pub const TYPE_KEYS: &[Key] = &[
    DEFAULT,
    RENAME,
    RENAME_ALL,
    VALIDATE,
    INCUBATING,
    FROM_STR,
    WITH,
    TAG,
    UNTAGGED,
    SHORTHAND,
    REPLACE,
    RETIRED,
    Key::flag("like_serde"),
    CRATE,
];

impl Options for TypeOptions {
    const PLACE: Place = Place {
        noun: "a type",
        keys: TYPE_KEYS,
        related: &[("a field", FIELD_KEYS), ("`#[enhance(..)]`", ENHANCE_TYPE_KEYS)],
    };
    const HABITS: &'static [Habit] = TYPE_HABITS;
}

/// `#[managed(..)]` on a variant of an enum.
#[derive(Default, FromMeta)]
pub struct VariantOptions {
    pub default: Flag,
    pub rename: Option<LitStr>,
    #[darling(multiple)]
    pub alias: Vec<LitStr>,
    #[darling(multiple)]
    pub renamed_from: Vec<LitStr>,
    pub rename_all: Option<LitStr>,
    pub incubating: Flag,
}

const VARIANT_KEYS: &[Key] = &[DEFAULT, RENAME, ALIAS, RENAMED_FROM, RENAME_ALL, INCUBATING];

impl Options for VariantOptions {
    const PLACE: Place = Place { noun: "a variant", keys: VARIANT_KEYS, related: RELATED };
}

/// `#[managed(..)]` on a field of a struct or of a variant.
#[derive(Default, FromMeta)]
pub struct FieldOptions {
    // A plain `Expr` would make darling read `default = "build/dist"` as code in quotes.
    pub default: Option<Keyed<PreservedStrExpr>>,
    pub required: Flag,
    pub rename: Option<LitStr>,
    #[darling(multiple)]
    pub alias: Vec<LitStr>,
    #[darling(multiple)]
    pub renamed_from: Vec<LitStr>,
    pub read_only: Flag,
    pub skip: Flag,
    pub flatten: Flag,
    pub append: Flag,
    pub replace: Flag,
    pub one_or_many: Flag,
    pub secret: Flag,
    pub validate: Option<PreservedStrExpr>,
    pub internal: Flag,
    pub incubating: Flag,
    pub name: Flag,
    pub range: Option<ExprRange>,
    pub length: Option<ExprRange>,
    #[darling(multiple)]
    pub env: Vec<LitStr>,
    pub example: Option<Keyed<PreservedStrExpr>>,
    pub default_doc: Option<LitStr>,
    pub flag: Option<Override<LitStr>>,
    pub short: Option<LitChar>,
    /// After `field_options`, this is also the reader that `from_str` or `serde` stands for.
    pub with: Option<Type>,
    pub from_str: Flag,
    pub serde: Flag,
    pub verbatim: Option<bool>,
}

pub const FIELD_KEYS: &[Key] = &[
    DEFAULT_VALUE,
    REQUIRED,
    RENAME,
    ALIAS,
    RENAMED_FROM,
    READ_ONLY,
    SKIP,
    FLATTEN,
    APPEND,
    REPLACE,
    ONE_OR_MANY,
    SECRET,
    VALIDATE,
    INTERNAL,
    INCUBATING,
    NAME,
    RANGE,
    LENGTH,
    ENV,
    EXAMPLE,
    DEFAULT_DOC,
    FLAG,
    SHORT,
    WITH,
    FROM_STR,
    SERDE,
    VERBATIM,
];

impl Options for FieldOptions {
    const PLACE: Place = Place { noun: "a field", keys: FIELD_KEYS, related: RELATED };
    const HABITS: &'static [Habit] = FIELD_HABITS;
}

/// `#[managed(..)]` on a method in an `#[enhance]` impl block.
#[derive(Default, FromMeta)]
pub struct MethodOptions {
    pub incubating: Flag,
    pub internal: Flag,
    pub skip: Flag,
}

const METHOD_KEYS: &[Key] = &[INCUBATING, INTERNAL, SKIP];

impl Options for MethodOptions {
    const PLACE: Place = Place { noun: "a method", keys: METHOD_KEYS, related: RELATED };
}
