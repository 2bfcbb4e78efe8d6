//! Atomic values that a program keeps under a name: those of `nb_setval/2` and `flag/3`.
//! Compound values live on the heap, where `nb_setarg/3` can reach them.

use hashbrown::HashMap;
use parking_lot::RwLock;

use super::reclaim::AtomMarks;
use super::{Generation, Version};
use crate::term::{Atom, Cell, TermBuf};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum GlobalKey {
    Variable(Atom),
    /// An atom or a small integer.
    Flag(Cell),
}

#[derive(Default)]
pub struct Global {
    pub version: Version,
    pub value: RwLock<Option<(Cell, TermBuf)>>,
    /// In a fork, the generation in which it last had its origin's value.
    restored: RwLock<Option<Generation>>,
}

#[derive(Default)]
pub struct Globals(RwLock<HashMap<GlobalKey, Box<Global>>>);

impl Globals {
    /// The place of a value, which exists even while there is none, since absence can be read too.
    pub fn entry(&self, key: GlobalKey) -> &'static Global {
        let known = self.0.read().get(&key).map(|global| &raw const **global);
        let global = known.unwrap_or_else(|| {
            match key {
                GlobalKey::Variable(name) => drop(name.pin()),
                GlobalKey::Flag(name) => drop(name.as_atom().map(Atom::pin)),
            }
            &raw const **self.0.write().entry(key).or_default()
        });
        // SAFETY: an entry is boxed and never removed, and every machine keeps its world alive.
        unsafe { &*global }
    }

    /// About the memory that the keys take, with their names and their places in the table.
    pub fn bytes(&self) -> usize {
        self.0.read().len() * (size_of::<Global>() + 128)
    }

    /// The keys that have a value, in alphabetical order.
    pub fn keys(&self) -> Vec<GlobalKey> {
        let table = self.0.read();
        let mut keys: Vec<_> =
            table.iter().filter(|(_, global)| global.value.read().is_some()).map(|(key, _)| *key).collect();
        keys.sort_by_key(|key| match key {
            GlobalKey::Variable(name) => Some(name.text()),
            GlobalKey::Flag(name) => name.as_atom().map(Atom::text),
        });
        keys
    }

    pub(super) fn fork(&self) -> Globals {
        let fork = Globals::default();
        self.0.read().keys().for_each(|&key| _ = fork.entry(key));
        fork.rewind(self);
        fork
    }

    pub(super) fn rewind(&self, origin: &Globals) {
        for (key, global) in self.0.read().iter() {
            if *global.restored.read() != Some(global.version.current()) {
                *global.value.write() = origin.0.read().get(key).and_then(|original| original.value.read().clone());
                *global.restored.write() = Some(global.version.current());
            }
        }
    }

    pub(super) fn mark_atoms(&self, marks: &mut AtomMarks) {
        for global in self.0.read().values() {
            if let Some((value, _)) = &*global.value.read() {
                marks.scan(&[*value]);
            }
        }
    }
}
