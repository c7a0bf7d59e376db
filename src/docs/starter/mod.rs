//! Starter files, in which every setting is commented out.

mod entry;
mod plugins;
mod text;
mod variants;

use enhance_runtime::schema::{Notes, Tagging};
use enhance_runtime::value::Value;

use self::entry::{StarterContent, StarterEntry};
use super::catalog::{
    Catalog, EffectiveDefault, Form, Initial, InstanceDoc, PLUGINS_KEY, PlacePattern, PlaceStep,
    Property, TableBody, Ty, TypeIndex, default_sentence, flattened, is_blank,
};
use super::host::HostDetails;
use super::prose::Prose;
use crate::config::Format;
use crate::config::write::scalar;

/// A type's properties are listed no more often than this, which bounds types that hold each other.
const MOST_LISTINGS: usize = 8;

/// The smallest JSON file that names its schema. It has no comments, which JSON does not allow.
#[cfg(feature = "cli")]
pub(super) fn plain_json(catalog: &Catalog, host: &HostDetails) -> String {
    match host.json_schema_key(catalog) {
        Some(entry) => format!("{{\n  {entry}\n}}\n"),
        None => "{}\n".to_owned(),
    }
}

pub(super) fn write(catalog: &Catalog, host: &HostDetails, format: Format) -> String {
    let mut builder = StarterBuilder {
        catalog,
        format,
        listings: vec![0; catalog.types.len()],
        open: Vec::new(),
        place: PlacePattern::default(),
    };
    let entries = match catalog
        .root
        .as_ref()
        .map(|root| builder.content(root, None, Some(&catalog.instance)))
    {
        Some(StarterContent::Table(entries)) => entries,
        Some(StarterContent::Value(value @ Value::Map(_))) => {
            flattened(value).into_iter().map(plain_entry).collect()
        }
        Some(_) => Vec::new(),
        None => builder.model(),
    };
    text::write(catalog, host, entries, format)
}

fn plain_entry((key, value): (String, Value)) -> StarterEntry {
    StarterEntry::new(key, Vec::new(), StarterContent::Value(value))
}

fn docs(notes: &Notes) -> Vec<String> {
    let docs = Some(Prose::plain(&notes.markdown())).filter(|docs| !docs.is_empty());
    docs.into_iter()
        .chain(notes.incubating.then(|| "Incubating: this may change.".to_owned()))
        .collect()
}

struct StarterBuilder<'c> {
    catalog: &'c Catalog,
    format: Format,
    listings: Vec<usize>,
    /// The types that are being listed.
    open: Vec<TypeIndex>,
    /// The place of the table that is being listed.
    place: PlacePattern,
}

impl StarterBuilder<'_> {
    fn model(&mut self) -> Vec<StarterEntry> {
        let catalog = self.catalog;
        let waiting = catalog.plugins.iter().filter(|plugin| plugin.has_id && !plugin.is_applied);
        let waiting: Vec<_> = waiting.map(|plugin| &plugin.name).collect();
        let plugins = (!waiting.is_empty()).then(|| StarterEntry {
            remarks: vec!["The optional plugins to apply.".to_owned()],
            ..plain_entry((PLUGINS_KEY.to_owned(), waiting.into()))
        });
        let elements = catalog.offered_elements().into_iter().flat_map(|element| {
            if let Some(body) = catalog.body(&element.ty).filter(|_| element.is_flattened) {
                return self.flattened_element(&element.path, body);
            }
            let own =
                element.creator().map(|rule| docs(&rule.notes)).filter(|docs| !docs.is_empty());
            let mut remarks = own.unwrap_or_else(|| self.type_docs(&element.ty));
            let requirement = self.plugin_requirement(&element.path);
            remarks.extend(requirement.clone());
            if let Ty::Container { base, is_named: false } = element.ty {
                remarks.extend(self.set_hint(base));
            }
            let content =
                self.content_of(&element.path, &element.ty, None, Some(&catalog.instance));
            let entry = StarterEntry::new(element.path.clone(), remarks, content);
            vec![if requirement.is_some() { entry.optional() } else { entry }]
        });
        plugins.into_iter().chain(elements).collect()
    }

    /// The properties of an element at the top level. Its extensions stay under its name.
    fn flattened_element(&mut self, name: &str, body: &TableBody) -> Vec<StarterEntry> {
        let instance = self.catalog.instance.parts.get(name);
        self.below([PlaceStep::Key(name.to_owned())], |builder| {
            let mut entries = builder.body(body, instance);
            let additions = builder.additions(instance);
            if !additions.is_empty() {
                entries.push(StarterEntry::new(
                    name.to_owned(),
                    Vec::new(),
                    StarterContent::Table(additions),
                ));
            }
            entries
        })
    }

    fn below<R>(
        &mut self,
        steps: impl IntoIterator<Item = PlaceStep>,
        list: impl FnOnce(&mut Self) -> R,
    ) -> R {
        let depth = self.place.0.len();
        self.place.0.extend(steps);
        let listed = list(self);
        self.place.0.truncate(depth);
        listed
    }

    fn content_of(
        &mut self,
        key: &str,
        ty: &Ty,
        default: Option<&Value>,
        owner: Option<&InstanceDoc>,
    ) -> StarterContent {
        let instance = owner.and_then(|owner| owner.parts.get(key));
        self.below([PlaceStep::Key(key.to_owned())], |builder| {
            builder.content(ty, default, instance)
        })
    }

    fn plugin_remark(&self, plugin: Option<&String>) -> Option<String> {
        plugin.map(|plugin| {
            if self.catalog.is_optional(plugin) {
                format!("Needs the plugin {plugin} in `{PLUGINS_KEY}`.")
            } else {
                format!("From the plugin {plugin}.")
            }
        })
    }

    /// A remark on the plugin that creates the element at `path`, if the user must apply it.
    fn plugin_requirement(&self, path: &str) -> Option<String> {
        let element = self.catalog.elements.iter().find(|element| element.path == path)?;
        self.plugin_remark(
            element.creator()?.plugin.as_ref().filter(|plugin| self.catalog.is_optional(plugin)),
        )
    }

    fn type_docs(&self, ty: &Ty) -> Vec<String> {
        let Ty::Named(index) = self.catalog.core(ty) else { return Vec::new() };
        docs(&self.catalog[*index].notes)
    }

    fn content(
        &mut self,
        ty: &Ty,
        default: Option<&Value>,
        instance: Option<&InstanceDoc>,
    ) -> StarterContent {
        let catalog = self.catalog;
        let is_empty = default.and_then(Value::as_map).is_none_or(|table| table.is_empty());
        let entries = match catalog.core(ty) {
            Ty::Named(index) if catalog.body(ty).is_some() => self.of_struct(*index, instance),
            Ty::DynamicExtension => self.additions(instance),
            Ty::Container { base, is_named: true } => self.elements(*base, instance),
            Ty::Container { base, is_named: false } => return self.set_example(*base),
            Ty::Map(entries) if is_empty && catalog.body(&entries.value).is_some() => {
                let content = self.below([PlaceStep::AnyKey], |builder| {
                    builder.content(&entries.value, None, None)
                });
                let remarks = vec!["An example of an entry.".to_owned()];
                catalog
                    .example_key(&entries.key)
                    .map(|key| StarterEntry::new(key, remarks, content).optional())
                    .into_iter()
                    .collect()
            }
            _ => {
                return default
                    .cloned()
                    .or_else(|| catalog.example(ty))
                    .map_or(StarterContent::Unknown, StarterContent::Value);
            }
        };
        StarterContent::Table(entries)
    }

    fn of_struct(&mut self, index: TypeIndex, instance: Option<&InstanceDoc>) -> Vec<StarterEntry> {
        let Form::Struct(body) = &self.catalog[index].form else { return Vec::new() };
        self.listings[index.0] += 1;
        if instance.is_none()
            && (self.listings[index.0] > MOST_LISTINGS || self.open.contains(&index))
        {
            return Vec::new();
        }
        self.open.push(index);
        let mut entries = self.body(body, instance);
        entries.extend(self.additions(instance));
        self.open.pop();
        entries
    }

    fn body(&mut self, body: &TableBody, instance: Option<&InstanceDoc>) -> Vec<StarterEntry> {
        let catalog = self.catalog;
        let offered: Vec<_> =
            body.properties.iter().filter(|property| self.is_offered(property)).collect();
        let properties = offered.into_iter().map(|property| {
            let (effective, part) = catalog.resolve(property, instance);
            let default = effective.initial.value();
            let part = Some(&part).filter(|part| !part.is_empty());
            // Repeating the default of a list that appends would double it.
            let content = if property.options.append {
                StarterContent::Value(Value::List(Vec::new()))
            } else {
                let step = PlaceStep::Key(property.name.to_owned());
                match self.below([step], |builder| builder.content(&property.ty, default, part)) {
                    table @ StarterContent::Table(_) => table,
                    value if default.is_some() || catalog.is_block(&property.ty) => value,
                    _ => catalog
                        .property_example(property)
                        .map_or(StarterContent::Unknown, StarterContent::Value),
                }
            };
            let mut remarks = docs(&property.notes);
            if !matches!(content, StarterContent::Table(_)) {
                remarks.extend(self.hint(property, &effective));
                remarks.extend(effective.follows.sentence());
            }
            remarks.extend(self.declared_facts(property, &content));
            if property.options.append {
                let held = default
                    .filter(|value| !is_blank(value))
                    .map(|value| format!(", which starts as {value}"));
                remarks.push(format!("This adds to the list{}.", held.unwrap_or_default()));
            }
            let key = property.name.to_owned();
            let shown =
                if let StarterContent::Value(value) = &content { Some(value) } else { None };
            let alternatives =
                self.alternatives(&property.ty, shown, |value| vec![(key.clone(), value)]);
            let is_required = effective.is_required;
            let entry = StarterEntry { key, remarks, content, alternatives, is_required };
            let is_absent = effective.initial == Initial::Unset && !is_required;
            if is_absent { entry.optional() } else { entry }
        });
        let mut entries: Vec<_> = properties.collect();
        for choice @ (index, _) in &body.choices {
            let ty = Ty::Named(*index);
            let value = InstanceDoc::default_choice(instance, choice)
                .cloned()
                .or_else(|| catalog.example(&ty));
            let alternatives = self.alternatives(&ty, value.as_ref(), flattened);
            let mut keys: Vec<_> = value.into_iter().flat_map(flattened).map(plain_entry).collect();
            if let Some(last) = keys.last_mut() {
                last.alternatives = alternatives;
            }
            if let Some(first) = keys.first_mut() {
                first
                    .remarks
                    .extend(self.type_docs(&ty).into_iter().chain(self.accepted_values(&ty, None)));
            }
            entries.extend(keys);
        }
        for (key, value) in InstanceDoc::default_entries(instance, body) {
            entries.push(plain_entry((key.clone(), value.clone())));
        }
        entries
    }

    fn is_offered(&self, property: &Property) -> bool {
        property.notes.deprecated.is_none()
            && (!property.is_read_only || self.catalog.has_settable_parts(&property.ty))
    }

    fn hint(&self, property: &Property, default: &EffectiveDefault) -> Option<String> {
        let status = match &default.initial {
            _ if property.options.default_doc.is_some() => None,
            _ if default.is_required => Some("Required."),
            Initial::Hidden if !property.secrecy.is_secret() => Some("Secret."),
            Initial::Value(_) | Initial::Hidden | Initial::Nested => None,
            Initial::Computed => Some("The default is computed at run time."),
            Initial::Unset if property.options.is_element_name => {
                Some("The default is the element's name.")
            }
            Initial::Unset => Some("Not set by default."),
        };
        let marks = status.into_iter().chain(property.secrecy.is_secret().then_some("Secret."));
        let accepted = match self.catalog.core(&property.ty) {
            // `declared_facts` shows the example of such a list.
            Ty::List(element, _)
                if property.options.example.is_some() && self.catalog.body(element).is_none() =>
            {
                None
            }
            _ => self.accepted_values(&property.ty, self.catalog.property_example(property)),
        };
        let hints: Vec<_> = marks.map(str::to_owned).chain(accepted).collect();
        (!hints.is_empty()).then(|| hints.join(" "))
    }

    /// A remark for each fact that the property's options state, unless `content` shows it.
    fn declared_facts(&self, property: &Property, content: &StarterContent) -> Vec<String> {
        let options = property.options;
        let mut remarks = self.catalog.constraints(&property.ty, options);
        remarks.extend(options.default_doc.map(default_sentence));
        if let Some(example) = options.example.map(|example| example())
            && !matches!(content, StarterContent::Value(shown) if *shown == example)
        {
            remarks.push(format!("For example: {}", scalar::inline(self.format, &example)));
        }
        remarks.extend(self.catalog.other_forms(&property.ty, options));
        if !options.env.is_empty() {
            remarks.push(format!("Also read from the environment: {}.", options.env.join(", ")));
        }
        if !options.renamed_from.is_empty() {
            remarks.push(format!("Renamed from: {}.", options.renamed_from.join(", ")));
        }
        remarks
    }

    /// Describes the accepted values, if one example is not enough.
    fn accepted_values(&self, ty: &Ty, example: Option<Value>) -> Option<String> {
        let listed =
            |start: &str, names: Vec<&str>| Some(format!("{start}: {}.", names.join(", ")));
        match (self.catalog.core(ty), self.catalog.form(ty)) {
            // The names of its variants are not what files write, and its alternatives show each.
            (_, Some(Form::Enum { tagging: Tagging::Untagged, .. })) => None,
            (_, Some(Form::Choice(variants) | Form::Enum { variants, .. })) => {
                listed("One of", variants.iter().map(|variant| variant.name).collect())
            }
            (Ty::List(element, _), _) => match self.catalog.body(element) {
                Some(body) => listed(
                    "Each element is a table with",
                    body.properties.iter().map(|property| property.name).collect(),
                ),
                None => {
                    Some(format!("For example: {}", example.filter(|list| !list[0].is_null())?))
                }
            },
            (Ty::Container { base, is_named: false }, _) => self.set_hint(*base),
            (Ty::Scalar(_, accepts), _) if self.catalog.example(ty).is_none() => {
                Some(format!("Takes {accepts}."))
            }
            _ => None,
        }
    }
}
