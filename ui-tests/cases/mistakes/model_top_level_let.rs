use enhance::prelude::*;

fn main() {
    let _ = model! {
        let keep = 7; //~ before `model!`
    };
}
