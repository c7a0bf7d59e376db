//! Writes TypeScript types for the settings files of a managed type, from its schema alone.

use std::ops::Bound;

use enhance::Value;
use enhance::schema::{Kind, PropertySchema, Schema, TagStyle, VariantSchema};

/// Declares `root` and each struct, enum and newtype that it holds. Every key is optional, because
/// a file is one layer of several.
pub fn declarations(root: &'static Schema) -> String {
    let mut writer = Writer { named: vec![root] };
    let mut declarations = Vec::new();
    // Describing one type may add more to the list.
    while let Some(&schema) = writer.named.get(declarations.len()) {
        let docs = comment(&[schema.docs()], "");
        let name = writer.name(schema);
        declarations.push(format!("{docs}export type {name} = {};\n", writer.definition(schema)));
    }
    declarations.join("\n")
}

struct Writer {
    /// The types that get a declaration. Naming them is what ends a recursive type.
    named: Vec<&'static Schema>,
}

impl Writer {
    /// The name of a declared type. The second type called `Options` becomes `Options_2`.
    fn name(&mut self, schema: &'static Schema) -> String {
        let word = |schema: &Schema| schema.name().replace(|c: char| !c.is_alphanumeric(), "");
        if !self.named.iter().any(|known| known.id() == schema.id()) {
            self.named.push(schema);
        }
        let earlier = self.named.iter().take_while(|known| known.id() != schema.id());
        match earlier.filter(|known| word(known) == word(schema)).count() {
            0 => word(schema),
            namesakes => format!("{}_{}", word(schema), namesakes + 1),
        }
    }

    /// The type of a value, where it is used.
    fn reference(&mut self, schema: &'static Schema) -> String {
        match schema.kind() {
            Kind::Wrapper(inner) if schema.name().starts_with("Box<") => self.reference(inner),
            Kind::Struct { .. } | Kind::Enum { .. } | Kind::Wrapper(_) => self.name(schema),
            _ => self.definition(schema),
        }
    }

    fn definition(&mut self, schema: &'static Schema) -> String {
        match schema.kind() {
            Kind::Bool => "boolean".to_owned(),
            Kind::Integer { .. } | Kind::Float => "number".to_owned(),
            Kind::BigInteger | Kind::BigDecimal => "number | string".to_owned(),
            Kind::Char
            | Kind::String
            | Kind::Path
            | Kind::Duration
            | Kind::Address
            | Kind::Parsed
            | Kind::Reference { .. } => "string".to_owned(),
            Kind::Optional(inner) => format!("{} | null", self.reference(inner)),
            Kind::Wrapper(inner) | Kind::Lazy(inner) => self.reference(inner),
            Kind::List { element, .. } => format!("Array<{}>", self.reference(element)),
            Kind::Map { value, .. } => format!("{{ [key: string]: {} }}", self.reference(value)),
            Kind::Struct { properties, .. } => {
                let table = self.table(None, properties);
                match schema.shorthand().and_then(|key| schema.property(key)) {
                    Some(property) => format!("{} | {table}", self.property_type(property)),
                    None => table,
                }
            }
            Kind::Enum { variants, tagging, .. } => {
                let forms = variants.iter().map(|variant| self.variant(variant, tagging));
                forms.collect::<Vec<_>>().join(" | ")
            }
            _ => "unknown".to_owned(),
        }
    }

    fn variant(&mut self, variant: &VariantSchema, tagging: TagStyle) -> String {
        let name = quoted(variant.name());
        if let TagStyle::Internal(tag) = tagging {
            return self.table(Some(format!("{}: {name}", quoted(tag))), variant.properties());
        }
        let content = match variant.newtype_field() {
            _ if variant.is_unit() => return name,
            Some(field) => self.property_type(field),
            None => self.table(None, variant.properties()),
        };
        if tagging == TagStyle::Untagged { content } else { format!("{{ {name}: {content} }}") }
    }

    /// An object type, which starts with the member `tag`. Flattened fields are intersected with it.
    fn table(&mut self, tag: Option<String>, properties: &[PropertySchema]) -> String {
        let mut members = tag.map(|tag| format!("  {tag};\n")).unwrap_or_default();
        let mut flattened = String::new();
        for property in properties.iter().filter(|property| !property.is_internal()) {
            if property.is_flattened() {
                flattened += &format!(" & {}", self.flattened(property.schema()));
            } else {
                let docs = comment(&remarks(property), "  ");
                let key = quoted(property.name());
                members += &format!("{docs}  {key}?: {};\n", self.property_type(property));
            }
        }
        format!("{{\n{members}}}{flattened}")
    }

    fn flattened(&mut self, schema: &'static Schema) -> String {
        match schema.kind() {
            Kind::Optional(inner) => self.flattened(inner),
            // An index signature would also apply to the keys beside it.
            Kind::Map { .. } | Kind::Any => "{ [key: string]: unknown }".to_owned(),
            _ => format!("Partial<{}>", self.reference(schema)),
        }
    }

    fn property_type(&mut self, property: &PropertySchema) -> String {
        let whole = self.reference(property.schema());
        match element_of(property.schema()).filter(|_| property.is_one_or_many()) {
            Some(element) => format!("{} | {whole}", self.reference(element)),
            None => whole,
        }
    }
}

fn element_of(schema: &'static Schema) -> Option<&'static Schema> {
    match schema.kind() {
        Kind::List { element, .. } => Some(element),
        Kind::Optional(inner) | Kind::Wrapper(inner) | Kind::Lazy(inner) => element_of(inner),
        _ => None,
    }
}

/// The docs of `property`, and a JSDoc tag for each of its facts.
fn remarks(property: &PropertySchema) -> Vec<String> {
    let mut remarks = vec![property.docs()];
    if let Some((start, end)) = property.range() {
        if let Bound::Included(min) = start {
            remarks.push(format!("@minimum {min}"));
        }
        match end {
            Bound::Included(max) => remarks.push(format!("@maximum {max}")),
            Bound::Excluded(limit) => remarks.push(format!("@exclusiveMaximum {limit}")),
            Bound::Unbounded => {}
        }
    }
    let default = property.default_doc().or(property.default_expression());
    remarks.extend(default.map(|default| format!("@default {default}")));
    remarks.extend(property.example().map(|example| match example {
        Value::String(text) => format!("@example {}", quoted(&text)),
        other => format!("@example {other}"),
    }));
    remarks.extend(property.deprecation().map(|note| format!("@deprecated {note}")));
    remarks
}

fn comment(paragraphs: &[String], indent: &str) -> String {
    let lines = paragraphs.iter().flat_map(|paragraph| paragraph.lines());
    let lines: Vec<_> = lines.map(|line| line.replace("*/", "*\\/")).collect();
    match &lines[..] {
        [] => String::new(),
        [only] => format!("{indent}/** {only} */\n"),
        _ => format!(
            "{indent}/**\n{indent} * {}\n{indent} */\n",
            lines.join(&format!("\n{indent} * "))
        ),
    }
}

/// Rust's escapes, such as `\n` and `\u{1}`, are also TypeScript's.
fn quoted(text: &str) -> String {
    format!("{text:?}")
}
