//! What commonly goes wrong in attribute macros.

use std::marker::PhantomData;

use super::*;

mod bare {
    #![no_implicit_prelude]
    #![deny(warnings, missing_docs, unused_qualifications, clippy::pedantic)]
    #![forbid(unused_variables, unsafe_code)]

    use super::super::Archive;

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
        pub struct Model;
        pub struct str;
        pub fn Ok() {}
        pub fn Some() {}
    }
    #[allow(unused_imports, clippy::wildcard_imports, reason = "they only hide the prelude")]
    use shadows::*;

    mod sdk {
        pub use ::enhance as settings;
    }

    pub struct Bare;

    #[::enhance::rules(id = "bare", crate = sdk::settings)]
    impl Bare {
        // Each of these has the name of a method that the macro implements.
        #[model("archive")]
        fn apply(archive: &mut ::enhance::Dsl<Archive>) {
            archive.notes("apply");
        }

        #[model]
        fn id() -> [u8; 16] {
            [4; 16]
        }

        #[mutate]
        #[deprecated = "quietly"]
        fn rules(archive: &mut ::enhance::Dsl<Archive>, id: &[u8; 16]) {
            archive.notes(id[0]);
        }

        #[validate]
        fn docs(_: &Archive) {}
    }
}

#[test]
fn nothing_in_scope_is_needed_and_no_name_clashes() {
    let model = applied(bare::Bare);
    assert_eq!(notes(&model), ["apply", "4"]);
    assert!(model.has_plugin("bare"));
}

#[test]
fn cfg_and_cfg_attr_are_respected() {
    struct Conditional;

    #[rules]
    impl Conditional {
        #[cfg(any())]
        #[model]
        fn archive(_: &mut Dsl<NoSuchType>) {}

        #[model]
        #[cfg(test)]
        fn archive(archive: &mut Dsl<Archive>, #[cfg(any())] gone: &NoSuchType, number: &u8) {
            archive.notes(number);
        }

        #[model]
        fn number() -> u8 {
            1
        }

        #[model]
        fn other() -> String {
            "other".into()
        }

        #[cfg_attr(any(), defaults)]
        #[cfg_attr(test, inline, finalize)]
        fn late(
            archive: &mut Dsl<Archive>,
            #[cfg_attr(any(), at("missing"))]
            #[cfg_attr(test, at("other"))]
            text: &Closed<String>,
        ) {
            archive.notes(&**text);
        }

        #[cfg(any())]
        #[setup]
        fn gone(_: &mut NoSuchType) {}
    }

    assert_eq!(notes(&applied(Conditional)), ["1", "other"]);
}

#[test]
fn parts_may_come_from_another_macro() {
    macro_rules! plugin {
        ($plugin:ident, $id:literal, $name:literal, $rule:ident, $subject:ty, $input:ty, $docs:expr, $sum:expr) => {
            struct $plugin;

            #[doc = $docs]
            #[rules(id = $id)]
            impl $plugin {
                #[model]
                fn project(_: &mut Dsl<Project>) {}

                #[model($name)]
                fn $rule(subject: $subject, #[at("project")] input: $input) {
                    subject.notes(&input.version).notes($sum * 2);
                }

                #[validate]
                fn check(#[at($name)] _: &Archive) {}
            }
        };
    }
    plugin!(Made, "made", "archive", create, &mut Dsl<Archive>, &Project, concat!("a", "b"), 1 + 1);
    assert_eq!(Made.docs(), "ab");
    assert_eq!(notes(&applied(Made)), ["1.2", "4"]);
}

#[test]
fn a_plugin_may_be_generic_and_name_itself() {
    struct Sized<T, const N: usize>(PhantomData<T>);

    #[rules]
    impl<T, const N: usize> Sized<T, N>
    where
        T: Default + ToString + Send + Sync + 'static,
    {
        #[model]
        fn start() -> T {
            T::default()
        }

        #[model]
        fn plugin() -> Self {
            Self(PhantomData)
        }

        #[model]
        fn archive(archive: &mut Dsl<Archive>, start: &T, _: &Self) {
            archive.notes(start.to_string()).notes(N);
        }
    }

    assert_eq!(notes(&applied(Sized::<bool, 2>(PhantomData))), ["false", "2"]);
}
