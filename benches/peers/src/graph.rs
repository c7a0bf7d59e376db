#![allow(unexpected_cfgs, reason = "the macros of salsa name a platform that Rust does not know")]

use probe::{Probe, combine, inputs_of};

#[salsa::input]
struct Element {
    #[returns(copy)]
    number: usize,
    #[returns(copy)]
    inputs: Option<[Element; 2]>,
}

#[salsa::tracked(returns(copy))]
fn value(db: &dyn salsa::Database, element: Element) -> u32 {
    let Some([left, right]) = element.inputs(db) else { return 0 };
    combine(element.number(db), value(db, left), value(db, right))
}

pub fn one_query_each(probe: &mut Probe, count: usize) -> u64 {
    let db = salsa::DatabaseImpl::new();
    probe.measure(|| {
        let mut elements: Vec<Element> = Vec::with_capacity(count);
        for n in 0..count {
            let inputs = inputs_of(n).map(|inputs| inputs.map(|input| elements[input]));
            elements.push(Element::new(&db, n, inputs));
        }
        elements.iter().fold(0, |_, element| value(&db, *element).into())
    })
}
