//! `cli::App`, seen from outside: the test binary runs itself as each of the `hosts`.
#![cfg(all(feature = "cli", feature = "toml", feature = "json"))]

mod editing;
mod files;
mod flags;
mod hosts;
mod inspecting;
mod plugins;

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use tempfile::TempDir;

const USER_FILE: &str = "home/tool/config.toml";
const PROJECT_FILE: &str = "repo/tool.toml";

/// A user's directory and a repository, in a subdirectory of which a host runs.
struct Machine {
    root: TempDir,
    host: &'static str,
    variables: Vec<(&'static str, &'static str)>,
}

#[derive(Debug)]
struct Ended {
    code: i32,
    output: String,
    errors: String,
}

impl Machine {
    fn with(host: &'static str) -> Self {
        let machine = Self { root: TempDir::new().unwrap(), host, variables: Vec::new() };
        fs::create_dir_all(machine.path("repo/.git")).unwrap();
        fs::create_dir_all(machine.path("repo/src")).unwrap();
        machine
    }

    fn path(&self, name: &str) -> PathBuf {
        self.root.path().canonicalize().unwrap().join(name)
    }

    fn write(&self, name: &str, text: &str) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), text).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// `arguments` are separated by spaces.
    fn spawn(&self, arguments: &str) -> Ended {
        let (_, module) = module_path!().split_once("::").unwrap();
        let ended = Command::new(std::env::current_exe().unwrap())
            .args(["--ignored", "--nocapture", "--exact", &format!("{module}::hosts::main")])
            .current_dir(self.path("repo/src"))
            .env(hosts::COMMAND_LINE, format!("{} {arguments}", self.host).trim_end())
            .env("XDG_CONFIG_HOME", self.path("home"))
            .env("NO_COLOR", "1")
            .env_remove("COLUMNS")
            .envs(self.variables.iter().copied())
            .output()
            .unwrap();
        let stdout = String::from_utf8(ended.stdout).unwrap();
        let (_, output) = stdout.split_once(hosts::READY).unwrap();
        let errors = String::from_utf8(ended.stderr).unwrap();
        Ended { code: ended.status.code().unwrap(), output: output.replace("..\\", "../"), errors }
    }

    /// The output of a run that succeeds with no warning.
    #[track_caller]
    fn run(&self, arguments: &str) -> String {
        let ended = self.spawn(arguments);
        assert!(ended.code == 0 && ended.errors.is_empty(), "{ended:#?}");
        ended.output
    }

    #[track_caller]
    fn fail(&self, code: i32, arguments: &str) -> String {
        let ended = self.spawn(arguments);
        assert_eq!(ended.code, code, "{ended:#?}");
        ended.errors
    }
}

#[track_caller]
fn assert_has(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "no {part:?} in:\n{text}");
    }
}
