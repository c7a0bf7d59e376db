//! What the derive records.

use std::collections::BTreeMap;
use std::path::PathBuf;

use enhance::Value;
use enhance::prelude::*;

use super::{names, node};

/// Packs files.
///
/// In one archive.
#[derive(Managed)]
#[doc(alias = "bundle")]
struct Archive {
    /// Where it is written.
    #[managed(default = "build/dist")]
    output_dir: PathBuf,
    #[doc = concat!("How ", "nice.")]
    #[doc = "Really."]
    #[managed(default = -7)]
    nice: i8,
    #[doc = include_str!("doc.txt")]
    key: PathBuf,
    #[managed(default = [1, 2 * 3])]
    steps: Vec<u8>,
    #[managed(default = BTreeMap::<String, u8>::new())]
    limits: BTreeMap<String, u8>,
    #[deprecated(since = "0.2.0", note = "use `nice`")]
    priority: u8,
    #[managed(skip)]
    cache: std::sync::Mutex<u8>,
}

#[test]
fn docs_reach_the_schema_however_they_are_written() {
    let docs = |name| Archive::schema().property(name).unwrap().docs();
    assert_eq!(Archive::schema().docs(), "Packs files.\n\nIn one archive.");
    assert_eq!(docs("output_dir"), "Where it is written.");
    assert_eq!(docs("nice"), "How nice.\nReally.");
    assert_eq!(docs("key"), "The signing key.");
}

#[test]
fn a_default_is_any_expression_and_is_shown_as_written() {
    let shown = |name| Archive::schema().property(name).unwrap().default_expression();
    assert_eq!(shown("output_dir"), Some("\"build/dist\""));
    assert_eq!(shown("nice"), Some("-7"));
    assert_eq!(shown("steps"), Some("[1, 2 * 3]"));
    assert_eq!(shown("limits"), Some("BTreeMap::<String, u8>::new()"));
    assert_eq!(shown("key"), None);
    let archive = node::<Archive>();
    assert_eq!((archive.nice, archive.steps.as_slice()), (-7, [1, 6].as_slice()));
    assert_eq!(*archive.cache.lock().unwrap(), 0);
}

#[test]
fn every_field_that_is_not_skipped_is_a_property() {
    assert_eq!(names::<Archive>(), ["output_dir", "nice", "key", "steps", "limits", "priority"]);
    let property = |name| Archive::schema().property(name).unwrap();
    assert!(property("key").is_required() && !property("output_dir").is_required());
    assert_eq!(property("priority").deprecation(), Some("use `nice`"));
    assert_eq!(property("steps").schema().name(), "Vec<u8>");
}

#[test]
fn types_of_one_name_keep_their_own_schemas() {
    mod pdf {
        #[derive(enhance::Managed)]
        pub struct Options {
            dpi: u16,
        }
    }
    mod toc {
        #[derive(enhance::Managed)]
        pub struct Options {
            depth: u8,
        }
    }
    #[derive(Managed)]
    struct Root {
        pdf: pdf::Options,
        toc: toc::Options,
    }
    let mut root = node::<Root>();
    root.set("pdf.dpi", 300).unwrap();
    root.set("toc.depth", 2).unwrap();
    assert!(root.set("toc.dpi", 300).is_err());
    assert_eq!(root.get("pdf.dpi").unwrap(), Value::from(300));
}

#[test]
fn a_struct_may_have_no_fields() {
    #[derive(Managed)]
    #[enhance(coerce)]
    struct Marker;
    #[derive(Managed)]
    struct Braces {}
    assert!(names::<Marker>().is_empty() && names::<Braces>().is_empty());
    assert!(node::<Marker>().finish().is_ok());
}

#[test]
fn a_type_can_be_renamed() {
    #[derive(Managed)]
    #[managed(rename = "Server")]
    struct ServerV2 {
        port: u16,
    }
    assert_eq!(ServerV2::schema().name(), "Server");
}
