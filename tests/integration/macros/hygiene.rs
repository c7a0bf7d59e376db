//! Generated code in unfriendly surroundings.

use enhance::Value;
use enhance::prelude::*;

use super::{names, node};

#[test]
fn keywords_can_name_fields() {
    #[derive(Managed)]
    #[enhance(coerce)]
    struct Job {
        r#loop: bool,
        r#ref: Option<String>,
        r#use: Vec<String>,
        r#mod: Option<Box<Job>>,
    }
    assert_eq!(names::<Job>(), ["loop", "ref", "use", "mod"]);
    let mut job = node::<Job>();
    job.configure(|j| {
        j.set_loop(true).r#ref("main").set_use(["a"]).r#use("b").r#mod(|inner| {
            inner.r#loop(true);
        });
    })
    .unwrap();
    assert!(job.r#loop && job.r#mod.as_ref().unwrap().r#loop);
    assert_eq!(job.r#use, ["a", "b"]);
}

#[expect(dead_code, nonstandard_style)]
mod shadowed {
    #![no_implicit_prelude]

    type Result = ();
    struct Option;
    struct Box;
    struct Vec;
    struct usize;
    trait Default {}
    trait Send {}
    fn Ok() {}
    fn Some() {}
    const None: u8 = 0;
    mod core {}
    mod std {}

    fn fine<T>(_: &T) -> ::core::result::Result<(), u8> {
        ::core::result::Result::Ok(())
    }

    #[derive(::enhance::Managed)]
    pub enum A {
        #[managed(default)]
        One,
    }

    #[derive(::enhance::Managed)]
    pub struct M(u8);

    #[derive(::enhance::Managed)]
    #[managed(tag = "type")]
    pub enum Shape {
        #[managed(default)]
        Circle { radius: u8 },
    }

    #[derive(::enhance::Managed)]
    #[::enhance::enhance(coerce, extensible)]
    pub struct Job<T> {
        #[doc = ::core::concat!("a", "b")]
        #[managed(default = 1, validate = fine, alias = "tries")]
        pub retries: u8,
        a: A,
        m: M,
        shape: Shape,
        t: T,
        #[managed(skip)]
        skipped: u8,
    }

    #[::enhance::enhance]
    impl<T> Job<T> {
        pub fn add(&mut self, more: u8, _note: ::core::option::Option<&str>) -> u8 {
            self.retries += more;
            self.retries
        }
    }

    #[::enhance::enhance]
    pub trait Task: ::enhance::Managed {
        fn run(&mut self, times: u8);
    }
}

#[test]
fn nothing_is_taken_from_the_users_scope() {
    let mut job = node::<shadowed::Job<u8>>();
    job.configure(|j| assert_eq!(j.retries("2").a("one").m(1).add(3, None), Some(5))).unwrap();
    assert_eq!(job.retries, 5);
}

#[test]
fn fields_can_be_named_like_locals_and_methods() {
    #[derive(Clone, Managed)]
    #[enhance(coerce)]
    struct Header {
        name: String,
        value: String,
        at: String,
        default: String,
        clone: String,
        get: String,
        set: String,
        schema: String,
        deref: String,
    }
    let mut header = node::<Header>();
    header
        .configure(|h| {
            h.name("name").value("value").at("at").default("default").clone("clone");
            h.get("get").set("set").schema("schema");
            Handle::set(h, "deref", "deref");
        })
        .unwrap();
    for name in names::<Header>() {
        assert_eq!(header.get(name).unwrap(), Value::from(name));
    }
}

#[test]
fn tokens_may_come_through_another_macro() {
    macro_rules! section {
        ($(#[doc = $doc:expr])* $v:vis $name:ident, $field:ident: $t:ty = $d:expr, $check:expr) => {
            #[derive(Managed)]
            #[enhance(coerce)]
            $v struct $name {
                $(#[doc = $doc])*
                #[managed(default = $d, validate = $check)]
                $v $field: $t,
            }

            #[enhance]
            impl $name {
                pub fn replace(&mut self, $field: $t) {
                    self.$field = $field;
                }
            }
        };
    }
    section!(#[doc = "Most."] pub Quota, limit: Option<u32> = 4000, |it| it.map(drop).ok_or("none"));
    let limit = Quota::schema().property("limit").unwrap();
    assert_eq!((limit.schema().name(), limit.docs()), ("Option<u32>".into(), "Most.".into()));
    let mut quota = node::<Quota>();
    assert_eq!(quota.limit, Some(4000));
    quota
        .configure(|q| {
            q.set_limit(None).replace("5");
        })
        .unwrap();
    assert_eq!(quota.finish().unwrap().limit, Some(5));
}

#[test]
fn private_fields_are_properties_across_modules() {
    mod db {
        use enhance::prelude::*;

        #[derive(Managed)]
        enum Mode {
            #[managed(default)]
            Shared,
        }

        #[derive(Managed)]
        #[enhance(coerce)]
        pub(crate) struct Db {
            pool: u8,
            mode: Mode,
        }
    }
    #[derive(Managed)]
    #[enhance(actions)]
    struct App {
        db: db::Db,
    }
    let mut app = node::<App>();
    app.configure(|a| {
        a.db(|db| {
            db.pool(4).mode("shared");
        });
    })
    .unwrap();
    assert_eq!(app.get("db.pool").unwrap(), Value::from(4));
}
