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
    fn no_subject() {}

    #[validate]
    fn nothing_to_judge() {}

    #[model]
    fn nothing_made(_: &Layout) {}

    #[model]
    fn only_an_outcome() -> Result<(), String> {
        Ok(())
    }

    #[defaults]
    fn shared_subject(_: &Archive) {}

    #[validate]
    fn mutable_subject(_: &mut Dsl<Archive>) {}

    #[model]
    fn created_at(#[at("archive")] _: &mut Dsl<Archive>) {}
}

fn main() {
    // The plugin is still there.
    let _ = Model::new(Scope::global()).apply(Packing);
}
