//! A block of linked code. Only the machine knows what its words mean.

use std::ops::Range;
use std::sync::atomic::AtomicU64;

use crate::term::Cell;

pub type Word = u64;

#[derive(Default)]
pub struct Code {
    /// Only an instruction's first word ever changes, when native code takes it over.
    pub words: Box<[AtomicU64]>,
    /// Tables and terms that the words point to.
    pub data: Vec<Box<[Cell]>>,
    /// The word at which a clause gets its environment.
    pub allocates_at: Option<u32>,
}

impl Code {
    #[inline(always)]
    pub fn start(&self) -> *const Word {
        self.words.as_ptr().cast()
    }

    pub fn addresses(&self) -> Range<usize> {
        self.start() as usize..self.start() as usize + size_of_val(&*self.words)
    }

    pub fn has_environment_at(&self, address: usize) -> bool {
        self.allocates_at.is_some_and(|word| address > self.start().wrapping_add(word as usize) as usize)
    }

    pub fn bytes(&self) -> usize {
        size_of::<Code>() + size_of_val(&*self.words) + self.data.iter().map(|data| size_of_val(&**data)).sum::<usize>()
    }
}
