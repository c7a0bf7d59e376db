use std::collections::BTreeMap;

use enhance::prelude::*;
use regex::Regex;

use crate::{load_all, whole};

#[derive(Managed)]
struct Cliff {
    remote: BTreeMap<String, Remote>,
    changelog: Changelog,
    git: Git,
}

#[derive(Managed)]
struct Remote {
    owner: String,
    repo: String,
}

#[derive(Managed)]
struct Changelog {
    header: String,
    body: String,
    footer: String,
    trim: bool,
    postprocessors: Vec<Substitution>,
}

#[derive(Managed)]
struct Substitution {
    #[managed(required)]
    pattern: Option<Regex>,
    replace: String,
}

#[derive(Managed)]
struct Git {
    conventional_commits: bool,
    filter_unconventional: bool,
    split_commits: bool,
    protect_breaking_commits: bool,
    filter_commits: bool,
    topo_order: bool,
    sort_commits: Option<String>,
    commit_preprocessors: Vec<Substitution>,
    commit_parsers: Vec<CommitParser>,
    tag_pattern: Option<Regex>,
    skip_tags: Option<Regex>,
    ignore_tags: Option<Regex>,
}

#[derive(Managed)]
struct CommitParser {
    message: Option<Regex>,
    body: Option<Regex>,
    field: Option<String>,
    pattern: Option<Regex>,
    group: Option<String>,
    skip: bool,
}

#[test]
#[ignore = "needs TOOLS_DIR"]
fn patterns_are_regular_expressions() {
    let files = load_all::<Cliff>("cliff", whole);
    let features = files["02"].git.commit_parsers[0].message.as_ref().unwrap();
    assert!(features.is_match("Feat: a") && !features.is_match("a feat"));
    // `${1}` is for the regular expression, and is not expanded on loading.
    assert!(files["01"].git.commit_preprocessors[1].replace.ends_with("${1}"));
}
