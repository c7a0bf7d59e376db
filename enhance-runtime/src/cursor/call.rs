//! Calling exposed methods and set-methods.

use super::{Cursor, Wanted};
use crate::data::Item;
use crate::erased::Erased;
use crate::names::Spelling;
use crate::origin::Origin;
use crate::path::{Segment, parse_path_or_report};
use crate::problem::wording::suggestion;
use crate::problem::{Problem, ProblemKind};
use crate::read::member::Member;
use crate::route::Step;
use crate::schema::{Arguments, Method, Shape};
use crate::value::Value;
use crate::write::{Dialect, How};

impl Cursor<'_> {
    /// Calls the method at `path`, and gives its result unless it failed.
    pub fn call_path(
        &mut self,
        path: &str,
        arguments: Vec<Item>,
        origin: &Origin,
    ) -> Option<Value> {
        let segments = parse_path_or_report(path)
            .map_err(|problem| self.report(problem.with_origin(origin.clone())))
            .ok()?;
        let (Segment::Key(name), owner) = segments.split_last()? else {
            self.spot.report(
                Problem::new(ProblemKind::InvalidPath, format!("`{path}` does not name a method")),
                origin,
            );
            return None;
        };
        let (mut arguments, mut result) = (Some(arguments), None);
        self.visit_path(owner, Wanted::BLOCK, origin, &mut |mut owner| {
            let how = How::new(&Dialect::CODE, owner.spot.session.rank);
            result = owner.call(name, arguments.take().unwrap_or_default(), origin, how);
        });
        result
    }

    fn find_method(&self, name: &str) -> Option<&'static Method> {
        let methods = self.schema.about.methods;
        let mut loose =
            methods.iter().filter(|method| Spelling::Loose.matches(name, method.name, &[]));
        let only_loose = loose.next().filter(|_| self.view().coerces() && loose.next().is_none());
        methods.iter().find(|method| method.name == name).or(only_loose)
    }

    /// Whether a call of `name` means anything here.
    pub fn answers_call(&self, name: &str) -> bool {
        self.find_method(name).is_some()
            || self.mixed_in_with_method(name).is_some()
            // A method of a nested value is not among its properties.
            || !self.view().lacks(name.rsplit_once('.').map_or(name, |(owner, _)| owner))
    }

    fn mixed_in_with_method(&self, name: &str) -> Option<&str> {
        let has_method = |it: &crate::extension::Extension| {
            it.schema.about.methods.iter().any(|it| it.name == name)
        };
        self.state.mixed_in().find(|(_, extension)| has_method(extension)).map(|(owner, _)| owner)
    }

    /// Calls the exposed method `name`, or else the set-method of the property `name`.
    pub(crate) fn call(
        &mut self,
        name: &str,
        arguments: Vec<Item>,
        origin: &Origin,
        how: How<'_>,
    ) -> Option<Value> {
        if let Some(method) = self.find_method(name) {
            return self.run_method_in(how.dialect, method, arguments, origin, method.invoke);
        }
        let fields = self.fields();
        let member =
            fields.map_or(Member::Unknown, |fields| self.view().member(&fields, name).owned());
        let mixed_in = self.mixed_in_with_method(name).map(str::to_owned);
        let before = self.spot.session.problems.len();
        match (member, mixed_in) {
            (Member::MixedIn(owner), _) | (Member::Unknown, Some(owner)) => {
                return self.enter(Step::Extension(&owner))?.call(name, arguments, origin, how);
            }
            (Member::Unknown, None) => self.report_unknown_method(name, origin),
            (member, _) => self.call_setter(name, &member, arguments, origin, how),
        }
        (self.spot.session.problems.len() == before).then_some(Value::Null)
    }

    fn call_setter(
        &mut self,
        name: &str,
        member: &Member<String>,
        arguments: Vec<Item>,
        origin: &Origin,
        how: How<'_>,
    ) {
        let path = [Segment::Key(name.to_owned())];
        // Inside an externally tagged variant, paths from the enum start with that variant's name.
        let variant = self.fields().filter(|it| it.tag.is_none()).and_then(|it| it.variant);
        let whole: Vec<_> = variant
            .map(|it| Segment::Key(it.name.to_owned()))
            .into_iter()
            .chain(path.clone())
            .collect();
        let target =
            self.view().locate(&whole).ok().map(|found| (found.view.schema, found.view.property));
        let declarer = target.and_then(|(_, property)| property).map(|(owner, _)| owner);
        let has_set_methods = |schema: &crate::schema::Schema| {
            schema.about.enhancements.set_methods || matches!(schema.shape, Shape::Enum(_))
        };
        let is_collection = target.is_some_and(|(schema, _)| schema.grows());
        let refusal = match member {
            Member::Property(_) | Member::Flattened(_)
                if !has_set_methods(self.schema) && !declarer.is_some_and(has_set_methods) =>
            {
                let message = format!(
                    "{} has no set-methods, so `{name}` cannot be called",
                    self.schema.name()
                );
                Some((
                    ProblemKind::Unsupported,
                    message,
                    format!("write `{name} = ..`, or give the type `#[enhance(set_methods)]`"),
                ))
            }
            _ if arguments.is_empty() || (arguments.len() > 1 && !is_collection) => {
                let message = format!(
                    "`{name}` of {} was given {} values",
                    self.schema.name(),
                    arguments.len()
                );
                Some((
                    ProblemKind::InvalidValue,
                    message,
                    format!(
                        "give it {}",
                        if is_collection { "one or more" } else { "exactly one" }
                    ),
                ))
            }
            _ => None,
        };
        if let Some((kind, message, help)) = refusal {
            let problem = Problem::new(kind, message)
                .with_help(help)
                .with_path(self.spot.trail.path_of(name));
            return self.spot.report(problem.concealing_value(true), origin);
        }
        self.transaction(|owner| {
            for Item { data, origin } in arguments {
                let data = if is_collection { data.added() } else { data };
                let item = data.at(origin).under(path.clone());
                match variant {
                    Some(_) => owner.merge_members(item, how),
                    None => owner.apply(item, how),
                }
            }
        });
    }

    fn report_unknown_method(&mut self, name: &str, origin: &Origin) {
        self.spot.session.has_missed = true;
        let view = self.view();
        let methods = self.schema.about.methods.iter().map(|method| method.name);
        let help = suggestion(name, methods.chain(view.member_names()), "methods and properties");
        let message = format!("{} has no method or property `{name}`", view.title(&self.path()));
        let problem = Problem::new(ProblemKind::UnknownName, message).with_help(help);
        self.spot.report(
            problem.with_path(self.spot.trail.path_of(name)).concealing_value(true),
            origin,
        );
    }

    /// Converts the arguments, runs `body` and attributes what it changed to `origin`. It gives
    /// nothing if an argument is refused or the method fails.
    pub fn run_method<R>(
        &mut self,
        method: &Method,
        arguments: Vec<Item>,
        origin: &Origin,
        body: impl FnOnce(&mut Erased, &mut Arguments<'_>) -> Result<R, String>,
    ) -> Option<R> {
        self.run_method_in(&Dialect::CODE, method, arguments, origin, body)
    }

    /// The `dialect` decides where the relative paths among the arguments start.
    fn run_method_in<R>(
        &mut self,
        dialect: &Dialect,
        method: &Method,
        arguments: Vec<Item>,
        origin: &Origin,
        body: impl FnOnce(&mut Erased, &mut Arguments<'_>) -> Result<R, String>,
    ) -> Option<R> {
        let values = self.convert_arguments(dialect, method, arguments, origin)?;
        let scope = self.scope().clone();
        let mut arguments = Arguments { values: values.into_iter(), scope: &scope };
        let result = match method.mutates {
            true => self.mutate(origin, |value, _| body(value, &mut arguments)),
            false => body(self.value, &mut arguments),
        };
        result.map_err(|reason| self.report_failure(method, reason, origin)).ok()
    }

    fn report_failure(&mut self, method: &Method, reason: String, origin: &Origin) {
        let reason = self.view().mask_secrets(&reason);
        let message = format!("`{}` of {} failed: {reason}", method.name, self.schema.name());
        let problem = Problem::new(ProblemKind::Failed, message)
            .with_path(self.spot.trail.path_of(method.name));
        self.spot.report(problem, origin);
    }

    fn convert_arguments(
        &mut self,
        dialect: &Dialect,
        method: &Method,
        arguments: Vec<Item>,
        origin: &Origin,
    ) -> Option<Vec<crate::erased::Boxed>> {
        let owner = self.schema;
        let mut spot = self.spot.below(Step::Label(method.name));
        (spot.terms.owner, spot.terms.coerces) = (owner, true);
        if let Some((kind, message)) = method.notes.warning(|| spot.subject()) {
            spot.warn(Problem::new(kind, message), origin);
        }
        if arguments.len() != method.parameters.len() {
            let wanted =
                method.parameters.iter().map(|it| format!("{}: {}", it.name, (it.schema)().name()));
            let count =
                |count: usize| format!("{count} argument{}", if count == 1 { "" } else { "s" });
            let message = format!(
                "{} takes {}, and was given {}",
                spot.subject(),
                count(method.parameters.len()),
                arguments.len()
            );
            let help =
                format!("call it as `{}({})`", method.name, wanted.collect::<Vec<_>>().join(", "));
            spot.report(Problem::new(ProblemKind::InvalidValue, message).with_help(help), origin);
            return None;
        }
        let how = How::new(dialect, spot.session.rank);
        let convert = |(parameter, argument): (&crate::schema::Parameter, Item)| {
            Some(
                spot.below(Step::Label(parameter.name))
                    .build((parameter.schema)(), argument, how)?
                    .value,
            )
        };
        let converted: Vec<_> = method.parameters.iter().zip(arguments).map(convert).collect();
        converted.into_iter().collect()
    }
}
