//! Writing to the members of a struct or of a variant, by name.

use super::How;
use super::replace::addressee;
use crate::cursor::Cursor;
use crate::data::{Data, Entry, Item};
use crate::origin::Origin;
use crate::path::Segment;
use crate::problem::{Problem, ProblemKind};
use crate::read::member::Member;
use crate::read::{Export, Fields, View};
use crate::route::{EXT, Step};
use crate::schema::{PropertySchema, Shape};

impl Cursor<'_> {
    pub(crate) fn merge_members(&mut self, Item { data, origin }: Item, how: How<'_>) {
        let Some(fields) = self.fields() else { return };
        if let Some((kind, message)) =
            self.schema.about.notes.warning(|| self.view().title(&self.path()))
        {
            self.spot.warn(Problem::new(kind, message).concealing_value(true), &origin);
        }
        match data {
            Data::Call(call) => drop(self.call(&call.name, call.arguments, &origin, how)),
            Data::At(Segment::Key(key), item) => {
                let member = self.view().member(&fields, &key).owned();
                self.spot.session.has_missed |=
                    member == Member::Unknown && !self.declares_on_write();
                self.write_member(&fields, member, Entry { key, item: *item }, how);
            }
            Data::At(segment, _) => {
                self.spot.has_no_parts(self.schema, &segment, &origin).unwrap_or(())
            }
            Data::Table(entries) => {
                self.touch(&origin, how);
                self.merge_table(&fields, entries, how);
            }
            data => self.refuse(&data, &origin, crate::convert::Refusal::WrongKind),
        }
    }

    pub(super) fn merge_table(&mut self, fields: &Fields, mut entries: Vec<Entry>, how: How<'_>) {
        // Files mostly keep the order of the fields, which saves searching for each.
        let is_in_place = |position: usize, entry: &Entry| {
            let property = fields.properties.get(position);
            property
                .is_some_and(|it| it.name == entry.key && !it.is_internal() && !it.is_flattened())
        };
        if entries.iter().enumerate().all(|(position, entry)| is_in_place(position, entry)) {
            for (position, entry) in entries.into_iter().enumerate() {
                self.write_property(fields, position, entry.item, how);
            }
            return;
        }
        self.empty_listed(fields, &mut entries, how);
        // Extra properties are declared first, since other keys of the same table may use them.
        let is_ext =
            |entry: &Entry| entry.key == EXT && self.view().member(fields, EXT) == Member::Ext;
        if let Some(position) = entries.iter().position(is_ext) {
            self.write_extras(entries.remove(position).item, how);
        }
        let view = self.view();
        let members: Vec<_> =
            entries.iter().map(|entry| view.member(fields, addressee(entry)).owned()).collect();
        self.report_synonyms(fields, &entries, &members);
        let mut flattened: Vec<(usize, Vec<Entry>)> = Vec::new();
        for (member, entry) in members.into_iter().zip(entries) {
            match member {
                // An enum's tag and its fields only make sense together.
                Member::Flattened(position) if !fields.properties[position].schema().is_keyed() => {
                    match flattened.iter_mut().find(|(known, _)| *known == position) {
                        Some((_, group)) => group.push(entry),
                        None => flattened.push((position, vec![entry])),
                    }
                }
                member => self.write_member(fields, member, entry, how),
            }
        }
        for (position, group) in flattened {
            let origin = group[0].item.origin.clone();
            self.within(fields.step(position), |field| {
                field.apply(Data::Table(group).at(origin), how)
            });
        }
    }

    /// Two spellings of one property in one table would otherwise silently override each other.
    fn report_synonyms(&mut self, fields: &Fields, entries: &[Entry], members: &[Member<String>]) {
        let position_of = |member: &Member<String>| {
            if let Member::Property(at) = member { Some(*at) } else { None }
        };
        let declared = || {
            entries
                .iter()
                .zip(members)
                .filter_map(|(entry, member)| Some((entry, position_of(member)?)))
        };
        if declared().all(|(entry, position)| entry.key == fields.properties[position].name) {
            return;
        }
        let mut first: Vec<Option<&Entry>> = vec![None; fields.properties.len()];
        for (entry, position) in declared() {
            let Some(earlier) = first[position].replace(entry) else { continue };
            let name = fields.properties[position].name;
            let message = format!(
                "`{name}` of {} is given twice, as `{}` and as `{}`",
                self.schema.name(),
                earlier.key,
                entry.key
            );
            let problem = Problem::new(ProblemKind::Duplicate, message)
                .with_note(format!("`{}` is at {}", earlier.key, earlier.item.origin))
                .with_help("remove one of them")
                .with_path(self.spot.trail.path_of(name));
            self.spot.report(problem.concealing_value(true), &entry.item.origin);
        }
    }

    fn write_member(
        &mut self,
        fields: &Fields,
        member: Member<String>,
        Entry { key, item }: Entry,
        how: How<'_>,
    ) {
        let whole = |key, item: Item| item.under([Segment::Key(key)]);
        match member {
            Member::Property(position) => self.write_property(fields, position, item, how),
            Member::Flattened(position) => {
                self.within(fields.step(position), |field| field.apply(whole(key, item), how))
            }
            Member::MixedIn(owner) => self.within(Step::Extension(&owner), |mixed_in| {
                mixed_in.spot.terms.is_flattened = true;
                mixed_in.apply(whole(key, item), how);
            }),
            Member::Extension(name) => self.write_extension(&name, item, how),
            Member::Ext => self.write_extras(item, how),
            // The variant was chosen before its members were looked at.
            Member::Tag => {}
            Member::Retired => {
                let message =
                    format!("`{key}` of {} is retired, and has no effect", self.schema.name());
                let problem = Problem::new(ProblemKind::Deprecated, message).with_help("remove it");
                let problem = problem.with_path(self.spot.trail.path_of(&key));
                self.spot.warn(problem.concealing_value(true), &item.origin);
            }
            Member::Unknown if self.declares_on_write() => self.declare_undeclared(key, item, how),
            Member::Unknown | Member::Ambiguous => {
                let view = self.view();
                let problem = view
                    .unresolved(&self.path(), &key, member == Member::Ambiguous)
                    .with_path(self.spot.trail.path_of(&key))
                    .concealing_value(self.may_receive_secrets());
                match member == Member::Unknown && how.dialect.warns_on_unknown_keys {
                    true => self.spot.warn(problem, &item.origin),
                    false => self.spot.report(problem, &item.origin),
                }
            }
        }
    }

    /// Whether a misspelt key here may have been meant for a secret.
    fn may_receive_secrets(&self) -> bool {
        let mut typed =
            self.state.extensions().take(MOST_EXTENSIONS).map(|(_, extension)| extension.schema);
        self.schema.may_hold_secrets()
            || typed.any(|schema| schema.may_hold_secrets())
            || self.state.extensions().nth(MOST_EXTENSIONS).is_some()
    }

    pub(super) fn write_property(
        &mut self,
        fields: &Fields,
        position: usize,
        item: Item,
        how: How<'_>,
    ) {
        let Some(item) = self.write_directly(fields, position, item, how) else { return };
        let property = &fields.properties[position];
        if property.options.is_some() {
            self.warn_of_use(position, &item.origin);
            if property.is_read_only() && !edits_in_place(property, &item.data) {
                return self
                    .within(fields.step(position), |field| field.refuse_replacement(item, how));
            }
        }
        match item.data {
            Data::Reset => self.reset_field(position, &item.origin),
            _ => self.within(fields.step(position), |field| field.apply(item, how)),
        }
    }

    /// A file may repeat the value that a read-only property has, so that an export loads back.
    fn refuse_replacement(&mut self, item: Item, how: How<'_>) {
        let origin = item.origin.clone();
        if how.merges() {
            let problems = self.spot.session.problems.len();
            let given = self.spot.build(self.schema, item, how);
            self.spot.session.problems.truncate(problems);
            let export = |view: View<'_>| view.export_part(Export::READ).ok();
            if given.is_some_and(|it| {
                export(View::new(&*it.value, self.schema, &it.state)) == export(self.view())
            }) {
                return;
            }
        }
        let message = format!("cannot set {}: it is read-only", self.spot.subject());
        let is_nested = matches!(self.schema.core().shape, Shape::Struct(_));
        let help = if is_nested { "set its properties instead" } else { "remove this write" };
        self.spot.report(Problem::new(ProblemKind::ReadOnly, message).with_help(help), &origin);
    }

    /// Warns if the property at `position` is deprecated or incubating.
    pub(crate) fn warn_of_use(&mut self, position: usize, origin: &Origin) {
        let property = self.fields().and_then(|fields| fields.properties.get(position));
        let Some(notes) = property.map(PropertySchema::notes).filter(|notes| !notes.is_stable())
        else {
            return;
        };
        self.with_field(position, |mut field| {
            if let Some((kind, message)) = notes.warning(|| field.spot.subject()) {
                field.spot.warn(Problem::new(kind, message), origin);
            }
        });
    }
}

/// Past this many, an owner is assumed to hold secrets, so that many typos stay linear.
const MOST_EXTENSIONS: usize = 64;

fn edits_in_place(property: &PropertySchema, data: &Data) -> bool {
    let schema = property.schema();
    let configures = matches!(
        data,
        Data::Table(_) | Data::Value(crate::Value::Map(_)) | Data::At(..) | Data::Call(_)
    );
    match schema.core().shape {
        Shape::Struct(_) => configures,
        Shape::Container(_) => !matches!(data, Data::Typed(..)),
        _ => schema.grows(),
    }
}
