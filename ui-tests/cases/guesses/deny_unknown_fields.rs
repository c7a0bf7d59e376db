use enhance::prelude::*;

#[derive(Managed)]
#[managed(rename_all = "kebab-case", deny_unknown_fields)] //~ remove
struct Settings {
    port: u16,
}

fn main() {}
