//! The topics of a model's elements and plugins.

use indexmap::IndexSet;

use super::wording::{Audience, plugin_anchor};
use super::writer::TopicWriter;
use crate::config::Format;
use crate::config::write::scalar;
use crate::docs::catalog::{
    AccessKind, ElementDoc, PLUGINS_KEY, PluginDoc, RuleDoc, Ty, TypeIndex,
};
use crate::docs::page::{Badge, CodeSample, PageRow, Phrase, Topic, path_anchor};
use crate::model::rule::Stage;

pub(super) fn element_topic(writer: &TopicWriter<'_>, element: &ElementDoc) -> Topic {
    let mut topic = Topic::named("element", &element.path, writer.rules_anchor(&element.path));
    let creator = element.creator();
    let mut settings = Phrase::new();
    if writer.listed_elements.contains(&element.path) {
        settings = settings.link(&element.path, path_anchor("element", &element.path));
    } else if let Some(creator) = creator.filter(|_| element.is_top_level) {
        topic.prose(writer.prose(&creator.notes));
    }
    let plugin = if element.is_built_in {
        "built in".into()
    } else {
        writer.plugin_link(creator.and_then(|rule| rule.plugin.as_deref()))
    };
    let is_opaque = matches!(element.ty, Ty::Opaque(_));
    let readers = writer.catalog.rules_that(AccessKind::Reads, std::slice::from_ref(&element.path));
    let facts = vec![
        ("Type", writer.type_name(&element.ty, Audience::Authors)),
        ("Settings", settings),
        ("Plugin", plugin),
        ("Read by", Phrase::new().codes(readers)),
        (
            "Notes",
            if is_opaque { "Rust code creates it, and it has no settings." } else { "" }.into(),
        ),
    ];
    topic.facts(facts);
    if let Ty::Container { base, .. } = element.ty {
        describe_container(writer, &mut topic, element, base);
    }
    let rules =
        element.rules.iter().filter(|rule| !element.is_built_in || rule.stage != Stage::Create);
    let rules = rules.map(|rule| rule_row(writer, rule, element)).collect();
    topic.table("Rules", &["Rule", "Step", "Plugin", "Reads", "Description"], rules);
    topic
}

fn describe_container(
    writer: &TopicWriter<'_>,
    topic: &mut Topic,
    element: &ElementDoc,
    base: TypeIndex,
) {
    writer.element_types(topic, base);
    let inside = writer.catalog.elements.iter().filter(|other| {
        other.path.rsplit_once('.').is_some_and(|(container, _)| container == element.path)
    });
    let row = |child: &ElementDoc| {
        vec![
            writer.element_link(&child.path, &child.path),
            writer.type_name(&child.ty, Audience::Authors),
        ]
        .into()
    };
    topic.table("Elements", &["Element", "Type"], inside.map(row).collect());
}

fn rule_row(writer: &TopicWriter<'_>, rule: &RuleDoc, element: &ElementDoc) -> PageRow {
    let step = match Phrase::new().text(rule.stage.name()) {
        step if rule.subject == element.path => step,
        step => step.text(" ").code(&rule.subject),
    };
    let inputs = rule.inputs.iter().map(|(element, path)| writer.element_link(path, element));
    let cells = vec![
        Phrase::new().code(&rule.name),
        step,
        writer.plugin_link(rule.plugin.as_deref()),
        Phrase::new().list(inputs, ", "),
        Phrase::new().summary(&writer.prose(&rule.notes)),
    ];
    cells.into()
}

pub(super) fn plugin_topic(writer: &TopicWriter<'_>, plugin: &PluginDoc) -> Topic {
    let mut topic = Topic::named("plugin", &plugin.name, plugin_anchor(&plugin.name));
    if !plugin.is_applied {
        topic.badges.push(Badge::NotApplied);
    }
    topic.prose(writer.prose(&plugin.notes));
    let is_own = |name: &Option<String>| name.as_ref() == Some(&plugin.name);
    let creates = |element: &ElementDoc| element.creator().is_some_and(|rule| is_own(&rule.plugin));
    let configures = |element: &ElementDoc| {
        !creates(element) && element.rules.iter().any(|rule| is_own(&rule.plugin))
    };
    let elements = |test: &dyn Fn(&ElementDoc) -> bool| {
        let chosen = writer.catalog.elements.iter().filter(|element| test(element));
        Phrase::new()
            .list(chosen.map(|element| writer.element_link(&element.path, &element.path)), ", ")
    };
    let types = writer.catalog.types.iter();
    let kinds =
        types.clone().flat_map(|described| &described.kinds).filter(|kind| is_own(&kind.plugin));
    let kinds = kinds.map(|kind| Phrase::new().link(&kind.name, writer.type_anchor(kind.ty)));
    let additions = types
        .flat_map(|described| &described.additions)
        .filter(|(addition, _)| is_own(&addition.plugin));
    let additions: IndexSet<_> = additions
        .flat_map(|(addition, owners)| owners.iter().map(|owner| owner.key(&addition.name).path()))
        .collect();
    topic.facts([
        ("Creates", elements(&creates)),
        ("Has rules for", elements(&configures)),
        ("Element types", Phrase::new().list(kinds, ", ")),
        ("Extensions", Phrase::new().codes(additions)),
    ]);
    if plugin.has_id {
        let id = scalar::inline(Format::Json, &(&plugin.name).into());
        let samples = [
            ("Rust", "rust", format!("model.apply_id({:?})?;", plugin.name)),
            ("TOML", "toml", format!("{PLUGINS_KEY} = [{id}]")),
            ("Script", "rhai", format!("apply({id});")),
        ];
        topic.all_samples(
            samples.map(|(label, language, code)| CodeSample { label, language, code }).into(),
        );
    }
    topic
}
