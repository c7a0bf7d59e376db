//! Following inputs through variables.
//!
//! In `let pack = $("tasks.pack"); depends_on(pack)`, the variable holds only a table. Its Rhai tag,
//! which stays with a value when it is copied, says which input that table is. These tags are
//! negative, since the positive ones are for the spellings of floats.

use std::collections::HashMap;
use std::sync::Arc;

use enhance_engine::secrecy::{CopiedValue, combined};
use enhance_runtime::origin::Derivation;
use enhance_runtime::secrecy::Secrecy;
use enhance_runtime::value::Value;
use rhai::{Dynamic, Scope};

use crate::script::syntax::Code;

/// What gave a value its tag.
#[derive(Clone, Copy)]
pub(super) enum Tagger<'a> {
    /// The input with this index.
    Input(usize),
    /// The `let` that has this code.
    Declaration(&'a Code),
}

impl Tagger<'_> {
    fn tag(self) -> i64 {
        match self {
            Self::Input(index) => -1 - 2 * index as i64,
            Self::Declaration(code) => -2 - 2 * code.index as i64,
        }
    }
}

/// What a tagged value was made from.
pub(super) struct ValueHistory {
    /// The input, or the part of one, that the value was when it got its tag.
    copy: Option<CopiedValue>,
    /// It is never secret, since a value is searched for secrets when it is written.
    derivation: Derivation,
}

impl ValueHistory {
    pub fn of_copy(copy: CopiedValue) -> Self {
        Self { derivation: public(&copy.derivation()), copy: Some(copy) }
    }

    /// The derivation of what `code` computes from the value.
    fn derivation_in(&self, code: &Code) -> Derivation {
        match &self.copy {
            Some(copy) if copy.value().as_map().is_some() => copy.derivation_through(&code.keys),
            _ => self.derivation.clone(),
        }
    }

    /// The history of a value that is computed from `parts`, unless there are none.
    pub fn of_parts(parts: &[Derivation]) -> Option<Self> {
        combined(parts).map(|derivation| Self { copy: None, derivation: public(&derivation) })
    }
}

fn public(derivation: &Derivation) -> Derivation {
    Derivation { secrecy: Secrecy::Public, ..derivation.clone() }
}

/// The histories by tag. A deferred block shares those of the variables that it captured.
#[derive(Clone, Default)]
pub(super) struct ValueHistories(Arc<HashMap<i64, Arc<ValueHistory>>>);

impl ValueHistories {
    /// Tags `value`. A copy is the same on each pass of a loop, so `history` gives it only once.
    pub fn tag(
        &mut self,
        value: &mut Dynamic,
        tagger: Tagger<'_>,
        history: impl FnOnce() -> Option<ValueHistory>,
    ) {
        let tag = tagger.tag();
        if value.tag() > 0 {
            return;
        }
        if self.0.get(&tag).is_none_or(|known| known.copy.is_none()) {
            let Some(history) = history() else { return };
            Arc::make_mut(&mut self.0).insert(tag, Arc::new(history));
        }
        value.set_tag(tag.try_into().unwrap_or_default());
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    fn of(&self, value: &Dynamic) -> Option<&ValueHistory> {
        // A variable that a closure uses is shared, and only its content has the tag.
        let tag = value.read_lock::<Dynamic>()?.tag();
        self.0.get(&i64::from(tag)).map(|history| &**history)
    }

    pub fn knows(&self, value: &Dynamic) -> bool {
        self.of(value).is_some()
    }

    /// The input that `tagged` is, if the script has not altered it. `value` is its content.
    pub fn copy_in(&self, tagged: &Dynamic, value: &Value) -> Option<CopiedValue> {
        self.of(tagged)?.copy.as_ref().filter(|copy| copy.value() == value).cloned()
    }

    /// The derivations of the variables that `code` mentions.
    pub fn of_variables(&self, code: &Code, variables: &Scope<'_>) -> Vec<Derivation> {
        if self.is_empty() {
            return Vec::new();
        }
        let histories = code.words.iter().filter_map(|word| self.of(variables.get(word)?));
        histories.map(|history| history.derivation_in(code)).collect()
    }
}
