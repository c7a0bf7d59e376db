//! Converting the values that reach a `Property<T>` later, through a provider.

use std::sync::Arc;

use enhance_runtime::data::{Data, Item};
use enhance_runtime::erased::{Boxed, Erased, mismatch};
use enhance_runtime::keys::parse_key;
use enhance_runtime::origin::Origin;
use enhance_runtime::path::Segment;
use enhance_runtime::problem::{Error, Result};
use enhance_runtime::route::{Step, Trail};
use enhance_runtime::schema::{LazyShape, MapShape, ScalarKind, Schema, Shape};
use enhance_runtime::scope::Scope;
use enhance_runtime::secrecy::Secrecy;
use enhance_runtime::state::Rank;

use super::context::{Inherited, WriteContext};
use super::cursor::Cursor;
use super::detached::write_detached;
use super::elements::build_addition;
use super::journal::Built;
use super::mode::WriteMode;
use super::rejection::wrong_kind;
use super::session::Session;
use crate::check::first_unset;
use crate::lazy::{
    Attachment, EditInput, EditedValue, Exposure, LazyCell, PathResolver, Supplier, secrecy_so_far,
};
use crate::long_paths::brief_path;
use crate::read::View;
use crate::secrecy::may_hold_secrets;
use crate::type_facts::TypeFacts;

/// A copy of a place's context, for converting values that arrive after the write has returned.
struct SavedContext {
    scope: Scope,
    path: String,
    inherited: Inherited,
    mode: WriteMode<'static>,
}

impl SavedContext {
    fn of(cursor: &Cursor<'_>, mode: WriteMode<'_>) -> Self {
        Self {
            scope: cursor.scope().clone(),
            path: brief_path(&cursor.context.trail),
            inherited: cursor.context.inherited,
            mode: mode.in_code(Rank::Set),
        }
    }

    /// Runs `build` as if at the saved place, during a read.
    fn build(
        &self,
        build: impl FnOnce(&mut WriteContext<'_>, WriteMode<'_>) -> Option<Built>,
    ) -> Result<Built> {
        let secrecy = secrecy_so_far();
        let mut session = Session::new(self.scope.clone());
        let root = Trail::Root(&self.path);
        let mut context = WriteContext {
            session: &mut session,
            trail: Trail::Below(&root, Step::Inner),
            inherited: Inherited { secrecy: self.inherited.secrecy.or(secrecy), ..self.inherited },
        };
        build(&mut context, self.mode).ok_or_else(|| Error::from_problems(session.problems))
    }

    /// The value of `built`, unless it lacks a required property. Only its state knows that.
    fn complete(&self, built: Built, schema: &'static Schema) -> Result<Boxed> {
        match first_unset(View::new(&*built.value, schema, &built.state), || self.path.clone()) {
            Some(problem) => Err(problem.into()),
            None => Ok(built.value),
        }
    }
}

/// Tells the `Property` at `cursor` its name, its secrecy and how to resolve relative paths.
pub(super) fn attach(cursor: &mut Cursor<'_>, lazy: &'static LazyShape, mode: WriteMode<'_>) {
    let inner = (lazy.inner)();
    let attachment = Attachment {
        path: brief_path(&cursor.context.trail),
        model: cursor.context.session.model,
        owner: cursor.context.inherited.owner,
        exposure: match cursor.context.inherited.secrecy {
            Secrecy::Secret => Exposure::Whole,
            Secrecy::Public if may_hold_secrets(cursor.view()) => Exposure::MarkedParts,
            Secrecy::Public => Exposure::Public,
        },
        path_resolver: TypeFacts::of(inner)
            .has_paths
            .then(|| path_resolver(lazy, SavedContext::of(cursor, mode))),
    };
    LazyCell::of(lazy, cursor.value).attach(attachment);
}

fn path_resolver(lazy: &'static LazyShape, saved: SavedContext) -> PathResolver {
    Arc::new(move |value: &Erased| {
        let inner = (lazy.inner)();
        // In a Rust value an empty path means "not set". A provider says that by being absent, so
        // a bare path is passed as data, where an empty one is an error.
        let data = match &inner.shape {
            Shape::Scalar(ScalarKind::Path, ops) => Data::Value(ops.export(value)),
            _ => Data::Typed((lazy.clone_inner)(value), inner),
        };
        let resolved =
            saved.build(|context, mode| mode.build(context, inner, data.at(Origin::caller())));
        // The property knows a better origin than this function.
        resolved
            .map(|built| built.value)
            .map_err(|error| error.map_problems(|problem| problem.with_origin(None)))
    })
}

/// Whether a write to a `Property` gives its whole value, or adds to a collection.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Portion {
    Whole,
    Addition,
}

/// Converts whatever `supplier` provides to an `inner`, unless its type can never fit.
pub(super) fn link(
    cursor: &mut Cursor<'_>,
    inner: &'static Schema,
    supplier: Supplier,
    origin: &Origin,
    portion: Portion,
    mode: WriteMode<'_>,
) -> Option<Supplier> {
    let supplier = unless_unfit(&mut cursor.context, supplier, inner, portion, origin)?;
    let saved = SavedContext::of(cursor, mode);
    let linked_at = origin.clone();
    Some(supplier.converted(origin.clone(), move |data| {
        let item = data.at(linked_at.clone());
        let built = saved.build(|context, mode| match portion {
            Portion::Whole => mode.build(context, inner, item),
            Portion::Addition => build_addition(context, inner, item, mode),
        })?;
        saved.complete(built, inner)
    }))
}

/// Repeats a write to one part of the value on each read, so that the other parts keep following
/// their provider. `None` where there is no provider, or the write cannot be repeated.
pub(super) fn link_edit(
    cursor: &Cursor<'_>,
    lazy: &'static LazyShape,
    item: &Item,
    mode: WriteMode<'_>,
) -> Option<Supplier> {
    let cell = LazyCell::of(lazy, cursor.value);
    if !cell.is_live() {
        return None;
    }
    let edit = item.repeatable()?;
    let inner = (lazy.inner)();
    let saved = SavedContext::of(cursor, mode);
    let source = mode.source.clone();
    Some(cell.edited(item.origin.clone(), move |input| {
        let edit = edit.repeatable().unwrap_or_else(|| mismatch());
        let built = saved.build(|context, in_code| {
            let as_written = in_code.with_source(&source);
            let copy = match input {
                EditInput::Absent => return as_written.build(context, inner, edit),
                EditInput::Provided(provided) => {
                    let provided = Data::Typed((lazy.clone_inner)(provided), inner);
                    in_code.build(context, inner, provided.at(edit.origin.clone()))?
                }
                EditInput::Edited(EditedValue { value, state, .. }) => Built { value, state },
            };
            write_detached(context, inner, copy, |copy| as_written.apply(copy, edit))
        })?;
        let Built { value, state } = built;
        let gap = first_unset(View::new(&*value, inner, &state), || saved.path.clone());
        Ok(EditedValue { value, state, gap })
    }))
}

/// A provider for one key of a map inside a `Property`.
pub(super) struct LinkedEntry {
    map: &'static MapShape,
    key: String,
    supplier: Supplier,
}

impl LinkedEntry {
    /// The entry that `data` links, if `inner` is a map and `data` is of that form.
    pub fn of(inner: &'static Schema, data: &Data) -> Option<Self> {
        let Shape::Map(map) = &inner.core().shape else { return None };
        let Data::At(Segment::Key(key), item) = data else { return None };
        let Data::Lazy(supplier) = &item.data else { return None };
        Some(Self { map, key: key.clone(), supplier: Supplier::of(supplier) })
    }

    /// Supplies a map of just this entry. Also gives the key as the map spells it.
    pub fn link(
        self,
        cursor: &mut Cursor<'_>,
        inner: &'static Schema,
        origin: &Origin,
        mode: WriteMode<'_>,
    ) -> Option<(Supplier, String)> {
        let entry = |key: &str, data: Data, origin: &Origin| {
            data.at(origin.clone()).under([Segment::Key(key.to_owned())])
        };
        let Ok((_, key)) = parse_key((self.map.key)(), &self.key) else {
            // Building the entry reports what is wrong with its key.
            mode.build(&mut cursor.context, inner, entry(&self.key, Data::Empty, origin));
            return None;
        };
        let mut context = cursor.context.below(Step::Key(&key));
        let supplier =
            unless_unfit(&mut context, self.supplier, (self.map.value)(), Portion::Whole, origin)?;
        let saved = SavedContext::of(cursor, mode);
        let linked_at = origin.clone();
        let linked_key = key.to_string();
        let supplier = supplier.converted(origin.clone(), move |data| {
            let built = saved.build(|context, mode| {
                mode.build(context, inner, entry(&linked_key, data, &linked_at))
            })?;
            saved.complete(built, inner)
        });
        Some((supplier, key.into_owned()))
    }
}

/// Gives `supplier` back, unless its type can never fit `target`.
fn unless_unfit(
    context: &mut WriteContext<'_>,
    supplier: Supplier,
    target: &'static Schema,
    portion: Portion,
    origin: &Origin,
) -> Option<Supplier> {
    let coerces = context.inherited.coerces;
    let takes_one = portion == Portion::Addition || coerces || context.inherited.takes_one;
    match supplier.provides() {
        Some(given) if !may_fit(given, target, coerces, takes_one, 0) => {
            wrong_kind(context, target, &supplier.into_data(), origin)
        }
        _ => Some(supplier),
    }
}

/// Types that are nested deeper are assumed to fit. This also ends recursive types.
const DEEPEST_COMPARISON: usize = 8;

/// Whether some value of the type `given` converts to `target`. `takes_one` says that a list
/// also takes a single element.
fn may_fit(
    given: &'static Schema,
    target: &'static Schema,
    coerces: bool,
    takes_one: bool,
    depth: usize,
) -> bool {
    use ScalarKind::{BigDecimal, BigInteger, Bool, Char, Custom, Float, Integer, Path, Text};

    let given = given.core();
    let target = target.core();
    let fits = |given, target| may_fit(given, target, coerces, false, depth + 1);
    let is_number =
        |kind: &ScalarKind| matches!(kind, Integer { .. } | Float | BigInteger | BigDecimal);
    match (&given.shape, &target.shape) {
        _ if given.id() == target.id() || depth > DEEPEST_COMPARISON => true,
        _ if given.is_untagged() || target.is_untagged() || target.about.shorthand.is_some() => {
            true
        }
        (Shape::Dynamic, _) | (_, Shape::Dynamic | Shape::Scalar(Custom(_), _)) => true,
        (Shape::List(from), Shape::List(to)) if fits((from.element)(), (to.element)()) => true,
        (_, Shape::List(to)) => takes_one && fits(given, (to.element)()),
        (Shape::Map(from), Shape::Map(to)) => fits((from.value)(), (to.value)()),
        (Shape::Map(_) | Shape::Scalar(Text, _), Shape::Enum(_))
        | (Shape::Map(_), Shape::Struct(_)) => true,
        (Shape::Scalar(Text | Char, _), Shape::Scalar(to, _)) => {
            coerces || !(is_number(to) || matches!(to, Bool))
        }
        (Shape::Scalar(_, _), Shape::Scalar(Text, _)) => coerces,
        (Shape::Scalar(from, _), Shape::Scalar(to, _)) => {
            is_number(from) && (is_number(to) || matches!(to, Path))
        }
        _ => false,
    }
}
