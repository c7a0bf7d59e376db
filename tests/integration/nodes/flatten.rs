use enhance::Value;
use indexmap::IndexMap;

use super::*;

#[derive(Debug, PartialEq, Managed)]
struct Limits {
    #[managed(alias = "threads", default = 1)]
    workers: u8,
    log: PathBuf,
}

#[derive(Debug, PartialEq, Managed)]
struct Service {
    name: String,
    #[managed(flatten)]
    limits: Limits,
}

#[derive(Debug, PartialEq, Managed)]
struct Plugin {
    #[managed(flatten)]
    rest: IndexMap<String, Value>,
    #[managed(flatten)]
    service: Service,
    enabled: bool,
}

#[derive(Debug, PartialEq, Managed)]
#[managed(tag = "kind")]
enum Transport {
    Pipe { path: PathBuf },
    Tcp { port: u16 },
}

#[derive(Debug, PartialEq, Managed)]
struct Endpoint {
    name: String,
    #[managed(flatten)]
    transport: Transport,
}

#[test]
fn the_properties_of_a_struct_appear_on_the_owner() {
    let mut service = loaded::<Service>("log = 'a.log'\nthreads = 2");
    assert_eq!(service.limits, Limits { workers: 2, log: in_project("a.log") });
    assert_eq!(service.origin("workers").unwrap().line(), Some(2));
    assert!(service.export().unwrap().as_map().unwrap().keys().eq(["name", "workers", "log"]));
    assert_reloads(&service);
    service.set("workers", Reset).unwrap();
    assert_eq!(service.get("workers").unwrap(), 1);
}

#[test]
fn problems_use_the_flattened_names() {
    let mut service = node::<Service>();
    assert_fails(service.set("workers", 300), &["invalid-value workers"]);
    assert_mentions(
        &assert_fails(service.set("wokers", 1), &["unknown-name wokers"]),
        &["`workers`"],
    );
    assert_fails(service.load(Source::toml("limits.workers = 1")), &["unknown-name limits"]);
    assert_fails(service.finish(), &["missing log"]);
}

#[test]
fn a_map_takes_the_keys_that_nothing_else_claims() {
    let plugin = loaded::<Plugin>(
        "z = 1\nenabled = true\nworkers = 4\nlog = 'l'\n'a.b' = { c = 2 }\nrest = 3",
    );
    assert!(plugin.rest.keys().eq(["z", "a.b", "rest"]));
    assert_eq!((plugin.enabled, plugin.service.limits.workers), (true, 4));
    assert_eq!(plugin.get("\"a.b\".c").unwrap(), 2);
    assert_eq!(plugin.origin("z").unwrap().line(), Some(1));
    assert_reloads(&plugin);
}

#[test]
fn a_bad_value_does_not_fall_through_to_the_map() {
    let mut plugin = node::<Plugin>();
    assert_fails(plugin.load(Source::toml("other = 1\nworkers = 'x'")), &["invalid-value workers"]);
    assert!(plugin.rest.is_empty());
}

#[test]
fn a_tagged_enum_shares_the_table_of_its_owner() {
    let mut endpoint = loaded::<Endpoint>("port = 80\nname = 'web'\nkind = 'tcp'");
    assert_eq!(
        endpoint.export().unwrap().to_string(),
        r#"{ name = "web", kind = "tcp", port = 80 }"#
    );
    endpoint.set("port", 81).unwrap();
    assert_eq!(endpoint.transport, Transport::Tcp { port: 81 });
    assert_fails(endpoint.load(Source::toml("path = 'p'")), &["unknown-name path"]);
    endpoint.load(Source::toml("kind = 'pipe'\npath = 'p'")).unwrap();
    assert_eq!(endpoint.finish().unwrap().transport, Transport::Pipe { path: in_project("p") });
    assert_mentions(&node::<Endpoint>().finish().unwrap_err().to_string(), &["`kind`"]);
}

#[test]
fn the_fields_of_a_placeholder_variant_are_absent() {
    let endpoint = node::<Endpoint>();
    for path in ["kind", "path", "port"] {
        assert_fails(endpoint.get(path), &[&format!("missing {path}")]);
    }
    assert_mentions(
        &endpoint.finish().unwrap_err().to_string(),
        &["the Transport in Endpoint is required"],
    );
}
