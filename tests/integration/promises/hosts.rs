#![cfg(feature = "full")]

use clap::Parser;
use enhance::config::{Format, Limits};
use enhance::prelude::*;
use enhance::{Value, cli, docs, script};

use super::model::model;
use super::nodes::{Archive, archive};

#[test]
fn every_source_loads_and_every_format_is_written() -> enhance::Result<()> {
    let dir = tempfile::tempdir().unwrap();
    let file = dir.path().join("dist.conf");
    std::fs::write(&file, "retries = 1\nstray = 1").unwrap();
    let limits = Limits::new().max_size(1000).max_depth(8).max_expansion(1000);
    let sources = [
        Source::file(&file)
            .format(Format::Toml)
            .warn_on_unknown_keys()
            .allow_extends()
            .limits(limits),
        Source::toml("retries = 2").named("inline"),
        Source::json(r#"{ "retries": 3 }"#),
        Source::yaml("retries: 4"),
        Source::text(Format::Toml, "retries = '${env:TRIES}'")
            .interpolate()
            .with_env([("TRIES", "5")]),
        Source::value(Value::Map([("retries", 6)].into_iter().collect())),
        Source::env_from("APP", [("APP_RETRIES", "7")]),
        Source::args(["retries=8"]),
    ];
    let mut archive = archive();
    for (retries, source) in (1..).zip(&sources) {
        archive.load(source)?;
        assert_eq!(archive.retries, retries);
    }
    archive.load(Source::file(dir.path().join("absent.toml")).optional())?;
    archive.load(Source::env("ENHANCE_UNUSED_PREFIX"))?;
    for format in [Format::Toml, Format::Json, Format::Yaml] {
        assert_eq!(
            (format.to_string().parse().ok(), Format::from_path(format!("a.{format}"))),
            (Some(format), Some(format))
        );
        let mut copy = super::nodes::archive();
        copy.load(Source::text(format, format.write(&archive.export()?)?))?;
        assert_eq!(copy.export()?, archive.export()?);
    }
    Ok(())
}

#[test]
fn scripts_configure_a_cached_model_in_parallel() -> enhance::Result<()> {
    let dir = tempfile::tempdir().unwrap();
    let file = dir.path().join("build.rhai");
    std::fs::write(&file, "model { archive { retries = 4 } }").unwrap();
    let limits = script::Limits::new()
        .max_operations(10_000)
        .max_string_size(100)
        .max_array_size(10)
        .max_map_size(10);
    let limits = limits
        .max_size(1000)
        .max_depth(8)
        .max_call_depth(8)
        .max_expression_depth(32)
        .max_stack(1 << 20);
    let compiler =
        script::Compiler::new().limits(limits).function("twice", |n: i64| n * 2).on_print(|_| {});
    let mut model = model();
    model.cache(dir.path()).cache_with_limit(dir.path(), 1 << 20);
    model.apply(&Script::file(&file)?)?;
    model.apply(compiler.file(&file)?)?;
    model.apply(&Script::compile("a.rhai", r#"model { archive { label = "x" } }"#)?)?;
    model.apply(
        &compiler.compile("b.rhai", "model { archive.compression { level = twice(2) } }")?,
    )?;
    model.load(Source::toml("[tasks.more]\ntype = 'pack'"))?;
    model.close_all_parallel()?;
    let archive = model.get::<Archive>("archive")?;
    assert_eq!((archive.retries, archive.label.as_str(), archive.compression.level), (4, "x", 4));
    assert_eq!(model.names("tasks")?, ["pack", "more"]);
    Ok(())
}

#[test]
fn references_are_generated() -> enhance::Result<()> {
    let of_model =
        docs::Reference::of_model(&model())?.title("Dist").env_prefix("DIST").command("dist");
    for reference in
        [docs::Reference::of::<Archive>(), docs::Reference::of_node(&archive()), of_model]
    {
        for page in [
            reference.html(),
            reference.markdown(),
            reference.json_schema(),
            reference.template(Format::Toml),
        ] {
            assert!(page.contains("Where the archive is written."));
        }
    }
    assert!(docs::values_html(&model())?.contains("retries"));
    Ok(())
}

#[derive(Parser)]
struct Arguments {
    #[command(flatten)]
    options: cli::Options,
    #[command(subcommand)]
    command: cli::Command,
}

#[test]
fn a_host_gets_a_command_line() -> enhance::Result<()> {
    let Arguments { options, command } =
        Arguments::parse_from(["dist", "explain", "archive.retries", "--set", "archive.retries=6"]);
    let host = cli::Host::new("dist")
        .title("Dist")
        .env_prefix("ENHANCE_UNUSED_PREFIX")
        .default_file("absent.toml")
        .sources(Source::interpolate);
    let mut model = model();
    options.load_into(&mut model)?;
    options.load_with(&host, &mut model)?;
    model.load(options.arguments())?;
    let outcome: cli::Outcome = command.execute(&host, &model, Ok(()));
    assert_eq!(outcome, outcome.clone());
    assert!(outcome.output().starts_with("archive.retries = 6") && options.files().is_empty());
    assert!(outcome.errors().is_empty() && outcome.warnings().is_empty());

    // These print, so they are only named.
    let _: fn(&cli::Command, &Model) -> std::process::ExitCode = cli::Command::run;
    let _: fn(&cli::NodeCommand, Node<Archive>) -> std::process::ExitCode = cli::NodeCommand::run;
    let _: fn(&cli::Outcome) -> std::process::ExitCode = cli::Outcome::print;
    let _: fn(&enhance::Error) -> std::process::ExitCode = cli::report;
    let _: fn(&[Problem]) = cli::warn;
    Ok(())
}

#[test]
fn a_service_gets_a_report_and_a_command_line() {
    #[derive(Parser)]
    struct Arguments {
        #[command(subcommand)]
        command: cli::NodeCommand,
    }
    let report: enhance::NodeReport = archive().report();
    let Arguments { command } = Arguments::parse_from(["dist", "show"]);
    let outcome = command.execute(&cli::Host::new("dist"), archive(), Ok(()));
    assert_eq!(outcome.output(), report.clone().to_string());
    assert!(format!("{report:?}").contains("retries = 3  # default"));
}
