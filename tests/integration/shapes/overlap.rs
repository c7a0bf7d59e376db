//! An export never loads back as another variant.

use std::collections::{BTreeMap, BTreeSet};

use enhance::prelude::*;

use super::fixtures::loaded;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Managed)]
#[managed(untagged)]
enum Size {
    #[managed(default)]
    Auto,
    Small(u8),
    Large(u32),
    Named(String),
    Range {
        min: u8,
        max: Option<u8>,
    },
    AtLeast {
        min: u8,
    },
}

#[derive(Managed)]
struct Sizes {
    one: Size,
    optional: Option<Size>,
    list: Vec<Size>,
    set: BTreeSet<Size>,
    map: BTreeMap<String, Size>,
    held: Property<Size>,
}

fn holding(size: &Size) -> [(&'static str, Node<Sizes>); 6] {
    ["one", "optional", "list", "set", "map.key", "held"].map(|path| {
        let mut node = loaded::<Sizes>([]);
        let size = size.clone();
        match path {
            "list" | "set" => node.add(path, size).unwrap(),
            _ => node.set(path, size).unwrap(),
        }
        (path, node)
    })
}

#[test]
fn a_variant_that_another_hides_cannot_be_exported() {
    for (size, words) in [
        (Size::Large(5), "its `large` variant would load back as `small`"),
        (Size::Named("auto".into()), "its `named` variant would load back as `auto`"),
        (Size::AtLeast { min: 1 }, "its `at-least` variant would load back as `range`"),
    ] {
        for (path, node) in holding(&size) {
            for export in [node.export(), node.export_with_secrets(), node.export_overrides()] {
                let error = export.expect_err(path).to_string();
                assert!(error.contains(words) && error.contains(path), "{error}");
            }
        }
    }
    for size in [Size::Auto, Size::Large(300), Size::Named("5".into())] {
        for (path, node) in holding(&size) {
            node.export().expect(path);
        }
    }
}

#[test]
fn nor_can_one_in_an_element_of_a_model() {
    let mut model = Model::new(Scope::global());
    let created = model.create::<ModelMap<Sizes>>("all", |all| {
        all.create("first", |_| {});
    });
    created.unwrap();
    model.apply(model! { all.first { one = Size::Large(5); } }).unwrap();
    let closed = model.get::<Sizes>("all.first").unwrap();
    for export in [model.export(), model.export_overrides(), Closed::export(&closed)] {
        assert_eq!(export.unwrap_err().problems()[0].path(), "all.first.one");
    }
}
