//! Schema metadata, and the options that declare facts about a field.

use std::collections::{BTreeMap, BTreeSet};
use std::net::IpAddr;
use std::num::NonZeroU8;
use std::ops::Bound;
use std::path::PathBuf;
use std::time::Duration;

use enhance::Value;
use enhance::prelude::*;
use enhance::schema::{
    Kind, MethodSchema, ParameterSchema, PropertySchema, Schema, TagStyle, VariantSchema,
};

#[derive(Managed)]
struct Port(u16);

#[derive(Managed)]
#[managed(tag = "type")]
enum Store {
    /// Nothing is kept.
    #[managed(default, alias = "off", renamed_from = "nothing")]
    None,
    #[managed(incubating)]
    Disk { depth: u8 },
}

#[derive(Managed)]
#[managed(untagged)]
enum Threads {
    #[managed(default)]
    Auto,
    Count(u32),
}

#[derive(Default, Managed)]
#[managed(default, shorthand = "level", replace, retired("mode"), incubating)]
#[managed(validate = |_| Ok::<(), String>(()))]
struct Gzip {
    level: u8,
    #[managed(skip)]
    _scratch: (),
}

#[derive(Managed)]
#[enhance(setters)]
#[managed(rename_all = "kebab-case")]
struct Profile {
    #[managed(default = 100, range = 1..=200, flag, short = 'w', example = 80)]
    #[managed(renamed_from = "width", env("COLUMNS", "WIDTH"), default_doc = "the terminal's")]
    line_width: u8,
    #[managed(range = "1s".."90s", flag = "wait", validate = |_| Ok::<(), String>(()))]
    timeout: Option<Duration>,
    #[managed(length = 1.., append, one_or_many)]
    tags: BTreeSet<String>,
    #[managed(replace)]
    limits: BTreeMap<IpAddr, NonZeroU8>,
    corners: [f32; 4],
    #[managed(name)]
    r#type: String,
    #[managed(flatten)]
    store: Store,
    threads: Threads,
    port: Port,
    home: Property<PathBuf>,
    free: Value,
    parts: ModelMap<Gzip>,
    first: Option<ModelRef<Gzip>>,
}

#[enhance]
impl Profile {
    /// Widens the lines.
    pub fn widen(&mut self, by: u8) -> u8 {
        self.line_width += by;
        self.line_width
    }
}

fn property(name: &str) -> &'static PropertySchema {
    Profile::schema().property(name).unwrap()
}

fn kind(name: &str) -> Kind {
    property(name).schema().kind()
}

#[test]
fn a_kind_tells_the_structure_of_a_type() {
    assert!(matches!(kind("line-width"), Kind::Integer { min: 0, max: 255, .. }));
    assert!(
        matches!(kind("timeout"), Kind::Optional(inner) if matches!(inner.kind(), Kind::Duration))
    );
    assert!(matches!(kind("home"), Kind::Lazy(inner) if matches!(inner.kind(), Kind::Path)));
    assert!(matches!(kind("port"), Kind::Wrapper(inner) if inner.name() == "u16"));
    assert!(matches!(kind("free"), Kind::Any));
    assert!(matches!(kind("type"), Kind::String));
    assert!(matches!(kind("tags"), Kind::List { is_set: true, fixed_length: None, .. }));

    let Kind::List { element, fixed_length: Some(4), .. } = kind("corners") else { panic!() };
    assert!(matches!(element.kind(), Kind::Float));

    let Kind::Map { key, value, .. } = kind("limits") else { panic!() };
    assert!(matches!(key.kind(), Kind::Address));
    assert!(matches!(value.kind(), Kind::Integer { min: 1, excludes_zero: true, .. }));

    let Kind::Container { element: Some(element), is_named: true, .. } = kind("parts") else {
        panic!()
    };
    assert_eq!(element.id(), Gzip::schema().id());

    let Kind::Optional(reference) = kind("first") else { panic!() };
    assert!(matches!(reference.kind(), Kind::Reference { target: Some(_), .. }));
}

#[test]
fn variants_and_methods_are_described() {
    let Kind::Enum { variants, tagging, .. } = kind("store") else { panic!() };
    assert_eq!(tagging, TagStyle::Internal("type"));
    let [none, disk]: [VariantSchema; 2] = variants.try_into().unwrap();
    assert_eq!((none.name(), none.docs()), ("none", "Nothing is kept.".to_owned()));
    assert_eq!(none.aliases(), ["off", "nothing"]);
    assert_eq!(none.renamed_from(), ["nothing"]);
    assert!(none.is_default() && none.is_unit() && none.deprecation().is_none());
    assert!(disk.is_incubating() && !disk.is_unit() && disk.newtype_field().is_none());
    assert_eq!(disk.properties()[0].name(), "depth");

    let Kind::Enum { variants, tagging: TagStyle::Untagged, .. } = kind("threads") else {
        panic!()
    };
    assert_eq!(variants[1].newtype_field().unwrap().schema().name(), "u32");

    let Kind::Struct { properties, methods, .. } = Profile::schema().kind() else { panic!() };
    assert_eq!(properties.len(), 13);
    let [widen]: [MethodSchema; 1] = methods.try_into().unwrap();
    assert_eq!((widen.name(), widen.returns()), ("widen", Some("u8")));
    assert_eq!(widen.docs(), "Widens the lines.");
    assert!(widen.mutates() && !widen.is_incubating() && widen.deprecation().is_none());
    let [by]: [ParameterSchema; 1] = widen.parameters().try_into().unwrap();
    assert_eq!((by.name(), by.schema().name()), ("by", "u8".to_owned()));
}

#[test]
fn the_options_of_a_field_can_be_read_back() {
    let width = property("line-width");
    assert_eq!(width.field_name(), "line_width");
    assert_eq!(width.range(), Some((Bound::Included(1.into()), Bound::Included(200.into()))));
    assert_eq!((width.has_flag(), width.flag_name(), width.short_flag()), (true, None, Some('w')));
    assert_eq!(width.example(), Some(80.into()));
    assert_eq!(width.renamed_from(), ["width"]);
    assert_eq!(width.env(), ["COLUMNS", "WIDTH"]);
    assert_eq!(width.default_doc(), Some("the terminal's"));
    assert!(width.has_default() && !width.is_validated());

    let timeout = property("timeout");
    let ends = (Bound::Included("1s".into()), Bound::Excluded("1m 30s".into()));
    assert_eq!(timeout.range(), Some(ends));
    assert_eq!(timeout.flag_name(), Some("wait"));
    assert!(timeout.is_validated() && !timeout.has_default());

    let tags = property("tags");
    assert_eq!(tags.length(), Some((Bound::Included(1), Bound::Unbounded)));
    assert!(tags.appends() && tags.is_one_or_many() && !tags.has_flag() && !tags.replaces());
    assert!(property("limits").replaces() && property("store").is_flattened());
    assert!(property("type").is_element_name());
    assert_eq!(property("type").field_name(), "type");
}

#[test]
fn the_options_of_a_type_can_be_read_back() {
    let flags = |schema: &Schema| {
        [
            schema.starts_from_default(),
            schema.is_validated(),
            schema.has_skipped_fields(),
            schema.replaces(),
            schema.is_incubating(),
        ]
    };
    let gzip = Gzip::schema();
    assert_eq!(flags(gzip), [true; 5]);
    assert_eq!(flags(Profile::schema()), [false; 5]);
    assert_eq!(gzip.shorthand(), Some("level"));
    assert_eq!(gzip.retired_keys(), ["mode"]);
    assert!(!gzip.is_like_serde() && gzip.deprecation().is_none() && gzip.methods().is_empty());
}
