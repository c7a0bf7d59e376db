//! Splitting a script into the same tokens as Rhai, but with byte offsets, line starts and paired
//! brackets.

use enhance_runtime::origin::ceil_char_boundary;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Lexeme {
    Word,
    Number,
    /// A string with no `${..}`, or a character.
    Text,
    Symbol,
    /// `(`, `[`, `?[`, `{`, `#{`, a back quote, or `${` between back quotes.
    Open,
    Close,
    End,
}

#[derive(Clone, Copy)]
pub(super) struct Token<'t> {
    pub kind: Lexeme,
    pub text: &'t str,
    pub start: usize,
    pub starts_line: bool,
    /// The position of the other bracket of a pair.
    pub partner: usize,
}

impl Token<'_> {
    pub fn end(&self) -> usize {
        self.start + self.text.len()
    }

    pub fn is_dot(&self) -> bool {
        matches!(self.text, "." | "?.")
    }
}

/// An offset, and what is wrong there.
pub(super) type LexMistake = (usize, String);

/// Longest first.
const SYMBOLS: &[&str] = &[
    "**=", "<<=", ">>=", "..=", "===", "!==", "==", "!=", "<=", ">=", "=>", "+=", "-=", "*=", "/=",
    "%=", "&=", "|=", "^=", "&&", "||", "??", "?.", "..", "::", ":=", "**", "<<", ">>",
];

/// The tokens, of which the last is a [`Lexeme::End`].
pub(super) fn tokens(text: &str) -> Result<Vec<Token<'_>>, LexMistake> {
    let at = if text.starts_with("#!") { text.find('\n').unwrap_or(text.len()) } else { 0 };
    let mut lexer =
        ScriptLexer { text, at, tokens: Vec::new(), open: Vec::new(), starts_line: true };
    loop {
        match lexer.innermost() {
            Some(open) if open.text == "`" => lexer.template(open.start)?,
            open => {
                lexer.skip_blanks()?;
                match open {
                    _ if !lexer.rest().is_empty() => lexer.token()?,
                    Some(open) => {
                        return Err((open.start, format!("this `{}` is never closed", open.text)));
                    }
                    None => break,
                }
            }
        }
    }
    lexer.starts_line = true;
    lexer.push(Lexeme::End, 0);
    Ok(lexer.tokens)
}

struct ScriptLexer<'t> {
    text: &'t str,
    at: usize,
    tokens: Vec<Token<'t>>,
    open: Vec<usize>,
    starts_line: bool,
}

impl<'t> ScriptLexer<'t> {
    fn rest(&self) -> &'t str {
        &self.text[self.at..]
    }

    fn innermost(&self) -> Option<Token<'t>> {
        self.open.last().map(|position| self.tokens[*position])
    }

    fn push(&mut self, kind: Lexeme, length: usize) {
        let position = self.tokens.len();
        let mut partner = position;
        match kind {
            Lexeme::Open => self.open.push(position),
            Lexeme::Close => {
                partner = self.open.pop().unwrap_or(position);
                self.tokens[partner].partner = position;
            }
            _ => {}
        }
        let starts_line = std::mem::take(&mut self.starts_line);
        self.tokens.push(Token {
            kind,
            text: &self.rest()[..length],
            start: self.at,
            starts_line,
            partner,
        });
        self.at += length;
    }

    fn skip_blanks(&mut self) -> Result<(), LexMistake> {
        loop {
            let rest = self.rest();
            let length = match rest.as_bytes() {
                [b'/', b'/', ..] => rest.find('\n').unwrap_or(rest.len()),
                [b'/', b'*', ..] => comment_length(rest)
                    .ok_or_else(|| (self.at, "this comment is never closed".to_owned()))?,
                _ => rest.len() - rest.trim_ascii_start().len(),
            };
            if length == 0 {
                return Ok(());
            }
            self.starts_line |= rest[..length].contains('\n');
            self.at += length;
        }
    }

    fn token(&mut self) -> Result<(), LexMistake> {
        let rest = self.rest();
        let unclosed = || (self.at, "this string is never closed".to_owned());
        let (kind, length) = match rest.as_bytes() {
            [b'0'..=b'9', ..] => (Lexeme::Number, number_length(rest)),
            [b'"' | b'\'', ..] => (Lexeme::Text, quoted_length(rest).ok_or_else(unclosed)?),
            [b'#', ..] if rest.trim_start_matches('#').starts_with('"') => {
                (Lexeme::Text, raw_length(rest).ok_or_else(unclosed)?)
            }
            [b'#', b'{', ..] | [b'?', b'[', ..] => (Lexeme::Open, 2),
            [b'#', ..] => {
                return Err((self.at, "unexpected `#`; a comment starts with `//`".to_owned()));
            }
            [b'(' | b'[' | b'{' | b'`', ..] => (Lexeme::Open, 1),
            [b')' | b']' | b'}', ..] => {
                self.check_pair(&rest[..1])?;
                (Lexeme::Close, 1)
            }
            _ if word_length(rest) > 0 => (Lexeme::Word, word_length(rest)),
            _ => {
                let symbol = SYMBOLS.iter().find(|symbol| rest.starts_with(**symbol));
                (
                    Lexeme::Symbol,
                    symbol.map_or_else(|| ceil_char_boundary(rest, 1), |symbol| symbol.len()),
                )
            }
        };
        self.push(kind, length);
        Ok(())
    }

    fn check_pair(&self, closing: &str) -> Result<(), LexMistake> {
        let expected = match self.innermost().map(|open| open.text) {
            None => return Err((self.at, format!("this `{closing}` closes nothing"))),
            Some("(") => ")",
            Some("[" | "?[") => "]",
            Some(_) => "}",
        };
        if closing == expected {
            Ok(())
        } else {
            Err((self.at, format!("expected `{expected}`, found `{closing}`")))
        }
    }

    /// Passes over the text between back quotes, up to its end or its next `${`.
    fn template(&mut self, start: usize) -> Result<(), LexMistake> {
        let (kind, length) = loop {
            match &self.text.as_bytes()[self.at..] {
                [] => return Err((start, "this string is never closed".to_owned())),
                [b'`', b'`', ..] | [b'\\', b'$', b'{', ..] => self.at += 2,
                [b'`', ..] => break (Lexeme::Close, 1),
                [b'$', b'{', ..] => break (Lexeme::Open, 2),
                _ => self.at += 1,
            }
        };
        self.push(kind, length);
        Ok(())
    }
}

pub(super) fn word_length(text: &str) -> usize {
    text.find(|character: char| !character.is_alphanumeric() && character != '_')
        .unwrap_or(text.len())
}

fn number_length(text: &str) -> usize {
    let goes_on = |at: usize, signs: &[u8]| matches!(&text.as_bytes()[at..], [sign, b'0'..=b'9', ..] if signs.contains(sign));
    let mut length = word_length(text);
    if goes_on(length, b".") {
        length += 1 + word_length(&text[length + 1..]);
    }
    if text[..length].ends_with(['e', 'E']) && !text.starts_with("0x") && goes_on(length, b"+-") {
        length += 1 + word_length(&text[length + 1..]);
    }
    length
}

/// A quote is escaped by a backslash or by doubling it.
fn quoted_length(text: &str) -> Option<usize> {
    let bytes = text.as_bytes();
    let quote = bytes[0];
    let mut at = 1;
    loop {
        match *bytes.get(at)? {
            b'\n' => return None,
            b'\\' => at += 2,
            byte if byte != quote => at += 1,
            _ if bytes.get(at + 1) == Some(&quote) => at += 2,
            _ => return Some(at + 1),
        }
    }
}

fn raw_length(text: &str) -> Option<usize> {
    let hashes = text.find('"')?;
    let closing = format!("\"{}", &text[..hashes]);
    Some(hashes + 1 + text[hashes + 1..].find(&closing)? + closing.len())
}

/// Comments nest.
fn comment_length(text: &str) -> Option<usize> {
    let mut depth = 1_usize;
    let mut at = 2;
    while depth > 0 {
        (depth, at) = match &text.as_bytes()[at..] {
            [] => return None,
            [b'/', b'*', ..] => (depth + 1, at + 2),
            [b'*', b'/', ..] => (depth - 1, at + 2),
            _ => (depth, at + 1),
        };
    }
    Some(at)
}
