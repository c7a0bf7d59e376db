use enhance::prelude::*;

#[derive(Managed)]
#[enhance(coerce)]
pub struct Archive {
    retries: u32,
}

pub struct Packing;

#[rules]
impl Packing {
    #[mutate]
    fn input_by_value(_: &mut Dsl<Archive>, _: Layout) {}

    #[mutate]
    fn returns_a_value(_: &mut Dsl<Archive>) -> u32 {
        1
    }
}

fn main() {
    // The plugin is still there.
    let _ = Model::new(Scope::global()).apply(Packing);
}
