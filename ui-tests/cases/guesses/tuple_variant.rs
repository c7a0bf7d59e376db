use enhance::prelude::*;

#[derive(Managed)]
#[managed(untagged)]
enum Size {
    #[managed(default)]
    Auto,
    Fixed(u32, u32), //~ name them
}

#[derive(Managed)]
struct Settings {
    size: Size,
}

fn main() {}
