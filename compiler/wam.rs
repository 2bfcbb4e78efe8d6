//! The instruction set. The runtime links these to handlers; nothing here says how they run.

use std::fmt;

use crate::term::{Atom, Cell, Functor, Tag};

/// How many temporary registers a machine has.
pub const REGISTERS: usize = 2048;
/// Between two calls, code may take this many cells of each stack without an [`Instruction::Reserve`].
pub const UNRESERVED_CELLS: usize = 48;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Place {
    /// Not yet given a register or a slot.
    Virtual(u32),
    /// A register. The first ones carry a call's arguments.
    X(u32),
    /// A slot of the environment.
    Y(u32),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Operand {
    Place(Place),
    /// Never a pointer.
    Constant(Cell),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Label(pub u32);

/// One cell of a term that is being built or matched.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Item {
    /// A value, a functor or raw bytes.
    Known(Operand),
    /// The first occurrence of a variable.
    New(Place),
    /// A pointer to the cell with this number in the same block.
    Inner(Tag, usize),
}

/// What the collector must keep at a point where other code may run.
#[derive(Clone, Default, PartialEq, Eq, Debug)]
pub struct Live {
    pub registers: Vec<u32>,
    /// `None` if the clause has no environment.
    pub slots: Option<Vec<u32>>,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Function {
    Add,
    Subtract,
    Multiply,
    Divide,
    Quotient,
    FloorDivide,
    Modulo,
    Remainder,
    ShiftLeft,
    ShiftRight,
    And,
    Or,
    Xor,
    Min,
    Max,
    Negate,
    Abs,
    /// The operand's own value.
    Value,
}

impl Function {
    /// In the order of the variants.
    pub const ALL: [(Function, &'static str, usize); 18] = [
        (Function::Add, "+", 2),
        (Function::Subtract, "-", 2),
        (Function::Multiply, "*", 2),
        (Function::Divide, "/", 2),
        (Function::Quotient, "//", 2),
        (Function::FloorDivide, "div", 2),
        (Function::Modulo, "mod", 2),
        (Function::Remainder, "rem", 2),
        (Function::ShiftLeft, "<<", 2),
        (Function::ShiftRight, ">>", 2),
        (Function::And, "/\\", 2),
        (Function::Or, "\\/", 2),
        (Function::Xor, "xor", 2),
        (Function::Min, "min", 2),
        (Function::Max, "max", 2),
        (Function::Negate, "-", 1),
        (Function::Abs, "abs", 1),
        (Function::Value, "+", 1),
    ];

    pub fn of(functor: Functor) -> Option<Function> {
        let wanted = (functor.name().text(), functor.arity());
        Function::ALL.iter().find(|&&(_, name, arity)| (name, arity) == wanted).map(|entry| entry.0)
    }
}

/// The outcomes of a comparison that make it true, one bit each.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Relation(pub u8);

impl Relation {
    pub const LESS: u8 = 1;
    pub const EQUAL: u8 = 2;
    pub const GREATER: u8 = 4;
    /// The arithmetic and the standard-order predicate of each relation, by its bits less one.
    pub const NAMES: [(&'static str, &'static str); 6] =
        [("<", "@<"), ("=:=", "=="), ("=<", "@=<"), (">", "@>"), ("=\\=", "\\=="), (">=", "@>=")];

    #[inline(always)]
    pub fn holds(self, order: std::cmp::Ordering) -> bool {
        self.0 >> (order as i8 + 1) & 1 == 1
    }

    /// The same test with its operands exchanged.
    pub fn mirrored(self) -> Relation {
        Relation(self.0 & Relation::EQUAL | (self.0 & Relation::LESS) << 2 | (self.0 & Relation::GREATER) >> 2)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum TypeTest {
    Var,
    Nonvar,
    Atom,
    Number,
    Integer,
    Float,
    Atomic,
    Compound,
    Callable,
}

impl TypeTest {
    /// In the order of the variants.
    pub const ALL: [(TypeTest, &'static str); 9] = [
        (TypeTest::Var, "var"),
        (TypeTest::Nonvar, "nonvar"),
        (TypeTest::Atom, "atom"),
        (TypeTest::Number, "number"),
        (TypeTest::Integer, "integer"),
        (TypeTest::Float, "float"),
        (TypeTest::Atomic, "atomic"),
        (TypeTest::Compound, "compound"),
        (TypeTest::Callable, "callable"),
    ];

    pub fn name(self) -> &'static str {
        TypeTest::ALL[self as usize].1
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Target {
    Predicate(Atom, Functor),
    /// `call/N` in a module: the first argument is the goal.
    Closure(Atom),
}

/// The code of a clause. Where a test has no `otherwise`, it backtracks.
#[derive(Clone, PartialEq, Debug)]
pub enum Instruction {
    Label(Label),
    Jump(Label),
    Fail,
    /// Makes sure of room for this many cells on each stack.
    Reserve(usize),
    Allocate(u32),

    Move {
        to: Place,
        from: Operand,
    },
    /// Two moves, one after the other.
    MovePair([(Place, Operand); 2]),
    Fresh(Place),
    /// Appends a block to the heap, and points `to` at its first cell.
    Build {
        to: Option<(Place, Tag)>,
        items: Vec<Item>,
    },

    Unify(Place, Operand),
    /// Unifies with a list cell whose two parts are variables or constants.
    GetList {
        from: Place,
        parts: [Item; 2],
    },
    /// If `from` has this functor, makes it the current structure. If it is unbound, binds it to
    /// the block that the code at `write` builds.
    GetCompound {
        from: Place,
        functor: Functor,
        write: Label,
    },
    /// Takes an argument of the current structure.
    Load {
        to: Place,
        index: u32,
    },
    LoadPair([(Place, u32); 2]),
    /// Unifies an argument of the current structure.
    Match {
        index: u32,
        value: Operand,
    },

    /// `within` is the comparison that the step is part of, if it is not part of `is/2`.
    Compute {
        function: Function,
        to: Place,
        left: Place,
        right: Operand,
        within: Option<Relation>,
    },
    Compare {
        relation: Relation,
        left: Place,
        right: Operand,
        otherwise: Option<Label>,
    },
    Order {
        relation: Relation,
        left: Place,
        right: Operand,
        otherwise: Option<Label>,
    },
    Test {
        test: TypeTest,
        value: Place,
        otherwise: Option<Label>,
    },
    /// A pure, determinate built-in that leaves the registers alone, unless it has to run woken goals.
    Inline {
        builtin: Functor,
        arguments: Vec<Operand>,
        otherwise: Option<Label>,
        live: Live,
    },
    /// `arg/3`, which calls the predicate unless it has a position and a compound term.
    Arg {
        to: Place,
        position: Operand,
        term: Place,
        live: Live,
    },

    /// Register allocation replaces `arguments` by moves.
    Call {
        target: Target,
        arity: usize,
        arguments: Vec<Operand>,
        live: Live,
    },
    /// A last call. It first drops the environment if `deallocate`.
    Execute {
        target: Target,
        arity: usize,
        arguments: Vec<Operand>,
        deallocate: bool,
    },
    Proceed {
        deallocate: bool,
    },
    /// Runs the goals that bindings have woken.
    Wake(Live),

    /// Pushes a choicepoint that leads to the [`Instruction::Else`] at `otherwise`.
    Try {
        otherwise: Label,
        stealable: bool,
    },
    /// Pops that choicepoint. The flag says that a condition's cut may remove it first.
    Else(Label, Live, bool),
    /// The level that the clause's cut goes back to.
    GetLevel(Place),
    /// The level of the youngest choicepoint.
    GetChoice(Place),
    /// Wakes, then cuts to a level or, before any call, to the clause's own.
    Cut(Option<Place>, Live),
    /// Removes the alternative of the choicepoint at this level alone.
    SoftCut(Place),
}

/// Whether an instruction reads a place or writes it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Access {
    Read,
    Write,
}

impl Instruction {
    pub fn visit_places(&mut self, mut visit: impl FnMut(&mut Place, Access)) {
        use Access::{Read, Write};
        use Instruction::*;
        let (places, operands, items): (Vec<(&mut Place, Access)>, &mut [Operand], &mut [Item]) = match self {
            Move { to, from } => (vec![(to, Write)], std::slice::from_mut(from), &mut []),
            Fresh(to) | GetLevel(to) | GetChoice(to) | Load { to, .. } => (vec![(to, Write)], &mut [], &mut []),
            Build { to, items } => (to.iter_mut().map(|(to, _)| (to, Write)).collect(), &mut [], items),
            GetList { from, parts } => (vec![(from, Read)], &mut [], parts),
            GetCompound { from: value, .. } | Test { value, .. } | SoftCut(value) | Cut(Some(value), _) => {
                (vec![(value, Read)], &mut [], &mut [])
            }
            Match { value, .. } => (vec![], std::slice::from_mut(value), &mut []),
            Unify(left, right) | Compare { left, right, .. } | Order { left, right, .. } => {
                (vec![(left, Read)], std::slice::from_mut(right), &mut [])
            }
            Compute { to, left, right, .. } | Arg { to, term: left, position: right, .. } => {
                (vec![(left, Read), (to, Write)], std::slice::from_mut(right), &mut [])
            }
            Inline { arguments, .. } | Call { arguments, .. } | Execute { arguments, .. } => {
                (vec![], arguments, &mut [])
            }
            MovePair(_) | LoadPair(_) => unreachable!("fusing is the last pass"),
            Label(_)
            | Jump(_)
            | Fail
            | Reserve(_)
            | Allocate(_)
            | Proceed { .. }
            | Wake(_)
            | Try { .. }
            | Else(..)
            | Cut(None, _) => return,
        };
        places.into_iter().for_each(|(place, access)| visit(place, access));
        for operand in operands {
            if let Operand::Place(place) = operand {
                visit(place, Read);
            }
        }
        for item in items {
            match item {
                Item::Known(Operand::Place(place)) => visit(place, Read),
                Item::New(place) => visit(place, Write),
                _ => {}
            }
        }
    }

    /// Where control may go other than to the next instruction.
    pub fn branch(&self) -> Option<Label> {
        use Instruction::*;
        match *self {
            Jump(label) | GetCompound { write: label, .. } | Try { otherwise: label, .. } => Some(label),
            Compare { otherwise, .. } | Order { otherwise, .. } | Test { otherwise, .. } | Inline { otherwise, .. } => {
                otherwise
            }
            _ => None,
        }
    }

    pub fn falls_through(&self) -> bool {
        !matches!(
            self,
            Instruction::Jump(_) | Instruction::Fail | Instruction::Execute { .. } | Instruction::Proceed { .. }
        )
    }
}

/// A value that a guard can look at before the head is unified.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Probe {
    Constant(Cell),
    Argument(u32),
    /// An argument of an argument that has this functor.
    Inside(u32, Functor, u32),
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Guard {
    Compare(Relation, Probe, Probe),
    Test(TypeTest, u32),
}

impl Guard {
    /// The positions of the arguments that it looks at.
    pub fn arguments(self) -> impl Iterator<Item = usize> {
        let probes = match self {
            Guard::Compare(_, left, right) => [left, right],
            Guard::Test(_, argument) => [Probe::Argument(argument); 2],
        };
        probes.into_iter().filter_map(|probe| match probe {
            Probe::Constant(_) => None,
            Probe::Argument(number) | Probe::Inside(number, ..) => Some(number as usize),
        })
    }
}

/// Where a step of clause selection leads.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Next {
    Step(usize),
    Clause(usize),
    /// Looks the clauses up at run time, with an index on whatever is bound.
    Table,
    Fail,
}

/// The code that chooses among a predicate's clauses.
#[derive(Clone, PartialEq, Debug)]
pub enum Step {
    /// Branches on an argument's constant or functor cell.
    Switch {
        argument: u32,
        unbound: Next,
        cases: Vec<(Cell, Next)>,
        otherwise: Next,
    },
    /// Branches on a test, if it can be decided with no error and no binding.
    Guard {
        guard: Guard,
        holds: Next,
        fails: Next,
        unknown: Next,
    },
    Try {
        clause: usize,
        alternative: Next,
    },
    Retry {
        clause: usize,
        alternative: Next,
    },
    Trust {
        clause: usize,
    },
}

impl fmt::Debug for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Place::Virtual(n) => write!(f, "v{n}"),
            Place::X(n) => write!(f, "x{n}"),
            Place::Y(n) => write!(f, "y{n}"),
        }
    }
}

impl fmt::Debug for Operand {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Operand::Place(place) => place.fmt(f),
            Operand::Constant(cell) => cell.fmt(f),
        }
    }
}

impl fmt::Debug for Label {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "L{}", self.0)
    }
}

impl fmt::Debug for Relation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(Relation::NAMES[self.0 as usize - 1].0)
    }
}
