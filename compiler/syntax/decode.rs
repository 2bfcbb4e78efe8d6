//! The bytes of a source file to text, however an editor saved it.
//!
//! The text has no byte order mark, and every line ends in a plain line feed.

use std::fmt;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum DecodeError {
    Binary,
    /// The file starts as this encoding and then breaks its rules.
    Malformed(&'static str),
}

impl fmt::Display for DecodeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            DecodeError::Binary => f.write_str("this is a binary file, not Prolog text"),
            DecodeError::Malformed(encoding) => write!(f, "the file starts as {encoding} but is not valid {encoding}"),
        }
    }
}

impl std::error::Error for DecodeError {}

/// How many bytes are looked at to tell what kind of file it is.
const SAMPLE: usize = 4096;

/// Reads UTF-8 or UTF-16, with or without a byte order mark, or else Windows-1252, which
/// includes the printable part of Latin-1.
pub fn decode(bytes: &[u8]) -> Result<String, DecodeError> {
    let encoding = encoding_of(bytes);
    // Without a mark, the encoding was only a guess.
    decode_as(bytes, encoding).map_err(|error| Encoding::for_bom(bytes).map_or(DecodeError::Binary, |_| error))
}

/// The encoding that [`decode`] takes the bytes to have.
pub fn encoding_of(bytes: &[u8]) -> &'static Encoding {
    let marked = Encoding::for_bom(bytes).map(|(encoding, _)| encoding).or_else(|| unmarked_utf16(bytes));
    marked.unwrap_or_else(|| if Encoding::utf8_valid_up_to(bytes) == bytes.len() { UTF_8 } else { WINDOWS_1252 })
}

pub fn decode_as(bytes: &[u8], encoding: &'static Encoding) -> Result<String, DecodeError> {
    let mark = Encoding::for_bom(bytes).map_or(0, |(_, length)| length);
    let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]);
    let text = text.ok_or(DecodeError::Malformed(encoding.name()))?;
    // DOS marked the end of a file with Ctrl-Z.
    let text = text.trim_end_matches(['\r', '\n']).strip_suffix('\x1a').map_or(&*text, |s| s.trim_end_matches('\x1a'));
    if is_binary(text) {
        return Err(DecodeError::Binary);
    }
    Ok(if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text.to_owned() })
}

/// Prolog text is largely ASCII, which in UTF-16 has a zero in every other byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let (units, _) = bytes[..bytes.len().min(SAMPLE)].as_chunks::<2>();
    let zeros = |side: usize| units.iter().filter(|unit| unit[side] == 0).count();
    let mostly = |high: usize, low: usize| high * 4 > units.len() && high > low * 4;
    let (first, second) = (zeros(0), zeros(1));
    mostly(second, first).then_some(UTF_16LE).or(mostly(first, second).then_some(UTF_16BE))
}

/// A stray control character is left for the reader to point at; many make a binary file.
fn is_binary(text: &str) -> bool {
    let sample = &text.as_bytes()[..text.len().min(SAMPLE)];
    let controls = sample.iter().filter(|&&byte| matches!(byte, 0..=6 | 14..=26 | 28..=31)).count();
    controls > 1 && controls * 50 > sample.len()
}
