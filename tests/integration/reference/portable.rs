//! No output depends on the machine that made it.

use std::path::{Path, PathBuf};

use enhance::docs::{Reference, values_html};
use enhance::prelude::*;

use super::fixtures::model;
use super::pages::*;

fn configured(dir: &Path) -> Model {
    let file = dir.join("dist.toml");
    let text =
        "[archive]\nsources = ['docs', '../shared']\next.mine = 1\n[tasks.extra]\ntype = 'pack'\n";
    std::fs::write(&file, text).unwrap();
    let mut model = model(dir);
    model.load(Source::file(file)).unwrap();
    let note = format!("built in {}", dir.join("build").display());
    model.load(Source::args([format!("tasks.pack.label={note}")])).unwrap();
    model
}

#[test]
fn two_folders_give_the_same_text() {
    let outputs = || {
        let dir = tempfile::tempdir().unwrap();
        let model = configured(dir.path());
        let mut outputs = vec![values_html(&model).unwrap()];
        outputs.extend(every_output(&Reference::of_model(&model).unwrap()));
        for output in &outputs {
            assert_lacks(output, &[dir.path().to_str().unwrap(), env!("CARGO_MANIFEST_DIR")]);
        }
        outputs
    };
    assert_eq!(outputs(), outputs());
}

#[test]
fn what_a_user_loaded_is_not_in_the_reference() {
    let dir = tempfile::tempdir().unwrap();
    let plain = every_output(&Reference::of_model(&model("/srv/app")).unwrap());
    let model = configured(dir.path());
    assert_eq!(every_output(&Reference::of_model(&model).unwrap()), plain);
    model.close_all().unwrap();
    assert_eq!(every_output(&Reference::of_model(&model).unwrap()), plain);
}

#[test]
fn a_default_that_names_a_folder_of_this_machine_is_not_shown() {
    #[derive(Managed)]
    struct Folders {
        #[managed(default = std::env::current_dir().unwrap())]
        here: PathBuf,
        #[managed(default = concat!(env!("CARGO_MANIFEST_DIR"), "/data"))]
        text: String,
        #[managed(default = std::env::temp_dir())]
        temporary: PathBuf,
        #[managed(default = "~/.cache/tool")]
        cache: PathBuf,
        #[managed(default = "/etc/tool")]
        system: PathBuf,
    }
    let reference = Reference::of::<Folders>();
    for output in every_output(&reference) {
        assert_lacks(
            &output,
            &[env!("CARGO_MANIFEST_DIR"), std::env::temp_dir().to_str().unwrap()],
        );
        assert_has(&output, &["~/.cache/tool", "/etc/tool"]);
    }
    assert_has(topic(&reference.markdown(), "type-Folders.here"), &["computed at run time"]);
}
