//! Which registers an instruction still needs, and which slots it will read before its next call.

use std::ops::BitOr;

use orlog_compiler::wam::{Access, Instruction as I, Operand, Place, REGISTERS};

/// A set of registers and slots, and of the clause's cut level.
#[derive(Clone, Copy, PartialEq, Eq, Default)]
pub struct Places(u128);

const MOST_REGISTERS: u32 = 62;

impl Places {
    pub const NONE: Places = Places(0);
    pub const LEVEL: Places = Places(1 << 63);

    /// Empty for a slot that has no bit, which is then never kept in a processor's register.
    pub fn of(place: Place) -> Places {
        Places(match place {
            Place::X(n) if n < MOST_REGISTERS => 1 << n,
            // The register that breaks cycles of moves.
            Place::X(n) if n == REGISTERS as u32 - 4 => 1 << MOST_REGISTERS,
            Place::Y(n) if n < 64 => 1 << (64 + n),
            _ => 0,
        })
    }

    /// What is live when a predicate is called.
    pub fn arguments(arity: usize) -> Option<Places> {
        (arity <= MOST_REGISTERS as usize).then(|| Places((1 << arity) - 1) | Places::LEVEL)
    }

    pub fn meets(self, other: Places) -> bool {
        self.0 & other.0 != 0
    }

    pub fn has(self, place: Place) -> bool {
        self.meets(Places::of(place))
    }

    pub fn without(self, other: Places) -> Places {
        Places(self.0 & !other.0)
    }

    pub fn registers(self) -> impl Iterator<Item = Place> {
        (0..MOST_REGISTERS).chain([REGISTERS as u32 - 4]).map(Place::X).filter(move |&place| self.has(place))
    }
}

impl BitOr for Places {
    type Output = Places;

    fn bitor(self, other: Places) -> Places {
        Places(self.0 | other.0)
    }
}

/// The places that an instruction reads before it writes them, and those that it writes. `None` if
/// it uses a register that has no bit.
pub fn accesses(instruction: &I) -> Option<(Places, Places)> {
    let (mut reads, mut writes, mut fits) = (Places::NONE, Places::NONE, true);
    let mut note = |place: Place, access: Access| {
        fits &= matches!(place, Place::Y(_)) || Places::of(place) != Places::NONE;
        match access {
            Access::Read => reads = reads | Places::of(place),
            Access::Write => writes = writes | Places::of(place),
        }
    };
    match *instruction {
        I::MovePair(moves) => {
            for (i, (to, from)) in moves.into_iter().enumerate() {
                match from {
                    Operand::Place(from) if i == 0 || from != moves[0].0 => note(from, Access::Read),
                    _ => {}
                }
                note(to, Access::Write);
            }
        }
        I::LoadPair(loads) => loads.into_iter().for_each(|(to, _)| note(to, Access::Write)),
        I::Call { arity, .. } | I::Execute { arity, .. } => {
            return Some((Places::arguments(arity)?.without(Places::LEVEL), Places(u128::MAX)));
        }
        I::GetLevel(to) => return Some((Places::LEVEL, Places::of(to))),
        I::Cut(None, _) => return Some((Places::LEVEL, Places::NONE)),
        _ => instruction.clone().visit_places(|place, access| note(*place, access)),
    }
    fits.then_some((reads, writes))
}

/// What is live before each instruction, and the instruction that each branches to.
pub fn analyse(code: &[I]) -> Option<(Vec<Places>, Vec<Option<usize>>)> {
    let label = |(i, instruction): (usize, &I)| match *instruction {
        I::Label(label) | I::Else(label, ..) => Some((label, i)),
        _ => None,
    };
    let labels: hashbrown::HashMap<_, _> = code.iter().enumerate().filter_map(label).collect();
    let targets: Vec<_> = code.iter().map(|instruction| instruction.branch().map(|label| labels[&label])).collect();
    let accesses = code.iter().map(accesses).collect::<Option<Vec<_>>>()?;
    let mut live = vec![Places::NONE; code.len() + 1];
    // Write streams lie after the code that they return to, so one pass is not enough.
    loop {
        let before = live.clone();
        for (i, &(reads, writes)) in accesses.iter().enumerate().rev() {
            let next = if code[i].falls_through() { live[i + 1] } else { Places::NONE };
            let branch = targets[i].filter(|_| !matches!(code[i], I::Try { .. })).map_or(Places::NONE, |to| live[to]);
            live[i] = reads | next.without(writes) | branch;
        }
        if live == before {
            return Some((live, targets));
        }
    }
}
