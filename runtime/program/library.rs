//! The embedded Prolog library, loaded a file at a time when something first needs it.
//!
//! Loading runs no Prolog and reads no flag, and adds definitions only to the file's own module.
//! No program can tell when it happened, so any task may do it, speculative or not.

use orlog_compiler::syntax::{OperatorType, Operators, ReadOptions, Reader, grammar};

use super::{Draft, End, PredicateRef, Program, Property, Source};
use crate::term::{Atom, Cell, Functor, TermBuf, Terms, atom};

include!(concat!(env!("OUT_DIR"), "/library.rs"));

/// Each file's name, as in `library(Name)`, and its text.
pub fn library_files() -> &'static [(&'static str, &'static str)] {
    FILES
}

/// The name and arity of every export that is autoloaded, with the name of its file.
pub fn library_exports() -> impl Iterator<Item = (&'static str, usize, &'static str)> {
    EXPORTS.iter().map(|&(name, arity, file)| (name, arity, FILES[file].0))
}

fn exporter(functor: Functor) -> Option<usize> {
    let wanted = (functor.name().text(), functor.arity());
    let at = EXPORTS.partition_point(|&(name, arity, _)| (name, arity) < wanted);
    EXPORTS.get(at).filter(|&&(name, arity, _)| (name, arity) == wanted).map(|&(_, _, file)| file)
}

/// The file that exports a predicate. Those under `system/` hold built-ins.
pub fn library_of(functor: Functor) -> Option<&'static str> {
    exporter(functor).map(|file| FILES[file].0)
}

impl Program {
    pub fn autoload(&self, functor: Functor) -> Option<PredicateRef> {
        let module = self.load_file(exporter(functor)?);
        Some(self.predicate(module, functor)).filter(|predicate| predicate.is(Property::Defined))
    }

    /// Loads `library(name)` if need be, and returns its module.
    pub fn load_library(&self, name: &str) -> Option<Atom> {
        FILES.iter().position(|&(file, _)| file == name).map(|file| self.load_file(file))
    }

    fn load_file(&self, number: usize) -> Atom {
        let _guard = self.lock();
        if let Some(&module) = self.loaded_libraries.lock().get(&number) {
            return module;
        }
        let (name, text) = FILES[number];
        let (operators, terms) = (Operators::swi(), TermBuf::default());
        let mut loader = Loader { program: self, name, module: Atom::SYSTEM, operators, terms };
        let file = Atom::new(&format!("library({name})"));
        let mut reader = Reader::new(text);
        loop {
            loader.terms.0.clear();
            let read = match reader.next_term(&ReadOptions::new(&loader.operators), &mut loader.terms) {
                Ok(Some(read)) => read,
                Ok(None) => break,
                Err(error) => panic!("{}", error.render(name, text)),
            };
            let line = read.line as u32;
            loader
                .take(read.term, Source { file, line })
                .unwrap_or_else(|| panic!("{file}:{line}: not allowed in the library"));
        }
        self.loaded_libraries.lock().insert(number, loader.module);
        loader.module
    }
}

struct Loader<'a> {
    program: &'a Program,
    name: &'static str,
    module: Atom,
    operators: Operators,
    terms: TermBuf,
}

impl Loader<'_> {
    fn take(&mut self, mut term: Cell, source: Source) -> Option<()> {
        if let Some([directive]) = self.terms.matches(term, Atom::NECK) {
            return self.obey(directive);
        }
        if self.terms.matches::<2>(term, Atom::GRAMMAR).is_some() {
            term = grammar::translate_rule(&mut self.terms, term).ok()?;
        }
        let draft = Draft::new(&mut self.terms, self.module, term).ok()?;
        let predicate = self.program.predicate(draft.module, draft.functor);
        if draft.matching {
            self.program.declare(predicate, Property::Matching);
        }
        self.program.add_clause(predicate, draft.store(&mut self.terms, Some(source)).ok()?, End::Back);
        Some(())
    }

    fn obey(&mut self, directive: Cell) -> Option<()> {
        if let Some([name, exports]) = self.terms.matches(directive, atom!("module")) {
            // A user's module may have taken the name.
            let name = name.as_atom()?;
            let is_taken = self.program.read_module(name, |module| {
                !module.library && module.predicates.iter().any(|own| own.is(Property::Defined))
            });
            self.module = if is_taken == Some(true) { Atom::new(&format!("$library_{name}")) } else { name };
            let (mut functors, mut operators) = (Vec::new(), Vec::new());
            for export in self.terms.elements(exports).0 {
                match self.indicated(export) {
                    Some(functor) => functors.push(functor),
                    None => operators.push(self.define_operator(export)?),
                }
            }
            self.program.change_module(self.module, |module| {
                (module.library, module.exports, module.operators) = (true, functors, operators);
            });
        } else if let Some([heads]) = self.terms.matches(directive, atom!("meta_predicate")) {
            for head in self.items(heads) {
                let predicate = self.program.predicate(self.module, self.terms.functor(head)?);
                self.program.declare_meta(predicate, self.terms.arguments(head));
            }
        } else if let Some([indicators]) = self.terms.matches(directive, atom!("dynamic")) {
            for indicator in self.items(indicators) {
                self.program
                    .declare(self.program.predicate(self.module, self.indicated(indicator)?), Property::Dynamic);
            }
        } else if let Some([path]) = self.terms.matches(directive, atom!("use_module")) {
            self.import(path.as_atom()?.text())?;
        } else {
            self.define_operator(directive)?;
        }
        Some(())
    }

    /// Imports the predicates of the file at a path from this file's folder. Imports must not form a circle.
    fn import(&self, path: &str) -> Option<()> {
        let (folder, _) = self.name.rsplit_once('/')?;
        let from = self.program.load_library(&format!("{folder}/{path}"))?;
        for functor in self.program.read_module(from, |module| module.exports.clone())? {
            self.program.predicate(self.module, functor).declarations.lock().import =
                Some(self.program.predicate(from, functor));
        }
        Some(())
    }

    fn define_operator(&mut self, term: Cell) -> Option<(i64, Atom, Atom)> {
        let [priority, kind, name] = self.terms.matches(term, atom!("op"))?;
        let (priority, kind, name) = (priority.as_small()?, kind.as_atom()?, name.as_atom()?);
        self.operators.define(priority as u16, OperatorType::from_name(kind.text())?, name);
        Some((priority, kind, name))
    }

    fn indicated(&self, term: Cell) -> Option<Functor> {
        let extra = if self.terms.functor(term)?.name() == Atom::SLASH { 0 } else { 2 };
        let &[name, arity] = self.terms.arguments(term) else { return None };
        Some(Functor::new(name.as_atom()?, arity.as_small()? as usize + extra))
    }

    /// The items of `a, b, c`.
    fn items(&self, mut term: Cell) -> Vec<Cell> {
        let mut items = Vec::new();
        while let Some([first, rest]) = self.terms.matches(term, Atom::COMMA) {
            items.push(first);
            term = rest;
        }
        items.push(term);
        items
    }
}
