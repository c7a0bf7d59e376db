use super::*;

#[test]
fn a_file_is_decoded_however_it_was_saved_and_its_paths_start_beside_it() {
    let text = "model { archive {\r\n  output_dir = \"out\"\r  label = `é\r\nb`\r\n  include \"a\", \"t\"\r\n} }";
    let marked = format!("\u{feff}{text}");
    let dir = tempfile::tempdir().unwrap();
    let path = dir.path().join("build.rhai");
    for bytes in [
        text.as_bytes().to_vec(),
        marked.as_bytes().to_vec(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
    ] {
        std::fs::write(&path, bytes).unwrap();
        let archive: Closed<Archive> =
            applied(&Script::file(&path).unwrap()).unwrap().get("archive").unwrap();
        assert_eq!((&archive.output_dir, &*archive.label), (&dir.path().join("out"), "é\nb"));
        assert_eq!(archive.sources, [dir.path().join("a")]);
        assert_eq!(
            Closed::origin(&archive, "label").unwrap().to_string(),
            format!("{}:3:3", path.display())
        );
    }
    assert_problem(
        &Script::file(dir.path().join("gone.rhai")).unwrap_err(),
        ProblemKind::Io,
        &["gone.rhai"],
    );
}

#[test]
fn places_are_right_beyond_what_rhai_can_count() {
    let text = format!("{}{}let a = nobody", "\n".repeat(70_000), " ".repeat(70_000));
    assert_problem(&failure(&text), ProblemKind::UnknownName, &["build.rhai:70001:70009"]);
}
