//! `global_cardinality`: how many variables take each value.
//!
//! The arguments are `Matches, Keys, Key1, Count1, ..., X1, ...`. `Keys` is the number of pairs, and the variables
//! take no other values. If `Matches` is 1, every value that is in no assignment is removed.

use super::flow::{Flow, Graph};
use crate::fd::int::Int;
use crate::fd::kernel::{FAILED, Propagator, Solver, Status, Step};
use crate::term::Cell;

pub fn cardinality(s: &mut Solver, propagator: Propagator) -> Step<Status> {
    let [matches, keys] = s.arguments(propagator);
    let (places, keys) = (s.places(propagator), keys.index());
    let (pairs, first) = (places.start + 2, places.start + 2 + 2 * keys);
    let values: Vec<Int> = (0..keys).map(|key| s.bound(s.at(pairs + 2 * key))).collect();
    let counts: Vec<Cell> = (0..keys).map(|key| s.at(pairs + 2 * key + 1)).collect();
    let variables: Vec<Cell> = (first..places.end).map(|at| s.at(at)).collect();
    s.steps += keys * variables.len() / 2;

    let (mut choices, mut tallies) = (Graph::default(), vec![(0, 0); keys]);
    for (i, &x) in variables.iter().enumerate() {
        let x = s.view(x);
        choices.add_node((0..keys).filter(|&key| s.contains(&x, &values[key])));
        for &key in choices.successors(i) {
            tallies[key] = (tallies[key].0 + i64::from(!x.cell.is_var()), tallies[key].1 + 1);
        }
    }
    for (&count, &(certain, possible)) in counts.iter().zip(&tallies) {
        s.clamp(count, certain, possible)?;
    }
    let total = variables.len() as i64;
    let quotas: Vec<(i64, i64)> =
        counts.iter().map(|&count| s.view(count)).map(|n| (n.low.max(0), n.high.min(total))).collect();
    let (least, most) = quotas.iter().fold((0, 0), |sums, quota| (sums.0 + quota.0, sums.1 + quota.1));
    for (&count, &(low, high)) in counts.iter().zip(&quotas) {
        s.clamp(count, total - (most - high), total - (least - low))?;
    }

    let flow = if matches == Cell::small(1) {
        let quotas: Vec<_> = quotas.iter().map(|&(low, high)| (low as usize, high as usize)).collect();
        Some(Flow::find(&choices, &quotas).ok_or(FAILED)?)
    } else {
        None
    };
    for (i, &x) in variables.iter().enumerate().filter(|&(i, _)| choices.successors(i).len() > 1) {
        for &key in choices.successors(i) {
            if quotas[key].1 == tallies[key].0 || flow.as_ref().is_some_and(|flow| !flow.allows(i, key)) {
                s.exclude(x, &values[key])?;
            } else if quotas[key].0 == tallies[key].1 {
                s.fix(x, &values[key])?;
            }
        }
    }
    Ok(if tallies.iter().all(|(certain, possible)| certain == possible) { Status::Entailed } else { Status::Unsure })
}
