//! The catalog: a description of a type or a model, from which every output is written. It contains
//! nothing `internal`, no secret and no path that is specific to this machine.
//!
//! `place`, `types`, `instance`, `elements` and `setting_doc` define the data, and `queries`,
//! `effective`, `settings` and `examples` read it. `build` fills it in, using `gather` for types,
//! `survey` for extensions, `presets` for what plugins set and `search` for places.

mod build;
mod defaults;
mod effective;
mod elements;
mod examples;
mod gather;
mod instance;
mod leaves;
mod names;
mod place;
mod presets;
mod queries;
mod search;
mod setting_doc;
mod settings;
mod survey;
mod types;

pub(super) use enhance_runtime::route::TYPE_KEY;

pub(super) use self::effective::EffectiveDefault;
pub(super) use self::elements::{AccessKind, ElementDoc, PluginDoc, RuleDoc};
pub(super) use self::examples::{ANY_ELEMENT, is_blank};
pub(super) use self::instance::InstanceDoc;
pub(super) use self::place::{PlacePattern, PlaceStep};
pub(super) use self::queries::Catalog;
pub(super) use self::setting_doc::{MemberId, SettingDoc, SettingRole};
pub(super) use self::types::{
    Accessor, Addition, Form, Initial, MapTypes, Method, Payload, Property, RegisteredKind,
    TableBody, Ty, TypeIndex, Variant, default_sentence, flattened,
};
pub(super) use crate::model::PLUGINS_KEY;
