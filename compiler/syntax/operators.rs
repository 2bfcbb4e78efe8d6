//! Operator tables. A name has at most one definition of each fixity, and is always pinned.

use hashbrown::HashMap;

use crate::term::Atom;

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Fixity {
    Prefix,
    Infix,
    Postfix,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum OperatorType {
    Fx,
    Fy,
    Xfx,
    Xfy,
    Yfx,
    Xf,
    Yf,
}

use OperatorType::*;

impl OperatorType {
    pub fn from_name(name: &str) -> Option<OperatorType> {
        [Fx, Fy, Xfx, Xfy, Yfx, Xf, Yf].into_iter().find(|kind| kind.name() == name)
    }

    pub fn name(self) -> &'static str {
        match self {
            Fx => "fx",
            Fy => "fy",
            Xfx => "xfx",
            Xfy => "xfy",
            Yfx => "yfx",
            Xf => "xf",
            Yf => "yf",
        }
    }

    pub fn fixity(self) -> Fixity {
        match self {
            Fx | Fy => Fixity::Prefix,
            Xfx | Xfy | Yfx => Fixity::Infix,
            Xf | Yf => Fixity::Postfix,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Operator {
    /// From 1 to 1200.
    pub priority: u16,
    pub kind: OperatorType,
}

impl Operator {
    /// The highest priority that the left operand may have.
    pub fn left(self) -> u16 {
        self.priority - u16::from(!matches!(self.kind, Yfx | Yf))
    }

    /// The highest priority that the right operand may have.
    pub fn right(self) -> u16 {
        self.priority - u16::from(!matches!(self.kind, Xfy | Fy))
    }
}

/// Why a declaration is refused: the action of its `permission_error(Action, operator, Name)`.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum OperatorError {
    Modify,
    Create,
}

#[derive(Clone, Default, Debug)]
pub struct Operators {
    /// Indexed by fixity. No entry is empty.
    table: HashMap<Atom, [Option<Operator>; 3]>,
}

/// The standard's table, with the module qualifier of its second part.
const STANDARD: &[(u16, OperatorType, &str)] = &[
    (1200, Xfx, ":- -->"),
    (1200, Fx, ":- ?-"),
    (1100, Xfy, ";"),
    (1050, Xfy, "->"),
    (1000, Xfy, ","),
    (900, Fy, r"\+"),
    (700, Xfx, r"= \= == \== @< @> @=< @>= =.. is =:= =\= < > =< >="),
    (600, Xfy, ":"),
    (500, Yfx, r"+ - /\ \/"),
    (400, Yfx, "* / // rem mod div << >>"),
    (200, Xfx, "**"),
    (200, Xfy, "^"),
    (200, Fy, r"- + \"),
];

const SWI_ADDITIONS: &[(u16, OperatorType, &str)] = &[
    (1200, Xfx, "=>"),
    (1150, Fx, "dynamic discontiguous initialization meta_predicate module_transparent multifile public"),
    (1150, Fx, "table thread_initialization thread_local volatile"),
    (1105, Xfy, "|"),
    (1050, Xfy, "*->"),
    (800, Xfx, ":="),
    (700, Xfx, r"=@= \=@= as >:< :<"),
    (400, Yfx, "rdiv xor"),
    (100, Yfx, "."),
    (1, Fx, "$"),
];

impl Operators {
    pub fn iso() -> Operators {
        Operators::default().with(STANDARD)
    }

    pub fn swi() -> Operators {
        Operators::iso().with(SWI_ADDITIONS)
    }

    fn with(mut self, rows: &[(u16, OperatorType, &str)]) -> Operators {
        for &(priority, kind, names) in rows {
            names.split(' ').for_each(|name| self.define(priority, kind, Atom::new(name)));
        }
        self
    }

    /// Whether `op/3` may make this declaration.
    pub fn check(&self, priority: u16, kind: OperatorType, name: Atom, iso: bool) -> Result<(), OperatorError> {
        let rival = match kind.fixity() {
            Fixity::Prefix => None,
            Fixity::Infix => self.postfix(name),
            Fixity::Postfix => self.infix(name),
        };
        match name {
            Atom::COMMA => Err(OperatorError::Modify),
            Atom::BAR if kind.fixity() != Fixity::Infix || (1..=1000).contains(&priority) => Err(OperatorError::Create),
            Atom::NIL | Atom::CURLY if iso => Err(OperatorError::Create),
            _ if iso && priority > 0 && rival.is_some() => Err(OperatorError::Create),
            _ => Ok(()),
        }
    }

    /// Declares an operator without checking it. Priority 0 removes one.
    pub fn define(&mut self, priority: u16, kind: OperatorType, name: Atom) {
        let entry = self.table.entry(name.pin()).or_default();
        entry[kind.fixity() as usize] = (priority > 0).then_some(Operator { priority, kind });
        if *entry == [None; 3] {
            self.table.remove(&name);
        }
    }

    /// The prefix, infix and postfix definitions of a name.
    #[inline]
    pub fn definitions(&self, name: Atom) -> [Option<Operator>; 3] {
        self.table.get(&name).copied().unwrap_or_default()
    }

    pub fn prefix(&self, name: Atom) -> Option<Operator> {
        self.definitions(name)[Fixity::Prefix as usize]
    }

    pub fn infix(&self, name: Atom) -> Option<Operator> {
        self.definitions(name)[Fixity::Infix as usize]
    }

    pub fn postfix(&self, name: Atom) -> Option<Operator> {
        self.definitions(name)[Fixity::Postfix as usize]
    }

    #[inline]
    pub fn is_operator(&self, name: Atom) -> bool {
        self.table.contains_key(&name)
    }

    /// Every definition, by falling priority and then by name.
    pub fn all(&self) -> Vec<(Atom, Operator)> {
        let rows = self.table.iter().flat_map(|(&name, entry)| entry.iter().flatten().map(move |&op| (name, op)));
        let mut all: Vec<_> = rows.collect();
        all.sort_by_key(|&(name, op)| (std::cmp::Reverse(op.priority), name.text(), op.kind as u8));
        all
    }
}
