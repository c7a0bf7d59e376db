//! The letter cases of `rename_all`. They agree with serde's, so that both derives can share a file.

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
    pub fn named(name: &LitStr) -> syn::Result<Self> {
        let given = name.value();
        NAMES.iter().find(|(known, _)| *known == given).map(|(_, case)| *case).ok_or_else(|| {
            let known = NAMES.map(|(known, _)| format!("{known:?}")).join(", ");
            syn::Error::new(name.span(), format!("unknown letter case; use one of {known}"))
        })
    }

    /// Renames a field, which is in snake case.
    pub fn of_field(self, field: &str) -> String {
        match self {
            Self::Lower | Self::Snake => field.to_owned(),
            Self::Upper | Self::ScreamingSnake => field.to_ascii_uppercase(),
            Self::Pascal => {
                field.split('_').map(|word| initial(word, char::to_ascii_uppercase)).collect()
            }
            Self::Camel => Self::Camel.of_variant(&Self::Pascal.of_field(field)),
            Self::Kebab => field.replace('_', "-"),
            Self::ScreamingKebab => field.to_ascii_uppercase().replace('_', "-"),
        }
    }

    /// Renames a variant, which is in Pascal case.
    pub fn of_variant(self, variant: &str) -> String {
        match self {
            Self::Lower => variant.to_ascii_lowercase(),
            Self::Upper => variant.to_ascii_uppercase(),
            Self::Pascal => variant.to_owned(),
            Self::Camel => initial(variant, char::to_ascii_lowercase),
            Self::Snake | Self::ScreamingSnake | Self::Kebab | Self::ScreamingKebab => {
                let mut snake = String::new();
                for letter in variant.chars() {
                    if letter.is_uppercase() && !snake.is_empty() {
                        snake.push('_');
                    }
                    snake.push(letter.to_ascii_lowercase());
                }
                self.of_field(&snake)
            }
        }
    }
}

/// The name of a variant that nothing renames: kebab case, with a run of capitals as one word.
pub fn plain_variant_name(variant: &str) -> String {
    let letters: Vec<_> = variant.chars().collect();
    let mut name = String::new();
    for (at, &letter) in letters.iter().enumerate() {
        let follows_capital = at > 0 && letters[at - 1].is_uppercase();
        let precedes_small = letters.get(at + 1).is_some_and(|next| next.is_lowercase());
        let starts_word = letter.is_uppercase() && (!follows_capital || precedes_small);
        if (starts_word || letter == '_') && !name.is_empty() && !name.ends_with('-') {
            name.push('-');
        }
        name.extend(letter.to_lowercase().filter(|letter| *letter != '_'));
    }
    name
}

fn initial(word: &str, change: fn(&char) -> char) -> String {
    let mut letters = word.chars();
    letters.next().iter().map(change).chain(letters).collect()
}
