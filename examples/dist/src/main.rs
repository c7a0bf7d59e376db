//! The command line of `dist`.

use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use clap::{Parser, Subcommand};
use dist::{Event, Plan};
use enhance::Model;
use enhance::cli::{self, Host};

/// Where settings are looked for. The second lets `cargo run -p dist` pack this example.
const DEFAULT_FILES: [&str; 2] = ["dist.toml", "examples/dist/dist.toml"];

/// Packs a project's files for release. With no command, it runs every task.
#[derive(Parser)]
#[command(version)]
struct Arguments {
    #[command(flatten)]
    options: cli::Options,
    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(Subcommand)]
enum Command {
    /// Run tasks, each after those that it needs
    Run {
        /// The tasks to run, if not all
        tasks: Vec<String>,
    },
    #[command(flatten)]
    Inspect(cli::Command),
}

fn main() -> ExitCode {
    let Arguments { options, command } = Arguments::parse();
    let command = command.unwrap_or(Command::Run { tasks: Vec::new() });

    let found = DEFAULT_FILES.into_iter().find(|file| Path::new(file).exists());
    let default_file = Path::new(found.unwrap_or(DEFAULT_FILES[0]));
    let host = Host::new("dist")
        .title("The settings of dist")
        .default_file(default_file)
        .env_prefix("DIST")
        .sources(|source| source.allow_extends().interpolate());

    // The project directory is that of the first settings file.
    let first_file = options.files().first().map_or(default_file, |file| file);
    let project_dir = first_file.parent().unwrap_or(Path::new("."));
    let mut model = match dist::new_model(project_dir) {
        Ok(model) => model,
        Err(error) => return cli::report(&error),
    };
    let loaded = options.load_with(&host, &mut model);

    match command {
        Command::Inspect(command) => command.execute(&host, &model, loaded).print(),
        Command::Run { tasks } => match loaded.and_then(|()| run(&model, &tasks)) {
            Ok(()) => ExitCode::SUCCESS,
            Err(error) => cli::report(&error),
        },
    }
}

fn run(model: &Model, tasks: &[String]) -> enhance::Result<()> {
    let plan = Plan::new(model, tasks);
    cli::warn(&model.warnings());
    plan?.run(|task, event| {
        // `println!` would panic on a closed pipe. The release continues instead.
        let _ = show(task, event);
    })
}

fn show(task: &str, event: Event<'_>) -> io::Result<()> {
    match event {
        Event::Wrote(file) => {
            let current_dir = std::env::current_dir().unwrap_or_default();
            let file = file.strip_prefix(current_dir).unwrap_or(&file);
            writeln!(io::stdout(), "{task}: wrote {}", file.display())
        }
        Event::Disabled => writeln!(io::stdout(), "{task}: skipped, as it is not enabled"),
        Event::Blocked(dependency) => {
            writeln!(io::stdout(), "{task}: skipped, as it needs {dependency}")
        }
        Event::Retrying(error) => writeln!(io::stderr(), "{task}: {error}; trying again"),
    }
}
