//! Markup in docs, defaults, keys and titles stays text.

use enhance::docs::Reference;
use enhance::prelude::*;

use super::pages::*;

const MARKUP: &str = "</pre></script><script>attack()</script> | `` ` \\| {{#include /secret}}\n# x\r*/ \u{2028}y = 1";

#[derive(Managed)]
#[doc = "<script>attack()</script>\n\n<img src=x onerror=attack()>\n\n<!-- never closed"]
struct Trap {
    #[doc = "A | pipe, `a | b` and <b onclick=\"attack()\">bold.\n\n[one](javascript:attack()) \
             [two](JaVaScRiPt:attack()) [three](data:text/html,x) <javascript:attack()> \
             ![four](https://example.com/track.png) [five](//example.com) [six](#nowhere) \
             [seven](https://example.com/\"onclick=\"attack()) &lt;i&gt; {{#include /secret}}"]
    #[managed(default = MARKUP)]
    text: String,
    #[doc = "Carriage\rreturn = 1\u{2028}x = 2\u{0}\u{1b}[31m\n\n````html\n```\n</code><script>attack()</script>\n{{#include /secret}}"]
    #[managed(rename = "a|`<b>\"\n]")]
    key: u8,
    #[deprecated = "<script>attack()</script> | `open"]
    old: u8,
    /// The last one.
    last: u8,
}

fn reference() -> Reference {
    Reference::of::<Trap>().title(MARKUP).command(MARKUP).env_prefix(MARKUP)
}

#[track_caller]
fn assert_harmless(body: &str) {
    let tags = "a p code pre h1 h2 h3 h4 section span div dl dt dd table thead tbody tr th td ul li \
                strong em br header nav main input button small";
    for tag in between(body, "<", ">") {
        let name = tag.trim_start_matches('/').split(' ').next().unwrap();
        assert!(tags.split_whitespace().any(|known| known == name), "<{tag}>");
        // What stands outside quotes is the names of attributes.
        let names: String = tag.split('"').step_by(2).collect();
        assert_lacks(&names, &[" on", "src"]);
    }
    for link in between(body, " href=\"", "\"") {
        assert!(link.starts_with('#') || link.starts_with("https://example.com/"), "{link}");
    }
    assert_has(
        body,
        &["&lt;script&gt;attack()&lt;/script&gt;", "&lt;!-- never closed", "&lt;i&gt;"],
    );
    assert_links_resolve(body);
}

#[test]
fn in_html() {
    let html = reference().html();
    assert_eq!(html.matches("<script").count(), 1);
    assert_eq!(html.matches("</script").count(), 1);
    assert_harmless(between(&html, "<body>", "<script>").next().unwrap());
}

#[test]
fn in_markdown() {
    let markdown = reference().markdown();
    assert_lacks(&markdown, &["{{#"]);
    let html = as_html(&markdown);
    assert_harmless(&html);
    assert_eq!(html.matches("<h1>").count(), 1);
    assert_eq!(html.matches("<h3>").count(), 5, "an open fence or comment swallowed a heading");
    assert_has(
        &html,
        &[
            "attack()&lt;/script&gt; | `` ` \\\\| {",
            "A | pipe, <code>a | b</code> and &lt;b onclick",
        ],
    );
    let properties = between(&html, "<tbody>", "</tbody>").next().unwrap();
    let types: Vec<_> = between(properties, "<tr>", "</tr>")
        .map(|row| between(row, "<td>", "</td>").nth(1).unwrap())
        .collect();
    assert_eq!(types, ["string", "integer", "integer", "integer"]);
}

#[test]
fn in_the_json_schema() {
    let schema: serde_json::Value = serde_json::from_str(&reference().json_schema()).unwrap();
    assert_eq!(schema["title"], MARKUP);
    assert_eq!(schema["properties"]["text"]["default"], MARKUP);
    assert_eq!(schema["properties"]["a|`<b>\"\n]"]["type"], "integer");
}

#[cfg(all(feature = "toml", feature = "json", feature = "yaml"))]
#[test]
fn in_starter_files() {
    super::starters::check_node::<Trap>(&reference(), |_| {});
}

#[test]
fn in_the_values() {
    let mut model = Model::new(Scope::project("/srv/app"));
    model.create::<Trap>("trap", |_| {}).unwrap();
    let html = enhance::docs::values_html(&model).unwrap();
    assert_eq!(html.matches("<script").count(), 1);
    assert_lacks(&html, &["<b>", "</pre>"]);
    assert_has(&html, &["&lt;script&gt;attack()"]);
    assert_links_resolve(&html);
}
