//! Secrets in containers, in inputs and in references.

use enhance::prelude::*;

use super::{Archive, Compression, Step, Steps, assert_fails, scope, with_archive};

#[derive(Managed)]
#[enhance(coerce)]
struct Vault {
    #[managed(secret)]
    keys: ModelMap<Drawer>,
    #[managed(secret)]
    target: Option<ModelRef<Step>>,
    #[managed(secret)]
    codes: std::collections::BTreeMap<String, u8>,
}

#[derive(Managed)]
#[enhance(coerce)]
struct Drawer {
    text: String,
    number: u8,
    inner: Steps,
}

fn vault(toml: &str) -> Model {
    let mut model = with_archive();
    model.create::<Vault>("vault", |_| {}).unwrap();
    model.load(Source::toml(toml).interpolate()).unwrap();
    model
}

#[track_caller]
fn assert_hidden<T>(result: enhance::Result<T>) {
    let shown = enhance::render(&result.map(drop).unwrap_err()).to_string();
    assert!(!shown.contains("HUNTER"), "{shown}");
}

#[test]
fn the_elements_of_a_secret_container_are_secret() {
    let model = vault("[vault.keys.a]\ntext = 'HUNTER'\ninner.x.trace = ['HUNTER']");
    for path in ["vault", "vault.keys", "vault.keys.a", "vault.keys.a.text", "vault.keys.a.inner.x"]
    {
        let shown = format!("{}{}", model.explain(path).unwrap(), model.report_on(path).unwrap());
        assert!(shown.contains("<secret>") && !shown.contains("HUNTER"), "{shown}");
    }
    let drawer = model.get::<Drawer>("vault.keys.a").unwrap();
    assert_eq!(drawer.text, "HUNTER");
    assert!(!format!("{drawer:?} {:?}", Closed::export(&drawer)).contains("HUNTER"));
    assert!(format!("{:?}", Closed::export_with_secrets(&drawer)).contains("HUNTER"));

    assert_hidden(vault("vault.keys.a.number = 'HUNTER'").close_all());
    let copied = vault("vault.keys.a.text = 'HUNTER'\narchive.trace = ['${vault.keys.a.text}']");
    assert_fails(copied.close_all(), ProblemKind::InvalidValue, &["holds a secret"]);
}

#[test]
fn a_secret_container_of_a_lone_node_is_secret_too() {
    let mut node = Node::<Vault>::new(scope());
    node.load(Source::toml("keys.a.text = 'HUNTER'")).unwrap();
    assert!(!format!("{:?}", node.finish().unwrap().keys).contains("HUNTER"));
}

#[test]
fn a_refused_write_does_not_quote_the_secret_of_an_input() {
    for token in ["HUNTER".to_owned(), "HUNTER".repeat(50)] {
        let mut model = vault(&format!("archive.token = '{token}'"));
        model.apply(model! { copy(Compression) {} copy { level = $("archive.token"); } }).unwrap();
        assert_fails(model.close_all(), ProblemKind::InvalidValue, &["`copy.level`", "<secret>"]);
        assert_hidden(model.close_all());
    }
}

#[test]
fn a_failure_does_not_quote_a_secret_in_the_container_of_an_input() {
    let mut model = Model::new(scope());
    let block = model! {
        all_archives(ModelMap<Archive>) { a(Archive) { token = "HUNTER"; } }
        copy(Compression) { Err($(ModelMap<Archive>).get("a").unwrap().token.clone()) }
    };
    model.apply(block).unwrap();
    assert_hidden(model.close_all());
}

#[test]
fn what_a_secret_refers_to_is_not_quoted() {
    for toml in [
        "archive.token = 'ab${HUNTER}'",
        "archive.token = 'ab${layout.HUNTER}'",
        "vault.keys.a.text = 'ab${HUNTER}'",
        "vault.target = 'HUNTER'",
        "vault.target = 'vault.keys.HUNTER'",
        "vault.target = 'archive.HUNTER'",
    ] {
        assert_hidden(vault(toml).close_all());
    }
    let plain = vault("archive.trace = ['${nowhere}']");
    assert_fails(plain.close_all(), ProblemKind::Unbound, &["no element `nowhere`"]);
}

#[test]
fn reports_do_not_show_the_keys_of_a_secret_map() {
    let model = vault("vault.codes.HUNTER = 1");
    for path in ["vault", "vault.codes"] {
        let shown = format!("{}{}", model.explain(path).unwrap(), model.report_on(path).unwrap());
        assert!(shown.contains("<secret>") && !shown.contains("HUNTER"), "{shown}");
    }
}
