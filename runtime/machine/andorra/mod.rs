//! The store of suspended goals under the Andorra rule. `passes::andorra` makes the code that uses it.
//!
//! The store is on the heap, so its choicepoints are stolen like any other, and it exists only once
//! something has suspended. It is a tree in Prolog's order: an open list of records, each with the open
//! list of what suspended while it was reduced. A variable that could decide a goal is attributed with
//! the list of its records, and is plain again when the region ends.

mod preview;

use std::sync::atomic::Ordering::Relaxed;

use orlog_compiler::passes::andorra::{is_comparison, relation_of};
use orlog_compiler::wam::Relation;

use super::ranges::small;
use super::{ClauseMode, Machine, emulator};
use crate::program::{Candidates, Clause, Predicate, PredicateRef, Property};
use crate::term::{Atom, Cell, Error, Fault, Functor, Number, Outcome, Revisits, Store, Tag, Terms, arith, atom};

/// Once determinate goals have run for this long past a suspended one, the rest wait their turn.
const BUDGET: i64 = 100_000;

/// The arguments of the store: its first list, the open tail where the next record goes, and the
/// variables that it has attributed.
const GOALS: usize = 1;
const TAIL: usize = 2;
const WATCHED: usize = 3;

/// The arguments of a record: what it is, the goal, and the list of its subgoals.
const KIND: usize = 1;
const GOAL: usize = 2;
const SUBGOALS: usize = 3;

/// A record's kind is one of these, or the address of the twin that its goal calls.
const DONE: Cell = Cell::small(0);
/// Arithmetic that waits for an input, or whose error is held until it is leftmost.
const ARITHMETIC: Cell = Cell::small(1);
/// A `\=` that only fails its region early.
const CHECK: Cell = Cell::small(2);
/// A goal that is called when it is leftmost.
const LATER: Cell = Cell::small(3);

#[derive(Default)]
pub struct State {
    /// Alternatives tried at nondeterminate goals, by this task and those that it has joined.
    pub branches: u64,
    phase_started: i64,
    /// The variables that could decide the goal last tested.
    watch: Vec<Cell>,
}

enum Verdict<T> {
    Fails,
    Decided(T),
    /// `State::watch` has the variables to wait for.
    Undecided,
}

/// Evaluation ahead of its turn, which may have no effect.
struct Early<'a>(&'a Machine);

impl arith::Context for Early<'_> {
    fn iso(&self) -> bool {
        self.0.settings.iso
    }

    fn prefers_rationals(&self) -> bool {
        self.0.settings.prefer_rationals
    }

    fn require_leftmost(&self) -> Result<(), Error> {
        Err(Fault::NotLeftmost.into())
    }

    fn admit(&self, bytes: usize) -> Result<(), Error> {
        if bytes < 1 << 16 { Ok(()) } else { self.require_leftmost() }
    }

    fn generator(&self) -> &arith::Generator {
        &self.0.world.random
    }
}

fn twin_of(kind: Cell) -> Option<PredicateRef> {
    // SAFETY: any larger kind is the address of a predicate of this world.
    (small(kind) > small(LATER)).then(|| unsafe { &*(small(kind) as *const Predicate) })
}

fn holds(comparison: Functor, order: Option<std::cmp::Ordering>) -> bool {
    let unequal = Relation(Relation::LESS | Relation::GREATER);
    let relation = relation_of(comparison).unwrap_or(unequal);
    order.map_or(relation == unequal, |order| relation.holds(order))
}

impl Machine {
    fn field(&self, term: Cell, number: usize) -> Cell {
        self.cells()[term.index() + number]
    }

    /// `[]` while nothing has suspended.
    pub(super) fn store(&self) -> Cell {
        self.cells()[Machine::ANDORRA_STORE]
    }

    pub fn store_is_open(&self) -> bool {
        self.store() != Cell::NIL
    }

    pub fn is_under_andorra(&self) -> bool {
        self.cells()[Machine::STRATEGY] == Cell::TRUE
    }

    /// Makes the Andorra rule the strategy of every query. No query is running.
    pub fn adopt_andorra(&mut self) {
        self.world.program.use_andorra();
        self.cells_mut()[Machine::STRATEGY] = Cell::TRUE;
    }

    pub fn branches(&self) -> u64 {
        self.andorra.branches
    }

    pub fn count_branch(&mut self) {
        self.andorra.branches += 1;
    }

    /// Notes that a variable is being bound to an attributed one.
    #[inline]
    pub(super) fn note_attributes(&self, var: Cell) {
        let seen = &self.world.program.andorra.has_attributes;
        if !seen.load(Relaxed) && self.cells()[var.index() + 1].tag() != Tag::List {
            seen.store(true, Relaxed);
        }
    }

    /// Whether a term is small and has no attributed variable, so that no early step can wake a goal.
    pub fn is_unattributed(&self, term: Cell) -> bool {
        let mut pending = vec![term];
        for _ in 0..1 << 14 {
            let Some(term) = pending.pop().map(|term| self.deref(term)) else { return true };
            if term.tag() == Tag::Attributed {
                return false;
            }
            pending.extend(self.arguments(term).iter().filter(|argument| argument.is_pointer()));
        }
        false
    }

    /// Adds a goal to the store, and waits for the variables in `watch`.
    fn add_record(&mut self, kind: Cell, goal: Cell) {
        if self.store() == Cell::NIL {
            let goals = self.fresh_var();
            let store = self.compound(Atom::CALL, &[goals, goals, Cell::NIL]);
            self.assign(Machine::ANDORRA_STORE, store);
            self.andorra.phase_started = self.clock();
        }
        let at = self.allocate(6);
        let (record, tail) = (Cell::pointer(Tag::Struct, at), Cell::pointer(Tag::Ref, at + 5));
        let cells =
            [Functor::new(Atom::CALL, 3).cell(), kind, goal, Cell::pointer(Tag::Ref, at + SUBGOALS), record, tail];
        self.cells_mut()[at..].copy_from_slice(&cells);
        let store = self.store();
        self.bind(self.field(store, TAIL), Cell::pointer(Tag::List, at + 4));
        self.assign(store.index() + TAIL, tail);
        self.watch_for(record);
    }

    fn watch_for(&mut self, record: Cell) {
        while let Some(var) = self.andorra.watch.pop().map(|var| self.deref(var)) {
            if var.tag() == Tag::Attributed {
                let records = self.field(var, 1);
                if self.field(records, 0) != record {
                    let records = self.cons(record, records);
                    self.assign(var.index() + 1, records);
                }
            } else if var.is_var() {
                let (at, watched) = (self.allocate(6), self.store().index() + WATCHED);
                let attributed = Cell::pointer(Tag::Attributed, at);
                let cells =
                    [attributed, Cell::pointer(Tag::List, at + 2), record, Cell::NIL, var, self.cells()[watched]];
                self.cells_mut()[at..].copy_from_slice(&cells);
                self.bind(var, attributed);
                self.assign(watched, Cell::pointer(Tag::List, at + 4));
            }
        }
    }

    fn first_variable(&self, mut term: Cell) -> Option<Cell> {
        let (mut pending, mut revisits) = (Vec::new(), Revisits::default());
        loop {
            if !revisits.seen(term) {
                for argument in self.arguments(term).iter().map(|&argument| self.deref(argument)) {
                    if argument.is_var() {
                        return Some(argument);
                    }
                    pending.extend(argument.is_compound().then_some(argument));
                }
            }
            term = pending.pop()?;
        }
    }

    /// The value of an expression, or else the variable that it waits for, or else nothing: an error.
    #[inline]
    fn early_value(&self, expression: Cell) -> Result<Number, Option<Cell>> {
        let expression = self.deref(expression);
        match expression.as_small() {
            Some(value) => Ok(Number::Int(value)),
            None if expression.is_var() => Err(Some(expression)),
            None => match self.first_variable(expression) {
                None => arith::evaluate(self.cells(), expression, &Early(self)).map_err(|_| None),
                variable => Err(variable),
            },
        }
    }

    /// Runs `is/2` or a comparison, with the given way of evaluating.
    #[inline]
    fn calculate<E>(&mut self, goal: Cell, value: impl Fn(&Machine, Cell) -> Result<Number, E>) -> Result<bool, E> {
        let (functor, left, right) = (Functor::of(self.field(goal, 0)), self.field(goal, 1), self.field(goal, 2));
        if functor.name() == atom!("is") {
            let result = self.number(&value(self, right)?);
            return Ok(self.unify_unchecked(left, result));
        }
        Ok(holds(functor, arith::compare(&value(self, left)?, &value(self, right)?)))
    }

    fn calculate_now(&mut self, goal: Cell) -> Outcome {
        self.calculate(goal, Machine::evaluate).map_err(|error| error.within(Functor::of(self.field(goal, 0))))
    }

    fn calculate_early(&mut self, goal: Cell) -> Verdict<()> {
        match self.calculate(goal, Machine::early_value) {
            Ok(true) => Verdict::Decided(()),
            Ok(false) => Verdict::Fails,
            Err(variable) => {
                self.andorra.watch.extend(variable);
                Verdict::Undecided
            }
        }
    }

    /// Runs a test and leaves no trace of it but, if it passes, the older variables that it bound or
    /// waited for in `watch`.
    #[inline]
    fn probe(&mut self, test: impl FnOnce(&mut Machine) -> bool) -> bool {
        let (h, mark, watched, clock) =
            (self.h, self.tr, self.andorra.watch.len(), (self.clock_base, self.fuel, self.inference_offset));
        let passes = self.tentatively(|m| {
            let passes = test(m);
            let mut watch = std::mem::take(&mut m.andorra.watch);
            for (index, var) in m.trail_entries(mark..m.tr).filter(|_| passes) {
                watch.extend([var, m.deref(m.cells()[index])]);
            }
            let mut at = 0;
            watch.retain(|cell| {
                at += 1;
                at <= watched || (passes && cell.is_var() && 8 * cell.index() < h)
            });
            m.andorra.watch = watch;
            passes
        });
        (self.h, (self.clock_base, self.fuel, self.inference_offset)) = (h, clock);
        passes
    }

    fn check_early(&mut self, goal: Cell) -> Verdict<()> {
        let (left, right) = (self.field(goal, 1), self.field(goal, 2));
        if !self.probe(|m| m.unify_unchecked(left, right)) {
            Verdict::Decided(())
        } else if self.andorra.watch.is_empty() {
            Verdict::Fails
        } else {
            Verdict::Undecided
        }
    }

    /// Whether a clause's head and leading comparisons may hold for the arguments in the registers.
    #[inline(always)]
    fn may_apply(&mut self, clause: Clause) -> bool {
        let seen = preview::may_apply(self.heap.slice(self.h), clause, &self.x, &mut self.andorra.watch);
        seen.unwrap_or_else(|| self.try_head(clause))
    }

    #[inline(never)]
    fn try_head(&mut self, clause: Clause) -> bool {
        let (cells, body) = (clause.cells(), clause.body());
        let leading = |cells: &[Cell], body: Cell| {
            let [first, rest] = cells.matches(body, Atom::COMMA).unwrap_or([cells.deref(body), Cell::TRUE]);
            cells.functor(first).is_some_and(is_comparison).then_some((first, rest))
        };
        let has_guard = leading(cells, body).is_some();
        // The head's cells come before the body's, unless the clause shares a subterm.
        let needed = if has_guard || !body.is_compound() || cells.len() > 256 { cells.len() } else { body.index() };
        self.probe(|m| {
            let at = m.append(&cells[..needed]);
            if !(0..clause.arguments().len()).all(|i| m.unify_unchecked(m.cells()[at + 1 + i], m.x[i])) {
                return false;
            }
            let mut rest = if has_guard { body.shifted(at) } else { Cell::TRUE };
            while let Some((comparison, next)) = leading(m.cells(), rest) {
                if let Verdict::Fails = m.calculate_early(comparison) {
                    return false;
                }
                rest = next;
            }
            true
        })
    }

    /// The determinacy test. A goal stays undecided while the first two clauses that may apply do.
    fn decide(&mut self, twin: PredicateRef) -> Verdict<Clause> {
        let span = match twin.clauses.candidates(self.cells(), &self.x[..twin.functor.arity()]) {
            Candidates::One(clause) => return Verdict::Decided(clause),
            Candidates::Many(span) => span,
        };
        let mut verdict = Verdict::Fails;
        for clause in span.clauses() {
            if self.may_apply(clause)
                && matches!(std::mem::replace(&mut verdict, Verdict::Decided(clause)), Verdict::Decided(_))
            {
                return Verdict::Undecided;
            }
        }
        self.andorra.watch.clear();
        verdict
    }

    fn suspend_call(&mut self, twin: PredicateRef) {
        let arity = twin.functor.arity();
        let at = self.allocate(1 + arity);
        let cells = &mut self.heap.slice_mut(self.h)[at..];
        cells[0] = Functor::new(Atom::CALL, arity).cell();
        cells[1..].iter_mut().zip(&self.x).for_each(|(cell, argument)| *cell = *argument);
        self.add_record(Cell::small(&raw const *twin as i64), Cell::pointer(Tag::Struct, at));
        self.pc = emulator::PROCEED.pc();
    }

    /// The call of a twin whose compiled selection has left several clauses.
    pub(super) fn call_twin(&mut self, twin: PredicateRef) {
        match self.decide(twin) {
            Verdict::Fails => self.pc = emulator::FAIL.pc(),
            Verdict::Decided(clause) => self.run_clause(twin, clause),
            Verdict::Undecided => self.suspend_call(twin),
        }
    }

    fn is_over_budget(&self) -> bool {
        self.store() != Cell::NIL && self.clock() - self.andorra.phase_started > BUDGET
    }

    /// At a polled call, makes a twin wait its turn if the determinate phase has gone on too long.
    pub(super) fn defer_if_over_budget(&mut self, predicate: PredicateRef) -> bool {
        let defers = predicate.is(Property::Twin) && self.is_over_budget();
        if defers {
            self.suspend_call(predicate);
        }
        defers
    }

    /// Runs an arithmetic goal or a check if it can be decided, and otherwise stores it.
    pub fn delay(&mut self, goal: Cell) -> Outcome {
        let functor = self.functor(goal).filter(|functor| functor.arity() == 2 && goal.tag() == Tag::Struct);
        let (kind, verdict) = match functor.ok_or_else(|| Error::expected("callable", goal))?.name() {
            Atom::COLON => (LATER, Verdict::Undecided),
            name if name == atom!("\\=") => (CHECK, self.check_early(goal)),
            _ => (ARITHMETIC, self.calculate_early(goal)),
        };
        match verdict {
            Verdict::Undecided if kind == ARITHMETIC && self.andorra.watch.is_empty() && self.store() == Cell::NIL => {
                return self.calculate_now(goal);
            }
            Verdict::Undecided => self.add_record(kind, goal),
            Verdict::Decided(()) => {}
            Verdict::Fails => return Ok(false),
        }
        Ok(true)
    }

    /// Marks a record as reduced, and makes its own list the one that new records join.
    fn open_record(&mut self, record: Cell) {
        self.assign(record.index() + KIND, DONE);
        self.assign(self.store().index() + TAIL, self.field(record, SUBGOALS));
    }

    /// Ends a built-in by testing the woken records again. `lists` holds lists of them.
    pub fn wake_records(&mut self, mut lists: Cell) -> bool {
        let mut records = Cell::NIL;
        loop {
            if records == Cell::NIL {
                if let Some(var) = self.wakes.pop() {
                    records = self.field(var, 1);
                } else if lists == Cell::NIL {
                    return true;
                } else {
                    (records, lists) = (self.field(lists, 0), self.field(lists, 1));
                }
                continue;
            }
            let record = self.field(records, 0);
            records = self.field(records, 1);
            let (kind, goal) = (self.field(record, KIND), self.field(record, GOAL));
            self.charge(1);
            let verdict = match (kind, twin_of(kind)) {
                (ARITHMETIC, _) => self.calculate_early(goal),
                (CHECK, _) => self.check_early(goal),
                (_, Some(twin)) if !self.is_over_budget() => {
                    self.spread_arguments(goal);
                    match self.decide(twin) {
                        Verdict::Decided(clause) => {
                            let rest = self.cons(records, lists);
                            self.push_frame(&[rest, self.field(self.store(), TAIL)], self.cp);
                            self.cp = emulator::WAKE_RECORDS.pc();
                            self.open_record(record);
                            self.run_clause(twin, clause);
                            return true;
                        }
                        Verdict::Fails => Verdict::Fails,
                        Verdict::Undecided => Verdict::Undecided,
                    }
                }
                _ => continue,
            };
            match verdict {
                Verdict::Fails => return false,
                Verdict::Decided(()) => self.assign(record.index() + KIND, DONE),
                Verdict::Undecided => self.watch_for(record),
            }
        }
    }

    /// Counts a step of a continuation. False if it has polled instead, and will be run again.
    fn tick_continuation(&mut self) -> bool {
        self.fuel -= 1;
        let has_fuel = self.fuel >= 0;
        if !has_fuel {
            self.inference_offset -= 1;
            self.pc = emulator::RETURN.pc();
            self.poll(0);
        }
        has_fuel
    }

    /// The continuation of a woken record.
    pub(super) fn wake_more_records(&mut self) {
        if self.tick_continuation() {
            let (lists, tail) = (self.slot(0), self.slot(1));
            self.pop_frame();
            self.assign(self.store().index() + TAIL, tail);
            self.pc = emulator::PROCEED.pc();
            if !self.wake_records(lists) {
                self.pc = emulator::FAIL.pc();
            }
        }
    }

    /// Ends the built-in that ends a region.
    pub fn solve_store(&mut self) -> Outcome {
        if self.store() != Cell::NIL {
            let lists = self.cons(self.field(self.store(), GOALS), Cell::NIL);
            self.push_frame(&[lists, Cell::NIL], self.cp);
            self.cp = emulator::SOLVE_STORE.pc();
        }
        Ok(true)
    }

    /// Reduces the leftmost goal, branching if it must. The environment has the lists of records still
    /// to look at, and the arithmetic that was passed over for lack of an input.
    pub(super) fn reduce_leftmost(&mut self) {
        if !self.tick_continuation() {
            return;
        }
        let (mut records, mut lists, mut passed) = (Cell::NIL, self.slot(0), self.slot(1));
        let (record, kind) = loop {
            if records.tag() != Tag::List {
                if lists == Cell::NIL {
                    return self.end_region(passed);
                }
                (records, lists) = (self.deref(self.field(lists, 0)), self.field(lists, 1));
                continue;
            }
            let record = self.field(records, 0);
            records = self.deref(self.field(records, 1));
            match self.field(record, KIND) {
                DONE if self.field(record, SUBGOALS).tag() == Tag::List => {
                    lists = self.cons(records, lists);
                    records = self.field(record, SUBGOALS);
                }
                DONE | CHECK => {}
                ARITHMETIC if self.waits_for_input(self.field(record, GOAL)) => passed = self.cons(record, passed),
                kind => break (record, kind),
            }
        };
        let goal = self.field(record, GOAL);
        if kind == ARITHMETIC {
            return self.force(record);
        }
        if records.tag() == Tag::List {
            lists = self.cons(records, lists);
        }
        let lists = self.cons(self.field(record, SUBGOALS), lists);
        self.pop_frame();
        self.push_frame(&[lists, passed], self.cp);
        self.cp = emulator::SOLVE_STORE.pc();
        self.andorra.phase_started = self.clock();
        self.open_record(record);
        let Some(twin) = twin_of(kind) else {
            (self.x[0], self.module, self.pc) = (goal, Atom::USER, emulator::CALL_GOAL.pc());
            return;
        };
        self.spread_arguments(goal);
        self.search(twin, ClauseMode::Branch);
    }

    fn waits_for_input(&self, goal: Cell) -> bool {
        let inputs = &self.arguments(goal)[usize::from(Functor::of(self.field(goal, 0)).name() == atom!("is"))..];
        inputs.iter().any(|&input| self.deref(input).is_var() || self.first_variable(input).is_some())
    }

    /// Evaluates a leftmost record for real, and then looks at the store again.
    fn force(&mut self, record: Cell) {
        match self.calculate_now(self.field(record, GOAL)) {
            Ok(succeeds) => {
                self.assign(record.index() + KIND, DONE);
                self.conclude(|_| succeeds);
            }
            Err(error) => self.raise(error, self.pc, None),
        }
    }

    fn end_region(&mut self, passed: Cell) {
        if let Some(leftmost) = self.elements(passed).0.into_iter().rfind(|&record| self.field(record, KIND) != DONE) {
            return self.force(leftmost);
        }
        let mut watched = self.field(self.store(), WATCHED);
        while watched != Cell::NIL {
            let var = self.field(watched, 0);
            let attributed = self.field(var, 0);
            if self.field(attributed, 0) == attributed {
                self.assign(var.index(), var);
                self.assign(attributed.index(), var);
            }
            watched = self.field(watched, 1);
        }
        self.assign(Machine::ANDORRA_STORE, Cell::NIL);
        self.pop_frame();
        self.pc = emulator::PROCEED.pc();
    }

    /// Tests an alternative of the leftmost goal, and counts it if it may apply.
    pub(super) fn admit_branch(&mut self, clause: Clause) -> bool {
        let applies = self.may_apply(clause);
        self.andorra.watch.clear();
        self.andorra.branches += u64::from(applies);
        self.andorra.phase_started = self.clock();
        applies
    }
}
