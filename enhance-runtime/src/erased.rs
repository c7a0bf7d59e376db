//! Values whose type only their schema knows.

use std::any::Any;

/// A value of any managed type.
pub type Erased = dyn Any + Send + Sync;

/// An owned value of any managed type.
pub type Boxed = Box<Erased>;

/// Reads `value` as the type that its schema names.
#[inline]
pub fn cast<T: Any>(value: &Erased) -> &T {
    // Every managed type instantiates these, and a closure would be more for users to compile.
    let Some(value) = <dyn Any>::downcast_ref(value) else { mismatch() };
    value
}

/// Writes to `value` as the type that its schema names.
#[inline]
pub fn cast_mut<T: Any>(value: &mut Erased) -> &mut T {
    let Some(value) = <dyn Any>::downcast_mut(value) else { mismatch() };
    value
}

/// Takes `value` as the type that its schema names.
pub fn unbox<T: Any>(value: Boxed) -> T {
    *value.downcast().unwrap_or_else(|_| mismatch())
}

/// No input leads here: a value and its schema always travel together.
#[cold]
pub fn mismatch() -> ! {
    panic!("a value does not match its schema; this is a bug in `enhance`")
}
