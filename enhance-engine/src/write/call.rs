//! Calling exposed methods and set-methods by name.

use enhance_runtime::data::{Entry, Item};
use enhance_runtime::erased::{Boxed, Erased};
use enhance_runtime::names::{Matches, Spelling};
use enhance_runtime::origin::Origin;
use enhance_runtime::path::Segment;
use enhance_runtime::problem::{Problem, ProblemKind};
use enhance_runtime::route::Step;
use enhance_runtime::schema::{Arguments, Members, Method, Schema, Shape};
use enhance_runtime::value::Value;

use super::cursor::Cursor;
use super::member::{resolve, warn_of_unstable_type, write_named};
use super::mode::WriteMode;
use super::track::{Fingerprint, attribute_changes};
use super::undo::transaction;
use crate::read::member::Member;
use crate::read::{View, member_names};
use crate::secrecy::{Masker, made_from};

/// Calls the exposed method `name`, or else the set-method of the property `name`. Gives the
/// result, unless the call failed.
pub(super) fn call(
    owner: &mut Cursor<'_>,
    name: &str,
    arguments: Vec<Item>,
    origin: &Origin,
    mode: WriteMode<'_>,
) -> Option<Value> {
    if let Some(method) = find_method(owner.view(), name) {
        return run_method(owner, method, arguments, origin, mode, method.invoke);
    }
    let members = owner.members();
    let member = members.map_or(Member::Unknown, |members| resolve(owner, &members, name));
    let mixed_in = mixed_in_with_method(owner.view(), name).map(str::to_owned);
    let problems_before = owner.context.problem_count();
    match (member, mixed_in, members) {
        (Member::MixedIn(extension), ..) | (Member::Unknown, Some(extension), _) => {
            return call(
                &mut owner.enter(Step::Extension(&extension))?,
                name,
                arguments,
                origin,
                mode,
            );
        }
        (Member::Unknown, None, _) | (_, _, None) => report_unknown_method(owner, name, origin),
        (member, _, Some(members)) => {
            call_set_method(owner, &members, name, &member, arguments, origin, mode)
        }
    }
    (owner.context.problem_count() == problems_before).then_some(Value::Null)
}

/// Whether a call of `path` may mean anything on `owner`.
pub(super) fn answers_call(owner: View<'_>, path: &str) -> bool {
    // For `log.rotate`, only `log` is looked for, since methods are not among the properties.
    let property = path.rsplit_once('.').map_or(path, |(nested, _)| nested);
    find_method(owner, path).is_some()
        || mixed_in_with_method(owner, path).is_some()
        || !owner.lacks(property)
}

fn find_method(owner: View<'_>, name: &str) -> Option<&'static Method> {
    let methods = owner.schema.about.methods;
    if let Some(exact) = methods.iter().find(|method| method.name == name) {
        return Some(exact);
    }
    match Matches::among(
        methods.iter().filter(|method| Spelling::Loose.matches(name, method.name, &[])),
    ) {
        Matches::One(method) if owner.coerces() => Some(method),
        _ => None,
    }
}

/// The name of the mixed-in extension that has the method `name`.
fn mixed_in_with_method<'a>(owner: View<'a>, name: &str) -> Option<&'a str> {
    let has_method =
        |schema: &Schema| schema.about.methods.iter().any(|method| method.name == name);
    owner
        .state
        .mixed_in()
        .find(|(_, extension)| has_method(extension.schema))
        .map(|(found, _)| found)
}

/// `name(value)` sets a property, or adds to it if it is a collection.
fn call_set_method(
    owner: &mut Cursor<'_>,
    members: &Members,
    name: &str,
    member: &Member<String>,
    arguments: Vec<Item>,
    origin: &Origin,
    mode: WriteMode<'_>,
) {
    // From an externally tagged enum, a path to a field starts with the variant's name.
    let label = members.label().and(members.variant).map(|variant| variant.name);
    let path: Vec<_> =
        label.into_iter().chain([name]).map(|key| Segment::Key(key.to_owned())).collect();
    let target = owner.view().locate(&path).ok().map(|found| found.view);
    let is_collection = target.is_some_and(|target| target.schema.grows());
    let declared_by = target.and_then(|target| target.property).map(|(declared_by, _)| declared_by);

    let has_set_methods = |schema: &Schema| {
        schema.about.enhancements.set_methods || matches!(schema.shape, Shape::Enum(_))
    };
    let is_declared = matches!(member, Member::Property(_) | Member::Flattened(_));
    let type_name = || owner.schema.name();
    let problem = if is_declared
        && !has_set_methods(owner.schema)
        && !declared_by.is_some_and(has_set_methods)
    {
        let message = format!("{} has no set-methods, so `{name}` cannot be called", type_name());
        Problem::new(ProblemKind::Unsupported, message)
            .with_help(format!("write `{name} = ..`, or give the type `#[enhance(set_methods)]`"))
    } else if arguments.is_empty() || (arguments.len() > 1 && !is_collection) {
        let message = format!("`{name}` of {} was given {} values", type_name(), arguments.len());
        Problem::new(ProblemKind::InvalidValue, message).with_help(if is_collection {
            "give it one or more"
        } else {
            "give it exactly one"
        })
    } else {
        return transaction(owner, |owner| {
            for Item { data, origin } in arguments {
                let item = if is_collection { data.added() } else { data }.at(origin);
                if label.is_some() {
                    // The variant is chosen already, so `name` must not be read as a variant's.
                    warn_of_unstable_type(owner, &item.origin);
                    write_named(owner, members, Entry { key: name.into(), item }, mode);
                } else {
                    mode.apply(owner, item.under([Segment::Key(name.to_owned())]));
                }
            }
        });
    };
    owner.context.report(problem.with_path(owner.path_of(name)).about_key(), origin);
}

fn report_unknown_method(owner: &mut Cursor<'_>, name: &str, origin: &Origin) {
    let methods = owner.schema.about.methods.iter().map(|method| method.name);
    let message =
        format!("{} has no method or property `{name}`", owner.view().title(&owner.path()));
    let problem = Problem::new(ProblemKind::UnknownName, message)
        .with_unknown_name(
            name,
            methods.chain(member_names(owner.view())),
            "methods and properties",
        )
        .with_path(owner.path_of(name));
    owner.session().path_was_not_found = true;
    owner.context.report(problem.about_key(), origin);
}

/// Converts the arguments, runs `body`, and gives `origin` to whatever it changed. Gives nothing
/// if an argument is rejected or the method fails.
pub(super) fn run_method<R>(
    owner: &mut Cursor<'_>,
    method: &Method,
    arguments: Vec<Item>,
    origin: &Origin,
    mode: WriteMode<'_>,
    body: impl FnOnce(&mut Erased, &mut Arguments<'_>) -> Result<R, String>,
) -> Option<R> {
    let mode = mode.with_rank(owner.session().rank);
    let origin = &made_from(origin, &arguments);
    let values = convert_arguments(owner, method, arguments, origin, mode)?;
    let scope = owner.scope().clone();
    let before = method.mutates.then(|| Fingerprint::of(owner.view()));
    let result = body(owner.value, &mut Arguments::new(values, &scope));
    if let Some(before) = before {
        attribute_changes(owner, before, origin, mode.in_code(mode.rank));
    }
    match result {
        Ok(returned) => Some(returned),
        Err(reason) => {
            report_failure(owner, method, &reason, origin);
            None
        }
    }
}

fn report_failure(owner: &mut Cursor<'_>, method: &Method, reason: &str, origin: &Origin) {
    let reason = Masker::of([owner.view()]).text(reason);
    let message = format!("`{}` of {} failed: {reason}", method.name, owner.schema.name());
    let problem = Problem::new(ProblemKind::Failed, message).with_path(owner.path_of(method.name));
    owner.context.report(problem, origin);
}

fn convert_arguments(
    owner: &mut Cursor<'_>,
    method: &Method,
    arguments: Vec<Item>,
    origin: &Origin,
    mode: WriteMode<'_>,
) -> Option<Vec<Boxed>> {
    let mut context = owner.context.below(Step::Label(method.name));
    context.inherited.owner = owner.schema;
    context.inherited.coerces = true;
    if let Some((kind, message)) = method.notes.warning(|| context.subject()) {
        context.warn(Problem::new(kind, message), origin);
    }
    let expected = method.parameters.len();
    if arguments.len() != expected {
        let plural = if expected == 1 { "" } else { "s" };
        let message = format!(
            "{} takes {expected} argument{plural}, and was given {}",
            context.subject(),
            arguments.len()
        );
        let parameters = method
            .parameters
            .iter()
            .map(|parameter| format!("{}: {}", parameter.name, (parameter.schema)().name()));
        let help =
            format!("call it as `{}({})`", method.name, parameters.collect::<Vec<_>>().join(", "));
        context.report(Problem::new(ProblemKind::InvalidValue, message).with_help(help), origin);
        return None;
    }
    // Every argument is converted, so that all their problems are reported.
    let mut values = Vec::new();
    for (parameter, argument) in method.parameters.iter().zip(arguments) {
        let mut context = context.below(Step::Label(parameter.name));
        values.extend(
            mode.build(&mut context, (parameter.schema)(), argument).map(|built| built.value),
        );
    }
    (values.len() == expected).then_some(values)
}
