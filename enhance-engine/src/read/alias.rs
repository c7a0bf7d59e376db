//! Showing a closed value under another path, which is how a model imports it.

use std::sync::Arc;

use enhance_runtime::erased::mismatch;
use enhance_runtime::route::Route;
use enhance_runtime::state::State;

use super::readable::CastChain;
use super::sealed::{KeepAlive, Original, Sealed};
use crate::model_id::ModelId;

/// The part of `sealed` at `route`, as an element at `path`. Nothing is copied, so it has the same
/// origins, providers and secrets. It can be read as the original's traits and as `views`.
pub fn alias(
    sealed: &Arc<Sealed>,
    route: Route,
    path: Arc<str>,
    model: Option<ModelId>,
    mut views: Option<Arc<CastChain>>,
) -> Sealed {
    let view = sealed.view().follow(&route).unwrap_or_else(|| mismatch());
    for cast in CastChain::iter(view.cast) {
        CastChain::add(&mut views, cast);
    }
    Sealed {
        path,
        model,
        schema: view.schema,
        state: State::default(),
        cast: views,
        type_name: sealed.type_name.clone().filter(|_| route.is_empty()),
        scope: sealed.scope.clone(),
        warnings: Box::default(),
        history: Box::default(),
        secrecy: view.secrecy,
        value: Box::new(Original { sealed: Arc::clone(sealed), route }),
        secrets: Default::default(),
        keep_alive: KeepAlive::new(vec![Arc::clone(sealed)]),
    }
}
