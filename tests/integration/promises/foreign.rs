//! Foreign types and `verbatim`.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::net::IpAddr;
use std::path::PathBuf;
use std::sync::Arc;

use enhance::prelude::*;

#[derive(Managed)]
struct Hosts {
    #[managed(from_str, default = "::1")]
    main: IpAddr,
    #[managed(from_str)]
    others: Property<BTreeMap<String, IpAddr>>,
    #[managed(verbatim, default = "./hosts")]
    file: PathBuf,
    #[managed(verbatim = false)]
    dir: Option<PathBuf>,
    names: BTreeMap<Arc<str>, Cow<'static, str>>,
    label: Box<str>,
    count: Box<u8>,
}

#[test]
fn foreign_and_boxed_fields() {
    let mut hosts = Node::<Hosts>::new(Scope::global());
    hosts.set("others.a", "10.0.0.1").unwrap();
    assert!(hosts.main.is_loopback() && hosts.others.get().unwrap()["a"].is_ipv4());
    assert_eq!(hosts.file.as_os_str(), "./hosts");
    assert_eq!(Hosts::schema().property("dir").unwrap().verbatim(), Some(false));
}

#[cfg(feature = "full")]
#[test]
fn types_of_other_crates() {
    #[derive(Managed)]
    struct Package {
        home: url::Url,
        tags: regex::Regex,
        version: semver::Version,
        requires: semver::VersionReq,
        #[managed(verbatim)]
        readme: camino::Utf8PathBuf,
        #[managed(serde)]
        pair: Option<(u8, bool)>,
    }

    let text = r#"{"home": "https://a.test/", "tags": "v.*", "version": "1.2.3", "requires": "^1",
        "readme": "README", "pair": [1, true]}"#;
    let value: enhance::Value = serde_json::from_str(text).unwrap();
    let mut package = Node::<Package>::new(Scope::global());
    package.load(Source::value(value)).unwrap();
    let package = package.finish().unwrap();
    assert!(package.requires.matches(&package.version));
    assert_eq!(package.pair, Some((1, true)));
}
