//! Creating and selecting elements.

use super::*;

#[test]
fn elements_are_created_in_every_form() {
    let model = with(model! {
        tasks.docs(Pack) { label = "dotted"; }
        tasks { "man-pages"(Pack) { label = "nested"; } }
        tasks: ModelMap<dyn Task> { send(Upload) { label = "checked"; } }
        project { version = "2"; steps { second(Pack) { label = "property"; } } }
        project: Project { steps { third(Pack) { label = "typed owner"; } } steps.fourth(Pack) {} }
        jobs(ModelMap<Pack>) { only(Pack) { label = "new container"; } }
    });
    assert_eq!(model.names("tasks").unwrap(), ["pack", "upload-all", "docs", "man-pages", "send"]);
    assert_eq!(model.names("project.steps").unwrap(), ["first", "second", "third", "fourth"]);
    for (path, label) in [
        ("tasks.docs", "dotted"),
        ("tasks.man-pages", "nested"),
        ("tasks.send", "checked"),
        ("project.steps.second", "property"),
        ("project.steps.third", "typed owner"),
        ("jobs.only", "new container"),
    ] {
        assert_eq!(model.value(&format!("{path}.label")).unwrap(), label);
    }
}

#[test]
fn a_set_ignores_names() {
    let model = with(
        model! { pool(ModelSet<Pack>) { _(Pack) { label = "a"; } _(Pack) { label = "b"; } all { notes += "n"; } } },
    );
    let pool = model.get::<ModelSet<Pack>>("pool").unwrap();
    let found: Vec<_> = pool.iter().map(|pack| (&*pack.label, pack.notes.len())).collect();
    assert_eq!(found, [("a", 1), ("b", 1)]);
}

#[test]
fn blocks_on_an_element_run_in_the_models_order() {
    let model = with(model! {
        tasks {
            after_each { notes += "after"; }
            all { notes += "all"; }
            docs { notes += "named"; }
            docs(Pack) { notes += "creator"; }
            before_each { notes += "before"; }
        }
        tasks.all { notes += "dotted"; }
        tasks.docs { notes += "top"; }
    });
    assert_eq!(
        pack(&model, "tasks.docs").notes,
        ["before", "creator", "all", "named", "dotted", "top", "after"]
    );
}

#[test]
fn a_type_narrows_all() {
    let model = with(
        model! { tasks { all: Pack { compression { level = 5; } } after_each(Upload) { label = "up"; } } },
    );
    assert_eq!(
        (pack(&model, "tasks.pack").compression.level, &*pack(&model, "tasks.pack").label),
        (5, "packs")
    );
    assert_eq!(model.value("tasks.upload-all.label").unwrap(), "up");
}

#[test]
fn quotes_make_all_a_name() {
    let model = with(
        model! { tasks { "all"(Pack) {} "all" { label = "everything"; } } tasks."upload-all" { label = "q"; } },
    );
    assert_eq!(pack(&model, "tasks.all").label, "everything");
    assert_eq!(pack(&model, "tasks.pack").label, "packs");
    assert_eq!(model.value("tasks.upload-all.label").unwrap(), "q");
}

#[test]
fn an_element_can_read_its_sibling() {
    let blocks = [
        model! { tasks { b(Pack) { label = $("tasks.pack", Pack).label; } } },
        model! { tasks { b(Pack) {} b { label = $("tasks.pack.label"); } } },
        model! { tasks.b(Pack) {} tasks { b { label = $("tasks.pack.label"); } } },
        model! { tasks.b(Pack) {} tasks { b: Pack { label = $("tasks.pack.label"); } } },
    ];
    for block in blocks {
        assert_eq!(pack(&with(block), "tasks.b").label, "packs");
    }
}

#[test]
fn an_element_that_nobody_needs_never_runs_its_blocks() {
    let log = Log::default();
    let seen = log.clone();
    let model = with(model! {
        tasks { a(Pack) { log.note("a"); } b(Pack) { log.note("b"); } b { log.note("named b"); } }
        tasks { a { log.note("split a"); } b { log.note("split b"); } }
    });
    pack(&model, "tasks.a");
    assert_eq!(seen.entries(), ["a", "split a"]);
}

#[test]
fn a_deferred_block_has_copies_of_the_variables_that_it_mentions() {
    let outside = String::from("outside");
    let model = with(model! {
        tasks {
            const LEVEL: u8 = 6;
            let project = $(Project);
            let (prefix, width) = (String::from("for"), 5);
            let unshared = std::rc::Rc::new(1);
            assert_eq!(*unshared, 1);
            for name in &project.crates {
                let short: &str = &name[..2];
                all { notes += format!("{prefix} {name:width$}|{short}"); }
            }
            docs(Pack) {
                let unshared = LEVEL;
                label = project.version;
                notes(outside, prefix);
                compression { level = unshared; }
            }
        }
    });
    let docs = pack(&model, "tasks.docs");
    assert_eq!((&*docs.label, docs.compression.level), ("1.2", 6));
    assert_eq!(docs.notes, ["outside", "for", "for core |co", "for cli  |cl"]);
}

#[test]
fn variables_pass_through_several_deferred_blocks() {
    let model = with(model! {
        projects(ModelMap<Project>) {
            let number = 7;
            app(Project) { steps { build(Pack) { label = number; } } }
        }
    });
    assert_eq!(pack(&model, "projects.app.steps.build").label, "7");
}

#[test]
fn blocks_among_other_statements_reach_elements() {
    let model = with(model! {
        tasks {
            let text = "mixed";
            pack { label = text; notes("a", "b"); }
            pack: Pack { notes += $(Project).version; notes += text; }
            "upload-all".label = text;
        }
        project: Project { steps { first { label = "typed"; } } steps.first.notes += "n"; }
    });
    let found = pack(&model, "tasks.pack");
    assert_eq!(found.label, "mixed");
    assert_eq!(found.notes, ["a", "b", "1.2", "mixed"]);
    assert_eq!(model.value("tasks.upload-all.label").unwrap(), "mixed");
    let first = pack(&model, "project.steps.first");
    assert_eq!((&*first.label, first.notes.len()), ("typed", 1));
}

#[test]
fn a_misspelt_element_is_never_created_or_ignored() {
    let blocks = [
        model! { tasks.pakc { label = "x"; } },
        model! { tasks { pakc {} } },
        model! { tasks { all {} pakc { label = "x"; } } },
        model! { tasks { let text = "x"; pakc { label = text; } } },
        model! { tasks { pack.label = "x"; pakc {} } },
    ];
    for block in blocks {
        assert_mentions(&failure(block), &["pakc", "`pack`", "containers.rs"]);
    }
    let typed = model! { project: Project { steps { frist { label = "x"; } } } };
    assert_mentions(&failure(typed), &["frist", "`first`"]);
}

#[test]
fn mistakes_in_creation_are_reported() {
    assert_mentions(
        &failure(model! { tasks { pack(Pack) {} } }),
        &["tasks.pack", "Host::tasks", "containers.rs"],
    );
    assert_mentions(&failure(model! { archive { part(Pack) {} } }), &["not a container"]);
    assert_mentions(&failure(model! { tasks { key(Signing) {} } }), &["Signing"]);
}

#[test]
fn with_type_selects_and_creates_nothing() {
    let model = with(model! { tasks { with_type(Pack) { label = "selected"; } } });
    assert_eq!(model.names("tasks").unwrap(), ["pack", "upload-all"]);
    assert_eq!(model.value("tasks.pack.label").unwrap(), "selected");
    assert_ne!(model.value("tasks.upload-all.label").unwrap(), "selected");
}
