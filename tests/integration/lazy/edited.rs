//! A write to a part of a property behaves like one to a part of a plain field.

#![cfg(feature = "toml")]

use std::collections::BTreeMap;
use std::path::PathBuf;

use enhance::prelude::*;
use enhance::{Value, WriteEffect};

#[derive(Clone, Debug, PartialEq, Managed)]
#[enhance(coerce)]
struct Options {
    level: u8,
    name: String,
    dir: Option<PathBuf>,
    flags: Vec<String>,
    sizes: BTreeMap<String, u32>,
    #[managed(secret)]
    key: String,
}

#[derive(Debug, Managed)]
#[enhance(coerce)]
struct Compile {
    #[managed(default = Empty)]
    options: Property<Options>,
    tags: Property<Vec<String>>,
    limits: Property<BTreeMap<String, u32>>,
    copies: BTreeMap<String, u32>,
    count: u32,
    targets: Property<BTreeMap<String, Options>>,
    #[managed(secret, default = "hunter2")]
    password: String,
}

fn model() -> Model {
    let mut model = Model::new(Scope::project("/app"));
    model.create::<Compile>("compile", |_| {}).unwrap();
    model
}

fn node(text: &str) -> Node<Compile> {
    let mut node = Node::<Compile>::new(Scope::project("/app"));
    node.load(Source::toml(text)).unwrap();
    node
}

struct Locked;

#[rules]
impl Locked {
    #[finalize]
    fn lock(#[at("compile")] compile: &mut CompileDsl) {
        compile.set("options.level", 1);
        compile.set("options.name", "release");
        compile.add("options.flags", "--locked");
    }

    #[mutate]
    fn limit(#[at("compile")] compile: &mut CompileDsl) {
        compile.set("limits.memory", 1);
    }
}

#[test]
fn an_argument_holds_only_the_part_that_it_set() {
    let mut model = model();
    model.apply(Locked).unwrap();
    model.load(Source::toml("compile.options.flags = ['-v']")).unwrap();
    model.load(Source::args(["compile.options.level=9"])).unwrap();
    let options = model.get::<Compile>("compile").unwrap().options.get().unwrap();
    assert_eq!((options.level, options.name.as_str()), (9, "release"));
    assert_eq!(options.flags, ["-v", "--locked"]);

    let explanation = model.explain("compile.options.level").unwrap();
    let effects: Vec<_> = explanation.writes().iter().rev().map(|write| write.effect()).collect();
    assert_eq!(effects, [WriteEffect::Skipped, WriteEffect::Won, WriteEffect::Overridden]);
}

#[test]
fn the_overrides_have_only_the_parts_that_the_user_set() {
    let mut model = model();
    model.apply(Locked).unwrap();
    model.load(Source::toml("compile.options = { flags = ['-v'], dir = 'out' }")).unwrap();
    let overrides = model.export_overrides().unwrap();
    let expected = r#"{ dir = "out", flags = ["-v"] }"#;
    assert_eq!(overrides["compile"]["options"].to_string(), expected);
}

#[test]
fn so_do_those_of_a_node() {
    let overrides = node("options.level = 3").export_overrides().unwrap();
    assert_eq!(overrides.to_string(), "{ options = { level = 3 } }");
}

#[test]
fn overrides_load_back_after_additions_and_edits_of_one_map() {
    let locked = || {
        let mut model = model();
        model.apply(Locked).unwrap();
        model
    };
    let mut model = locked();
    model.load(Source::toml("compile.'$add'.targets.a.level = 1")).unwrap();
    let arguments = ["targets.b.level=2", "limits-=memory", "limits.memory=2"];
    model.load(Source::args(arguments.map(|argument| format!("compile.{argument}")))).unwrap();

    let mut reloaded = locked();
    reloaded.load(Source::value(model.export_overrides().unwrap())).unwrap();
    assert_eq!(reloaded.value("compile").unwrap(), model.value("compile").unwrap());
    assert_eq!(reloaded.value("compile.limits.memory").unwrap(), 2);
}

#[test]
fn a_secret_hides_the_whole_property_only_if_it_goes_to_an_unmarked_part() {
    for (part, level) in [("key", Value::from(3)), ("name", Value::Null)] {
        let mut node = node("options.level = 3");
        node.load(Source::toml(format!("options.{part} = '${{password}}'")).interpolate()).unwrap();
        node.set("tags", node.options.map(|options| vec![options.key, options.name])).unwrap();
        let export = node.export().unwrap();
        assert_eq!(export["options"]["level"], level);
        assert!(!format!("{export}{}", node.report()).contains("hunter2"));
    }
}

#[test]
fn an_edit_that_changes_nothing_lets_a_later_convention_apply() {
    let mut node = node("");
    node.load(Source::args(["tags-=absent"])).unwrap();
    node.set("tags", Convention(["a"])).unwrap();
    assert_eq!(node.tags.get().unwrap(), ["a"]);
}

#[test]
fn a_typed_block_reaches_a_part_by_a_quoted_name() {
    let mut model = model();
    model.apply(model! { compile: Compile { "options".level = 3; } }).unwrap();
    assert_eq!(model.value("compile.options.level").unwrap(), 3);
}

#[test]
fn a_failed_load_undoes_every_edit_whether_or_not_a_provider_follows() {
    for is_followed in [false, true] {
        let mut node = node("options = { level = 2, flags = ['a'] }\ntags = ['x', 'y']");
        let follower = is_followed.then(|| node.options.map(|options| options.level));
        let (before, origin) = (node.export().unwrap(), node.origin("options.level"));
        let edits = ["options.level=3", "options.sizes.a=1", "options.flags-=a", "tags-=x"];
        node.load(Source::args(edits.into_iter().chain(["options.level=loud"]))).unwrap_err();
        assert_eq!((node.export().unwrap(), node.origin("options.level")), (before, origin));

        node.load(Source::args(edits)).unwrap();
        assert_eq!(node.tags.get().unwrap(), ["y"]);
        assert_eq!(follower.map(|level| level.get().unwrap()), is_followed.then_some(3));
    }
}

#[test]
fn a_rejected_edit_leaves_the_convention_in_force() {
    let mut node = node("");
    node.set("options.level", "loud").unwrap_err();
    assert_eq!(node.origin("options"), None);
}

#[test]
fn references_read_and_write_parts_of_a_property() {
    let mut text = "count = 7\nlimits.k0 = '${count}'\noptions.level = '${limits.k9}'\n".to_owned();
    for index in 1..10 {
        text += &format!("limits.k{index} = '${{limits.k{}}}'\n", index - 1);
    }
    text += "copies.level = '${options.level}'";
    let mut node = node("");
    node.load(Source::toml(text).interpolate()).unwrap();
    assert_eq!(node.copies["level"], 7);
    // Reading it has not made it final.
    node.set("limits.k0", 1).unwrap();
    node.set("options.level", 1).unwrap();
}

#[test]
fn many_references_into_a_live_property_evaluate_it_a_few_times() {
    use std::sync::Arc;
    use std::sync::atomic::{AtomicUsize, Ordering};

    let reads = Arc::new(AtomicUsize::new(0));
    let counter = Arc::clone(&reads);
    let limits = Provider::from_fn(move || {
        counter.fetch_add(1, Ordering::Relaxed);
        BTreeMap::from([("a".to_owned(), 5_u32)])
    });
    let mut node = node("");
    node.set("limits", limits).unwrap();
    let text: String =
        (0..200).map(|index| format!("copies.k{index} = '${{limits.a}}'\n")).collect();
    node.load(Source::toml(text).interpolate()).unwrap();
    assert_eq!(node.copies["k199"], 5);
    assert!(reads.load(Ordering::Relaxed) <= 2, "{reads:?}");
}

#[cfg(feature = "script")]
mod scripts {
    use enhance::script::Script;

    use super::*;

    fn run(mut model: Model, body: &str) -> enhance::Result<Closed<Compile>> {
        model.apply(&Script::compile("a.rhai", format!("model {{ compile {{ {body} }} }}"))?)?;
        model.get("compile")
    }

    #[test]
    fn an_edit_costs_only_its_part() {
        let compile = run(model(), "for i in 0..10000 { options.sizes[`k${i}`] = i }").unwrap();
        assert_eq!(compile.options.get().unwrap().sizes.len(), 10_000);
    }

    #[test]
    fn going_over_a_whole_value_is_paid_for() {
        let fill =
            "let text = \"\"; text.pad(100000, 'a'); for i in 0..20 { options.flags += text }";
        let error =
            run(model(), &format!("{fill}; loop {{ options.flags -= \"b\" }}")).unwrap_err();
        assert!(error.to_string().contains("max_operations"), "{error}");
    }
}

#[test]
fn a_method_of_the_value_keeps_what_it_does_to_a_skipped_field() {
    #[derive(Clone, Managed)]
    struct Counter {
        #[managed(skip)]
        calls: u8,
    }

    #[enhance]
    impl Counter {
        pub fn count(&mut self) {
            self.calls += 1;
        }
    }

    #[derive(Managed)]
    struct Owner {
        #[managed(default = Empty)]
        counter: Property<Counter>,
    }

    let mut model = Model::new(Scope::global());
    model.create::<Owner>("owner", |_| {}).unwrap();
    model.apply(model! { owner { counter { count(); count(); } } }).unwrap();
    assert_eq!(model.get::<Owner>("owner").unwrap().counter.get().unwrap().calls, 2);
}

#[test]
fn a_long_chain_of_references_through_a_property_names_its_cause() {
    let link = |index: usize| format!("limits.k{} = '${{limits.k{index}}}'\n", index + 1);
    let text = format!("limits.k0 = 1\n{}", (0..80).map(link).collect::<String>());
    let on_node = node("").load(Source::toml(&text).interpolate()).unwrap_err();

    let mut model = model();
    let text = format!("[compile]\n{}", text.replace("${", "${compile."));
    model.load(Source::toml(text).interpolate()).unwrap();
    for error in [on_node, model.close_all().unwrap_err()] {
        assert_eq!(error.problems()[0].kind(), ProblemKind::Limit);
        assert!(error.to_string().contains("more than 64 `${..}` references"), "{error}");
    }
}
