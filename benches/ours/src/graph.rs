use std::hint::black_box;

use enhance::prelude::*;
use probe::{Probe, combine, inputs_of};

#[derive(Managed)]
#[enhance(setters)]
struct Cell {
    value: u32,
}

/// Each element is created by one closure that reads two inputs.
pub fn one_rule_each(probe: &mut Probe, count: usize) -> u64 {
    close_graph(probe, count, |model, n, name, inputs| {
        model.create_with_inputs::<Cell, [Closed<Cell>; 2]>(
            name,
            inputs,
            move |cell, [left, right]| {
                cell.set_value(combine(n, left.value, right.value));
            },
        )
    })
}

/// The same graph with one rule for each input.
pub fn three_closures_each(probe: &mut Probe, count: usize) -> u64 {
    close_graph(probe, count, |model, n, name, [left, right]| {
        model.create::<Cell>(name, |_| {})?;
        model.mutate_with::<Cell, Cell>(name, left, |cell, left| {
            cell.set_value(left.value);
        })?;
        model.mutate_with::<Cell, Cell>(name, right, move |cell, right| {
            let left = cell.value;
            cell.set_value(combine(n, left, right.value));
        })
    })
}

fn close_graph(
    probe: &mut Probe,
    count: usize,
    register: impl Fn(&mut Model, usize, &str, [&str; 2]) -> enhance::Result<()>,
) -> u64 {
    let names: Vec<String> = (0..count).map(|n| format!("cell{n}")).collect();
    let mut model = Model::new(Scope::project("/srv/app"));
    probe.measure(|| {
        for (n, name) in names.iter().enumerate() {
            match inputs_of(n) {
                Some(inputs) => register(&mut model, n, name, inputs.map(|input| &*names[input])),
                None => model.create::<Cell>(name, |_| {}),
            }
            .unwrap();
        }
        model.close_all().unwrap();
    });
    model.get::<Cell>(&names[count - 1]).unwrap().value.into()
}

pub fn heavy_serial(probe: &mut Probe, count: usize) -> u64 {
    close_heavy(probe, count, Model::close_all)
}

pub fn heavy_parallel(probe: &mut Probe, count: usize) -> u64 {
    close_heavy(probe, count, Model::close_all_parallel)
}

/// Closes independent elements whose rules compute for about a millisecond each.
fn close_heavy(probe: &mut Probe, count: usize, close: fn(&Model) -> enhance::Result<()>) -> u64 {
    let names: Vec<String> = (0..count).map(|n| format!("cell{n}")).collect();
    let mut model = Model::new(Scope::project("/srv/app"));
    for (n, name) in names.iter().enumerate() {
        let compute = move |cell: &mut Dsl<Cell>| {
            cell.set_value((0..500_000).fold(1, |sum, step| black_box(combine(n, sum, step))));
        };
        model.create::<Cell>(name, compute).unwrap();
    }
    probe.measure(|| close(&model).unwrap());
    names.iter().fold(0, |sum, name| sum ^ u64::from(model.get::<Cell>(name).unwrap().value))
}
