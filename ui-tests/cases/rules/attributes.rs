use enhance::prelude::*;

#[derive(Managed)]
#[enhance(coerce)]
pub struct Archive {
    retries: u32,
}

pub struct Packing;

#[rules(id = "", cachable)]
impl Packing {
    fn forgotten(_: &mut Dsl<Archive>) {}

    fn forgotten_check(#[at("archive")] _: &Archive) {}

    #[defaults]
    #[mutate]
    fn two_kinds(_: &mut Dsl<Archive>) {}

    #[mutate("archive")]
    fn with_argument(_: &mut Dsl<Archive>) {}

    #[mutate]
    #[at("archive")]
    fn misplaced(_: &mut Dsl<Archive>) {}

    #[mutate]
    fn twice(#[at("a")] #[at("b")] _: &mut Dsl<Archive>, #[at(layout)] _: &Layout) {}
}

#[rules]
pub struct NotAnImpl;

#[rules]
impl Default for Packing {
    fn default() -> Self {
        Self
    }
}

fn main() {
    // The plugin is still there.
    let _ = Model::new(Scope::global()).apply(Packing);
}
