//! `model!`, a script and a file mean the same.

use enhance::Block;

use super::*;

#[rustfmt::skip]
fn cases() -> Vec<(Block, &'static str, &'static str)> {
    vec![
        (model! { archive { retries = 5; } }, "archive { retries = 5 }", "archive.retries = 5"),
        (model! { archive { retries = "5"; } }, "archive { retries = \"5\" }", "archive.retries = '5'"),
        (model! { archive { label = 7; } }, "archive { label = 7 }", "archive.label = 7"),
        (model! { archive { format = "TarGz"; } }, "archive { format = \"TarGz\" }", "archive.format = 'TarGz'"),
        (model! { archive { output_dir = "a/../b"; } }, "archive { output_dir = \"a/../b\" }", "archive.output_dir = 'a/../b'"),
        (model! { archive { sources("a", "b"); sources += "c"; } }, "archive { sources \"a\", \"b\"; sources += \"c\" }", "archive.sources = ['a', 'b', 'c']"),
        (model! { archive { tags("a"); tags = ["b"]; } }, "archive { tags(\"a\"); tags = [\"b\"] }", "archive.tags = 'b'"),
        (model! { archive { compression { level = 9; } } }, "archive { compression { level = 9 } }", "[archive.compression]\nlevel = 9"),
        (model! { archive { signing { key = "k"; } } }, "archive.signing.key = \"k\"", "archive.signing.key = 'k'"),
        (model! { archive { env.HOME = "/h"; } }, "archive { env { HOME = \"/h\" } }", "archive.env.HOME = '/h'"),
        (model! { archive { ext { channel = "beta"; } } }, "archive { ext { channel = \"beta\" } }", "archive.ext.channel = 'beta'"),
        (model! { archive { backup { level = 2; } } }, "archive { backup { level = 2 } }", "archive.backup.level = 2"),
        (model! { archive { label = $("project.version"); } }, "archive { label = $(\"project.version\") }", "archive.label = '${project.version}'"),
        (model! { tasks { docs(Pack) { enabled = true; } } }, "tasks { docs(pack) { enabled = true } }", "[tasks.docs]\ntype = 'pack'\nenabled = true"),
        (model! { archive { retries = -1; } }, "archive { retries = -1 }", "archive.retries = -1"),
        (model! { archive { retries = 1.5; } }, "archive { retries = 1.5 }", "archive.retries = 1.5"),
        (model! { archive { retires = 1; } }, "archive { retires = 1 }", "archive.retires = 1"),
        (model! { archive { format = "zip"; } }, "archive { format = \"zip\" }", "archive.format = 'zip'"),
        (model! { project { jobs = "2"; } }, "project { jobs = \"2\" }", "project.jobs = '2'"),
        (model! { project { id = "x"; } }, "project { id = \"x\" }", "project.id = 'x'"),
    ]
}

fn result(
    configure: impl FnOnce(&mut Model) -> enhance::Result<()>,
) -> Result<Value, Vec<(ProblemKind, String)>> {
    let mut model = new_model();
    let exported =
        configure(&mut model).and_then(|()| model.close_all()).and_then(|()| model.export());
    exported.map_err(|error| {
        error.problems().iter().map(|it| (it.kind(), it.path().to_owned())).collect()
    })
}

#[test]
fn one_table_of_cases_gives_equal_results() {
    let untouched = result(|_| Ok(()));
    for (block, script, toml) in cases() {
        let scripted = result(|model| {
            model.apply(Script::compile("build.rhai", format!("model {{ {script} }}"))?)
        });
        assert_ne!(scripted, untouched, "{script}");
        assert_eq!(scripted, result(|model| model.apply(block)), "{script}");
        assert_eq!(
            scripted,
            result(|model| model.load(Source::toml(toml).interpolate())),
            "{script}"
        );
    }
}
