//! `file:` URLs and the conversion of paths, with the other scalars that are parsed from text.

use std::path::{Component, Path};

use enhance::prelude::*;

use crate::oracles::shown;
use crate::subject::{self, Rich};

const SCALARS: [&str; 8] = ["wait", "wide", "ratio", "price", "big", "bind", "mark", "mode"];

pub fn check(input: &[u8]) {
    let text = String::from_utf8_lossy(input);
    let scope = subject::scope();
    let resolved = shown(scope.file(&*text));
    for path in resolved.iter().chain(&shown(scope.file(Path::new(&*text)))) {
        check_clean(path, &scope);
    }
    if let Some(path) = shown(Scope::global().file(&*text)) {
        assert_eq!(Some(path), resolved, "an absolute path depends on the scope");
    }
    check_scalar(SCALARS[text.len() % SCALARS.len()], &text);
}

fn check_clean(path: &Path, scope: &Scope) {
    let text = path.to_str().unwrap();
    assert!(path.is_absolute() && !text.contains('\0'), "{path:?}");
    assert!(!path.components().any(|part| part == Component::ParentDir), "{path:?}");
    assert_eq!(path.components().collect::<std::path::PathBuf>().as_os_str(), path);
    assert_eq!(scope.file(text).unwrap(), path);

    let escape = |byte| if byte == b'/' { "/".to_owned() } else { format!("%{byte:02x}") };
    let url = format!("file://{}", text.bytes().map(escape).collect::<String>());
    // In a URL, a first folder such as `c:` is a drive.
    if text.as_bytes().get(2) != Some(&b':') {
        assert_eq!(scope.file(url).unwrap(), path);
    }
}

/// What converts is exported as something that converts to the same.
fn check_scalar(property: &str, text: &str) {
    let mut node = Node::<Rich>::new(subject::scope());
    if shown(node.set(property, text)).is_some()
        && let Some(value) = shown(node.get(property))
    {
        node.set(property, value.clone()).unwrap();
        assert_eq!(node.get(property).unwrap(), value);
    }
}
