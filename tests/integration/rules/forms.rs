//! Subjects, inputs, names and options.

use enhance::Value;

use super::*;

#[test]
fn each_attribute_has_its_stage() {
    struct Stages;

    #[rules]
    impl Stages {
        #[validate]
        fn validate(archive: &Archive) -> Result<(), String> {
            Err(archive.notes.join(" "))
        }

        #[finalize]
        fn finalize(archive: &mut Dsl<Archive>) {
            archive.notes("finalize");
        }

        #[mutate]
        fn mutate(archive: &mut ArchiveDsl) {
            archive.notes(Self::helper());
        }

        #[model]
        fn archive(archive: &mut Dsl<'_, Archive>) {
            archive.notes("model");
        }

        #[defaults]
        fn defaults(archive: &mut ArchiveDsl<'_>) {
            archive.notes("defaults");
        }

        fn helper() -> &'static str {
            "mutate"
        }
    }

    let error = applied(Stages).close_all().unwrap_err();
    assert!(error.to_string().contains("defaults model mutate finalize"), "{error}");
}

#[test]
fn an_element_is_named_by_its_function_or_its_attribute() {
    struct Names;

    #[rules]
    impl Names {
        #[model]
        fn r#type(_: &mut Dsl<Project>) {}

        #[model("with-dash")]
        fn first(_: &mut Dsl<Project>) {}

        #[model(name = "_keyed")]
        fn second(_: &mut Dsl<Project>) {}
    }

    let model = applied(Names);
    for name in ["type", "with-dash", "_keyed"] {
        model.get::<Project>(name).unwrap();
    }
    assert!(model.get::<Project>("first").is_err());
}

#[enhance]
trait Task: Managed {
    fn version(&self) -> &str;
}

impl Task for Project {
    fn version(&self) -> &str {
        &self.version
    }
}

#[test]
fn inputs_come_in_every_form() {
    type Shared = Closed<Project>;
    struct Inputs;

    #[rules]
    impl Inputs {
        #[model]
        fn project(_: &mut Dsl<Project>) {}

        #[model]
        fn tasks(tasks: &mut Dsl<ModelMap<dyn Task>>) {
            tasks.create_as::<Project>("main", |_| {});
        }

        #[mutate]
        fn on_an_element(#[at("tasks.main")] task: &mut Dsl<dyn Task>) {
            task.set("version", "9");
        }

        #[model]
        fn archive(
            archive: &mut Dsl<Archive>,
            Project { version }: &Project,
            shared: Shared,
            borrowed: &Closed<Project>,
        ) {
            archive.notes([version, &shared.version]).notes(Closed::path(borrowed));
        }

        #[mutate]
        #[allow(clippy::ptr_arg, reason = "the property's own type is under test")]
        fn by_path<'a>(
            archive: &'a mut Dsl<'_, Archive>,
            #[at("tasks.main")] task: &'a dyn Task,
            #[at("project.version")] text: &'a String,
            #[at("project")] value: &Value,
            scope: &Scope,
        ) {
            archive
                .notes([task.version(), text])
                .notes(&value["version"])
                .notes(scope.file("x").unwrap());
        }

        #[validate]
        fn shared_subject(#[at("archive")] archive: Closed<Archive>, _: &Project) {
            assert_eq!(Closed::path(&archive), "archive");
        }
    }

    assert_eq!(notes(&applied(Inputs)), ["1.2", "1.2", "project", "9", "1.2", "1.2", "/srv/app/x"]);
}

#[test]
fn a_returned_value_is_an_unmanaged_element() {
    struct Unmanaged;

    #[rules]
    impl Unmanaged {
        #[model]
        fn project(_: &mut Dsl<Project>) {}

        #[model]
        fn words(project: &Project) -> Vec<String> {
            vec![project.version.clone()]
        }

        #[mutate]
        fn more(words: &mut Vec<String>, count: &u8) {
            words.push(count.to_string());
        }

        #[model]
        fn count() -> Result<u8, std::num::ParseIntError> {
            "7".parse()
        }
    }

    assert_eq!(*applied(Unmanaged).get::<Vec<String>>("words").unwrap(), ["1.2", "7"]);
}

#[test]
fn setup_runs_before_the_rules_are_added() {
    struct Base;

    #[rules(id = "base")]
    impl Base {
        #[model]
        fn archive(_: &mut Dsl<Archive>) {}

        #[mutate]
        fn note(archive: &mut Dsl<Archive>) {
            archive.notes("base");
        }
    }

    struct Greeting(&'static str);
    struct Extended(&'static str);

    /// Builds on the base.
    #[rules(id = "extended", cacheable)]
    impl Extended {
        #[mutate]
        fn note(archive: &mut Dsl<Archive>, greeting: &Greeting) {
            archive.notes(greeting.0);
        }

        #[setup]
        fn base(model: &mut Model) -> enhance::Result<()> {
            model.apply(Base)
        }

        #[setup]
        fn settings(&self, model: &mut Model) {
            model.service(Greeting(self.0)).unwrap();
        }
    }

    let plugin = Extended("hello");
    assert_eq!((plugin.id(), plugin.docs().trim()), (Some("extended"), "Builds on the base."));
    let model = applied(plugin);
    assert!(model.has_plugin("base"));
    assert_eq!(notes(&model), ["base", "hello"]);
}

#[test]
fn a_rule_and_each_binding_know_their_place() {
    struct Lost;

    const LINE: u32 = line!() + 4;
    #[rules(id = "lost")]
    impl Lost {
        #[model]
        fn archive(
            _archive: &mut Dsl<Archive>,
            #[at("nowhere.near.here.at_all")] _project: &Project,
            _also_missing: &Project,
        ) {
        }
    }

    let error = applied(Lost).check().unwrap_err();
    let lines: Vec<_> =
        error.problems().iter().map(|problem| problem.origin().unwrap().line().unwrap()).collect();
    assert_eq!(lines, [LINE + 2, LINE + 3], "{error}");
    for part in ["Lost::archive", "`lost`", &format!("forms.rs:{LINE}:12")] {
        assert!(error.to_string().contains(part), "no {part} in {error}");
    }
}
