//! What the targets configure: something of every shape that the merge routine knows.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::net::{IpAddr, SocketAddr};
use std::num::NonZeroU8;
use std::path::PathBuf;
use std::time::Duration;

use enhance::bigdecimal::BigDecimal;
use enhance::bigdecimal::num_bigint::BigInt;
use enhance::prelude::*;
use enhance::{Result, Value};
use indexmap::IndexMap;

/// The value of [`Account::token`], which no message may hold.
pub const SECRET: &str = "\u{10fffd}\u{10fffc}\u{10fffb}";

/// The fuzzer learns the secret from the comparisons that look for it.
pub fn may_spell_secret(input: &[u8]) -> bool {
    input
        .windows(3)
        .any(|part| part == &SECRET.as_bytes()[..3] || part.eq_ignore_ascii_case(b"0ff"))
}

#[derive(Debug, Managed)]
#[enhance(coerce, extensible)]
pub struct Rich {
    #[managed(default = "app", alias = "title")]
    pub name: String,
    #[managed(default = 3)]
    pub jobs: u8,
    pub wide: i128,
    pub some: Option<NonZeroU8>,
    pub ratio: f32,
    pub flag: bool,
    pub mark: Option<char>,
    pub big: BigInt,
    pub price: BigDecimal,
    pub wait: Duration,
    #[managed(default = "out")]
    pub dir: PathBuf,
    pub bind: Option<SocketAddr>,
    #[managed(default = "socks")]
    pub proxy: Option<String>,
    #[managed(default = ["a", "b"])]
    pub tags: Vec<String>,
    #[managed(append)]
    pub more: Vec<u16>,
    pub pair: [u8; 2],
    pub grid: Vec<Vec<Option<i8>>>,
    pub set: BTreeSet<String>,
    pub hash: HashSet<u8>,
    pub ports: BTreeMap<u16, Port>,
    pub hosts: IndexMap<String, Peer>,
    pub peer: Vec<Peer>,
    pub mode: Mode,
    pub store: Option<Store>,
    pub tree: Tree,
    pub any: Value,
    pub lazy: Property<String>,
    pub later: Property<Vec<u8>>,
    #[managed(flatten)]
    pub flat: Flat,
}

#[derive(Debug, Managed)]
pub struct Port(u16);

#[derive(Debug, Managed)]
#[enhance(extensible)]
pub struct Peer {
    pub addr: Option<IpAddr>,
    #[managed(default = 80)]
    pub port: u16,
}

#[derive(Debug, Managed)]
pub enum Mode {
    #[managed(default)]
    Off,
    Disk {
        size: u32,
    },
    Remote(Peer),
}

#[derive(Debug, Managed)]
#[managed(tag = "type")]
pub enum Store {
    Memory,
    File { path: PathBuf },
    Remote(Peer),
}

#[derive(Debug, Managed)]
pub struct Tree {
    pub leaf: f64,
    pub next: Option<Box<Tree>>,
}

#[derive(Debug, Managed)]
pub struct Flat {
    pub max_age: u32,
}

#[derive(Debug, Managed)]
pub struct Account {
    pub user: String,
    #[managed(secret)]
    pub token: String,
}

/// Takes any document as it is.
#[derive(Debug, Managed)]
pub struct Free {
    #[managed(flatten)]
    pub all: IndexMap<String, Value>,
}

#[enhance]
pub trait Task: Managed {}

#[derive(Debug, Managed)]
#[enhance(coerce)]
pub struct Pack {
    pub label: String,
    pub level: u8,
    pub after: Option<ModelRef<dyn Task>>,
    pub peers: ModelSet<Peer>,
}

impl Task for Pack {}

pub fn scope() -> Scope {
    Scope::project("/srv/app")
}

pub fn extend(rich: &mut Dsl<'_, Rich>) {
    rich.ext().add("channel", "beta");
    rich.extensions().add_dynamic("maven", |maven| {
        maven.add("optional", false);
    });
}

pub fn node() -> Node<Rich> {
    let mut node = Node::<Rich>::new(scope());
    node.configure(|rich| {
        extend(rich);
        rich.extensions().create::<Account>("account", |account| {
            account.set("token", SECRET);
        });
    })
    .unwrap();
    node
}

pub fn model() -> Model {
    let mut model = Model::new(scope());
    model.register::<dyn Task, Pack>("pack").unwrap();
    model.create::<ModelMap<dyn Task>>("tasks", |_| {}).unwrap();
    model.create::<Rich>("app", extend).unwrap();
    model.create::<Account>("account", |account| _ = account.set("token", SECRET)).unwrap();
    model
}

/// The tree that `source` holds.
pub fn tree(source: Source) -> Result<Value> {
    let mut node = Node::<Free>::new(scope());
    node.load(source)?;
    Ok(node.all.clone().into())
}
