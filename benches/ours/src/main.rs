//! The run-time workloads, done with enhance.

mod app;
mod graph;
mod load;
#[cfg(feature = "script")]
mod projects;
mod set;

fn main() {
    probe::main(&[
        ("set", set::by_name),
        ("set-deep", set::three_deep),
        ("load", load::tables),
        ("load-repeated", load::tables_repeatedly),
        ("list-toml", |probe, bytes| load::integers(probe, &probe::toml_list(bytes))),
        ("list-json", |probe, bytes| load::integers(probe, &probe::json_list(bytes))),
        ("list-yaml", |probe, bytes| load::integers(probe, &probe::yaml_list(bytes))),
        ("app", app::whole_run),
        ("graph", graph::one_rule_each),
        ("graph-closures", graph::three_closures_each),
        #[cfg(feature = "script")]
        ("projects", projects::one_script_for_all),
        ("serial", graph::heavy_serial),
        ("parallel", graph::heavy_parallel),
    ]);
}
