//! Where values and errors say that they come from.

use super::*;

fn place(origin: Option<Origin>) -> (u32, u32) {
    let origin = origin.unwrap();
    assert!(origin.file().unwrap().ends_with("blocks/origins.rs"), "{origin}");
    (origin.line().unwrap(), origin.column().unwrap())
}

#[test]
fn each_statement_is_the_origin_of_its_write() {
    let first = line!() + 3;
    let typed = model! {
        archive: Archive {
            retries = 1;
              tags("a", "b");
            compression { level = 2; }
            fallback.level = 3;
            signing { key = "k"; }
            mirror("eu", 1);
        }
    };
    let untyped = model! {
        archive {
            retries = 1;
              tags("a", "b");
            compression { level = 2; }
            fallback.level = 3;
            signing { key = "k"; }
            mirror("eu", 1);
        }
    };
    for (block, first) in [(typed, first), (untyped, first + 10)] {
        let archive = archive(block);
        let paths =
            ["retries", "tags", "compression.level", "fallback.level", "signing.key", "mirrors"];
        for (line, (path, column)) in (first..).zip(paths.into_iter().zip([13, 15, 27, 13, 23, 13]))
        {
            assert_eq!(place(Closed::origin(&archive, path)), (line, column), "{path}");
        }
    }
}

#[test]
fn every_refused_statement_is_reported_with_its_line() {
    let first = line!() + 3;
    let error = failure(model! {
        archive {
            retrys = 1;
            retries = "many";
            compression { levle = 2; }
            mirror("eu");
            compresion {}
        }
    });
    let lines: Vec<_> =
        error.problems().iter().map(|problem| problem.origin().unwrap().line().unwrap()).collect();
    assert_eq!(lines, Vec::from_iter(first..first + 5), "{error}");
    assert_mentions(&error, &["`retries`", "`level`", "`compression`"]);
}

#[test]
fn an_unbound_or_mistyped_subject_has_its_line() {
    let line = line!() + 1;
    let error = failure(model! { archvie { retries = 1; } });
    assert_mentions(&error, &["`archive`", &format!("origins.rs:{line}:34")]);
    assert_mentions(
        &failure(model! { archive: Project { version = "1"; } }),
        &["Archive", "Project"],
    );
    assert_mentions(
        &failure(model! { archive { label = ""; compression: Signing {} } }),
        &["Compression", "Signing"],
    );
}
