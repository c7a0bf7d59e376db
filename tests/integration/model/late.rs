//! What is added after the model has been asked for something.

use enhance::prelude::*;

use super::{Compression, Sign, Step, assert_fails, with_archive, with_site};

#[test]
fn a_late_source_reaches_the_elements_that_have_not_started() {
    let mut model = with_site();
    model.load(Source::toml("tasks.s.type = 'sign'")).unwrap();
    model.get::<Step>("site.steps.a").unwrap();
    model.names("tasks").unwrap();
    model
        .load(Source::toml("site.steps.b.trace = ['late']\ntasks.s = { type = 'sign', key = 'k' }"))
        .unwrap();
    model.load(Source::args(["site.steps.b.count=9"])).unwrap();
    for toml in ["site.steps.a.count = 1", "site = { title = 'x', steps.b.count = 1 }"] {
        let error = model.load(Source::toml(toml)).unwrap_err();
        assert!(!error.to_string().contains("the rule is"), "{error}");
        assert_fails::<()>(Err(error), ProblemKind::Locked, &["takes no more rules"]);
    }
    let b = model.get::<Step>("site.steps.b").unwrap();
    assert_eq!((b.count, &b.trace[..]), (9, &["late".to_owned()][..]));
    assert_eq!(model.get::<Sign>("tasks.s").unwrap().key, "k");
}

#[test]
fn a_late_element_may_not_make_a_waiting_rule_ambiguous() {
    let mut model = with_archive();
    model.apply(model! { x(Compression) {} archive { retries = $(Compression).level; } }).unwrap();
    model.check().unwrap();
    let words = ["a second Compression", "model! block"];
    assert_fails(model.create::<Compression>("y", |_| {}), ProblemKind::Ambiguous, &words);
    assert_fails(model.service(Compression { level: 1 }), ProblemKind::Ambiguous, &words);
    model.close_all().unwrap();
    model.create::<Compression>("y", |_| {}).unwrap();
    model.close_all().unwrap();
}
