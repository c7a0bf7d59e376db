use std::sync::mpsc::channel;
use std::time::Duration;

use enhance::prelude::*;

#[derive(Managed)]
#[enhance(coerce)]
struct Cell {
    number: u32,
    cells: ModelMap<Cell>,
}

#[test]
fn independent_rules_run_at_once() {
    let mut model = Model::new(Scope::global());
    let ((to_a, from_b), (to_b, from_a)) = (channel(), channel());
    for (name, send, receive, number) in [("a", to_b, from_b, 1), ("b", to_a, from_a, 2)] {
        let meet = move |cell: &mut Dsl<Cell>| {
            send.send(number).unwrap();
            cell.number::<u32, _>(receive.recv_timeout(Duration::from_secs(60)).unwrap());
        };
        model.create::<Cell>(name, meet).unwrap();
    }
    let pool = rayon::ThreadPoolBuilder::new().num_threads(2).build().unwrap();
    pool.install(|| model.close_all_parallel()).unwrap();
    assert_eq!([model.value("a.number").unwrap(), model.value("b.number").unwrap()], [2, 1]);
}

#[test]
fn a_long_chain_closes_on_one_thread_of_a_pool() {
    let mut model = Model::new(Scope::global());
    for position in 0..5000 {
        model.create::<Cell>(&format!("c{position}"), |_| {}).unwrap();
    }
    for position in 0..4999 {
        let follow = |cell: &mut Dsl<Cell>, next: &Closed<Cell>| {
            cell.number(next.number + 1);
        };
        model
            .mutate_with::<Cell, Cell>(
                &format!("c{position}"),
                &format!("c{}", position + 1),
                follow,
            )
            .unwrap();
    }
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    pool.install(|| model.close_all_parallel()).unwrap();
    assert_eq!(model.value("c0.number").unwrap(), 4999);
}

#[test]
fn a_type_that_creates_itself_is_still_caught() {
    fn grow(cell: &mut Dsl<Cell>) {
        cell.cells(|cells| {
            cells.create("left", grow).create("right", grow);
        });
    }
    let mut model = Model::new(Scope::global());
    model.create::<Cell>("root", grow).unwrap();
    assert_eq!(model.close_all_parallel().unwrap_err().problems()[0].kind(), ProblemKind::Cycle);
}
