use std::hint::black_box;

use enhance::prelude::*;
use probe::Probe;

#[derive(Managed)]
#[enhance(coerce, extensible)]
struct Outer {
    name: String,
    middle: Middle,
}

#[derive(Managed)]
#[enhance(coerce, extensible)]
struct Middle {
    enabled: bool,
    inner: Inner,
}

#[derive(Managed)]
#[enhance(coerce, extensible)]
struct Inner {
    title: String,
    enabled: bool,
    ratio: f64,
    offset: i64,
    retries: u32,
    note: String,
}

pub fn by_name(probe: &mut Probe, count: usize) -> u64 {
    let mut node = Node::<Inner>::new(Scope::host());
    set_often(probe, &mut node, "retries", count);
    node.retries.into()
}

pub fn three_deep(probe: &mut Probe, count: usize) -> u64 {
    let mut node = Node::<Outer>::new(Scope::host());
    set_often(probe, &mut node, "middle.inner.retries", count);
    node.middle.inner.retries.into()
}

fn set_often<T: Managed>(probe: &mut Probe, node: &mut Node<T>, path: &str, count: usize) {
    probe.measure(|| {
        for n in 0..count as u32 {
            black_box(&mut *node).set(black_box(path), black_box(n)).unwrap();
        }
    });
    assert!(node.origin(path).is_some());
}
