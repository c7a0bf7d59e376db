//! What a host tells the generated reference about itself.

use enhance::config::Format;
use enhance::docs::Reference;
use enhance::prelude::*;

#[derive(Managed)]
struct Config {
    width: u8,
}

#[test]
fn a_reference_takes_the_version_the_files_and_the_schema() {
    let reference = Reference::of::<Config>()
        .version("1.2.3")
        .file("tidy.toml", "in the project")
        .schema_url("./tidy.schema.json")
        .read_like(&Source::file("tidy.toml").allow_extends());
    assert!(reference.markdown().contains("1.2.3") && reference.html().contains("tidy.toml"));
    assert!(reference.template(Format::Toml).contains("./tidy.schema.json"));
    assert!(reference.json_schema().contains("extends"));
}
