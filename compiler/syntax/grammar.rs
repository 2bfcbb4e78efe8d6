//! Grammar rules to clauses, with the same results as SWI-Prolog's translation.
//!
//! Each part of a body is given the list before it and the list after it. A terminal is matched
//! in the body, never in the head, and a goal unifies the two lists only after it has run, so a
//! translated rule is steadfast.

use super::cycles::Landmarks;
use crate::atom;
use crate::term::{Atom, Cell, Functor, ListEnd, Store, View};

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum GrammarError {
    /// The head is unbound.
    Instantiation,
    NotCallable(Cell),
    /// Terminals that are neither a list nor a partial list.
    NotList(Cell),
    /// The head is a control construct or a list.
    ReservedHead(Cell),
    /// The term is not `Head --> Body`.
    NotRule(Cell),
    Cyclic,
}

impl GrammarError {
    /// The first argument of the `error/2` term.
    pub fn formal(self, store: &mut impl Store) -> Cell {
        let mut type_error = |kind: Atom, culprit| store.compound(atom!("type_error"), &[kind.into(), culprit]);
        match self {
            GrammarError::Instantiation => atom!("instantiation_error").into(),
            GrammarError::NotCallable(culprit) => type_error(atom!("callable"), culprit),
            GrammarError::NotList(culprit) => type_error(atom!("list_or_partial_list"), culprit),
            GrammarError::NotRule(culprit) => type_error(atom!("grammar_rule"), culprit),
            GrammarError::ReservedHead(head) => store
                .compound(atom!("permission_error"), &[atom!("define").into(), atom!("dcg_nonterminal").into(), head]),
            GrammarError::Cyclic => store.compound(atom!("representation_error"), &[atom!("acyclic_term").into()]),
        }
    }
}

/// Translates `Head --> Body` or `Head, Pushback --> Body` to `Head1 :- Body1`.
pub fn translate_rule(store: &mut impl Store, rule: Cell) -> Result<Cell, GrammarError> {
    let [head, body] = store.matches(rule, Atom::GRAMMAR).ok_or(GrammarError::NotRule(rule))?;
    let (start, end) = (store.fresh_var(), store.fresh_var());
    let clause = match store.matches(head, Atom::COMMA) {
        None => [translate_head(store, head, start, end)?, translate_body(store, body, start, end)?],
        Some([head, pushback]) => {
            let head = translate_head(store, head, start, end)?;
            let middle = store.fresh_var();
            let goals = [translate_body(store, body, start, middle)?, translate_body(store, pushback, end, middle)?];
            [head, store.compound(Atom::COMMA, &goals)]
        }
    };
    Ok(store.compound(Atom::NECK, &clause))
}

/// Whether a callable term in a grammar body is something other than a call of a nonterminal.
pub fn is_control(functor: Functor) -> bool {
    matches!(
        (functor.name(), functor.arity()),
        (Atom::COMMA | Atom::SEMICOLON | Atom::BAR | Atom::ARROW | Atom::SOFT_ARROW | Atom::CONS | Atom::COLON, 2)
            | (Atom::NOT | Atom::CURLY, 1)
            | (Atom::NIL | Atom::CUT | Atom::CURLY, 0)
    )
}

fn translate_head(store: &mut impl Store, head: Cell, start: Cell, end: Cell) -> Result<Cell, GrammarError> {
    let (mut module, mut head) = (None, head);
    let mut landmarks = Landmarks::new();
    for depth in 1.. {
        let Some([qualifier, inner]) = store.matches(head, Atom::COLON) else { break };
        if landmarks.is_revisit(head, depth) {
            return Err(GrammarError::Cyclic);
        }
        (module, head) = (Some(qualifier), inner);
    }
    if head.is_var() {
        return Err(GrammarError::Instantiation);
    }
    if store.callable(head).is_some_and(is_control) {
        return Err(GrammarError::ReservedHead(head));
    }
    let head = extend(store, head, start, end)?;
    Ok(qualify(store, module, head))
}

fn extend(store: &mut impl Store, nonterminal: Cell, start: Cell, end: Cell) -> Result<Cell, GrammarError> {
    let functor = store.callable(nonterminal).ok_or(GrammarError::NotCallable(nonterminal))?;
    let arguments = [store.arguments(nonterminal), &[start, end]].concat();
    Ok(store.compound(functor.name(), &arguments))
}

fn qualify(store: &mut impl Store, module: Option<Cell>, goal: Cell) -> Cell {
    module.map_or(goal, |module| store.compound(Atom::COLON, &[module, goal]))
}

/// A part of a body that has yet to be translated.
#[derive(Clone, Copy)]
struct Part {
    body: Cell,
    start: Cell,
    end: Cell,
    module: Option<Cell>,
    depth: usize,
    /// The cell that the resulting goal is stored in.
    hole: usize,
}

/// The goal that is true when `body` describes the list from `start` up to `end`.
pub fn translate_body(store: &mut impl Store, body: Cell, start: Cell, end: Cell) -> Result<Cell, GrammarError> {
    let root = store.fresh_var().index();
    let mut parts = vec![Part { body, start, end, module: None, depth: 1, hole: root }];
    let mut landmarks = Landmarks::new();
    while let Some(mut part) = parts.pop() {
        part.body = store.deref(part.body);
        if part.body.is_compound() && landmarks.is_revisit(part.body, part.depth) {
            return Err(GrammarError::Cyclic);
        }
        part.depth += 1;
        if let Some([module, body]) = store.matches(part.body, Atom::COLON) {
            parts.push(Part { body, module: Some(module), ..part });
        } else {
            store.cells_mut()[part.hole] = translate_part(store, part, &mut parts)?;
        }
    }
    Ok(store.cells()[root])
}

/// Builds one level of the goal, and pushes the parts that will fill its holes.
fn translate_part(store: &mut impl Store, part: Part, parts: &mut Vec<Part>) -> Result<Cell, GrammarError> {
    let Part { body, start, end, module, .. } = part;
    let hole = |goal: Cell, argument: usize| goal.index() + argument;
    Ok(match store.view(body) {
        View::Var(_) => {
            let body = qualify(store, module, body);
            store.compound(atom!("phrase"), &[body, start, end])
        }
        View::Atom(Atom::NIL) | View::Cons(..) => match store.elements(body) {
            (terminals, ListEnd::Nil) => match_terminals(store, &terminals, start, end),
            (_, ListEnd::Unbound(_)) => store.compound(atom!("$append"), &[body, end, start]),
            (_, ListEnd::Other(_)) => return Err(GrammarError::NotList(body)),
        },
        View::String(text) => {
            let codes: Vec<_> = text.chars().map(|c| Cell::small(c as i64)).collect();
            match_terminals(store, &codes, start, end)
        }
        View::Atom(Atom::CUT) => consuming_nothing(store, body, start, end),
        View::Atom(Atom::CURLY) => store.compound(Atom::EQUALS, &[start, end]),
        View::Compound(Atom::CURLY, &[goal]) => {
            let goal = qualify(store, module, goal);
            consuming_nothing(store, goal, start, end)
        }
        View::Compound(Atom::NOT, &[body]) => {
            let negation = store.compound(Atom::NOT, &[Cell::NIL]);
            parts.push(Part { body, end: store.fresh_var(), hole: hole(negation, 1), ..part });
            consuming_nothing(store, negation, start, end)
        }
        View::Compound(name @ (Atom::COMMA | Atom::ARROW | Atom::SOFT_ARROW), &[first, second]) => {
            let (middle, goal) = (store.fresh_var(), store.compound(name, &[Cell::NIL; 2]));
            parts.push(Part { body: second, start: middle, hole: hole(goal, 2), ..part });
            parts.push(Part { body: first, end: middle, hole: hole(goal, 1), ..part });
            goal
        }
        View::Compound(Atom::SEMICOLON | Atom::BAR, &[first, second]) => {
            let goal = store.compound(Atom::SEMICOLON, &[Cell::NIL; 2]);
            parts.push(Part { body: second, hole: hole(goal, 2), ..part });
            parts.push(Part { body: first, hole: hole(goal, 1), ..part });
            goal
        }
        _ => {
            let goal = extend(store, body, start, end)?;
            qualify(store, module, goal)
        }
    })
}

fn match_terminals(store: &mut impl Store, terminals: &[Cell], start: Cell, end: Cell) -> Cell {
    let list = store.list_with_tail(terminals, end);
    store.compound(Atom::EQUALS, &[start, list])
}

fn consuming_nothing(store: &mut impl Store, goal: Cell, start: Cell, end: Cell) -> Cell {
    let same = store.compound(Atom::EQUALS, &[end, start]);
    store.compound(Atom::COMMA, &[goal, same])
}
