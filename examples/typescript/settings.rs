//! The settings of an imaginary web server.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::time::Duration;

use enhance::prelude::*;

/// A web server.
#[derive(Managed)]
#[managed(rename_all = "kebab-case")]
pub struct Server {
    /// The port to listen on.
    #[managed(default = 8080, range = 1024..)]
    port: u16,
    #[managed(default_doc = "one for each CPU")]
    workers: Option<Workers>,
    #[managed(example = "30s")]
    idle_timeout: Option<Duration>,
    #[managed(one_or_many)]
    host_names: Vec<String>,
    routes: BTreeMap<String, Route>,
    #[managed(flatten)]
    logging: Logging,
    #[managed(internal)]
    generation: u32,
}

#[derive(Managed)]
#[managed(untagged)]
enum Workers {
    Auto,
    Count(u32),
}

/// What answers the requests below a path.
#[derive(Managed)]
#[managed(tag = "type")]
enum Route {
    Files { root: PathBuf },
    Proxy { upstream: String, fallback: Option<Box<Route>> },
}

#[derive(Managed)]
#[managed(rename_all = "kebab-case")]
struct Logging {
    log_level: Level,
}

#[derive(Managed)]
enum Level {
    #[managed(default)]
    Warn,
    Debug,
}
