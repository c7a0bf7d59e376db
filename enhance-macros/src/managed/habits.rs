//! What to write in place of the options of serde, clap and other libraries.

use crate::common::options::Habit;

pub const FIELD_HABITS: &[Habit] = &[
    Habit { names: &["long", "arg"], advice: "write `flag`, or `flag = \"name\"`" },
    Habit { names: &["default_value", "default_value_t"], advice: "write `default = value`" },
    Habit {
        names: &["serialize_with", "deserialize_with", "value_parser", "parse_env"],
        advice: "write `from_str`, `serde` or `with = MyConverter`",
    },
    Habit {
        names: &["skip_serializing", "skip_serializing_if", "skip_deserializing"],
        advice: "`skip` leaves a field out altogether, and `secret` keeps it out of exports",
    },
    Habit { names: &["help", "doc", "description"], advice: "write a doc comment on the field" },
    Habit { names: &["min", "max"], advice: "write a range, such as `range = 1..=9`" },
    Habit {
        names: &["min_length", "max_length", "non_empty"],
        advice: "write a range, such as `length = 1..`",
    },
    Habit { names: &["nested"], advice: "a struct that derives `Managed` needs none; remove it" },
    Habit { names: &["optional"], advice: "give the field an `Option` type, and remove it" },
    Habit { names: &["sensitive", "redact"], advice: "write `secret`" },
    Habit { names: &["hide", "hidden"], advice: "`internal` hides a field from users" },
    Habit { names: &["deprecated"], advice: "put Rust's own `#[deprecated]` on the field" },
];

pub const TYPE_HABITS: &[Habit] = &[
    Habit { names: &["deny_unknown_fields"], advice: "unknown keys are already errors; remove it" },
    Habit {
        names: &["env_prefix", "prefix"],
        advice: "give the prefix to `Source::env` or to `App::env_prefix`",
    },
    Habit { names: &["transparent"], advice: "a newtype is already transparent; remove it" },
    Habit {
        names: &["from", "try_from", "into"],
        advice: "write `from_str` or `with = MyConverter`",
    },
];
