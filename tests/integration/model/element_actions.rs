//! The actions and rules that a container applies to its elements.

use enhance::prelude::*;

use super::{Pack, Sign, Step, Steps, Task, assert_fails, assert_says, logged, scope, with_site};

struct Labels(&'static str);

#[rules]
impl Labels {
    #[defaults]
    fn label(&self, pack: &mut Dsl<Pack>) {
        pack.label(self.0);
    }
}

#[test]
fn a_set_of_a_trait_creates_and_selects_by_type_and_builds_on_demand() {
    let (mut model, log) = logged();
    let built = log.clone();
    let fill = move |tasks: &mut Dsl<ModelSet<dyn Task>>| {
        tasks.create_as::<Pack>(move |_| built.add("pack")).create_as::<Sign>(|_| {});
        tasks.apply_to_type::<Pack>(Labels("zip")).with_type::<Sign>(|sign| {
            sign.key("k");
        });
    };
    model.create::<ModelSet<dyn Task>>("tasks", fill).unwrap();
    assert_eq!(model.get::<dyn Task>("tasks[1]").unwrap().describe(), "sign k");
    assert!(log.take().is_empty());
    let tasks = model.get::<ModelSet<dyn Task>>("tasks").unwrap();
    assert_eq!(tasks.of_type::<Pack>().map(Task::describe).collect::<Vec<_>>(), ["pack zip"]);
    assert_says(format!("{:?}", *tasks), &["tasks[0]", "Pack", "zip"]);
}

#[test]
fn a_failed_action_names_its_method_its_element_and_its_line() {
    type AddAction = fn(&mut Dsl<Steps>);
    let actions: [(&str, AddAction); 5] = [
        ("create", |steps| _ = steps.create("b", |_| panic!("broken"))),
        ("named", |steps| _ = steps.named("a", |_| panic!("broken"))),
        ("all", |steps| _ = steps.all(|_| panic!("broken"))),
        ("before_each", |steps| _ = steps.before_each(|_| panic!("broken"))),
        ("after_each", |steps| _ = steps.after_each(|_| panic!("broken"))),
    ];
    for (method, add) in actions {
        let mut model = Model::new(scope());
        model.apply(model! { steps(Steps) { a(Step) {} } }).unwrap();
        model.mutate::<Steps>("steps", add).unwrap();
        let call = format!("{method}(..)");
        let parts = [call.as_str(), "on `steps.", "broken", "element_actions.rs"];
        assert_fails(model.close_all(), ProblemKind::Failed, &parts);
    }
    let mut model = Model::new(scope());
    model
        .create::<ModelSet<Step>>("batch", |batch| _ = batch.create(|_| panic!("broken")))
        .unwrap();
    assert_fails(model.close_all(), ProblemKind::Failed, &["create(..)", "`batch[0]`", "broken"]);
}

#[test]
fn a_scoped_rule_whose_input_is_missing_fails_its_set() {
    struct Counts;

    #[rules]
    impl Counts {
        #[mutate]
        fn count(step: &mut Dsl<Step>, #[at("limit")] limit: &u32) {
            step.count(*limit);
        }
    }

    let mut model = Model::new(scope());
    model.create::<ModelSet<Step>>("batch", |batch| _ = batch.apply_to_all(Counts)).unwrap();
    assert_fails(model.close_all(), ProblemKind::Unbound, &["no element `limit`", "Counts::count"]);
}

#[test]
fn defaults_for_an_unmanaged_element_are_rejected() {
    struct Names;

    #[rules]
    impl Names {
        #[model]
        fn names() -> Vec<String> {
            Vec::new()
        }

        #[defaults]
        fn first(names: &mut Vec<String>) {
            names.push("main".to_owned());
        }
    }

    let mut model = Model::new(scope());
    let result = model.apply(Names).and_then(|()| model.close_all());
    assert_fails(
        result,
        ProblemKind::WrongType,
        &["`names`", "use a `mutate` rule", "Names::first"],
    );
}

#[test]
fn the_report_has_whole_container_types_and_the_properties_behind_a_trait() {
    let mut model = with_site();
    model.apply(model! { batches(ModelMap<ModelSet<Step>>) {} tasks.pack.label = "zip"; }).unwrap();
    let parts = ["batches: ModelMap<ModelSet<Step>>", "pack: Pack", "label: String = \"zip\""];
    assert_says(model.report().unwrap(), &parts);
}

#[test]
fn scoped_rules_reach_what_a_script_plugin_creates_from_another_element() {
    let script = r#"model { tasks { docs(pack) { }; site(pack) { label = $("site.title") } } }"#;
    let mut model = with_site();
    model.register::<dyn Task, Pack>("pack").unwrap();
    let label =
        |tasks: &mut Dsl<ModelMap<dyn Task>>| _ = tasks.apply_to_type::<Pack>(Labels("zip"));
    model.mutate::<ModelMap<dyn Task>>("tasks", label).unwrap();
    model.register_script("docs", Script::compile("docs.rhai", script).unwrap()).unwrap();
    model.load(Source::args(["plugins=docs", "site.title=Guide"])).unwrap();
    let tasks = model.get::<ModelMap<dyn Task>>("tasks").unwrap();
    let labels: Vec<_> = tasks.of_type::<Pack>().map(|(_, pack)| &pack.label).collect();
    assert_eq!(labels, ["zip", "zip", "Guide"]);
}
