//! `global::NAME`, by which a function reads a constant of the top level.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rhai::{Dynamic, Engine, EvalAltResult, Position};

use super::{Evaluated, ValueConverter};
use crate::script::limits::Limit;
use crate::script::syntax::GLOBAL_FUNCTION;

type Values = Arc<BTreeMap<String, Arc<Dynamic>>>;

/// The constants declared so far. Each is a deep copy that shares nothing with the script's
/// variables.
#[derive(Default)]
pub struct Constants(Arc<Mutex<Values>>);

impl Constants {
    fn values(&self) -> MutexGuard<'_, Values> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn declare(&self, name: &str, detached: Dynamic) {
        Arc::make_mut(&mut self.values()).insert(name.to_owned(), Arc::new(detached));
    }

    /// The current constants. Later declarations do not affect the snapshot.
    pub fn snapshot(&self) -> Self {
        Self(Arc::new(Mutex::new(Arc::clone(&self.values()))))
    }

    pub(super) fn register(&self, engine: &mut Engine, converter: ValueConverter) {
        let constants = Self(Arc::clone(&self.0));
        engine.register_fn(GLOBAL_FUNCTION, move |name: &str| -> Evaluated {
            let value = constants.values().get(name).cloned().ok_or_else(|| {
                EvalAltResult::ErrorVariableNotFound(format!("global::{name}"), Position::NONE)
            })?;
            Ok(converter.detached(&value).map_err(Limit::stop)?.into_read_only())
        });
    }
}
