//! What opening an element depends on, as the key of its cache entry.

use std::any::TypeId;
use std::collections::HashMap;

use enhance_runtime::scope::Scope;

use super::job::Job;
use super::link::Link;
use super::{Graph, RuleId};
use crate::model::cache::image::Obstacle;
use crate::model::cache::key::{Digest, Key, program};
use crate::model::rule::{Action, Purity, RuleInfo, Stage};

pub(super) struct Keys {
    pub own: Digest,
    /// By a rule's sequence, all that it could see here, and so leave in a closure for an element.
    seen: HashMap<u32, Digest>,
}

impl Graph {
    pub(super) fn key_of(&self, job: &Job) -> Result<Keys, String> {
        if job.is_secret {
            return Err("it lies in a secret".to_owned());
        }
        if job.blueprint.blank.is_none() {
            return Err(if job.ready.is_some() {
                "it was inserted ready-made"
            } else {
                "it is an unmanaged value"
            }
            .to_owned());
        }
        let mut key = Key::default();
        key.text(program().ok_or("the running program cannot be identified")?);
        key.text(&job.path).text((job.blueprint.schema.rust.full_name)());
        key.text(&format!("{:?}", (&job.scope, std::env::home_dir())));
        let mut owners = Vec::new();
        for owner in self.lineage(job.element).skip(1) {
            let keys = self.tracked(owner).and_then(|it| it.key.as_ref().ok());
            owners.push(keys.ok_or_else(|| {
                format!("the rules of `{}` are not all cacheable", self[owner].path)
            })?);
        }
        // A position says nothing of who made the element, once the earlier ones have changed.
        if let Some(owner) = owners.first().filter(|_| job.path.ends_with(']')) {
            key.bytes(&owner.own);
        }
        // A closure may hold whatever the rule that made it saw.
        let add_captured = |sequence: u32, key: &mut Key| {
            for captured in owners.iter().filter_map(|keys| keys.seen.get(&sequence)) {
                key.bytes(captured);
            }
        };
        let infos = self[job.element].steps.iter().map(|step| &self[step.rule].info);
        for info in infos.filter(|info| info.stage == Stage::Validate) {
            add_captured(info.sequence, &mut key);
        }
        let blank = key.finish();
        let (mut own, mut seen) = (blank, HashMap::new());
        for run in &job.runs {
            let (mut key, sequence) = (Key::default(), run.info.sequence);
            key.text(&format!("{:?}", run.subject.as_ref().map(|subject| &subject.rest)));
            self.hash_rule(self[job.element].steps[run.step].rule, &run.action, &mut key)?;
            if !matches!(run.action, Action::Merge(_) | Action::Nothing) {
                add_captured(sequence, &mut key);
            }
            let rule = key.finish();
            own = chained(&own, &rule);
            // Nothing can be read of a container until it has closed.
            let visible = match job.blueprint.schema.is_container() {
                true => chained(seen.get(&sequence).unwrap_or(&blank), &rule),
                false => own,
            };
            seen.insert(sequence, visible);
        }
        for step in &self[job.element].steps {
            let rule = &self[step.rule];
            if rule.info.stage == Stage::Validate
                && matches!(rule.info.label.purity, Purity::Unknown)
            {
                return Err(not_cacheable(&rule.info));
            }
        }
        Ok(Keys { own, seen })
    }

    pub(super) fn hash_rule(
        &self,
        rule: RuleId,
        action: &Action,
        key: &mut Key,
    ) -> Result<(), String> {
        let info = &self[rule].info;
        key.text(&info.citation()).text(info.stage.name());
        match (action, &info.label.purity) {
            (Action::Merge(merge), _) => key
                .data(&merge.0, &merge.1)
                .map_err(|obstacle| format!("it is given {obstacle}"))?,
            (Action::Nothing, _) | (_, Purity::Code) => {}
            (_, Purity::Data(fingerprint)) => fingerprint(&mut |bytes| {
                key.bytes(bytes);
            }),
            (_, Purity::Unknown) => return Err(not_cacheable(info)),
        }
        for link in &self[rule].inputs {
            self.hash_input(link, key).map_err(|obstacle| {
                match self[link.element].is_service() {
                    true => format!("{} takes a service", info.title()),
                    false => format!(
                        "its input `{}` holds {obstacle}",
                        self.path_of(link.element, &link.rest)
                    ),
                }
            })?;
        }
        Ok(())
    }

    fn hash_input(&self, link: &Link, key: &mut Key) -> Result<(), Obstacle> {
        let element = &self[link.element];
        if element.is_service() && element.blueprint.schema.id() == TypeId::of::<Scope>() {
            return Ok(());
        }
        key.text(&self.path_of(link.element, &link.rest));
        // A rule that reads one plain property does not depend on the others.
        let is_plain = element.containers().is_empty() && element.references().is_empty();
        let sealed = element.sealed().filter(|_| is_plain && !link.rest.is_empty());
        match sealed.and_then(|sealed| sealed.view().locate(&link.rest).ok()) {
            Some(found) => key.value(found.view).map(drop),
            None => {
                key.bytes(&self.value_of(link.element)?);
                Ok(())
            }
        }
    }
}

fn chained(first: &Digest, second: &Digest) -> Digest {
    let mut key = Key::default();
    key.bytes(first).bytes(second);
    key.finish()
}

fn not_cacheable(info: &RuleInfo) -> String {
    format!("{} is not cacheable", info.title())
}
