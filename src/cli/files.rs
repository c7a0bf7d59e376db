//! Finding the settings files.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::{env, fmt, io};

use enhance_runtime::origin::SourceText;
use enhance_runtime::problem::{Error, Problem, ProblemKind, Result};
use enhance_runtime::wording::listing;

use super::options::{Target, is_script};
use super::{App, Host, Options};
use crate::config::home::expand_home;
use crate::config::search::{directories_upwards, ends_search};
use crate::config::tables::within_table;
use crate::config::{Format, Limits, decode, extended_files, peek};
use crate::{Scope, Source};

/// The extensions that this build can read.
pub(super) const EXTENSIONS: &[&str] = &[
    #[cfg(feature = "toml")]
    "toml",
    #[cfg(feature = "json")]
    "json",
    #[cfg(feature = "json")]
    "jsonc",
    #[cfg(feature = "yaml")]
    "yaml",
    #[cfg(feature = "yaml")]
    "yml",
];

/// What `--config`, `--config-format` and `--no-config` say.
#[derive(Default, PartialEq)]
pub(super) struct FileOptions {
    pub given: Vec<PathBuf>,
    pub format: Option<Format>,
    pub skips_search: bool,
}

/// The files that an [`App`] looked for, lowest precedence first. See [`App::find_files`].
#[derive(Clone)]
pub struct SettingsFiles {
    pub(super) candidates: Vec<SettingsFile>,
    pub(super) is_search_skipped: bool,
    host: Host,
    scope: Scope,
    problems: Vec<Problem>,
}

#[derive(Clone)]
pub(super) struct SettingsFile {
    /// Relative to the working directory, if a search upwards found it.
    pub path: PathBuf,
    pub role: FileRole,
    pub status: FileStatus,
    /// The table that holds the settings, in a manifest.
    pub table: Option<String>,
    /// From `--config-format`.
    pub format: Option<Format>,
    /// The option to suggest, if nothing says what the format is.
    format_option: Option<String>,
    /// What a pipe held, since it can be read only once.
    pub piped: Option<Arc<SourceText>>,
    /// An edit of the file, to load in its place.
    pub draft: Option<Source>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum FileRole {
    User,
    Manifest,
    Project,
    /// Named by `--config`.
    Given,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum FileStatus {
    Used,
    Missing,
    /// A manifest without the table.
    LacksTable,
    /// One of several in a directory.
    Ambiguous,
}

impl App {
    /// Finds the settings files, for a host that keeps its own `main`. The `--config` files of
    /// `options` replace the project's file.
    pub fn find_files(&self, options: &Options) -> SettingsFiles {
        let options = FileOptions { given: options.files().to_vec(), ..FileOptions::default() };
        SettingsFiles::find(self, &options)
    }
}

impl SettingsFiles {
    pub(super) fn find(app: &App, options: &FileOptions) -> Self {
        let mut files = Self {
            candidates: Vec::new(),
            is_search_skipped: options.skips_search,
            host: app.host.clone(),
            scope: Scope::global(),
            problems: Vec::new(),
        };
        let mut project_dir = None;
        if !options.skips_search {
            // A service may be run with the home directory of a user whose files it cannot see.
            let is_forbidden = |error: io::Error| error.kind() == io::ErrorKind::PermissionDenied;
            let is_visible = |path: &PathBuf| !path.symlink_metadata().is_err_and(is_forbidden);
            if let Some(path) = user_file(app).filter(is_visible) {
                files.look_among(&[path], FileRole::User);
            }
            let directories = relative_directories();
            for (name, table) in &app.manifests {
                project_dir = files.find_manifest(&directories, name, table).or(project_dir);
            }
            if options.given.is_empty() {
                project_dir = files.find_project_file(&directories, app).or(project_dir);
            }
        }
        for path in &options.given {
            files.add_given(path, options.format, app);
        }
        let given_dir = options.given.first().and_then(|path| path.parent());
        let is_piped = files.candidates.iter().any(|file| file.piped.is_some());
        let dir = given_dir.filter(|_| !is_piped).or(project_dir.as_deref());
        files.scope = Scope::project(dir.unwrap_or(Path::new(".")));
        files
    }

    /// The project's directory: that of the first `--config` file, of the project's file or of a
    /// manifest, or else the working directory.
    pub fn scope(&self) -> Scope {
        self.scope.clone()
    }

    /// The files that were found.
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.used().map(|file| file.path.as_path())
    }

    /// Loads the files into a model or a node.
    ///
    /// # Errors
    ///
    /// A directory has two files, or some do not load. The others stay loaded.
    pub fn load_into(&self, target: &mut (impl Target + ?Sized)) -> Result<()> {
        let mut problems = self.problems();
        for file in self.used() {
            if let Err(error) = file.load_into(&self.host, target) {
                problems.extend(error.into_problems());
            }
        }
        Error::check(problems)
    }

    /// The host, with the file that `init` creates: a project file in the working directory.
    pub(super) fn host_with_default_file(&self, app: &App) -> Host {
        let host = app.host.clone();
        #[cfg(feature = "docs")]
        let host = host.with_app(super::host::AppFacts::of(app, EXTENSIONS));
        let mut names = app.project_files.iter().flat_map(|name| in_each_format(name));
        // Naming the file that exists keeps `init` from adding a second in another format.
        let existing = names.find(|name| self.paths().any(|found| found == name));
        match existing.or(app.project_files.first().cloned()) {
            Some(path) => host.default_file(path),
            None => host,
        }
    }

    /// What went wrong in the search.
    pub(super) fn problems(&self) -> Vec<Problem> {
        self.problems.clone()
    }

    pub(super) fn used(&self) -> impl DoubleEndedIterator<Item = &SettingsFile> {
        self.candidates.iter().filter(|file| file.status == FileStatus::Used)
    }

    /// The files that `file` extends.
    pub(super) fn bases_of(&self, file: &SettingsFile) -> Vec<PathBuf> {
        let is_read = file.status == FileStatus::Used && !is_script(&file.path);
        if is_read { extended_files(&file.source(&self.host)) } else { Vec::new() }
    }

    pub(super) fn used_as(&self, role: FileRole) -> Option<&SettingsFile> {
        self.used().rfind(|file| file.role == role)
    }

    /// Looks for the one file that has any of these paths, in any format. Returns whether that ends
    /// the search.
    fn look_among(&mut self, paths: &[PathBuf], role: FileRole) -> bool {
        let found: Vec<_> = paths.iter().flat_map(|path| in_each_format(path)).collect();
        let found: Vec<_> = found.into_iter().filter(|path| ends_search(path)).collect();
        let (listed, status) = match found.len() {
            0 => (paths, FileStatus::Missing),
            1 => (&found[..], FileStatus::Used),
            _ => (&found[..], FileStatus::Ambiguous),
        };
        if status == FileStatus::Ambiguous {
            let names: Vec<_> = found.iter().map(|path| path.display()).collect();
            let message = format!("found several settings files: {}", listing(&names, "and"));
            let problem = Problem::new(ProblemKind::Ambiguous, message);
            self.problems.push(problem.with_help("keep only one of them"));
        }
        self.candidates.extend(listed.iter().map(|path| SettingsFile::new(path, role, status)));
        status != FileStatus::Missing
    }

    /// Returns the project's directory.
    fn find_project_file(&mut self, directories: &[PathBuf], app: &App) -> Option<PathBuf> {
        for directory in directories {
            let paths: Vec<_> = app.project_files.iter().map(|name| directory.join(name)).collect();
            if self.look_among(&paths, FileRole::Project) {
                return Some(directory.clone());
            }
        }
        let path = expand_home(app.fallback_file.as_ref()?);
        let is_found = ends_search(&path);
        let status = if is_found { FileStatus::Used } else { FileStatus::Missing };
        self.candidates.push(SettingsFile::new(&path, FileRole::Project, status));
        path.parent().filter(|_| is_found).map(Path::to_owned)
    }

    /// Returns the manifest's directory.
    fn find_manifest(
        &mut self,
        directories: &[PathBuf],
        name: &Path,
        table: &str,
    ) -> Option<PathBuf> {
        for directory in directories {
            let path = directory.join(name);
            let status = if !ends_search(&path) {
                FileStatus::Missing
            } else if lacks_table(&path, table) {
                FileStatus::LacksTable
            } else {
                FileStatus::Used
            };
            let file = SettingsFile::new(&path, FileRole::Manifest, status);
            self.candidates.push(SettingsFile { table: Some(table.to_owned()), ..file });
            if status == FileStatus::Used {
                return Some(directory.clone());
            }
        }
        None
    }

    fn add_given(&mut self, path: &Path, format: Option<Format>, app: &App) {
        let mut file = SettingsFile::new(path, FileRole::Given, FileStatus::Used);
        file.format = format.filter(|_| Format::from_path(path).is_none() && !is_script(path));
        if format.is_none() && Format::from_path(path).is_none() {
            file.format_option = app.config_option.as_ref().map(|name| format!("--{name}-format"));
        }
        let is_pipe = path.metadata().is_ok_and(|found| !found.is_file() && !found.is_dir());
        if is_pipe && file.format.is_some() {
            match decode::read_file(path, &path.display().to_string(), &Limits::default()) {
                Ok(text) => file.piped = Some(text),
                Err(problem) => return self.problems.push(problem),
            }
        }
        self.candidates.push(file);
    }
}

impl SettingsFile {
    pub fn new(path: &Path, role: FileRole, status: FileStatus) -> Self {
        Self {
            path: path.to_owned(),
            role,
            status,
            table: None,
            format: None,
            format_option: None,
            piped: None,
            draft: None,
        }
    }

    pub fn source(&self, host: &Host) -> Source {
        if let Some(draft) = &self.draft {
            return draft.clone();
        }
        let source = match (&self.piped, self.format) {
            (Some(text), Some(format)) => Source::text(format, text.text()).named(text.name()),
            (None, Some(format)) => Source::file(&self.path).format(format),
            (_, None) => Source::file(&self.path),
        };
        let source = host.adjusted(source);
        match &self.table {
            Some(table) => within_table(source, table),
            None => source,
        }
    }

    pub fn load_into(&self, host: &Host, target: &mut (impl Target + ?Sized)) -> Result<()> {
        if is_script(&self.path) {
            return target.load_script(&self.path);
        }
        let with_advice = |problem: Problem| match &self.format_option {
            Some(option)
                if problem.kind() == ProblemKind::Unsupported && problem.origin().is_none() =>
            {
                let help = problem.help().map(|help| format!("{help}, or give `{option}`"));
                problem.with_optional_help(help)
            }
            _ => problem,
        };
        target.load_source(self.source(host)).map_err(|error| error.map_problems(with_advice))
    }
}

impl fmt::Display for SettingsFile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.path.display())?;
        self.table.as_ref().map_or(Ok(()), |table| write!(f, " [{table}]"))
    }
}

impl fmt::Debug for SettingsFiles {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.paths()).finish()
    }
}

fn in_each_format(path: &Path) -> Vec<PathBuf> {
    let mut paths = vec![path.to_owned()];
    if Format::from_path(path).is_some() {
        let others = EXTENSIONS.iter().map(|extension| path.with_extension(extension));
        paths.extend(others.filter(|other| other != path));
    }
    paths
}

/// A manifest that does not parse may have the table, and loading it reports why.
fn lacks_table(path: &Path, table: &str) -> bool {
    peek(&Source::file(path).under(table)).is_some_and(|documents| documents.is_empty())
}

/// The directories of a search, as an empty path, `..`, `../..` and so on. Messages are shorter
/// with those than with absolute paths.
fn relative_directories() -> Vec<PathBuf> {
    // Without a working directory there is no project.
    let count = directories_upwards(Path::new(".")).map_or(0, |directories| directories.len());
    (0..count).map(|levels| std::iter::repeat_n("..", levels).collect()).collect()
}

/// Where the user's file would be.
pub(super) fn user_file(app: &App) -> Option<PathBuf> {
    let path = expand_home(app.user_file.as_ref()?);
    if path.is_absolute() {
        return Some(path.into_owned());
    }
    // The XDG specification says to ignore a relative path.
    let variable = |name| env::var_os(name).map(PathBuf::from).filter(|dir| dir.is_absolute());
    let in_home = |dir| Some(env::home_dir().filter(|home| home.is_absolute())?.join(dir));
    let directory = variable("XDG_CONFIG_HOME").or_else(|| match env::consts::OS {
        "windows" => variable("APPDATA"),
        "macos" => in_home("Library/Application Support"),
        _ => in_home(".config"),
    })?;
    Some(directory.join(path))
}
