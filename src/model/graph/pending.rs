//! Taking rules in. They wait here until the model is next asked for something, so the order in
//! which elements and the rules on them are added does not matter.

use std::sync::Arc;

use crate::node::Parts;
use enhance_engine::read::Sealed;
use enhance_runtime::data::Entry;
use enhance_runtime::erased::Boxed;
use enhance_runtime::names::is_element_name;
use enhance_runtime::origin::Origin;
use enhance_runtime::path::parse_path_or_report;
use enhance_runtime::problem::{Problem, ProblemKind};
use enhance_runtime::schema::Schema;
use enhance_runtime::source::SourceOptions;

use super::late::Rival;
use super::{ElementId, Graph};
use crate::model::plugins::PluginMark;
use crate::model::rule::{Action, Binding, Blueprint, Label, Rule, RuleInfo, Stage, seal_plain};

pub(super) struct Pending {
    pub info: Arc<RuleInfo>,
    pub what: What,
}

pub(super) enum What {
    Rule(PendingRule),
    Service(Arc<Sealed>),
    Variables(Vec<Entry>, SourceOptions),
}

pub(super) struct PendingRule {
    pub subject: Binding,
    pub inputs: Vec<Binding>,
    pub action: Action,
    pub creation: Creation,
}

pub(super) enum Creation {
    None,
    Wanted {
        blueprint: Blueprint,
        ready: Option<Box<Parts>>,
        is_built_in: bool,
    },
    /// The element exists, and the rule still waits for an input.
    Done(ElementId),
}

/// How much a graph had taken in.
pub(in crate::model) struct Mark {
    sequence: u32,
    types: usize,
    warnings: usize,
    plugins: PluginMark,
}

impl Graph {
    pub fn mark(&self) -> Mark {
        Mark {
            sequence: self.next_sequence,
            types: self.types.len(),
            warnings: self.warnings.len(),
            plugins: self.plugins.mark(),
        }
    }

    pub fn roll_back(&mut self, mark: Mark) {
        self.pending.retain(|pending| pending.info.sequence < mark.sequence);
        self.types.truncate(mark.types);
        self.warnings.truncate(mark.warnings);
        self.plugins.roll_back(mark.plugins);
    }

    pub(super) fn enlist(&mut self, label: Label, stage: Stage) -> Arc<RuleInfo> {
        Arc::new(self.next_info(label, stage))
    }

    fn next_info(&mut self, label: Label, stage: Stage) -> RuleInfo {
        self.next_sequence += 1;
        RuleInfo {
            label,
            stage,
            plugin: self.plugins.current.clone(),
            sequence: self.next_sequence - 1,
            hides_inputs: false,
        }
    }

    /// Takes a rule in. `ready` is the value of an element that is inserted.
    pub fn add_rule(&mut self, rule: Rule, ready: Option<Box<Parts>>) -> Result<(), Problem> {
        let Rule { label, stage, subject, inputs, action, creates, hides_inputs } = rule;
        let info = Arc::new(RuleInfo { hides_inputs, ..self.next_info(label, stage) });
        let creation = match creates {
            Some(blueprint) => {
                check_name(subject.path.as_deref().unwrap_or_default(), &subject.origin)?;
                self.refuse_rival(blueprint.schema, Rival::Element, &subject.origin)?;
                Creation::Wanted { blueprint, ready, is_built_in: false }
            }
            None => Creation::None,
        };
        // A file's key may be anything at all, and is then reported with the nearest names.
        for binding in creates.is_none().then_some(&subject).into_iter().chain(&inputs) {
            if let Some(path) = binding.path.as_deref().filter(|path| !is_element_name(path)) {
                parse_path_or_report(path)
                    .map_err(|problem| problem.with_origin(binding.origin.clone()))?;
            }
        }
        if self.has_started && creates.is_none() {
            self.refuse_if_closed(&subject, &info)?;
        }
        self.pending.push(Pending {
            info,
            what: What::Rule(PendingRule { subject, inputs, action, creation }),
        });
        Ok(())
    }

    pub fn schema_of(&self, name: &str) -> Option<&'static Schema> {
        let created = |pending: &Pending| match &pending.what {
            What::Rule(PendingRule {
                subject,
                creation: Creation::Wanted { blueprint, .. },
                ..
            }) => (subject.path.as_deref() == Some(name)).then_some(blueprint.schema),
            _ => None,
        };
        let bound = self.by_path.get(name).map(|id| self[*id].blueprint.schema);
        bound.or_else(|| self.pending.iter().find_map(created))
    }

    pub fn add_built_in(
        &mut self,
        Rule { label, stage, subject, inputs, action, creates, .. }: Rule,
    ) {
        let creation = creates.map_or(Creation::None, |blueprint| Creation::Wanted {
            blueprint,
            ready: None,
            is_built_in: true,
        });
        let info = self.enlist(label, stage);
        self.pending.push(Pending {
            info,
            what: What::Rule(PendingRule { subject, inputs, action, creation }),
        });
    }

    pub fn add_service(&mut self, blueprint: Blueprint, value: Boxed, origin: Origin) {
        let sealed = Arc::new(seal_plain("".into(), value, blueprint.schema, self.scope.clone()));
        let info = self.enlist(Label::at("model.service", origin), Stage::Create);
        self.pending.push(Pending { info, what: What::Service(sealed) });
    }

    pub fn refuse_second_service(
        &mut self,
        schema: &Schema,
        origin: Origin,
    ) -> Result<(), Problem> {
        let is_same = |pending: &&Pending| matches!(&pending.what, What::Service(it) if it.schema.id() == schema.id());
        let bound = self
            .by_type
            .get(&schema.id())
            .into_iter()
            .flatten()
            .filter(|id| self[**id].is_service());
        let first = bound
            .map(|id| &self[*id].creator)
            .chain(self.pending.iter().filter(is_same).map(|it| &it.info))
            .next();
        first.map_or(Ok(()), |first| {
            Err(Problem::new(
                ProblemKind::Duplicate,
                format!("there is already a service of type {}", schema.name()),
            )
            .with_note(format!("it was added at {}", first.label.origin))
            .with_help("wrap one of them in a type of its own")
            .with_origin(origin.clone()))
        })?;
        self.refuse_rival(schema, Rival::Service, &origin)
    }

    /// A copy that holds only what plugins added, if nothing is bound and all of that can be repeated.
    #[cfg(feature = "docs")]
    pub fn rehearsal(&self) -> Option<Self> {
        if !self.elements.is_empty() {
            return None;
        }
        let of_plugins = self
            .pending
            .iter()
            .filter(|it| !matches!(it.info.stage, Stage::User | Stage::Arguments));
        Some(Self {
            pending: of_plugins.map(Pending::try_clone).collect::<Option<_>>()?,
            plugins: self.plugins.duplicate(),
            types: self.types.clone(),
            next_sequence: self.next_sequence,
            ..Self::new(self.scope.clone())
        })
    }
}

#[cfg(feature = "docs")]
impl Pending {
    fn try_clone(&self) -> Option<Self> {
        let what = match &self.what {
            What::Service(sealed) => What::Service(Arc::clone(sealed)),
            What::Variables(..) => return None,
            What::Rule(rule) => What::Rule(PendingRule {
                subject: rule.subject.clone(),
                inputs: rule.inputs.clone(),
                action: rule.action.try_clone()?,
                creation: match rule.creation {
                    Creation::None => Creation::None,
                    Creation::Wanted { blueprint, ready: None, is_built_in } => {
                        Creation::Wanted { blueprint, ready: None, is_built_in }
                    }
                    Creation::Wanted { .. } | Creation::Done(_) => return None,
                },
            }),
        };
        Some(Self { info: Arc::clone(&self.info), what })
    }
}

pub(super) fn check_name(name: &str, origin: &Origin) -> Result<(), Problem> {
    if is_element_name(name) {
        return Ok(());
    }
    Err(Problem::new(
        ProblemKind::InvalidPath,
        format!("{name:?} cannot be the name of an element"),
    )
    .with_help(
        "a name starts with an ASCII letter or `_`, and goes on with letters, digits, `_` and `-`",
    )
    .with_path(name)
    .with_origin(origin.clone())
    .about_key())
}
