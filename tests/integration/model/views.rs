//! Reading and configuring an element through a trait other than its container's.

use enhance::prelude::*;

use super::{Archive, Pack, Sign, Task, assert_fails, scope, with_site};

#[enhance]
trait Labelled: Managed {
    fn text(&self) -> &str;
    fn append(&mut self, suffix: &str);
}

impl Labelled for Pack {
    fn text(&self) -> &str {
        &self.label
    }

    fn append(&mut self, suffix: &str) {
        self.label.push_str(suffix);
    }
}

#[derive(Managed)]
#[enhance(coerce)]
struct Release {
    nested: Pack,
    labelled: Option<ModelRef<dyn Labelled>>,
    task: Option<ModelRef<dyn Task>>,
}

struct Marks;

#[rules]
impl Marks {
    #[finalize]
    fn mark(labelled: &mut Dsl<dyn Labelled>) {
        labelled.append("!");
    }
}

#[test]
fn a_view_selects_the_elements_of_a_container() {
    let mut model = with_site();
    model.register_view::<dyn Labelled, Pack>().unwrap();
    let select = |tasks: &mut Dsl<ModelMap<dyn Task>>| {
        tasks.with_type::<dyn Labelled>(|task| {
            task.append("a");
        });
        tasks.apply_to_type::<dyn Labelled>(Marks);
    };
    model.mutate::<ModelMap<dyn Task>>("tasks", select).unwrap();
    model.apply(model! { tasks { with_type(dyn Labelled) { append("b"); } } }).unwrap();
    model.load(Source::toml("tasks.sign.type = 'sign'")).unwrap();

    let tasks = model.get::<ModelMap<dyn Task>>("tasks").unwrap();
    let found: Vec<_> =
        tasks.of_type::<dyn Labelled>().map(|(name, task)| (name, task.text())).collect();
    assert_eq!(found, [("pack", "ab!")]);
    let as_view = |name| Closed::downcast::<dyn Labelled>(tasks.get(name).unwrap());
    assert_eq!(
        Closed::downcast::<dyn Task>(&as_view("pack").unwrap()).unwrap().describe(),
        "pack ab!"
    );
    assert!(as_view("sign").is_none());
    assert_fails(model.get::<dyn Labelled>("tasks.sign"), ProblemKind::WrongType, &["tasks.pack"]);
}

#[test]
fn rules_and_references_reach_top_level_elements_and_properties_through_views() {
    let mut model = with_site();
    let block = model! {
        main(Pack) { label = "main"; }
        signer(Sign) { key = "k"; }
        release(Release) { labelled = "main"; task = "signer"; }
        release.nested: dyn Labelled { append("nested"); }
        archive(Archive) { trace($(dyn Labelled).text(), $(dyn Task).describe()); }
    };
    model.apply(block).unwrap();
    model.apply(Marks).unwrap();
    model.register_view::<dyn Labelled, Pack>().unwrap();

    assert_eq!(model.get::<Archive>("archive").unwrap().trace, ["main!", "sign k"]);
    let release = model.get::<Release>("release").unwrap();
    assert_eq!(release.labelled.as_ref().unwrap().text(), "main!");
    assert_eq!(release.task.as_ref().unwrap().describe(), "sign k");
    assert_eq!(model.get::<dyn Labelled>("release.nested").unwrap().text(), "nested");
}

#[test]
fn a_view_can_be_ambiguous_or_late() {
    let mut model = Model::new(scope());
    model.register_view::<dyn Labelled, Pack>().unwrap();
    model.apply(model! { a(Pack) {} b(Pack) {} }).unwrap();
    model.apply(Marks).unwrap();
    assert_fails(model.check(), ProblemKind::Ambiguous, &["`a` and `b`"]);

    let mut model = with_site();
    model.names("tasks").unwrap();
    let late = model.register_view::<dyn Labelled, Pack>();
    assert_fails(late, ProblemKind::Locked, &["too late", "`tasks.pack`"]);
}
