//! `maplist`, `foldl`, `include` and `exclude` over a known goal, as predicates of their own.
//!
//! `maplist(add(N), Xs, Ys)` becomes `loop(Xs, Ys, N)`, which calls `add/3` directly. A lambda
//! becomes a predicate too. Calling `Params>>Body` copies the lambda's variables each time, so the
//! loop copies those that the lambda may share with its clause, until it finds them ground.

use hashbrown::HashSet;

use super::Surroundings;
use super::control::is_body;
use crate::atom;
use crate::term::{Atom, Cell, Functor, ListEnd, Store, TermBuf, Terms};

/// A goal that does what the call of a standard predicate does, faster.
pub fn rewrite(terms: &mut TermBuf, module: Atom, goal: Cell, surroundings: &dyn Surroundings) -> Option<Cell> {
    let functor = terms.functor(goal)?;
    let arguments = terms.arguments(goal).to_vec();
    let mut maker = Maker { terms, module, surroundings };
    match (functor.name().text(), functor.arity()) {
        ("maplist", 2..=7) => maker.traverse(&arguments, false),
        ("foldl", 4..=7) => maker.traverse(&arguments, true),
        ("include", 3) => maker.filter(&arguments, true),
        ("exclude", 3) => maker.filter(&arguments, false),
        ("aggregate_all", 3) if maker.terms.deref(arguments[0]) == atom!("count").into() => {
            let count = arguments[0];
            let plain = maker.terms.callable(arguments[1]).is_some_and(|goal| goal.name() != Atom::CARET);
            plain.then(|| maker.terms.compound(atom!("$reduce"), &[count, count, arguments[1], arguments[2]]))
        }
        _ => None,
    }
}

struct Maker<'a> {
    terms: &'a mut TermBuf,
    module: Atom,
    surroundings: &'a dyn Surroundings,
}

/// A closure, taken apart for a loop.
struct Closure {
    /// What the loop's caller passes for it.
    passed: Vec<Cell>,
    /// The loop's own variables for those.
    received: Vec<Cell>,
    /// What comes before each call, and need not be undone if the call fails.
    copy: Option<Cell>,
    /// The call for one element.
    call: Cell,
}

impl Maker<'_> {
    fn variables(&mut self, count: usize) -> Vec<Cell> {
        (0..count).map(|_| self.terms.fresh_var()).collect()
    }

    fn both(&mut self, first: Cell, second: Cell) -> Cell {
        self.terms.compound(Atom::COMMA, &[first, second])
    }

    fn add(&mut self, name: Atom, head: &[&[Cell]], body: Cell) {
        let head = self.terms.goal(name, &head.concat());
        let clause = self.terms.compound(Atom::NECK, &[head, body]);
        self.surroundings.add_auxiliary(self.module, self.terms, clause);
    }

    fn traverse(&mut self, arguments: &[Cell], folds: bool) -> Option<Cell> {
        let name = self.surroundings.auxiliary_name()?;
        let lists = arguments.len() - 1 - 2 * usize::from(folds);
        let (heads, tails, state) = (self.variables(lists), self.variables(lists), self.variables(3));
        let pair = |from: usize, to: usize| if folds { vec![state[from], state[to]] } else { vec![] };
        let closure = self.closure(arguments[0], &[heads.clone(), pair(0, 1)].concat())?;

        self.add(name, &[&vec![Cell::NIL; lists], &pair(0, 0), &closure.received], Cell::TRUE);
        let cells: Vec<Cell> = heads.iter().zip(&tails).map(|(&head, &tail)| self.terms.cons(head, tail)).collect();
        let again = self.terms.compound(name, &[tails, pair(1, 2), closure.received.clone()].concat());
        let body = self.both(closure.call, again);
        let body = closure.copy.map_or(body, |copy| self.both(copy, body));
        self.add(name, &[&cells, &pair(0, 2), &closure.received], body);
        Some(self.terms.compound(name, &[&arguments[1..], &closure.passed].concat()))
    }

    fn filter(&mut self, arguments: &[Cell], keep: bool) -> Option<Cell> {
        let name = self.surroundings.auxiliary_name()?;
        let [item, items, kept, rest] = std::array::from_fn(|_| self.terms.fresh_var());
        let closure = self.closure(arguments[0], &[item])?;

        self.add(name, &[&[Cell::NIL; 2], &closure.received], Cell::TRUE);
        let (input, longer) = (self.terms.cons(item, items), self.terms.cons(item, rest));
        let [take, leave] = [longer, rest].map(|value| self.terms.compound(Atom::EQUALS, &[kept, value]));
        let then = self.terms.compound(Atom::ARROW, &[closure.call, if keep { take } else { leave }]);
        let choice = self.terms.compound(Atom::SEMICOLON, &[then, if keep { leave } else { take }]);
        let again = self.terms.compound(name, &[&[items, rest], &closure.received[..]].concat());
        let body = self.both(choice, again);
        let body = closure.copy.map_or(body, |copy| self.both(copy, body));
        self.add(name, &[&[input, kept], &closure.received], body);
        Some(self.terms.compound(name, &[&arguments[1..], &closure.passed].concat()))
    }

    fn closure(&mut self, closure: Cell, extra: &[Cell]) -> Option<Closure> {
        let functor = self.terms.callable(closure).filter(|functor| functor.arity() <= 64)?;
        if let Some([parameters, body]) = self.terms.matches(closure, atom!(">>")) {
            return self.lambda(closure, parameters, body, extra);
        }
        // With more arguments these would become control constructs, or lose their module.
        let special = [Atom::COLON, Atom::COMMA, Atom::SEMICOLON, Atom::BAR, Atom::ARROW, Atom::SOFT_ARROW, Atom::CONS];
        if special.contains(&functor.name()) {
            return None;
        }
        let passed = self.terms.arguments(closure).to_vec();
        let received = self.variables(passed.len());
        let call = self.terms.compound(functor.name(), &[&received[..], extra].concat());
        Some(Closure { passed, received, copy: None, call })
    }

    fn lambda(&mut self, lambda: Cell, parameters: Cell, body: Cell, extra: &[Cell]) -> Option<Closure> {
        let (free, parameters) = match self.terms.matches(parameters, Atom::SLASH) {
            Some([free, parameters]) => (self.free_variables(free)?, parameters),
            None => (Vec::new(), parameters),
        };
        let (parameters, end) = self.terms.elements(parameters);
        let standard = self.surroundings.is_standard(self.module, Functor::new(atom!(">>"), 2 + extra.len()));
        if !standard || end != ListEnd::Nil || parameters.len() != extra.len() || !is_body(self.terms, body) {
            return None;
        }
        let mut copied = self.shared_variables(lambda)?;
        copied.retain(|variable| !free.contains(variable));
        let mut passed = [&free[..], &copied].concat();
        if passed.len() > 64 {
            return None;
        }
        let name = self.surroundings.auxiliary_name()?;
        self.add(name, &[&parameters, &passed], body);

        let mut received = self.variables(passed.len());
        let copies = [received[..free.len()].to_vec(), self.variables(copied.len())].concat();
        let call = self.terms.compound(name, &[extra, &copies].concat());
        if copied.is_empty() {
            return Some(Closure { passed, received, copy: None, call });
        }
        let [original, copy] = [&received, &copies]
            .map(|cells| if let &[one] = &cells[..] { one } else { self.terms.compound(name, cells) });
        let is_ground = self.terms.fresh_var();
        let copy = self.terms.compound(atom!("$copy_closure"), &[original, copy, is_ground]);
        let copy = self.terms.compound(Atom::COLON, &[Atom::SYSTEM.into(), copy]);
        passed.push(self.terms.fresh_var());
        received.push(is_ground);
        Some(Closure { passed, received, copy: Some(copy), call })
    }

    /// The variables of `{X, ...}`, if it holds nothing else.
    fn free_variables(&self, free: Cell) -> Option<Vec<Cell>> {
        let [mut rest] = self.terms.matches(free, atom!("{}"))?;
        let mut variables = Vec::new();
        while let Some([first, more]) = self.terms.matches(rest, Atom::COMMA) {
            variables.push(first);
            rest = more;
        }
        variables.push(rest);
        variables.iter().all(|variable| variable.is_var()).then_some(variables)
    }

    /// The variables of a subterm that also occur elsewhere in the clause; `None` if it is huge.
    fn shared_variables(&self, term: Cell) -> Option<Vec<Cell>> {
        let (mut inside, mut variables, mut pending) = (HashSet::new(), Vec::new(), vec![term]);
        let cells = self.terms.cells();
        while let Some(compound) = pending.pop() {
            let first = compound.index() + usize::from(self.terms.functor(compound)? != Functor::CONS);
            for (at, &part) in (first..).zip(self.terms.arguments(compound)) {
                inside.insert(at);
                let part = self.terms.deref(part);
                if part.is_compound() {
                    pending.push(part);
                } else if part.is_var() && !variables.contains(&part) {
                    variables.push(part);
                }
            }
            if inside.len() > 4096 {
                return None;
            }
        }
        let outside: HashSet<Cell> = (0..cells.len()).filter(|at| !inside.contains(at)).map(|at| cells[at]).collect();
        variables.retain(|variable| outside.contains(variable));
        Some(variables)
    }
}
