//! Running independent jobs on several threads, and dealing rows to the shards that own them.

use std::sync::atomic::AtomicBool;
use std::thread;

use parking_lot::Mutex;

use crate::term::Cell;

/// A large set or index has this many parts, each changed by one worker at a time.
pub const SHARDS: usize = 64;

#[derive(Clone, Copy)]
pub struct Workers {
    pub threads: usize,
    /// The rows that make one job. Less work than that is not worth a thread.
    pub grain: usize,
}

impl Workers {
    /// The results are in the order of the items.
    pub fn map<T: Send, R: Send>(self, items: Vec<T>, job: impl Fn(T) -> R + Sync) -> Vec<R> {
        let threads = self.threads.min(items.len());
        if threads < 2 {
            return items.into_iter().map(job).collect();
        }
        let mut results: Vec<Option<R>> = items.iter().map(|_| None).collect();
        let queue = Mutex::new(items.into_iter().zip(&mut results));
        let next = || queue.lock().next();
        share(threads, &|| {
            while let Some((item, result)) = next() {
                *result = Some(job(item));
            }
        });
        results.into_iter().flatten().collect()
    }

    /// The blocks, one after another.
    pub fn concatenate(self, mut blocks: Vec<Vec<Cell>>) -> Vec<Cell> {
        let length = blocks.iter().map(Vec::len).sum();
        if blocks.len() == 1 || length < self.grain {
            return if blocks.len() == 1 { blocks.swap_remove(0) } else { blocks.concat() };
        }
        let mut all = Vec::with_capacity(length);
        let (mut rest, mut jobs) = (all.spare_capacity_mut(), Vec::new());
        for block in blocks {
            let (place, later) = std::mem::take(&mut rest).split_at_mut(block.len());
            jobs.push((block, place));
            rest = later;
        }
        self.map(jobs, |(block, place)| place.iter_mut().zip(block).for_each(|(to, cell)| _ = to.write(cell)));
        // SAFETY: the jobs have filled the first `length` cells.
        unsafe { all.set_len(length) };
        all
    }
}

/// If the system refuses a thread, the others do its share.
fn share(threads: usize, work: &(dyn Fn() + Sync)) {
    thread::scope(|scope| {
        for _ in 1..threads {
            let _ = thread::Builder::new().spawn_scoped(scope, work);
        }
        work();
    });
}

#[inline(always)]
pub fn hash(cells: impl Iterator<Item = Cell>) -> u64 {
    const ODD: u64 = 0x9E37_79B9_7F4A_7C15;
    let mixed = cells.fold(ODD, |hash, cell| {
        let product = u128::from(hash ^ cell.0) * u128::from(ODD);
        product as u64 ^ (product >> 64) as u64
    });
    (mixed ^ mixed >> 29).wrapping_mul(0xBF58_476D_1CE4_E5B9)
}

/// The top bits of a hash choose its shard, of one or of [`SHARDS`].
#[inline(always)]
pub fn shard_of(hash: u64, shards: usize) -> usize {
    (hash >> (64 - SHARDS.ilog2())) as usize & (shards - 1)
}

/// The bits of a hash that are left for a place within its shard, with the best ones on top.
#[inline(always)]
pub fn within_shard(hash: u64) -> u64 {
    hash << SHARDS.ilog2()
}

/// Most rows are too short to be worth a call of `memcpy`.
#[inline(always)]
pub fn copy_row(to: &mut [Cell], row: &[Cell]) {
    match *row {
        [a] => to[0] = a,
        [a, b] => to[..2].copy_from_slice(&[a, b]),
        [a, b, c] => to[..3].copy_from_slice(&[a, b, c]),
        _ => to[..row.len()].copy_from_slice(row),
    }
}

/// Rows in the order of their shards, and within a shard in the order that they came in.
pub struct Dealt {
    width: usize,
    rows: Vec<Cell>,
    starts: [usize; SHARDS + 1],
    /// The shard of each row, in the order that they came in.
    shards: Vec<u8>,
}

impl Dealt {
    #[inline(always)]
    pub fn new(source: &[Cell], width: usize, hash: impl Fn(&[Cell]) -> u64) -> Dealt {
        let (mut shards, mut starts) = (vec![0; source.len() / width], [0; SHARDS + 1]);
        for (row, shard) in source.chunks_exact(width).zip(&mut shards) {
            *shard = shard_of(hash(row), SHARDS) as u8;
            starts[usize::from(*shard) + 1] += 1;
        }
        (0..SHARDS).for_each(|shard| starts[shard + 1] += starts[shard]);
        let (mut rows, mut next) = (vec![Cell::NIL; source.len()], starts);
        for (row, &shard) in source.chunks_exact(width).zip(&shards) {
            let at = &mut next[usize::from(shard)];
            copy_row(&mut rows[*at * width..], row);
            *at += 1;
        }
        Dealt { width, rows, starts, shards }
    }

    pub fn marks(&self) -> Vec<AtomicBool> {
        self.shards.iter().map(|_| AtomicBool::new(false)).collect()
    }

    /// The number of a shard's first row, and its rows.
    pub fn hand(&self, shard: usize) -> (usize, &[Cell]) {
        let (start, end) = (self.starts[shard], self.starts[shard + 1]);
        (start, &self.rows[start * self.width..end * self.width])
    }

    /// The marked rows, in the order that they came in.
    pub fn gather(self, marks: Vec<AtomicBool>) -> Vec<Cell> {
        match self.width {
            2 => self.gather_rows(2, marks),
            3 => self.gather_rows(3, marks),
            width => self.gather_rows(width, marks),
        }
    }

    #[inline(always)]
    fn gather_rows(self, width: usize, marks: Vec<AtomicBool>) -> Vec<Cell> {
        let marks: Vec<bool> = marks.into_iter().map(AtomicBool::into_inner).collect();
        let count = marks.iter().filter(|&&mark| mark).count();
        // Every row is copied, and the next overwrites it if it is not marked: no branch to mispredict.
        let (mut kept, mut end, mut next) = (vec![Cell::NIL; (count + 1) * width], 0, self.starts);
        for &shard in &self.shards {
            let at = &mut next[usize::from(shard)];
            copy_row(&mut kept[end..], &self.rows[*at * width..][..width]);
            end += usize::from(marks[*at]) * width;
            *at += 1;
        }
        kept.truncate(end);
        kept
    }
}
