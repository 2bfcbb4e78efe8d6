//! Choosing a clause: switches and guards.

use cranelift_codegen::ir::InstBuilder;
use cranelift_codegen::ir::condcodes::IntCC;
use orlog_compiler::wam::{Guard, Place, Probe, TypeTest};

use super::super::sites::Address;
use super::Translator;
use super::arithmetic::integer_condition;
use super::builder::*;
use super::state::{Kind, Term};
use super::terms::Detail;
use crate::term::{Cell, Functor, Tag};

/// The tag of the terms that a switch's key stands for.
fn tag_of(key: Cell) -> Tag {
    match key.as_functor() {
        Some(Functor::CONS) => Tag::List,
        Some(_) => Tag::Struct,
        None if key.is_header() => Tag::Boxed,
        None => key.tag(),
    }
}

impl Translator<'_> {
    /// Ends the block.
    pub fn switch(&mut self, argument: u32, unbound: Address, cases: &[(Cell, Address)], otherwise: Address) {
        let term = self.get(Place::X(argument));
        self.split(term, self.seen(0), Detail::Tags, &mut |t, term| {
            let (Kind::Is(tag), false) = (term.kind, term.kind.is_var()) else { return t.goto(unbound) };
            let mut cases: Vec<_> = cases.iter().copied().filter(|&(key, _)| tag_of(key) == tag).collect();
            if tag == Tag::List || cases.is_empty() {
                return t.goto(cases.first().map_or(otherwise, |case| case.1));
            }
            cases.sort_by_key(|(_, to)| std::cmp::Reverse(t.plan.sites.get(to).map_or(0, |(site, _)| site.visits())));
            let key = if term.kind.is_immediate() { term.cell } else { t.part(term.cell, tag, 0) };
            let keys: Vec<u64> = cases.iter().map(|(key, _)| key.0).collect();
            t.choose(key, &keys, &mut |t, found| t.goto(found.map_or(otherwise, |number| cases[number].1)));
        });
    }

    /// Calls `integer` if the probe gives one. Ends the block.
    fn probe(&mut self, probe: Probe, side: usize, unknown: Address, integer: &mut dyn FnMut(&mut Self, Term)) {
        let mut value = |t: &mut Self, term: Term| {
            t.split(term, t.seen(side), Detail::Tags, &mut |t, term| {
                if term.kind == Kind::Is(Tag::Int) { integer(t, term) } else { t.goto(unknown) }
            });
        };
        match probe {
            Probe::Constant(cell) => {
                let term = self.literal(cell);
                value(self, term);
            }
            Probe::Argument(number) => {
                let term = self.get(Place::X(number));
                value(self, term);
            }
            Probe::Inside(number, functor, index) => {
                let (outer, tag) = (self.get(Place::X(number)), tag_of(functor.cell()));
                self.split(outer, self.seen(2 + side), Detail::Tags, &mut |t, outer| {
                    if outer.kind != Kind::Is(tag) {
                        return t.goto(unknown);
                    }
                    if tag == Tag::Struct {
                        let own = t.part(outer.cell, tag, 0);
                        let is_same = t.compare(IntCC::Equal, own, functor.cell().0);
                        t.fork(is_same, false, |t| t.goto(unknown));
                    }
                    let inner = t.part(outer.cell, tag, index as usize + usize::from(tag == Tag::Struct));
                    value(t, Term::any(inner));
                });
            }
        }
    }

    /// Ends the block.
    pub fn guard(&mut self, guard: Guard, [holds, fails, unknown]: [Address; 3]) {
        match guard {
            Guard::Compare(relation, left, right) => self.probe(left, 0, unknown, &mut |t, a| {
                t.probe(right, 1, unknown, &mut |t, b| {
                    let is_true = ins!(t, icmp(integer_condition(relation), a.cell, b.cell));
                    t.fork(is_true, true, |t| t.goto(holds));
                    t.goto(fails);
                });
            }),
            Guard::Test(test, number) => {
                let term = self.get(Place::X(number));
                self.test_term(test, term, &mut |t, term, passes| match passes {
                    _ if term.kind.is_var() && test != TypeTest::Var => t.goto(unknown),
                    true => t.goto(holds),
                    false => t.goto(fails),
                });
            }
        }
    }
}
