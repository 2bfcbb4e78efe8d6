//! Which cells are numbers. A cell's value never depends on the rest of its column, so the same id
//! is the same term in every file, and a join finds it.

use orlog_compiler::syntax::parse_bare_number;
use orlog_runtime::term::Number;

use super::{Problem, shown};

/// What stands between a number's whole part and its fraction.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Mark {
    Point,
    Comma,
}

impl Mark {
    pub fn name(self) -> &'static str {
        if self == Mark::Point { "point" } else { "comma" }
    }

    fn sign(self) -> char {
        if self == Mark::Point { '.' } else { ',' }
    }
}

fn split_digits(text: &str) -> (&str, &str) {
    text.split_at(text.bytes().take_while(u8::is_ascii_digit).count())
}

/// A decimal number. `007`, `+4930123` and `12e45` are more often ids, and are not numbers here.
pub fn plain(text: &str, mark: Mark) -> Option<Number> {
    if let Some(magnitude) = text.strip_prefix('\u{2212}').filter(|rest| !rest.starts_with('\u{2212}')) {
        return plain(&format!("-{magnitude}"), mark);
    }
    let (whole, rest) = split_digits(text.strip_prefix('-').unwrap_or(text));
    if whole.len() > 1 && whole.starts_with('0') {
        return None;
    }
    if rest.is_empty() && !whole.is_empty() {
        return text.parse().ok().map(Number::Int).or_else(|| parse_bare_number(text));
    }
    let is_float = match rest.strip_prefix(mark.sign()) {
        Some(fraction) => fraction.starts_with(|c: char| c.is_ascii_digit()),
        None => matches!(rest.as_bytes(), [b'e' | b'E', b'+' | b'-', ..]),
    };
    let value = match mark {
        _ if !is_float => return None,
        Mark::Point => text.parse(),
        Mark::Comma => text.replace(',', ".").parse(),
    };
    value.ok().filter(|x: &f64| x.is_finite()).map(Number::Float)
}

/// A number that may have marks between its thousands.
pub fn grouped(text: &str, mark: Mark) -> Option<Number> {
    plain(text, mark).or_else(|| {
        let unsigned = text.strip_prefix(['-', '\u{2212}']).unwrap_or(text);
        let (first, mut rest) = split_digits(unsigned);
        let between = rest.chars().next().filter(|&c| c != mark.sign() && ".,' \u{a0}\u{202f}\u{2019}".contains(c))?;
        if !(1..=3).contains(&first.len()) {
            return None;
        }
        while let Some(group) = rest.strip_prefix(between) {
            rest = Some(split_digits(group)).filter(|(digits, _)| digits.len() == 3)?.1;
        }
        let (head, tail) = text.split_at(text.len() - rest.len());
        plain(&(head.replace(between, "") + tail), mark)
    })
}

/// The first cells of a file that speak for each decimal mark, and the first that fits both.
#[derive(Default)]
pub struct Evidence {
    point: Option<(usize, String)>,
    comma: Option<(usize, String)>,
    either: Option<(usize, String)>,
}

impl Evidence {
    pub fn weigh(&mut self, line: usize, cell: &str) {
        if !cell.ends_with(|c: char| c.is_ascii_digit()) || !cell.contains(['.', ',']) {
            return;
        }
        let slot = match (grouped(cell, Mark::Point), grouped(cell, Mark::Comma)) {
            (Some(_), Some(_)) => &mut self.either,
            // A whole number in groups may as well be a network address.
            (Some(Number::Float(_)), None) => &mut self.point,
            (None, Some(Number::Float(_))) => &mut self.comma,
            _ => return,
        };
        slot.get_or_insert_with(|| (line, shown(cell)));
    }

    pub fn mark(self) -> Result<Mark, Problem> {
        const ADVICE: &str = "add ,decimal=point or ,decimal=comma";
        match (self.point, self.comma, self.either) {
            (Some((other, point)), Some((line, comma)), _) => Err(Problem::at(
                line,
                format_args!("{comma} has a decimal comma, but {point} on line {other} has a point; {ADVICE}"),
            )),
            (None, None, Some((line, cell))) => {
                Err(Problem::at(line, format_args!("{cell} may have decimals or thousands; {ADVICE}")))
            }
            (None, Some(_), _) => Ok(Mark::Comma),
            _ => Ok(Mark::Point),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ids_dates_and_prolog_notations_are_not_numbers() {
        let texts = "007 -01 00.5 +49 12e45 e+5 1e+ 1.0e999 5. - . 1.2.3 1.5x 2024-01-31 0x1f 0'a 1_000 1r3 inf NaN";
        for text in texts.split(' ').chain([""]) {
            assert_eq!(plain(text, Mark::Point), None, "{text}");
        }
    }

    #[test]
    fn floats_are_read_as_scripts_write_them() {
        let values = ["0.5", "-.5", "1e-05", "1.5E3", "\u{2212}2.0"].map(|text| plain(text, Mark::Point));
        assert_eq!(values, [0.5, -0.5, 1e-5, 1500.0, -2.0].map(|x| Some(Number::Float(x))));
    }

    #[test]
    fn thousands_come_in_threes() {
        assert_eq!(grouped("-1.234.567,5", Mark::Comma), Some(Number::Float(-1234567.5)));
        assert_eq!(grouped("1\u{a0}234", Mark::Comma), Some(Number::Int(1234)));
        for text in ["1,23", "1234,567", "0,123", "1,234 567", "1,234.5,6", ",123"] {
            assert_eq!(grouped(text, Mark::Point), None, "{text}");
        }
    }
}
