//! Inputs that fuzzing, or reading the libraries that we rely on, showed to be mishandled.

mod messages;
#[cfg(feature = "parallel")]
mod scripts;
mod work_stealing;
