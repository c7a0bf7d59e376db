use enhance::prelude::*;

#[derive(Managed)]
#[enhance(coerce)]
pub struct Archive {
    retries: u32,
}

pub struct Packing;

#[rules]
impl Packing {
    #[model("")]
    fn empty(_: &mut Dsl<Archive>) {}

    #[model("1foo")]
    fn digit(_: &mut Dsl<Archive>) {}

    #[model(name = "foo.bar")]
    fn dotted(_: &mut Dsl<Archive>) {}

    #[model]
    fn café(_: &mut Dsl<Archive>) {}

    #[model(archive)]
    fn unquoted(_: &mut Dsl<Archive>) {}

    #[mutate]
    fn paths(
        #[at("")] _: &mut Dsl<Archive>,
        #[at("foo bar")] _: &Archive,
        #[at("tasks..pack")] _: &Archive,
        #[at("tasks.a/b")] _: &Archive,
        #[at("tasks[x]")] _: &Archive,
        #[at("tasks.\"open")] _: &Archive,
    ) {
    }
}

fn main() {
    // The plugin is still there.
    let _ = Model::new(Scope::global()).apply(Packing);
}
