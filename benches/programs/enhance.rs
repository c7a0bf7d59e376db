use std::path::PathBuf;

use enhance::prelude::*;

#[derive(Debug, Managed)]
struct Settings {
    title: String,
    retries: u32,
    enabled: bool,
    output: PathBuf,
    tags: Vec<String>,
    note: Option<String>,
}

fn load() -> enhance::Result<Settings> {
    let mut node = Node::<Settings>::new(Scope::project("."));
    node.load(Source::file("app.toml"))?;
    node.load(Source::env("APP"))?;
    node.finish()
}

fn main() {
    match load() {
        Ok(settings) => println!("{settings:?}"),
        Err(error) => eprintln!("{}", enhance::render(&error)),
    }
}
