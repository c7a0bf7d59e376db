//! Lists the lines that are too long.

use enhance::prelude::*;

#[derive(Managed)]
#[managed(rename_all = "kebab-case")]
struct Config {
    /// The longest line allowed.
    #[managed(default = 100, flag, short = 'w')]
    line_width: usize,
}

#[derive(clap::Parser)]
struct Arguments {
    /// The files to check
    files: Vec<std::path::PathBuf>,
}

fn main() -> std::process::ExitCode {
    enhance::cli::App::new("tidy").run(|arguments: Arguments, config: Closed<Config>| {
        for file in arguments.files {
            let text = std::fs::read_to_string(&file)?;
            let long = text.lines().zip(1..).filter(|(line, _)| line.len() > config.line_width);
            long.for_each(|(_, number)| println!("{}:{number}: too long", file.display()));
        }
        Ok(())
    })
}
