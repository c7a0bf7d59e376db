//! A rayon thread that waits takes on other tasks, which must not want a lock that it holds.

use std::sync::mpsc::channel;
use std::sync::{Arc, Barrier};
use std::time::Duration;

use enhance::prelude::*;

#[derive(Managed)]
#[enhance(setters)]
struct Cell {
    number: u32,
}

/// Runs `work` in a pool, and fails where it would hang.
fn finishes(threads: usize, work: impl FnOnce() + Send + 'static) {
    let (done, has_finished) = channel();
    std::thread::spawn(move || {
        rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(work);
        done.send(()).unwrap();
    });
    has_finished.recv_timeout(Duration::from_secs(60)).expect("a deadlock");
}

#[test]
fn other_tasks_of_the_pool_may_ask_a_model_that_is_closing() {
    finishes(2, || {
        let model = Arc::new(std::sync::OnceLock::<Model>::new());
        let (caller, both) = (std::thread::current().id(), Arc::new(Barrier::new(2)));
        let (answer, answered) = channel();
        let mut new = Model::new(Scope::global());
        for name in ["a", "b"] {
            let (model, both, answer) = (Arc::clone(&model), Arc::clone(&both), answer.clone());
            let rule = move |cell: &mut Dsl<Cell>| {
                cell.set_number(7);
                // Queued on the caller's thread, which then waits for the other rule.
                if std::thread::current().id() == caller {
                    rayon::spawn(move || {
                        answer.send(model.wait().value("a.number").unwrap()).unwrap();
                    });
                    both.wait();
                } else {
                    both.wait();
                    std::thread::sleep(Duration::from_millis(50));
                }
            };
            new.create::<Cell>(name, rule).unwrap();
        }
        model.get_or_init(|| new).close_all_parallel().unwrap();
        assert_eq!(answered.recv().unwrap(), 7);
    });
}

#[test]
fn a_closure_for_all_elements_may_use_the_pool() {
    finishes(1, || {
        let mut model = Model::new(Scope::global());
        let fill = |cells: &mut Dsl<ModelMap<Cell>>| {
            for name in ["a", "b", "c", "d"] {
                cells.create(name, |_| {});
            }
            cells.all(|cell| {
                // As any wait in rayon does, this runs a task that is queued.
                rayon::yield_now();
                cell.set_number(7);
            });
        };
        model.create::<ModelMap<Cell>>("cells", fill).unwrap();
        model.close_all_parallel().unwrap();
        assert_eq!(model.value("cells.d.number").unwrap(), 7);
    });
}
