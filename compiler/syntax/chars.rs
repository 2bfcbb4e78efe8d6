//! The classes of characters that tokens are made of. The reader and the writer share them, which
//! is what lets written text be read back.

use unicode_general_category::{GeneralCategory as Category, get_general_category};

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Class {
    Layout,
    /// Starts an atom: a letter that is not a capital.
    Lower,
    /// Starts a variable: a capital or the underscore.
    Upper,
    Digit,
    Symbol,
    /// An atom by itself, such as `!`.
    Solo,
    /// A bracket, the comma or the bar.
    Punctuation,
    Quote,
    Other,
}

const ASCII: [Class; 128] = {
    let mut table = [Class::Other; 128];
    let mut byte = 0u8;
    while byte < 128 {
        table[byte as usize] = match byte {
            b' ' | 9..=13 => Class::Layout,
            b'a'..=b'z' => Class::Lower,
            b'A'..=b'Z' | b'_' => Class::Upper,
            b'0'..=b'9' => Class::Digit,
            b'!' | b';' => Class::Solo,
            b'(' | b')' | b'[' | b']' | b'{' | b'}' | b',' | b'|' => Class::Punctuation,
            b'\'' | b'"' | b'`' => Class::Quote,
            b'%' | 0..32 | 127 => Class::Other,
            _ => Class::Symbol,
        };
        byte += 1;
    }
    table
};

#[inline]
pub fn class(c: char) -> Class {
    if c.is_ascii() { ASCII[c as usize] } else { wide_class(c) }
}

fn wide_class(c: char) -> Class {
    use Category::*;
    match get_general_category(c) {
        UppercaseLetter | LowercaseLetter | TitlecaseLetter | ModifierLetter | OtherLetter | LetterNumber => {
            if c.is_uppercase() { Class::Upper } else { Class::Lower }
        }
        MathSymbol | CurrencySymbol | ModifierSymbol | OtherSymbol | ConnectorPunctuation | DashPunctuation
        | OpenPunctuation | ClosePunctuation | InitialPunctuation | FinalPunctuation | OtherPunctuation => {
            Class::Symbol
        }
        _ if c.is_whitespace() || c == '\u{feff}' => Class::Layout,
        OtherNumber | Format if c <= '\u{ff}' => Class::Solo,
        _ => Class::Other,
    }
}

#[inline]
pub fn is_layout(c: char) -> bool {
    class(c) == Class::Layout
}

#[inline]
pub fn is_symbol(c: char) -> bool {
    class(c) == Class::Symbol
}

/// Whether the character can continue an unquoted atom or a variable.
#[inline]
pub fn is_alphanumeric(c: char) -> bool {
    use Category::*;
    matches!(class(c), Class::Lower | Class::Upper | Class::Digit)
        || !c.is_ascii()
            && matches!(get_general_category(c), NonspacingMark | SpacingMark | DecimalNumber | ConnectorPunctuation)
}

/// Whether the character may stand for itself between quotes in written text.
pub fn is_printable(c: char) -> bool {
    use Category::*;
    if c.is_ascii() {
        return !c.is_ascii_control();
    }
    !c.is_whitespace() && !matches!(get_general_category(c), Control | Format | PrivateUse | Unassigned)
}

/// The quotation marks that word processors put in place of straight ones.
pub fn is_curly_quote(c: char) -> bool {
    matches!(c, '\u{2018}'..='\u{201f}')
}

pub fn is_variable_name(name: &str) -> bool {
    name.starts_with(|c| class(c) == Class::Upper) && name.chars().all(is_alphanumeric)
}
