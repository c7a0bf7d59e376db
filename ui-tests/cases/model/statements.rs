use enhance::prelude::*;

#[derive(Managed)]
#[enhance(coerce)]
pub struct Archive {
    retries: u32,
}

fn main() {
    let _ = model! {
        archive { |archive, layout| retries = 1; }
        archive {
            retries = ;
            retries = 1, label = "x";
            helper(1)?;
            retries(1).retries(2);
        }
        tasks {
            "a b"(Archive) {}
        }
    };
}
