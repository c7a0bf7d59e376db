use enhance::prelude::*;

#[derive(Managed)]
#[managed(like_serde)]
#[serde(try_from = "String")]
struct Server {
    #[serde(deserialize_with = "read_port")]
    port: u16,
}

#[derive(Managed)]
#[managed(like_serde)]
#[serde(tag = "t", content = "c")]
enum Store {
    #[serde(with = "disk")]
    Disk(u8),
    #[serde(other)]
    Unknown,
}

#[derive(Managed)]
#[managed(like_serde)]
enum Mixed {
    Tagged(u8),
    #[serde(untagged)]
    Bare(String),
}

#[derive(Managed)]
#[managed(like_serde)]
#[serde(transparent)]
struct Both {
    first: u8,
    second: u8,
}

fn main() {}
