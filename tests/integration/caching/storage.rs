//! The folder: damage, sharing and pruning.

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};

use enhance::prelude::*;
use tempfile::tempdir;

use super::fixture::*;

fn banner(model: &Model) -> String {
    model.get::<Banner>("banner").unwrap().text.clone()
}

fn cache_warnings(model: &Model) -> usize {
    model.warnings().iter().filter(|warning| warning.kind() == ProblemKind::Cache).count()
}

#[test]
fn any_damage_costs_a_warning_and_is_mended() {
    let damages: [fn(&mut Vec<u8>); 5] = [
        |bytes| bytes.clear(),
        |bytes| bytes.truncate(bytes.len() / 2),
        |bytes| *bytes.last_mut().unwrap() ^= 1,
        |bytes| bytes[14] = b'2',
        |bytes| bytes.push(0),
    ];
    for damage in damages {
        let dir = tempdir().unwrap();
        release(dir.path(), "");
        for file in entries(dir.path()) {
            let mut bytes = fs::read(&file).unwrap();
            damage(&mut bytes);
            fs::write(file, bytes).unwrap();
        }
        let damaged = release(dir.path(), "");
        assert_eq!(
            (banner(&damaged), ran(&damaged).len(), cache_warnings(&damaged)),
            ("series 1".into(), 3, 3)
        );
        let mended = release(dir.path(), "");
        assert_eq!((ran(&mended).len(), cache_warnings(&mended)), (0, 0));
    }
}

#[test]
fn an_entry_under_anothers_name_is_not_believed() {
    let (ours, theirs) = (tempdir().unwrap(), tempdir().unwrap());
    release(ours.path(), "");
    release(theirs.path(), "project.version = '9'");
    for foreign in entries(theirs.path()) {
        for own in entries(ours.path()) {
            fs::copy(&foreign, own).unwrap();
        }
        assert_eq!(banner(&release(ours.path(), "")), "series 1");
    }
}

#[test]
fn a_folder_that_cannot_be_written_warns_once() {
    let dir = tempdir().unwrap();
    fs::write(dir.path().join("file"), "").unwrap();
    let model = release(&dir.path().join("file/cache"), "");
    assert_eq!((banner(&model), cache_warnings(&model)), ("series 1".into(), 1));
}

#[test]
fn old_entries_are_pruned_and_other_files_are_left() {
    let dir = tempdir().unwrap();
    fs::write(dir.path().join("notes.entry"), "mine").unwrap();
    let run = |version: u32| {
        let mut model = Model::new(Scope::project("/base"));
        model.cache_with_limit(dir.path(), 4000).apply(Release).unwrap();
        model.load(Source::toml(format!("project.version = '{version}'"))).unwrap();
        model.close_all().unwrap();
    };
    (0..30).for_each(run);
    let size: u64 = entries(dir.path()).iter().map(|file| file.metadata().unwrap().len()).sum();
    assert!((1000..=4004).contains(&size), "{size}");
    assert_eq!(fs::read_to_string(dir.path().join("notes.entry")).unwrap(), "mine");
}

const SHARED_DIR: &str = "ENHANCE_TEST_CACHE_DIR";

/// Run by the tests below in processes of their own, and alone in a folder of its own.
#[test]
fn fills_a_cache() {
    let own = tempdir().unwrap();
    let dir = std::env::var_os(SHARED_DIR).map_or(own.path().to_owned(), Into::into);
    for version in 0..40 {
        let model = release(&dir, &format!("project.version = '{version}'"));
        assert_eq!((banner(&model), cache_warnings(&model)), (format!("series {version}"), 0));
    }
}

fn filler(program: &Path, dir: &Path) -> Command {
    let mut command = Command::new(program);
    command.arg("caching::storage::fills_a_cache").env(SHARED_DIR, dir).stdout(Stdio::null());
    command
}

#[test]
fn processes_share_a_folder_and_a_killed_one_harms_nothing() {
    let (dir, program) = (tempdir().unwrap(), std::env::current_exe().unwrap());
    let mut doomed = filler(&program, dir.path()).spawn().unwrap();
    while entries(dir.path()).len() < 5 && doomed.try_wait().unwrap().is_none() {
        std::thread::yield_now();
    }
    doomed.kill().unwrap();
    doomed.wait().unwrap();
    let sharers = [(); 2].map(|()| filler(&program, dir.path()).spawn().unwrap());
    assert!(sharers.map(|mut sharer| sharer.wait().unwrap().success()) == [true; 2]);
    assert_eq!(ran(&release(dir.path(), "project.version = '39'")), Vec::<String>::new());
}

#[test]
fn another_build_of_the_host_misses() {
    let (dir, program) = (tempdir().unwrap(), std::env::current_exe().unwrap());
    let home = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
    let host = home.path().join(program.file_name().unwrap());
    let mut counts = Vec::new();
    for is_rebuilt in [true, false, true] {
        if is_rebuilt {
            fs::copy(&program, &host).unwrap();
        }
        // Another test's child may hold the new file open for an instant, between fork and exec.
        let is_busy =
            |error: &std::io::Error| error.kind() == std::io::ErrorKind::ExecutableFileBusy;
        let status = std::iter::repeat_with(|| filler(&host, dir.path()).status())
            .find(|it| !it.as_ref().is_err_and(is_busy));
        assert!(status.unwrap().unwrap().success());
        counts.push(entries(dir.path()).len());
    }
    assert_eq!(counts, [120, 120, 240]);
}
