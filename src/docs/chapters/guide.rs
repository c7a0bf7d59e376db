//! The introduction for users: where settings are read from, and a whole file.

use enhance_runtime::value::{Map, Value};

use super::writer::TopicWriter;
use crate::config::Format;
use crate::config::write::scalar;
use crate::docs::catalog::{PLUGINS_KEY, PlaceStep, SettingDoc, SettingRole, is_blank};
use crate::docs::page::{CodeSample, PageBlock, Phrase, Topic};

/// Optional settings fill the example file up to this many.
const EXAMPLE_SETTINGS: usize = 6;

/// Why a setting could be in the example file, the best reason first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum ExampleValue {
    Required,
    Declared,
    Default,
    Generated,
}

impl TopicWriter<'_> {
    pub(super) fn guide(&self) -> Vec<Topic> {
        let mut topic = Topic::titled("guide", "How to set a value", "guide");
        let order = if !self.host.files.is_empty() {
            "The sources below are listed lowest precedence first."
        } else if self.is_model() {
            "Sources apply in the order in which they are loaded, and the command line takes precedence."
        } else {
            "Sources apply in the order in which they are loaded, and the last takes precedence."
        };
        topic.blocks.push(PageBlock::Paragraph(
            Phrase::from(order).words(" Replace a word in angle brackets with your own."),
        ));
        let mut facts = Vec::new();
        for file in &self.host.files {
            facts.push((
                "File",
                Phrase::new().code(&file.name).text(", ").words(&file.location).text("."),
            ));
        }
        let variables = Phrase::new().code(self.variables.prefix()).words(
            " and the key in capitals. `__` always starts a level, and commas separate a list.",
        );
        let arguments = self.host.set_option.as_ref().map(|option| {
            Phrase::new()
                .code(format!("--{option} key=value"))
                .words(" sets, `+=` adds and `-=` removes.")
        });
        let scripts = "Blocks nest inside `model { }`, with `=`, `+=` and `-=`.";
        let editor = self.host.command_that_saves_schema().map(|command| {
            Phrase::from("Run ")
                .code(command)
                .words(" for completion in a file that names the schema.")
        });
        facts.extend([
            ("Environment", if self.host.ignores_environment { Phrase::new() } else { variables }),
            ("Command line", arguments.unwrap_or_default()),
            ("Script", if self.is_model() { scripts.into() } else { Phrase::new() }),
            ("Merging", "Tables merge by key, and lists are replaced. To edit a collection, write `\"$add\" = { key = [..] }` or `\"$remove\"` in its table. `null`, or `{}` in TOML, clears an optional value.".into()),
            ("Paths", "Relative to the file that has them, or else to the working directory. `~/` is the home directory.".into()),
            ("Editors", editor.unwrap_or_default()),
        ]);
        topic.facts(facts);
        [topic].into_iter().chain(self.example_file()).collect()
    }

    /// A file that loads: every required setting, those with a declared example, and a few others.
    fn example_file(&self) -> Option<Topic> {
        let mut candidates = Vec::new();
        for setting in self.settings.iter().filter(|setting| self.suits_example_file(setting)) {
            let has_plain_default =
                setting.default.initial.value().is_some_and(|value| !is_blank(value))
                    && setting.default.follows.wording().is_none();
            let priority = if setting.default.is_required {
                ExampleValue::Required
            } else if setting.options.example.is_some() {
                ExampleValue::Declared
            } else if has_plain_default {
                ExampleValue::Default
            } else {
                ExampleValue::Generated
            };
            candidates.extend(self.example(setting).map(|value| (priority, setting, value)));
        }
        let mut priorities: Vec<_> =
            candidates.iter().map(|(priority, ..)| *priority).enumerate().collect();
        priorities.sort_by_key(|(_, priority)| *priority);
        let required =
            priorities.iter().filter(|(_, priority)| *priority == ExampleValue::Required).count();
        // A generated value may fail a validator, so it is used only if there is nothing better.
        let reliable =
            priorities.iter().filter(|(_, priority)| *priority < ExampleValue::Generated).count();
        priorities.truncate(reliable.min(EXAMPLE_SETTINGS).max(required).max(1));
        priorities.sort_unstable();

        let mut file = Map::new();
        for (position, _) in priorities {
            let (_, setting, value) = &candidates[position];
            insert(&mut file, &setting.place.0, value.clone());
        }
        if file.is_empty() {
            return None;
        }
        let mut plugins = self.plugins_that_create(&file);
        plugins.sort_unstable();
        plugins.dedup();
        if !plugins.is_empty() {
            file.shift_insert(0, PLUGINS_KEY.to_owned(), plugins.into());
        }
        let url = scalar::inline(Format::Json, &self.host.schema_location().into());
        let directive = format!("#:schema {}\n\n", url.trim_matches('"'));
        let file = Value::Map(file);
        let sample = |label, language, format: Format, start: &str| {
            let code = format!("{start}{}", format.write(&file).ok()?.trim_end());
            Some(CodeSample { label, language, code })
        };
        let samples = [
            sample("TOML", "toml", Format::Toml, &directive),
            sample("YAML", "yaml", Format::Yaml, ""),
            sample("JSON", "json", Format::Json, ""),
        ];
        let mut topic = Topic::titled("guide", "An example file", "example");
        topic.samples(samples.into_iter().flatten().collect(), None);
        Some(topic)
    }

    fn suits_example_file(&self, setting: &SettingDoc) -> bool {
        let is_member = matches!(setting.role, SettingRole::Property(_));
        let is_by_name = setting.place.0.iter().all(|step| matches!(step, PlaceStep::Key(_)));
        let is_usual =
            setting.notes.is_stable() && !setting.secrecy.is_secret() && !setting.context.is_added;
        is_member
            && is_by_name
            && (setting.default.is_required || is_usual)
            && !setting.context.is_conditional
            && !setting.is_read_only
            && !self.catalog.is_block(&setting.ty)
    }

    /// The ids of the plugins that create the top-level tables of `file`.
    fn plugins_that_create(&self, file: &Map) -> Vec<&str> {
        let elements =
            self.catalog.elements.iter().filter(|element| file.contains_key(&element.path));
        let creators = elements.filter_map(|element| element.creator()?.plugin.as_deref());
        let has_id = |name: &&str| {
            self.catalog.plugins.iter().any(|plugin| plugin.name == *name && plugin.has_id)
        };
        creators.filter(has_id).collect()
    }
}

fn insert(table: &mut Map, steps: &[PlaceStep], value: Value) {
    match steps {
        [PlaceStep::Key(key)] => _ = table.insert(key.clone(), value),
        [PlaceStep::Key(key), below @ ..] => {
            if let Value::Map(inner) = table.entry(key.clone()).or_insert(Map::new().into()) {
                insert(inner, below, value);
            }
        }
        _ => {}
    }
}
