use super::*;

fn line_of(archive: &Node<Archive>, path: &str) -> Option<u32> {
    archive.origin(path)?.line()
}

#[test]
fn a_value_from_a_file_has_its_line_and_column() {
    let dir = tempfile::tempdir().unwrap();
    let file = dir.path().join("dist.toml");
    std::fs::write(&file, "# Settings\nretries = 4\n[compression]\n  level = 1\n").unwrap();
    let mut archive = node::<Archive>();
    archive.load(Source::file(&file)).unwrap();
    assert_eq!(archive.origin("retries").unwrap().to_string(), format!("{}:2:1", file.display()));
    assert_eq!(
        archive.origin("compression.level").unwrap().to_string(),
        format!("{}:4:3", file.display())
    );
}

#[test]
fn a_value_from_rust_has_the_line_of_its_call() {
    let mut archive = node::<Archive>();
    let before = line!();
    archive.set("retries", 1).unwrap();
    archive.configure(|a| _ = a.compression(|c| _ = c.level(2))).unwrap();
    assert_eq!(archive.origin("retries").unwrap().file().unwrap().as_os_str(), file!());
    assert_eq!(line_of(&archive, "retries"), Some(before + 1));
    assert_eq!(line_of(&archive, "compression.level"), Some(before + 2));
}

#[test]
fn a_default_and_an_unknown_name_have_none() {
    let archive = loaded::<Archive>("[compression]\nthreads = 1");
    for path in ["retries", "compression.level", "colour", "sources[0]", "..."] {
        assert_eq!(archive.origin(path), None, "{path}");
    }
}

#[test]
fn the_last_write_that_was_taken_is_the_origin() {
    let mut archive = loaded::<Archive>("retries = 1");
    archive.load(Source::toml("\nretries = 1")).unwrap();
    archive.set("retries", -1).unwrap_err();
    archive.set("retries", Convention(9)).unwrap();
    assert_eq!(line_of(&archive, "retries"), Some(2));
}

#[test]
fn each_element_has_its_own_origin() {
    let mut archive = loaded::<Archive>("sources = [\n'a',\n'b',\n]");
    let (_, line) = (archive.add("sources", "c").unwrap(), line!());
    let lines = [0, 1, 2].map(|position| line_of(&archive, &format!("sources[{position}]")));
    assert_eq!(lines, [2, 3, line].map(Some));
    archive.load(Source::toml("sources = ['d']")).unwrap();
    assert_eq!((line_of(&archive, "sources[0]"), line_of(&archive, "sources[1]")), (Some(1), None));
}

#[test]
fn the_parts_of_a_whole_value_share_its_origin() {
    let mut archive = loaded::<Archive>("compression.level = 1");
    let whole = Compression { level: 2, threads: None };
    let (_, line) = (archive.set("compression", whole).unwrap(), line!());
    assert_eq!(line_of(&archive, "compression.level"), Some(line));
}
