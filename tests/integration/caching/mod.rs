//! Cached rules and parallel closing.

#[cfg(all(feature = "cache", feature = "parallel"))]
mod agreement;
#[cfg(all(feature = "cache", feature = "toml"))]
mod containers;
#[cfg(all(feature = "cache", feature = "toml"))]
mod fixture;
#[cfg(all(feature = "cache", feature = "toml"))]
mod keys;
#[cfg(all(feature = "cache", feature = "toml", target_os = "linux", target_env = "gnu"))]
mod loader;
#[cfg(feature = "parallel")]
mod parallel;
#[cfg(all(feature = "cache", feature = "toml"))]
mod restoring;
#[cfg(all(feature = "cache", feature = "toml"))]
mod storage;
