//! A predicate's code, index and analysis as text. It is compiled afresh, by the passes that a call uses.

use std::fmt::Write;

use orlog_compiler::listing::Lister;
use orlog_compiler::passes::andorra::Twins;
use orlog_compiler::passes::indexing::{self, Outline, TableUse};
use orlog_compiler::syntax::{WriteOptions, canonical_variable_names, write_term};
use orlog_compiler::wam::{Instruction, Next, Step, Target};

use super::Machine;
use super::linking::{runs_from_table, source};
use crate::program::{Clause, ClauseKind, PredicateRef, Property};
use crate::term::{Atom, Cell, Store};

/// Of a table's facts, which have no code, only so many are shown.
const MOST_FACTS: usize = 8;

impl Machine {
    pub fn listing(&mut self, predicate: PredicateRef) -> String {
        let (mut text, mut pending) = (String::new(), vec![predicate]);
        let mut done = 0;
        while let Some(&next) = pending.get(done) {
            text += &self.list_one(next, &mut pending);
            done += 1;
        }
        text
    }

    /// Adds to `made` the predicates that the compiler has made for loops and lambdas.
    fn list_one(&mut self, predicate: PredicateRef, made: &mut Vec<PredicateRef>) -> String {
        let world = self.world.clone();
        let operators = world.operators.visible(predicate.module);
        let (lister, count) = (Lister(&operators), predicate.clauses.count());
        let module = if predicate.module == Atom::USER { String::new() } else { format!("{}:", predicate.module) };
        let plural = if count == 1 { "" } else { "s" };
        let mut text = format!("{module}{}: {count} clause{plural}\n", lister.functor(predicate.functor));

        let is_table = runs_from_table(predicate);
        let outlines = predicate.clauses.living().map(|clause| Outline::of(source(predicate, clause)));
        let table_use = if predicate.is(Property::Matching) { TableUse::Never } else { TableUse::ForLongChains };
        let (steps, start) = if is_table {
            (Vec::new(), Next::Table)
        } else {
            indexing::select(&outlines.collect::<Vec<_>>(), table_use)
        };
        self.findings(predicate, &steps, start).iter().for_each(|finding| _ = writeln!(text, "  % {finding}"));
        let _ = write!(text, "index:\n{}", lister.selection(&steps, start));

        let mut facts = 0;
        for (number, clause) in (1..).zip(predicate.clauses.living()) {
            let has_code = !is_table || matches!(clause.kind(), ClauseKind::Rule | ClauseKind::Matching);
            facts += usize::from(!has_code);
            if !has_code && facts > MOST_FACTS {
                continue;
            }
            let place = clause.source().map_or(String::new(), |source| format!(" ({source})"));
            let _ = writeln!(text, "clause {number}{place}:\n  % {}.", self.clause_text(predicate, clause));
            if has_code {
                let code = self.instructions(predicate, clause);
                for instruction in &code {
                    if let Instruction::Call { target, .. } | Instruction::Execute { target, .. } = *instruction
                        && let Target::Predicate(module, functor) = target
                    {
                        let callee = world.program.predicate(module, functor);
                        let is_new = !made.iter().any(|known| std::ptr::eq(*known, callee));
                        made.extend((callee.is(Property::Auxiliary) && is_new).then_some(callee));
                    }
                }
                text += &lister.clause(&code);
            }
        }
        if facts > MOST_FACTS {
            let _ = writeln!(text, "% and {} more facts", facts - MOST_FACTS);
        }
        text + "\n"
    }

    fn clause_text(&mut self, predicate: PredicateRef, clause: Clause) -> String {
        let (h, (head, body)) = (self.h, self.instantiate(predicate, clause));
        let term = if body == Cell::TRUE { head } else { self.compound(Atom::NECK, &[head, body]) };
        let (cells, operators) = (self.heap.slice::<Cell>(self.h), self.world.operators.visible(predicate.module));
        let (mut text, names) = (String::new(), canonical_variable_names(cells, term));
        let options = WriteOptions::writeq(&operators);
        write_term(&mut text, cells, term, &WriteOptions { variable_names: &names, spacing: true, ..options });
        self.h = h;
        text
    }

    fn findings(&self, predicate: PredicateRef, steps: &[Step], start: Next) -> Vec<String> {
        let declared = [(Property::Dynamic, "dynamic"), (Property::Tabled, "tabled"), (Property::Matching, "=> rules")];
        let mut findings: Vec<String> =
            declared.into_iter().filter(|(property, _)| predicate.is(*property)).map(|(_, name)| name.into()).collect();
        let is_decided_by = |&argument: &usize| !may_choose(steps, start, &|bound| bound == argument);
        let deciding: Vec<String> =
            (0..predicate.functor.arity()).filter(is_decided_by).map(|argument| (argument + 1).to_string()).collect();
        findings.push(match start {
            Next::Table => "choice: the table is indexed at run time, on the arguments that a call has bound".into(),
            _ if !may_choose(steps, start, &|_| false) => "choice: selection never pushes a choicepoint".into(),
            _ if !deciding.is_empty() => {
                format!("choice: no choicepoint if argument {} is bound", deciding.join(" or "))
            }
            _ if !may_choose(steps, start, &|_| true) => {
                "choice: no choicepoint if the arguments tested are bound".into()
            }
            _ => "choice: may push a choicepoint, which another worker can steal".into(),
        });
        if !predicate.is(Property::Auxiliary) {
            findings.push(match self.world.program.twin(predicate.module, predicate.functor) {
                Some(_) => "order: free, so it can run early under the Andorra rule".into(),
                None => "order: matters, so nothing runs early past it".into(),
            });
        }
        let modes = self.native().modes(predicate).into_iter();
        findings.extend(modes.map(|modes| format!("native code for: ({modes})")));
        findings
    }
}

/// Whether selection can reach a choicepoint when these arguments are bound.
fn may_choose(steps: &[Step], next: Next, is_bound: &dyn Fn(usize) -> bool) -> bool {
    let from = |next| may_choose(steps, next, is_bound);
    let Next::Step(step) = next else { return next == Next::Table };
    match steps[step] {
        Step::Switch { argument, unbound, ref cases, otherwise } => {
            cases.iter().any(|case| from(case.1)) || from(otherwise) || (!is_bound(argument as usize) && from(unbound))
        }
        Step::Guard { guard, holds, fails, unknown } => {
            from(holds) || from(fails) || (!guard.arguments().all(is_bound) && from(unknown))
        }
        Step::Try { .. } | Step::Retry { .. } => true,
        Step::Trust { .. } => false,
    }
}
