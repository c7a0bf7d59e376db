use std::collections::{BTreeMap, BTreeSet};
use std::time::Duration;

use enhance::prelude::*;
use enhance::{Blank, Problem};

#[derive(Clone, Debug, PartialEq, Managed)]
#[managed(untagged)]
pub enum Threads {
    #[managed(default)]
    NumCpus,
    Count(u32),
}

#[derive(Clone, Debug, PartialEq, Managed)]
#[managed(shorthand = "period", rename_all = "kebab-case")]
#[enhance(setters)]
pub struct Timeout {
    pub period: Duration,
    pub terminate_after: Option<u32>,
}

#[derive(Clone, Debug, PartialEq, Managed)]
#[managed(untagged)]
pub enum Dependency {
    Version(String),
    Registry {
        #[managed(required)]
        version: String,
        features: Vec<String>,
    },
    Git {
        #[managed(required)]
        url: String,
        branch: Option<String>,
        features: Vec<String>,
        #[managed(secret)]
        token: Option<String>,
    },
    Mirrors(Vec<String>),
}

#[derive(Clone, Debug, PartialEq, Managed)]
#[managed(replace)]
pub struct Retries {
    #[managed(default = 1)]
    pub count: u8,
    pub jitter: bool,
}

#[derive(Clone, Debug, PartialEq, Managed)]
#[managed(shorthand = "token")]
pub struct Login {
    #[managed(secret)]
    pub token: String,
    pub user: Option<String>,
}

#[derive(Debug, PartialEq, Managed)]
#[enhance(setters, set_methods, actions)]
pub struct Profile {
    pub threads: Threads,
    #[managed(default = 2)]
    pub spare: Option<Threads>,
    pub timeout: Option<Timeout>,
    #[managed(default = "1m")]
    pub grace: Timeout,
    pub dep: Option<Dependency>,
    pub deps: BTreeMap<String, Dependency>,
    pub limits: BTreeMap<String, Timeout>,
    pub pools: Vec<Threads>,
    #[managed(one_or_many)]
    pub tags: Vec<String>,
    #[managed(one_or_many)]
    pub ports: Option<BTreeSet<u16>>,
    #[managed(one_or_many)]
    pub steps: Vec<Timeout>,
    pub retries: Retries,
    #[managed(replace, default = [("CI", "1")])]
    pub env: BTreeMap<String, String>,
    pub login: Option<Login>,
}

#[derive(Managed)]
#[enhance(setters)]
pub struct LazyProfile {
    pub threads: Property<Threads>,
    pub timeout: Property<Timeout>,
    pub dep: Property<Dependency>,
    #[managed(one_or_many)]
    pub tags: Property<Vec<String>>,
    pub retries: Property<Retries>,
    #[managed(replace)]
    pub env: Property<BTreeMap<String, String>>,
}

pub struct Profiles;

#[rules(cacheable)]
impl Profiles {
    #[model]
    fn profile(_profile: &mut Dsl<Profile>) {}
}

pub fn timeout(seconds: u64, terminate_after: Option<u32>) -> Timeout {
    Timeout { period: Duration::from_secs(seconds), terminate_after }
}

pub fn git(url: &str, branch: Option<&str>, features: &[&str]) -> Dependency {
    Dependency::Git {
        url: url.to_owned(),
        branch: branch.map(str::to_owned),
        features: features.iter().map(|feature| (*feature).to_owned()).collect(),
        token: None,
    }
}

pub fn env(pairs: &[(&str, &str)]) -> Source {
    Source::env_from("APP", pairs.iter().copied())
}

#[track_caller]
pub fn loaded<T: Managed + Blank>(sources: impl IntoIterator<Item = Source>) -> Node<T> {
    let mut node = Node::<T>::new(Scope::project("/base"));
    for source in sources {
        node.load(source).unwrap();
    }
    node
}

/// The one problem with loading `source`.
#[track_caller]
pub fn rejected<T: Managed + Blank>(source: Source) -> Problem {
    let error = loaded::<T>([]).load(source).unwrap_err();
    assert_eq!(error.problems().len(), 1, "{error}");
    error.problems()[0].clone()
}

pub fn model_with(sources: impl IntoIterator<Item = Source>) -> Model {
    let mut model = Model::new(Scope::project("/base"));
    model.apply(Profiles).unwrap();
    for source in sources {
        model.load(source).unwrap();
    }
    model
}
