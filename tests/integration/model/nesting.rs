//! Containers as properties, in each other, in extensions and in lone nodes.

use enhance::prelude::*;

use super::{Archive, Sign, Step, assert_fails, logged, scope, with_archive};

#[derive(Debug, Managed)]
#[enhance(coerce)]
struct Pipeline {
    title: String,
    steps: ModelMap<Step>,
    stages: ModelMap<Pipeline>,
}

fn two_steps(pipeline: &mut Dsl<Pipeline>) {
    pipeline.steps(|steps| {
        steps
            .create("a", |it| {
                it.count(1);
            })
            .create("b", |_| {});
    });
}

#[test]
fn a_rule_reaches_through_nested_containers_and_builds_only_its_own_element() {
    let (mut model, log) = logged();
    model
        .create::<Pipeline>("ci", |ci| {
            ci.stages(|stages| {
                stages.create("test", two_steps);
            });
        })
        .unwrap();
    model
        .mutate::<Step>("ci.stages.test.steps.a", |it| {
            it.trace("deep");
        })
        .unwrap();
    let seen = log.clone();
    model.mutate::<Step>("ci.stages.test.steps.b", move |_| seen.add("b")).unwrap();
    assert_eq!(model.get::<Step>("ci.stages.test.steps.a").unwrap().trace, ["deep"]);
    assert_eq!(model.names("ci.stages.test.steps").unwrap(), ["a", "b"]);
    assert!(log.take().is_empty());
    assert_eq!(model.get::<Pipeline>("ci").unwrap().stages.get("test").unwrap().steps.len(), 2);
    assert_eq!(log.take(), ["b"]);
}

#[test]
fn a_container_can_lie_in_an_extension() {
    let mut model = with_archive();
    model
        .mutate::<Archive>("archive", |it| {
            it.extensions().create::<Pipeline>("ci", two_steps);
        })
        .unwrap();
    model
        .mutate::<Step>("archive.ci.steps.b", |it| {
            it.count(5);
        })
        .unwrap();
    assert_eq!(model.get::<Step>("archive.ci.steps.b").unwrap().count, 5);
    let archive = model.get::<Archive>("archive").unwrap();
    assert_eq!(Closed::extension::<Pipeline>(&archive).unwrap().steps.len(), 2);
}

#[test]
fn each_element_has_its_own_extensions() {
    let mut model = Model::new(scope());
    model
        .create::<ModelMap<Archive>>("archives", |archives| {
            archives
                .before_each(|it| {
                    it.extensions().create::<Sign>("signing", |_| {});
                })
                .create("a", |_| {})
                .create("b", |_| {});
        })
        .unwrap();
    model.load(Source::args(["archives.b.signing.key=k"])).unwrap();
    assert_eq!(model.get::<Sign>("archives.a.signing").unwrap().key, "");
    assert_eq!(model.get::<Sign>("archives.b.signing").unwrap().key, "k");
}

#[test]
fn finishing_a_lone_node_builds_its_containers() {
    let mut node = Node::<Pipeline>::new(scope());
    node.configure(|it| {
        it.stages(|stages| {
            stages
                .all(|it| {
                    it.title("stage");
                })
                .create("test", two_steps);
        });
    })
    .unwrap();
    let pipeline = node.finish().unwrap();
    let stage = pipeline.stages.get("test").unwrap();
    assert_eq!((&*stage.title, stage.steps.get("a").unwrap().count), ("stage", 1));
}

#[test]
fn a_lone_node_reports_what_its_elements_refuse() {
    let mut node = Node::<Pipeline>::new(scope());
    node.configure(|it| {
        it.steps(|steps| {
            steps.create("a", |it| {
                it.count("many");
            });
        });
    })
    .unwrap();
    assert_fails(node.finish(), ProblemKind::InvalidValue, &["steps.a.count", "many"]);
}

fn grow(pipeline: &mut Dsl<Pipeline>) {
    pipeline.stages(|stages| {
        stages.create("left", grow).create("right", grow);
    });
}

#[test]
fn a_type_that_creates_itself_for_ever_fails_alone() {
    let mut model = Model::new(scope());
    model.create::<Pipeline>("endless", grow).unwrap();
    model.create::<Pipeline>("finite", two_steps).unwrap();
    assert_fails(
        model.close_all(),
        ProblemKind::Cycle,
        &["each Pipeline creates another", "by create(..) in model.create at"],
    );
    assert_eq!(model.get::<Pipeline>("finite").unwrap().steps.len(), 2);
}
