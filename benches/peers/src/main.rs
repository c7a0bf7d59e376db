//! The run-time workloads, done with the peers.

mod graph;
mod load;
mod set;

fn main() {
    probe::main(&[
        ("set", set::by_name),
        ("set-deep", set::three_deep),
        ("load", load::tables),
        ("graph", graph::one_query_each),
    ]);
}
