//! WAM code as text for a reader. docs/debugging.md explains the notation.

use std::fmt::Write;

use crate::syntax::{Operators, WriteOptions, write_term};
use crate::term::{Cell, Functor, Tag};
use crate::wam::{Function, Guard, Instruction as I, Item, Label, Live, Next, Operand, Probe, Relation, Step, Target};

pub struct Lister<'a>(pub &'a Operators);

fn joined(parts: impl IntoIterator<Item = String>) -> String {
    parts.into_iter().collect::<Vec<_>>().join(", ")
}

fn or_else(otherwise: Option<Label>) -> String {
    otherwise.map_or(String::new(), |label| format!(" else {label:?}"))
}

fn keeping(live: &Live) -> String {
    let slots = joined(live.slots.iter().flatten().map(|slot| format!("y{slot}")));
    if slots.is_empty() { slots } else { format!(" keeping {slots}") }
}

pub fn next(next: Next) -> String {
    match next {
        Next::Step(step) => format!("S{step}"),
        Next::Clause(clause) => format!("clause {}", clause + 1),
        Next::Table => "table".into(),
        Next::Fail => "fail".into(),
    }
}

impl Lister<'_> {
    pub fn functor(&self, functor: Functor) -> String {
        format!("{}/{}", self.constant(functor.name().into()), functor.arity())
    }

    fn constant(&self, cell: Cell) -> String {
        let mut text = String::new();
        match cell.as_functor() {
            Some(functor) => text = self.functor(functor),
            None if cell.is_header() || cell.is_pointer() => text = "<boxed>".into(),
            None => write_term(&mut text, &[][..], cell, &WriteOptions::writeq(self.0)),
        }
        text
    }

    fn operand(&self, operand: Operand) -> String {
        match operand {
            Operand::Place(place) => format!("{place:?}"),
            Operand::Constant(cell) => self.constant(cell),
        }
    }

    /// The raw bytes after a box's header are left out.
    fn items(&self, items: &[Item]) -> String {
        let (mut parts, mut rest) = (Vec::new(), items.iter());
        while let Some(&item) = rest.next() {
            parts.push(match item {
                Item::Known(operand) => self.operand(operand),
                Item::New(place) => format!("new {place:?}"),
                Item::Inner(_, at) => format!("@{at}"),
            });
            if let Item::Known(Operand::Constant(cell)) = item
                && cell.is_header()
            {
                rest.by_ref().take(cell.payload_cells()).for_each(drop);
            }
        }
        joined(parts)
    }

    fn target(&self, target: Target, arity: usize) -> String {
        match target {
            Target::Predicate(_, functor) => self.functor(functor),
            Target::Closure(_) => format!("call/{arity}"),
        }
    }

    /// One line an instruction, with labels in the margin.
    pub fn clause(&self, code: &[I]) -> String {
        let mut text = String::new();
        for instruction in code {
            if let I::Label(label) | I::Else(label, ..) = instruction {
                let _ = writeln!(text, "  {label:?}:");
            }
            if let Some((name, operands)) = self.instruction(instruction) {
                let _ = writeln!(text, "    {}", format!("{name:<14}{operands}").trim_end());
            }
        }
        text
    }

    fn instruction(&self, instruction: &I) -> Option<(&'static str, String)> {
        let show = |operand: Operand| self.operand(operand);
        let relation = |relation: Relation| Relation::NAMES[relation.0 as usize - 1];
        let after = |deallocate: bool| if deallocate { " after deallocate" } else { "" };
        Some(match *instruction {
            I::Label(_) => return None,
            I::Jump(label) => ("jump", format!("{label:?}")),
            I::Fail => ("fail", String::new()),
            I::Reserve(cells) => ("reserve", cells.to_string()),
            I::Allocate(slots) => ("allocate", slots.to_string()),
            I::Move { to, from } => ("move", format!("{to:?} := {}", show(from))),
            I::MovePair(moves) => ("move", joined(moves.map(|(to, from)| format!("{to:?} := {}", show(from))))),
            I::Fresh(to) => ("put_variable", format!("{to:?}")),
            I::Build { to: None, ref items } => ("build", format!("[{}]", self.items(items))),
            I::Build { to: Some((to, tag)), ref items } => {
                let name = if tag == Tag::List { "put_list" } else { "put_structure" };
                (name, format!("{to:?} := [{}]", self.items(items)))
            }
            I::Unify(left, right @ Operand::Constant(_)) => ("get_constant", format!("{left:?}, {}", show(right))),
            I::Unify(left, right) => ("get_value", format!("{left:?}, {}", show(right))),
            I::GetList { from, ref parts } => ("get_list", format!("{from:?}, [{}]", self.items(parts))),
            I::GetCompound { from, functor, write } => {
                ("get_structure", format!("{from:?}, {} if unbound {write:?}", self.functor(functor)))
            }
            I::Load { to, index } => ("load", format!("{to:?} := #{}", index + 1)),
            I::LoadPair(loads) => ("load", joined(loads.map(|(to, index)| format!("{to:?} := #{}", index + 1)))),
            I::Match { index, value } => ("unify", format!("#{}, {}", index + 1, show(value))),
            I::Compute { function, to, left, right, .. } => match Function::ALL[function as usize] {
                (Function::Value, ..) => ("compute", format!("{to:?} := {left:?}")),
                (_, name, 1) => ("compute", format!("{to:?} := {name}({left:?})")),
                (_, name, _) => ("compute", format!("{to:?} := {left:?} {name} {}", show(right))),
            },
            I::Compare { relation: own, left, right, otherwise } => {
                ("test", format!("{left:?} {} {}{}", relation(own).0, show(right), or_else(otherwise)))
            }
            I::Order { relation: own, left, right, otherwise } => {
                ("test", format!("{left:?} {} {}{}", relation(own).1, show(right), or_else(otherwise)))
            }
            I::Test { test, value, otherwise } => ("test", format!("{}({value:?}){}", test.name(), or_else(otherwise))),
            I::Inline { builtin, ref arguments, otherwise, .. } => {
                let arguments = joined(arguments.iter().map(|&argument| show(argument)));
                ("builtin", format!("{}({arguments}){}", self.constant(builtin.name().into()), or_else(otherwise)))
            }
            I::Arg { to, position, term, .. } => ("arg", format!("{to:?} := {term:?} #{}", show(position))),
            I::Call { target, arity, ref live, .. } => ("call", self.target(target, arity) + &keeping(live)),
            I::Execute { target, arity, deallocate, .. } => ("execute", self.target(target, arity) + after(deallocate)),
            I::Proceed { deallocate } => ("proceed", after(deallocate).trim_start().into()),
            I::Wake(_) => ("wake", String::new()),
            I::Try { otherwise, .. } => ("try_me_else", format!("{otherwise:?}")),
            I::Else(..) => ("trust_me", String::new()),
            I::GetLevel(to) => ("get_level", format!("{to:?}")),
            I::GetChoice(to) => ("get_choice", format!("{to:?}")),
            I::Cut(None, _) => ("neck_cut", String::new()),
            I::Cut(Some(level), _) => ("cut", format!("{level:?}")),
            I::SoftCut(level) => ("soft_cut", format!("{level:?}")),
        })
    }

    fn probe(&self, probe: Probe) -> String {
        match probe {
            Probe::Constant(cell) => self.constant(cell),
            Probe::Argument(number) => format!("x{number}"),
            Probe::Inside(number, _, index) => format!("x{number} #{}", index + 1),
        }
    }

    /// The steps that choose a clause, the first to run on top.
    pub fn selection(&self, steps: &[Step], start: Next) -> String {
        let mut text = format!("    {:<14}{}\n", "start", next(start));
        for (number, step) in steps.iter().enumerate().rev() {
            let (name, operands) = match *step {
                Step::Switch { argument, unbound, ref cases, otherwise } => {
                    let cases =
                        joined(cases.iter().map(|&(key, to)| format!("{} -> {}", self.constant(key), next(to))));
                    let (unbound, otherwise) = (next(unbound), next(otherwise));
                    ("switch_on_term", format!(" x{argument}: unbound -> {unbound}, {cases}, other -> {otherwise}"))
                }
                Step::Guard { guard, holds, fails, unknown } => {
                    let test = match guard {
                        Guard::Compare(relation, a, b) => format!("{} {relation:?} {}", self.probe(a), self.probe(b)),
                        Guard::Test(test, argument) => format!("{}(x{argument})", test.name()),
                    };
                    let [holds, fails, unknown] = [holds, fails, unknown].map(next);
                    ("guard", format!("{test}: true -> {holds}, false -> {fails}, unknown -> {unknown}"))
                }
                Step::Try { clause, alternative } => {
                    ("try", format!("clause {} else {}", clause + 1, next(alternative)))
                }
                Step::Retry { clause, alternative } => {
                    ("retry", format!("clause {} else {}", clause + 1, next(alternative)))
                }
                Step::Trust { clause } => ("trust", format!("clause {}", clause + 1)),
            };
            let _ = writeln!(text, "  S{number}:\n    {name:<14}{operands}");
        }
        text
    }
}
