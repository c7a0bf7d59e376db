//! What the reference says, as a page.
//!
//! The first part is for a tool's users: `guide`, and then `entries`, which has each setting under
//! its full name. The second is for plugin authors: `elements`, `types` and their `members`.

mod elements;
mod entries;
mod guide;
mod members;
mod rust_calls;
mod syntax;
mod types;
mod usage;
mod variables;
mod wording;
mod writer;

use std::collections::{HashMap, HashSet};

use self::elements::{element_topic, plugin_topic};
use self::variables::VariableSpeller;
use self::writer::TopicWriter;
use super::catalog::{Catalog, SettingRole, Ty, TypeIndex};
use super::host::HostDetails;
use super::page::{Chapter, Page, PageBlock, Phrase, Topic};

pub(super) fn page(catalog: &Catalog, host: &HostDetails) -> Page {
    let settings = catalog.settings();
    let mut writer = TopicWriter {
        catalog,
        host,
        variables: VariableSpeller::new(catalog, &settings, host),
        settings: &settings,
        first_settings: HashMap::new(),
        listed_elements: HashSet::new(),
    };
    for (position, setting) in settings.iter().enumerate() {
        match setting.role {
            SettingRole::Property(member) => {
                _ = writer.first_settings.entry(member).or_insert(position)
            }
            SettingRole::Element => _ = writer.listed_elements.insert(setting.place.path()),
            _ => {}
        }
    }
    let chapters = vec![
        Chapter { title: "Guide", topics: writer.guide() },
        Chapter { title: "Settings", topics: writer.sections() },
        Chapter { title: authors_title(&writer), topics: authors_part(&writer) },
    ];
    Page { title: host.title(catalog), version: host.version.clone(), chapters }
}

fn authors_title(writer: &TopicWriter<'_>) -> &'static str {
    if writer.is_model() { "For plugin authors" } else { "For Rust developers" }
}

fn authors_part(writer: &TopicWriter<'_>) -> Vec<Topic> {
    let catalog = writer.catalog;
    let mut introduction = Topic::titled("guide", authors_title(writer), "authors");
    let paths = if catalog.rejects_relative_paths {
        "Rust code must give absolute paths."
    } else {
        "In Rust code, a relative path starts from the project's directory."
    };
    introduction.blocks.push(PageBlock::Paragraph(
        Phrase::from(
            "The rest of this page describes the Rust types behind the settings. The methods \
             shown are those of a type's handle, which a rule or a `configure` block receives. ",
        )
        .words(paths),
    ));

    let mut types: Vec<_> = (0..catalog.types.len()).map(TypeIndex).collect();
    let is_root = |index: TypeIndex| matches!(catalog.root, Some(Ty::Named(root)) if root == index);
    types.sort_by_key(|index| (!is_root(*index), &catalog[*index].name));
    let groups: [(_, _, Vec<_>); 3] = [
        (
            "Elements and rules",
            "elements",
            catalog.elements.iter().map(|element| element_topic(writer, element)).collect(),
        ),
        ("Types", "types", types.into_iter().map(|index| writer.type_topic(index)).collect()),
        (
            "Plugins",
            "plugins",
            catalog.plugins.iter().map(|plugin| plugin_topic(writer, plugin)).collect(),
        ),
    ];
    let mut topics = vec![introduction];
    for (title, anchor, members) in groups.into_iter().filter(|(.., members)| !members.is_empty()) {
        let mut group = Topic::titled("guide", title, anchor);
        group.blocks.push(PageBlock::Topics(members));
        topics.push(group);
    }
    topics
}
