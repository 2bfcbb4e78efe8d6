//! How far the oldest choicepoints have got through their alternatives, for a report of progress.
//!
//! A range knows what it has left, and so does a predicate that picks from a list. Other
//! choicepoints do not, and one of those hides all that are younger, since it may run them again
//! any number of times.

use super::ranges::{END, LIST, NEXT, RANGE_CELLS, is_range, small};
use super::stacks::{FIXED, Frame};
use super::{Level, Machine, emulator};
use crate::program::Span;
use crate::term::{Cell, Tag, Terms};

/// Younger enumerations would hardly change an estimate.
const MOST_ENUMERATIONS: usize = 4;
const MOST_EXAMINED: usize = 64;
const DEEPEST_CALL: usize = 1 << 10;
/// A longer list may be cyclic.
const LONGEST_LIST: u64 = 1 << 22;
/// A range this long stands for an endless one.
const ENDLESS: u64 = 1 << 50;

#[derive(Clone, Copy)]
pub struct Enumeration {
    /// The same from its first alternative to its last, in whichever machine is the root.
    pub identity: [usize; 3],
    /// The alternatives after the one that is running.
    pub left: u64,
}

struct Survey<'a> {
    machine: &'a Machine,
    /// The choicepoints, frames and list cells that it has visited.
    steps: u64,
}

impl Machine {
    /// The root's outermost enumerations, oldest first, and the steps that it took to find them.
    pub fn enumerations(&self) -> (Vec<Enumeration>, u64) {
        let (mut oldest, mut count) = ([Level::BASE; MOST_EXAMINED], 0);
        for level in self.levels_from(self.b) {
            oldest[count % MOST_EXAMINED] = level;
            count += 1;
        }
        let oldest = &mut oldest[..count.min(MOST_EXAMINED)];
        oldest.sort();
        let mut survey = Survey { machine: self, steps: count as u64 };
        (survey.enumerations(oldest), survey.steps)
    }
}

impl Survey<'_> {
    fn enumerations(&mut self, mut levels: &[Level]) -> Vec<Enumeration> {
        let (m, mut found) = (self.machine, Vec::new());
        let origin = |level| (m.own_alternative(level), m.choice(level).e, m.choice(level).cp);
        while let Some(&level) = levels.first().filter(|_| found.len() < MOST_ENUMERATIONS) {
            let (alternative, e, cp) = origin(level);
            let mut count = 1;
            let left = if is_range(alternative) {
                // A part that was stolen and joined lies on top of the range that it came from.
                count = levels.iter().take_while(|&&part| origin(part) == origin(level)).count();
                self.left_in_range(&levels[..count])
            } else if m.choice(level).stamp & FIXED != 0 {
                levels = &levels[1..];
                continue;
            } else {
                self.left_in_list(m.saved(level))
            };
            levels = &levels[count..];
            match left {
                Some(left) => found.push(Enumeration { identity: [level.0, e, cp as usize], left }),
                None if !is_range(alternative) && levels.first().is_some_and(|&next| self.encloses(level, next)) => {}
                None => break,
            }
        }
        found
    }

    /// Whether the younger choicepoint was made inside the older one's branch, as in a loop that is
    /// driven by failure. The older one's alternative is then what follows the loop, not a repeat of it.
    fn encloses(&mut self, older: Level, younger: Level) -> bool {
        let m = self.machine;
        let (outer, inner) = (m.choice(older), m.choice(younger));
        let is_within_clause = m.own_alternative(older) == outer.cp;
        let callers = m.frames_from(Frame { top: inner.e, cp: inner.cp }).take(DEEPEST_CALL);
        let mut callers = callers.take_while(|frame| frame.top >= outer.e).inspect(|_| self.steps += 1);
        callers.any(|frame| frame.top == outer.e && (is_within_clause || frame.cp == outer.cp))
    }

    fn left_in_range(&mut self, parts: &[Level]) -> Option<u64> {
        let m = self.machine;
        let field = |level, index| small(m.saved(level)[m.saved(level).len() - RANGE_CELLS + index]);
        let stolen = m.speculation.joins.iter().filter(|join| parts.contains(&join.level)).filter_map(|join| join.part);
        let next = stolen.map(|[next, _]| next).chain(parts.iter().map(|&part| field(part, NEXT))).min()?;
        let (alternative, end) = (m.own_alternative(parts[0]), field(parts[0], END));
        if alternative == emulator::NEXT_CELL.pc() {
            self.length(m.saved(parts[0])[LIST])?.checked_sub(next as u64)
        } else if alternative == emulator::NEXT_CLAUSE.pc() {
            Some(Span { next: next as usize, end: end as usize }.slots() as u64)
        } else {
            Some(end.abs_diff(next)).filter(|&left| left < ENDLESS)
        }
    }

    /// A predicate that picks from a list has just made one argument the same as the list's first
    /// element or, if it keeps that element apart for the sake of indexing, as another argument.
    fn left_in_list(&mut self, saved: &[Cell]) -> Option<u64> {
        let m = self.machine;
        let arguments: Vec<Cell> = saved.iter().take(8).map(|&argument| m.deref(argument)).collect();
        let mut lists = arguments.iter().copied().filter(|argument| argument.tag() == Tag::List);
        if let Some(list) = lists.clone().find(|list| arguments.contains(&m.deref(m.cells()[list.index()]))) {
            return Some(self.length(list)? - 1);
        }
        let rest = lists.next()?;
        let is_pick = |at: usize| arguments[at] != rest && arguments[..at].contains(&arguments[at]);
        (0..arguments.len()).any(is_pick).then(|| self.length(rest))?
    }

    /// `None` unless the list is proper.
    fn length(&mut self, list: Cell) -> Option<u64> {
        let m = self.machine;
        let (mut rest, mut length) = (m.deref(list), 0);
        while rest.tag() == Tag::List && length < LONGEST_LIST {
            (rest, length) = (m.deref(m.cells()[rest.index() + 1]), length + 1);
        }
        self.steps += length;
        (rest == Cell::NIL).then_some(length)
    }
}
