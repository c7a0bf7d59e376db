//! Reading what a link leads to, once its element has closed.

use std::path::PathBuf;
use std::sync::Arc;

use enhance_engine::read::Export;
use enhance_engine::read::Sealed;
use enhance_runtime::erased::Erased;
use enhance_runtime::problem::{Problem, ProblemKind, Result};
use enhance_runtime::schema::Shape;
use enhance_runtime::value::Value;

use super::link::Link;
use crate::model::rule::Input;

impl Link {
    /// Whether it asks for its element as it is.
    pub(super) fn is_all_of(&self, element: &Sealed) -> bool {
        self.rest.is_empty() && self.wanted.is_some_and(|it| it.id == element.schema.id())
    }
}

impl Input {
    pub(super) fn whole(sealed: Arc<Sealed>) -> Self {
        Self { sealed, route: Vec::new(), value: None }
    }

    /// What a settled link leads to in its closed element. This may read a lazy property.
    pub(super) fn of(sealed: Arc<Sealed>, link: &Link) -> Result<Self> {
        let placed = |problem: Problem| problem.with_origin(link.origin.clone());
        let view = sealed.view();
        if link.is_all_of(&sealed) {
            return Ok(Self::whole(sealed));
        }
        let found = view.locate(&link.rest).map_err(|miss| placed(miss.problem(&sealed.path)))?;
        let (route, value) = match link.wanted.map(|it| it.wanted) {
            Some(wanted) => {
                let found = found.unwrap_to(wanted.test);
                (
                    found
                        .ok_or_else(|| placed(wanted.mismatch(view, &sealed.path, &link.rest)))?
                        .route,
                    None,
                )
            }
            None if matches!(view.schema.shape, Shape::Opaque) => {
                let message = format!(
                    "`{}` is an unmanaged {}, so it can only be read by its type",
                    sealed.path,
                    view.schema.name()
                );
                let refusal = || {
                    placed(Problem::new(ProblemKind::WrongType, message).with_path(&*sealed.path))
                };
                (found.route, Some(plain_value(view.value).ok_or_else(refusal)?))
            }
            None => {
                let value = found.value(&sealed.path, Export::READ)?;
                (found.route, Some(value))
            }
        };
        Ok(Self { sealed, route, value })
    }
}

/// An unmanaged value of one of the everyday types that have a `Value`.
fn plain_value(value: &Erased) -> Option<Value> {
    macro_rules! first_of {
        ($($plain:ty),*) => { None$(.or_else(|| value.downcast_ref::<$plain>().cloned().map(Value::from)))* };
    }
    first_of!(
        Value,
        String,
        &'static str,
        bool,
        i32,
        i64,
        u8,
        u16,
        u32,
        u64,
        usize,
        f64,
        PathBuf,
        Vec<String>
    )
}
