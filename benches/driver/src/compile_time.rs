//! The compile-time benchmarks, in CPU time of Cargo and all that it starts.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::Result;
use crate::generate::{Content, ENHANCE, Library, SERDE};
use crate::process::{Cost, best_of, cargo, numbers, run, scratch};
use crate::run_time::tenfold;
use crate::table::{Row, Target, Unit};

const STRUCTS: usize = 100;
/// One compilation varies by a fifth on a shared machine, so the best of a few is not steady.
const ROUNDS: usize = 9;

pub fn rebuild() -> Result<Vec<Row>> {
    against_serde("Rebuild 100 structs", Content::Structs(STRUCTS))
}

pub fn rebuild_loaded() -> Result<Vec<Row>> {
    against_serde("Rebuild 100 structs that are loaded", Content::LoadedStructs(STRUCTS))
}

fn against_serde(work: &str, content: Content) -> Result<Vec<Row>> {
    let row = |verb| {
        let [ours, serde] = best_of(
            ROUNDS,
            [&|| recompile(&ENHANCE, content, verb), &|| recompile(&SERDE, content, verb)],
        )?;
        Ok(Row::new(format!("{work}: `{verb}`"), Unit::Seconds, ours.seconds, Target::AtMost(0.6))
            .against(SERDE.name, serde.seconds))
    };
    ["check", "build"].into_iter().map(row).collect()
}

pub fn scale() -> Result<Vec<Row>> {
    let build = |count| recompile(&ENHANCE, Content::LoadedStructs(count), "build");
    let costs = best_of(2, [&|| build(10 * STRUCTS), &|| build(STRUCTS)])?;
    Ok(tenfold("Rebuild 1,000 structs that are loaded", costs))
}

/// The CPU seconds to build a package and all its dependencies, once they are downloaded.
pub fn cold_build(directory: &Path) -> Result<f64> {
    let target = scratch().join("cold");
    if target.exists() {
        fs::remove_dir_all(&target)?;
    }
    run(Command::new(cargo()).arg("fetch").current_dir(directory))?;
    Ok(compile(directory, "build", &target)?.seconds)
}

/// Compiles the generated crate alone, having first built what it depends on.
fn recompile(library: &Library, content: Content, verb: &str) -> Result<Cost> {
    let target = scratch().join("warm");
    compile(&library.write_crate(Content::Nothing)?, verb, &target)?;
    compile(&library.write_crate(content)?, verb, &target)
}

fn compile(directory: &Path, verb: &str, target: &Path) -> Result<Cost> {
    let printed = run(Command::new("time")
        .args(["--format", "%U %S %M"])
        .arg(cargo())
        .args([verb, "--quiet", "--target-dir"])
        .arg(target)
        .env("CARGO_INCREMENTAL", "0")
        .current_dir(directory))?;
    match numbers(printed.err.lines().last().unwrap_or_default())[..] {
        [user, system, kib] => Ok(Cost { seconds: user + system, peak_bytes: 1024.0 * kib }),
        _ => Err(format!("expected the figures of GNU time in:\n{}", printed.err).into()),
    }
}
