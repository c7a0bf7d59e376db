//! The loader and an outside validator are given the same files: the reference's own examples,
//! changed at random.

use std::collections::BTreeMap;
use std::path::PathBuf;

use enhance::docs::Reference;
use enhance::prelude::*;
use enhance::{Blank, Result};
use serde_json::{Value, json};

use super::fixtures::{Everything, Figure, Packing, Store, Target, model};
use super::pages::samples;

const FILES: usize = 3000;

/// Holds the state of a xorshift generator, so that every run makes the same files.
struct Mutator(u64);

impl Mutator {
    fn below(&mut self, limit: usize) -> usize {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        (self.0 % limit as u64) as usize
    }

    fn pick<T: Clone>(&mut self, all: &[T]) -> T {
        all[self.below(all.len())].clone()
    }

    fn respelled(&mut self, name: &str) -> String {
        match self.below(4) {
            0 => name.to_uppercase(),
            1 => name.replace('_', "-"),
            2 => name.replace(['_', '-'], ""),
            _ => format!("{name}x"),
        }
    }

    fn mutate(&mut self, value: &mut Value) {
        let choice = self.below(12);
        match value {
            Value::Object(table) if !table.is_empty() && choice < 11 => {
                let key = self.pick(&table.keys().cloned().collect::<Vec<_>>());
                match choice {
                    0 => _ = table.remove(&key),
                    1 | 2 => {
                        let part = table.remove(&key).unwrap();
                        table.insert(self.respelled(&key), part);
                    }
                    _ => self.mutate(&mut table[&key]),
                }
            }
            Value::Array(list) if !list.is_empty() && choice < 7 => self.mutate(&mut list[0]),
            Value::Array(list) if !list.is_empty() && choice < 10 => *value = list.remove(0),
            Value::String(text) if choice < 3 => *text = self.respelled(text),
            Value::Number(_) | Value::Bool(_) if choice < 3 => *value = value.to_string().into(),
            _ if choice == 3 => *value = json!([value.take()]),
            _ => {
                let others = json!([null, true, 0, 7, -1, 256, 70000, 1.5, "", "x", "5", "1s", [], {}, [1], {"x": 1}]);
                *value = self.pick(others.as_array().unwrap());
            }
        }
    }
}

/// Whether the schema is also expected to reject what the loader rejects.
#[derive(PartialEq)]
enum Strictness {
    BothWays,
    /// With `coerce`, the loader parses strings, and no schema can check the result.
    AcceptsEnough,
}

#[track_caller]
fn compare(reference: &Reference, strictness: Strictness, load: impl Fn(Source) -> Result<()>) {
    let mut schemas = boon::Schemas::new();
    let mut compiler = boon::Compiler::new();
    let schema = serde_json::from_str(&reference.json_schema()).unwrap();
    compiler.add_resource("urn:settings", schema).unwrap();
    let schema = compiler.compile("urn:settings", &mut schemas).unwrap();
    let examples = samples(&reference.html(), "JSON");
    let examples: Vec<Value> =
        examples.iter().map(|text| serde_json::from_str(text).unwrap()).collect();

    let mut mutator = Mutator(0x9E37_79B9_7F4A_7C15);
    let mut wrong = BTreeMap::new();
    let mut loaded_files = 0;
    let mut rejected_by_both = 0;
    for _ in 0..FILES {
        let mut file = mutator.pick(&examples);
        for _ in 0..=mutator.below(2) {
            mutator.mutate(&mut file);
        }
        if !file.is_object() {
            continue;
        }
        let loaded = load(Source::json(file.to_string()));
        match (&loaded, schemas.validate(&file, schema)) {
            (Ok(()), Ok(())) => loaded_files += 1,
            (Err(_), Err(_)) => rejected_by_both += 1,
            (Ok(()), Err(_)) => {
                _ = wrong.insert(file.to_string(), "only the loader accepts it".to_owned())
            }
            (Err(error), Ok(())) => {
                // Another file could supply a missing key.
                let is_incomplete =
                    error.problems().iter().all(|problem| problem.kind() == ProblemKind::Missing);
                if strictness == Strictness::BothWays && !is_incomplete {
                    wrong.insert(file.to_string(), error.problems()[0].message().to_owned());
                }
            }
        }
    }
    let report: Vec<_> =
        wrong.iter().take(30).map(|(file, reason)| format!("{file}: {reason}")).collect();
    assert!(wrong.is_empty(), "{} disagreements:\n{}", wrong.len(), report.join("\n"));
    assert!(
        loaded_files.min(rejected_by_both) > FILES / 10,
        "{loaded_files} and {rejected_by_both}"
    );
}

fn compare_on<T: Managed + Blank>(strictness: Strictness) {
    compare(&Reference::of::<T>(), strictness, |source| {
        let mut node = Node::<T>::new(Scope::project("/srv/app"));
        node.load(source)?;
        node.finish().map(drop)
    });
}

#[derive(Managed)]
#[managed(untagged)]
enum Threads {
    #[managed(default)]
    NumCpus,
    Count(#[managed(range = 1..=64)] u32),
    Pool {
        max_size: u8,
    },
}

#[derive(Managed)]
#[managed(shorthand = "max_size")]
struct Limit {
    #[managed(default = 3, range = 1..=9)]
    max_size: u8,
    is_hard: bool,
}

#[derive(Managed)]
struct Slow {
    #[managed(required)]
    time_limit: u8,
    log_file: Option<PathBuf>,
}

#[derive(Managed)]
struct Bench {
    slow: Option<Slow>,
}

#[derive(Managed)]
struct Rule {
    bench: Bench,
    #[managed(required, renamed_from = "title")]
    rule_name: String,
}

#[derive(Managed)]
struct Shapes {
    threads: Threads,
    limit: Limit,
    rules: Vec<Rule>,
    #[managed(one_or_many, range = 1..=9, length = ..=2)]
    levels: Vec<u8>,
    #[managed(verbatim)]
    as_written: Bench,
    resolved: Bench,
    #[managed(replace)]
    env: BTreeMap<String, String>,
}

#[derive(Managed)]
#[enhance(coerce)]
struct Lenient {
    max_age: u8,
    ratio: f64,
    dry_run: bool,
    label: String,
    out_dir: Option<PathBuf>,
    packing: Packing,
    kinds: Vec<Packing>,
    grid: Vec<Vec<u8>>,
    by_name: BTreeMap<String, u8>,
    store: Store,
    target: Target,
    figure: Option<Figure>,
    steps: Vec<LenientStep>,
    #[managed(flatten)]
    shapes: Shapes,
}

#[derive(Managed)]
#[enhance(coerce)]
struct LenientStep {
    #[managed(required)]
    step_name: String,
    keep_going: bool,
}

#[test]
fn on_every_kind_of_type() {
    compare_on::<Everything>(Strictness::BothWays);
}

#[test]
fn on_values_with_several_shapes() {
    compare_on::<Shapes>(Strictness::BothWays);
}

#[test]
fn with_coercion() {
    compare_on::<Lenient>(Strictness::AcceptsEnough);
}

#[test]
fn on_a_model() {
    let reference = Reference::of_model(&model("/srv/app")).unwrap();
    compare(&reference, Strictness::AcceptsEnough, |source| {
        let mut model = model("/srv/app");
        model.load(source)?;
        model.close_all()
    });
}
