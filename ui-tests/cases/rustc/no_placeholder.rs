use enhance::prelude::*;

#[derive(Managed)]
struct Menu {
    next: Box<Menu>,
}

struct Moment;

impl Converter for Moment {
    type Target = std::time::Instant;
    const ACCEPTS: &'static str = "nothing";

    fn convert(_: &enhance::Value, _: &Scope) -> Result<Self::Target, String> {
        Err("it cannot be written".to_owned())
    }

    fn export(_: &Self::Target) -> enhance::Value {
        enhance::Value::Null
    }
}

#[derive(Managed)]
struct Job {
    #[managed(with = Moment)]
    start: std::time::Instant,
    #[managed(with = Moment)]
    tries: u8,
    #[managed(with = String)]
    end: Option<std::time::Instant>,
}

fn main() {}
