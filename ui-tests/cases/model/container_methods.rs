use enhance::prelude::*;

#[derive(Managed)]
struct Pack {
    label: String,
}

fn main() {
    let _ = model! {
        tasks {
            create(Pack) {}
            named(Pack) {}
            validate_each(Pack) {}
            "named"(Pack) {}
        }
    };
}
