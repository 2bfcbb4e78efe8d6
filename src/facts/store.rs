//! Rows of plain values to stored clauses. Nothing here knows of files, and no Prolog runs.

use std::borrow::Cow;
use std::collections::HashMap;

use orlog_runtime::builtins::is_standard;
use orlog_runtime::program::{Clause, Draft, End, MAX_ARITY, PredicateRef, Property, World};
use orlog_runtime::term::{Atom, Cell, Functor, Number, Store, TermBuf};

pub enum Value<'a> {
    Atom(Cow<'a, str>),
    Number(Number),
    List(Vec<Value<'a>>),
    Compound(Cow<'a, str>, Vec<Value<'a>>),
    /// Within a row, one name is one variable, apart from `_`.
    Variable(Cow<'a, str>),
}

/// A predicate that takes rows. It is used only while no query runs in its world.
pub struct Relation<'a> {
    world: &'a World,
    predicate: PredicateRef,
    limit: usize,
    terms: TermBuf,
    block: TermBuf,
    variables: HashMap<String, Cell>,
}

impl<'a> Relation<'a> {
    /// The predicate is dynamic, multifile and discontiguous, so a program that has clauses for it
    /// adds to the rows and does not replace them.
    pub fn define(world: &'a World, module: &str, name: &str, arity: usize) -> Result<Relation<'a>, String> {
        if arity > MAX_ARITY {
            return Err(format!("a fact cannot have more than {MAX_ARITY} arguments"));
        }
        let (module, functor, settings) =
            (Atom::new(module), Functor::new(Atom::new(name), arity), world.flags.settings());
        if is_standard(functor, settings.iso) || world.program.is_library(module) {
            return Err(format!("{name}/{arity} belongs to the system; choose another name"));
        }
        let predicate = world.program.predicate(module, functor);
        for property in [Property::Dynamic, Property::Multifile, Property::Discontiguous] {
            world.program.declare(predicate, property);
        }
        let (terms, block, variables) = Default::default();
        Ok(Relation { world, predicate, limit: settings.database_limit, terms, block, variables })
    }

    /// Adds a fact after the others.
    pub(super) fn add(&mut self, row: &[Value]) -> Result<(), String> {
        self.terms.0.clear();
        self.variables.clear();
        let arguments = self.build_all(row);
        self.store(&arguments)
    }

    /// The same, for arguments that the caller makes.
    pub fn add_built(&mut self, build: impl FnOnce(&mut TermBuf) -> Vec<Cell>) -> Result<(), String> {
        self.terms.0.clear();
        let arguments = build(&mut self.terms);
        self.store(&arguments)
    }

    fn store(&mut self, arguments: &[Cell]) -> Result<(), String> {
        let (World { program, atoms, .. }, predicate) = (self.world, self.predicate);
        let head = self.terms.goal(predicate.functor.name(), arguments);
        Draft::new(&mut self.terms, predicate.module, head)
            .ok()
            .filter(|draft| draft.functor == predicate.functor)
            .and_then(|draft| draft.flatten(&mut self.terms, &mut self.block).ok())
            .ok_or_else(|| format!("the row does not make a fact of {:?}", predicate.functor))?;
        if (program.bytes() + 8 * self.block.0.len()).max(atoms.bytes()) > self.limit {
            return Err("the facts pass the database limit; raise --database-limit".into());
        }
        program.add_clause(predicate, Clause::new(&self.block.0, false, None), End::Back);
        Ok(())
    }

    fn build_all(&mut self, values: &[Value]) -> Vec<Cell> {
        values.iter().map(|value| self.build(value)).collect()
    }

    fn build(&mut self, value: &Value) -> Cell {
        match value {
            Value::Atom(text) => self.world.atoms.intern(text).into(),
            Value::Number(number) => self.terms.number(number),
            Value::List(items) => {
                let items = self.build_all(items);
                self.terms.list(&items)
            }
            Value::Compound(name, arguments) => {
                let arguments = self.build_all(arguments);
                self.terms.compound(self.world.atoms.intern(name), &arguments)
            }
            Value::Variable(name) if name == "_" => self.terms.fresh_var(),
            Value::Variable(name) => *self.variables.entry(name.to_string()).or_insert_with(|| self.terms.fresh_var()),
        }
    }
}
