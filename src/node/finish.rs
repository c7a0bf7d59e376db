//! The end of a node's configuration.

use std::sync::Arc;

use enhance_engine::handle::Closed;
use enhance_engine::read::{KeepAlive, Sealed};
use enhance_engine::write::{Cursor, Session};
use enhance_runtime::erased::{Boxed, mismatch};
use enhance_runtime::field::Managed;
use enhance_runtime::origin::Origin;
use enhance_runtime::problem::Result;
use enhance_runtime::schema::Schema;
use enhance_runtime::secrecy::Secrecy;
use enhance_runtime::state::State;

use super::Node;

/// A node, taken apart for a model.
#[allow(missing_docs)]
pub struct Parts {
    pub value: Boxed,
    pub state: State,
    pub session: Session,
}

impl Parts {
    /// Makes a finished node of type `schema` read-only.
    pub(crate) fn seal(self, schema: &'static Schema) -> Sealed {
        Sealed {
            path: "".into(),
            model: None,
            value: self.value,
            schema,
            state: self.state,
            cast: None,
            type_name: None,
            scope: self.session.scope,
            warnings: self.session.warnings.into(),
            history: self.session.history.unwrap_or_default().into(),
            secrecy: Secrecy::Public,
            secrets: Default::default(),
            keep_alive: KeepAlive::default(),
        }
    }
}

impl<T: Managed> Node<T> {
    /// Ends the configuration and gives the plain value. Containers build their elements, and lazy
    /// properties become final on their first read.
    ///
    /// # Errors
    ///
    /// Every required property that is not set, default that was rejected, and value that a
    /// validator rejects.
    #[track_caller]
    pub fn finish(mut self) -> Result<T> {
        // Unlike `?` or `map`, a match adds no function for users to compile for each type.
        match finish(self.cursor()) {
            Ok(()) => Ok(self.value),
            Err(error) => Err(error),
        }
    }

    /// Like [`finish`](Self::finish), but keeps the origins, warnings and extensions too.
    ///
    /// # Errors
    ///
    /// As for `finish`.
    #[track_caller]
    pub fn close(mut self) -> Result<Closed<T>> {
        finish(self.cursor())?;
        let sealed = self.into_parts().seal(T::schema());
        Ok(Closed::of(&Arc::new(sealed), &[]).unwrap_or_else(|| mismatch()))
    }

    #[doc(hidden)]
    pub fn into_parts(self) -> Parts {
        Parts { value: Box::new(self.value), state: self.state, session: self.session }
    }
}

/// Not generic over the node's type, so that users compile it once.
#[track_caller]
fn finish(cursor: Cursor<'_>) -> Result<()> {
    let origin = Origin::caller();
    cursor.run(|cursor| cursor.finish(&origin))
}
