//! Enums, with and without data.

use enhance::Value;
use enhance::prelude::*;

use super::{assert_says, node, table};

#[derive(Clone, Copy, Debug, Default, PartialEq, Managed)]
enum Packing {
    Tar,
    #[default]
    TarGz,
    #[managed(rename = "7z", alias = "seven")]
    SevenZip,
    HTTPStream,
    #[deprecated = "too slow"]
    Bzip2,
}

/// Its variants are named like the associated types of the traits that it implements.
#[derive(Debug, PartialEq, Managed)]
enum Stage {
    Role = 3,
    Final,
    Target,
}

#[derive(Debug, PartialEq, Managed)]
enum Expr {
    Not(Box<Expr>),
    Flag(String),
    #[managed(rename_all = "camelCase")]
    Between {
        #[managed(default = 1)]
        at_least: u8,
        #[managed(skip)]
        hits: u8,
        at_most: Option<u8>,
    },
}

#[derive(Debug, PartialEq, Managed)]
#[managed(tag = "type")]
enum Store {
    #[managed(default)]
    Memory {
        #[managed(default = 64)]
        size: u32,
    },
    Off,
}

#[derive(Debug, Managed)]
#[enhance(setters)]
struct Job {
    packing: Packing,
    stage: Stage,
    filter: Option<Expr>,
    store: Store,
}

#[test]
fn variants_are_named_in_kebab_case() {
    let mut job = node::<Job>();
    assert_eq!(job.get("packing").unwrap(), Value::from("tar-gz"));
    let cases =
        [("tar", Packing::Tar), ("seven", Packing::SevenZip), ("http-stream", Packing::HTTPStream)];
    for (name, variant) in cases {
        job.set("packing", name).unwrap();
        assert_eq!(job.packing, variant);
    }
    job.set("packing", Packing::SevenZip).unwrap();
    assert_eq!(job.get("packing").unwrap(), Value::from("7z"));
    assert_says(&job.set("packing", "targz").unwrap_err(), "tar-gz");
}

#[test]
fn a_deprecated_variant_warns() {
    let mut job = node::<Job>();
    job.set("packing", "bzip2").unwrap();
    assert!(job.warnings()[0].to_string().contains("too slow"));
}

#[test]
fn an_enum_with_no_default_variant_is_required() {
    assert_says(&node::<Job>().finish().unwrap_err(), "stage");
    let mut job = node::<Job>();
    job.set("stage", "target").unwrap();
    assert_eq!(job.finish().unwrap().stage, Stage::Target);
}

#[test]
fn data_is_tagged_externally() {
    let mut job = node::<Job>();
    let between = table([("between", table([("atMost", 5.into())]))]);
    job.set("filter", table([("not", between)])).unwrap();
    let inner = Expr::Between { at_least: 1, hits: 0, at_most: Some(5) };
    assert_eq!(job.filter, Some(Expr::Not(Box::new(inner))));
    job.configure(|j| {
        j.set_filter(Expr::Flag("fast".to_owned()));
    })
    .unwrap();
    assert_eq!(job.get("filter").unwrap(), table([("flag", "fast".into())]));
}

#[test]
fn a_tag_names_the_variant_inside_the_table() {
    let mut job = node::<Job>();
    assert_eq!(job.store, Store::Memory { size: 64 });
    job.set("store", table([("type", "off".into())])).unwrap();
    assert_eq!(job.store, Store::Off);
}

#[test]
fn an_enum_can_be_flattened() {
    #[derive(Debug, PartialEq, Managed)]
    enum Target {
        File(String),
        Port(u16),
    }
    #[derive(Managed)]
    struct Sink {
        id: u8,
        #[managed(flatten)]
        to: Target,
    }
    let mut sink = node::<Sink>();
    let written = table([("id", 1.into()), ("port", 9.into())]);
    sink.load(Source::value(written.clone())).unwrap();
    assert_eq!(sink.to, Target::Port(9));
    assert_eq!(sink.export().unwrap(), written);
    assert!(sink.load(Source::value(table([("stray", 1.into())]))).is_err());
}

#[test]
fn coerce_on_an_enum_loosens_its_own_fields() {
    #[derive(Debug, PartialEq, Managed)]
    #[enhance(coerce)]
    enum Limit {
        Fixed { count: u8 },
    }
    #[derive(Managed)]
    struct Pool {
        limit: Limit,
    }
    let mut pool = node::<Pool>();
    pool.set("limit", table([("fixed", table([("count", "4".into())]))])).unwrap();
    assert_eq!(pool.limit, Limit::Fixed { count: 4 });
}

#[test]
fn a_variants_unnamed_field_takes_options() {
    #[derive(Debug, PartialEq, Managed)]
    enum Login {
        #[managed(default)]
        User(#[managed(default = "guest")] String),
        Token(#[managed(secret)] String),
        Port(#[managed(validate = |n| if *n > 0 { Ok(()) } else { Err("it is zero") })] u16),
    }
    #[derive(Debug, Managed)]
    struct Client {
        login: Login,
    }
    let mut client = node::<Client>();
    assert_eq!(client.login, Login::User("guest".to_owned()));
    client.set("login", table([("token", "hunter2".into())])).unwrap();
    assert!(!format!("{:?}", client.export().unwrap()).contains("hunter2"));
    let outcome = client.set("login", table([("port", 0.into())])).and_then(|()| client.finish());
    assert_says(&outcome.unwrap_err(), "it is zero");
}

#[test]
fn a_tag_stands_beside_the_properties_of_a_wrapped_struct() {
    #[derive(Debug, PartialEq, Managed)]
    struct Server {
        port: u16,
    }
    #[derive(Debug, PartialEq, Managed)]
    #[managed(tag = "type")]
    enum Cache {
        Remote(Server),
    }
    #[derive(Managed)]
    struct App {
        cache: Cache,
    }
    let mut app = node::<App>();
    let written = table([("type", "remote".into()), ("port", 80.into())]);
    app.set("cache", &written).unwrap();
    assert_eq!(app.cache, Cache::Remote(Server { port: 80 }));
    assert_eq!(app.get("cache").unwrap(), written);
}
