use std::collections::BTreeMap;

use enhance::Value;
use enhance::prelude::*;

use crate::{load_all, whole};

#[derive(Managed)]
#[managed(rename_all = "camelCase")]
struct Project {
    language: Option<String>,
    layer: Option<String>,
    stack: Option<String>,
    tags: Vec<String>,
    depends_on: Vec<Dependency>,
    env: BTreeMap<String, String>,
    file_groups: BTreeMap<String, Vec<String>>,
    tasks: BTreeMap<String, Task>,
    project: BTreeMap<String, Value>,
    toolchain: BTreeMap<String, Value>,
    workspace: BTreeMap<String, Value>,
}

#[derive(Managed)]
#[managed(shorthand = "id")]
struct Dependency {
    id: String,
    scope: Option<String>,
}

#[derive(Managed)]
struct Task {
    description: Option<String>,
    extends: Option<String>,
    r#type: Option<String>,
    preset: Option<String>,
    command: Option<Arguments>,
    args: Option<Arguments>,
    deps: Vec<TaskDependency>,
    env: BTreeMap<String, String>,
    inputs: Vec<String>,
    outputs: Vec<String>,
    #[managed(one_or_many)]
    toolchains: Vec<String>,
    options: Options,
}

/// A string is split as a shell would. The strings of a list are not.
#[derive(Debug, PartialEq, Managed)]
#[managed(untagged)]
enum Arguments {
    Line(String),
    Words(Vec<String>),
}

#[derive(Managed)]
#[managed(shorthand = "target")]
struct TaskDependency {
    target: String,
    env: BTreeMap<String, String>,
}

#[derive(Managed)]
#[managed(rename_all = "camelCase")]
struct Options {
    #[managed(rename = "runInCI")]
    run_in_ci: Option<RunInCi>,
    cache: Option<Cache>,
    retry_count: u8,
    timeout: Option<u64>,
    priority: Option<String>,
    mutex: Option<String>,
    internal: bool,
    interactive: bool,
    shell: bool,
}

#[derive(Debug, PartialEq, Managed)]
#[managed(untagged)]
enum RunInCi {
    Always,
    Affected,
    Only,
    Enabled(bool),
}

#[derive(Debug, PartialEq, Managed)]
#[managed(untagged)]
enum Cache {
    Local,
    Remote,
    Enabled(bool),
}

#[test]
#[ignore = "needs TOOLS_DIR"]
fn a_string_and_a_list_stay_apart() {
    let files = load_all::<Project>("moon", whole);
    let tasks = &files["01"].tasks;
    assert_eq!(tasks["typecheck"].command, Some(Arguments::Line("tsc --noEmit".into())));
    assert_eq!(tasks["test"].command, Some(Arguments::Words(vec!["vitest".into()])));
    assert_eq!(tasks["test"].toolchains, ["node"]);
    assert_eq!(files["01"].file_groups["sources"].len(), 2);

    let tasks = &files["03"].tasks;
    assert_eq!(tasks["test"].options.run_in_ci, Some(RunInCi::Affected));
    assert_eq!(tasks["lint-fix"].options.run_in_ci, Some(RunInCi::Enabled(false)));
    assert_eq!(tasks["build"].options.cache, Some(Cache::Enabled(true)));
    assert_eq!(tasks["codegen"].options.cache, Some(Cache::Local));
    assert_eq!(files["03"].depends_on[2].scope.as_deref(), Some("production"));
}
