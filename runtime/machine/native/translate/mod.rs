//! From the sites of a unit to one Cranelift function.
//!
//! Calls, returns and backtracking inside the unit are branches, so the arguments, the top of the
//! heap, the environment and the fuel stay in processor registers, and the function needs no calling
//! convention but that of its entry. Each method that translates something either leaves the current
//! block open for what follows, or says that it ends it.

mod arithmetic;
mod builder;
mod choices;
mod control;
mod inspection;
mod selection;
mod state;
mod terms;
mod versions;

use std::collections::VecDeque;

use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{
    AbiParam, Block, Function, InstBuilder, JumpTableData, Signature, SourceLoc, UserFuncName, Value,
};
use cranelift_codegen::isa::CallConv;
use hashbrown::HashMap;
use orlog_compiler::wam::{Instruction as I, Operand, Place};

use super::exit;
use super::liveness::Places;
use super::sites::{Address, Op, Seen, Site, failure};
use super::units::Plan;
use crate::machine::stacks::{FIXED, LINKS};
use crate::program::PredicateRef;
use crate::term::{Cell, atom};
use builder::*;
use state::{Kind, State, Term};

struct Translator<'a> {
    plan: &'a Plan,
    function: Function,
    machine: Value,
    heap: Value,
    /// Where the translation is.
    block: Block,
    state: State,
    site: &'static Site,
    location: SourceLoc,
    /// The paths that have come through the current step.
    survivors: Vec<(Block, State)>,

    demands: HashMap<Address, Places>,
    /// A site with this many visits is worth several versions.
    hot: u32,
    versions: HashMap<Address, Vec<versions::Version>>,
    untranslated: VecDeque<(Address, Block, State)>,
    entries: Vec<&'static Site>,
    /// The blocks that return to the emulator, return from a predicate, and backtrack.
    exit: Block,
    returning: Option<Block>,
    backtracking: HashMap<Option<Address>, Block>,
}

/// How an instruction has left the current block.
enum Flow {
    Next,
    To(Address),
    Ended,
}

pub struct Translation {
    pub function: Function,
    /// Where it can be entered, by number.
    pub sites: Vec<&'static Site>,
    /// In words, what each version of a predicate knows of its arguments.
    pub modes: Vec<(PredicateRef, String)>,
}

pub fn translate(plan: &Plan, convention: CallConv) -> Translation {
    let mut t = Translator::new(plan, convention);
    let (start, state) = (t.block, t.state.clone());
    let number = t.function.dfg.block_params(start)[1];
    let mut cases = Vec::new();
    while let Some(&site) = t.entries.get(cases.len()) {
        (t.block, t.state) = (t.new_block(0).0, state.clone());
        cases.push(t.function.dfg.block_call(t.block, &[]));
        for place in site.live.registers() {
            let cell = t.field(register(place));
            t.state.put(place, Term::any(cell));
        }
        t.state.level_is_top = plan.starts.contains(&site.address);
        t.goto(site.address);
        while let Some((address, block, state)) = t.untranslated.pop_front() {
            (t.block, t.state) = (block, state);
            t.run_from(address);
        }
    }
    t.block = start;
    match cases.split_last() {
        Some((&last, others)) => {
            let table = t.function.create_jump_table(JumpTableData::new(last, others));
            ins!(t, br_table(number, table));
        }
        None => t.exit_to(failure(), 0),
    }
    Translation { modes: t.modes(), function: t.function, sites: t.entries }
}

fn register(place: Place) -> usize {
    match place {
        Place::X(n) => X + 8 * n as usize,
        _ => unreachable!("not a register"),
    }
}

fn slot(number: u32) -> i64 {
    -8 * (LINKS as i64 + 1 + i64::from(number))
}

impl<'a> Translator<'a> {
    fn new(plan: &'a Plan, convention: CallConv) -> Translator<'a> {
        let mut signature = Signature::new(convention);
        signature.params.extend([I64, I32].map(AbiParam::new));
        signature.returns.push(AbiParam::new(I64));
        let mut function = Function::with_name_signature(UserFuncName::default(), signature);
        function.params.ensure_base_srcloc(SourceLoc::new(0));
        let block = function.dfg.make_block();
        function.layout.append_block(block);
        let [machine, _] = [I64, I32].map(|kind| function.dfg.append_block_param(block, kind));

        let mut sites: Vec<&Site> = plan.sites.values().map(|&(site, _)| site).collect();
        sites.sort_by_key(|site| (std::cmp::Reverse(site.visits()), site.address));
        let entries = sites.iter().flat_map(|site| {
            let is_entry = plan.starts.contains(&site.address) || is_alternative(site);
            [is_entry.then_some(site.address), matches!(site.op, Op::Do(I::Call { .. }, _)).then_some(site.next)]
        });
        let mut t = Translator {
            plan,
            function,
            machine,
            heap: machine,
            block,
            state: State::new([machine; 3]),
            site: sites[0],
            location: SourceLoc::default(),
            survivors: Vec::new(),
            demands: versions::demands(plan),
            hot: (sites[0].visits() / 50).max(1),
            versions: HashMap::new(),
            untranslated: VecDeque::new(),
            entries: Vec::new(),
            exit: block,
            returning: None,
            backtracking: HashMap::new(),
        };
        entries.flatten().for_each(|address| t.add_entry(address));
        t.heap = t.base(HEAP);
        t.state = State::new([H, E, FUEL].map(|field| t.field(field)));
        let (exit, words) = t.new_block(4);
        t.exit = exit;
        t.function.layout.set_cold(exit);
        t.within(exit, |t| {
            [H, E, FUEL].into_iter().zip(&words).for_each(|(field, &word)| t.set_field(field, word));
            ins!(t, return_(&words[3..]));
        });
        t
    }

    fn is_reached(&self, address: Address) -> bool {
        self.plan.sites.get(&address).is_some_and(|(_, profile)| profile.is_reached)
    }

    fn add_entry(&mut self, address: Address) {
        if self.is_reached(address) && self.entries.iter().all(|site| site.address != address) {
            let site = self.plan.sites[&address].0;
            // A read stream has a register that only the emulator keeps.
            if !matches!(site.op, Op::Table | Op::Do(I::Load { .. } | I::LoadPair(_) | I::Match { .. }, _))
                && !self.leaves_at_once(site)
            {
                self.entries.push(site);
            }
        }
    }

    /// Entering and leaving costs more than emulating a few moves.
    fn leaves_at_once(&self, start: &'static Site) -> bool {
        let sites = std::iter::successors(Some(start), |site| self.plan.sites.get(&site.next).map(|next| next.0));
        let is_slight = |site: &&Site| matches!(site.op, Op::Do(I::Move { .. } | I::MovePair(_) | I::Wake(_), _));
        sites.take(5).find(|site| !is_slight(site)).is_some_and(|site| match site.op {
            Op::Do(I::Call { .. } | I::Execute { .. }, _) => !self.plan.calls.contains_key(&site.address),
            Op::Do(I::Inline { builtin, .. }, _) => builtin.name() == atom!("$bag_add"),
            _ => false,
        })
    }

    fn seen(&self, operand: usize) -> Seen {
        self.plan.sites[&self.site.address].1.seen[operand]
    }

    /// Makes an instruction the current one. If it has never run, ends the block and returns false.
    fn arrive(&mut self, address: Address) -> bool {
        let Some(&(site, profile)) = self.plan.sites.get(&address) else {
            // A clause with too many registers has no sites. Selection has all of its arguments at hand.
            self.settle();
            self.exit_with_state(address, 0);
            return false;
        };
        if !std::ptr::eq(site.predicate, self.site.predicate) || self.location.is_default() {
            let number = self.plan.predicates.iter().position(|&own| std::ptr::eq(own, site.predicate));
            self.location = SourceLoc::new(number.unwrap_or(0) as u32);
        }
        self.site = site;
        self.state.places.retain(|&(place, _)| site.live.has(place));
        if self.state.pending.is_none() {
            self.state.miss = None;
        }
        if !matches!(site.op, Op::Do(I::Load { .. } | I::LoadPair(_) | I::Match { .. }, _)) {
            self.state.s = None;
        }
        if !profile.is_reached {
            self.give_up();
        }
        profile.is_reached
    }

    /// Translates instructions until the block ends.
    fn run_from(&mut self, mut address: Address) {
        self.location = SourceLoc::default();
        while self.arrive(address) {
            let site = self.site;
            address = match self.step(site) {
                Flow::Next if self.plan.sites.get(&site.next).is_some_and(|(next, _)| next.is_join) => {
                    return self.goto(site.next);
                }
                Flow::Next => site.next,
                Flow::To(address) => address,
                Flow::Ended => return,
            };
        }
    }

    fn step(&mut self, site: &'static Site) -> Flow {
        match site.op {
            Op::Do(ref instruction, branch) => return self.instruction(instruction, branch),
            Op::Jump(address) => self.goto(address),
            Op::Switch { argument, unbound, ref cases, otherwise } => self.switch(argument, unbound, cases, otherwise),
            Op::Guard { guard, holds, fails, unknown } => self.guard(guard, [holds, fails, unknown]),
            Op::Try { clause, alternative } => return self.try_clause(clause, alternative),
            Op::Retry { clause, alternative } => return self.retry(clause, alternative),
            Op::Trust { clause } => self.trust(clause),
            Op::Table => self.leave(),
        }
        Flow::Ended
    }

    fn instruction(&mut self, instruction: &I, branch: Address) -> Flow {
        match *instruction {
            // Native code binds no attributed variable, and is not entered with a wake-up pending.
            I::Label(_) | I::Wake(_) => {}
            I::Jump(_) | I::Fail => return self.ending(|t| t.goto(branch)),
            I::Reserve(cells) => return self.reserve(8 * cells),
            I::Allocate(slots) => self.allocate(slots),
            I::Move { to, from } => self.copy(to, from),
            I::MovePair(moves) => moves.into_iter().for_each(|(to, from)| self.copy(to, from)),
            I::Fresh(to) => _ = self.build(&[orlog_compiler::wam::Item::New(to)]),
            I::Build { ref items, .. } if items.len() > 128 => return self.ending(Self::leave),
            I::Build { to, ref items } => self.build_into(to, items),
            I::Load { to, index } => self.load_arguments(&[(to, index)]),
            I::LoadPair(loads) => self.load_arguments(&loads),
            I::Unify(left, right) => return self.unify_operands(left, right),
            I::Match { index, value } => return self.match_argument(index, value),
            I::GetList { from, parts } => return self.paths(|t| t.get_list(from, parts)),
            I::GetCompound { from, functor, .. } => return self.paths(|t| t.get_compound(from, functor, branch)),
            I::Compute { function, to, left, right, .. } => {
                return self.paths(|t| t.compute(function, to, left, right));
            }
            I::Compare { relation, left, right, .. } => {
                return self.paths(|t| t.compare_numbers(relation, left, right, branch));
            }
            I::Order { relation, left, right, .. } => return self.paths(|t| t.order(relation, left, right, branch)),
            I::Test { test, value, .. } => return self.paths(|t| t.test(test, value, branch)),
            I::Arg { to, position, term, .. } => return self.paths(|t| t.arg(to, position, term)),
            I::Inline { builtin, ref arguments, .. } => return self.paths(|t| t.inline(builtin, arguments, branch)),
            I::Call { .. } => return self.ending(|t| t.call(Some(t.site.next), false)),
            I::Execute { deallocate, .. } => return self.ending(|t| t.call(None, deallocate)),
            I::Proceed { deallocate } => return self.ending(|t| t.proceed(deallocate)),
            I::Try { stealable, .. } => self.postpone(branch, Some(if stealable { 0 } else { FIXED })),
            I::Else(..) => self.take_else(),
            I::GetLevel(to) => self.get_level(to, false),
            I::GetChoice(to) => self.get_level(to, true),
            I::Cut(level, _) => self.cut(level),
            I::SoftCut(_) => return self.ending(Self::leave),
        }
        Flow::Next
    }

    fn ending(&mut self, end: impl FnOnce(&mut Self)) -> Flow {
        end(self);
        Flow::Ended
    }

    /// Ends the block as one of the ways through the current step.
    fn survive(&mut self) {
        self.survivors.push((self.block, self.state.clone()));
    }

    fn survivors_of(&mut self, step: impl FnOnce(&mut Self)) -> Vec<(Block, State)> {
        let (outer, site) = (std::mem::take(&mut self.survivors), self.site);
        step(self);
        self.site = site;
        std::mem::replace(&mut self.survivors, outer)
    }

    /// Translates an instruction that ends every block, some of them by [`Translator::survive`].
    fn paths(&mut self, step: impl FnOnce(&mut Self)) -> Flow {
        let (mut paths, next) = (self.survivors_of(step), self.site.next);
        if paths.len() == 1 {
            (self.block, self.state) = paths.remove(0);
            return Flow::Next;
        }
        for path in paths {
            (self.block, self.state) = path;
            self.goto(next);
        }
        Flow::Ended
    }

    fn literal(&mut self, cell: Cell) -> Term {
        Term { constant: Some(cell), ..Term::new(self.constant(cell.0), Kind::Is(cell.tag())) }
    }

    fn get(&mut self, place: Place) -> Term {
        self.state.find(place).unwrap_or_else(|| {
            let Place::Y(number) = place else { unreachable!("a live register has a value") };
            let term = Term::any(self.load(FRAMES, self.state.e.cell, slot(number)));
            self.state.put(place, term);
            term
        })
    }

    fn operand(&mut self, operand: Operand) -> Term {
        match operand {
            Operand::Place(place) => self.get(place),
            Operand::Constant(cell) => self.literal(cell),
        }
    }

    fn set(&mut self, place: Place, term: Term) {
        if let Place::Y(number) = place {
            self.store(FRAMES, self.state.e.cell, slot(number), term.cell);
        }
        self.state.put(place, term);
    }

    fn copy(&mut self, to: Place, from: Operand) {
        let term = self.operand(from);
        self.set(to, term);
    }

    /// Ends the block by returning to the emulator.
    fn exit_to(&mut self, address: Address, flags: usize) {
        let ([h, e, fuel], address) = (self.state.registers(), self.constant(address | flags));
        self.jump(self.exit, &[h, e, fuel, address]);
    }

    fn exit_with_state(&mut self, address: Address, flags: usize) {
        for (place, term) in self.state.places.clone().into_iter().filter(|(place, _)| matches!(place, Place::X(_))) {
            self.set_field(register(place), term.cell);
        }
        if let Some(s) = self.state.s {
            let s = self.address(HEAP, s);
            self.set_field(S, s);
        }
        self.exit_to(address, flags | if self.state.level_is_top { exit::LEVEL } else { 0 });
    }

    /// Ends the block by leaving the current instruction to the emulator, as it is known to need.
    fn leave(&mut self) {
        self.add_entry(self.site.next);
        self.settle();
        self.exit_with_state(self.site.address, 0);
    }

    /// Leaves the instruction to the emulator unless a condition that seldom fails holds.
    fn leave_unless(&mut self, condition: Value) {
        self.fork(condition, false, |t| {
            t.function.layout.set_cold(t.block);
            t.settle();
            t.exit_with_state(t.site.address, 0);
        });
    }

    /// The block for a case that was not seen. With a choicepoint pending, nothing has happened
    /// that the trail cannot undo, and the emulator starts again where it would have been pushed.
    fn miss(&mut self) -> Block {
        if let Some(block) = self.state.miss {
            return block;
        }
        let (block, _) = self.new_block(0);
        self.function.layout.set_cold(block);
        self.within(block, |t| match t.state.pending.take() {
            None => t.exit_with_state(t.site.address, exit::MISS),
            Some(pending) => {
                pending.mark.into_iter().for_each(|mark| t.set_field(UNDO_TO, mark.cell));
                (t.state.places, t.state.h, t.state.e, t.state.s) = (pending.saved, pending.h, pending.e, None);
                t.state.level_is_top = pending.label.level_is_top;
                t.exit_with_state(pending.label.restart, exit::MISS);
            }
        });
        *self.state.miss.insert(block)
    }

    fn give_up(&mut self) {
        let miss = self.miss();
        self.jump(miss, &[]);
    }

    /// Gives up unless the condition has this value.
    fn expect(&mut self, condition: Value, value: bool) {
        let miss = self.miss();
        self.branch(condition, !value, miss);
    }
}

fn is_alternative(site: &Site) -> bool {
    matches!(site.op, Op::Retry { .. } | Op::Trust { .. } | Op::Do(I::Else(..), _))
}
