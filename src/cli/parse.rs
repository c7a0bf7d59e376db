//! Adding an `App`'s options to the host's clap command, and parsing the command line.
//!
//! A first attempt adds only the options that appear in the arguments, with no help text. If clap
//! rejects that, a second has everything, and its error or help page is what the user sees.
//!
//! The words after `config` are parsed by a command of their own. So `config list --format json`
//! works even if the host has a global `--format`, or a setting has that flag.

use std::ffi::OsString;

use clap::error::ErrorKind;
use clap::parser::ValueSource;
use clap::{Arg, ArgMatches, Command, FromArgMatches, Subcommand, ValueHint, value_parser};
use enhance_runtime::problem::{Problem, ProblemKind, Result};

use super::App;
use super::clashes::{NameOwner, OptionNames, check_subcommand};
use super::config_command::{ConfigRequest, MODEL_COMMANDS};
use super::files::{FileOptions, user_file};
use super::flags::{FlagReader, Flags, HEADING};
use super::loading::Configured;
use super::repeated::{self, LoggingParser};
use crate::config::Format;
use crate::config::given::GivenArgument;
use crate::config::home::expand_home;

const CONFIG_WORDS: &str = "enhance-words";

/// An option that `App` adds whatever the settings are.
#[derive(Clone, Copy, PartialEq, Eq)]
enum AppOption {
    Config,
    ConfigFormat,
    NoConfig,
    Set,
}

/// Each with its name, dashes included.
fn app_options(app: &App) -> Vec<(AppOption, String)> {
    let mut options = Vec::new();
    if let Some(name) = &app.config_option {
        options.extend([
            (AppOption::Config, format!("--{name}")),
            (AppOption::ConfigFormat, format!("--{name}-format")),
            (AppOption::NoConfig, format!("--no-{name}")),
        ]);
    }
    options.extend(app.set_option.as_ref().map(|name| (AppOption::Set, format!("--{name}"))));
    options
}

impl AppOption {
    fn option(self, name: &str, parser: &LoggingParser) -> Arg {
        let option = repeated::shared_option(name, parser.clone()).help_heading(HEADING);
        match self {
            Self::Config => option
                .value_name("FILE")
                .value_hint(ValueHint::FilePath)
                .help("Load this file instead of the project's; later files take precedence"),
            Self::ConfigFormat => option
                .value_name("FORMAT")
                .value_parser(parser.suggesting(vec!["toml", "json", "yaml"]))
                .help("The format of a file whose extension does not say"),
            Self::NoConfig => option
                .num_args(0)
                .default_missing_value("true")
                .help("Search for no settings files"),
            Self::Set => option
                .value_name("KEY=VALUE")
                .help("Override a setting, or add to a list with KEY+=VALUE"),
        }
    }

    fn renamed_by(self) -> &'static str {
        if self == Self::Set { "set_option" } else { "config_option" }
    }
}

/// What the command line says of the settings.
#[derive(Default)]
pub(super) struct GivenSettings {
    pub files: FileOptions,
    pub arguments: Vec<GivenArgument>,
}

impl GivenSettings {
    /// Picks out the `App`'s own options without clap, which needs the flags that their files lead
    /// to. This is wrong if such a word is the value of another option, so check it after parsing.
    pub fn guess(app: &App, words: &[OsString]) -> Self {
        let options = app_options(app);
        let mut given = Self::default();
        let mut words = words.iter().take_while(|word| *word != "--");
        while let Some(word) = words.next() {
            let word = word.to_string_lossy();
            let (name, attached) = match word.split_once('=') {
                Some((name, value)) => (name, Some(value.into())),
                None => (&*word, None),
            };
            let Some((option, _)) = options.iter().find(|(_, known)| known == name) else {
                continue;
            };
            let value = match option {
                AppOption::NoConfig => None,
                _ => attached.or_else(|| words.next().cloned()),
            };
            // Parsing reports an unknown format.
            let _ = given.add(*option, value.unwrap_or_default());
        }
        given
    }

    fn add(&mut self, option: AppOption, value: OsString) -> Result<()> {
        match option {
            AppOption::Config => self.files.given.push(expand_home(value.as_ref()).into_owned()),
            AppOption::ConfigFormat => {
                self.files.format = Some(value.to_string_lossy().parse::<Format>()?);
            }
            AppOption::NoConfig => self.files.skips_search = true,
            AppOption::Set => self.arguments.push(GivenArgument::Assignment(value)),
        }
        Ok(())
    }

    /// The arguments that apply plugins.
    pub fn plugin_arguments(&self) -> Vec<GivenArgument> {
        self.arguments.iter().filter(|argument| argument.applies_plugins()).cloned().collect()
    }
}

pub(super) struct ParsedLine {
    pub action: LineAction,
    pub settings: GivenSettings,
}

/// What a command line asks for.
pub(super) enum LineAction {
    /// The tool's own work.
    Run(ArgMatches),
    /// A `config` command, with warnings about the host's options, which it ignores.
    Config(ConfigRequest, Vec<Problem>),
}

/// Whether a command is built to parse some arguments, or to show help and suggestions too.
#[derive(Clone, Copy)]
pub(super) enum Detail<'w> {
    OnlyFor(&'w [OsString]),
    Full,
}

/// All that the arguments of a program can be.
#[derive(Clone, Copy)]
pub(super) struct Grammar<'a> {
    pub app: &'a App,
    pub configured: Configured,
    pub host_command: fn() -> Command,
    pub flags: &'a Flags,
}

impl Grammar<'_> {
    /// Fails if two options or subcommands have one name, or if clap would reject a name.
    pub fn check_names(&self) -> Result<()> {
        let command = (self.host_command)();
        let app = self.app;
        let mut renamed =
            [&app.config_command, &app.config_option, &app.set_option].into_iter().flatten();
        if let Some(name) = renamed.find(|name| name.is_empty() || name.starts_with('-')) {
            let message = format!("{name:?} cannot be the name of an option or a subcommand");
            let problem = Problem::new(ProblemKind::InvalidValue, message);
            return Err(problem.with_help("give a name without leading dashes").into());
        }
        if let Some(name) = &app.config_command {
            check_subcommand(&command, name)?;
        }
        let mut names = OptionNames::of(&command);
        for (option, name) in app_options(app) {
            names.claim(name, NameOwner::App(option.renamed_by()));
        }
        self.flags.claim_names(&mut names);
        names.check()
    }

    pub fn parse(&self, words: &[OsString], detail: Detail<'_>) -> Result<ParsedLine, clap::Error> {
        // With `infer_subcommands`, clap takes the start of the name too.
        if let Some(name) = &self.app.config_command
            && words.iter().skip(1).any(|word| name.as_bytes().starts_with(word.as_encoded_bytes()))
        {
            // The tool's own required arguments are not required for `config`.
            let command = self.command(detail).subcommand_negates_reqs(true);
            let matches = command.try_get_matches_from(words)?;
            if let Some(inner) = matches.subcommand_matches(name) {
                return self.parse_config(&matches, inner, detail);
            }
        }
        let matches = self.command(detail).try_get_matches_from(words)?;
        let settings = self.read(repeated::all_values(&matches))?;
        Ok(ParsedLine { action: LineAction::Run(matches), settings })
    }

    fn parse_config(
        &self,
        outer: &ArgMatches,
        inner: &ArgMatches,
        detail: Detail<'_>,
    ) -> Result<ParsedLine, clap::Error> {
        let words = inner.get_many::<OsString>(CONFIG_WORDS).unwrap_or_default();
        let matches = self.config_command(detail).try_get_matches_from(words)?;
        let settings = self.read([outer, &matches].map(repeated::all_values).concat())?;
        let mut warnings = Vec::new();
        for argument in (self.host_command)().get_arguments() {
            let id = argument.get_id().as_str();
            if outer.value_source(id) == Some(ValueSource::CommandLine) {
                let name = argument.get_long().map_or(id.to_owned(), |long| format!("--{long}"));
                let command = outer.subcommand_name().unwrap_or_default();
                let message = format!("`{name}` has no effect on `{command}`");
                warnings.push(Problem::new(ProblemKind::Unsupported, message));
            }
        }
        let action = LineAction::Config(ConfigRequest::from_arg_matches(&matches)?, warnings);
        Ok(ParsedLine { action, settings })
    }

    fn read(&self, values: Vec<(String, OsString)>) -> Result<GivenSettings, clap::Error> {
        let options = app_options(self.app);
        let mut given = GivenSettings::default();
        let mut flags = FlagReader::new(self.flags);
        for (name, value) in values {
            match options.iter().find(|(_, known)| *known == name) {
                Some((option, _)) => given.add(*option, value).map_err(|error| {
                    clap::Error::raw(ErrorKind::InvalidValue, format!("{name}: {error}\n"))
                })?,
                None => given.arguments.extend(flags.read(&name, value)),
            }
        }
        Ok(given)
    }

    /// The host's command with all that the `App` adds.
    pub fn command(&self, detail: Detail<'_>) -> Command {
        let mut command = (self.host_command)().name(self.app.name.clone());
        command = command.args(self.options(detail, &OptionNames::default()));
        if let Some(name) = &self.app.config_command {
            if !command.has_subcommands() {
                // Otherwise clap would take a file called `help` for a subcommand.
                command = command.disable_help_subcommand(true);
            }
            command = command.subcommand(self.config_placeholder(name, detail));
        }
        if let Detail::Full = detail {
            let sources = self.sources_help();
            let extended = |own: Option<&clap::builder::StyledStr>| {
                own.map(|own| format!("{}\n\n{sources}", own.ansi()))
            };
            let long_help = extended(command.get_after_long_help());
            let help = extended(command.get_after_help()).unwrap_or_else(|| sources.clone());
            command = command.after_help(help);
            if let Some(long_help) = long_help {
                command = command.after_long_help(long_help);
            }
        }
        command
    }

    /// The subcommand that only collects the words for [`config_command`](Self::config_command).
    fn config_placeholder(&self, name: &str, detail: Detail<'_>) -> Command {
        let words = Arg::new(CONFIG_WORDS)
            .num_args(0..)
            .trailing_var_arg(true)
            .allow_hyphen_values(true)
            .value_parser(value_parser!(OsString));
        let command = Command::new(name.to_owned()).about(ABOUT).disable_help_flag(true).arg(words);
        match detail {
            Detail::OnlyFor(_) => command,
            Detail::Full => command.override_help(self.config_command(detail).render_help()),
        }
    }

    pub fn config_command(&self, detail: Detail<'_>) -> Command {
        let name = self.app.config_command.clone().unwrap_or_default();
        let mut command = ConfigRequest::augment_subcommands(Command::new(name.clone()))
            .bin_name(format!("{} {name}", self.app.name))
            .about(ABOUT)
            .no_binary_name(true)
            .subcommand_required(true)
            .arg_required_else_help(true);
        if let Configured::Node(_) = self.configured {
            for name in MODEL_COMMANDS {
                command = command.mut_subcommand(name, |subcommand| subcommand.hide(true));
            }
        }
        let options = self.options(detail, &OptionNames::of(&command));
        command.args(options)
    }

    /// The flags and the `App`'s own options, except for those whose names are `taken`.
    fn options(&self, detail: Detail<'_>, taken: &OptionNames<'_>) -> Vec<Arg> {
        let parser = LoggingParser::default();
        let mut options = Vec::new();
        for flag in self.flags.iter() {
            if flag.names().any(|name| taken.contains(&name)) {
                continue;
            }
            match detail {
                Detail::Full => options.extend(flag.documented_options(&parser)),
                Detail::OnlyFor(words) => {
                    let used = flag.names().filter(|name| may_be_used(name, words));
                    options.extend(used.map(|name| flag.option(&name, &parser)));
                }
            }
        }
        for (option, name) in app_options(self.app) {
            let is_needed = !matches!(detail, Detail::OnlyFor(words) if !may_be_used(&name, words));
            if is_needed && !taken.contains(&name) {
                options.push(option.option(&name, &parser));
            }
        }
        options
    }

    fn sources_help(&self) -> String {
        let app = self.app;
        let mut lines = vec!["Settings come from, lowest precedence first:".to_owned()];
        lines.extend(user_file(app).map(|path| path.display().to_string()));
        for (file, table) in &app.manifests {
            lines.push(format!("[{table}] in the nearest {}", file.display()));
        }
        let names: Vec<_> =
            app.project_files.iter().map(|name| name.display().to_string()).collect();
        if !names.is_empty() {
            lines.push(format!("the nearest {}", names.join(" or ")));
        }
        lines
            .extend(app.variable_prefix().map(|prefix| format!("{prefix}* environment variables")));
        lines.push("the command line".to_owned());
        lines.join("\n  ")
    }
}

const ABOUT: &str = "Show, change and check the settings";

/// Whether the option `name` may be among `words`. Short options can be run together, as in `-vw`.
fn may_be_used(name: &str, words: &[OsString]) -> bool {
    words.iter().map(|word| word.as_encoded_bytes()).any(|word| match name.as_bytes() {
        [b'-', letter] => {
            word.starts_with(b"-") && !word.starts_with(b"--") && word.contains(letter)
        }
        long => word.starts_with(long),
    })
}
