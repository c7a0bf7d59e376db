//! `tidy` as a real process, in a subdirectory of a project.

use std::fs;
use std::process::Command;

use tempfile::TempDir;

struct Project(TempDir);

impl Project {
    fn new() -> Self {
        let project = Self(TempDir::new().unwrap());
        project.write(".git/HEAD", "");
        project.write("src/a.txt", "short\nrather longer\n");
        project
    }

    fn write(&self, name: &str, text: &str) {
        let path = self.0.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }

    #[track_caller]
    fn run(&self, arguments: &str) -> String {
        let output = Command::new(env!("CARGO_BIN_EXE_tidy"))
            .args(arguments.split(' '))
            .current_dir(self.0.path().join("src"))
            .env("XDG_CONFIG_HOME", self.0.path().join("home"))
            .output()
            .unwrap();
        assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
        String::from_utf8(output.stdout).unwrap()
    }
}

#[test]
fn a_flag_overrides_the_project_which_overrides_the_user() {
    let project = Project::new();
    assert_eq!(project.run("a.txt"), "");
    project.write("home/tidy/config.toml", "line-width = 2");
    assert_eq!(project.run("a.txt"), "a.txt:1: too long\na.txt:2: too long\n");
    project.write("tidy.yaml", "line-width: 8");
    assert_eq!(project.run("a.txt"), "a.txt:2: too long\n");
    assert_eq!(project.run("a.txt -w 20"), "");
}

#[test]
fn config_set_changes_the_next_run() {
    let project = Project::new();
    project.write("tidy.toml", "line-width = 50  # agreed\n");
    project.run("config set line-width 8");
    assert_eq!(project.run("a.txt"), "a.txt:2: too long\n");
    let text = fs::read_to_string(project.0.path().join("tidy.toml")).unwrap();
    assert_eq!(text, "line-width = 8  # agreed\n");
}
