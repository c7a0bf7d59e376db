//! The manual's page of problems is complete.

use enhance::ProblemKind;

#[test]
fn each_kind_has_an_entry_with_its_cause_and_its_fix() {
    let page = include_str!("../../../docs/problems.md");
    let entries: Vec<_> = page.split("\n## ").skip(1).collect();
    let names: Vec<_> = entries.iter().map(|entry| entry.lines().next().unwrap()).collect();
    assert_eq!(names, ProblemKind::ALL.iter().map(|kind| kind.name()).collect::<Vec<_>>());
    for entry in entries {
        assert!(entry.contains("**Cause.** ") && entry.contains("**Fix.** "), "{entry}");
    }
}
