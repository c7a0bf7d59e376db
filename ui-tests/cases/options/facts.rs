use enhance::prelude::*;
use std::time::Duration;

#[derive(Managed)]
struct Values {
    #[managed(range = 9)]
    not_a_range: u8,
    #[managed(range = ..)]
    open: u8,
    #[managed(range = 9..=0)]
    backwards: u8,
    #[managed(range = "1m".."60s")]
    empty: Duration,
    #[managed(range = "soon"..)]
    not_a_duration: Duration,
    #[managed(length = ..0)]
    never: String,
    #[managed(length = -1..)]
    negative: String,
    #[managed(length = ..=1.5)]
    fractional: String,
    #[managed(env = "$HOME", env = "", env = HOME)]
    variable: String,
    #[managed(example, default_doc = "")]
    blank: u8,
    #[managed(flag = "--width", short = "w")]
    dashes: u8,
    #[managed(short = 'x')]
    alone: u8,
    #[managed(flag, short = '-')]
    punctuation: u8,
}

#[derive(Managed)]
struct Clashes {
    #[managed(flag = "jobs", short = 'j', renamed_from = "threads")]
    workers: u8,
    #[managed(flag = "jobs", short = 'j', renamed_from = "")]
    threads: u8,
}

#[derive(Managed)]
struct Conflicts {
    #[managed(flatten, renamed_from = "old", length = 1.., env = "A", flag)]
    flat: Clashes,
    #[managed(required, default_doc = "none")]
    needed: Option<u8>,
    #[managed(internal, env = "B")]
    hidden: u8,
    #[managed(read_only, flag)]
    fixed: u8,
    #[managed(name, env = "C")]
    name: String,
}

#[derive(Managed)]
#[managed(range = 0..=9)]
enum Misplaced {
    #[managed(renamed_from = "plain", env = "D")]
    Plain,
    Count(#[managed(example = 1)] u8),
}

fn main() {}
