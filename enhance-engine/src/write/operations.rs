//! The writes that handles, nodes, models and generated code start with.

use enhance_runtime::data::{Data, Item};
use enhance_runtime::erased::{Erased, mismatch};
use enhance_runtime::origin::Origin;
use enhance_runtime::path::{Segment, parse_path_or_report};
use enhance_runtime::problem::{Problem, ProblemKind, Result};
use enhance_runtime::schema::{Arguments, Method, Schema, Shape};
use enhance_runtime::source::SourceOptions;
use enhance_runtime::state::{ExtensionKind, Rank};
use enhance_runtime::value::Value;

use super::cursor::Cursor;
use super::directives::settle_minus;
use super::dispatch::mode_for;
use super::journal::Change;
use super::lenient::skip_invalid_values;
use super::mode::WriteMode;
use super::track::Fingerprint;
use super::visit::Wanted;
use super::{
    adopt, assign, call, defaults, extensions, finish, flattening, member, record, reset, track,
    undo, visit,
};
use crate::history::WriteKind;
use crate::lazy::LazyCell;
use crate::read::{CastChain, Readable};
use crate::secrecy::made_secret;

impl Cursor<'_> {
    #[inline]
    fn code_mode(&self) -> WriteMode<'static> {
        mode_for(self, &SourceOptions::CODE)
    }

    /// Runs `work` as one operation on a node, and fails with the problems that it reported.
    pub fn run<R>(mut self, work: impl FnOnce(&mut Cursor<'_>) -> R) -> Result<R> {
        // A caught panic may have left any of these behind.
        let session = self.session();
        session.problems.clear();
        session.journal = None;
        session.path_was_not_found = false;
        let result = work(&mut self);
        self.session().take_problems().map(|()| result)
    }

    /// Runs `work`, and undoes its writes and warnings if it reports a problem.
    pub fn transaction(&mut self, work: impl FnOnce(&mut Cursor<'_>)) {
        undo::transaction(self, work);
    }

    /// Runs `work` to see what it would do: its writes, warnings and problems are all undone.
    pub fn rehearse(&mut self, work: impl FnOnce(&mut Cursor<'_>)) {
        undo::rehearse(self, work);
    }

    /// If `path` leads into a `Property`, makes that final once it is read, so that many reads
    /// evaluate it once. Only the end of the rehearsal in progress undoes this.
    pub fn freeze_around(&mut self, path: &[Segment], origin: &Origin) {
        let Some(route) = self.view().route_to_property_around(path) else { return };
        self.follow(&route, &mut |mut property| {
            let Shape::Lazy(lazy) = &property.schema.shape else { return };
            property.journal(|property| {
                Change::PropertyWritten(LazyCell::of(lazy, property.value).snapshot(), None)
            });
            LazyCell::of(lazy, property.value).finalize_on_read(origin.clone());
        });
    }

    /// Gives a blank value its state and its defaults.
    pub fn initialise(&mut self) {
        defaults::initialise(self, self.code_mode());
    }

    /// Gives the fields of a blank variant their state and their defaults.
    pub fn initialise_variant(&mut self) {
        defaults::initialise_parts(self, self.code_mode());
    }

    /// Gives a value that Rust code made its state, with every property set at `origin`.
    pub fn init_state_from_value(&mut self, origin: &Origin) {
        adopt::init_state_from_value(self, Some(origin), self.code_mode());
    }

    /// Records this value's content as one write, property by property.
    pub fn record(&mut self, kind: WriteKind) {
        record::record_content(self, kind);
    }

    /// Builds the containers of a value that is in no model, and checks it.
    pub fn finish(&mut self, origin: &Origin) {
        self.clear_incomplete_groups();
        finish::finish(self, origin);
    }

    /// Under `like_serde`, makes each flattened `Option` that lacks a required key `None`.
    #[inline]
    pub fn clear_incomplete_groups(&mut self) {
        if self.session().has_optional_groups {
            flattening::clear_incomplete_groups(self, self.code_mode());
        }
    }

    /// The value, as the type that its handle names.
    pub fn subject<T: ?Sized + Readable>(&self) -> &T {
        T::read(self.value, self.cast).unwrap_or_else(|| mismatch())
    }

    /// Merges `item` into this value. Problems are reported to the session, and the writes around
    /// a rejected one are kept.
    pub fn write(&mut self, mut item: Item, source: &SourceOptions) {
        self.apply_session_secrecy(&mut item);
        if source.arguments.is_some() {
            settle_minus(self.view(), &mut item, source);
        }
        let mode = mode_for(self, source);
        self.session().has_arguments |= mode.rank == Rank::Argument;
        let problems_before = self.context.problem_count();
        mode.apply(self, item);
        if source.warns_on_invalid_values {
            skip_invalid_values(self.session(), problems_before);
        }
    }

    /// Marks the value in `item`, and not the path to it, if the session is writing a secret.
    #[inline]
    pub(super) fn apply_session_secrecy(&mut self, mut item: &mut Item) {
        if !self.session().secrecy.is_secret() {
            return;
        }
        loop {
            match item {
                Item { data: Data::At(_, inner), .. } => item = inner,
                Item { data: Data::Call(call), .. } => {
                    for argument in &mut call.arguments {
                        argument.origin = made_secret(&argument.origin);
                    }
                    return;
                }
                Item { origin, .. } => return *origin = made_secret(origin),
            }
        }
    }

    /// [`write`](Self::write) from Rust code or a script: all of `item` or none of it.
    pub fn write_whole(&mut self, item: Item, source: &SourceOptions) {
        if can_fail_halfway(&item.data) {
            self.transaction(|cursor| cursor.write(item, source));
        } else {
            self.write(item, source);
        }
    }

    /// Writes to the property at `path`.
    pub fn write_path(&mut self, path: &str, item: Item) {
        if let Some(segments) = self.parse_path(path, &item.origin) {
            self.write_whole(item.under(segments), &SourceOptions::CODE);
        }
    }

    /// The setter of the property at `position`. The compiler has checked that it may be written.
    pub fn write_field(&mut self, position: usize, mut item: Item) {
        self.apply_session_secrecy(&mut item);
        let Some(members) = self.members().filter(|members| position < members.properties.len())
        else {
            return;
        };
        let mode = self.code_mode();
        let Some(item) = assign::try_assign_property(self, &members, position, item, mode) else {
            return;
        };
        member::warn_of_unstable_property(self, position, &item.origin);
        if matches!(item.data, Data::Reset) {
            reset::reset_field(self, position, &item.origin, mode);
        } else {
            self.with_field(position, |field| field.write_whole(item, &SourceOptions::CODE));
        }
    }

    /// The set-method of the property at `position`: it adds to a collection, and sets all else.
    pub fn call_set_method(&mut self, position: usize, Item { data, origin }: Item) {
        let property = self.members().and_then(|members| members.properties.get(position));
        let grows = property.is_some_and(|property| property.schema().grows());
        self.write_field(position, if grows { data.added() } else { data }.at(origin));
    }

    /// Runs the action of the property at `position`.
    pub fn configure_field(
        &mut self,
        position: usize,
        origin: &Origin,
        action: &mut dyn FnMut(Cursor<'_>),
    ) {
        let mode = self.code_mode();
        member::warn_of_unstable_property(self, position, origin);
        self.with_field(position, |field| visit::visit_inner(field, origin, mode, action));
    }

    /// Runs `action` on the value at `path`, which must be what is `wanted`.
    pub fn visit_path(
        &mut self,
        path: &[Segment],
        wanted: Wanted,
        origin: &Origin,
        action: &mut dyn FnMut(Cursor<'_>),
    ) {
        visit::visit_path(self, path, wanted, origin, self.code_mode(), action);
    }

    /// Adds an extension of type `schema`, made from `item`, and says whether it could.
    pub fn register(
        &mut self,
        name: &str,
        kind: ExtensionKind,
        schema: &'static Schema,
        item: Item,
    ) -> bool {
        extensions::register(self, name, kind, schema, item, self.code_mode())
    }

    /// Whether a call of `path` may mean anything here.
    pub fn answers_call(&self, path: &str) -> bool {
        call::answers_call(self.view(), path)
    }

    /// Calls the method at `path`, and gives its result unless it failed.
    pub fn call_path(
        &mut self,
        path: &str,
        mut arguments: Vec<Item>,
        origin: &Origin,
    ) -> Option<Value> {
        let segments = self.parse_path(path, origin)?;
        let (Segment::Key(name), owner_path) = segments.split_last()? else {
            let message = format!("`{path}` does not name a method");
            self.context.report(Problem::new(ProblemKind::InvalidPath, message), origin);
            return None;
        };
        let mode = self.code_mode();
        let mut result = None;
        self.visit_path(owner_path, Wanted::BLOCK, origin, &mut |mut owner| {
            result = call::call(&mut owner, name, std::mem::take(&mut arguments), origin, mode);
        });
        result
    }

    /// Converts the arguments of an exposed method and runs its `body`. Gives nothing if an
    /// argument is rejected or the method fails.
    pub fn run_method<R>(
        &mut self,
        method: &Method,
        arguments: Vec<Item>,
        origin: &Origin,
        body: impl FnOnce(&mut Erased, &mut Arguments<'_>) -> Result<R, String>,
    ) -> Option<R> {
        call::run_method(self, method, arguments, origin, self.code_mode(), body)
    }

    /// Lets `change` write to the value itself, and gives `origin` to each property that differs
    /// afterwards.
    pub fn mutate<R>(
        &mut self,
        origin: &Origin,
        change: impl FnOnce(&mut Erased, Option<&CastChain>) -> R,
    ) -> R {
        let before = Fingerprint::of(self.view());
        let result = change(self.value, self.cast);
        track::attribute_changes(self, before, origin, self.code_mode());
        result
    }

    /// The segments of `path`, or nothing after reporting what is wrong with it.
    pub(crate) fn parse_path(&mut self, path: &str, origin: &Origin) -> Option<Vec<Segment>> {
        match parse_path_or_report(path) {
            Ok(segments) => Some(segments),
            Err(problem) => {
                self.context.report(problem, origin);
                None
            }
        }
    }
}

/// Whether writing `data` takes several writes, of which only some may succeed.
fn can_fail_halfway(data: &Data) -> bool {
    match data {
        Data::Table(_) | Data::Value(Value::Map(_)) | Data::Typed(..) => true,
        Data::At(_, item) => can_fail_halfway(&item.data),
        Data::Add(data) | Data::Remove(data) | Data::Convention(data) => can_fail_halfway(data),
        _ => false,
    }
}
