//! `untagged`, `shorthand`, `one_or_many`, `replace` and `like_serde`.

use std::collections::BTreeMap;

use enhance::prelude::*;
use enhance::schema::{Kind, TagStyle};

#[derive(Debug, PartialEq, Managed)]
#[managed(untagged)]
enum Threads {
    #[managed(default)]
    NumCpus,
    Count(u32),
}

#[derive(Debug, PartialEq, Managed)]
#[managed(shorthand = "count", replace)]
struct Retries {
    count: u8,
    jitter: bool,
}

#[derive(Managed)]
#[managed(like_serde)]
#[serde(rename_all = "UPPERCASE")]
#[enhance(setters)]
struct Profile {
    threads: Threads,
    retries: Retries,
    #[managed(one_or_many)]
    tags: Vec<String>,
    #[serde(default)]
    #[managed(replace)]
    env: BTreeMap<String, String>,
}

#[test]
fn setters_take_every_shape() {
    let mut profile = Node::<Profile>::new(Scope::host());
    profile.set("RETRIES.jitter", true).unwrap();
    let written = profile.configure(|profile| {
        profile.set_threads(4).set_retries(2).set_tags("slow");
    });
    written.unwrap();
    let profile = profile.finish().unwrap();
    assert_eq!(profile.threads, Threads::Count(4));
    assert_eq!(profile.retries, Retries { count: 2, jitter: false });
    assert_eq!(profile.tags, ["slow"]);
}

#[test]
fn the_options_can_be_read_back() {
    let property = |name| Profile::schema().property(name).unwrap();
    assert!(matches!(Threads::schema().kind(), Kind::Enum { tagging: TagStyle::Untagged, .. }));
    assert_eq!(Retries::schema().shorthand(), Some("count"));
    assert!(Retries::schema().replaces() && property("ENV").replaces());
    assert!(property("TAGS").is_one_or_many() && property("TAGS").is_required());
    assert!(Profile::schema().is_like_serde() && !Retries::schema().is_like_serde());
}
