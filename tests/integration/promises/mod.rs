//! Every public entry point, used as a user would. These programs must compile and pass, unedited,
//! in every later release.

mod app;
#[cfg(feature = "edit")]
mod editor;
mod edits;
#[cfg(feature = "toml")]
mod finding_sources;
mod foreign;
mod hosts;
mod lazy;
mod manual;
mod metadata;
mod model;
mod nodes;
mod plugin_authors;
#[cfg(feature = "docs")]
mod reference;
mod reports_as_data;
mod shapes;
mod shared_settings;
mod spellings;
mod values;
