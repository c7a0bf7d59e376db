//! The options of `#[managed(..)]`, and where each may stand.

use crate::common::CRATE;
use crate::common::options::{Form, Key, Place};

pub const ALIAS: Key = Key::new("alias", Form::Texts, "alias = \"other-name\"");
pub const APPEND: Key = Key::flag("append");
pub const DEFAULT: Key = Key::flag("default");
pub const DEFAULT_VALUE: Key = Key::new("default", Form::Expr, "default = 3");
pub const FLATTEN: Key = Key::flag("flatten");
pub const FROM_STR: Key = Key::flag("from_str");
pub const INCUBATING: Key = Key::flag("incubating");
pub const INTERNAL: Key = Key::flag("internal");
pub const NAME: Key = Key::flag("name");
pub const READ_ONLY: Key = Key::flag("read_only");
pub const RENAME: Key = Key::new("rename", Form::Text, "rename = \"name\"");
pub const RENAME_ALL: Key = Key::new("rename_all", Form::Text, "rename_all = \"kebab-case\"");
pub const REQUIRED: Key = Key::flag("required");
pub const RETIRED: Key = Key::new("retired", Form::Texts, "retired(\"old-key\")");
pub const SECRET: Key = Key::flag("secret");
pub const SKIP: Key = Key::flag("skip");
pub const TAG: Key = Key::new("tag", Form::Text, "tag = \"type\"");
pub const VALIDATE: Key = Key::new("validate", Form::Expr, "validate = check");
pub const WITH: Key = Key::new("with", Form::Type, "with = MyConverter");

const OF_TYPE: &[Key] =
    &[DEFAULT, RENAME, RENAME_ALL, VALIDATE, INCUBATING, FROM_STR, WITH, TAG, RETIRED, CRATE];
const OF_VARIANT: &[Key] = &[DEFAULT, RENAME, ALIAS, RENAME_ALL, INCUBATING];
const OF_FIELD: &[Key] = &[
    DEFAULT_VALUE,
    REQUIRED,
    RENAME,
    ALIAS,
    READ_ONLY,
    SKIP,
    FLATTEN,
    APPEND,
    SECRET,
    VALIDATE,
    INTERNAL,
    INCUBATING,
    NAME,
    WITH,
];

const HOMES: &[(&str, &[Key])] = &[("a field", OF_FIELD), ("the type", OF_TYPE)];

pub const ON_TYPE: Place = Place { noun: "a type", keys: OF_TYPE, others: HOMES };
pub const ON_VARIANT: Place = Place { noun: "a variant", keys: OF_VARIANT, others: HOMES };
pub const ON_FIELD: Place = Place { noun: "a field", keys: OF_FIELD, others: HOMES };
pub const ON_METHOD: Place =
    Place { noun: "a method", keys: &[INCUBATING, INTERNAL, SKIP], others: HOMES };
