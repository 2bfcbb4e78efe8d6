//! How a variable's domain lies on the heap, and reading it.
//!
//! The attribute `clpfd` is `fd(Variable, Min, Max, Set, OnValue, OnBounds, OnDomain)`, changed in place by trailed
//! assignment. It names its variable so that it is never ground, since `copy_term/2` shares ground terms. For the same
//! reason a set is never changed in place. `Min` and `Max` are members, `inf` or `sup`, and between them `Set` is:
//!
//! | Set | Members |
//! | --- | --- |
//! | `[]` | all |
//! | an integer | its bits, the lowest standing for `Min` |
//! | `bits(Origin, Word, ...)` | the bits of the words, the lowest standing for `Origin` |
//! | `runs(Low, High, ...)` | those of the runs |

use super::domain::Domain;
use super::int::Int;
use super::kernel::Solver;
use crate::term::{Cell, Functor, Tag, Terms};

pub const MIN: usize = 2;
pub const MAX: usize = 3;
pub const SET: usize = 4;
pub const FIELDS: usize = 7;

/// What a propagator waits for, as the field that lists it. Each event implies those after it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Event {
    Value = 5,
    Bounds = 6,
    Domain = 7,
}

pub const EVENTS: [Event; 3] = [Event::Value, Event::Bounds, Event::Domain];

/// The bits in a word of a set: as many as a small integer has without its sign.
pub const WORD: i64 = 60;
/// A domain that spans more values than this is kept as runs.
const WIDEST: i64 = 32 * WORD;
/// These stand for every bound below and above the small integers.
pub const LOW: i64 = -(1 << 61);
pub const HIGH: i64 = 1 << 61;

#[inline(always)]
pub fn is_small(n: i64) -> bool {
    Cell::try_small(n).is_some()
}

#[inline(always)]
pub fn ones(count: i64) -> u64 {
    (1 << count) - 1
}

/// The positions of a word's bits, lowest first.
#[inline]
pub fn positions(mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let position = (word != 0).then(|| word.trailing_zeros() as usize);
        word &= word.wrapping_sub(1);
        position
    })
}

/// An integer or a variable, as it was when it was read.
///
/// Any other term reads as unconstrained, and narrowing it does nothing. A propagator meets one only between a
/// unification and its hook, which then raises the error.
#[derive(Clone, Copy)]
pub struct View {
    pub cell: Cell,
    /// Where the attribute is, or 0.
    pub record: usize,
    pub low: i64,
    pub high: i64,
    pub set: Cell,
}

impl View {
    /// Whether `low` and `high` are the true bounds.
    #[inline(always)]
    pub fn is_small(&self) -> bool {
        self.low > LOW && self.high < HIGH
    }

    /// Whether the domain can be kept as bits.
    #[inline(always)]
    pub fn is_narrow(&self) -> bool {
        self.is_small() && self.high - self.low < WIDEST
    }

    pub fn is_interval(&self) -> bool {
        self.set == Cell::NIL
    }

    /// The first value of each word of a narrow domain.
    pub fn bases(&self) -> impl Iterator<Item = i64> + use<> {
        (self.low..self.high + 1).step_by(WORD as usize)
    }
}

impl Solver<'_> {
    #[inline(always)]
    pub fn at(&self, index: usize) -> Cell {
        self.m.cells()[index]
    }

    /// Where the attribute of a dereferenced term is, or 0.
    #[inline(always)]
    pub fn record(&self, x: Cell) -> usize {
        if x.tag() != Tag::Attributed {
            return 0;
        }
        let link = self.at(x.index() + 1);
        if link.tag() == Tag::Struct
            && let Some(&[functor, module, value]) = self.m.cells().get(link.index()..link.index() + 3)
            && functor == self.names.link.cell()
            && module == self.names.module
            && value.tag() == Tag::Struct
            && self.at(value.index()) == self.names.record.cell()
        {
            return value.index();
        }
        self.later_record(x)
    }

    #[cold]
    fn later_record(&self, x: Cell) -> usize {
        let value = crate::builtins::attributes::attribute(self.m, x, self.names.module);
        value.filter(|&value| self.m.functor(value) == Some(self.names.record)).map_or(0, Cell::index)
    }

    #[inline(always)]
    pub fn saturated(&self, bound: Cell) -> i64 {
        bound.as_small().unwrap_or_else(|| self.beyond(bound))
    }

    #[cold]
    fn beyond(&self, bound: Cell) -> i64 {
        if self.bound(bound).sign() < 0 { LOW } else { HIGH }
    }

    /// The value of a cell that the solver has stored.
    pub fn bound(&self, cell: Cell) -> Int {
        Int::of_bound(&*self.m, cell).unwrap_or(Int::Sup)
    }

    #[inline(always)]
    pub fn view(&self, x: Cell) -> View {
        let cell = self.m.deref(x);
        if let Some(n) = cell.as_small() {
            return View { cell, record: 0, low: n, high: n, set: Cell::NIL };
        }
        match self.record(cell) {
            0 => {
                let (low, high) = self.bounds_without_record(cell);
                View { cell, record: 0, low, high, set: Cell::NIL }
            }
            record => self.view_of_record(cell, record),
        }
    }

    #[inline(always)]
    pub fn view_of_record(&self, cell: Cell, record: usize) -> View {
        let fields = &self.m.cells()[record..record + SET + 1];
        View { cell, record, low: self.saturated(fields[MIN]), high: self.saturated(fields[MAX]), set: fields[SET] }
    }

    #[cold]
    fn bounds_without_record(&self, cell: Cell) -> (i64, i64) {
        self.value(cell).map_or((LOW, HIGH), |_| (self.beyond(cell), self.beyond(cell)))
    }

    #[inline]
    pub fn value(&self, x: Cell) -> Option<Int> {
        Int::of(&*self.m, x)
    }

    pub fn bounds(&self, x: Cell) -> (Int, Int) {
        self.exact_bounds(&self.view(x))
    }

    fn exact_bounds(&self, x: &View) -> (Int, Int) {
        match x.record {
            _ if x.is_small() => (Int::Small(x.low), Int::Small(x.high)),
            0 => self.value(x.cell).map_or((Int::Inf, Int::Sup), |value| (value.clone(), value)),
            record => (self.bound(self.at(record + MIN)), self.bound(self.at(record + MAX))),
        }
    }

    /// The runs of a set that has that form.
    #[inline]
    fn stored_runs(&self, set: Cell) -> Option<&[[Cell; 2]]> {
        let has_runs = set.tag() == Tag::Struct && Functor::of(self.at(set.index())).name() == self.names.runs;
        has_runs.then(|| self.m.arguments(set).as_chunks().0)
    }

    /// The members from `base` on, as a word. The domain has small bounds, or the word covers only small integers.
    #[inline(always)]
    pub fn window(&self, x: &View, base: i64) -> u64 {
        let (from, to) = (x.low.max(base), x.high.min(base + WORD - 1));
        if from > to {
            return 0;
        }
        let bits = match x.set.as_small() {
            Some(word) => word as u64 >> (from - x.low),
            None if x.is_interval() => u64::MAX,
            None => self.stored_bits(x.set, from, to),
        };
        (bits & ones(to - from + 1)) << (from - base)
    }

    fn stored_bits(&self, set: Cell, from: i64, to: i64) -> u64 {
        if let Some(runs) = self.stored_runs(set) {
            let first = runs.partition_point(|run| self.saturated(run[1]) < from);
            let clipped = |run: &[Cell; 2]| (self.saturated(run[0]).max(from), self.saturated(run[1]).min(to));
            let inside = runs[first..].iter().map(clipped).take_while(|(low, high)| low <= high);
            return inside.fold(0, |bits, (low, high)| bits | ones(high - low + 1) << (low - from));
        }
        let fields = self.m.arguments(set);
        let offset = (from - self.saturated(fields[0])) as usize;
        let (at, shift) = (1 + offset / WORD as usize, offset % WORD as usize);
        let word = |at: usize| fields.get(at).map_or(0, |word| word.index() as u64);
        word(at) >> shift | word(at + 1) << (WORD as usize - shift)
    }

    /// The value is a small integer.
    #[inline(always)]
    pub fn has(&self, x: &View, value: i64) -> bool {
        x.low <= value
            && value <= x.high
            && match x.set.as_small() {
                Some(word) => word >> (value - x.low) & 1 == 1,
                None => x.is_interval() || self.stored_bits(x.set, value, value) & 1 == 1,
            }
    }

    #[inline]
    pub fn contains(&self, x: &View, value: &Int) -> bool {
        match *value {
            Int::Small(n) if is_small(n) => self.has(x, n),
            _ => self.domain(x).contains(value),
        }
    }

    /// The least member from a small value on, which lies within the bounds. It may be [`HIGH`].
    #[inline]
    pub fn member_from(&self, x: &View, value: i64) -> i64 {
        if x.is_interval() {
            return value;
        }
        if let Some(runs) = self.stored_runs(x.set) {
            return self.saturated(runs[runs.partition_point(|run| self.saturated(run[1]) < value)][0]).max(value);
        }
        let mut base = value;
        loop {
            match self.window(x, base) {
                0 => base += WORD,
                word => return base + i64::from(word.trailing_zeros()),
            }
        }
    }

    /// The mirror image of [`Solver::member_from`].
    #[inline]
    pub fn member_until(&self, x: &View, value: i64) -> i64 {
        if x.is_interval() {
            return value;
        }
        if let Some(runs) = self.stored_runs(x.set) {
            return self.saturated(runs[runs.partition_point(|run| self.saturated(run[0]) <= value) - 1][1]).min(value);
        }
        let mut base = value - (WORD - 1);
        loop {
            match self.window(x, base) {
                0 => base -= WORD,
                word => return base + i64::from(word.ilog2()),
            }
        }
    }

    /// The members of a domain with small bounds, in ascending order.
    pub fn members(&self, x: View) -> impl Iterator<Item = i64> {
        std::iter::successors(Some(x.low), move |&last| (last < x.high).then(|| self.member_from(&x, last + 1)))
    }

    #[inline]
    pub fn size(&self, x: &View) -> Int {
        match x.set.as_small() {
            Some(word) => Int::Small(word.count_ones().into()),
            None if x.is_small() && x.is_interval() => Int::Small(x.high - x.low + 1),
            None if x.is_narrow() => Int::Small(x.bases().map(|base| self.window(x, base).count_ones() as i64).sum()),
            None => self.domain(x).size(),
        }
    }

    pub fn domain(&self, x: &View) -> Domain {
        let (low, high) = self.exact_bounds(x);
        if x.is_interval() {
            return Domain::interval(low, high);
        }
        if let Some(runs) = self.stored_runs(x.set) {
            let clipped = |run: &[Cell; 2]| (self.bound(run[0]).max(low.clone()), self.bound(run[1]).min(high.clone()));
            return Domain::new(runs.iter().map(clipped).collect());
        }
        let mut runs = Vec::new();
        for base in x.bases() {
            let word = self.window(x, base);
            let (starts, ends) = (positions(word & !(word << 1)), positions(word & !(word >> 1)));
            runs.extend(
                starts.zip(ends).map(|(from, to)| (Int::Small(base + from as i64), Int::Small(base + to as i64))),
            );
        }
        Domain::new(runs)
    }

    /// Whether two domains have a member in common.
    pub fn overlap(&self, x: &View, y: &View) -> bool {
        if x.high < y.low || y.high < x.low {
            return false;
        }
        let (narrower, other) = if x.is_small() && x.high - x.low <= y.high - y.low { (x, y) } else { (y, x) };
        if narrower.is_narrow() && other.is_small() {
            return narrower.bases().any(|base| self.window(narrower, base) & self.window(other, base) != 0);
        }
        !self.domain(x).intersection(&self.domain(y)).is_empty()
    }
}
