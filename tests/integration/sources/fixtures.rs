//! The types that these tests configure.
#![allow(dead_code, reason = "which helpers are used depends on the features")]

use std::net::IpAddr;
use std::path::{Path, PathBuf};

use enhance::prelude::*;
use enhance::{Blank, Error, Value};
use indexmap::IndexMap;

#[derive(Debug, Managed)]
pub struct App {
    pub name: String,
    #[managed(default = 1)]
    pub jobs: u32,
    pub verbose: bool,
    pub big: u64,
    pub proxy: Option<String>,
    pub cache_dir: Option<PathBuf>,
    pub tags: Vec<String>,
    #[managed(append)]
    pub plugins: Vec<String>,
    pub headers: IndexMap<String, String>,
    pub server: Server,
    pub read_cache: Cache,
    pub peer: Vec<Peer>,
}

#[derive(Debug, Managed)]
pub struct Server {
    #[managed(default = "localhost")]
    pub host: String,
    #[managed(default = 80)]
    pub port: u16,
}

#[derive(Debug, Managed)]
pub struct Cache {
    pub max_age: u32,
}

#[derive(Debug, Managed)]
pub struct Peer {
    pub addr: Option<IpAddr>,
    pub port: u16,
}

#[derive(Debug, Managed)]
pub struct Login {
    pub user: String,
    pub tries: u32,
    #[managed(secret)]
    pub token: String,
    #[managed(secret)]
    pub header: String,
    #[managed(secret)]
    pub pin: u32,
}

/// Takes any document as it is.
#[derive(Debug, Managed)]
pub struct Free {
    #[managed(flatten)]
    pub all: IndexMap<String, Value>,
}

pub fn node<T: Managed + Blank>() -> Node<T> {
    Node::new(Scope::project("/srv/app"))
}

#[track_caller]
pub fn load<T: Managed + Blank>(sources: impl IntoIterator<Item = Source>) -> Node<T> {
    let mut node = node::<T>();
    for source in sources {
        node.load(source).unwrap();
    }
    node
}

#[track_caller]
pub fn refuse<T: Managed + Blank>(source: Source) -> Error {
    node::<T>().load(source).expect_err("the source should be refused")
}

pub fn try_parse(source: Source) -> Result<Value, Error> {
    let mut node = node::<Free>();
    node.load(source)?;
    Ok(node.all.clone().into())
}

#[track_caller]
pub fn parse(source: Source) -> Value {
    try_parse(source).unwrap()
}

/// Each problem as `kind at origin`.
pub fn summary(problems: &[Problem]) -> Vec<String> {
    let place = |problem: &Problem| problem.origin().map_or("nowhere".into(), Origin::to_string);
    problems.iter().map(|problem| format!("{} at {}", problem.kind(), place(problem))).collect()
}

#[track_caller]
pub fn only(error: &Error) -> &Problem {
    assert_eq!(error.problems().len(), 1, "{error}");
    &error.problems()[0]
}

pub fn write(dir: impl AsRef<Path>, name: &str, content: impl AsRef<[u8]>) -> PathBuf {
    let path = dir.as_ref().join(name);
    std::fs::create_dir_all(path.parent().unwrap()).unwrap();
    std::fs::write(&path, content).unwrap();
    path
}
