//! Names that a flattened field shows on its owner, where something else answers to them.

use super::View;
use super::member::{Member, answers_to, any_name};
use crate::problem::{Problem, ProblemKind};
use crate::route::{REPLACE, Step};
use crate::schema::Shape;

impl View<'_> {
    /// The problem with each name that two parts of this struct or variant share. Files could
    /// reach only one of the two.
    pub(super) fn clashes(&self, path: impl Fn() -> String) -> Vec<Problem> {
        let Some(fields) = self.fields() else { return Vec::new() };
        let mut problems = Vec::new();
        for (position, property) in fields.properties.iter().enumerate() {
            let is_shown = property.is_flattened() && !property.is_internal();
            let part = is_shown.then(|| self.enter(fields.step(position))).flatten();
            // The field of an externally tagged newtype variant has its table to itself.
            let Some(part) = part.filter(|_| !property.name.is_empty() || fields.tag.is_some())
            else {
                continue;
            };
            for name in part.names_shown() {
                let rival = match self.member(&fields, &name) {
                    _ if name == REPLACE => "a key that files reserve".to_owned(),
                    Member::Flattened(own) if own == position => continue,
                    Member::Property(other) | Member::Flattened(other) => {
                        format!("the field `{}`", fields.properties[other].field)
                    }
                    Member::Ambiguous => self.other_claimant(position, &name),
                    Member::Tag => "the key that names the variant".to_owned(),
                    Member::Retired => "a retired key".to_owned(),
                    Member::Ext | Member::Extension(_) | Member::MixedIn(_) => {
                        "an extension".to_owned()
                    }
                    Member::Unknown => continue,
                };
                let shown = if part.is_secret { crate::problem::wording::MASK } else { &name };
                let message = format!(
                    "`{shown}` of {} is claimed both by the flattened `{}` and by {rival}",
                    self.title(&path()),
                    if property.name.is_empty() { "content" } else { property.field },
                );
                let problem = Problem::new(ProblemKind::Duplicate, message)
                    .with_help("rename one of the two, or do not flatten the field");
                problems.push(problem.with_path(path()).concealing_value(true));
            }
        }
        problems
    }

    fn other_claimant(&self, own: usize, given: &str) -> String {
        let properties = self.fields().map_or(&[][..], |fields| fields.properties);
        let mut others = properties.iter().enumerate().filter(|(position, _)| *position != own);
        let other = others.find(|(_, it)| answers_to(it, given));
        other.map_or("another name".to_owned(), |(_, it)| format!("the field `{}`", it.field))
    }

    /// The names and keys that this value shows when it is flattened.
    fn names_shown(&self) -> Vec<String> {
        let mut names = indexmap::IndexSet::new();
        any_name(self.schema, &mut |name, aliases| {
            names.extend(aliases.iter().chain([&name]).map(|name| (*name).to_owned()));
            false
        });
        let held = self.unwrapped();
        let is_labelled = matches!(&held.schema.shape, Shape::Enum(choice) if choice.tag.is_none());
        held.each_part(&mut |step, part| match step {
            Step::Key(key) => drop(names.insert(key.to_owned())),
            Step::Field(_, "") if !is_labelled && !part.is_internal() => {
                names.extend(part.names_shown());
            }
            _ => {}
        });
        names.into_iter().collect()
    }
}
