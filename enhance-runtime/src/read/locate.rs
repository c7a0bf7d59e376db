//! Following a property path for reading.

use super::member::Member;
use super::miss::{Miss, no_such_part};
use super::{Export, View};
use crate::convert::{Conversion, Leniency, Raw, find_variant};
use crate::extension::ExtensionKind;
use crate::origin::Origin;
use crate::path::{Segment, parse_path_or_report, push_segments};
use crate::problem::{Problem, ProblemKind, Result};
use crate::route::{Route, Step, print_route};
use crate::schema::{Schema, Shape};
use crate::scope::Scope;
use crate::state::Rank;
use crate::value::Value;

/// How far a path leads through values that have a schema.
pub struct Located<'a, 'p> {
    /// The last such value.
    pub view: View<'a>,
    /// The way to it.
    pub route: Route,
    /// The segments left over, which lead into the value's export: past a lazy property, into a
    /// set, or to `ext` or a variant's tag.
    pub rest: &'p [Segment],
}

enum Move<'a> {
    /// Takes the step, and is done with the segment.
    Past(Step<&'a str>),
    /// Takes the step, and asks again with the same segment.
    Through(Step<&'a str>),
    /// Only the export can answer.
    Stop,
    Missed {
        is_ambiguous: bool,
    },
}

impl<'a> View<'a> {
    /// Follows `path`.
    pub fn locate<'p>(&self, path: &'p [Segment]) -> Result<Located<'a, 'p>, Box<Miss<'a, 'p>>> {
        let mut at = Located { view: *self, route: Route::new(), rest: path };
        // The struct at which the search for the present segment began.
        let mut owner = (*self, 0);
        while let Some((segment, later)) = at.rest.split_first() {
            let view = at.view;
            let is_labelled = matches!(at.route.last(), Some(Step::Label(_)));
            let (step, rest) = match view.next_move(segment, is_labelled) {
                Move::Past(step) => (step, later),
                Move::Through(step) => (step, at.rest),
                Move::Stop => match (segment, later) {
                    (Segment::Key(ext), [Segment::Key(name), after @ ..])
                        if view.has_extra(ext, name) =>
                    {
                        (Step::Extra(name.as_str()), after)
                    }
                    _ => break,
                },
                Move::Missed { is_ambiguous } => return Err(Box::new(Miss { at, is_ambiguous })),
            };
            let Some(part) = view.enter(step) else {
                // A key that a flattened map lacks was asked of its owner.
                if view.is_flattened && matches!(view.schema.shape, Shape::Map(_) | Shape::Dynamic)
                {
                    at.view = owner.0;
                    at.route.truncate(owner.1);
                }
                return Err(Box::new(Miss { at, is_ambiguous: false }));
            };
            at.route.push(step.owned());
            let is_found = rest.len() < at.rest.len() || !view.is_flattened && step == Step::Inner;
            (at.view, at.rest) = (part, rest);
            // A newtype variant's name stands for its field.
            if matches!(step, Step::Label(_)) && part.is_newtype_variant() {
                at.route.push(Step::Field(0, ""));
                at.view = part.enter(Step::Field(0, "")).unwrap_or(part);
            }
            if is_found {
                owner = (at.view, at.route.len());
            }
        }
        Ok(at)
    }

    fn is_newtype_variant(&self) -> bool {
        matches!(self.fields().map(|fields| fields.properties), Some([only]) if only.name.is_empty())
    }

    fn has_extra(&self, ext: &str, name: &str) -> bool {
        ext == crate::route::EXT
            && self.state.extension(name).is_some_and(|(_, it)| it.kind == ExtensionKind::Extra)
    }

    fn next_move<'s>(&self, segment: &'s Segment, is_labelled: bool) -> Move<'s>
    where
        'a: 's,
    {
        let missed = Move::Missed { is_ambiguous: false };
        match (&self.schema.shape, segment) {
            (Shape::Optional(..) | Shape::Wrapper(_), _) => Move::Through(Step::Inner),
            (Shape::Lazy(_), _) => Move::Stop,
            // The variant is a placeholder, and so are its fields.
            (Shape::Enum(_), _) if self.state.rank == Rank::Absent => missed,
            (Shape::List(list), Segment::Index(_)) if !list.kind.has_positions() => Move::Stop,
            (_, Segment::Index(position)) => Move::Past(Step::Index(*position)),
            (_, Segment::Variable(_)) => missed,
            (Shape::Enum(choice), Segment::Key(name)) if choice.tag.is_none() && !is_labelled => {
                let leniency = if self.coerces() { Leniency::Coerce } else { Leniency::Strict };
                let scope = Scope::global();
                match find_variant(
                    choice.variants,
                    Raw::Text(name),
                    &mut Conversion::new(&scope, leniency),
                ) {
                    Ok(named) if named == (choice.current)(self.value) => {
                        Move::Past(Step::Label(choice.variants[named].name))
                    }
                    _ => missed,
                }
            }
            (_, Segment::Key(name)) => {
                let Some(fields) = self.fields() else { return Move::Past(Step::Key(name)) };
                match self.member(&fields, name) {
                    Member::Property(position) => Move::Past(fields.step(position)),
                    Member::Flattened(position) => Move::Through(fields.step(position)),
                    Member::Extension(name) => match self.state.extension(name) {
                        Some((name, extension)) => Move::Past(extension.step(name)),
                        None => missed,
                    },
                    Member::MixedIn(owner) => Move::Through(Step::Extension(owner)),
                    Member::Ext | Member::Tag => Move::Stop,
                    Member::Ambiguous => Move::Missed { is_ambiguous: true },
                    Member::Retired | Member::Unknown => missed,
                }
            }
        }
    }

    /// Whether this struct certainly has nothing at `path`. It allocates nothing, and so follows
    /// only plain names through nested structs.
    pub fn lacks(&self, path: &str) -> bool {
        let (name, rest) = path.split_at(path.find(['.', '[', '"']).unwrap_or(path.len()));
        let fields = self.fields().filter(|fields| !name.is_empty() && fields.variant.is_none());
        let Some(fields) = fields else { return false };
        match self.member(&fields, name) {
            Member::Unknown => true,
            Member::Property(position) => rest
                .strip_prefix('.')
                .zip(self.enter(fields.step(position)))
                .is_some_and(|(below, part)| part.unwrapped().lacks(below)),
            _ => false,
        }
    }

    /// The value at `path`, secrets included.
    pub fn value_at(&self, path: &str) -> Result<Value> {
        self.value_below("", path)
    }

    /// [`value_at`](Self::value_at) for a value that itself stands at `root`.
    pub fn value_below(&self, root: &str, path: &str) -> Result<Value> {
        let segments = parse_path_or_report(path)?;
        self.locate(&segments).map_err(|miss| miss.problem(root))?.value(root, Export::READ)
    }

    /// Where the value at `path` was written, unless it is a default or does not exist.
    pub fn origin_at(&self, path: &str) -> Option<Origin> {
        self.origin_below(&parse_path_or_report(path).ok()?)
    }

    fn origin_below(&self, path: &[Segment]) -> Option<Origin> {
        let Located { view, rest, .. } = self.locate(path).ok()?;
        if let (Shape::Lazy(lazy), false) = (&view.schema.shape, rest.is_empty())
            && let Some(cell) = view.lazy_cell().filter(|cell| !cell.is_live())
        {
            let (held, origin) = (cell.peek().ok()??, view.origin());
            return view.holding(&*held, (lazy.inner)(), origin.as_ref()).origin_below(rest);
        }
        let is_ext = !rest.is_empty() && matches!(view.schema.shape, Shape::Struct(_));
        view.origin().filter(|_| !is_ext)
    }
}

impl View<'_> {
    /// Whether the value at `path` is a secret, lies inside one or can hold one. It goes by the
    /// schema where the value does not exist yet.
    pub fn is_secret(&self, path: &str) -> bool {
        let Ok(segments) = crate::path::parse_path(path) else { return false };
        let Located { view, rest, .. } = self.locate(&segments).unwrap_or_else(|miss| miss.at);
        view.is_secret
            || if rest.is_empty() {
                view.may_hold_secrets()
            } else {
                view.schema.is_secret_at(rest)
            }
    }
}

impl Schema {
    /// [`View::is_secret`] for a value that does not exist yet.
    #[doc(hidden)]
    pub fn is_secret_at(&'static self, path: &[Segment]) -> bool {
        let Some((segment, rest)) = path.split_first() else { return self.may_hold_secrets() };
        let schema = self.core();
        match (&schema.shape, segment) {
            (Shape::List(list), _) => (list.element)().is_secret_at(rest),
            (Shape::Map(map), _) => (map.value)().is_secret_at(rest),
            (Shape::Container(ops), _) => {
                ops.element().schema.is_none_or(|element| element().is_secret_at(rest))
            }
            (Shape::Struct(record), Segment::Key(name)) => {
                record.properties.iter().any(|property| {
                    let is_named = crate::names::Spelling::Loose.matches(
                        name,
                        property.name,
                        property.aliases(),
                    );
                    match property.is_flattened() {
                        true => property.is_secret() || property.schema().may_hold_secrets(),
                        false => {
                            is_named
                                && (property.is_secret() || property.schema().is_secret_at(rest))
                        }
                    }
                })
            }
            _ => schema.may_hold_secrets(),
        }
    }
}

impl<'a> Located<'a, '_> {
    /// The printed path, for a search that started at `root`.
    pub fn path(&self, root: &str) -> String {
        let mut path = print_route(root, &self.route);
        push_segments(&mut path, self.rest);
        path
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
    pub fn value(&self, root: &str, how: Export) -> Result<Value> {
        if let Shape::Lazy(lazy) = &self.view.schema.shape
            && how.evaluates
            && !self.rest.is_empty()
        {
            let held = (lazy.cell)(self.view.value).read()?.ok_or_else(|| self.absence(root))?;
            let (held, root) =
                (self.view.holding(&*held, (lazy.inner)(), None), print_route(root, &self.route));
            return held.locate(self.rest).map_err(|miss| miss.problem(&root))?.value(&root, how);
        }
        let exported = self.view.export_part(how)?;
        let Some(whole) = exported else { return Err(self.absence(root).into()) };
        let mut value = &whole;
        let no_extras = Value::Map(crate::value::Map::new());
        for (depth, segment) in self.rest.iter().enumerate() {
            let part = match segment {
                Segment::Index(position) => value.as_list().and_then(|list| list.get(*position)),
                Segment::Key(key) | Segment::Variable(key) => value.get(key),
            };
            let is_ext = depth == 0 && matches!(self.view.schema.shape, Shape::Struct(_));
            value = part.or(is_ext.then_some(&no_extras)).ok_or_else(|| {
                let mut parent = print_route(root, &self.route);
                push_segments(&mut parent, &self.rest[..depth]);
                let keys =
                    value.as_map().into_iter().flat_map(|map| map.keys()).map(String::as_str);
                no_such_part(&parent, segment, keys.filter(|_| !self.view.is_secret))
            })?;
        }
        Ok(value.clone())
    }

    fn absence(&self, root: &str) -> Problem {
        let path = print_route(root, &self.route);
        match self.view.lazy_cell() {
            _ if !self.view.state.refused_default().is_empty() => {
                self.view.state.refused_default()[0].clone()
            }
            Some(cell) => cell.absence(),
            None => {
                let owner = self.view.property.map(|(owner, _)| format!(" of {}", owner.name()));
                let message =
                    format!("`{path}`{} is absent: nothing has set it", owner.unwrap_or_default());
                Problem::new(ProblemKind::Missing, message).with_path(path)
            }
        }
    }
}

impl Schema {
    /// Whether this is a container of model elements.
    #[doc(hidden)]
    pub fn is_container(&self) -> bool {
        matches!(self.shape, Shape::Container(_))
    }

    /// Whether a value of this type holds or names elements, which a model has to fill in.
    #[doc(hidden)]
    pub fn leads_to_elements(&self) -> bool {
        self.is_container() || self.is_reference()
    }

    /// Whether this is a `ModelRef`.
    #[doc(hidden)]
    pub fn is_reference(&self) -> bool {
        matches!(self.shape, Shape::Scalar(crate::schema::ScalarKind::Reference(_), _))
    }
}
