use enhance::prelude::*;

#[derive(Managed)]
#[managed(retired("a"))]
struct Job {
    a: u8,
    #[managed(rename = "a")]
    b: u8,
    #[managed(alias = "a")]
    c: u8,
    #[managed(rename = "")]
    d: u8,
    #[managed(name)]
    id: String,
    #[managed(name)]
    label: String,
}

#[derive(Managed)]
#[managed(tag = "type", rename_all = "lowercase")]
enum Store {
    InMemory,
    Inmemory,
    Disk { r#type: u8 },
}

fn main() {}
