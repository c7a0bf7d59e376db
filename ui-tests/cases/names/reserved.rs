use enhance::prelude::*;

#[derive(Managed)]
#[enhance(extensible)]
struct Job {
    ext: String,
    #[managed(alias = "extensions")]
    plugins: Vec<String>,
}

fn main() {}
