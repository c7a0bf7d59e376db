//! The run-time workloads, done with enhance.

mod graph;
mod load;
mod projects;
mod set;

fn main() {
    probe::main(&[
        ("set", set::by_name),
        ("set-deep", set::three_deep),
        ("load", load::tables),
        ("graph", graph::one_rule_each),
        ("graph-closures", graph::three_closures_each),
        ("projects", projects::one_script_for_all),
        ("serial", graph::heavy_serial),
        ("parallel", graph::heavy_parallel),
    ]);
}
