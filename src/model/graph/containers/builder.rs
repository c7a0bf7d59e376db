//! Creating the children of one container.

use std::collections::HashSet;
use std::sync::Arc;

use enhance_engine::destination::declares;
use enhance_engine::read::{CastChain, ViewCast};
use enhance_runtime::data::Entry;
use enhance_runtime::origin::Origin;
use enhance_runtime::path::{Segment, push_index};
use enhance_runtime::problem::{Problem, ProblemKind, Result};
use enhance_runtime::route::TYPE_KEY;
use enhance_runtime::schema::{ErasedCast, Schema};
use enhance_runtime::source::SourceOptions;
use enhance_runtime::wording::short_type_name;

use super::placement::Postponed;
use crate::model::graph::advice::kind_name;
use crate::model::graph::binding::{check_name, reject_second_creator};
use crate::model::graph::store::{
    Contained, Container, ContainerId, ElementId, ElementKind, Graph, ModelElement, Phase,
};
use crate::model::outline::PROBE_PREFIX;
use crate::model::request::{Body, NewType};
use crate::model::rule::{Blueprint, RuleInfo, Stage};

/// The state of one container while its requests are carried out.
pub struct ContainerBuilder<'a> {
    pub graph: &'a mut Graph,
    pub container_id: ContainerId,
    /// A table with one of these names configures that child instead of creating it, even if the
    /// table comes before the rule.
    pub names_created_by_rules: HashSet<String>,
    /// The types that the compiler has checked the container can hold. They count as registered.
    pub checked_types: Vec<(&'static Schema, ErasedCast)>,
    /// The `type` keys given for children that something else creates, which must agree with it.
    pub claimed_types: Vec<(Segment, &'static Schema, Origin)>,
    /// Environment variables, which are matched once the other requests have created the children.
    pub variables: Vec<(Arc<RuleInfo>, Entry, SourceOptions)>,
    pub postponed: &'a mut Vec<Postponed>,
    pub problems: &'a mut Vec<Problem>,
}

impl<'a> ContainerBuilder<'a> {
    pub fn new(
        graph: &'a mut Graph,
        container_id: ContainerId,
        postponed: &'a mut Vec<Postponed>,
        problems: &'a mut Vec<Problem>,
    ) -> Self {
        Self {
            graph,
            container_id,
            names_created_by_rules: HashSet::new(),
            checked_types: Vec::new(),
            claimed_types: Vec::new(),
            variables: Vec::new(),
            postponed,
            problems,
        }
    }

    pub fn container(&self) -> &Container {
        self.graph.container(self.container_id)
    }

    pub fn path(&self) -> &str {
        &self.container().path
    }

    pub fn is_named(&self) -> bool {
        self.container().shape.is_named
    }

    /// Whether the children can have a part called `type`, so that the key does not name their type.
    pub fn owns_type_key(&self) -> bool {
        let base = self.container().shape.element;
        base.schema.is_some_and(|schema| declares(schema(), TYPE_KEY) || schema().is_container())
    }

    /// Whether a test's stub replaces this request to create a child.
    pub fn is_stubbed(&self, name: &str, new_type: &NewType, requester: &RuleInfo) -> bool {
        self.graph.binding.stubs.iter().any(|stub| {
            let path = self.container().path_of(name);
            self.resolve(new_type, &path)
                .is_ok_and(|(schema, _)| stub.replaces(requester, &path, schema))
        })
    }

    /// Creates a child whose creator is `body`, and returns its position. Reports it if that fails.
    pub fn create(
        &mut self,
        name: &str,
        new_type: &NewType,
        body: Body,
        requester: &RuleInfo,
    ) -> Option<Segment> {
        let creator = requester.delegate(body.label.clone(), Stage::Create);
        let child = match self.add_element(name, new_type, creator) {
            Ok(child) => child,
            Err(problem) => {
                self.problems.push(problem);
                return None;
            }
        };
        self.postponed.push(Postponed::Creator { child, body });
        let children = self.graph[self.container_id.owner]
            .nested_mut()
            .containers
            .children_mut(self.container_id.position);
        children.push(child);
        Some(Segment::Index(children.len() - 1))
    }

    fn add_element(
        &mut self,
        name: &str,
        new_type: &NewType,
        creator: Arc<RuleInfo>,
    ) -> Result<ElementId, Problem> {
        let container = self.container();
        let origin = &creator.label.origin;
        let mut path = container.path.clone();
        // The docs find a probe by its name, in a set too.
        if self.is_named() || name.starts_with(PROBE_PREFIX) {
            path = container.path_of(name);
            check_name(name, origin).map_err(|problem| problem.with_path(&path))?;
            reject_second_creator(self.graph, &path, &creator)?;
        } else {
            push_index(&mut path, container.children.len());
        }
        let base = container.shape.element;
        let placed = |problem: Problem| problem.with_path(&path).with_origin(origin.clone());
        let (schema, cast) = self.resolve(new_type, &path).map_err(placed)?;
        let blueprint = Blueprint::of_element(schema).ok_or_else(|| placed(self.misfit(schema)))?;
        let registered = self
            .graph
            .types
            .iter()
            .find(|known| known.is_for(base.id()) && known.schema.id() == schema.id());
        let type_name =
            registered.filter(|_| base.schema.is_none()).map(|known| Arc::clone(&known.name));
        let kind = ElementKind::Contained(Box::new(Contained {
            parent: self.container_id.owner,
            type_name,
            secrecy: container.secrecy,
            paths: container.paths,
        }));
        let mut element =
            ModelElement::new(path.into(), blueprint, kind, creator, Phase::Waiting(None));
        element.casts = self.graph.views();
        if let Some(cast) = cast.filter(|_| schema.id() != base.id()) {
            let cast = ViewCast { concrete: schema.id(), view: base.id(), cast };
            CastChain::add(&mut element.casts, cast);
        }
        Ok(self.graph.push_element(element))
    }

    /// The schema of the child to create at `path`, and its cast to the container's element type
    /// unless it needs none or the model has it as a view.
    pub fn resolve(
        &self,
        new_type: &NewType,
        path: &str,
    ) -> Result<(&'static Schema, Option<ErasedCast>), Problem> {
        let base = self.container().shape.element;
        let registered = || self.graph.types.iter().filter(|known| known.is_for(base.id()));
        let names = || registered().map(|known| &*known.name);
        let base_name = || kind_name(base);
        match new_type {
            NewType::Checked(schema, cast) => Ok((schema, Some(*cast))),
            NewType::Declared => base.schema.map(|schema| (schema(), None)).ok_or_else(|| {
                let message = format!(
                    "`{path}` needs a `{TYPE_KEY}`, because `{}` holds any {}",
                    self.path(),
                    base_name()
                );
                Problem::new(ProblemKind::Missing, message)
                    .with_unknown_name("", names(), "registered types")
                    .about_key()
            }),
            NewType::Struct(schema) if schema.id() == base.id() => Ok((schema, None)),
            NewType::Struct(schema)
                if CastChain::has(self.graph.views().as_deref(), schema.id(), base.id()) =>
            {
                Ok((schema, None))
            }
            NewType::Struct(schema) => {
                let found = self.checked_types.iter().find(|(known, _)| known.id() == schema.id());
                found.map(|(_, cast)| (*schema, Some(*cast))).ok_or_else(|| self.misfit(schema))
            }
            NewType::Registered(name) => match registered().find(|known| *known.name == **name) {
                Some(found) => Ok((found.schema, Some(found.cast))),
                None => {
                    let message = format!(
                        "`{name}` is not a type of {} that `{}` can hold",
                        base_name(),
                        self.path()
                    );
                    Err(Problem::new(ProblemKind::UnknownName, message).with_unknown_name(
                        name,
                        names(),
                        "registered types",
                    ))
                }
            },
        }
    }

    fn misfit(&self, schema: &Schema) -> Problem {
        let base = self.container().shape.element;
        let base_name = short_type_name((base.full_name)());
        let name = schema.name();
        let problem = Problem::new(
            ProblemKind::WrongType,
            format!(
                "`{}` holds {base_name} elements, and {name} is not known to be one",
                self.path()
            ),
        );
        if base.schema.is_some() {
            return problem;
        }
        problem.with_help(format!(
"if it implements the trait, say so with `model.register::<{base_name}, {name}>(\"..\")`"
))
    }
}
