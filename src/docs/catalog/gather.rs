//! From schemas to descriptions of types.

use std::any::TypeId;

use enhance_engine::check::meets_constraints;
use enhance_engine::read::View;
use enhance_runtime::schema::{
    self, About, ElementType, Notes, PropertyOptions, PropertySchema, ScalarKind, Schema, Shape,
    VariantForm,
};
use enhance_runtime::secrecy::Secrecy;
use enhance_runtime::state::Rank;
use enhance_runtime::value::Value;
use indexmap::IndexMap;

use super::defaults::{DefaultInstance, initial};
use super::names;
use super::types::{
    Accessor, Form, Initial, MapTypes, Method, Payload, Property, RegisteredKind, TableBody, Ty,
    Type, TypeIndex, Variant,
};

/// Describes each type once, however often it is met.
#[derive(Default)]
pub(super) struct TypeGatherer {
    known: IndexMap<TypeId, GatheredType>,
}

struct GatheredType {
    full_name: &'static str,
    /// `Secret` while the type has been met only inside secrets. Its defaults are then hidden.
    secrecy: Secrecy,
    described: Type,
}

/// What a property inherits from its enclosing types.
#[derive(Clone)]
struct PropertyContext {
    secrecy: Secrecy,
    coerces: bool,
    verbatim: Option<bool>,
    /// The types that are being flattened, to stop at a type that flattens itself.
    flattening: Vec<TypeId>,
    access: HandleAccess,
}

/// How a rule gets from its handle to the one that has a property's methods.
#[derive(Clone, Copy)]
enum HandleAccess {
    /// The rule already has that handle. `has_actions` says whether it has methods for nested
    /// blocks.
    Direct {
        has_actions: bool,
    },
    Through(&'static str),
    ByNameOnly,
}

impl PropertyContext {
    fn new(schema: &Schema, secrecy: Secrecy) -> Self {
        let enhancements = schema.enhancements();
        Self {
            secrecy,
            coerces: enhancements.coerce,
            verbatim: None,
            flattening: vec![schema.id()],
            access: match schema.shape {
                Shape::Struct(_) => HandleAccess::Direct { has_actions: enhancements.actions },
                _ => HandleAccess::ByNameOnly,
            },
        }
    }
}

impl TypeGatherer {
    pub fn into_types(self) -> Vec<Type> {
        let full_names: Vec<_> = self.known.values().map(|known| known.full_name).collect();
        let named = self.known.into_values().zip(names::distinguish(&full_names));
        named.map(|(known, (name, slug))| Type { name, slug, ..known.described }).collect()
    }

    pub fn ty(&mut self, schema: &'static Schema, secrecy: Secrecy) -> Ty {
        let is_box = || (schema.rust.full_name)().starts_with("alloc::boxed::Box<");
        match &schema.shape {
            _ if schema.is_dynamic_extension() => Ty::DynamicExtension,
            Shape::Scalar(kind, _)
                if !matches!(kind, ScalarKind::Choice(_)) && schema.about.notes.docs.is_empty() =>
            {
                Ty::Scalar(*kind, schema.accepts().replace(" dyn ", " "))
            }
            Shape::Dynamic => Ty::Any,
            Shape::Opaque => Ty::Opaque(schema.name()),
            Shape::Optional(inner, _) => Ty::Optional(Box::new(self.ty(inner(), secrecy))),
            Shape::Lazy(lazy) => self.ty((lazy.inner)(), secrecy),
            Shape::Wrapper(wrapper) if is_box() => self.ty((wrapper.inner)(), secrecy),
            Shape::List(list) => Ty::List(Box::new(self.ty((list.element)(), secrecy)), list.kind),
            Shape::Map(map) => Ty::Map(Box::new(self.entries(map, secrecy))),
            Shape::Container(shape) => {
                Ty::Container { base: self.base(shape.element, secrecy), is_named: shape.is_named }
            }
            _ => Ty::Named(self.named(schema, secrecy)),
        }
    }

    fn entries(&mut self, map: &schema::MapShape, secrecy: Secrecy) -> MapTypes {
        MapTypes { key: self.ty((map.key)(), secrecy), value: self.ty((map.value)(), secrecy) }
    }

    fn base(&mut self, element: ElementType, secrecy: Secrecy) -> TypeIndex {
        if let Some(schema) = element.schema {
            return self.named(schema(), secrecy);
        }
        let about = About { notes: Notes::docs(element.docs), ..About::NOTHING };
        let full_name = (element.full_name)().trim_start_matches("dyn ");
        self.reserve(element.id(), full_name, &about)
    }

    pub fn register(
        &mut self,
        base: ElementType,
        name: &str,
        schema: &'static Schema,
        plugin: Option<&str>,
    ) {
        let base = self.base(base, Secrecy::Public);
        let name = name.to_owned();
        let plugin = plugin.map(str::to_owned);
        let kind = RegisteredKind { name, ty: self.named(schema, Secrecy::Public), plugin };
        self.known[base.0].described.kinds.push(kind);
    }

    /// Where a type that has been gathered will be in the catalog.
    pub fn index_of(&self, schema: &Schema) -> Option<TypeIndex> {
        self.known.get_index_of(&schema.id()).map(TypeIndex)
    }

    fn reserve(&mut self, id: TypeId, full_name: &'static str, about: &About) -> TypeIndex {
        let entry = self.known.entry(id);
        let index = TypeIndex(entry.index());
        let described = Type {
            name: String::new(),
            slug: String::new(),
            notes: about.notes,
            enhancements: about.enhancements,
            is_validated: about.validate.is_some(),
            is_replaced: about.replace,
            form: Form::Trait,
            methods: Vec::new(),
            kinds: Vec::new(),
            places: Vec::new(),
            additions: Vec::new(),
        };
        entry.or_insert(GatheredType { full_name, secrecy: Secrecy::Public, described });
        index
    }

    pub fn named(&mut self, schema: &'static Schema, secrecy: Secrecy) -> TypeIndex {
        // A type that was first met inside a secret is described again, now with its defaults.
        let is_done = self.known.get(&schema.id()).is_some_and(|known| known.secrecy <= secrecy);
        let index = self.reserve(schema.id(), (schema.rust.full_name)(), schema.about);
        if !is_done {
            self.known[index.0].secrecy = secrecy;
            let form = self.form(schema, secrecy);
            let methods = schema.about.methods.iter().map(|method| self.method(method)).collect();
            let described = &mut self.known[index.0].described;
            described.form = form;
            described.methods = methods;
        }
        index
    }

    fn form(&mut self, schema: &'static Schema, secrecy: Secrecy) -> Form {
        let mut variants = |variants: &'static [schema::Variant], tag| {
            let shown = variants.iter().filter(|variant| !variant.is_skipped);
            shown.map(|variant| self.variant(schema, variant, tag, secrecy)).collect()
        };
        match &schema.shape {
            Shape::Scalar(ScalarKind::Choice(all), _) => Form::Choice(variants(all, None)),
            Shape::Enum(choice) => {
                let tagging = choice.tagging;
                Form::Enum { tagging, variants: variants(choice.variants, tagging.key()) }
            }
            Shape::Scalar(kind, _) => Form::Alias(Ty::Scalar(*kind, schema.accepts())),
            Shape::Wrapper(wrapper) => Form::Alias(self.ty((wrapper.inner)(), secrecy)),
            Shape::Container(_) => Form::Alias(self.ty(schema, secrecy)),
            _ => {
                let mut body = TableBody {
                    shorthand: schema.about.shorthand,
                    is_open: schema.tolerates_unknown_keys(),
                    ..TableBody::default()
                };
                if let Some(defaults) = DefaultInstance::of_struct(schema) {
                    self.fill(&mut body, defaults.view(), &PropertyContext::new(schema, secrecy));
                }
                Form::Struct(body)
            }
        }
    }

    fn variant(
        &mut self,
        schema: &'static Schema,
        variant: &'static schema::Variant,
        tag: Option<&str>,
        secrecy: Secrecy,
    ) -> Variant {
        let context = PropertyContext::new(schema, secrecy);
        let key_owner = variant.newtype_field().map_or(schema, |field| field.schema().core());
        let mut body =
            TableBody { is_open: key_owner.tolerates_unknown_keys(), ..TableBody::default() };
        let payload = match (&variant.form, variant.properties.first()) {
            (VariantForm::Struct(blank), _) => {
                let defaults = DefaultInstance::of_variant(schema, blank());
                self.fill(&mut body, defaults.view(), &context);
                Payload::Fields(body)
            }
            (VariantForm::Newtype(_), Some(field)) if tag.is_some() => {
                self.flatten(&mut body, field, None, &PropertyContext::new(schema, secrecy));
                Payload::Fields(body)
            }
            (VariantForm::Newtype(_), Some(field)) => {
                Payload::Value(self.ty(field.schema(), field.secrecy_within(secrecy)))
            }
            _ => Payload::Unit,
        };
        let schema::Variant { name, aliases, renamed_from, notes, is_default, .. } = *variant;
        let field_options =
            variant.newtype_field().map_or(&PropertyOptions::NONE, PropertySchema::options);
        let is_default = is_default && !secrecy.is_secret();
        let is_null = variant.is_unit() && schema.unit_is_null();
        Variant { name, aliases, renamed_from, field_options, notes, is_default, is_null, payload }
    }

    /// Adds the properties of a new struct or variant to `body`.
    fn fill(&mut self, body: &mut TableBody, view: View<'_>, context: &PropertyContext) {
        body.retired.extend(view.schema.about.retired);
        let properties = view.members().map_or(&[][..], |fields| fields.properties);
        for (position, property) in
            properties.iter().enumerate().filter(|(_, property)| !property.is_internal())
        {
            let Some(part) = view.field(position) else { continue };
            if property.is_flattened() {
                self.flatten(body, property, Some(part), context);
            } else {
                let field = property.field;
                let enhancements = view.schema.enhancements();
                let accessor = match context.access {
                    HandleAccess::Direct { .. } => {
                        Some(Accessor { through: None, field, enhancements })
                    }
                    HandleAccess::Through(flattened) => {
                        Some(Accessor { through: Some(flattened), field, enhancements })
                    }
                    HandleAccess::ByNameOnly => None,
                };
                body.properties
                    .push(Property { accessor, ..self.property(property, part, context) });
            }
        }
    }

    fn flatten(
        &mut self,
        body: &mut TableBody,
        field: &PropertySchema,
        part: Option<View<'_>>,
        context: &PropertyContext,
    ) {
        let schema = field.schema().core();
        let secrecy = field.secrecy_within(context.secrecy);
        let default = || {
            let part = part.filter(|_| !secrecy.is_secret())?;
            initial(part, field.default_expression()).value().cloned()
        };
        match &schema.shape {
            Shape::Struct(_) if context.flattening.contains(&schema.id()) => {}
            Shape::Struct(_) => {
                let own = PropertyContext::new(schema, secrecy);
                let inner = PropertyContext {
                    secrecy,
                    coerces: context.coerces || own.coerces,
                    verbatim: field.options().verbatim.or(context.verbatim),
                    flattening: [context.flattening.clone(), own.flattening].concat(),
                    access: match context.access {
                        HandleAccess::Direct { has_actions: true } => {
                            HandleAccess::Through(field.field)
                        }
                        _ => HandleAccess::ByNameOnly,
                    },
                };
                let held =
                    part.map(|part| part.unwrapped()).filter(|held| held.members().is_some());
                let first = body.properties.len();
                match (held, DefaultInstance::of_struct(schema)) {
                    (Some(held), _) => self.fill(body, held, &inner),
                    (None, Some(new)) => self.fill(body, new.view(), &inner),
                    (None, None) => {}
                }
                // An optional struct can be omitted entirely, so none of its properties is
                // required.
                if part.is_some() && held.is_none() {
                    for property in &mut body.properties[first..] {
                        property.is_required = false;
                    }
                }
            }
            Shape::Enum(_) => body.choices.push((self.named(schema, secrecy), default())),
            Shape::Map(map) => body.rest = Some(self.entries(map, secrecy)),
            Shape::Dynamic => {
                let key = Ty::Scalar(ScalarKind::Text, "a string".to_owned());
                body.rest = Some(MapTypes { key, value: Ty::Any });
            }
            _ => {}
        }
        if schema.is_keyed()
            && let Some(Value::Map(entries)) = default()
        {
            body.rest_default = entries;
        }
    }

    fn property(
        &mut self,
        property: &'static PropertySchema,
        part: View<'_>,
        context: &PropertyContext,
    ) -> Property {
        let options = property.options();
        let secrecy = property.secrecy_within(context.secrecy);
        let is_lazy = part.lazy_cell().is_some();
        let has_placeholder = part.state.rank == Rank::Absent && !is_lazy;
        // With `length = 1..`, for example, the empty value is not allowed.
        let starts_invalid = || !part.is_live() && !meets_constraints(part, options);
        let is_required =
            property.default.is_none() && (options.required || has_placeholder || starts_invalid());
        // The default of an enum also decides what a table without a tag means, so it is kept.
        let is_described = options.default_doc.is_some()
            && !matches!(property.schema().core().shape, Shape::Enum(_));
        Property {
            name: property.name,
            accessor: None,
            ty: self.ty(property.schema(), secrecy),
            notes: property.notes(),
            options,
            initial: if is_required || options.is_element_name {
                Initial::Unset
            } else if secrecy.is_secret() {
                Initial::Hidden
            } else if is_described {
                Initial::Computed
            } else {
                initial(part, property.default_expression())
            },
            is_required: is_required && !options.is_element_name,
            is_read_only: property.is_read_only(),
            secrecy,
            is_lazy,
            coerces: context.coerces,
            verbatim: options.verbatim.or(context.verbatim),
        }
    }

    fn method(&mut self, method: &'static schema::Method) -> Method {
        let parameters = method
            .parameters
            .iter()
            .map(|parameter| (parameter.name, self.ty((parameter.schema)(), Secrecy::Public)));
        let schema::Method { name, notes, returns, .. } = *method;
        Method { name, notes, parameters: parameters.collect(), returns }
    }
}
