//! Names for the unbound variables of an answer. Two variables never share a name, other than `_`.

use orlog_compiler::syntax::{canonical_variable_names, write_variable_letter};
use orlog_runtime::term::{Cell, Store, Terms};

use super::Binding;

const SMALL_TERM_CELLS: usize = 4096;

/// Most answers are. They have no variables to name and no cycles, which takes a table to find out.
pub fn are_small_and_ground(terms: &impl Terms, bindings: &[Binding]) -> bool {
    let mut pending: Vec<Cell> = bindings.iter().map(|&(_, value)| value).collect();
    let mut seen = 0;
    while let Some(term) = pending.pop() {
        let arguments = terms.arguments(term);
        seen += arguments.len();
        if seen > SMALL_TERM_CELLS || terms.deref(term).is_var() {
            return false;
        }
        pending.extend(arguments.iter().filter(|argument| argument.is_pointer()));
    }
    true
}

/// A variable of the query keeps its name. Another is `_` if it occurs once, or else `_A`, `_B`...
pub fn name_all(terms: &mut impl Store, shown: &[Binding], hidden: &[Binding]) -> Vec<(Cell, String)> {
    let values: Vec<Cell> = shown.iter().map(|&(_, value)| value).collect();
    let answer = terms.list(&values);
    let mut names = canonical_variable_names(terms, answer);
    let mut unused = (0..).map(lettered).filter(|name| hidden.iter().all(|(taken, _)| taken != name));
    for (variable, name) in &mut names {
        if let Some((own, _)) = shown.iter().chain(hidden).find(|(_, value)| value == variable) {
            *name = (*own).to_owned();
        } else if name != "_" {
            *name = unused.next().expect("the names are endless");
        }
    }
    names
}

fn lettered(number: u64) -> String {
    let mut name = String::from("_");
    write_variable_letter(&mut name, number);
    name
}
