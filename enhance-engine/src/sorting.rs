//! A stable sort that is compiled once.
//!
//! Each call of the standard library's sorts adds about 10 KiB to a binary. Code that every program
//! links uses this one instead, unless it is hot.

use std::cmp::Ordering;

/// Like `slice::sort_by`.
pub fn sort_by<T>(items: &mut [T], compare: impl Fn(&T, &T) -> Ordering) {
    let swaps = swaps_that_sort(items.len(), &|left, right| compare(&items[left], &items[right]));
    for (position, other) in swaps.into_iter().enumerate() {
        items.swap(position, other);
    }
}

/// Like `slice::sort_by_cached_key`.
pub fn sort_by_key<T, K: Ord>(items: &mut [T], key_of: impl Fn(&T) -> K) {
    let keys: Vec<K> = items.iter().map(key_of).collect();
    let swaps = swaps_that_sort(items.len(), &|left, right| keys[left].cmp(&keys[right]));
    for (position, other) in swaps.into_iter().enumerate() {
        items.swap(position, other);
    }
}

/// For each position in turn, the one to swap it with. For `c a b` that is `1 2 2`, which gives
/// `a c b` and then `a b c`.
fn swaps_that_sort(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut sources: Vec<usize> = (0..count).collect();
    sources.sort_by(|left, right| compare(*left, *right));
    for position in 0..count {
        // An item that started at an earlier position has been swapped away from there.
        while sources[position] < position {
            sources[position] = sources[sources[position]];
        }
    }
    sources
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_short_list_is_sorted_as_the_standard_library_does() {
        for digits in 0..4_usize.pow(6) {
            let items: Vec<_> = (0..6).map(|place| (digits >> (2 * place) & 3, place)).collect();
            let mut expected = items.clone();
            expected.sort_by_key(|(key, _)| *key);
            let mut by_key = items.clone();
            sort_by_key(&mut by_key, |(key, _)| *key);
            assert_eq!(by_key, expected);
            let mut compared = items;
            sort_by(&mut compared, |left, right| left.0.cmp(&right.0));
            assert_eq!(compared, expected);
        }
    }
}
