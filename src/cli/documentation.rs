//! The `docs`, `schema` and `init` commands.

use std::fs::{self, File};
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};

use clap::ValueEnum;
use enhance_runtime::problem::{Problem, ProblemKind, Result};

use super::Host;
use crate::Model;
use crate::config::Format;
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

fn describe(host: &Host, model: &Model) -> Result<Reference> {
    let reference = Reference::of_model(model)?;
    let reference = host.name.iter().fold(reference, Reference::command);
    let reference = host.title.iter().chain(&host.name).take(1).fold(reference, Reference::title);
    Ok(host.env_prefix.iter().fold(reference, Reference::env_prefix))
}

pub(super) fn reference(host: &Host, model: &Model, format: DocsFormat) -> Result<String> {
    let reference = describe(host, model)?;
    Ok(match format {
        DocsFormat::Markdown => reference.markdown(),
        DocsFormat::Html => reference.html(),
    })
}

pub(super) fn schema(host: &Host, model: &Model) -> Result<String> {
    Ok(describe(host, model)?.json_schema())
}

pub(super) fn init(
    host: &Host,
    model: &Model,
    file: Option<&Path>,
    format: Option<Format>,
) -> Result<String> {
    let path = file.map_or_else(|| default_file(host, format), Path::to_owned);
    if path == Path::new("-") {
        return Ok(describe(host, model)?.template(format.unwrap_or(Format::Toml)));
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
    create(&path, &describe(host, model)?.template(format))?;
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
    // Half a file would make the next `init` refuse.
    written.inspect_err(|_| drop(fs::remove_file(path))).map_err(failed)
}
