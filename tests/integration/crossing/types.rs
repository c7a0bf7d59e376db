//! One struct with every shape, and one that holds it in every place.

use std::collections::BTreeMap;
use std::net::IpAddr;
use std::num::NonZeroU16;
use std::path::PathBuf;
use std::time::Duration;

use enhance::prelude::*;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Managed)]
#[managed(untagged)]
pub enum Threads {
    #[managed(default, renamed_from = "auto")]
    NumCpus,
    Count(#[managed(range = 1..=64)] u32),
}

#[derive(Clone, Debug, Managed)]
#[managed(shorthand = "period", rename_all = "kebab-case")]
pub struct Timeout {
    #[managed(range = "1s"..="1h", renamed_from = "every")]
    period: Duration,
    #[managed(range = 1.., env = "KILL_AFTER")]
    terminate_after: Option<u32>,
}

#[derive(Clone, Debug, Managed)]
#[managed(untagged)]
pub enum Package {
    Port(#[managed(serde)] Port),
    Host(#[managed(from_str)] IpAddr),
    Files(#[managed(verbatim, length = 1..)] Vec<PathBuf>),
    Git {
        #[managed(required, length = 2.., renamed_from = "repo")]
        url: String,
        #[managed(env = "GIT_BRANCH")]
        branch: Option<String>,
        #[managed(secret)]
        token: Option<String>,
    },
}

#[derive(Clone, Debug, Managed)]
#[managed(shorthand = "token")]
pub struct Login {
    #[managed(secret, length = 8..)]
    token: String,
}

#[derive(Clone, Debug, Managed)]
#[managed(replace)]
pub struct Retries {
    #[managed(default = 1, range = ..10)]
    pub count: u8,
    pub jitter: bool,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Port(NonZeroU16);

#[derive(Clone, Debug, Managed)]
#[managed(like_serde)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct Junit {
    pub out_file: PathBuf,
    #[serde(default)]
    #[managed(range = ..=3)]
    pub depth: u8,
}

#[derive(Clone, Debug, Managed)]
#[managed(like_serde)]
pub struct Directory(pub PathBuf);

#[derive(Clone, Debug, Managed)]
#[enhance(setters, set_methods, actions)]
pub struct Shapes {
    #[managed(env = "JOBS", renamed_from = "jobs")]
    pub threads: Threads,
    #[managed(env = "TIMEOUT", renamed_from = "slow")]
    pub timeout: Option<Timeout>,
    pub package: Option<Package>,
    pub login: Option<Login>,
    pub retries: Retries,
    #[managed(one_or_many, length = ..=2, env = "TAGS")]
    pub tags: Vec<String>,
    #[managed(verbatim, env = "REPORT")]
    pub report: Option<PathBuf>,
    #[managed(from_str, default = "::1", renamed_from = "ip", env = "ADDRESS")]
    pub address: IpAddr,
    #[managed(serde, renamed_from = "socket", env = "PORT")]
    pub port: Option<Port>,
    #[managed(from_str, one_or_many, length = ..=2)]
    pub peers: Vec<IpAddr>,
    pub home: Option<url::Url>,
    #[managed(length = ..=4)]
    pub label: Box<str>,
    pub junit: Option<Junit>,
    pub directory: Option<Directory>,
    pub pools: Vec<Threads>,
    pub limits: BTreeMap<String, Timeout>,
    pub packages: BTreeMap<String, Package>,
    #[managed(serde)]
    pub services: BTreeMap<String, Port>,
    pub threads_lazily: Property<Threads>,
    pub timeout_lazily: Property<Timeout>,
    pub package_lazily: Property<Package>,
    #[managed(from_str)]
    pub address_lazily: Property<IpAddr>,
}

#[derive(Debug, Managed)]
#[enhance(actions)]
pub struct Places {
    #[managed(flatten)]
    pub flat: Shapes,
    pub optional: Option<Shapes>,
    pub list: Vec<Shapes>,
    pub map: BTreeMap<String, Shapes>,
    pub held: Property<Shapes>,
}

pub struct Root;

#[rules(cacheable)]
impl Root {
    #[model]
    fn root(_root: &mut Dsl<Places>) {}
}
