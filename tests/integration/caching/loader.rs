//! A program that is started as `ld.so ./tool` is not mistaken for the loader.

use std::fs::File;
use std::path::Path;
use std::process::Command;
use std::time::SystemTime;

use super::fixture::{ran, release};

const CACHE_VARIABLE: &str = "ENHANCE_TEST_LOADER_CACHE";

#[test]
fn a_rebuild_is_a_miss() {
    // The test runs a copy of its own program, in which it only reports whether rules ran.
    if let Some(cache) = std::env::var_os(CACHE_VARIABLE) {
        let is_hit = !ran(&release(Path::new(&cache), "")).contains(&"banner".to_owned());
        return println!("hit: {is_hit}");
    }
    let maps = std::fs::read_to_string("/proc/self/maps").unwrap();
    let loader = maps.split_whitespace().find(|word| word.contains("/ld-")).unwrap();
    let dir = tempfile::tempdir().unwrap();
    let program = dir.path().join("tool");
    std::fs::copy(std::env::current_exe().unwrap(), &program).unwrap();
    let is_hit = || {
        let mut command = Command::new(loader);
        command.arg(&program).args(["loader::a_rebuild_is_a_miss", "--nocapture"]);
        let output = command.env(CACHE_VARIABLE, dir.path().join("cache")).output().unwrap();
        assert!(output.status.success(), "{output:?}");
        String::from_utf8_lossy(&output.stdout).contains("hit: true")
    };
    assert_eq!([is_hit(), is_hit()], [false, true]);
    File::open(&program).unwrap().set_modified(SystemTime::UNIX_EPOCH).unwrap();
    assert!(!is_hit());
}
