//! Picks random pieces of source code. The same seed always gives the same pieces.

pub const NAMES: &[&str] =
    &["a", "r#type", "set_a", "_", "__", "ext", "Größe", "X9", "value", "Job"];
pub const GENERICS: &[&str] =
    &["", "", "", "<T>", "<T: Field = u8>", "<'a>", "<T, const N: usize = 2>", "<T: Into<Self>>"];
pub const TYPES: &[&str] = &[
    "u8",
    "T",
    "T::Item",
    "<T as Tr>::X",
    "Vec<Self>",
    "Option<Box<Job<T>>>",
    "Job<fn(u8) -> T>",
    "[T; Self::N]",
    "&'a str",
    "&Scope",
    "&mut [u8]",
    "Option<&str>",
    "()",
    "(u8, u8)",
    "Result<(), E>",
    "fmt::Result",
    "impl Into<T>",
    "&dyn Fn()",
    "ty!(x)",
    "Property<T>",
    "!",
];
pub const RECEIVERS: &[&str] =
    &["&self,", "&mut self,", "self,", "self: &mut Self,", "&'a self,", ""];

/// A linear congruential generator. The field is its seed.
pub struct Generator(pub u64);

impl Generator {
    pub fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (self.0 >> 33) as usize % limit
    }

    pub fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.below(choices.len())]
    }

    /// Joins up to three results of `write`.
    pub fn some(&mut self, separator: &str, write: fn(&mut Self) -> String) -> String {
        (0..self.below(4)).map(|_| write(self)).collect::<Vec<_>>().join(separator)
    }

    pub fn name(&mut self) -> &'static str {
        // Only a parameter can be called `_`.
        match self.pick(NAMES) {
            "_" => "b",
            name => name,
        }
    }
}
