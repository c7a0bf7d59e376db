//! What a small program pays for its settings: the size of its binary, and its cold build.
//!
//! The programs are in `benches/programs`. Each loads one struct from a TOML file and from the
//! environment, and prints the settings or the errors.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use crate::Result;
use crate::compile_time::cold_build;
use crate::generate::write_package;
use crate::process::{cargo, run, scratch, workspace};
use crate::table::Row;
use crate::table::Target::AtMost;
use crate::table::Unit::{Bytes, Seconds};

const PEER: &str = "serde + figment";

struct Program {
    name: &'static str,
    dependencies: &'static str,
    source: &'static str,
}

const OURS: Program = Program {
    name: "program_enhance",
    dependencies: r#"enhance-dsl = { path = "../../../.." }"#,
    source: include_str!("../../programs/enhance.rs"),
};

const FIGMENT: Program = Program {
    name: "program_figment",
    dependencies: r#"serde = { version = "1", features = ["derive"] }
figment = { version = "0.10", features = ["toml", "env"] }"#,
    source: include_str!("../../programs/figment.rs"),
};

const EMPTY: Program = Program {
    name: "program_empty",
    dependencies: "",
    source: r#"fn main() { println!("{}", 0) }"#,
};

pub fn size() -> Result<Vec<Row>> {
    let empty = EMPTY.stripped_size()?;
    let (ours, figment) = (OURS.stripped_size()? - empty, FIGMENT.stripped_size()? - empty);
    if OURS.output()? != FIGMENT.output()? {
        return Err("the two programs load different settings".into());
    }
    let work = "One struct: bytes added to a stripped release binary";
    Ok(vec![Row::new(work, Bytes, ours, AtMost(2.0)).against(PEER, figment)])
}

pub fn cold() -> Result<Vec<Row>> {
    let ours = cold_build(&OURS.write()?)?;
    let figment = cold_build(&FIGMENT.write()?)?;
    let work = "One struct: cold debug build";
    Ok(vec![Row::new(work, Seconds, ours, AtMost(1.5)).against(PEER, figment)])
}

impl Program {
    fn write(&self) -> Result<PathBuf> {
        write_package(self.name, self.dependencies, "main.rs", self.source)
    }

    /// Where Cargo puts the program. It keeps its symbols, for `nm` or `cargo bloat`.
    fn binary(&self) -> PathBuf {
        scratch().join("programs/release").join(format!("with_{}", self.name))
    }

    fn stripped_size(&self) -> Result<f64> {
        run(Command::new(cargo())
            .args(["build", "--release", "--target-dir"])
            .arg(scratch().join("programs"))
            .current_dir(self.write()?))?;
        let stripped = self.binary().with_extension("stripped");
        run(Command::new("strip").arg(self.binary()).arg("-o").arg(&stripped))?;
        Ok(fs::metadata(stripped)?.len() as f64)
    }

    fn output(&self) -> Result<String> {
        let mut command = Command::new(self.binary());
        command.current_dir(workspace().join("programs")).env("APP_RETRIES", "5");
        Ok(run(&mut command)?.out)
    }
}
