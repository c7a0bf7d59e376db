//! Names that a flattened field shares with something else.

use std::collections::BTreeMap;

use super::*;

#[derive(Debug, Managed)]
struct Inner {
    key: String,
}

#[derive(Debug, Managed)]
#[enhance(coerce, extensible)]
struct Open {
    id: u8,
    #[managed(flatten)]
    rest: BTreeMap<String, u8>,
}

#[test]
fn a_flattened_property_cannot_share_a_name_with_its_owner() {
    #[derive(Debug, Managed)]
    struct Shadowing {
        key: String,
        #[managed(flatten)]
        inner: Inner,
    }

    let both = ["`key` of Shadowing", "the flattened `inner`", "the field `key`"];
    assert_mentions(&assert_fails(node::<Shadowing>().export(), &["duplicate "]), &both);
    assert_mentions(&assert_fails(node::<Shadowing>().finish(), &["duplicate "]), &both);
}

#[test]
fn a_write_to_a_name_of_two_flattened_fields_names_both() {
    #[derive(Debug, Managed)]
    struct Twice {
        #[managed(flatten)]
        first: Inner,
        #[managed(flatten)]
        second: Inner,
    }

    let text = assert_fails(node::<Twice>().set("key", "x"), &["duplicate key"]);
    assert_mentions(&text, &["`first`", "`second`"]);
}

#[test]
fn a_flattened_map_cannot_hold_a_key_that_is_claimed() {
    for key in ["id", "ID", "ext", "$replace"] {
        let mut open = node::<Open>();
        open.configure(|open| {
            open.rest((key, 5));
        })
        .unwrap();
        assert_fails(open.export(), &["duplicate "]);
        assert_fails(open.finish(), &["duplicate "]);
    }
    let mut open = loaded::<Open>("k = 2");
    open.set("ext.k", 9).unwrap();
    assert_mentions(&assert_fails(open.export(), &["duplicate "]), &["an extension"]);
}

#[test]
fn an_unknown_name_beside_a_flattened_map_is_asked_of_the_owner() {
    let text = assert_fails(node::<Open>().get("idd"), &["unknown-name idd"]);
    assert_mentions(&text, &["Open has no property `idd`", "did you mean `id`?"]);
}
