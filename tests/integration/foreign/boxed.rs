//! Boxes, and strings other than `String`.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::sync::Arc;

use enhance::prelude::*;

use super::{assert_rejected, loaded, node};

#[derive(Debug, PartialEq, Managed)]
#[enhance(setters)]
struct Names {
    #[managed(default = "anonymous")]
    boxed: Box<str>,
    shared: Option<Arc<str>>,
    borrowed: Vec<Cow<'static, str>>,
    by_name: BTreeMap<Arc<str>, Box<u8>>,
    limits: Box<Limits>,
}

#[derive(Debug, PartialEq, Managed)]
struct Limits {
    #[managed(default = 3)]
    depth: u8,
}

#[test]
fn strings_and_boxes_are_ordinary_fields_and_keys() {
    let mut names = node::<Names>();
    assert_eq!((&*names.boxed, names.limits.depth), ("anonymous", 3));
    names.configure(|names| _ = names.set_shared("a").set_borrowed(["b"])).unwrap();
    names.set("boxed", String::from("c")).unwrap();
    names.load(Source::args(["by_name.d=1", "limits.depth=4"])).unwrap();
    assert_rejected(names.set("boxed", 5), &["in quotes"]);
    let expected = Names {
        boxed: "c".into(),
        shared: Some("a".into()),
        borrowed: vec!["b".into()],
        by_name: [("d".into(), Box::new(1))].into(),
        limits: Box::new(Limits { depth: 4 }),
    };
    assert_eq!(*names, expected);
    assert_eq!(loaded(Source::value(names.export().unwrap())), Ok(expected));
}

#[derive(Debug, PartialEq, Managed)]
enum Filter {
    Not { inner: Box<Filter> },
    Named(String),
}

#[derive(Debug, Managed)]
struct Search {
    filter: Filter,
}

#[test]
fn a_variant_can_hold_a_box_of_its_enum() {
    let mut search = node::<Search>();
    search.set("filter.not.inner.named", "slow").unwrap();
    let inner = Box::new(Filter::Named("slow".to_owned()));
    assert_eq!(search.finish().unwrap().filter, Filter::Not { inner });
    assert_rejected(node::<Search>().finish(), &["`filter`", "required"]);
}

#[derive(Managed)]
struct Hen {
    egg: Box<Egg>,
}

#[derive(Managed)]
struct Egg {
    hen: Box<Hen>,
}

#[test]
#[should_panic(expected = "contains itself forever")]
fn types_that_start_with_each_other_do_not_overflow_the_stack() {
    node::<Hen>();
}
