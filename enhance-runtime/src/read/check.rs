//! What is checked when a node is finished: required properties, then validators.

use super::{Export, View};
use crate::erased::Erased;
use crate::origin::Origin;
use crate::problem::wording::brief;
use crate::problem::{Problem, ProblemKind};
use crate::route::{Step, Trail};
use crate::schema::{PropertySchema, Schema, Shape, Validator};
use crate::state::{Rank, State};

impl View<'_> {
    /// Reports what is missing or refused, and makes lazy properties final on their first read.
    /// `closed_at` is the place that a later write to one of those is told of.
    pub fn check(&self, path: &str, closed_at: &Origin, problems: &mut Vec<Problem>) {
        let mut checker = Checker { closed_at, problems, gaps: 0 };
        checker.check(*self, &Trail::Root(path), None);
    }
}

struct Checker<'a> {
    closed_at: &'a Origin,
    problems: &'a mut Vec<Problem>,
    /// How many values are missing. A validator never sees a value with a placeholder in it.
    gaps: usize,
}

impl Checker<'_> {
    fn check(&mut self, view: View<'_>, trail: &Trail<'_>, owner_origin: Option<&Origin>) {
        // Only the outermost of an option and what it holds is the property.
        let is_property = !matches!(trail, Trail::Below(_, Step::Inner));
        let options = view.property.filter(|_| is_property).map(|(_, property)| property.options());
        if let Some(cell) = view.lazy_cell() {
            cell.finalize_on_read(self.closed_at.clone());
        }
        let gaps = self.gaps;
        if let Some(missing) =
            missing(view, trail, options.is_some_and(|it| it.required), owner_origin)
        {
            self.problems.extend(missing);
            self.gaps += 1;
            return;
        }
        if !view.schema.is_plain_data() && !holds_only_plain_data(view) {
            self.problems.extend(view.clashes(|| trail.path()));
            let origin = view
                .state
                .origin
                .as_ref()
                .filter(|_| view.state.rank > Rank::Default)
                .or(owner_origin);
            view.each_part_on(trail, &mut |trail, part| self.check(part, trail, origin));
        }
        if self.gaps > gaps {
            return;
        }
        let validate = options.and_then(|options| options.validate);
        let Shape::Lazy(lazy) = &view.schema.shape else {
            self.validate(view, trail, view.value, view.schema.about.validate);
            return self.validate(view, trail, view.value, validate);
        };
        let inner = (lazy.inner)();
        let cell = (lazy.cell)(view.value);
        // A live link is left unread unless a validator needs it.
        let has_validators = validate.is_some() || inner.reaches(|schema| schema.has_validators());
        let holds_properties = inner.reaches(|schema| schema.all_properties().next().is_some());
        let value = match (has_validators, holds_properties && !cell.is_live()) {
            (true, _) => cell.read(),
            (false, true) => cell.peek(),
            (false, false) => return,
        };
        match value {
            Ok(Some(value)) => {
                let origin = view.origin();
                let held = view.holding(&*value, inner, origin.as_ref());
                self.check(
                    held,
                    &Trail::Below(trail, Step::Inner),
                    origin.as_ref().or(owner_origin),
                );
                if self.gaps == gaps {
                    self.validate(view, trail, &*value, validate);
                }
            }
            Ok(None) => {}
            Err(error) => self.problems.extend(error.into_problems()),
        }
    }

    fn validate(
        &mut self,
        view: View<'_>,
        trail: &Trail<'_>,
        value: &Erased,
        validator: Option<Validator>,
    ) {
        let Some(Err(reason)) = validator.map(|validate| validate(value)) else { return };
        let path = trail.path();
        let reason = view.mask_secrets(&reason);
        let origin = view.origin().or_else(|| view.state.origin.clone());
        let refusal = |message| Problem::new(ProblemKind::Validation, message).with_origin(origin);
        let mut problem = match view.schema.core().shape {
            Shape::Struct(_) | Shape::Enum(_) => {
                let message = format!("{} is not valid: {reason}", view.title(&path));
                view.blame(refusal(message), &path, &reason)
            }
            _ => {
                let value = view.export(Export::REPORT).unwrap_or_default();
                let shown = if view.is_secret { value.to_string() } else { brief(&value) };
                refusal(format!("{} cannot be {shown}: {reason}", subject(view, &path)))
            }
        };
        if view.state.rank == Rank::Default {
            problem = problem.with_note("this is its default");
        }
        self.problems.push(problem.with_path(path).concealing_value(view.may_hold_secrets()));
    }
}

/// Whether this is a struct, or a map of structs, whose properties give nothing to check. That
/// saves visiting them, and sorting the keys of a `HashMap`.
fn holds_only_plain_data(view: View<'_>) -> bool {
    match &view.schema.shape {
        Shape::Map(map) => {
            let entry = (map.value)();
            let is_plain = |state: &State| state.is_whole() && has_whole_properties(state);
            entry.about.validate.is_none()
                && has_plain_properties(entry)
                && view.state.entry_states().all(is_plain)
        }
        _ => has_plain_properties(view.schema) && has_whole_properties(view.state),
    }
}

fn has_plain_properties(schema: &Schema) -> bool {
    let is_plain = |property: &PropertySchema| {
        let (options, own) = (property.options(), property.schema());
        let held = if let Shape::Optional(inner, _) = own.shape { inner() } else { own };
        held.is_plain_data()
            && held.about.validate.is_none()
            && !options.required
            && !options.flatten
            && options.validate.is_none()
    };
    matches!(&schema.shape, Shape::Struct(record) if record.properties.iter().all(is_plain))
}

fn has_whole_properties(state: &State) -> bool {
    state.extensions().next().is_none() && state.children().iter().all(State::is_whole)
}

fn subject(view: View<'_>, path: &str) -> String {
    match view.property {
        // Files have no name for a flattened field.
        Some((owner, property)) if property.options().flatten => {
            let place =
                if path.is_empty() { owner.name() } else { format!("`{path}` ({})", owner.name()) };
            format!("the {} in {place}", view.schema.name())
        }
        Some((owner, _)) => format!("`{path}` of {}", owner.name()),
        None if path.is_empty() => view.schema.name(),
        None => format!("`{path}`"),
    }
}

fn missing(
    view: View<'_>,
    trail: &Trail<'_>,
    is_required: bool,
    owner_origin: Option<&Origin>,
) -> Option<Vec<Problem>> {
    if !view.state.refused_default().is_empty()
        && !view.lazy_cell().is_some_and(|cell| cell.is_set())
    {
        return Some(view.state.refused_default().to_vec());
    }
    let has_value = match view.lazy_cell().filter(|_| is_required) {
        Some(cell) if cell.origin().is_some() => match cell.peek() {
            Ok(Some(_)) => true,
            Ok(None) => return Some(vec![cell.absence()]),
            Err(error) => return Some(error.into_problems()),
        },
        Some(_) => false,
        None if is_required => {
            // The defaults inside a nested value do not count as setting it.
            (view.state.rank >= Rank::Default || view.state.highest_rank() > Rank::Default)
                && !matches!(view.unwrapped().schema.shape, Shape::Optional(..))
        }
        None => view.state.rank != Rank::Absent || view.lazy_cell().is_some(),
    };
    if has_value {
        return None;
    }
    let path = trail.path();
    let problem = Problem::new(
        ProblemKind::Missing,
        format!("{} is required, and is not set", subject(view, &path)),
    )
    .with_help(format!("set it to {}", view.schema.accepts()));
    Some(vec![problem.with_path(path).with_origin(owner_origin.cloned()).concealing_value(true)])
}

impl Schema {
    fn has_validators(&self) -> bool {
        self.about.validate.is_some()
            || self.all_properties().any(|it| it.options().validate.is_some())
    }

    /// Whether nothing inside can be missing or refused, so that checking may skip its parts.
    fn is_plain_data(&self) -> bool {
        match &self.shape {
            Shape::Scalar(..) | Shape::Dynamic => true,
            Shape::List(list) if !matches!(list.kind, crate::schema::ListKind::Array(_)) => {
                let element = (list.element)();
                matches!(element.shape, Shape::Scalar(..)) && element.about.validate.is_none()
            }
            _ => false,
        }
    }
}
