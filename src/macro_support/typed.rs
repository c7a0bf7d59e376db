//! Traits that let the same generated statement work on a typed handle and on a [`ByName`].

use enhance_runtime::path::{Segment, push_key};
use enhance_runtime::schema::Shape;

use super::ByName;
use crate::{Element, Extensible, Handle, ModelMap, ModelSet, Origin, Problem, ProblemKind};

/// What the statements of a block address.
pub trait BlockSubject {
    /// How it takes `name(a, b)` where `name` is not known as an exposed method.
    type Calls: Calls + Default;

    /// The same subject, unchecked.
    fn by_name(&mut self) -> ByName<'_>;

    /// Whether the field is a collection, as `giving` needs. If not, that is reported.
    fn takes(&mut self, field: &str, giving: Giving, origin: Origin) -> bool;
}

/// The value at `path` below `subject`.
pub fn at<const N: usize>(subject: &mut impl BlockSubject, path: [Segment; N]) -> ByName<'_> {
    let mut below = subject.by_name();
    below.path.extend(path);
    below
}

/// A statement whose calls of a set-method would silently replace anything but a collection.
pub enum Giving {
    /// `name += value`.
    More,
    /// `name(a, b)`, with this many arguments.
    Several(usize),
}

impl<H: Handle> BlockSubject for H {
    type Calls = Separately;

    fn by_name(&mut self) -> ByName<'_> {
        ByName::of(self.__cursor_mut())
    }

    fn takes(&mut self, field: &str, giving: Giving, origin: Origin) -> bool {
        let mut cursor = self.__cursor_mut();
        let owner = cursor.schema();
        let properties =
            if let Shape::Struct(record) = &owner.shape { record.properties } else { &[] };
        let property =
            properties.iter().find(|property| property.field.trim_start_matches("r#") == field);
        if property.is_some_and(|property| property.schema().grows()) {
            return true;
        }
        let name = property.map_or(field, |property| property.name);
        let mut path = cursor.path();
        push_key(&mut path, name);
        let owner = owner.name();
        let (message, help) = match giving {
            Giving::More => (
                format!("cannot add to `{name}` of {owner}: it is not a collection"),
                "set it with `=`",
            ),
            Giving::Several(count) => {
                (format!("`{name}` of {owner} was given {count} values"), "give it exactly one")
            }
        };
        let problem = Problem::new(ProblemKind::InvalidValue, message).with_help(help);
        cursor.report(problem.with_path(path).with_origin(origin));
        false
    }
}

impl BlockSubject for ByName<'_> {
    type Calls = ();

    fn by_name(&mut self) -> ByName<'_> {
        self.reborrow()
    }

    fn takes(&mut self, _: &str, _: Giving, _: Origin) -> bool {
        true
    }
}

/// A subject that has no methods of its own for its properties.
pub trait Unchecked: BlockSubject + Sized {}
impl Unchecked for ByName<'_> {}

/// A subject with members that the compiler cannot know: extensions or elements.
pub trait WithDynamicMembers: BlockSubject + Sized {}
impl WithDynamicMembers for ByName<'_> {}
impl<H: Handle<Subject: HasMembers>> WithDynamicMembers for H {}

/// The types whose handles are [`WithDynamicMembers`].
pub trait HasMembers {}
impl<T: Extensible> HasMembers for T {}
impl<T: ?Sized + Element> HasMembers for ModelMap<T> {}
impl<T: ?Sized + Element> HasMembers for ModelSet<T> {}

/// `name(a, b)` is `name(a)` and then `name(b)`. Where it is one call, the marker is `()`.
#[derive(Default)]
pub struct Separately;

/// Which form of a call runs, and on what.
pub enum Route<S, T> {
    /// One call for each argument.
    Separately(S),
    /// One call with all of them.
    Together(T),
}

/// Selects how `name(a, b)` is called. Both forms are compiled, so the form that applies gets the
/// real subject, and the other gets a placeholder.
pub trait Calls {
    /// The receiver of the calls with one argument.
    type ForEach<S, One>;
    /// The receiver of the call with all.
    type ForAll<S, All>;

    /// Whether it chooses [`Route::Separately`].
    fn is_separate(&self) -> bool;

    /// Returns the receiver of the form that applies.
    fn route<'a, S, One, All>(
        self,
        subject: &'a mut S,
        one: &'a mut One,
        all: &'a mut All,
    ) -> Routed<'a, Self, S, One, All>;
}

/// What [`Calls::route`] gives.
pub type Routed<'a, C, S, One, All> =
    Route<&'a mut <C as Calls>::ForEach<S, One>, &'a mut <C as Calls>::ForAll<S, All>>;

impl Calls for Separately {
    type ForEach<S, One> = S;
    type ForAll<S, All> = All;

    fn is_separate(&self) -> bool {
        true
    }

    fn route<'a, S, One, All>(
        self,
        subject: &'a mut S,
        _: &'a mut One,
        _: &'a mut All,
    ) -> Routed<'a, Self, S, One, All> {
        Route::Separately(subject)
    }
}

impl Calls for () {
    type ForEach<S, One> = One;
    type ForAll<S, All> = S;

    fn is_separate(&self) -> bool {
        false
    }

    fn route<'a, S, One, All>(
        self,
        subject: &'a mut S,
        _: &'a mut One,
        _: &'a mut All,
    ) -> Routed<'a, Self, S, One, All> {
        Route::Together(subject)
    }
}
