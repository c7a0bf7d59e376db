//! Identifying the running program.

use std::fs::{self, Metadata};
use std::path::PathBuf;
use std::sync::OnceLock;

/// Tells this build of the running program from every other, without reading all of it.
pub fn program() -> Option<&'static str> {
    static IDENTITY: OnceLock<Option<String>> = OnceLock::new();
    let identify = || {
        let path = std::env::current_exe().ok()?;
        // This link leads to the file that is running, even if a rebuild has since replaced it.
        let file = fs::metadata("/proc/self/exe").or_else(|_| fs::metadata(&path)).ok()?;
        let mut identity = format!("{:?}", (&path, version_of(&file)?));
        // For `ld.so ./tool` the executable is the loader, which a rebuild does not change.
        if let Some(code) = file_of_this_code().filter(|code| *code != path) {
            identity += &format!("{:?}", (&code, version_of(&fs::metadata(&code).ok()?)?));
        }
        Some(identity)
    };
    IDENTITY.get_or_init(identify).as_deref()
}

fn version_of(file: &Metadata) -> Option<String> {
    #[cfg(unix)]
    let node = {
        use std::os::unix::fs::MetadataExt;
        (file.ino(), file.ctime(), file.ctime_nsec())
    };
    #[cfg(not(unix))]
    let node = file.created().ok();
    Some(format!("{:?}", (file.len(), file.modified().ok()?, node)))
}

/// The file that this function was loaded from, on systems that list it. If it has since been
/// replaced, the path ends in ` (deleted)` and names no file.
fn file_of_this_code() -> Option<PathBuf> {
    let address = file_of_this_code as *const () as usize;
    let maps = fs::read("/proc/self/maps").ok()?;
    // A line is `55d0a000-55d0b000 r-xp 00002000 08:01 1234    /usr/bin/tool`.
    String::from_utf8_lossy(&maps).lines().find_map(|line| {
        let (start, end) = line.split(' ').next()?.split_once('-')?;
        let range = usize::from_str_radix(start, 16).ok()?..usize::from_str_radix(end, 16).ok()?;
        let path = &line[line.find('/')?..];
        range.contains(&address).then(|| path.into())
    })
}
