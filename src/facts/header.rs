//! Where a table starts, and whether its first row names the columns.

use super::columns::{is_position, same_name};
use super::dialect::{Row, usual_width};
use super::{FactSource, Problem, shown};

/// Words that name a column far more often than they fill one.
const COLUMN_WORDS: &str = "address age amount author category child city class code color colour column comment \
    count country customer date department description dest destination dst email employee from group id item key \
    kind label location manager name node object parent person predicate price product quantity region relation role \
    score source src state status subject tag target text title to type url user value weight word year";

/// The place in `rows`, which is not empty, of the table's first row, and whether that is a header.
pub fn locate(rows: &[Row], source: &FactSource) -> Result<(usize, bool), Problem> {
    let names: Vec<&String> = source.columns.iter().chain(&source.text).filter(|name| !is_position(name)).collect();
    if source.header == Some(false) {
        return Ok((0, false));
    }
    let may_skip = source.skip.is_none();
    let has_names = |row: &Row| names.iter().all(|name| row.cells().any(|cell| same_name(cell, name)));
    if !names.is_empty()
        && let Some(start) = rows.iter().position(has_names).filter(|&start| may_skip || start == 0)
    {
        return Ok((start, true));
    }
    // Rows are dropped as a title only above a header, or sparse data would be lost.
    let start = Some(below_title(rows)).filter(|&start| may_skip && is_header(&rows[start..]) != Some(false));
    let start = start.unwrap_or(0);
    match source.header.or((!names.is_empty()).then_some(true)).or_else(|| is_header(&rows[start..])) {
        Some(header) => Ok((start, header)),
        None => {
            let row = shown(&rows[start].cells().collect::<Vec<_>>().join(", "));
            let advice = "add ,header=yes or ,header=no after the file's name";
            Err(Problem::at(rows[start].line, format_args!("cannot tell whether {row} is a header or data; {advice}")))
        }
    }
}

/// The first row that has the table's width and is mostly filled. Spreadsheets pad a title with
/// empty fields.
fn below_title(rows: &[Row]) -> usize {
    let width = usual_width(rows);
    let filled = |row: &Row| row.cells().filter(|cell| !cell.is_empty()).count();
    let fullest = rows.iter().map(filled).max().unwrap_or(0);
    let fits = |row: &Row| row.len() == width || row.extent() == width || (row.len() > 1 && row.len() == fullest);
    rows.iter().position(|row| fits(row) && 2 * filled(row) > fullest).unwrap_or(0)
}

#[derive(Clone, Copy, PartialEq)]
enum Shape {
    Word,
    /// A word with a digit in it, such as `p17`.
    Code,
    /// A number, an amount, a date or a time.
    Figure,
}

/// Nothing for a missing value.
fn shape(cell: &str) -> Option<Shape> {
    let is_digit = |c: char| c.is_ascii_digit();
    match cell {
        _ if ["", "-", "?", "na", "n/a", "#n/a", "nan", "null"].iter().any(|gap| cell.eq_ignore_ascii_case(gap)) => {
            None
        }
        _ if cell.trim_start_matches(|c: char| !c.is_alphanumeric()).starts_with(is_digit) => Some(Shape::Figure),
        _ if cell.contains(is_digit) => Some(Shape::Code),
        _ => Some(Shape::Word),
    }
}

/// Compares the first row with those below it. Nothing if there is no sign, or signs of both.
fn is_header(rows: &[Row]) -> Option<bool> {
    let (top, body) = rows.split_first()?;
    // Each is a sign of a header and a sign of data. Figures are the surer sign.
    let (mut strong, mut weak) = ((false, false), (false, false));
    for (index, cell) in top.cells().enumerate() {
        let below: Vec<Shape> = body.iter().filter_map(|row| shape(row.cell(index))).collect();
        let count = |wanted: Shape| below.iter().filter(|&&shape| shape == wanted).count();
        let (figures, words) = (count(Shape::Figure), count(Shape::Word));
        match shape(cell) {
            None => {}
            Some(Shape::Figure) => strong.1 = true,
            Some(_) if 2 * figures > below.len() => strong.0 = true,
            Some(Shape::Word) if words == 0 && !below.is_empty() => weak.0 = true,
            Some(Shape::Code) if words == 0 && !below.is_empty() => weak.1 = true,
            Some(_) => weak.1 |= body.iter().flat_map(Row::cells).any(|other| other == cell),
        }
    }
    let is_column_word = |cell: &&str| {
        let last = cell.rsplit(['_', ' ', '-', '.']).next().unwrap_or(cell);
        COLUMN_WORDS.split(' ').any(|word| word.eq_ignore_ascii_case(last))
    };
    weak.0 |= 2 * top.cells().filter(is_column_word).count() > top.extent();
    weak.1 |= 2 * top.extent() < top.len();
    let (header, data) = if strong == (false, false) { weak } else { strong };
    (header != data).then_some(header)
}
