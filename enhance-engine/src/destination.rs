//! Where a path leads by types alone, for when there is no value to look at: inside an unset
//! `Option`, or before a model's rules have run.
//!
//! Without a value, any variant of an enum may be the one in use, so a path can have several
//! destinations. In `#[managed(tag = "type")] enum Store { Disk { key: PathBuf }, Cloud { key: String } }`,
//! the path `key` has two.

use enhance_runtime::names::{Matches, Spelling};
use enhance_runtime::path::Segment;
use enhance_runtime::schema::{Declared, Members, Schema, Shape, Tagging, variant_named};
use enhance_runtime::secrecy::Secrecy;

/// More flattened fields than this within one segment can only be a type that flattens itself.
const DEEPEST_FLATTENING: usize = 32;

/// How far a path leads.
#[derive(Clone, Copy)]
pub struct Destination {
    /// The type of the last part that was reached.
    pub schema: &'static Schema,
    /// How many segments lead to that part.
    pub depth: usize,
    /// Why the path goes no further.
    pub stop: Stop,
    /// Whether a property on the way is marked `secret`.
    pub secrecy: Secrecy,
    /// Whether the way passes an enum, so that it exists only for some values.
    pub depends_on_variant: bool,
    owner_coerces: bool,
    is_flattened: bool,
    /// The variant that the previous segment named, in an externally tagged enum.
    variant: Option<usize>,
}

/// Why a path goes no further.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// All its segments were followed.
    Arrived,
    /// The next segment names an element of a container.
    AtContainer,
    /// The next segment is the key that names an enum's variant.
    AtTag,
    /// Only a value can tell: the next segment may be an extension, a retired key, or a part of a
    /// free-form value.
    NeedsValue,
    /// The type has no such part.
    Missing,
}

impl Destination {
    /// The start of a path, at a value of this type.
    pub fn root(schema: &'static Schema) -> Self {
        Self::inside(schema, false, false)
    }

    /// The start of a path, at a part of a larger value. See [`Schema::coerces`] for the flags.
    pub fn inside(schema: &'static Schema, owner_coerces: bool, is_flattened: bool) -> Self {
        Self {
            schema,
            depth: 0,
            stop: Stop::Arrived,
            secrecy: Secrecy::Public,
            depends_on_variant: false,
            owner_coerces,
            is_flattened,
            variant: None,
        }
    }

    /// Everywhere that `path` can lead from here. There is at least one destination, and a dead
    /// end is included only if no variant gets further.
    pub fn follow(self, path: &[Segment]) -> Vec<Self> {
        let mut open = vec![self];
        let mut stopped = Vec::new();
        for segment in path {
            let mut reached = Vec::new();
            for from in open.drain(..) {
                from.step(segment, 0, &mut reached);
            }
            for next in reached {
                let list = if next.stop == Stop::Arrived { &mut open } else { &mut stopped };
                // Variants often share a field, and duplicates would multiply at each segment.
                if !list.iter().any(|known: &Self| known.is_same(&next)) {
                    list.push(next);
                }
            }
        }
        open.append(&mut stopped);
        if open.iter().any(|destination| destination.stop != Stop::Missing) {
            open.retain(|destination| destination.stop != Stop::Missing);
        }
        open
    }

    fn is_same(&self, other: &Self) -> bool {
        let identity = |of: &Self| {
            (
                of.schema.id(),
                of.depth,
                of.stop,
                of.secrecy,
                of.owner_coerces,
                of.is_flattened,
                of.variant,
            )
        };
        identity(self) == identity(other)
    }

    fn coerces(&self) -> bool {
        self.schema.core().coerces(self.owner_coerces, self.is_flattened)
    }

    fn stopping(self, stop: Stop) -> Self {
        Self { stop, ..self }
    }

    fn element(self, schema: &'static Schema) -> Self {
        Self { schema, depth: self.depth + 1, is_flattened: false, variant: None, ..self }
    }

    /// Adds to `reached` wherever one `segment` leads. `nesting` counts the flattened fields that
    /// this segment has passed through already.
    fn step(self, segment: &Segment, nesting: usize, reached: &mut Vec<Self>) {
        let core = self.schema.core();
        match (&core.shape, segment) {
            (Shape::Container(_), _) => reached.push(self.stopping(Stop::AtContainer)),
            (Shape::Dynamic, _) => reached.push(self.stopping(Stop::NeedsValue)),
            (Shape::List(list), Segment::Index(_)) => reached.push(self.element((list.element)())),
            (Shape::Map(map), Segment::Key(_)) => reached.push(self.element((map.value)())),
            (Shape::Struct(_), _) => {
                self.step_in(Members::of_struct(core), segment, nesting, reached)
            }
            (Shape::Enum(choice), _) => {
                let from = Self { depends_on_variant: true, ..self };
                match (self.variant, choice.tagging) {
                    (Some(named), _) => {
                        from.step_in(Members::of_variant(core, named), segment, nesting, reached);
                    }
                    (None, Tagging::External) => reached.push(from.select_variant(segment)),
                    (None, Tagging::Internal(_) | Tagging::Untagged) => {
                        for position in 0..choice.variants.len() {
                            let members = Members::of_variant(core, position);
                            match members.filter(Members::is_untagged_newtype) {
                                Some(newtype) if nesting < DEEPEST_FLATTENING => {
                                    from.property(&newtype, 0).step(segment, nesting + 1, reached);
                                }
                                _ => from.step_in(members, segment, nesting, reached),
                            }
                        }
                    }
                }
            }
            _ => reached.push(self.stopping(Stop::Missing)),
        }
    }

    /// Follows the segment that names a variant of an externally tagged enum.
    fn select_variant(self, segment: &Segment) -> Self {
        let core = self.schema.core();
        let (Shape::Enum(choice), Segment::Key(name)) = (&core.shape, segment) else {
            return self.stopping(Stop::Missing);
        };
        let Matches::One(position) = variant_named(choice.variants, name, self.coerces()) else {
            return self.stopping(Stop::Missing);
        };
        let named = Self { depth: self.depth + 1, variant: Some(position), ..self };
        match Members::of_variant(core, position) {
            // The name of a newtype variant leads straight to its field.
            Some(members) if choice.variants[position].newtype_field().is_some() => {
                named.property(&members, 0)
            }
            _ => named,
        }
    }

    fn step_in(
        self,
        members: Option<Members>,
        segment: &Segment,
        nesting: usize,
        reached: &mut Vec<Self>,
    ) {
        let (Some(members), Segment::Key(name)) = (members, segment) else {
            return reached.push(self.stopping(Stop::Missing));
        };
        let is_extensible = members.owner.about.enhancements.extensible;
        match members.resolve(name, self.coerces()) {
            Some(Declared::Property(position)) => {
                reached.push(Self { depth: self.depth + 1, ..self.property(&members, position) });
            }
            Some(Declared::Flattened(position)) if nesting < DEEPEST_FLATTENING => {
                // An extension would take the name before a flattened map does.
                if is_extensible && members.properties[position].schema().is_keyed() {
                    reached.push(self.stopping(Stop::NeedsValue));
                }
                self.property(&members, position).step(segment, nesting + 1, reached);
            }
            Some(Declared::Tag) => reached.push(self.stopping(Stop::AtTag)),
            None if !is_extensible => reached.push(self.stopping(Stop::Missing)),
            _ => reached.push(self.stopping(Stop::NeedsValue)),
        }
    }

    fn property(self, members: &Members, position: usize) -> Self {
        let property = &members.properties[position];
        Self {
            schema: property.schema(),
            secrecy: property.secrecy_within(self.secrecy),
            owner_coerces: self.coerces(),
            is_flattened: property.is_flattened(),
            variant: None,
            ..self
        }
    }
}

/// The type at `path` below `root`, if the types alone decide it.
pub fn schema_at(root: &'static Schema, path: &[Segment]) -> Option<&'static Schema> {
    match Destination::root(root).follow(path)[..] {
        [only] if only.stop == Stop::Arrived && only.variant.is_none() => Some(only.schema),
        _ => None,
    }
}

/// Whether a table of this type gives the key `name` a meaning of its own: as a property, an alias,
/// a flattened name or a tag.
pub fn declares(schema: &'static Schema, name: &str) -> bool {
    let Some(members) = Members::of_struct(schema.core()) else { return false };
    let coerces = members.owner.about.enhancements.coerce;
    [Spelling::Exact, Spelling::Loose]
        .into_iter()
        .any(|spelling| members.find(name, spelling, coerces).is_some())
}
