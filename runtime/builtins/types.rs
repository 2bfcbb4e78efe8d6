//! Type tests. Outside ISO mode `[]` is a reserved symbol, which is atomic but no atom.

use crate::machine::Effect::Pure;
use crate::machine::{Machine, Registry};
use crate::term::{
    Atom, BoxKind, Cell, Functor, HandleKind, ListEnd, Outcome, Revisits, Tag, Terms, atom, is_cyclic, walk,
};

pub(super) fn register(r: &mut Registry) {
    r.add("var(@Term)", Pure, |m| test(m, |_, t| t.is_var()), "Term is unbound.");
    r.add("nonvar(@Term)", Pure, |m| test(m, |_, t| !t.is_var()), "Term is bound.");
    r.add("atom(@Term)", Pure, |m| test(m, is_atom), "Term is an atom.");
    r.add("number(@Term)", Pure, |m| test(m, |m, t| is_rational(m, t) || is_float(m, t)), "Term is a number.");
    r.add("integer(@Term)", Pure, |m| test(m, is_integer), "Term is an integer.");
    r.add("rational(@Term)", Pure, |m| test(m, is_rational), "Term is an integer or a rational number.");
    r.add("float(@Term)", Pure, |m| test(m, is_float), "Term is a float.");
    r.add("string(@Term)", Pure, |m| test(m, |m, t| is_box(m, t, BoxKind::String)), "Term is a string.");
    r.add("atomic(@Term)", Pure, |m| test(m, |_, t| t.is_atomic()), "Term is bound and not compound.");
    r.add("compound(@Term)", Pure, |m| test(m, |_, t| t.is_compound()), "Term is compound.");
    r.add("callable(@Term)", Pure, |m| test(m, is_callable), "Term is an atom or compound.");
    r.add("is_callable(@Term)", Pure, |m| test(m, is_body), "Term can be called without a type error.");
    r.add("is_list(@Term)", Pure, |m| test(m, |m, t| m.skip_list(t).1 == ListEnd::Nil), "Term is a proper list.");
    r.add("ground(@Term)", Pure, |m| test(m, |m, t| walk::is_ground(m.cells(), t)), "Term holds no variable.");
    r.add("cyclic_term(@Term)", Pure, |m| test(m, |m, t| is_cyclic(m.cells(), t)), "Term is infinite.");
    r.add("acyclic_term(@Term)", Pure, |m| test(m, |m, t| !is_cyclic(m.cells(), t)), "Term is finite.");
    r.add("blob(@Term, ?Type)", Pure, blob, "Term is an atom, a reserved symbol or a handle, of this Type.");
}

#[inline(always)]
fn test(m: &Machine, holds: impl FnOnce(&Machine, Cell) -> bool) -> Outcome {
    let [term] = m.args();
    Ok(holds(m, term))
}

#[inline]
fn is_box(m: &Machine, term: Cell, kind: BoxKind) -> bool {
    term.tag() == Tag::Boxed && m.cells()[term.index()].header_parts().0 == kind
}

fn is_atom(m: &Machine, term: Cell) -> bool {
    term.as_atom().is_some() && (term != Cell::NIL || m.settings().iso)
}

fn is_integer(m: &Machine, term: Cell) -> bool {
    term.tag() == Tag::Int || is_box(m, term, BoxKind::BigInt)
}

fn is_rational(m: &Machine, term: Cell) -> bool {
    is_integer(m, term) || is_box(m, term, BoxKind::Rational)
}

fn is_float(m: &Machine, term: Cell) -> bool {
    term.tag() == Tag::Float || is_box(m, term, BoxKind::Float)
}

fn is_callable(m: &Machine, term: Cell) -> bool {
    term.is_compound() || is_atom(m, term)
}

fn is_body(m: &Machine, term: Cell) -> bool {
    let is_control = |functor: Functor| {
        matches!(
            (functor.name(), functor.arity()),
            (Atom::COMMA | Atom::SEMICOLON | Atom::ARROW | Atom::SOFT_ARROW, 2) | (Atom::NOT, 1)
        )
    };
    let (mut pending, mut revisits) = (vec![term], Revisits::default());
    while let Some(goal) = pending.pop() {
        let (_, goal) = m.strip_module(goal);
        if !goal.is_var() && !is_callable(m, goal) {
            return false;
        }
        if m.functor(goal).is_some_and(is_control) && !revisits.seen(goal) {
            pending.extend(m.arguments(goal));
        }
    }
    !m.strip_module(term).1.is_var()
}

fn blob(m: &mut Machine) -> Outcome {
    let [term, kind] = m.args();
    let name = match (term.as_atom(), term.as_handle().map(|handle| handle.kind)) {
        (Some(_), _) if !is_atom(m, term) => atom!("reserved_symbol"),
        (Some(name), _) if name.text().chars().any(|c| c > '\u{ff}') => atom!("ucs_text"),
        (Some(_), _) => atom!("text"),
        (_, Some(HandleKind::Stream)) => atom!("stream"),
        (_, Some(HandleKind::Clause)) => atom!("clause"),
        _ => return Ok(false),
    };
    m.unify(kind, name.into())
}
