//! The form without `=`, on what is not a struct.

use super::*;

#[derive(Debug, PartialEq, Managed)]
pub enum Retry {
    #[managed(default)]
    Never,
    Times(u32),
    Backoff {
        seconds: u32,
    },
}

#[derive(Debug, Managed)]
#[enhance(coerce)]
pub struct Job {
    retry: Retry,
    label: String,
    tags: Vec<String>,
    env: BTreeMap<String, String>,
}

fn job(statements: &str) -> enhance::Result<Closed<Job>> {
    let mut model = Model::new(Scope::project("/srv/app"));
    model.create::<Job>("job", |_| {})?;
    model.apply(Script::compile("build.rhai", format!("model {{ job {{ {statements} }} }}"))?)?;
    model.get("job")
}

#[test]
fn a_method_that_a_plain_value_lacks_is_named_with_what_to_write() {
    for (statement, parts) in [
        ("tags.push(\"b\")", ["`job.tags`", "no method `push`", "`+=`"]),
        ("label.trim()", ["`job.label`", "no method `trim`", "`=`"]),
        ("env { foo \"x\" }", ["`job.env`", "no method `foo`", "keys with `=`"]),
    ] {
        let text = job(statement).unwrap_err().to_string();
        assert!(parts.iter().all(|part| text.contains(part)), "{text}");
    }
}

#[test]
fn a_variant_and_its_fields_can_be_set_without_an_equals_sign() {
    assert_eq!(job("retry { times 1 }").unwrap().retry, Retry::Times(1));
    for statements in
        ["retry { backoff { seconds(2) } }", "retry { backoff { seconds = 1; seconds 2 } }"]
    {
        assert_eq!(job(statements).unwrap().retry, Retry::Backoff { seconds: 2 });
    }
}
