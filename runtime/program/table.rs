//! A predicate's clauses, with the indexes that calls have asked for.
//!
//! Readers take no lock. A reader loads the version first and the writer raises it last, so a
//! reader that overlaps a write holds an old version, and is cancelled for it.

use std::sync::atomic::{AtomicPtr, Ordering::*};

use hashbrown::HashSet;
use parking_lot::Mutex;

use super::bucket::{Bucket, End, Span};
use super::index::{Candidates, INDEXED_ARGUMENTS, Index, Pattern, deep_key};
use super::reclaim::{Garbage, Graveyard};
use super::{Clause, Generation, Version};
use crate::term::{Cell, Terms};

/// This many clauses are scanned sooner than they are hashed.
const SCANNED: usize = 8;
/// An index that leaves no more candidates than this on average is not improved on.
const SELECTIVE: f64 = 2.0;

/// The index chosen for calls with these arguments bound.
struct Plan {
    bound: Pattern,
    index: Option<&'static Index>,
    /// The index is poor, and the subterms of compound arguments might do better.
    look_deeper: bool,
    next: Option<&'static Plan>,
}

#[derive(Default)]
struct Writer {
    living: usize,
    dead: Vec<Clause>,
    #[allow(clippy::vec_box, reason = "readers hold pointers to the boxes")]
    indexes: Vec<Box<Index>>,
    #[allow(clippy::vec_box, reason = "readers hold pointers to the boxes")]
    plans: Vec<Box<Plan>>,
    /// How many clauses there were when the oldest plan was made.
    planned_at: usize,
    /// The table, in the origin of a fork, that owns the clauses and the plans.
    lender: Option<&'static ClauseTable>,
}

#[derive(Default)]
pub struct ClauseTable {
    pub version: Version,
    all: AtomicPtr<Bucket>,
    plans: AtomicPtr<Plan>,
    writer: Mutex<Writer>,
}

impl ClauseTable {
    #[inline(always)]
    fn bucket(&self) -> Option<&Bucket> {
        // SAFETY: null or a leaked box, which once replaced is freed only as garbage.
        unsafe { self.all.load(Acquire).as_ref() }
    }

    #[inline(always)]
    pub fn span(&self) -> Span {
        self.bucket().map_or(Span { next: 0, end: 0 }, Bucket::span)
    }

    pub fn living(&self) -> impl Iterator<Item = Clause> + use<> {
        let generation = self.version.current();
        self.span().living(generation)
    }

    pub fn count(&self) -> usize {
        self.writer.lock().living
    }

    /// The living clauses, and the dead ones that have not yet become garbage.
    pub(super) fn each_clause(&self, visit: impl FnMut(Clause)) {
        let writer = self.writer.lock();
        self.living().take_while(|_| writer.lender.is_none()).chain(writer.dead.iter().copied()).for_each(visit);
    }

    /// The last `count` living clauses.
    pub(super) fn last_living(&self, count: usize) -> impl Iterator<Item = Clause> {
        let span = self.span();
        let slots = (span.next..span.end).step_by(Span::STEP).rev();
        slots
            .flat_map(|next| Span { next, end: next + Span::STEP }.clauses())
            .filter(|clause| !clause.is_erased())
            .take(count)
    }

    /// Makes a table with no living clauses a view of one that will not change.
    pub(super) fn borrow(&self, lender: &'static ClauseTable, graveyard: &Graveyard) {
        let (writer, mut garbage) = (&mut *self.writer.lock(), Vec::new());
        let old = self.all.swap(lender.all.load(Acquire), Release);
        // SAFETY: the table owned this leaked box, and no longer points to it.
        garbage.extend((!old.is_null()).then(|| Garbage::Bucket(unsafe { Box::from_raw(old) })));
        self.purge(writer, &mut garbage);
        (writer.lender, writer.living) = (Some(lender), lender.count());
        self.version.pass(lender.version.current());
        graveyard.bury(garbage);
    }

    /// Gives the table its own copy of each clause that it has borrowed.
    pub(super) fn stop_borrowing(&self, mut copied: impl FnMut(Clause, Clause)) {
        let writer = &mut *self.writer.lock();
        if writer.lender.take().is_some() {
            let copy = |clause: Clause| Some(clause.duplicate()).inspect(|&copy| copied(clause, copy));
            let copies: Vec<Clause> = self.living().filter_map(copy).collect();
            self.plans.store(std::ptr::null_mut(), Release);
            let bucket = (!copies.is_empty()).then(|| Box::into_raw(Bucket::new(&copies, End::Back)));
            self.all.store(bucket.unwrap_or_default(), Release);
        }
    }

    /// A superset of the clauses that match a call. Load the version before calling this.
    #[inline(always)]
    pub fn candidates(&self, cells: &[Cell], arguments: &[Cell]) -> Candidates {
        let all = self.span();
        if all.slots() <= SCANNED {
            return Candidates::Many(all);
        }
        let indexed = &arguments[..arguments.len().min(INDEXED_ARGUMENTS)];
        let mut bound = Pattern::default();
        for (i, &argument) in indexed.iter().enumerate() {
            bound.arguments |= u32::from(!cells.deref(argument).is_var()) << i;
        }
        let mut plan = self.plan(bound);
        if plan.look_deeper {
            plan = self.deeper_plan(bound, cells, indexed);
        }
        // A closure here would not be inlined.
        if let Some(index) = plan.index
            && let Some(key) = index.pattern.key(cells, arguments)
        {
            return index.look_up(key);
        }
        Candidates::Many(all)
    }

    #[inline(never)]
    fn deeper_plan(&self, mut bound: Pattern, cells: &[Cell], arguments: &[Cell]) -> &Plan {
        for (i, &argument) in arguments.iter().enumerate() {
            bound.deep |= u32::from(cells.deref(argument).is_compound() && deep_key(cells, argument).is_some()) << i;
        }
        self.plan(bound)
    }

    #[inline(always)]
    fn find_plan(&self, bound: Pattern) -> Option<&'static Plan> {
        // SAFETY: null or a box in `Writer::plans`, which once unlinked is freed only as garbage.
        std::iter::successors(unsafe { self.plans.load(Acquire).as_ref() }, |plan| plan.next)
            .find(|plan| plan.bound == bound)
    }

    #[inline(always)]
    fn plan(&self, bound: Pattern) -> &Plan {
        self.find_plan(bound).unwrap_or_else(|| self.make_plan(bound))
    }

    #[cold]
    fn make_plan(&self, bound: Pattern) -> &Plan {
        let writer = &mut *self.writer.lock();
        if let Some(plan) = self.find_plan(bound) {
            return plan;
        }
        if let Some(lender) = writer.lender {
            let plan = lender.plan(bound);
            self.plans.store(lender.plans.load(Acquire), Release);
            return plan;
        }
        let clauses: Vec<Clause> = self.living().collect();
        let best = choose_pattern(bound, &clauses);
        let index = best.filter(|best| best.keys > 1).map(|best| {
            let known = writer.indexes.iter().position(|index| index.pattern == best.pattern);
            let at = known.unwrap_or_else(|| {
                writer.indexes.push(Index::build(best.pattern, &clauses, best.keys));
                writer.indexes.len() - 1
            });
            // SAFETY: an index leaves `Writer::indexes` only as garbage, with the plans that name it.
            unsafe { &*std::ptr::from_ref::<Index>(&writer.indexes[at]) }
        });
        let has_compound = |clause: &Clause| {
            let mut arguments = clause.arguments().iter().take(INDEXED_ARGUMENTS).enumerate();
            arguments.any(|(i, argument)| bound.arguments >> i & 1 == 1 && argument.is_compound())
        };
        let poor = best.is_none_or(|best| best.candidates > 2.0 * SELECTIVE);
        let look_deeper = poor && bound.deep == 0 && clauses.iter().any(has_compound);
        if writer.plans.is_empty() {
            writer.planned_at = clauses.len();
        }
        // SAFETY: as in `find_plan`.
        let next = unsafe { self.plans.load(Relaxed).as_ref() };
        writer.plans.push(Box::new(Plan { bound, index, look_deeper, next }));
        self.plans.store(&raw mut **writer.plans.last_mut().expect("just pushed"), Release);
        self.find_plan(bound).expect("just linked")
    }

    fn replace(&self, bucket: Option<Box<Bucket>>, garbage: &mut Vec<Garbage>) {
        if let Some(bucket) = bucket {
            let old = self.all.swap(Box::into_raw(bucket), Release);
            // SAFETY: the table owned this leaked box, and no longer points to it.
            garbage.extend((!old.is_null()).then(|| Garbage::Bucket(unsafe { Box::from_raw(old) })));
        }
    }

    fn drop_plans(&self, writer: &mut Writer, garbage: &mut Vec<Garbage>) {
        if !writer.plans.is_empty() {
            self.plans.store(std::ptr::null_mut(), Release);
            garbage.push(Garbage::Other(size_of::<Plan>(), Box::new(std::mem::take(&mut writer.plans))));
        }
    }

    fn drop_indexes(&self, writer: &mut Writer, garbage: &mut Vec<Garbage>) {
        self.drop_plans(writer, garbage);
        writer.indexes.drain(..).for_each(|index| index.retire(garbage));
    }

    pub(super) fn add(&self, clause: Clause, at: End, graveyard: &Graveyard) {
        let writer = &mut *self.writer.lock();
        let mut garbage = Vec::new();
        let replacement = match self.bucket() {
            Some(bucket) => bucket.push(clause, at),
            None => Some(Bucket::new(&[clause], at)),
        };
        self.replace(replacement, &mut garbage);
        writer.living += 1;
        if writer.indexes.iter().any(|index| index.keys() > 64 && index.pattern.key_of(clause).is_none()) {
            // The clause would join every bucket, so another index may now be better.
            self.drop_indexes(writer, &mut garbage);
        } else if writer.living > 8 * writer.planned_at {
            self.drop_plans(writer, &mut garbage);
        }
        writer.indexes.iter().for_each(|index| index.add(clause, at, &mut garbage));
        self.version.advance();
        graveyard.bury(garbage);
    }

    /// False if the clause was dead already.
    pub(super) fn erase(&self, clause: Clause, graveyard: &Graveyard) -> bool {
        let writer = &mut *self.writer.lock();
        if clause.is_erased() {
            return false;
        }
        let mut garbage = Vec::new();
        clause.kill(Generation(self.version.current().0 + 1));
        writer.living -= 1;
        writer.dead.push(clause);
        let bucket = self.bucket().expect("the clause is in it");
        if writer.dead.len() > writer.living.max(32) || (clause.bytes() > 4096 && writer.living < 1024) {
            self.replace(Some(Bucket::new(&bucket.survivors(), End::Back)), &mut garbage);
            self.purge(writer, &mut garbage);
        } else {
            self.replace(bucket.bury(), &mut garbage);
            writer.indexes.iter().for_each(|index| index.bury(clause, &mut garbage));
        }
        self.version.advance();
        graveyard.bury(garbage);
        true
    }

    pub(super) fn erase_all(&self, graveyard: &Graveyard, mut erased: impl FnMut(Clause)) {
        let writer = &mut *self.writer.lock();
        if writer.living == 0 {
            return;
        }
        let mut garbage = Vec::new();
        for clause in self.living() {
            clause.kill(Generation(self.version.current().0 + 1));
            writer.dead.push(clause);
            erased(clause);
        }
        writer.living = 0;
        self.replace(Some(Bucket::new(&[], End::Back)), &mut garbage);
        self.purge(writer, &mut garbage);
        self.version.advance();
        graveyard.bury(garbage);
    }

    /// Makes garbage of the dead clauses, once the main bucket is without them.
    fn purge(&self, writer: &mut Writer, garbage: &mut Vec<Garbage>) {
        self.drop_indexes(writer, garbage);
        garbage.extend(std::mem::take(&mut writer.dead).into_iter().map(Garbage::clause));
    }
}

impl Drop for ClauseTable {
    fn drop(&mut self) {
        if self.writer.get_mut().lender.is_some() {
            return;
        }
        let mut garbage = Vec::new();
        self.each_clause(|clause| garbage.push(Garbage::clause(clause)));
        let bucket = *self.all.get_mut();
        // SAFETY: the table owns this leaked box.
        drop((!bucket.is_null()).then(|| unsafe { Box::from_raw(bucket) }));
    }
}

#[derive(Clone, Copy)]
struct Assessment {
    pattern: Pattern,
    keys: usize,
    /// What a look-up is expected to give.
    candidates: f64,
}

/// `None` if the index would be too large, since clauses without a key stand in every bucket.
fn assess(pattern: Pattern, clauses: &[Clause]) -> Option<Assessment> {
    let (mut keys, mut keyless) = (HashSet::new(), 0);
    for &clause in clauses {
        match pattern.key_of(clause) {
            Some(key) => drop(keys.insert(key)),
            None => keyless += 1,
        }
    }
    let candidates = (clauses.len() - keyless) as f64 / keys.len().max(1) as f64 + keyless as f64;
    (keyless * keys.len() <= 16 * clauses.len() + 1024).then_some(Assessment { pattern, keys: keys.len(), candidates })
}

/// The most selective single argument, joined by each other one that makes it much better.
fn choose_pattern(bound: Pattern, clauses: &[Clause]) -> Option<Assessment> {
    let only = |arguments: u32| Pattern { arguments, deep: bound.deep & arguments };
    let mut singles = Vec::new();
    for bit in (0..32).map(|i| 1 << i).filter(|bit| bound.arguments & bit != 0) {
        match assess(only(bit), clauses) {
            Some(single) if single.candidates <= SELECTIVE => return Some(single),
            single => singles.extend(single),
        }
    }
    singles.sort_by(|a, b| a.candidates.total_cmp(&b.candidates));
    singles.into_iter().reduce(|best, other| {
        if best.candidates <= SELECTIVE {
            return best;
        }
        let joined = assess(only(best.pattern.arguments | other.pattern.arguments), clauses);
        joined.filter(|joined| joined.candidates * 1.5 < best.candidates).unwrap_or(best)
    })
}
