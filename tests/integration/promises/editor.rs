//! Setting and unsetting keys in a file.

use std::fs;

use enhance::config::{Editor, FileEdit};
use enhance::prelude::*;

#[derive(Managed)]
struct Tidy {
    #[managed(alias = "width")]
    line_width: u32,
}

#[test]
fn an_editor_changes_one_key_for_a_node_or_a_model() -> enhance::Result<()> {
    let root = tempfile::tempdir().unwrap();
    let path = root.path().join("tidy.toml");
    fs::write(&path, "[tidy]\nwidth = 1 # narrow\n").unwrap();
    let file = Source::find_up("tidy.toml").starting_at(root.path());

    let edit: FileEdit = Editor::for_node::<Tidy>(file.clone().under("tidy")).set("width", "2")?;
    assert_eq!((edit.path(), edit.key()), (&*path, "line_width"));
    assert!(edit.is_changed() && !edit.is_secret() && edit.warnings().is_empty());

    let for_model = Editor::for_model(file.clone(), |file| {
        let mut model = Model::new(Scope::global());
        model.create::<Tidy>("tidy", |_| {})?;
        model.load(file).map(|()| model)
    });
    for_model.set("tidy.line_width", "3")?;
    assert_eq!(fs::read_to_string(&path).unwrap(), "[tidy]\nwidth = 3 # narrow\n");

    let for_node = Editor::for_node_with(file.under("tidy"), |file| {
        let mut node = Node::<Tidy>::new(Scope::global());
        node.load(file).map(|()| node)
    });
    for_node.unset("line_width")?;
    assert_eq!(fs::read_to_string(&path).unwrap(), "[tidy]\n# narrow\n");
    Ok(())
}
