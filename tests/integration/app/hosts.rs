use std::collections::BTreeMap;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Parser, Subcommand};
use enhance::cli::App;
use enhance::prelude::*;

pub const COMMAND_LINE: &str = "ENHANCE_TEST_APP";
pub const READY: &str = "the host is ready\n";

#[derive(Managed)]
#[managed(rename_all = "kebab-case")]
struct Config {
    /// The longest line allowed, in columns. Tabs count as one column, whatever an editor shows.
    #[managed(default = 100, range = 1..=500, flag, short = 'w')]
    line_width: u32,
    #[managed(flag)]
    offset: i32,
    #[managed(default = true, flag)]
    colour: bool,
    #[managed(flag)]
    exclude: Vec<String>,
    #[managed(flag)]
    env: BTreeMap<String, String>,
    #[managed(flag)]
    format: Style,
    report: Report,
    #[managed(secret)]
    token: Option<String>,
    logins: Vec<Login>,
}

#[derive(Managed)]
#[managed(shorthand = "password")]
struct Login {
    #[managed(secret)]
    password: String,
}

#[derive(Clone, Copy, Managed)]
#[managed(rename_all = "kebab-case")]
enum Style {
    #[managed(default)]
    Plain,
    Fancy,
}

/// Where results go.
#[derive(Managed)]
struct Report {
    /// The file to write.
    #[managed(flag)]
    file: Option<PathBuf>,
}

#[derive(Parser)]
#[command(infer_subcommands = true)]
struct Arguments {
    #[arg(long)]
    verbose: bool,
    /// The settings to print
    #[arg(required = true)]
    keys: Vec<String>,
}

#[derive(Parser)]
enum Commands {
    Show {
        keys: Vec<String>,
    },
    Exec {
        #[arg(trailing_var_arg = true, allow_hyphen_values = true)]
        words: Vec<String>,
    },
}

#[derive(Parser)]
struct Clashing {
    #[arg(long)]
    config: Option<String>,
    #[command(subcommand)]
    command: ClashingCommand,
}

#[derive(Subcommand)]
enum ClashingCommand {
    Config,
    Build {
        #[arg(short)]
        watch: bool,
    },
}

#[derive(Managed)]
#[managed(rename_all = "kebab-case")]
struct Run {
    #[managed(default = 1, flag)]
    max_jobs: u32,
    tags: Vec<String>,
}

#[derive(Managed)]
#[enhance(extensible)]
struct Output {
    quiet: bool,
}

#[derive(Managed)]
struct Spelling {
    #[managed(default = "en", flag)]
    language: String,
}

struct Base;

#[rules(id = "base")]
impl Base {
    #[model]
    fn run(_: &mut Dsl<Run>) {}

    #[model]
    fn output(_: &mut Dsl<Output>) {
        if std::env::var_os("TRACE_RULES").is_some() {
            println!("creating output");
        }
    }
}

struct Spell;

/// Checks spelling.
#[rules(id = "spell")]
impl Spell {
    #[model]
    fn spelling(_: &mut Dsl<Spelling>) {}

    #[defaults]
    fn extend(output: &mut Dsl<Output>) {
        output.extensions().create::<Spelling>("words", |_| {});
    }
}

#[derive(Managed)]
struct Grammar {
    #[managed(flag = "max-jobs")]
    threads: u32,
}

/// Has a flag that `Base` has too.
struct Rival;

#[rules(id = "rival")]
impl Rival {
    #[model]
    fn grammar(_: &mut Dsl<Grammar>) {}
}

fn show(arguments: Arguments, config: Closed<Config>) -> enhance::Result<()> {
    for key in arguments.keys {
        println!("{}", Closed::get(&config, &key)?.quoted());
    }
    Ok(())
}

fn show_model(command: Commands, model: &Model) -> enhance::Result<()> {
    let keys = match command {
        Commands::Show { keys } => keys,
        Commands::Exec { .. } => vec!["run.max-jobs".to_owned()],
    };
    for key in keys {
        println!("{}", model.value(&key)?.quoted());
    }
    Ok(())
}

fn add_plugins(model: &mut Model) -> enhance::Result<()> {
    model.apply(Base)?;
    model.register_plugin(Spell)?;
    model.flatten("run")
}

#[test]
#[ignore = "the other tests here run it as a child process"]
fn main() {
    let Ok(line) = std::env::var(COMMAND_LINE) else { return };
    print!("{READY}");
    let app = App::new("tool").args(line.split(' '));
    let clashing = |_: Clashing, _: Closed<Config>| Ok(());
    let code = match line.split(' ').next().unwrap() {
        "node" => app.manifest("Cargo.toml", "package.metadata.tool").run(show),
        "bare" => app.no_user_file().no_env().project_files([".toolrc.toml"]).run(show),
        "model" => app.plugins(add_plugins).run_model(show_model),
        "profiles" => app
            .manifest("Cargo.toml", "package.metadata.tool")
            .sources(|source| source.under("profile.default").under("profile.ci"))
            .run(show),
        "extending" => app.sources(Source::allow_extends).run(show),
        "rivals" => app
            .plugins(add_plugins)
            .plugins(|model| model.register_plugin(Rival))
            .run_model(show_model),
        "clashing" => app.run(clashing),
        "renamed" => app.config_command("settings").run(clashing),
        other => panic!("there is no host {other}"),
    };
    std::process::exit((0..=2).find(|known| ExitCode::from(*known) == code).unwrap().into());
}
