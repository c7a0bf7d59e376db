//! The arguments that generated methods take, with no type annotations.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::net::SocketAddr;
use std::num::NonZeroU8;
use std::path::{Path, PathBuf};
use std::time::Duration;

use enhance::Value;
use enhance::prelude::*;

use super::{assert_says, in_project, node};

#[derive(Clone, Debug, PartialEq, Managed)]
#[enhance(coerce)]
struct Compression {
    level: u8,
}

#[derive(Clone, Copy, Debug, PartialEq, Managed)]
enum Packing {
    #[managed(default)]
    Tar,
    TarGz,
}

type Tags = Vec<String>;
type Limit = Option<u32>;

#[derive(Debug, Managed)]
#[enhance(coerce)]
struct Archive {
    #[managed(default = "build/dist")]
    output_dir: PathBuf,
    #[managed(default = 3)]
    retries: u32,
    size: u64,
    ratio: f32,
    #[managed(default = 1)]
    workers: NonZeroU8,
    verbose: bool,
    label: String,
    note: Option<String>,
    limit: Limit,
    timeout: Duration,
    listen: Option<SocketAddr>,
    format: Packing,
    sources: Vec<PathBuf>,
    #[managed(default = ["base"])]
    tags: Tags,
    ports: BTreeSet<u16>,
    corner: [u8; 2],
    env: BTreeMap<String, u8>,
    grid: Vec<Vec<u8>>,
    extra: Value,
    compression: Compression,
    fallback: Option<Box<Compression>>,
    stages: Vec<Compression>,
    title: Property<String>,
    #[managed(read_only)]
    outputs: Vec<String>,
    #[managed(read_only)]
    fixed: Compression,
}

#[track_caller]
fn configured(
    block: impl for<'a, 'b> FnOnce(&'a mut ArchiveDsl<'b>) -> &'a mut ArchiveDsl<'b>,
) -> Node<Archive> {
    let mut archive = node::<Archive>();
    archive
        .configure(|a| {
            block(a);
        })
        .unwrap();
    archive
}

#[test]
fn a_block_chains_coerced_values() {
    let archive = configured(|a| {
        a.output_dir("out")
            .retries("5")
            .format("tar-gz")
            .sources(["src", "README.md"])
            .sources("LICENSE")
            .compression(|c| {
                c.level(9);
            })
    });
    assert_eq!(archive.output_dir, in_project("out"));
    assert_eq!((archive.retries, archive.format), (5, Packing::TarGz));
    assert_eq!(archive.sources, ["src", "README.md", "LICENSE"].map(in_project));
    assert_eq!(archive.compression.level, 9);
}

#[test]
fn literals_and_none_infer() {
    let archive = configured(|a| {
        a.size(5_000_000_000).ratio(0.5).workers(4).verbose(true).limit(7).corner([1, 2]);
        a.note("x").set_note(None).ports([443, 80]).ports(8080)
    });
    assert_eq!((archive.size, archive.ratio, archive.workers.get()), (5_000_000_000, 0.5, 4));
    assert_eq!((archive.limit, &archive.note, archive.corner), (Some(7), &None, [1, 2]));
    assert_eq!(archive.ports, BTreeSet::from([80, 443, 8080]));
    assert_eq!(configured(|a| a.limit(Some(5)).limit(None)).limit, None);
}

#[test]
fn an_option_takes_what_it_would_hold() {
    assert_eq!(configured(|a| a.note("x")).note.as_deref(), Some("x"));
    assert_eq!(configured(|a| a.note(Some("x".to_owned()))).note.as_deref(), Some("x"));
    assert_eq!(configured(|a| a.note("x").note::<&Option<String>, _>(&None)).note, None);
}

#[test]
fn any_scalar_becomes_text() {
    assert_eq!(configured(|a| a.label(12)).label, "12");
    assert_eq!(configured(|a| a.label(1.5)).label, "1.5");
    assert_eq!(configured(|a| a.label(true)).label, "true");
    assert_eq!(configured(|a| a.label(Packing::TarGz)).label, "tar-gz");
    assert_eq!(configured(|a| a.tags(7)).tags, ["base", "7"]);
}

#[test]
fn values_are_taken_owned_borrowed_or_as_text() {
    let (text, path, tries) = ("text".to_owned(), PathBuf::from("b"), 4);
    let archive = configured(|a| {
        a.label(&text).output_dir(&path).retries::<&u32, _>(&tries).format(Packing::TarGz);
        a.sources(Path::new("a/x")).sources(&path).sources(path.clone());
        a.timeout(Duration::from_secs(1)).timeout("1h 30m").listen("192.0.2.1:80")
    });
    assert_eq!((archive.label.as_str(), archive.retries), ("text", 4));
    assert_eq!(archive.sources, ["a/x", "b", "b"].map(in_project));
    assert_eq!(archive.timeout, Duration::from_secs(5400));
    assert_eq!(archive.listen.unwrap().port(), 80);
}

#[test]
fn a_collection_adds_one_or_many_and_its_setter_replaces() {
    let list = vec!["c".to_owned()];
    let archive = configured(|a| {
        a.tags("a").tags(vec!["b"]).tags(&list).tags(&list[..]).tags(BTreeSet::from(["d"]));
        a.tags("e f".split(' ')).tags((1..3).map(|n| format!("n{n}")))
    });
    assert_eq!(archive.tags, ["base", "a", "b", "c", "c", "d", "e", "f", "n1", "n2"]);
    assert_eq!(configured(|a| a.tags("a").set_tags(["b"])).tags, ["b"]);
    assert_eq!(configured(|a| a.set_tags("b")).tags, ["b"]);
    assert_eq!(configured(|a| a.set_grid([[1, 2], [3, 4]])).grid, [[1, 2], [3, 4]]);
    assert_eq!(configured(|a| a.grid([1, 2]).grid([[3], [4]])).grid, [&[1, 2][..], &[3], &[4]]);
}

#[test]
fn a_map_takes_pairs_and_maps() {
    let archive = configured(|a| a.env(("a", 1)).env([("b", "2")]).env(HashMap::from([("c", 3)])));
    let entries: Vec<_> = archive.env.iter().map(|(key, value)| (key.as_str(), *value)).collect();
    assert_eq!(entries, [("a", 1), ("b", 2), ("c", 3)]);
}

#[test]
fn empty_reset_and_convention_go_to_every_setter() {
    assert!(configured(|a| a.tags(Empty)).tags.is_empty());
    assert_eq!(configured(|a| a.set_tags(Empty).set_tags(Reset)).tags, ["base"]);
    assert_eq!(configured(|a| a.retries(9).retries(Reset)).retries, 3);
    assert_eq!(configured(|a| a.retries(Convention(4))).retries, 4);
    assert_eq!(configured(|a| a.retries(9).set_retries(Convention("4"))).retries, 9);
    let nested = configured(|a| a.set_compression(Compression { level: 2 }).set_compression(Reset));
    assert_eq!(nested.compression.level, 0);
}

#[test]
fn nested_values_are_configured_or_replaced() {
    let archive = configured(|a| {
        a.fallback(|c| {
            c.level("3");
        });
        a.fixed(|c| {
            c.level(4);
        });
        a.stages(Compression { level: 1 }).stages([Compression { level: 2 }])
    });
    assert_eq!((archive.fallback.as_ref().unwrap().level, archive.fixed.level), (3, 4));
    assert_eq!(archive.stages, [Compression { level: 1 }, Compression { level: 2 }]);
    let replaced = configured(|a| a.set_fallback(Compression { level: 5 }));
    assert_eq!(replaced.fallback, Some(Box::new(Compression { level: 5 })));
}

#[test]
fn a_read_only_collection_is_refilled() {
    assert_eq!(configured(|a| a.outputs("a").set_outputs(["b"]).outputs("c")).outputs, ["b", "c"]);
}

#[test]
fn values_and_providers_are_arguments() {
    let archive = configured(|a| {
        a.retries(Value::from("8")).extra(5).extra([1, 2]).tags(Value::from("v"));
        a.title(Convention("Draft")).title(Provider::of(2).map(|n| format!("Part {n}")))
    });
    assert_eq!((archive.retries, archive.tags.len()), (8, 2));
    assert_eq!(archive.extra, Value::List(vec![1.into(), 2.into()]));
    assert_eq!(archive.title.get().unwrap(), "Part 2");
}

#[test]
fn each_refusal_has_its_callers_line_and_the_other_writes_stand() {
    let mut archive = node::<Archive>();
    let line = line!();
    let outcome = archive.configure(|a| {
        a.retries("many");
        a.set_size("-1").label("kept");
    });
    let error = outcome.unwrap_err();
    assert_says(&error, &format!("setters.rs:{}:", line + 2));
    assert_says(&error, &format!("setters.rs:{}:", line + 3));
    assert_eq!((archive.retries, archive.label.as_str()), (3, "kept"));
}
