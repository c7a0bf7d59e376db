//! From a binding to the element that it means.

use std::any::TypeId;

use enhance_runtime::names::is_element_name;
use enhance_runtime::origin::Origin;
use enhance_runtime::path::{Segment, parse_path_or_report, print_path, push_segments};
use enhance_runtime::problem::{Problem, ProblemKind};
use enhance_runtime::value::Value;
use enhance_runtime::wording::listing;

use super::advice::AT;
use super::element::Container;
use super::probe::{Probe, may_hold, member_names, probe};
use super::{ElementId, Graph};
use crate::model::rule::{Binding, TypeRef};

/// A binding, followed as far as the elements that are known so far lead.
#[derive(Clone)]
pub(super) struct Link {
    pub element: ElementId,
    /// The path below that element.
    pub rest: Vec<Segment>,
    pub wanted: Option<&'static TypeRef>,
    pub origin: Origin,
}

/// How far a link leads.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reach {
    /// To its element, or to a property of it.
    Settled,
    /// Into a container of its element, which has to open first.
    Contained,
    /// To something of which only its open element can tell whether it is a container.
    Uncertain,
}

/// Suggestions look no further, so that many unbound rules among many elements stay linear.
const MOST_CANDIDATES: usize = 2_000;
/// Past this many problems at once, they look only at [`FEW_CANDIDATES`].
pub(super) const MANY_PROBLEMS: usize = 50;
const FEW_CANDIDATES: usize = 12;

impl Graph {
    fn most_candidates(&self) -> usize {
        if self.is_swamped { FEW_CANDIDATES } else { MOST_CANDIDATES }
    }

    pub(super) fn link_subject(&self, binding: &Binding) -> Result<Link, Problem> {
        self.link(binding, |graph, id| !graph[id].is_service())
    }

    pub(super) fn link_input(&self, binding: &Binding) -> Result<Link, Problem> {
        // An untyped input is read as a `Value`, so asking for one by path means the same.
        let is_untyped = binding.path.is_some()
            && binding.wanted.is_some_and(|it| it.id == TypeId::of::<Value>());
        let link = self.link(binding, |_, _| true)?;
        let is_element = link.rest.is_empty()
            && link.wanted.is_some_and(|wanted| self[link.element].is_a(wanted));
        Ok(Link { wanted: link.wanted.filter(|_| !is_untyped || is_element), ..link })
    }

    fn link(
        &self,
        binding: &Binding,
        is_eligible: fn(&Self, ElementId) -> bool,
    ) -> Result<Link, Problem> {
        let found = match (&binding.path, binding.wanted) {
            (Some(path), _) => self.start_of(path),
            (None, Some(wanted)) => {
                self.only_of_type(wanted, is_eligible).map(|element| (element, Vec::new()))
            }
            (None, None) => self.start_of(""),
        };
        let (element, rest) =
            found.map_err(|problem| problem.with_origin(binding.origin.clone()).about_key())?;
        Ok(Link { element, rest, wanted: binding.wanted, origin: binding.origin.clone() })
    }

    /// The top-level element that `path` starts with, and the rest of the path.
    fn start_of(&self, path: &str) -> Result<(ElementId, Vec<Segment>), Problem> {
        if let Some(root) = self.root {
            return Ok((root, parse_path_or_report(path)?));
        }
        if let Some(element) = self.by_path.get(path).filter(|id| self[**id].parent().is_none()) {
            return Ok((*element, Vec::new()));
        }
        let mut rest = parse_path_or_report(path)?;
        let name = print_path(&[rest.remove(0)]);
        self.by_path.get(name.as_str()).map(|element| (*element, rest)).ok_or_else(|| {
            let names = self.names_near(&name, &self.top_level, &self.top_level_names);
            let help = self.misplaced_key(&name);
            Problem::new(ProblemKind::Unbound, format!("there is no element `{name}`"))
                .with_unknown_name(&name, names, "elements")
                .with_optional_help(help)
                .with_path(path)
        })
    }

    fn only_of_type(
        &self,
        wanted: &TypeRef,
        is_eligible: fn(&Self, ElementId) -> bool,
    ) -> Result<ElementId, Problem> {
        let mut found = self
            .by_type
            .get(&wanted.id)
            .into_iter()
            .flatten()
            .copied()
            .filter(|id| is_eligible(self, *id));
        let problem = match (found.next(), found.next()) {
            (Some(only), None) => return Ok(only),
            (None, _) if self.by_type.contains_key(&wanted.id) => {
                let message = format!("{} is a service, which no rule can change", wanted.name());
                Problem::new(ProblemKind::Unbound, message)
                    .with_help("take it as an input: a later parameter, by `&`")
            }
            (None, _) => Problem::new(
                ProblemKind::Unbound,
                format!("there is no top-level element of type {}", wanted.name()),
            )
            .with_help(format!(
                "apply the plugin that creates one, or name a nested one by its path with {AT}"
            )),
            (Some(first), Some(second)) => {
                let rivals =
                    [first, second].into_iter().chain(found).filter(|id| !self[*id].is_service());
                let paths: Vec<_> =
                    rivals.take(self.most_candidates()).map(|id| &self[id].path).collect();
                let has_service = paths.len() == 1;
                let message = format!("the type {} is ambiguous", wanted.name());
                let rest = if has_service { ", and there is a service of it" } else { "" };
                Problem::new(ProblemKind::Ambiguous, message)
                    .with_note(format!("elements of that type: {}{rest}", listing(&paths, "and")))
                    .with_help(format!("name one by its path with {AT}"))
            }
        };
        Err(problem)
    }

    /// Follows `link` into the containers that are open, and checks what can be known of its end.
    pub(super) fn descend(&self, link: &mut Link) -> Result<Reach, Problem> {
        loop {
            let element = &self[link.element];
            if link.rest.is_empty() {
                let wrong = link.wanted.filter(|wanted| !element.is_a(wanted));
                return wrong.map_or(Ok(Reach::Settled), |wanted| {
                    Err(self.mistyped(link, &element.blueprint.schema.name(), wanted))
                });
            }
            let reach = match probe(element.blueprint.schema, &link.rest) {
                _ if Some(link.element) == self.root => Reach::Contained,
                Probe::Property(schema) => {
                    let wrong = link.wanted.filter(|wanted| !may_hold(schema, wanted.id));
                    return wrong.map_or(Ok(Reach::Settled), |wanted| {
                        Err(self.mistyped(link, &schema.name(), wanted))
                    });
                }
                Probe::Missing(schema, depth) => {
                    let names = member_names(schema).into_iter();
                    let owner = format!(
                        "`{}` ({})",
                        self.path_of(link.element, &link.rest[..depth]),
                        schema.name()
                    );
                    return Err(self.no_such(
                        link,
                        &owner,
                        &link.rest[depth],
                        names,
                        "property",
                        "properties",
                    ));
                }
                Probe::Contained => Reach::Contained,
                Probe::Uncertain => Reach::Uncertain,
            };
            if !element.is_open {
                return Ok(reach);
            }
            let Some(container) = element.container_of(&link.rest) else {
                return Ok(Reach::Settled);
            };
            let depth = container.segments.len();
            link.element = self.child(container, &link.rest[depth]).ok_or_else(|| {
                let name = print_path(&link.rest[depth..=depth]);
                let names =
                    self.names_near(&name, &container.children, &container.names).into_iter();
                self.no_such(
                    link,
                    &format!("`{}`", container.path),
                    &link.rest[depth],
                    names,
                    "element",
                    "elements",
                )
            })?;
            link.rest.drain(..=depth);
        }
    }

    pub(super) fn child(&self, container: &Container, segment: &Segment) -> Option<ElementId> {
        match segment {
            Segment::Index(position) => container.children.get(*position).copied(),
            Segment::Key(name) if is_element_name(name) => {
                self.by_path.get(container.path_of(name).as_str()).copied()
            }
            _ => None,
        }
    }

    pub(super) fn path_of(&self, element: ElementId, rest: &[Segment]) -> String {
        let mut path = self[element].path.to_string();
        push_segments(&mut path, rest);
        path
    }

    fn no_such<'n>(
        &self,
        link: &Link,
        owner: &str,
        segment: &Segment,
        names: impl Iterator<Item = &'n str>,
        noun: &str,
        plural: &str,
    ) -> Problem {
        let name = print_path(std::slice::from_ref(segment));
        Problem::new(ProblemKind::Unbound, format!("{owner} has no {noun} `{name}`"))
            .with_unknown_name(&name, names, plural)
            .with_path(self.path_of(link.element, &link.rest))
            .with_origin(link.origin.clone())
            .about_key()
    }

    fn mistyped(&self, link: &Link, actual: &str, wanted: &TypeRef) -> Problem {
        let path = self.path_of(link.element, &link.rest);
        let mut problem = Problem::new(
            ProblemKind::WrongType,
            format!("`{path}` is of type {actual}, not {}", wanted.name()),
        );
        let siblings = self[link.element]
            .parent()
            .into_iter()
            .flat_map(|parent| self[parent].children())
            .take(self.most_candidates());
        let fitting = self
            .top_level()
            .take(self.most_candidates())
            .chain(siblings)
            .filter(|id| self[*id].is_a(wanted));
        let paths: Vec<_> = fitting.map(|id| &self[id].path).collect();
        let element = &self[link.element];
        if link.rest.is_empty() && !element.is_built_in() {
            problem = problem.with_note(format!("it is created by {}", element.creator.citation()));
        }
        if !paths.is_empty() {
            problem = problem.with_note(format!(
                "elements of type {}: {}",
                wanted.name(),
                listing(&paths, "and")
            ));
        }
        problem.with_path(path).with_origin(link.origin.clone()).about_key()
    }
}

impl Container {
    pub fn path_of(&self, name: &str) -> String {
        if self.path.is_empty() { name.to_owned() } else { format!("{}.{name}", self.path) }
    }
}
