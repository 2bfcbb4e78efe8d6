//! The places of rules and the names of their variables. A stored clause has no names, so its text
//! is read again.

use orlog_compiler::syntax::{ReadOptions, Reader, decode};

use super::rules::Origin;
use crate::program::{Clause, PredicateRef, World};
use crate::term::{Atom, Cell, TermBuf, Terms};

/// How many clauses are tried, from the start of the line.
const MOST_ON_A_LINE: usize = 64;

/// "graph.pl:3: in path/2", or as much of that as is known.
pub fn place(clause: Option<(PredicateRef, Clause)>) -> String {
    let Some((predicate, clause)) = clause else { return "in the goal".into() };
    let line = clause.source().map(|source| format!("{}:{}: ", source.file.text(), source.line));
    format!("{}in {:?}", line.unwrap_or_default(), predicate.functor)
}

impl Origin {
    /// `_` for an anonymous variable, and nothing if the text cannot be found.
    pub fn name(&self, world: &World, variable: usize) -> Option<String> {
        let (predicate, clause) = self.clause?;
        let source = clause.source()?;
        let text = decode(&std::fs::read(source.file.text()).ok()?).ok()?;
        let start: usize = text.split_inclusive('\n').take(source.line as usize - 1).map(str::len).sum();
        let operators = world.operators.visible(predicate.module);
        let is_iso = world.flags.settings().iso;
        let options = if is_iso { ReadOptions::iso(&operators) } else { ReadOptions::new(&operators) };
        let (mut reader, mut terms) = (Reader::new(&text[start..]), TermBuf::default());
        for _ in 0..MOST_ON_A_LINE {
            let Ok(read) = reader.next_term(&options, &mut terms) else { continue };
            let read = read.filter(|read| read.line == 1)?;
            if let Some(cell) = counterpart(predicate, clause, self.variables[variable], &terms.0, read.term) {
                let named = read.variables.into_iter().find(|named| terms.deref(named.cell) == cell);
                return Some(named.map_or("_".into(), |named| named.name));
            }
        }
        None
    }
}

/// The variable of `term` that stands where `variable` does, if the term has the clause's shape.
fn counterpart(predicate: PredicateRef, clause: Clause, variable: Cell, cells: &[Cell], term: Cell) -> Option<Cell> {
    let [head, body] = cells.matches(term, Atom::NECK).unwrap_or([term, Cell::TRUE]);
    (cells.callable(head)? == predicate.functor).then_some(())?;
    let (stored, mut found) = (clause.cells(), None);
    let mut pairs: Vec<_> = clause.arguments().iter().copied().zip(cells.arguments(head).iter().copied()).collect();
    pairs.push((clause.body(), body));
    while let Some((own, other)) = pairs.pop() {
        let (own, other) = (stored.deref(own), cells.deref(other));
        (own.is_var() == other.is_var() && stored.callable(own) == cells.callable(other)).then_some(())?;
        found = if own == variable { Some(other) } else { found };
        pairs.extend(stored.arguments(own).iter().copied().zip(cells.arguments(other).iter().copied()));
    }
    found
}
