//! Reading what a link leads to, once its element has closed.

use std::path::PathBuf;
use std::sync::Arc;

use enhance_engine::read::{Export, Sealed, View};
use enhance_runtime::erased::Erased;
use enhance_runtime::problem::{Problem, ProblemKind, Result};
use enhance_runtime::schema::Shape;
use enhance_runtime::value::Value;

use crate::model::graph::store::Link;
use crate::model::rule::{Input, InputEvaluation, TypeRef};

pub fn whole_input(sealed: Arc<Sealed>) -> Input {
    Input { sealed, route: Vec::new(), value: None, rest: Box::default(), on_demand: None }
}

/// What a settled link leads to in its closed element. This may read a lazy property.
pub fn read_input(sealed: Arc<Sealed>, link: &Link) -> Result<Input> {
    if link.is_all_of(&sealed) {
        return Ok(whole_input(sealed));
    }
    let placed = |problem: Problem| problem.with_origin(link.origin.clone());
    let view = sealed.view();
    let found =
        view.locate(&link.rest).map_err(|not_found| placed(not_found.problem(&sealed.path)))?;
    let rest = found.rest.into();
    let (route, value) = match link.wanted {
        Some(TypeRef { wanted, .. }) => {
            let Some(typed) = found.unwrap_to(wanted.test) else {
                return Err(placed(wanted.mismatch(view, &sealed.path, &link.rest)).into());
            };
            (typed.route, None)
        }
        None if matches!(view.schema.shape, Shape::Opaque) => {
            let value = plain_value(view.value).ok_or_else(|| placed(needs_type(&sealed)))?;
            (found.route, Some(value))
        }
        None if link.evaluation == InputEvaluation::OnDemand
            && found.rest.is_empty()
            && has_live_link(found.view) =>
        {
            let route = found.route;
            return Ok(Input { route, on_demand: Some(Box::default()), ..whole_input(sealed) });
        }
        None => {
            let value = found.value(&sealed.path, Export::READ)?;
            (found.route, Some(value))
        }
    };
    Ok(Input { sealed, route, value, rest, on_demand: None })
}

fn has_live_link(view: View<'_>) -> bool {
    let mut is_live = false;
    view.walk_with_elements(&mut |_, part| is_live |= part.is_live());
    is_live
}

fn needs_type(unmanaged: &Sealed) -> Problem {
    let message = format!(
        "`{}` is an unmanaged {}, so it can only be read by its type",
        unmanaged.path,
        unmanaged.schema.name()
    );
    Problem::new(ProblemKind::WrongType, message).with_path(&*unmanaged.path)
}

/// An unmanaged value as a `Value`, if it has one of a few common types.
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
