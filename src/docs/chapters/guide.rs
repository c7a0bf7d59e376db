//! The introduction, which applies to every property.

use super::TopicWriter;
use crate::docs::page::{PageBlock, Phrase, Topic};

impl TopicWriter<'_> {
    pub(super) fn guide(&self) -> Topic {
        let title = "How to set a value".to_owned();
        let mut topic = Topic {
            anchors: vec!["guide".to_owned()],
            title,
            category: "guide",
            ..Topic::default()
        };
        let is_model = self.catalog.root.is_none();
        let order = if is_model {
            "Plugins set values first. Files, scripts and variables follow in the order in which they are loaded, and the command line has the last word."
        } else {
            "Files, variables and arguments apply in the order in which they are loaded, and the last one wins."
        };
        topic.blocks.push(PageBlock::Paragraph(
            Phrase::from(order)
                .words(" In the examples, a word in angle brackets is yours to choose."),
        ));
        let in_code = if self.catalog.rejects_relative_paths {
            "Rust needs an absolute one"
        } else {
            "in Rust from the project's folder"
        };
        let (files, script) = if is_model {
            (
                "a file or a script",
                "Blocks nest inside `model { }`. `=` replaces, `+=` adds to a collection, and `-=` removes from it.",
            )
        } else {
            ("a file", "")
        };
        let paths = format!(
            "In {files} a relative path starts from that file's folder, on the command line and in \
             a variable from the working directory, and {in_code}. `~/` is the home folder."
        );
        let variables = Phrase::new().words("A name is ").code(self.variables.prefix()).words(
            " and the path in capitals, where `__` always starts a level. A list is \
             comma-separated, and empty text clears an optional value.",
        );
        topic.facts([
            ("File", "TOML is shown; JSON and YAML have the same keys. Tables merge key by key, and lists replace. `null`, or `{}` in TOML, clears an optional scalar or list.".into()),
            ("Command line", "`--set path=value` sets, `--set path+=value` adds to a collection, and `--set path-=value` removes from it.".into()),
            ("Environment", variables),
            ("Script", script.into()),
            ("Rust", "The methods are those of the type's handle, which a rule or a `configure` block receives.".into()),
            ("Paths", Phrase::from(&*paths)),
        ]);
        topic
    }
}
