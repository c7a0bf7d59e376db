//! A value together with its scope, its origins and its extensions.

mod by_name;
mod finish;
pub mod report;

use std::fmt;
use std::ops::Deref;

pub use finish::Parts;

use crate::cursor::Cursor;
use crate::field::Blank;
use crate::managed::{Configurable, Dsl, Managed};
use crate::origin::Origin;
use crate::problem::{Problem, Result};
use crate::read::{Export, View};
use crate::scope::Scope;
use crate::session::Session;
use crate::state::{Rank, State};
use crate::value::Value;
use crate::write::{Dialect, How};

/// A `T` that is being configured, with what the plain struct does not hold: its scope, where each
/// value came from, its warnings and its extensions. It derefs to the `T`.
///
/// ```
/// use enhance::prelude::*;
///
/// #[derive(Managed)]
/// #[enhance(coerce)]
/// struct Fetch {
///     #[managed(default = 3)]
///     retries: u32,
///     mirrors: Vec<String>,
/// }
///
/// let mut fetch = Node::<Fetch>::new(Scope::global());
/// fetch.load(Source::toml("mirrors = ['eu']"))?;
/// fetch.add("mirrors", "us")?;
/// fetch.set("retries", "5")?;
///
/// let fetch: Fetch = fetch.finish()?;
/// assert_eq!((fetch.retries, fetch.mirrors.len()), (5, 2));
/// # Ok::<(), enhance::Error>(())
/// ```
pub struct Node<T> {
    value: T,
    state: State,
    session: Session,
}

/// Something that a node can load: a `Source`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be loaded",
    note = "pass a `Source`, such as `Source::file(path)`"
)]
pub trait Load {
    #[doc(hidden)]
    fn load_into(self, target: &mut Cursor<'_>);
}

impl<T: Managed> Node<T> {
    /// A `T` with its defaults, whose relative paths resolve in `scope`.
    pub fn new(scope: Scope) -> Self
    where
        T: Blank,
    {
        let mut node =
            Self { value: T::blank(), state: State::default(), session: Session::new(scope) };
        node.cursor().initialise();
        node
    }

    /// A node around a value that Rust code made. All its properties count as set.
    ///
    /// # Errors
    ///
    /// It holds a path that `scope` cannot resolve.
    #[track_caller]
    pub fn with_value(scope: Scope, value: T) -> Result<Self> {
        let mut node = Self { value, state: State::default(), session: Session::new(scope) };
        node.cursor().adopt(Some(&Origin::caller()), How::new(&Dialect::CODE, Rank::Set));
        node.session.take_problems().map(|()| node)
    }

    fn cursor(&mut self) -> Cursor<'_> {
        Cursor::root(&mut self.value, T::schema(), &mut self.state, &mut self.session, "")
    }

    #[doc(hidden)]
    pub fn view(&self) -> View<'_> {
        View::new(&self.value, T::schema(), &self.state)
    }

    /// Writes through the type's handle.
    ///
    /// # Errors
    ///
    /// Every write in the block that was refused, each with its file and line. The other writes
    /// stand.
    pub fn configure(&mut self, action: impl FnOnce(&mut Dsl<'_, T>)) -> Result<()>
    where
        T: Configurable,
    {
        self.cursor().run(|cursor| action(&mut T::handle(cursor.reborrow())))
    }

    /// Applies a file or another source.
    ///
    /// # Errors
    ///
    /// Everything that is wrong with the source. The node is then as it was.
    pub fn load(&mut self, source: impl Load) -> Result<()> {
        self.cursor().load(source)
    }

    /// Where the property at `path` got its value, unless it still has its default.
    pub fn origin(&self, path: &str) -> Option<Origin> {
        self.view().origin_at(path)
    }

    /// The value as data that loads back, without secrets and `internal` properties.
    ///
    /// # Errors
    ///
    /// A lazy property failed, or a container's elements are not built yet.
    pub fn export(&self) -> Result<Value> {
        self.view().export(Export::NODE)
    }

    /// [`export`](Self::export) with the secrets.
    ///
    /// # Errors
    ///
    /// As for `export`.
    pub fn export_with_secrets(&self) -> Result<Value> {
        self.view().export(Export::NODE.with_secrets())
    }

    /// The warnings so far, in order.
    pub fn warnings(&self) -> &[Problem] {
        &self.session.warnings
    }

    /// The scope that relative paths resolve in.
    pub fn scope(&self) -> &Scope {
        &self.session.scope
    }

    /// The one extension of type `E`.
    ///
    /// # Errors
    ///
    /// There is none, or there are several.
    pub fn extension<E: 'static>(&self) -> Result<&E> {
        self.view().extension("").map(|(_, extension)| extension)
    }

    /// The elements that produce the values of the lazy properties, each once. A host infers a
    /// task's dependencies from these.
    pub fn producers(&self) -> Vec<String> {
        self.view().producers()
    }
}

/// The operations on a node. They are not generic over its type, so that users compile each once.
impl Cursor<'_> {
    /// Runs `work` as one operation, which starts with a clean slate even after a caught panic.
    fn run<R>(mut self, work: impl FnOnce(&mut Cursor<'_>) -> R) -> Result<R> {
        let session = self.session();
        session.problems.clear();
        (session.journal, session.has_missed) = (None, false);
        let result = work(&mut self);
        self.session().take_problems().map(|()| result)
    }

    fn load(self, source: impl Load) -> Result<()> {
        self.run(|cursor| cursor.transaction(|cursor| source.load_into(cursor)))
    }
}

impl<T> Deref for Node<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.value
    }
}

/// Shows the properties by name, with secrets masked, so `T` need not be `Debug`.
impl<T: Managed> fmt::Debug for Node<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Node({})", self.view().summary())
    }
}
