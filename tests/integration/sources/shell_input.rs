//! Environment variables and arguments, as people type them.

use std::collections::{BTreeMap, BTreeSet};
use std::time::Duration;

use enhance::Value;
use enhance::config::Limits;
use enhance::prelude::*;

use super::fixtures::{load, node};
use super::targets::Layer::{Args, Env, Toml};
use super::targets::*;

type Headers = BTreeMap<String, String>;

#[derive(Managed)]
#[managed(tag = "type")]
enum Sink {
    #[managed(default)]
    Off,
    Http {
        #[managed(default = [("X-Agent", "tool")])]
        headers: Headers,
    },
}

#[derive(Managed)]
enum Proxy {
    #[managed(default)]
    Direct,
    #[managed(alias = "via")]
    Through(Headers),
}

#[derive(Managed)]
struct Db {
    name: String,
    #[managed(flatten)]
    options: Headers,
}

#[derive(Managed)]
struct Chain {
    n: Option<Box<Chain>>,
    x: u8,
}

#[derive(Managed)]
#[enhance(coerce)]
struct App {
    sink: Sink,
    proxy: Proxy,
    lazy: Property<Headers>,
    headers: Headers,
    out: BTreeMap<String, Value>,
    db: Db,
    db_name: String,
    debug: bool,
    mode: i32,
    timeout: Duration,
    tags: Vec<String>,
    unique: BTreeSet<String>,
    later: Property<Vec<String>>,
    grid: Vec<Vec<u8>>,
    chain: Chain,
}

#[test]
fn a_variable_overrides_the_key_that_exists_inside_any_value() {
    for (toml, variable, path) in [
        (
            "sink = { type = 'http', headers = { X-Team = 'a' } }",
            "SINK_HEADERS_X_TEAM",
            "sink.headers.X-Team",
        ),
        ("proxy.through.X-Team = 'a'", "PROXY_THROUGH_X_TEAM", "proxy.through.X-Team"),
        ("proxy.through.X-Team = 'a'", "PROXY_VIA_X_TEAM", "proxy.through.X-Team"),
        ("lazy.X-Team = 'a'", "LAZY_X_TEAM", "lazy.X-Team"),
        ("db.ssl-mode = 'a'", "DB_SSL_MODE", "db.ssl-mode"),
        ("out.list = [{ Key = 'a' }]", "OUT_LIST_0_KEY", "out.list[0].Key"),
        ("headers.maxAge = 'a'", "HEADERS_MAXAGE", "headers.maxAge"),
        ("headers.'/api' = 'a'", "HEADERS__API", "headers./api"),
        ("headers.'größe' = 'a'", "HEADERS_GRÖSSE", "headers.größe"),
        ("headers = { Key = 'a', key = 'a' }", "HEADERS_Key", "headers.Key"),
    ] {
        assert_gives::<App>(&[Toml(toml), Env(&[(variable, "b")])], path, r#""b""#);
    }
}

#[test]
fn a_variable_finds_the_keys_of_the_variant_that_another_selects() {
    let variables = Env(&[("SINK_HEADERS_X_AGENT", "b"), ("SINK_TYPE", "http")]);
    assert_gives::<App>(&[variables], "sink.headers", r#"{ "X-Agent": "b" }"#);
}

#[test]
fn the_reading_in_which_only_double_underscores_start_levels_wins() {
    let both = Toml("out.html.theme = 'a'\nout.html-pdf.theme = 'a'");
    for name in ["OUT__HTML_PDF__THEME", "OUT_HTML_PDF__THEME", "OUT_HTML_PDF_THEME"] {
        let expected = r#"{ "html": { "theme": "a" }, "html-pdf": { "theme": "b" } }"#;
        assert_gives::<App>(&[both, Env(&[(name, "b")])], "out", expected);
    }
    let added = [Toml("out.html.theme = 'a'"), Env(&[("OUT__HTML_PDF__THEME", "b")])];
    assert_gives::<App>(&added, "out.html_pdf.theme", r#""b""#);

    let variables = [Env(&[("DB_NAME", "flat"), ("DB__NAME", "nested")])];
    assert_gives::<App>(&variables, "db_name", r#""flat""#);
    assert_gives::<App>(&variables, "db.name", r#""nested""#);
}

#[test]
fn double_underscores_choose_between_elements() {
    let mut model = model_of::<Db>();
    model.create::<App>("site", |_| {}).unwrap();
    model.create::<Db>("site-db", |_| {}).unwrap();
    model.load(Source::env_from("X", [("X_SITE_DB__NAME", "b")])).unwrap();
    assert_eq!(model.value("site-db.name").unwrap(), "b");
}

#[test]
fn a_prefix_finds_the_usual_spelling_too() {
    for (prefix, name) in [
        ("app", "APP_MODE"),
        ("app", "app_MODE"),
        ("my-tool", "MY_TOOL_MODE"),
        ("myTool", "MY_TOOL_MODE"),
        ("myTool", "MYTOOL_MODE"),
    ] {
        assert_eq!(load::<App>([Source::env_from(prefix, [(name, "7")])]).mode, 7, "{name}");
        let mut model = model_of::<App>();
        model.load(Source::env_from(prefix, [(name.replace("MODE", "APP_MODE"), "7")])).unwrap();
        assert_eq!(model.value("app.mode").unwrap(), 7);
    }
}

#[test]
fn booleans_take_the_words_of_a_shell_but_files_stay_strict() {
    for (words, expected) in [("1 True YES on", "true"), ("0 FALSE no Off", "false")] {
        for word in words.split(' ') {
            assert_gives::<App>(&[Env(&[("DEBUG", word)])], "debug", expected);
            assert_gives::<App>(&[Args(&[&format!("debug={word}")])], "debug", expected);
        }
    }
    assert_rejects::<App>(&[Env(&[("DEBUG", "2")])], ProblemKind::InvalidValue, "not a boolean");
    assert_rejects::<App>(&[Toml("debug = 'yes'")], ProblemKind::InvalidValue, "not a boolean");
    assert!(node::<App>().set("debug", "yes").is_err());
}

#[test]
fn integers_take_other_bases_and_warn_of_doubtful_spellings() {
    for (text, expected) in
        [("0o644", "420"), ("0x1f", "31"), ("-0b11", "-3"), ("007", "7"), ("10.0", "10")]
    {
        assert_gives::<App>(&[Env(&[("MODE", text)])], "mode", expected);
        assert_gives::<App>(&[Args(&[&format!("mode={text}")])], "mode", expected);
    }
    assert_warns::<App>(&[Args(&["mode=0644"])], "mode", "644", "`0o`");
    #[derive(Managed)]
    #[enhance(coerce)]
    struct Coerced {
        mode: u32,
        modes: Vec<u32>,
    }
    assert_warns::<Coerced>(&[Toml("mode = '0644'")], "mode", "644", "`0o`");
    assert_warns::<Coerced>(&[Toml("modes = ['007', '010']")], "modes", "[7, 10]", "`0o`");
    for layer in [Args(&["mode=10.000"]), Env(&[("MODE", "10.000")]), Toml("mode = 10.000")] {
        assert_warns::<App>(&[layer], "mode", "10", "decimal mark");
    }
    assert_rejects::<App>(&[Args(&["mode=0xffffffff"])], ProblemKind::InvalidValue, "out of range");
    assert_rejects::<App>(&[Args(&["timeout=1,5h"])], ProblemKind::InvalidValue, "use a point");
}

#[test]
fn lists_take_brackets_quotes_and_a_trailing_comma() {
    for (text, expected) in [
        ("[a,b]", r#"["a", "b"]"#),
        ("[]", "[]"),
        (" [ a , b, ] ", r#"["a", "b"]"#),
        (r#"["a,]", 'b\', "\u00e9\"", ""]"#, r#"["a,]", "b\\", "é\"", ""]"#),
        ("[it's]", r#"["it's"]"#),
        ("a,b,", r#"["a", "b"]"#),
        (r"a\,b,,c", r#"["a,b", "", "c"]"#),
        ("[::1]:80", r#"["[::1]:80"]"#),
        ("[::1]", r#"["[::1]"]"#),
        ("[::1],[::2]", r#"["[::1]", "[::2]"]"#),
        ("[[::1]:80,[::2]:80]", r#"["[::1]:80", "[::2]:80"]"#),
    ] {
        assert_gives::<App>(&[Env(&[("TAGS", text)])], "tags", expected);
        assert_gives::<App>(&[Args(&[&format!("later+={text}")])], "later", expected);
    }
    assert_gives::<App>(&[Args(&["grid=[[1,2],[],[3]]"])], "grid", "[[1, 2], [], [3]]");
}

#[test]
fn an_empty_variable_for_a_required_string_warns() {
    #[derive(Managed)]
    struct Login {
        #[managed(required)]
        token: String,
        note: String,
    }
    assert_warns::<Login>(&[Env(&[("TOKEN", ""), ("NOTE", "")])], "token", r#""""#, "empty");
    assert_gives::<Login>(&[Toml("token = ''")], "token", r#""""#);
}

#[test]
fn a_variable_may_be_as_deep_as_an_argument() {
    for separator in ["_", "__"] {
        let name = |levels| format!("CHAIN{separator}{}X", format!("N{separator}").repeat(levels));
        assert_rejects::<App>(&[Env(&[(&name(64), "1")])], ProblemKind::Limit, "64 levels");
        let variables =
            |levels| Env(&[(&name(levels), "1")]).source(false).limits(Limits::new().max_depth(3));
        assert_eq!(load::<App>([variables(2)]).get("chain.n.n.x").unwrap(), 1);
        assert!(node::<App>().load(variables(3)).is_err());
    }
}

#[test]
fn a_finalize_rule_adds_to_what_an_argument_added_but_cannot_replace_it() {
    struct Locking;

    #[rules]
    impl Locking {
        #[finalize]
        fn lock(app: &mut Dsl<App>) {
            for list in ["tags", "unique", "later"] {
                app.add(list, "z").set(list, ["replaced"]);
            }
            app.add("lazy", ("a", "rule")).add("lazy", ("b", "rule"));
        }
    }

    for (operator, expected) in [("+=", &["v", "z"][..]), ("=", &["v"])] {
        let mut model = model_of::<App>();
        model.apply(Locking).unwrap();
        let lists = ["tags", "unique", "later"];
        model.load(Source::args(lists.map(|list| format!("app.{list}{operator}v")))).unwrap();
        model.load(Source::args(["app.lazy.a=argument"])).unwrap();
        for list in lists {
            let expected: Value = expected.iter().copied().map(Value::from).collect();
            assert_eq!(model.value(&format!("app.{list}")).unwrap(), expected, "{list}");
        }
        assert_eq!(model.value("app.lazy.a").unwrap(), "argument");
        assert_eq!(model.value("app.lazy.b").unwrap(), "rule");
    }
}

#[cfg(feature = "cli")]
#[test]
fn options_keep_their_order_at_any_depth_of_subcommands() {
    use clap::{Args, Command, FromArgMatches};
    use enhance::cli::Options;

    let remote = Command::new("remote").subcommand(Command::new("add"));
    let command = Options::augment_args(Command::new("tool")).subcommand(remote);
    let parse = |line: &str| {
        Options::from_arg_matches(&command.clone().get_matches_from(line.split(' '))).unwrap()
    };
    let options = parse("tool --set mode=1 remote --set mode=2 add --set debug=1");
    assert_eq!(load::<App>([options.arguments()]).mode, 2);
    let options = parse("tool --config a --config b remote --config=c --config d add --config e");
    assert_eq!(options.files(), ["a", "b", "c", "d", "e"].map(std::path::PathBuf::from));
}

#[test]
fn a_new_key_that_differs_only_in_punctuation_gives_a_warning() {
    let keys = Toml("headers = { '@s/p' = 'a' }\nlazy = { X-Team = 'a' }");
    assert_warns::<App>(&[keys, Env(&[("HEADERS_S_P", "b")])], "headers.s_p", r#""b""#, "`_S_P`");
    assert_warns::<App>(&[keys, Env(&[("LAZY_XTEAM", "b")])], "lazy.xteam", r#""b""#, "`X_TEAM`");
    assert_gives::<App>(&[keys, Env(&[("HEADERS__S_P", "b")])], "headers", r#"{ "@s/p": "b" }"#);
}

#[test]
fn a_backslash_in_a_dotenv_path_gives_a_warning() {
    #[derive(Managed)]
    struct Paths {
        out: std::path::PathBuf,
        text: String,
    }

    let dir = tempfile::tempdir().unwrap();
    let file = super::fixtures::write(&dir, ".env", "X_OUT = \"out\\temp\"\nX_TEXT=\"a\\tb\"");
    let paths = load::<Paths>([Source::dotenv(file, "X")]);
    let [warning] = paths.warnings() else { panic!("{:?}", paths.warnings()) };
    assert!(warning.to_string().contains("double the backslashes"), "{warning}");
    assert_eq!(warning.origin().unwrap().variable(), Some("X_OUT"));
}

#[test]
fn the_variables_of_an_element_in_a_container_have_no_order() {
    #[derive(Managed)]
    struct Job {
        sink: Sink,
        tags: Vec<String>,
        #[managed(secret)]
        pin: u16,
    }

    #[derive(Managed)]
    struct Jobs {
        jobs: ModelMap<Job>,
        groups: ModelMap<ModelMap<Job>>,
    }

    let file = Toml("jobs.a = {}\ngroups.g.a = {}");
    for (prefix, path) in [("JOBS_A", "jobs.a"), ("GROUPS_G_A", "groups.g.a")] {
        let names =
            ["SINK_HEADERS_KEY", "SINK_TYPE", "TAGS_0", "PIN"].map(|it| format!("{prefix}_{it}"));
        let given =
            |pin| [(&*names[0], "k"), (&*names[1], "http"), (&*names[2], "t"), (&*names[3], pin)];
        assert_gives::<Jobs>(
            &[file, Env(&given("1"))],
            &format!("{path}.sink.headers.key"),
            r#""k""#,
        );
        for outcome in outcomes::<Jobs>(&[file, Env(&given("hunter2"))], path) {
            let shown = enhance::render(&outcome.unwrap_err()).to_string();
            assert!(shown.contains("_PIN") && !shown.contains("hunter2"), "{shown}");
        }
    }

    let mut model = model_of::<Jobs>();
    model.load(file.source(true)).unwrap();
    model.load(Env(&[("JOBS_A_PIN", "7171"), ("JOBS_A_TAGS", "t")]).source(true)).unwrap();
    model.close_all().unwrap();
    let shown = format!("{}{}", model.report().unwrap(), model.explain("app.jobs").unwrap());
    assert!(!shown.contains("7171"), "{shown}");
}

#[test]
fn an_empty_variable_clears_an_optional_table_inside_a_property() {
    #[derive(Clone, Managed)]
    struct Peer {
        port: u16,
    }

    #[derive(Managed)]
    struct Peers {
        main: Property<Option<Peer>>,
    }

    assert_gives::<Peers>(&[Toml("main.port = 1"), Env(&[("MAIN", "")])], "main", "null");
}
