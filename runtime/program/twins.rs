//! Which predicates are free of order, found through the call graph, and their Andorra twins.
//!
//! A twin is a copy of a predicate's clauses under another name, compiled another way (see
//! `passes::andorra`). Twins are never changed: a change to anything that the analysis has read
//! forgets them all, and running code keeps the old ones.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use hashbrown::{HashMap, HashSet};
use orlog_compiler::passes::andorra::{Twin, Twins, calls_of};
use parking_lot::Mutex;

use super::{Clause, End, PredicateRef, Program, Property, library_of};
use crate::term::{Atom, Functor, atom};

type ByModule = Vec<(Atom, Option<Twin>)>;

#[derive(Default)]
pub struct Andorra {
    /// Users' clauses are compiled with regions.
    is_used: AtomicBool,
    /// Some variable has had an attribute of a user's, so a region must look before it starts.
    pub has_attributes: AtomicBool,
    known: Mutex<HashMap<Functor, ByModule>>,
    made: AtomicU64,
}

impl Andorra {
    pub(super) fn fork(&self) -> Andorra {
        let [is_used, has_attributes] = [&self.is_used, &self.has_attributes].map(|flag| flag.load(Relaxed).into());
        Andorra { is_used, has_attributes, ..Andorra::default() }
    }
}

enum Callee {
    Clauses(PredicateRef),
    Known(Option<Twin>),
}

impl Program {
    #[inline]
    pub fn uses_andorra(&self) -> bool {
        self.andorra.is_used.load(Relaxed)
    }

    /// The caller is a barrier.
    pub fn use_andorra(&self) {
        self.andorra.is_used.store(true, Relaxed);
        self.recompile();
    }

    pub(super) fn forget_twins(&self, changed: Functor) {
        let mut known = self.andorra.known.lock();
        if known.contains_key(&changed) {
            known.clear();
            drop(known);
            self.recompile();
        }
    }

    /// The predicate that a twin was made from. Any other stands for itself.
    pub fn original(&self, predicate: PredicateRef) -> PredicateRef {
        let name = predicate.functor.name().text().strip_prefix('$').and_then(|name| name.rsplit_once('$'));
        let functor = |(name, _)| Functor::new(Atom::new(name), predicate.functor.arity());
        let original = name.filter(|_| predicate.is(Property::Twin)).map(functor);
        original.map_or(predicate, |functor| self.predicate(predicate.module, functor))
    }

    fn recall(&self, module: Atom, functor: Functor) -> Option<Option<Twin>> {
        self.andorra.known.lock().get(&functor)?.iter().find(|known| known.0 == module).map(|known| known.1)
    }

    fn remember(&self, module: Atom, functor: Functor, twin: Option<Twin>) {
        self.andorra.known.lock().entry(functor).or_default().push((module, twin));
    }

    fn callee(&self, module: Atom, functor: Functor) -> Callee {
        let own = self.definition(self.predicate(module, functor));
        let definition = match (own.filter(|own| !self.is_library(own.module)), functor.name().text(), functor.arity())
        {
            (None, "between", 3) => return Callee::Known(Some(Twin::Leftmost(atom!("$between")))),
            (None, "member", 2) => self.autoload(Functor::new(atom!("$member"), 2)),
            (None, "select", 3) => self.autoload(Functor::new(atom!("$select"), 3)),
            _ => own.or_else(|| {
                library_of(functor).filter(|file| !file.starts_with("system/")).and_then(|_| self.autoload(functor))
            }),
        };
        let is_plain = |definition: &PredicateRef| {
            ![Property::Dynamic, Property::Matching, Property::Twin, Property::Tabled]
                .iter()
                .any(|&property| definition.is(property))
                && definition.meta_arguments().is_empty()
        };
        match definition.filter(is_plain) {
            Some(definition) => {
                self.recall(definition.module, definition.functor).map_or(Callee::Clauses(definition), Callee::Known)
            }
            None => Callee::Known(None),
        }
    }

    /// A predicate and all that it reaches without a twin yet, if they are all free. Every name that
    /// the answer depends on is added to `read`.
    fn free_group(&self, first: PredicateRef, read: &mut Vec<Functor>) -> Option<Vec<PredicateRef>> {
        let (mut group, mut done) = (vec![first], 0);
        let mut seen = HashSet::<_>::from_iter([(first.module, first.functor)]);
        while let Some(&predicate) = group.get(done) {
            done += 1;
            for clause in predicate.clauses.living() {
                for call in calls_of(clause.cells(), clause.body())? {
                    read.push(call);
                    match self.callee(predicate.module, call) {
                        Callee::Known(twin) => drop(twin?),
                        Callee::Clauses(callee) => {
                            group.extend(seen.insert((callee.module, callee.functor)).then_some(callee))
                        }
                    }
                }
            }
        }
        Some(group)
    }

    fn make_twin(&self, original: PredicateRef) {
        let name = Atom::new(&format!("${}${}", original.functor.name(), self.andorra.made.fetch_add(1, Relaxed)));
        let twin = self.predicate(original.module, Functor::new(name, original.functor.arity()));
        self.declare(twin, Property::Auxiliary);
        self.declare(twin, Property::Twin);
        for clause in original.clauses.living() {
            self.add_clause(twin, Clause::new(clause.cells(), false, clause.source()), End::Back);
        }
        // Makes the next change to the original's clauses known.
        original.linked.store(true, Relaxed);
        self.remember(original.module, original.functor, Some(Twin::Predicate(original.module, name)));
    }
}

impl Twins for Program {
    fn twin(&self, module: Atom, functor: Functor) -> Option<Twin> {
        if let Some(known) = self.recall(module, functor) {
            return known;
        }
        let _guard = self.lock();
        let mut read = Vec::new();
        let twin = match self.callee(module, functor) {
            Callee::Known(twin) => twin,
            Callee::Clauses(definition) => self.free_group(definition, &mut read).and_then(|group| {
                group.into_iter().for_each(|original| self.make_twin(original));
                self.recall(definition.module, definition.functor)?
            }),
        };
        for functor in read {
            self.andorra.known.lock().entry(functor).or_default();
        }
        self.remember(module, functor, twin);
        twin
    }
}
