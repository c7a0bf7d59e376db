use std::collections::BTreeMap;
use std::net::IpAddr;

use enhance::prelude::*;

struct Opaque;

#[derive(Managed)]
struct Job {
    #[managed(from_str)]
    no_placeholder: IpAddr,
    #[managed(from_str)]
    not_text: BTreeMap<String, Opaque>,
    #[managed(from_str, append)]
    not_a_list: Option<IpAddr>,
}

fn main() {}
