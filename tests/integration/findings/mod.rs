//! Inputs that fuzzing, or reading the libraries that we rely on, showed to be mishandled.

mod messages;
mod names;
#[cfg(feature = "script")]
mod scripts;
#[cfg(feature = "parallel")]
mod work_stealing;
