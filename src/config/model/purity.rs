//! What the rules of a source depend on, for the cache.

use std::sync::{Arc, OnceLock};

use enhance_runtime::origin::{Origin, Place};
use enhance_runtime::write::Dialect;

use crate::config::Source;
use crate::config::source::Input;
use crate::model::rule::Purity;

/// Stands for one layer and the way that it is read.
pub(super) struct Fingerprint {
    source: Source,
    origin: Origin,
    dialect: Dialect,
    /// All the rules of a file share it, so the text is hashed once and not once a table.
    digest: OnceLock<Vec<u8>>,
}

impl Fingerprint {
    /// `origin` is that of the layer as a whole.
    pub fn new(source: &Source, origin: &Origin, dialect: &Dialect) -> Arc<Self> {
        let (source, origin, dialect) = (source.clone(), origin.clone(), dialect.clone());
        Arc::new(Self { source, origin, dialect, digest: OnceLock::new() })
    }

    /// For a rule of this layer, which also reads the environment `variables` that are described.
    pub fn purity(self: &Arc<Self>, variables: String) -> Purity {
        let layer = Arc::clone(self);
        Purity::Data(Arc::new(move |feed| {
            feed(layer.digest.get_or_init(|| digest(layer.describe())));
            feed(variables.as_bytes());
        }))
    }

    fn describe(&self) -> String {
        let content = match (self.origin.place(), &self.source.input) {
            (Place::Text { text, .. }, _) => text.text().to_owned(),
            (_, Input::Value(value, _)) => format!("{value:?}"),
            (_, Input::Arguments(arguments)) => format!("{arguments:?}"),
            _ => String::new(),
        };
        let options = &self.source.options;
        let flags = (options.interpolates, options.allows_extends, options.warns_on_unknown_keys);
        let manner = (&self.source, options.format, options.limits, flags, &self.dialect.scope);
        format!("{:?} {manner:?}\n{content}", self.origin.to_string())
    }
}

#[cfg(feature = "cache")]
fn digest(description: String) -> Vec<u8> {
    <sha2::Sha256 as sha2::Digest>::digest(description).to_vec()
}

/// With no cache, nothing asks.
#[cfg(not(feature = "cache"))]
fn digest(description: String) -> Vec<u8> {
    description.into_bytes()
}
