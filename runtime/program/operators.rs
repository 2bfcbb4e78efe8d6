//! A world's operators and character conversions.
//!
//! An operator declared in `user` is seen from every module. One declared in another module is
//! seen only there, and hides the definition in `user`. Tables are handed out as snapshots, so a
//! declaration never changes a read or a write that is under way.

use std::sync::Arc;

use hashbrown::HashMap;
use orlog_compiler::syntax::{CharConversion, OperatorType, Operators};
use parking_lot::RwLock;

use crate::term::Atom;

pub struct OperatorTables(RwLock<Tables>);

#[derive(Clone)]
struct Tables {
    has_changed: bool,
    user: Arc<Operators>,
    modules: HashMap<Atom, ModuleTable>,
    conversion: Arc<CharConversion>,
}

#[derive(Clone)]
struct ModuleTable {
    /// The names that the module has declared, even if only to remove them, with their types.
    declared: Vec<(Atom, OperatorType)>,
    /// Its declarations laid over those of `user`.
    visible: Arc<Operators>,
}

impl ModuleTable {
    fn declares(&self, name: Atom, kind: OperatorType) -> bool {
        self.declared.iter().any(|&(other, other_kind)| other == name && other_kind.fixity() == kind.fixity())
    }
}

impl OperatorTables {
    pub fn new(iso: bool) -> OperatorTables {
        let user = Arc::new(if iso { Operators::iso() } else { Operators::swi() });
        OperatorTables(RwLock::new(Tables {
            has_changed: false,
            user,
            modules: HashMap::new(),
            conversion: Arc::default(),
        }))
    }

    pub(super) fn fork(&self) -> OperatorTables {
        OperatorTables(RwLock::new(Tables { has_changed: false, ..self.0.read().clone() }))
    }

    pub(super) fn rewind(&self, origin: &OperatorTables) {
        if self.0.read().has_changed {
            *self.0.write() = origin.fork().0.into_inner();
        }
    }

    /// The operators in force in a module.
    pub fn visible(&self, module: Atom) -> Arc<Operators> {
        let tables = self.0.read();
        tables.modules.get(&module).map_or(&tables.user, |table| &table.visible).clone()
    }

    /// Declares an operator that [`Operators::check`] has allowed. Priority 0 removes one.
    pub fn define(&self, module: Atom, priority: u16, kind: OperatorType, name: Atom) {
        let Tables { has_changed, user, modules, .. } = &mut *self.0.write();
        *has_changed = true;
        if module == Atom::USER || module == Atom::SYSTEM {
            let heirs = modules.values_mut().filter(|table| !table.declares(name, kind));
            for table in heirs.map(|table| &mut table.visible).chain([user]) {
                Arc::make_mut(table).define(priority, kind, name);
            }
            return;
        }
        let table = modules.entry(module.pin()).or_insert(ModuleTable { declared: Vec::new(), visible: user.clone() });
        if !table.declares(name, kind) {
            table.declared.push((name.pin(), kind));
        }
        Arc::make_mut(&mut table.visible).define(priority, kind, name);
    }

    /// Every character that is converted to another.
    pub fn char_conversion(&self) -> Arc<CharConversion> {
        self.0.read().conversion.clone()
    }

    pub fn convert_char(&self, from: char, to: char) {
        let mut tables = self.0.write();
        tables.has_changed = true;
        let conversion = Arc::make_mut(&mut tables.conversion);
        if from == to {
            conversion.remove(&from);
        } else {
            conversion.insert(from, to);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_module_sees_the_operators_of_user_unless_it_has_its_own() {
        let (tables, module) = (OperatorTables::new(false), Atom::new("m"));
        let [local, shared] = ["local", "shared"].map(Atom::new);
        let priority = |module, name| tables.visible(module).infix(name).map(|operator| operator.priority);
        tables.define(module, 200, OperatorType::Xfx, local);
        assert_eq!(priority(Atom::USER, local), None);
        tables.define(Atom::USER, 300, OperatorType::Xfy, local);
        tables.define(Atom::USER, 400, OperatorType::Xfx, shared);
        assert_eq!([priority(module, local), priority(module, shared)], [Some(200), Some(400)]);
    }
}
