use enhance::prelude::*;

struct Color(u8);

impl std::str::FromStr for Color {
    type Err = String;
    fn from_str(_: &str) -> Result<Self, String> {
        Ok(Color(0))
    }
}

#[derive(Managed)]
struct Settings {
    #[managed(from_str)]
    color: Option<Color>, //~ Display
}

fn main() {}
