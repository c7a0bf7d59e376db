use enhance::prelude::*;

#[derive(Managed)]
#[enhance(coerce)]
struct Archive {
    retries: u32,
}

fn main() -> enhance::Result<()> {
    let mut model = Model::new(Scope::project("."));
    model.create::<Archive>("archive", |_| {})?;
    let archive = model.get("archive")?; //~ explicit type
    println!("{}", archive.retries);
    model.close_all()?;
    Ok(())
}
