//! Which tasks run, in what order and how often.

use std::fs;

use crate::project::{ARCHIVE, Project, assert_has};

/// The names of the tasks that wrote something, in order.
fn ran(output: &str) -> Vec<&str> {
    let writers = output.lines().filter_map(|line| line.split_once(": wrote "));
    writers.map(|(task, _)| task.trim_start_matches("tasks.")).collect()
}

#[test]
fn a_provider_orders_pack_and_a_reference_orders_checksum() {
    let project = Project::with("");
    assert_eq!(ran(&project.run(&["run", "pack"])), ["collect", "pack"]);
    assert_eq!(ran(&project.run(&["run", "checksum", "pack"])), ["collect", "pack", "checksum"]);
}

#[test]
fn replacing_the_provider_ends_the_dependency() {
    let project = Project::with("[tasks.pack]\nfile_list = 'mine.txt'\n");
    project.write("mine.txt", "README.md\n");
    assert_eq!(ran(&project.run(&["run", "pack"])), ["pack"]);
    assert_eq!(project.unpack(ARCHIVE).len(), 1);
}

#[test]
fn a_users_tasks_run_in_the_order_of_their_dependencies() {
    let project = Project::with(
        "[tasks.sum]\ntype = 'checksum'\nof = 'tasks.fast'\n\
         [tasks.fast]\ntype = 'pack'\nlabel = 'fast.tar.gz'\n\
         [tasks.pack]\ndepends_on = ['tasks.sum']\n",
    );
    assert_eq!(ran(&project.run(&[])), ["collect", "fast", "sum", "pack", "checksum"]);
}

#[test]
fn a_plugin_that_nobody_names_adds_no_task() {
    let project = Project::with("");
    project.write("dist.toml", "archive.sources = ['src']");
    assert_eq!(ran(&project.run(&[])), ["collect", "pack"]);
}

#[test]
fn what_needs_a_disabled_task_is_skipped() {
    let output = Project::with("").run(&["--set", "tasks.pack.enabled=false"]);
    assert_eq!(ran(&output), ["collect"]);
    assert_has(&output, &["tasks.checksum: skipped, as it needs tasks.pack"]);
}

#[test]
fn a_failing_task_is_retried_and_leaves_nothing_behind() {
    let project = Project::with("");
    fs::create_dir_all(project.path(ARCHIVE)).unwrap();
    for retries in [0, 2] {
        let errors = project.fail(&["--set", &format!("archive.retries={retries}")]);
        assert_eq!(errors.matches("trying again").count(), retries, "{errors}");
        assert_has(&errors, &["`tasks.pack` failed: cannot write"]);
    }
    assert_eq!(project.list("target/dist"), ["app-0.1.0.tar.gz", "files.txt"]);
}
