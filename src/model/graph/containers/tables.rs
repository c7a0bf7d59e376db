//! Writing data to a container: its tables create children and configure them.

use std::sync::Arc;

use enhance_engine::long_paths::SHORT_PATH;
use enhance_engine::read::value_of;
use enhance_engine::write::is_blank;
use enhance_engine::write::skipped;
use enhance_runtime::data::{Data, Entry, Item};
use enhance_runtime::path::Segment;
use enhance_runtime::problem::{Problem, ProblemKind};
use enhance_runtime::route::{ORDER, TYPE_KEY};
use enhance_runtime::source::{SourceKind, SourceOptions};
use enhance_runtime::wording::shortened;

use super::builder::ContainerBuilder;
use super::placement::Postponed;
use crate::model::request::{Body, NewType, ORDER_METHOD};
use crate::model::rule::{Action, Label, RuleInfo, Stage};
use crate::variables::unpack_variables;

const MOST_LONG_PATH_BYTES: usize = 64 << 20;

impl ContainerBuilder<'_> {
    pub fn write(&mut self, item: Item, options: &SourceOptions, requester: &Arc<RuleInfo>) {
        let Item { data, origin } = item.opened();
        match (data, self.is_named()) {
            (Data::Empty | Data::Reset, _) => {}
            (Data::Add(data), _) => match data.at(origin).opened() {
                one @ Item { data: Data::Table(_), .. } if !self.is_named() => {
                    self.write_element(None, one, options, requester)
                }
                many => self.write(many, options, requester),
            },
            (Data::Table(entries), true) if self.is_too_long_for(entries.len()) => {
                self.problems.push(too_many_elements(self.path()).with_origin(origin));
            }
            (Data::List(items), false) if self.is_too_long_for(items.len()) => {
                self.problems.push(too_many_elements(self.path()).with_origin(origin));
            }
            (Data::Table(entries), true) => {
                for Entry { key, item } in entries {
                    if key == ORDER {
                        self.add_order(item);
                    } else {
                        self.write_element(
                            Some(Segment::Key(key.into())),
                            item,
                            options,
                            requester,
                        );
                    }
                }
            }
            (Data::At(Segment::Key(key), item), true) if key == ORDER => self.add_order(*item),
            (Data::Call(call), true) if call.name == ORDER_METHOD => {
                self.add_order(Data::List(call.arguments).at(origin));
            }
            (Data::Table(entries), false) if entries.is_empty() => {}
            (Data::List(items), false) => {
                for item in items {
                    self.write_element(None, item, options, requester);
                }
            }
            (Data::At(Segment::Variable(key), item), _) => {
                for entry in unpack_variables(key, *item) {
                    self.variables.push((Arc::clone(requester), entry, options.clone()));
                }
            }
            (Data::At(segment, item), _) => {
                self.write_element(Some(segment), *item, options, requester)
            }
            (data, is_named) => {
                let given = if matches!(data, Data::Call(_)) {
                    "a call"
                } else {
                    value_of(&data).type_name()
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
                let problem = problem.with_origin(origin).about_key();
                if options.warns_on_invalid_values {
                    self.graph.warnings.push(skipped(problem));
                } else {
                    self.problems.push(problem);
                }
            }
        }
    }

    /// Whether the copies of the container's path in `count` elements would take too much memory.
    fn is_too_long_for(&self, count: usize) -> bool {
        self.path().len().saturating_sub(SHORT_PATH).saturating_mul(count) > MOST_LONG_PATH_BYTES
    }

    /// Writes to the child at `segment`, or to a new anonymous one. The child is created if the data
    /// names a type, or if it is a whole table from a source and the container has only one type.
    pub fn write_element(
        &mut self,
        segment: Option<Segment>,
        item: Item,
        options: &SourceOptions,
        requester: &Arc<RuleInfo>,
    ) {
        let item = if is_blank(&item) { Data::Table(Vec::new()).at(item.origin) } else { item };
        let Item { mut data, origin } = item.opened();
        let base = self.container().shape.element;
        let named_type = if self.owns_type_key() { None } else { take_type(&mut data) };
        let name = child_name(segment.as_ref());
        let is_there = |segment| {
            self.names_created_by_rules.contains(name)
                || self.graph.child(self.container(), segment).is_some()
        };
        let exists = segment.as_ref().is_some_and(is_there);
        let holds_containers = base.schema.is_some_and(|schema| schema().is_container());
        let is_whole = match data {
            Data::Typed(..) => true,
            Data::Table(_) => options.kind != SourceKind::Code,
            Data::List(_) => holds_containers && options.kind != SourceKind::Code,
            _ => false,
        };
        let new_type = match (&named_type, &data) {
            (Some(named), _) => Some(NewType::Registered(value_of(&named.data).to_string())),
            (None, Data::Typed(_, schema)) => Some(NewType::Struct(schema)),
            (None, _) => (segment.is_none() || (is_whole && base.schema.is_some()))
                .then_some(NewType::Declared),
        };
        let label = Label { origin: origin.clone(), ..requester.label.clone() };
        let type_origin = named_type.map_or_else(|| origin.clone(), |named| named.origin);
        let segment = match (new_type, segment) {
            (Some(new_type @ NewType::Registered(_)), Some(segment)) if exists => {
                match self.resolve(&new_type, "") {
                    Ok((schema, _)) => {
                        self.claimed_types.push((segment.clone(), schema, type_origin))
                    }
                    Err(problem) => {
                        self.problems.push(problem.with_path(self.path()).with_origin(type_origin))
                    }
                }
                segment
            }
            (Some(new_type), segment) if !exists && !matches!(segment, Some(Segment::Index(_))) => {
                // An unknown type is reported at the `type` key, and anything else at the table.
                let is_known = self.resolve(&new_type, "").is_ok();
                let origin = if is_known { origin.clone() } else { type_origin };
                let label = Label { origin, ..label.clone() };
                let creator = Body { label, inputs: Vec::new(), action: Action::Nothing };
                match self.create(child_name(segment.as_ref()), &new_type, creator, requester) {
                    Some(created) => created,
                    None => return,
                }
            }
            (_, Some(segment)) => segment,
            (_, None) => return,
        };
        let info = requester.delegate(label.clone(), data_stage(requester.stage));
        let body = Body {
            label,
            inputs: Vec::new(),
            action: Action::merge(data.at(origin), options.clone()),
        };
        self.postponed.push(Postponed::Data {
            container: self.container_id,
            child: segment,
            info,
            body,
            is_optional: options.warns_on_unknown_keys,
        });
    }

    /// Reports each `type` key that disagrees with the type that its child was created with.
    pub fn check_claimed_types(&mut self) {
        for (segment, claimed, origin) in std::mem::take(&mut self.claimed_types) {
            let Some(element) =
                self.graph.child(self.container(), &segment).map(|id| &self.graph[id])
            else {
                continue;
            };
            if element.blueprint.schema.id() != claimed.id() {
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
    }
}

/// The children of a set have no name.
fn child_name(segment: Option<&Segment>) -> &str {
    match segment {
        Some(Segment::Key(name)) => name,
        _ => "",
    }
}

/// Takes the `type` key out of an element's data.
fn take_type(data: &mut Data) -> Option<Item> {
    match data {
        Data::Table(entries) => {
            let position = entries.iter().position(|entry| entry.key == TYPE_KEY)?;
            Some(entries.remove(position).item)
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

/// The stage in which data is written to a child, if it was written to the container in `requested`.
fn data_stage(requested: Stage) -> Stage {
    if matches!(requested, Stage::BeforeEach | Stage::Create) { Stage::Mutate } else { requested }
}

fn too_many_elements(path: &str) -> Problem {
    let message = format!("`{}` has too many elements for so long a path", shortened(path));
    Problem::new(ProblemKind::Limit, message)
        .with_note("each element keeps a copy of the path, and the limit for those is 64 MiB")
        .with_help("shorten the names in the path")
        .about_key()
}
