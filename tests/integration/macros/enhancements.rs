//! Each enhancement is opt-in, and the attributes work in any order.

use enhance::prelude::*;

use super::node;

fn chosen<T: Managed>() -> [bool; 5] {
    let it = T::schema().enhancements();
    [it.setters, it.set_methods, it.actions, it.coerce, it.extensible]
}

/// Answers for the methods that were not generated, since inherent methods win.
trait Absent {
    fn set_n(&mut self, _: u8) {}
    fn n(&mut self, _: u8) {}
}

impl<T: Handle> Absent for T {}

#[derive(Managed)]
#[enhance(setters)]
struct Inner {
    level: u8,
}

macro_rules! job {
    ($name:ident $(, $option:ident)?) => {
        #[derive(Managed)]
        $(#[enhance($option)])?
        struct $name { n: u8, inner: Inner }
    };
}

job!(Plain);
job!(Setters, setters);
job!(SetMethods, set_methods);
job!(Actions, actions);
job!(Coerce, coerce);
job!(Open, extensible);

#[test]
fn the_schema_records_only_what_was_chosen() {
    assert_eq!(chosen::<Plain>(), [false; 5]);
    assert_eq!(chosen::<Setters>(), [true, false, false, false, false]);
    assert_eq!(chosen::<SetMethods>(), [false, true, false, false, false]);
    assert_eq!(chosen::<Actions>(), [false, false, true, false, false]);
    assert_eq!(chosen::<Coerce>(), [true, true, true, true, false]);
    assert_eq!(chosen::<Open>(), [false, false, false, false, true]);
}

#[test]
fn only_the_chosen_methods_exist() {
    macro_rules! has {
        ($job:ty, $method:ident) => {{
            let mut job = node::<$job>();
            job.configure(|j| {
                j.$method(1);
            })
            .unwrap();
            job.n == 1
        }};
    }
    assert_eq!([has!(Plain, set_n), has!(Plain, n)], [false, false]);
    assert_eq!([has!(Open, set_n), has!(Open, n)], [false, false]);
    assert_eq!([has!(Setters, set_n), has!(Setters, n)], [true, false]);
    assert_eq!([has!(SetMethods, set_n), has!(SetMethods, n)], [false, true]);
    assert_eq!([has!(Coerce, set_n), has!(Coerce, n)], [true, true]);
    assert!(!has!(Actions, set_n));
}

#[test]
fn a_nested_method_takes_a_closure_only_under_actions() {
    let (mut with, mut without) = (node::<Actions>(), node::<SetMethods>());
    with.configure(|j| {
        j.inner(|inner| {
            inner.set_level(2);
        });
    })
    .unwrap();
    without
        .configure(|j| {
            j.inner(Inner { level: 3 });
        })
        .unwrap();
    assert_eq!((with.inner.level, without.inner.level), (2, 3));
}

#[test]
fn only_coerce_loosens_access_by_name_and_only_on_its_own_type() {
    assert!(node::<Setters>().set("n", "5").is_err());
    assert!(node::<Coerce>().set("N", "5").is_ok());
    assert!(node::<Coerce>().set("inner.level", "5").is_err());
}

#[test]
fn the_attributes_work_in_any_order() {
    #[enhance(coerce)]
    #[derive(Clone, Managed)]
    #[managed(rename_all = "UPPERCASE")]
    struct Early {
        n: u8,
    }
    #[derive(Clone, Managed)]
    #[managed(rename_all = "UPPERCASE")]
    #[enhance(coerce)]
    struct Late {
        n: u8,
    }
    #[enhance(setters)]
    #[derive(Managed)]
    #[enhance(extensible)]
    struct Both {
        n: u8,
    }
    assert_eq!(chosen::<Early>(), chosen::<Coerce>());
    assert_eq!(chosen::<Late>(), chosen::<Coerce>());
    assert_eq!(chosen::<Both>(), [true, false, false, false, true]);
    assert_eq!(super::names::<Early>(), super::names::<Late>());
}

#[test]
fn cfg_is_applied_before_any_field_is_read() {
    #[cfg_attr(test, enhance(coerce))]
    #[cfg_attr(not(test), enhance(extensible))]
    #[derive(Managed)]
    struct Socket {
        #[cfg(not(test))]
        gone: NoSuchType,
        #[cfg(not(test))]
        mode: String,
        #[cfg(test)]
        #[cfg_attr(test, managed(rename = "m"))]
        #[cfg_attr(not(test), managed(skip))]
        mode: u32,
    }
    assert_eq!(super::names::<Socket>(), ["m"]);
    assert_eq!(chosen::<Socket>(), chosen::<Coerce>());
    let mut socket = node::<Socket>();
    socket
        .configure(|s| {
            s.mode(7);
        })
        .unwrap();
    assert_eq!(socket.mode, 7);
}
