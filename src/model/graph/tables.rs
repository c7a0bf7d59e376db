//! Creating the elements of a container, from Rust and from data.

use std::collections::HashSet;
use std::sync::Arc;

use enhance_runtime::data::{Data, Entry, Item};
use enhance_runtime::origin::Origin;
use enhance_runtime::path::{Segment, push_index};
use enhance_runtime::problem::wording::{short_type_name, suggestion};
use enhance_runtime::problem::{Problem, ProblemKind};
use enhance_runtime::schema::{ErasedCast, Schema};
use enhance_runtime::write::{Dialect, Grammar};

use super::element::{Contained, Element, Phase, Standing};
use super::expand::{Later, Site};
use super::pending::check_name;
use super::{ElementId, Graph};
use crate::model::container::request::{Body, NewType, Request, Requested};
use crate::model::rule::{Action, Blueprint, Label, RuleInfo, Stage};

/// The key that names the registered type of an element in a file.
pub(crate) const TYPE_KEY: &str = "type";

/// The work on one container.
struct Filling<'a> {
    graph: &'a mut Graph,
    site: Site,
    /// The names that rules create. A table with one of these configures it, wherever it stands.
    promised: HashSet<String>,
    /// The types that Rust code showed to fit, which serve as if they were registered.
    proven: Vec<(&'static Schema, ErasedCast)>,
    /// The `type` keys of elements that something else creates.
    claims: Vec<(Segment, &'static Schema, Origin)>,
    variables: Vec<(Arc<RuleInfo>, Entry, Dialect)>,
    later: &'a mut Vec<Later>,
    problems: &'a mut Vec<Problem>,
}

impl Graph {
    pub(super) fn create_children(
        &mut self,
        site: Site,
        mut requests: Vec<Requested>,
        later: &mut Vec<Later>,
        problems: &mut Vec<Problem>,
    ) {
        let is_named = self.container(site).ops.is_named();
        let empties = |it: &Requested| match &it.request {
            Request::Write(Item { data: Data::Empty | Data::Reset, .. }, _) => true,
            Request::Write(Item { data: Data::List(_), .. }, _) => !is_named,
            _ => false,
        };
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
    fn path(&self) -> &str {
        &self.graph.container(self.site).path
    }

    fn is_named(&self) -> bool {
        self.graph.container(self.site).ops.is_named()
    }

    fn foresee(&mut self, request: &Request, has_data: bool) {
        let Request::Create(name, new_type, _) = request else { return };
        if has_data {
            self.promised.insert(name.clone());
        }
        if let NewType::Checked(schema, cast) = new_type
            && !self.proven.iter().any(|(known, _)| known.rust.id == schema.rust.id)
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
            Request::Scoped(selection, origin, rules) => self.later.push(Later::Scoped(
                self.site,
                selection,
                origin,
                Arc::clone(asker),
                rules,
            )),
            Request::Write(item, dialect) => self.write(item, &dialect, asker),
        }
    }

    fn create(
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
            &mut self.graph[self.site.owner].nested_mut().containers[self.site.position].children;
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
        let base = container.ops.element();
        let placed = |problem: Problem| problem.with_path(&path).with_origin(origin.clone());
        let (schema, cast) = self.resolve(new_type, &path).map_err(placed)?;
        let blueprint = Blueprint::of_struct(schema).ok_or_else(|| placed(self.misfit(schema)))?;
        let registered = self
            .graph
            .types
            .iter()
            .find(|it| it.is_for(base.id) && it.schema.rust.id == schema.rust.id);
        let type_name = registered.filter(|_| base.schema.is_none()).map(|it| Arc::clone(&it.name));
        let standing = Standing::Contained(Box::new(Contained {
            parent: self.site.owner,
            base: base.id,
            cast,
            type_name,
        }));
        Ok(self.graph.push_element(Element::new(
            path.into(),
            blueprint,
            standing,
            creator,
            Phase::Waiting(None),
        )))
    }

    fn resolve(
        &self,
        new_type: &NewType,
        path: &str,
    ) -> Result<(&'static Schema, Option<ErasedCast>), Problem> {
        let base = self.graph.container(self.site).ops.element();
        let registered = || self.graph.types.iter().filter(|it| it.is_for(base.id));
        let names = || registered().map(|it| &*it.name);
        let base_name = || short_type_name((base.full_name)());
        match new_type {
            NewType::Checked(schema, cast) => Ok((schema, Some(*cast))),
            NewType::Declared => base.schema.map(|schema| (schema(), None)).ok_or_else(|| {
                let message = format!(
                    "`{path}` needs a `{TYPE_KEY}`, because `{}` holds any {}",
                    self.path(),
                    base_name()
                );
                Problem::new(ProblemKind::Missing, message)
                    .with_help(suggestion("", names(), "registered types"))
                    .concealing_value(true)
            }),
            NewType::Struct(schema) if schema.rust.id == base.id => Ok((schema, None)),
            NewType::Struct(schema) => {
                let mut known =
                    registered().map(|it| (it.schema, it.cast)).chain(self.proven.iter().copied());
                let found = known.find(|(known, _)| known.rust.id == schema.rust.id);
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
                    Err(Problem::new(ProblemKind::UnknownName, message).with_help(suggestion(
                        name,
                        names(),
                        "registered types",
                    )))
                }
            },
        }
    }

    fn misfit(&self, schema: &Schema) -> Problem {
        let base = self.graph.container(self.site).ops.element();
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

    fn write(&mut self, item: Item, dialect: &Dialect, asker: &Arc<RuleInfo>) {
        let Item { data, origin } = item.opened();
        match (data, self.is_named()) {
            (Data::Empty | Data::Reset, _) => {}
            (Data::Add(data), _) => match data.at(origin).opened() {
                one @ Item { data: Data::Table(_), .. } if !self.is_named() => {
                    self.write_element(None, one, dialect, asker)
                }
                many => self.write(many, dialect, asker),
            },
            (Data::Table(entries), true) => {
                entries.into_iter().for_each(|Entry { key, item }| {
                    self.write_element(Some(Segment::Key(key)), item, dialect, asker)
                });
            }
            (Data::Table(entries), false) if entries.is_empty() => {}
            (Data::List(items), false) => {
                items.into_iter().for_each(|item| self.write_element(None, item, dialect, asker))
            }
            (Data::At(Segment::Variable(key), item), _) => self.variables.push((
                Arc::clone(asker),
                Entry { key, item: *item },
                dialect.clone(),
            )),
            (Data::At(segment, item), _) => {
                self.write_element(Some(segment), *item, dialect, asker)
            }
            (data, is_named) => {
                let given = if matches!(data, Data::Call(_)) {
                    "a call"
                } else {
                    data.to_value().type_name()
                };
                let form = if is_named {
                    "a table with a table for each element"
                } else {
                    "a list with a table for each element"
                };
                let problem = Problem::new(
                    ProblemKind::InvalidValue,
                    format!("`{}` is a container, so it cannot take {given}", self.path()),
                );
                let problem = problem.with_note(format!("accepted: {form}")).with_path(self.path());
                self.problems.push(problem.with_origin(origin).concealing_value(true));
            }
        }
    }

    /// Writes to the element at `segment`, or to a new anonymous one, creating it where the data asks.
    fn write_element(
        &mut self,
        segment: Option<Segment>,
        item: Item,
        dialect: &Dialect,
        asker: &Arc<RuleInfo>,
    ) {
        let Item { mut data, origin } = item.opened();
        let base = self.graph.container(self.site).ops.element();
        let owns_type_key = base.schema.is_some_and(|schema| schema().property(TYPE_KEY).is_some());
        let named_type = if owns_type_key { None } else { take_type(&mut data) };
        let name = if let Some(Segment::Key(name)) = &segment { name.as_str() } else { "" };
        let is_there = |segment| {
            self.promised.contains(name)
                || self.graph.child(self.graph.container(self.site), segment).is_some()
        };
        let exists = segment.as_ref().is_some_and(is_there);
        let is_whole = matches!(data, Data::Typed(..))
            || (matches!(data, Data::Table(_)) && dialect.grammar != Grammar::Code);
        let new_type = match (&named_type, &data) {
            (Some(named), _) => Some(NewType::Registered(named.data.to_value().to_string())),
            (None, Data::Typed(_, schema)) => Some(NewType::Struct(schema)),
            (None, _) => (segment.is_none() || (is_whole && base.schema.is_some()))
                .then_some(NewType::Declared),
        };
        let label = Label { origin: origin.clone(), ..asker.label.clone() };
        let type_origin = named_type.map_or_else(|| origin.clone(), |named| named.origin);
        let segment = match (new_type, segment) {
            (Some(new_type @ NewType::Registered(_)), Some(segment)) if exists => {
                match self.resolve(&new_type, "") {
                    Ok((schema, _)) => self.claims.push((segment.clone(), schema, type_origin)),
                    Err(problem) => {
                        self.problems.push(problem.with_path(self.path()).with_origin(type_origin))
                    }
                }
                segment
            }
            (Some(new_type), segment) if !exists && !matches!(segment, Some(Segment::Index(_))) => {
                let name = if let Some(Segment::Key(name)) = &segment { name.as_str() } else { "" };
                let is_known = self.resolve(&new_type, "").is_ok();
                let label = Label {
                    origin: if is_known { origin.clone() } else { type_origin },
                    ..label.clone()
                };
                let Some(made) = self.create(
                    name,
                    &new_type,
                    Body { label, inputs: Vec::new(), action: Action::Nothing },
                    asker,
                ) else {
                    return;
                };
                made
            }
            (_, Some(segment)) => segment,
            (_, None) => return,
        };
        let info = asker.delegate(label.clone(), data_stage(asker.stage));
        let body = Body {
            label,
            inputs: Vec::new(),
            action: Action::merge(data.at(origin), dialect.clone()),
        };
        self.later.push(Later::Data(self.site, segment, info, body, dialect.warns_on_unknown_keys));
    }

    fn finish(mut self) {
        for (segment, claimed, origin) in std::mem::take(&mut self.claims) {
            let Some(element) = self
                .graph
                .child(self.graph.container(self.site), &segment)
                .map(|id| &self.graph[id])
            else {
                continue;
            };
            if element.blueprint.schema.rust.id != claimed.rust.id {
                let message = format!(
                    "`{}` is of type {}, not {}",
                    element.path,
                    element.blueprint.schema.name(),
                    claimed.name()
                );
                let problem = Problem::new(ProblemKind::WrongType, message)
                    .with_note(format!("it is created by {}", element.creator.citation()))
                    .with_help(format!(
                        "remove `{TYPE_KEY}` to configure that element, or choose another name"
                    ));
                self.problems.push(problem.with_path(&*element.path).with_origin(origin));
            }
        }
        let variables = std::mem::take(&mut self.variables);
        let children = if variables.is_empty() {
            Vec::new()
        } else {
            self.graph.container(self.site).children.clone()
        };
        for (asker, Entry { key, item }, dialect) in variables {
            let name = |(position, id): (usize, &ElementId)| {
                (
                    if self.is_named() {
                        self.graph[*id].name().to_owned()
                    } else {
                        position.to_string()
                    },
                    *id,
                )
            };
            match self.graph.match_variable(
                children.iter().enumerate().map(name),
                &key,
                &item.origin,
            ) {
                Ok((element, rest)) => {
                    let position =
                        children.iter().position(|child| *child == element).unwrap_or_default();
                    let item = item.under([Segment::Variable(rest)]);
                    self.write_element(Some(Segment::Index(position)), item, &dialect, &asker);
                }
                Err(problem) if problem.kind() == ProblemKind::UnknownName => {
                    self.graph.warn_on(self.site.owner, problem)
                }
                Err(problem) => self.problems.push(problem),
            }
        }
    }
}

/// Takes the `type` key out of an element's data.
fn take_type(data: &mut Data) -> Option<Item> {
    match data {
        Data::Table(entries) => {
            entries.iter().position(|entry| entry.key == TYPE_KEY).map(|at| entries.remove(at).item)
        }
        Data::At(Segment::Key(key), _) if key == TYPE_KEY => {
            match std::mem::replace(data, Data::Table(Vec::new())) {
                Data::At(_, item) => Some(*item),
                _ => None,
            }
        }
        _ => None,
    }
}

/// When data for an element is written, if a rule of its container wrote it in `asked`.
fn data_stage(asked: Stage) -> Stage {
    if matches!(asked, Stage::BeforeEach | Stage::Create) { Stage::Mutate } else { asked }
}
