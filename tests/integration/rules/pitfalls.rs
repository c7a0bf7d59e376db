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

mod natural_spellings {
    use std::path::Path;

    use enhance::prelude::*;

    #[derive(Managed)]
    #[enhance(setters)]
    struct Site {
        #[managed(default = "docs".into())]
        name: String,
        #[managed(default = ["a"])]
        tags: Vec<String>,
        #[managed(default = ["a"])]
        spare: Option<Vec<String>>,
    }

    #[derive(Managed)]
    #[enhance(coerce)]
    struct Page {
        title: String,
    }

    fn model() -> Model {
        let mut model = Model::new(Scope::project("/srv"));
        model.create::<Site>("site", |_| {}).unwrap();
        model.create::<Page>("page", |_| {}).unwrap();
        model
    }

    #[test]
    fn an_input_may_be_in_its_borrowed_form() {
        struct Titles;

        #[rules]
        impl Titles {
            #[mutate]
            fn title(
                page: &mut Dsl<Page>,
                #[at("site.name")] name: &str,
                #[at("site.tags")] tags: &[String],
                #[at("layout.build_dir")] dir: &Path,
            ) {
                page.title(format!("{name} {tags:?} {}", dir.ends_with("build")));
            }
        }
        let mut model = model();
        model.apply(Titles).unwrap();
        assert_eq!(model.value("page.title").unwrap(), r#"docs ["a"] true"#);
    }

    #[test]
    fn options_take_their_values_as_a_new_user_writes_them() {
        fn is_short(name: &str) -> Result<(), &'static str> {
            if name.len() < 3 { Ok(()) } else { Err("too long") }
        }
        #[derive(Debug, Managed)]
        struct Sample {
            #[managed(default = None)]
            note: Option<String>,
            #[managed(range = 0..=1)]
            share: f64,
            #[managed(validate = is_short)]
            name: String,
        }
        let finished = |argument: &str| {
            let mut sample = Node::<Sample>::new(Scope::global());
            sample.load(Source::args([argument])).and_then(|()| sample.finish())
        };
        assert_eq!(finished("share=0.5").unwrap().note, None);
        assert!(finished("share=1.5").is_err() && finished("name=long").is_err());
    }

    #[test]
    fn a_block_takes_an_empty_list() {
        for block in [
            model! { site: Site { tags = []; spare = []; } },
            model! { site { tags = []; spare = []; } },
        ] {
            let mut model = model();
            model.apply(block).unwrap();
            let site = model.get::<Site>("site").unwrap();
            assert_eq!((&site.tags, &site.spare), (&Vec::new(), &Some(Vec::new())));
        }
    }

    #[test]
    fn a_rule_that_takes_the_model_is_pointed_to_setup() {
        struct Eager;

        #[rules]
        impl Eager {
            #[mutate]
            fn register(_: &mut Model) {}
        }
        let mut model = model();
        let error = model.apply(Eager).and_then(|()| model.close_all()).unwrap_err();
        assert!(error.to_string().contains("#[setup]"), "{error}");
    }
}
