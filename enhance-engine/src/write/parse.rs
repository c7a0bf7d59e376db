//! Converting an argument's text without writing it anywhere.

use enhance_runtime::conversion::PathHandling;
use enhance_runtime::data::Data;
use enhance_runtime::origin::Origin;
use enhance_runtime::route::Trail;
use enhance_runtime::schema::Schema;
use enhance_runtime::scope::Scope;
use enhance_runtime::source::SourceOptions;
use enhance_runtime::state::Rank;
use enhance_runtime::value::Value;

use super::build::build;
use super::context::{Inherited, WriteContext};
use super::dispatch::apply;
use super::mode::{Routines, WriteMode};
use super::session::Session;
use crate::read::{Export, View};

/// The value that an argument with this `text` gives a `schema`, or `None` if that rejects it.
pub fn parse_untyped(
    schema: &'static Schema,
    text: &str,
    scope: Scope,
    paths: PathHandling,
) -> Option<Value> {
    let inherited = Inherited { paths, ..Inherited::root(schema) };
    let mut context =
        WriteContext { session: &mut Session::new(scope), trail: Trail::Root(""), inherited };
    let mode = WriteMode {
        source: &SourceOptions::CODE,
        rank: Rank::Set,
        routines: &Routines { apply, build },
    };
    let item = Data::UntypedText(text.to_owned()).at(Origin::caller());
    let built = build(&mut context, schema, item, mode)?;
    View::new(&*built.value, schema, &built.state).export(Export::READ).ok()
}
