//! Values whose type only their schema knows.

use std::any::Any;

/// A value of any managed type.
pub type Erased = dyn Any + Send + Sync;

/// An owned value of any managed type.
pub type Boxed = Box<Erased>;

/// Reads `value` as the type that its schema names.
#[inline]
pub fn cast<T: Any>(value: &Erased) -> &T {
    value.downcast_ref().unwrap_or_else(|| mismatch())
}

/// Writes to `value` as the type that its schema names.
#[inline]
pub fn cast_mut<T: Any>(value: &mut Erased) -> &mut T {
    value.downcast_mut().unwrap_or_else(|| mismatch())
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
