//! Places: paths in a file, with wildcards for the keys that a user chooses.

use enhance_runtime::path::push_key;
use enhance_runtime::route::TYPE_KEY;
use enhance_runtime::schema::Tagging;

/// The steps from the top of a file to a value, such as `stages.<name>.retries`.
#[derive(Clone, Default, PartialEq, Eq)]
pub(in crate::docs) struct PlacePattern(pub Vec<PlaceStep>);

#[derive(Clone, PartialEq, Eq)]
pub(in crate::docs) enum PlaceStep {
    Key(String),
    /// To any entry of a map.
    AnyKey,
    /// To any element of a named container.
    AnyName,
    /// To an element of a list.
    Index,
    /// To an element of a set, which no path reaches.
    Member,
    /// Stays in the same table, which must have this key with this value.
    Tag(&'static str, String),
}

impl PlacePattern {
    pub fn then(&self, step: PlaceStep) -> Self {
        Self(self.0.iter().cloned().chain([step]).collect())
    }

    pub fn key(&self, key: &str) -> Self {
        self.then(PlaceStep::Key(key.to_owned()))
    }

    /// As a property path, with words in angle brackets for what a user chooses.
    pub fn path(&self) -> String {
        let mut path = String::new();
        for step in &self.0 {
            let dot = if path.is_empty() { "" } else { "." };
            match step {
                PlaceStep::Key(key) => push_key(&mut path, key),
                PlaceStep::AnyKey => path.extend([dot, "<key>"]),
                PlaceStep::AnyName => path.extend([dot, "<name>"]),
                PlaceStep::Index => path.push_str("[0]"),
                PlaceStep::Member => path.push_str("[]"),
                PlaceStep::Tag(..) => {}
            }
        }
        path
    }

    /// The tag of each enclosing enum, with the variant that it must name.
    pub fn tags(&self) -> impl Iterator<Item = (Self, &str)> {
        self.0.iter().enumerate().filter_map(|(at, step)| match (step, &self.0[..at]) {
            (PlaceStep::Tag(TYPE_KEY, _), [.., PlaceStep::AnyName]) => None,
            (PlaceStep::Tag(tag, name), way) => Some((Self(way.to_vec()).key(tag), name.as_str())),
            _ => None,
        })
    }

    /// The `type` key of each enclosing element that a user creates, with the type that it names.
    pub fn element_types(&self) -> impl Iterator<Item = (Self, &str)> {
        self.0.iter().enumerate().filter_map(|(at, step)| match (step, &self.0[..at]) {
            (PlaceStep::Tag(TYPE_KEY, name), way @ [.., PlaceStep::AnyName]) => {
                Some((Self(way.to_vec()).key(TYPE_KEY), name.as_str()))
            }
            _ => None,
        })
    }

    /// The place of a variant's fields, for an enum at this place.
    pub fn in_variant(&self, tagging: Tagging, name: &str) -> Self {
        match tagging {
            Tagging::External => self.key(name),
            Tagging::Internal(tag) => self.then(PlaceStep::Tag(tag, name.to_owned())),
            Tagging::Untagged => self.clone(),
        }
    }
}
