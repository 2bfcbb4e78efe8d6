//! Making a domain smaller. Every change wakes the propagators that wait for it, and an empty domain is a failure.
//!
//! The operations on `i64` handle bounds and bits in place, and leave the rest to [`Solver::restrict`].

use super::domain::Domain;
use super::int::Int;
use super::kernel::{FAILED, Solver, Step, require};
use super::variable::{EVENTS, Event, HIGH, LOW, MAX, MIN, SET, View, WORD, is_small, ones};
use crate::builtins::attributes::put_attribute;
use crate::term::{Cell, Error, Store, Tag, Terms};

impl Solver<'_> {
    /// Makes a variable one of the solver's. It is an error if the term is neither that nor an integer.
    pub fn constrain(&mut self, x: Cell) -> Step<Cell> {
        let x = self.m.deref(x);
        if !x.is_var() {
            return self.value(x).map(|_| x).ok_or_else(|| Error::type_error("integer", x).into());
        }
        if self.record(x) == 0 {
            let (inf, sup) = (Int::Inf.term(self.m), Int::Sup.term(self.m));
            let fields = [x, inf, sup, Cell::NIL, Cell::NIL, Cell::NIL, Cell::NIL];
            let record = self.m.compound(self.names.record.name(), &fields);
            require(put_attribute(self.m, x, self.names.module, record)?)?;
        }
        Ok(self.m.deref(x))
    }

    pub fn fresh(&mut self) -> Step<Cell> {
        let x = self.m.fresh_var();
        self.constrain(x)
    }

    /// Whether no hook but the solver's would run if the variable were bound.
    #[inline]
    fn is_private(&self, x: &View) -> bool {
        let is_last = |link: Cell| link.tag() == Tag::Struct && self.at(link.index() + 3) == Cell::NIL;
        x.record != 0 && is_last(self.at(x.cell.index() + 1))
    }

    /// The value is in the variable's domain.
    #[inline]
    fn bind(&mut self, x: &View, value: Cell) -> Step {
        if self.is_private(x) {
            self.m.assign(x.cell.index(), value);
        } else {
            require(self.m.unify(x.cell, value)?)?;
        }
        if x.record != 0 {
            self.wake_for_value(x.record, value);
        }
        Ok(())
    }

    /// Stores a smaller domain for a variable that has a record. A bound that has changed is small.
    #[inline]
    fn store(&mut self, x: &View, low: i64, high: i64, mut set: Cell) -> Step {
        if low == high {
            return self.bind(x, Cell::small(low));
        }
        if set.tag() == Tag::Struct && high - low < WORD {
            set = Cell::small(self.window(&View { low, high, set, ..*x }, low) as i64);
        }
        if low != x.low {
            self.m.assign(x.record + MIN, Cell::small(low));
        }
        if high != x.high {
            self.m.assign(x.record + MAX, Cell::small(high));
        }
        if set != x.set {
            self.m.assign(x.record + SET, set);
        }
        if (low > LOW && high < HIGH) || self.may_wake_unbounded(x.record) {
            self.wake(x.record, low != x.low || high != x.high);
        }
        Ok(())
    }

    /// Keeps the members from `low` to `high`, which are exact: [`LOW`] and [`HIGH`] have no special meaning.
    #[inline]
    pub fn clamp(&mut self, x: Cell, low: i64, high: i64) -> Step {
        let x = self.view(x);
        if x.is_small() {
            return if low <= x.low && x.high <= high {
                Ok(())
            } else {
                self.trim(&x, low.max(x.low), high.min(x.high))
            };
        }
        self.confine(x.cell, &Int::Small(low), &Int::Small(high))
    }

    /// Each bound is the variable's own, or is small and tighter.
    fn trim(&mut self, x: &View, from: i64, to: i64) -> Step {
        require(from <= to)?;
        let low = if from > x.low { self.member_from(x, from) } else { x.low };
        let high = if to < x.high { self.member_until(x, to) } else { x.high };
        require(low <= high)?;
        if x.record == 0 || low == HIGH || high == LOW {
            let from = if from > x.low { Int::Small(from) } else { Int::Inf };
            let to = if to < x.high { Int::Small(to) } else { Int::Sup };
            return self.restrict(x.cell, &Domain::interval(from, to));
        }
        let set =
            x.set.as_small().map_or(x.set, |word| Cell::small(word >> (low - x.low) & ones(high - low + 1) as i64));
        self.store(x, low, high, set)
    }

    /// [`Solver::clamp`] for any bounds.
    pub fn confine(&mut self, x: Cell, low: &Int, high: &Int) -> Step {
        let x = self.view(x);
        let plain = |bound: &Int, open: Int, stand_in: i64| match *bound {
            Int::Small(n) if is_small(n) => Some(n),
            _ => (*bound == open).then_some(stand_in),
        };
        match (plain(low, Int::Inf, LOW), plain(high, Int::Sup, HIGH)) {
            (Some(low), Some(high)) if low <= x.low && x.high <= high => Ok(()),
            (Some(low), Some(high)) => self.trim(&x, low.max(x.low), high.min(x.high)),
            _ => self.restrict(x.cell, &Domain::interval(low.clone(), high.clone())),
        }
    }

    pub fn at_least(&mut self, x: Cell, low: &Int) -> Step {
        self.confine(x, low, &Int::Sup)
    }

    pub fn at_most(&mut self, x: Cell, high: &Int) -> Step {
        self.confine(x, &Int::Inf, high)
    }

    pub fn fix(&mut self, x: Cell, value: &Int) -> Step {
        let x = self.view(x);
        require(self.contains(&x, value))?;
        if !x.cell.is_var() {
            return Ok(());
        }
        let value = value.term(self.m);
        self.bind(&x, value)
    }

    #[inline(always)]
    pub fn remove(&mut self, x: Cell, value: i64) -> Step {
        if !is_small(value) {
            return self.exclude(x, &Int::Small(value));
        }
        let x = self.view(x);
        if self.has(&x, value) { self.remove_member(&x, value) } else { Ok(()) }
    }

    fn remove_member(&mut self, x: &View, value: i64) -> Step {
        if x.is_small() && x.high - x.low < WORD {
            return self.store_word(x, self.window(x, x.low) & !(1 << (value - x.low)));
        }
        if x.is_small() && (value == x.low || value == x.high) {
            return self.trim(x, x.low + i64::from(value == x.low), x.high - i64::from(value == x.high));
        }
        if x.is_narrow() {
            return self
                .keep(x, |_, base| if (base..base + WORD).contains(&value) { !(1 << (value - base)) } else { !0 });
        }
        self.restrict(x.cell, &Domain::interval(Int::Small(value), Int::Small(value)).complement())
    }

    /// [`Solver::remove`] for any integer.
    #[inline(never)]
    pub fn exclude(&mut self, x: Cell, value: &Int) -> Step {
        match *value {
            Int::Small(n) if is_small(n) => self.remove(x, n),
            _ => self.restrict(x, &Domain::interval(value.clone(), value.clone()).complement()),
        }
    }

    /// The word starts at the old lower bound, and has lost a member.
    #[inline]
    fn store_word(&mut self, x: &View, word: u64) -> Step {
        require(word != 0)?;
        let (first, last) = (i64::from(word.trailing_zeros()), i64::from(word.ilog2()));
        self.store(x, x.low + first, x.low + last, Cell::small((word >> first) as i64))
    }

    /// Keeps those members of a narrow domain that `wanted` has, in the word that it gives for each base.
    #[inline]
    pub fn keep(&mut self, x: &View, wanted: impl Fn(&Self, i64) -> u64) -> Step {
        if x.high - x.low < WORD {
            let old = self.window(x, x.low);
            let new = old & wanted(self, x.low);
            return if new == old { Ok(()) } else { self.store_word(x, new) };
        }
        let mut has_changed = false;
        self.work.words.clear();
        for base in x.bases() {
            let old = self.window(x, base);
            let new = old & wanted(self, base);
            has_changed |= new != old;
            self.work.words.push(new);
        }
        if has_changed { self.store_words(x) } else { Ok(()) }
    }

    fn store_words(&mut self, x: &View) -> Step {
        let words = &self.work.words;
        let first = words.iter().position(|&word| word != 0).ok_or(FAILED)?;
        let last = words.iter().rposition(|&word| word != 0).ok_or(FAILED)?;
        let origin = x.low + WORD * first as i64;
        let low = origin + i64::from(words[first].trailing_zeros());
        let high = x.low + WORD * last as i64 + i64::from(words[last].ilog2());
        let set = self.bits_term(origin, first..last + 1);
        self.store(x, low, high, set)
    }

    fn bits_term(&mut self, origin: i64, words: std::ops::Range<usize>) -> Cell {
        let at = self.m.allocate(words.len() + 2);
        let cells = &mut self.m.cells_mut()[at..];
        cells[0] = crate::term::Functor::new(self.names.bits, words.len() + 1).cell();
        cells[1] = Cell::small(origin);
        cells[2..].iter_mut().zip(&self.work.words[words]).for_each(|(cell, &word)| *cell = Cell::small(word as i64));
        Cell::pointer(Tag::Struct, at)
    }

    /// Keeps the members that some of these integers and variables can take.
    pub fn keep_supported(&mut self, x: Cell, supports: &[Cell]) -> Step {
        let x = self.view(x);
        if x.is_narrow() && supports.iter().all(|&support| self.view(support).is_small()) {
            return self.keep(&x, |s, base| supports.iter().fold(0, |word, &y| word | s.window(&s.view(y), base)));
        }
        let mut runs = Vec::with_capacity(supports.len());
        for &support in supports {
            match self.view(support) {
                y if y.is_interval() => runs.push(self.bounds(support)),
                y => runs.extend_from_slice(self.domain(&y).runs()),
            }
        }
        self.restrict(x.cell, &Domain::new(runs))
    }

    /// Keeps the members that are in any domain.
    #[inline(never)]
    pub fn restrict(&mut self, x: Cell, allowed: &Domain) -> Step {
        let x = self.view(x);
        let old = self.domain(&x);
        let new = old.intersection(allowed);
        let (Some((low, _)), Some((_, high))) = (new.runs().first(), new.runs().last()) else { return Err(FAILED) };
        if new == old || !x.cell.is_var() {
            return Ok(());
        }
        if low == high {
            let value = low.term(self.m);
            return self.bind(&x, value);
        }
        let has_new_bounds = self.bounds(x.cell) != (low.clone(), high.clone());
        let cell = self.constrain(x.cell)?;
        let record = self.record(cell);
        for (field, bound) in [(MIN, low), (MAX, high)] {
            let bound = bound.term(self.m);
            self.m.assign(record + field, bound);
        }
        let set = self.set_term(&self.view(cell), &new);
        self.m.assign(record + SET, set);
        if self.may_wake_unbounded(record) {
            self.wake(record, has_new_bounds);
        }
        Ok(())
    }

    /// The best form for a domain, whose bounds the view has.
    fn set_term(&mut self, x: &View, domain: &Domain) -> Cell {
        if domain.runs().len() == 1 {
            return Cell::NIL;
        }
        let ends: Vec<Cell> =
            domain.runs().iter().flat_map(|(low, high)| [low, high]).map(|n| n.term(self.m)).collect();
        let set = self.m.compound(self.names.runs, &ends);
        if !x.is_narrow() {
            return set;
        }
        self.work.words.clear();
        for base in x.bases() {
            let word = self.window(&View { set, ..*x }, base);
            self.work.words.push(word);
        }
        match self.work.words[..] {
            [word] => Cell::small(word as i64),
            _ => self.bits_term(x.low, 0..self.work.words.len()),
        }
    }

    /// Unifies two integers or variables.
    pub fn equate(&mut self, x: Cell, y: Cell) -> Step {
        let (x, y) = (self.view(x), self.view(y));
        if let Some(value) = self.value(x.cell) {
            return self.fix(y.cell, &value);
        }
        if let Some(value) = self.value(y.cell) {
            return self.fix(x.cell, &value);
        }
        let (older, younger) = if x.cell.index() < y.cell.index() { (x, y) } else { (y, x) };
        if x.cell == y.cell || older.record == 0 || younger.record == 0 || !self.is_private(&younger) {
            return require(self.m.unify(x.cell, y.cell)?);
        }
        self.m.assign(younger.cell.index(), older.cell);
        self.unified(younger.record, older.cell)
    }

    /// The variable that had this record has been bound.
    pub fn unified(&mut self, record: usize, other: Cell) -> Step {
        let other = self.constrain(other)?;
        let old = self.view_of_record(other, record);
        if let Some(value) = self.value(other) {
            require(self.contains(&old, &value))?;
            self.wake_for_value(record, other);
            return Ok(());
        }
        let mut moved = Vec::new();
        for event in EVENTS {
            let waiting: Vec<_> = self.waiting(record, event).collect();
            waiting.iter().rev().for_each(|&propagator| self.subscribe(propagator, other, event));
            moved.extend(waiting);
        }
        self.restrict(other, &self.domain(&old))?;
        for propagator in moved {
            self.merge_repeated_variables(propagator)?;
            self.schedule(propagator);
        }
        Ok(())
    }

    /// How many constraints wait on a variable.
    pub fn degree(&self, x: &View) -> usize {
        let count = |event: Event| self.waiting(x.record, event).filter(|&p| self.counts_for(p, event)).count();
        if x.record == 0 { 0 } else { EVENTS.into_iter().map(count).sum() }
    }
}
