use enhance::prelude::*;

#[derive(Managed)]
#[managed(validate = "consistent")]
struct Archive {
    #[managed(validate = "positive")]
    retries: u32,
}

fn main() {}
