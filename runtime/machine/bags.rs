//! The results that `findall/3` and the reducers have collected so far.
//!
//! Bags are not backtrackable, so they belong to the task. A stolen task starts an empty part for
//! each bag that was open, and a join adds the parts to the owner's bags in order.

use std::cmp::Ordering;

use super::{Level, Machine};
use crate::term::{Atom, Attributes, Cell, Error, Functor, Number, Store, Tag, TermBuf, Terms, arith, copy_out};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum BagKind {
    List,
    Count,
    Sum,
    /// The first `Key-Value` whose key no later one beats in this direction.
    Best(Ordering),
}

pub struct Bag {
    kind: BagKind,
    /// The youngest choicepoint when it was opened.
    level: Level,
    /// A part of a bag that was opened further left. A part of a sum keeps its terms apart, since
    /// adding floats in another order would give another result.
    is_part: bool,
    count: u64,
    sum: Number,
    /// A list, ready to be appended to a heap. Its first cell starts the block.
    terms: TermBuf,
    last_tail: Option<usize>,
}

impl Bag {
    fn new(kind: BagKind, level: Level, is_part: bool) -> Bag {
        Bag { kind, level, is_part, count: 0, sum: Number::Int(0), terms: TermBuf::default(), last_tail: None }
    }

    pub fn bytes(&self) -> usize {
        8 * self.terms.0.len()
    }

    pub fn cells(&self) -> &[Cell] {
        &self.terms.0
    }

    fn list(&self) -> Cell {
        self.last_tail.map_or(Cell::NIL, |_| Cell::pointer(Tag::List, 0))
    }

    /// Makes the list cell at `first` the next one, and the cell `last_tail` the open end.
    fn link(&mut self, first: usize, last_tail: usize) {
        if let Some(tail) = self.last_tail.replace(last_tail) {
            self.terms.0[tail] = Cell::pointer(Tag::List, first);
        }
    }

    #[inline]
    fn push(&mut self, source: &mut [Cell], term: Cell) {
        let at = self.terms.0.len();
        self.terms.0.extend_from_slice(&[Cell::NIL; 2]);
        self.terms.0[at] = copy_out(source, term, &mut self.terms, Attributes::Keep);
        self.link(at, at + 1);
    }

    /// Keeps the better of the first pair and the second, if there are two.
    fn keep_best(&mut self, wanted: Ordering, iso: bool) {
        let &[old, new] = &self.terms.elements(self.list()).0[..] else { return };
        let key = |pair| self.terms.arguments(pair).first().copied().unwrap_or(pair);
        let by_value = self.terms.as_number(key(new)).zip(self.terms.as_number(key(old)));
        let order = by_value.map_or_else(
            || Some(crate::term::compare(&self.terms.0, key(new), key(old), iso)),
            |(a, b)| arith::compare(&a, &b),
        );
        let mut both = std::mem::take(&mut self.terms);
        self.last_tail = None;
        self.push(&mut both.0, if order == Some(wanted) { new } else { old });
    }
}

impl Machine {
    pub fn open_bag(&mut self, kind: BagKind) {
        self.bags.push(Bag::new(kind, self.b, false));
    }

    fn no_bag() -> Error {
        Error::existence("bag", "findall")
    }

    #[inline]
    pub fn add_to_bag(&mut self, term: Cell) -> Result<(), Error> {
        let bag = self.bags.last_mut().ok_or_else(Machine::no_bag)?;
        bag.count += 1;
        match bag.kind {
            BagKind::Count => {}
            BagKind::Sum if self.heap.slice::<Cell>(self.h).as_number(term).is_none() => {
                return Err(Error::expected("number", self.deref(term)));
            }
            BagKind::Sum if !bag.is_part => self.add_to_sum(self.bags.len() - 1, self.evaluate(term)?)?,
            kind => {
                let before = bag.terms.0.len();
                bag.push(self.heap.slice_mut(self.h), term);
                let added = bag.terms.0.len() - before;
                if let BagKind::Best(wanted) = kind {
                    bag.keep_best(wanted, self.settings.iso);
                }
                self.charge(added / 32);
            }
        }
        Ok(())
    }

    fn add_to_sum(&mut self, bag: usize, number: Number) -> Result<(), Error> {
        if let (Number::Int(sum), &Number::Int(term)) = (&mut self.bags[bag].sum, &number)
            && let Some(total) = sum.checked_add(term)
        {
            *sum = total;
            return Ok(());
        }
        self.bags[bag].sum = self.apply(Functor::new(Atom::PLUS, 2), &[self.bags[bag].sum.clone(), number])?;
        Ok(())
    }

    /// The result, if the bag has one. A list ends in `tail`.
    pub fn close_bag(&mut self, tail: Cell) -> Result<Option<Cell>, Error> {
        let bag = self.bags.pop_if(|bag| !bag.is_part).ok_or_else(Machine::no_bag)?;
        self.admit_cells(bag.terms.0.len())?;
        let at = self.append(&bag.terms.0);
        Ok(match (bag.kind, bag.last_tail) {
            (BagKind::Count, _) => Some(self.integer(bag.count as i64)),
            (BagKind::Sum, _) => Some(self.number(&bag.sum)),
            (BagKind::Best(_), found) => found.map(|_| self.cells()[at]),
            (BagKind::List, None) => Some(tail),
            (BagKind::List, Some(last_tail)) => {
                self.cells_mut()[at + last_tail] = tail;
                Some(bag.list().shifted(at))
            }
        })
    }

    /// Drops the bags that were opened after a choicepoint was pushed.
    pub(super) fn drop_bags(&mut self, level: Level) {
        while self.bags.pop_if(|bag| bag.level >= level).is_some() {}
    }

    /// Empty parts of the bags that are open at a choicepoint.
    pub(super) fn bag_parts(&self, level: Level) -> Vec<Bag> {
        self.bags.iter().take_while(|bag| bag.level < level).map(|bag| Bag::new(bag.kind, bag.level, true)).collect()
    }

    pub(super) fn take_bag_parts(&mut self) -> Vec<Bag> {
        let own = self.bags.split_off(self.bags.iter().take_while(|bag| bag.is_part).count());
        std::mem::replace(&mut self.bags, own)
    }

    /// Adds the parts that the next task to the right has filled.
    pub(super) fn add_bag_parts(&mut self, parts: Vec<Bag>) -> Result<(), Error> {
        debug_assert_eq!(parts.len(), self.bags.len());
        for (number, part) in parts.into_iter().enumerate() {
            let bag = &mut self.bags[number];
            bag.count += part.count;
            let Some(last_tail) = part.last_tail else { continue };
            if bag.kind == BagKind::Sum && !bag.is_part {
                for term in part.terms.elements(part.list()).0 {
                    self.add_to_sum(number, arith::evaluate(&part.terms.0, term, self)?)?;
                }
                continue;
            }
            let at = bag.terms.append(&part.terms.0);
            bag.link(at, at + last_tail);
            if let BagKind::Best(wanted) = bag.kind {
                bag.keep_best(wanted, self.settings.iso);
            }
        }
        Ok(())
    }
}
