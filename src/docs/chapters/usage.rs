//! How one property is set in a file, on the command line, in a variable, in a script and in Rust.

use enhance_runtime::names::is_element_name;
use enhance_runtime::schema::ScalarKind;
use enhance_runtime::value::Value;

use super::Author;
use crate::config::Format;
use crate::config::write::{self, scalar};
use crate::docs::catalog::{
    Accessor, Form, PlacePattern, PlaceStep, Property, TYPE_KEY, Ty, is_blank,
};

const ANY_VALUE: &str = "<value>";
const ANY_ELEMENT: &str = "<element>";

/// What a property belongs to.
pub(super) struct PropertyOwner<'a> {
    pub places: Vec<PlacePattern>,
    /// What Rust code calls the handle. An enum's fields have none.
    pub handle: Option<&'a str>,
}

type Usage = Vec<(&'static str, Vec<String>)>;

impl Author<'_> {
    pub(super) fn usage(&self, property: &Property, owner: &PropertyOwner<'_>) -> Usage {
        let core = self.catalog.core(&property.ty);
        if self.catalog.is_block(core) {
            return self.block_usage(property, owner);
        }
        let grows = self.catalog.grows(core);
        if property.is_read_only && !grows {
            return Usage::new();
        }
        let example = self.example(property);
        let (name, first) = (property.name, owner.places.first());
        let shown =
            |write: fn(&Value) -> String| example.as_ref().map_or(ANY_VALUE.to_owned(), write);
        let toml = shown(|value| scalar::inline(Format::Toml, value));
        let line = format!("{} = {toml}", scalar::key(Format::Toml, name));
        let file = first.and_then(toml_tables).map(|tables| [tables, vec![line]].concat());

        let (key, literal) = (script_key(name), shown(script_literal));
        let mut statements = vec![format!("{key} = {literal}")];
        statements.extend(grows.then(|| format!("{key} += {literal}")));
        let has_method = property.has_set_method && key == name;
        statements.extend(has_method.then(|| format!("{key}({literal})")));

        let words = self.words(core, example.as_ref());
        let words_at = |place: &PlacePattern| {
            let (below, text) = words.clone()?;
            Some((below.into_iter().fold(place.key(name), |place, step| place.then(step)), text))
        };
        let variable = |(place, text): (PlacePattern, String)| {
            let settings = place.tags().chain([(place.clone(), &*text)]);
            let words = settings
                .map(|(at, text)| Some(format!("{}={}", self.variables.name(&at)?, quoted(text))));
            Some(words.collect::<Option<Vec<_>>>()?.join(" "))
        };
        let variables: indexmap::IndexSet<_> =
            owner.places.iter().filter_map(words_at).filter_map(variable).collect();
        let adds = grows && matches!(core, Ty::List(..));
        let arguments =
            first.and_then(words_at).map(|(place, text)| self.arguments(&place, &text, adds));
        vec![
            ("File", file.unwrap_or_default()),
            ("Command line", arguments.unwrap_or_default()),
            ("Environment", variables.into_iter().collect()),
            ("Script", self.in_script(first, statements)),
            ("Rust", in_rust(property, owner, example.as_ref(), grows)),
        ]
    }

    /// The default where it shows the form of a value, and otherwise one that does.
    fn example(&self, property: &Property) -> Option<Value> {
        let is_reference =
            |ty: &Ty| matches!(self.catalog.core(ty), Ty::Scalar(ScalarKind::Reference(_), _));
        let default = property.initial.value().filter(|it| !is_blank(it) && is_writable(it));
        // A list that appends would hold its default twice.
        let default = default.filter(|_| !property.options.append);
        default.cloned().or_else(|| match self.catalog.core(&property.ty) {
            one if is_reference(one) => Some(ANY_ELEMENT.into()),
            Ty::List(element, _) if is_reference(element) => Some([ANY_ELEMENT].into()),
            ty => self.catalog.example(ty),
        })
    }

    fn block_usage(&self, property: &Property, owner: &PropertyOwner<'_>) -> Usage {
        let first = owner.places.first();
        let accessor = property.accessor.filter(|it| it.enhancements.actions && !property.is_lazy);
        let rust = owner
            .handle
            .zip(accessor)
            .map(|(handle, it)| rust_call(handle, it, &format!("{0}(|{0}| {{ .. }})", it.field)));
        vec![
            ("File", first.and_then(|it| toml_tables(&it.key(property.name))).unwrap_or_default()),
            (
                "Script",
                self.in_script(first, vec![format!("{} {{ .. }}", script_key(property.name))]),
            ),
            ("Rust", rust.into_iter().collect()),
        ]
    }

    /// The text that sets a value of type `core`, and the way on to the part that it sets.
    fn words(&self, core: &Ty, example: Option<&Value>) -> Option<(Vec<PlaceStep>, String)> {
        let is_text = |ty: &Ty| {
            matches!(self.catalog.core(ty), Ty::Scalar(..) | Ty::Any)
                || matches!(self.catalog.form(ty), Some(Form::Choice(_)))
        };
        let text = |value: Option<&Value>| value.map_or(ANY_VALUE.to_owned(), Value::to_string);
        match (core, self.catalog.form(core)) {
            (Ty::List(element, _), _) if is_text(element) => {
                let elements = example.and_then(Value::as_list).filter(|it| !it.is_empty());
                let word = |element: &Value| element.to_string().replace(',', "\\,");
                let words = elements.map(|all| all.iter().map(word).collect::<Vec<_>>().join(","));
                Some((Vec::new(), words.unwrap_or(ANY_VALUE.to_owned())))
            }
            (Ty::Map(entries), _) if is_text(&entries.value) => {
                Some((vec![PlaceStep::AnyKey], text(self.catalog.example(&entries.value).as_ref())))
            }
            (_, Some(Form::Enum { tag: Some(tag), .. })) => Some((
                vec![PlaceStep::Key((*tag).to_owned())],
                text(example.and_then(|it| it.get(tag))),
            )),
            _ if example.is_some_and(|it| it.as_map().is_some() || it.as_list().is_some()) => None,
            (_, Some(Form::Enum { .. })) => Some((Vec::new(), text(example))),
            _ => is_text(core).then(|| (Vec::new(), text(example))),
        }
    }

    fn arguments(&self, place: &PlacePattern, text: &str, adds: bool) -> Vec<String> {
        let command = self.host.command.as_ref().map(|it| format!("{it} ")).unwrap_or_default();
        let set = |place: &PlacePattern, sign: &str, text: &str| {
            format!("--set {}", quoted(&format!("{}{sign}{text}", place.path())))
        };
        let tags: String = place.tags().map(|(tag, name)| set(&tag, "=", name) + " ").collect();
        let argument = |sign: &str| format!("{command}{tags}{}", set(place, sign, text));
        let signs = if adds { &["=", "+="][..] } else { &["="] };
        signs
            .iter()
            .filter(|_| !place.0.contains(&PlaceStep::Member))
            .map(|sign| argument(sign))
            .collect()
    }

    /// Each statement inside the blocks that lead to `place`, where blocks lead there. Only a model
    /// takes scripts.
    pub(super) fn in_script(
        &self,
        place: Option<&PlacePattern>,
        statements: Vec<String>,
    ) -> Vec<String> {
        if self.catalog.root.is_some() {
            return Vec::new();
        }
        let (opening, depth) = place.and_then(script_blocks).unwrap_or_default();
        statements.iter().map(|it| format!("{opening}{it}{}", " }".repeat(depth))).collect()
    }
}

fn is_writable(value: &Value) -> bool {
    [Format::Toml, Format::Json].into_iter().all(|format| write::check(format, value).is_ok())
}

/// The headers and tags that lead to the table at `place`.
pub(super) fn toml_tables(place: &PlacePattern) -> Option<Vec<String>> {
    let (mut lines, mut keys, mut is_open) = (Vec::new(), Vec::new(), true);
    for step in &place.0 {
        match step {
            PlaceStep::Key(key) => keys.push(scalar::key(Format::Toml, key).into_owned()),
            PlaceStep::AnyKey => keys.push("<key>".to_owned()),
            PlaceStep::AnyName => keys.push("<name>".to_owned()),
            // No header leads into a list of lists.
            PlaceStep::Index | PlaceStep::Member if is_open => return None,
            PlaceStep::Index | PlaceStep::Member => lines.push(format!("[[{}]]", keys.join("."))),
            PlaceStep::Tag(key, name) => {
                lines.extend((!is_open).then(|| format!("[{}]", keys.join("."))));
                let name = scalar::inline(Format::Toml, &name.into());
                lines.push(format!("{} = {name}", scalar::key(Format::Toml, key)));
            }
        }
        is_open = matches!(step, PlaceStep::Index | PlaceStep::Member | PlaceStep::Tag(..));
    }
    lines.extend((!is_open).then(|| format!("[{}]", keys.join("."))));
    Some(lines)
}

/// The text that leads to `place`, and how many blocks it opens.
fn script_blocks(place: &PlacePattern) -> Option<(String, usize)> {
    let (mut opening, mut depth) = (String::new(), 0);
    let mut steps = place.0.iter().peekable();
    while let Some(step) = steps.next() {
        let kind = steps
            .next_if(|it| *step == PlaceStep::AnyName && matches!(it, PlaceStep::Tag(TYPE_KEY, _)));
        let block = match (step, kind) {
            (PlaceStep::Key(key), _) => script_key(key),
            (PlaceStep::AnyName, Some(PlaceStep::Tag(_, kind))) => {
                format!("<name>({})", script_key(kind))
            }
            (PlaceStep::AnyName, _) => "<name>".to_owned(),
            (PlaceStep::Tag(tag, name), _) => {
                opening += &format!("{} = {}; ", script_key(tag), script_literal(&name.into()));
                continue;
            }
            _ => return None,
        };
        opening += &format!("{block} {{ ");
        depth += 1;
    }
    Some((opening, depth))
}

fn script_key(key: &str) -> String {
    match is_element_name(key) && !key.contains('-') {
        true => key.to_owned(),
        false => scalar::inline(Format::Json, &key.into()),
    }
}

pub(super) fn script_literal(value: &Value) -> String {
    match value {
        Value::List(all) => {
            format!("[{}]", all.iter().map(script_literal).collect::<Vec<_>>().join(", "))
        }
        Value::Map(table) => {
            let entry = |(key, part): (&String, _)| {
                format!("{}: {}", script_key(key), script_literal(part))
            };
            format!("#{{{}}}", table.iter().map(entry).collect::<Vec<_>>().join(", "))
        }
        other => scalar::inline(Format::Json, other),
    }
}

/// `None` for what only a value of the user's own type can say.
pub(super) fn rust_literal(value: &Value) -> Option<String> {
    match value {
        Value::List(all) if !all.is_empty() => Some(format!(
            "[{}]",
            all.iter().map(rust_literal).collect::<Option<Vec<_>>>()?.join(", ")
        )),
        Value::Bool(_) | Value::Number(_) => Some(scalar::inline(Format::Json, value)),
        Value::String(text) => Some(format!("{text:?}")),
        _ => None,
    }
}

fn rust_call(handle: &str, accessor: Accessor, call: &str) -> String {
    match accessor.through {
        Some(field) => format!("{handle}.{field}(|it| {{ it.{call}; }});"),
        None => format!("{handle}.{call};"),
    }
}

fn in_rust(
    property: &Property,
    owner: &PropertyOwner<'_>,
    example: Option<&Value>,
    grows: bool,
) -> Vec<String> {
    let Some(handle) = owner.handle else { return Vec::new() };
    let value = example.and_then(rust_literal).unwrap_or(ANY_VALUE.to_owned());
    let by_name = |method: &str| {
        format!(
            "{handle}.{method}({:?}, {value});",
            PlacePattern::default().key(property.name).path()
        )
    };
    let call = |accessor, method: &str| rust_call(handle, accessor, &format!("{method}({value})"));
    let setter = property.accessor.filter(|it| it.enhancements.setters);
    let setter = setter.map(|it| call(it, &format!("set_{}", it.field.trim_start_matches("r#"))));
    let set_method =
        property.accessor.filter(|it| it.enhancements.set_methods).map(|it| call(it, it.field));
    if grows {
        let adds = set_method.unwrap_or_else(|| by_name("add"));
        return vec![setter.unwrap_or_else(|| by_name("set")), format!("{adds} // adds")];
    }
    let typed: Vec<_> = set_method.into_iter().chain(setter).collect();
    if typed.is_empty() { vec![by_name("set")] } else { typed }
}

/// A word for a POSIX shell. What stands in angle brackets is for the reader to replace.
fn quoted(word: &str) -> String {
    let bare = [ANY_VALUE, ANY_ELEMENT, "<key>", "<name>"]
        .iter()
        .fold(word.to_owned(), |word, it| word.replace(it, ""));
    match bare.chars().all(|c| c.is_alphanumeric() || "_-+=.,/:@%".contains(c)) {
        true => word.to_owned(),
        false => format!("'{}'", word.replace('\'', r"'\''")),
    }
}
