use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use enhance::{Blank, Value};
use indexmap::{IndexMap, IndexSet};

use super::*;

#[derive(Debug, PartialEq, Managed)]
struct Containers {
    grid: Vec<[u8; 2]>,
    sorted: BTreeSet<u8>,
    hashed: HashSet<String>,
    ordered: IndexSet<u8>,
    by_code: BTreeMap<u16, Vec<PathBuf>>,
    by_name: HashMap<String, Option<u8>>,
    steps: IndexMap<String, Compression>,
    maybe: Option<Vec<u8>>,
    free: Value,
}

const CONTAINERS: &str = "
grid = [[1, 2], [3, 4]]
sorted = [2, 1, 2]
hashed = ['c', 'a', 'b']
ordered = [2, 1]
by_code = { 404 = ['missing.html'] }
by_name = { z = 1, a = 2 }
maybe = []
free = { any = [1, 'two', { three = 3.0 }] }
[steps.zip]
threads = 2
[steps.build]
";

#[derive(Debug, PartialEq, Managed)]
#[enhance(coerce)]
struct Tree {
    #[managed(default = 1)]
    weight: u8,
    next: Option<Box<Tree>>,
    children: Vec<Tree>,
}

#[derive(Debug, PartialEq, Managed)]
struct Pair<T: Blank> {
    left: T,
    right: Option<T>,
}

#[test]
fn containers_nest_freely() {
    let all = loaded::<Containers>(CONTAINERS);
    assert_eq!(all.grid, [[1, 2], [3, 4]]);
    assert_eq!((&all.sorted, all.hashed.len()), (&BTreeSet::from([1, 2]), 3));
    assert!(all.ordered.iter().eq(&[2, 1]));
    assert_eq!(all.by_code[&404], [in_project("missing.html")]);
    assert_eq!((all.by_name["a"], &all.maybe), (Some(2), &Some(Vec::new())));
    assert_eq!(all.free["any"][2]["three"], 3.0);
    assert_eq!(all.steps["build"], Compression { level: 6, threads: None });
    assert_reloads(&all);
}

#[test]
fn an_export_keeps_order_and_sorts_what_has_none() {
    let export = loaded::<Containers>(CONTAINERS).export().unwrap();
    assert_eq!(export["hashed"], Value::from(["a", "b", "c"]));
    assert_eq!(export["by_name"].to_string(), "{ a = 2, z = 1 }");
    assert!(export["steps"].as_map().unwrap().keys().eq(["zip", "build"]));
}

#[test]
fn tables_merge_key_by_key() {
    let mut all = loaded::<Containers>(CONTAINERS);
    all.load(Source::toml("steps.mail = {}\nsteps.zip.level = 9\nfree.other = true")).unwrap();
    assert!(all.steps.keys().eq(["zip", "build", "mail"]));
    assert_eq!(all.steps["zip"], Compression { level: 9, threads: Some(2) });
    assert!(all.free.as_map().unwrap().keys().eq(["any", "other"]));
}

#[test]
fn in_rust_setting_a_map_replaces_it_and_adding_inserts() {
    let mut all = loaded::<Containers>(CONTAINERS);
    all.set("by_name", [("b", 1)]).unwrap();
    all.add("by_name", ("c", 2)).unwrap();
    assert_eq!(all.get("by_name").unwrap().to_string(), "{ b = 1, c = 2 }");
}

#[test]
fn an_empty_toml_table_clears_an_optional_scalar() {
    let mut compression = loaded::<Compression>("threads = 2");
    compression.load(Source::toml("threads = {}")).unwrap();
    assert_eq!(compression.threads, None);
}

#[test]
fn a_recursive_type_grows_on_demand_with_its_defaults() {
    let mut tree = loaded::<Tree>("children = [{ children = [{ weight = 5 }] }]");
    tree.configure(|t| _ = t.next(|n| _ = n.next(|n| _ = n.weight(7)))).unwrap();
    assert_eq!(tree.get("children[0].weight").unwrap(), 1);
    assert_eq!(tree.get("children[0].children[0].weight").unwrap(), 5);
    assert_eq!(
        (tree.get("next.weight").unwrap(), tree.get("next.next.weight").unwrap()),
        (1.into(), 7.into())
    );
    assert_reloads(&tree);
}

#[test]
fn each_instance_of_a_generic_type_has_its_own_schema() {
    assert_eq!(*loaded::<Pair<u8>>("left = 1\nright = 2"), Pair { left: 1, right: Some(2) });
    assert_eq!(loaded::<Pair<Compression>>("right = {}").right.as_ref().unwrap().level, 6);
    assert_fails(node::<Pair<PathBuf>>().finish(), &["missing left"]);
    assert_eq!(Pair::<bool>::schema().name(), "Pair<bool>");
}

#[test]
fn a_struct_literal_is_taken_whole_and_its_paths_are_resolved() {
    let literal = Archive {
        output_dir: "out".into(),
        retries: 0,
        format: Packing::TarGz,
        sources: vec!["src".into()],
        compression: Compression { level: 0, threads: None },
    };
    let mut pair = node::<Pair<Archive>>();
    pair.set("left", literal.clone()).unwrap();
    let resolved =
        Archive { output_dir: in_project("out"), sources: vec![in_project("src")], ..literal };
    assert_eq!(pair.finish().unwrap().left, resolved);
}

#[test]
fn an_array_of_placeholders_can_be_set_one_element_at_a_time() {
    let mut pair = node::<Pair<[PathBuf; 2]>>();
    pair.set("left[0]", "a").unwrap();
    assert_fails(pair.get("left[1]"), &["missing left[1]"]);
    pair.set("left[1]", "b").unwrap();
    assert_eq!(pair.finish().unwrap().left, ["a", "b"].map(in_project));

    let mut pair = node::<Pair<[PathBuf; 2]>>();
    pair.set("left[0]", "a").unwrap();
    assert_fails(pair.finish(), &["missing left[1]"]);
}
