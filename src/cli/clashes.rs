//! Finding a name that two options have, on which clap would panic or silently pick one.

use std::collections::HashMap;

use clap::Command;
use enhance_runtime::problem::{Error, Problem, ProblemKind, Result};

/// Who has a name on the command line.
#[derive(Clone, Copy)]
pub(super) enum NameOwner<'a> {
    /// The program's own arguments.
    Host,
    /// An option of `App`, with the method that renames it.
    App(&'static str),
    /// The flag of the setting at this path.
    Setting(&'a str),
}

/// The names of options, with their dashes.
#[derive(Default)]
pub(super) struct OptionNames<'a> {
    owners: HashMap<String, NameOwner<'a>>,
    problems: Vec<Problem>,
}

impl<'a> OptionNames<'a> {
    /// The names in `command`. Those of its subcommands count, since our options are global.
    pub fn of(command: &Command) -> Self {
        let mut names = Self::default();
        names.add_command(command);
        if !command.is_disable_help_flag_set() {
            names.add_own(["help"], ['h']);
        }
        names
    }

    fn add_command(&mut self, command: &Command) {
        if !command.is_disable_version_flag_set() {
            self.add_own(["version"], ['V']);
        }
        for argument in command.get_arguments() {
            self.add_own(argument.get_long(), argument.get_short());
            self.add_own(
                argument.get_all_aliases().unwrap_or_default(),
                argument.get_all_short_aliases().unwrap_or_default(),
            );
        }
        for subcommand in command.get_subcommands() {
            self.add_own(subcommand.get_long_flag(), subcommand.get_short_flag());
            self.add_own(
                subcommand.get_all_long_flag_aliases(),
                subcommand.get_all_short_flag_aliases(),
            );
            self.add_command(subcommand);
        }
    }

    fn add_own<'n>(
        &mut self,
        long: impl IntoIterator<Item = &'n str>,
        short: impl IntoIterator<Item = char>,
    ) {
        let long = long.into_iter().map(|name| format!("--{name}"));
        let short = short.into_iter().map(|letter| format!("-{letter}"));
        self.owners.extend(long.chain(short).map(|name| (name, NameOwner::Host)));
    }

    pub fn contains(&self, name: &str) -> bool {
        self.owners.contains_key(name)
    }

    pub fn claim(&mut self, name: String, owner: NameOwner<'a>) {
        let Some(first) = self.owners.get(&name) else {
            self.owners.insert(name, owner);
            return;
        };
        let message = format!("`{name}` is both {} and {}", first.title(), owner.title());
        let help = match owner {
            NameOwner::App(method) => {
                format!("rename one of them, for example with `App::{method}`")
            }
            _ if name.starts_with("--") => {
                "rename one of them, for example with `#[managed(flag = \"name\")]`".to_owned()
            }
            _ => "give one of them another `short` letter".to_owned(),
        };
        self.problems.push(Problem::new(ProblemKind::Duplicate, message).with_help(help));
    }

    pub fn check(self) -> Result<()> {
        Error::check(self.problems)
    }
}

impl NameOwner<'_> {
    fn title(self) -> String {
        match self {
            Self::Host => "an option of the program".to_owned(),
            Self::App(_) => "an option that `App` adds".to_owned(),
            Self::Setting(path) => format!("the flag of the setting `{path}`"),
        }
    }
}

/// Fails if `command` has a subcommand that is called `name`.
pub(super) fn check_subcommand(command: &Command, name: &str) -> Result<()> {
    if command.find_subcommand(name).is_none() && name != "help" {
        return Ok(());
    }
    let message = format!("`{name}` is both a subcommand of the program and one that `App` adds");
    let problem = Problem::new(ProblemKind::Duplicate, message);
    Err(problem.with_help("rename one of them, for example with `App::config_command`").into())
}
