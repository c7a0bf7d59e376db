//! `$( )`.

use enhance::Value;

use super::*;

struct Clock(u32);

#[test]
fn an_untyped_input_is_a_value() {
    let archive = archive(model! {
        archive: Archive {
            label = format!("v{}", $("project.version"));
            tags = $("project.crates");
            tags($("project")["crates"][0], $("project.crates[1]"));
            let text = $("project.version").as_str().unwrap_or_default();
            r#type = text;
            let whole: Value = $("tasks.pack");
            let label = $("tasks.pack.label");
            assert_eq!(whole["label"], label);
            assert!($("project.version") == "1.2");
            tags(label, label);
        }
    });
    assert_eq!((&*archive.label, &*archive.r#type), ("v1.2", "1.2"));
    assert_eq!(archive.tags, ["core", "cli", "core", "cli", "packs", "packs"]);
}

#[test]
fn a_typed_input_binds_by_path_or_by_type() {
    let mut model = with(model! {
        archive {
            label = $(Project).version;
            tags = $("project", Project).crates;
            tags($("tasks.pack", dyn Task).label(), Closed::path(&$(Closed<Project>)));
            retries = $(Clock).0 + u32::from(*$("tasks.pack.compression.level", u8));
            sources = [$(Scope).file("here")?];
            mirrors = $("tasks.pack.env", BTreeMap<String, String>);
        }
    });
    model.service(Clock(12)).unwrap();
    let archive = model.get::<Archive>("archive").unwrap();
    assert_eq!((&*archive.label, archive.retries), ("1.2", 12));
    assert_eq!(archive.tags, ["core", "cli", "packs", "project"]);
    assert_eq!(archive.sources, [PathBuf::from("/srv/app/here")]);
}

#[test]
fn a_let_gives_an_input_its_type() {
    let archive = archive(model! {
        archive: Archive {
            let plain: Project = $();
            let borrowed: &Project = $();
            let shared: Closed<Project> = $();
            let at_path: Project = $("project");
            let twice: Project = $("project", Project);
            let mut crates: Vec<String> = $("project.crates");
            crates.push("docs".into());
            let level: u8 = $("tasks.pack.compression.level");
            if level < 1 { tags = crates; }
            tags(plain.version, borrowed.version, shared.version, at_path.version, twice.version);
        }
    });
    assert_eq!(archive.tags, ["core", "cli", "docs", "1.2", "1.2", "1.2", "1.2", "1.2"]);
}

#[test]
fn a_type_is_inferred_only_for_an_input_that_stands_alone() {
    let archive = archive(
        model! { archive { let count: usize = $("project.crates").as_list().map_or(0, <[_]>::len); retries = count; } },
    );
    assert_eq!(archive.retries, 2);
}

#[test]
fn a_lazy_property_of_an_input_can_be_assigned() {
    for block in [
        model! { archive: Archive { title = $(Project).title; } },
        model! { archive { title = $(Project).title; } },
    ] {
        assert_eq!(archive(block).title.get().unwrap(), "Demo");
    }
}

#[test]
fn inputs_close_first_wherever_they_stand() {
    let log = Log::default();
    let seen = log.clone();
    let model = with(model! {
        archive {
            log.note("archive");
            if log.entries().is_empty() { label = $(Project).version; }
            let _unused = || $("tasks.pack.label");
        }
        project { log.note("project"); version = "2.0"; }
        tasks.pack { log.note("pack"); label = $("project.version"); }
    });
    model.get::<Archive>("archive").unwrap();
    assert_eq!(seen.entries(), ["project", "pack", "archive"]);
    assert_eq!(pack(&model, "tasks.pack").label, "2.0");
}

#[test]
fn each_model_supplies_its_own_inputs() {
    let block = model! { archive { label = $("project.version"); } };
    for version in ["3", "4"] {
        let mut model = with(model! { project { version = self::text(version); } });
        model.apply(&block).unwrap();
        assert_eq!(model.value("archive.label").unwrap(), version);
    }
}

fn text(text: &str) -> String {
    text.to_owned()
}

#[test]
fn an_unbound_input_has_its_line_and_a_suggestion() {
    let line = line!() + 3;
    let error = failure(model! {
        archive {
            label = $("projcet.version");
        }
    });
    assert_mentions(&error, &["projcet", "`project`", &format!("inputs.rs:{line}:21")]);
}

#[test]
fn mistyped_missing_and_ambiguous_inputs_fail() {
    assert_mentions(
        &failure(model! { archive { label = $("project", Pack).label; } }),
        &["Project", "Pack"],
    );
    assert_mentions(
        &failure(model! { archive { let clock: Clock = $(); retries = clock.0; } }),
        &["Clock"],
    );
    let ambiguous = model! { other(Project) {} archive { label = $(Project).version; } };
    assert_mentions(&failure(ambiguous), &["other", "project"]);
}

#[test]
fn blocks_that_need_each_other_are_a_cycle() {
    let error = failure(
        model! { archive { label = $("project.version"); } project { version = $("archive.label"); } },
    );
    assert_eq!(error.problems()[0].kind(), ProblemKind::Cycle);
}
