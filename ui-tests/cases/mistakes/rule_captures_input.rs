use enhance::prelude::*;

#[derive(Managed)]
#[enhance(coerce)]
struct Backup {
    target: std::path::PathBuf,
}

struct Backups;

#[rules]
impl Backups {
    #[model]
    fn backups(backups: &mut Dsl<ModelMap<Backup>>, layout: &Layout) {
        backups.create("daily", move |backup| { //~ Closed<Layout>
            backup.target(&layout.build_dir);
        });
    }
}

fn main() {
    let _ = Model::new(Scope::host()).apply(Backups);
}
