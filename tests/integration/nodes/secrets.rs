use std::collections::BTreeMap;

use enhance::Error;

use super::*;

const SECRET: &str = "hunter2";

#[derive(Managed)]
#[enhance(coerce)]
struct Login {
    user: String,
    #[managed(secret, validate = |token: &String| match token.len() {
        0 | 10.. => Ok(()),
        _ => Err(format!("{token} is too short")),
    })]
    token: String,
    #[managed(secret)]
    pin: u16,
    #[managed(secret)]
    keys: BTreeMap<String, Vec<u8>>,
    #[managed(secret)]
    tuning: Compression,
}

#[derive(Managed)]
struct Registry {
    logins: Vec<Login>,
    port: u16,
}

#[track_caller]
fn assert_hidden<T>(result: Result<T>) -> Error {
    let Err(error) = result else { panic!("succeeded") };
    let shown = format!("{error}\n{error:?}\n{:?}\n{}", error.problems(), enhance::render(&error));
    assert!(!shown.contains(SECRET), "{shown}");
    error
}

#[test]
fn a_refused_secret_is_masked_and_still_located() {
    for toml in [
        "pin = 'hunter2'",
        "token = ['hunter2']",
        "token = { a = 'hunter2' }",
        "keys.a = [1, 'hunter2']",
        "tuning.level = 'hunter2'",
        "tuning = 'hunter2'",
    ] {
        let error = assert_hidden(node::<Login>().load(Source::toml(toml)));
        assert_eq!(error.problems()[0].origin().unwrap().line(), Some(1));
    }
    assert_hidden(node::<Login>().set("pin", SECRET));
    assert_hidden(node::<Login>().configure(|l| _ = l.pin(SECRET)));
    assert_hidden(node::<Login>().call("pin", (SECRET,)));
    assert_hidden(node::<Login>().load(Source::args(["pin=hunter2"])));
}

#[test]
fn a_problem_beside_a_secret_does_not_show_it() {
    for toml in [
        "logins = [{ token = 'hunter2', user = [] }]",
        "logins = [{ tokn = 'hunter2' }]",
        "logins = { token = 'hunter2' }",
        "logins = [[{ token = 'hunter2' }]]",
        "logins = [{ token = 'hunter2' }]\nport = -1",
        "[[logins]]\ntoken = 'hunter2",
    ] {
        assert_hidden(node::<Registry>().load(Source::toml(toml)));
    }
}

#[test]
fn a_validator_cannot_repeat_a_secret() {
    let error = assert_hidden(loaded::<Login>("token = 'hunter2'").finish());
    assert_mentions(&error.to_string(), &["token", "too short"]);
}

#[test]
fn an_export_leaves_secrets_out_unless_asked() {
    let registry = loaded::<Registry>("logins = [{ user = 'ci', token = 'hunter2' }]");
    assert_eq!(registry.export().unwrap()["logins"][0].to_string(), r#"{ user = "ci" }"#);
    assert_eq!(registry.export_with_secrets().unwrap()["logins"][0]["token"], SECRET);
    assert_eq!(registry.get("logins[0].token").unwrap(), SECRET);
}

#[test]
fn a_secret_number_is_masked_only_where_it_stands_alone() {
    #[derive(Managed)]
    struct Lock {
        #[managed(secret, validate = |pin: &u16| Err::<(), _>(format!("{pin} is below 1000")))]
        pin: u16,
    }
    let text = assert_fails(loaded::<Lock>("pin = 10").finish(), &["validation pin"]);
    assert_mentions(&text, &["cannot be <secret>: <secret> is below 1000"]);
}
