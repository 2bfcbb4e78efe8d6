//! The primitives under the tracer, the trees and the complete strategies, which all interpret the program's clauses.

use orlog_compiler::passes::andorra::{Twins, calls_of};

use super::Effect::{Barrier, Logged, Pure, Read};
use super::{REGISTRY, Registry};
use crate::machine::Machine;
use crate::program::{Candidates, Clause, ClauseKind, MAX_ARITY, PredicateRef, Property, Source, principal_key};
use crate::term::{Atom, Cell, Error, Functor, Outcome, Store, Terms, atom};

/// The clauses of a larger predicate are found by its index, and are not numbered.
const MOST_NUMBERED: usize = 4096;

pub(super) fn register(r: &mut Registry) {
    r.add("$callee(+Module, +Goal, -Home, -Head)", Pure, callee, "Goal calls plain clauses of the program.");
    r.add("$candidates(+Home, +Head, -Clauses)", Read, candidates, "Those that the first argument allows.");
    r.add("$rule_bodies(+Home, +Name, +Arity, -Pairs)", Read, rule_bodies, "Source-Body for each rule.");
    r.add("$is_free(+Module, +Goal)", Pure, is_free, "Goal may run early under the Andorra rule.");
    r.add("$is_logged(+Goal)", Pure, is_logged, "Goal calls a built-in whose effect is logged.");
    r.add("$set_traced(+Boolean)", Barrier, set_traced, "Leads the program's calls to the tracer, or back.");
    r.add("$is_traced", Pure, |m| Ok(m.world().program.is_traced()), "The program's calls lead to the tracer.");
    r.add("$own_clauses(+Module, +Goal)", Pure, own_clauses, "Runs a traced predicate's compiled code.");
    r.add("$backtrace(-Clauses)", Pure, backtrace, "Indicator-Source for each clause running at the last throw.");
}

fn definition(m: &mut Machine, module: Cell, functor: Option<Functor>) -> Option<PredicateRef> {
    let name = m.predicate(module.as_atom()?, functor.filter(|functor| functor.arity() <= MAX_ARITY)?);
    m.world().program.definition(name)
}

fn called(m: &mut Machine) -> Option<PredicateRef> {
    let [module, goal] = m.args();
    definition(m, module, m.callable(goal))
}

/// In Head, the meta-arguments carry the caller's module, as they do in a call.
fn callee(m: &mut Machine) -> Outcome {
    let [module, goal, home, head] = m.args();
    let is_plain = |predicate: &PredicateRef| !predicate.is(Property::Matching) && !predicate.is(Property::Tabled);
    let Some(predicate) = called(m).filter(is_plain) else { return Ok(false) };
    if predicate.module != Atom::USER && m.world().program.is_library(predicate.module) {
        return Ok(false);
    }
    let mut passed = goal;
    if predicate.is(Property::Meta) {
        let mut arguments = m.arguments(goal).to_vec();
        for i in predicate.meta_arguments() {
            if m.matches::<2>(arguments[i], Atom::COLON).is_none() {
                arguments[i] = m.compound(Atom::COLON, &[module, arguments[i]]);
            }
        }
        passed = m.goal(predicate.functor.name(), &arguments);
    }
    Ok(m.unify(home, predicate.module.into())? && m.unify(head, passed)?)
}

/// `File:Line`, or `none`.
fn source_term(m: &mut Machine, source: Option<Source>) -> Cell {
    let place = |Source { file, line }| m.compound(Atom::COLON, &[file.into(), Cell::small(line.into())]);
    source.map_or(atom!("none").into(), place)
}

/// Each is a fresh `clause(Head, Body, Number, Source)`.
fn candidates(m: &mut Machine) -> Outcome {
    let [_, head, list] = m.args();
    let Some(predicate) = called(m) else { return Ok(false) };
    m.note_clauses_read(predicate)?;
    let table = &predicate.clauses;
    let mut clauses: Vec<(i64, Clause)> = match table.count() {
        ..=MOST_NUMBERED => (1..).zip(table.living()).collect(),
        _ => match table.candidates(m.cells(), m.arguments(head)) {
            Candidates::One(clause) => vec![(0, clause)],
            Candidates::Many(span) => span.living(table.version.current()).map(|clause| (0, clause)).collect(),
        },
    };
    let first_key = |cells: &[Cell], arguments: &[Cell]| {
        let first = arguments.first().map(|&first| cells.deref(first));
        first.filter(|first| first.as_inline_float().is_none()).map_or(0, |first| principal_key(cells, first))
    };
    let key = first_key(m.cells(), m.arguments(head));
    clauses.retain(|(_, clause)| key == 0 || [0, key].contains(&first_key(clause.cells(), clause.arguments())));
    m.admit_cells(clauses.iter().map(|(_, clause)| clause.cells().len() + 10).sum())?;
    let describe = |(number, clause): (i64, Clause)| {
        let ((head, body), source) = (m.instantiate(predicate, clause), source_term(m, clause.source()));
        m.compound(atom!("clause"), &[head, body, Cell::small(number), source])
    };
    let items: Vec<Cell> = clauses.into_iter().map(describe).collect();
    let items = m.list(&items);
    m.unify(list, items)
}

fn rule_bodies(m: &mut Machine) -> Outcome {
    let [home, name, arity, list] = m.args();
    let arity = usize::try_from(m.integer_of(arity)?).ok().filter(|&arity| arity <= MAX_ARITY);
    let functor = arity.zip(name.as_atom()).map(|(arity, name)| Functor::new(name, arity));
    let Some(predicate) = definition(m, home, functor) else { return Ok(false) };
    m.note_clauses_read(predicate)?;
    let is_rule = |clause: &Clause| matches!(clause.kind(), ClauseKind::Rule | ClauseKind::Matching);
    let describe = |clause: Clause| {
        let (mut body, source) = (m.instantiate(predicate, clause).1, source_term(m, clause.source()));
        if let Some(parts) = m.matches::<2>(body, Atom::RULE).filter(|_| clause.kind() == ClauseKind::Matching) {
            body = m.compound(Atom::COMMA, &parts);
        }
        m.compound(Atom::MINUS, &[source, body])
    };
    let items: Vec<Cell> = predicate.clauses.living().filter(is_rule).map(describe).collect();
    let items = m.list(&items);
    m.unify(list, items)
}

fn is_free(m: &mut Machine) -> Outcome {
    let [module, goal] = m.args();
    let (module, program) = (m.atom_of(module)?, &m.world().program);
    let is_textbook = module == atom!("$textbook");
    Ok(calls_of(m.cells(), goal)
        .is_some_and(|calls| is_textbook || calls.into_iter().all(|functor| program.twin(module, functor).is_some())))
}

fn is_logged(m: &mut Machine) -> Outcome {
    let builtin = m.callable(m.args::<1>()[0]).and_then(|functor| REGISTRY.get(functor));
    Ok(builtin.is_some_and(|builtin| builtin.effect == Logged))
}

fn set_traced(m: &mut Machine) -> Outcome {
    m.world().program.set_traced(m.args::<1>()[0] == Cell::TRUE);
    Ok(true)
}

fn own_clauses(m: &mut Machine) -> Outcome {
    let [_, goal] = m.args();
    let predicate = called(m).ok_or_else(|| Error::expected("callable", goal))?;
    m.call_own_clauses(predicate, goal);
    Ok(true)
}

fn backtrace(m: &mut Machine) -> Outcome {
    let ([list], clauses) = (m.args(), m.backtrace());
    let describe = |(predicate, source): (PredicateRef, _)| {
        let (mut name, source) = (m.indicator(predicate.functor), source_term(m, source));
        if predicate.module != Atom::USER {
            name = m.compound(Atom::COLON, &[predicate.module.into(), name]);
        }
        m.compound(Atom::MINUS, &[name, source])
    };
    let items: Vec<Cell> = clauses.into_iter().map(describe).collect();
    let items = m.list(&items);
    m.unify(list, items)
}
