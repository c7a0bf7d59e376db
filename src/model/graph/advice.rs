//! Notes and help that say which rule a problem comes from, and what its author may have meant.

use std::sync::OnceLock;

use enhance_engine::destination::declares;
use enhance_runtime::origin::{Origin, Place};
use enhance_runtime::path::{Segment, print_path};
use enhance_runtime::problem::{Problem, ProblemKind};
use enhance_runtime::route::{Route, TYPE_KEY, print_route};
use enhance_runtime::schema::ElementType;
use enhance_runtime::secrecy::Disclosure;
use enhance_runtime::wording::{listing, short_type_name};

use super::store::{ElementId, Graph, Link, NameIndex};
use crate::model::plugin_registry::PLUGINS_KEY;
use crate::model::rule::{MODEL_BLOCK, RuleInfo, Stage, TypeRef};
use crate::variables::{environment_help, variable_word};

/// A misplaced key is looked for in at most this many elements, so that many such keys stay linear.
const MOST_OWNERS: usize = 64;
/// Up to this many names are all compared with a typo. More go through a [`NameIndex`].
const FEW_NAMES: usize = 100;

/// How the author of a rule gives the path of an input.
#[derive(Clone, Copy)]
pub enum PathSyntax {
    Attribute,
    ModelBlock,
}

impl PathSyntax {
    pub fn of(rule: &RuleInfo) -> Self {
        if rule.label.name == MODEL_BLOCK { Self::ModelBlock } else { Self::Attribute }
    }

    pub fn example(self, wanted: &TypeRef) -> String {
        match self {
            Self::Attribute => "`#[at(\"..\")]`".to_owned(),
            Self::ModelBlock => format!("`$(\"path\", {})`", wanted.name()),
        }
    }
}

/// The name of an element type for authors of files: `Task` for `dyn Task`.
pub fn kind_name(kind: ElementType) -> String {
    short_type_name((kind.full_name)()).trim_start_matches("dyn ").to_owned()
}

/// Says which rule has the subject that `problem` is about. The location of a user's file, variable
/// or argument already says so.
pub fn add_subject_note(problem: Problem, rule: &RuleInfo) -> Problem {
    let is_written_there = problem.origin() == Some(&rule.label.origin) && rule.plugin.is_none();
    if is_written_there && matches!(rule.stage, Stage::User | Stage::Arguments) {
        return problem;
    }
    problem.with_note(format!("it is the subject of {}", rule.citation()))
}

/// Says which rule has the input that `problem` is about.
pub fn add_input_note(problem: Problem, rule: &RuleInfo) -> Problem {
    if rule.hides_inputs {
        return secret_input(&problem);
    }
    // Such a problem points at the reference itself, which is known not to be in a secret.
    let is_about_path = matches!(problem.kind(), ProblemKind::Unbound | ProblemKind::UnknownName);
    let problem = if is_about_path { problem.revealing(Disclosure::Entry) } else { problem };
    let help = environment_help(problem.path()).filter(|_| is_about_path && is_reference(&problem));
    problem.with_note(format!("it is an input of {}", rule.citation())).with_optional_help(help)
}

/// Whether the path of `problem` is written as `${path}` in the entry that it points at.
fn is_reference(problem: &Problem) -> bool {
    let Some(Place::Text { text, start, end, .. }) = problem.origin().map(Origin::place) else {
        return false;
    };
    let entry = text.text().get(*start as usize..*end as usize).unwrap_or_default();
    entry.contains(&format!("${{{}}}", problem.path()))
}

/// Names the element whose rule has an input that cannot be read.
pub fn reader_note(element: &str) -> String {
    format!("the reference is in `{element}`")
}

/// Says that `problem` is about the target of the reference at `route` in `owner`.
pub fn add_reference_note(
    graph: &Graph,
    problem: Problem,
    owner: ElementId,
    route: &Route,
) -> Problem {
    let reference = print_route(&graph[owner].path, route);
    let view = graph[owner].open_view().and_then(|element| element.follow(route));
    if view.is_some_and(|view| view.secrecy.is_secret()) {
        return secret_reference(&problem, &reference);
    }
    problem.with_note(format!("`{reference}` refers to it"))
}

/// `problem`, without the path that the secret reference at `path` holds.
pub fn secret_reference(problem: &Problem, path: &str) -> Problem {
    unquoted(problem, format!("`{path}` does not name an element of the right type"))
        .with_note("what it names is not shown, since the property is secret")
        .with_path(path)
}

fn secret_input(problem: &Problem) -> Problem {
    unquoted(problem, "a `${..}` here refers to a path that has no usable value".to_owned())
        .with_note("the reference is not shown, since it may be part of a secret")
        .with_help("fix the reference, or write `$${` for a literal `${`")
        .disclosing(Disclosure::PathOnly)
}

fn unquoted(problem: &Problem, message: String) -> Problem {
    Problem::new(problem.kind(), message).with_origin(problem.origin().cloned()).about_key()
}

/// Explains a rule on an extension that ran before the extension could exist.
pub fn too_early(problem: Problem, stage: Stage) -> Problem {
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

/// The names of those `elements` that are worth comparing with `typo`.
pub fn names_near<'g>(
    graph: &'g Graph,
    typo: &str,
    elements: &[ElementId],
    index: &OnceLock<NameIndex>,
) -> Vec<&'g str> {
    if elements.len() <= FEW_NAMES {
        return elements.iter().map(|id| graph[*id].name()).collect();
    }
    let index =
        index.get_or_init(|| NameIndex::new(elements.iter().map(|id| (graph[*id].name(), *id))));
    index.near(typo).into_iter().map(|id| graph[id].name()).collect()
}

/// Suggests `archive.level` for an unknown top-level `level` that is a property of `archive`.
pub fn suggest_owners(graph: &Graph, problem: Problem, name: &str) -> Problem {
    let declares = |id: &ElementId| declares(graph[*id].blueprint.schema, name);
    let owners = graph.top_level().take(MOST_OWNERS).filter(declares);
    let paths: Vec<_> = owners.map(|id| format!("{}.{name}", graph[id].path)).collect();
    if paths.is_empty() { problem } else { problem.with_suggestions(&paths) }
}

/// Suggests `tasks.pack` for a reference `pack` in an `owner` that is in or near `tasks`.
pub fn with_whole_path(graph: &Graph, problem: Problem, owner: ElementId) -> Problem {
    let containers = graph.lineage(owner).flat_map(|id| graph[id].containers()).take(MOST_OWNERS);
    let mut paths = containers.map(|container| container.path_of(problem.path()));
    match paths.find(|path| graph.find(path).is_some()) {
        Some(path) => problem
            .with_suggestions(&[&path])
            .with_help(format!("did you mean `{path}`? A reference is a whole path")),
        None => problem,
    }
}

/// Tells a user whose `link` stopped at a map that lacks the element how to create it.
pub fn with_creation_note(
    graph: &Graph,
    problem: Problem,
    link: &Link,
    rule: &RuleInfo,
) -> Problem {
    let container =
        graph[link.element].container_of(&link.rest).filter(|container| container.shape.is_named);
    let (Some(container), Stage::User | Stage::Arguments) = (container, rule.stage) else {
        return problem;
    };
    let segment @ Segment::Key(_) = &link.rest[container.segments.len()] else {
        return problem;
    };
    let name = print_path(std::slice::from_ref(segment));
    let path = container.path_of(&name);
    let types = graph.types_for(container);
    let instruction = match container.shape.element.schema {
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
    problem.with_note(format!("to create it, {instruction}"))
}

/// Mentions the plugins that are registered but not applied, wherever a user wrote an unknown name.
pub fn with_plugin_notes(graph: &Graph, problems: Vec<Problem>) -> Vec<Problem> {
    if problems.is_empty() {
        return problems;
    }
    let unapplied = graph.plugins.unapplied();
    problems.into_iter().map(|problem| with_plugin_note(problem, &unapplied)).collect()
}

fn with_plugin_note(problem: Problem, unapplied: &[&str]) -> Problem {
    let is_unknown = matches!(problem.kind(), ProblemKind::Unbound | ProblemKind::UnknownName);
    let is_from_user =
        problem.origin().is_some_and(|origin| !matches!(origin.place(), Place::Code(_)));
    if !is_unknown || !is_from_user || unapplied.is_empty() {
        return problem;
    }
    let written = words_written(&problem);
    let is_named = |id: &&str| written.contains(&format!("_{}_", variable_word(id)));
    let (named, others): (Vec<&str>, Vec<&str>) = unapplied.iter().copied().partition(is_named);
    let how_to_apply = |id: &str| {
        format!("write `{PLUGINS_KEY} = [\"{id}\"]` in a file, or `apply(\"{id}\")` in a script")
    };
    match &named[..] {
        // A typo is the more likely cause.
        [] if !problem.suggestions().is_empty() => problem,
        [] => problem.with_note(format!(
            "it may belong to a plugin that is not applied: {}; to apply one, {}",
            listing(&others, "or"),
            how_to_apply(unapplied[0])
        )),
        [id, rest @ ..] => {
            let others = [rest, &others].concat();
            let also = (!others.is_empty())
                .then(|| format!("also not applied: {}", listing(&others, "and")));
            let note =
                format!("the plugin `{id}` is not applied; to apply it, {}", how_to_apply(id));
            problem.with_note(note).with_notes(also)
        }
    }
}

/// The unknown name, after the path that leads to it, in a form in which a plugin's id can be
/// searched for as whole words: `_SITE_FEED_` for an unknown `feed` in `site.feed.title`.
fn words_written(problem: &Problem) -> String {
    let path = problem.path();
    let name_start = problem.names().first().and_then(|name| path.rfind(name.as_str()));
    let owner = path[..name_start.unwrap_or(path.len())].trim_end_matches('.');
    let mut parts = vec![owner];
    parts.extend(problem.names().iter().map(String::as_str));
    parts.extend(problem.origin().and_then(Origin::variable));
    let words: Vec<_> = parts.into_iter().map(variable_word).collect();
    format!("_{}_", words.join("_"))
}
