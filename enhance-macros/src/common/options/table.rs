//! The table of the options that one place accepts, and the error messages that come from it.

use darling::FromMeta;

/// The struct that holds the options of one place.
pub trait Options: FromMeta + Default {
    /// Has one key for each field of the struct.
    const PLACE: Place;
    /// The options of other libraries that people try here.
    const HABITS: &'static [Habit] = &[];
}

/// Options that do not exist here, and what to do instead.
pub struct Habit {
    pub names: &'static [&'static str],
    pub advice: &'static str,
}

/// Somewhere that options are written.
pub struct Place {
    /// What error messages call it, such as "a field".
    pub noun: &'static str,
    /// In the order in which error messages list them.
    pub keys: &'static [Key],
    /// The nouns and keys of other places, to say where a misplaced option belongs.
    pub related: &'static [(&'static str, &'static [Key])],
}

/// One row of a place's table.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Key {
    pub name: &'static str,
    /// Completes the error message "`name` takes ..".
    takes: &'static str,
    /// A correct use of the option, for error messages.
    pub example: &'static str,
    pub syntax: OptionSyntax,
}

/// How to find the end of an option. Whether its value is valid is for darling to decide.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum OptionSyntax {
    /// `key` or `key = EXPR`.
    Plain,
    /// Also `key(EXPR, EXPR)` or `key = [EXPR, EXPR]`, and the option may be given more than once.
    Repeatable,
    /// `key = TYPE`. Read as an expression, `Foo<A, B>` would end at its comma.
    Type,
}

impl Key {
    /// `takes` describes the value, such as "a path".
    pub const fn new(name: &'static str, takes: &'static str, example: &'static str) -> Self {
        Self { name, takes, example, syntax: OptionSyntax::Plain }
    }

    pub const fn flag(name: &'static str) -> Self {
        Self::new(name, "no value", name)
    }

    pub const fn string(name: &'static str, example: &'static str) -> Self {
        Self::new(name, "a string in quotes", example)
    }

    pub const fn strings(name: &'static str, example: &'static str) -> Self {
        Self { syntax: OptionSyntax::Repeatable, ..Self::string(name, example) }
    }

    pub const fn expr(name: &'static str, example: &'static str) -> Self {
        Self::new(name, "an expression", example)
    }

    pub const fn ty(name: &'static str, example: &'static str) -> Self {
        Self { syntax: OptionSyntax::Type, ..Self::new(name, "a type", example) }
    }

    /// The message for this option with a missing or wrong value.
    pub fn malformed_message(&self) -> String {
        format!("`{}` takes {}; write it like `{}`", self.name, self.takes, self.example)
    }
}

impl Place {
    pub fn key(&self, name: &str) -> Option<Key> {
        self.keys.iter().find(|key| key.name == name).copied()
    }

    /// Such as "a method takes `incubating`, `internal`, `skip`".
    pub fn list_of_keys(&self) -> String {
        let names: Vec<_> = self.keys.iter().map(|key| format!("`{}`", key.name)).collect();
        format!("{} takes {}", self.noun, names.join(", "))
    }

    /// The message for a `name` that is not in the table.
    pub fn unknown_message(&self, name: &str, habits: &[Habit]) -> String {
        if let Some(habit) = habits.iter().find(|habit| habit.names.contains(&name)) {
            return format!("unknown option `{name}`; {}", habit.advice);
        }
        for (other_noun, other_keys) in self.related {
            if other_keys.iter().any(|key| key.name == name) {
                let noun = self.noun;
                return format!("`{name}` is not an option of {noun}; it belongs on {other_noun}");
            }
        }
        match similar_name(name, self.keys.iter().map(|key| key.name)) {
            Some(similar) => format!("unknown option `{name}`; did you mean `{similar}`?"),
            None => format!("unknown option `{name}`; {}", self.list_of_keys()),
        }
    }
}

/// The one of `names` that is closest to `written`, if it takes at most one edit for every three letters.
pub fn similar_name(
    written: &str,
    names: impl IntoIterator<Item = &'static str>,
) -> Option<&'static str> {
    let distances = names.into_iter().map(|name| (strsim::osa_distance(written, name), name));
    let (distance, closest) = distances.min()?;
    (distance <= closest.len().div_ceil(3)).then_some(closest)
}
