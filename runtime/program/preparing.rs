//! From a term to a stored clause or a goal: the checks and conversions of ISO 7.6.

use super::{Clause, Source};
use crate::term::{Atom, Attributes, Cell, Error, Functor, Revisits, Store, Tag, TermBuf, Terms, copy_out};

/// The most arguments that a predicate can have.
pub const MAX_ARITY: usize = 1024;

/// The most variables that can occur more than once in a rule. Facts have no such limit.
pub const MAX_VARIABLES: usize = 65535;

/// The goals that a control construct holds, as the range of their argument positions.
#[inline]
pub fn control_goals(functor: Functor) -> std::ops::Range<usize> {
    match (functor.name(), functor.arity()) {
        (Atom::COMMA | Atom::SEMICOLON | Atom::BAR | Atom::ARROW | Atom::SOFT_ARROW, 2) => 0..2,
        _ => 0..0,
    }
}

/// Checks that a body is callable throughout, and wraps each variable goal in `call/1`.
pub fn prepare_body(store: &mut impl Store, body: Cell) -> Result<Cell, Error> {
    let (mut pending, mut next) = (Vec::new(), Some(body));
    let mut revisits = Revisits::default();
    let mut has_variable = false;
    while let Some(goal) = next.take().or_else(|| pending.pop()) {
        let goal = store.deref(goal);
        match store.callable(goal) {
            None if goal.is_var() => has_variable = true,
            None => return Err(Error::type_error("callable", body)),
            Some(functor) if !control_goals(functor).is_empty() && !revisits.seen(goal) => {
                let goals = store.arguments(goal);
                next = Some(goals[1]);
                if store.callable(goals[0]).is_none_or(|first| !control_goals(first).is_empty()) {
                    pending.push(goals[0]);
                }
            }
            Some(_) => {}
        }
    }
    if has_variable { wrap_variables(store, body) } else { Ok(store.deref(body)) }
}

fn wrap_variables(store: &mut impl Store, body: Cell) -> Result<Cell, Error> {
    let root = store.fresh_var().index();
    let mut pending = vec![(body, root)];
    let mut budget = store.cells().len();
    while let Some((goal, slot)) = pending.pop() {
        let goal = store.deref(goal);
        store.cells_mut()[slot] = match store.functor(goal) {
            None if goal.is_var() => store.compound(Atom::CALL, &[goal]),
            Some(functor) if !control_goals(functor).is_empty() => {
                budget = budget.checked_sub(1).ok_or_else(|| Error::representation("cyclic_term"))?;
                let goals = [store.arguments(goal)[0], store.arguments(goal)[1]];
                let copy = store.compound(functor.name(), &goals);
                pending.extend([(goals[0], copy.index() + 1), (goals[1], copy.index() + 2)]);
                copy
            }
            _ => goal,
        };
    }
    Ok(store.cells()[root])
}

/// Whether a prepared body has a cut of its own, or is too large to tell.
pub fn may_cut(cells: &[Cell], body: Cell) -> bool {
    let mut pending = vec![body];
    for _ in 0..4096 {
        let Some(goal) = pending.pop() else { return false };
        let (_, goal) = strip_module(cells, Atom::USER, goal);
        match cells.callable(goal) {
            Some(functor) if functor != Functor::new(Atom::CUT, 0) => {
                pending.extend(&cells.arguments(goal)[control_goals(functor)])
            }
            _ => return true,
        }
    }
    true
}

/// Peels `Module:` from a term.
pub fn strip_module(cells: &[Cell], mut module: Atom, term: Cell) -> (Atom, Cell) {
    let mut term = cells.deref(term);
    // The bound ends the walk on a cyclic term.
    for _ in 0..cells.len() {
        let Some([qualifier, inner]) = cells.matches(term, Atom::COLON) else { break };
        let Some(name) = qualifier.as_atom() else { break };
        (module, term) = (name, inner);
    }
    (module, term)
}

/// The functor of a dereferenced head or goal.
#[inline]
pub fn head_functor(cells: &[Cell], head: Cell) -> Result<Functor, Error> {
    match cells.callable(head) {
        None => Err(Error::expected("callable", head)),
        Some(functor) if functor.name() == Atom::COLON && functor.arity() == 2 => {
            Err(Error::expected("module", cells.deref(cells.arguments(head)[0])))
        }
        Some(functor) if functor.arity() > MAX_ARITY => Err(Error::representation("max_procedure_arity")),
        Some(functor) => Ok(functor),
    }
}

/// A clause that has passed its checks, still in the store that it was read into.
pub struct Draft {
    pub module: Atom,
    pub functor: Functor,
    pub matching: bool,
    head: Cell,
    body: Cell,
}

impl Draft {
    /// Takes `Head :- Body`, `Head => Body` or a fact, any part of which may name a module.
    pub fn new(store: &mut impl Store, module: Atom, clause: Cell) -> Result<Draft, Error> {
        let (body_module, clause) = strip_module(store.cells(), module, clause);
        let (head, guard, body) = if let Some([head, body]) = store.matches(clause, Atom::NECK) {
            (head, None, body)
        } else if let Some([left, body]) = store.matches(clause, Atom::RULE) {
            let [head, guard] = store.matches(left, Atom::COMMA).unwrap_or([left, Cell::TRUE]);
            (head, Some(guard), body)
        } else {
            (clause, None, Cell::TRUE)
        };
        let (module, head) = strip_module(store.cells(), body_module, head);
        let functor = head_functor(store.cells(), head)?;
        let mut prepare = |goals: Cell| -> Result<Cell, Error> {
            if goals == Cell::TRUE {
                return Ok(goals);
            }
            let goals = prepare_body(store, goals)?;
            Ok(if module == body_module { goals } else { store.compound(Atom::COLON, &[body_module.into(), goals]) })
        };
        let mut body = prepare(body)?;
        if let Some(guard) = guard {
            let guard = prepare(guard)?;
            body = store.compound(Atom::RULE, &[guard, body]);
        }
        Ok(Draft { module, functor, matching: guard.is_some(), head, body })
    }

    /// Copies the clause into `block`, in the layout that [`Clause::new`] takes.
    pub fn flatten(&self, store: &mut impl Store, block: &mut TermBuf) -> Result<(), Error> {
        let arity = self.functor.arity();
        block.0.clear();
        // Most asserted clauses are facts of constants, which need no copier.
        if self.body == Cell::TRUE {
            block.0.push(Functor::new(self.functor.name(), arity + 1).cell());
            let arguments = store.arguments(self.head).iter().map(|&argument| store.deref(argument));
            block.0.extend(arguments.take_while(|argument| !argument.is_pointer()));
            if block.0.len() == arity + 1 {
                block.0.push(Cell::TRUE);
                return Ok(());
            }
        }
        let at = store.allocate(arity + 2);
        let from = self.head.index() + usize::from(self.head.tag() == Tag::Struct);
        let cells = store.cells_mut();
        cells[at] = Functor::new(self.functor.name(), arity + 1).cell();
        if arity > 0 {
            cells.copy_within(from..from + arity, at + 1);
        }
        cells[at + 1 + arity] = self.body;
        block.0.clear();
        copy_out(cells, Cell::pointer(Tag::Struct, at), block, Attributes::Drop);
        if block.0.len() > u32::MAX as usize {
            return Err(Error::representation("max_clause_size"));
        }
        // A record is only ever copied, so it may be cyclic.
        if points_backwards(&block.0)
            && self.module.text() != "$recorded"
            && crate::term::is_cyclic(&block.0, Cell::pointer(Tag::Struct, 0))
        {
            return Err(Error::representation("cyclic_term"));
        }
        if self.body != Cell::TRUE && block.0.len() > MAX_VARIABLES && shared_variables(&block.0) > MAX_VARIABLES {
            return Err(Error::representation("max_clause_variables"));
        }
        Ok(())
    }

    pub fn store(&self, store: &mut impl Store, source: Option<Source>) -> Result<Clause, Error> {
        let mut block = TermBuf::default();
        self.flatten(store, &mut block)?;
        Ok(Clause::new(&block.0, self.matching, source))
    }
}

/// A copy points backwards to a compound term only if the original is shared or cyclic.
fn points_backwards(cells: &[Cell]) -> bool {
    cells.iter().enumerate().any(|(i, cell)| cell.is_compound() && cell.index() <= i)
}

fn shared_variables(cells: &[Cell]) -> usize {
    let references = cells.iter().enumerate().filter(|&(i, cell)| cell.is_var() && cell.index() != i);
    references.map(|(_, cell)| cell.index()).collect::<hashbrown::HashSet<_>>().len()
}
