use enhance::prelude::*;

#[derive(Managed)]
struct Settings {
    #[managed(length = 2, default = "en")] //~ 2..=2
    lang: String,
}

fn main() {}
