//! A value and its state as plain data, from which both can be made again exactly.

use enhance_engine::lazy::{LazyCell, Supplier};
use enhance_engine::read::{Export, View, container_ops};
use enhance_engine::write::{Cursor, Session};
use enhance_runtime::conversion::{Conversion, Leniency, PathHandling, Raw};
use enhance_runtime::data::Data;
use enhance_runtime::erased::{Boxed, Erased};
use enhance_runtime::field::Field;
use enhance_runtime::keys::parse_key;
use enhance_runtime::origin::Origin;
use enhance_runtime::route::Step;
use enhance_runtime::schema::{Access, ListKind, PropertySchema, Schema, Shape, VariantForm};
use enhance_runtime::scope::Scope;
use enhance_runtime::source::SourceOptions;
use enhance_runtime::state::{DYNAMIC_EXTENSION, ExtensionKind, Rank};
use enhance_runtime::value::{Map, Value};

use super::codec::{Coded, DEEPEST, Reader, put};

/// Why something cannot be cached: a clause that follows "it holds".
pub type Obstacle = &'static str;

pub struct Image {
    rank: Rank,
    is_replacement: bool,
    origin: Option<Origin>,
    content: ImageContent,
    extensions: Vec<(String, (Origin, Image))>,
}

enum ImageContent {
    /// A placeholder, an empty option, an absent lazy property, or a container.
    Nothing,
    Value(Value),
    /// What an option, a wrapper or a lazy property holds.
    Inner(Box<Image>),
    /// The position of the variant, and the fields.
    Fields(usize, Vec<Image>),
    List(Vec<Image>),
    Map(Vec<(String, Image)>),
}

/// What an image is taken for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// To make the value again.
    Storing,
    /// To tell whether it has changed. That leaves out the state, and need not be reversible.
    Comparing,
}

impl Image {
    pub fn of(view: View<'_>, purpose: Purpose) -> Result<Self, Obstacle> {
        Self::within(view, purpose, DEEPEST)
    }

    fn within(view: View<'_>, purpose: Purpose, depth: usize) -> Result<Self, Obstacle> {
        let depth = depth.checked_sub(1).ok_or("values that nest too deep")?;
        let content = ImageContent::of(view, purpose, depth)?;
        let mut extensions = Vec::new();
        // An option shares the state of what it holds, which lists the extensions.
        for (name, extension) in view.state.extensions().filter(|_| view.members().is_some()) {
            let is_typed = !matches!(extension.kind, ExtensionKind::Extra | ExtensionKind::Dynamic)
                && !extension.schema.is_dynamic_extension();
            let Some(part) = view.enter(extension.step(name)) else { continue };
            let image = Self::within(part, purpose, depth)?;
            extensions.push(match purpose {
                Purpose::Storing if is_typed => return Err("a typed extension"),
                Purpose::Storing => (name.to_owned(), (extension.origin.clone(), image)),
                Purpose::Comparing => (
                    format!(
                        "{name:?} {:?} {}",
                        extension.kind,
                        (extension.schema.rust.full_name)()
                    ),
                    (NOWHERE, image),
                ),
            });
        }
        Ok(match purpose {
            Purpose::Storing => Self {
                rank: view.state.rank,
                is_replacement: view.state.is_replacement(),
                origin: view.state.origin.clone(),
                content,
                extensions,
            },
            Purpose::Comparing => Self {
                rank: Rank::Initial,
                is_replacement: false,
                origin: None,
                content,
                extensions,
            },
        })
    }

    /// Puts the value and its state in the place of a blank one, and says whether it could.
    pub fn restore(&self, cursor: &mut Cursor<'_>) -> Option<()> {
        let value = self.build(cursor.schema(), &cursor.scope().clone())?;
        // Writing it, rather than swapping it in, tells its lazy properties their names.
        cursor.write(Data::Typed(value, cursor.schema()).at(NOWHERE), &SourceOptions::CODE);
        self.restore_state(cursor)?;
        cursor.session().problems.is_empty().then_some(())
    }

    fn build(&self, schema: &'static Schema, scope: &Scope) -> Option<Boxed> {
        let all = |images: &[Image], schema| {
            images.iter().map(|image| image.build(schema, scope)).collect::<Option<Vec<_>>>()
        };
        Some(match (&self.content, &schema.shape) {
            (ImageContent::Value(value), Shape::Scalar(_, ops)) => {
                // A stored path is final: it was either resolved or marked `verbatim`.
                let conversion = Conversion::new(scope, Leniency::Strict);
                ops.build(Raw::of(value), &mut conversion.with_paths(PathHandling::Verbatim))
                    .ok()?
            }
            (_, Shape::Dynamic) => Box::new(self.to_value()?),
            (ImageContent::Nothing, Shape::Optional(_, ops)) => ops.build(None),
            (ImageContent::Inner(image), Shape::Optional(inner, ops)) => {
                ops.build(Some(image.build(inner(), scope)?))
            }
            (ImageContent::Inner(image), Shape::Wrapper(wrapper)) => {
                (wrapper.wrap)(image.build((wrapper.inner)(), scope)?)
            }
            (ImageContent::Nothing, Shape::Container(shape)) => container_ops(shape).blank(),
            (ImageContent::Nothing, Shape::Lazy(lazy)) => (lazy.blank)(),
            (ImageContent::Inner(image), Shape::Lazy(lazy)) => {
                let property = (lazy.blank)();
                let value = image.build((lazy.inner)(), scope)?;
                // An empty collection that nobody wrote is what a blank property holds.
                if let Some(origin) = &image.origin {
                    LazyCell::of(lazy, &*property)
                        .set(Supplier::fixed(value, origin.clone()), origin.clone())
                        .ok()?;
                }
                property
            }
            (ImageContent::Fields(_, fields), Shape::Struct(record)) => {
                fill((record.blank)(), record.access, record.properties, fields, scope)?
            }
            (ImageContent::Fields(variant, fields), Shape::Enum(choice)) => {
                let variant = choice.variants.get(*variant)?;
                match variant.form {
                    VariantForm::Newtype(wrap) => {
                        wrap(fields.first()?.build(variant.properties.first()?.schema(), scope)?)
                    }
                    VariantForm::Unit(blank) | VariantForm::Struct(blank) => {
                        fill(blank(), choice.access, variant.properties, fields, scope)?
                    }
                }
            }
            (ImageContent::List(images), Shape::List(list)) if !matches!(list.kind, ListKind::Array(length) if length != images.len()) => {
                list.ops.build(all(images, (list.element)())?)
            }
            (ImageContent::Map(entries), Shape::Map(map)) => {
                let mut built = map.ops.empty();
                for (key, image) in entries {
                    map.ops.insert(
                        &mut *built,
                        parse_key((map.key)(), key).ok()?.0,
                        image.build((map.value)(), scope)?,
                    );
                }
                built
            }
            _ => return None,
        })
    }

    fn to_value(&self) -> Option<Value> {
        match &self.content {
            ImageContent::Value(value) => Some(value.clone()),
            ImageContent::List(images) => images.iter().map(Self::to_value).collect(),
            ImageContent::Map(entries) => entries
                .iter()
                .map(|(key, image)| Some((key, image.to_value()?)))
                .collect::<Option<Map>>()
                .map(Value::Map),
            _ => None,
        }
    }

    fn restore_state(&self, cursor: &mut Cursor<'_>) -> Option<()> {
        if let (ImageContent::Inner(held), Shape::Lazy(lazy)) =
            (&self.content, &cursor.schema().shape)
        {
            // The property's state describes what it holds, which only a copy lets a cursor enter.
            let schema = (lazy.inner)();
            let mut session = Session::new(cursor.scope().clone());
            let mut copy = held.build(schema, &session.scope)?;
            held.restore_state(&mut Cursor::root(
                &mut *copy,
                schema,
                cursor.state_mut(),
                &mut session,
                "",
            ))?;
        }
        // The parts of a set have no state to enter.
        let mut below = |step: Step<&str>, image: &Image| {
            cursor.enter(step).map_or(Some(()), |mut part| image.restore_state(&mut part))
        };
        match &self.content {
            ImageContent::Inner(image) => below(Step::Inner, image)?,
            ImageContent::Fields(_, images) => {
                for (position, image) in images.iter().enumerate() {
                    below(Step::Field(position, ""), image)?;
                }
            }
            ImageContent::List(images) => {
                for (position, image) in images.iter().enumerate() {
                    below(Step::Index(position), image)?;
                }
            }
            ImageContent::Map(entries) => {
                for (key, image) in entries {
                    below(Step::Key(key), image)?;
                }
            }
            ImageContent::Nothing | ImageContent::Value(_) => {}
        }
        for (name, (origin, image)) in &self.extensions {
            let (kind, schema, data) = match image.to_value() {
                Some(value) if cursor.schema().is_dynamic_extension() => {
                    (ExtensionKind::Dynamic, Value::field_schema(), Data::Value(value))
                }
                Some(value) => (ExtensionKind::Extra, Value::field_schema(), Data::Value(value)),
                None => (ExtensionKind::Named, &DYNAMIC_EXTENSION, Data::Empty),
            };
            (cursor.view().members().is_some()
                && cursor.register(name, kind, schema, data.at(origin.clone())))
            .then_some(())?;
            image.restore_state(&mut cursor.enter(Step::Extension(name))?)?;
        }
        let state = cursor.state_mut();
        state.rank = self.rank;
        state.origin = self.origin.clone();
        state.set_replacement(self.is_replacement);
        Some(())
    }
}

/// The origin of writes whose real origins follow.
const NOWHERE: Origin = Origin::caller();

fn fill(
    mut owner: Boxed,
    access: Access,
    properties: &[PropertySchema],
    fields: &[Image],
    scope: &Scope,
) -> Option<Boxed> {
    if properties.len() != fields.len() {
        return None;
    }
    for (position, (property, image)) in properties.iter().zip(fields).enumerate() {
        let field: &mut Erased = (access.field_mut)(&mut *owner, position);
        (property.schema().rust.swap)(field, &mut *image.build(property.schema(), scope)?);
    }
    Some(owner)
}

impl ImageContent {
    fn of(view: View<'_>, purpose: Purpose, depth: usize) -> Result<Self, Obstacle> {
        let is_unset =
            matches!(view.schema.shape, Shape::Optional(..)) && view.enter(Step::Inner).is_none();
        if view.secrecy.is_secret() && !is_unset {
            return Err("a secret");
        }
        if view.schema.about.has_skipped_fields {
            return Err("a field marked `skip`");
        }
        let mut parts = Vec::new();
        view.each_part(&mut |step, part| match step {
            Step::Extension(_) | Step::Extra(_) => {}
            Step::Key(key) => {
                parts.push(Image::within(part, purpose, depth).map(|image| (key.to_owned(), image)))
            }
            _ => {
                parts.push(Image::within(part, purpose, depth).map(|image| (String::new(), image)))
            }
        });
        let parts = parts.into_iter().collect::<Result<Vec<_>, _>>()?;
        let unnamed = |parts: Vec<(String, Image)>| {
            parts.into_iter().map(|(_, image)| image).collect::<Vec<_>>()
        };
        Ok(match (&view.schema.shape, view.value.downcast_ref::<Value>()) {
            (Shape::Opaque, _) => return Err("an unmanaged value"),
            (Shape::Container(_), _)
                if purpose == Purpose::Storing && !view.elements().is_empty() =>
            {
                return Err("elements, which are cached on their own");
            }
            (Shape::Container(_), _) => Self::Nothing,
            (Shape::List(list), _) if list.kind == ListKind::HashSet => {
                let mut elements = unnamed(parts);
                elements.sort_by_cached_key(bytes_of);
                Self::List(elements)
            }
            (Shape::List(_), _) | (_, Some(Value::List(_))) => Self::List(unnamed(parts)),
            (Shape::Map(_), _) | (_, Some(Value::Map(_))) => Self::Map(parts),
            (Shape::Scalar(..) | Shape::Dynamic, _) => Self::Value(
                View::bare(view.value, view.schema)
                    .export(Export::WHOLE)
                    .map_err(|_| "a value that cannot be read")?,
            ),
            (Shape::Optional(..) | Shape::Wrapper(_), _) => {
                unnamed(parts).pop().map_or(Self::Nothing, |inner| Self::Inner(Box::new(inner)))
            }
            (Shape::Struct(_), _) => Self::Fields(0, unnamed(parts)),
            (Shape::Enum(choice), _) => Self::Fields((choice.current)(view.value), unnamed(parts)),
            (Shape::Lazy(lazy), _) => {
                let cell = LazyCell::of(lazy, view.value);
                if cell.is_live() || !cell.producers().is_empty() {
                    return Err("a live provider");
                }
                let Some(held) = view.peek_held().map_err(|_| "a provider that fails")? else {
                    return Ok(Self::Nothing);
                };
                let mut image = Image::within(held.view(), purpose, depth)?;
                image.origin = cell.origin().filter(|_| purpose == Purpose::Storing);
                Self::Inner(Box::new(image))
            }
        })
    }
}

pub fn bytes_of(image: &Image) -> Vec<u8> {
    let mut bytes = Vec::new();
    image.write(&mut bytes);
    bytes
}

impl Coded for Image {
    fn write(&self, out: &mut Vec<u8>) {
        put!(out; self.rank, u8::from(self.is_replacement), self.origin, self.extensions);
        match &self.content {
            ImageContent::Nothing => put!(out; 0_u8),
            ImageContent::Value(value) => put!(out; 1_u8, *value),
            ImageContent::Inner(image) => put!(out; 2_u8, *image),
            ImageContent::Fields(variant, fields) => put!(out; 3_u8, *variant, *fields),
            ImageContent::List(images) => put!(out; 4_u8, *images),
            ImageContent::Map(entries) => put!(out; 5_u8, *entries),
        }
    }

    fn read(from: &mut Reader<'_>) -> Option<Self> {
        let rank = from.next()?;
        let is_replacement = from.next::<u8>()? == 1;
        let origin = from.next()?;
        let extensions = from.next()?;
        let content = match from.next::<u8>()? {
            0 => ImageContent::Nothing,
            1 => ImageContent::Value(from.next()?),
            2 => ImageContent::Inner(from.next()?),
            3 => ImageContent::Fields(from.next()?, from.next()?),
            4 => ImageContent::List(from.next()?),
            5 => ImageContent::Map(from.next()?),
            _ => return None,
        };
        Some(Self { rank, is_replacement, origin, content, extensions })
    }
}
