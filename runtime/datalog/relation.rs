//! The facts of one predicate. Those that a round adds stay hidden from joins until it ends.

use super::index::Index;
use super::pool::Pool;
use super::set::{Set, Shape};
use super::workers::{Dealt, SHARDS, Workers, shard_of};
use crate::term::Cell;

/// Rows in blocks, so that growing copies nothing.
#[derive(Default)]
pub struct Rows {
    pub blocks: Vec<Vec<Cell>>,
    /// How many cells precede each block.
    starts: Vec<usize>,
    cells: usize,
}

impl Rows {
    fn push(&mut self, block: Vec<Cell>) {
        const SMALL: usize = 1 << 12;
        let start = self.cells;
        self.cells += block.len();
        match self.blocks.last_mut() {
            Some(last) if last.len() + block.len() <= SMALL => last.extend(block),
            _ if block.is_empty() => {}
            _ => {
                self.starts.push(start);
                self.blocks.push(block);
            }
        }
    }

    /// The cells after the first `skipped`.
    pub fn after(&self, skipped: usize) -> impl Iterator<Item = &[Cell]> {
        let first = self.starts.partition_point(|&start| start <= skipped).saturating_sub(1);
        let blocks = self.blocks[first..].iter().zip(&self.starts[first..]);
        blocks.map(move |(block, &start)| &block[skipped.saturating_sub(start)..])
    }
}

pub struct Relation {
    pub shape: Shape,
    pub rows: Rows,
    /// How many cells precede the rows of the last round.
    pub old: usize,
    hidden: Vec<Vec<Cell>>,
    hidden_cells: usize,
    /// One, or [`SHARDS`] once it is large, or none once it is complete.
    sets: Vec<Set>,
    pub indexes: Vec<Index>,
}

impl Relation {
    pub fn new(shape: Shape) -> Relation {
        let (rows, hidden, indexes) = Default::default();
        Relation { shape, rows, old: 0, hidden, hidden_cells: 0, sets: vec![Set::new(shape)], indexes }
    }

    pub fn cells(&self) -> usize {
        self.rows.cells
    }

    pub fn has_news(&self) -> bool {
        self.old < self.rows.cells
    }

    fn set(&self, hash: u64) -> &Set {
        &self.sets[shard_of(hash, self.sets.len())]
    }

    pub fn would_take(&self, row: &[Cell], hash: u64, pool: &Pool) -> bool {
        self.set(hash).would_take(row, hash, pool)
    }

    /// Adds rows without a look at them.
    pub fn hide(&mut self, block: Vec<Cell>) {
        self.hidden_cells += block.len();
        self.hidden.push(block);
    }

    /// Adds the rows that are new, on this thread.
    pub fn add(&mut self, mut block: Vec<Cell>, pool: &Pool) {
        let (shape, shards, mut end) = (self.shape, self.sets.len(), 0);
        for at in (0..block.len()).step_by(shape.width) {
            let row = &block[at..at + shape.width];
            let hash = shape.hash(row);
            if self.sets[shard_of(hash, shards)].offer(row, hash, pool) {
                block.copy_within(at..at + shape.width, end);
                end += shape.width;
            }
        }
        block.truncate(end);
        if end < block.capacity() / 2 {
            block.shrink_to_fit();
        }
        self.hide(block);
    }

    /// Has the result of [`Relation::add`] on each block in turn, since a shard sees its rows in that order.
    pub fn add_dealt(&mut self, blocks: Vec<Dealt>, pool: &Pool, workers: Workers) {
        let shape = self.shape;
        if self.sets.len() == 1 {
            self.sets = (0..SHARDS).map(|_| Set::new(shape)).collect();
            for row in self.rows.blocks.iter().chain(&self.hidden).flat_map(|block| block.chunks_exact(shape.width)) {
                let hash = shape.hash(row);
                self.sets[shard_of(hash, SHARDS)].offer(row, hash, pool);
            }
        }
        let marks: Vec<_> = blocks.iter().map(Dealt::marks).collect();
        workers.map(self.sets.iter_mut().enumerate().collect(), |(shard, owned): (usize, &mut Set)| {
            // Neighbouring sets share cache lines, and each insertion writes its set's count.
            let mut set = std::mem::replace(owned, Set::new(shape));
            for (block, marks) in blocks.iter().zip(&marks) {
                let (first, rows) = block.hand(shard);
                set.offer_all(rows, &marks[first..], pool);
            }
            *owned = set;
        });
        for block in workers.map(blocks.into_iter().zip(marks).collect(), |(block, marks)| Dealt::gather(block, marks))
        {
            self.hide(block);
        }
    }

    /// Drops the rows that better ones have replaced.
    fn still_best(&self, blocks: Vec<Vec<Cell>>, workers: Workers) -> Vec<Vec<Cell>> {
        let is_small = blocks.iter().map(Vec::len).sum::<usize>() < workers.grain * self.shape.width;
        let workers = Workers { threads: if is_small { 1 } else { workers.threads }, ..workers };
        workers.map(blocks, |block| Set::members(&self.sets, &block))
    }

    /// Ends a round.
    pub fn reveal(&mut self, workers: Workers) {
        let mut blocks = std::mem::take(&mut self.hidden);
        if self.shape.best.is_some() {
            blocks = self.still_best(blocks, workers);
        }
        (self.old, self.hidden_cells) = (self.rows.cells, 0);
        blocks.into_iter().for_each(|block| self.rows.push(block));
    }

    /// Ends its stratum.
    pub fn complete(&mut self, workers: Workers) {
        if self.shape.best.is_some() {
            self.hidden = std::mem::take(&mut self.rows).blocks;
            self.reveal(workers);
        }
        self.old = self.rows.cells;
        self.sets.clear();
        self.indexes.iter_mut().for_each(|index| *index = Index::new(index.columns.clone(), self.shape.width));
    }

    /// The number of the index on these columns. It is filled when a join needs it.
    pub fn index_on(&mut self, columns: Vec<usize>) -> usize {
        self.indexes.iter().position(|index| index.columns == columns).unwrap_or_else(|| {
            self.indexes.push(Index::new(columns, self.shape.width));
            self.indexes.len() - 1
        })
    }

    pub fn fill_index(&mut self, number: usize, workers: Workers) {
        let (index, width) = (&mut self.indexes[number], self.shape.width);
        let skipped = index.prepare(self.rows.cells / width, workers) * width;
        if skipped < self.rows.cells {
            index.extend(
                self.rows.after(skipped).flat_map(|block| block.chunks(workers.grain * width)).collect(),
                workers,
            );
        }
    }

    pub fn bytes(&self) -> usize {
        let tables = self.sets.iter().map(Set::bytes).chain(self.indexes.iter().map(Index::bytes));
        size_of::<Cell>() * (self.rows.cells + self.hidden_cells) + tables.sum::<usize>()
    }
}
