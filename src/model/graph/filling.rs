//! Creating the elements of a container.

use std::collections::HashSet;
use std::sync::Arc;

use enhance_engine::read::empties_container;
use enhance_runtime::data::Entry;
use enhance_runtime::origin::Origin;
use enhance_runtime::path::{Segment, push_index};
use enhance_runtime::problem::{Problem, ProblemKind};
use enhance_runtime::schema::{ErasedCast, Schema};
use enhance_runtime::source::SourceOptions;
use enhance_runtime::wording::short_type_name;

use super::TYPE_KEY;
use super::advice::kind_name;
use super::element::{Contained, Element, Phase, Standing};
use super::expand::Site;
use super::pending::check_name;
use super::place::Later;
use super::{ElementId, Graph};
use crate::model::container::request::{Body, NewType, Request, Requested};
use crate::model::rule::{Blueprint, RuleInfo, Stage};

/// The work on one container.
pub(super) struct Filling<'a> {
    pub graph: &'a mut Graph,
    pub site: Site,
    /// The names that rules create. A table with one of these configures it, wherever it stands.
    pub promised: HashSet<String>,
    /// The types that Rust code showed to fit, which serve as if they were registered.
    proven: Vec<(&'static Schema, ErasedCast)>,
    /// The `type` keys of elements that something else creates.
    pub claims: Vec<(Segment, &'static Schema, Origin)>,
    pub variables: Vec<(Arc<RuleInfo>, Entry, SourceOptions)>,
    pub later: &'a mut Vec<Later>,
    pub problems: &'a mut Vec<Problem>,
}

impl Graph {
    pub(super) fn create_children(
        &mut self,
        site: Site,
        mut requests: Vec<Requested>,
        later: &mut Vec<Later>,
        problems: &mut Vec<Problem>,
    ) {
        let shape = self.container(site).shape;
        let empties = |it: &Requested| matches!(&it.request, Request::Write(item, _) if empties_container(shape, &item.data));
        if let Some(last) = requests.iter().rposition(empties) {
            let kept = requests.split_off(last);
            requests.retain(|it| !it.request.is_particular());
            requests.extend(kept);
        }
        let (promised, proven, claims, variables) = Default::default();
        let mut filling =
            Filling { graph: self, site, promised, proven, claims, variables, later, problems };
        let has_data = requests.iter().any(|it| matches!(it.request, Request::Write(..)));
        requests.iter().for_each(|it| filling.foresee(&it.request, has_data));
        for requested in requests {
            let asker = filling.graph.asker(&requested);
            filling.fulfil(requested.request, &asker);
        }
        filling.finish();
    }
}

impl Filling<'_> {
    pub fn path(&self) -> &str {
        &self.graph.container(self.site).path
    }

    pub fn is_named(&self) -> bool {
        self.graph.container(self.site).shape.is_named
    }

    fn foresee(&mut self, request: &Request, has_data: bool) {
        let Request::Create(name, new_type, _) = request else { return };
        if has_data {
            self.promised.insert(name.clone());
        }
        if let NewType::Checked(schema, cast) = new_type
            && !self.proven.iter().any(|(known, _)| known.id() == schema.id())
        {
            self.proven.push((schema, *cast));
        }
    }

    fn fulfil(&mut self, request: Request, asker: &Arc<RuleInfo>) {
        match request {
            Request::Create(name, new_type, body) => {
                drop(self.create(&name, &new_type, body, asker))
            }
            Request::Configure(selection, timing, body) => {
                let info = asker.delegate(body.label.clone(), timing.stage(asker.stage));
                self.later.push(Later::Rule(self.site, selection, info, body));
            }
            Request::Scoped(selection, rules) => {
                self.later.push(Later::Scoped(self.site, selection, Arc::clone(asker), rules))
            }
            Request::Write(item, dialect) => self.write(item, &dialect, asker),
        }
    }

    pub fn create(
        &mut self,
        name: &str,
        new_type: &NewType,
        body: Body,
        asker: &RuleInfo,
    ) -> Option<Segment> {
        let creator = asker.delegate(body.label.clone(), Stage::Create);
        let made = self
            .make(name, new_type, creator)
            .map_err(|problem| self.problems.push(problem))
            .ok()?;
        self.later.push(Later::Creator(made, body));
        let children =
            self.graph[self.site.owner].nested_mut().containers.children_mut(self.site.position);
        children.push(made);
        Some(Segment::Index(children.len() - 1))
    }

    fn make(
        &mut self,
        name: &str,
        new_type: &NewType,
        creator: Arc<RuleInfo>,
    ) -> Result<ElementId, Problem> {
        let (container, origin) = (self.graph.container(self.site), &creator.label.origin);
        let mut path = container.path.clone();
        if self.is_named() {
            path = container.path_of(name);
            check_name(name, origin).map_err(|problem| problem.with_path(&path))?;
            self.graph.refuse_second_creator(&path, &creator)?;
        } else {
            push_index(&mut path, container.children.len());
        }
        let base = container.shape.element;
        let placed = |problem: Problem| problem.with_path(&path).with_origin(origin.clone());
        let (schema, cast) = self.resolve(new_type, &path).map_err(placed)?;
        let blueprint = Blueprint::of_struct(schema).ok_or_else(|| placed(self.misfit(schema)))?;
        let registered = self
            .graph
            .types
            .iter()
            .find(|it| it.is_for(base.id()) && it.schema.id() == schema.id());
        let type_name = registered.filter(|_| base.schema.is_none()).map(|it| Arc::clone(&it.name));
        let standing = Standing::Contained(Box::new(Contained {
            parent: self.site.owner,
            base: base.id(),
            cast,
            type_name,
            is_secret: container.is_secret,
        }));
        Ok(self.graph.push_element(Element::new(
            path.into(),
            blueprint,
            standing,
            creator,
            Phase::Waiting(None),
        )))
    }

    pub fn resolve(
        &self,
        new_type: &NewType,
        path: &str,
    ) -> Result<(&'static Schema, Option<ErasedCast>), Problem> {
        let base = self.graph.container(self.site).shape.element;
        let registered = || self.graph.types.iter().filter(|it| it.is_for(base.id()));
        let names = || registered().map(|it| &*it.name);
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
            NewType::Struct(schema) => {
                let mut known =
                    registered().map(|it| (it.schema, it.cast)).chain(self.proven.iter().copied());
                let found = known.find(|(known, _)| known.id() == schema.id());
                found.map(|(schema, cast)| (schema, Some(cast))).ok_or_else(|| self.misfit(schema))
            }
            NewType::Registered(name) => match registered().find(|it| *it.name == **name) {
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
        let base = self.graph.container(self.site).shape.element;
        let (base_name, name) = (short_type_name((base.full_name)()), schema.name());
        let problem = Problem::new(
            ProblemKind::WrongType,
            format!(
                "`{}` holds {base_name} elements, and {name} is not known to be one",
                self.path()
            ),
        );
        match base.schema {
            None => problem.with_help(format!("if it implements the trait, say so with `model.register::<{base_name}, {name}>(\"..\")`")),
            Some(_) => problem,
        }
    }
}
