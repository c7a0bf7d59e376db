//! Lists in variables and arguments, which are text with commas.

use crate::cursor::Spot;
use crate::data::{Data, Item};
use crate::origin::Origin;
use crate::problem::{Problem, ProblemKind};

impl Spot<'_> {
    /// The elements that `text` lists.
    pub(super) fn split_words(&mut self, text: &str, origin: &Origin) -> Vec<Item> {
        if is_bracketed(text) {
            let message =
                format!("cannot set {}: its list is in brackets and quotes", self.subject());
            let problem = Problem::new(ProblemKind::InvalidValue, message)
                .with_help("here a list is written `a,b`, without either");
            self.report(problem, origin);
            return Vec::new();
        }
        let mut words: Vec<String> = Vec::new();
        let mut continues = false;
        for piece in text.split(',').filter(|_| !text.is_empty()) {
            match words.last_mut().filter(|_| continues) {
                Some(word) => {
                    word.pop();
                    word.push(',');
                    word.push_str(piece);
                }
                None => words.push(piece.to_owned()),
            }
            continues = piece.ends_with('\\');
        }
        words.iter().map(|word| Data::Value(word.trim().into()).at(origin.clone())).collect()
    }
}

/// Whether `text` is a list as files write it, whose brackets would end up in its elements.
fn is_bracketed(text: &str) -> bool {
    let inside = text.trim().strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
    let is_quoted = |it: &str, quote| it.len() > 1 && it.starts_with(quote) && it.ends_with(quote);
    inside.is_some_and(|it| is_quoted(it.trim(), '"') || is_quoted(it.trim(), '\''))
}
