//! The `docs`, `schema` and `init` commands.

use std::fs::{self, File};
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};

use clap::ValueEnum;
use enhance_runtime::problem::{Problem, ProblemKind, Result};

use super::{Host, Outcome};
use crate::config::home::expand_home;
use crate::config::{Format, Source};
use crate::docs::Reference;

/// How `docs` writes the reference.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
#[non_exhaustive]
pub enum DocsFormat {
    /// One page of Markdown
    #[value(alias = "md")]
    Markdown,
    /// One self-contained HTML file
    Html,
}

/// What can be written without the user's settings.
pub(super) enum DocsRequest<'a> {
    Reference(DocsFormat),
    Schema,
    Starter(Option<&'a Path>, Option<Format>),
}

impl DocsRequest<'_> {
    /// These commands help to fix a broken file, so the problems in `loaded` are only warnings.
    pub fn outcome(
        &self,
        host: &Host,
        reference: Result<Reference>,
        warnings: Vec<Problem>,
        loaded: Result<()>,
    ) -> Outcome {
        let output = reference.and_then(|reference| self.write(host, reference));
        Outcome::new(output, warnings).with_load_warnings(loaded).with_final_newline()
    }

    fn write(&self, host: &Host, mut reference: Reference) -> Result<String> {
        if let Some(name) = &host.name {
            reference = reference.command(name).schema_command(Some(format!("{name} schema")));
        }
        if let Some(title) = host.title.as_ref().or(host.name.as_ref()) {
            reference = reference.title(title);
        }
        if let Some(prefix) = &host.env_prefix {
            reference = reference.env_prefix(prefix);
        }
        if let Some(version) =
            host.command.map(|build| build()).as_ref().and_then(clap::Command::get_version)
        {
            reference = reference.version(version);
        }
        if let Some(app) = &host.app {
            for (name, location) in &app.files {
                reference = reference.file(name, location);
            }
            if !app.reads_environment {
                reference = reference.without_environment();
            }
            reference = reference
                .schema_command(app.schema_command.clone())
                .set_option(app.set_option.clone());
        } else if let Some(name) = host.default_file.as_deref().and_then(Path::file_name) {
            reference =
                reference.file(name.to_string_lossy(), "unless `--config` names other files");
        }
        reference = reference.read_like(&host.adjusted(Source::args([""; 0])));
        match *self {
            Self::Reference(DocsFormat::Markdown) => Ok(reference.markdown()),
            Self::Reference(DocsFormat::Html) => Ok(reference.html()),
            Self::Schema => Ok(reference.json_schema()),
            Self::Starter(file, format) => init(host, &reference, file, format),
        }
    }
}

fn init(
    host: &Host,
    reference: &Reference,
    file: Option<&Path>,
    format: Option<Format>,
) -> Result<String> {
    let path = match file {
        Some(file) => expand_home(file).into_owned(),
        None => default_file(host, format),
    };
    if path == Path::new("-") {
        return Ok(reference.template(format.unwrap_or(Format::Toml)));
    }
    let name = path.display();
    let format = match (format, Format::from_path(&path)) {
        (Some(given), Some(implied)) if given != implied => {
            let message = format!("`{name}` would be read as {implied}, so it cannot hold {given}");
            return Err(Problem::new(ProblemKind::InvalidValue, message)
                .with_help("drop `--format`, or change the extension")
                .into());
        }
        (given, implied) => given.or(implied).ok_or_else(|| {
            Problem::new(
                ProblemKind::Unsupported,
                format!("cannot tell the format of `{name}` from its extension"),
            )
            .with_help("end its name with `.toml`, `.json` or `.yaml`, or give `--format`")
        })?,
    };
    // Editors and other tools report each comment in a `.json` file as an error.
    if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("json")) {
        create(&path, &reference.plain_json_template())?;
    } else {
        create(&path, &reference.template(format))?;
    }
    Ok(format!("created {name}"))
}

fn default_file(host: &Host, format: Option<Format>) -> PathBuf {
    let fallback = || format!("{}.toml", host.name.as_deref().unwrap_or("config")).into();
    let path = host.default_file.clone().unwrap_or_else(fallback);
    match format {
        Some(format) if Format::from_path(&path) != Some(format) => {
            path.with_extension(format.to_string())
        }
        _ => path,
    }
}

fn create(path: &Path, text: &str) -> Result<(), Problem> {
    let name = path.display();
    let failed = |error: std::io::Error| match error.kind() {
        ErrorKind::AlreadyExists => {
            Problem::new(ProblemKind::Io, format!("`{name}` already exists"))
                .with_help("name another file, or give `-` to print the starter file")
        }
        _ => Problem::new(ProblemKind::Io, format!("cannot write `{name}`: {error}")),
    };
    let written = File::create_new(path).map_err(failed)?.write_all(text.as_bytes());
    // A partly written file would make the next `init` fail with "already exists".
    written.inspect_err(|_| drop(fs::remove_file(path))).map_err(failed)
}
