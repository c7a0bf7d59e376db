//! The options that `#[managed(flag)]` declares.

use std::collections::HashSet;
use std::ffi::OsString;
use std::fmt;

use clap::{Arg, ArgMatches, Command, ValueHint};
use enhance_runtime::problem::Result;
use enhance_runtime::schema::{PropertySchema, ScalarKind, Shape};

use super::clashes::{NameOwner, OptionNames};
use super::declared::{Section, choices, is_bool, joined, summary};
use super::repeated::{self, LoggingParser};
use crate::config::given::{FlagEffect, GivenArgument};
use crate::flag_names::{long_flag, negated_flag};
use crate::{Managed, Model, Source};

pub(super) const HEADING: &str = "Settings";

/// The flags of the settings that are marked `#[managed(flag)]`, for a host that builds its own
/// clap command. [`App`](super::App) does this itself.
///
/// ```
/// use enhance::cli::Flags;
/// use enhance::prelude::*;
///
/// #[derive(Managed)]
/// struct Config {
///     #[managed(flag)]
///     line_width: u32,
/// }
///
/// let flags = Flags::of::<Config>();
/// let command = flags.add_to(clap::Command::new("tidy"))?;
/// let matches = command.get_matches_from(["tidy", "--line-width", "80"]);
///
/// let mut config = Node::<Config>::new(Scope::global());
/// config.load(flags.source(&matches))?;
/// assert_eq!(config.line_width, 80);
/// # Ok::<(), enhance::Error>(())
/// ```
///
/// A boolean gets `--x` and `--no-x`. Each use of a list's flag gives one element, commas included.
/// Together they replace the list of a lower layer, unless it is marked `append`, and an empty value
/// empties it. A map's flag takes `KEY=VALUE`. The elements of containers have no flags.
#[derive(Clone, Default)]
pub struct Flags(Vec<Flag>);

#[derive(Clone)]
pub(super) struct Flag {
    pub path: String,
    /// Without its dashes.
    long: String,
    property: &'static PropertySchema,
}

impl Flags {
    /// The flags of a type, and of the types inside it.
    pub fn of<T: Managed>() -> Self {
        Self::of_sections(&[Section::of_node(T::schema())])
    }

    /// The flags of the top-level elements that a model's rules create so far. This runs no rule,
    /// and so finds no extensions.
    pub fn of_model(model: &Model) -> Self {
        Self::of_sections(&Section::of_model(model))
    }

    pub(super) fn of_sections(sections: &[Section]) -> Self {
        let mut flags: Vec<Flag> = Vec::new();
        for section in sections {
            let start = flags.len();
            section.each_property(&mut |names, property| {
                if !property.has_flag() {
                    return;
                }
                let path = joined(&section.path, names);
                let long = long_flag(&joined(&section.key, names), property.flag_name());
                // Two variants of an enum can have the same field.
                if !flags[start..].iter().any(|known| known.path == path && known.long == long) {
                    flags.push(Flag { path, long, property });
                }
            });
        }
        Self(flags)
    }

    /// Adds the flags to `command`. They may be given before or after a subcommand.
    ///
    /// # Errors
    ///
    /// Two flags have one name, or one has the name of an option of `command` or its subcommands.
    pub fn add_to(&self, command: Command) -> Result<Command> {
        let mut names = OptionNames::of(&command);
        self.claim_names(&mut names);
        names.check()?;
        let parser = LoggingParser::default();
        Ok(command.args(self.iter().flat_map(|flag| flag.documented_options(&parser))))
    }

    /// What the flags in `matches` set, in the order given. Those that were not given set nothing.
    pub fn source(&self, matches: &ArgMatches) -> Source {
        let mut reader = FlagReader::new(self);
        let given = repeated::all_values(matches).into_iter();
        Source::given(given.filter_map(|(name, value)| reader.read(&name, value)).collect())
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &Flag> {
        self.0.iter()
    }

    pub(super) fn claim_names<'a>(&'a self, names: &mut OptionNames<'a>) {
        for flag in self.iter() {
            for name in flag.names() {
                names.claim(name, NameOwner::Setting(&flag.path));
            }
        }
    }

    /// The flag that is typed as `name`, dashes included.
    pub(super) fn named(&self, name: &str) -> Option<&Flag> {
        self.iter().find(|flag| flag.is_named(name))
    }
}

impl Flag {
    /// Each way to type it, dashes included.
    pub fn names(&self) -> impl Iterator<Item = String> {
        let short = self.property.short_flag().map(|letter| format!("-{letter}"));
        [short, Some(format!("--{}", self.long)), self.negation()].into_iter().flatten()
    }

    fn negation(&self) -> Option<String> {
        is_bool(self.property.schema()).then(|| negated_flag(&self.long))
    }

    fn is_named(&self, name: &str) -> bool {
        match name.strip_prefix("--") {
            Some(long) if long == self.long => true,
            Some(long) => {
                long.strip_prefix("no-") == Some(&self.long) && is_bool(self.property.schema())
            }
            None => name.chars().nth(1) == self.property.short_flag(),
        }
    }

    /// The option for one of its names, with no help.
    pub fn option(&self, name: &str, parser: &LoggingParser) -> Arg {
        let option = repeated::shared_option(name, parser.clone());
        if !is_bool(self.property.schema()) {
            return option.allow_negative_numbers(true);
        }
        let is_on = self.negation().is_none_or(|negation| negation != name);
        option.num_args(0).default_missing_value(if is_on { "true" } else { "false" })
    }

    /// Its options as `--help` shows them, where the short and the long name are one option.
    pub fn documented_options(&self, parser: &LoggingParser) -> Vec<Arg> {
        let property = self.property;
        let name = format!("--{}", self.long);
        let docs = property.docs();
        let default = self.default().map(|text| format!(" [default: {text}]")).unwrap_or_default();
        let brief = summary(&docs);
        let mut option = self
            .option(&name, parser)
            .short(property.short_flag())
            .help(format!("{}{default}", brief.trim_end_matches('.')).trim().to_owned());
        if docs.trim().contains("\n\n") {
            let paragraphs: Vec<_> = docs.split("\n\n").map(summary).collect();
            option = option.long_help(paragraphs.join("\n\n") + &default);
        }
        let mut options = match self.negation() {
            Some(negation) => {
                vec![option, self.option(&negation, parser).help(format!("The opposite of {name}"))]
            }
            None => vec![self.with_value_help(option, parser)],
        };
        for option in &mut options {
            *option = option.clone().help_heading(HEADING).hide(property.deprecation().is_some());
        }
        options
    }

    fn with_value_help(&self, option: Arg, parser: &LoggingParser) -> Arg {
        let schema = self.property.schema();
        let core = match &schema.core().shape {
            Shape::List(list) => (list.element)().core(),
            _ => schema.core(),
        };
        let (value_name, hint) = match &core.shape {
            Shape::Map(_) => ("KEY=VALUE", ValueHint::Other),
            Shape::Scalar(ScalarKind::Path, _) => ("PATH", ValueHint::AnyPath),
            Shape::Scalar(ScalarKind::Integer { .. } | ScalarKind::Float, _) => {
                ("NUMBER", ValueHint::Other)
            }
            Shape::Scalar(ScalarKind::Duration, _) => ("DURATION", ValueHint::Other),
            _ => ("VALUE", ValueHint::Unknown),
        };
        // An enum with data takes more than its words, so they are only for completion.
        let takes_more = matches!(core.shape, Shape::Enum(_));
        let option = option.value_parser(parser.suggesting(choices(schema)));
        option.value_name(value_name).value_hint(hint).hide_possible_values(takes_more)
    }

    /// The default, if it is documented or its Rust expression is also what a user would type.
    fn default(&self) -> Option<&'static str> {
        let is_literal = |text: &&str| {
            let is_string = text.starts_with('"') && text.ends_with('"');
            is_string || text.parse::<f64>().is_ok() || text.parse::<bool>().is_ok()
        };
        self.property.default_doc().or(self.property.default_expression().filter(is_literal))
    }
}

/// Turns the uses of flags into writes.
pub(super) struct FlagReader<'a> {
    flags: &'a Flags,
    /// The lists that a flag has replaced, to which its later uses add.
    started_lists: HashSet<&'a str>,
}

impl<'a> FlagReader<'a> {
    pub fn new(flags: &'a Flags) -> Self {
        Self { flags, started_lists: HashSet::new() }
    }

    /// `None` if no flag is typed as `name`.
    pub fn read(&mut self, name: &str, value: OsString) -> Option<GivenArgument> {
        let flag = self.flags.named(name)?;
        let schema = flag.property.schema();
        let effect = match schema.core().shape {
            Shape::List(_) if schema.grows() => {
                let is_first = self.started_lists.insert(&flag.path);
                match is_first {
                    _ if value.is_empty() => FlagEffect::Set,
                    true => FlagEffect::StartList,
                    false => FlagEffect::AddElement,
                }
            }
            Shape::Map(_) => FlagEffect::SetEntry,
            _ => FlagEffect::Set,
        };
        Some(GivenArgument::Flag { name: name.to_owned(), path: flag.path.clone(), value, effect })
    }
}

impl fmt::Debug for Flags {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.iter().map(|flag| (&flag.long, &flag.path))).finish()
    }
}
