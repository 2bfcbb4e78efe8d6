//! Answers as text, one line each.
//!
//! The text of an answer depends only on its terms, never on the worker that found it or on where
//! its variables lie in a heap.

mod csv;
mod json;
mod variables;

use clap::ValueEnum;
use orlog_compiler::syntax::{WriteOptions, write_term};
use orlog_runtime::machine::Machine;
use orlog_runtime::term::{Atom, Cell, Error, Terms, is_cyclic};

pub use json::write_string as write_json_string;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    /// X = 1, Y = [a]
    Text,
    /// {"X":1,"Y":["a"]}
    Jsonl,
    /// A header, and a column for each variable
    Csv,
}

/// A variable of the query and its dereferenced value.
type Binding<'a> = (&'a str, Cell);

/// The key of an answer's residual goals. No variable starts with a small letter.
const RESIDUAL: &str = "residual";

pub fn is_shown(name: &str) -> bool {
    !name.starts_with('_')
}

/// The items of a query's list of `Name = Value`.
pub fn bindings_of(terms: &impl Terms, list: Cell) -> impl Iterator<Item = Binding<'static>> {
    let pairs = terms.elements(list).0.into_iter().filter_map(|binding| terms.matches(binding, Atom::EQUALS));
    pairs.filter_map(|[name, value]| Some((name.as_atom()?.text(), value)))
}

impl Format {
    /// What comes before the first answer to a goal with these variables.
    pub fn header<'a>(self, names: impl Iterator<Item = &'a str>) -> String {
        match self {
            Format::Csv => csv::header(names.filter(|name| is_shown(name))),
            Format::Text | Format::Jsonl => String::new(),
        }
    }

    /// Appends the line for the bindings as a solution has left them, or for `Bindings-ResidualGoals`.
    pub(super) fn write(self, m: &mut Machine, answer: Cell, out: &mut String) -> Result<(), Error> {
        let (bindings, goals) =
            m.matches(answer, Atom::MINUS).map_or((answer, None), |[bindings, goals]| (bindings, Some(goals)));
        let (mut shown, hidden): (Vec<Binding>, Vec<Binding>) =
            bindings_of(m, bindings).partition(|(name, _)| is_shown(name));
        shown.extend(goals.map(|goals| (RESIDUAL, goals)));
        let mut names = Vec::new();
        if !variables::are_small_and_ground(m, &shown) {
            if self != Format::Text && shown.iter().any(|&(_, value)| is_cyclic(m.cells(), value)) {
                let message = "a cyclic answer can be written only with --format text";
                return Err(Error::representation("acyclic_term").with_message(message));
            }
            names = variables::name_all(m, &shown, &hidden);
        }
        let operators = m.world().operators.visible(Atom::USER);
        // Shared subterms can make the text of a small term longer than any memory.
        let (start, max_bytes) = (out.len(), m.settings().stack_limit);
        let options = WriteOptions {
            iso: m.settings().iso,
            variable_names: &names,
            max_bytes,
            ..WriteOptions::writeq(&operators)
        };
        self.write_values(out, m.cells(), &shown, goals, options);
        if out.len() - start >= max_bytes {
            out.truncate(start);
            return Err(Error::resource("memory").with_message("the answer is longer than the stack limit"));
        }
        out.push('\n');
        Ok(())
    }

    /// A line without its end. If there are residual goals, they are also the last of `shown`.
    pub(super) fn write_values(
        self,
        out: &mut String,
        cells: &[Cell],
        shown: &[Binding],
        goals: Option<Cell>,
        options: WriteOptions,
    ) {
        let columns = &shown[..shown.len() - usize::from(goals.is_some())];
        match self {
            Format::Text => write_equations(out, cells, columns, goals, options),
            Format::Jsonl => json::write_answer(out, cells, shown, &options),
            Format::Csv => csv::write_row(out, cells, columns, goals, &options),
        }
    }
}

fn write_equations(out: &mut String, cells: &[Cell], shown: &[Binding], goals: Option<Cell>, options: WriteOptions) {
    let options = WriteOptions { spacing: true, priority: 699, ..options };
    let start = out.len();
    for (index, &(name, value)) in shown.iter().enumerate() {
        let alias = || shown[..index].iter().rev().find(|earlier| earlier.1 == value);
        let equation = if value.is_var() { alias().map(|earlier| earlier.0) } else { Some(name) };
        let Some(left) = equation else { continue };
        out.extend([if out.len() > start { ", " } else { "" }, left, " = "]);
        if value.is_var() {
            out.push_str(name);
        } else {
            let operator = value.as_atom().is_some_and(|name| options.operators.is_operator(name));
            out.extend(operator.then_some('('));
            write_term(out, cells, value, &options);
            out.extend(operator.then_some(')'));
        }
    }
    let options = WriteOptions { priority: 999, ..options };
    for goal in goals.into_iter().flat_map(|goals| cells.elements(goals).0) {
        out.push_str(if out.len() > start { ", " } else { "" });
        write_term(out, cells, goal, &options);
    }
    if out.len() == start {
        out.push_str("true");
    }
}
