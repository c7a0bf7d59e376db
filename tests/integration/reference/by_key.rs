//! The users' part has one entry for each setting, under its full name.

use std::collections::BTreeMap;
use std::path::PathBuf;

use enhance::config::Format;
use enhance::docs::Reference;
use enhance::prelude::*;

use super::fixtures::{Compression, Everything, model};
use super::pages::*;

#[test]
fn every_key_has_a_heading_a_link_in_the_side_bar_and_a_name_for_search() {
    let reference = Reference::of_model(&model("/srv/app")).unwrap();
    let markdown = reference.markdown();
    let html = reference.html();
    let side_bar = between(&html, "<nav", "</nav>").next().unwrap();
    for key in [
        "archive.compression.level",
        "archive.signing.key",
        "archive.maven.optional",
        "tasks.pack.label",
        "tasks.pack.signing.key",
    ] {
        assert_eq!(markdown.matches(&format!("### `{key}`\n")).count(), 1, "{key}");
        assert_has(side_bar, &[&format!("<a href=\"#key-{key}\"><code>{key}</code>")]);
        assert_has(&html, &[&format!("data-name=\"{key}\"")]);
    }
    assert_has(topic(&markdown, "key-tasks.name.headers"), &["**Only if:** `type` is `upload`"]);
    assert_lacks(users_part(&markdown), &["model.create", "set_label", "#type-Pack)"]);
}

#[test]
fn a_type_is_listed_in_every_place_with_the_default_that_it_has_there() {
    let markdown = Reference::of::<Everything>().markdown();
    assert_has(topic(&markdown, "key-quick.level"), &["**Default:** `1`"]);
    assert_has(topic(&markdown, "key-levels.key.level"), &["**Default:** `6`"]);
    assert_has(topic(&markdown, "key-store.kind"), &["`remote` or `bucket`: In a bucket."]);
    assert_has(topic(&markdown, "key-tree.next"), &["**Same keys as:** [`tree`]"]);
    assert_has(topic(&markdown, "key-labels.key"), &["<PREFIX>_LABELS_<KEY>=true"]);
}

#[derive(Managed)]
#[managed(rename_all = "kebab-case")]
struct Tidy {
    #[managed(default = 100, flag, short = 'w', env = "COLUMNS")]
    line_width: u32,
    #[managed(verbatim)]
    report: Option<PathBuf>,
    log: Log,
    by_name: BTreeMap<String, Log>,
    compression: Compression,
    server: Server,
}

#[derive(Managed)]
struct Log {
    #[managed(flag)]
    colour: bool,
}

#[derive(Managed)]
struct Server {
    port: u16,
    #[managed(required, example = "example.com")]
    host: String,
}

#[test]
fn an_entry_has_its_flags_and_its_environment_variables() {
    let reference = Reference::of::<Tidy>().command("tidy").env_prefix("TIDY");
    let markdown = reference.markdown();
    assert_has(
        topic(&markdown, "key-line-width"),
        &["`-w`, `--line-width`", "`TIDY_LINE_WIDTH=100`, `COLUMNS`"],
    );
    assert_has(topic(&markdown, "key-log.colour"), &["`--log-colour`, `--no-log-colour`"]);
    assert_lacks(topic(&markdown, "key-by-name.key.colour"), &["Flag"]);
    assert_has(topic(&markdown, "key-report"), &["Paths are kept as written."]);
    assert_has(&reference.html(), &["tidy --line-width 100\ntidy --set line-width=100"]);
}

#[test]
fn the_guide_names_the_version_and_the_files_and_has_a_whole_example() {
    let reference = Reference::of::<Tidy>().version("1.2.3").file("tidy.toml", "in the project");
    assert_has(
        &reference.html(),
        &["<small>1.2.3</small>", "<code>tidy.toml</code>, in the project"],
    );
    let markdown = reference.markdown();
    let example = between(topic(&markdown, "example"), "```toml\n", "```").next().unwrap();
    let mut node = Node::<Tidy>::new(Scope::global());
    node.load(Source::toml(example)).unwrap();
    assert_eq!(node.finish().unwrap().server.host, "example.com");
}

#[test]
fn a_starter_file_names_its_schema_and_starts_with_the_required_keys() {
    let reference = Reference::of::<Tidy>().schema_url("https://example.com/tidy.json");
    for (format, directive, required) in [
        (Format::Toml, "#:schema https://example.com/tidy.json\n", "server.host ="),
        (Format::Yaml, "# yaml-language-server: $schema=https://example.com/tidy.json\n", "host:"),
        (Format::Json, "\"$schema\": \"https://example.com/tidy.json\"", "\"host\":"),
    ] {
        let starter = reference.template(format);
        assert_has(&starter, &[directive]);
        let (before, _) = starter.split_once(required).unwrap();
        assert_lacks(before, &["line-width", "port"]);
    }
}

#[test]
fn rustdoc_conventions_are_followed() {
    /**
     * First [String], [run()], [struct@Compression] and [`Self::size`].[^note]<!-- inline secret -->
     *
     * <!--
     * block secret
     * -->
     *
     * - [x] done
     *
     * [^note]: See [this](HTTPS://example.com).
     *
     * ```ignore (slow)
     * # hidden
     * one
     * ```
     *
     * ```{.rust}
     * # hidden
     * two
     * ```
     *
     * ```compile_fail,E0277
     * # hidden
     * three
     * ```
     */
    #[derive(Managed)]
    struct Job {
        size: u8,
        compression: Compression,
    }
    let reference = Reference::of::<Job>();
    for html in [reference.html(), as_html(&reference.markdown())] {
        let body = html.rsplit("</style>").next().unwrap();
        let text = between(body, "<p>First", "three").next().unwrap();
        let wanted = [
            " String, run(), <a href=\"#type-Compression\">Compression</a>",
            "<a href=\"#type-Job.size\"><code>Self::size</code></a>.<sup>",
            "type=\"checkbox\" checked",
            "<code class=\"language-rust\">one\n",
            "<code class=\"language-rust\">two\n",
        ];
        assert_has(text, &wanted);
        assert_lacks(text, &["hidden", "secret"]);
        assert_has(body, &[">1</sup> See <a href=\"HTTPS://example.com\">this</a>."]);
    }
    let link = r##"<sup><a href="#type-Job~note-1">1</a></sup></p>"##;
    assert_has(&reference.html(), &[link, r#"<p><sup id="type-Job~note-1">1</sup> See"#]);
    assert_has(&reference.markdown(), &[".<sup>1</sup>\n"]);
}

#[test]
fn the_settings_of_a_flattened_element_are_at_the_top_level() {
    let mut model = Model::new(Scope::project("/srv/app"));
    model.create::<Tidy>("run", |run| _ = run.set("line-width", 80)).unwrap();
    model.flatten("run").unwrap();
    let reference = Reference::of_model(&model).unwrap().env_prefix("TIDY");
    assert_has(
        topic(&reference.markdown(), "key-line-width"),
        &["`80`", "`--line-width`", "`TIDY_LINE_WIDTH=80`"],
    );
    assert_has(&reference.template(Format::Toml), &["\n# line-width = 80\n"]);
    let schema: serde_json::Value = serde_json::from_str(&reference.json_schema()).unwrap();
    assert_eq!(schema["properties"]["line-width"]["default"], 80);
    assert_links_resolve(&reference.html());
}

#[test]
fn an_example_has_all_that_it_needs_to_load_and_a_map_lists_its_keys() {
    #[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Managed)]
    enum Stream {
        Out,
        Err,
    }
    #[derive(Managed)]
    struct Proxy {
        #[managed(required, example = "p.example")]
        host: String,
        port: u16,
    }
    #[derive(Managed)]
    struct Client {
        proxy: Option<Proxy>,
        #[managed(default = ["[x]"])]
        marks: Vec<String>,
        colours: BTreeMap<Stream, String>,
    }
    let reference = Reference::of::<Client>().env_prefix("APP");
    assert_has(topic(&reference.markdown(), "key-colours"), &["**Keys:** `out`, `err`"]);
    let html = reference.html();
    assert_has(
        &html,
        &[
            "--set proxy.host=p.example --set proxy.port=0",
            "APP_PROXY_HOST=p.example APP_PROXY_PORT=0",
        ],
    );
    assert_has(&reference.markdown(), &[r#"APP_MARKS='["[x]"]'"#]);
}
