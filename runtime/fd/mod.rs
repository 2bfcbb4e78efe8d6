//! Constraints over integers: the built-ins behind `library(clpfd)`.
//!
//! All state is in ordinary terms on the heap, so stealing, collecting and copying know nothing of it. Each built-in
//! posts or narrows something and then propagates to a fixpoint.
//!
//! | File | Holds |
//! | --- | --- |
//! | `int`, `domain` | integers with infinities, and sets of them |
//! | `variable`, `narrowing` | a variable's domain on the heap: reading it, and changing it |
//! | `kernel` | waking, queues and the fixpoint |
//! | `propagators/` | one family a file |
//! | `expressions`, `formulas` | from a user's terms to propagators |
//! | `branching` | the choices of labeling |

mod branching;
mod domain;
mod expressions;
mod formulas;
mod int;
mod kernel;
mod narrowing;
mod propagators;
mod variable;

use domain::Domain;
use expressions::Comparison;
use int::Int;
use kernel::{Solver, Step, require, solve};
use propagators::Kind;
use variable::{EVENTS, Event};

use crate::machine::{Effect::Pure, Registry};
use crate::term::{Cell, Error, Store, Terms, atom};

pub fn register(r: &mut Registry) {
    macro_rules! add {
        ($signature:literal, $run:expr, $summary:literal) => {
            r.add($signature, Pure, |m| solve(m, $run), $summary)
        };
    }
    add!("$fd_in(+Variables, +Range)", within, "Restricts each variable to a domain.");
    add!("$fd_compare(+Name, +Left, +Right)", compare, "Posts one of the six comparisons.");
    add!("$fd_formula(+Formula)", |s| s.post_formula(s.m.args::<1>()[0]), "Posts constraints under connectives.");
    add!("$fd_distinct(+Name, +Variables)", distinct, "Posts all_different, all_distinct or circuit.");
    add!("$fd_element(?Index, +List, ?Value)", element, "Posts element/3.");
    add!("$fd_tuples(+Tuples, +Relation)", tuples, "Posts tuples_in/2.");
    add!("$fd_cardinality(+Variables, +KeysAndCounts, +Matches)", cardinality, "Posts global_cardinality/3.");
    add!("$fd_unified(+Attribute, +Other)", unified, "A constrained variable has been bound.");
    add!("$fd_custom(+Constraint, -Propagator)", custom, "Makes a propagator that is written in Prolog.");
    add!("$fd_subscribe(?X, +Propagator)", subscribe, "Makes every change to X wake a propagator.");
    add!("$fd_schedule(+Propagators)", schedule, "Runs propagators.");
    add!("$fd_finite(+Variables)", |s| s.require_finite(s.m.args::<1>()[0]), "All domains are finite, or an error.");
    add!("$fd_choose(+Selection, +Cut, +Variables, -Rest, -Position, -X, -Value)", |s| s.choose(), "The next choice.");
    add!("$fd_at_most(?X, +Value)", at_most, "The lower part of a choice.");
    add!("$fd_above(?X, +Value)", above, "The upper part of a choice.");
    add!("$fd_measure(?X, -Min, -Max, -Size, -Degree)", measure, "The bounds, size and constraint count of X.");
    add!("$fd_range(?X, -Range)", range, "The domain of X.");
    add!("$fd_propagators(?X, -Propagators)", propagators, "The living propagators that wait on X.");
    add!("$fd_runs(+Form, +Set, -Runs)", runs, "A range or an FD set, as a list of Low-High.");
}

fn give(s: &mut Solver, output: Cell, result: Cell) -> Step {
    require(s.m.unify(output, result)?)
}

/// A term that must be an integer or a variable, which it leaves as it is.
fn checked(s: &Solver, x: Cell) -> Step<Cell> {
    if x.is_var() || s.value(x).is_some() { Ok(x) } else { Err(Error::type_error("integer", x).into()) }
}

fn within(s: &mut Solver) -> Step {
    let [variables, range] = s.m.args();
    let (variables, domain) = (s.variables(variables)?, Domain::read(&*s.m, range)?);
    variables.into_iter().try_for_each(|x| match domain.runs() {
        [(low, high)] => s.confine(x, low, high),
        _ => s.restrict(x, &domain),
    })
}

fn compare(s: &mut Solver) -> Step {
    let [name, left, right] = s.m.args();
    let comparison = Comparison::named(s.m.atom_of(name)?);
    s.post_comparison(comparison.ok_or_else(|| Error::domain("scalar_product_relation", name))?, left, right)
}

fn distinct(s: &mut Solver) -> Step {
    let [name, variables] = s.m.args();
    let kind = [Kind::AllDistinct, Kind::Circuit].into_iter().find(|kind| name == kind.name().into());
    let variables = s.variables(variables)?;
    s.post_distinct(kind.unwrap_or(Kind::AllDifferent), &variables)
}

fn element(s: &mut Solver) -> Step {
    let [index, list, value] = s.m.args();
    let index = s.constrain(index)?;
    let list = s.variables(list)?;
    let value = s.constrain(value)?;
    s.clamp(index, 1, list.len() as i64)?;
    s.post(Kind::Element, Event::Domain, &[&[index, value], &list[..]].concat()).map(drop)
}

fn tuples(s: &mut Solver) -> Step {
    let [tuples, relation] = s.m.args();
    let (tuples, rows) = (s.m.list_of(tuples)?, s.rows(relation)?);
    let mut table = None;
    for tuple in tuples {
        let tuple = s.variables(tuple)?;
        if table.is_none_or(|(width, _)| width != tuple.len()) {
            let fitting = rows.iter().filter(|row| row.len() == tuple.len());
            let fitting: Vec<Cell> = fitting.map(|row| s.m.compound(atom!("row"), row)).collect();
            table = Some((tuple.len(), s.m.list(&fitting)));
        }
        let arguments: Vec<Cell> = table.map(|(_, rows)| rows).into_iter().chain(tuple).collect();
        s.post(Kind::Tuple, Event::Domain, &arguments)?;
    }
    Ok(())
}

fn cardinality(s: &mut Solver) -> Step {
    let [variables, pairs, matches] = s.m.args();
    let (variables, pairs) = (s.variables(variables)?, s.variables(pairs)?);
    let keys: Vec<Cell> = pairs.iter().copied().step_by(2).collect();
    variables.iter().try_for_each(|&x| s.keep_supported(x, &keys))?;
    let arguments = [&[matches, Cell::small(pairs.len() as i64 / 2)], &pairs[..], &variables[..]].concat();
    s.post(Kind::Cardinality, Event::Domain, &arguments).map(drop)
}

fn unified(s: &mut Solver) -> Step {
    let [attribute, other] = s.m.args();
    if s.m.functor(attribute) != Some(s.names.record) {
        return Err(Error::expected("clpfd_attribute", attribute).into());
    }
    s.unified(attribute.index(), other)
}

fn custom(s: &mut Solver) -> Step {
    let [constraint, output] = s.m.args();
    let propagator = s.make(Kind::Custom, &[constraint]);
    give(s, output, propagator.term())
}

fn subscribe(s: &mut Solver) -> Step {
    let [x, propagator] = s.m.args();
    let propagator = s.propagator(propagator)?;
    if x.is_var() {
        let x = s.constrain(x)?;
        s.subscribe(propagator, x, Event::Domain);
    }
    Ok(())
}

fn schedule(s: &mut Solver) -> Step {
    let [list] = s.m.args();
    s.m.list_of(list)?.into_iter().try_for_each(|term| s.propagator(term).map(|propagator| s.schedule(propagator)))
}

fn at_most(s: &mut Solver) -> Step {
    let [x, value] = s.m.args();
    s.at_most(x, &s.bound(value))
}

fn above(s: &mut Solver) -> Step {
    let [x, value] = s.m.args();
    s.at_least(x, &s.bound(value).next())
}

/// The degree takes long to find, so it is left out unless it is asked for with a variable.
fn measure(s: &mut Solver) -> Step {
    let [x, min, max, size, degree] = s.m.args();
    let (view, (low, high)) = (s.view(checked(s, x)?), s.bounds(x));
    for (output, value) in [(min, low), (max, high), (size, s.size(&view))] {
        let value = Int::term(&value, s.m);
        give(s, output, value)?;
    }
    if degree.is_var() { give(s, degree, Cell::small(s.degree(&view) as i64)) } else { Ok(()) }
}

fn range(s: &mut Solver) -> Step {
    let [x, output] = s.m.args();
    let range = s.range_term(&s.domain(&s.view(checked(s, x)?)));
    give(s, output, range)
}

fn propagators(s: &mut Solver) -> Step {
    let [x, output] = s.m.args();
    let (record, mut found) = (s.record(x), Vec::new());
    for event in EVENTS.into_iter().filter(|_| record != 0) {
        found.extend(s.waiting(record, event).filter(|&p| s.counts_for(p, event)).map(|p| p.term()));
    }
    let list = s.m.list(&found);
    give(s, output, list)
}

fn runs(s: &mut Solver) -> Step {
    let [form, set, output] = s.m.args();
    let domain = if form == atom!("range").into() { Domain::read(&*s.m, set)? } else { Domain::read_set(&*s.m, set)? };
    let mut runs = Vec::new();
    for (low, high) in domain.runs() {
        let ends = [low.term(s.m), high.term(s.m)];
        runs.push(s.m.compound(crate::term::Atom::MINUS, &ends));
    }
    let list = s.m.list(&runs);
    give(s, output, list)
}
