//! What the reference says.

use std::collections::BTreeMap;
use std::path::PathBuf;

use enhance::docs::Reference;
use enhance::prelude::*;

use super::fixtures::{Archive, Compression, Everything, extend, model};
use super::pages::*;

fn of_model() -> Reference {
    Reference::of_model(&model("/srv/app")).unwrap().env_prefix("APP").command("dist")
}

/// The row of a property in the table of its type.
fn row<'m>(markdown: &'m str, anchor: &str) -> &'m str {
    let link = format!("](#{anchor}) |");
    markdown.lines().find(|line| line.starts_with("| [") && line.contains(&link)).unwrap()
}

#[test]
fn a_property_has_its_docs_type_default_and_every_form() {
    let markdown = of_model().markdown();
    let wanted = [
        "How often a **failed** write is tried again.",
        "**Type:** integer",
        "**Default:** `3`",
        "an integer from 0 to 255",
        "**Aliases:** `tries`",
        "`archive.retries = 3`",
        "`APP_ARCHIVE_RETRIES=3`",
    ];
    assert_has(topic(&markdown, "type-Archive.retries"), &wanted);
    let tabs = [
        ">[archive]\nretries = 3<",
        ">archive:\n  retries: 3<",
        ">dist --set archive.retries=3<",
        ">archive { retries = 3 }<",
    ];
    assert_has(&of_model().html(), &tabs);
    assert_has(
        topic(&markdown, "type-Archive"),
        &["`archive.retries(3);`<br>`archive.set_retries(3);`"],
    );
    assert_has(topic(&markdown, "type-Archive.output_dir"), &["`\"build/dist\"`"]);
    assert_has(
        topic(&markdown, "type-Archive.format"),
        &["`tar`: Not compressed.", "`tar-gz` or `tgz`"],
    );
    assert_has(topic(&markdown, "type-Packing.tar-gz"), &["gzip", "`tgz`"]);
}

#[test]
fn only_the_forms_that_a_type_opted_into_are_shown() {
    let markdown = of_model().markdown();
    let with_setters = topic(&markdown, "type-Compression");
    assert_has(with_setters, &["compression.set_level(6);"]);
    assert_lacks(with_setters, &["compression.level(6)", "Coercion"]);
    let plain = topic(&markdown, "type-Signing");
    assert_has(plain, &["signing.set(\"key\", \"keys/release.asc\");"]);
    assert_lacks(plain, &["set_key"]);
}

#[test]
fn flags_are_marked() {
    let markdown = Reference::of::<Archive>().markdown();
    assert_has(topic(&markdown, "type-Archive.zip"), &["*deprecated*", "set `format` instead"]);
    assert_has(topic(&markdown, "type-Archive.timeout"), &["*incubating*", "optional duration"]);
    assert_has(topic(&markdown, "type-Archive.token"), &["*secret*"]);
    assert_has(topic(&markdown, "type-Archive"), &["**Retired keys:** `threads`", "`ext`"]);
    let read_only = topic(&markdown, "type-Archive.revision");
    assert_has(read_only, &["*read-only*"]);
    assert_lacks(read_only, &["Environment", "revision = "]);
    let markdown = Reference::of::<Everything>().markdown();
    assert_has(topic(&markdown, "type-Mirror.address"), &["*required*", "[[mirrors]]"]);
}

#[test]
fn without_a_prefix_or_a_command_there_are_stand_ins() {
    let reference = Reference::of::<Archive>().title("Packer");
    let markdown = reference.markdown();
    assert!(markdown.starts_with("# Packer\n"));
    assert_has(&markdown, &["`<PREFIX>_COMPRESSION_LEVEL=6`"]);
    assert_has(&reference.html(), &[">--set retries=3<"]);
}

#[test]
fn methods_extensions_element_types_and_rules_are_listed_with_their_plugins() {
    let markdown = of_model().markdown();
    let method = topic(&markdown, "method-Archive.add_licence");
    assert_has(
        method,
        &["licence too", "`folder`: path", "archive { add_licence(\"some/path\") }"],
    );
    let wanted = [
        "| `archive.signing` | extension | [`Signing`](#type-Signing) |  | [`signing`](#plugin-signing) |",
        "| `archive.channel` | extra property | any value | `\"beta\"` |",
        "| `archive.maven.optional` |",
        "| `model.mutate_with` | mutate | [`signing`](#plugin-signing) | [`layout`](#rules-layout) |",
        "| `upload` | [`Upload`](#type-Upload) | [`archive`](#plugin-archive) |",
    ];
    assert_has(&markdown, &wanted);
    assert_has(row(&markdown, "type-Archive.sources"), &["Set by `model.create`"]);
    assert_lacks(row(&markdown, "type-Archive.retries"), &["Set by"]);
    assert_has(&of_model().html(), &["tasks { &lt;name&gt;(pack) { } }"]);
    assert_has(
        topic(&markdown, "plugin-archive"),
        &["[`Archive`](#type-Archive)", "[`tasks.pack`]"],
    );
}

#[test]
fn rules_are_named_on_the_properties_that_they_touch() {
    struct Tuning;

    /// Tunes the compression.
    #[rules(id = "tuning")]
    impl Tuning {
        /// The settings for a quick build.
        #[model]
        fn quick(quick: &mut Dsl<Compression>, #[at("archive.retries")] retries: &u8) {
            quick.set_level(*retries);
        }

        /// Refuses a level that is too high.
        #[validate]
        fn is_in_range(#[at("archive.compression.level")] level: &u8) -> Result<(), &'static str> {
            if *level > 9 { Err("too high") } else { Ok(()) }
        }

        #[validate]
        fn is_tidy(#[at("archive")] _archive: &Archive) {}
    }
    let mut model = model("/srv/app");
    model.apply(Tuning).unwrap();
    let markdown = Reference::of_model(&model).unwrap().markdown();
    let level = ["Set by `Tuning::quick`", "Checked by `Tuning::is_in_range`"];
    assert_has(row(&markdown, "type-Compression.level"), &level);
    assert_has(row(&markdown, "type-Archive.retries"), &["Read by `Tuning::quick`"]);
    assert_has(topic(&markdown, "element-quick"), &["The settings for a quick build."]);
    assert_has(
        topic(&markdown, "plugin-tuning"),
        &["Tunes the compression.", "apply(\"tuning\");"],
    );
    assert_has(
        &markdown,
        &["| validate `archive.compression.level` |", "| `Tuning::is_tidy` | validate |"],
    );
}

#[test]
fn a_property_that_plugins_set_is_not_called_required() {
    /// Copies a folder.
    #[derive(Managed)]
    #[enhance(coerce)]
    struct Copy {
        from: PathBuf,
        to: PathBuf,
        #[managed(flatten)]
        compression: Compression,
    }
    let mut model = Model::new(Scope::project("/srv/app"));
    let copies = |copies: &mut Dsl<ModelMap<Copy>>| {
        copies.before_each(|copy| {
            copy.to("out");
        });
        copies.create("docs", |copy| {
            copy.from("docs");
        });
    };
    model.create::<ModelMap<Copy>>("copies", copies).unwrap();
    let reference = Reference::of_model(&model).unwrap();
    let markdown = reference.markdown();
    assert_has(topic(&markdown, "type-Copy.to"), &["**Default:** `\"out\"`"]);
    assert_lacks(topic(&markdown, "type-Copy.to"), &["required"]);
    // Only one element's creator sets it, so a new element needs it.
    assert_has(topic(&markdown, "key-copies.name"), &["**Required:** `from`"]);
    assert_has(
        row(&markdown, "type-Copy.level"),
        &["copy.compression(|compression| { compression.set_level(6); });"
            .replace('|', "\\|")
            .as_str()],
    );
    let wanted = ["# copies.docs.from = \"docs\"", "## Required.\n# copies.example.from ="];
    assert_has(&reference.template(enhance::config::Format::Toml), &wanted);
}

#[test]
fn a_plugin_that_is_only_registered_is_described_and_stays_unapplied() {
    let mut model = Model::new(Scope::project("/srv/app"));
    model.register_plugin(super::fixtures::ArchivePlugin).unwrap();
    let reference = Reference::of_model(&model).unwrap();
    let markdown = reference.markdown();
    assert_has(topic(&markdown, "element-archive"), &["(#plugin-archive) *not applied*"]);
    assert_has(topic(&markdown, "type-Archive.retries"), &["archive.retries = 3"]);
    let wanted = ["# plugins = [\"archive\"]", "## Needs the plugin archive in `plugins`."];
    assert_has(&reference.template(enhance::config::Format::Toml), &wanted);
    assert!(!model.has_plugin("archive"));
}

#[test]
fn a_node_shows_its_extensions_and_a_type_does_not() {
    let mut node = Node::<Archive>::new(Scope::project("/srv/app"));
    node.configure(extend).unwrap();
    let markdown = Reference::of_node(&node).markdown();
    assert_has(topic(&markdown, "type-Signing.key"), &["<PREFIX>_SIGNING_KEY="]);
    assert_lacks(&Reference::of::<Archive>().markdown(), &["Signing"]);
}

#[test]
fn nothing_internal_and_no_secret_default_is_in_any_output() {
    #[derive(Managed)]
    struct Login {
        #[managed(default = "swordfish")]
        password: String,
    }
    #[derive(Managed)]
    struct Workings {
        cogs: u8,
    }
    #[derive(Managed)]
    struct Service {
        #[managed(secret)]
        login: Login,
        #[managed(internal)]
        workings: Workings,
        #[managed(default = [Key { value: "letmein".into() }])]
        keys: Vec<Key>,
    }
    #[derive(Managed)]
    struct Key {
        #[managed(secret)]
        value: String,
    }
    for output in [of_model(), Reference::of::<Service>()].iter().flat_map(every_output) {
        let hidden =
            ["hunter2", "scratch", "for-rust-only", "swordfish", "orkings", "cogs", "letmein"];
        assert_lacks(&output, &hidden);
    }
}

#[test]
fn types_with_one_name_stay_apart_and_recursive_ones_end() {
    let markdown = Reference::of::<Everything>().markdown();
    assert_has(topic(&markdown, "type-pdf-Options.dpi"), &["pdf.dpi = 0"]);
    assert_has(topic(&markdown, "type-toc-Options.depth"), &["toc.depth = 0"]);
    assert_eq!(markdown.matches("## `Tree`").count(), 1);
}

#[test]
fn types_that_all_hold_each_other_stay_small() {
    macro_rules! clique {
        ($($name:ident)*) => {$(
            #[derive(Managed)]
            struct $name {
                n: u8,
                a: Option<Box<A>>, b: Option<Box<B>>, c: Option<Box<C>>, d: Option<Box<D>>,
                e: Option<Box<E>>, f: Option<Box<F>>, g: Option<Box<G>>, h: Option<Box<H>>,
            }
        )*};
    }
    clique!(A B C D E F G H);
    for output in every_output(&Reference::of::<A>()) {
        assert!(output.len() < 100_000, "{} bytes", output.len());
    }
}

#[test]
fn defaults_are_the_real_ones() {
    const WORKERS: u8 = 4;
    #[derive(Managed)]
    #[managed(default)]
    struct Server {
        root: PathBuf,
        #[managed(default = WORKERS * 2)]
        workers: u8,
        ports: BTreeMap<String, u16>,
        #[managed(default = Compression { level: 1 })]
        quick: Compression,
    }
    impl Default for Server {
        fn default() -> Self {
            let ports = [("http".to_owned(), 80)].into();
            Self { root: "../www".into(), workers: 0, ports, quick: Compression { level: 0 } }
        }
    }
    let markdown = Reference::of::<Server>().markdown();
    assert_has(topic(&markdown, "type-Server.workers"), &["**Default:** `8`"]);
    assert_has(topic(&markdown, "type-Server.ports"), &["**Default:** `{ http = 80 }`"]);
    assert_has(topic(&markdown, "type-Server.quick"), &["**Default:** `{ level = 1 }`"]);
    assert_has(topic(&markdown, "type-Server.root"), &["**Default:** `\"../www\"`"]);
    assert_lacks(topic(&markdown, "type-Server.root"), &["required"]);
}

#[test]
fn an_element_that_cannot_close_is_described_all_the_same() {
    let mut model = model("/srv/app");
    model.create::<super::fixtures::Mirror>("mirror", |_| {}).unwrap();
    let markdown = Reference::of_model(&model).unwrap().markdown();
    assert_has(topic(&markdown, "type-Mirror.address"), &["*required*", "mirror.address = "]);
    assert!(model.close_all().is_err());
}

#[test]
fn a_rule_that_does_not_bind_is_an_error() {
    let mut model = model("/srv/app");
    model.mutate::<Archive>("archiv", |_| {}).unwrap();
    assert_has(&Reference::of_model(&model).unwrap_err().to_string(), &["archiv"]);
}

#[test]
fn every_link_leads_to_exactly_one_anchor() {
    for reference in [of_model(), Reference::of::<Everything>(), Reference::of::<Archive>()] {
        assert_links_resolve(&reference.html());
        assert_links_resolve(&as_html(&reference.markdown()));
    }
}

#[test]
fn doc_comments_are_read_as_rustdoc_reads_them() {
    /// Uses [`Compression`], [`Job::tries`], [`std::fs::File`] and `list[0]`, but not [this].
    ///
    /// # Examples
    ///
    /// ```no_run
    /// # fn hidden() {}
    /// let shown = 1;
    /// ```
    ///
    /// 1. One
    ///    - nested
    /// 2. Two, at <https://example.com/a_(b)>
    ///
    /// > Quoted *words*
    ///
    /// | Key | Meaning |
    /// |---|--:|
    /// | `a\|b` | either |
    #[derive(Managed)]
    struct Job {
        tries: u8,
        compression: Compression,
    }
    let reference = Reference::of::<Job>();
    for html in [reference.html(), as_html(&reference.markdown())] {
        let wanted = [
            "Uses <a href=\"#type-Compression\"><code>Compression</code></a>",
            "<a href=\"#type-Job.tries\"><code>Job::tries</code></a>",
            ", <code>std::fs::File</code> and <code>list[0]</code>, but not [this].",
            "<h5>Examples</h5>",
            "<code class=\"language-rust\">let shown = 1;\n</code>",
            "<ol>\n<li>One\n<ul>\n<li>nested</li>\n</ul>\n</li>\n<li>Two, at <a href=\"https://example.com/a_",
            "<blockquote>\n<p>Quoted <em>words</em></p>",
            "<td><code>a|b</code></td><td style=\"text-align: right\">either</td>",
        ];
        assert_has(&html, &wanted);
    }
}

#[test]
fn elements_of_an_internal_container_in_a_flattened_struct_are_left_out() {
    #[derive(Managed)]
    #[enhance(coerce)]
    struct Job {}

    #[derive(Managed)]
    #[enhance(coerce)]
    struct Queues {
        shown: ModelMap<Job>,
        #[managed(internal)]
        private: ModelMap<Job>,
    }

    #[derive(Managed)]
    #[enhance(coerce)]
    struct Runner {
        #[managed(flatten)]
        queues: Queues,
    }

    let mut model = Model::new(Scope::global());
    let created = model.create::<Runner>("runner", |runner| {
        runner.queues(|queues| {
            queues.shown(|jobs| _ = jobs.create("upload", |_| {}));
            queues.private(|jobs| _ = jobs.create("cleanup", |_| {}));
        });
    });
    created.unwrap();

    let markdown = Reference::of_model(&model).unwrap().markdown();
    assert!(markdown.contains("runner.shown.upload"), "{markdown}");
    assert!(!markdown.contains("cleanup"), "{markdown}");
}
