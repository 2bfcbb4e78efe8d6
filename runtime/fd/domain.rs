//! Any set of integers, as a value off the heap. It serves the cases that bounds and bits do not.

use super::int::{Int, ZERO};
use crate::term::{Cell, Error, Terms, atom, is_cyclic};

/// Runs in ascending order, none empty, with a gap after each.
#[derive(Clone, PartialEq, Eq, Debug, Default)]
pub struct Domain(Vec<(Int, Int)>);

impl Domain {
    /// The union of any runs.
    pub fn new(mut runs: Vec<(Int, Int)>) -> Domain {
        runs.retain(|(low, high)| low <= high && *low != Int::Sup && *high != Int::Inf);
        runs.sort();
        runs.dedup_by(|later, earlier| {
            let touches = later.0 <= earlier.1.next();
            if touches && later.1 > earlier.1 {
                earlier.1 = later.1.clone();
            }
            touches
        });
        Domain(runs)
    }

    pub fn interval(low: Int, high: Int) -> Domain {
        Domain::new(vec![(low, high)])
    }

    /// Reads `N`, `Low..High` and `A \/ B`.
    pub fn read(terms: &impl Terms, whole: Cell) -> Result<Domain, Error> {
        let wrong = || Error::domain("clpfd_domain", whole);
        let bound = |term: Cell| match Int::of_bound(terms, term) {
            None if term.is_var() => Err(Error::instantiation()),
            found => found.ok_or_else(wrong),
        };
        if is_cyclic(terms.cells(), whole) {
            return Err(wrong());
        }
        let (mut runs, mut pending) = (Vec::new(), vec![terms.deref(whole)]);
        while let Some(term) = pending.pop() {
            if let Some([left, right]) = terms.matches(term, atom!("\\/")) {
                pending.extend([right, left]);
            } else if let Some([low, high]) = terms.matches(term, atom!("..")) {
                runs.push((bound(low)?, bound(high)?));
            } else {
                let value = Some(bound(term)?).filter(Int::is_finite).ok_or_else(wrong)?;
                runs.push((value.clone(), value));
            }
        }
        Ok(Domain::new(runs))
    }

    /// Reads an FD set: `empty`, `from_to(Low, High)` or `split(Hole, Left, Right)`, with `n(N)` for a finite bound.
    pub fn read_set(terms: &impl Terms, whole: Cell) -> Result<Domain, Error> {
        let wrong = |term: Cell| if term.is_var() { Error::instantiation() } else { Error::type_error("fdset", whole) };
        let bound = |term: Cell| match terms.matches(term, atom!("n")) {
            Some([value]) => Int::of(terms, value).ok_or_else(|| wrong(value)),
            None => Int::of_bound(terms, term).filter(|bound| !bound.is_finite()).ok_or_else(|| wrong(term)),
        };
        if is_cyclic(terms.cells(), whole) {
            return Err(wrong(whole));
        }
        let (mut runs, mut pending) = (Vec::new(), vec![terms.deref(whole)]);
        while let Some(term) = pending.pop() {
            if let Some([_, left, right]) = terms.matches(term, atom!("split")) {
                pending.extend([right, left]);
            } else if let Some([low, high]) = terms.matches(term, atom!("from_to")) {
                runs.push((bound(low)?, bound(high)?));
            } else if term != atom!("empty").into() {
                return Err(wrong(term));
            }
        }
        Ok(Domain::new(runs))
    }

    pub fn runs(&self) -> &[(Int, Int)] {
        &self.0
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn size(&self) -> Int {
        self.0.iter().fold(ZERO, |sum, (low, high)| &sum + &(high - low).next())
    }

    pub fn contains(&self, value: &Int) -> bool {
        self.0.get(self.0.partition_point(|(_, high)| high < value)).is_some_and(|(low, _)| low <= value)
    }

    pub fn intersection(&self, other: &Domain) -> Domain {
        let (mut runs, mut i, mut j) = (Vec::new(), 0, 0);
        while let (Some(a), Some(b)) = (self.0.get(i), other.0.get(j)) {
            let (low, high) = ((&a.0).max(&b.0), (&a.1).min(&b.1));
            if low <= high {
                runs.push((low.clone(), high.clone()));
            }
            if a.1 < b.1 { i += 1 } else { j += 1 }
        }
        Domain(runs)
    }

    pub fn union(&self, other: &Domain) -> Domain {
        Domain::new([self.runs(), other.runs()].concat())
    }

    pub fn complement(&self) -> Domain {
        let starts = [Int::Inf].into_iter().chain(self.0.iter().map(|(_, high)| high.next()));
        let ends = self.0.iter().map(|(low, _)| low.previous()).chain([Int::Sup]);
        Domain::new(starts.zip(ends).collect())
    }

    pub fn negated(&self) -> Domain {
        Domain(self.0.iter().rev().map(|(low, high)| (-high, -low)).collect())
    }

    pub fn shifted(&self, distance: &Int) -> Domain {
        Domain(self.0.iter().map(|(low, high)| (low + distance, high + distance)).collect())
    }
}
