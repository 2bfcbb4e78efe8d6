//! Keeps a walk over a cyclic or heavily shared term linear, at almost no cost to ordinary terms.

use std::hash::Hash;

use hashbrown::HashSet;

/// Steps taken before any node is remembered.
const GRACE: usize = 512;
/// One node in this many is remembered. A remembered node is never expanded again, so a walk
/// takes at most this many steps for each distinct node.
const STRIDE: usize = 16;

pub struct Revisits<K> {
    steps: usize,
    remembered: Option<HashSet<K>>,
}

impl<K> Default for Revisits<K> {
    #[inline]
    fn default() -> Self {
        Revisits { steps: 0, remembered: None }
    }
}

impl<K: Hash + Eq> Revisits<K> {
    /// Call before expanding a compound term (or a pair of them). True means that it has been
    /// expanded before and can be skipped; false promises nothing.
    #[inline]
    pub fn seen(&mut self, node: K) -> bool {
        if self.steps < GRACE {
            self.steps += 1;
            return false;
        }
        self.look_up(node)
    }

    #[inline(never)]
    fn look_up(&mut self, node: K) -> bool {
        let remembered = self.remembered.get_or_insert_default();
        if remembered.contains(&node) {
            return true;
        }
        self.steps += 1;
        if self.steps.is_multiple_of(STRIDE) {
            remembered.insert(node);
        }
        false
    }
}
