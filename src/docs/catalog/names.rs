//! Names that tell types apart.

use std::collections::HashSet;

/// The shortest unique name and a slug for each type: `a::Cache` and `b::Cache`, but plain `Log`.
pub(super) fn distinguish(full_names: &[&str]) -> Vec<(String, String)> {
    let short: Vec<_> = full_names.iter().map(|full| with_modules(full, 0)).collect();
    let mut taken = HashSet::new();
    let name = |(full, own): (&&str, &String)| {
        let rivals: Vec<_> = full_names
            .iter()
            .zip(&short)
            .filter(|(other_full, other_short)| *other_short == own && *other_full != full)
            .collect();
        let is_distinct = |count: &usize| {
            rivals
                .iter()
                .all(|(rival, _)| with_modules(rival, *count) != with_modules(full, *count))
        };
        let name = with_modules(full, (0..full.len()).find(is_distinct).unwrap_or(full.len()));
        // Two types in one function can have the same full name.
        let mut candidates =
            (1..).map(|n| if n == 1 { name.clone() } else { format!("{name} ({n})") });
        let name = candidates.find(|name| taken.insert(slug(name))).unwrap_or_default();
        let slug = slug(&name);
        (name, slug)
    };
    full_names.iter().zip(&short).map(name).collect()
}

/// Keeps at most `count` modules of each path in a type's name.
fn with_modules(full: &str, count: usize) -> String {
    let in_path = |c: char| c.is_alphanumeric() || "_:{}".contains(c);
    let shortened = full
        .split_inclusive(|c| !in_path(c))
        .map(|path| path.rmatch_indices("::").nth(count).map_or(path, |(at, _)| &path[at + 2..]));
    shortened.collect()
}

fn slug(name: &str) -> String {
    let words = name.split(|c: char| !c.is_ascii_alphanumeric() && c != '_');
    let words: Vec<_> = words.filter(|word| !word.is_empty()).collect();
    if words.is_empty() { "_".to_owned() } else { words.join("-") }
}
