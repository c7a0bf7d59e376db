//! The README and the manual say what the product does.

use std::path::Path;

const README: &str = include_str!("../../../README.md");

#[test]
fn every_page_is_listed_and_has_its_snippets_compiled() {
    let doctests = include_str!("../../../src/manual.rs");
    for page in Path::new(env!("CARGO_MANIFEST_DIR")).join("docs").read_dir().unwrap() {
        let page = page.unwrap().path();
        let name = format!("docs/{}", page.file_name().unwrap().display());
        // The example of a generated reference shows fragments, and its own test keeps it current.
        if name.ends_with(".md") && name != "docs/dist-reference.md" {
            assert!(README.contains(&name), "the README does not list {name}");
            let has_snippets = std::fs::read_to_string(&page).unwrap().contains("```rust");
            assert!(
                !has_snippets || doctests.contains(&name),
                "src/manual.rs does not list {name}"
            );
        }
    }
}

#[cfg(feature = "toml")]
#[test]
fn the_readme_shows_a_real_error() {
    let file = enhance::Source::toml("retries = \"many\"\nsorces = [\"src\"]\n").named("dist.toml");
    let shown = enhance::render(&super::nodes::archive().load(file).unwrap_err());
    // This type is extensible, unlike the README's, and so also gets a note on `ext`.
    for line in shown.lines().filter(|line| !line.contains("`ext`")) {
        assert!(README.contains(line), "{line}");
    }
}
