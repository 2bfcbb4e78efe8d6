//! Modules, the predicates in them, and every change to either.
//!
//! Changes to anything but a dynamic predicate's clauses happen under [`Program::lock`], as does
//! linking, so that an entry is never built from a definition that is half changed.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize, Ordering::Relaxed};

use hashbrown::HashMap;
use parking_lot::{Mutex, ReentrantMutex, ReentrantMutexGuard, RwLock};

use super::fork::{Change, Journal};
use super::reclaim::Graveyard;
use super::{Clause, Code, End, Predicate, PredicateRef, Property, Source, Sources, Word};
use crate::term::{Atom, Cell, Functor};

/// About what a predicate takes beside its clauses, with its name, bucket and places in the tables.
const PREDICATE_BYTES: usize = size_of::<Predicate>() + 256;

#[derive(Clone, Default)]
pub struct Module {
    /// A module of the embedded library, which does not see `user`'s predicates.
    pub library: bool,
    /// Their names are pinned.
    pub exports: Vec<Functor>,
    /// Exported operators: priority, type and name, pinned.
    pub operators: Vec<(i64, Atom, Atom)>,
    /// Every name that has been used in the module, defined or not, oldest first.
    pub predicates: Vec<PredicateRef>,
}

#[derive(Default)]
struct Names {
    modules: HashMap<Atom, Module>,
    /// The predicates of one name and arity, in all modules.
    #[allow(clippy::vec_box, reason = "code holds pointers to the boxes")]
    namesakes: HashMap<Functor, Vec<Box<Predicate>>>,
}

/// The numbers behind clause references, given out when a program asks for one.
#[derive(Default)]
struct References {
    by_number: HashMap<u64, (PredicateRef, Clause)>,
    by_clause: HashMap<Clause, u64>,
    issued: u64,
}

pub struct Program {
    pub(super) linker: Word,
    /// Only a fork has one.
    pub(super) journal: Option<Mutex<Journal>>,
    lock: ReentrantMutex<()>,
    names: RwLock<Names>,
    /// Entries and replaced code, kept because a continuation may be anywhere in them.
    code: Mutex<Vec<(PredicateRef, Arc<Code>)>>,
    linkage: AtomicU64,
    largest_frame: AtomicUsize,
    references: Mutex<References>,
    bytes: AtomicUsize,
    pub(super) loaded_libraries: Mutex<HashMap<usize, Atom>>,
    /// Taken before any other lock.
    pub sources: Mutex<Sources>,
    pub graveyard: Graveyard,
    pub andorra: super::twins::Andorra,
    /// The entries of the program's predicates lead to the tracer.
    is_traced: AtomicBool,
    /// How many auxiliary predicates the compiler has named.
    pub loops: AtomicU64,
    /// For each continuation that a goal was sought at, its trampoline if it can have one.
    pub trampolines: Mutex<HashMap<usize, Option<usize>>>,
}

fn extend_life(predicate: &Predicate) -> PredicateRef {
    // SAFETY: a predicate is boxed and never removed from its program; see `PredicateRef`.
    unsafe { &*std::ptr::from_ref(predicate) }
}

impl Program {
    /// `linker` is the instruction that links the predicate whose address follows it.
    pub fn new(linker: Word) -> Program {
        let program = Program {
            linker,
            journal: None,
            lock: ReentrantMutex::default(),
            names: RwLock::default(),
            code: Mutex::default(),
            linkage: AtomicU64::new(0),
            // The machine's own environments are no larger.
            largest_frame: AtomicUsize::new(8),
            references: Mutex::default(),
            bytes: AtomicUsize::new(0),
            loaded_libraries: Mutex::default(),
            sources: Mutex::default(),
            graveyard: Graveyard::default(),
            andorra: Default::default(),
            is_traced: AtomicBool::new(false),
            loops: AtomicU64::new(0),
            trampolines: Mutex::default(),
        };
        program.change_module(Atom::USER, |_| {});
        program.change_module(Atom::SYSTEM, |module| module.library = true);
        program
    }

    pub fn lock(&self) -> ReentrantMutexGuard<'_, ()> {
        self.lock.lock()
    }

    pub fn find(&self, module: Atom, functor: Functor) -> Option<PredicateRef> {
        let names = self.names.read();
        names.namesakes.get(&functor)?.iter().find(|known| known.module == module).map(|known| extend_life(known))
    }

    /// The name in the module, made if it is new. Making it defines nothing.
    pub fn predicate(&self, module: Atom, functor: Functor) -> PredicateRef {
        self.find(module, functor).unwrap_or_else(|| {
            let _guard = self.lock();
            self.find(module, functor).unwrap_or_else(|| {
                let boxed = Predicate::new(module, functor, self.linker);
                let predicate = extend_life(&boxed);
                self.bytes.fetch_add(PREDICATE_BYTES, Relaxed);
                let mut names = self.names.write();
                names.namesakes.entry(functor).or_default().push(boxed);
                names.modules.entry(module).or_default().predicates.push(predicate);
                predicate
            })
        })
    }

    pub fn all_predicates(&self) -> Vec<PredicateRef> {
        self.names.read().namesakes.values().flatten().map(|known| extend_life(known)).collect()
    }

    /// In alphabetical order.
    pub fn module_names(&self) -> Vec<Atom> {
        let mut names: Vec<Atom> = self.names.read().modules.keys().copied().collect();
        names.sort_by(|a, b| a.compare(*b));
        names
    }

    /// `read` must not call back into the program.
    pub fn read_module<T>(&self, name: Atom, read: impl FnOnce(&Module) -> T) -> Option<T> {
        self.names.read().modules.get(&name).map(read)
    }

    /// Makes the module if it is new. `change` must not call back into the program.
    pub fn change_module<T>(&self, name: Atom, change: impl FnOnce(&mut Module) -> T) -> T {
        let mut names = self.names.write();
        let module = names.modules.entry(name.pin()).or_default();
        let (result, is_library) = (change(module), module.library);
        drop(names);
        if !is_library {
            self.overrun_journal();
        }
        result
    }

    pub fn is_library(&self, module: Atom) -> bool {
        self.read_module(module, |module| module.library).unwrap_or(false)
    }

    /// The definition that a name stands for, leaving built-ins and autoloading aside: its own, an
    /// imported one, or the one that `user` or `system` sees.
    pub fn definition(&self, name: PredicateRef) -> Option<PredicateRef> {
        let own = |mut predicate: PredicateRef| {
            // The bound ends a circle of imports.
            for _ in 0..64 {
                if predicate.is(Property::Defined) {
                    return Some(predicate);
                }
                predicate = predicate.declarations.lock().import?;
            }
            None
        };
        own(name).or_else(|| {
            let inherited = [Atom::USER, Atom::SYSTEM].into_iter().filter(|_| !self.is_library(name.module));
            inherited.filter_map(|module| self.find(module, name.functor)).find_map(own)
        })
    }

    /// Makes the next call of any predicate with this name and arity look for its definition again.
    pub(super) fn relink(&self, functor: Functor) {
        self.names.read().namesakes[&functor].iter().for_each(|namesake| self.unlink(namesake));
        self.forget_twins(functor);
    }

    fn unlink(&self, predicate: &Predicate) {
        predicate.unlink();
        if predicate.is_inlined.swap(false, Relaxed) {
            self.linkage.fetch_add(1, Relaxed);
        }
    }

    /// Counts the changes to definitions that native code has relied on.
    #[inline(always)]
    pub fn linkage(&self) -> u64 {
        self.linkage.load(Relaxed)
    }

    /// Drops all compiled code, after a change to a flag that the compiler reads.
    pub fn recompile(&self) {
        let _guard = self.lock();
        for predicate in self.all_predicates() {
            self.unlink(predicate);
            predicate.clauses.each_clause(|clause| {
                if let Some(code) = clause.take_code() {
                    clause.cells().iter().for_each(pin_name);
                    self.code.lock().push((predicate, code));
                }
            });
        }
    }

    pub fn declare(&self, predicate: PredicateRef, property: Property) {
        let _guard = self.lock();
        if property != Property::Auxiliary {
            self.note_change(predicate, Change::Declared);
        }
        predicate.set(Property::Defined, true);
        predicate.set(property, true);
        self.relink(predicate.functor);
    }

    /// `arguments` are small integers and atoms.
    pub fn declare_meta(&self, predicate: PredicateRef, arguments: &[Cell]) {
        let _guard = self.lock();
        self.note_change(predicate, Change::Declared);
        arguments.iter().for_each(pin_name);
        predicate.set(Property::Meta, true);
        predicate.declarations.lock().meta = Some(arguments.into());
        self.relink(predicate.functor);
    }

    /// `modes` are atoms, one for each argument or none. Without them, the predicate is not tabled.
    pub fn declare_table(&self, predicate: PredicateRef, modes: Option<&[Cell]>) {
        let _guard = self.lock();
        self.note_change(predicate, Change::Declared);
        modes.into_iter().flatten().for_each(pin_name);
        predicate.declarations.lock().modes = modes.filter(|modes| !modes.is_empty()).map(Box::from);
        predicate.set(Property::Defined, modes.is_some() || predicate.is(Property::Defined));
        predicate.set(Property::Tabled, modes.is_some());
        self.relink(predicate.functor);
    }

    /// No environment has more slots.
    pub fn largest_frame(&self) -> usize {
        self.largest_frame.load(Relaxed)
    }

    pub fn note_frame(&self, slots: usize) {
        self.largest_frame.fetch_max(slots, Relaxed);
    }

    /// A definition in `module` itself takes precedence over the import.
    pub fn import(&self, module: Atom, exported: PredicateRef) {
        if module != exported.module {
            let _guard = self.lock();
            let name = self.predicate(module, exported.functor);
            self.note_change(name, Change::Declared);
            name.declarations.lock().import = Some(exported);
            self.relink(exported.functor);
        }
    }

    /// Removes a predicate's clauses and properties. Calls in progress go on with the old ones.
    pub fn undefine(&self, predicate: PredicateRef) {
        let _guard = self.lock();
        self.erase_all(predicate);
        for property in [
            Property::Defined,
            Property::Dynamic,
            Property::Discontiguous,
            Property::Multifile,
            Property::Matching,
            Property::Tabled,
        ] {
            predicate.set(property, false);
        }
        self.relink(predicate.functor);
    }

    pub fn add_clause(&self, predicate: PredicateRef, clause: Clause, at: End) {
        self.note_change(predicate, Change::Added(clause, at));
        self.count_bytes(clause.bytes());
        self.change_clauses(predicate, || predicate.clauses.add(clause, at, &self.graveyard));
    }

    /// False if the clause was dead already.
    pub fn erase(&self, predicate: PredicateRef, clause: Clause) -> bool {
        self.note_change(predicate, Change::Erased);
        let own = self.own_clause(clause);
        let erased = self.change_clauses(predicate, || predicate.clauses.erase(own, &self.graveyard));
        if erased {
            self.bytes.fetch_sub(clause.bytes(), Relaxed);
            self.references.lock().forget(clause);
        }
        erased
    }

    pub fn erase_all(&self, predicate: PredicateRef) {
        self.note_change(predicate, Change::Erased);
        self.change_clauses(predicate, || {
            let (mut references, mut bytes) = (self.references.lock(), 0);
            predicate.clauses.erase_all(&self.graveyard, |clause| {
                bytes += clause.bytes();
                references.forget(clause);
            });
            self.bytes.fetch_sub(bytes, Relaxed);
        });
    }

    fn change_clauses<T>(&self, predicate: PredicateRef, change: impl FnOnce() -> T) -> T {
        if predicate.is(Property::Dynamic) {
            return change();
        }
        let _guard = self.lock();
        if predicate.linked.load(Relaxed) || !predicate.is(Property::Defined) {
            self.declare(predicate, Property::Defined);
        }
        change()
    }

    pub(super) fn count_bytes(&self, added: usize) {
        self.bytes.fetch_add(added, Relaxed);
    }

    /// The memory that predicates and living clauses take, which the database limit bounds.
    pub fn bytes(&self) -> usize {
        self.bytes.load(Relaxed)
    }

    pub fn keep_code(&self, predicate: PredicateRef, code: impl Into<Arc<Code>>) -> *const Word {
        let code = code.into();
        let start = code.start();
        self.code.lock().push((predicate, code));
        start
    }

    /// The predicate, and if it can be told the clause, whose code holds an address. It is slow.
    pub fn locate(&self, address: usize) -> Option<(PredicateRef, Option<Source>)> {
        let first_source = |predicate: PredicateRef| predicate.clauses.living().next().and_then(Clause::source);
        if let Some(&(predicate, _)) = self.code.lock().iter().find(|(_, code)| code.addresses().contains(&address)) {
            return Some((predicate, first_source(predicate)));
        }
        self.locate_clause(address).map(|(predicate, clause)| (predicate, clause.source()))
    }

    pub fn locate_clause(&self, address: usize) -> Option<(PredicateRef, Clause)> {
        let holds = |clause: &Clause| clause.code().is_some_and(|code| code.addresses().contains(&address));
        let search = |predicate: PredicateRef| Some((predicate, predicate.clauses.living().take(4096).find(holds)?));
        self.all_predicates().into_iter().find_map(search)
    }

    /// Whether a call of this name leads from the program to a built-in, the library or nothing.
    pub fn enters_system(&self, name: PredicateRef) -> bool {
        !self.is_library(name.module) && self.definition(name).is_none_or(|own| self.is_library(own.module))
    }

    pub fn is_traced(&self) -> bool {
        self.is_traced.load(Relaxed)
    }

    /// The caller is a barrier.
    pub fn set_traced(&self, is_traced: bool) {
        let _guard = self.lock();
        if self.is_traced.swap(is_traced, Relaxed) != is_traced {
            self.overrun_journal();
            self.all_predicates().into_iter().for_each(|predicate| self.unlink(predicate));
        }
    }

    /// The number of a living clause's reference.
    pub fn reference(&self, predicate: PredicateRef, clause: Clause) -> u64 {
        let references = &mut *self.references.lock();
        if let Some(&number) = references.by_clause.get(&clause) {
            return number;
        }
        references.issued += 1;
        if !clause.is_erased() {
            references.by_clause.insert(clause, references.issued);
            references.by_number.insert(references.issued, (predicate, clause));
        }
        references.issued
    }

    pub(super) fn has_references(&self) -> bool {
        !self.references.lock().by_number.is_empty()
    }

    /// Gives a new fork's clauses the numbers that they have in its origin.
    pub(super) fn copy_references(&self, origin: &Program) {
        let (own, theirs) = (&mut *self.references.lock(), origin.references.lock());
        own.issued = theirs.issued;
        for original in origin.all_predicates() {
            let Some(predicate) = self.find(original.module, original.functor) else { continue };
            for (clause, copy) in original.clauses.living().zip(predicate.clauses.living()) {
                if let Some(&number) = theirs.by_clause.get(&clause) {
                    own.by_clause.insert(copy, number);
                    own.by_number.insert(number, (predicate, copy));
                }
            }
        }
    }

    /// `None` once the clause has been erased.
    pub fn referenced(&self, number: u64) -> Option<(PredicateRef, Clause)> {
        self.references.lock().by_number.get(&number).copied()
    }
}

impl References {
    fn forget(&mut self, clause: Clause) {
        if !self.by_clause.is_empty()
            && let Some(number) = self.by_clause.remove(&clause)
        {
            self.by_number.remove(&number);
        }
    }
}

/// Pins the atom in a cell that may be a box's raw bytes, and so hold no real atom.
pub fn pin_name(cell: &Cell) {
    let name = cell.as_atom().or_else(|| cell.as_functor().map(Functor::name));
    if let Some(name) = name.filter(|name| (name.number() as usize) < Atom::table_size()) {
        name.pin();
    }
}
