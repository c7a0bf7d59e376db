//! The command line of `dist`.

mod commands;

use std::process::ExitCode;

use enhance::cli::App;

fn main() -> ExitCode {
    let app = App::new("dist")
        .title("The settings of dist")
        // Lets `cargo run -p dist` pack this example.
        .fallback_file("examples/dist/dist.toml")
        .sources(|source| source.allow_extends().interpolate())
        .plugins(dist::add_plugins);
    match app.start_model() {
        Ok((arguments, invocation)) => commands::execute(arguments, &invocation),
        Err(code) => code,
    }
}
