//! Notes and help that point from a name that is not there to what was meant.

use crate::variables::variable_word;
use enhance_runtime::origin::Place;
use enhance_runtime::path::{Segment, print_path};
use enhance_runtime::problem::{Problem, ProblemKind};
use enhance_runtime::schema::ElementType;
use enhance_runtime::wording::{listing, short_type_name};

use super::element::Container;
use super::link::Link;
use super::{ElementId, Graph, TYPE_KEY};
use crate::model::PLUGINS_KEY;
use crate::model::rule::{Binding, MODEL_BLOCK, RuleInfo, Stage};

/// How a `#[rules]` function gives a path.
pub(super) const AT: &str = "`#[at(\"..\")]`";

/// A misplaced key is looked for in no more elements, so that many such keys stay linear.
const MOST_OWNERS: usize = 64;

/// What those who write files call an element type: `Task` for `dyn Task`.
pub(super) fn kind_name(kind: ElementType) -> String {
    short_type_name((kind.full_name)()).trim_start_matches("dyn ").to_owned()
}

/// Turns help on giving a path into the syntax of the rule that has the input.
pub(super) fn in_words_of(rule: &RuleInfo, input: &Binding, problem: Problem) -> Problem {
    let (Some(help), Some(wanted), MODEL_BLOCK) = (problem.help(), input.wanted, &*rule.label.name)
    else {
        return problem;
    };
    let help = help.replace(AT, &format!("`$(\"path\", {})`", wanted.name()));
    problem.with_help(help)
}

/// For a rule on an extension, which ran before its element's creator.
pub(super) fn too_early(problem: Problem, stage: Stage) -> Problem {
    problem
        .with_note(format!(
            "an extension that the element's creator or a `mutate` rule adds does not exist yet \
             at the step `{}`",
            stage.name()
        ))
        .with_help(
            "add the extension in an earlier `#[defaults]` rule, or make this a `#[mutate]` rule",
        )
}

impl Graph {
    /// Help for a top-level `name` that is a property of an element.
    pub(super) fn misplaced_key(&self, name: &str) -> Option<String> {
        let declares = |id: &ElementId| self[*id].blueprint.schema.declares(name);
        let owners = self.top_level().take(MOST_OWNERS).filter(declares);
        let paths: Vec<_> = owners.map(|id| format!("{}.{name}", self[id].path)).collect();
        (!paths.is_empty()).then(|| format!("did you mean {}?", listing(&paths, "or")))
    }

    /// Points a reference that gives only a name to the element of that name near its `owner`.
    pub(super) fn with_whole_path(&self, problem: Problem, owner: ElementId) -> Problem {
        let containers = self.lineage(owner).flat_map(|id| self[id].containers()).take(MOST_OWNERS);
        let mut paths = containers.map(|container| container.path_of(problem.path()));
        match paths.find(|path| self.by_path.contains_key(path.as_str())) {
            Some(path) => {
                problem.with_help(format!("did you mean `{path}`? A reference is a whole path"))
            }
            None => problem,
        }
    }

    /// Tells a user whose `link` stopped at a map that lacks the element how to create it.
    pub(super) fn with_creation_note(
        &self,
        problem: Problem,
        link: &Link,
        rule: &RuleInfo,
    ) -> Problem {
        let container = self[link.element].container_of(&link.rest).filter(|it| it.shape.is_named);
        let (Some(container), Stage::User | Stage::Arguments) = (container, rule.stage) else {
            return problem;
        };
        let segment @ Segment::Key(_) = &link.rest[container.segments.len()] else {
            return problem;
        };
        let name = print_path(std::slice::from_ref(segment));
        let (path, types) = (container.path_of(&name), self.types_for(container));
        let how = match container.shape.element.schema {
            _ if rule.label.name == MODEL_BLOCK => format!("write `{name}(Type) {{ }}`"),
            Some(_) => {
                format!("write the table `{path}` in a file, or `{name}() {{ }}` in a script")
            }
            None if types.is_empty() => return problem,
            None if rule.stage == Stage::Arguments => {
                format!("set `{path}.{TYPE_KEY}`; the types are {}", listing(&types, "and"))
            }
            None => format!(
                "write `{TYPE_KEY} = \"..\"` in its table, or `{name}(type) {{ }}` in a script; \
                 the types are {}",
                listing(&types, "and")
            ),
        };
        problem.with_note(format!("to create it, {how}"))
    }

    /// The registered names of the types that `container` can hold.
    pub(super) fn types_for(&self, container: &Container) -> Vec<&str> {
        let base = container.shape.element.id();
        self.types.iter().filter(|it| it.is_for(base)).map(|it| &*it.name).collect()
    }

    /// Tells of the plugins that are not applied, wherever a user wrote a name that is not known.
    pub(super) fn with_plugin_notes(&self, problems: Vec<Problem>) -> Vec<Problem> {
        if problems.is_empty() {
            return problems;
        }
        let unapplied = self.plugins.unapplied();
        problems.into_iter().map(|problem| with_plugin_note(problem, &unapplied)).collect()
    }
}

fn with_plugin_note(problem: Problem, unapplied: &[&str]) -> Problem {
    let is_unknown = matches!(problem.kind(), ProblemKind::Unbound | ProblemKind::UnknownName);
    let origin = problem.origin().filter(|it| is_unknown && !matches!(it.place(), Place::Code(_)));
    let (Some(origin), Some(first)) = (origin, unapplied.first()) else { return problem };
    let quoted = problem.message().split('`').skip(1).step_by(2);
    let written: Vec<_> = quoted.chain(origin.variable()).map(variable_word).collect();
    let written = format!("_{}_", written.join("_"));
    let is_named = |id: &&str| written.contains(&format!("_{}_", variable_word(id)));
    let (named, others): (Vec<&str>, Vec<&str>) = unapplied.iter().copied().partition(is_named);
    let how = |id: &str| {
        format!("write `{PLUGINS_KEY} = [\"{id}\"]` in a file, or `apply(\"{id}\")` in a script")
    };
    let is_typo = problem.help().is_some_and(|help| help.starts_with("did you mean"));
    match &named[..] {
        [] if is_typo => problem,
        [] => problem.with_note(format!(
            "it may belong to a plugin that is not applied: {}; to apply one, {}",
            listing(&others, "or"),
            how(first)
        )),
        [id, rest @ ..] => {
            let others = [rest, &others].concat();
            let also = (!others.is_empty())
                .then(|| format!("also not applied: {}", listing(&others, "and")));
            let note = format!("the plugin `{id}` is not applied; to apply it, {}", how(id));
            also.into_iter().fold(problem.with_note(note), Problem::with_note)
        }
    }
}
