//! The columns that become arguments, and what each turned out to hold.

use std::fmt::{self, Display};

use orlog_runtime::program::MAX_ARITY;
use orlog_runtime::term::Number;

use super::numbers::{Mark, grouped};
use super::store::Value;
use super::{FactSource, Problem, shown};

/// How many columns a message lists, and how many warnings a file gets about them.
const LISTED: usize = 12;

#[derive(Default)]
pub struct Columns(Vec<Column>);

#[derive(Default)]
struct Column {
    /// Its place in the file.
    index: usize,
    /// Empty if it has none.
    name: String,
    is_text: bool,
    integers: bool,
    floats: bool,
    atoms: bool,
    terms: bool,
    gaps: bool,
    /// The first atom that is not just digits, as an id with leading zeros is.
    word: Option<(usize, String)>,
    /// The first atom that a `decimal` setting would make a number.
    figure: Option<(usize, String)>,
    /// The first atom with a no-break space, or an accent as a character of its own.
    lookalike: Option<(usize, String)>,
}

pub fn is_position(column: &str) -> bool {
    column.bytes().all(|byte| byte.is_ascii_digit())
}

pub fn same_name(a: &str, b: &str) -> bool {
    a.chars().flat_map(char::to_lowercase).eq(b.chars().flat_map(char::to_lowercase))
}

/// An exact name comes first, then one in another case, and then a number from 1.
fn find(names: &[String], wanted: &str) -> Result<usize, Problem> {
    let those = |test: fn(&str, &str) -> bool| (0..names.len()).filter(|&i| test(&names[i], wanted)).collect();
    let exact: Vec<usize> = those(|a, b| a == b);
    match (if exact.is_empty() { those(same_name) } else { exact })[..] {
        [index] => Ok(index),
        [] => wanted.parse().ok().filter(|n| (1..=names.len()).contains(n)).map(|n| n - 1).ok_or_else(|| {
            let known = listed(names.iter().enumerate().map(|(index, name)| label(index, name)));
            Problem::new(format_args!("there is no column {}, only {known}", shown(wanted)))
        }),
        _ => Err(Problem::new(format_args!("several columns are named {}; give its number", shown(wanted)))),
    }
}

fn label(index: usize, name: &str) -> String {
    match name {
        "" => format!("column {}", index + 1),
        _ if name.len() <= 40 && name.chars().all(|c| c.is_alphanumeric() || c == '_') => name.to_owned(),
        _ => shown(name),
    }
}

fn listed(items: impl ExactSizeIterator<Item = String>) -> String {
    let more = if items.len() > LISTED { format!(" and {} more", items.len() - LISTED) } else { String::new() };
    items.take(LISTED).collect::<Vec<_>>().join(", ") + &more
}

impl Columns {
    /// `names` has an entry for each of the file's columns.
    pub fn choose(source: &FactSource, names: Vec<String>) -> Result<Columns, Problem> {
        let find_all = |wanted: &[String]| wanted.iter().map(|name| find(&names, name)).collect::<Result<Vec<_>, _>>();
        let picked = if source.columns.is_empty() { (0..names.len()).collect() } else { find_all(&source.columns)? };
        if picked.len() > MAX_ARITY {
            let advice = format!("choose some with {}(COLUMN, ...)=FILE", source.name);
            return Err(Problem::new(format_args!("a fact cannot have more than {MAX_ARITY} columns; {advice}")));
        }
        let text = find_all(&source.text)?;
        let column = |index: usize| Column {
            index,
            name: names[index].clone(),
            is_text: text.contains(&index),
            ..Column::default()
        };
        Ok(Columns(picked.into_iter().map(column).collect()))
    }

    /// Only the option can tell the arity of an empty file.
    pub fn without_rows(source: &FactSource) -> Result<Columns, Problem> {
        if source.columns.is_empty() {
            let advice = format!("if that is right, give the columns, as in {}(COLUMN, ...)=FILE", source.name);
            return Err(Problem::new(format_args!("the file is empty; {advice}")));
        }
        Ok(Columns(source.columns.iter().map(|name| Column { name: name.clone(), ..Column::default() }).collect()))
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// For each argument, its place in the file and whether it is kept as text.
    pub fn picks(&self) -> Vec<(usize, bool)> {
        self.0.iter().map(|column| (column.index, column.is_text)).collect()
    }

    /// Whether the two have the same names in different orders.
    pub fn is_shuffled(&self, other: &Columns) -> bool {
        let [mut own, mut others] =
            [self, other].map(|columns| columns.0.iter().map(|column| column.name.to_lowercase()).collect::<Vec<_>>());
        let differ = own != others;
        own.sort();
        others.sort();
        differ && own == others
    }

    pub fn observe(&mut self, line: usize, row: &[Value]) {
        for (column, value) in self.0.iter_mut().zip(row) {
            match value {
                Value::Number(Number::Float(_)) => column.floats = true,
                Value::Number(Number::Int(_) | Number::Big(_)) => column.integers = true,
                Value::Atom(text) if text.is_empty() || text == "null" => column.gaps = true,
                Value::Atom(text) => column.observe_atom(line, text),
                _ => column.terms = true,
            }
        }
    }

    /// `is_table` tells whether types were detected, and not written in the file.
    pub fn warnings(&self, source: &FactSource, is_table: bool) -> Vec<Problem> {
        let mut warnings = Vec::new();
        for column in &self.0 {
            let name = label(column.index, &column.name);
            let mut warn = |(line, cell): &(usize, String), message: &str| {
                warnings.push(Problem::at(*line, format_args!("{cell} in {name} {message}")));
            };
            match (&column.figure, &column.word) {
                _ if column.is_text => {}
                (Some(figure), _) if is_table && source.decimal.is_none() => {
                    warn(figure, "is an atom; if it is a number, add ,decimal=point or ,decimal=comma");
                }
                (_, Some(word)) if column.integers || column.floats => warn(word, "is an atom among numbers"),
                _ => {}
            }
            if let Some(atom) = &column.lookalike {
                warn(atom, "has a no-break space or a separate accent, and so differs from the same text typed");
            }
        }
        warnings.truncate(LISTED);
        warnings
    }
}

impl Column {
    fn observe_atom(&mut self, line: usize, text: &str) {
        self.atoms = true;
        let here = || Some((line, shown(text)));
        if self.word.is_none() && !is_position(text) {
            self.word = here();
        }
        if self.figure.is_none() && grouped(text, Mark::Point).or_else(|| grouped(text, Mark::Comma)).is_some() {
            self.figure = here();
        }
        if self.lookalike.is_none()
            && !text.is_ascii()
            && text.contains(|c| matches!(c, '\u{a0}' | '\u{300}'..='\u{36f}'))
        {
            self.lookalike = here();
        }
    }
}

impl Display for Columns {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let describe = |column: &Column| {
            let seen = [column.integers, column.floats, column.atoms, column.terms, column.gaps];
            let kinds = ["integer", "float", "atom", "term", "empty"].into_iter().zip(seen).filter(|(_, seen)| *seen);
            let kinds = kinds.map(|(kind, _)| kind).collect::<Vec<_>>().join("|");
            format!("{} {kinds}", label(column.index, &column.name)).trim_end().to_owned()
        };
        f.write_str(&listed(self.0.iter().map(describe)))
    }
}
