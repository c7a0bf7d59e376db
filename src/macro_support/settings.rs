//! What a cacheable rule that takes `&self` depends on: its plugin's settings.

use std::hash::{Hash, Hasher};

use super::BorrowedPlace;
use crate::model::rule::Purity;

/// Tells a plugin that can be hashed from one that cannot.
pub trait HasPurity {
    /// The purity of its cacheable rules that take `&self`.
    fn __purity(self) -> Purity;
}

impl<P: Hash> HasPurity for &BorrowedPlace<'_, P> {
    fn __purity(self) -> Purity {
        let mut settings = HashedBytes(Vec::new());
        self.0.hash(&mut settings);
        Purity::data(move |feed| feed(&settings.0))
    }
}

/// Nothing could tell that its settings have changed, so it is cached only if it has none.
impl<P> HasPurity for BorrowedPlace<'_, P> {
    fn __purity(self) -> Purity {
        if size_of::<P>() == 0 { Purity::Code } else { Purity::Unknown }
    }
}

/// Keeps all that is written to it, because the cache needs more than 64 bits.
struct HashedBytes(Vec<u8>);

impl Hasher for HashedBytes {
    fn write(&mut self, bytes: &[u8]) {
        self.0.extend_from_slice(bytes);
    }

    fn finish(&self) -> u64 {
        let mut hasher = std::hash::DefaultHasher::new();
        hasher.write(&self.0);
        hasher.finish()
    }
}
