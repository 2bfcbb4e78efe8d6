//! How far a stream has come, in characters, lines, columns and bytes.

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Position {
    pub chars: u64,
    /// From 1.
    pub line: u64,
    /// From 0.
    pub column: u64,
    pub bytes: u64,
}

impl Default for Position {
    fn default() -> Position {
        Position { chars: 0, line: 1, column: 0, bytes: 0 }
    }
}

impl Position {
    /// Counts a character. Its bytes depend on the encoding, so the caller counts those.
    #[inline]
    pub(super) fn advance(&mut self, c: char) {
        self.chars += 1;
        self.line += u64::from(c == '\n');
        self.column = column_past(self.column, c);
    }
}

/// The column after `c` is written at `column`.
#[inline]
pub fn column_past(column: u64, c: char) -> u64 {
    match c {
        '\n' | '\r' => 0,
        '\t' => (column | 7) + 1,
        '\x08' => column.saturating_sub(1),
        _ => column + 1,
    }
}

/// The column after `text` is written at `column`.
pub fn column_after(column: u64, text: &str) -> u64 {
    text.chars().fold(column, column_past)
}
