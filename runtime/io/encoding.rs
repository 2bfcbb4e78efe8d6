//! Characters to bytes and back.
//!
//! Decoding never fails. A byte that is not part of valid UTF-8 is read as Latin-1, which is what
//! such a file nearly always is.

#[derive(Clone, Copy, PartialEq, Eq, Debug, Default)]
pub enum Encoding {
    #[default]
    Utf8,
    Octet,
    Ascii,
    Latin1,
    Utf16Be,
    Utf16Le,
}

impl Encoding {
    pub fn from_name(name: &str) -> Option<Encoding> {
        Some(match name {
            "utf8" | "text" | "default" | "UTF-8" | "utf-8" => Encoding::Utf8,
            "octet" => Encoding::Octet,
            "ascii" => Encoding::Ascii,
            "iso_latin_1" | "ISO-8859-1" | "iso-8859-1" => Encoding::Latin1,
            "utf16be" | "unicode_be" | "UTF-16BE" => Encoding::Utf16Be,
            "utf16le" | "unicode_le" | "UTF-16LE" => Encoding::Utf16Le,
            _ => return None,
        })
    }

    pub fn name(self) -> &'static str {
        match self {
            Encoding::Utf8 => "utf8",
            Encoding::Octet => "octet",
            Encoding::Ascii => "ascii",
            Encoding::Latin1 => "iso_latin_1",
            Encoding::Utf16Be => "utf16be",
            Encoding::Utf16Le => "utf16le",
        }
    }

    /// The byte order mark, which is empty if the encoding has none.
    pub(super) fn mark(self) -> &'static [u8] {
        match self {
            Encoding::Utf8 => b"\xef\xbb\xbf",
            Encoding::Utf16Be => b"\xfe\xff",
            Encoding::Utf16Le => b"\xff\xfe",
            _ => b"",
        }
    }

    /// Appends the bytes of `c`, or returns false if the encoding has none for it.
    pub(super) fn encode(self, c: char, out: &mut Vec<u8>) -> bool {
        match self {
            Encoding::Utf8 => out.extend(c.encode_utf8(&mut [0; 4]).bytes()),
            Encoding::Utf16Be => out.extend(c.encode_utf16(&mut [0; 2]).iter().flat_map(|unit| unit.to_be_bytes())),
            Encoding::Utf16Le => out.extend(c.encode_utf16(&mut [0; 2]).iter().flat_map(|unit| unit.to_le_bytes())),
            Encoding::Ascii if !c.is_ascii() => return false,
            Encoding::Ascii | Encoding::Octet | Encoding::Latin1 => match u8::try_from(c) {
                Ok(byte) => out.push(byte),
                Err(_) => return false,
            },
        }
        true
    }

    /// How many bytes the first character of `bytes` needs, as far as they tell. There is at least one.
    #[inline]
    pub(super) fn width(self, bytes: &[u8]) -> usize {
        match (self, bytes) {
            (Encoding::Utf8, [0xc2..=0xdf, ..]) => 2,
            (Encoding::Utf8, [0xe0..=0xef, ..]) => 3,
            (Encoding::Utf8, [0xf0..=0xf4, ..]) => 4,
            (Encoding::Utf16Be, [0xd8..=0xdb, ..]) | (Encoding::Utf16Le, [_, 0xd8..=0xdb, ..]) => 4,
            (Encoding::Utf16Be | Encoding::Utf16Le, _) => 2,
            _ => 1,
        }
    }

    /// The first character of `bytes`, which are not empty, and how many of them it takes.
    #[inline]
    pub(super) fn decode(self, bytes: &[u8]) -> (char, usize) {
        let bytes = &bytes[..self.width(bytes).min(bytes.len())];
        let unit = match self {
            Encoding::Utf16Be => u16::from_be_bytes,
            Encoding::Utf16Le => u16::from_le_bytes,
            _ if bytes.len() == 1 => return (bytes[0].into(), 1),
            _ => {
                let valid = std::str::from_utf8(bytes).ok().and_then(|text| text.chars().next());
                return valid.map_or((bytes[0].into(), 1), |c| (c, bytes.len()));
            }
        };
        match char::decode_utf16(bytes.as_chunks().0.iter().copied().map(unit)).next() {
            Some(Ok(c)) => (c, 2 * c.len_utf16()),
            _ => (char::REPLACEMENT_CHARACTER, bytes.len().min(2)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_is_encoded_decodes_to_itself() {
        for encoding in [Encoding::Utf8, Encoding::Utf16Be, Encoding::Utf16Le] {
            for c in ['a', 'é', '€', '😀'] {
                let mut bytes = Vec::new();
                assert!(encoding.encode(c, &mut bytes));
                assert_eq!(encoding.decode(&bytes), (c, bytes.len()));
            }
        }
    }

    #[test]
    fn invalid_utf8_is_latin1() {
        assert_eq!(Encoding::Utf8.decode(b"\xe9t\xe9"), ('é', 1));
        assert_eq!(Encoding::Utf8.decode(b"\xe9"), ('é', 1));
    }
}
