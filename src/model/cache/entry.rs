//! What is kept of one closed element.

use std::sync::Arc;

use enhance_engine::history::{Record, RecordedPath, WriteKind, WriteOutcome};
use enhance_engine::long_paths::SHORT_PATH;
use enhance_engine::read::Sealed;
use enhance_engine::write::{Cursor, Session};
use enhance_runtime::origin::Origin;
use enhance_runtime::problem::Problem;
use enhance_runtime::scope::Scope;
use enhance_runtime::state::State;
use enhance_runtime::value::Value;

use super::codec::{Coded, Reader, put};
use super::image::{Image, Obstacle, Purpose, bytes_of};
use super::key::Digest;
use crate::model::rule::{Blueprint, RuleInfo};
use crate::node::Parts;

/// An entry spells out the path of each write, so a long name is repeated for every value under it.
const MOST_LONG_PATH_BYTES: usize = 16 << 20;

pub struct Entry {
    image: Image,
    warnings: Vec<Problem>,
    writes: Vec<SavedWrite>,
    /// The validation rules that it passed, with their inputs.
    pub validation: Option<Digest>,
}

/// A [`Record`] that names its rule by its position among the element's.
struct SavedWrite {
    path: String,
    value: Option<Value>,
    kind: WriteKind,
    outcome: WriteOutcome,
    origin: Option<Origin>,
    rule: Option<usize>,
}

impl Entry {
    pub fn of(
        sealed: &Sealed,
        rules: &[Arc<RuleInfo>],
        validation: Option<Digest>,
    ) -> Result<Self, Obstacle> {
        let save = |record: Record| SavedWrite {
            path: record.path,
            value: record.value,
            kind: record.kind,
            outcome: record.outcome,
            origin: record.origin,
            rule: record.actor.as_ref().and_then(|actor| {
                rules
                    .iter()
                    .position(|rule| std::ptr::addr_eq(Arc::as_ptr(rule), Arc::as_ptr(actor)))
            }),
        };
        let mut writes = Vec::new();
        let mut long_path_bytes = 0;
        for record in sealed.writes() {
            long_path_bytes += record.path.len().saturating_sub(SHORT_PATH);
            if long_path_bytes > MOST_LONG_PATH_BYTES {
                return Err("many values under a very long name");
            }
            writes.push(save(record));
        }
        Ok(Self {
            image: Image::of(sealed.view(), Purpose::Storing)?,
            warnings: sealed.warnings.to_vec(),
            writes,
            validation,
        })
    }

    /// The element as its rules left it, unless it does not come back exactly as it was kept.
    pub fn restore(
        self,
        blueprint: Blueprint,
        path: &str,
        scope: &Scope,
        rules: &[Arc<RuleInfo>],
    ) -> Option<Box<Parts>> {
        let mut value = (blueprint.blank?)();
        let mut state = State::default();
        let mut session = Session::new(scope.clone());
        let mut cursor =
            Cursor::root(&mut *value, blueprint.schema, &mut state, &mut session, path);
        self.image.restore(&mut cursor)?;
        // A converter may not read back what it wrote.
        if bytes_of(&Image::of(cursor.view(), Purpose::Storing).ok()?) != bytes_of(&self.image) {
            return None;
        }
        let record = |SavedWrite { path, value, kind, outcome, origin, rule }| {
            let actor =
                rule.and_then(|position| rules.get(position)).map(|rule| Arc::clone(rule) as _);
            Record {
                path: RecordedPath::Printed(path),
                value,
                digest: None,
                kind,
                outcome,
                origin,
                actor,
            }
        };
        session.warnings = self.warnings;
        session.history = Some(self.writes.into_iter().map(record).collect());
        Some(Box::new(Parts { value, state, session }))
    }
}

impl Coded for Entry {
    fn write(&self, out: &mut Vec<u8>) {
        put!(out; self.image, self.warnings, self.writes, self.validation);
    }

    fn read(from: &mut Reader<'_>) -> Option<Self> {
        Some(Self {
            image: from.next()?,
            warnings: from.next()?,
            writes: from.next()?,
            validation: from.next()?,
        })
    }
}

impl Coded for SavedWrite {
    fn write(&self, out: &mut Vec<u8>) {
        put!(out; self.path, self.value, self.kind, self.outcome, self.origin, self.rule);
    }

    fn read(from: &mut Reader<'_>) -> Option<Self> {
        Some(Self {
            path: from.next()?,
            value: from.next()?,
            kind: from.next()?,
            outcome: from.next()?,
            origin: from.next()?,
            rule: from.next()?,
        })
    }
}
