//! What a property holds when nobody set it, and `Empty`, `Reset` and `Convention`.

use std::net::SocketAddr;
use std::num::NonZeroU8;
use std::time::Duration;

use super::*;

#[derive(Debug, Default, PartialEq, Managed)]
struct Unset {
    count: u8,
    ratio: f32,
    flag: bool,
    text: String,
    wait: Duration,
    list: Vec<u8>,
    optional: Option<PathBuf>,
}

#[derive(Debug, Managed)]
enum Mode {
    Fast,
    Safe,
}

#[derive(Debug, Managed)]
#[enhance(coerce)]
struct Server {
    root: PathBuf,
    listen: SocketAddr,
    mode: Mode,
    workers: NonZeroU8,
    #[managed(required)]
    label: String,
}

#[derive(Debug, Managed)]
struct Site {
    main: Server,
    spare: Option<Server>,
}

#[derive(Debug, Managed)]
#[enhance(coerce)]
struct Search {
    #[managed(default = ["src"])]
    dirs: Vec<String>,
    #[managed(default = 2 * 5)]
    depth: u8,
    #[managed(default = "en")]
    language: Option<String>,
}

#[derive(Debug, PartialEq, Managed)]
#[managed(default)]
#[enhance(coerce)]
struct Window {
    width: u32,
    theme: PathBuf,
    side: Side,
}

impl Default for Window {
    fn default() -> Self {
        Self { width: 80, theme: "/themes/plain".into(), side: Side::default() }
    }
}

#[derive(Debug, Default, PartialEq, Managed)]
enum Side {
    Left,
    #[default]
    Right,
}

#[test]
fn a_field_with_no_default_starts_empty() {
    assert_eq!(node::<Unset>().finish().unwrap(), Unset::default());
}

#[test]
fn a_default_is_converted_in_the_scope_of_the_node() {
    let archive = node::<Archive>();
    assert_eq!(archive.output_dir, in_project("build/dist"));
    assert_eq!(
        (archive.retries, &archive.format, archive.compression.level),
        (3, &Packing::Tar, 6)
    );
}

#[test]
fn a_refused_default_is_reported_on_finishing_unless_it_was_replaced() {
    let text =
        assert_fails(Node::<Archive>::new(Scope::global()).finish(), &["invalid-value output_dir"]);
    assert_mentions(&text, &["build/dist", "relative", "default"]);

    let mut archive = Node::<Archive>::new(Scope::global());
    archive.set("output_dir", in_project("out")).unwrap();
    assert_eq!(archive.finish().unwrap().output_dir, in_project("out"));
}

#[test]
fn a_type_can_start_from_its_default_impl() {
    assert_eq!(node::<Window>().finish().unwrap(), Window::default());
    let mut window = loaded::<Window>("width = 100\nside = 'left'");
    window.configure(|w| _ = w.width(Reset)).unwrap();
    assert_eq!(window.finish().unwrap(), Window { side: Side::Left, ..Window::default() });
}

#[test]
fn a_placeholder_is_absent_and_required() {
    let server = node::<Server>();
    assert_fails(server.get("root"), &["missing root"]);
    assert_eq!(server.export().unwrap().get("listen"), None);
    let missing =
        ["missing root", "missing listen", "missing mode", "missing workers", "missing label"];
    assert_mentions(&assert_fails(server.finish(), &missing), &["Server"]);
}

#[test]
fn a_value_equal_to_the_placeholder_counts_as_set() {
    let server = loaded::<Server>(
        "root = '.'\nlisten = '0.0.0.0:0'\nmode = 'fast'\nworkers = 1\nlabel = ''",
    );
    assert_eq!(server.get("mode").unwrap(), "fast");
    assert_eq!(server.finish().unwrap().workers.get(), 1);
}

#[test]
fn required_properties_are_checked_in_nested_values_that_exist() {
    let main = "main = { root = '.', listen = '[::1]:1', mode = 'safe', workers = 2, label = 'a' }";
    assert!(loaded::<Site>(main).finish().unwrap().spare.is_none());
    let spare = "spare = { root = '.', mode = 'safe', workers = 2 }";
    let site = loaded::<Site>(&format!("{main}\n{spare}"));
    assert_fails(site.finish(), &["missing spare.listen", "missing spare.label"]);
}

#[test]
fn adding_keeps_the_elements_of_a_default() {
    let mut search = node::<Search>();
    search.configure(|s| _ = s.dirs("docs")).unwrap();
    assert_eq!(search.dirs, ["src", "docs"]);
}

#[test]
fn empty_clears_and_reset_restores() {
    let mut search = node::<Search>();
    search.configure(|s| _ = s.dirs(Empty).set_depth(Empty).language(Empty)).unwrap();
    assert_eq!((search.dirs.len(), search.depth, &search.language), (0, 0, &None));
    search.configure(|s| _ = s.set_dirs(Reset).depth(Reset).set("language", Reset)).unwrap();
    assert_eq!((search.dirs.len(), search.depth, search.language.as_deref()), (1, 10, Some("en")));
    assert_eq!(search.origin("depth"), None);
}

#[test]
fn reset_reaches_into_a_nested_value_and_makes_a_required_property_absent() {
    let mut archive = loaded::<Archive>("compression = { level = 1, threads = 2 }");
    archive.configure(|a| _ = a.set_compression(Reset)).unwrap();
    assert_eq!(archive.compression, Compression { level: 6, threads: None });
    assert_eq!(archive.origin("compression.level"), None);

    let mut server = loaded::<Server>("root = 'www'");
    server.set("root", Reset).unwrap();
    assert_fails(server.get("root"), &["missing root"]);
}

#[test]
fn a_type_with_no_empty_value_refuses_empty() {
    let mut archive = node::<Archive>();
    assert_fails(archive.set("output_dir", Empty), &["invalid-value output_dir"]);
    assert_eq!(archive.output_dir, in_project("build/dist"));
}

#[test]
fn a_convention_beats_the_default_and_loses_to_anything_set() {
    let mut search = node::<Search>();
    search.configure(|s| _ = s.depth(Convention(1)).depth(Convention("2"))).unwrap();
    assert_eq!(search.depth, 2);
    search.configure(|s| _ = s.depth(3).depth(Convention(4))).unwrap();
    assert_eq!(search.depth, 3);

    let mut search = loaded::<Search>("depth = 10");
    search.configure(|s| _ = s.depth(Convention(4)).set_dirs(Convention(["lib"]))).unwrap();
    assert_eq!((search.depth, &search.dirs), (10, &vec!["lib".to_owned()]));
}

#[test]
fn a_convention_is_checked_and_satisfies_a_required_property() {
    let mut server = node::<Server>();
    assert_fails(server.set("workers", Convention(0)), &["invalid-value workers"]);
    server.configure(|s| _ = s.root(Convention("www")).label(Convention("a"))).unwrap();
    assert_fails(server.finish(), &["missing listen", "missing mode", "missing workers"]);
}

#[test]
fn a_required_property_is_not_set_by_its_empty_value_or_the_defaults_inside_it() {
    #[derive(Debug, Managed)]
    struct Job {
        #[managed(required)]
        name: String,
        #[managed(required)]
        compression: Compression,
    }
    let job = node::<Job>();
    assert_fails(job.get("name"), &["missing name"]);
    assert_eq!(job.export().unwrap().get("name"), None);
    assert_fails(job.finish(), &["missing name", "missing compression"]);
    assert_eq!(loaded::<Job>("name = ''\n[compression]").finish().unwrap().compression.level, 6);
}
