use std::hint::black_box;

use bevy_reflect::prelude::*;
use probe::Probe;

#[derive(Default, Reflect)]
struct Outer {
    name: String,
    middle: Middle,
}

#[derive(Default, Reflect)]
struct Middle {
    enabled: bool,
    inner: Inner,
}

#[derive(Default, Reflect)]
struct Inner {
    title: String,
    enabled: bool,
    ratio: f64,
    offset: i64,
    retries: u32,
    note: String,
}

pub fn by_name(probe: &mut Probe, count: usize) -> u64 {
    let mut value = Inner::default();
    probe.measure(|| {
        for n in 0..count as u32 {
            *black_box(&mut value).get_field_mut(black_box("retries")).unwrap() = black_box(n);
        }
    });
    value.retries.into()
}

pub fn three_deep(probe: &mut Probe, count: usize) -> u64 {
    let mut value = Outer::default();
    probe.measure(|| {
        for n in 0..count as u32 {
            let path = black_box("middle.inner.retries");
            *black_box(&mut value).path_mut(path).unwrap() = black_box(n);
        }
    });
    value.middle.inner.retries.into()
}
