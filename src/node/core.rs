//! A value together with its scope, its origins and its extensions.

use std::fmt;
use std::ops::Deref;

use enhance_engine::handle::{Configurable, Dsl};
use enhance_engine::overrides::node_overrides;
use enhance_engine::read::{Export, View, extension_of_type, producers};
use enhance_engine::write::{Cursor, Session, checked_export};
use enhance_runtime::field::{Blank, Managed};
use enhance_runtime::origin::Origin;
use enhance_runtime::problem::{Problem, Result};
use enhance_runtime::scope::Scope;
use enhance_runtime::state::State;
use enhance_runtime::value::Value;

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
    pub(super) value: T,
    pub(super) state: State,
    pub(super) session: Session,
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
        node.cursor().init_state_from_value(&Origin::caller());
        node.session.take_problems().map(|()| node)
    }

    pub(super) fn cursor(&mut self) -> Cursor<'_> {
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
    /// Every write in the block that was rejected, each with its file and line. The other writes
    /// are kept.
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
        load(self.cursor(), source)
    }

    /// Where the property at `path` got its value, unless it still has its default.
    pub fn origin(&self, path: &str) -> Option<Origin> {
        self.view().origin_at(path)
    }

    /// The value as data that loads back, without secrets and `internal` properties.
    ///
    /// # Errors
    ///
    /// A lazy property failed, a container's elements are not built yet, or a variant of an
    /// untagged enum would load back as another.
    pub fn export(&self) -> Result<Value> {
        checked_export(self.view(), "", Export::NODE)
    }

    /// [`export`](Self::export) with the secrets.
    ///
    /// # Errors
    ///
    /// As for `export`.
    pub fn export_with_secrets(&self) -> Result<Value> {
        checked_export(self.view(), "", Export::NODE.with_secrets())
    }

    /// Only what sources and code have set, without defaults, conventions and secrets. Paths inside
    /// the scope's directory are relative, so the result suits a settings file in that directory.
    ///
    /// ```
    /// use enhance::config::Format;
    /// use enhance::prelude::*;
    ///
    /// #[derive(Managed)]
    /// struct Build {
    ///     #[managed(default = 4)]
    ///     jobs: u8,
    ///     #[managed(default = "target")]
    ///     out: std::path::PathBuf,
    /// }
    ///
    /// let mut build = Node::<Build>::new(Scope::project("."));
    /// build.load(Source::args(["out=dist"]))?;
    /// assert_eq!(Format::Toml.write(&build.export_overrides()?)?, "out = \"dist\"\n");
    /// # Ok::<(), enhance::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`export`](Self::export).
    pub fn export_overrides(&self) -> Result<Value> {
        node_overrides(self.view(), self.scope().dir())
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
        extension_of_type(self.view(), "").map(|(_, extension)| extension)
    }

    /// The elements that produce the values of the lazy properties, each once. A host infers a
    /// task's dependencies from these.
    pub fn producers(&self) -> Vec<String> {
        producers(self.view())
    }
}

/// Not generic over the node's type, so that users compile it once.
fn load(cursor: Cursor<'_>, source: impl Load) -> Result<()> {
    cursor.run(|cursor| cursor.transaction(|cursor| source.load_into(cursor)))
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
