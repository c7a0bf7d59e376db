use std::time::Duration;

use enhance::prelude::*;

#[derive(Managed)]
struct Timeout {
    period: Duration,
    tries: u8,
}

#[derive(Managed)]
struct Settings {
    #[managed(shorthand = "period")] //~ the type
    timeout: Timeout,
}

fn main() {}
