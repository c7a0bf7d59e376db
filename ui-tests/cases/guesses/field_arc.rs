use enhance::prelude::*;

#[derive(Managed)]
struct Tls {
    cert: String,
}

#[derive(Managed)]
struct Settings {
    tls: std::sync::Arc<Tls>, //~ Box
}

fn main() {}
