//! The macros never panic, and always emit items, whatever they are put on.

use proc_macro2::TokenStream;

use crate::{enhance, managed};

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
const OPTIONS: &[&str] = &[
    "default",
    "default = -7",
    "default = f::<A, B>(1)",
    "default =",
    "required",
    "rename = \"\"",
    "rename = \"a\"",
    "rename = 3",
    "alias(\"a\", \"b\")",
    "alias(1)",
    "rename_all = \"camelCase\"",
    "rename_all = \"no\"",
    "read_only",
    "skip",
    "flatten",
    "append",
    "secret = true",
    "validate = |a, b| a",
    "validate = || 1",
    "validate = a::b",
    "internal",
    "incubating",
    "name",
    "with = C<A, B>",
    "with = \"<\"",
    "from_str",
    "tag = \"a\"",
    "retired(\"a\")",
    "crate = a::b",
    "crate = 1",
    "coerce",
    "setters",
    "actions",
    "extensible",
    "coer",
    "\"text\"",
    "a::b",
    "",
];
const ATTRIBUTES: &[&str] = &[
    "#[managed]",
    "#[managed = 1]",
    "#[default]",
    "#[deprecated]",
    "#[deprecated(note = 1)]",
    "#[doc = \"```\"]",
    "#[doc = m!()]",
    "#[doc(hidden)]",
    "#[cfg(x)]",
];
pub const RECEIVERS: &[&str] =
    &["&self,", "&mut self,", "self,", "self: &mut Self,", "&'a self,", ""];

/// Writes items from a seed.
pub struct Writer(pub u64);

impl Writer {
    pub fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (self.0 >> 33) as usize % limit
    }

    pub fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.below(choices.len())]
    }

    pub fn some(&mut self, separator: &str, write: fn(&mut Self) -> String) -> String {
        (0..self.below(4)).map(|_| write(self)).collect::<Vec<_>>().join(separator)
    }

    pub fn name(&mut self) -> &'static str {
        // A bare `_` names only parameters.
        Some(self.pick(NAMES)).filter(|name| *name != "_").unwrap_or("b")
    }

    fn options(&mut self) -> String {
        self.some(", ", |it| it.pick(OPTIONS).to_owned())
    }

    fn attributes(&mut self) -> String {
        match self.below(4) {
            0 => self.some(" ", |it| it.pick(ATTRIBUTES).to_owned()),
            1 => String::new(),
            _ => format!("#[managed({})]", self.options()),
        }
    }

    fn fields(&mut self) -> String {
        let named =
            |it: &mut Self| format!("{} {}: {}", it.attributes(), it.name(), it.pick(TYPES));
        let unnamed = |it: &mut Self| format!("{} {}", it.attributes(), it.pick(TYPES));
        match self.below(4) {
            0 => String::new(),
            1 => format!("({})", self.some(", ", unnamed)),
            _ => format!("{{ {} }}", self.some(", ", named)),
        }
    }

    fn method(&mut self, visibility: &str) -> String {
        let parameters = self.some(", ", |it| format!("{}: {}", it.pick(NAMES), it.pick(TYPES)));
        let (attributes, name, receiver) = (self.attributes(), self.name(), self.pick(RECEIVERS));
        let (kind, returns) = (self.pick(&["", "", "", "async"]), self.pick(TYPES));
        format!(
            "{attributes} {visibility} {kind} fn {name}({receiver} {parameters}) -> {returns} {{}}"
        )
    }

    fn item(&mut self) -> String {
        let (attributes, name, generics) = (self.attributes(), self.name(), self.pick(GENERICS));
        let variant = |it: &mut Self| format!("{} {} {}", it.attributes(), it.name(), it.fields());
        let item = match self.below(7) {
            0 | 1 => format!("enum {name}{generics} {{ {} }}", self.some(", ", variant)),
            2 => {
                let owner = self.pick(&["Job", "a::Job<T>", "Tr for Job", "[u8]", "<T as Tr>::X"]);
                format!("impl{generics} {owner} {{ {} }}", self.some(" ", |it| it.method("pub")))
            }
            3 => format!("trait {name}{generics} {{ {} }}", self.some(" ", |it| it.method(""))),
            _ => {
                let fields = self.fields();
                let end = if fields.ends_with('}') { "" } else { ";" };
                format!("struct {name}{generics} {fields}{end}")
            }
        };
        format!("{attributes} {item}")
    }
}

#[test]
fn generated_items_expand_to_items() {
    let tokens = |text: &str| text.parse::<TokenStream>().unwrap();
    for seed in 0..1500 {
        let mut writer = Writer(seed);
        let (options, item) = (writer.options(), writer.item());
        let expansions = [
            managed::expand(tokens(&item)),
            enhance::expand(tokens(&options), tokens(&item)),
            enhance::expand_derive(tokens(&format!("#[__enhance(coerce, {options})] {item}"))),
        ];
        for expansion in expansions {
            if let Err(error) = syn::parse2::<syn::File>(expansion.clone()) {
                panic!("{error}\n#[enhance({options})] {item}\n{expansion}");
            }
        }
    }
}
