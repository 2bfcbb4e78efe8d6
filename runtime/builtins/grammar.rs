//! Calling and translating grammar rules.

use orlog_compiler::syntax::grammar::{GrammarError, is_control, translate_body, translate_rule};

use super::Effect::Pure;
use super::Registry;
use crate::machine::Machine;
use crate::term::{Atom, Cell, Error, Outcome, Store, Tag, Terms};

pub(super) fn register(r: &mut Registry) {
    r.add("phrase(:Body, ?List)", Pure, phrase_all, "The grammar body describes List.");
    r.add("phrase(:Body, ?List, ?Rest)", Pure, phrase, "The grammar body describes List up to Rest.");
    r.add("call_dcg(:Body, ?State0, ?State)", Pure, call_dcg, "Like phrase/3, for states that need not be lists.");
    r.add("dcg_translate_rule(+Rule, -Clause)", Pure, dcg_translate_rule, "Translates a grammar rule.");
}

/// The error that a faulty grammar rule raises.
pub fn grammar_error(m: &mut Machine, error: GrammarError) -> Error {
    let parts = [error.formal(m), m.fresh_var()];
    Error::ball(m.compound(Atom::ERROR, &parts))
}

fn phrase_all(m: &mut Machine) -> Outcome {
    let [body, list] = m.args();
    call_on_lists(m, body, list, Cell::NIL)
}

fn phrase(m: &mut Machine) -> Outcome {
    let [body, list, rest] = m.args();
    call_on_lists(m, body, list, rest)
}

fn call_dcg(m: &mut Machine) -> Outcome {
    let [body, start, end] = m.args();
    call_body(m, body, start, end)
}

/// How far into a list ISO mode looks for a bad tail. A bound keeps a call within a rule cheap.
const CHECKED_CELLS: usize = 16;

fn call_on_lists(m: &mut Machine, body: Cell, list: Cell, rest: Cell) -> Outcome {
    let reach = if m.settings().iso { CHECKED_CELLS } else { 0 };
    for whole in [list, rest] {
        let tails = std::iter::successors(Some(whole), |&tail| m.matches(tail, Atom::CONS).map(|[_, tail]| tail));
        let last = tails.take(reach + 1).last().unwrap_or(whole);
        if last.tag() != Tag::List && last != Cell::NIL && !last.is_var() && !body.is_var() {
            return Err(Error::type_error("list", whole));
        }
    }
    call_body(m, body, list, rest)
}

fn call_body(m: &mut Machine, body: Cell, start: Cell, end: Cell) -> Outcome {
    let (module, body) = m.strip_module(body);
    let goal = match m.callable(body) {
        _ if body.is_var() => return Err(Error::instantiation()),
        Some(nonterminal) if !is_control(nonterminal) => {
            let arguments = [m.arguments(body), &[start, end]].concat();
            m.compound(nonterminal.name(), &arguments)
        }
        _ => translate_body(m, body, start, end).map_err(|error| grammar_error(m, error))?,
    };
    m.tail_call(module, goal)
}

fn dcg_translate_rule(m: &mut Machine) -> Outcome {
    let [rule, clause] = m.args();
    match translate_rule(m, rule) {
        Ok(translated) => m.unify(clause, translated),
        Err(GrammarError::NotRule(_)) if rule.is_var() => Err(Error::instantiation()),
        Err(GrammarError::NotRule(_)) => Ok(false),
        Err(error) => Err(grammar_error(m, error)),
    }
}
