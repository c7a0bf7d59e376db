//! The `#[managed(..)]` options of structs and their fields.

use std::collections::BTreeMap;

use enhance::Value;
use enhance::prelude::*;

use super::{assert_says, names, node, table};

fn not_blank(text: &str) -> Result<(), &'static str> {
    if text.trim().is_empty() { Err("it is blank") } else { Ok(()) }
}

fn at_most(limit: u8) -> impl Fn(&u8) -> Result<(), String> {
    move |n| if *n <= limit { Ok(()) } else { Err(format!("it is over {limit}")) }
}

#[derive(Debug, Managed)]
#[managed(validate = |it| if it.low <= it.high { Ok(()) } else { Err("low is above high") })]
struct Checked {
    #[managed(default = "x", validate = not_blank)]
    by_path: String,
    #[managed(validate = |list| if list.len() < 2 { Ok(()) } else { Err("it is long") })]
    by_closure: Vec<u8>,
    #[managed(validate = |text: &str| if text.is_ascii() { Ok(()) } else { Err("not ASCII") })]
    annotated: String,
    #[managed(validate = at_most(9))]
    high: u8,
    #[managed(default = 1, validate = Self::odd)]
    lazy: Property<u8>,
    low: u8,
}

impl Checked {
    fn odd(n: &u8) -> Result<(), &'static str> {
        if n % 2 == 1 { Ok(()) } else { Err("it is even") }
    }
}

#[test]
fn a_validator_is_a_path_a_closure_or_a_call() {
    assert!(node::<Checked>().finish().is_ok());
    let cases: [(&str, Value, &str); 6] = [
        ("by_path", " ".into(), "it is blank"),
        ("by_closure", Value::List(vec![1.into(), 2.into()]), "it is long"),
        ("annotated", "é".into(), "not ASCII"),
        ("high", 10.into(), "it is over 9"),
        ("lazy", 2.into(), "it is even"),
        ("low", 1.into(), "low is above high"),
    ];
    for (name, value, message) in cases {
        let mut checked = node::<Checked>();
        let outcome = checked.set(name, value).and_then(|()| checked.finish());
        assert_says(&outcome.unwrap_err(), message);
    }
}

#[test]
fn a_refused_default_points_at_its_attribute() {
    #[derive(Debug, Managed)]
    struct Job {
        #[managed(default = "many")]
        tries: u8,
    }
    let line = line!() - 3;
    let error = node::<Job>().finish().unwrap_err();
    assert_says(&error, &format!("options.rs:{line}:"));
}

#[test]
fn names_follow_rename_rename_all_and_alias() {
    #[derive(Managed)]
    #[managed(rename_all = "kebab-case", retired("old-key"), retired = "older-key")]
    struct Job {
        max_tries: u8,
        #[managed(rename = "n", alias = "count", alias = "number")]
        how_many: u8,
    }
    assert_eq!(names::<Job>(), ["max-tries", "n"]);
    let mut job = node::<Job>();
    job.set("number", 4).unwrap();
    assert_eq!(job.how_many, 4);
    assert!(job.set("how_many", 5).is_err());
    job.load(Source::value(table([("old-key", 1.into()), ("older-key", 1.into())]))).unwrap();
    assert_eq!(job.warnings().len(), 2);
}

#[test]
fn rename_all_has_the_cases_of_serde() {
    macro_rules! cases {
        ($($case:literal => $field:literal, $variant:literal;)*) => {$({
            #[derive(Managed)]
            #[managed(rename_all = $case)]
            enum Kind { TarGz }
            #[derive(Managed)]
            #[managed(rename_all = $case)]
            struct Job { pack_as: Kind }
            let mut job = node::<Job>();
            job.set($field, Kind::TarGz).unwrap();
            assert_eq!(job.export().unwrap(), table([($field, $variant.into())]));
        })*};
    }
    cases! {
        "lowercase" => "pack_as", "targz";
        "UPPERCASE" => "PACK_AS", "TARGZ";
        "PascalCase" => "PackAs", "TarGz";
        "camelCase" => "packAs", "tarGz";
        "snake_case" => "pack_as", "tar_gz";
        "SCREAMING_SNAKE_CASE" => "PACK_AS", "TAR_GZ";
        "kebab-case" => "pack-as", "tar-gz";
        "SCREAMING-KEBAB-CASE" => "PACK-AS", "TAR-GZ";
    }
}

#[test]
fn a_type_can_start_from_its_default() {
    #[derive(Managed)]
    #[managed(default)]
    struct Pool {
        size: u8,
        #[managed(default = 2)]
        spare: u8,
    }
    impl Default for Pool {
        fn default() -> Self {
            Self { size: 8, spare: 1 }
        }
    }
    let pool = node::<Pool>().finish().unwrap();
    assert_eq!((pool.size, pool.spare), (8, 2));
}

#[test]
fn flags_reach_the_schema() {
    #[derive(Managed)]
    struct Job {
        #[managed(name)]
        id: String,
        #[managed(required, secret)]
        token: Option<String>,
        #[managed(read_only)]
        #[managed(internal, incubating)]
        tags: Vec<String>,
        plain: u8,
    }
    let flags = |name| {
        let it = Job::schema().property(name).unwrap();
        [it.is_required(), it.is_secret(), it.is_read_only(), it.is_internal(), it.is_incubating()]
    };
    assert_eq!(flags("id"), [false, false, true, false, false]);
    assert_eq!(flags("token"), [true, true, false, false, false]);
    assert_eq!(flags("tags"), [false, false, true, true, true]);
    assert_eq!(flags("plain"), [false; 5]);
}

#[test]
fn flatten_and_append_change_how_sources_merge() {
    #[derive(Managed)]
    struct Limits {
        depth: u8,
    }
    #[derive(Managed)]
    struct Job {
        #[managed(flatten)]
        limits: Limits,
        #[managed(flatten)]
        rest: BTreeMap<String, Value>,
        #[managed(append)]
        tags: Vec<String>,
    }
    let mut job = node::<Job>();
    for tag in ["a", "b"] {
        let tags = Value::List(vec![tag.into()]);
        let source = table([("depth", 3.into()), ("other", true.into()), ("tags", tags)]);
        job.load(Source::value(source)).unwrap();
    }
    assert_eq!(job.limits.depth, 3);
    assert_eq!(job.rest, BTreeMap::from([("other".to_owned(), true.into())]));
    assert_eq!(job.tags, ["a", "b"]);
}

#[test]
fn a_deprecated_field_warns_when_it_is_written() {
    #[derive(Managed)]
    #[enhance(coerce)]
    struct Job {
        #[deprecated = "see workers"]
        threads: u8,
    }
    let mut job = node::<Job>();
    assert!(job.warnings().is_empty());
    #[expect(deprecated)]
    job.configure(|j| {
        j.set_threads(2);
    })
    .unwrap();
    assert!(job.warnings()[0].to_string().contains("see workers"));
}

#[test]
fn a_deprecated_type_is_defined_quietly_and_warns_when_it_is_used() {
    #[deprecated = "use `Pool`"]
    #[derive(Managed)]
    #[enhance(coerce)]
    struct Threads {
        count: u8,
    }
    #[expect(deprecated)]
    #[derive(Managed)]
    #[enhance(coerce)]
    struct Job {
        threads: Option<Threads>,
    }
    let mut job = node::<Job>();
    job.set("threads.count", 2).unwrap();
    assert!(job.warnings()[0].to_string().contains("use `Pool`"));
}
