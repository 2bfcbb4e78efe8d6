//! CSV and TSV. One pass checks the rows and finds the decimal mark, and a second stores them.

use super::columns::Columns;
use super::dialect::{Delimited, Row, declared_separator, detect_separator};
use super::numbers::{self, Evidence, Mark};
use super::store::Value;
use super::{Load, Problem, counted, header, shown};

pub fn read(load: &mut Load, text: &str) -> Result<(), Problem> {
    let source = load.report.source;
    let (declared, text) = declared_separator(text).map_or((None, text), |(separator, rest)| (Some(separator), rest));
    let by_name = source.has_extension(&["tsv", "tab"]).then_some(b'\t');
    let separator = source.separator.or(declared).or(by_name).map_or_else(|| detect_separator(text), Ok)?;
    let table = Delimited::new(text, separator)?;
    load.note(table.describe());
    if !table.quoting {
        load.note("quotes as plain text");
    }
    let sample = table.sample();
    if sample.is_empty() {
        return load.define(Columns::without_rows(source)?).map(drop);
    }
    let (start, has_header) = header::locate(&sample, source)?;
    let (top, body) = (&sample[start], &sample[start + usize::from(has_header)..]);
    if start > 0 {
        load.note(format_args!("{} of title skipped", counted(start, "row")));
    }
    load.note(if has_header { format!("header on line {}", top.line) } else { "no header".into() });
    let first_line = top.line + usize::from(has_header);

    let width = survey(&table, top, body, first_line)?;
    let names = (0..width).map(|index| if has_header { top.cell(index).to_owned() } else { String::new() });
    let columns = Columns::choose(source, names.collect())?;
    let picks = columns.picks();
    let mark = match source.decimal {
        Some(mark) => mark,
        // Semicolons are what a spreadsheet writes where the comma is taken.
        None if separator == b';' => decimal_mark(&table, first_line, &picks)?,
        None => Mark::Point,
    };
    if mark == Mark::Comma {
        load.note("decimal commas");
    }
    let number = if source.decimal.is_some() { numbers::grouped } else { numbers::plain };

    let mut relation = load.define(columns)?;
    let mut total = None;
    each_row(&table, first_line, |row| {
        let value = |&(index, is_text): &(usize, bool)| {
            let cell = row.cell(index);
            if is_text { None } else { number(cell, mark) }.map_or(Value::Atom(cell.into()), Value::Number)
        };
        let label = row.cells().find(|cell| !cell.is_empty()).unwrap_or_default().trim_end_matches(':');
        let is_total = ["total", "totals", "grand total", "sum"].iter().any(|word| label.eq_ignore_ascii_case(word));
        total = is_total.then_some(row.line);
        load.add(&mut relation, row.line, &picks.iter().map(value).collect::<Vec<_>>())
    })?;
    let warn = |line| Problem::at(line, "the last row looks like a total, and is a fact like the others");
    load.report.warnings.extend(total.map(warn));
    Ok(())
}

fn each_row(
    table: &Delimited,
    first_line: usize,
    mut visit: impl FnMut(&Row) -> Result<(), Problem>,
) -> Result<(), Problem> {
    let mut rows = table.rows();
    while let Some(row) = rows.advance() {
        if row.line >= first_line {
            visit(row)?;
        }
    }
    Ok(())
}

/// Refuses a ragged table, and counts its columns without those at the end that are wholly empty.
fn survey(table: &Delimited, top: &Row, body: &[Row], first_line: usize) -> Result<usize, Problem> {
    // Some programs end every row with a separator but not the header, or the other way round.
    let fits = |row: &Row| row.len() >= top.extent() && row.extent() <= top.len();
    let even = body.first().map(Row::len).filter(|&fields| body.iter().all(|row| row.len() == fields && fits(row)));
    let (fields, mut width) = (even.unwrap_or(top.len()), top.extent());
    each_row(table, first_line, |row| {
        width = width.max(row.extent());
        if row.len() == fields && width <= top.len() {
            return Ok(());
        }
        let separator = char::from(table.separator).to_string();
        let text = shown(&row.cells().collect::<Vec<_>>().join(&separator));
        let advice = match row.len() > top.len() {
            true if body.iter().take(3).any(|early| early.line == row.line) => {
                "; put quotes around a field that holds the separator, or pass a title with ,skip=LINES"
            }
            true => "; put quotes around a field that holds the separator",
            false => "",
        };
        let (found, kind) = (counted(row.len(), "field"), table.describe());
        let cause = format!("{text} has {found}, but line {} has {} ({kind}){advice}", top.line, top.len());
        Err(Problem::at(row.line, cause))
    })?;
    Ok(width)
}

fn decimal_mark(table: &Delimited, first_line: usize, picks: &[(usize, bool)]) -> Result<Mark, Problem> {
    let mut evidence = Evidence::default();
    each_row(table, first_line, |row| {
        for &(index, _) in picks.iter().filter(|(_, is_text)| !is_text) {
            evidence.weigh(row.line, row.cell(index));
        }
        Ok(())
    })?;
    evidence.mark()
}
