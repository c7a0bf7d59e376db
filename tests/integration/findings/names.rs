//! Every part of the library resolves a name the same way: aliases, tags and flattening included.

#![cfg(feature = "toml")]

use enhance::prelude::*;

#[derive(Debug, PartialEq, Managed)]
#[managed(tag = "type")]
enum Kind {
    Tar {
        level: u8,
    },
    #[managed(default)]
    Zip,
}

#[derive(Managed)]
struct Tagged {
    #[managed(flatten)]
    kind: Kind,
}

#[derive(Managed)]
struct Aliased {
    #[managed(alias = "type")]
    kind: String,
}

#[derive(Managed)]
struct Nested {
    #[managed(flatten)]
    inner: Aliased,
}

#[derive(Managed)]
struct Packs {
    tagged: ModelMap<Tagged>,
    aliased: ModelMap<Aliased>,
    nested: ModelMap<Nested>,
}

#[test]
fn an_element_that_declares_type_keeps_that_key() {
    let mut model = Model::new(Scope::project("/app"));
    model.create::<Packs>("packs", |_| {}).unwrap();
    let toml = "[packs]\ntagged.a = { type = 'tar', level = 2 }\naliased.a.type = 'x'\nnested.a.type = 'y'";
    model.load(Source::toml(toml)).unwrap();
    assert_eq!(model.get::<Tagged>("packs.tagged.a").unwrap().kind, Kind::Tar { level: 2 });
    assert_eq!(model.get::<Aliased>("packs.aliased.a").unwrap().kind, "x");
    assert_eq!(model.get::<Nested>("packs.nested.a").unwrap().inner.kind, "y");
}

#[derive(Managed)]
struct Database {
    #[managed(secret, alias = "pw")]
    password: String,
    user: String,
}

#[derive(Managed)]
struct Service {
    #[managed(secret, default = "hunter2")]
    token: String,
    db: Option<Database>,
}

#[test]
fn a_secret_can_be_copied_to_the_alias_of_a_secret_in_an_unset_option() {
    let mut service = Node::<Service>::new(Scope::project("/app"));
    let error = service.load(Source::toml("db.user = '${token}'").interpolate()).unwrap_err();
    assert!(error.to_string().contains("marked `secret`"), "{error}");

    service.load(Source::toml("db.pw = '${token}'").interpolate()).unwrap();
    assert_eq!(service.db.as_ref().unwrap().password, "hunter2");
}
