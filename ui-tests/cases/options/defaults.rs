use enhance::prelude::*;

#[derive(Managed)]
enum Packing {
    #[managed(default)]
    Tar,
    #[managed(default)]
    Zip,
}

#[derive(Default, Managed)]
#[managed(default)]
enum Level {
    #[default]
    #[managed(default)]
    Low,
}

fn main() {}
