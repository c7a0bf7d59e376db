//! Property paths, by name, in arguments and as variables. Each line is `path=value`.

use enhance::prelude::*;
use enhance_runtime::path::{Segment, parse_path, print_path};

use crate::oracles::{self, shown, snapshot};
use crate::subject;

pub fn check(input: &[u8]) {
    let text = String::from_utf8_lossy(input);
    oracles::check_path(&text);
    let keys: Vec<_> = text.split(',').map(|key| Segment::Key(key.into())).collect();
    assert_eq!(parse_path(&print_path(&keys)), Ok(keys));

    let lines: Vec<_> = text.lines().take(4).collect();
    let pairs = || lines.iter().map(|line| line.split_once('=').unwrap_or((line, "1")));
    match text.len() % 4 {
        0 => by_name(pairs()),
        1 => oracles::check_node(&Source::args(&lines)),
        2 => oracles::check_model(&Source::args(&lines)),
        _ => {
            let variables = pairs().map(|(name, value)| (format!("APP_{name}"), value));
            oracles::check_node(&Source::env_from("APP", variables));
        }
    }
}

fn by_name<'a>(pairs: impl Iterator<Item = (&'a str, &'a str)>) {
    let mut node = subject::node();
    for (path, value) in pairs {
        let before = snapshot(&node);
        let written = match path.strip_suffix('+') {
            Some(path) => node.add(path, value),
            None => node.set(path, value),
        };
        if shown(written).is_none() {
            assert_eq!(snapshot(&node), before);
        }
        let value = shown(node.get(path)).map(|value| value.to_string());
        if let Ok(segments) = parse_path(path) {
            let printed = print_path(&segments);
            assert_eq!(node.get(&printed).ok().map(|value| value.to_string()), value);
            assert_eq!(node.origin(&printed), node.origin(path));
        }
    }
}
