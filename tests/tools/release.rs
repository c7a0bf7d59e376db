use std::collections::BTreeMap;
use std::path::PathBuf;

use enhance::prelude::*;
use regex::Regex;

use crate::{load_all, whole};

#[derive(Managed)]
#[managed(rename_all = "kebab-case")]
struct Release {
    allow_branch: Vec<String>,
    owners: Vec<String>,
    sign_commit: bool,
    sign_tag: bool,
    #[managed(default = true)]
    publish: bool,
    consolidate_commits: Option<bool>,
    shared_version: Option<SharedVersion>,
    dependent_version: Option<String>,
    tag_prefix: Option<String>,
    tag_name: Option<String>,
    tag_message: Option<String>,
    pre_release_commit_message: Option<String>,
    #[managed(one_or_many)]
    pre_release_hook: Vec<String>,
    pre_release_replacements: Vec<Replacement>,
    rate_limit: BTreeMap<String, u32>,
}

#[derive(Debug, PartialEq, Managed)]
#[managed(untagged)]
enum SharedVersion {
    Enabled(bool),
    Group(String),
}

#[derive(Managed)]
struct Replacement {
    /// Relative to each package that is released.
    #[managed(verbatim)]
    file: PathBuf,
    #[managed(required)]
    search: Option<Regex>,
    replace: String,
    min: Option<u32>,
    exactly: Option<u32>,
}

#[test]
#[ignore = "needs TOOLS_DIR"]
fn a_manifest_has_the_same_settings_as_a_file_of_their_own() {
    let files = load_all::<Release>("release", whole);
    assert_eq!(files["02"].shared_version, Some(SharedVersion::Enabled(true)));
    assert!(files["02"].publish && !files["04"].publish);

    let manifests = load_all::<Release>("cargo", |manifest| {
        manifest.under("workspace.metadata.release").under("package.metadata.release")
    });
    assert_eq!(manifests["01"].shared_version, Some(SharedVersion::Enabled(true)));
    assert_eq!(manifests["01"].pre_release_replacements.len(), 8);
    let replacement = &manifests["02"].pre_release_replacements[1];
    assert_eq!(replacement.file, PathBuf::from("CHANGELOG.md"));
    assert!(replacement.search.as_ref().unwrap().is_match("v1...HEAD"));
}
