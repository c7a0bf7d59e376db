//! One run of an `App`: parse the command line, load the settings, and do what was asked.

use std::ffi::OsString;
use std::process::{ExitCode, Termination};
use std::sync::Arc;

use clap::error::{ContextKind, ContextValue, ErrorKind};
use clap::{ArgMatches, Command, Parser};
use enhance_engine::read::Sealed;
use enhance_runtime::erased::mismatch;
use enhance_runtime::problem::{Error, Problem, ProblemKind, Result};

use super::config::{complete, completion_script, execute};
use super::config_command::{ConfigCommand, ConfigRequest};
use super::declared::Section;
use super::dormant::{unapplied_plugins, with_same_plugins};
use super::files::SettingsFiles;
use super::flags::Flags;
use super::loading::{AppLayers, Configured, LoadedModel, NodeType, keep_problems, seal};
use super::parse::{Detail, GivenSettings, Grammar, LineAction, ParsedLine};
use super::{App, Host, Options, Outcome, report, warn};
use crate::config::given::GivenArgument;
use crate::model::PLUGINS_KEY;
use crate::{Blank, Closed, Managed, Model, Source};

/// A model with its settings, from [`App::start_model`].
#[derive(Debug)]
pub struct Invocation {
    model: Model,
    problems: Vec<Problem>,
    host: Host,
    overrides: Vec<Source>,
}

impl Invocation {
    /// The model, in which no rule has run yet.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// The result of loading the settings. Check it before you use the model.
    ///
    /// # Errors
    ///
    /// The problems of every source that did not load.
    pub fn loaded(&self) -> Result<()> {
        Error::check(self.problems.clone())
    }

    /// The program, for [`Command::execute`](super::Command::execute).
    pub fn host(&self) -> &Host {
        &self.host
    }

    /// The environment variables, and then the flags and `--set`, to load into other models too.
    pub fn overrides(&self) -> &[Source] {
        &self.overrides
    }
}

impl App {
    /// Runs the program, with its settings in one `T`.
    ///
    /// `work` is called unless the command line is wrong, the settings are, or the user asked for
    /// help or for `config`. It may return `Ok(())` or an exit code. Its errors are printed.
    #[must_use = "return this from `main`"]
    pub fn run<A: Parser, T: Managed + Blank, R: Termination>(
        self,
        work: impl FnOnce(A, Closed<T>) -> Result<R>,
    ) -> ExitCode {
        match self.start() {
            Ok((arguments, settings)) => exit_code(work(arguments, settings)),
            Err(code) => code,
        }
    }

    /// Like [`run`](Self::run), with a model that has the [`plugins`](Self::plugins).
    ///
    /// Only the rules that `work` needs are run, and their warnings are printed when it returns.
    /// To report the mistakes in every table first, call [`Model::close_all`].
    #[must_use = "return this from `main`"]
    pub fn run_model<A: Parser, R: Termination>(
        self,
        work: impl FnOnce(A, &Model) -> Result<R>,
    ) -> ExitCode {
        match self.start_model() {
            Ok((arguments, invocation)) => {
                let model = invocation.model();
                let code = exit_code(invocation.loaded().and_then(|()| work(arguments, model)));
                warn(&model.warnings());
                code
            }
            Err(code) => code,
        }
    }

    /// What [`run`](Self::run) does before it calls the tool, for a `main` that is `async` or has
    /// its own errors.
    ///
    /// # Errors
    ///
    /// The run is over, and its help, `config` output or errors have been printed. Exit with this
    /// code, which may be success.
    pub fn start<A: Parser, T: Managed + Blank>(mut self) -> Result<(A, Closed<T>), ExitCode> {
        self.host.set_command(A::command);
        let (matches, sealed) = start_node(&self, A::command, NodeType::of::<T>())?;
        let settings = Closed::of(&sealed, &[]).unwrap_or_else(|| mismatch());
        Ok((own_arguments(matches)?, settings))
    }

    /// What [`run_model`](Self::run_model) does before it calls the tool. The model's warnings and
    /// the [problems of loading](Invocation::loaded) are left for the caller to show.
    ///
    /// # Errors
    ///
    /// As for [`start`](Self::start).
    pub fn start_model<A: Parser>(mut self) -> Result<(A, Invocation), ExitCode> {
        self.host.set_command(A::command);
        let (matches, invocation) = start_model(self, A::command)?;
        Ok((own_arguments(matches)?, invocation))
    }

    /// Runs one `config` command on a `T` and prints nothing, for a host that parses its own
    /// arguments.
    pub fn execute<T: Managed + Blank>(
        &self,
        command: &ConfigCommand,
        options: &Options,
    ) -> Outcome {
        execute_with(self, Configured::Node(NodeType::of::<T>()), command, options)
    }

    /// Like [`execute`](Self::execute), on a model that has the [`plugins`](Self::plugins).
    pub fn execute_model(&self, command: &ConfigCommand, options: &Options) -> Outcome {
        execute_with(self, Configured::Model, command, options)
    }
}

fn execute_with(
    app: &App,
    configured: Configured,
    command: &ConfigCommand,
    options: &Options,
) -> Outcome {
    let files = app.find_files(options);
    let arguments: Vec<_> =
        options.assignments.iter().cloned().map(GivenArgument::Assignment).collect();
    execute(command, AppLayers { app, files: &files, arguments: &arguments }, configured)
}

fn exit_code(result: Result<impl Termination>) -> ExitCode {
    result.map_or_else(|error| report(&error), Termination::report)
}

fn own_arguments<A: Parser>(mut matches: ArgMatches) -> Result<A, ExitCode> {
    A::from_arg_matches_mut(&mut matches)
        .map_err(|error| show_usage(&error.format(&mut A::command())))
}

/// Prints clap's error, help or version.
fn show_usage(error: &clap::Error) -> ExitCode {
    // As in clap, a closed pipe changes nothing.
    let _ = error.print();
    ExitCode::from(u8::try_from(error.exit_code()).unwrap_or(2))
}

fn start_node(
    app: &App,
    host_command: fn() -> Command,
    node_type: NodeType,
) -> Result<(ArgMatches, Arc<Sealed>), ExitCode> {
    if app.has_plugins() {
        let problem = Problem::new(ProblemKind::Unsupported, "a lone node has no plugins");
        return Err(report(&problem.with_help("call `App::run_model`").into()));
    }
    let words = app.words();
    let flags = Flags::of_sections(&[Section::of_node(node_type.schema)]);
    let grammar =
        Grammar { app, configured: Configured::Node(node_type), host_command, flags: &flags };
    grammar.check_names().map_err(|error| report(&error))?;
    let ParsedLine { action, settings } = grammar
        .parse(&words, Detail::OnlyFor(&words))
        .or_else(|_| grammar.parse(&words, Detail::Full))
        .map_err(|error| show_usage(&error))?;

    let files = SettingsFiles::find(app, &settings.files);
    let layers = AppLayers { app, files: &files, arguments: &settings.arguments };
    let matches = unless_config(action, grammar, layers)?;
    let mut node = layers.new_node(node_type);
    let loaded = layers.load_node(&mut *node);
    let (sealed, problems) = seal(node, node_type.schema);
    // What is missing after a failed load may be in the file that failed.
    let checked = loaded.and(Error::check(problems)).map_err(|error| report(&error));
    warn(&sealed.warnings);
    checked.map(|()| (matches, sealed))
}

/// The settings files say which plugins apply, and so which flags there are. So they are loaded
/// before clap parses the command line, and the flags are loaded on top afterwards.
fn start_model(
    app: App,
    host_command: fn() -> Command,
) -> Result<(ArgMatches, Invocation), ExitCode> {
    let words = app.words();
    let guess = GivenSettings::guess(&app, &words);
    let mut files = SettingsFiles::find(&app, &guess.files);
    let load = |files: &SettingsFiles, given: &GivenSettings| {
        let layers = AppLayers { app: &app, files, arguments: &given.plugin_arguments() };
        layers.load_model().map_err(|error| report(&error))
    };
    let mut loaded = load(&files, &guess)?;

    let flags = Flags::of_model(&loaded.model);
    let grammar = Grammar { app: &app, configured: Configured::Model, host_command, flags: &flags };
    let ParsedLine { action, mut settings } = parse_for_model(grammar, &words, &loaded)?;
    if settings.files != guess.files || settings.plugin_arguments() != guess.plugin_arguments() {
        files = SettingsFiles::find(&app, &settings.files);
        loaded = load(&files, &settings)?;
    }

    let layers = AppLayers { app: &app, files: &files, arguments: &settings.arguments };
    let matches = unless_config(action, grammar, layers)?;
    let overrides = app.environment().into_iter().chain([layers.argument_source()]).collect();
    let LoadedModel { mut model, mut problems, .. } = loaded;
    settings.arguments.retain(|argument| !argument.applies_plugins());
    let remaining = AppLayers { app: &app, files: &files, arguments: &settings.arguments };
    keep_problems(model.load(remaining.argument_source()), &mut problems);
    let host = files.host_with_default_file(&app);
    Ok((matches, Invocation { model, problems, host, overrides }))
}

fn parse_for_model(
    grammar: Grammar<'_>,
    words: &[OsString],
    loaded: &LoadedModel,
) -> Result<ParsedLine, ExitCode> {
    if let Err(clash) = grammar.check_names() {
        return parse_without_flags(grammar, words, &clash).ok_or_else(|| report(&clash));
    }
    let first_error = match grammar.parse(words, Detail::OnlyFor(words)) {
        Ok(parsed) => return Ok(parsed),
        Err(error) => error.kind(),
    };
    // Only rules reveal extensions, so their flags are looked for only if they may be wanted.
    let may_want_more = matches!(
        first_error,
        ErrorKind::UnknownArgument
            | ErrorKind::DisplayHelp
            | ErrorKind::DisplayHelpOnMissingArgumentOrSubcommand
    );
    let all_flags = may_want_more.then(|| flags_with(grammar.app, &loaded.model, None)).flatten();
    let grammar = Grammar { flags: all_flags.as_ref().unwrap_or(grammar.flags), ..grammar };
    grammar.check_names().map_err(|error| report(&error))?;
    let parsed = grammar.parse(words, Detail::OnlyFor(words));
    parsed.or_else(|_| grammar.parse(words, Detail::Full)).map_err(|mut error| {
        if let Some((flag, plugin)) = unapplied_flag(grammar.app, &loaded.model, &error) {
            // A file that failed to load may be what applies the plugin.
            if let Err(error) = Error::check(loaded.problems.clone()) {
                return report(&error);
            }
            let tip = format!(
                "'{flag}' belongs to the plugin '{plugin}'; to apply it, add it to \
                 '{PLUGINS_KEY}' in a settings file"
            );
            error.remove(ContextKind::SuggestedArg);
            error.insert(ContextKind::Suggested, ContextValue::StyledStrs(vec![tip.into()]));
        }
        show_usage(&error)
    })
}

/// If the flags of two plugins `clash`, the user still needs `config` to take one of them out.
fn parse_without_flags(
    grammar: Grammar<'_>,
    words: &[OsString],
    clash: &Error,
) -> Option<ParsedLine> {
    let grammar = Grammar { flags: &Flags::of_sections(&[]), ..grammar };
    grammar.check_names().ok()?;
    let mut parsed = grammar.parse(words, Detail::OnlyFor(words)).ok()?;
    let LineAction::Config(ConfigRequest::Settings(command), warnings) = &mut parsed.action else {
        return None;
    };
    warnings.extend_from_slice(clash.problems());
    // `check` must not pass while the tool cannot start.
    (!matches!(command, ConfigCommand::Check { .. })).then_some(parsed)
}

/// The flags of `model`'s plugins and perhaps one more, those of extensions included.
fn flags_with(app: &App, model: &Model, extra: Option<&str>) -> Option<Flags> {
    let copy = with_same_plugins(app, model, extra)?;
    let mut sections = Section::of_model(if extra.is_some() { &copy } else { model });
    sections.extend(Section::of_extensions(&copy));
    Some(Flags::of_sections(&sections))
}

/// The unknown flag that `error` is about, if it belongs to a plugin that is not applied, and that
/// plugin's id.
fn unapplied_flag(app: &App, model: &Model, error: &clap::Error) -> Option<(String, String)> {
    let flag = error.get(ContextKind::InvalidArg)?.to_string();
    let has_flag = |id: &String| {
        error.kind() == ErrorKind::UnknownArgument
            && flag.starts_with('-')
            && flags_with(app, model, Some(id)).is_some_and(|flags| flags.named(&flag).is_some())
    };
    let plugin = unapplied_plugins(model).into_iter().find(has_flag)?;
    Some((flag, plugin))
}

/// Runs the `config` command, if that is the action. Otherwise returns the tool's own arguments.
fn unless_config(
    action: LineAction,
    grammar: Grammar<'_>,
    layers: AppLayers<'_>,
) -> Result<ArgMatches, ExitCode> {
    let (request, warnings) = match action {
        LineAction::Run(matches) => return Ok(matches),
        LineAction::Config(request, warnings) => (request, warnings),
    };
    warn(&warnings);
    let text = match request {
        ConfigRequest::Settings(command) => {
            return Err(execute(&command, layers, grammar.configured).print());
        }
        ConfigRequest::Completions { shell } => completion_script(grammar.app, shell),
        ConfigRequest::Complete { shell, words } => complete(grammar, shell, &words),
    };
    Err(Outcome::new(Ok(text), Vec::new()).print())
}
