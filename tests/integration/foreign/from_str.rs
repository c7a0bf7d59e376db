//! `from_str` and `with` on a field, inside any container.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use enhance::Value;
use enhance::prelude::*;

use super::Level::{self, Info, Warn};
use super::{assert_rejected, loaded, node};

type Filters = HashMap<String, Vec<Option<Level>>>;

#[derive(Debug, Managed)]
#[enhance(setters, set_methods)]
struct Logging {
    #[managed(from_str, default = "warn")]
    root: Level,
    #[managed(from_str, default = Info)]
    boxed: Box<Level>,
    #[managed(from_str)]
    optional: Option<Level>,
    #[managed(from_str, read_only)]
    seen: BTreeSet<Level>,
    #[managed(from_str)]
    filters: Filters,
    #[managed(from_str, validate = is_quiet)]
    lazy: Property<Level>,
    #[managed(from_str)]
    lazy_map: Property<BTreeMap<String, Level>>,
}

fn is_quiet(level: &Level) -> Result<(), &'static str> {
    if *level == Warn { Ok(()) } else { Err("it is too loud") }
}

#[test]
fn setters_take_the_type_or_a_string() {
    let mut logging = node::<Logging>();
    assert_eq!((logging.root, *logging.boxed), (Warn, Info));
    logging
        .configure(|logging| {
            logging.set_root(Info).set_optional(None).set_boxed("warn").seen(Info).seen("warn");
            logging.filters(("db", [Some(Info), None])).lazy_map(("db", Warn));
            logging.set_lazy(Provider::of(Warn));
        })
        .unwrap();
    let reloaded: Logging = loaded(Source::value(logging.export().unwrap())).unwrap();
    for logging in [logging.finish().unwrap(), reloaded] {
        assert_eq!((logging.root, *logging.boxed, logging.optional), (Info, Warn, None));
        assert_eq!(logging.seen, [Warn, Info].into());
        assert_eq!(logging.filters["db"], [Some(Info), None]);
        assert_eq!(logging.lazy.map(|level| level.to_string()).get().unwrap(), "warn");
        assert_eq!(logging.lazy_map.get().unwrap()["db"], Warn);
    }
}

#[test]
fn errors_name_the_element() {
    let mut logging = node::<Logging>();
    let result = logging.load(Source::args(["filters.db=info,loud"]));
    assert_rejected(result, &["`filters.db[1]`", "loud is not a level"]);
    logging.set("lazy", "info").unwrap();
    assert_rejected(logging.finish(), &["`lazy`", "too loud"]);
}

#[derive(Debug, Managed)]
struct Counted {
    #[managed(from_str)]
    count: u8,
    #[managed(from_str, default = "many")]
    limit: u8,
}

#[test]
fn the_default_of_the_type_is_only_a_placeholder() {
    let parts = ["`count` of Counted is required", "this is the property's default"];
    assert_rejected(node::<Counted>().finish(), &parts);
}

#[derive(Managed)]
struct Mistyped {
    #[managed(from_str, default = "loud")]
    level: Level,
}

#[test]
#[should_panic(expected = "loud is not a level")]
fn without_a_placeholder_the_default_must_be_valid() {
    node::<Mistyped>();
}

struct Octal;

impl Converter for Octal {
    type Target = u32;
    const ACCEPTS: &'static str = "octal digits";

    fn convert(value: &Value, _: &Scope) -> Result<u32, String> {
        u32::from_str_radix(&value.to_string(), 8).map_err(|_| format!("{value} is not octal"))
    }

    fn export(mode: &u32) -> Value {
        format!("{mode:o}").into()
    }
}

#[derive(Debug, Managed)]
#[enhance(setters)]
struct Modes {
    #[managed(with = Octal, default = "644")]
    file: u32,
    #[managed(with = Octal)]
    by_user: BTreeMap<String, HashSet<u32>>,
    #[managed(with = Octal)]
    lazy: Property<u32>,
}

#[test]
fn a_converter_applies_in_maps_sets_and_properties() {
    let mut modes = node::<Modes>();
    modes.load(Source::args(["by_user.root=700,755"])).unwrap();
    modes.configure(|modes| _ = modes.set_lazy(Provider::of(0o600))).unwrap();
    assert_eq!((modes.file, &modes.by_user["root"]), (0o644, &[0o700, 0o755].into()));
    assert_eq!(modes.get("lazy").unwrap(), "600");
}

#[cfg(feature = "toml")]
#[test]
fn a_table_for_a_converter_is_never_shown() {
    for text in ["file = { password = 'hunter2' }", "file = [{ password = 'hunter2' }]"] {
        let rendered = assert_rejected(loaded::<Modes>(Source::toml(text)), &["is not octal"]);
        assert!(!rendered.contains("hunter2"), "{rendered}");
    }
    assert_rejected(loaded::<Modes>(Source::toml("file = 'nine'")), &["file = 'nine'"]);
}
