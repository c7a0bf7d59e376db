//! Following a property path through a value.

use enhance_runtime::names::Matches;
use enhance_runtime::origin::Origin;
use enhance_runtime::path::{Segment, parse_path_or_report, push_segments};
use enhance_runtime::problem::{Problem, ProblemKind, Result};
use enhance_runtime::route::{EXT, Route, Step, print_route};
use enhance_runtime::schema::{Shape, Tagging, variant_named};
use enhance_runtime::state::{ExtensionKind, Rank};
use enhance_runtime::value::{Map, Value};

use super::container::unbuilt;
use super::export::Export;
use super::member::{self, Member};
use super::not_found::{no_such_part, unknown_member};
use super::view::View;
use crate::destination::Destination;

/// How far a path leads through values that have a schema.
pub struct Located<'a, 'p> {
    /// The last such value.
    pub view: View<'a>,
    /// The way to it.
    pub route: Route,
    /// The segments left over. They lead into a `Property`, into a set, or to `ext` or a variant's
    /// tag, which exist only in the value's export.
    pub rest: &'p [Segment],
}

/// A path that leads nowhere. It holds no message, so that asking costs little.
pub struct PathNotFound<'a, 'p> {
    /// Where the path stopped. The first of the remaining segments is the one that failed.
    pub at: Located<'a, 'p>,
}

/// What one segment of a path asks for.
enum NextStep<'a> {
    /// Take the step. It uses up this many segments: none for an option or a flattened field,
    /// two for `ext.name`, and otherwise one.
    Take(Step<&'a str>, usize),
    /// Only the export can answer.
    Stop,
    NotFound,
}

impl<'a> View<'a> {
    /// Follows `path`.
    pub fn locate<'p>(
        &self,
        path: &'p [Segment],
    ) -> Result<Located<'a, 'p>, Box<PathNotFound<'a, 'p>>> {
        let mut at = Located { view: *self, route: Route::new(), rest: path };
        // Where the search for the current segment began, before any flattened field was entered.
        let mut owner = *self;
        let mut owner_depth = 0;
        while !at.rest.is_empty() {
            let (step, used) = match next_step(&at) {
                NextStep::Take(step, used) => (step, used),
                NextStep::Stop => break,
                NextStep::NotFound => return Err(Box::new(PathNotFound { at })),
            };
            let from = at.view;
            let Some(part) = from.enter(step) else {
                // The user never named the flattened map, so the owner is what lacks the key.
                if from.is_flattened && matches!(from.schema.shape, Shape::Map(_) | Shape::Dynamic)
                {
                    at.view = owner;
                    at.route.truncate(owner_depth);
                }
                return Err(Box::new(PathNotFound { at }));
            };
            at.route.push(step.owned());
            at.view = part;
            at.rest = &at.rest[used..];
            // The name of a newtype variant leads straight to its field.
            if matches!(step, Step::Label(_)) && is_newtype_variant(part) {
                at.route.push(Step::Flattened(0));
                at.view = part.field(0).unwrap_or(part);
            }
            let entered_named_option = step == Step::Inner && !from.is_flattened;
            if used > 0 || entered_named_option {
                owner = at.view;
                owner_depth = at.route.len();
            }
        }
        Ok(at)
    }

    /// The way to the `Property` that `path` leads into, if it leads to a part of one.
    pub fn route_to_property_around(&self, path: &[Segment]) -> Option<Route> {
        let found = self.locate(path).ok()?;
        (found.view.lazy_cell().is_some() && !found.rest.is_empty()).then_some(found.route)
    }

    /// Whether this struct certainly has nothing at `path`. It allocates nothing, and so follows
    /// only plain names through nested structs.
    pub fn lacks(&self, path: &str) -> bool {
        let (name, rest) = path.split_at(path.find(['.', '[', '"']).unwrap_or(path.len()));
        let members =
            self.members().filter(|members| !name.is_empty() && members.variant.is_none());
        let Some(members) = members else { return false };
        match (member::resolve(self, &members, name), rest.strip_prefix('.')) {
            (Member::Unknown, _) => true,
            (Member::Property(position), Some(below)) => {
                self.field(position).is_some_and(|part| part.unwrapped().lacks(below))
            }
            _ => false,
        }
    }

    /// The value at `path`, secrets included. Messages take this value to be at `root`.
    pub fn value_at(&self, root: &str, path: &str) -> Result<Value> {
        let segments = parse_path_or_report(path)?;
        let found = self.locate(&segments).map_err(|not_found| not_found.problem(root))?;
        found.value(root, Export::READ)
    }

    /// Where the value at `path` was written, unless it is a default or does not exist.
    pub fn origin_at(&self, path: &str) -> Option<Origin> {
        origin_below(*self, &parse_path_or_report(path).ok()?)
    }
}

fn origin_below(root: View<'_>, path: &[Segment]) -> Option<Origin> {
    let Located { view, rest, .. } = root.locate(path).ok()?;
    match view.schema.shape {
        _ if rest.is_empty() => view.origin(),
        Shape::Lazy(_) if !view.is_live() => origin_below(view.peek_held().ok()??.view(), rest),
        // This is `ext`, which nobody writes as a whole.
        Shape::Struct(_) => None,
        _ => view.origin(),
    }
}

fn is_newtype_variant(view: View<'_>) -> bool {
    view.members().and_then(|members| members.variant?.newtype_field()).is_some()
}

fn next_step<'s, 'a: 's, 'p: 's>(at: &Located<'a, 'p>) -> NextStep<'s> {
    let view = at.view;
    match (&view.schema.shape, &at.rest[0]) {
        (Shape::Optional(..) | Shape::Wrapper(_), _) => NextStep::Take(Step::Inner, 0),
        (Shape::Lazy(_), _) => NextStep::Stop,
        // The variant is a placeholder, and so are its fields.
        (Shape::Enum(_), _) if view.state.rank == Rank::Absent => NextStep::NotFound,
        (Shape::Enum(_), _) if view.schema.is_untagged() && is_newtype_variant(view) => {
            NextStep::Take(Step::Flattened(0), 0)
        }
        (Shape::List(list), Segment::Index(_)) if !list.kind.has_positions() => NextStep::Stop,
        (_, Segment::Index(position)) => NextStep::Take(Step::Index(*position), 1),
        (_, Segment::Variable(_)) => NextStep::NotFound,
        (Shape::Enum(choice), Segment::Key(name)) if at.expects_variant_name() => {
            let current = (choice.current)(view.value);
            if variant_named(choice.variants, name, view.coerces()) == Matches::One(current) {
                NextStep::Take(Step::Label(choice.variants[current].name), 1)
            } else {
                NextStep::NotFound
            }
        }
        (_, Segment::Key(name)) => step_to_member(view, name, at.rest.get(1)),
    }
}

fn step_to_member<'s>(
    view: View<'s>,
    name: &'s str,
    following: Option<&'s Segment>,
) -> NextStep<'s> {
    let Some(members) = view.members() else { return NextStep::Take(Step::Key(name), 1) };
    let is_extra = |name: &str| {
        view.state.extension(name).is_some_and(|(_, added)| added.kind == ExtensionKind::Extra)
    };
    match (member::resolve(&view, &members, name), following) {
        (Member::Property(position), _) => NextStep::Take(members.step(position), 1),
        (Member::Flattened(position), _) => NextStep::Take(members.step(position), 0),
        (Member::Extension(name), _) if is_extra(name) => NextStep::Take(Step::Extra(name), 1),
        (Member::Extension(name), _) => NextStep::Take(Step::Extension(name), 1),
        (Member::MixedIn(owner), _) => NextStep::Take(Step::Extension(owner), 0),
        (Member::Ext, Some(Segment::Key(extra))) if is_extra(extra) => {
            NextStep::Take(Step::Extra(extra), 2)
        }
        (Member::Ext | Member::Tag, _) => NextStep::Stop,
        (Member::Ambiguous | Member::Retired | Member::Unknown, _) => NextStep::NotFound,
    }
}

impl<'a> Located<'a, '_> {
    /// The printed path, for a search that started at `root`.
    pub fn path(&self, root: &str) -> String {
        let mut path = print_route(root, &self.route);
        push_segments(&mut path, self.rest);
        path
    }

    /// Whether this is an externally tagged enum whose variant the path has yet to name.
    fn expects_variant_name(&self) -> bool {
        matches!(&self.view.schema.shape, Shape::Enum(choice) if choice.tagging == Tagging::External)
            && !matches!(self.route.last(), Some(Step::Label(_)))
    }

    /// Where the segments that are left over would lead, by types alone.
    pub fn destinations(&self) -> Vec<Destination> {
        let view = self.view;
        Destination::inside(view.schema, view.owner_coerces, view.is_flattened).follow(self.rest)
    }

    /// Steps into options and wrappers until the value passes `test`.
    pub fn unwrap_to(mut self, test: impl Fn(&View<'a>) -> bool) -> Option<Self> {
        while !test(&self.view) {
            self.view = self.view.enter(Step::Inner)?;
            self.route.push(Step::Inner);
        }
        self.rest.is_empty().then_some(self)
    }

    /// The value that the whole path leads to.
    pub fn value(&self, root: &str, export: Export) -> Result<Value> {
        if self.view.lazy_cell().is_some() && export.evaluates && !self.rest.is_empty() {
            let held = self.view.read_held()?.ok_or_else(|| self.absence(root))?;
            let root = print_route(root, &self.route);
            let found =
                held.view().locate(self.rest).map_err(|not_found| not_found.problem(&root))?;
            return found.value(&root, export);
        }
        let whole = self.view.export_part(export)?.ok_or_else(|| self.absence(root))?;
        let no_extras = Value::Map(Map::new());
        let mut value = &whole;
        for (depth, segment) in self.rest.iter().enumerate() {
            let part = match segment {
                Segment::Index(position) => value.as_list().and_then(|list| list.get(*position)),
                // An export has no `ext` table until an extra property is added.
                Segment::Key(key) if depth == 0 && key == EXT => {
                    value.get(key).or(Some(&no_extras))
                }
                Segment::Key(key) | Segment::Variable(key) => value.get(key),
            };
            let Some(part) = part else {
                let mut parent = print_route(root, &self.route);
                push_segments(&mut parent, &self.rest[..depth]);
                let table = value.as_map().and_then(|table| self.view.secrecy.show_detail(table));
                let keys = table.into_iter().flat_map(|table| table.keys()).map(String::as_str);
                return Err(no_such_part(&parent, segment, keys).into());
            };
            value = part;
        }
        Ok(value.clone())
    }

    fn absence(&self, root: &str) -> Problem {
        if let Some(problem) = self.view.state.rejected_default().first() {
            return problem.clone();
        }
        if let Some(cell) = self.view.lazy_cell() {
            return cell.absence();
        }
        let path = print_route(root, &self.route);
        let owner = self.view.property.map(|(owner, _)| format!(" of {}", owner.name()));
        let message =
            format!("`{path}`{} is absent: nothing has set it", owner.unwrap_or_default());
        Problem::new(ProblemKind::Missing, message).with_path(path)
    }
}

impl PathNotFound<'_, '_> {
    /// Whether the path stopped at an `Option` that holds nothing, or a value not yet set.
    pub fn is_absence(&self) -> bool {
        let View { schema, state, .. } = self.at.view;
        matches!(
            (&schema.shape, state.rank),
            (Shape::Optional(..), _) | (Shape::Enum(_), Rank::Absent)
        )
    }

    /// Names the segment that failed and suggests its siblings, for a search that started at `root`.
    pub fn problem(&self, root: &str) -> Problem {
        let view = self.at.view;
        let parent = print_route(root, &self.at.route);
        let whole = self.at.path(root);
        let problem = match (&view.schema.shape, &self.at.rest[0]) {
            _ if self.is_absence() && view.is_flattened => Problem::new(
                ProblemKind::Missing,
                format!("`{whole}` is absent: nothing has set it"),
            ),
            _ if self.is_absence() => {
                let message = format!("`{whole}` is absent, because `{parent}` is not set");
                Problem::new(ProblemKind::Missing, message)
            }
            _ if view.has_unbuilt_elements() => unbuilt(&parent),
            (Shape::Enum(choice), Segment::Key(name)) if self.at.expects_variant_name() => {
                let current = choice.variants[(choice.current)(view.value)].name;
                let message =
                    format!("`{parent}` has no `{name}`, because its variant is `{current}`");
                Problem::new(ProblemKind::UnknownName, message)
            }
            (Shape::Struct(_) | Shape::Enum(_), Segment::Key(name)) => {
                unknown_member(view, &parent, name)
            }
            (_, segment) => {
                no_such_part(&parent, segment, shown_keys(view).iter().map(String::as_str))
            }
        };
        problem.with_path(whole)
    }
}

/// The keys of a map or the names in a container, which a message may suggest.
fn shown_keys(view: View<'_>) -> Vec<String> {
    let mut keys = Vec::new();
    view.each_part(&mut |step, _| {
        if let Step::Key(key) = step {
            keys.extend(view.secrecy.show_detail(key.to_owned()));
        }
    });
    keys.extend(view.elements().iter().map(|element| element.name().to_owned()));
    keys
}
