//! How one setting is written in a file, on the command line, in the environment and in a script.

use enhance_runtime::schema::{PropertyOptions, ScalarKind, Tagging};
use enhance_runtime::value::{Map, Value};
use indexmap::IndexSet;

use super::syntax::{
    ANY_VALUE, is_writable, list_word, nested, quoted, script_blocks, script_key, script_literal,
    toml_tables,
};
use super::variables::nested_leaves;
use super::writer::TopicWriter;
use crate::config::Format;
use crate::config::write::scalar;
use crate::docs::catalog::{
    ElementDoc, Form, PlacePattern, PlaceStep, SettingDoc, SettingRole, Ty, flattened, is_blank,
};
use crate::docs::page::{CodeSample, Phrase};
use crate::flag_names::{long_flag, negated_flag};

impl TopicWriter<'_> {
    /// One example in each syntax, and the TOML on one line if it fits there.
    pub(super) fn samples(&self, setting: &SettingDoc) -> (Vec<CodeSample>, Option<String>) {
        let Some((table, keys)) = self.example_table(setting) else { return (Vec::new(), None) };
        let (table, keys) = with_outer_companions(setting, table, keys);
        let assignment = |(key, value): (&String, &Value)| {
            format!("{} = {}", scalar::key(Format::Toml, key), scalar::inline(Format::Toml, value))
                .replace("\"<key>\"", "<key>")
        };
        let lines: Vec<_> = keys.iter().map(assignment).collect();
        let toml = toml_tables(&table).map(|headers| [headers, lines.clone()].concat());
        let dotted = |step: &PlaceStep| match step {
            PlaceStep::Key(key) => Some(format!("{}.", scalar::key(Format::Toml, key))),
            PlaceStep::AnyKey => Some("<key>.".to_owned()),
            _ => None,
        };
        let prefix: Option<String> = table.0.iter().map(dotted).collect();
        let one_line = prefix.filter(|_| lines.len() == 1).map(|prefix| prefix + &lines[0]);

        let document = nested(&table, keys.clone());
        let written =
            |format: Format| format.write(&document).unwrap_or_default().trim_end().to_owned();
        let statements = keys
            .iter()
            .map(|(key, value)| format!("{} = {}", script_key(key), script_literal(value)));
        let statements = statements.collect::<Vec<_>>().join("; ");
        let script = self
            .in_script(&self.with_element_name(&table, &setting.place), &statements)
            .filter(|_| setting.place.0.last() != Some(&PlaceStep::AnyKey));
        let variables = self.variable_lines(setting).into_iter().collect::<Vec<_>>();
        let samples = [
            ("TOML", "toml", toml.unwrap_or_default().join("\n")),
            ("YAML", "yaml", written(Format::Yaml)),
            ("JSON", "json", written(Format::Json)),
            ("Command line", "shell", self.command_lines(setting).join("\n")),
            ("Environment", "shell", variables.join("\n")),
            ("Script", "rhai", script.unwrap_or_default()),
        ];
        let samples = samples.into_iter().filter(|(.., code)| !code.is_empty());
        (
            samples.map(|(label, language, code)| CodeSample { label, language, code }).collect(),
            one_line,
        )
    }

    /// The table that an example of `setting` is written in, and the keys that it has there.
    fn example_table(&self, setting: &SettingDoc) -> Option<(PlacePattern, Map)> {
        let mut keys = setting.companions.clone();
        if setting.role == SettingRole::NewElement {
            return self.catalog.body(&setting.ty).map(|_| (setting.place.clone(), keys));
        }
        if !self.is_assignable(setting) {
            return None;
        }
        let (last, table) = setting.place.0.split_last()?;
        let key = match last {
            PlaceStep::Key(key) => key,
            _ => "<key>",
        };
        keys.insert(key.to_owned(), self.example(setting).unwrap_or(ANY_VALUE.into()));
        Some((PlacePattern(table.to_vec()), keys))
    }

    /// Whether a value is written for it, as opposed to for the keys inside it or not at all.
    fn is_assignable(&self, setting: &SettingDoc) -> bool {
        let ty = &setting.ty;
        let is_table = match self.catalog.body(ty) {
            Some(_) => self.shorthand_example(ty).is_none(),
            None => self.catalog.is_block(ty),
        };
        let is_declared_table = is_table && setting.options.example.is_some();
        let is_extension =
            matches!(ty, Ty::DynamicExtension) && setting.role != SettingRole::Variant;
        let is_fixed = setting.is_read_only && !self.catalog.is_growable(ty);
        (is_declared_table || !is_table)
            && !is_extension
            && !is_fixed
            && setting.role != SettingRole::Element
    }

    pub(super) fn example(&self, setting: &SettingDoc) -> Option<Value> {
        let default = setting.default.initial.value();
        match setting.role {
            SettingRole::Tag(tag) => default.or(setting.companions.get(tag)).cloned(),
            _ if matches!(setting.ty, Ty::DynamicExtension) => Some(Map::new().into()),
            _ => self.example_of(&setting.ty, setting.options, default),
        }
    }

    /// The declared example, or else the default if that makes a useful one, or else a generated
    /// value.
    pub(super) fn example_of(
        &self,
        ty: &Ty,
        options: &PropertyOptions,
        default: Option<&Value>,
    ) -> Option<Value> {
        if let Some(declared) = options.example {
            return Some(declared()).filter(is_writable);
        }
        // A list that appends would hold its default twice.
        let default =
            default.filter(|value| !is_blank(value) && is_writable(value) && !options.append);
        self.shorthand_example(ty)
            .or_else(|| default.cloned())
            .or_else(|| self.catalog.placeholder(ty))
            .or_else(|| self.catalog.example_with(ty, options))
    }

    /// The short form of a struct, if it needs no other key.
    fn shorthand_example(&self, ty: &Ty) -> Option<Value> {
        let body = self.catalog.body(ty)?;
        let key = body.shorthand?;
        let mut others = body.properties.iter().filter(|property| property.name != key);
        if others.any(|property| property.is_required) {
            return None;
        }
        let property = body.properties.iter().find(|property| property.name == key)?;
        self.catalog.property_example(property).filter(|value| value.as_map().is_none())
    }

    /// The place and the string that an argument or an environment variable sets in the example.
    fn example_words(&self, setting: &SettingDoc) -> Option<(PlacePattern, String)> {
        if !self.is_assignable(setting) {
            return None;
        }
        let example = self.example(setting);
        let (below, text) = match setting.role {
            SettingRole::Tag(_) => (Vec::new(), example?.to_string()),
            _ => self.words(&setting.ty, setting.options, example.as_ref())?,
        };
        Some((PlacePattern([setting.place.0.clone(), below].concat()), text))
    }

    /// The environment variables for the setting and for the scalars inside it, each with a value.
    fn variable_examples(&self, setting: &SettingDoc) -> Vec<(PlacePattern, String)> {
        // A variable cannot add a key to a flattened map, and an absent table has none yet.
        let is_absent = setting.role == SettingRole::DefaultEntry && setting.context.is_conditional;
        if self.host.ignores_environment || is_absent {
            return Vec::new();
        }
        let mut examples: Vec<_> = self.example_words(setting).into_iter().collect();
        let is_nested = self.is_assignable(setting) && !matches!(setting.role, SettingRole::Tag(_));
        for (below, ty) in
            nested_leaves(self.catalog, &setting.ty).into_iter().filter(|_| is_nested)
        {
            let place = PlacePattern([setting.place.0.clone(), below].concat());
            // The content of a variant has an entry of its own.
            let has_entry = matches!(self.catalog.form(&setting.ty), Some(Form::Enum { .. }));
            if !has_entry && !examples.iter().any(|(known, _)| *known == place) {
                let example = self.catalog.example(ty);
                examples
                    .push((place, example.as_ref().map_or(ANY_VALUE.to_owned(), Value::to_string)));
            }
        }
        examples
    }

    fn variable_lines(&self, setting: &SettingDoc) -> IndexSet<String> {
        let line = |(place, text): (PlacePattern, String)| {
            let settings = prerequisites(setting, &place).into_iter().chain([(place, text)]);
            let words = settings
                .map(|(at, text)| Some(format!("{}={}", self.variables.name(&at)?, quoted(&text))));
            Some(words.collect::<Option<Vec<_>>>()?.join(" "))
        };
        self.variable_examples(setting).into_iter().filter_map(line).collect()
    }

    pub(super) fn variable_fact(&self, setting: &SettingDoc) -> Phrase {
        let prefixed = self.variable_examples(setting).into_iter().filter_map(|(place, text)| {
            Some(Phrase::new().variable(self.variables.name(&place)?, quoted(&text)))
        });
        let exact = setting.options.env.iter().map(|name| Phrase::new().code(*name));
        Phrase::new().list(prefixed.chain(exact), ", ")
    }

    fn long_flag(&self, setting: &SettingDoc) -> Option<String> {
        let options = setting.options;
        (options.has_flag && setting.context.has_flags)
            .then(|| long_flag(&setting.place.path(), options.flag_name))
    }

    fn is_switch(&self, setting: &SettingDoc) -> bool {
        matches!(self.catalog.core(&setting.ty), Ty::Scalar(ScalarKind::Bool, _))
    }

    pub(super) fn flags(&self, setting: &SettingDoc) -> Phrase {
        let Some(long) = self.long_flag(setting) else { return Phrase::new() };
        let short = setting.options.short_flag.map(|letter| format!("-{letter}"));
        let negation = self.is_switch(setting).then(|| negated_flag(&long));
        Phrase::new().codes([short, Some(format!("--{long}")), negation].into_iter().flatten())
    }

    fn command_lines(&self, setting: &SettingDoc) -> Vec<String> {
        if setting.place.0.contains(&PlaceStep::Member) {
            return Vec::new();
        }
        let command =
            self.host.command.as_ref().map(|command| format!("{command} ")).unwrap_or_default();
        let set = |place: &PlacePattern, sign: &str, text: &str| {
            let option = self.host.set_option.as_ref()?;
            Some(format!("--{option} {}", quoted(&format!("{}{sign}{text}", place.path()))))
        };
        let set_all = |needed: Vec<(PlacePattern, String)>| -> String {
            needed.iter().filter_map(|(at, text)| Some(set(at, "=", text)? + " ")).collect()
        };
        if setting.role == SettingRole::NewElement {
            let arguments = set_all(creating_words(setting));
            return Vec::from_iter((!arguments.is_empty()).then(|| command + arguments.trim_end()));
        }
        let Some((place, text)) = self.example_words(setting) else { return Vec::new() };
        let before = set_all(prerequisites(setting, &place));
        let example = self.example(setting);
        let flag = self.long_flag(setting).map(|long| match &example {
            Some(Value::Bool(false)) if self.is_switch(setting) => negated_flag(&long),
            _ if self.is_switch(setting) => format!("--{long}"),
            Some(Value::List(elements)) => {
                let uses = elements
                    .iter()
                    .map(|element| format!("--{long} {}", quoted(&element.to_string())));
                uses.collect::<Vec<_>>().join(" ")
            }
            _ if place.0.last() == Some(&PlaceStep::AnyKey) => {
                format!("--{long} <key>={}", quoted(&text))
            }
            _ => format!("--{long} {}", quoted(&text)),
        });
        let is_list = matches!(self.catalog.core(&setting.ty), Ty::List(..));
        let addition =
            (is_list && self.catalog.is_growable(&setting.ty)).then(|| set(&place, "+=", &text));
        let arguments = flag.into_iter().chain(set(&place, "=", &text)).chain(addition.flatten());
        arguments.map(|argument| format!("{command}{before}{argument}")).collect()
    }

    /// The string that sets a value in an argument or environment variable, and the steps to the
    /// part that it sets, such as a map entry or a tag.
    fn words(
        &self,
        ty: &Ty,
        options: &PropertyOptions,
        example: Option<&Value>,
    ) -> Option<(Vec<PlaceStep>, String)> {
        let core = self.catalog.core(ty);
        let has_range = options.range.is_some();
        let is_text = |ty: &Ty| {
            matches!(self.catalog.core(ty), Ty::Scalar(..) | Ty::Any)
                || matches!(self.catalog.form(ty), Some(Form::Choice(_)))
        };
        let text = |value: Option<&Value>| value.map_or(ANY_VALUE.to_owned(), Value::to_string);
        match (core, self.catalog.form(core)) {
            (Ty::List(element, _), _) if is_text(element) => {
                let elements =
                    example.and_then(Value::as_list).filter(|elements| !elements.is_empty());
                Some((Vec::new(), elements.map_or(ANY_VALUE.to_owned(), list_word)))
            }
            (Ty::Map(entries), _) if is_text(&entries.value) => {
                // A generated value is the plainer example, unless the property has a `range`.
                let generated = self.catalog.example(&entries.value);
                let own = example.and_then(Value::as_map).and_then(|table| table.values().next());
                let entry = if has_range { own } else { generated.as_ref() };
                Some((vec![PlaceStep::AnyKey], text(entry)))
            }
            (_, Some(Form::Enum { tagging: Tagging::Internal(tag), .. })) => Some((
                vec![PlaceStep::Key((*tag).to_owned())],
                text(example.and_then(|value| value.get(tag))),
            )),
            _ if example
                .is_some_and(|value| value.as_map().is_some() || value.as_list().is_some()) =>
            {
                None
            }
            (_, Some(Form::Enum { .. } | Form::Struct(_))) => Some((Vec::new(), text(example))),
            _ => is_text(core).then(|| (Vec::new(), text(example))),
        }
    }

    /// `table` as a script reaches it. A script names a flattened element, which a file does not.
    fn with_element_name(&self, table: &PlacePattern, setting: &PlacePattern) -> PlacePattern {
        let elements = &self.catalog.elements;
        let is_first =
            |name: &str| matches!(setting.0.first(), Some(PlaceStep::Key(key)) if key == name);
        let flattened = || elements.iter().filter(|element| element.is_flattened);
        let declares_it = |element: &&ElementDoc| {
            let body = self.catalog.body(&element.ty);
            body.is_some_and(|body| body.properties.iter().any(|property| is_first(property.name)))
        };
        let owner = flattened().find(declares_it).or(flattened().next());
        let owner = owner.filter(|_| !elements.iter().any(|element| is_first(&element.path)));
        let name = owner.map(|element| PlaceStep::Key(element.path.clone()));
        PlacePattern(name.into_iter().chain(table.0.iter().cloned()).collect())
    }

    /// `statement` inside the blocks that lead to `place`, where blocks lead there. Only a model
    /// takes scripts.
    pub(super) fn in_script(&self, place: &PlacePattern, statement: &str) -> Option<String> {
        let (opening, depth) = script_blocks(place).filter(|_| self.is_model())?;
        Some(format!("{opening}{statement}{}", " }".repeat(depth)).replace("{  }", "{ }"))
    }
}

/// Moves an example out to the outermost table that needs other keys too, and adds those.
fn with_outer_companions(
    setting: &SettingDoc,
    mut table: PlacePattern,
    mut keys: Map,
) -> (PlacePattern, Map) {
    for (outer, companions) in setting.outer_companions.iter().rev() {
        let inner = nested(&PlacePattern(table.0.split_off(outer.0.len())), keys);
        keys = companions.clone();
        keys.extend(flattened(inner));
    }
    (table, keys)
}

/// What must be set along with `place`, which is in `setting`: the types of the elements and the
/// tags of the enums around it, and the required keys beside it.
fn prerequisites(setting: &SettingDoc, place: &PlacePattern) -> Vec<(PlacePattern, String)> {
    let selections = place.element_types().chain(place.tags());
    let mut needed: Vec<_> = selections.map(|(tag, name)| (tag, name.to_owned())).collect();
    let Some((_, table)) = setting.place.0.split_last() else { return needed };
    needed.extend(required_words(setting, &PlacePattern(table.to_vec())));
    needed
}

/// What creates the new element `setting`. Without a type, only a file or a script can.
fn creating_words(setting: &SettingDoc) -> Vec<(PlacePattern, String)> {
    if !matches!(setting.place.0.last(), Some(PlaceStep::Tag(..))) {
        return Vec::new();
    }
    let types = setting.place.element_types().map(|(at, kind)| (at, kind.to_owned()));
    types.chain(required_words(setting, &setting.place)).collect()
}

/// The required keys that `setting` needs in `table` and further out, each with a string that sets it.
fn required_words(setting: &SettingDoc, table: &PlacePattern) -> Vec<(PlacePattern, String)> {
    let is_plain = |value: &Value| value.as_map().is_none() && value.as_list().is_none();
    let outer = setting.outer_companions.iter().map(|(table, keys)| (table, keys));
    let mut needed = Vec::new();
    for (table, keys) in outer.chain([(table, &setting.companions)]) {
        for (key, value) in keys.iter() {
            let sibling = table.key(key);
            match value {
                _ if setting.place.0.starts_with(&sibling.0) => {}
                Value::List(all) if all.iter().all(is_plain) => {
                    needed.push((sibling, list_word(all)))
                }
                one if is_plain(one) => needed.push((sibling, one.to_string())),
                _ => {}
            }
        }
    }
    needed
}
