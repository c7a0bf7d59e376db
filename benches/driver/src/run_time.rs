//! The run-time benchmarks.

use crate::Result;
use crate::process::{Cost, best_of};
use crate::side::Side;
use crate::table::Row;
use crate::table::Target::{self, AtLeast, AtMost};
use crate::table::Unit::{Allocations, Bytes, Instructions, Seconds};

const SETS: usize = 100_000;
const TABLES: usize = 10_000;
const LIST_BYTES: usize = 16 << 20;
const ELEMENTS: usize = 100_000;
const HEAVY_RULES: usize = 200;
const PROJECTS: usize = 100;
const ROUNDS: usize = 7;

fn compare(ours: &Side, other: &Side) -> Result<[Cost; 2]> {
    ours.agree_with(other)?;
    best_of(ROUNDS, [&|| ours.cost(), &|| other.cost()])
}

pub fn set() -> Result<Vec<Row>> {
    let mut rows = Vec::new();
    for (workload, work, bound) in
        [("set", "Set a `u32` by name", 2.0), ("set-deep", "Set by a path three deep", 0.6)]
    {
        let (ours, bevy) = (Side::ours(workload, SETS)?, Side::peer(workload, SETS)?);
        ours.agree_with(&bevy)?;
        let each = |side: &Side| side.instructions().map(|total| total / SETS as f64);
        let allocations = ours.allocations_each()?;
        rows.extend([
            Row::new(work, Instructions, each(&ours)?, AtMost(bound))
                .against("bevy_reflect", each(&bevy)?),
            Row::new(format!("{work}: allocations"), Allocations, allocations, AtMost(0.0)),
        ]);
    }
    Ok(rows)
}

pub fn load() -> Result<Vec<Row>> {
    let (ours, serde) = (Side::ours("load", TABLES)?, Side::peer("load", TABLES)?);
    let [our_cost, their_cost] = compare(&ours, &serde)?;
    let repeated = (Side::ours("load-repeated", TABLES)?, Side::peer("load-repeated", TABLES)?);
    let [our_repeat, their_repeat] = best_of(3, [&|| repeated.0.cost(), &|| repeated.1.cost()])?;
    let row = |what, unit, ours, theirs| {
        Row::new(format!("Load 10,000 TOML tables: {what}"), unit, ours, AtMost(1.0))
            .against("toml + serde", theirs)
    };
    Ok(vec![
        row("instructions", Instructions, ours.instructions()?, serde.instructions()?),
        row("time, repeated in one process", Seconds, our_repeat.seconds, their_repeat.seconds),
        row("time, in a fresh process", Seconds, our_cost.seconds, their_cost.seconds),
        row("peak memory", Bytes, our_cost.peak_bytes, their_cost.peak_bytes),
    ])
}

/// Each format is compared with the peer's TOML.
pub fn list() -> Result<Vec<Row>> {
    let serde = Side::peer("list-toml", LIST_BYTES)?;
    let theirs = serde.cost()?.peak_bytes;
    let mut rows = Vec::new();
    for (format, workload) in [("TOML", "list-toml"), ("JSON", "list-json"), ("YAML", "list-yaml")]
    {
        Side::ours(workload, 1024)?.agree_with(&Side::peer("list-toml", 1024)?)?;
        let ours = Side::ours(workload, LIST_BYTES)?.cost()?.peak_bytes;
        let work = format!("Load a 16 MiB list of integers from {format}: peak memory");
        rows.push(Row::new(work, Bytes, ours, AtMost(1.0)).against("toml + serde", theirs));
    }
    Ok(rows)
}

pub fn app() -> Result<Vec<Row>> {
    let ours = Side::ours("app", 1)?;
    let figment = Side::peer("app", 1)?;
    ours.agree_with(&figment)?;
    let work = "Run a host with 20 plugins and 500 settings";
    Ok(vec![
        Row::new(work, Instructions, ours.instructions()?, AtMost(1.5))
            .against("clap + serde + figment", figment.instructions()?),
    ])
}

pub fn graph() -> Result<Vec<Row>> {
    let (ours, salsa) = (Side::ours("graph", ELEMENTS)?, Side::peer("graph", ELEMENTS)?);
    let [our_cost, their_cost] = compare(&ours, &salsa)?;
    let [closures, beside_closures] = compare(&Side::ours("graph-closures", ELEMENTS)?, &salsa)?;
    let overhead = our_cost.peak_bytes / ELEMENTS as f64 - size_of::<u32>() as f64;
    let work = |what| format!("Register and close 100,000 elements: {what}");
    Ok(vec![
        Row::new(work("instructions"), Instructions, ours.instructions()?, AtMost(3.0))
            .against("salsa", salsa.instructions()?),
        Row::new(work("time"), Seconds, our_cost.seconds, AtMost(4.0))
            .against("salsa", their_cost.seconds),
        Row::new(work("peak memory for each, beyond its value"), Bytes, overhead, AtMost(600.0)),
        Row::new(work("time with three closures each"), Seconds, closures.seconds, Target::None)
            .against("salsa", beside_closures.seconds),
    ])
}

pub fn parallel() -> Result<Vec<Row>> {
    let [serial, parallel] =
        compare(&Side::ours("serial", HEAVY_RULES)?, &Side::ours("parallel", HEAVY_RULES)?)?;
    Ok(vec![
        Row::new("Close 200 heavy rules on one core", Seconds, serial.seconds, AtLeast(1.6))
            .against("on two", parallel.seconds),
    ])
}

pub fn scale_load() -> Result<Vec<Row>> {
    scale("Load 100,000 TOML tables", "load", TABLES)
}

pub fn scale_graph() -> Result<Vec<Row>> {
    scale("Register and close 1,000,000 elements", "graph", ELEMENTS)
}

pub fn scale_projects() -> Result<Vec<Row>> {
    scale("Apply one script to 1,000 models", "projects", PROJECTS)
}

fn scale(work: &str, workload: &'static str, size: usize) -> Result<Vec<Row>> {
    let (large, small) = (Side::ours(workload, 10 * size)?, Side::ours(workload, size)?);
    Ok(tenfold(work, best_of(5, [&|| large.cost(), &|| small.cost()])?))
}

/// The rows for work of ten times the usual size.
pub fn tenfold(work: &str, [large, small]: [Cost; 2]) -> Vec<Row> {
    vec![
        Row::new(format!("{work}: time"), Seconds, large.seconds, AtMost(12.0))
            .against("a tenth", small.seconds),
        Row::new(format!("{work}: peak memory"), Bytes, large.peak_bytes, AtMost(12.0))
            .against("a tenth", small.peak_bytes),
    ]
}
