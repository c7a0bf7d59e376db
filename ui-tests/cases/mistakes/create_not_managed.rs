use enhance::prelude::*;

struct Notes { text: String }
fn main() -> enhance::Result<()> {
    let mut model = Model::new(Scope::project("."));
    model.create::<Notes>("n", |_| {})?; //~ derive(Managed)
    Ok(())
}
