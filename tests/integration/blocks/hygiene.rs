//! The expansion relies on nothing in the user's scope, and sets off no lints.

use super::*;

mod bare {
    #![no_implicit_prelude]
    #![deny(warnings, unused_qualifications, clippy::pedantic)]
    #![forbid(unused_variables, unsafe_code)]

    use super::super::{Archive, Pack, Project};

    #[expect(
        dead_code,
        non_snake_case,
        non_camel_case_types,
        reason = "these only hide the prelude"
    )]
    mod shadows {
        pub type Result = ();
        pub struct Option;
        pub struct Vec;
        pub struct str;
        pub fn Ok() {}
        pub fn Some() {}
    }
    #[allow(unused_imports, clippy::wildcard_imports, reason = "they only hide the prelude")]
    use shadows::*;

    pub fn block() -> ::enhance::Block {
        let (__dsl, __run) = (4, "run");
        ::enhance::model! {
            archive: Archive {
                let project: Project = $();
                retries = __dsl;
                tags(__run, project.version);
                compression { level = 1; filters("a", "b"); filters += "c"; }
            }
            tasks {
                let number = 2;
                docs(Pack) { label = number; }
                all { notes("n"); }
            }
        }
    }
}

#[test]
fn nothing_in_scope_is_needed_or_hidden() {
    let model = with(bare::block());
    let archive = model.get::<Archive>("archive").unwrap();
    assert_eq!((archive.retries, archive.tags.join(" ")), (4, "run 1.2".into()));
    assert_eq!(pack(&model, "tasks.docs").label, "2");
}

#[test]
fn parts_may_come_from_another_macro() {
    macro_rules! configure {
        ($element:ident, $quoted:literal, $ty:ty, $property:ident, $value:expr, $body:block) => {
            model! {
                $element: $ty { $property = $value; compression { level = $value * 2; } }
                tasks.$quoted $body
            }
        };
    }
    let model = with(configure!(archive, "upload-all", Archive, retries, 1 + 1, {
        label = "passed";
    }));
    let archive = model.get::<Archive>("archive").unwrap();
    assert_eq!((archive.retries, archive.compression.level), (2, 4));
    assert_eq!(model.value("tasks.upload-all.label").unwrap(), "passed");
}

#[test]
fn the_library_may_go_by_another_path() {
    mod sdk {
        pub use enhance as settings;
    }
    let model = with(model! { #![managed(crate = sdk::settings)] archive { retries = 1; } });
    assert_eq!(model.value("archive.retries").unwrap(), 1);
    assert_eq!(archive(model! { crate = sdk::settings; archive { retries = 2; } }).retries, 2);
}

#[test]
fn a_block_may_be_written_in_a_generic_function_or_inside_another() {
    fn labelled<T: std::fmt::Display + Send + Sync + 'static>(value: T) -> Block {
        model! { archive: Archive { label = value.to_string(); tags("a", value.to_string()); } }
    }
    assert_eq!(archive(labelled(5)).label, "5");
    let outer = archive(model! {
        archive {
            let inner = self::archive(model! { archive { label = $("project.version"); } });
            label = inner.label;
        }
    });
    assert_eq!(outer.label, "1.2");
}
