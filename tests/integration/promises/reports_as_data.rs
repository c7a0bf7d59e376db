//! Reading a report and an explanation as data.

use enhance::prelude::*;
use enhance::{Explanation, ReportEntry};

#[derive(Managed)]
struct Part {
    size: u8,
}

#[test]
fn reports_and_explanations_are_data() -> enhance::Result<()> {
    let mut model = Model::new(Scope::global());
    model.create::<Part>("a", |_| {})?;
    model.create::<Part>("b", |_| {})?;
    model.load(Source::args(["a.size=3", "b.size=${a.size}"]).interpolate())?;

    let report = model.report()?;
    let entries: &[ReportEntry] = report.entries();
    assert!(report.problems().is_empty());
    assert_eq!(
        (entries[0].path(), entries[0].type_name(), entries[0].rules().len()),
        ("a", "Part", 2)
    );
    assert_eq!((entries[1].value(), entries[1].failure()), (Some(&3.into()), None));
    assert_eq!(entries[1].origin().unwrap().to_string(), "argument a.size");
    assert_eq!(report.to_value()[1]["path"], "a.size");

    let explanation = model.explain("b.size")?;
    let write = &explanation.writes()[1];
    let sources: &[Explanation] = write.sources();
    assert_eq!((write.inputs()[0].as_str(), sources[0].path()), ("a.size", "a.size"));
    assert_eq!(explanation.to_value()["writes"][1]["sources"][0]["value"], 3);
    Ok(())
}
