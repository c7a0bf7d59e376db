//! The tables that describe a type. They refer to each other, so they are defined together; their
//! methods are in the files beside this one.

use std::any::TypeId;
use std::ops::Bound;

use super::notes::{Enhancements, Notes};
use super::ops::{Access, Arguments, ListKind, ListOps, MapOps, OptionOps, RustType, ScalarOps};
use crate::erased::{Boxed, Erased};
use crate::value::Value;

/// Leads to a nested schema. A function rather than a reference, so that types can recurse.
pub type SchemaFn = fn() -> &'static Schema;

/// Checks a final value.
pub type Validator = fn(&Erased) -> Result<(), String>;

/// The two ends of a range.
pub type Ends<T> = (Bound<T>, Bound<T>);

/// What is known of a managed type without an instance: names, types, docs, defaults and flags.
pub struct Schema {
    #[doc(hidden)]
    pub rust: RustType,
    #[doc(hidden)]
    pub shape: Shape,
    #[doc(hidden)]
    pub about: &'static About,
}

/// What a derived type says of itself.
pub struct About {
    /// Doc comments and stability.
    pub notes: Notes,
    /// `#[enhance(..)]`.
    pub enhancements: Enhancements,
    /// `#[managed(default)]`: the blank value is `Default::default()`, and counts as set.
    pub starts_from_default: bool,
    /// Whether it has a `#[managed(skip)]` field, which no schema describes.
    pub has_skipped_fields: bool,
    /// `#[managed(validate = ..)]`.
    pub validate: Option<Validator>,
    /// `#[managed(retired(..))]`.
    pub retired: &'static [&'static str],
    /// The methods of the `#[enhance]` impl block.
    pub methods: &'static [Method],
    /// `#[managed(shorthand = ..)]`: the key that receives a value which is not a table.
    pub shorthand: Option<&'static str>,
    /// `#[managed(replace)]`.
    pub replace: bool,
    /// `#[managed(like_serde)]`.
    pub like_serde: Option<SerdeRules>,
}

/// What the `#[serde]` attributes of a `like_serde` type say that no other option does.
#[derive(Clone, Copy)]
pub struct SerdeRules {
    /// `deny_unknown_fields`. Without it, an unknown key is a warning.
    pub denies_unknown_keys: bool,
    /// `untagged` on the whole enum, with which serde reads a unit variant from null.
    pub unit_is_null: bool,
}

/// The structure of a type, with the operations that reach into a value of it.
#[repr(u8)] // A tag of its own is quicker to match on than one that is packed into a field.
pub enum Shape {
    /// One value, converted as a whole.
    Scalar(ScalarKind, &'static dyn ScalarOps),
    /// A [`Value`].
    Dynamic,
    /// An `Option`.
    Optional(SchemaFn, &'static dyn OptionOps),
    /// A newtype or a `Box`, which files cannot tell from what it holds.
    Wrapper(Wrapper),
    /// A `Vec`, an array or a set.
    List(ListShape),
    /// A map.
    Map(MapShape),
    /// A struct with named fields.
    Struct(Struct),
    /// An enum with data.
    Enum(Enum),
    /// A `Property<T>`.
    Lazy(LazyShape),
    /// A container of model elements.
    Container(ContainerShape),
    /// An unmanaged value, of which nothing is known.
    Opaque,
}

/// The family of a scalar, as far as messages and docs tell families apart.
#[derive(Clone, Copy)]
pub enum ScalarKind {
    /// `bool`.
    Bool,
    /// A primitive or `NonZero` integer.
    #[allow(missing_docs)]
    Integer { min: i128, max: u128, non_zero: bool },
    /// `f32` or `f64`.
    Float,
    /// An integer of any size.
    BigInteger,
    /// A decimal of any size.
    BigDecimal,
    /// `char`.
    Char,
    /// `String`.
    Text,
    /// `PathBuf`.
    Path,
    /// `Duration`.
    Duration,
    /// An IP or socket address.
    Address(&'static AddressKind),
    /// An enum without data.
    Choice(&'static [Variant]),
    /// A user's type, with a phrase that says what it accepts, or an empty one.
    Custom(&'static str),
    /// The path of another element.
    Reference(&'static dyn ReferenceOps),
}

/// A newtype or a `Box`.
#[allow(missing_docs)]
pub struct Wrapper {
    pub inner: SchemaFn,
    pub get: fn(&Erased) -> &Erased,
    pub get_mut: fn(&mut Erased) -> &mut Erased,
    pub wrap: fn(Boxed) -> Boxed,
}

/// A `Vec`, an array or a set.
#[allow(missing_docs)]
pub struct ListShape {
    pub element: SchemaFn,
    pub kind: ListKind,
    pub ops: &'static dyn ListOps,
}

/// A map.
#[allow(missing_docs)]
pub struct MapShape {
    pub key: SchemaFn,
    pub value: SchemaFn,
    /// False for a `HashMap`, which exports therefore sort.
    pub is_ordered: bool,
    pub ops: &'static dyn MapOps,
}

/// A `Property<T>`.
pub struct LazyShape {
    /// The schema of `T`.
    pub inner: SchemaFn,
    /// The property's shared state, which is the engine's `LazyCell`.
    pub cell: fn(&Erased) -> &Erased,
    /// Clones a `T`.
    pub clone_inner: fn(&Erased) -> Boxed,
    /// A new property.
    pub blank: fn() -> Boxed,
    /// The engine's `LazyWrites`.
    pub writes: &'static Erased,
}

/// A `ModelMap` or a `ModelSet`.
pub struct ContainerShape {
    /// The type of the elements.
    pub element: ElementType,
    /// Whether the elements have names.
    pub is_named: bool,
    /// The engine's `ContainerOps`, which name types that this crate does not know.
    pub ops: &'static Erased,
}

/// The type of a container's elements or of a reference's target: a struct or a `dyn Trait`.
#[derive(Clone, Copy)]
pub struct ElementType {
    /// The type's identity.
    pub id: fn() -> TypeId,
    /// The name with its module paths.
    pub full_name: fn() -> &'static str,
    /// `None` for a `dyn Trait`.
    pub schema: Option<SchemaFn>,
    /// A trait's doc comment.
    pub docs: &'static str,
}

/// Reads a concrete value as a `dyn Trait`. It is the engine's `Cast`.
pub type ErasedCast = &'static Erased;

/// Reaches into a `ModelRef<T>`.
pub trait ReferenceOps: Sync {
    /// Describes `T`.
    fn target(&self) -> ElementType;
    /// The path of the element that the reference names.
    fn path<'a>(&self, reference: &'a Erased) -> &'a str;
    /// Points the reference at `target`, the engine's `Arc<Sealed>`, and says whether that is a `T`.
    fn resolve(&self, reference: &mut Erased, target: &Erased) -> bool;
    /// What [`resolve`](Self::resolve) pointed it at.
    fn resolved<'a>(&self, reference: &'a Erased) -> Option<&'a Erased>;
}

/// A struct with named fields.
pub struct Struct {
    /// The fields that are not skipped.
    pub properties: &'static [PropertySchema],
    /// Reaches them.
    pub access: Access,
    /// A value whose fields are empty or placeholders; the runtime writes the defaults.
    pub blank: fn() -> Boxed,
}

/// An enum with data.
pub struct Enum {
    /// In the order in which they were declared.
    pub variants: &'static [Variant],
    /// How files name the variant.
    pub tagging: Tagging,
    /// The position of a value's variant.
    pub current: fn(&Erased) -> usize,
    /// Reaches the current variant's fields.
    pub access: Access,
    /// The engine's `EnumWrites`.
    pub writes: &'static Erased,
}

/// How files say which variant of an enum they mean.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tagging {
    /// By a name, or by the one key of a table: `{ tar = { level = 9 } }`.
    External,
    /// By this key beside the variant's fields: `{ type = "tar", level = 9 }`.
    Internal(&'static str),
    /// By the value itself: `8`, `"num-cpus"` or `{ level = 9 }`.
    Untagged,
}

/// A variant of an enum, with or without data.
pub struct Variant {
    /// The name in files.
    pub name: &'static str,
    /// Other names that are accepted, including the old ones.
    pub aliases: &'static [&'static str],
    /// The old names, which give a warning.
    pub renamed_from: &'static [&'static str],
    /// Docs and stability.
    pub notes: Notes,
    /// Whether a property of the enum's type starts as this variant.
    pub is_default: bool,
    /// Whether only Rust code can select it, as under serde's `skip`.
    pub is_skipped: bool,
    /// A newtype variant has exactly one, whose name is empty.
    pub properties: &'static [PropertySchema],
    /// Builds the variant.
    pub form: VariantForm,
}

/// How a variant is built.
pub enum VariantForm {
    /// It has no fields.
    Unit(fn() -> Boxed),
    /// It is built around its one unnamed field.
    Newtype(fn(Boxed) -> Boxed),
    /// It starts with blank fields.
    Struct(fn() -> Boxed),
}

/// One property of a managed type.
pub struct PropertySchema {
    #[doc(hidden)]
    pub name: &'static str,
    #[doc(hidden)]
    pub schema: SchemaFn,
    #[doc(hidden)]
    pub docs: &'static str,
    /// `None` for a property with no options, which is the fast and the common case.
    #[doc(hidden)]
    pub options: Option<&'static PropertyOptions>,
    #[doc(hidden)]
    pub default: Option<DefaultValue>,
    /// The field's name in Rust, with any `r#`.
    #[doc(hidden)]
    pub field: &'static str,
}

/// `#[managed(default = ..)]`.
#[derive(Clone, Copy)]
pub struct DefaultValue {
    /// The expression as it was written.
    pub text: &'static str,
    /// Evaluates it to an `Item`.
    pub make: fn() -> Boxed,
}

/// The `#[managed(..)]` options of a field that change how it is written or checked.
#[allow(missing_docs)]
pub struct PropertyOptions {
    /// Includes `renamed_from`, so that whatever resolves a name accepts the old ones too.
    pub aliases: &'static [&'static str],
    pub renamed_from: &'static [&'static str],
    pub env: &'static [&'static str],
    pub range: Option<fn() -> Ends<Value>>,
    pub length: Option<Ends<usize>>,
    pub example: Option<fn() -> Value>,
    pub default_doc: Option<&'static str>,
    pub has_flag: bool,
    pub flag_name: Option<&'static str>,
    pub short_flag: Option<char>,
    pub deprecated: Option<&'static str>,
    /// Receives the field, or the value inside it where the field is a `Property`.
    pub validate: Option<Validator>,
    pub incubating: bool,
    pub required: bool,
    pub read_only: bool,
    pub flatten: bool,
    pub append: bool,
    pub replace: bool,
    pub one_or_many: bool,
    pub secret: bool,
    /// `verbatim`, if it is given. Otherwise paths are handled as in the enclosing property.
    pub verbatim: Option<bool>,
    pub internal: bool,
    /// Whether a path has to quote the name or an alias, as for `rename = "log.level"`.
    pub needs_quotes: bool,
    /// `#[managed(name)]`.
    pub is_element_name: bool,
}

/// A public method of an `#[enhance]` impl block.
pub struct Method {
    /// The method's name, less any `r#`.
    pub name: &'static str,
    /// Docs and stability.
    pub notes: Notes,
    /// Without the receiver and any `&Scope`.
    pub parameters: &'static [Parameter],
    /// The Rust type that it returns, as it was written.
    pub returns: Option<&'static str>,
    /// Whether it takes `&mut self`.
    pub mutates: bool,
    /// Calls it.
    pub invoke: fn(&mut Erased, &mut Arguments<'_>) -> Result<Value, String>,
}

/// A parameter of an exposed method.
pub struct Parameter {
    /// Its name in Rust.
    pub name: &'static str,
    /// For a reference, the schema of its owned form.
    pub schema: SchemaFn,
}

/// Which addresses a type accepts.
#[derive(Debug, PartialEq, Eq)]
pub struct AddressKind {
    /// The IP version, or `None` for both.
    pub version: Option<IpVersion>,
    /// Whether a port follows the IP address.
    pub has_port: bool,
    /// An address of this kind.
    pub example: &'static str,
    /// How messages describe it.
    pub phrase: &'static str,
}

/// A version of the Internet Protocol.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum IpVersion {
    /// IPv4.
    V4,
    /// IPv6.
    V6,
}
