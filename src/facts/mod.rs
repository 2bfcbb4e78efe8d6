//! Data files as facts: CSV, TSV and JSON Lines, as spreadsheets and scripts write them.
//!
//! Whatever is detected is reported. Where a file could be read in two ways and shows no sign of
//! which is meant, loading stops with the line and the setting that decides it.

mod columns;
mod dialect;
mod header;
mod json;
mod numbers;
mod source;
mod store;
mod table;
mod text;

use std::fmt::{self, Display};

use orlog_runtime::program::World;

use columns::Columns;
pub use source::FactSource;
pub use store::Relation;
use store::Value;

/// Why a file was not loaded, or what is doubtful about one that was.
#[derive(Debug)]
pub struct Problem {
    line: Option<usize>,
    message: String,
}

impl Problem {
    fn at(line: usize, message: impl Display) -> Problem {
        Problem { line: Some(line), message: message.to_string() }
    }

    fn new(message: impl Display) -> Problem {
        Problem { line: None, message: message.to_string() }
    }

    /// `FILE:LINE: MESSAGE`.
    pub fn describe(&self, source: &FactSource) -> String {
        let line = self.line.map(|line| format!(":{line}")).unwrap_or_default();
        format!("{}{line}: {}", source.path.display(), self.message)
    }
}

/// What came of one file. It displays as the line that says what was detected.
pub struct Report<'a> {
    source: &'a FactSource,
    detected: Vec<String>,
    columns: Columns,
    facts: usize,
    pub warnings: Vec<Problem>,
}

impl Display for Report<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Report { source, columns, facts, .. } = self;
        let (path, detected) = (source.path.display(), self.detected.join(", "));
        write!(f, "{path}: {} of {}/{} ({detected}): {columns}", counted(*facts, "fact"), source.name, columns.len())
    }
}

/// What a reader of one format is given: where its rows go, and where it says what it found.
struct Load<'a, 's> {
    world: &'a World,
    stopped: &'a dyn Fn() -> bool,
    report: Report<'s>,
}

impl<'a> Load<'a, '_> {
    fn note(&mut self, detected: impl Display) {
        self.report.detected.push(detected.to_string());
    }

    fn define(&mut self, columns: Columns) -> Result<Relation<'a>, Problem> {
        let name = &self.report.source.name;
        let (module, name) = name.split_once(':').unwrap_or(("user", name));
        self.report.columns = columns;
        Relation::define(self.world, module, name, self.report.columns.len()).map_err(Problem::new)
    }

    fn add(&mut self, relation: &mut Relation, line: usize, row: &[Value]) -> Result<(), Problem> {
        if self.report.facts.is_multiple_of(1 << 14) && (self.stopped)() {
            return Err(Problem::at(line, "loading was stopped"));
        }
        self.report.facts += 1;
        self.report.columns.observe(line, row);
        relation.add(row).map_err(|message| Problem::at(line, message))
    }
}

/// Adds a file's rows to the world, after those of the `earlier` files. No query may be running.
pub fn load<'a>(
    world: &World,
    source: &'a FactSource,
    earlier: &[Report],
    stopped: &dyn Fn() -> bool,
) -> Result<Report<'a>, Problem> {
    let report = Report { source, detected: Vec::new(), columns: Columns::default(), facts: 0, warnings: Vec::new() };
    let mut load = Load { world, stopped, report };
    let whole = text::read(&mut load)?;
    // Skipped lines stay as empty ones, so that every line keeps its number.
    let text = match source.skip.unwrap_or(0) {
        0 => whole,
        skip => whole.split_inclusive('\n').enumerate().map(|(i, line)| if i < skip { "\n" } else { line }).collect(),
    };
    let is_json = source.separator.is_none()
        && (source.has_extension(&["jsonl", "ndjson", "json"])
            || (text.trim_start().starts_with(['{', '[']) && !source.has_extension(&["csv", "tsv", "tab"])));
    if is_json { json::read(&mut load, &text) } else { table::read(&mut load, &text) }?;

    let mut report = load.report;
    report.warnings.extend(report.columns.warnings(source, !is_json));
    match earlier.iter().find(|other| other.source.name == source.name && other.columns.is_shuffled(&report.columns)) {
        Some(other) => Err(Problem::new(format_args!(
            "the columns are those of {} in another order; name them for both, as in {}(COLUMN, ...)=FILE",
            other.source.path.display(),
            source.name
        ))),
        None => Ok(report),
    }
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// A file's text in a message: short, quoted, and with no control character left to act.
fn shown(text: &str) -> String {
    match text.char_indices().nth(40) {
        Some((end, _)) => format!("{:?}...", &text[..end]),
        None => format!("{text:?}"),
    }
}

/// The line that follows these bytes, or that they end in.
fn line_after(bytes: &[u8]) -> usize {
    1 + bytes.iter().filter(|&&byte| byte == b'\n').count()
}
