//! The letter cases of `rename_all`. They give the same names as serde's, so that both derives can
//! read one file. The `ident_case` crate lacks two of the eight.

use syn::LitStr;

#[derive(Clone, Copy)]
pub enum Case {
    Lower,
    Upper,
    Pascal,
    Camel,
    Snake,
    ScreamingSnake,
    Kebab,
    ScreamingKebab,
}

const NAMES: [(&str, Case); 8] = [
    ("lowercase", Case::Lower),
    ("UPPERCASE", Case::Upper),
    ("PascalCase", Case::Pascal),
    ("camelCase", Case::Camel),
    ("snake_case", Case::Snake),
    ("SCREAMING_SNAKE_CASE", Case::ScreamingSnake),
    ("kebab-case", Case::Kebab),
    ("SCREAMING-KEBAB-CASE", Case::ScreamingKebab),
];

impl Case {
    pub fn parse(name: &LitStr) -> syn::Result<Self> {
        let written = name.value();
        if let Some((_, case)) = NAMES.iter().find(|(known, _)| *known == written) {
            return Ok(*case);
        }
        let known = NAMES.map(|(known, _)| format!("{known:?}")).join(", ");
        Err(syn::Error::new(name.span(), format!("unknown letter case; use one of {known}")))
    }

    /// Renames a field, which is in snake case.
    pub fn apply_to_field(self, field: &str) -> String {
        match self {
            Self::Lower | Self::Snake => field.to_owned(),
            Self::Upper | Self::ScreamingSnake => field.to_ascii_uppercase(),
            Self::Pascal => field
                .split('_')
                .map(|word| map_first_letter(word, char::to_ascii_uppercase))
                .collect(),
            Self::Camel => Self::Camel.apply_to_variant(&Self::Pascal.apply_to_field(field)),
            Self::Kebab => field.replace('_', "-"),
            Self::ScreamingKebab => field.to_ascii_uppercase().replace('_', "-"),
        }
    }

    /// Renames a variant, which is in Pascal case.
    pub fn apply_to_variant(self, variant: &str) -> String {
        match self {
            Self::Lower => variant.to_ascii_lowercase(),
            Self::Upper => variant.to_ascii_uppercase(),
            Self::Pascal => variant.to_owned(),
            Self::Camel => map_first_letter(variant, char::to_ascii_lowercase),
            Self::Snake | Self::ScreamingSnake | Self::Kebab | Self::ScreamingKebab => {
                let mut snake = String::new();
                for letter in variant.chars() {
                    if letter.is_uppercase() && !snake.is_empty() {
                        snake.push('_');
                    }
                    snake.push(letter.to_ascii_lowercase());
                }
                self.apply_to_field(&snake)
            }
        }
    }
}

/// The name of a variant without `rename` or `rename_all`. It is in kebab case, but a run of
/// capitals is one word: `HTTPProxy` becomes `http-proxy`, where serde has `h-t-t-p-proxy`.
pub fn default_variant_name(variant: &str) -> String {
    let letters: Vec<_> = variant.chars().collect();
    let mut name = String::new();
    for (index, &letter) in letters.iter().enumerate() {
        let follows_uppercase = index > 0 && letters[index - 1].is_uppercase();
        let precedes_lowercase = letters.get(index + 1).is_some_and(|next| next.is_lowercase());
        let starts_word = letter.is_uppercase() && (!follows_uppercase || precedes_lowercase);
        if (starts_word || letter == '_') && !name.is_empty() && !name.ends_with('-') {
            name.push('-');
        }
        if letter != '_' {
            name.extend(letter.to_lowercase());
        }
    }
    name
}

fn map_first_letter(word: &str, change: fn(&char) -> char) -> String {
    let mut letters = word.chars();
    match letters.next() {
        Some(first) => format!("{}{}", change(&first), letters.as_str()),
        None => String::new(),
    }
}
