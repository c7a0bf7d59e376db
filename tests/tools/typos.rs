use std::collections::BTreeMap;

use enhance::prelude::*;
use regex::Regex;

use crate::{load_all, whole};

#[derive(Managed)]
struct Typos {
    files: Files,
    default: Engine,
    r#type: BTreeMap<String, FileType>,
}

#[derive(Managed)]
#[managed(rename_all = "kebab-case")]
struct Files {
    #[managed(default = true)]
    ignore_hidden: bool,
    #[managed(from_str)]
    extend_exclude: Vec<glob::Pattern>,
}

#[derive(Managed)]
#[managed(rename_all = "kebab-case")]
struct Engine {
    extend_ignore_re: Vec<Regex>,
    extend_words: BTreeMap<String, String>,
    extend_identifiers: BTreeMap<String, String>,
}

#[derive(Managed)]
#[managed(rename_all = "kebab-case")]
struct FileType {
    #[managed(from_str)]
    extend_glob: Vec<glob::Pattern>,
    #[managed(flatten)]
    engine: Engine,
}

#[test]
#[ignore = "needs TOOLS_DIR"]
fn globs_and_patterns_match() {
    let files = load_all::<Typos>("typos", whole);
    assert!(files["01"].r#type["wgsl"].extend_glob[0].matches("a.wgsl"));
    assert_eq!(files["01"].files.extend_exclude[2].as_str(), "etc/big-picture.xml");
    assert!(files["02"].default.extend_ignore_re[0].is_match("0xDEADBEEF"));
    // Words that differ only in case are different keys.
    let words = &files["02"].default.extend_words;
    assert_eq!((&*words["seeked"], &*words["Seeked"]), ("seeked", "Seeked"));
}
