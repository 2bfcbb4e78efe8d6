//! Answers as comma-separated values. No field is one that a spreadsheet would run as a formula.

use orlog_compiler::syntax::{WriteOptions, write_number, write_term};
use orlog_runtime::term::{Cell, Terms, View};

use super::Binding;

/// A query without variables still has a row for each answer, in a column of this name.
const ONLY_COLUMN: &str = "answer";

pub fn header<'a>(names: impl Iterator<Item = &'a str>) -> String {
    let line = names.collect::<Vec<_>>().join(",");
    format!("{}\n", if line.is_empty() { ONLY_COLUMN } else { &line })
}

/// Residual goals are a field beyond the header's columns, which was written before any was known.
pub fn write_row(out: &mut String, cells: &[Cell], bindings: &[Binding], goals: Option<Cell>, options: &WriteOptions) {
    if bindings.is_empty() {
        out.push_str("true");
    }
    for (column, value) in bindings.iter().map(|&(_, value)| value).chain(goals).enumerate() {
        if column > 0 || bindings.is_empty() {
            out.push(',');
        }
        match cells.view(value) {
            View::Number(number) => write_number(out, &number),
            View::Atom(name) => write_field(out, name.text()),
            View::String(text) => write_field(out, text),
            _ => {
                let mut text = String::new();
                write_term(&mut text, cells, value, options);
                write_field(out, &text);
            }
        }
    }
}

/// Where a spreadsheet may start a new cell. One that expects another separator than the comma
/// sees the quotes in mid-cell, and so ignores them.
const BREAKS: [char; 4] = [';', '\t', '\n', '\r'];

/// East Asian spreadsheets take the full-width signs too.
fn is_formula(cell: &str) -> bool {
    let is_ignored = |c: char| c.is_whitespace() || c.is_control() || matches!(c, '"' | '\u{feff}');
    cell.trim_start_matches(is_ignored).starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
}

fn write_field(out: &mut String, text: &str) {
    if !(text.is_empty() || text.contains([',', '"']) || text.contains(BREAKS) || is_formula(text)) {
        return out.push_str(text);
    }
    out.push_str(if text.starts_with(['\t', '\r', '\n']) { "\"'" } else { "\"" });
    for part in text.split_inclusive(BREAKS) {
        out.extend([if is_formula(part) { "'" } else { "" }, &part.replace('"', "\"\"")]);
    }
    out.push('"');
}
