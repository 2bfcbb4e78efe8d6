//! Giving a predicate its entry on its first call: finding its definition and compiling it.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use orlog_compiler::passes::andorra::Rewriter;
use orlog_compiler::passes::indexing::{self, MOST_CLAUSES, Outline, TableUse};
use orlog_compiler::passes::{ClauseSource, Surroundings, compile_clause};
use orlog_compiler::wam::{Instruction, Item, Next, Operand, Place, Target};

use super::encoding::Encoder;
use super::native::{Block, Source};
use super::{Cause, Machine, Pc, Stop, emulator};
use crate::program::{
    Clause, ClauseKind, Code, Draft, End, OccursCheck, PredicateRef, Program, Property, Unknown, pin_name,
};
use crate::term::{Atom, Cell, Error, Functor, Store, TermBuf, atom};

struct Around<'a> {
    program: &'a Program,
    checks_occurrences: bool,
    /// A dynamic clause's code is freed with it, and an auxiliary predicate never is.
    is_static: bool,
}

impl Surroundings for Around<'_> {
    fn is_standard(&self, module: Atom, functor: Functor) -> bool {
        if functor.name().text().starts_with('$') {
            return self.program.is_library(module) || functor.name() == atom!("$reduce");
        }
        let definition = self.program.definition(self.program.predicate(module, functor));
        // The constraints are not autoloaded.
        let is_autoloaded = !functor.name().text().starts_with('#');
        definition.map_or(is_autoloaded, |definition| self.program.is_library(definition.module))
    }

    fn checks_occurrences(&self) -> bool {
        self.checks_occurrences
    }

    fn auxiliary_name(&self) -> Option<Atom> {
        self.is_static.then(|| Atom::new(&format!("$loop{}", self.program.loops.fetch_add(1, Relaxed))))
    }

    fn add_auxiliary(&self, module: Atom, terms: &mut TermBuf, clause: Cell) {
        let draft = Draft::new(terms, module, clause).expect("the compiler checks the bodies that it moves");
        let predicate = self.program.predicate(module, draft.functor);
        self.program.declare(predicate, Property::Auxiliary);
        self.program.add_clause(predicate, draft.store(terms, None).expect("part of a stored clause"), End::Back);
    }
}

pub(super) fn source(predicate: PredicateRef, clause: Clause) -> ClauseSource<'static> {
    let matching = clause.kind() == ClauseKind::Matching;
    ClauseSource {
        module: predicate.module,
        cells: clause.cells(),
        arguments: clause.arguments(),
        body: clause.body(),
        matching,
    }
}

pub(super) fn runs_from_table(predicate: PredicateRef) -> bool {
    predicate.is(Property::Dynamic) || (predicate.clauses.count() > MOST_CLAUSES && !predicate.is(Property::Matching))
}

/// The form that a user's call has, once the Andorra rule is in use, if its goal must keep Prolog's order.
fn in_prolog_order(functor: Functor) -> Option<Functor> {
    let name = match (functor.name().text(), functor.arity()) {
        ("catch" | "catch_with_backtrace", 3) => atom!("$ordered_catch"),
        ("call_cleanup", 2) | ("setup_call_cleanup", 3) | ("setup_call_catcher_cleanup", 4) => {
            atom!("$ordered_cleanup")
        }
        _ => return None,
    };
    Some(Functor::new(name, functor.arity()))
}

impl Machine {
    /// The step that an unlinked predicate's entry leads to.
    pub(super) fn link_and_call(&mut self, predicate: PredicateRef) {
        if let Some(entry) = self.link(predicate) {
            self.pc = entry;
        } else if !self.is_root() {
            // A task to the left may yet define it.
            self.halt_with(Stop::Parked(Cause::Unknown(predicate.functor)));
        } else {
            self.call_unknown(predicate);
        }
    }

    fn call_unknown(&mut self, predicate: PredicateRef) {
        let mut indicator = self.indicator(predicate.functor);
        if predicate.module != Atom::USER && !self.world.program.is_library(predicate.module) {
            indicator = self.compound(Atom::COLON, &[predicate.module.into(), indicator]);
        }
        let formal = self.compound(atom!("existence_error"), &[atom!("procedure").into(), indicator]);
        // Frames do not name their predicates, so only a catcher is known as the caller.
        let is_caught_here = self.active(emulator::CATCH.pc()).next().is_some_and(|at| self.choice(at).e == self.e);
        let caller = if is_caught_here {
            let catch = self.indicator(Functor::new(atom!("catch"), 3));
            self.compound(Atom::COLON, &[Atom::SYSTEM.into(), catch])
        } else {
            self.fresh_var()
        };
        let message = self.fresh_var();
        let context = self.compound(Atom::CONTEXT, &[caller, message]);
        let ball = self.compound(Atom::ERROR, &[formal, context]);
        match self.settings.unknown {
            Unknown::Error => self.raise(Error::ball(ball), self.pc, None),
            Unknown::Fail => self.pc = emulator::FAIL.pc(),
            Unknown::Warning => self.call_system(Functor::new(atom!("$warn_and_fail"), 1), &[ball]),
        }
    }

    fn encoder(&self) -> Encoder<'_> {
        Encoder::new(&self.world.program, self.registry)
    }

    fn link(&self, predicate: PredicateRef) -> Option<Pc> {
        let program = &self.world.program;
        let _guard = program.lock();
        if let Some(entry) = predicate.linked_entry() {
            return Some(entry);
        }
        let builtin = self.registry.get(predicate.functor);
        let has_strategy = program.uses_andorra() && !program.is_library(predicate.module);
        let sought = has_strategy.then(|| in_prolog_order(predicate.functor)).flatten().unwrap_or(predicate.functor);
        let definition =
            program.definition(predicate).or_else(|| builtin.is_none().then(|| program.autoload(sought))?);
        let entry = match definition {
            None => program.keep_code(predicate, self.encoder().builtin(builtin?, predicate.module)),
            Some(definition) => {
                let body = if std::ptr::eq(definition, predicate) {
                    self.own_entry(predicate)
                } else {
                    self.link(definition)?
                };
                match definition.meta_arguments()[..] {
                    [] => body,
                    ref meta => program.keep_code(predicate, self.encoder().qualifier(predicate.module, meta, body)),
                }
            }
        };
        predicate.link(entry);
        self.note_linked(predicate);
        Some(entry)
    }

    /// A stand-in for a continuation in a user's static code. Dynamic code may be freed under it.
    pub(super) fn trampoline(&self, continuation: Pc) -> Option<Pc> {
        let program = &self.world.program;
        if let Some(&known) = program.trampolines.lock().get(&(continuation as usize)) {
            return known.map(|address| address as Pc);
        }
        let owner = program.locate(continuation as usize).map(|place| place.0);
        let owner = owner.filter(|owner| !owner.is(Property::Dynamic) && !program.is_library(owner.module));
        let made = owner.map(|owner| program.keep_code(owner, self.encoder().trampoline(continuation)).wrapping_add(1));
        let mut known = program.trampolines.lock();
        known.extend(made.map(|made| (made as usize, None)));
        known.entry(continuation as usize).or_insert(made.map(|made| made as usize)).map(|address| address as Pc)
    }

    /// A body that was built at run time, with its Andorra regions.
    pub(super) fn with_regions(&mut self, module: Atom, body: Cell) -> Cell {
        let world = self.world.clone();
        if self.store_is_open() || world.program.is_library(module) {
            return body;
        }
        Rewriter { store: self, module, twins: &world.program, is_forced: false, seen: None }.regions(body, 0)
    }

    fn own_entry(&self, predicate: PredicateRef) -> Pc {
        let (clauses, program) = (self.select(predicate), &self.world.program);
        predicate.own_clauses.store(clauses.cast_mut(), Relaxed);
        let driver = if predicate.is(Property::Tabled) {
            if predicate.declarations().modes.is_some() { atom!("$moded") } else { atom!("$tabled") }
        } else if program.is_traced() && !predicate.is(Property::Auxiliary) && !program.is_library(predicate.module) {
            atom!("$traced")
        } else {
            return clauses;
        };
        program.keep_code(predicate, self.hand_over(predicate, driver))
    }

    /// Ends a built-in by running a predicate's clauses on a goal, even if it is tabled or traced.
    pub fn call_own_clauses(&mut self, predicate: PredicateRef, goal: Cell) {
        let entry = predicate.linked_entry().or_else(|| self.link(predicate));
        let entry = entry.filter(|_| predicate.is(Property::Defined));
        self.spread_arguments(goal);
        (self.b0, self.pc) = (self.b, entry.map_or(predicate.entry(), |_| predicate.own_clauses.load(Relaxed)));
    }

    /// The code that chooses among a predicate's own clauses.
    fn select(&self, predicate: PredicateRef) -> Pc {
        let matching = predicate.is(Property::Matching);
        let program = &self.world.program;
        if runs_from_table(predicate) {
            return program.keep_code(predicate, self.encoder().selection(predicate, &[], Next::Table, &[]).0);
        }
        let clauses: Vec<Clause> = predicate.clauses.living().collect();
        let mut outlines: Vec<Outline> = clauses.iter().map(|&clause| Outline::of(source(predicate, clause))).collect();
        let mut entries: Vec<usize> =
            clauses.iter().map(|&clause| self.code_of(predicate, clause).start() as usize).collect();
        if matching {
            outlines.push(Outline::default());
            entries.push(program.keep_code(predicate, self.hand_over(predicate, atom!("$no_matching_rule"))) as usize);
        }
        let table_use = match predicate.is(Property::Twin) {
            true => TableUse::ForEveryChoice,
            false if matching => TableUse::Never,
            false => TableUse::ForLongChains,
        };
        match indexing::select(&outlines, table_use) {
            (_, Next::Clause(only)) => entries[only] as Pc,
            (steps, start) => {
                let (code, starts) = self.encoder().selection(predicate, &steps, start, &entries);
                let (code, source) = (Arc::new(code), Source::Selection(steps, start, entries));
                self.register(Block { predicate, code: code.clone(), source, starts });
                program.keep_code(predicate, code)
            }
        }
    }

    /// Code that calls a system predicate with the predicate's module and the goal.
    fn hand_over(&self, predicate: PredicateRef, name: Atom) -> Code {
        let (arity, to) = (predicate.functor.arity(), Place::X(1));
        let arguments = (0..arity as u32).map(|i| Item::Known(Operand::Place(Place::X(i))));
        let items = [Item::Known(Operand::Constant(predicate.functor.cell()))].into_iter().chain(arguments).collect();
        let target = Target::Predicate(Atom::SYSTEM, Functor::new(name, 2));
        let code = [
            Instruction::Reserve(arity + 1),
            match arity {
                0 => Instruction::Move { to, from: Operand::Constant(predicate.functor.name().into()) },
                _ => Instruction::Build { to: Some((to, crate::term::Tag::Struct)), items },
            },
            Instruction::Move { to: Place::X(0), from: Operand::Constant(predicate.module.into()) },
            Instruction::Execute { target, arity: 2, arguments: Vec::new(), deallocate: false },
        ];
        self.encoder().clause(&code[usize::from(arity <= 16)..]).0
    }

    #[inline]
    pub(super) fn code_of(&self, predicate: PredicateRef, clause: Clause) -> &'static Code {
        clause.code().unwrap_or_else(|| self.compile(predicate, clause))
    }

    #[cold]
    fn compile(&self, predicate: PredicateRef, clause: Clause) -> &'static Code {
        let program = &self.world.program;
        let _guard = program.lock();
        clause.code().unwrap_or_else(|| {
            let instructions = self.instructions(predicate, clause);
            let (code, starts) = self.encoder().clause(&instructions);
            let code = Arc::new(code);
            if !predicate.is(Property::Dynamic) {
                self.register(Block { predicate, code: code.clone(), source: Source::Clause(instructions), starts });
            }
            clause.set_code(code)
        })
    }

    pub(super) fn instructions(&self, predicate: PredicateRef, clause: Clause) -> Vec<Instruction> {
        let program = &self.world.program;
        let is_static = !predicate.is(Property::Dynamic);
        if is_static {
            clause.cells().iter().for_each(pin_name);
        }
        let checks_occurrences = self.world.flags.settings().occurs_check != OccursCheck::Off;
        let (mut source, mut terms) = (source(predicate, clause), TermBuf::default());
        let is_twin = predicate.is(Property::Twin);
        if is_twin || (program.uses_andorra() && !source.matching && !program.is_library(predicate.module)) {
            terms.0.extend(source.cells);
            let (module, is_forced) = (predicate.module, predicate.is(Property::Andorra));
            let mut rewriter =
                Rewriter { store: &mut terms, module, twins: program, is_forced, seen: Some(Default::default()) };
            source.arguments.iter().for_each(|&argument| rewriter.note_variables(argument));
            source.body = if is_twin { rewriter.twin_body(source.body) } else { rewriter.regions(source.body, 0) };
            source.cells = &terms.0;
        }
        compile_clause(source, &Around { program, checks_occurrences, is_static })
    }
}
