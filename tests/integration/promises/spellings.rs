//! What `model!` accepts as scripts do, and what the checks for mistakes must leave alone.

use enhance::prelude::*;

#[derive(Managed)]
#[enhance(coerce)]
struct Backup {
    keep: u16,
    label: String,
    hosts: Vec<String>,
    cipher: Cipher,
}

#[derive(Managed)]
#[enhance(coerce)]
struct Cipher {
    bits: u16,
}

fn model_of(rules: impl enhance::Apply) -> Model {
    let mut model = Model::new(Scope::project("."));
    model.apply(rules).unwrap();
    model
}

#[test]
fn semicolons_are_optional() {
    let model = model_of(model! {
        daily(Backup) {
            let days = 3_u8
            keep = days as u16 * 2
            let mut name = String::from("da")
            name.push_str("ily")
            hosts("a")
            cipher { bits = 128 }
            label = if days > 1 { name } else { String::new() }
            #[cfg(any())]
            keep = 0
            for host in ["b", "c"] { hosts += host }
        }
        daily.hosts += "d"
        daily.cipher.bits = 256
    });
    let daily = model.get::<Backup>("daily").unwrap();
    assert_eq!((daily.keep, daily.label.as_str(), daily.cipher.bits), (6, "daily", 256));
    assert_eq!(daily.hosts, ["a", "b", "c", "d"]);
}

#[test]
fn calls_need_no_brackets() {
    let spare = "c";
    let model = model_of(model! {
        daily(Backup) {
            hosts "a", "b"
            keep 7;
            hosts spare
        }
        daily { label "untyped" }
    });
    let daily = model.get::<Backup>("daily").unwrap();
    assert_eq!((daily.keep, daily.label.as_str()), (7, "untyped"));
    assert_eq!(daily.hosts, ["a", "b", "c"]);
}

#[test]
fn fields_of_an_untyped_input_extend_its_path() {
    let model = model_of(model! {
        daily(Backup) { label = "daily"; cipher.bits = 256; }
        weekly(Backup) {
            keep = $("daily").cipher.bits;
            label = $("daily").label.as_str().unwrap_or_default().to_uppercase();
        }
    });
    let weekly = model.get::<Backup>("weekly").unwrap();
    assert_eq!((weekly.keep, weekly.label.as_str()), (256, "DAILY"));
}

#[test]
fn rust_that_has_a_name_after_an_operand_stays_whole() {
    let model = model_of(model! {
        daily(Backup) {
            extern "C" fn seven() -> u16 { 7 }
            let function: extern "C" fn() -> u16 = seven;
            let text: &'static str = "daily";
            let pointer = &raw const text;
            let Some(first) = text.chars().next() else { return };
            keep = function() + pointer.is_null() as u16;
            label = first;
        }
    });
    let daily = model.get::<Backup>("daily").unwrap();
    assert_eq!((daily.keep, daily.label.as_str()), (7, "d"));
}

#[test]
fn a_struct_without_set_methods_keeps_its_own_methods() {
    #[derive(Managed)]
    struct Plain {
        #[managed(default = 2)]
        keep: u16,
        get: u16,
    }

    impl Plain {
        fn keep(&self) -> u16 {
            self.keep + 1
        }
    }

    impl PlainDsl<'_> {
        fn set_keep(&mut self, keep: u16) {
            self.set("keep", keep);
        }
    }

    let mut plain = Node::<Plain>::new(Scope::host());
    let configured = plain.configure(|handle| {
        handle.set_keep(handle.keep());
        assert_eq!(handle.get("get").unwrap(), enhance::Value::from(0));
    });
    configured.unwrap();
    assert_eq!((plain.keep, plain.get), (3, 0));
}

#[test]
fn a_deferred_closure_may_use_what_was_copied_from_an_input() {
    struct Backups;

    #[rules]
    impl Backups {
        #[model]
        fn template(template: &mut Dsl<Backup>) {
            template.keep(7);
        }

        #[model]
        fn backups(backups: &mut Dsl<ModelMap<Backup>>, #[at("template")] template: &Backup) {
            let template = (template.keep, template.label.clone());
            backups.create("daily", move |daily| {
                daily.keep(template.0).label(template.1);
            });
        }
    }

    assert_eq!(model_of(Backups).get::<Backup>("backups.daily").unwrap().keep, 7);
}

#[test]
fn a_rejected_default_says_what_was_probably_meant() {
    #[derive(Debug, Managed)]
    struct Quoted {
        #[managed(default = "usual_keep")]
        keep: u16,
        #[managed(default = "u16::MAX")]
        limit: u16,
        #[managed(secret, default = "hunter_two")]
        pin: u16,
    }

    let error = Node::<Quoted>::new(Scope::host()).finish().unwrap_err().to_string();
    assert!(error.contains("`default = usual_keep()`"), "{error}");
    assert!(error.contains("`default = u16::MAX`"), "{error}");
    assert!(!error.contains("hunter_two"), "{error}");
}

#[test]
#[deny(warnings)]
fn a_captured_variable_can_end_a_block() {
    let verdict: Result<(), &str> = Err("no space left");
    let model = model_of(model! {
        daily(Backup) { keep = 7; verdict }
    });
    assert!(model.get::<Backup>("daily").unwrap_err().to_string().contains("no space left"));
}

#[test]
fn a_repeatable_option_takes_a_list() {
    #[derive(Managed)]
    struct Copy {
        #[managed(alias = ["dest", "out"])]
        target: String,
    }

    for name in ["dest", "out"] {
        let mut node = Node::<Copy>::new(Scope::global());
        node.set(name, "a").unwrap();
        assert_eq!(node.target, "a");
    }
}
