//! The command line of `dist`.

use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use clap::{Parser, Subcommand};
use dist::{Event, Members, Plan};
use enhance::cli::{self, Host};
use enhance::{Model, Source};

/// Where settings are looked for. The second lets `cargo run -p dist` pack this example.
const DEFAULT_FILES: [&str; 2] = ["dist.toml", "examples/dist/dist.toml"];
const ENV_PREFIX: &str = "DIST";

/// Packs a project's files for release. With no command, it runs every task.
#[derive(Parser)]
#[command(version)]
struct Arguments {
    #[command(flatten)]
    options: cli::Options,
    /// Work on this member of the workspace only
    #[arg(long, global = true, value_name = "NAME")]
    member: Option<String>,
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
    let Arguments { options, member, command } = Arguments::parse();
    let command = command.unwrap_or(Command::Run { tasks: Vec::new() });

    let found = DEFAULT_FILES.into_iter().find(|file| Path::new(file).exists());
    let default_file = Path::new(found.unwrap_or(DEFAULT_FILES[0]));
    let host = Host::new("dist")
        .title("The settings of dist")
        .default_file(default_file)
        .env_prefix(ENV_PREFIX)
        .sources(|source| source.allow_extends().interpolate());

    // The project directory is that of the first settings file.
    let first_file = options.files().first().map_or(default_file, |file| file);
    let project_dir = first_file.parent().unwrap_or(Path::new("."));
    let mut model = match dist::new_model(project_dir) {
        Ok(model) => model,
        Err(error) => return cli::report(&error),
    };
    let mut loaded = options.load_with(&host, &mut model);

    // Environment variables and `--set` apply to every project of a workspace.
    let overrides = [Source::env(ENV_PREFIX), options.arguments()].map(Source::interpolate);
    let load_members = || Members::load(&model, dist::new_model, &overrides);

    let result = match (command, member) {
        (Command::Inspect(command), None) => {
            // `check` itself lists the mistakes of a root that has any.
            if matches!(command, cli::Command::Check { .. })
                && loaded.is_ok()
                && model.close_all().is_ok()
            {
                loaded = load_members().and_then(|members| check_members(&members));
            }
            return command.execute(&host, &model, loaded).print();
        }
        (Command::Inspect(command), Some(name)) => {
            return match loaded.and_then(|()| load_members()?.select(&name)) {
                Ok(member) => command.execute(&host, &member.model, Ok(())).print(),
                Err(error) => command.execute(&host, &model, Err(error)).print(),
            };
        }
        (Command::Run { tasks }, None) => loaded.and_then(|()| {
            close(&model)?;
            run_all(&model, &load_members()?, &tasks)
        }),
        (Command::Run { tasks }, Some(name)) => loaded.and_then(|()| {
            let member = load_members()?.select(&name)?;
            close(&member.model)?;
            run(&Plan::new(&member.model, &tasks)?, "")
        }),
    };
    match result {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => cli::report(&error),
    }
}

/// Runs every rule, and shows the warnings.
fn close(model: &Model) -> enhance::Result<()> {
    let closed = model.close_all();
    cli::warn(&model.warnings());
    closed
}

fn check_members(members: &Members) -> enhance::Result<()> {
    members.try_map(close).map(drop)
}

/// Plans every project before it runs any, so that a mistake in one writes nothing.
fn run_all(root: &Model, members: &Members, tasks: &[String]) -> enhance::Result<()> {
    check_members(members)?;
    let plans = members.try_map(|model| Plan::new(model, tasks))?;
    if members.include_root(root)? {
        run(&Plan::new(root, tasks)?, "")?;
    }
    for (member, plan) in members.iter().zip(&plans) {
        run(plan, &format!("{}:", member.name))?;
    }
    Ok(())
}

fn run(plan: &Plan, prefix: &str) -> enhance::Result<()> {
    plan.run(|task, event| {
        // `println!` would panic on a closed pipe. The release continues instead.
        let _ = show(&format!("{prefix}{task}"), event);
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
