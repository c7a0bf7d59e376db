//! Prints TypeScript types for a settings struct, using only the public schema metadata.
//!
//! ```text
//! cargo run --example typescript > settings.d.ts
//! ```

mod declarations;
mod settings;

use enhance::Managed;

fn main() {
    print!("{}", declarations::declarations(settings::Server::schema()));
}
