use std::path::PathBuf;

use figment::Figment;
use figment::providers::{Env, Format, Toml};
use serde::Deserialize;

#[derive(Debug, Deserialize)]
#[expect(dead_code, reason = "the fields are only there to be loaded")]
struct Settings {
    title: String,
    retries: u32,
    enabled: bool,
    output: PathBuf,
    tags: Vec<String>,
    note: Option<String>,
}

fn main() {
    let sources = Figment::new().merge(Toml::file("app.toml")).merge(Env::prefixed("APP_"));
    match sources.extract::<Settings>() {
        Ok(settings) => println!("{settings:?}"),
        Err(error) => eprintln!("{error}"),
    }
}
