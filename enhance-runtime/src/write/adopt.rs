//! Taking in a value that Rust code made: it gets its state, and its relative paths are resolved.

use std::path::PathBuf;

use super::{Built, How};
use crate::convert::file::resolve_path;
use crate::cursor::Cursor;
use crate::data::Data;
use crate::erased::cast_mut;
use crate::origin::Origin;
use crate::read::key_text;
use crate::route::{Step, Trail};
use crate::schema::{ScalarKind, Shape};
use crate::state::{Rank, State};

impl Cursor<'_> {
    /// Marks this value and its parts as written at `origin`. Without one the value is a type's
    /// `Default`, and what is wrong with it waits until the node is finished.
    pub(crate) fn adopt(&mut self, origin: Option<&Origin>, how: How<'_>) {
        let schema = self.schema;
        if matches!(schema.shape, Shape::Scalar(..) | Shape::Dynamic | Shape::Lazy(_)) {
            *self.state = State::default();
        }
        (self.state.rank, self.state.origin) = (how.rank, origin.cloned());
        // Loading builds an element anew, so even a default's element takes the place of a new one.
        let is_element = matches!(self.spot.trail, Trail::Below(_, Step::Index(_)));
        self.state.is_replacement = how.rank > Rank::Default || is_element;
        match &schema.shape {
            Shape::Scalar(ScalarKind::Path, _) => self.resolve(origin, how),
            Shape::Optional(..) | Shape::Wrapper(_) => {
                self.within(Step::Inner, |inner| inner.adopt(origin, how))
            }
            Shape::Struct(_) | Shape::Enum(_) => {
                let Some(fields) = self.fields() else { return };
                self.state.children_mut().resize_with(fields.properties.len(), State::default);
                let adopt_fields = |owner: &mut Cursor<'_>| {
                    for position in 0..fields.properties.len() {
                        owner.with_field(position, |mut field| field.adopt(origin, how));
                    }
                };
                match fields.label() {
                    Some(label) => self.within(label, adopt_fields),
                    None => adopt_fields(self),
                }
            }
            Shape::List(list) if list.kind.has_positions() => {
                let length = list.ops.count(self.value);
                self.state.children_mut().truncate(length);
                (0..length).for_each(|position| {
                    self.within(Step::Index(position), |element| element.adopt(origin, how))
                });
            }
            Shape::List(list) if holds_paths((list.element)()) => {
                // Resolving a path moves it within its set.
                let mut elements = list.ops.drain(self.value);
                for (position, value) in elements.iter_mut().enumerate() {
                    let spot = self.spot.below(Step::Index(position));
                    let state = &mut State::default();
                    Cursor {
                        value: &mut **value,
                        schema: (list.element)(),
                        state,
                        cast: None,
                        spot,
                    }
                    .adopt(origin, how);
                }
                list.ops.extend(self.value, list.ops.build(elements));
            }
            Shape::Map(map) => {
                let keys: Vec<_> = map
                    .ops
                    .entries(self.value)
                    .map(|(key, _)| key_text((map.key)(), key))
                    .collect();
                keys.iter()
                    .for_each(|key| self.within(Step::Key(key), |entry| entry.adopt(origin, how)));
            }
            Shape::Lazy(lazy) => self.attach(lazy),
            _ => {}
        }
    }

    fn resolve(&mut self, origin: Option<&Origin>, how: How<'_>) {
        let path = cast_mut::<PathBuf>(self.value);
        // An empty path is how a struct literal or `Default` spells "not set".
        if path.as_os_str().is_empty()
            && !matches!(self.spot.trail, Trail::Below(_, Step::Index(_)))
        {
            self.state.rank = Rank::Absent;
            return;
        }
        let refusal = match resolve_path(
            path,
            how.dialect.scope.as_ref().unwrap_or(&self.spot.session.scope),
        ) {
            Ok(resolved) => return *path = resolved,
            Err(refusal) => refusal,
        };
        let data = Data::Value(path.clone().into());
        self.spot.refuse(self.schema, &data, origin.unwrap_or(&Origin::caller()), refusal);
        if origin.is_none() {
            let problem = self.spot.session.problems.pop();
            self.state.refuse_default(
                problem.into_iter().map(|problem| problem.with_origin(None)).collect(),
            );
        }
    }
}

pub(super) fn holds_paths(schema: &'static crate::schema::Schema) -> bool {
    schema.reaches(|schema| matches!(schema.shape, Shape::Scalar(ScalarKind::Path, _)))
}

impl Built {
    /// A value that has no state yet.
    pub(crate) fn bare(value: crate::erased::Boxed) -> Self {
        Self { value, state: State::default() }
    }
}
