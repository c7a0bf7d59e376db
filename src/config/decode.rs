//! Decoding a settings file or a script, whatever encoding and line ends an editor gave it.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::sync::Arc;

use enhance_runtime::origin::{Named, Origin, SourceText};
use enhance_runtime::problem::{Problem, ProblemKind};

use super::Limits;

/// How many bytes are searched for the NULs that indicate UTF-16.
const SAMPLE_SIZE: usize = 1024;

/// Reads the file at `path` as text that origins call `name`.
pub(crate) fn read_file(
    path: &Path,
    name: &str,
    limits: &Limits,
) -> Result<Arc<SourceText>, Problem> {
    match read_bytes(path, limits.size) {
        Ok(Some(bytes)) => Ok(normalized(name, decode(name, bytes)?)),
        Ok(None) => Err(limits.too_large(name)),
        Err(error) => Err(Problem::new(ProblemKind::Io, format!("cannot read `{name}`: {error}"))),
    }
}

/// Treats `text` as the content of a file called `name`.
pub(crate) fn read_text(
    name: &str,
    text: &str,
    limits: &Limits,
) -> Result<Arc<SourceText>, Problem> {
    if text.len() > limits.size {
        return Err(limits.too_large(name));
    }
    Ok(normalized(name, text.to_owned()))
}

/// `None` where there are more than `max_size` bytes. A pipe or a device states no length, so the
/// read itself is bounded too.
pub(super) fn read_bytes(path: &Path, max_size: usize) -> io::Result<Option<Vec<u8>>> {
    let file = File::open(path)?;
    let metadata = file.metadata()?;
    if metadata.is_dir() {
        return Err(io::Error::other("it is a directory"));
    }
    if metadata.len() > max_size as u64 {
        return Ok(None);
    }
    let mut bytes = Vec::with_capacity(metadata.len() as usize);
    file.take(max_size as u64 + 1).read_to_end(&mut bytes)?;
    Ok((bytes.len() <= max_size).then_some(bytes))
}

/// Drops the byte-order mark and makes every line end a line feed, so that a multi-line string
/// has the same value wherever its file was saved.
pub(super) fn normalized(name: &str, mut text: String) -> Arc<SourceText> {
    text.drain(..text.len() - text.trim_start_matches('\u{feff}').len());
    if has_byte(&text, b'\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    Arc::new(SourceText::new(name, text))
}

/// Faster than `contains` when the byte is absent, because it compiles to vector instructions.
fn has_byte(text: &str, wanted: u8) -> bool {
    text.bytes().fold(false, |is_found, byte| is_found | (byte == wanted))
}

pub(super) enum Encoding {
    Utf8,
    Utf16(fn([u8; 2]) -> u16),
    Utf32,
}

pub(super) fn detect(bytes: &[u8]) -> Encoding {
    match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => Encoding::Utf32,
        [1..=0x7F, 0, 0, 0, ..] | [0, 0, 0, 1..=0x7F, ..] => Encoding::Utf32,
        [0xFF, 0xFE, ..] => Encoding::Utf16(u16::from_le_bytes),
        [0xFE, 0xFF, ..] => Encoding::Utf16(u16::from_be_bytes),
        _ => {
            // Punctuation and line ends are ASCII in every format, so unmarked UTF-16 has many
            // NULs, nearly all on one side of its pairs.
            let (pairs, _) = bytes[..bytes.len().min(SAMPLE_SIZE)].as_chunks::<2>();
            let nuls = |side: usize| {
                pairs.iter().filter(|pair| pair[side] == 0 && pair[1 - side] != 0).count()
            };
            match (nuls(0), nuls(1)) {
                (first, second) if first.max(second) * 8 <= pairs.len() => Encoding::Utf8,
                (first, second) if first > second => Encoding::Utf16(u16::from_be_bytes),
                _ => Encoding::Utf16(u16::from_le_bytes),
            }
        }
    }
}

pub(super) fn decode(name: &str, bytes: Vec<u8>) -> Result<String, Problem> {
    let text = match detect(&bytes) {
        Encoding::Utf8 => String::from_utf8(bytes).map_err(|error| {
            let valid = &error.as_bytes()[..error.utf8_error().valid_up_to()];
            let cause = "is not UTF-8; it may be in a legacy encoding such as Windows-1252";
            undecodable(name, &String::from_utf8_lossy(valid), cause)
        })?,
        Encoding::Utf16(unit) => decode_utf16(name, &bytes, unit)?,
        Encoding::Utf32 => return Err(undecodable(name, "", "is in the UTF-32 encoding")),
    };
    match has_byte(&text, 0).then(|| text.find('\0')).flatten() {
        Some(at) => Err(undecodable(name, &text[..at], "holds a NUL byte, so it is not text")),
        None => Ok(text),
    }
}

fn decode_utf16(name: &str, bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, Problem> {
    let (pairs, odd_byte) = bytes.as_chunks::<2>();
    let mut text = String::with_capacity(pairs.len());
    for decoded in char::decode_utf16(pairs.iter().copied().map(unit)) {
        let broken = |_| undecodable(name, &text, "is UTF-16 with half of a surrogate pair");
        text.push(decoded.map_err(broken)?);
    }
    if !odd_byte.is_empty() {
        return Err(undecodable(name, &text, "is UTF-16 that ends in the middle of a character"));
    }
    Ok(text)
}

/// A problem at the end of `before`, the text that could be decoded.
fn undecodable(name: &str, before: &str, cause: &str) -> Problem {
    let before = normalized(name, before.to_owned());
    let (line, column) = before.position(before.text().len());
    Problem::new(ProblemKind::Io, format!("the file {cause}"))
        .with_origin(Origin::named(Named::Place { file: name.to_owned(), line, column }))
        .with_help("save it in the UTF-8 encoding")
}
