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
    fn mutable_inputs(_: &mut Dsl<Archive>, _: &mut Layout, _: &mut Dsl<Layout>) {}

    #[mutate]
    fn generic<T: enhance::Configurable>(_: &mut Dsl<T>) {}

    #[validate]
    fn anonymous_generic(_: &impl Managed) {}

    #[mutate]
    fn method(&mut self, _: &mut Dsl<Archive>) {}

    #[finalize]
    async fn waits(_: &mut ArchiveDsl<'_>) {}

    #[setup]
    fn setup(_: &mut Model, _: &Layout) {}
}

fn main() {
    // The plugin is still there.
    let _ = Model::new(Scope::global()).apply(Packing);
}
