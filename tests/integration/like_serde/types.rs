//! Types that use every attribute that `like_serde` follows.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::time::Duration;

use enhance::prelude::*;
use serde::Deserialize;

#[derive(Debug, PartialEq, Deserialize, Managed)]
#[managed(like_serde)]
#[serde(rename_all(serialize = "UPPERCASE", deserialize = "camelCase"))]
pub struct Settings {
    #[serde(alias = "title", alias = "appName")]
    pub app_name: String,
    pub tags: Vec<String>,
    #[serde(
        rename(serialize = "out", deserialize = "in"),
        skip_serializing_if = "Option::is_none"
    )]
    pub input: Option<PathBuf>,
    #[serde(default = "some_port")]
    pub port: Option<u16>,
    #[serde(default)]
    pub ratio: f64,
    pub wait: Option<Duration>,
    #[serde(default = "usual_headers")]
    pub headers: BTreeMap<String, String>,
    #[serde(default = "usual_limits")]
    pub limits: Limits,
    #[serde(default)]
    pub build: Build,
    pub tuning: Option<Tuning>,
    pub strict: Option<Strict>,
    #[serde(default = "hidden")]
    pub level: Level,
    #[serde(default)]
    pub stores: Vec<Store>,
    #[serde(default)]
    pub actions: Vec<Action>,
    #[serde(default)]
    pub shapes: Vec<Shape>,
    pub jobs: Option<Jobs>,
    pub label: Label,
    pub plugin: Option<Plugin>,
    pub pair: Option<Pair<Vec<u8>>>,
    #[serde(skip)]
    pub computed: u8,
    #[serde(skip_deserializing, default = "some_port")]
    pub derived: Option<u16>,
}

#[derive(Debug, PartialEq, Deserialize, Managed)]
#[managed(like_serde)]
pub struct Limits {
    pub soft: u8,
    pub hard: Option<u8>,
}

#[derive(Debug, PartialEq, Deserialize, Managed)]
#[managed(like_serde)]
#[serde(default, rename_all = "kebab-case")]
pub struct Build {
    pub out_dir: PathBuf,
    pub is_fast: bool,
    pub limits: Limits,
    #[serde(default)]
    pub retries: u8,
    #[serde(skip)]
    pub kept: u8,
    #[serde(skip, default = "some_port")]
    pub own: Option<u16>,
    #[serde(flatten)]
    pub colours: Colours,
}

#[derive(Debug, PartialEq, Deserialize, Managed)]
#[managed(like_serde)]
pub struct Colours {
    pub colour: Option<String>,
}

#[derive(Debug, PartialEq, Deserialize, Managed)]
#[managed(like_serde)]
#[serde(default = "usual_tuning")]
pub struct Tuning {
    pub depth: u8,
    pub paths: Vec<PathBuf>,
}

#[derive(Debug, PartialEq, Deserialize, Managed)]
#[managed(like_serde)]
#[serde(deny_unknown_fields)]
pub struct Strict {
    pub on: bool,
}

#[derive(Debug, PartialEq, Deserialize, Managed)]
#[managed(like_serde)]
pub enum Level {
    VeryLoud,
    #[serde(rename = "hush", alias = "q")]
    Quiet,
    #[serde(skip)]
    Hidden,
}

#[derive(Debug, PartialEq, Deserialize, Managed)]
#[managed(like_serde)]
#[serde(tag = "kind", rename_all = "kebab-case", rename_all_fields = "camelCase")]
pub enum Store {
    InMemory,
    DiskCache {
        max_size: u32,
        #[serde(default = "some_port")]
        port: Option<u16>,
    },
    #[serde(rename_all = "UPPERCASE")]
    Remote {
        base_dir: PathBuf,
    },
    Limited(Limits),
}

#[derive(Debug, PartialEq, Deserialize, Managed)]
#[managed(like_serde)]
pub enum Action {
    Stop,
    Open(PathBuf),
    Wait { seconds: u8 },
}

#[derive(Debug, PartialEq, Deserialize, Managed)]
#[managed(like_serde)]
#[serde(untagged)]
pub enum Shape {
    Nothing,
    Whole(i64),
    Fraction(f64),
    Name(String),
    Numbers(Vec<u8>),
    Words(Vec<String>),
    Strict(Strict),
    Point { x: u8 },
    Named { x: String, y: Option<u8> },
    Switch { on: bool, why: String },
}

#[derive(Debug, PartialEq, Deserialize, Managed)]
#[managed(like_serde)]
#[serde(rename_all = "kebab-case")]
pub enum Jobs {
    NumCpus,
    #[serde(untagged)]
    Count(u8),
}

#[derive(Debug, PartialEq, Deserialize, Managed)]
#[managed(like_serde)]
#[serde(transparent)]
pub struct Label {
    pub text: Option<String>,
    #[serde(skip)]
    pub uses: u8,
}

#[derive(Debug, PartialEq, Deserialize, Managed)]
#[managed(like_serde)]
pub struct Plugin {
    pub id: Id,
    #[serde(flatten)]
    pub limits: Option<Limits>,
    #[serde(flatten)]
    pub colours: Option<Colours>,
    #[serde(flatten)]
    pub rest: BTreeMap<String, u8>,
}

#[derive(Debug, PartialEq, Deserialize, Managed)]
#[managed(like_serde)]
pub struct Id(pub u32);

#[derive(Debug, PartialEq, Deserialize, Managed)]
#[managed(like_serde)]
pub struct Pair<T> {
    pub first: T,
    #[serde(default)]
    pub second: T,
}

impl Default for Build {
    fn default() -> Self {
        Self {
            out_dir: "./out/../dist".into(),
            is_fast: true,
            limits: usual_limits(),
            retries: 3,
            kept: 7,
            own: None,
            colours: Colours { colour: None },
        }
    }
}

fn some_port() -> Option<u16> {
    Some(8080)
}

fn hidden() -> Level {
    Level::Hidden
}

fn usual_headers() -> BTreeMap<String, String> {
    BTreeMap::from([("agent".to_owned(), "app".to_owned())])
}

fn usual_limits() -> Limits {
    Limits { soft: 5, hard: Some(9) }
}

fn usual_tuning() -> Tuning {
    Tuning { depth: 2, paths: vec!["~/a".into()] }
}
