//! Runs each peer beside enhance, and prints the ratios against their targets.
//!
//! ```text
//! cargo run --release --manifest-path benches/Cargo.toml [-- NAME..]
//! ```

mod compile_time;
mod generate;
mod process;
mod program;
mod run_time;
mod side;
mod table;

use std::process::ExitCode;

use table::Row;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;
type Benchmark = (&'static str, fn() -> Result<Vec<Row>>);

const BENCHMARKS: &[Benchmark] = &[
    ("rebuild", compile_time::rebuild),
    ("rebuild-loaded", compile_time::rebuild_loaded),
    ("size", program::size),
    ("cold", program::cold),
    ("set", run_time::set),
    ("load", run_time::load),
    ("list", run_time::list),
    ("app", run_time::app),
    ("graph", run_time::graph),
    ("parallel", run_time::parallel),
    ("scale-rebuild", compile_time::scale),
    ("scale-load", run_time::scale_load),
    ("scale-graph", run_time::scale_graph),
    ("scale-projects", run_time::scale_projects),
];

fn main() -> ExitCode {
    match run(&std::env::args().skip(1).collect::<Vec<_>>()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn run(names: &[String]) -> Result<()> {
    let chosen = match names {
        [] => BENCHMARKS.to_vec(),
        names => names.iter().map(|name| find(name)).collect::<Result<_>>()?,
    };
    println!("{}", table::HEADER);
    for (_, benchmark) in chosen {
        benchmark()?.iter().for_each(|row| println!("{row}"));
    }
    Ok(())
}

fn find(name: &str) -> Result<Benchmark> {
    BENCHMARKS.iter().copied().find(|(known, _)| *known == name).ok_or_else(|| {
        let known: Vec<_> = BENCHMARKS.iter().map(|(known, _)| *known).collect();
        format!("there is no benchmark `{name}`; choose from {}", known.join(", ")).into()
    })
}
