use std::path::{Path, PathBuf};

use enhance::prelude::*;
use semver::VersionReq;
use url::Url;

use crate::{load_all, whole};

#[derive(Managed)]
struct Deny {
    graph: Graph,
    advisories: Advisories,
    licenses: Licenses,
    bans: Bans,
    sources: Sources,
}

#[derive(Managed)]
#[managed(rename_all = "kebab-case")]
struct Graph {
    targets: Vec<String>,
    all_features: bool,
}

#[derive(Managed)]
enum Severity {
    Allow,
    Warn,
    Deny,
}

#[derive(Managed)]
enum Reach {
    All,
    Workspace,
    Transitive,
    None,
}

#[derive(Managed)]
#[managed(rename_all = "kebab-case")]
struct Advisories {
    version: Option<u8>,
    db_path: Option<PathBuf>,
    db_urls: Vec<Url>,
    ignore: Vec<String>,
    yanked: Option<Severity>,
    unmaintained: Option<Reach>,
    unsound: Option<Reach>,
}

#[derive(Managed)]
#[managed(rename_all = "kebab-case")]
struct Licenses {
    version: Option<u8>,
    #[managed(default = 0.8, range = 0..=1)]
    confidence_threshold: f64,
    allow: Vec<String>,
    exceptions: Vec<Package>,
    clarify: Vec<Clarification>,
}

#[derive(Managed)]
#[managed(rename_all = "kebab-case")]
struct Clarification {
    #[managed(flatten)]
    package: Package,
    expression: String,
    license_files: Vec<LicenseFile>,
}

#[derive(Managed)]
struct LicenseFile {
    #[managed(verbatim)]
    path: PathBuf,
    hash: u32,
}

#[derive(Managed)]
#[managed(shorthand = "crate", rename_all = "kebab-case")]
struct Package {
    #[managed(required, rename = "crate", alias = "name")]
    name: String,
    version: Option<VersionReq>,
    reason: Option<String>,
    use_instead: Option<String>,
}

#[derive(Managed)]
#[managed(rename_all = "kebab-case")]
struct Bans {
    multiple_versions: Option<Severity>,
    wildcards: Option<Severity>,
    highlight: Option<String>,
    allow: Vec<Package>,
    deny: Vec<Package>,
    skip: Vec<Package>,
    skip_tree: Vec<Package>,
    std_replacements: Option<Replacements>,
}

#[derive(Managed)]
struct Replacements {
    scope: Reach,
}

#[derive(Managed)]
#[managed(rename_all = "kebab-case")]
struct Sources {
    unknown_registry: Option<Severity>,
    unknown_git: Option<Severity>,
    allow_registry: Vec<Url>,
    allow_git: Vec<Url>,
}

#[test]
#[ignore = "needs TOOLS_DIR"]
fn lists_mix_strings_and_tables() {
    let files = load_all::<Deny>("deny", whole);
    let denied = &files["02"].bans.deny;
    assert_eq!((&*denied[0].name, denied[0].use_instead.as_deref()), ("git2", Some("gix")));
    assert_eq!((&*denied[3].name, denied[3].use_instead.as_deref()), ("libssh2-sys", None));

    let requirement = files["04"].bans.skip[1].version.as_ref().unwrap();
    assert!(requirement.matches(&semver::Version::new(0, 13, 0)));
    assert!(!requirement.matches(&semver::Version::new(0, 13, 1)));

    assert_eq!(files["01"].licenses.clarify[0].license_files[0].path, Path::new("LICENSE"));
}
