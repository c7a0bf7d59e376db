//! The way from a node's root to one of its parts. Unlike a property path, a route also passes
//! through what files do not show, such as options and flattened fields.
//!
//! For `peers: Option<Vec<Peer>>`, the path `peers[1].port` has the route
//! `Field(0, "peers"), Inner, Index(1), Field(2, "port")`.

use crate::path::{push_index, push_key};
use crate::secrecy::{MASK, Secrecy};

/// The name under which extra properties are gathered.
pub const EXT: &str = "ext";

/// The key that lists the collections which a table replaces instead of adding to.
pub const REPLACE: &str = "$replace";

/// The key of a table of additions to the collections beside it.
pub const ADD: &str = "$add";

/// The key of a table of removals from the collections beside it.
pub const REMOVE: &str = "$remove";

/// The key under which a file orders the elements of a `ModelMap`.
pub const ORDER: &str = "$order";

/// The key that names the registered type of a container's element.
pub const TYPE_KEY: &str = "type";

/// One step of a route, with names held as `S`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Step<S> {
    /// To the property at a position, which paths show by this name.
    Field(usize, &'static str),
    /// To the flattened property or the newtype variant's field at a position. Paths do not show it.
    Flattened(usize),
    /// Into an option, a newtype or a box.
    Inner,
    /// To a list's element.
    Index(usize),
    /// To a map's entry, or a container's element.
    Key(S),
    /// To an extension, or a property of a dynamic one.
    Extension(S),
    /// To an extra property.
    Extra(S),
    /// Stays on the same value, but adds a name to the path, such as that of an enum's variant.
    Label(&'static str),
}

/// The steps from a root to a part.
pub type Route = Vec<Step<String>>;

impl<S: AsRef<str>> Step<S> {
    fn map<'a, T>(&'a self, name: impl FnOnce(&'a str) -> T) -> Step<T> {
        match self {
            Self::Field(position, shown) => Step::Field(*position, shown),
            Self::Flattened(position) => Step::Flattened(*position),
            Self::Inner => Step::Inner,
            Self::Index(position) => Step::Index(*position),
            Self::Key(key) => Step::Key(name(key.as_ref())),
            Self::Extension(key) => Step::Extension(name(key.as_ref())),
            Self::Extra(key) => Step::Extra(name(key.as_ref())),
            Self::Label(shown) => Step::Label(shown),
        }
    }

    /// Borrows the name.
    pub fn borrowed(&self) -> Step<&str> {
        self.map(|name| name)
    }

    /// Copies the name.
    pub fn owned(&self) -> Step<String> {
        self.map(str::to_owned)
    }

    /// Appends the step to a printed path.
    pub fn print(&self, path: &mut String) {
        match self.borrowed() {
            Step::Inner | Step::Flattened(_) => {}
            Step::Index(position) => push_index(path, position),
            Step::Field(_, name) | Step::Label(name) => push_key(path, name),
            Step::Key(name) | Step::Extension(name) => push_key(path, name),
            Step::Extra(name) => {
                push_key(path, EXT);
                push_key(path, name);
            }
        }
    }
}

/// The printed path of what `route` leads to from `root`.
pub fn print_route(root: &str, route: &[Step<String>]) -> String {
    let mut path = root.to_owned();
    for step in route {
        step.print(&mut path);
    }
    path
}

/// A route that lives on the stack, so that keeping track of it allocates nothing.
#[derive(Clone, Copy)]
pub enum Trail<'a> {
    /// The start, with its printed path.
    Root(&'a str),
    /// One step on.
    Below(&'a Trail<'a>, Step<&'a str>),
    /// On to the entry of a secret map, whose key is not printed.
    Hidden(&'a Trail<'a>, &'a str),
}

impl<'a> Trail<'a> {
    /// One step on from a value with this `secrecy`.
    #[inline]
    pub fn below(&'a self, step: Step<&'a str>, secrecy: Secrecy) -> Self {
        match step {
            Step::Key(key) if secrecy.is_secret() => Self::Hidden(self, key),
            _ => Self::Below(self, step),
        }
    }

    /// The printed path.
    pub fn path(&self) -> String {
        self.path_with_room(0)
    }

    /// `room` is the length of what will be appended, so that the path is allocated once.
    fn path_with_room(&self, room: usize) -> String {
        match self {
            Self::Root(root) => String::with_capacity(root.len() + room) + root,
            Self::Below(parent, step) => {
                let own = match step {
                    Step::Field(_, name) | Step::Key(name) => ".".len() + name.len(),
                    _ => 0,
                };
                let mut path = parent.path_with_room(room + own);
                step.print(&mut path);
                path
            }
            Self::Hidden(parent, _) => parent.path_of(MASK),
        }
    }

    /// The printed path of the part called `key`.
    pub fn path_of(&self, key: &str) -> String {
        Trail::Below(self, Step::Key(key)).path()
    }

    /// The steps from the root.
    pub fn route(&self) -> Route {
        match self {
            Self::Root(_) => Route::new(),
            Self::Below(parent, step) => {
                let mut route = parent.route();
                route.push(step.owned());
                route
            }
            Self::Hidden(parent, key) => Trail::Below(parent, Step::Key(key)).route(),
        }
    }
}
