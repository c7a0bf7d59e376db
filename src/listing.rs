//! The walk that lists a value's settings, for every report and page that shows them.
//!
//! A value is either *split* into rows for its parts, or shown whole in one row. Given
//!
//! ```text
//! struct App { log: Log, hosts: Vec<String>, #[managed(secret)] db: Db }
//! ```
//!
//! the rows are `log.level`, `log.file`, `hosts` and `db`. A secret is never split, because its
//! keys are secret too. A [`ListingStyle`] decides which other values are.

use enhance_engine::long_paths::listed_path;
use enhance_engine::read::{Export, Sealed, View};
pub(crate) use enhance_engine::secrecy::without_keys;
use enhance_runtime::origin::Origin;
use enhance_runtime::problem::Result;
use enhance_runtime::route::{Step, Trail};
use enhance_runtime::schema::{Schema, Shape};
use enhance_runtime::secrecy::Secrecy;
use enhance_runtime::state::Rank;
use enhance_runtime::value::Value;

/// Which values a listing splits. Every style splits structs and maps.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ListingStyle {
    /// One row for each setting. This also splits enums, containers, free-form tables and the
    /// fixed value of a lazy property.
    Flat,
    /// A [`RowKind::Heading`] above the parts of each split value. Enums stay whole, and each
    /// element of a container is a [`RowKind::Element`].
    Tree,
    /// The rows of one element's table. Containers stay whole, since their elements have tables of
    /// their own, and so do internally tagged enums that are not flattened.
    #[cfg_attr(not(feature = "docs"), allow(dead_code, reason = "only the docs have tables"))]
    Table,
}

/// One row of a listing.
pub(crate) struct ListingRow<'a> {
    pub kind: RowKind<'a>,
    pub trail: &'a Trail<'a>,
    /// The value that the row is about. For a tag, that is the enum.
    pub view: View<'a>,
    /// How many headings the row is below.
    pub depth: usize,
}

/// What a [`ListingRow`] stands for.
#[derive(Clone, Copy)]
pub(crate) enum RowKind<'a> {
    /// A value that is shown whole.
    Value,
    /// The key that holds the name of an enum's variant, with that name.
    Tag(&'static str),
    /// A value whose parts follow.
    Heading,
    /// An element of a container. The walk does not enter it.
    Element(&'a Sealed),
    /// A value that must not be shown: an `internal` property, or a flattened secret map.
    Hidden,
}

impl ListingRow<'_> {
    pub fn path(&self) -> String {
        self.trail.path()
    }

    /// The value with secrets masked, or `None` if it is absent. This evaluates lazy properties,
    /// which run user code and can fail, so the walk leaves it to the caller.
    pub fn value(&self) -> Result<Option<Value>> {
        match self.kind {
            RowKind::Tag(variant) => Ok(Some(variant.into())),
            RowKind::Hidden => Ok(None),
            _ => self.view.export_part(Export::REPORT),
        }
    }

    /// The path, cut short if it is huge. A field that is flattened into the root has none, and gets
    /// its name.
    pub fn label(&self) -> String {
        let path = listed_path(self.trail);
        match self.view.property {
            Some((_, property)) if path.is_empty() => property.name().to_owned(),
            _ => path,
        }
    }

    /// Where the value was set, or `None` if it has its default.
    pub fn origin(&self) -> Option<Origin> {
        let origin = self.view.origin()?;
        Some(if has_secret_keys(self.view) { without_keys(&origin) } else { origin })
    }

    pub fn secrecy(&self) -> Secrecy {
        // Only evaluating a link shows whether it follows a secret.
        let held = self.view.is_live().then(|| self.view.peek_held().ok().flatten()).flatten();
        held.map_or(self.view.secrecy, |held| held.view().secrecy)
    }
}

/// Where `view` was set. A secret has one row even if it was set in parts, so it has the origin of
/// its last part.
pub(crate) fn last_origin(view: View<'_>) -> Option<Origin> {
    let mut origin = view.origin();
    if view.secrecy.is_secret() {
        view.walk(&Trail::Root(""), &mut |_, part| origin = part.origin().or(origin.take()));
    }
    origin.map(|origin| if has_secret_keys(view) { without_keys(&origin) } else { origin })
}

/// Whether `view` is a secret with map keys, which are secret too.
pub(crate) fn has_secret_keys(view: View<'_>) -> bool {
    view.secrecy.is_secret() && view.schema.any_nested(Schema::is_keyed)
}

/// Lists `view`, which is at `path`.
pub(crate) fn list(
    view: View<'_>,
    path: &str,
    style: ListingStyle,
    visit: &mut dyn FnMut(ListingRow<'_>),
) {
    ListingWalk { style, visit, shown: 0 }.value(view, &Trail::Root(path), 0);
}

/// Lists only the parts of `view`, for a caller that has already written a heading for it.
pub(crate) fn list_parts(
    view: View<'_>,
    path: &str,
    style: ListingStyle,
    visit: &mut dyn FnMut(ListingRow<'_>),
) {
    ListingWalk { style, visit, shown: 0 }.parts(view, &Trail::Root(path), 0);
}

struct ListingWalk<'v> {
    style: ListingStyle,
    visit: &'v mut dyn FnMut(ListingRow<'_>),
    /// How many rows there have been, not counting hidden ones.
    shown: usize,
}

impl ListingWalk<'_> {
    fn emit(&mut self, kind: RowKind<'_>, view: View<'_>, trail: &Trail<'_>, depth: usize) {
        if !matches!(kind, RowKind::Hidden) {
            self.shown += 1;
        }
        (self.visit)(ListingRow { kind, trail, view, depth });
    }

    fn value(&mut self, view: View<'_>, trail: &Trail<'_>, depth: usize) {
        if view.is_internal() {
            return self.emit(RowKind::Hidden, view, trail, depth);
        }
        let shown_before = self.shown;
        if !view.secrecy.is_secret() && self.style.splits(view, trail) {
            self.split(view, trail, depth);
        }
        if self.shown > shown_before {
            return;
        }
        // The value is not split, or it has no parts to show, as in `labels = {}`.
        if self.style.shows_whole(view, trail) {
            self.emit(RowKind::Value, view, trail, depth);
        } else if view.secrecy.is_secret() {
            self.emit(RowKind::Hidden, view, trail, depth);
        }
    }

    fn split(&mut self, view: View<'_>, trail: &Trail<'_>, mut depth: usize) {
        let inner = view.unwrapped();
        if let Shape::Lazy(_) = inner.schema.shape {
            if let Ok(Some(held)) = inner.peek_held()
                && !held.view().secrecy.is_secret()
                && splits_in_flat_list(held.view().unwrapped())
            {
                self.split(held.view(), trail, depth);
            }
            return;
        }
        if self.style == ListingStyle::Tree && !is_flattened(trail) {
            self.emit(RowKind::Heading, view, trail, depth);
            depth += 1;
        }
        if let Some(members) = inner.members()
            && let Some((tag, variant)) = members.tag().zip(members.variant)
        {
            let trail = Trail::Below(trail, Step::Key(tag));
            self.emit(RowKind::Tag(variant.name), inner, &trail, depth);
        }
        self.parts(inner, trail, depth);
    }

    fn parts(&mut self, view: View<'_>, trail: &Trail<'_>, depth: usize) {
        let is_tree = self.style == ListingStyle::Tree;
        if let Shape::Container(container) = &view.schema.shape {
            for (position, element) in view.elements().into_iter().enumerate() {
                let step = if container.is_named {
                    Step::Key(element.name())
                } else {
                    Step::Index(position)
                };
                let trail = Trail::Below(trail, step);
                if is_tree {
                    self.emit(RowKind::Element(element), element.view(), &trail, depth);
                } else {
                    self.value(element.view(), &trail, depth);
                }
            }
        }
        view.each_part_on(trail, &mut |trail, part| {
            // A tree labels rows by name, and the inside of an option or a newtype has none.
            if !(is_tree && matches!(trail, Trail::Below(_, Step::Inner))) {
                self.value(part, trail, depth);
            }
        });
    }
}

impl ListingStyle {
    /// Whether `view` is split, provided that it is not secret.
    fn splits(self, view: View<'_>, trail: &Trail<'_>) -> bool {
        let inner = view.unwrapped();
        match self {
            Self::Flat => view.state.rank != Rank::Absent && splits_in_flat_list(inner),
            Self::Tree => splits_in_tree(inner),
            Self::Table => splits_in_table(inner, trail),
        }
    }

    /// Whether a value whose parts gave no rows gets a row itself. A flattened table usually does
    /// not, because it has no name of its own.
    fn shows_whole(self, view: View<'_>, trail: &Trail<'_>) -> bool {
        let inner = view.unwrapped();
        let is_flattened = is_flattened(trail);
        match self {
            Self::Flat => {
                let is_table = matches!(inner.schema.shape, Shape::Struct(_) | Shape::Map(_));
                let is_nameless = is_flattened || trail.path().is_empty();
                view.secrecy.is_secret() || !is_table || !is_nameless
            }
            Self::Tree => view.secrecy.is_secret() || !is_flattened || !splits_in_tree(inner),
            Self::Table => {
                !is_flattened || !splits_in_table(inner, trail) || inner.members().is_some()
            }
        }
    }
}

fn splits_in_flat_list(view: View<'_>) -> bool {
    match &view.schema.shape {
        Shape::Struct(_) | Shape::Map(_) | Shape::Enum(_) => true,
        Shape::Container(_) => !view.has_unbuilt_elements(),
        Shape::List(list) => {
            list.kind.has_positions() && (list.element)().core().all_properties().next().is_some()
        }
        Shape::Lazy(_) => !view.is_live(),
        Shape::Dynamic => !matches!(view.value.downcast_ref(), Some(Value::List(_))),
        _ => false,
    }
}

fn splits_in_tree(view: View<'_>) -> bool {
    match &view.schema.shape {
        Shape::Struct(_) | Shape::Container(_) => true,
        Shape::Map(_) => has_parts(view),
        Shape::List(list) => {
            let element = (list.element)().core();
            matches!(element.shape, Shape::Struct(_) | Shape::Container(_)) && has_parts(view)
        }
        _ => false,
    }
}

fn splits_in_table(view: View<'_>, trail: &Trail<'_>) -> bool {
    match &view.schema.shape {
        Shape::Struct(_) | Shape::Map(_) => true,
        Shape::Enum(_) => {
            is_flattened(trail) || view.members().is_some_and(|members| members.tag().is_none())
        }
        Shape::List(list) => {
            list.kind.has_positions() && !(list.element)().core().properties().is_empty()
        }
        _ => false,
    }
}

fn has_parts(view: View<'_>) -> bool {
    let mut has_parts = false;
    view.each_part(&mut |_, _| has_parts = true);
    has_parts
}

fn is_flattened(trail: &Trail<'_>) -> bool {
    matches!(trail, Trail::Below(_, Step::Flattened(_)))
}
