//! `cli::App`, and its pieces.
#![cfg(all(feature = "cli", feature = "toml"))]

use std::process::ExitCode;

use clap::{CommandFactory, Parser};
use enhance::cli::{App, ConfigCommand, Flags, Invocation, Options, OutputFormat, SettingsFiles};
use enhance::prelude::*;

#[derive(Managed)]
struct Config {
    #[managed(default = 100, flag, short = 'w')]
    width: u32,
}

#[derive(Parser)]
struct Arguments {}

#[derive(Parser)]
struct OwnArguments {
    #[command(flatten)]
    options: Options,
    #[command(subcommand)]
    command: ConfigCommand,
}

fn app() -> App {
    App::new("promised").no_user_file().no_project_file().no_env().args(["promised", "-w", "80"])
}

fn add_plugins(model: &mut Model) -> enhance::Result<()> {
    model.create::<Config>("run", |_| {})?;
    model.flatten("run")
}

#[test]
fn an_app_runs_a_node_or_a_model() {
    let code =
        app().run(|_: Arguments, config: Closed<Config>| Ok(ExitCode::from(config.width as u8)));
    assert_eq!(code, ExitCode::from(80));
    let code = app().plugins(add_plugins).run_model(|_: Arguments, model: &Model| {
        assert_eq!(model.get::<Config>("run")?.width, 80);
        Ok(())
    });
    assert_eq!(code, ExitCode::SUCCESS);

    let (Arguments {}, invocation): (_, Invocation) =
        app().plugins(add_plugins).start_model().unwrap();
    invocation.loaded().unwrap();
    assert_eq!(invocation.model().get::<Config>("run").unwrap().width, 80);
    assert_eq!(invocation.overrides().len(), 1);
    assert!(format!("{:?}", invocation.host()).contains("promised"));
}

#[test]
fn each_part_can_be_changed() {
    let directory = tempfile::tempdir().unwrap();
    std::fs::write(directory.path().join("user.toml"), "width = 7").unwrap();
    let renamed = App::new("promised")
        .title("Promised")
        .env_prefix("PROMISED_APP")
        .user_file(directory.path().join("user.toml"))
        .project_files([".promised.toml"])
        .fallback_file("promised-fallback.toml")
        .manifest("Cargo.toml", "package.metadata.promised")
        .sources(Source::allow_extends)
        .config_command("settings")
        .config_option("settings")
        .set_option("define");
    let (Arguments {}, config) = renamed.args(["promised"]).start::<_, Config>().unwrap();
    assert_eq!(config.width, 7);
    let bare = app().no_config_command().no_config_option().no_set_option();
    assert_eq!(bare.start::<Arguments, Config>().unwrap().1.width, 80);
}

#[test]
fn a_host_with_its_own_main_uses_the_pieces() {
    let flags = Flags::of::<Config>();
    let matches =
        flags.add_to(Arguments::command()).unwrap().get_matches_from(["promised", "-w", "5"]);
    let files: SettingsFiles = app().find_files(&Options::default());
    assert_eq!(files.paths().count(), 0);
    let mut config = Node::<Config>::new(files.scope());
    files.load_into(&mut config).unwrap();
    config.load(flags.source(&matches)).unwrap();
    assert_eq!(config.width, 5);

    let mut model = Model::new(files.scope());
    add_plugins(&mut model).unwrap();
    assert!(Flags::of_model(&model).add_to(Arguments::command().arg(clap::arg!(--width))).is_err());

    let OwnArguments { options, command } =
        OwnArguments::parse_from(["promised", "get", "width", "--set", "width=6"]);
    assert!(matches!(command, ConfigCommand::Get { format: OutputFormat::Text, .. }));
    assert_eq!(app().execute::<Config>(&command, &options).output(), "6\n");
    assert_eq!(app().plugins(add_plugins).execute_model(&command, &options).output(), "6\n");
}
