//! Running a predicate from its table of clauses: dynamic code, large tables, `clause/2` and `retract/1`.
//!
//! Facts are never compiled; they are unified as they are stored. A call looks ahead for the next
//! clause that may match, and leaves a choicepoint only if there is one.

use super::ranges::{NEXT, RANGE_CELLS, TAKEN, range, small};
use super::stacks::FIXED;
use super::{Cause, Level, Machine, Stop, emulator};
use crate::program::{
    Candidates, Clause, ClauseKind, Generation, Predicate, PredicateRef, Property, Span, principal_key,
};
use crate::term::{Cell, Error, Functor, Handle, HandleKind, Outcome, Store, Tag, Terms};

/// What to do with a clause whose head matches. The body and then the reference follow the head's
/// arguments in the registers.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ClauseMode {
    Call,
    Inspect,
    InspectWithReference,
    Retract,
    /// The alternatives of the leftmost goal under the Andorra rule.
    Branch,
}

/// How many leading arguments are compared before a clause is tried.
const COMPARED: usize = 4;
/// Between the registers and the range, a choicepoint saves the predicate, the generation, the
/// mode and the level of the clauses' cut.
const SEARCH_CELLS: usize = 4;

#[derive(Clone, Copy)]
struct Search {
    predicate: PredicateRef,
    generation: Generation,
    mode: ClauseMode,
    level: Level,
}

impl Search {
    fn registers(self) -> usize {
        self.predicate.functor.arity()
            + usize::from(!matches!(self.mode, ClauseMode::Call | ClauseMode::Branch))
            + usize::from(self.mode == ClauseMode::InspectWithReference)
    }
}

/// The principal functors of a call's leading arguments; zero where anything may match.
struct Filter {
    keys: [u64; COMPARED],
    count: usize,
    generation: Generation,
}

impl Filter {
    #[inline(always)]
    fn new(cells: &[Cell], arguments: &[Cell], generation: Generation) -> Filter {
        let mut filter = Filter { keys: [0; COMPARED], count: 0, generation };
        for (i, &argument) in arguments.iter().take(COMPARED).enumerate() {
            filter.keys[i] = principal_key(cells, cells.deref(argument));
            if filter.keys[i] != 0 {
                filter.count = i + 1;
            }
        }
        filter
    }

    #[inline(always)]
    fn accepts(&self, clause: Clause) -> bool {
        let cells = clause.cells();
        let agrees = |i: usize| {
            let (key, own) = (self.keys[i % COMPARED], cells[i + 1]);
            key == own.0 || key == 0 || (own.is_pointer() && (own.is_var() || key == principal_key(cells, own)))
        };
        (0..self.count).all(agrees) && clause.lives_in(self.generation)
    }
}

impl Machine {
    /// Ends a built-in by trying the clauses that match a dereferenced head. `rest` is the body and,
    /// if the mode has one, the reference.
    pub fn search_clauses(&mut self, predicate: PredicateRef, head: Cell, rest: &[Cell], mode: ClauseMode) -> Outcome {
        self.note_clauses_read(predicate)?;
        self.spread_arguments(head);
        self.x[predicate.functor.arity()..][..rest.len()].copy_from_slice(rest);
        self.search(predicate, mode);
        Ok(true)
    }

    #[inline(always)]
    pub fn note_clauses_read(&mut self, predicate: PredicateRef) -> Result<(), Error> {
        if self.is_root() || !predicate.is(Property::Dynamic) {
            return Ok(());
        }
        self.note_read(&predicate.clauses.version, Cause::Changed(predicate.functor))
    }

    #[inline(always)]
    pub(super) fn search(&mut self, predicate: PredicateRef, mode: ClauseMode) {
        if mode == ClauseMode::Call && self.note_clauses_read(predicate).is_err() {
            return self.halt_with(Stop::Parked(Cause::Changed(predicate.functor)));
        }
        let search = Search { predicate, generation: predicate.clauses.version.current(), mode, level: self.b };
        let (cells, arguments) = (self.cells(), &self.x[..predicate.functor.arity()]);
        let mut span = match predicate.clauses.candidates(cells, arguments) {
            Candidates::One(clause) => return self.try_stored(search, clause),
            Candidates::Many(span) => span,
        };
        (1..4).for_each(|ahead| span.prefetch(ahead));
        let filter = Filter::new(cells, arguments, search.generation);
        let Some(clause) = span.seek(|clause| filter.accepts(clause)) else {
            self.pc = emulator::FAIL.pc();
            return;
        };
        span.next += Span::STEP;
        if span.seek(|clause| filter.accepts(clause)).is_some() {
            let [next, end, taken, share] = range(span.next as i64, span.end as i64);
            let [predicate, generation, mode] =
                [&raw const *predicate as i64, search.generation.0 as i64, mode as i64].map(Cell::small);
            let stamp = if matches!(search.mode, ClauseMode::Call | ClauseMode::Inspect | ClauseMode::Branch) {
                0
            } else {
                FIXED
            };
            let saved = [predicate, generation, mode, self.b.cell(), next, end, taken, share];
            self.push_choice(search.registers(), &saved, emulator::NEXT_CLAUSE.pc(), stamp);
        }
        self.try_stored(search, clause);
    }

    /// The search that a choicepoint over clauses has saved, and the clauses that are left.
    #[inline(always)]
    fn saved_search(&self, level: Level) -> (Search, Span) {
        // SAFETY: `search` saved these cells just below the header.
        let &[predicate, generation, mode, cut, next, end, ..] = unsafe {
            &*self.choices.at::<[Cell; SEARCH_CELLS + RANGE_CELLS]>(level.0 - 8 * (SEARCH_CELLS + RANGE_CELLS))
        };
        let search = Search {
            // SAFETY: the cell holds the address of a predicate of this world.
            predicate: unsafe { &*(small(predicate) as *const Predicate) },
            generation: Generation(small(generation) as u64),
            mode: match small(mode) {
                0 => ClauseMode::Call,
                1 => ClauseMode::Inspect,
                2 => ClauseMode::InspectWithReference,
                3 => ClauseMode::Retract,
                _ => ClauseMode::Branch,
            },
            level: Level::of(cut),
        };
        (search, Span { next: small(next) as usize, end: small(end) as usize })
    }

    pub(super) fn searched(&self, level: Level) -> (PredicateRef, Span) {
        let (search, span) = self.saved_search(level);
        (search.predicate, span)
    }

    #[inline(always)]
    pub(super) fn next_clause(&mut self) {
        if !self.tick_retry() {
            return;
        }
        let (search, mut span) = self.saved_search(self.b);
        let saved =
            &self.choices.slice::<Cell>(self.b.0)[self.b.0 / 8 - SEARCH_CELLS - RANGE_CELLS - search.registers()..];
        self.x.iter_mut().zip(&saved[..search.registers()]).for_each(|(register, saved)| *register = *saved);
        let filter = Filter::new(self.cells(), &self.x[..search.predicate.functor.arity()], search.generation);
        span.prefetch(3);
        let clause = span.seek(|_| true).expect("a range starts at a clause that may match");
        span.next += Span::STEP;
        if span.seek(|clause| filter.accepts(clause)).is_some() {
            let range = self.range_of(self.b);
            (range[NEXT], range[TAKEN].0) = (Cell::small(span.next as i64), range[TAKEN].0 + 8);
        } else {
            self.pop_choice();
        }
        self.try_stored(search, clause);
    }

    /// The position of the clause that may match after the next `count`, in the youngest choicepoint.
    pub(super) fn split_clauses(&self, count: usize) -> Option<i64> {
        let (search, mut span) = self.saved_search(self.b);
        let filter =
            Filter::new(self.cells(), &self.saved(self.b)[..search.predicate.functor.arity()], search.generation);
        span.next += count.min(span.slots().div_ceil(2)) * Span::STEP;
        span.seek(|clause| filter.accepts(clause)).map(|_| span.next as i64)
    }

    #[inline(always)]
    fn try_stored(&mut self, search: Search, clause: Clause) {
        match (search.mode, clause.kind()) {
            (ClauseMode::Branch, _) if self.admit_branch(clause) => self.run_clause(search.predicate, clause),
            (ClauseMode::Branch, _) => self.pc = emulator::FAIL.pc(),
            (ClauseMode::Call, ClauseKind::FlatFact) => self.conclude(|m| m.unify_flat(clause)),
            (ClauseMode::Call, ClauseKind::Rule | ClauseKind::Matching) => {
                (self.b0, self.pc) = (search.level, self.code_of(search.predicate, clause).start());
            }
            _ => match self.match_stored(search, clause) {
                Ok(matched) => self.conclude(|_| matched),
                Err(error) => self.raise(error, self.pc, None),
            },
        }
    }

    /// Runs one clause, which has no cut, on the arguments in the registers.
    #[inline(never)]
    pub(super) fn run_clause(&mut self, predicate: PredicateRef, clause: Clause) {
        self.try_stored(Search { predicate, generation: Generation(0), mode: ClauseMode::Call, level: self.b }, clause);
    }

    #[inline(always)]
    fn unify_flat(&mut self, clause: Clause) -> bool {
        for (i, &constant) in clause.arguments().iter().enumerate() {
            let argument = self.follow(self.x[i % self.x.len()]);
            if argument != constant && !constant.is_var() {
                if !argument.is_var() {
                    return false;
                }
                self.bind(argument, constant);
            }
        }
        true
    }

    #[inline(never)]
    fn match_stored(&mut self, search: Search, clause: Clause) -> Outcome {
        let arity = search.predicate.functor.arity();
        let parts = arity + usize::from(search.mode != ClauseMode::Call);
        if clause.kind() == ClauseKind::FlatFact {
            if !(self.unify_flat(clause) && (parts == arity || self.unify_unchecked(self.x[arity], Cell::TRUE))) {
                return Ok(false);
            }
        } else {
            let first = self.append(clause.cells()) + 1;
            for i in 0..parts {
                if !self.unify(self.cells()[first + i], self.x[i])? {
                    return Ok(false);
                }
            }
        }
        match search.mode {
            ClauseMode::Call | ClauseMode::Inspect | ClauseMode::Branch => Ok(true),
            ClauseMode::InspectWithReference => {
                let id = self.world.program.reference(search.predicate, clause);
                self.unify(self.x[arity + 1], Cell::handle(Handle { kind: HandleKind::Clause, id }))
            }
            ClauseMode::Retract => {
                self.world.program.erase(search.predicate, clause);
                Ok(true)
            }
        }
    }

    /// The head and the body of a fresh copy of a clause.
    pub fn instantiate(&mut self, predicate: PredicateRef, clause: Clause) -> (Cell, Cell) {
        let (at, functor) = (self.append(clause.cells()), predicate.functor);
        let head = match functor.arity() {
            0 => functor.name().into(),
            _ if functor == Functor::CONS => Cell::pointer(Tag::List, at + 1),
            _ => Cell::pointer(Tag::Struct, at),
        };
        self.cells_mut()[at] = functor.cell();
        (head, self.cells()[at + 1 + functor.arity()])
    }
}
