use enhance::prelude::*;

#[derive(Managed)]
#[managed(required, tag = "type")]
struct Job {
    #[managed(retired("old"))]
    a: u8,
}

#[derive(Managed)]
#[managed(retired("old"))]
enum Store {
    #[managed(rename_all = "kebab-case")]
    Off,
    File(#[managed(rename = "path")] String),
    Remote {
        #[managed(name)]
        host: String,
    },
}

#[derive(Managed)]
struct Port(#[managed(default = 80)] u16);

fn main() {}
