//! The subcommands of `dist`, beside the `config` that `App` adds.

use std::io::{self, Write};
use std::process::ExitCode;

use clap::{Parser, Subcommand};
use dist::{Event, Members, Plan};
use enhance::Model;
use enhance::cli::{self, Invocation, Outcome};

/// Packs a project's files for release. With no command, it runs every task.
#[derive(Parser)]
#[command(version)]
pub struct Arguments {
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

pub fn execute(Arguments { member, command }: Arguments, invocation: &Invocation) -> ExitCode {
    let command = command.unwrap_or(Command::Run { tasks: Vec::new() });
    let host = invocation.host();
    let model = invocation.model();
    let mut loaded = invocation.loaded();
    // Environment variables, flags and `--set` apply to every project of a workspace.
    let load_members = || Members::load(model, dist::new_model, invocation.overrides());

    let result = match (command, member) {
        (Command::Inspect(command), None) => {
            // `check` itself lists the mistakes of a root that has any.
            if matches!(command, cli::Command::Check { .. })
                && loaded.is_ok()
                && model.close_all().is_ok()
            {
                loaded = load_members().and_then(|members| check_members(&members));
            }
            return command.execute(host, model, loaded).print();
        }
        (Command::Inspect(command), Some(name)) => {
            return match loaded.and_then(|()| load_members()?.select(&name)) {
                Ok(member) => command.execute(host, &member.model, Ok(())).print(),
                Err(error) => command.execute(host, model, Err(error)).print(),
            };
        }
        (Command::Run { .. }, None) if loaded.is_ok() && model.close_all().is_err() => {
            // As in `check`, the errors come before the warnings that they cause.
            return Outcome::new(model.close_all().map(|()| String::new()), model.warnings())
                .print();
        }
        (Command::Run { tasks }, None) => loaded.and_then(|()| {
            close(model)?;
            run_all(model, &load_members()?, &tasks)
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
