//! From instructions to words: the address of a handler, then one word for each operand.
//!
//! A register is its offset from the machine, a slot its negative offset from the environment, and
//! a constant is itself; the handler is the variant for those kinds. A label is an address. The
//! layout of each instruction is given at its handler.

use std::sync::atomic::AtomicU64;

use hashbrown::HashMap;
use orlog_compiler::wam::{Guard, Instruction as I, Item, Label, Live, Next, Operand, Place, Probe, Step, Target};

use super::emulator::{self as run, Handler, INNER, K, NEW_X, NEW_Y, X, Y, handler, pick};
use super::stacks::LINKS;
use super::{Builtin, Machine, Pc, Registry};
use crate::program::{Code, PredicateRef, Program, Property, Word};
use crate::term::{Atom, Cell, Functor, Tag};

/// A larger block is copied from a pattern instead of being written a cell at a time.
const LARGEST_WRITTEN: usize = 24;
/// A switch with more cases searches a sorted table.
const MOST_SCANNED: usize = 6;

/// An operand's kind and its word.
type Encoded = (u8, Word);

fn place(place: Place) -> Encoded {
    match place {
        Place::X(n) => (X, (std::mem::offset_of!(Machine, x) + 8 * n as usize) as Word),
        Place::Y(n) => (Y, (8 * (LINKS + 1 + n as usize) as Word).wrapping_neg()),
        Place::Virtual(_) => unreachable!("registers have been allocated"),
    }
}

fn operand(operand: Operand) -> Encoded {
    match operand {
        Operand::Place(at) => place(at),
        Operand::Constant(cell) => (K, cell.0),
    }
}

/// `here` is the number of the cell that the top of the heap will be at.
fn item(item: Item, here: usize) -> Encoded {
    match item {
        Item::Known(value) => operand(value),
        Item::New(at) => (if place(at).0 == X { NEW_X } else { NEW_Y }, place(at).1),
        Item::Inner(tag, index) => (INNER, Cell::pointer(tag, index).0.wrapping_sub(8 * here as Word)),
    }
}

pub struct Encoder<'a> {
    program: &'a Program,
    registry: &'static Registry,
    words: Vec<Word>,
    data: Vec<Box<[Cell]>>,
    labels: HashMap<Label, usize>,
    /// The words that are to hold a label's address.
    uses: Vec<(usize, Label)>,
}

impl<'a> Encoder<'a> {
    pub fn new(program: &'a Program, registry: &'static Registry) -> Self {
        Encoder { program, registry, words: Vec::new(), data: Vec::new(), labels: HashMap::new(), uses: Vec::new() }
    }

    fn put(&mut self, handler: Handler, operands: &[Word]) {
        self.words.push(handler as usize as Word);
        self.words.extend(operands);
    }

    /// No label is the address of failure.
    fn put_label(&mut self, label: Option<Label>) {
        self.uses.extend(label.map(|label| (self.words.len(), label)));
        self.words.push(run::FAIL.pc() as Word);
    }

    fn keep(&mut self, cells: Box<[Cell]>) -> Word {
        self.data.push(cells);
        self.data[self.data.len() - 1].as_ptr() as Word
    }

    /// The inverse of `stacks::mapped`.
    fn map(&mut self, numbers: &[u32]) -> Word {
        if numbers.iter().all(|&number| number < 63) {
            return numbers.iter().fold(1, |bits, number| bits | 2 << number);
        }
        self.keep([numbers.len() as u32].iter().chain(numbers).map(|&word| Cell(word.into())).collect())
    }

    fn put_slots(&mut self, live: &Live) {
        let map = live.slots.as_ref().map_or(0, |slots| self.map(slots));
        self.words.push(map);
    }

    fn put_maps(&mut self, live: &Live) {
        let map = self.map(&live.registers);
        self.words.push(map);
        self.put_slots(live);
    }

    fn finish(self) -> Code {
        let mut words: Box<[AtomicU64]> = self.words.into_iter().map(AtomicU64::new).collect();
        for (at, label) in self.uses {
            words[at] = AtomicU64::new(&raw const words[self.labels[&label]] as Word);
        }
        Code { words, data: self.data, allocates_at: None }
    }

    pub fn builtin(mut self, builtin: &'static Builtin, module: Atom) -> Code {
        self.put(handler!(run::builtin), &[&raw const *builtin as Word, Cell::atom(module).0]);
        self.finish()
    }

    /// A continuation, at the second word, that has the same live map as `continuation` and leads to it.
    pub fn trampoline(mut self, continuation: Pc) -> Code {
        // SAFETY: every continuation is preceded by its live map.
        self.words.push(unsafe { *continuation.sub(1) });
        self.put(handler!(run::trampoline), &[continuation as Word]);
        self.finish()
    }

    pub fn qualifier(mut self, module: Atom, arguments: &[usize], next: Pc) -> Code {
        let numbers: Vec<u32> = arguments.iter().map(|&i| i as u32).collect();
        let map = self.map(&numbers);
        self.put(handler!(run::qualify), &[Cell::atom(module).0, map, next as Word]);
        self.finish()
    }

    /// Also returns the word at which each instruction starts.
    pub fn clause(mut self, code: &[I]) -> (Code, Vec<u32>) {
        let encode = |instruction: &I| {
            let start = self.words.len();
            self.instruction(instruction);
            (if let I::Else(label, ..) = instruction { self.labels[label] } else { start }) as u32
        };
        let starts: Vec<u32> = code.iter().map(encode).collect();
        let allocates_at =
            code.iter().position(|instruction| matches!(instruction, I::Allocate(_))).map(|at| starts[at]);
        // A continuation after the last call must still lie inside the block.
        self.words.push(0);
        (Code { allocates_at, ..self.finish() }, starts)
    }

    fn instruction(&mut self, instruction: &I) {
        match *instruction {
            I::Label(label) => drop(self.labels.insert(label, self.words.len())),
            I::Jump(label) => {
                self.put(handler!(run::jump), &[]);
                self.put_label(Some(label));
            }
            I::Fail => self.put(handler!(run::backtrack), &[]),
            I::Reserve(cells) => self.put(handler!(run::reserve), &[8 * cells as Word]),
            I::Allocate(slots) => {
                self.program.note_frame(slots as usize);
                self.put(handler!(run::allocate), &[8 * (LINKS as Word + Word::from(slots))]);
            }
            I::Move { to, from } => {
                let (to, from) = (place(to), operand(from));
                self.put(pick!(move_one, to.0 => [X Y], from.0 => [X Y K]), &[to.1, from.1]);
            }
            I::MovePair(moves) => {
                let [(a, x), (b, y)] = moves.map(|(to, from)| (place(to), operand(from)));
                self.put(
                    pick!(move_two, a.0 => [X Y], x.0 => [X Y K], b.0 => [X Y], y.0 => [X Y K]),
                    &[a.1, x.1, b.1, y.1],
                );
            }
            I::Fresh(to) => self.write(&[Item::New(to)]),
            I::Build { to, ref items } => self.build(to, items),
            I::Unify(left, right) => {
                let (left, right) = (place(left), operand(right));
                self.put(pick!(unify, left.0 => [X Y], right.0 => [X Y K]), &[left.1, right.1]);
            }
            I::GetList { from, parts } => {
                let (from, [head, tail]) = (place(from), parts.map(|part| item(part, 0)));
                let variant =
                    pick!(get_list, from.0 => [X Y], head.0 => [X Y K NEW_X NEW_Y], tail.0 => [X Y K NEW_X NEW_Y]);
                self.put(variant, &[from.1, head.1, tail.1]);
            }
            I::GetCompound { from, functor, write } => {
                let from = place(from);
                self.put(
                    pick!(get_compound, from.0 => [X Y], functor == Functor::CONS => [true false]),
                    &[from.1, functor.cell().0],
                );
                self.put_label(Some(write));
            }
            I::Load { to, index } => self.put(pick!(load_one, place(to).0 => [X Y]), &[place(to).1, index.into()]),
            I::LoadPair(loads) => {
                let [(a, i), (b, j)] = loads.map(|(to, index)| (place(to), Word::from(index)));
                self.put(pick!(load_two, a.0 => [X Y], b.0 => [X Y]), &[a.1, i, b.1, j]);
            }
            I::Match { index, value } => {
                self.put(pick!(match_argument, operand(value).0 => [X Y K]), &[index.into(), operand(value).1])
            }
            I::Compute { function, to, left, right, within } => {
                let (to, left, right, function) = (place(to), place(left), operand(right), function as u8);
                let variant = pick!(compute, function => [0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17], to.0 => [X Y], left.0 => [X Y], right.0 => [X Y K]);
                self.put(
                    variant,
                    &[
                        to.1,
                        left.1,
                        right.1,
                        Word::from(function) | Word::from(within.map_or(0, |relation| relation.0)) << 8,
                    ],
                );
            }
            I::Compare { relation, left, right, otherwise } => {
                let (left, right) = (place(left), operand(right));
                self.put(
                    pick!(compare, relation.0 => [1 2 3 4 5 6], left.0 => [X Y], right.0 => [X Y K]),
                    &[left.1, right.1, relation.0.into()],
                );
                self.put_label(otherwise);
            }
            I::Order { relation, left, right, otherwise } => {
                let (left, right) = (place(left), operand(right));
                self.put(
                    pick!(order, relation.0 => [1 2 3 4 5 6], left.0 => [X Y], right.0 => [X Y K]),
                    &[left.1, right.1, relation.0.into()],
                );
                self.put_label(otherwise);
            }
            I::Test { test, value, otherwise } => {
                self.put(pick!(test, test as u8 => [0 1 2 3 4 5 6 7 8], place(value).0 => [X Y]), &[place(value).1]);
                self.put_label(otherwise);
            }
            I::Inline { builtin, ref arguments, otherwise, ref live } => {
                let builtin = self.registry.get(builtin).expect("the compiler inlines only native built-ins");
                self.put(handler!(run::inline), &[&raw const *builtin as Word]);
                self.words
                    .extend((0..3).map(|i| arguments.get(i).map_or(Cell::NIL.0, |&argument| operand(argument).1)));
                self.put_label(otherwise);
                self.put_maps(live);
                self.put(handler!(run::inline_outcome), &[]);
                self.put_label(otherwise);
            }
            I::Arg { to, position, term, ref live } => {
                let (to, position, term) = (place(to), operand(position), place(term));
                self.put(
                    pick!(arg, to.0 => [X Y], position.0 => [X Y K], term.0 => [X Y]),
                    &[to.1, position.1, term.1],
                );
                self.put_maps(live);
            }
            I::Call { target, arity, ref live, .. } => {
                match target {
                    Target::Predicate(module, functor) => {
                        self.put(handler!(run::call), &[self.predicate(module, functor)])
                    }
                    Target::Closure(module) => {
                        self.put(handler!(run::call_closure), &[Cell::atom(module.pin()).0, arity as Word - 1])
                    }
                }
                self.put_slots(live);
            }
            I::Execute { target: Target::Predicate(module, functor), deallocate, .. } => {
                let handler = match self.program.enters_system(self.program.predicate(module, functor)) {
                    true => pick!(execute_noted, deallocate => [true false]),
                    false => pick!(execute, deallocate => [true false]),
                };
                self.put(handler, &[self.predicate(module, functor)]);
            }
            I::Execute { target: Target::Closure(module), arity, deallocate, .. } => {
                self.put(
                    pick!(execute_closure, deallocate => [true false]),
                    &[Cell::atom(module.pin()).0, arity as Word - 1],
                );
            }
            I::Proceed { deallocate: false } => self.put(handler!(run::proceed), &[]),
            I::Proceed { deallocate: true } => self.put(handler!(run::leave), &[]),
            I::Wake(ref live) => {
                self.put(handler!(run::wake), &[]);
                self.put_maps(live);
            }
            I::Try { otherwise, stealable } => {
                self.put(pick!(try_else, stealable => [true false]), &[]);
                self.put_label(Some(otherwise));
            }
            I::Else(label, ref live, follows_condition) => {
                self.words.push(follows_condition.into());
                self.put_slots(live);
                self.labels.insert(label, self.words.len());
                self.put(handler!(run::trust_else), &[]);
            }
            I::GetLevel(to) => self.put(pick!(get_level, place(to).0 => [X Y], false => [true false]), &[place(to).1]),
            I::GetChoice(to) => self.put(pick!(get_level, place(to).0 => [X Y], true => [true false]), &[place(to).1]),
            I::Cut(level, ref live) => {
                let level = level.map_or((K, Cell::NIL.0), place);
                self.put(pick!(cut, level.0 => [X Y K]), &[level.1]);
                self.put_maps(live);
            }
            I::SoftCut(level) => self.put(handler!(run::soft_cut), &[place(level).1]),
        }
    }

    fn predicate(&self, module: Atom, functor: Functor) -> Word {
        &raw const *self.program.predicate(module, functor) as Word
    }

    fn build(&mut self, to: Option<(Place, Tag)>, items: &[Item]) {
        if items.len() > LARGEST_WRITTEN {
            self.copy_pattern(items);
        } else if let Some((to, tag)) = to {
            // The last two cells go with the pointer to the block.
            let (first, last) = items.split_at(items.len().saturating_sub(2));
            if let &[a, b] = last {
                self.write(first);
                let (to, a, b) = (place(to), item(a, first.len()), item(b, first.len()));
                let variant = pick!(write_last, to.0 => [X Y], a.0 => [X Y K NEW_X NEW_Y INNER], b.0 => [X Y K NEW_X NEW_Y INNER]);
                return self.put(variant, &[a.1, b.1, to.1, item(Item::Inner(tag, 0), first.len()).1]);
            }
            self.write(items);
        } else {
            self.write(items);
        }
        if let Some((to, tag)) = to {
            self.put(
                pick!(move_one, place(to).0 => [X Y], INNER => [INNER]),
                &[place(to).1, item(Item::Inner(tag, 0), items.len()).1],
            );
        }
    }

    fn write(&mut self, items: &[Item]) {
        for (i, pair) in items.chunks(2).enumerate() {
            let a = item(pair[0], 2 * i);
            match pair.get(1).map(|&second| item(second, 2 * i)) {
                Some(b) => self.put(
                    pick!(write_two, a.0 => [X Y K NEW_X NEW_Y INNER], b.0 => [X Y K NEW_X NEW_Y INNER]),
                    &[a.1, b.1],
                ),
                None => self.put(pick!(write_one, a.0 => [X Y K NEW_X NEW_Y INNER]), &[a.1]),
            }
        }
    }

    fn copy_pattern(&mut self, items: &[Item]) {
        let cell = |(i, item): (usize, &Item)| match *item {
            Item::Known(Operand::Constant(cell)) => cell,
            Item::Known(Operand::Place(_)) | Item::New(_) => Cell::pointer(Tag::Ref, i),
            Item::Inner(tag, index) => Cell::pointer(tag, index),
        };
        let pattern = self.keep(items.iter().enumerate().map(cell).collect());
        self.put(handler!(run::copy_pattern), &[pattern, items.len() as Word]);
        for (i, &variable) in items.iter().enumerate() {
            if let Item::Known(Operand::Place(_)) | Item::New(_) = variable {
                let (kind, word) = item(variable, 0);
                self.put(pick!(patch, kind => [X Y NEW_X NEW_Y]), &[word, 8 * (items.len() - i) as Word]);
            }
        }
    }

    /// `clauses` are the addresses of the clauses' code. Also returns the word at which each step
    /// starts, and last the look-up in the table.
    pub fn selection(
        mut self,
        predicate: PredicateRef,
        steps: &[Step],
        start: Next,
        clauses: &[usize],
    ) -> (Code, Vec<u32>) {
        let table = Label(steps.len() as u32);
        let put_next = |encoder: &mut Self, next: Next| match next {
            Next::Step(step) => encoder.put_label(Some(Label(step as u32))),
            Next::Clause(clause) => encoder.words.push(clauses[clause] as Word),
            Next::Table => encoder.put_label(Some(table)),
            Next::Fail => encoder.put_label(None),
        };
        // Steps are numbered after those that they lead to, so the start usually comes first.
        if !(start == Next::Step(steps.len().wrapping_sub(1)) || (start == Next::Table && steps.is_empty())) {
            self.put(handler!(run::jump), &[]);
            put_next(&mut self, start);
        }
        let arity = predicate.functor.arity();
        let width = if arity <= 8 { arity as u8 } else { run::ANY_ARITY };
        let register = |argument: u32| place(Place::X(argument)).1;
        for (number, step) in steps.iter().enumerate().rev() {
            self.labels.insert(Label(number as u32), self.words.len());
            match *step {
                Step::Switch { argument, unbound, ref cases, otherwise } => {
                    let is_list = |case: &(Cell, Next)| case.0 == Functor::CONS.cell();
                    let list = cases.iter().find(|case| is_list(case)).map_or(otherwise, |case| case.1);
                    let mut cases: Vec<(Cell, Next)> = cases.iter().copied().filter(|case| !is_list(case)).collect();
                    cases.sort_by_key(|case| case.0.0);
                    let shape = if cases.len() <= MOST_SCANNED { cases.len() as u8 } else { run::SORTED };
                    self.put(pick!(switch, shape => [0 1 2 3 4 5 6 7]), &[register(argument), cases.len() as Word]);
                    [unbound, list, otherwise].into_iter().for_each(|next| put_next(&mut self, next));
                    for (key, next) in cases {
                        self.words.push(key.0);
                        put_next(&mut self, next);
                    }
                }
                Step::Guard { guard, holds, fails, unknown } => {
                    let probe = |probe: Probe| match probe {
                        Probe::Constant(cell) => (K, [cell.0, 0, 0]),
                        Probe::Argument(i) => (X, [register(i), 0, 0]),
                        Probe::Inside(i, functor, j) => (INNER, [register(i), functor.cell().0, j.into()]),
                    };
                    let (variant, operands) = match guard {
                        Guard::Compare(relation, left, right) => {
                            let (left, right) = (probe(left), probe(right));
                            let variant = pick!(guard, relation.0 => [1 2 3 4 5 6], left.0 => [X K INNER], right.0 => [X K INNER]);
                            (variant, [left.1, right.1].concat())
                        }
                        Guard::Test(test, i) => {
                            (pick!(guard_test, test as u8 => [0 1 2 3 4 5 6 7 8]), vec![register(i)])
                        }
                    };
                    self.put(variant, &[]);
                    [holds, fails, unknown].into_iter().for_each(|next| put_next(&mut self, next));
                    self.words.extend(operands);
                }
                Step::Try { clause, alternative } => {
                    self.put(
                        pick!(try_clause, width => [0 1 2 3 4 5 6 7 8 9]),
                        &[arity as Word, clauses[clause] as Word],
                    );
                    put_next(&mut self, alternative);
                }
                Step::Retry { clause, alternative } => {
                    self.put(
                        pick!(retry_clause, width => [0 1 2 3 4 5 6 7 8 9]),
                        &[arity as Word, clauses[clause] as Word],
                    );
                    put_next(&mut self, alternative);
                }
                Step::Trust { clause } => self.put(
                    pick!(trust_clause, width => [0 1 2 3 4 5 6 7 8 9]),
                    &[arity as Word, clauses[clause] as Word],
                ),
            }
        }
        self.labels.insert(table, self.words.len());
        self.put(
            if predicate.is(Property::Twin) { handler!(run::decide) } else { handler!(run::table) },
            &[&raw const *predicate as Word],
        );
        let starts = (0..=table.0).map(|step| self.labels[&Label(step)] as u32).collect();
        (self.finish(), starts)
    }
}
