//! What the elements of a container depend on.

use enhance::prelude::*;
use tempfile::tempdir;

use super::fixture::*;

#[derive(Managed)]
#[enhance(coerce)]
struct Shelf {
    prefix: String,
    banners: ModelMap<Banner>,
    #[managed(secret)]
    hidden: ModelMap<Banner>,
}

struct Shelves;

#[rules(cacheable)]
impl Shelves {
    #[model]
    fn shelf(shelf: &mut Dsl<Shelf>) {
        shelf.banners(|banners| _ = banners.create("a", |_| {}).create("b", |_| {}));
    }

    #[finalize]
    fn late(shelf: &mut Dsl<Shelf>) {
        let prefix = shelf.prefix.clone();
        shelf.banners(|banners| _ = banners.create("late", |it| _ = it.text(prefix)));
    }
}

fn closed(dir: &std::path::Path, toml: &str) -> Model {
    let mut model = cached(dir);
    model.apply(Shelves).unwrap();
    model.load(Source::toml(toml)).unwrap();
    model.close_all().unwrap();
    model
}

#[test]
fn an_edit_reruns_only_the_elements_that_could_see_it() {
    let dir = tempdir().unwrap();
    let toml = |prefix, b| {
        format!("[shelf]\nprefix = '{prefix}'\nbanners.a.text = 'a'\nbanners.b.text = '{b}'")
    };
    closed(dir.path(), &toml(1, 1));
    assert_eq!(
        ran(&closed(dir.path(), &toml(1, 2))),
        ["shelf", "shelf.banners.b", "shelf.banners.late"]
    );
    let model = closed(dir.path(), &toml(2, 2));
    assert_eq!(ran(&model), ["shelf", "shelf.banners.late"]);
    assert_eq!(model.get::<Banner>("shelf.banners.late").unwrap().text, "2");
}

#[test]
fn the_elements_of_a_secret_container_are_not_written() {
    let dir = tempdir().unwrap();
    closed(dir.path(), "shelf.hidden.a.text = 'HUNTER'");
    let files = entries(dir.path());
    assert!(!files.is_empty());
    for file in files {
        assert!(!String::from_utf8_lossy(&std::fs::read(file).unwrap()).contains("HUNTER"));
    }
}

#[test]
fn a_check_that_captured_an_input_runs_again_when_that_changes() {
    struct Checks;

    #[rules(cacheable)]
    impl Checks {
        #[model]
        fn banners(banners: &mut Dsl<ModelMap<Banner>>, project: Closed<Project>) {
            banners
                .validate_each(move |it| if it.text == project.note { Ok(()) } else { Err("no") });
        }
    }

    let dir = tempdir().unwrap();
    for (note, passes) in [("a", true), ("b", false)] {
        let mut model = cached(dir.path());
        model.apply(Release).unwrap();
        model.apply(Checks).unwrap();
        model.load(Source::toml(format!("banners.x.text = 'a'\nproject.note = '{note}'"))).unwrap();
        assert_eq!(model.close_all().is_ok(), passes);
    }
}
