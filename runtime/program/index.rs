//! A hash index on some arguments of a predicate, which readers use without a lock.
//!
//! A clause with a variable in an indexed place stands in every bucket, so one look-up gives all
//! the candidates in their order. Keys may collide; unification has the last word.

use std::sync::atomic::{AtomicPtr, AtomicU64, AtomicUsize, Ordering::*};

use super::Clause;
use super::bucket::{Bucket, End, Span};
use super::reclaim::Garbage;
use crate::term::{Cell, Functor, Tag, Terms};

/// Only this many leading arguments can be indexed.
pub const INDEXED_ARGUMENTS: usize = 32;
/// A deep key covers at most this many subterms of an argument.
const DEEP_NODES: usize = 128;

/// Which arguments make a key, one bit each, and which of those count with their subterms.
#[derive(Clone, Copy, PartialEq, Eq, Debug, Default)]
pub struct Pattern {
    pub arguments: u32,
    pub deep: u32,
}

#[inline(always)]
fn mix(hash: u64, word: u64) -> u64 {
    let product = u128::from(hash ^ word) * 0x9E37_79B9_7F4A_7C15;
    product as u64 ^ (product >> 64) as u64
}

/// What stands for the principal functor of a dereferenced term, or 0 for a variable.
#[inline(always)]
pub fn principal_key(cells: &[Cell], term: Cell) -> u64 {
    if !term.is_pointer() {
        term.0
    } else if term.is_var() {
        0
    } else if term.tag() == Tag::List {
        Functor::CONS.cell().0
    } else {
        let first = cells[term.index()];
        if first.is_header() { box_key(cells, term) } else { first.0 }
    }
}

#[inline(never)]
fn box_key(cells: &[Cell], term: Cell) -> u64 {
    let words = &cells[term.index()..=term.index() + cells[term.index()].payload_cells()];
    words.iter().take(DEEP_NODES).fold(0, |hash, word| mix(hash, word.0)) | 1
}

/// A hash of a term's first subterms, unless one of them is a variable.
pub fn deep_key(cells: &[Cell], term: Cell) -> Option<u64> {
    let mut queue = [term; DEEP_NODES];
    let (mut done, mut filled, mut hash) = (0, 1, 0);
    while done < filled {
        let term = cells.deref(queue[done]);
        if term.is_var() {
            return None;
        }
        hash = mix(hash, principal_key(cells, term));
        for &argument in cells.arguments(term).iter().take(DEEP_NODES - filled) {
            queue[filled] = argument;
            filled += 1;
        }
        done += 1;
    }
    Some(hash)
}

impl Pattern {
    /// Never zero. `None` if the arguments have a variable where the pattern looks.
    #[inline(always)]
    pub fn key(self, cells: &[Cell], arguments: &[Cell]) -> Option<u64> {
        let (mut rest, mut hash) = (self.arguments, 0);
        while rest != 0 {
            let i = rest.trailing_zeros();
            rest &= rest - 1;
            let argument = cells.deref(arguments[i as usize]);
            let part = match principal_key(cells, argument) {
                0 => return None,
                _ if self.deep >> i & 1 == 1 => deep_key(cells, argument)?,
                key => key,
            };
            hash = mix(hash, part);
        }
        Some(hash | 1)
    }

    pub fn key_of(self, clause: Clause) -> Option<u64> {
        self.key(clause.cells(), clause.arguments())
    }
}

/// The clauses that a call may match.
#[derive(Clone, Copy)]
pub enum Candidates {
    One(Clause),
    Many(Span),
}

impl Candidates {
    pub const NONE: Candidates = Candidates::Many(Span { next: 0, end: 0 });
}

/// A key, and either nothing, one clause (its address plus one) or a bucket.
#[derive(Default)]
struct Entry {
    key: AtomicU64,
    value: AtomicUsize,
}

/// The entries, and a filter of eight bits for each. It stays in the cache when they do not, and
/// answers most look-ups of a key that is absent.
struct Entries(Box<[Entry]>, Box<[AtomicU64]>);

impl Entries {
    fn with_room_for(keys: usize) -> Box<Entries> {
        let count = (keys * 3 / 2 + 8).next_power_of_two();
        Box::new(Entries((0..count).map(|_| Entry::default()).collect(), (0..count / 8).map(|_| 0.into()).collect()))
    }

    #[inline(always)]
    fn filter(&self, key: u64) -> (&AtomicU64, u64) {
        (&self.1[(key >> 40) as usize & (self.1.len() - 1)], 1 << (key >> 1 & 63))
    }

    fn claim(&self, entry: &Entry, key: u64) {
        let (word, bit) = self.filter(key);
        word.store(word.load(Relaxed) | bit, Relaxed);
        entry.key.store(key, Release);
    }

    /// The entry with this key, or the empty one where it would go. One is always empty.
    #[inline(always)]
    fn probe(&self, key: u64) -> &Entry {
        let mut at = (key >> 8) as usize;
        loop {
            let entry = &self.0[at & (self.0.len() - 1)];
            let found = entry.key.load(Acquire);
            if found == key || found == 0 {
                return entry;
            }
            at += 1;
        }
    }
}

pub struct Index {
    pub pattern: Pattern,
    entries: AtomicPtr<Entries>,
    /// Keys in use. The writer's alone.
    keys: AtomicUsize,
    /// The clauses that match a key which no clause has.
    others: Entry,
}

impl Entry {
    #[inline(always)]
    fn candidates(&self) -> Candidates {
        match self.value.load(Acquire) {
            0 => Candidates::NONE,
            // SAFETY: `add` stored a clause's address plus one, and `bury` takes a dead one out.
            one if one & 1 == 1 => Candidates::One(unsafe { Clause::at(one - 1) }),
            // SAFETY: `replace` stored a leaked bucket, which is freed only as garbage.
            bucket => Candidates::Many(unsafe { &*(bucket as *const Bucket) }.span()),
        }
    }

    fn bucket(&self) -> Option<&Bucket> {
        let value = self.value.load(Relaxed);
        // SAFETY: as in `candidates`.
        (value != 0 && value & 1 == 0).then(|| unsafe { &*(value as *const Bucket) })
    }

    fn take_bucket(&self, value: usize) -> Option<Box<Bucket>> {
        let old = self.bucket().map(|bucket| std::ptr::from_ref(bucket).cast_mut());
        self.value.store(value, Release);
        // SAFETY: the entry owned this leaked box, and no longer points to it.
        old.map(|old| unsafe { Box::from_raw(old) })
    }

    fn replace(&self, bucket: Option<Box<Bucket>>, garbage: &mut Vec<Garbage>) {
        if let Some(bucket) = bucket {
            garbage.extend(self.take_bucket(Box::into_raw(bucket) as usize).map(Garbage::Bucket));
        }
    }

    fn add(&self, clause: Clause, at: End, garbage: &mut Vec<Garbage>) {
        match (self.bucket(), self.candidates()) {
            (Some(bucket), _) => self.replace(bucket.push(clause, at), garbage),
            (None, Candidates::One(other)) => {
                let pair = if at == End::Front { [clause, other] } else { [other, clause] };
                self.replace(Some(Bucket::new(&pair, at)), garbage);
            }
            (None, Candidates::Many(_)) => self.value.store(clause.address() + 1, Release),
        }
    }

    fn bury(&self, clause: Clause, garbage: &mut Vec<Garbage>) {
        match self.bucket() {
            Some(bucket) => self.replace(bucket.bury(), garbage),
            None if self.value.load(Relaxed) == clause.address() + 1 => self.value.store(0, Release),
            None => {}
        }
    }
}

impl Index {
    pub fn build(pattern: Pattern, clauses: &[Clause], keys: usize) -> Box<Index> {
        let entries = AtomicPtr::new(Box::into_raw(Entries::with_room_for(keys)));
        let index = Box::new(Index { pattern, entries, keys: 0.into(), others: Entry::default() });
        // Nobody has seen the index yet, so what it outgrows can go at once.
        let mut outgrown = Vec::new();
        for &clause in clauses {
            index.add(clause, End::Back, &mut outgrown);
            outgrown.clear();
        }
        index
    }

    #[inline(always)]
    fn entries(&self) -> &Entries {
        // SAFETY: a leaked box, which once replaced is freed only as garbage.
        unsafe { &*self.entries.load(Acquire) }
    }

    #[inline(always)]
    pub fn look_up(&self, key: u64) -> Candidates {
        let entries = self.entries();
        let (word, bit) = entries.filter(key);
        let entry = (word.load(Relaxed) & bit != 0).then(|| entries.probe(key));
        entry.filter(|entry| entry.key.load(Acquire) == key).unwrap_or(&self.others).candidates()
    }

    pub fn keys(&self) -> usize {
        self.keys.load(Relaxed)
    }

    fn in_use(&self) -> impl Iterator<Item = &Entry> {
        self.entries().0.iter().filter(|entry| entry.key.load(Relaxed) != 0).chain([&self.others])
    }

    pub fn add(&self, clause: Clause, at: End, garbage: &mut Vec<Garbage>) {
        let Some(key) = self.pattern.key_of(clause) else {
            return self.in_use().for_each(|entry| entry.add(clause, at, garbage));
        };
        if self.keys() * 4 >= self.entries().0.len() * 3 {
            self.grow(garbage);
        }
        let entry = self.entries().probe(key);
        if entry.key.load(Relaxed) == 0 {
            match self.others.candidates() {
                Candidates::One(other) => entry.add(other, End::Back, garbage),
                Candidates::Many(span) => {
                    span.clauses()
                        .filter(|other| !other.is_erased())
                        .for_each(|other| entry.add(other, End::Back, garbage));
                }
            }
            self.keys.store(self.keys() + 1, Relaxed);
            self.entries().claim(entry, key);
        }
        entry.add(clause, at, garbage);
    }

    fn grow(&self, garbage: &mut Vec<Garbage>) {
        let larger = Entries::with_room_for(self.entries().0.len());
        for old in self.entries().0.iter().filter(|entry| entry.key.load(Relaxed) != 0) {
            let new = larger.probe(old.key.load(Relaxed));
            larger.claim(new, old.key.load(Relaxed));
            new.value.store(old.value.load(Relaxed), Relaxed);
        }
        // SAFETY: the index owned this leaked box, and no longer points to it.
        let old = unsafe { Box::from_raw(self.entries.swap(Box::into_raw(larger), Release)) };
        garbage.push(Garbage::Other(size_of_val(&*old.0), old));
    }

    /// Takes note that a clause has died.
    pub fn bury(&self, clause: Clause, garbage: &mut Vec<Garbage>) {
        match self.pattern.key_of(clause) {
            Some(key) => self.entries().probe(key).bury(clause, garbage),
            None => self.others.bury(clause, garbage),
        }
    }

    /// The buckets go separately, since a choicepoint may still be walking one. A late reader of the
    /// emptied index has read an old version, and will be cancelled.
    pub fn retire(self: Box<Index>, garbage: &mut Vec<Garbage>) {
        garbage.extend(self.in_use().filter_map(|entry| entry.take_bucket(0)).map(Garbage::Bucket));
        garbage.push(Garbage::Other(size_of_val(&*self.entries().0), self));
    }
}

impl Drop for Index {
    fn drop(&mut self) {
        self.in_use().for_each(|entry| drop(entry.take_bucket(0)));
        // SAFETY: the index owns this leaked box.
        drop(unsafe { Box::from_raw(*self.entries.get_mut()) });
    }
}
