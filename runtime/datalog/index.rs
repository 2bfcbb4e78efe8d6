//! A hash index on some columns of a relation. It gives the rows with a key in the order of the relation.

use super::workers::{Dealt, SHARDS, Workers, hash, shard_of, within_shard};
use crate::term::Cell;

/// The rows with one key are a ring. Its slot names the last, whose link leads to the first.
struct Shard {
    /// Zero, or 32 bits of a key's hash and then one more than the number of an entry.
    slots: Vec<u64>,
    keys: usize,
    /// Each is a link and a copy of a row.
    entries: Vec<Cell>,
}

pub struct Index {
    pub columns: Vec<usize>,
    width: usize,
    shards: Vec<Shard>,
    /// How many of the relation's rows it has.
    covered: usize,
}

const LOW: u64 = u32::MAX as u64;
/// Keys are often numbered in the order of their rows, so this many neighbours stay together in memory.
const RUN: u64 = 32;

impl Shard {
    fn new() -> Shard {
        Shard { slots: vec![0; 4], keys: 0, entries: Vec::new() }
    }

    #[inline(always)]
    fn entry(&self, number: u64, width: usize) -> &[Cell] {
        &self.entries[number as usize * (width + 1)..][..width + 1]
    }

    /// The slot with this hash whose entry is accepted, or the empty one where it would go.
    #[inline(always)]
    fn place(&self, tag: u64, accepts: impl Fn(u64) -> bool) -> usize {
        let mut at = (tag >> 32) as usize & (self.slots.len() - 1);
        loop {
            let slot = self.slots[at];
            if slot == 0 || (slot & !LOW == tag && accepts((slot & LOW) - 1)) {
                return at;
            }
            at = (at + RUN as usize + 1) & (self.slots.len() - 1);
        }
    }

    #[inline(always)]
    fn add(&mut self, row: &[Cell], columns: &[usize]) {
        let (tag, width) = (within_shard(key_hash(row, columns)) & !LOW, row.len());
        let at = self.place(tag, |last| columns.iter().all(|&i| self.entry(last, width)[i + 1] == row[i]));
        let number = (self.entries.len() / (width + 1)) as u64;
        let first = match self.slots[at] & LOW {
            0 => {
                self.keys += 1;
                Cell(number)
            }
            last => std::mem::replace(&mut self.entries[(last - 1) as usize * (width + 1)], Cell(number)),
        };
        self.entries.push(first);
        self.entries.extend(row.iter().copied());
        self.slots[at] = tag | (number + 1);
        if 2 * self.keys > self.slots.len() {
            self.grow_for(self.keys);
        }
    }

    #[inline(never)]
    fn grow_for(&mut self, keys: usize) {
        if 2 * keys <= self.slots.len() {
            return;
        }
        let larger = vec![0; (2 * keys).next_power_of_two()];
        for slot in std::mem::replace(&mut self.slots, larger).into_iter().filter(|&slot| slot != 0) {
            let at = self.place(slot & !LOW, |_| false);
            self.slots[at] = slot;
        }
    }
}

#[inline(always)]
fn key_hash(cells: &[Cell], places: &[usize]) -> u64 {
    match *places {
        [place] => {
            let (run, offset) = (cells[place].0 & !(8 * (RUN - 1)), cells[place].0 / 8 % RUN);
            hash([Cell(run)].into_iter()) ^ offset << (32 - SHARDS.ilog2())
        }
        _ => hash(places.iter().map(|&place| cells[place])),
    }
}

impl Index {
    pub fn new(columns: Vec<usize>, width: usize) -> Index {
        Index { columns, width, shards: vec![Shard::new()], covered: 0 }
    }

    /// The first row that it needs to cover `count` of them. A large index starts again, in shards.
    pub fn prepare(&mut self, count: usize, workers: Workers) -> usize {
        if self.shards.len() == 1 && count > 4 * workers.grain {
            (self.shards, self.covered) = ((0..SHARDS).map(|_| Shard::new()).collect(), 0);
        }
        self.covered
    }

    pub fn extend(&mut self, slices: Vec<&[Cell]>, workers: Workers) {
        let (columns, width, shards) = (&self.columns[..], self.width, self.shards.len());
        let count = slices.iter().map(|slice| slice.len()).sum::<usize>() / width;
        self.covered += count;
        if shards == 1 || count < workers.grain {
            for row in slices.iter().flat_map(|slice| slice.chunks_exact(width)) {
                self.shards[shard_of(key_hash(row, columns), shards)].add(row, columns);
            }
            return;
        }
        let dealt = workers.map(slices, |slice| Dealt::new(slice, width, |row| key_hash(row, columns)));
        workers.map(self.shards.iter_mut().enumerate().collect(), |(number, shard): (usize, &mut Shard)| {
            let added = dealt.iter().map(|dealt| dealt.hand(number).1.len()).sum::<usize>() / width;
            shard.entries.reserve(added * (width + 1));
            // The first part shows how many keys there are to a row, which saves growing step by step.
            for (done, dealt_rows) in dealt.iter().enumerate() {
                let keys = shard.keys;
                for row in dealt_rows.hand(number).1.chunks_exact(width) {
                    shard.add(row, columns);
                }
                if done == 0 {
                    shard.grow_for(keys + added.min((shard.keys - keys) * dealt.len()) * 7 / 8);
                }
            }
        });
    }

    /// The rows whose key is in these places of `cells`.
    #[inline(always)]
    pub fn rows<'a>(&'a self, cells: &[Cell], places: &[usize]) -> impl Iterator<Item = &'a [Cell]> + use<'a> {
        let (hash, width) = (key_hash(cells, places), self.width);
        let shard = &self.shards[shard_of(hash, self.shards.len())];
        let has_key = |last| {
            let entry = shard.entry(last, width);
            match (&self.columns[..], places) {
                (&[column], &[place]) => entry[column + 1] == cells[place],
                (columns, _) => columns.iter().zip(places).all(|(&column, &place)| entry[column + 1] == cells[place]),
            }
        };
        let last = (shard.slots[shard.place(within_shard(hash) & !LOW, has_key)] & LOW).checked_sub(1);
        let mut next = last.map(|last| shard.entry(last, width)[0].0);
        std::iter::from_fn(move || {
            let entry = shard.entry(next?, width);
            next = (next != last).then_some(entry[0].0);
            Some(&entry[1..])
        })
    }

    pub fn bytes(&self) -> usize {
        self.shards.iter().map(|shard| size_of_val(&*shard.slots) + size_of_val(&*shard.entries)).sum()
    }
}
