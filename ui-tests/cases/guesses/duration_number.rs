use std::time::Duration;

use enhance::prelude::*;

#[derive(Managed)]
struct Settings {
    #[managed(default = 30)] //~ "30s"
    timeout: Duration,
}

fn main() {}
