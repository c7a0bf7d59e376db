//! Checks that turn one mistake in `#[rules]` or `model!` into one compile error.
//!
//! Generated code names a user's type only through an associated type of a trait here, such as
//! `<Archive as BlockType<_>>::Checked`. If that does not exist, the compiler says so once and
//! checks nothing that depends on it. That takes a [`Decoy`] impl, which `Marker` keeps apart.

use std::marker::PhantomData;
use std::path::{Path, PathBuf};

use enhance_engine::support::Decoy;

use super::{InputForm, TypeProbe};
use crate::{Configurable, Handle};

/// The type of a block's or a rule's subject.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a managed struct, an enhanced trait or a container of one",
    label = "cannot be configured",
    note = "add `#[derive(Managed)]` to a struct, or `#[enhance]` to a trait"
)]
pub trait BlockType<Marker> {
    /// `Self`.
    type Checked: ?Sized;

    /// For [`CheckedInSignature`].
    const YES: bool = true;
}

#[diagnostic::do_not_recommend]
impl<T: ?Sized + Configurable> BlockType<()> for T {
    type Checked = T;
}

#[diagnostic::do_not_recommend]
impl<T: ?Sized + Decoy> BlockType<((),)> for T {
    type Checked = T;
}

/// `T`, in a function's signature. There a missing associated type is reported several times. But
/// if the constant `CHECK` does not compile, the compiler skips every use of the type.
pub type CheckedInSignature<T, const CHECK: bool> = <ConstCheck<CHECK> as Passes<T>>::Checked;

/// See [`CheckedInSignature`].
pub struct ConstCheck<const CHECK: bool>;

/// See [`CheckedInSignature`].
pub trait Passes<T: ?Sized> {
    /// `T`.
    type Checked: ?Sized;
}

impl<T: ?Sized, const CHECK: bool> Passes<T> for ConstCheck<CHECK> {
    type Checked = T;
}

/// The type behind the `&mut` of a `#[model]` rule's first parameter.
#[diagnostic::on_unimplemented(
    message = "a `#[model]` rule cannot create an element through a `&mut {Self}`",
    label = "expected `Dsl<{Self}>`",
    note = "take `&mut Dsl<T>` for a managed type, or return the element from the function"
)]
pub trait NewSubject<Marker> {
    /// The type of the element.
    type Element: ?Sized;
}

#[diagnostic::do_not_recommend]
impl<H: Handle> NewSubject<()> for H {
    type Element = H::Subject;
}

#[diagnostic::do_not_recommend]
impl<T: Decoy> NewSubject<((),)> for T {
    type Element = T;
}

/// The type of an input.
#[diagnostic::on_unimplemented(
    message = "a rule cannot read an element as `{Self}`",
    label = "expected `&T` or `Closed<T>`",
    note = "`T` is a `Send + Sync` type, or a `dyn Trait` whose trait has `#[enhance]`"
)]
pub trait RuleInput<Marker: ?Sized> {
    /// The form in which it is read.
    type Checked;
}

#[diagnostic::do_not_recommend]
impl<T: InputForm> RuleInput<()> for T {
    type Checked = T;
}

// A borrowed form is read as the type that owns it, and the call then dereferences that.
#[diagnostic::do_not_recommend]
impl<'a> RuleInput<str> for &'a str {
    type Checked = &'a String;
}

#[diagnostic::do_not_recommend]
impl<'a> RuleInput<Path> for &'a Path {
    type Checked = &'a PathBuf;
}

#[diagnostic::do_not_recommend]
impl<'a, T> RuleInput<[T]> for &'a [T] {
    type Checked = &'a Vec<T>;
}

#[diagnostic::do_not_recommend]
impl<T: Decoy> RuleInput<((),)> for T {
    type Checked = T;
}

/// What a statement's last fallback returns: the handle of a `T` has no method for its name.
pub struct NoMethod<T: ?Sized>(pub PhantomData<T>);

/// Chooses the struct in which the compiler looks up a statement's name as a field.
pub trait FindsField {
    /// The subject if it has no method for the name, and otherwise `Local`, which has the field.
    type Owner<Local>: ?Sized;

    /// Stands for that struct.
    fn __owner<Local>(self) -> TypeProbe<Self::Owner<Local>>
    where
        Self: Sized,
    {
        TypeProbe::NEW
    }
}

/// Has the compiler check `read`, which reads a field of an `Owner`. It does not run.
pub fn look_up<Owner: ?Sized>(_read: impl FnOnce(&Owner), _: TypeProbe<Owner>) {}

impl<T: ?Sized> FindsField for &TypeProbe<NoMethod<T>> {
    type Owner<Local> = T;
}

impl<T> FindsField for TypeProbe<T> {
    type Owner<Local> = Local;
}

/// The type of the field of `Local` in [`FindsField`].
pub struct HasMethod;

/// Any other field is the subject's own, so its name is right and only the method is missing.
#[diagnostic::on_unimplemented(
    message = "the struct has no method through which `model!` can write this field",
    label = "its struct has not opted in",
    note = "`name = value` needs `#[enhance(setters)]`, and `name {{ .. }}` needs `#[enhance(actions)]`; `#[enhance(coerce)]` gives both",
    note = "a field that is marked `#[managed(skip)]` cannot be written"
)]
pub trait Writable {
    /// Calling this makes the demand.
    fn check(&self) {}
}

#[diagnostic::do_not_recommend]
impl Writable for HasMethod {}
