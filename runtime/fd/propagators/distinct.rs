//! Variables that take different values. The arguments are the variables.
//!
//! All three propagators remove a value from the others as soon as one variable takes it. `all_distinct` and `circuit`
//! also remove every value that is in no matching.

use super::flow::{Flow, Graph};
use crate::fd::int::Int;
use crate::fd::kernel::{FAILED, Propagator, Solver, Status, Step, require};
use crate::fd::variable::{HIGH, LOW, View, WORD, positions};
use crate::term::{Cell, Terms};

pub fn take_value(s: &mut Solver, propagator: Propagator, value: Cell) -> Step {
    let (places, mut takers) = (s.places(propagator), 0);
    s.steps += places.len() / 2;
    for at in places {
        let x = s.m.deref(s.at(at));
        match value.as_small() {
            Some(value) if x.is_var() => s.remove(x, value)?,
            Some(_) => takers += usize::from(x == value),
            None if x.is_var() => s.exclude(x, &s.bound(value))?,
            None => takers += usize::from(s.value(x) == s.value(value)),
        }
    }
    require(takers <= 1)
}

pub fn all_different(s: &mut Solver, propagator: Propagator) -> Step<Status> {
    for at in s.places(propagator) {
        let x = s.m.deref(s.at(at));
        if s.value(x).is_some() {
            take_value(s, propagator, x)?;
        }
    }
    Ok(Status::Stable)
}

fn unbound(s: &Solver, propagator: Propagator) -> impl Iterator<Item = View> {
    s.places(propagator).map(|at| s.view(s.at(at))).filter(|x| x.cell.is_var())
}

/// The values of the bound variables have gone from the others already.
pub fn all_distinct(s: &mut Solver, propagator: Propagator) -> Step<Status> {
    let (count, low, high) = unbound(s, propagator)
        .fold((0, HIGH, LOW), |(count, low, high), x| (count + 1, x.low.min(low), x.high.max(high)));
    s.steps += 2 * count;
    if count < 2 {
    } else if low > LOW && high < HIGH && high - low < WORD {
        require(count as i64 <= high - low + 1)?;
        match_in_one_word(s, propagator, low)?;
    } else {
        match_in_general(s, propagator)?;
    }
    Ok(Status::Stable)
}

/// A matching of at most a word's worth of variables and values.
struct Matching {
    domains: [u64; WORD as usize],
    owners: [u8; WORD as usize],
    taken: u64,
}

impl Matching {
    /// The recursion is no deeper than a word is long.
    fn augment(&mut self, x: usize, seen: &mut u64) -> bool {
        if let Some(value) = positions(self.domains[x] & !self.taken).next() {
            (self.owners[value], self.taken) = (x as u8, self.taken | 1 << value);
            return true;
        }
        let untried = self.domains[x] & !*seen;
        *seen |= untried;
        let freed = positions(untried).find(|&value| self.augment(self.owners[value].into(), seen));
        freed.inspect(|&value| self.owners[value] = x as u8).is_some()
    }
}

fn match_in_one_word(s: &mut Solver, propagator: Propagator, base: i64) -> Step {
    let mut matching = Matching { domains: [0; WORD as usize], owners: [0; WORD as usize], taken: 0 };
    let mut cells = [Cell::NIL; WORD as usize];
    for (i, x) in unbound(s, propagator).enumerate() {
        (cells[i], matching.domains[i]) = (x.cell, s.window(&x, base));
        require(matching.augment(i, &mut 0))?;
    }
    let Matching { domains, owners, taken } = matching;
    // From each value, those that a chain of moves leads to, starting with its owner's.
    let mut reach = [0; WORD as usize];
    positions(taken).for_each(|value| reach[value] = domains[usize::from(owners[value])]);
    for via in positions(taken) {
        let onward = reach[via];
        positions(taken).for_each(|value| reach[value] |= onward * (reach[value] >> via & 1));
    }
    let needed = positions(taken).filter(|&value| reach[value] & !taken == 0).fold(0u64, |set, value| set | 1 << value);
    for own in positions(taken) {
        let x = usize::from(owners[own]);
        for value in positions(domains[x] & needed).filter(|&value| reach[value] >> own & 1 == 0) {
            s.remove(cells[x], base + value as i64)?;
        }
    }
    Ok(())
}

/// A variable with more values than there are variables always finds one, so it stays out of the graph.
fn match_in_general(s: &mut Solver, propagator: Propagator) -> Step {
    let all: Vec<View> = unbound(s, propagator).collect();
    let most = Int::Small(all.len() as i64);
    let (tight, loose): (Vec<View>, Vec<View>) = all.iter().partition(|x| x.is_small() && s.size(x) <= most);
    let mut values: Vec<i64> = tight.iter().flat_map(|&x| s.members(x)).collect();
    values.sort_unstable();
    values.dedup();
    let mut choices = Graph::default();
    for &x in &tight {
        choices.add_node(s.members(x).map(|value| values.partition_point(|&other| other < value)));
    }
    s.steps += choices.edges();
    let flow = Flow::find(&choices, &vec![(0, 1); values.len()]).ok_or(FAILED)?;
    for (i, x) in tight.iter().enumerate() {
        for &value in choices.successors(i).iter().filter(|&&value| !flow.allows(i, value)) {
            s.remove(x.cell, values[value])?;
        }
    }
    for value in (0..values.len()).filter(|&value| flow.needs(value)) {
        loose.iter().try_for_each(|x| s.remove(x.cell, values[value]))?;
    }
    Ok(())
}

/// Each variable is the successor of its position, counted from 1, and every position must lead to every other.
pub fn circuit(s: &mut Solver, propagator: Propagator) -> Step<Status> {
    all_distinct(s, propagator)?;
    let (places, mut graph) = (s.places(propagator), Graph::default());
    let count = places.len() as i64;
    for at in places {
        let x = s.view(s.at(at));
        graph.add_node((1..=count).filter(|&next| s.has(&x, next)).map(|next| next as usize - 1));
    }
    s.steps += graph.edges();
    let components = graph.components();
    require(components.iter().all(|&component| component == components[0])).map(|()| Status::Stable)
}
