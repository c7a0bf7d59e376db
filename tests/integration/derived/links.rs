//! What a provider passes on.

use super::*;

#[derive(Clone, Debug, Managed)]
struct Peer {
    host: String,
    #[managed(required)]
    port: u16,
    #[managed(secret)]
    key: String,
}

#[derive(Managed)]
struct Client {
    #[managed(secret)]
    token: Property<String>,
    user: Property<String>,
    header: Property<String>,
    peer: Property<Peer>,
    backup: Property<Peer>,
}

fn client(text: &str) -> Node<Client> {
    let mut client = node::<Client>();
    client.load(Source::toml(text)).unwrap();
    client
}

#[test]
fn a_link_from_a_secret_is_masked_and_not_exported_until_it_is_replaced() {
    let mut client = client("token = 'hunter2'\nuser = 'ada'");
    client.set("header", client.token.map(|token| format!("Bearer {token}"))).unwrap();
    assert_eq!(client.get("header").unwrap(), "Bearer hunter2");
    assert_has(client.report(), &["header = <secret>", "user = \"ada\""]);
    assert_eq!(client.export().unwrap().get("header"), None);
    assert_eq!(client.export_with_secrets().unwrap()["header"], "Bearer hunter2");

    client.set("header", client.user.provider()).unwrap();
    assert_eq!(client.export().unwrap()["header"], "ada");
}

#[test]
fn the_fallback_of_an_unset_secret_is_public() {
    let mut client = client("");
    client.set("header", client.token.or_else("anonymous")).unwrap();
    assert_eq!(client.export().unwrap()["header"], "anonymous");
}

#[test]
fn a_linked_struct_keeps_its_public_parts() {
    let mut client = client("peer = { host = 'a', port = 1, key = 'hunter2' }");
    client.set("backup", client.peer.provider()).unwrap();
    client.set("backup.port", 2).unwrap();
    client.set("header", client.peer.map(|peer| peer.key)).unwrap();
    let export = client.export().unwrap();
    assert_eq!(export["backup"].to_string(), "{ host = \"a\", port = 2 }");
    assert_lacks(export, "hunter2");
}

#[test]
fn an_unset_required_field_is_an_error_through_a_link() {
    let mut source = client("peer.host = 'a'");
    let mut reader = node::<Client>();
    reader.set("peer", source.peer.provider()).unwrap();
    let error = reader.peer.get().unwrap_err();
    assert_eq!(error.problems()[0].kind(), ProblemKind::Missing);
    assert_has(error, &["`peer.port`", "required"]);
    assert!(source.peer.map(|peer| peer.port).get().is_err());
    assert_eq!(source.get("peer.host").unwrap(), "a");

    source.set("peer.port", 80).unwrap();
    assert_eq!(reader.peer.get().unwrap().port, 80);
}

#[test]
fn an_element_cannot_read_a_placeholder_through_a_link() {
    let source = client("peer.host = 'a'");
    let peer = source.peer.provider();
    let mut model = Model::new(Scope::global());
    model.create::<Client>("client", move |client| _ = client.set("peer", peer)).unwrap();
    assert_has(model.value("client.peer.port").unwrap_err(), &["`peer.port`", "required"]);
}

#[test]
fn an_edited_link_is_complete_or_not_as_its_provider_is_when_it_is_read() {
    let mut source = client("");
    let mut reader = node::<Client>();
    reader.set("peer", source.peer.provider()).unwrap();
    reader.set("peer.host", "b").unwrap();
    assert_has(reader.peer.get().unwrap_err(), &["`peer.port`", "required"]);

    source.set("peer.port", 7).unwrap();
    assert_eq!(reader.peer.map(|peer| peer.port).get().unwrap(), 7);
    source.set("peer", enhance::Reset).unwrap();
    assert_has(reader.peer.map(|peer| peer.port).get().unwrap_err(), &["`peer.port`", "required"]);

    reader.set("peer.port", 2).unwrap();
    let peer = reader.close().unwrap().peer.get().unwrap();
    assert_eq!((&*peer.host, peer.port), ("b", 2));
}
