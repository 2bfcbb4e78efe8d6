//! Linked code as a graph of sites, one for each instruction, with what was seen there.
//!
//! A site is taken over by storing [`emulator::VISIT`]'s handler in the instruction's first word.
//! The rest of the code never changes, so continuations and alternatives keep their addresses
//! whichever engine made them.

use std::sync::Arc;
use std::sync::atomic::{AtomicPtr, AtomicU16, AtomicU32, AtomicU64, AtomicUsize, Ordering::*};

use orlog_compiler::wam::{Guard, Instruction as I, Item, Next, Operand, Place, Probe, Step};

use super::liveness::{self, Places};
use super::units::Entry;
use crate::machine::{Machine, emulator};
use crate::program::{Code, PredicateRef, Word};
use crate::term::{Cell, Tag, Terms};

pub type Address = usize;

pub fn failure() -> Address {
    emulator::FAIL.pc() as Address
}

/// What a block of code was encoded from.
pub enum Source {
    Clause(Vec<I>),
    /// The steps, where they start, and the addresses of the clauses.
    Selection(Vec<Step>, Next, Vec<Address>),
}

pub struct Block {
    pub predicate: PredicateRef,
    pub code: Arc<Code>,
    pub source: Source,
    /// The word at which each instruction or step starts. A selection's last is its table's.
    pub starts: Vec<u32>,
}

pub enum Op {
    /// An instruction of a clause, and where it branches to.
    Do(I, Address),
    Jump(Address),
    Switch {
        argument: u32,
        unbound: Address,
        cases: Vec<(Cell, Address)>,
        otherwise: Address,
    },
    Guard {
        guard: Guard,
        holds: Address,
        fails: Address,
        unknown: Address,
    },
    Try {
        clause: Address,
        alternative: Address,
    },
    Retry {
        clause: Address,
        alternative: Address,
    },
    Trust {
        clause: Address,
    },
    Table,
}

/// The tags that an operand has had once dereferenced, and how it got there.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Seen(u16);

impl Seen {
    const REFERENCE: u16 = 1 << 8;
    const ATTRIBUTED_REFERENCE: u16 = 1 << 9;

    pub fn has(self, tag: Tag) -> bool {
        self.0 >> tag as u8 & 1 == 1
    }

    pub fn has_variables(self) -> bool {
        self.has(Tag::Ref) || self.0 & Seen::REFERENCE != 0 || self.has_attributes()
    }

    pub fn has_attributes(self) -> bool {
        self.has(Tag::Attributed) || self.0 & Seen::ATTRIBUTED_REFERENCE != 0
    }

    pub fn has_references(self) -> bool {
        self.0 & (Seen::REFERENCE | Seen::ATTRIBUTED_REFERENCE) != 0
    }
}

/// The most operands that a site looks at.
pub const OPERANDS: usize = 5;

pub struct Site {
    pub address: Address,
    pub handler: Word,
    pub entry: AtomicPtr<Entry>,
    pub predicate: PredicateRef,
    pub op: Op,
    /// The next instruction of the clause.
    pub next: Address,
    pub live: Places,
    pub starts_block: bool,
    /// More than one way leads here.
    pub is_join: bool,
    /// Visits in the latest observation, and in all.
    pub recent: AtomicU32,
    total: AtomicU32,
    seen: [AtomicU16; OPERANDS],
    /// The continuations that a return has gone to, and how often.
    returns: [(AtomicUsize, AtomicU32); 4],
}

/// Workers may lose one another's counts, which only guide the compiler.
fn count(counter: &AtomicU32) {
    counter.store(counter.load(Relaxed).saturating_add(1), Relaxed);
}

impl Block {
    pub fn sites(self) -> Vec<Site> {
        let address = |number: usize| self.code.start() as Address + 8 * self.starts[number] as usize;
        let site = |address: Address, op: Op, next: Address, live: Places, is_join: bool| Site {
            address,
            // SAFETY: the address is in the block, and no site has taken it over yet.
            handler: unsafe { *(address as *const Word) },
            entry: AtomicPtr::default(),
            predicate: self.predicate,
            op,
            next,
            live,
            starts_block: address == self.code.start() as Address,
            is_join,
            recent: AtomicU32::new(0),
            total: AtomicU32::new(0),
            seen: Default::default(),
            returns: Default::default(),
        };
        match &self.source {
            Source::Clause(code) => {
                let Some((live, targets)) = liveness::analyse(code) else { return Vec::new() };
                let real = code.iter().enumerate().filter(|(_, instruction)| !matches!(instruction, I::Label(_)));
                let describe = |(i, instruction): (usize, &I)| {
                    let op = Op::Do(instruction.clone(), targets[i].map_or(failure(), address));
                    let next = if instruction.falls_through() && i + 1 < code.len() { address(i + 1) } else { 0 };
                    site(address(i), op, next, live[i], i == 0 || matches!(code[i - 1], I::Label(_)))
                };
                real.map(describe).collect()
            }
            Source::Selection(steps, start, clauses) => {
                let Some(arguments) = Places::arguments(self.predicate.functor.arity()) else { return Vec::new() };
                let to = |next: Next| match next {
                    Next::Step(step) => address(step),
                    Next::Clause(clause) => clauses[clause],
                    Next::Table => address(steps.len()),
                    Next::Fail => failure(),
                };
                let step = |step: &Step| match *step {
                    Step::Switch { argument, unbound, ref cases, otherwise } => {
                        let cases = cases.iter().map(|&(key, next)| (key, to(next))).collect();
                        Op::Switch { argument, unbound: to(unbound), cases, otherwise: to(otherwise) }
                    }
                    Step::Guard { guard, holds, fails, unknown } => {
                        Op::Guard { guard, holds: to(holds), fails: to(fails), unknown: to(unknown) }
                    }
                    Step::Try { clause, alternative } => {
                        Op::Try { clause: clauses[clause], alternative: to(alternative) }
                    }
                    Step::Retry { clause, alternative } => {
                        Op::Retry { clause: clauses[clause], alternative: to(alternative) }
                    }
                    Step::Trust { clause } => Op::Trust { clause: clauses[clause] },
                };
                let ops = steps.iter().map(step).chain([Op::Table]).enumerate().map(|(i, op)| (address(i), op));
                let jump = (!self.starts.contains(&0)).then(|| (self.code.start() as Address, Op::Jump(to(*start))));
                let describe = |(address, op): (Address, Op)| {
                    let live = if let Op::Retry { .. } | Op::Trust { .. } = op { Places::NONE } else { arguments };
                    site(address, op, 0, live, true)
                };
                ops.chain(jump).map(describe).collect()
            }
        }
    }
}

impl Site {
    pub fn patch(&self, is_taken: bool) {
        // SAFETY: the address is a word of code that the registry keeps, and code is atomic.
        let word = unsafe { AtomicU64::from_ptr(self.address as *mut Word) };
        word.store(if is_taken { emulator::VISIT.handler() } else { self.handler }, Relaxed);
    }

    pub fn visits(&self) -> u32 {
        self.total.load(Relaxed)
    }

    pub fn seen(&self, operand: usize) -> Seen {
        Seen(self.seen[operand].load(Relaxed))
    }

    /// The most frequent first.
    pub fn returns(&self) -> Vec<Address> {
        let mut known: Vec<_> =
            self.returns.iter().map(|(to, count)| (count.load(Relaxed), to.load(Relaxed))).collect();
        known.sort_unstable();
        known.into_iter().rev().filter(|&(count, _)| count > 0).map(|(_, to)| to).collect()
    }

    /// The predicate that this site calls by name.
    pub fn callee(&self) -> Option<PredicateRef> {
        use orlog_compiler::wam::Target::Predicate;
        let calls = matches!(
            self.op,
            Op::Do(I::Call { target: Predicate(..), .. } | I::Execute { target: Predicate(..), .. }, _)
        );
        // SAFETY: the encoder writes the predicate's address after such an instruction's handler.
        calls.then(|| unsafe { *(self.address as *const PredicateRef).add(1) })
    }

    /// Notes the operands of the instruction that a machine is about to run. The translator
    /// numbers them in the same way.
    pub fn observe(&self, m: &Machine) {
        count(&self.recent);
        count(&self.total);
        let cells = m.cells();
        let place = |place: Place| match place {
            Place::Y(n) => m.slot(n as usize),
            Place::X(n) | Place::Virtual(n) => m.x[n as usize],
        };
        let value = |operand: Operand| match operand {
            Operand::Place(at) => place(at),
            Operand::Constant(cell) => cell,
        };
        let note = |operand: usize, mut term: Cell| {
            let mut seen = 0;
            while term.is_var() && cells[term.index()] != term {
                seen |= if term.tag() == Tag::Ref { Seen::REFERENCE } else { Seen::ATTRIBUTED_REFERENCE };
                term = cells[term.index()];
            }
            seen |= 1 << term.tag() as u8;
            if self.seen[operand].load(Relaxed) & seen != seen {
                self.seen[operand].fetch_or(seen, Relaxed);
            }
            term
        };
        let note_all = |terms: &[Cell]| terms.iter().enumerate().for_each(|(i, &term)| _ = note(i, term));
        match self.op {
            Op::Switch { argument, .. } | Op::Guard { guard: Guard::Test(_, argument), .. } => {
                note_all(&[m.x[argument as usize]])
            }
            Op::Guard { guard: Guard::Compare(_, left, right), .. } => {
                for (side, probe) in [left, right].into_iter().enumerate() {
                    match probe {
                        Probe::Constant(_) => {}
                        Probe::Argument(i) => _ = note(side, m.x[i as usize]),
                        Probe::Inside(i, functor, j) => {
                            let outer = note(2 + side, m.x[i as usize]);
                            if cells.functor(outer) == Some(functor) {
                                note(side, cells.arguments(outer)[j as usize]);
                            }
                        }
                    }
                }
            }
            Op::Do(ref instruction, _) => match *instruction {
                I::Unify(left, right)
                | I::Compute { left, right, .. }
                | I::Compare { left, right, .. }
                | I::Order { left, right, .. }
                | I::Arg { term: left, position: right, .. } => note_all(&[place(left), value(right)]),
                I::GetCompound { from, .. } | I::Test { value: from, .. } => note_all(&[place(from)]),
                I::GetList { from, parts } => {
                    let list = note(0, place(from));
                    for (i, part) in parts.into_iter().enumerate().filter(|_| list.tag() == Tag::List) {
                        if let Item::Known(known) = part {
                            note(1 + 2 * i, cells[list.index() + i]);
                            note(2 + 2 * i, value(known));
                        }
                    }
                }
                // SAFETY: the machine is in a read stream, so `s` points at a structure with this argument.
                I::Match { index, value: known } => note_all(&[unsafe { *m.s.add(index as usize) }, value(known)]),
                I::Inline { ref arguments, .. } => {
                    arguments.iter().enumerate().for_each(|(i, &argument)| _ = note(i, value(argument)))
                }
                I::Proceed { deallocate } => {
                    self.note_return(if deallocate { m.caller(m.e).cp } else { m.cp } as Address)
                }
                _ => {}
            },
            _ => {}
        }
    }

    fn note_return(&self, continuation: Address) {
        if let Some((to, visits)) = self.returns.iter().find(|(to, _)| [0, continuation].contains(&to.load(Relaxed))) {
            to.store(continuation, Relaxed);
            count(visits);
        }
    }
}

/// What the translator takes to be true of a site.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Profile {
    pub is_reached: bool,
    pub seen: [Seen; OPERANDS],
}

impl Profile {
    /// Assumes nothing.
    pub const GENERAL: Profile = Profile { is_reached: true, seen: [Seen(0x3ff); OPERANDS] };

    pub fn of(site: &Site) -> Profile {
        Profile { is_reached: site.visits() > 0, seen: std::array::from_fn(|operand| site.seen(operand)) }
    }
}
