//! Predicate names that are close to one that does not exist.

use super::Effect::Leftmost;
use super::Registry;
use super::modules::indicated;
use super::reflection::{listed, system_functors};
use crate::machine::Machine;
use crate::term::{Atom, Cell, Functor, Outcome, Store};

pub(super) fn register(r: &mut Registry) {
    r.add("$similar_predicates(+Module, +Indicator, -Similar)", Leftmost, similar, "What may have been meant.");
}

const MOST_SUGGESTIONS: usize = 4;

/// The fewest insertions, deletions, replacements and swaps of neighbours that turn `a` into `b`.
fn distance(a: &[char], b: &[char]) -> usize {
    let (mut before, mut above): (Vec<usize>, Vec<usize>) = (Vec::new(), (0..=b.len()).collect());
    for i in 0..a.len() {
        let mut row = vec![i + 1];
        for j in 0..b.len() {
            let mut cost = (above[j] + usize::from(a[i] != b[j])).min(above[j + 1] + 1).min(row[j] + 1);
            if i > 0 && j > 0 && a[i] == b[j - 1] && a[i - 1] == b[j] {
                cost = cost.min(before[j - 1] + 1);
            }
            row.push(cost);
        }
        before = std::mem::replace(&mut above, row);
    }
    above[b.len()]
}

/// Case and underscores do not count, so `sumList` is as good as `sum_list`.
fn letters(functor: Functor) -> Vec<char> {
    functor.name().text().chars().filter(|&c| c != '_').flat_map(char::to_lowercase).take(64).collect()
}

fn similar(m: &mut Machine) -> Outcome {
    let [module, indicator, list] = m.args();
    let (module, wanted) = indicated(m, m.atom_of(module)?, indicator)?;
    let program = &m.world().program;
    let spelled = letters(wanted);
    let reach = (spelled.len() / 3).min(2);
    let rank = |functor: Functor| {
        let steps = distance(&spelled, &letters(functor));
        let same_arity = functor.arity() == wanted.arity();
        (steps == 0 || (same_arity && steps <= reach)).then_some((steps, !same_arity))
    };
    let own = [module, Atom::USER].into_iter().flat_map(|home| listed(program, home, None));
    let near = own.chain(system_functors()).filter(|&functor| functor != wanted);
    let mut found: Vec<_> = near.filter_map(|functor| Some((rank(functor)?, None, functor))).collect();
    for home in program.module_names().into_iter().filter(|&home| home != module && !program.is_library(home)) {
        if listed(program, home, Some(wanted.name())).contains(&wanted) {
            found.push(((0, false), Some(home), wanted));
        }
    }
    found.sort_by_key(|&(rank, ..)| rank);
    let best = found.first().map(|&((steps, _), ..)| steps.max(1));
    let mut chosen = Vec::new();
    for ((steps, _), home, functor) in found {
        if Some(steps) <= best && chosen.len() < MOST_SUGGESTIONS && !chosen.contains(&(home, functor)) {
            chosen.push((home, functor));
        }
    }
    let describe = |(home, functor): (Option<Atom>, Functor)| {
        let indicator = m.indicator(functor);
        home.map_or(indicator, |home| m.compound(Atom::COLON, &[home.into(), indicator]))
    };
    let items: Vec<Cell> = chosen.into_iter().map(describe).collect();
    let items = m.list(&items);
    m.unify(list, items)
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_swap_of_neighbours_is_one_step() {
        let steps = |a: &str, b: &str| super::distance(&a.chars().collect::<Vec<_>>(), &b.chars().collect::<Vec<_>>());
        assert_eq!([steps("lenght", "length"), steps("apend", "append"), steps("", "abc")], [1, 1, 3]);
    }
}
