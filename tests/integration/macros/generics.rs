//! Generic and recursive types.

use std::collections::BTreeMap;
use std::marker::PhantomData;

use enhance::prelude::*;
use enhance::{Field, Value};

use super::{node, table};

#[test]
fn the_handle_keeps_a_parameters_default() {
    #[derive(Managed)]
    #[enhance(coerce)]
    struct Pool<Id = u16> {
        #[managed(default = 4)]
        first: Id,
    }
    fn bump(pool: &mut PoolDsl<'_>) {
        let next = pool.first + 1;
        pool.first(next);
    }
    let mut pool = node::<Pool>();
    pool.configure(bump).unwrap();
    assert_eq!(pool.first, 5);
    assert_eq!(node::<Pool<String>>().first, "4");
}

#[test]
fn const_parameters_mix_with_others() {
    #[derive(Managed)]
    #[enhance(coerce)]
    struct Ring<T, const LO: usize, const HI: usize = 3> {
        low: [T; LO],
        high: [T; HI],
    }
    let mut ring = node::<Ring<u8, 2>>();
    ring.configure(|r| {
        r.low([1, 2]);
    })
    .unwrap();
    assert_eq!((ring.low, ring.high), ([1, 2], [0; 3]));
}

#[test]
fn options_work_on_generic_types() {
    #[derive(Debug, Default, Managed)]
    #[managed(default, rename_all = "UPPERCASE", retired("old"), validate = |_| Ok::<_, u8>(()))]
    #[enhance(coerce, extensible)]
    struct Slot<K: Ord, V: Default>
    where
        Self: Sized,
    {
        #[managed(required, secret)]
        held: Option<V>,
        #[managed(default = V::default())]
        spare: V,
        #[managed(append, validate = |all| if all.len() < 2 { Ok(()) } else { Err("too many") })]
        all: Vec<V>,
        #[managed(flatten)]
        rest: BTreeMap<K, V>,
    }
    let mut slot = node::<Slot<String, u8>>();
    let outcome = slot.configure(|s| {
        s.held(1).rest(("k", 2)).all([1, 2]);
    });
    let error = outcome.and_then(|()| slot.finish()).unwrap_err();
    super::assert_says(&error, "too many");
}

#[test]
fn only_the_types_of_fields_are_bounded() {
    trait Backend {
        type Opts;
    }
    struct Disk;
    impl Backend for Disk {
        type Opts = u8;
    }
    #[derive(Managed)]
    #[enhance(coerce)]
    struct Store<B: Backend> {
        opts: B::Opts,
        #[managed(skip)]
        _tag: PhantomData<B>,
    }
    let mut store = node::<Store<Disk>>();
    store.set("opts", "3").unwrap();
    assert_eq!(store.opts, 3);
}

#[test]
fn types_can_hold_themselves() {
    #[derive(Managed)]
    #[enhance(coerce)]
    struct Menu<T> {
        label: T,
        entries: Vec<Menu<T>>,
        next: Option<Box<Self>>,
    }
    let mut menu = node::<Menu<String>>();
    menu.set("entries", [table([("label", "Open".into())])]).unwrap();
    menu.configure(|m| {
        m.next(|next| {
            next.label("More");
        });
    })
    .unwrap();
    assert_eq!(menu.entries[0].label, "Open");
    assert_eq!(menu.get("next.label").unwrap(), Value::from("More"));
}

#[test]
fn a_written_bound_lets_generic_types_hold_each_other() {
    #[derive(Managed)]
    struct Folder<T: Field> {
        entries: Vec<Entry<T>>,
    }
    #[derive(Managed)]
    enum Entry<T: Field> {
        File(T),
        Folder(Folder<T>),
    }
    let mut folder = node::<Folder<u8>>();
    let inner = table([("entries", Value::List(vec![table([("file", 7.into())])]))]);
    folder.set("entries", [table([("folder", inner)])]).unwrap();
    let Entry::Folder(inner) = &folder.entries[0] else { panic!("not a folder") };
    assert!(matches!(inner.entries[..], [Entry::File(7)]));
}

#[test]
fn newtypes_can_be_generic() {
    #[derive(Managed)]
    struct Tagged<T>(T);
    #[derive(Managed)]
    struct Job {
        id: Tagged<u8>,
    }
    let mut job = node::<Job>();
    job.set("id", 3).unwrap();
    assert_eq!(job.id.0, 3);
}

#[test]
fn self_means_the_struct() {
    #[derive(Managed)]
    #[enhance(coerce)]
    struct Route {
        #[managed(default = [Self::WEIGHT; Self::LANES])]
        weights: [u8; Self::LANES],
    }
    impl Route {
        const LANES: usize = 3;
        const WEIGHT: u8 = 9;
    }
    let mut route = node::<Route>();
    assert_eq!(route.weights, [9; 3]);
    route
        .configure(|r| {
            r.weights([1, 2, 3]);
        })
        .unwrap();
    assert_eq!(route.weights, [1, 2, 3]);
}
