//! From schemas to descriptions of types.

use std::any::TypeId;

use enhance_engine::read::View;
use enhance_runtime::schema::{
    self, About, ElementType, Notes, PropertySchema, ScalarKind, Schema, Shape, VariantForm,
};
use enhance_runtime::state::Rank;
use indexmap::IndexMap;

use super::defaults::{Specimen, initial};
use super::{
    Accessor, Body, Entries, Form, Initial, Kind, Method, Payload, Property, Ty, Type, TypeIndex,
    Variant, names,
};

/// Describes each type once, however often it is met.
#[derive(Default)]
pub(super) struct Gatherer {
    known: IndexMap<TypeId, Known>,
}

struct Known {
    full_name: &'static str,
    /// Whether it has so far been met only inside secrets, whose defaults are its defaults.
    is_secret: bool,
    described: Type,
}

/// What a property has from the types that it lies in.
#[derive(Clone)]
struct Owner {
    is_secret: bool,
    coerces: bool,
    has_set_methods: bool,
    /// The types that are being flattened, which a type that flattens itself meets again.
    flattening: Vec<TypeId>,
    reach: Reach,
}

/// How a rule gets from its handle to the one that has a property's methods.
#[derive(Clone, Copy)]
enum Reach {
    /// It has that handle, on which nested blocks may or may not have methods.
    Direct {
        has_actions: bool,
    },
    Through(&'static str),
    ByNameOnly,
}

impl Owner {
    fn new(schema: &Schema, is_secret: bool) -> Self {
        let (id, chosen) = (schema.id(), schema.enhancements());
        Self {
            is_secret,
            coerces: chosen.coerce,
            has_set_methods: chosen.set_methods,
            flattening: vec![id],
            reach: match schema.shape {
                Shape::Struct(_) => Reach::Direct { has_actions: chosen.actions },
                _ => Reach::ByNameOnly,
            },
        }
    }
}

impl Gatherer {
    pub fn into_types(self) -> Vec<Type> {
        let full_names: Vec<_> = self.known.values().map(|known| known.full_name).collect();
        let named = self.known.into_values().zip(names::distinguish(&full_names));
        named.map(|(known, (name, slug))| Type { name, slug, ..known.described }).collect()
    }

    pub fn ty(&mut self, schema: &'static Schema, is_secret: bool) -> Ty {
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
            Shape::Optional(inner, _) => Ty::Optional(Box::new(self.ty(inner(), is_secret))),
            Shape::Lazy(lazy) => self.ty((lazy.inner)(), is_secret),
            Shape::Wrapper(wrapper) if is_box() => self.ty((wrapper.inner)(), is_secret),
            Shape::List(list) => {
                Ty::List(Box::new(self.ty((list.element)(), is_secret)), list.kind)
            }
            Shape::Map(map) => Ty::Map(Box::new(self.entries(map, is_secret))),
            Shape::Container(shape) => Ty::Container {
                base: self.base(shape.element, is_secret),
                is_named: shape.is_named,
            },
            _ => Ty::Named(self.named(schema, is_secret)),
        }
    }

    fn entries(&mut self, map: &schema::MapShape, is_secret: bool) -> Entries {
        Entries { key: self.ty((map.key)(), is_secret), value: self.ty((map.value)(), is_secret) }
    }

    fn base(&mut self, element: ElementType, is_secret: bool) -> TypeIndex {
        if let Some(schema) = element.schema {
            return self.named(schema(), is_secret);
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
        let base = self.base(base, false);
        let (name, plugin) = (name.to_owned(), plugin.map(str::to_owned));
        let kind = Kind { name, ty: self.named(schema, false), plugin };
        self.known[base.0].described.kinds.push(kind);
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
            form: Form::Trait,
            methods: Vec::new(),
            kinds: Vec::new(),
            places: Vec::new(),
            additions: Vec::new(),
        };
        entry.or_insert(Known { full_name, is_secret: false, described });
        index
    }

    pub fn named(&mut self, schema: &'static Schema, is_secret: bool) -> TypeIndex {
        let is_done = self.known.get(&schema.id()).is_some_and(|it| is_secret || !it.is_secret);
        let index = self.reserve(schema.id(), (schema.rust.full_name)(), schema.about);
        if !is_done {
            self.known[index.0].is_secret = is_secret;
            let form = self.form(schema, is_secret);
            let methods = schema.about.methods.iter().map(|it| self.method(it)).collect();
            let described = &mut self.known[index.0].described;
            (described.form, described.methods) = (form, methods);
        }
        index
    }

    fn form(&mut self, schema: &'static Schema, is_secret: bool) -> Form {
        let mut variants = |variants: &'static [schema::Variant], tag| {
            variants.iter().map(|variant| self.variant(schema, variant, tag, is_secret)).collect()
        };
        match &schema.shape {
            Shape::Scalar(ScalarKind::Choice(all), _) => Form::Choice(variants(all, None)),
            Shape::Enum(choice) => {
                Form::Enum { tag: choice.tag, variants: variants(choice.variants, choice.tag) }
            }
            Shape::Scalar(kind, _) => Form::Alias(Ty::Scalar(*kind, schema.accepts())),
            Shape::Wrapper(wrapper) => Form::Alias(self.ty((wrapper.inner)(), is_secret)),
            _ => {
                let mut body = Body::default();
                if let Some(specimen) = Specimen::of_struct(schema) {
                    self.fill(&mut body, specimen.view(), &Owner::new(schema, is_secret));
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
        is_secret: bool,
    ) -> Variant {
        let owner = Owner { has_set_methods: true, ..Owner::new(schema, is_secret) };
        let mut body = Body::default();
        let payload = match (&variant.form, variant.properties.first()) {
            (VariantForm::Struct(blank), _) => {
                let specimen = Specimen::of_variant(schema, variant.name, blank());
                self.fill(&mut body, specimen.view(), &owner);
                Payload::Fields(body)
            }
            (VariantForm::Newtype(_), Some(field)) if tag.is_some() => {
                self.flatten(&mut body, field, None, &Owner::new(schema, is_secret));
                Payload::Fields(body)
            }
            (VariantForm::Newtype(_), Some(field)) => {
                Payload::Value(self.ty(field.schema(), is_secret || field.is_secret()))
            }
            _ => Payload::Unit,
        };
        let schema::Variant { name, aliases, notes, is_default, .. } = *variant;
        Variant { name, aliases, notes, is_default: is_default && !is_secret, payload }
    }

    /// Adds the properties of a new struct or variant to `body`.
    fn fill(&mut self, body: &mut Body, view: View<'_>, owner: &Owner) {
        body.retired.extend(view.schema.about.retired);
        let properties = view.members().map_or(&[][..], |fields| fields.properties);
        for (position, property) in properties.iter().enumerate().filter(|it| !it.1.is_internal()) {
            let Some(part) = view.field(position) else { continue };
            if property.is_flattened() {
                self.flatten(body, property, Some(part), owner);
            } else {
                let (field, enhancements) = (property.field, view.schema.enhancements());
                let accessor = match owner.reach {
                    Reach::Direct { .. } => Some(Accessor { through: None, field, enhancements }),
                    Reach::Through(it) => Some(Accessor { through: Some(it), field, enhancements }),
                    Reach::ByNameOnly => None,
                };
                body.properties.push(Property { accessor, ..self.property(property, part, owner) });
            }
        }
    }

    fn flatten(
        &mut self,
        body: &mut Body,
        field: &PropertySchema,
        part: Option<View<'_>>,
        owner: &Owner,
    ) {
        let (schema, is_secret) = (field.schema().core(), owner.is_secret || field.is_secret());
        match &schema.shape {
            Shape::Struct(_) if owner.flattening.contains(&schema.id()) => {}
            Shape::Struct(_) => {
                let own = Owner::new(schema, is_secret);
                let inner = Owner {
                    is_secret,
                    coerces: owner.coerces || own.coerces,
                    has_set_methods: owner.has_set_methods || own.has_set_methods,
                    flattening: [owner.flattening.clone(), own.flattening].concat(),
                    reach: match owner.reach {
                        Reach::Direct { has_actions: true } => Reach::Through(field.field),
                        _ => Reach::ByNameOnly,
                    },
                };
                let held = part.map(|part| part.unwrapped()).filter(|it| it.members().is_some());
                let first = body.properties.len();
                match (held, Specimen::of_struct(schema)) {
                    (Some(held), _) => self.fill(body, held, &inner),
                    (None, Some(new)) => self.fill(body, new.view(), &inner),
                    (None, None) => {}
                }
                // Nothing in an optional struct is needed while none of it is given.
                if part.is_some() && held.is_none() {
                    body.properties[first..].iter_mut().for_each(|it| it.is_required = false);
                }
            }
            Shape::Enum(_) => {
                let default =
                    part.filter(|_| !is_secret).map(|it| initial(it, field.default_expression()));
                let default = default.as_ref().and_then(Initial::value).cloned();
                body.choices.push((self.named(schema, is_secret), default));
            }
            Shape::Map(map) => body.rest = Some(self.entries(map, is_secret)),
            Shape::Dynamic => {
                let key = Ty::Scalar(ScalarKind::Text, "text".to_owned());
                body.rest = Some(Entries { key, value: Ty::Any });
            }
            _ => {}
        }
    }

    fn property(
        &mut self,
        property: &'static PropertySchema,
        part: View<'_>,
        owner: &Owner,
    ) -> Property {
        let (options, is_secret) = (property.options(), owner.is_secret || property.is_secret());
        let is_lazy = part.lazy_cell().is_some();
        let has_placeholder = part.state.rank == Rank::Absent && !is_lazy;
        let is_required = property.default.is_none() && (options.required || has_placeholder);
        Property {
            name: property.name,
            accessor: None,
            ty: self.ty(property.schema(), is_secret),
            notes: property.notes(),
            options,
            initial: match (is_required || options.is_element_name, is_secret) {
                (true, _) => Initial::Unset,
                (_, true) => Initial::Hidden,
                _ => initial(part, property.default_expression()),
            },
            is_required: is_required && !options.is_element_name,
            is_read_only: property.is_read_only(),
            is_secret,
            is_lazy,
            coerces: owner.coerces,
            has_set_method: owner.has_set_methods,
        }
    }

    fn method(&mut self, method: &'static schema::Method) -> Method {
        let parameters =
            method.parameters.iter().map(|it| (it.name, self.ty((it.schema)(), false)));
        let schema::Method { name, notes, returns, .. } = *method;
        Method { name, notes, parameters: parameters.collect(), returns }
    }
}
