//! `$add`, `$remove`, `-=` and `remove`.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use enhance::prelude::*;
use enhance::{Value, WriteEffect};
use indexmap::IndexMap;

use super::fixtures::{load, node};
use super::targets::Layer::{Args, Toml};
use super::targets::*;

#[derive(Managed)]
struct Step {
    #[managed(default = ["x", "y"])]
    flags: Vec<String>,
}

#[derive(Managed)]
#[enhance(coerce)]
struct App {
    #[managed(default = ["a", "b", "a", "c"])]
    tags: Vec<String>,
    #[managed(default = [1, 2])]
    ports: BTreeSet<u16>,
    #[managed(default = ["a", "b"])]
    lazy: Property<Vec<String>>,
    #[managed(default = [("C", "3"), ("A", "1"), ("B", "2")])]
    env: IndexMap<String, String>,
    #[managed(default = [("A", "1"), ("B", "2")])]
    lazy_env: Property<BTreeMap<String, String>>,
    #[managed(default = ["src", "docs"])]
    dirs: Vec<PathBuf>,
    unset: Option<Vec<String>>,
    free: Value,
    step: Step,
    steps: ModelMap<Step>,
    after: Vec<ModelRef<Step>>,
    jobs: u8,
}

const FREE: Layer<'_> = Toml("free = { list = [1, 2], key = 1 }\nsteps = { a = {}, b = {} }");

#[test]
fn files_and_arguments_remove_from_every_kind_of_collection() {
    for (path, given, expected) in [
        ("tags", "a", r#"["b", "c"]"#),
        ("ports", "1", "[2]"),
        ("lazy", "a", r#"["b"]"#),
        ("env", "A", r#"{ "C": "3", "B": "2" }"#),
        ("lazy_env", "A", r#"{ "B": "2" }"#),
        ("unset", "a", "null"),
        ("free", "key", r#"{ "list": [1, 2] }"#),
        ("free.list", "1", "[2]"),
        ("step.flags", "x", r#"["y"]"#),
        ("steps", "a", r#"{ "b": { "flags": ["x", "y"] } }"#),
        ("steps.a.flags", "x", r#"["y"]"#),
    ] {
        assert_gives::<App>(&[FREE, Args(&[&format!("{path}-={given}")])], path, expected);
        assert_gives::<App>(
            &[FREE, Toml(&format!("'$remove'.{path} = ['{given}']"))],
            path,
            expected,
        );
    }
    assert_gives::<App>(&[Args(&["tags-=a,c"])], "tags", r#"["b"]"#);
    let mut app = load::<App>([Source::toml("'$remove'.dirs = ['x/../src']")]);
    assert_eq!(app.dirs, [PathBuf::from("/srv/app/docs")]);
    app.remove("dirs", "docs").unwrap();
    assert!(app.dirs.is_empty());
}

#[test]
fn additions_follow_removals_which_follow_the_other_keys() {
    let file =
        "'$add' = { tags = ['a'], step.flags = ['z'] }\n'$remove'.tags = ['a']\ntags = ['a', 'd']";
    assert_gives::<App>(&[Toml(file)], "tags", r#"["d", "a"]"#);
    assert_gives::<App>(&[Toml(file)], "step.flags", r#"["x", "y", "z"]"#);
    assert_gives::<App>(
        &[FREE, Args(&["steps-=a"]), Args(&["steps.b.flags-=y"])],
        "steps",
        r#"{ "b": { "flags": ["x"] } }"#,
    );
}

#[test]
fn a_minus_is_part_of_the_key_unless_it_follows_a_collection() {
    assert_gives::<App>(&[Args(&["env.A-=v"])], "env.A-", r#""v""#);
    assert_gives::<App>(&[Args(&["lazy_env.N-=v"])], "lazy_env.N-", r#""v""#);
    assert_gives::<App>(&[FREE, Args(&["free.key-=v"])], "free.key-", r#""v""#);
    assert_gives::<App>(&[FREE, Args(&[r#"free."list-"=v"#])], "free.list-", r#""v""#);
}

#[test]
fn a_property_or_a_flattened_map_keeps_the_name_of_a_directive() {
    #[derive(Managed)]
    struct Open {
        #[managed(rename = "$add")]
        more: u8,
        #[managed(flatten)]
        rest: BTreeMap<String, u8>,
    }
    let open = load::<Open>([Source::toml("'$add' = 1\n'$remove' = 2")]);
    assert_eq!((open.more, open.rest["$remove"]), (1, 2));
}

#[test]
fn mistakes_are_reported() {
    assert_warns::<App>(&[Args(&["ports-=9"])], "ports", "[1, 2]", "no `9` to remove");
    assert_warns::<App>(&[Args(&["steps-=z"])], "steps", "{}", "no `z` to remove");
    assert_rejects::<App>(&[Args(&["ports-=x"])], ProblemKind::InvalidValue, "ports");
    assert_rejects::<App>(
        &[Toml("'$remove'.jobs = [1]")],
        ProblemKind::InvalidValue,
        "cannot remove",
    );
    assert_rejects::<App>(&[Toml("'$remove'.tgas = ['a']")], ProblemKind::UnknownName, "`tags`");
    assert_rejects::<App>(&[Toml("'$add' = ['tags']")], ProblemKind::InvalidValue, "$add");
}

#[test]
fn a_failed_load_puts_everything_back_and_origins_follow_their_elements() {
    let mut app = load::<App>([Source::toml("tags = [\n'a',\n'b']\nfree = [1, 2]")]);
    let before = app.export().unwrap().to_string();
    let removals = ["tags-=a", "env-=A", "ports+=3", "ports-=1,3", "lazy-=a", "free-=1", "jobs=x"];
    app.load(Source::args(removals)).unwrap_err();
    assert_eq!(app.export().unwrap().to_string(), before);
    assert_eq!(app.origin("tags[0]").unwrap().line(), Some(2));
    app.load(Source::args(["tags-=a"])).unwrap();
    assert_eq!(app.origin("tags[0]").unwrap().line(), Some(3));
    assert_eq!(app.origin("tags").unwrap().to_string(), "argument tags-");
}

#[test]
fn a_removal_from_a_live_property_keeps_following_its_provider() {
    let mut source = node::<App>();
    let mut app = node::<App>();
    app.set("lazy", source.lazy.provider()).unwrap();
    app.remove("lazy", "a").unwrap();
    source.add("lazy", ["a", "z"]).unwrap();
    assert_eq!(app.lazy.get().unwrap(), ["b", "z"]);
}

fn with_tasks() -> Model {
    let mut model = model_of::<App>();
    model
        .create::<ModelMap<Step>>("tasks", |tasks| {
            tasks.create("a", |_| {}).create("b", |_| {});
        })
        .unwrap();
    model.load(Source::toml("app.after = ['tasks.a', 'tasks.b']")).unwrap();
    model
}

#[track_caller]
fn assert_task_is_gone(model: &Model) {
    assert_eq!(model.names("tasks").unwrap(), ["b"]);
    assert_eq!(model.value("app.after").unwrap(), Value::from(["tasks.b"]));
    for export in [model.export().unwrap(), model.export_overrides().unwrap()] {
        let mut copy = with_tasks();
        copy.load(Source::value(export)).unwrap();
        assert_eq!(copy.export().unwrap(), model.export().unwrap());
    }
}

#[test]
fn every_source_removes_a_reference_and_an_element_of_a_top_level_container() {
    for source in [
        Source::args(["tasks-=a", "app.after-=tasks.a"]),
        Source::toml("'$remove' = { tasks = ['a'], app.after = ['tasks.a'] }"),
    ] {
        let mut model = with_tasks();
        model.load(source).unwrap();
        assert_task_is_gone(&model);
    }
    let mut model = with_tasks();
    model
        .apply(model! {
            tasks -= "a";
            app: App { after -= "tasks.a"; }
        })
        .unwrap();
    assert_task_is_gone(&model);
}

#[cfg(feature = "script")]
#[test]
fn a_script_removes_with_minus_equals() {
    let text = r#"model { tasks -= "a"; app { after -= "tasks.a"; env -= ["A", "B"]; step.flags -= "x" } }"#;
    let mut model = with_tasks();
    model.apply(enhance::Script::compile("build.rhai", text).unwrap()).unwrap();
    assert_task_is_gone(&model);
    let app = model.get::<App>("app").unwrap();
    assert_eq!((app.env.len(), &app.step.flags[..]), (1, &["y".to_owned()][..]));
}

#[test]
fn a_rule_cannot_remove_what_an_argument_added_and_explain_shows_both() {
    struct Trim;

    #[rules]
    impl Trim {
        #[finalize]
        fn trim(app: &mut Dsl<App>) {
            app.remove("tags", "a").remove("tags", "z");
        }
    }

    let mut model = model_of::<App>();
    model.apply(Trim).unwrap();
    model.load(Source::args(["app.tags+=z"])).unwrap();
    assert_eq!(model.get::<App>("app").unwrap().tags, ["b", "c", "z"]);
    let explanation = model.explain("app.tags").unwrap();
    let effects: Vec<_> = explanation.writes().iter().map(|write| write.effect()).collect();
    assert_eq!(effects[2..], [WriteEffect::Won, WriteEffect::Skipped], "{explanation}");
    assert!(explanation.to_string().contains("remove"), "{explanation}");
}

#[cfg(feature = "cache")]
#[test]
fn the_cache_tells_a_removal_from_an_addition_and_restores_it() {
    struct Base;

    #[rules(cacheable)]
    impl Base {
        #[model]
        fn step(_step: &mut Dsl<Step>) {}
    }

    let dir = tempfile::tempdir().unwrap();
    let run = |text: &str| {
        let mut model = Model::new(Scope::global());
        model.cache(dir.path());
        model.apply(Base).unwrap();
        model.load(Source::toml(text)).unwrap();
        let overrides = model.export_overrides().unwrap();
        let has_run = model.profile().timings().iter().any(|timing| timing.element() == "step");
        (model.value("step.flags").unwrap(), overrides, has_run)
    };
    let (flags, overrides, has_run) = run("'$remove'.step.flags = ['x']");
    assert_eq!((&flags, has_run), (&Value::from(["y"]), true));
    assert_eq!(run("'$remove'.step.flags = ['x']"), (flags, overrides, false));
    assert_eq!(run("'$add'   .step.flags = ['x']").0, Value::from(["x", "y", "x"]));
}

#[test]
fn a_reference_in_an_entry_that_a_later_file_removes_is_not_expanded() {
    let dir = tempfile::tempdir().unwrap();
    let project = |table: &str| {
        let base = "env = { Z = '${env:ENHANCE_UNSET}' }\nlazy_env = { Z = '${no.such}' }";
        let removal = "'$remove' = { env = ['Z', 'A'], lazy_env = 'Z' }";
        super::fixtures::write(&dir, "base.toml", format!("{table}\n{base}"));
        let text = format!("extends = 'base.toml'\n{table}\n{removal}");
        Source::file(super::fixtures::write(&dir, "app.toml", text)).allow_extends().interpolate()
    };
    let on_node = load::<App>([project("")]);
    assert_eq!(on_node.env.keys().collect::<Vec<_>>(), ["C", "B"]);
    assert_eq!(on_node.warnings(), []);

    let mut model = model_of::<App>();
    model.load(project("[app]")).unwrap();
    assert_eq!(model.get::<App>("app").unwrap().env, on_node.env);
    assert_eq!(model.warnings(), []);
}
