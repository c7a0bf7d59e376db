//! Going on after a panic, so that one shallow finding does not hide the rest.

use std::collections::BTreeMap;
use std::panic;
use std::path::{Path, PathBuf};
use std::sync::{LazyLock, Mutex};

/// Where the current input first panicked, and the message.
static PANIC: Mutex<Option<(String, String)>> = Mutex::new(None);
/// The length of the shortest input for each place.
static SHORTEST: Mutex<BTreeMap<String, usize>> = Mutex::new(BTreeMap::new());

static ARTIFACTS: LazyLock<Option<PathBuf>> = LazyLock::new(|| {
    let dir = std::env::var_os("FUZZ_KEEP_GOING").and(std::env::var_os("FUZZ_ARTIFACTS"))?;
    // A hook also sees the panics that the library catches.
    panic::set_hook(Box::new(|info| {
        let place = info.location().map(|at| format!("{}:{}", at.file(), at.line()));
        PANIC.lock().unwrap().get_or_insert((place.unwrap_or_default(), info.to_string()));
    }));
    Some(dir.into())
});

/// Runs `check`. Any panic ends the process, unless `FUZZ_KEEP_GOING` is set.
pub fn run(check: fn(&[u8]), input: &[u8]) {
    if crate::subject::may_spell_secret(input) {
        return;
    }
    let Some(dir) = &*ARTIFACTS else { return check(input) };
    drop(panic::catch_unwind(|| check(input)));
    if let Some((place, message)) = PANIC.lock().unwrap().take() {
        keep(dir, &place, &message, input);
    }
}

fn keep(dir: &Path, place: &str, message: &str, input: &[u8]) {
    let mut all = SHORTEST.lock().unwrap();
    let shortest = all.entry(place.to_owned()).or_insert_with(|| {
        eprintln!("finding at {place}");
        usize::MAX
    });
    if input.len() < *shortest {
        *shortest = input.len();
        let name = place.rsplit("src/").next().unwrap_or(place).replace(['/', ':', '.'], "-");
        let file = dir.join(format!("panic-{name}"));
        let kept = std::fs::write(&file, input)
            .and_then(|()| std::fs::write(file.with_extension("txt"), message));
        if let Err(error) = kept {
            eprintln!("cannot write {}: {error}", file.display());
        }
    }
}
