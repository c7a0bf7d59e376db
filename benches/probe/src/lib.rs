//! What the two sides of a run-time benchmark share: the inputs, and the way to measure.
//!
//! A side is a program that is run as `PROGRAM WORKLOAD SIZE`, and prints a [`Probe`]'s findings.

pub mod app;

use std::fmt::Write;
use std::hint::black_box;
use std::path::PathBuf;
use std::time::Instant;
use std::{env, fs};

/// Does one piece of work of the given size, and gives a checksum that both sides must agree on.
pub type Workload = fn(&mut Probe, usize) -> u64;

/// Measures the part of a workload that counts.
#[derive(Default)]
pub struct Probe {
    nanoseconds: u128,
    peak_bytes: u64,
}

impl Probe {
    /// Runs `work`. Its result is dropped by the caller, outside the measurement.
    pub fn measure<R>(&mut self, work: impl FnOnce() -> R) -> R {
        // Writing 5 resets the kernel's high-water mark, which preparing the input has raised.
        fs::write("/proc/self/clear_refs", "5").expect("the benchmarks need Linux's /proc");
        let resident = memory("VmRSS:");
        let start = Instant::now();
        let result = counted(work);
        self.nanoseconds = start.elapsed().as_nanos();
        self.peak_bytes = memory("VmHWM:").saturating_sub(resident);
        result
    }

    /// Keeps the median time of several runs after a first one. By then the allocator reuses its
    /// memory, so page faults no longer dominate, as in a program that reloads its settings.
    pub fn measure_repeatedly<R>(&mut self, work: impl Fn() -> R) -> R {
        const RUNS: usize = 7;
        let mut result = work();
        let mut times = [0; RUNS];
        for time in &mut times {
            drop(result);
            result = self.measure(&work);
            *time = self.nanoseconds;
        }
        times.sort_unstable();
        self.nanoseconds = times[RUNS / 2];
        result
    }
}

/// Callgrind counts the instructions inside this function, which it finds by name.
#[inline(never)]
fn counted<R>(work: impl FnOnce() -> R) -> R {
    black_box(work())
}

fn memory(field: &str) -> u64 {
    let status = fs::read_to_string("/proc/self/status").expect("a readable process status");
    let line = status.lines().find_map(|line| line.strip_prefix(field)).expect("a memory figure");
    1024 * line.trim_end_matches("kB").trim().parse::<u64>().expect("a number of kilobytes")
}

/// Runs the workload that the command line names.
pub fn main(workloads: &[(&str, Workload)]) {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let [name, size] = &arguments[..] else { panic!("usage: PROGRAM WORKLOAD SIZE") };
    let (_, workload) = workloads.iter().find(|(known, _)| known == name).expect("a workload");
    let mut probe = Probe::default();
    let checksum = workload(&mut probe, size.parse().expect("a size"));
    println!("{} {} {checksum}", probe.nanoseconds, probe.peak_bytes);
}

/// Writes a file of `count` tables of ten fields beside the running program.
pub fn toml_file(count: usize) -> PathBuf {
    let mut text = String::new();
    for n in 0..count {
        let (enabled, offset) = (n % 2 == 0, n + 1);
        writeln!(
            text,
            r#"[tables.t{n}]
title = "Table number {n}"
retries = {n}
enabled = {enabled}
output = "build/out/{n}"
tags = ["alpha", "beta"]
note = "A note on {n}"
ratio = {n}.5
offset = -{offset}
cache = "/var/cache/{n}"
sources = ["src/{n}", "docs/{n}"]
"#
        )
        .expect("a string takes any text");
    }
    write_input("tables.toml", &text)
}

/// Writes a TOML file of about `bytes`, which is one list of integers.
pub fn toml_list(bytes: usize) -> PathBuf {
    write_input("list.toml", &format!("numbers = {}\n", digits(bytes)))
}

/// The same list as JSON.
pub fn json_list(bytes: usize) -> PathBuf {
    write_input("list.json", &format!("{{\"numbers\": {}}}\n", digits(bytes)))
}

/// The same list as YAML.
pub fn yaml_list(bytes: usize) -> PathBuf {
    write_input("list.yaml", &format!("numbers: {}\n", digits(bytes)))
}

/// The densest list that there is: two bytes for each number.
fn digits(bytes: usize) -> String {
    const TEN: &str = "0,1,2,3,4,5,6,7,8,9,";
    format!("[{}0]", TEN.repeat(bytes / TEN.len()))
}

fn write_input(name: &str, text: &str) -> PathBuf {
    let path = env::current_exe().expect("the program's path").with_file_name(name);
    fs::write(&path, text).expect("a writable build directory");
    path
}

/// The two earlier elements that element `n` of the graph reads. The graph is shallow, because
/// salsa recurses and a long chain overflows its stack.
pub fn inputs_of(n: usize) -> Option<[usize; 2]> {
    (n > 0).then_some([n / 2, n / 3])
}

/// The value of element `n` of the graph.
pub fn combine(n: usize, left: u32, right: u32) -> u32 {
    left.wrapping_mul(31).wrapping_add(right) ^ n as u32
}
