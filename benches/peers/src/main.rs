//! The run-time workloads, done with the peers.

mod app;
mod graph;
mod load;
#[cfg(feature = "bevy")]
mod set;

fn main() {
    probe::main(&[
        #[cfg(feature = "bevy")]
        ("set", set::by_name),
        #[cfg(feature = "bevy")]
        ("set-deep", set::three_deep),
        ("load", load::tables),
        ("load-repeated", load::tables_repeatedly),
        ("list-toml", load::integers),
        ("app", app::whole_run),
        ("graph", graph::one_query_each),
    ]);
}
