//! Rules that take `&self`, and plugins that are deprecated or incubating.

use enhance::prelude::*;

use super::{Archive, Step, Steps, assert_fails, assert_says, scope, with_site};

#[derive(Hash)]
struct Retries(u32);

#[rules(id = "retries", cacheable)]
impl Retries {
    #[model]
    fn archive(&self, archive: &mut Dsl<Archive>) {
        archive.retries(self.0);
    }

    #[model]
    fn doubled(&self, archive: &Archive) -> u32 {
        self.0 + archive.retries
    }

    #[validate]
    fn at_most(&self, archive: &Archive) -> Result<(), String> {
        if archive.retries > self.0 { Err(format!("over {}", self.0)) } else { Ok(()) }
    }
}

struct Count(u32);

#[rules(cacheable)]
impl Count {
    #[mutate]
    fn add(&self, step: &mut Dsl<Step>) {
        let count = step.count;
        step.count(count + self.0);
    }
}

#[test]
fn settings_reach_the_rules_however_the_plugin_is_applied() {
    let ways: [fn(&mut Model) -> enhance::Result<()>; 3] = [
        |model| model.apply(Retries(4)),
        |model| model.apply(Box::new(Retries(4)) as Box<dyn Plugin>),
        |model| model.register_plugin(Retries(4)).and_then(|()| model.apply_id("retries")),
    ];
    for apply in ways {
        let mut model = Model::new(scope());
        apply(&mut model).unwrap();
        assert_eq!(*model.get::<u32>("doubled").unwrap(), 8);
    }
    let mut model = Model::new(scope());
    assert_fails(Retries(4).apply(&mut model), ProblemKind::Unsupported, &["`model.apply`"]);
    model.apply(Retries(4)).unwrap();
    model.load(Source::args(["archive.retries=5"])).unwrap();
    assert_fails(model.close_all(), ProblemKind::Validation, &["over 4"]);
}

#[test]
fn each_value_of_a_scoped_type_applies() {
    let mut model = with_site();
    let apply = |steps: &mut Dsl<Steps>| {
        steps.apply_to_all(Count(1)).apply_to("b", Count(10));
    };
    model.mutate::<Steps>("site.steps", apply).unwrap();
    let steps = model.get::<Steps>("site.steps").unwrap();
    assert_eq!(steps.values().map(|step| step.count).collect::<Vec<_>>(), [1, 11]);
}

#[test]
fn settings_are_an_input_of_the_cache() {
    #[derive(Managed)]
    #[enhance(coerce)]
    struct Limit {
        value: u32,
    }

    #[derive(Hash)]
    struct Hashed(u32);

    #[rules(cacheable)]
    impl Hashed {
        #[model]
        fn hashed(&self, limit: &mut Dsl<Limit>) {
            limit.value(self.0);
        }

        #[model]
        fn step(_: &mut Dsl<Step>) {}
    }

    let dir = tempfile::tempdir().unwrap();
    let run = |setting| {
        let mut model = Model::new(scope());
        model.cache(dir.path()).apply(Hashed(setting)).unwrap();
        model.apply(Count(setting)).unwrap();
        assert_eq!(model.get::<Limit>("hashed").unwrap().value, setting);
        assert_eq!(model.get::<Step>("step").unwrap().count, setting);
        model.profile().restored().collect::<String>()
    };
    assert_eq!([run(1), run(2), run(1)], ["", "", "hashed"]);
}

#[test]
fn applying_an_unstable_plugin_warns_once() {
    struct Old;

    #[rules(id = "old")]
    #[deprecated = "use `new`"]
    impl Old {
        #[mutate]
        fn nothing(_: &mut Dsl<Layout>) {}
    }

    struct New;

    #[rules(incubating)]
    impl New {}

    let mut model = Model::new(scope());
    model.register_plugin(Old).unwrap();
    assert!(model.warnings().is_empty());
    model.load(Source::toml("plugins = ['old']").named("app.toml")).unwrap();
    model.apply(Old).unwrap();
    model.apply(Box::new(New)).unwrap();
    let [old, new] = &model.warnings()[..] else { panic!("{:?}", model.warnings()) };
    assert_says(old, &["the plugin `old` is deprecated: use `new`", "app.toml:1"]);
    assert_says(new, &["the plugin `New` is incubating", "plugin_settings.rs"]);
    assert_eq!([old.kind(), new.kind()], [ProblemKind::Deprecated, ProblemKind::Incubating]);
}
