//! Freeing dead clauses, old buckets and unused atoms while other workers read.
//!
//! The root task does it, in three steps. It cancels all speculation, so that its own machine is
//! the only one with a future. It keeps the garbage that this machine can still reach. The rest
//! goes to the current [`Epoch`], which every task stolen until now holds, so it is freed when the
//! last cancelled task has noticed and stopped.

use std::any::Any;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};

use hashbrown::HashSet;
use parking_lot::Mutex;

use super::bucket::{Bucket, Span};
use super::{Clause, World};
use crate::term::{Atom, Cell, ReleasedAtoms};

/// Garbage and atoms may grow by at least this much between two passes.
const ALLOWANCE: usize = 4 << 20;

pub struct DeadClause(Clause);

impl Drop for DeadClause {
    fn drop(&mut self) {
        // SAFETY: garbage is dropped only by an epoch, or with its world.
        unsafe { self.0.free() }
    }
}

/// Something that no new call can reach.
pub enum Garbage {
    Clause(DeadClause),
    Bucket(Box<Bucket>),
    /// Its size, and something that no choicepoint or continuation points to.
    Other(usize, #[allow(dead_code, reason = "held to be dropped")] Box<dyn Any + Send>),
}

impl Garbage {
    pub(super) fn clause(clause: Clause) -> Garbage {
        Garbage::Clause(DeadClause(clause))
    }

    fn bytes(&self) -> usize {
        size_of::<Garbage>()
            + match self {
                Garbage::Clause(DeadClause(clause)) => clause.bytes() + clause.code().map_or(0, |code| code.bytes()),
                Garbage::Bucket(bucket) => size_of::<Bucket>() + bucket.addresses().len(),
                Garbage::Other(bytes, _) => *bytes,
            }
    }
}

#[derive(Default)]
pub struct Epoch {
    doomed: Mutex<(Vec<Garbage>, Option<ReleasedAtoms>)>,
    /// A task from this epoch may read what a later one retires.
    next: OnceLock<Arc<Epoch>>,
}

#[derive(Default)]
pub struct Graveyard {
    garbage: Mutex<Vec<Garbage>>,
    bytes: AtomicUsize,
    /// The sizes of garbage and atoms at which the next pass is due, less the allowance.
    garbage_due: AtomicUsize,
    atoms_due: AtomicUsize,
    epoch: Mutex<Arc<Epoch>>,
}

impl Graveyard {
    #[inline]
    pub(super) fn bury(&self, garbage: Vec<Garbage>) {
        if !garbage.is_empty() {
            self.bytes.fetch_add(garbage.iter().map(Garbage::bytes).sum(), Relaxed);
            self.garbage.lock().extend(garbage);
        }
    }

    /// What a stolen task must hold for as long as it may run.
    pub fn epoch(&self) -> Arc<Epoch> {
        self.epoch.lock().clone()
    }
}

/// A set of atoms, filled from raw cells. A stray word only keeps an atom a little longer.
#[derive(Default)]
pub struct AtomMarks {
    bits: Vec<u64>,
    scanned: usize,
}

impl AtomMarks {
    pub fn scan(&mut self, cells: &[Cell]) {
        self.scanned += cells.len();
        for cell in cells {
            if let Some(atom) = cell.as_atom().or_else(|| cell.as_functor().map(|functor| functor.name()))
                && let Some(word) = self.bits.get_mut(atom.number() as usize / 64)
            {
                *word |= 1 << (atom.number() % 64);
            }
        }
    }

    /// An atom made since the marks were sized counts as marked.
    fn contains(&self, atom: Atom) -> bool {
        self.bits.get(atom.number() as usize / 64).is_none_or(|word| word >> (atom.number() % 64) & 1 == 1)
    }
}

/// What the root's machine holds.
pub trait Roots {
    /// The spans of its choicepoints over clauses.
    fn spans(&self) -> Vec<Span>;
    /// Every word that may be an address in code, with its three low bits clear.
    fn code_addresses(&self) -> Vec<usize>;
    fn mark_atoms(&self, marks: &mut AtomMarks);
}

impl World {
    pub fn atoms_are_due(&self) -> bool {
        self.atoms.bytes() > self.program.graveyard.atoms_due.load(Relaxed) + ALLOWANCE
    }

    #[inline]
    pub fn reclaiming_is_due(&self) -> bool {
        let graveyard = &self.program.graveyard;
        graveyard.bytes.load(Relaxed) > graveyard.garbage_due.load(Relaxed) + ALLOWANCE || self.atoms_are_due()
    }

    /// The caller is the root, between two instructions, and has cancelled all speculation.
    pub fn reclaim(&self, roots: &impl Roots, force_atoms: bool) {
        let graveyard = &self.program.graveyard;
        let mut spans = roots.spans();
        spans.sort_unstable_by_key(|span| span.next);
        let (mut walked, mut steps) = (0, 0);
        let mut wanted = HashSet::new();
        for span in &spans {
            let unseen = Span { next: span.next.max(walked), end: span.end };
            wanted.extend(unseen.clauses().filter(|clause| clause.is_erased()));
            (walked, steps) = (walked.max(span.end), steps + unseen.slots());
        }
        let mut addresses = roots.code_addresses();
        addresses.extend(spans.iter().map(|span| span.next));
        addresses.sort_unstable();
        let is_pointed_into = |range: std::ops::Range<usize>| {
            addresses
                .get(addresses.partition_point(|&address| address < range.start))
                .is_some_and(|&address| address <= range.end)
        };

        let garbage = std::mem::take(&mut *graveyard.garbage.lock());
        let (kept, doomed): (Vec<_>, Vec<_>) = garbage.into_iter().partition(|item| match item {
            Garbage::Clause(DeadClause(clause)) => {
                wanted.contains(clause) || clause.code().is_some_and(|code| is_pointed_into(code.addresses()))
            }
            Garbage::Bucket(bucket) => is_pointed_into(bucket.addresses()),
            Garbage::Other(..) => false,
        });
        let atoms = (force_atoms || self.atoms_are_due()).then(|| self.sweep_atoms(roots, &kept));
        graveyard.bytes.store(0, Relaxed);
        graveyard.bury(kept);
        // Waiting for as much new garbage as this pass has read keeps the total cost linear.
        graveyard.garbage_due.store(2 * graveyard.bytes.load(Relaxed) + 8 * (steps + addresses.len()), Relaxed);

        let next = Arc::<Epoch>::default();
        let ended = std::mem::replace(&mut *graveyard.epoch.lock(), next.clone());
        *ended.doomed.lock() = (doomed, atoms);
        ended.next.get_or_init(|| next);
    }

    fn sweep_atoms(&self, roots: &impl Roots, kept: &[Garbage]) -> ReleasedAtoms {
        let mut marks = AtomMarks { bits: vec![0; Atom::table_size().div_ceil(64)], scanned: 0 };
        roots.mark_atoms(&mut marks);
        self.globals.mark_atoms(&mut marks);
        self.tables.mark_atoms(&mut marks);
        for predicate in self.program.all_predicates() {
            predicate.clauses.each_clause(|clause| marks.scan(clause.cells()));
        }
        for item in kept {
            if let Garbage::Clause(DeadClause(clause)) = item {
                marks.scan(clause.cells());
            }
        }
        let released = self.atoms.sweep(|atom| marks.contains(atom));
        // The limit is checked after a sweep, so one must come soon after it is passed.
        let bytes = self.atoms.bytes();
        let latest = self.flags.settings().database_limit.max(bytes + bytes / 8);
        self.program.graveyard.atoms_due.store(latest.min(2 * bytes + 4 * marks.scanned), Relaxed);
        released
    }
}
