//! A service with a lone node.

use std::collections::BTreeMap;
use std::path::PathBuf;

use tempfile::tempdir;

use super::*;

#[derive(Managed)]
struct Service {
    #[managed(default = 80)]
    port: u16,
    #[managed(required, secret)]
    token: String,
    #[managed(secret)]
    keys: BTreeMap<String, String>,
    #[managed(internal)]
    scratch: u8,
    log: Option<PathBuf>,
    store: Store,
    peers: Vec<Peer>,
    pools: ModelMap<Peer>,
}

#[derive(Managed)]
#[managed(tag = "type")]
enum Store {
    #[managed(default)]
    Memory,
    Redis {
        #[managed(secret)]
        password: String,
    },
}

#[derive(Managed)]
struct Peer {
    weight: u8,
}

#[derive(Parser)]
struct Arguments {
    #[command(flatten)]
    options: cli::Options,
    #[command(subcommand)]
    command: cli::NodeCommand,
}

fn run(arguments: &[&str]) -> Outcome {
    let Arguments { options, command } = Arguments::parse_from(["svc"].iter().chain(arguments));
    let (host, mut node) = (Host::new("svc"), Node::<Service>::new(Scope::host()));
    let loaded = options.load_with(&host, &mut node);
    command.execute(&host, node, loaded)
}

#[test]
fn show_lists_each_setting_with_its_origin_and_no_secret() {
    let dir = tempdir().unwrap();
    let text = "store = { type = 'redis', password = 'hunter2' }\n[[peers]]\nweight = 2\n[pools.a]";
    let file = write(&dir, "a.toml", text);
    let outcome = run(&["show", "--config", &file, "--set", "keys.hunter2=hunter2"]);
    let expected = "\
port = 80  # default
token is not set  # default
keys = <secret>  # an argument
log = null  # default
store.type = \"redis\"  # a.toml:1:1
store.password = <secret>  # a.toml:1:27
peers[0].weight = 2  # a.toml:3:1
pools.a.weight = 0  # default
";
    assert_eq!(outcome.output().replace(&file, "a.toml"), expected);
    assert_eq!((outcome.errors().len(), outcome.warnings()[0].kind()), (0, ProblemKind::Missing));
}

#[test]
fn show_takes_a_path() {
    assert_eq!(run(&["show", "port", "--set", "port=1"]).output(), "port = 1  # argument port\n");
    assert_eq!(run(&["show", "store.type"]).output(), "store.type = \"memory\"  # default\n");
    assert!(!run(&["show", "keys.a", "--set", "keys.a=hunter2"]).output().contains("hunter2"));
    let outcome = run(&["show", "prot"]);
    assert_eq!(outcome.errors()[0].help(), Some("did you mean `port`?"));
    assert_eq!(outcome.errors()[0].origin(), None);
}

#[test]
fn check_and_export_need_a_node_that_finishes() {
    for command in ["check", "export"] {
        let outcome = run(&[command]);
        let [problem] = outcome.errors() else { panic!("{outcome:?}") };
        assert_eq!((problem.kind(), problem.origin()), (ProblemKind::Missing, None));
    }
    assert!(run(&["check", "--format", "json"]).output().contains("\"kind\": \"missing\""));
    assert_eq!(run(&["check", "--set", "token=hunter2"]).output(), "no errors\n");
    let exported = run(&["export", "--set", "token=hunter2"]);
    assert!(exported.output().contains("port = 80") && !exported.output().contains("hunter2"));
    assert!(run(&["export", "--with-secrets", "--set", "token=t"]).output().contains("token = "));
}

#[cfg(feature = "docs")]
#[test]
fn documents_are_written_whatever_the_settings_are() {
    for command in [&["docs"][..], &["schema"], &["init", "-"]] {
        let outcome = run(&[command, &["--set", "port=x"]].concat());
        assert!(outcome.errors().is_empty() && outcome.output().contains("port"), "{outcome:?}");
        assert_eq!(outcome.warnings()[0].kind(), ProblemKind::InvalidValue);
    }
}

#[test]
fn an_argument_with_no_value_is_named_unless_it_may_be_a_secret() {
    let shown =
        |argument| run(&["check", "--set", "port=1", "--set", argument]).errors()[0].to_string();
    assert!(shown("log").starts_with("argument log: `log` has no `=`"));
    assert!(shown("hunter2").starts_with("argument 2 of 2 that set a value: "));
    let outcome = super::run(&["check", "--set", "archive.retries"]);
    assert!(outcome.errors()[0].message().contains("`archive.retries`"));
}
