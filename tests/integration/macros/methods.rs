//! `#[enhance]` on an `impl` block.

use std::path::{Path, PathBuf};

use enhance::Value;
use enhance::prelude::*;

use super::{assert_says, in_project, node};

#[derive(Debug, Managed)]
struct Copy {
    from: Vec<PathBuf>,
    log: Vec<String>,
    retries: u8,
}

#[enhance]
impl Copy {
    pub fn new() -> Self {
        Self { from: Vec::new(), log: Vec::new(), retries: 0 }
    }

    /// Adds a source.
    pub fn include(&mut self, path: &Path) -> &mut Self {
        self.from.push(path.to_owned());
        self
    }

    pub fn note(&mut self, text: &str, counts: &[u8], by: Option<&str>, to: impl Into<String>) {
        self.log.push(format!("{text} {counts:?} {by:?} {}", to.into()));
    }

    pub fn include_root(&mut self, scope: &Scope) -> enhance::Result<()> {
        self.from.push(scope.file("root")?);
        Ok(())
    }

    pub fn retry(&mut self, mut times: u8) -> Result<(), String> {
        times = times.checked_add(self.retries).ok_or("that is too often")?;
        self.retries = times;
        Ok(())
    }

    pub fn count(&self) -> usize {
        self.from.len()
    }

    pub fn has(&self, path: PathBuf) -> bool {
        self.from.contains(&path)
    }

    pub fn line(&self, at: usize) -> Result<&str, &'static str> {
        self.log.get(at).map(String::as_str).ok_or("no such line")
    }

    pub fn lines(&self) -> impl Iterator<Item = &String> {
        self.log.iter()
    }

    pub fn r#pop(&mut self) -> Option<PathBuf> {
        self.from.pop()
    }

    #[managed(incubating)]
    pub fn try_harder(&mut self) {
        self.retries += 1;
    }

    #[deprecated = "use `retry`"]
    pub fn again(&mut self) {
        self.hidden();
    }

    #[managed(internal)]
    pub fn wipe(&mut self) {
        self.retries = 0;
    }

    #[managed(skip)]
    pub fn each<F: FnMut(&PathBuf)>(&self, visit: F) {
        self.from.iter().for_each(visit);
    }

    #[cfg(not(test))]
    pub fn gone(&mut self, _: NoSuchType) {}

    fn hidden(&mut self) {
        self.retries += 1;
    }
}

#[test]
fn arguments_are_coerced_and_the_scope_is_injected() {
    let mut copy = node::<Copy>();
    copy.configure(|c| {
        c.include("src").include_root().retry("2").note(1, ["2", "3"], None, true);
        c.note("a", 4, "me", "you");
    })
    .unwrap();
    assert_eq!(copy.from, ["src", "root"].map(in_project));
    assert_eq!(copy.retries, 2);
    assert_eq!(copy.log, ["1 [2, 3] None true", "a [4] Some(\"me\") you"]);
}

#[test]
fn results_come_back_through_the_handle() {
    let mut copy = node::<Copy>();
    copy.configure(|c| {
        assert_eq!(c.include("src").has("src"), Some(true));
        assert_eq!((c.count(), c.lines().count()), (1, 0));
        assert_eq!(c.pop(), Some(in_project("src")));
    })
    .unwrap();
}

#[test]
fn a_refused_argument_or_an_error_fails_the_block() {
    let mut copy = node::<Copy>();
    let outcome = copy.configure(|c| {
        c.retry("often").retry(200).retry(200);
        assert_eq!(c.has(""), None);
    });
    let error = outcome.unwrap_err();
    assert_eq!(error.problems().len(), 3);
    assert_says(&error, "that is too often");
    assert_eq!(copy.retries, 200);
}

#[test]
fn a_change_is_attributed_to_the_caller() {
    let mut copy = node::<Copy>();
    let line = line!();
    copy.configure(|c| {
        c.retry(1);
    })
    .unwrap();
    let origin = copy.origin("retries").unwrap().to_string();
    assert!(origin.contains(&format!("methods.rs:{}:", line + 2)), "{origin}");
}

#[test]
fn methods_are_called_by_name() {
    let mut copy = node::<Copy>();
    assert_eq!(copy.call("include", ("src",)).unwrap(), Value::Null);
    assert_eq!(copy.call("count", ()).unwrap(), Value::from(1));
    copy.call("note", ("a", 1, "b", "c")).unwrap();
    assert_eq!(copy.call("line", ("0",)).unwrap(), Value::from("a [1] Some(\"b\") c"));
    assert_says(&copy.call("line", (9,)).unwrap_err(), "no such line");
    assert_eq!(copy.call("lines", ()).unwrap(), Value::Null);
    assert_eq!(copy.call("pop", ()).unwrap(), Value::from(in_project("src")));
}

#[test]
fn other_functions_are_left_alone() {
    let mut copy = node::<Copy>();
    for name in ["new", "wipe", "each", "gone", "hidden"] {
        assert!(copy.call(name, ()).is_err(), "{name}");
    }
    copy.configure(|c| assert_eq!(c.retry(3).wipe().retries, 0)).unwrap();
    Copy::new().each(|path| panic!("a new one has {path:?}"));
}

#[test]
fn unstable_methods_warn() {
    let mut copy = node::<Copy>();
    #[expect(deprecated)]
    copy.configure(|c| {
        c.try_harder().again();
    })
    .unwrap();
    let kinds: Vec<_> = copy.warnings().iter().map(Problem::kind).collect();
    assert_eq!(kinds, [ProblemKind::Incubating, ProblemKind::Deprecated]);
}

#[test]
fn the_block_may_be_generic_and_in_another_module() {
    mod stack {
        #[derive(enhance::Managed)]
        pub struct Stack<T> {
            pub top: T,
        }
    }
    #[enhance]
    impl<T> stack::Stack<T> {
        pub fn put(&mut self, top: T) {
            self.top = top;
        }
    }
    let mut stack = node::<stack::Stack<u8>>();
    stack.configure(|s| assert_eq!(s.put("1").top, 1)).unwrap();
    stack.call("put", ("2",)).unwrap();
    assert_eq!(stack.top, 2);
}
