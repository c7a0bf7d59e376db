use std::time::Duration;

use enhance::prelude::*;

#[derive(Managed)]
struct Settings {
    #[managed(with = "humantime_serde")] //~ Converter
    timeout: Duration,
}

fn main() {}
