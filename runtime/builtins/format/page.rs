//! The text that a format has produced, with its columns and fill points.
//!
//! The column at which the text starts is asked for only when a directive depends on it, because a
//! speculative task must wait to learn it.

use crate::io::column_past;
use crate::term::Error;

#[derive(Default, Debug)]
pub struct Page {
    pub text: String,
    /// The byte offset and the character of each `~t` since the last column stop.
    pub fills: Vec<(usize, char)>,
    /// The column of the last column stop. A new line does not reset it.
    pub stop: u64,
    /// A byte offset whose column is known, and that column.
    known: Option<(usize, u64)>,
    /// The offsets of the tabs that the term writer wrote, in order.
    term_tabs: Vec<usize>,
}

impl Page {
    pub fn resumed(text: String, fills: Vec<(usize, char)>, stop: u64) -> Page {
        Page { text, fills, stop, ..Page::default() }
    }

    /// Notes that the text from this offset on came from the term writer.
    pub(super) fn wrote_term(&mut self, from: usize) {
        self.term_tabs.extend(self.text[from..].match_indices('\t').map(|(at, _)| from + at));
    }

    /// The column at the end of the text. `start` gives the one at its start.
    pub fn column(&mut self, start: impl FnOnce() -> Result<u64, Error>) -> Result<u64, Error> {
        let (from, column) = match self.known {
            Some(known) => known,
            None if self.text.contains('\n') => (0, 0),
            None => (0, start()?),
        };
        let column = self.text[from..].char_indices().fold(column, |column, (at, c)| match c {
            // SWI-Prolog counts any other tab one short, and programs are aligned to suit it.
            '\t' if self.term_tabs.binary_search(&(from + at)).is_err() => (column + 1) | 7,
            _ => column_past(column, c),
        });
        self.term_tabs.clear();
        self.known = Some((self.text.len(), column));
        Ok(column)
    }

    /// Pads from `column`, where the text ends, to `target`, and sets a column stop there.
    pub(super) fn stop_at(&mut self, column: u64, target: u64) {
        let pad = target.saturating_sub(column) as usize;
        let mut fills = std::mem::take(&mut self.fills);
        if fills.is_empty() {
            fills.push((self.text.len(), ' '));
        }
        let mut widths = vec![pad / fills.len(); fills.len()];
        // What is left over goes to the middle fill, and then to each side in turn.
        let middle = fills.len() / 2;
        for i in 0..pad % fills.len() {
            let place = if i % 2 == 0 { middle.wrapping_sub(i) } else { middle + i };
            if let Some(width) = widths.get_mut(place) {
                *width += 1;
            }
        }
        let first = fills[0].0;
        let (cell, mut copied) = (self.text.split_off(first), 0);
        for ((at, fill), width) in fills.into_iter().zip(widths) {
            self.text.push_str(&cell[std::mem::replace(&mut copied, at - first)..at - first]);
            self.text.extend(std::iter::repeat_n(fill, width));
        }
        self.text.push_str(&cell[copied..]);
        // As in SWI-Prolog, text that overflows a stop shifts all the later ones on its line.
        (self.stop, self.known) = (target, Some((self.text.len(), target)));
    }

    /// The text that no later column stop could change. It is what an error leaves written.
    pub fn settled(&self) -> &str {
        &self.text[..self.fills.first().map_or(self.text.len(), |&(at, _)| at)]
    }
}
