//! Measuring one side of a run-time benchmark, each time in a fresh process.

use std::path::PathBuf;
use std::process::Command;

use crate::Result;
use crate::process::{Cost, cargo, number_after, numbers, run, scratch, workspace};

/// The second is a setting of the `app` workload.
const VARIABLES: [(&str, &str); 2] = [("RAYON_NUM_THREADS", "2"), ("HOST_P3__COUNT_B", "7")];

/// A workload of one size, in a program that is built.
pub struct Side {
    program: PathBuf,
    workload: &'static str,
    size: usize,
}

impl Side {
    pub fn ours(workload: &'static str, size: usize) -> Result<Self> {
        Self::build("ours", workload, size)
    }

    pub fn peer(workload: &'static str, size: usize) -> Result<Self> {
        Self::build("peers", workload, size)
    }

    fn build(package: &str, workload: &'static str, size: usize) -> Result<Self> {
        let features = match (package, workload) {
            ("ours", "projects") => "script",
            ("peers", "set" | "set-deep") => "bevy",
            _ => "",
        };
        run(Command::new(cargo())
            .args(["build", "--release", "--package", package, "--features", features])
            .arg("--target-dir")
            .arg(scratch())
            .current_dir(workspace()))?;
        Ok(Self { program: scratch().join("release").join(package), workload, size })
    }

    fn output(&self) -> Result<String> {
        let mut command = Command::new(&self.program);
        command.arg(self.workload).arg(self.size.to_string()).envs(VARIABLES);
        Ok(run(&mut command)?.out)
    }

    /// Fails unless both sides compute the same result.
    pub fn agree_with(&self, other: &Self) -> Result<()> {
        let (ours, theirs) = (self.output()?, other.output()?);
        if ours.split_whitespace().last() == theirs.split_whitespace().last() {
            Ok(())
        } else {
            Err(format!("the two sides of `{}` give different results", self.workload).into())
        }
    }

    pub fn cost(&self) -> Result<Cost> {
        match numbers(&self.output()?)[..] {
            [nanoseconds, peak_bytes, _] => Ok(Cost { seconds: nanoseconds / 1e9, peak_bytes }),
            _ => Err(format!("`{}` printed no measurement", self.workload).into()),
        }
    }

    /// Leaves the profile behind for `callgrind_annotate`.
    pub fn instructions(&self) -> Result<f64> {
        let profile = format!("{}-{}.callgrind", self.program.display(), self.workload);
        let profile = format!("--callgrind-out-file={profile}");
        let options = ["--tool=callgrind", "--toggle-collect=probe::counted*", &profile];
        number_after("Collected :", &self.valgrind(&options, self.size)?)
    }

    /// The allocations for each unit of size, found by doubling the size.
    pub fn allocations_each(&self) -> Result<f64> {
        let total = |size| number_after("total heap usage:", &self.valgrind(&[], size)?);
        Ok((total(2 * self.size)? - total(self.size)?) / self.size as f64)
    }

    fn valgrind(&self, options: &[&str], size: usize) -> Result<String> {
        let mut command = Command::new("valgrind");
        command.args(options).arg(&self.program).arg(self.workload).arg(size.to_string());
        command.envs(VARIABLES);
        Ok(run(&mut command)?.err)
    }
}
