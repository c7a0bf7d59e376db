//! Running other programs.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::Result;

pub struct Printed {
    pub out: String,
    pub err: String,
}

/// The `benches` directory.
pub fn workspace() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("the driver is a workspace member")
}

/// Where everything that the benchmarks build and write goes.
pub fn scratch() -> PathBuf {
    workspace().join("target")
}

/// The Cargo that started the driver.
pub fn cargo() -> PathBuf {
    env::var_os("CARGO").unwrap_or("cargo".into()).into()
}

pub fn run(command: &mut Command) -> Result<Printed> {
    let output = command.output().map_err(|error| {
        format!(
            "cannot start `{}`, which must be installed: {error}",
            command.get_program().display()
        )
    })?;
    let [out, err] = [output.stdout, output.stderr].map(|it| String::from_utf8_lossy(&it).into());
    if output.status.success() {
        Ok(Printed { out, err })
    } else {
        Err(format!("{command:?} failed:\n{err}").into())
    }
}

/// The numbers in `text`, which may have thousands separators.
pub fn numbers(text: &str) -> Vec<f64> {
    text.split_whitespace().filter_map(|word| word.replace(',', "").parse().ok()).collect()
}

/// The first number after `label` in a tool's report.
pub fn number_after(label: &str, report: &str) -> Result<f64> {
    let found = report.split_once(label).and_then(|(_, rest)| numbers(rest).first().copied());
    found.ok_or_else(|| format!("expected a number after `{label}` in:\n{report}").into())
}

/// What one run cost.
#[derive(Clone, Copy)]
pub struct Cost {
    pub seconds: f64,
    pub peak_bytes: f64,
}

/// The least costs of two measurements that take turns, so that a busy spell hits both. Noise only
/// ever adds to a cost.
pub fn best_of(rounds: usize, sides: [&dyn Fn() -> Result<Cost>; 2]) -> Result<[Cost; 2]> {
    let mut best = [Cost { seconds: f64::INFINITY, peak_bytes: f64::INFINITY }; 2];
    for _ in 0..rounds {
        for (best, measure) in best.iter_mut().zip(sides) {
            let cost = measure()?;
            best.seconds = best.seconds.min(cost.seconds);
            best.peak_bytes = best.peak_bytes.min(cost.peak_bytes);
        }
    }
    Ok(best)
}
