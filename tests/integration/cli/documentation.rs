use tempfile::tempdir;

use super::*;

#[test]
fn the_reference_names_the_host() {
    let host = Host::new("tool").title("Tool settings").env_prefix("TOOL");
    let outcome = run_as(&host, &["docs"]);
    for part in ["Tool settings", "TOOL_ARCHIVE_RETRIES", "How often to try."] {
        assert!(outcome.output().contains(part), "{part} in {}", outcome.output());
    }
    assert!(output(&["docs", "--format", "html"]).contains("<html"));
    assert!(output(&["docs", "--values", "--set", "archive.retries=4711"]).contains("4711"));
    assert!(
        serde_json::from_str::<serde_json::Value>(&output(&["schema"])).unwrap()["$schema"]
            .is_string()
    );
}

#[test]
fn init_writes_a_file_that_loads_and_never_overwrites() {
    let dir = tempdir().unwrap();
    let path = dir.path().join("tool.toml");
    let host = Host::new("tool").default_file(&path);
    assert!(run_as(&host, &["init"]).output().starts_with("created"));
    assert_eq!(std::fs::read_to_string(&path).unwrap(), output(&["init", "-"]));
    assert!(run_as(&host, &["check"]).errors().is_empty());

    std::fs::write(&path, "# mine").unwrap();
    assert!(run_as(&host, &["init"]).errors()[0].message().contains("already exists"));
    assert_eq!(std::fs::read_to_string(&path).unwrap(), "# mine");

    assert!(run_as(&host, &["init", "--format", "yaml"]).output().contains("tool.yaml"));
}

#[test]
fn init_writes_comments_only_where_the_extension_allows_them() {
    let dir = tempdir().unwrap();
    let written = |name: &str| {
        let path = dir.path().join(name);
        assert!(run(&["init", path.to_str().unwrap()]).errors().is_empty());
        std::fs::read_to_string(path).unwrap()
    };
    let strict: serde_json::Value = serde_json::from_str(&written("a.json")).unwrap();
    assert_eq!(strict["$schema"], "./schema.json");
    assert!(written("a.jsonc").contains("How often to try."));
}

#[test]
fn init_refuses_a_format_that_the_name_contradicts_or_leaves_open() {
    let dir = tempdir().unwrap();
    let name = |name: &str| dir.path().join(name).to_str().unwrap().to_owned();
    assert_eq!(run(&["init", &name("a.toml"), "--format", "json"]).errors().len(), 1);
    assert_eq!(run(&["init", &name("toolrc")]).errors().len(), 1);
    assert_eq!(dir.path().read_dir().unwrap().count(), 0);
}

#[test]
fn a_file_that_does_not_parse_is_only_a_warning() {
    let dir = tempdir().unwrap();
    let file = write(&dir, "a.toml", "archive.retries =");
    for command in [&["docs"][..], &["schema"], &["init", "-"]] {
        let outcome = run(&[command, &["--config", &file]].concat());
        assert_eq!((outcome.output(), outcome.errors()), (&*output(command), &[][..]));
        assert_eq!(outcome.warnings()[0].kind(), ProblemKind::Syntax);
    }
    assert_eq!(run(&["docs", "--values", "--config", &file]).errors().len(), 1);
}
