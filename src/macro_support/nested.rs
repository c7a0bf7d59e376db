//! Nested blocks. One that configures an element of a container is deferred until that element is
//! built, and any other runs immediately.

use enhance_engine::read::View;
use enhance_engine::write::Wanted;
use enhance_runtime::path::Segment;
use enhance_runtime::schema::Shape;

use super::{BlockRun, ByName, DONE, Planned, Ran};
use crate::model::request::{NewType, Request, Selection, Timing};
use crate::model::rule::TypeRef;

impl ByName<'_> {
    fn submit(mut self, request: Request) {
        request.submit(&mut self.cursor, &self.path);
    }

    /// `name(Type) { .. }` in this container.
    pub fn create(self, name: &str, ty: NewType, block: Planned) {
        self.submit(Request::Create(name.to_owned(), ty, block.into_body()));
    }

    /// `all`, `before_each` or `after_each` in this container.
    pub fn each(self, timing: Timing, ty: Option<&'static TypeRef>, block: Planned) {
        self.submit(Request::Configure(Selection::All(ty), timing, block.into_body()));
    }

    /// `path { .. }` in this container.
    pub fn named(
        self,
        path: impl Into<Vec<Segment>>,
        ty: Option<&'static TypeRef>,
        block: Planned,
    ) {
        self.submit(Request::Configure(
            Selection::Named(path.into(), ty),
            Timing::InTurn,
            block.into_body(),
        ));
    }

    /// Runs `block` on the value at this path. If that is inside a container, the block is deferred
    /// until its element is built.
    pub fn enter(
        mut self,
        ty: Option<&'static TypeRef>,
        block: Planned,
        outer: &BlockRun<'_>,
    ) -> Ran {
        let inside = match self.cursor.view().locate(&self.path) {
            Err(not_found) if not_found.at.view.schema.is_container() => not_found.at.rest.len(),
            Ok(_) | Err(_) => 0,
        };
        if inside > 0 {
            let element = self.path.split_off(self.path.len() - inside);
            self.named(element, ty, block);
            return DONE;
        }
        let is_table = |view: &View<'_>| {
            matches!(view.schema.shape, Shape::Map(_) | Shape::Dynamic)
                || (Wanted::BLOCK.test)(view)
        };
        let any_table = Wanted { test: is_table, ..Wanted::BLOCK };
        let wanted = ty.map_or(any_table, |ty| ty.wanted);
        let mut ran = DONE;
        self.cursor.visit_path(&self.path, wanted, &block.origin, &mut |cursor| {
            ran = block.run_within(outer, cursor)
        });
        ran
    }
}
