//! The primitives under `library/system/parts.pl`, and the text in which a part is kept.

use std::sync::LazyLock;
use std::sync::atomic::Ordering::Relaxed;

use orlog_compiler::syntax::{Operators, ReadOptions, Reader, WriteOptions, canonical_variable_names, write_term};

use super::Effect::{Barrier, Leftmost, Pure, Read};
use super::{REGISTRY, Registry};
use crate::machine::{ClauseMode, Machine};
use crate::program::{PredicateRef, Property};
use crate::term::{Atom, AtomOwner, Cell, Error, Outcome, Store, TermBuf, Terms, is_cyclic};

/// The most that one step of unfolding may copy.
const MOST_CELLS: u64 = 1 << 23;

/// No operator or flag of the program affects the text of a part.
static OPERATORS: LazyLock<Operators> = LazyLock::new(Operators::swi);

pub(super) fn register(r: &mut Registry) {
    r.add("$raise_fence(+Budget)", Barrier, raise_fence, "Starts a part, or with an integer, a trial.");
    r.add("$lower_fence", Leftmost, lower_fence, "Ends a trial.");
    r.add("$trial_outputs(-Count)", Leftmost, outputs, "How often the trial would have written or slept.");
    r.add("$weigh(+Term, +Copies, -Spent)", Leftmost, weigh, "Term can be text. Spent is the work done so far.");
    r.add("$note_residue", Pure, note_residue, "An answer of this part has residual goals.");
    r.add("$backtrackable_globals(-Pairs)", Pure, globals, "The values that b_setval/2 has given.");
    r.add("$definition(+Module, +Head, -Home, -Kind)", Pure, definition, "What a goal would call.");
    r.add("$rule(+Module, +Head, -Body)", Read, rule, "clause/2, even in ISO mode.");
    r.add("$part_text(?Term, ?Text)", Pure, part_text, "A term and its portable text.");
}

/// One line that `'$part_text'/2` reads back, unless the term is cyclic or holds a stream or reference.
pub fn portable_text(cells: &[Cell], term: Cell) -> String {
    let names = if is_cyclic(cells, term) { Vec::new() } else { canonical_variable_names(cells, term) };
    let options = WriteOptions { variable_names: &names, max_bytes: 1 << 30, ..WriteOptions::canonical(&OPERATORS) };
    let mut text = String::new();
    write_term(&mut text, cells, term, &options);
    text
}

fn read_portable(text: &str, atoms: &AtomOwner) -> Option<(TermBuf, Cell)> {
    let options = ReadOptions {
        atoms: Some(atoms),
        optional_full_stop: true,
        dotted_terms: true,
        ..ReadOptions::new(&OPERATORS)
    };
    let mut terms = TermBuf::default();
    let term = Reader::new(text).next_term(&options, &mut terms).ok()??.term;
    Some((terms, term))
}

fn part_text(m: &mut Machine) -> Outcome {
    let [term, text] = m.args();
    let Some(text) = m.as_string(text) else {
        let written = m.string(&portable_text(m.cells(), term));
        return m.unify(text, written);
    };
    let Some((block, read)) = read_portable(text, &m.world().atoms) else { return Ok(false) };
    let read = read.shifted(m.append(&block.0));
    m.unify(term, read)
}

fn raise_fence(m: &mut Machine) -> Outcome {
    let [budget] = m.args();
    m.raise_fence(budget.as_small().map(|budget| budget.max(0) as u64));
    Ok(true)
}

fn lower_fence(m: &mut Machine) -> Outcome {
    m.lower_fence();
    Ok(true)
}

fn outputs(m: &mut Machine) -> Outcome {
    m.unify(m.args::<1>()[0], Cell::small(m.world().fence.outputs.load(Relaxed) as i64))
}

fn note_residue(m: &mut Machine) -> Outcome {
    m.world().fence.residue.store(true, Relaxed);
    Ok(true)
}

fn globals(m: &mut Machine) -> Outcome {
    m.unify(m.args::<1>()[0], m.cells()[Machine::BACKTRACKABLE_GLOBALS])
}

/// Shared subterms count each time, as they do in text.
fn weigh(m: &mut Machine) -> Outcome {
    let [term, copies, spent] = m.args();
    let (copies, fence) = (m.integer_of(copies)?.max(1) as u64, &m.world().fence);
    let before = fence.cells.load(Relaxed);
    let room = if fence.is_trial() { fence.most_cells.load(Relaxed).saturating_sub(before) } else { MOST_CELLS };
    let (mut pending, mut cells, mut fits) = (vec![term], 0, !is_cyclic(m.cells(), term));
    while let Some(term) = pending.pop().filter(|_| fits) {
        let (term, text) = (m.deref(term), m.as_string(term).map_or(0, str::len));
        let arguments = m.arguments(term);
        cells += copies * (arguments.len() + text / 8) as u64;
        fits = cells <= room.min(MOST_CELLS) && term.as_handle().is_none();
        pending.extend(arguments.iter().rev());
    }
    fence.cells.store(before + cells, Relaxed);
    match fits {
        true => m.unify(spent, Cell::small((m.inferences() + before + cells) as i64)),
        false if fence.is_trial() => Err(m.end_of_trial()),
        false => Ok(false),
    }
}

fn called(m: &mut Machine) -> Result<Option<PredicateRef>, Error> {
    let [module, head] = m.args();
    let functor = m.callable(head).ok_or_else(|| Error::expected("callable", head))?;
    let name = m.predicate(m.atom_of(module)?, functor);
    Ok(m.world().program.definition(name))
}

fn definition(m: &mut Machine) -> Outcome {
    let [_, head, home, kind] = m.args();
    let Some(functor) = m.callable(head) else { return Ok(false) };
    let (defined, program) = (called(m)?, &m.world().program);
    let (module, name) = match (defined, REGISTRY.get(functor)) {
        (None, Some(builtin)) => (Atom::SYSTEM, if builtin.ties_parts() { "tying" } else { "library" }),
        _ => match defined.or_else(|| program.autoload(functor)) {
            None => return Ok(false),
            Some(own) if program.is_library(own.module) => (own.module, "library"),
            Some(own) if [Property::Matching, Property::Andorra, Property::Tabled].iter().any(|&it| own.is(it)) => {
                (own.module, "special")
            }
            Some(own) => (own.module, "clauses"),
        },
    };
    Ok(m.unify(home, module.into())? && m.unify(kind, Atom::new(name).into())?)
}

fn rule(m: &mut Machine) -> Outcome {
    let [_, head, body] = m.args();
    called(m)?.map_or(Ok(false), |predicate| m.search_clauses(predicate, head, &[body], ClauseMode::Inspect))
}
