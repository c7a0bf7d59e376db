//! How one property is set in a file, on the command line, in a variable, in a script and in Rust.

use enhance_runtime::names::is_element_name;
use enhance_runtime::schema::ScalarKind;
use enhance_runtime::schema::Tagging;
use enhance_runtime::value::Value;

use super::TopicWriter;
use super::variables::nested_leaves;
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

impl TopicWriter<'_> {
    pub(super) fn usage(&self, property: &Property, owner: &PropertyOwner<'_>) -> Usage {
        let core = self.catalog.core(&property.ty);
        if self.catalog.is_block(core) {
            return self.block_usage(property, owner);
        }
        let is_growable = self.catalog.is_growable(core);
        if property.is_read_only && !is_growable {
            return Usage::new();
        }
        let example = self.example(property);
        let name = property.name;
        let first = owner.places.first();
        let shown =
            |write: fn(&Value) -> String| example.as_ref().map_or(ANY_VALUE.to_owned(), write);
        let toml = shown(|value| scalar::inline(Format::Toml, value));
        let line = format!("{} = {toml}", scalar::key(Format::Toml, name));
        let file = first.and_then(toml_tables).map(|tables| [tables, vec![line]].concat());

        let key = script_key(name);
        let literal = shown(script_literal);
        let mut statements = vec![format!("{key} = {literal}")];
        if is_growable {
            statements.push(format!("{key} += {literal}"));
        }
        let has_method = property.has_set_method && key == name;
        if has_method {
            statements.push(format!("{key}({literal})"));
        }

        let words = self.words(property, example.as_ref());
        let words_at = |place: &PlacePattern| {
            let (below, text) = words.clone()?;
            let mut place = place.key(name);
            place.0.extend(below);
            Some((place, text))
        };
        let variable = |(place, text): (PlacePattern, String)| {
            let settings = place.tags().chain([(place.clone(), &*text)]);
            let words = settings
                .map(|(at, text)| Some(format!("{}={}", self.variables.name(&at)?, quoted(text))));
            Some(words.collect::<Option<Vec<_>>>()?.join(" "))
        };
        let mut variables: indexmap::IndexSet<_> =
            owner.places.iter().filter_map(words_at).filter_map(variable).collect();
        for (below, ty) in nested_leaves(self.catalog, &property.ty) {
            if words.as_ref().is_some_and(|(shown, _)| *shown == below) {
                continue;
            }
            let example = self.catalog.example(ty);
            let text = example.as_ref().map_or(ANY_VALUE.to_owned(), Value::to_string);
            for place in &owner.places {
                let mut place = place.key(name);
                place.0.extend(below.iter().cloned());
                variables.extend(variable((place, text.clone())));
            }
        }
        let adds = is_growable && matches!(core, Ty::List(..));
        let arguments =
            first.and_then(words_at).map(|(place, text)| self.arguments(&place, &text, adds));
        vec![
            ("File", file.unwrap_or_default()),
            ("Command line", arguments.unwrap_or_default()),
            ("Environment", variables.into_iter().collect()),
            ("Script", self.in_script(first, statements)),
            ("Rust", in_rust(property, owner, example.as_ref(), is_growable)),
        ]
    }

    /// The declared example, or else the default if that makes a useful one, or else a generated
    /// value.
    fn example(&self, property: &Property) -> Option<Value> {
        if let Some(declared) = property.options.example {
            return Some(declared()).filter(is_writable);
        }
        let is_reference =
            |ty: &Ty| matches!(self.catalog.core(ty), Ty::Scalar(ScalarKind::Reference(_), _));
        let default =
            property.initial.value().filter(|value| !is_blank(value) && is_writable(value));
        // A list that appends would hold its default twice.
        let default = default.filter(|_| !property.options.append);
        default.cloned().or_else(|| match self.catalog.core(&property.ty) {
            one if is_reference(one) => Some(ANY_ELEMENT.into()),
            Ty::List(element, _) if is_reference(element) => Some([ANY_ELEMENT].into()),
            _ => self.catalog.property_example(property),
        })
    }

    fn block_usage(&self, property: &Property, owner: &PropertyOwner<'_>) -> Usage {
        let first = owner.places.first();
        let accessor =
            property.accessor.filter(|accessor| accessor.enhancements.actions && !property.is_lazy);
        let rust = owner.handle.zip(accessor).map(|(handle, accessor)| {
            rust_call(handle, accessor, &format!("{0}(|{0}| {{ .. }})", accessor.field))
        });
        vec![
            (
                "File",
                first.and_then(|place| toml_tables(&place.key(property.name))).unwrap_or_default(),
            ),
            (
                "Script",
                self.in_script(first, vec![format!("{} {{ .. }}", script_key(property.name))]),
            ),
            ("Rust", rust.into_iter().collect()),
        ]
    }

    /// The string that sets `property` in an argument or environment variable, and the steps to the
    /// part that it sets, such as a map entry or a tag.
    fn words(
        &self,
        property: &Property,
        example: Option<&Value>,
    ) -> Option<(Vec<PlaceStep>, String)> {
        let core = self.catalog.core(&property.ty);
        let has_range = property.options.range.is_some();
        let is_text = |ty: &Ty| {
            matches!(self.catalog.core(ty), Ty::Scalar(..) | Ty::Any)
                || matches!(self.catalog.form(ty), Some(Form::Choice(_)))
        };
        let text = |value: Option<&Value>| value.map_or(ANY_VALUE.to_owned(), Value::to_string);
        match (core, self.catalog.form(core)) {
            (Ty::List(element, _), _) if is_text(element) => {
                let elements =
                    example.and_then(Value::as_list).filter(|elements| !elements.is_empty());
                let word = |element: &Value| element.to_string().replace(',', "\\,");
                let words = elements.map(|all| all.iter().map(word).collect::<Vec<_>>().join(","));
                Some((Vec::new(), words.unwrap_or(ANY_VALUE.to_owned())))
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
            (_, Some(Form::Enum { .. })) => Some((Vec::new(), text(example))),
            _ => is_text(core).then(|| (Vec::new(), text(example))),
        }
    }

    fn arguments(&self, place: &PlacePattern, text: &str, adds: bool) -> Vec<String> {
        let command =
            self.host.command.as_ref().map(|command| format!("{command} ")).unwrap_or_default();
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
        statements
            .iter()
            .map(|statement| format!("{opening}{statement}{}", " }".repeat(depth)))
            .collect()
    }
}

fn is_writable(value: &Value) -> bool {
    [Format::Toml, Format::Json].into_iter().all(|format| write::check(format, value).is_ok())
}

/// The headers and tags that lead to the table at `place`.
pub(super) fn toml_tables(place: &PlacePattern) -> Option<Vec<String>> {
    let mut lines = Vec::new();
    let mut keys = Vec::new();
    let mut is_open = true;
    for step in &place.0 {
        match step {
            PlaceStep::Key(key) => keys.push(scalar::key(Format::Toml, key).into_owned()),
            PlaceStep::AnyKey => keys.push("<key>".to_owned()),
            PlaceStep::AnyName => keys.push("<name>".to_owned()),
            // No header leads into a list of lists.
            PlaceStep::Index | PlaceStep::Member if is_open => return None,
            PlaceStep::Index | PlaceStep::Member => lines.push(format!("[[{}]]", keys.join("."))),
            PlaceStep::Tag(key, name) => {
                if !is_open {
                    lines.push(format!("[{}]", keys.join(".")));
                }
                let name = scalar::inline(Format::Toml, &name.into());
                lines.push(format!("{} = {name}", scalar::key(Format::Toml, key)));
            }
        }
        is_open = matches!(step, PlaceStep::Index | PlaceStep::Member | PlaceStep::Tag(..));
    }
    if !is_open {
        lines.push(format!("[{}]", keys.join(".")));
    }
    Some(lines)
}

/// The text that leads to `place`, and how many blocks it opens.
fn script_blocks(place: &PlacePattern) -> Option<(String, usize)> {
    let mut opening = String::new();
    let mut depth = 0;
    let mut steps = place.0.iter().peekable();
    while let Some(step) = steps.next() {
        let kind = steps.next_if(|next| {
            *step == PlaceStep::AnyName && matches!(next, PlaceStep::Tag(TYPE_KEY, _))
        });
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
    if is_element_name(key) && !key.contains('-') {
        key.to_owned()
    } else {
        scalar::inline(Format::Json, &key.into())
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

/// `None` if the value has no simple Rust literal.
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
    is_growable: bool,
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
    let setter = property.accessor.filter(|accessor| accessor.enhancements.setters);
    let setter = setter.map(|accessor| {
        call(accessor, &format!("set_{}", accessor.field.trim_start_matches("r#")))
    });
    let set_method = property
        .accessor
        .filter(|accessor| accessor.enhancements.set_methods)
        .map(|accessor| call(accessor, accessor.field));
    if is_growable {
        let adds = set_method.unwrap_or_else(|| by_name("add"));
        return vec![setter.unwrap_or_else(|| by_name("set")), format!("{adds} // adds")];
    }
    let typed: Vec<_> = set_method.into_iter().chain(setter).collect();
    if typed.is_empty() { vec![by_name("set")] } else { typed }
}

/// Quotes `word` for a POSIX shell if needed. Placeholders such as `<value>` need no quotes.
fn quoted(word: &str) -> String {
    let mut without_placeholders = word.to_owned();
    for placeholder in [ANY_VALUE, ANY_ELEMENT, "<key>", "<name>"] {
        without_placeholders = without_placeholders.replace(placeholder, "");
    }
    if without_placeholders.chars().all(|c| c.is_alphanumeric() || "_-+=.,/:@%".contains(c)) {
        word.to_owned()
    } else {
        format!("'{}'", word.replace('\'', r"'\''"))
    }
}
