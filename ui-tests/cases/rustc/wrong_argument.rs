use enhance::prelude::*;

#[derive(Managed)]
#[enhance(coerce)]
struct Loose {
    retries: u32,
    sources: Vec<std::path::PathBuf>,
    strict: Strict,
}

#[derive(Managed)]
#[enhance(setters, actions)]
struct Strict {
    retries: u32,
}

fn configure(loose: &mut Dsl<Loose>, strict: &mut Dsl<Strict>) {
    loose.retries(true);
    loose.sources(std::env::var("SOURCES"));
    loose.strict(Reset);
    strict.set_retries("5");
    strict.retries(5);
}

fn main() {}
