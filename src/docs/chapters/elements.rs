//! The topics of a model's elements and plugins.

use indexmap::IndexSet;

use super::TopicWriter;
use super::usage::toml_tables;
use super::wording::{paths, plugin_anchor, stability};
use crate::config::Format;
use crate::config::write::scalar;
use crate::docs::catalog::{
    AccessKind, ElementDoc, PLUGINS_KEY, PlacePattern, PlaceStep, PluginDoc, RuleDoc, TYPE_KEY, Ty,
    TypeIndex,
};
use crate::docs::page::{Badge, PageRow, Phrase, Topic, path_anchor};
use crate::model::rule::Stage;

impl TopicWriter<'_> {
    /// The topic of `element`, which is also that of the type `described`.
    pub(super) fn element(&self, element: &ElementDoc, described: Option<TypeIndex>) -> Topic {
        let mut topic =
            Topic::named("element", &element.path, path_anchor("element", &element.path));
        let creator = element.creator();
        let own_docs = creator.map(|rule| rule.notes.markdown());
        if let Some(creator) = creator.filter(|_| element.is_top_level) {
            topic.prose(self.prose(&creator.notes));
        }
        let plugin = if element.is_built_in {
            "built in".into()
        } else {
            self.plugin_link(creator.and_then(|rule| rule.plugin.as_deref()))
        };
        let is_opaque = matches!(element.ty, Ty::Opaque(_));
        let readers =
            self.catalog.rules_that(AccessKind::Reads, std::slice::from_ref(&element.path));
        let mut facts = vec![
            ("Type", self.type_name(&element.ty)),
            ("Plugin", plugin),
            ("Read by", Phrase::new().codes(readers)),
            (
                "Notes",
                if is_opaque { "Rust code makes it, and it has no settings." } else { "" }.into(),
            ),
        ];
        if let Some(index) = described {
            let of_type = &self.catalog[index];
            topic.anchors.push(self.type_anchor(index));
            topic.badges = stability(&of_type.notes);
            if own_docs != Some(of_type.notes.markdown()) {
                topic.prose(self.prose(&of_type.notes));
            }
            let others = paths(&of_type.places).into_iter().filter(|path| *path != element.path);
            facts.push(("Also found at", Phrase::new().codes(others)));
            facts.extend(self.type_facts(index));
        }
        topic.facts(facts);
        if let Some(index) = described {
            self.members(&mut topic, index);
        }
        if let Ty::Container { base, is_named } = element.ty {
            self.container(&mut topic, element, base, is_named);
        }
        let rules =
            element.rules.iter().filter(|rule| !element.is_built_in || rule.stage != Stage::Create);
        let rules = rules.map(|rule| self.rule(rule, element)).collect();
        topic.table("Rules", &["Rule", "Step", "Plugin", "Reads", "Description"], rules);
        topic
    }

    fn container(&self, topic: &mut Topic, element: &ElementDoc, base: TypeIndex, is_named: bool) {
        let any = PlacePattern::default().key(&element.path).then(if is_named {
            PlaceStep::AnyName
        } else {
            PlaceStep::Member
        });
        if let Some((kind, _)) = self.catalog.creatable(base).first() {
            let place = kind
                .map_or(any.clone(), |kind| any.then(PlaceStep::Tag(TYPE_KEY, kind.to_owned())));
            let script = if is_named {
                self.in_script(Some(&place), vec!["..".to_owned()])
            } else {
                Vec::new()
            };
            topic.usage([("File", toml_tables(&place).unwrap_or_default()), ("Script", script)]);
        }
        self.element_types(topic, base);
        let inside = self.catalog.elements.iter().filter(|other| {
            other.path.rsplit_once('.').is_some_and(|(container, _)| container == element.path)
        });
        let row = |child: &ElementDoc| {
            vec![self.element_link(&child.path, &child.path), self.type_name(&child.ty)].into()
        };
        topic.table("Elements", &["Element", "Type"], inside.map(row).collect());
    }

    fn rule(&self, rule: &RuleDoc, element: &ElementDoc) -> PageRow {
        let step = match Phrase::new().text(rule.stage.name()) {
            step if rule.subject == element.path => step,
            step => step.text(" ").code(&rule.subject),
        };
        let inputs = rule.inputs.iter().map(|(element, path)| self.element_link(path, element));
        let cells = vec![
            Phrase::new().code(&rule.name),
            step,
            self.plugin_link(rule.plugin.as_deref()),
            Phrase::new().list(inputs, ", "),
            Phrase::new().summary(&self.prose(&rule.notes)),
        ];
        cells.into()
    }

    pub(super) fn plugin(&self, plugin: &PluginDoc) -> Topic {
        let mut topic = Topic::named("plugin", &plugin.name, plugin_anchor(&plugin.name));
        if !plugin.is_applied {
            topic.badges.push(Badge::NotApplied);
        }
        topic.prose(self.prose(&plugin.notes));
        let is_own = |name: &Option<String>| name.as_ref() == Some(&plugin.name);
        let creates =
            |element: &ElementDoc| element.creator().is_some_and(|rule| is_own(&rule.plugin));
        let configures = |element: &ElementDoc| {
            !creates(element) && element.rules.iter().any(|rule| is_own(&rule.plugin))
        };
        let elements = |test: &dyn Fn(&ElementDoc) -> bool| {
            let chosen = self.catalog.elements.iter().filter(|element| test(element));
            Phrase::new()
                .list(chosen.map(|element| self.element_link(&element.path, &element.path)), ", ")
        };
        let types = self.catalog.types.iter();
        let kinds = types
            .clone()
            .flat_map(|described| &described.kinds)
            .filter(|kind| is_own(&kind.plugin));
        let kinds = kinds.map(|kind| Phrase::new().link(&kind.name, self.type_anchor(kind.ty)));
        let additions = types
            .flat_map(|described| &described.additions)
            .filter(|(addition, _)| is_own(&addition.plugin));
        let additions: IndexSet<_> = additions
            .flat_map(|(addition, owners)| {
                owners.iter().map(|owner| owner.key(&addition.name).path())
            })
            .collect();
        topic.facts([
            ("Creates", elements(&creates)),
            ("Has rules for", elements(&configures)),
            ("Element types", Phrase::new().list(kinds, ", ")),
            ("Extensions", Phrase::new().codes(additions)),
        ]);
        if plugin.has_id {
            let id = scalar::inline(Format::Json, &(&plugin.name).into());
            topic.usage([
                ("File", vec![format!("{PLUGINS_KEY} = [{id}]")]),
                ("Script", vec![format!("apply({id});")]),
                ("Rust", vec![format!("model.apply_id({:?})?;", plugin.name)]),
            ]);
        }
        topic
    }
}
