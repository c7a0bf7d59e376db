//! `#[enhance]` on an `impl` block.

use std::path::Path;

use super::*;

#[derive(Debug, Managed)]
#[enhance(coerce)]
struct Bundle {
    files: Vec<PathBuf>,
    copies: u8,
    label: String,
}

#[enhance]
impl Bundle {
    pub fn include(&mut self, file: &Path, copies: u8) {
        self.files.push(file.to_owned());
        self.copies = copies;
    }

    pub fn include_readme(&mut self, scope: &Scope) -> Result<()> {
        self.files.push(scope.file("README.md")?);
        Ok(())
    }

    pub fn count(&self) -> usize {
        self.files.len()
    }

    #[managed(incubating)]
    pub fn clear(&mut self) {
        self.forget();
    }

    fn forget(&mut self) {
        self.files.clear();
    }
}

#[test]
fn arguments_are_coerced_and_the_scope_is_injected() -> Result<()> {
    let mut bundle = node::<Bundle>();
    bundle.configure(|b| _ = b.include("a", "2"))?;
    bundle.call("include", ("b", "3"))?;
    bundle.call("include_readme", ())?;
    assert_eq!(bundle.files, ["a", "b", "README.md"].map(in_project));
    assert_eq!((bundle.copies, bundle.call("count", ())?), (3, 3.into()));
    Ok(())
}

#[test]
fn what_a_method_changes_is_attributed_to_its_caller() {
    let mut bundle = loaded::<Bundle>("label = 'x'");
    let (_, line) = (bundle.call("include", ("a", 2)).unwrap(), line!());
    assert_eq!(bundle.origin("copies").unwrap().line(), Some(line));
    assert_eq!(bundle.origin("label").unwrap().line(), Some(1));
}

#[test]
fn a_bad_call_says_why_and_runs_nothing() {
    let mut bundle = node::<Bundle>();
    assert_mentions(
        &bundle.call("include", ("a", "x")).unwrap_err().to_string(),
        &["copies", "\"x\""],
    );
    assert_mentions(&bundle.call("include", ("a",)).unwrap_err().to_string(), &["include", "2"]);
    assert_mentions(&bundle.call("inclde", ()).unwrap_err().to_string(), &["`include`"]);
    assert_fails(bundle.call("forget", ()), &["unknown-name forget"]);
    assert!(bundle.files.is_empty());
}

#[test]
fn the_error_of_a_method_is_a_problem() {
    let error = Node::<Bundle>::new(Scope::host()).call("include_readme", ()).unwrap_err();
    assert_eq!(error.problems()[0].kind(), ProblemKind::Failed);
    assert_mentions(&error.to_string(), &["include_readme", "relative"]);
}

#[test]
fn an_incubating_method_warns() {
    let mut bundle = node::<Bundle>();
    bundle.call("clear", ()).unwrap();
    assert_eq!(bundle.warnings()[0].kind(), ProblemKind::Incubating);
}
