//! The completed tables of tabled predicates. A table never changes, so its answers are read with no lock.

use std::hash::BuildHasher;
use std::sync::Arc;

use hashbrown::{DefaultHashBuilder, HashMap, HashTable};
use parking_lot::RwLock;

use super::reclaim::AtomMarks;
use crate::term::Cell;

/// Runs of spelled terms. While all are equally long, they need no index.
#[derive(Default)]
pub struct Rows {
    cells: Vec<Cell>,
    count: usize,
    width: usize,
    ends: Vec<usize>,
}

impl Rows {
    pub fn of_width(width: usize, count: usize, cells: Vec<Cell>) -> Rows {
        Rows { cells, count, width, ends: Vec::new() }
    }

    pub fn count(&self) -> usize {
        self.count
    }

    #[inline]
    pub fn get(&self, number: usize) -> &[Cell] {
        if self.ends.is_empty() {
            return &self.cells[number * self.width..][..self.width];
        }
        &self.cells[number.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[number]]
    }

    #[inline]
    pub fn push(&mut self, row: &[Cell]) {
        if self.count == 0 {
            self.width = row.len();
        }
        self.cells.extend_from_slice(row);
        if row.len() != self.width || !self.ends.is_empty() {
            let width = self.width;
            self.ends.extend((self.ends.len() + 1..=self.count).map(|rows| rows * width));
            self.ends.push(self.cells.len());
        }
        self.count += 1;
    }

    pub fn bytes(&self) -> usize {
        8 * (self.cells.len() + self.ends.len())
    }

    pub fn shrink(&mut self) {
        self.cells.shrink_to_fit();
        self.ends.shrink_to_fit();
    }
}

pub struct Table {
    /// The cell that names it in an environment.
    pub id: Cell,
    /// The module and the goal, spelled.
    pub variant: Box<[Cell]>,
    /// The values of the goal's variables.
    pub answers: Rows,
}

impl Table {
    pub fn bytes(&self) -> usize {
        size_of::<Table>() + 64 + size_of_val(&*self.variant) + self.answers.bytes()
    }
}

#[derive(Default, Clone)]
struct Shelf {
    by_variant: HashTable<Arc<Table>>,
    hasher: DefaultHashBuilder,
    /// Also those that were abolished while their answers were being given.
    by_id: HashMap<Cell, Arc<Table>>,
    bytes: usize,
    has_changed: bool,
}

#[derive(Default)]
pub struct Tables(RwLock<Shelf>);

impl Tables {
    pub fn find(&self, variant: &[Cell]) -> Option<Arc<Table>> {
        let shelf = self.0.read();
        shelf.by_variant.find(shelf.hasher.hash_one(variant), |table| *table.variant == *variant).cloned()
    }

    pub fn named(&self, id: Cell) -> Option<Arc<Table>> {
        self.0.read().by_id.get(&id).cloned()
    }

    /// Oldest first.
    pub fn all(&self) -> Vec<Arc<Table>> {
        let mut tables: Vec<_> = self.0.read().by_variant.iter().cloned().collect();
        tables.sort_by_key(|table| table.id.0);
        tables
    }

    pub fn bytes(&self) -> usize {
        self.0.read().bytes
    }

    /// No table has this variant.
    pub fn add(&self, table: Table) {
        let (table, Shelf { by_variant, hasher, by_id, bytes, has_changed }) = (Arc::new(table), &mut *self.0.write());
        (*bytes, *has_changed) = (*bytes + table.bytes(), true);
        by_id.insert(table.id, table.clone());
        by_variant.insert_unique(hasher.hash_one(&*table.variant), table, |table| hasher.hash_one(&*table.variant));
    }

    /// The caller is a barrier.
    pub fn abolish(&self, is_doomed: impl Fn(&Table) -> bool, is_in_use: impl Fn(Cell) -> bool) {
        let Shelf { by_variant, by_id, bytes, has_changed, .. } = &mut *self.0.write();
        by_variant.retain(|table| !is_doomed(table));
        let kept = by_variant.iter().map(|table| (table.id, table.clone()));
        *by_id = kept.chain(by_id.drain().filter(|&(id, _)| is_in_use(id))).collect();
        (*bytes, *has_changed) = (by_id.values().map(|table| table.bytes()).sum(), true);
    }

    pub(super) fn fork(&self) -> Tables {
        Tables(RwLock::new(Shelf { has_changed: false, ..self.0.read().clone() }))
    }

    pub(super) fn rewind(&self, origin: &Tables) {
        if self.0.read().has_changed {
            *self.0.write() = origin.fork().0.into_inner();
        }
    }

    pub(super) fn mark_atoms(&self, marks: &mut AtomMarks) {
        for table in self.0.read().by_id.values() {
            marks.scan(&table.variant);
            marks.scan(&table.answers.cells);
        }
    }
}
