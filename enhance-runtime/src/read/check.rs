//! What is checked when a node is finished: required properties, then validators.

use super::{Export, View};
use crate::erased::Erased;
use crate::origin::Origin;
use crate::problem::wording::{MASK, brief};
use crate::problem::{Problem, ProblemKind};
use crate::route::Trail;
use crate::schema::{PropertySchema, Schema, Shape, Validator};
use crate::state::{Rank, State};
use crate::value::Value;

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
        let is_property = !matches!(trail, Trail::Below(_, crate::route::Step::Inner));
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
                let state = if cell.is_live() || !holds_properties {
                    &crate::state::UNTOUCHED
                } else {
                    view.state
                };
                let held = View { is_secret: view.is_secret, ..View::new(&*value, inner, state) };
                self.check(held, trail, view.origin().as_ref().or(owner_origin));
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
        let reason = view.mask_secrets(reason);
        let mut problem = match view.schema.core().shape {
            Shape::Struct(_) | Shape::Enum(_) => {
                let message = format!("{} is not valid: {reason}", view.title(&path));
                view.origin_notes(&path)
                    .into_iter()
                    .fold(Problem::new(ProblemKind::Validation, message), Problem::with_note)
            }
            _ => {
                let value = view.export(Export::REPORT).unwrap_or_default();
                let shown = if view.is_secret { value.to_string() } else { brief(&value) };
                let message = format!("{} cannot be {shown}: {reason}", subject(view, &path));
                Problem::new(ProblemKind::Validation, message)
            }
        };
        if view.state.rank == Rank::Default {
            problem = problem.with_note("this is its default");
        }
        let origin = view.origin().or_else(|| view.state.origin.clone());
        self.problems.push(
            problem.with_path(path).with_origin(origin).concealing_value(view.may_hold_secrets()),
        );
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

/// More lines than this would bury the message.
const MOST_NOTES: usize = 8;

impl View<'_> {
    /// A line for each value in here that was written, saying where.
    pub fn origin_notes(&self, path: &str) -> Vec<String> {
        let mut notes = Vec::new();
        self.walk(&Trail::Root(path), &mut |trail, part| {
            let is_leaf =
                !matches!(part.unwrapped().schema.shape, Shape::Struct(_) | Shape::Container(_));
            let is_shown = matches!(
                trail,
                Trail::Below(_, crate::route::Step::Field(..) | crate::route::Step::Extra(_))
            ) && !part.property.is_some_and(|(_, property)| property.is_internal());
            if let Some(origin) =
                part.origin().filter(|_| is_leaf && is_shown && notes.len() < MOST_NOTES)
            {
                let is_live = part.lazy_cell().is_some_and(|cell| cell.is_live());
                let value = (!is_live)
                    .then(|| part.export(Export { evaluates: false, ..Export::REPORT }).ok())
                    .flatten();
                let value = value.map(|value| format!(" to {}", brief(&value))).unwrap_or_default();
                notes.push(format!("`{}` was set{value} at {origin}", trail.path()));
            }
        });
        notes
    }

    /// Takes the secrets in this value out of a message that user code wrote.
    pub fn mask_secrets(&self, mut message: String) -> String {
        fn mask(value: &Value, message: &mut String) {
            match value {
                Value::List(elements) => elements.iter().for_each(|element| mask(element, message)),
                Value::Map(map) => map.values().for_each(|value| mask(value, message)),
                Value::Null | Value::Bool(_) => {}
                Value::Number(number) => *message = mask_number(message, &number.to_string()),
                scalar => {
                    let text = scalar.to_string();
                    for form in [text.escape_debug().to_string(), text]
                        .iter()
                        .filter(|form| !form.is_empty())
                    {
                        *message = message.replace(form, MASK);
                    }
                }
            }
        }
        self.walk(&Trail::Root(""), &mut |_, part| {
            if part.property.is_some_and(|(_, it)| it.is_secret())
                || (part.is_secret && self.is_secret)
            {
                mask(&part.export(Export::WHOLE).unwrap_or_default(), &mut message);
            }
        });
        message
    }
}

/// Leaves the digits of other numbers alone, since masking them would give the secret away.
fn mask_number(message: &str, secret: &str) -> String {
    let is_digit = |c: char| c.is_ascii_digit();
    let (mut masked, mut copied) = (String::new(), 0);
    for (start, _) in message.match_indices(secret) {
        let end = start + secret.len();
        if !message[..start].ends_with(is_digit) && !message[end..].starts_with(is_digit) {
            masked.extend([&message[copied..start], MASK]);
            copied = end;
        }
    }
    masked + &message[copied..]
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
