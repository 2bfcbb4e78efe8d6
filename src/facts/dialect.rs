//! How a table's text divides into rows and fields: its separator and its quotes.

use std::borrow::Cow;
use std::cmp::Reverse;

use csv::{Reader, ReaderBuilder, StringRecord};

use super::{Problem, line_after};

/// Those that are detected.
pub const SEPARATORS: [(u8, &str); 4] = [(b'\t', "tab"), (b';', "semicolon"), (b',', "comma"), (b'|', "bar")];
/// How many lines or rows are looked at to tell a table's layout.
pub const SAMPLE: usize = 200;

/// A text whose quotes are known to be in order.
pub struct Delimited<'a> {
    text: Cow<'a, str>,
    pub separator: u8,
    pub quoting: bool,
}

impl<'a> Delimited<'a> {
    pub fn new(text: &'a str, separator: u8) -> Result<Delimited<'a>, Problem> {
        match check_quotes(text, separator) {
            Ok(text) => Ok(Delimited { text, separator, quoting: true }),
            // Many programs write TSV with no quoting at all.
            Err(_) if separator == b'\t' => Ok(Delimited { text: text.into(), separator, quoting: false }),
            Err(problem) => Err(problem),
        }
    }

    pub fn rows(&self) -> Rows<'_> {
        let mut builder = ReaderBuilder::new();
        builder.has_headers(false).flexible(true).delimiter(self.separator).quoting(self.quoting);
        Rows { text: self.text.as_bytes(), reader: builder.from_reader(self.text.as_bytes()), row: Row::default() }
    }

    pub fn sample(&self) -> Vec<Row> {
        let mut rows = self.rows();
        std::iter::from_fn(|| rows.advance().cloned()).take(SAMPLE).collect()
    }

    pub fn describe(&self) -> String {
        match SEPARATORS.iter().find(|(byte, _)| *byte == self.separator) {
            Some((_, name)) => format!("{name}-separated"),
            None => format!("separated by {:?}", char::from(self.separator)),
        }
    }
}

#[derive(Clone, Default)]
pub struct Row {
    pub line: usize,
    record: StringRecord,
}

impl Row {
    pub fn len(&self) -> usize {
        self.record.len()
    }

    /// Empty beyond the last field.
    pub fn cell(&self, index: usize) -> &str {
        self.record.get(index).unwrap_or_default().trim()
    }

    pub fn cells(&self) -> impl Iterator<Item = &str> {
        self.record.iter().map(str::trim)
    }

    /// The number of fields without the empty ones at the end.
    pub fn extent(&self) -> usize {
        (0..self.len()).rfind(|&index| !self.cell(index).is_empty()).map_or(0, |last| last + 1)
    }
}

/// The rows that hold something, one at a time in one buffer.
pub struct Rows<'a> {
    text: &'a [u8],
    reader: Reader<&'a [u8]>,
    row: Row,
}

impl Rows<'_> {
    pub fn advance(&mut self) -> Option<&Row> {
        loop {
            // The reader's position is before the empty lines that it is about to pass.
            let (offset, line) = (self.reader.position().byte() as usize, self.reader.position().line() as usize);
            self.row.line = line + self.text[offset..].iter().take_while(|&&byte| byte == b'\n').count();
            if !self.reader.read_record(&mut self.row.record).expect("text in memory, divided at ASCII bytes") {
                return None;
            }
            if self.row.extent() > 0 {
                return Some(&self.row);
            }
        }
    }
}

/// The CSV reader accepts anything: a quote left open would swallow the rows after it, and one
/// after a space would not count. This refuses the first, and removes the spaces.
fn check_quotes(text: &str, separator: u8) -> Result<Cow<'_, str>, Problem> {
    let is_padding = |c: char| c == ' ' && separator != b' ';
    let is_edge = |byte: Option<u8>| byte.is_none_or(|byte| byte == separator || byte == b'\n');
    let next_quote = |from: usize| text[from..].find('"').map(|distance| from + distance);
    let line = |offset: usize| line_after(&text.as_bytes()[..offset]);
    let (mut tidied, mut copied, mut at) = (String::new(), 0, 0);
    while let Some(open) = next_quote(at) {
        at = open + 1;
        let before = text[..open].trim_end_matches(is_padding);
        if !is_edge(before.bytes().next_back()) {
            continue;
        }
        if before.len() < open {
            tidied.push_str(&before[copied..]);
            copied = open;
        }
        loop {
            at = 1 + next_quote(at).ok_or_else(|| Problem::at(line(open), "a quote opens here and never closes"))?;
            if !text[at..].starts_with('"') {
                break;
            }
            at += 1;
        }
        if !is_edge(text[at..].trim_start_matches(is_padding).bytes().next()) {
            let cause = format!("text follows the closing quote, on line {}, of a field that opens here", line(at));
            return Err(Problem::at(line(open), cause + "; a quote inside quotes is written twice"));
        }
    }
    Ok(if copied == 0 { text.into() } else { (tidied + &text[copied..]).into() })
}

/// Excel's `sep=;` line, and the text from that line's end.
pub fn declared_separator(text: &str) -> Option<(u8, &str)> {
    let (line, rest) = text.split_at(text.find('\n')?);
    match line.trim_matches('"').as_bytes().split_at_checked(4)? {
        (key, [separator, padding @ ..]) if key.eq_ignore_ascii_case(b"sep=") && separator.is_ascii() => {
            padding.iter().all(|byte| byte == separator || *byte == b' ').then_some((*separator, rest))
        }
        _ => None,
    }
}

/// The number of fields that accounts for most of the rows' fields.
pub fn usual_width(rows: &[Row]) -> usize {
    let weight = |width: usize| width * rows.iter().filter(|row| row.len() == width).count();
    rows.iter().map(Row::len).max_by_key(|&width| (weight(width), width)).unwrap_or(0)
}

/// The separator that gives the most rows of one width.
pub fn detect_separator(text: &str) -> Result<u8, Problem> {
    let body = text.trim_start_matches('\n');
    let head = &body[..body.split_inclusive('\n').take(SAMPLE).map(str::len).sum()];
    let score = |separator: u8| {
        // The sample may end inside quotes.
        let text = check_quotes(head, separator).unwrap_or(head.into());
        let rows = Delimited { text, separator, quoting: true }.sample();
        let quotes = rows.iter().flat_map(Row::cells).filter(|cell| cell.contains('"')).count();
        let divided: Vec<Row> = rows.iter().filter(|row| row.len() > 1).cloned().collect();
        let width = usual_width(&divided);
        let even = divided.iter().filter(|row| row.len() == width).count();
        (even > 0 && 2 * divided.len() >= rows.len()).then_some((even, Reverse(quotes)))
    };
    let [tab, semicolon, comma, bar] = SEPARATORS.map(|(separator, _)| score(separator));
    let best = tab.max(semicolon).max(comma).max(bar);
    let is_decimal = |around: &[u8]| around[1] != b',' || (around[0].is_ascii_digit() && around[2].is_ascii_digit());
    match best {
        None => Ok(b','),
        _ if best == tab => Ok(b'\t'),
        _ if best == semicolon && best == comma && !head.as_bytes().windows(3).all(is_decimal) => Err(Problem::at(
            1 + text.len() - body.len(),
            "commas and semicolons divide the rows equally well; add ,sep=comma or ,sep=semicolon",
        )),
        _ if best == semicolon => Ok(b';'),
        _ if best == comma => Ok(b','),
        _ => Ok(b'|'),
    }
}
