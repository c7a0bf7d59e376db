//! `#[enhance]` on a trait.

use enhance::prelude::*;

/// Something to run.
#[enhance]
trait Task: Managed {
    fn label(&self) -> String;
    fn rename(&mut self, label: &str);
    fn take_label(&mut self) -> String;

    fn relabel<L: ToString>(&mut self, label: L)
    where
        Self: Sized,
    {
        self.rename(&label.to_string());
    }
}

#[derive(Managed)]
struct Pack {
    label: String,
}

impl Task for Pack {
    fn label(&self) -> String {
        self.label.clone()
    }

    fn rename(&mut self, label: &str) {
        label.clone_into(&mut self.label);
    }

    fn take_label(&mut self) -> String {
        std::mem::take(&mut self.label)
    }
}

#[test]
fn the_handle_of_a_trait_object_reads_it_and_forwards_its_writes() {
    #[derive(Managed)]
    #[enhance(actions)]
    struct Build {
        tasks: ModelMap<dyn Task>,
    }
    let mut build = super::node::<Build>();
    build
        .configure(|b| {
            b.tasks(|tasks| {
                tasks.create_as::<Pack>("pack", |pack| {
                    pack.set("label", "one");
                });
                tasks.all(|task| {
                    let taken = task.take_label();
                    assert_eq!(task.label(), "");
                    task.rename("lost").rename(&format!("{taken} more"));
                });
            });
        })
        .unwrap();
    assert_eq!(build.finish().unwrap().tasks.get("pack").unwrap().label(), "one more");
}

#[test]
fn a_method_for_sized_types_stays_on_the_trait() {
    let mut pack = Pack { label: String::new() };
    pack.relabel(7);
    assert_eq!(pack.label, "7");
}
