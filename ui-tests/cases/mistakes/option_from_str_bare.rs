use enhance::prelude::*;

#[derive(Managed)]
#[enhance(coerce)]
struct Backup {
    #[managed(from_str)]
    host: std::net::Ipv6Addr, //~ Option
}

fn main() {}
