use enhance::prelude::*;

#[derive(Managed)]
#[managed(untagged, tag = "kind")] //~ tag
enum Keep {
    All,
    Last { count: u16 },
}

fn main() {}
