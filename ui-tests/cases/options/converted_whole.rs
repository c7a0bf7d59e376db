use enhance::prelude::*;

#[derive(Managed)]
#[managed(from_str, rename_all = "kebab-case")]
struct Version {
    #[managed(default = 1)]
    major: u8,
}

impl std::str::FromStr for Version {
    type Err = std::num::ParseIntError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        text.parse().map(|major| Self { major })
    }
}

impl std::fmt::Display for Version {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.major.fmt(f)
    }
}

fn main() {}
