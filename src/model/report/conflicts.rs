//! Properties whose values depend on the order in which unrelated plugins were applied.

use enhance_engine::history::{Record, WriteKind};
use enhance_engine::read::Sealed;
use enhance_runtime::problem::{Problem, ProblemKind};
use enhance_runtime::wording::brief;
use indexmap::IndexMap;

use crate::model::outline::{Condition, Outline};
use crate::model::plugin_registry::PluginRegistry;
use crate::model::rule::{RuleInfo, Stage};

/// What two writes must share to compete.
#[derive(PartialEq, Eq, Hash)]
struct Contest<'a> {
    path: &'a str,
    stage: Stage,
    /// A convention loses to a value that is set, whichever comes first.
    is_convention: bool,
}

/// A plugin's last write in a contest.
struct Contender<'a> {
    plugin: &'a str,
    rule: &'a RuleInfo,
    record: &'a Record,
}

pub(super) fn find(outline: &Outline, plugins: &PluginRegistry) -> Vec<Problem> {
    let mut conflicts = Vec::new();
    for element in outline.elements.iter().filter(|element| !element.is_imported) {
        if let Condition::Closed(sealed) = &element.condition {
            conflicts.extend(in_element(sealed, plugins));
        }
    }
    conflicts
}

fn in_element(element: &Sealed, plugins: &PluginRegistry) -> Vec<Problem> {
    let is_by_plugin =
        |record: &Record| record.actor.as_ref().is_some_and(|actor| actor.plugin().is_some());
    let records: Vec<Record> = element.writes().filter(is_by_plugin).collect();
    let mut contests: IndexMap<Contest<'_>, Vec<Contender<'_>>> = IndexMap::new();
    for record in &records {
        let Some(rule) = record.actor.as_deref().and_then(RuleInfo::of) else { continue };
        let Some(plugin) = rule.plugin.as_deref() else { continue };
        let is_convention = record.kind == WriteKind::Convention;
        if is_convention || matches!(record.kind, WriteKind::Set | WriteKind::Reset) {
            let contest = Contest { path: &record.path, stage: rule.stage, is_convention };
            let contenders = contests.entry(contest).or_default();
            contenders.retain(|earlier| earlier.plugin != plugin);
            contenders.push(Contender { plugin, rule, record });
        }
    }
    let mut conflicts = Vec::new();
    for (contest, contenders) in &contests {
        let Some((last, earlier)) = contenders.split_last() else { continue };
        let disagrees = |rival: &&Contender<'_>| {
            let digests = rival.record.digest.zip(last.record.digest);
            (rival.record.value != last.record.value
                || digests.is_some_and(|(first, second)| first != second))
                && !plugins.are_related(rival.plugin, last.plugin)
        };
        if let Some(rival) = earlier.iter().rfind(disagrees) {
            conflicts.push(conflict(contest, rival, last));
        }
    }
    conflicts
}

fn conflict(contest: &Contest<'_>, first: &Contender<'_>, second: &Contender<'_>) -> Problem {
    let message = format!(
        "the plugins `{}` and `{}` set `{}` to different values in the step `{}`",
        first.plugin,
        second.plugin,
        contest.path,
        contest.stage.name()
    );
    Problem::new(ProblemKind::Conflict, message)
        .with_notes([first, second].map(describe))
        .with_note("the order in which the plugins are applied decides which value is used")
        .with_help("have one plugin apply the other, or move one of the rules to another step")
        .with_path(contest.path)
        .with_origin(second.record.origin.clone())
        .about_key()
}

fn describe(Contender { rule, record, .. }: &Contender<'_>) -> String {
    let action = match &record.value {
        Some(value) => format!("sets it to {}", brief(value)),
        None if record.kind == WriteKind::Reset => "resets it".to_owned(),
        None => "links it to a provider".to_owned(),
    };
    format!("{} {action}", rule.citation())
}
