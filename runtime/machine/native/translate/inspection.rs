//! Type tests, the standard order, and the common cases of the inline built-ins.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{InstBuilder, Value};
use orlog_compiler::wam::{Operand, Place, Relation, TypeTest};

use super::super::sites::Address;
use super::Translator;
use super::arithmetic::integer_condition;
use super::builder::*;
use super::state::{Kind, Term};
use super::terms::Detail;
use crate::machine::Machine;
use crate::term::{self, Atom, Cell, Functor, Tag, Terms};

extern "C" fn compare(m: &mut Machine, a: Cell, b: Cell, h: usize) -> i64 {
    m.h = h;
    term::compare(m.cells(), a, b, m.settings.iso) as i64
}

impl Translator<'_> {
    /// Calls `case` with the dereferenced term and the outcome. Ends the block.
    pub fn test_term(&mut self, test: TypeTest, term: Term, case: &mut dyn FnMut(&mut Self, Term, bool)) {
        use TypeTest::*;
        let detail = if let Var | Nonvar = test { Detail::Modes } else { Detail::Tags };
        self.split(term, self.seen(0), detail, &mut |t, term| match (test, term.kind) {
            (_, kind) if kind.is_var() => case(t, term, test == Var),
            (Atom | Callable, Kind::Is(Tag::Symbol)) => {
                let kind = ins!(t, band_imm_s(term.cell, 31));
                let (is_atom, (no, _)) = (t.compare(IntCC::Equal, kind, Cell::NIL.0 & 31), t.new_block(0));
                t.branch(is_atom, false, no);
                // SWI-Prolog's `[]` is a symbol of its own, and no atom.
                let (is_nil, (yes, _)) = (t.compare(IntCC::Equal, term.cell, Cell::NIL.0), t.new_block(0));
                t.branch(is_nil, false, yes);
                let iso = t.flag(ISO);
                ins!(t, brif(iso, yes, &[], no, &[]));
                t.within(yes, |t| case(t, term, true));
                t.within(no, |t| case(t, term, false));
            }
            (Number | Integer | Float, Kind::Is(Tag::Boxed)) => t.leave(),
            (Number, Kind::Is(Tag::Int | Tag::Float))
            | (Integer, Kind::Is(Tag::Int))
            | (Float, Kind::Is(Tag::Float)) => case(t, term, true),
            (Compound | Callable | Atomic, Kind::Is(Tag::List | Tag::Struct)) => case(t, term, test != Atomic),
            _ => case(t, term, matches!(test, Nonvar | Atomic)),
        });
    }

    pub fn test(&mut self, test: TypeTest, value: Place, otherwise: Address) {
        let term = self.get(value);
        self.test_term(test, term, &mut |t, _, passes| if passes { t.survive() } else { t.goto(otherwise) });
    }

    /// Two words that compare, as signed integers, in the way that two dereferenced terms do.
    fn order_of(&mut self, a: Term, b: Term) -> [Value; 2] {
        if a.kind == Kind::Is(Tag::Int) && b.kind == a.kind {
            return [a.cell, b.cell];
        }
        [self.call_helper(compare as *const (), &[a.cell, b.cell, self.state.h.cell]), self.constant(0)]
    }

    pub fn order(&mut self, relation: Relation, left: Place, right: Operand, otherwise: Address) {
        let (terms, seen) = ([self.get(left), self.operand(right)], [self.seen(0), self.seen(1)]);
        let is_equality = relation.0 == Relation::EQUAL || relation.0 == Relation::LESS | Relation::GREATER;
        let paths = self.survivors_of(|t| {
            t.split_both(terms, seen, Detail::Modes, &mut |t, a, b| {
                let by_cell = |term: Term| term.kind.is_immediate() || term.kind.is_var();
                let [x, y] = if is_equality && (by_cell(a) || by_cell(b)) {
                    [a.cell, b.cell]
                } else {
                    if is_equality {
                        let conclude = |t: &mut Self, is_same: bool| {
                            if is_same == (relation.0 == Relation::EQUAL) { t.survive() } else { t.goto(otherwise) }
                        };
                        let is_same = ins!(t, icmp(IntCC::Equal, a.cell, b.cell));
                        t.fork(is_same, true, |t| conclude(t, true));
                        t.clash(a.cell, b.cell, &mut |t| conclude(t, false));
                    }
                    t.order_of(a, b)
                };
                let holds = ins!(t, icmp(integer_condition(relation), x, y));
                t.fork(holds, false, |t| t.goto(otherwise));
                t.survive();
            });
        });
        if self.merge(paths) {
            self.survive();
        }
    }

    fn arity_of(&mut self, functor: Value) -> Value {
        let shifted = ins!(self, ushr_imm_s(functor, 5));
        ins!(self, band_imm_s(shifted, Functor::MAX_ARITY as i64))
    }

    pub fn arg(&mut self, to: Place, position: Operand, term: Place) {
        let terms = [self.get(term), self.operand(position)];
        self.split_both(terms, [self.seen(0), self.seen(1)], Detail::Tags, &mut |t, term, position| {
            let (Kind::Is(tag @ (Tag::Struct | Tag::List)), Kind::Is(Tag::Int)) = (term.kind, position.kind) else {
                return t.leave();
            };
            let arity = if tag == Tag::List {
                t.constant(2)
            } else {
                let functor = t.part(term.cell, tag, 0);
                t.arity_of(functor)
            };
            let offset = t.plus(position.cell, -(Cell::small(1).0 as i64));
            let size = ins!(t, ishl_imm_s(arity, 3));
            let is_inside = ins!(t, icmp(IntCC::UnsignedLessThan, offset, size));
            t.leave_unless(is_inside);
            let shifted = ins!(t, iadd(term.cell, offset));
            let found = t.part(shifted, tag, usize::from(tag == Tag::Struct));
            t.set(to, Term::any(found));
            t.survive();
        });
    }

    /// Unifies an inline built-in's argument with its result. False if the block has ended.
    fn deliver(&mut self, arguments: &[Operand], number: usize, result: Term) -> bool {
        let terms = [self.operand(arguments[number]), result];
        self.unify(terms, [self.seen(number); 2])
    }

    pub fn inline(&mut self, builtin: Functor, arguments: &[Operand], otherwise: Address) {
        match builtin.name().text() {
            "functor" => self.functor(arguments),
            "compare" => self.compare_terms(arguments),
            "char_code" => self.char_code(arguments),
            "\\=" => {
                let terms = [self.operand(arguments[0]), self.operand(arguments[1])];
                self.split_both(terms, [self.seen(0), self.seen(1)], Detail::Modes, &mut |t, a, b| {
                    if a.kind.is_var() || b.kind.is_var() {
                        return t.leave();
                    }
                    let is_same = ins!(t, icmp(IntCC::Equal, a.cell, b.cell));
                    t.fork(is_same, true, |t| t.goto(otherwise));
                    if a.kind.is_immediate() || b.kind.is_immediate() {
                        return t.survive();
                    }
                    t.clash(a.cell, b.cell, &mut Self::survive);
                    t.leave();
                });
            }
            _ => self.leave(),
        }
    }

    fn functor(&mut self, arguments: &[Operand]) {
        let term = self.operand(arguments[0]);
        self.split(term, self.seen(0), Detail::Tags, &mut |t, term| {
            let [name, arity] = match term.kind {
                Kind::Is(Tag::Struct) => {
                    let functor = t.part(term.cell, Tag::Struct, 0);
                    let arity = t.arity_of(functor);
                    t.leave_unless(arity);
                    let number = ins!(t, band_imm_s(functor, -1 << 32));
                    [Term::new(t.plus(number, Cell::NIL.0 as i64 & 31), Kind::Is(Tag::Symbol)), t.tagged(arity)]
                }
                kind if kind.is_immediate() => [term, t.literal(Cell::small(0))],
                _ => return t.leave(),
            };
            if t.deliver(arguments, 1, name) && t.deliver(arguments, 2, arity) {
                t.survive();
            }
        });
    }

    fn compare_terms(&mut self, arguments: &[Operand]) {
        let (order, terms) = (self.operand(arguments[0]), [self.operand(arguments[1]), self.operand(arguments[2])]);
        self.split(order, self.seen(0), Detail::Modes, &mut |t, order| {
            // A bound order has to be checked.
            if !order.kind.is_unbound() {
                return t.leave();
            }
            t.split_both(terms, [t.seen(1), t.seen(2)], Detail::Modes, &mut |t, a, b| {
                let [x, y] = t.order_of(a, b);
                let [less, equal, greater] =
                    [Atom::LESS, Atom::EQUALS, Atom::GREATER].map(|name| t.constant(Cell::atom(name).0));
                let [is_less, is_greater] =
                    [IntCC::SignedLessThan, IntCC::SignedGreaterThan].map(|condition| ins!(t, icmp(condition, x, y)));
                let other = ins!(t, select(is_greater, greater, equal));
                let result = ins!(t, select(is_less, less, other));
                t.bind(order, Term::new(result, Kind::Is(Tag::Symbol)));
                t.survive();
            });
        });
    }

    /// The atom of an ASCII character has that character's number.
    fn char_code(&mut self, arguments: &[Operand]) {
        let terms = [self.operand(arguments[0]), self.operand(arguments[1])];
        self.split_both(terms, [self.seen(0), self.seen(1)], Detail::Modes, &mut |t, name, code| {
            if !(name.kind == Kind::Is(Tag::Symbol) && code.kind.is_unbound()) {
                return t.leave();
            }
            let rest = ins!(t, band_imm_s(name.cell, !(127 << 32)));
            let is_ascii = t.compare(IntCC::Equal, rest, Cell::NIL.0 & 31);
            t.leave_unless(is_ascii);
            let number = ins!(t, ushr_imm_s(name.cell, 32));
            let number = t.tagged(number);
            t.bind(code, number);
            t.survive();
        });
    }
}
