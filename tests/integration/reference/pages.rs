//! Reading the generated pages.

use std::collections::BTreeSet;

use enhance::config::Format;
use enhance::docs::Reference;

pub const FORMATS: [Format; 3] = [Format::Toml, Format::Yaml, Format::Json];

pub fn every_output(reference: &Reference) -> Vec<String> {
    let pages = [reference.html(), reference.markdown(), reference.json_schema()];
    pages.into_iter().chain(FORMATS.map(|format| reference.template(format))).collect()
}

/// The Markdown from `anchor` up to the next one.
#[track_caller]
pub fn topic<'m>(markdown: &'m str, anchor: &str) -> &'m str {
    let (_, rest) = markdown
        .split_once(&format!("<a id=\"{anchor}\">"))
        .unwrap_or_else(|| panic!("there is no anchor {anchor} in\n{markdown}"));
    rest.split("\n<a id=").next().unwrap()
}

/// The Markdown before the part for plugin authors.
pub fn users_part(markdown: &str) -> &str {
    markdown.split_once("<a id=\"authors\">").unwrap().0
}

/// The code of each example under the tab `label`, with a name wherever the reader chooses one.
pub fn samples(html: &str, label: &str) -> Vec<String> {
    let start = format!("<dt>{label}</dt><dd><pre>");
    let copied = |block: &str| {
        let chosen = [
            ("&lt;name&gt;", "mine"),
            ("&lt;NAME&gt;", "MINE"),
            ("&lt;key&gt;", "7"),
            ("&lt;KEY&gt;", "7"),
            ("&quot;", "\""),
        ];
        let (_, code) = block.split_once('>').unwrap();
        chosen.iter().fold(code.to_owned(), |code, (from, to)| code.replace(from, to))
    };
    between(html, &start, "</code>").map(copied).collect()
}

#[track_caller]
pub fn assert_has(text: &str, wanted: &[&str]) {
    for part in wanted {
        assert!(text.contains(part), "`{part}` is not in\n{text}");
    }
}

#[track_caller]
pub fn assert_lacks(text: &str, unwanted: &[&str]) {
    for part in unwanted {
        assert!(!text.contains(part), "`{part}` is in\n{text}");
    }
}

pub fn as_html(markdown: &str) -> String {
    let mut html = String::new();
    let options = pulldown_cmark::Options::ENABLE_TABLES
        | pulldown_cmark::Options::ENABLE_STRIKETHROUGH
        | pulldown_cmark::Options::ENABLE_TASKLISTS;
    pulldown_cmark::html::push_html(&mut html, pulldown_cmark::Parser::new_ext(markdown, options));
    html
}

/// What stands between each `start` and the next `end`.
pub fn between<'t>(text: &'t str, start: &'t str, end: &'t str) -> impl Iterator<Item = &'t str> {
    text.split(start).skip(1).map(move |rest| rest.split(end).next().unwrap())
}

#[track_caller]
pub fn assert_links_resolve(html: &str) {
    let mut anchors = BTreeSet::new();
    for anchor in between(html, " id=\"", "\"") {
        assert!(anchors.insert(anchor), "two things have the anchor {anchor}");
    }
    let links: Vec<_> = between(html, "href=\"#", "\"").collect();
    assert!(links.len() > 1);
    for link in links {
        assert!(anchors.contains(link), "nothing has the anchor {link}");
    }
}
