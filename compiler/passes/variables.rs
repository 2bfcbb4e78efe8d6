//! Liveness. Jumps go forwards only, so one backward sweep is exact.
//!
//! A place is permanent, and gets a slot in the environment, if it is live across a call or at a
//! choicepoint's alternative. Slots are never shared, so a live slot is never overwritten while an
//! older continuation still needs it.

use hashbrown::{HashMap, HashSet};

use crate::term::Tag;
use crate::wam::{Access, Instruction as I, Item, Place};

/// When more places than this are live at once, further ones go to the environment.
const MOST_TEMPORARIES: usize = 512;

pub struct Lives {
    pub permanent: Vec<bool>,
    /// For each temporary place, those that cannot share its register.
    pub conflicts: Vec<Vec<u32>>,
    pub at_entry: Vec<u32>,
}

#[derive(Clone, Default)]
struct Set(Vec<u64>);

impl Set {
    fn contains(&self, n: u32) -> bool {
        self.0.get(n as usize / 64).is_some_and(|word| word >> (n % 64) & 1 == 1)
    }

    fn insert(&mut self, n: u32) {
        self.0.resize(self.0.len().max(n as usize / 64 + 1), 0);
        self.0[n as usize / 64] |= 1 << (n % 64);
    }

    fn remove(&mut self, n: u32) {
        if let Some(word) = self.0.get_mut(n as usize / 64) {
            *word &= !(1 << (n % 64));
        }
        while self.0.pop_if(|word| *word == 0).is_some() {}
    }

    fn add_all(&mut self, other: &Set) {
        self.0.resize(self.0.len().max(other.0.len()), 0);
        self.0.iter_mut().zip(&other.0).for_each(|(word, other)| *word |= other);
    }

    fn iter(&self) -> impl Iterator<Item = u32> + '_ {
        self.0.iter().enumerate().flat_map(|(i, &word)| {
            let rests = std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
            rests.take_while(|&rest| rest != 0).map(move |rest| i as u32 * 64 + rest.trailing_zeros())
        })
    }
}

fn accesses(instruction: &mut I) -> (Vec<u32>, Vec<u32>) {
    let (mut reads, mut writes) = (Vec::new(), Vec::new());
    instruction.visit_places(|place, access| {
        if let Place::Virtual(n) = *place {
            if access == Access::Read { reads.push(n) } else { writes.push(n) }
        }
    });
    (reads, writes)
}

/// Calls `visit` with each instruction, last first, and what is live after it. An instruction for
/// which it returns false is removed.
fn sweep(code: &mut Vec<I>, mut visit: impl FnMut(&mut I, &Set) -> bool) -> Set {
    let (mut live, mut at_label) = (Set::default(), HashMap::new());
    let mut kept = Vec::with_capacity(code.len());
    while let Some(mut instruction) = code.pop() {
        if !instruction.falls_through() {
            live = Set::default();
        }
        if let Some(label) = instruction.branch() {
            live.add_all(&at_label[&label]);
        }
        if let I::Label(label) | I::Else(label, ..) = instruction {
            at_label.insert(label, live.clone());
        }
        if visit(&mut instruction, &live) {
            let (reads, writes) = accesses(&mut instruction);
            writes.into_iter().for_each(|place| live.remove(place));
            reads.into_iter().for_each(|place| live.insert(place));
            kept.push(instruction);
        }
    }
    code.extend(kept.into_iter().rev());
    live
}

fn remove_unreachable(code: &mut Vec<I>) {
    let (mut reachable, mut targets) = (true, HashSet::new());
    code.retain(|instruction| {
        if let I::Label(label) | I::Else(label, ..) = instruction {
            reachable |= targets.contains(label);
        }
        let keep = reachable;
        if keep {
            targets.extend(instruction.branch());
            reachable = instruction.falls_through();
        }
        keep
    });
}

/// Whether an instruction matters, given what is live after it. Variables of a built term that
/// nothing reads lose their place.
fn trim(instruction: &mut I, live: &Set) -> bool {
    let is_live = |place: &Place| matches!(*place, Place::Virtual(n) if live.contains(n));
    match instruction {
        I::Move { to, .. } | I::Fresh(to) | I::Load { to, .. } | I::GetLevel(to) | I::GetChoice(to) => is_live(to),
        I::Build { items, .. } => {
            for (i, item) in items.iter_mut().enumerate() {
                if matches!(item, Item::New(place) if !is_live(place)) {
                    *item = Item::Inner(Tag::Ref, i);
                }
            }
            true
        }
        _ => true,
    }
}

/// Also removes dead code, and leaves the live places of each safe point in its `registers`.
pub fn analyse(code: &mut Vec<I>, places: usize, arity: usize) -> Lives {
    remove_unreachable(code);
    let mut permanent = vec![false; places];
    sweep(code, |instruction, live| {
        if !trim(instruction, live) {
            return false;
        }
        if matches!(instruction, I::Call { .. } | I::Else(..)) {
            live.iter().for_each(|place| permanent[place as usize] = true);
        } else if places > MOST_TEMPORARIES {
            let (reads, writes) = accesses(instruction);
            if live.iter().count() + reads.len() > MOST_TEMPORARIES {
                writes.into_iter().for_each(|place| permanent[place as usize] = true);
            }
        }
        true
    });

    let mut conflicts = vec![Vec::new(); places];
    let at_entry = sweep(code, |instruction, live| {
        let (reads, writes) = accesses(instruction);
        // A block's new variables are written before its later cells are read.
        let (built, early_reads) = match instruction {
            I::Build { to, .. } => (to.map(|(place, _)| place), &reads[..]),
            _ => (None, &[][..]),
        };
        for &written in writes.iter().filter(|&&place| !permanent[place as usize]) {
            let early_reads = if built == Some(Place::Virtual(written)) { &[] } else { early_reads };
            for other in live.iter().chain(writes.iter().chain(early_reads).copied()) {
                if other != written && !permanent[other as usize] {
                    conflicts[written as usize].push(other);
                    conflicts[other as usize].push(written);
                }
            }
        }
        match instruction {
            I::Call { live: map, .. }
            | I::Else(_, map, _)
            | I::Wake(map)
            | I::Arg { live: map, .. }
            | I::Inline { live: map, .. } => map.registers = live.iter().collect(),
            // A cut that wakes a goal or runs a clean-up handler is then executed again.
            I::Cut(_, map) => {
                map.registers = live.iter().chain(reads.into_iter().filter(|&level| !live.contains(level))).collect()
            }
            _ => {}
        }
        true
    });
    let at_entry: Vec<u32> = at_entry.iter().collect();
    debug_assert!(at_entry.iter().all(|&place| (place as usize) < arity), "a place is read before it is written");
    Lives { permanent, conflicts, at_entry }
}
