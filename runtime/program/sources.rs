//! The source files that a world has loaded, and those that it is loading now.
//!
//! Every atom here is pinned. A file remembers the predicates that it declared or gave clauses to,
//! so that loading it again can take back exactly what it added.

use std::time::SystemTime;

use hashbrown::HashSet;
use orlog_compiler::syntax::Position;

use super::{PredicateRef, Program, Property};
use crate::term::{Atom, Functor};

#[derive(Clone)]
pub struct SourceFile {
    pub path: Atom,
    pub modified: Option<SystemTime>,
    pub loaded: SystemTime,
    /// The module that it was loaded into.
    pub context: Atom,
    /// The module that it declares.
    pub module: Option<Atom>,
    pub includes: Vec<Atom>,
    /// Those that it declares or has clauses for, by module and name.
    pub predicates: HashSet<(Atom, Functor)>,
    /// Those that it has clauses for.
    pub defined: HashSet<(Atom, Functor)>,
    /// The predicate of the latest clause.
    pub current: Option<PredicateRef>,
}

/// A text that is being read: a source file, or a file that one includes.
pub struct Reading {
    pub path: Atom,
    /// The place in [`Sources::files`] of the file that owns the clauses.
    pub owner: usize,
    pub text: String,
    /// Whether the bytes of the file were the bytes of the text.
    pub utf8: bool,
    /// The start of what has not been read.
    pub next: Position,
    /// The start of the latest term.
    pub latest: Position,
    /// What to go back to at the end. An included file leaves its changes in force.
    pub outer: Option<Scope>,
}

/// The settings that last to the end of a file.
#[derive(Clone, Copy)]
pub struct Scope {
    pub module: Atom,
    pub warn_of_singletons: bool,
    pub warn_of_scattering: bool,
}

pub struct Sources {
    /// Oldest first.
    pub files: Vec<SourceFile>,
    /// Innermost last.
    pub readings: Vec<Reading>,
    pub scope: Scope,
}

impl Default for Sources {
    fn default() -> Sources {
        let scope = Scope { module: Atom::USER, warn_of_singletons: true, warn_of_scattering: true };
        Sources { files: Vec::new(), readings: Vec::new(), scope }
    }
}

impl Sources {
    /// What a fork starts with.
    pub(super) fn at_rest(&self) -> Sources {
        let files = self.files.iter().map(|file| SourceFile { current: None, ..file.clone() }).collect();
        Sources { files, readings: Vec::new(), scope: self.scope }
    }

    /// The file that is being loaded.
    pub fn owner(&mut self) -> Option<&mut SourceFile> {
        self.files.get_mut(self.readings.last()?.owner)
    }

    /// Starts a new record of a file, after taking back what an earlier load of it added.
    pub fn renew(&mut self, program: &Program, path: Atom, modified: Option<SystemTime>, context: Atom) -> usize {
        program.overrun_journal();
        let (predicates, defined) = Default::default();
        let file = SourceFile {
            path,
            modified,
            loaded: SystemTime::now(),
            context,
            module: None,
            includes: vec![],
            predicates,
            defined,
            current: None,
        };
        match self.files.iter().position(|known| known.path == path) {
            Some(place) => {
                std::mem::replace(&mut self.files[place], file).unload(program);
                place
            }
            None => {
                self.files.push(file);
                self.files.len() - 1
            }
        }
    }
}

impl SourceFile {
    pub fn holds(&self, file: Atom) -> bool {
        file == self.path || self.includes.contains(&file)
    }

    /// Clauses that were asserted, or that came from another file, stay.
    pub fn unload(&self, program: &Program) {
        for predicate in self.predicates.iter().filter_map(|&(module, functor)| program.find(module, functor)) {
            let is_ours = |clause: &super::Clause| clause.source().is_some_and(|source| self.holds(source.file));
            let ours: Vec<_> = predicate.clauses.living().filter(is_ours).collect();
            let is_open = predicate.is(Property::Dynamic) || predicate.is(Property::Multifile);
            if !is_open && ours.len() == predicate.clauses.count() {
                program.undefine(predicate);
                continue;
            }
            for clause in ours {
                program.erase(predicate, clause);
            }
        }
    }
}
