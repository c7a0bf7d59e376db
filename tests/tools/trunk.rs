use std::collections::BTreeMap;
use std::net::IpAddr;
use std::path::PathBuf;

use enhance::prelude::*;
use url::Url;

use crate::{directory, load_all, whole};

#[derive(Managed)]
struct Trunk {
    #[managed(rename = "trunk-version")]
    trunk_version: Option<semver::VersionReq>,
    build: Build,
    watch: BTreeMap<String, Vec<PathBuf>>,
    serve: Serve,
    clean: Clean,
    tools: BTreeMap<String, String>,
    proxy: Vec<Proxy>,
    hooks: Vec<Hook>,
}

#[derive(Managed)]
struct Build {
    target: Option<PathBuf>,
    dist: Option<PathBuf>,
    public_url: Option<String>,
    minify: Option<String>,
    #[managed(flatten)]
    switches: BTreeMap<String, bool>,
}

#[derive(Managed)]
struct Serve {
    addresses: Vec<IpAddr>,
    port: Option<u16>,
    ws_protocol: Option<String>,
    #[managed(flatten)]
    switches: BTreeMap<String, bool>,
}

#[derive(Managed)]
struct Clean {
    dist: Option<PathBuf>,
    cargo: bool,
}

#[derive(Managed)]
struct Proxy {
    #[managed(required)]
    backend: Option<Url>,
    rewrite: Option<String>,
    request_headers: BTreeMap<String, String>,
    ws: bool,
    insecure: bool,
    no_system_proxy: bool,
}

#[derive(Managed)]
struct Hook {
    stage: String,
    #[managed(flatten)]
    run: Command,
    windows: Option<Command>,
}

#[derive(Managed)]
struct Command {
    command: String,
    command_arguments: Vec<String>,
}

#[test]
#[ignore = "needs TOOLS_DIR"]
fn backends_are_urls() {
    let files = load_all::<Trunk>("trunk", whole);
    let backend = files["02"].proxy[0].backend.as_ref().unwrap();
    assert_eq!((backend.scheme(), backend.port()), ("ws", Some(9090)));
    assert_eq!(files["01"].build.dist, Some(directory().join("trunk/dist")));
    assert!(files["01"].hooks[1].run.command_arguments[1].ends_with("$TRUNK_STAGING_DIR"));
}
