//! A project in a temporary directory, and `dist` run in it.

use std::fs;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use flate2::read::GzDecoder;
use tempfile::TempDir;

pub const EXAMPLE: &str = env!("CARGO_MANIFEST_DIR");
pub const ARCHIVE: &str = "target/dist/app-0.1.0.tar.gz";
pub const SETTINGS: &str = "plugins = ['checksum']\nproject.name = 'app'\n[archive]\nsources = ['src', 'README.md']\nretries = 3\n";

pub struct Project(TempDir);

impl Project {
    pub fn empty() -> Self {
        Self(TempDir::new().unwrap())
    }

    /// A few files, and [`SETTINGS`] followed by `more`.
    pub fn with(more: &str) -> Self {
        let project = Self::empty();
        project.write("dist.toml", &format!("{SETTINGS}{more}"));
        project.write("src/main.c", "int main() {}\n");
        project.write("src/lib/util.c", "// util\n");
        project.write("README.md", "# App\n");
        project
    }

    /// A copy of the example, at the same place as in the workspace.
    pub fn workspace() -> Self {
        let project = Self::empty();
        let settings = ["dist.toml", "dist.json", "dist.yaml", "dist.rhai"];
        for name in settings.into_iter().chain(["Cargo.toml", "README.md", "src/main.rs"]) {
            let text = fs::read_to_string(Path::new(EXAMPLE).join(name)).unwrap();
            project.write(&format!("examples/dist/{name}"), &text);
        }
        project
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, text: &str) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), text).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub fn text(&self, name: &str) -> String {
        String::from_utf8(self.read(name)).unwrap()
    }

    /// The sorted names in a directory.
    pub fn list(&self, name: &str) -> Vec<String> {
        let entries = fs::read_dir(self.path(name)).unwrap();
        let mut names: Vec<_> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// The name, mode and text of each entry of an archive.
    pub fn unpack(&self, name: &str) -> Vec<(String, u32, String)> {
        let bytes = self.read(name);
        let mut archive = tar::Archive::new(GzDecoder::new(&bytes[..]));
        let mut entries = Vec::new();
        for entry in archive.entries().unwrap() {
            let mut entry = entry.unwrap();
            let mut text = String::new();
            entry.read_to_string(&mut text).unwrap();
            let name = entry.path().unwrap().display().to_string();
            entries.push((name, entry.header().mode().unwrap(), text));
        }
        entries
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_dist"));
        command.args(arguments).current_dir(self.0.path());
        command.env("XDG_CONFIG_HOME", self.path("home")).env_remove("COLUMNS");
        for (name, _) in std::env::vars_os() {
            if name.as_encoded_bytes().starts_with(b"DIST_") {
                command.env_remove(name);
            }
        }
        command
    }

    /// The standard output of a run that succeeds with no warning.
    #[track_caller]
    pub fn run(&self, arguments: &[&str]) -> String {
        succeeded(self.command(arguments).output().unwrap())
    }

    /// The standard error of a run that fails.
    #[track_caller]
    pub fn fail(&self, arguments: &[&str]) -> String {
        let output = self.command(arguments).output().unwrap();
        assert_eq!(output.status.code(), Some(1), "{output:?}");
        String::from_utf8(output.stderr).unwrap()
    }
}

#[track_caller]
pub fn succeeded(output: Output) -> String {
    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success() && errors.is_empty(), "{}: {errors}", output.status);
    String::from_utf8(output.stdout).unwrap()
}

#[track_caller]
pub fn assert_has(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "no {part:?} in:\n{text}");
    }
}
