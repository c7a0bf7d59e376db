//! The users' part: a section for each top-level table, and an entry for each setting.

use std::collections::HashSet;

use enhance_runtime::route::TYPE_KEY;
use enhance_runtime::schema::{Notes, ScalarKind, Tagging};
use enhance_runtime::value::{Map, Value};

use super::wording::{self, Audience, deprecation, stability};
use super::writer::TopicWriter;
use crate::config::Format;
use crate::docs::catalog::{
    Form, PLUGINS_KEY, PlacePattern, PlaceStep, SettingDoc, SettingRole, Ty,
};
use crate::docs::page::{Badge, CodeSample, PageBlock, Phrase, Topic, path_anchor};

type Facts = Vec<(&'static str, Phrase)>;

impl TopicWriter<'_> {
    pub(super) fn sections(&self) -> Vec<Topic> {
        let mut top_level = Topic::titled("section", "Top-level settings", "settings");
        let mut plain: Vec<_> = self.plugins_entry().into_iter().collect();
        let mut sections: Vec<(&SettingDoc, Topic, Vec<Topic>)> = Vec::new();
        let mut anchors = plain.iter().flat_map(|topic| topic.anchors.clone()).collect();
        for (position, setting) in self.settings.iter().enumerate() {
            let topic = self.entry(position, &mut anchors);
            let is_section = match setting.role {
                SettingRole::Element | SettingRole::NewElement => true,
                _ => setting.place.0.len() == 1 && self.catalog.is_block(&setting.ty),
            };
            let owner = sections
                .iter_mut()
                .rfind(|(table, ..)| setting.place.0.starts_with(&table.place.0));
            match owner {
                _ if is_section => sections.push((setting, topic, Vec::new())),
                Some((.., entries)) => entries.push(topic),
                None => plain.push(topic),
            }
        }
        if let Some(Ty::Named(root)) = self.catalog.root {
            top_level.prose(self.prose_in(root, &self.catalog[root].notes));
            top_level.facts([("Notes", self.table_notes(&Ty::Named(root)))]);
        }
        let has_top_level = !plain.is_empty() || !top_level.blocks.is_empty();
        top_level.blocks.push(PageBlock::Topics(plain));
        let sections = sections.into_iter().map(|(_, mut topic, entries)| {
            topic.category = "section";
            topic.blocks.push(PageBlock::Topics(entries));
            topic
        });
        has_top_level.then_some(top_level).into_iter().chain(sections).collect()
    }

    fn plugins_entry(&self) -> Option<Topic> {
        let plugins = self.catalog.plugins.iter().filter(|plugin| plugin.has_id);
        let last = plugins.clone().next_back()?;
        let place = PlacePattern::default().key(PLUGINS_KEY);
        let mut topic = Topic::named("setting", PLUGINS_KEY, key_anchor(&place));
        topic.blocks.push(PageBlock::Paragraph("The plugins to apply.".into()));
        let ids = plugins.map(|plugin| self.plugin_link(Some(&plugin.name)));
        let facts =
            vec![("Type", "list of strings".into()), ("Allowed", Phrase::new().list(ids, ", "))];
        topic.blocks.push(PageBlock::Brief(facts));
        let document = Value::from(Map::from_iter([(PLUGINS_KEY, Value::from([&last.name]))]));
        let sample = |format: Format, language| {
            let code = format.write(&document).unwrap_or_default().trim_end().to_owned();
            CodeSample { label: format.title(), language, code }
        };
        let samples = vec![
            sample(Format::Toml, "toml"),
            sample(Format::Yaml, "yaml"),
            sample(Format::Json, "json"),
        ];
        let one_line = samples[0].code.clone();
        topic.samples(samples, Some(one_line));
        Some(topic)
    }

    fn entry(&self, position: usize, anchors: &mut HashSet<String>) -> Topic {
        let setting = &self.settings[position];
        let path = setting.place.path();
        let mut anchor = match setting.role {
            SettingRole::Element => path_anchor("element", &path),
            _ => key_anchor(&setting.place),
        };
        // Two variants, or two types of element, can have the same key.
        while !anchors.insert(anchor.clone()) {
            anchor.push('~');
        }
        let mut topic = Topic::named("setting", &path, anchor);
        if let SettingRole::Property(member) = setting.role
            && self.first_settings.get(&member) == Some(&position)
        {
            topic.anchors.push(self.property_anchor(member));
        }
        if let (SettingRole::NewElement, Some(PlaceStep::Tag(_, kind))) =
            (setting.role, setting.place.0.last())
        {
            topic.qualifier = Some(format!("of type {kind}"));
        }
        for (applies, badge) in [
            (setting.default.is_required, Badge::Required),
            (setting.is_read_only, Badge::ReadOnly),
            (setting.secrecy.is_secret(), Badge::Secret),
        ] {
            if applies {
                topic.badges.push(badge);
            }
        }
        topic.badges.extend(stability(&setting.notes));
        self.add_docs(&mut topic, setting);

        let is_table =
            self.catalog.is_block(&setting.ty) || matches!(setting.ty, Ty::DynamicExtension);
        let mut facts =
            if is_table { self.table_facts(setting) } else { self.value_facts(setting) };
        facts.extend(self.common_facts(setting));
        facts.retain(|(_, fact)| !fact.is_empty());
        if !facts.is_empty() {
            topic.blocks.push(PageBlock::Brief(facts));
        }
        let (samples, one_line) = self.samples(setting);
        topic.samples(samples, one_line);
        topic
    }

    /// The setting's own doc comment, or else that of its type.
    fn add_docs(&self, topic: &mut Topic, setting: &SettingDoc) {
        let declared =
            match self.catalog.layers(&setting.ty).find(|layer| matches!(layer, Ty::Named(_))) {
                Some(Ty::Named(index)) => Some(*index),
                _ => None,
            };
        let has_docs = |notes: &Notes| !notes.docs.trim().is_empty();
        match (setting.role, declared) {
            (SettingRole::NewElement, _) if setting.same_as.is_some() => {}
            (SettingRole::Tag(_), _) => {
                topic.blocks.push(PageBlock::Paragraph(
                    "Selects which other keys this table takes.".into(),
                ));
            }
            (SettingRole::Property(member), _) if has_docs(&setting.notes) => {
                topic.prose(self.prose_in(member.owner, &setting.notes));
            }
            _ if has_docs(&setting.notes) => topic.prose(self.prose(&setting.notes)),
            (_, Some(index)) => topic.prose(self.prose_in(index, &self.catalog[index].notes)),
            (_, None) => {}
        }
    }

    fn table_facts(&self, setting: &SettingDoc) -> Facts {
        let mut facts = Facts::new();
        let is_section = matches!(setting.role, SettingRole::Element | SettingRole::NewElement);
        if !is_section {
            facts.push(("Type", self.type_name(&setting.ty, Audience::Users)));
        }
        if setting.default.initial.value().is_some() || setting.options.default_doc.is_some() {
            facts.push(("Default", wording::default(&setting.default, setting.options)));
        }
        if self.catalog.body(&setting.ty).is_some_and(|body| body.shorthand.is_some()) {
            facts.push(("Flag", self.flags(setting)));
            facts.push(("Environment", self.variable_fact(setting)));
        }
        if setting.role == SettingRole::NewElement {
            facts.push(("Required", Phrase::new().codes(setting.companions.keys().cloned())));
        }
        facts
    }

    fn value_facts(&self, setting: &SettingDoc) -> Facts {
        let SettingDoc { ty, options, .. } = setting;
        let (type_name, allowed) = match (setting.role, self.catalog.form(ty)) {
            (SettingRole::Tag(_), Some(Form::Enum { variants, .. })) => {
                ("string".into(), self.described_variants(variants))
            }
            // The entry of its tag lists the variants.
            (_, Some(Form::Enum { tagging: Tagging::Internal(_), .. })) => {
                (self.type_name(ty, Audience::Users), Phrase::new())
            }
            _ => (self.type_name(ty, Audience::Users), self.allowed_with(ty, options)),
        };
        let mut default = wording::default(&setting.default, options);
        if let Some((verb, paths)) = setting.default.follows.wording() {
            let links = paths.iter().map(|path| self.setting_link(path));
            default = default.text(&format!(" ({verb} ")).list(links, ", ").text(")");
        }
        vec![
            ("Type", type_name),
            ("Default", default),
            ("Keys", self.allowed_keys(ty)),
            ("Allowed", allowed),
            ("Length", self.length(ty, options)),
            ("Flag", self.flags(setting)),
            ("Environment", self.variable_fact(setting)),
        ]
    }

    fn common_facts(&self, setting: &SettingDoc) -> Facts {
        let options = setting.options;
        let conditions = setting
            .place
            .tags()
            .map(|(tag, name)| Phrase::new().code(tag.path()).text(" is ").code(name));
        let element_type = setting.place.element_types().next();
        let element_type = element_type
            .filter(|_| setting.role != SettingRole::NewElement)
            .map(|(_, kind)| Phrase::new().code(TYPE_KEY).text(" is ").code(kind));
        let same_as = setting.same_as.as_ref().map(|place| match place.path() {
            top if top.is_empty() => "the top level".into(),
            path => self.setting_link(&path),
        });
        let is_own_plugin = setting.role != SettingRole::NewElement || setting.same_as.is_none();
        vec![
            deprecation(&setting.notes),
            ("Only if", Phrase::new().list(element_type.into_iter().chain(conditions), " and ")),
            ("Same keys as", same_as.unwrap_or_default()),
            wording::aliases(options.aliases, options.renamed_from),
            wording::old_names(options.renamed_from),
            ("Plugin", self.plugin_link(setting.plugin.as_deref().filter(|_| is_own_plugin))),
            ("Notes", self.notes(setting)),
        ]
    }

    fn notes(&self, setting: &SettingDoc) -> Phrase {
        let holds_paths = matches!(self.innermost(&setting.ty), Ty::Scalar(ScalarKind::Path, _));
        let path = setting.place.path();
        let is_blocked = setting.role == SettingRole::Element
            && self
                .catalog
                .elements
                .iter()
                .any(|element| element.is_blocked && element.path == path);
        let remarks = [
            (setting.options.append, "Each source adds to this list, and does not replace it."),
            (holds_paths && setting.context.is_verbatim, "Paths are kept as written."),
            (
                setting.role == SettingRole::AnyOtherKey,
                "Any other key. An environment variable can change such a key, but cannot add one.",
            ),
            (
                setting.role == SettingRole::NewElement
                    && setting.place.0.last() == Some(&PlaceStep::AnyName),
                "An argument or an environment variable can change such an element, but cannot add one.",
            ),
            (setting.role == SettingRole::MixedIn, "Its keys also work in the enclosing table."),
            (
                setting.is_read_only && self.catalog.has_settable_parts(&setting.ty),
                "What it holds can still change.",
            ),
            (is_blocked, "Plugins may change these defaults once the required settings are given."),
        ];
        let remarks =
            remarks.into_iter().filter(|(applies, _)| *applies).map(|(_, remark)| remark.into());
        let forms = self.catalog.other_forms(&setting.ty, setting.options);
        let forms = forms.iter().map(|sentence| Phrase::from(&**sentence));
        let table = Some(self.table_notes(&setting.ty))
            .filter(|notes| !notes.is_empty() && setting.same_as.is_none());
        Phrase::new().list(forms.chain(remarks).chain(table), " ")
    }

    /// What a table takes besides its settings.
    fn table_notes(&self, ty: &Ty) -> Phrase {
        let Ty::Named(index) = *self.catalog.core(ty) else { return Phrase::new() };
        let mut notes = Vec::new();
        if self.catalog[index].enhancements.extensible {
            notes.push("Declare keys of your own under `ext`.".into());
        }
        if let Some(body) = self.catalog.body(ty).filter(|body| !body.retired.is_empty()) {
            notes.push(
                Phrase::from("No longer used: ").codes(body.retired.iter().copied()).text("."),
            );
        }
        Phrase::new().list(notes, " ")
    }

    /// `path`, as a link if it has an entry.
    fn setting_link(&self, path: &str) -> Phrase {
        match self.settings.iter().find(|setting| setting.place.path() == path) {
            Some(setting) if setting.role == SettingRole::Element => {
                Phrase::new().link(path, path_anchor("element", path))
            }
            Some(setting) => Phrase::new().link(path, key_anchor(&setting.place)),
            None => Phrase::new().code(path),
        }
    }
}

/// `key-tasks.name.label` for `tasks.<name>.label`.
fn key_anchor(place: &PlacePattern) -> String {
    path_anchor("key", &place.path().replace(['<', '>', '[', ']'], ""))
}
