//! Variables and arguments for the elements of containers.

use enhance::WriteEffect;
use enhance::prelude::*;

use super::{Sign, Site, Step, assert_fails, assert_says, with_site};

fn with_variables(pairs: &[(&str, &str)]) -> Model {
    let mut model = with_site();
    model.load(Source::env_from("APP", pairs.iter().copied())).unwrap();
    model
}

#[test]
fn a_variable_with_a_type_creates_its_element() {
    let model = with_variables(&[
        ("APP_TASKS__Y__KEY", "k"),
        ("APP_TASKS__Y__TYPE", "sign"),
        ("APP_TASKS__PACK_ALL__TYPE", "sign"),
        ("APP_TASKS_Z_TYPE", "sign"),
    ]);
    assert_eq!(model.names("tasks").unwrap(), ["pack", "z", "y", "pack_all"]);
    assert_eq!(model.get::<Sign>("tasks.y").unwrap().key, "k");
    assert_eq!(model.warnings(), []);

    let wrong = with_variables(&[("APP_TASKS_PACK_TYPE", "sign")]);
    assert_fails(wrong.close_all(), ProblemKind::WrongType, &["is of type Pack, not Sign"]);
    let unknown = with_variables(&[("APP_TASKS_Y_TYPE", "sing")]);
    assert_fails(unknown.close_all(), ProblemKind::UnknownName, &["not a type of Task that"]);
}

#[test]
fn a_variable_that_sets_nothing_says_why() {
    for (variable, words) in [
        ("APP_TASKS__Y__KEY", "`__NAME__TYPE`; the types are `sign`"),
        ("APP_SITE_STEPS_C_COUNT", "a variable cannot create an element of `site.steps`"),
        ("APP_TASKS_PAKC_LABEL", "did you mean `PACK` in place of `PAKC`?"),
        ("APP_TASKS", "`tasks` is a table"),
        ("APP_SITE", "`APP_SITE_PROPERTY`"),
    ] {
        let model = with_variables(&[(variable, "1")]);
        model.close_all().unwrap();
        let [warning] = &model.warnings()[..] else { panic!("{:?}", model.warnings()) };
        assert_says(warning, &[words]);
    }
}

#[test]
fn finalize_cannot_drop_a_container_that_an_argument_wrote_to() {
    struct Clears<const RESETS: bool>;

    #[rules]
    impl<const RESETS: bool> Clears<RESETS> {
        #[finalize]
        fn clear(site: &mut Dsl<Site>) {
            if RESETS {
                site.set("steps", Reset)
            } else {
                site.set("steps", Empty)
            };
        }
    }

    for plugin in [Box::new(Clears::<false>) as Box<dyn Plugin>, Box::new(Clears::<true>)] {
        let mut model = with_site();
        model.apply(plugin).unwrap();
        model.load(Source::args(["site.steps.a.count=1"])).unwrap();
        assert_eq!(model.get::<Step>("site.steps.a").unwrap().count, 1);
        let explanation = model.explain("site.steps").unwrap();
        assert_eq!(explanation.writes().last().unwrap().effect(), WriteEffect::Skipped);
    }
    let mut model = with_site();
    model.apply(Clears::<false>).unwrap();
    assert!(model.names("site.steps").unwrap().is_empty());
}

#[test]
fn a_default_loses_to_the_argument_that_adds_its_list_element() {
    let mut model = with_site();
    model.load(Source::args(["site.mirrors[0].level=1"])).unwrap();
    let explanation = model.explain("site.mirrors[0].level").unwrap();
    let effects: Vec<_> = explanation.writes().iter().map(|it| it.effect()).collect();
    assert_eq!(effects, [WriteEffect::Overridden, WriteEffect::Won], "{explanation}");
}
