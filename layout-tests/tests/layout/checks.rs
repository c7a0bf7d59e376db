//! The checks, on small crates held in memory.

use layout_tests::{
    Crate, Files, duplicate_type_names, import_circles, read_crate, scattered_types,
};

fn try_parse(files: &[(&str, &str)]) -> Result<Crate, String> {
    let files: Files =
        files.iter().map(|&(name, source)| (format!("src/{name}"), source.to_owned())).collect();
    read_crate(&files, "src")
}

fn parse(files: &[(&str, &str)]) -> Crate {
    try_parse(files).unwrap()
}

/// The sorted members of each circle, as in `a.rs b.rs`.
fn circles(files: &[(&str, &str)]) -> Vec<String> {
    let mut circles = Vec::new();
    for message in import_circles(&parse(files)) {
        let mut members: Vec<_> =
            message.lines().skip(1).map_while(|line| line.strip_prefix("    src/")).collect();
        members.sort_unstable();
        circles.push(members.join(" "));
    }
    circles
}

/// Whether `source`, as `a.rs`, imports `b.rs`. That file imports `a.rs`, so it closes a circle.
fn imports_b(source: &str) -> bool {
    let root = "extern crate self as this; mod a; mod b; mod all { pub use crate::b::*; }
        pub use b::{B as Renamed, Generated};";
    let b = "use crate::a::A; pub struct B; pub enum Kind { One } pub const LIMIT: u8 = 1;
        pub fn helper() {} fn private() {} macro_rules! shout { () => {} } pub(crate) use shout;";
    let a = format!("pub struct A; {source}");
    let found = circles(&[("lib.rs", root), ("a.rs", &a), ("b.rs", b)]);
    assert!(found.is_empty() || found == ["a.rs b.rs"], "{source}: {found:?}");
    !found.is_empty()
}

#[test]
fn a_circle_is_reported_with_its_lines_and_the_cheapest_cut() {
    let krate = parse(&[
        ("lib.rs", "mod a; mod b; mod c; mod outside;"),
        ("a.rs", "use crate::b::{B1, B2};\npub struct A;"),
        ("b.rs", "use crate::c::C1;\nuse crate::c::C2;\npub struct B1; pub struct B2;"),
        ("c.rs", "pub struct C1;\npub struct C2;\nfn back(_: crate::a::A) {}"),
        ("outside.rs", "use crate::a::A;"),
    ]);
    let expected = "\
3 files import each other. A possible order, lowest layer first:
    src/c.rs
    src/b.rs
    src/a.rs
  In that order, these imports run upward. Removing them breaks the circle:
    src/c.rs -> src/a.rs
        src/c.rs:3: A
  The other imports in the circle:
    src/b.rs -> src/c.rs (src/b.rs:1: C1, and 1 more)
    src/a.rs -> src/b.rs (src/a.rs:1: B1, B2)
";
    assert_eq!(import_circles(&krate), [expected]);
}

#[test]
fn every_circle_is_reported() {
    let found = circles(&[
        ("lib.rs", "mod a; mod b; mod c; mod d;"),
        ("a.rs", "use crate::{b::B, c::C}; pub struct A;"),
        ("b.rs", "use crate::a::A; pub struct B;"),
        ("c.rs", "use crate::d::D; pub struct C;"),
        ("d.rs", "use crate::c::C; pub struct D;"),
    ]);
    assert_eq!(found, ["a.rs b.rs", "c.rs d.rs"]);
}

#[test]
fn every_way_to_name_an_item_is_an_import() {
    for source in [
        "use crate::b::B;",
        "use super::b::{B as Other, Kind::One};",
        "use crate::b::Kind::*;",
        "use crate::Renamed;",
        "use crate::Generated;",
        "use crate::all::B;",
        "use this::b::B;",
        "use crate::b::*; fn f() { helper() }",
        "use crate::all::*; fn f(n: u8) { match n { LIMIT => {} _ => {} } }",
        "use crate::b::{self}; fn f() { b::helper() }",
        "use crate::b as other; fn f(other: u8) { other::helper() }",
        "pub use crate::b::B; struct Holder(Vec<B>);",
        "pub use crate::b::helper; fn f() { let helper = helper(); }",
        "pub use crate::b::helper; fn f(helper: u8) {} fn g() { helper() }",
        "fn f() { use crate::b; b::helper() }",
        "fn f() { self::super::b::B::new(); }",
        "fn f() { Vec::<crate::b::B>::new(); }",
        "fn f() { <crate::b::B as Default>::default(); }",
        "impl From<u8> for crate::b::B {}",
        "mod inline { use super::super::b::B; }",
        "fn f() { crate::b::shout!(); }",
        "fn f() { assert!(matches!(kind, crate::b::Kind::One)); }",
        "use crate::b::*; fn f() { vec![0..LIMIT]; }",
        "macro_rules! make { () => { $crate::b::B } }",
        "macro_rules! make { () => { use crate::{b::{B}}; } }",
        "#[managed(with = crate::b::B)] struct Annotated;",
        "#[cfg(not(test))] use crate::b::B;",
        "#[cfg(any(test, unix))] use crate::b::B;",
    ] {
        assert!(imports_b(source), "{source}");
    }
}

#[test]
fn re_exports_tests_comments_and_shadowed_names_are_not_imports() {
    for source in [
        "pub use crate::b::B;",
        "pub(crate) use crate::b::*;",
        "/// See [`crate::b::B`].\nfn f() -> &'static str { \"crate::b::B\" }",
        "#[cfg(test)] mod tests { use crate::b::B; }",
        "#[cfg(all(test, unix))] mod in_a_missing_file;",
        "#[cfg(test)] use crate::b::B;",
        "impl A { #[cfg(test)] fn f(_: crate::b::B) {} }",
        "fn f() { quote!(crate::b::B); }",
        "use other_crate::b::B;",
        "use crate::b::*; use other_crate::B; fn f(_: B) {}",
        "use crate::b::*; struct B; fn f(_: B) {}",
        "use crate::b::*; fn f() { private() }",
        "pub use crate::b::B; fn f<B>(_: B, _: B::Item) {}",
        "pub use crate::b::helper; fn f(helper: u8) { dbg!(helper); helper; }",
        "pub use crate::b::helper; fn f() { dbg!(x.helper(), X { helper: 1 }, <X>::helper()); }",
        "pub use crate::b::helper; macro_rules! call { ($helper:expr) => { $helper } }",
    ] {
        assert!(!imports_b(source), "{source}");
    }
}

#[test]
fn a_parent_that_only_re_exports_is_in_no_circle() {
    let found = circles(&[
        ("lib.rs", "mod render; mod style; pub use render::render; pub use style::*;"),
        ("render.rs", "use crate::Style; pub fn render() {}"),
        ("style.rs", "pub struct Style;"),
    ]);
    assert!(found.is_empty(), "{found:?}");
}

#[test]
fn a_parent_and_its_child_can_form_a_circle() {
    for (parent, child) in [
        ("mod child; pub struct P; fn f() { child::run() }", "use super::P; pub fn run() {}"),
        ("macro_rules! m { () => {} } mod child; use child::C;", "m!(); pub struct C;"),
    ] {
        let found = circles(&[("lib.rs", "mod a;"), ("a.rs", parent), ("a/child.rs", child)]);
        assert_eq!(found, ["a.rs a/child.rs"], "{parent}");
    }
}

#[test]
fn a_function_is_found_behind_a_module_of_the_same_name() {
    for re_export in ["pub use render::render;", "pub use render::*;"] {
        let found = circles(&[
            ("lib.rs", &format!("mod a; mod render; {re_export}")),
            ("a.rs", "pub struct A; fn f() { crate::render() }"),
            ("render.rs", "pub fn render(_: crate::a::A) {}"),
        ]);
        assert_eq!(found, ["a.rs render.rs"], "{re_export}");
    }
}

#[test]
fn a_generated_item_is_found_through_a_glob() {
    let found = circles(&[
        ("lib.rs", "mod a; mod ids; pub use a::*; pub use ids::*;"),
        ("a.rs", "use crate::*; use crate::RuleId; pub struct A;"),
        ("ids.rs", "use crate::*; index_type!(RuleId, A);"),
    ]);
    assert_eq!(found, ["a.rs ids.rs"]);
}

#[test]
fn sibling_modules_form_a_circle_even_if_their_files_do_not() {
    let found = circles(&[
        ("lib.rs", "mod outer;"),
        ("outer/mod.rs", "mod a; mod b;"),
        ("outer/a/mod.rs", "pub mod high; pub mod low;"),
        ("outer/a/high.rs", "use crate::outer::b::B;"),
        ("outer/a/low.rs", "pub struct Low;"),
        ("outer/b.rs", "use super::a::low::Low; pub struct B;"),
    ]);
    assert_eq!(found, ["outer/a/ outer/b.rs"]);
}

#[test]
fn a_parents_own_file_counts_as_a_sibling_of_its_directories() {
    let found = circles(&[
        ("lib.rs", "mod a; use a::low::Low; pub struct Root;"),
        ("a/mod.rs", "pub mod low; use crate::Root;"),
        ("a/low.rs", "pub struct Low;"),
    ]);
    assert_eq!(found, ["a/ lib.rs"]);
}

#[test]
fn types_that_share_a_name_are_reported() {
    let krate = parse(&[
        ("lib.rs", "mod a; mod b;\ntrait Step {}\n#[cfg(test)] mod tests { struct Only; }"),
        (
            "a.rs",
            "struct Step; struct Only; #[cfg(unix)] type Os = u8; #[cfg(windows)] type Os = u16;",
        ),
        (
            "b.rs",
            "mod inline { type Step = u8; }\nkinds! { enum Step {} }\nfn f() { struct Only; }",
        ),
    ]);
    assert_eq!(
        duplicate_type_names(&krate, &[]),
        [
            "4 types are named `Step`:\n    src/lib.rs:2\n    src/a.rs:1\n    src/b.rs:2\n    src/b.rs:1\n"
        ]
    );
}

#[test]
fn listed_public_types_share_a_name_only_with_each_other() {
    let public_paths = ["a::Limits", "b::Limits"];
    let with_private_module = |source| {
        parse(&[
            ("lib.rs", "pub mod a; pub mod b; mod c;"),
            ("a.rs", "mod inner { pub struct Limits; } pub use inner::Limits;"),
            ("b.rs", "pub struct Limits;"),
            ("c.rs", source),
        ])
    };
    assert_eq!(duplicate_type_names(&with_private_module(""), &public_paths), [""; 0]);
    assert_eq!(duplicate_type_names(&with_private_module(""), &["a::Limits"]).len(), 1);
    assert_eq!(
        duplicate_type_names(&with_private_module("pub struct Limits;"), &public_paths).len(),
        1
    );
}

#[test]
fn only_inherent_impls_of_the_same_type_count_toward_its_limit() {
    let krate = parse(&[
        ("lib.rs", "mod a; mod b; mod c; mod d; pub use a::Graph;"),
        ("a.rs", "pub struct Graph<T>(T);\nimpl<T> Graph<T> {}\nimpl Graph<u8> {}"),
        ("b.rs", "use crate::Graph as Renamed; impl Renamed<u16> {}"),
        ("c.rs", "impl Clone for crate::Graph<u8> {}"),
        ("d.rs", "struct Graph; impl Graph {}"),
    ]);
    assert_eq!(scattered_types(&krate, 2), [""; 0]);
    assert_eq!(
        scattered_types(&krate, 1),
        [
            "`Graph` of src/a.rs has `impl` blocks in 2 files, and the limit is 1:\n    src/a.rs:2\n    src/b.rs:1\n"
        ]
    );
}

#[test]
fn source_that_cannot_be_read_is_an_error() {
    for (source, expected) in [
        ("\nmod gone;", "src/lib.rs:2: there is no file for the module `gone`"),
        ("\n\nstruct 5;", "src/lib.rs:3: expected identifier"),
        ("#[path = \"x.rs\"] mod a;", "src/lib.rs:1: `#[path]` is not supported; move the file"),
    ] {
        assert_eq!(try_parse(&[("lib.rs", source)]).unwrap_err(), expected);
    }
}
