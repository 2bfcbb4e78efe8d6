//! Choicepoints, backtracking and cuts.
//!
//! A choicepoint is postponed until its clause makes a call or returns. Until then every binding of
//! an older variable is trailed, failure goes straight to the next clause with the arguments still
//! in registers, and a cut costs nothing.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{InstBuilder, Value};
use orlog_compiler::wam::Place;

use super::super::liveness::Places;
use super::super::sites::{Address, failure};
use super::builder::*;
use super::state::{Kind, Pending, PendingLabel, State, Term};
use super::{Flow, Translator, is_alternative};
use crate::machine::ranges::{END, NEXT, RANGE_CELLS, TAKEN};
use crate::machine::stacks::{Choice, HEADER};
use crate::machine::{Level, emulator};
use crate::term::Tag;

const ALTERNATIVE: i64 = offset_of!(Choice, alternative) as i64;
const PREVIOUS: i64 = offset_of!(Choice, previous) as i64;
const SAVED_E: i64 = offset_of!(Choice, e) as i64;
const SAVED_CP: i64 = offset_of!(Choice, cp) as i64;
const SAVED_H: i64 = offset_of!(Choice, h) as i64;
const SAVED_TR: i64 = offset_of!(Choice, tr) as i64;
pub const FRAMES_TOP: i64 = offset_of!(Choice, frames_top) as i64;
const STAMP: i64 = offset_of!(Choice, stamp) as i64;

impl Translator<'_> {
    fn arity(&self) -> usize {
        self.site.predicate.functor.arity()
    }

    pub fn postpone(&mut self, alternative: Address, within: Option<u64>) {
        self.settle();
        let state = &mut self.state;
        state.change_kinds(|kind| if kind == Kind::Fresh { Kind::Own } else { kind });
        let label = PendingLabel { restart: self.site.address, level_is_top: state.level_is_top, alternative, within };
        let saved = state.places.iter().copied().filter(|(place, _)| matches!(place, Place::X(_))).collect();
        (state.pending, state.miss) = (Some(Pending { label, saved, h: state.h, e: state.e, mark: None }), None);
    }

    /// Comes before a binding that a pending choicepoint would undo.
    pub fn mark_trail(&mut self) {
        if self.state.pending.as_ref().is_some_and(|pending| pending.mark.is_none()) {
            let mark = Some(Term::any(self.field(TR)));
            self.state.pending.iter_mut().for_each(|pending| pending.mark = mark);
            self.state.miss = None;
        }
    }

    /// Pushes the pending choicepoint, if there is one.
    pub fn settle(&mut self) {
        let Some(Pending { label, saved, h, e, mark }) = self.state.pending.take() else { return };
        let below = self.field(B);
        if std::mem::take(&mut self.state.level_is_top) {
            self.set_field(B0, below);
        }
        let saved = if label.within.is_some() { &[][..] } else { &saved };
        let kept = self.load(CHOICES, below, FRAMES_TOP);
        let frames_top = ins!(self, umax(e.cell, kept));
        let (alternative, stamp) = (self.constant(label.alternative), self.constant(label.within.unwrap_or(0)));
        let cp = if label.within.is_some() { alternative } else { self.field(CP) };
        let tr = mark.map_or_else(|| self.field(TR), |mark| mark.cell);
        for (i, (_, term)) in saved.iter().enumerate() {
            self.store(CHOICES, below, (HEADER + 8 * i) as i64, term.cell);
        }
        let size = (HEADER + 8 * saved.len()) as i64;
        let header = [
            (ALTERNATIVE, alternative),
            (PREVIOUS, below),
            (SAVED_E, e.cell),
            (SAVED_CP, cp),
            (SAVED_H, h.cell),
            (SAVED_TR, tr),
            (FRAMES_TOP, frames_top),
            (STAMP, stamp),
        ];
        header.into_iter().for_each(|(offset, word)| self.store(CHOICES, below, size + offset, word));
        let b = self.plus(below, size);
        self.set_field(B, b);
        self.set_field(TRAIL_BELOW, h.cell);
        self.state.lose_top();
        (self.state.alternative, self.state.miss) = (Some(label.alternative), None);
    }

    fn pop_to(&mut self, level: Value) {
        let (h, floor) = (self.load(CHOICES, level, SAVED_H), self.field(HEAP_FLOOR));
        let trail_below = ins!(self, umax(h, floor));
        self.set_field(B, level);
        self.set_field(TRAIL_BELOW, trail_below);
        self.state.lose_top();
    }

    /// Pops the youngest choicepoint, which has saved this many cells.
    fn pop(&mut self, cells: usize) {
        let b = self.field(B);
        let previous = self.plus(b, -((HEADER + 8 * cells) as i64));
        self.pop_to(previous);
    }

    pub fn try_clause(&mut self, clause: Address, alternative: Address) -> Flow {
        // Fuel pays for the room of a small choicepoint only.
        if self.arity() > 8 {
            let b = self.field(B);
            let has_room = self.has_room(CHOICES, b, 8 * self.arity());
            self.leave_unless(has_room);
        }
        self.postpone(alternative, None);
        Flow::To(clause)
    }

    fn restore_arguments(&mut self) {
        let (b, arity) = (self.field(B), self.arity() as i64);
        for i in 0..arity {
            let cell = self.load(CHOICES, b, 8 * (i - arity));
            self.state.put(Place::X(i as u32), Term::any(cell));
        }
    }

    pub fn retry(&mut self, clause: Address, alternative: Address) -> Flow {
        if let Some(pending) = &mut self.state.pending {
            (pending.label.alternative, self.state.level_is_top) = (alternative, pending.label.level_is_top);
            self.state.places = pending.saved.clone();
            return Flow::To(clause);
        }
        self.restore_arguments();
        let (b, next) = (self.field(B), self.constant(alternative));
        self.store(CHOICES, b, ALTERNATIVE, next);
        if self.plan.sites.get(&clause).is_none_or(|(site, _)| site.live.meets(Places::LEVEL)) {
            let previous = self.plus(b, -((HEADER + 8 * self.arity()) as i64));
            self.set_field(B0, previous);
        }
        (self.state.alternative, self.state.level_is_top) = (Some(alternative), false);
        Flow::To(clause)
    }

    /// Ends the block.
    pub fn trust(&mut self, clause: Address) {
        match self.state.pending.take() {
            Some(pending) => self.state.places = pending.saved,
            None => {
                self.restore_arguments();
                self.pop(self.arity());
            }
        }
        self.state.level_is_top = true;
        self.goto(clause);
    }

    pub fn take_else(&mut self) {
        if self.state.pending.take().is_none() {
            self.pop(0);
        }
    }

    pub fn get_level(&mut self, to: Place, youngest: bool) {
        if youngest {
            self.settle();
        }
        let is_top = youngest || self.state.level_is_top;
        let level = self.field(if is_top { B } else { B0 });
        let shifted = ins!(self, ishl_imm_s(level, 8));
        let cell = self.plus(shifted, Level::BASE.cell().0 as i64);
        self.set(to, Term::new(cell, if is_top { Kind::Top } else { Kind::Any }));
    }

    pub fn cut(&mut self, place: Option<Place>) {
        let level = match place.map(|place| self.get(place)) {
            None if self.state.level_is_top => None,
            None => Some(self.field(B0)),
            Some(Term { kind: Kind::Top, .. }) => None,
            Some(Term { cell, .. }) => Some(ins!(self, ushr_imm_s(cell, 8))),
        };
        if let Some(level) = level {
            let guarded = self.field(GUARDED);
            let is_plain = ins!(self, icmp(IntCC::UnsignedGreaterThanOrEqual, level, guarded));
            self.leave_unless(is_plain);
            if std::mem::take(&mut self.state.level_is_top) {
                let b = self.field(B);
                self.set_field(B0, b);
            }
            self.pop_to(level);
        }
        self.state.pending = None;
    }

    fn undo_to(&mut self, mark: Value) {
        let (top, (done, _), (again, tr)) = (self.field(TR), self.new_block(0), self.new_block(1));
        let is_done = ins!(self, icmp(IntCC::UnsignedLessThanOrEqual, top, mark));
        self.branch(is_done, true, done);
        self.jump(again, &[top]);
        self.block = again;
        let (entry, (undone, rest)) = (self.load(TRAIL, tr[0], -8), self.new_block(1));
        let has_value = ins!(self, band_imm_s(entry, 1));
        self.fork(has_value, true, |t| {
            t.function.layout.set_cold(t.block);
            let (value, below) = (t.load(TRAIL, tr[0], -16), t.plus(tr[0], -16));
            t.store(HEAP, entry, -1, value);
            t.jump(undone, &[below]);
        });
        self.store(HEAP, entry, 0, entry);
        let below = self.plus(tr[0], -8);
        self.jump(undone, &[below]);
        self.block = undone;
        let has_more = ins!(self, icmp(IntCC::UnsignedGreaterThan, rest[0], mark));
        self.fork(has_more, true, |t| t.jump(again, &rest));
        self.set_field(TR, mark);
        self.jump(done, &[]);
        self.block = done;
    }

    /// Ends the block by backtracking.
    pub fn fail(&mut self) {
        if let Some(pending) = &mut self.state.pending {
            let (mark, alternative) = (pending.mark.take(), pending.label.alternative);
            (self.state.h, self.state.e, self.state.miss) = (pending.h, pending.e, None);
            self.state.places.clear();
            mark.into_iter().for_each(|mark| self.undo_to(mark.cell));
            return self.goto(alternative);
        }
        let (known, fuel) = (self.state.alternative.filter(|&address| self.is_reached(address)), self.state.fuel.cell);
        if let Some(&block) = self.backtracking.get(&known) {
            return self.jump(block, &[fuel]);
        }
        let (block, words) = self.new_block(1);
        self.backtracking.insert(known, block);
        self.jump(block, &[fuel]);
        self.block = block;

        let b = self.field(B);
        let mark = self.load(CHOICES, b, SAVED_TR);
        self.undo_to(mark);
        let [h, e, cp] = [SAVED_H, SAVED_E, SAVED_CP].map(|offset| self.load(CHOICES, b, offset));
        self.set_field(CP, cp);
        self.state = State::new([h, e, words[0]]);
        let floor = self.field(HEAP_FLOOR);
        let is_frozen = ins!(self, icmp(IntCC::UnsignedLessThan, h, floor));
        self.fail_slowly_if(is_frozen);
        match known {
            Some(alternative) => self.goto(alternative),
            None => self.take_alternative(b, cp),
        }
    }

    fn fail_slowly_if(&mut self, condition: Value) {
        self.fork(condition, true, |t| {
            t.function.layout.set_cold(t.block);
            t.exit_to(failure(), 0);
        });
    }

    fn take_alternative(&mut self, b: Value, cp: Value) {
        let alternative = self.load(CHOICES, b, ALTERNATIVE);
        let mut sites: Vec<_> = self
            .plan
            .sites
            .values()
            .filter(|(site, profile)| profile.is_reached && is_alternative(site))
            .map(|&(site, _)| site)
            .collect();
        sites.sort_by_key(|site| (std::cmp::Reverse(site.visits()), site.address));
        let (frequent, others) = sites.split_at(sites.iter().take(4).filter(|site| site.visits() >= self.hot).count());
        for site in frequent {
            let is_there = self.compare(IntCC::Equal, alternative, site.address);
            self.fork(is_there, true, |t| t.goto(site.address));
        }
        let is_range = self.compare(IntCC::Equal, alternative, emulator::NEXT_INTEGER.pc() as usize);
        self.fork(is_range, true, |t| t.next_integer(b, cp));
        let keys: Vec<u64> = others.iter().map(|site| site.address as u64).collect();
        self.choose(alternative, &keys, &mut |t, found| match found {
            Some(number) => t.goto(others[number].address),
            None => t.go_elsewhere(alternative),
        });
    }

    /// The alternative of `between/3`, whose choicepoint saves the variable and a range.
    fn next_integer(&mut self, b: Value, cp: Value) {
        let cell = |number: usize| 8 * (number as i64 - RANGE_CELLS as i64);
        let var = self.load(CHOICES, b, cell(0) - 8);
        let is_spent = self.compare(IntCC::SignedLessThanOrEqual, self.state.fuel.cell, 0);
        self.fail_slowly_if(is_spent);
        let is_attributed = self.lacks_tag(var, Tag::Ref);
        self.fail_slowly_if(is_attributed);
        let contents = self.load(HEAP, var, 0);
        let is_bound = ins!(self, icmp(IntCC::NotEqual, contents, var));
        self.fail_slowly_if(is_bound);
        self.state.fuel.cell = self.plus(self.state.fuel.cell, -1);

        let [value, end, taken] = [NEXT, END, TAKEN].map(|number| self.load(CHOICES, b, cell(number)));
        let [next, taken] = [value, taken].map(|count| self.plus(count, 8));
        self.store(CHOICES, b, cell(NEXT), next);
        self.store(CHOICES, b, cell(TAKEN), taken);
        let (is_last, (ready, _)) = (ins!(self, icmp(IntCC::Equal, next, end)), self.new_block(0));
        self.branch(is_last, false, ready);
        self.pop(1 + RANGE_CELLS);
        self.jump(ready, &[]);
        self.block = ready;
        self.bind(Term::new(var, Kind::Is(Tag::Ref)), Term::new(value, Kind::Is(Tag::Int)));
        self.return_to(cp);
    }
}
