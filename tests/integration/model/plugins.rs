//! Applying plugins by value and by id.

use enhance::prelude::*;

use super::{Archive, Pack, Sign, Task, assert_fails, assert_says, scope};

struct Base;

#[rules(id = "base")]
impl Base {
    #[model]
    fn archive(archive: &mut Dsl<Archive>) {
        archive.trace("base");
    }
}

/// Builds on `Base`, and then fails if it is told to.
struct Outer {
    fails: bool,
}

impl Plugin for Outer {
    fn id(&self) -> Option<&str> {
        Some("outer")
    }

    fn apply(&self, model: &mut Model) -> enhance::Result<()> {
        model.apply(Base)?;
        model.service(7_u8)?;
        model.register::<dyn Task, Pack>("pack")?;
        model.mutate::<Archive>("archive", |it| {
            it.trace("outer");
        })?;
        if self.fails { model.apply_id("absent") } else { Ok(()) }
    }
}

fn trace(model: &Model) -> Vec<String> {
    model.get::<Archive>("archive").unwrap().trace.clone()
}

#[test]
fn a_plugin_is_applied_once_however_it_is_named() {
    let mut model = Model::new(scope());
    model.register_plugin(Base).unwrap();
    assert!(!model.has_plugin("base"));
    model.apply_id("base").unwrap();
    model.apply(Base).unwrap();
    model.apply(Outer { fails: false }).unwrap();
    model.apply_id("outer").unwrap();
    assert!(model.has_plugin("base"));
    assert_eq!(trace(&model), ["base", "outer"]);
}

#[test]
fn a_failed_apply_adds_nothing() {
    let mut model = Model::new(scope());
    assert_fails(
        model.apply(Outer { fails: true }),
        ProblemKind::UnknownName,
        &["no plugin `absent`"],
    );
    assert!(!model.has_plugin("base") && !model.has_plugin("outer"));
    assert_eq!(model.names("").unwrap(), ["layout"]);
    model.register::<dyn Task, Sign>("pack").unwrap();
    model.service(8_u8).unwrap();
}

#[test]
fn with_plugin_runs_before_or_after_and_never_without() {
    let mut model = Model::new(scope());
    let add = |word: &'static str| {
        move |model: &mut Model| {
            model.mutate::<Archive>("archive", move |it| {
                it.trace(word);
            })
        }
    };
    model.with_plugin("base", add("before")).unwrap();
    model.with_plugin("other", add("never")).unwrap();
    model.apply(Base).unwrap();
    model.with_plugin("base", add("after")).unwrap();
    assert_eq!(trace(&model), ["base", "before", "after"]);
}

#[test]
fn a_callback_that_a_failed_apply_used_up_is_not_lost_in_silence() {
    let mut model = Model::new(scope());
    model.with_plugin("base", |_| {}).unwrap();
    model.apply(Outer { fails: true }).unwrap_err();
    model.apply(Base).unwrap();
    assert_says(&model.warnings()[0], &["callback for `base` has no effect", "plugins.rs"]);
}

struct Impostor;

#[rules(id = "base")]
impl Impostor {}

struct Nameless;

#[rules]
impl Nameless {}

#[test]
fn ids_are_checked() {
    let mut model = Model::new(scope());
    model.register_plugin(Base).unwrap();
    assert_fails(model.apply_id("bse"), ProblemKind::UnknownName, &["did you mean `base`?"]);
    assert_fails(
        model.register_plugin(Nameless),
        ProblemKind::Unsupported,
        &["Nameless has no id"],
    );
    assert_fails(model.register_plugin(Impostor), ProblemKind::Duplicate, &["Base", "Impostor"]);
    assert_fails(
        model.apply(Impostor),
        ProblemKind::Duplicate,
        &["two plugins have the id `base`"],
    );
}

#[test]
fn a_plugin_behind_a_pointer_is_the_same_plugin() {
    let mut model = Model::new(scope());
    model.register_plugin(std::sync::Arc::new(Base) as std::sync::Arc<dyn Plugin>).unwrap();
    model.apply(Box::new(Base) as Box<dyn Plugin>).unwrap();
    model.apply(Base).unwrap();
    assert_eq!(model.get::<Archive>("archive").unwrap().trace, ["base"]);
}

#[test]
fn a_plugin_that_panics_adds_nothing() {
    struct Panics;

    impl Plugin for Panics {
        fn apply(&self, model: &mut Model) -> enhance::Result<()> {
            model.apply(Base)?;
            panic!("half way")
        }
    }

    let mut model = Model::new(scope());
    assert_fails(model.apply(Panics), ProblemKind::Failed, &["`Panics` panicked: half way"]);
    assert!(!model.has_plugin("base"));
    assert_eq!(model.names("").unwrap(), ["layout"]);
}
