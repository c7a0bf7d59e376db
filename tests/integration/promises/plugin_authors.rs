//! Views, imports, ordered maps, rules that take `&self`, run-time inputs and the test helpers.

use std::collections::BTreeSet;

use enhance::prelude::*;
use enhance::{RuleInputs, Selects, testing};

#[enhance]
trait Compiles: Managed {
    fn level(&self) -> u8;
}

#[derive(Managed)]
#[enhance(coerce)]
struct Cc {
    level: u8,
    after: BTreeSet<ModelRef<dyn Compiles>>,
}

impl Compiles for Cc {
    fn level(&self) -> u8 {
        self.level
    }
}

struct Native {
    level: u8,
}

#[rules(id = "native", incubating)]
impl Native {
    #[setup]
    fn views(model: &mut Model) -> enhance::Result<()> {
        model.register_view::<dyn Compiles, Cc>()
    }

    #[model]
    fn tasks(&self, tasks: &mut Dsl<ModelMap<Cc>>) {
        let level = self.level;
        tasks.create("main", move |task| {
            task.level(level);
        });
        tasks.create("lib", |_| {}).order("lib", "main");
    }
}

fn bounds<S: ?Sized + Selects<Cc>, I: RuleInputs>() {}

#[test]
fn a_plugin_is_written_and_tested() -> enhance::Result<()> {
    bounds::<dyn Compiles, [Closed<Cc>; 2]>();
    testing::check_defaults::<Cc>()?;
    let plugin = Native { level: 2 };
    assert!(plugin.is_incubating() && plugin.deprecation_note().is_none());

    let mut model = Model::new(Scope::global());
    model.apply(plugin)?;
    testing::stub::<Cc>(&mut model, "tasks.lib", |task| {
        task.level(1);
    })?;
    testing::stub_unmanaged(&mut model, "jobs", 4_u8)?;
    model.create_with_inputs::<Cc, Vec<Closed<Cc>>>(
        "all",
        ["tasks.main", "tasks.lib"],
        |all, tasks| {
            all.after(tasks);
        },
    )?;
    model.mutate_with_inputs::<Cc, (Closed<u8>,)>("all", ["jobs"], |all, (jobs,)| {
        all.level(*jobs);
    })?;
    assert_eq!(model.names("tasks")?, ["lib", "main"]);
    assert!(model.conflicts()?.iter().all(|conflict| conflict.kind() != ProblemKind::Conflict));

    let mut member = Model::new(Scope::global());
    member.import("root", &model.get::<Cc>("all")?)?;
    assert_eq!(member.get::<dyn Compiles>("root")?.level(), 4);
    let root = member.get::<Cc>("root")?;
    assert_eq!(root.after.iter().map(|task| task.level()).collect::<Vec<_>>(), [1, 2]);
    Ok(())
}
