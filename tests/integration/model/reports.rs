//! What a model tells of itself.

use enhance::prelude::*;
use enhance::{Value, WriteEffect};

use super::{Archive, Pack, Task, assert_says, scope};

struct Release;

#[rules(id = "release")]
impl Release {
    #[model]
    fn archive(archive: &mut Dsl<Archive>) {
        archive.retries(4).token("hunter1").trace("a");
    }

    #[model]
    fn tasks(tasks: &mut Dsl<ModelMap<dyn Task>>, _: &Archive) {
        tasks.create_as::<Pack>("pack", |it| {
            it.label("say \"hi\"");
        });
    }

    #[finalize]
    fn cap(archive: &mut Dsl<Archive>) {
        archive.retries(5).trace("b");
    }
}

fn released() -> Model {
    let mut model = Model::new(scope());
    model.apply(Release).unwrap();
    model.load(Source::args(["archive.retries=6", "archive.token=hunter2"])).unwrap();
    model
}

#[test]
fn the_report_is_a_tree_of_types_values_creators_and_rules() {
    assert_says(
        released().report().unwrap(),
        &[
            "archive: Archive\n  | created by Release::archive (plugin `release`)",
            "| finalize: Release::cap",
            "\n  retries: u32 = 6",
            "\n  compression: Compression\n    level: u8 = 0",
            "tasks: ModelMap<dyn Task>",
            "\n  pack: Pack\n",
        ],
    );
    assert_says(
        released().report_on("archive.compression").unwrap(),
        &["archive.compression: Compression\n  level"],
    );
}

#[test]
fn explain_lists_every_write_and_the_winner() {
    let model = released();
    let writes = |path| {
        let explanation = model.explain(path).unwrap();
        explanation.writes().iter().map(|it| (it.value().cloned(), it.effect())).collect::<Vec<_>>()
    };
    let expected = [
        (3, WriteEffect::Overridden),
        (4, WriteEffect::Overridden),
        (6, WriteEffect::Won),
        (5, WriteEffect::Skipped),
    ];
    assert_eq!(
        writes("archive.retries"),
        expected.map(|(value, effect)| (Some(Value::from(value)), effect))
    );
    assert!(writes("archive.trace").iter().all(|(_, effect)| *effect == WriteEffect::Won));
    assert_says(
        model.explain("tasks.pack.label").unwrap(),
        &["wins", "create_as(..) in Release::tasks"],
    );
    assert_says(model.explain("archive.retrys").unwrap_err(), &["did you mean `retries`?"]);
}

#[test]
fn the_profile_has_the_rules_that_ran() {
    let model = released();
    assert!(model.profile().timings().is_empty());
    model.get::<Archive>("archive").unwrap();
    let profile = model.profile();
    assert!(profile.timings().iter().all(|timing| timing.element() == "archive"));
    assert_says(profile, &["Release::archive", "Release::cap", "in all"]);
}

#[test]
fn the_graph_has_elements_and_rules() {
    assert_says(
        released().graph().unwrap(),
        &[
            "digraph model {",
            "\"archive\" -> \"rule ",
            "\"tasks.pack\" -> \"tasks\"",
            "Release::tasks",
        ],
    );
}

#[test]
fn secrets_are_masked_everywhere() {
    let model = released();
    let texts = [
        model.report().unwrap().to_string(),
        model.report_on("archive.token").unwrap().to_string(),
        model.explain("archive").unwrap().to_string(),
        model.explain("archive.token").unwrap().to_string(),
        format!("{:?}", model.explain("archive.token").unwrap().writes()),
        model.graph().unwrap(),
        format!("{0} {0:?}", model.profile()),
        model.export().unwrap().to_string(),
        format!("{:?}", model.get::<Archive>("archive").unwrap()),
        format!("{:?}", model.get::<String>("archive.token").unwrap()),
    ];
    for text in texts {
        assert!(!text.contains("hunter"), "{text}");
    }
    assert_says(model.export_with_secrets().unwrap(), &["hunter2"]);
}

#[test]
fn the_graph_tells_a_failure_from_what_needed_it() {
    let mut model = released();
    model.mutate::<Archive>("archive", |_| panic!("broken")).unwrap();
    assert_says(model.graph().unwrap(), &["Archive\", color=red", "Task>\", color=orange"]);
}

#[cfg(feature = "toml")]
#[test]
fn a_file_is_named_once_and_the_library_never() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("dist.toml");
    std::fs::write(&file, "[layout]\nbuild_dir = 'out'").unwrap();
    let mut model = Model::new(scope());
    model.load(Source::file(file)).unwrap();
    model.close_all().unwrap();
    let profile = model.profile().to_string();
    assert_eq!(profile.matches("dist.toml").count(), 1, "{profile}");
    assert!(!profile.contains("layout.rs"), "{profile}");
}
