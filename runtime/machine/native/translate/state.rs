//! What the translator knows at a point: the abstract state, and the values that make it concrete.

use cranelift_codegen::ir::{Block, Value};
use orlog_compiler::wam::Place;

use super::super::sites::Address;
use crate::term::{Cell, Tag};

/// The mode and type of a cell.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Kind {
    Any,
    /// Dereferenced, and no variable.
    Bound,
    /// Dereferenced, with this tag. An unbound variable may be the same as any other.
    Is(Tag),
    /// An unbound variable that this code has made, and so none of the others that it has made.
    Own,
    /// The same, and younger than the youngest choicepoint: binding it is a plain store.
    Fresh,
    /// The level of the youngest real choicepoint.
    Top,
}

impl Kind {
    pub fn name(self) -> &'static str {
        match self {
            Kind::Any => "any",
            Kind::Bound => "bound",
            Kind::Fresh => "new variable",
            Kind::Own | Kind::Is(Tag::Ref) => "unbound",
            Kind::Is(Tag::Attributed) => "attributed",
            Kind::Top | Kind::Is(Tag::Int) => "integer",
            Kind::Is(Tag::Float) => "float",
            Kind::Is(Tag::Symbol) => "atom",
            Kind::Is(Tag::List) => "list",
            Kind::Is(Tag::Struct) => "structure",
            Kind::Is(Tag::Boxed) => "boxed",
        }
    }

    pub fn is_unbound(self) -> bool {
        matches!(self, Kind::Is(Tag::Ref) | Kind::Own | Kind::Fresh)
    }

    pub fn is_var(self) -> bool {
        self.is_unbound() || self == Kind::Is(Tag::Attributed)
    }

    /// Equal to another term only if their cells are equal.
    pub fn is_immediate(self) -> bool {
        matches!(self, Kind::Is(Tag::Int | Tag::Float | Tag::Symbol))
    }

    pub fn implies(self, other: Kind) -> bool {
        match (self, other) {
            (_, Kind::Any) | (Kind::Fresh, Kind::Own) => true,
            (Kind::Is(_), Kind::Bound) => !self.is_var(),
            (_, Kind::Is(Tag::Ref)) => self.is_unbound(),
            _ => self == other,
        }
    }

    /// The most that both say.
    pub fn meet(self, other: Kind) -> Kind {
        let common = |kind: &Kind| self.implies(*kind) && other.implies(*kind);
        [self, other, Kind::Bound].into_iter().find(common).unwrap_or(Kind::Any)
    }
}

#[derive(Clone, Copy, PartialEq)]
pub struct Term {
    pub cell: Value,
    pub kind: Kind,
    pub constant: Option<Cell>,
    /// The number in a float that has just been computed.
    pub float: Option<Value>,
}

impl Term {
    pub fn new(cell: Value, kind: Kind) -> Term {
        Term { cell, kind, constant: None, float: None }
    }

    pub fn any(cell: Value) -> Term {
        Term::new(cell, Kind::Any)
    }
}

/// A choicepoint that has not been pushed. A clause that fails or cuts before its first call never
/// pushes it.
#[derive(Clone)]
pub struct Pending {
    pub label: PendingLabel,
    pub saved: Vec<(Place, Term)>,
    pub h: Term,
    pub e: Term,
    /// The top of the trail before the first binding.
    pub mark: Option<Term>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct PendingLabel {
    /// The instruction that would have pushed it, where the emulator can start again.
    pub restart: Address,
    pub level_is_top: bool,
    pub alternative: Address,
    /// For a choicepoint within a clause, its stamp.
    pub within: Option<u64>,
}

#[derive(Clone)]
pub struct State {
    /// The live registers, and copies of some slots. Slots are always written to memory too.
    pub places: Vec<(Place, Term)>,
    pub h: Term,
    pub e: Term,
    pub fuel: Term,
    /// The offset of the arguments that a read stream is taking apart.
    pub s: Option<Value>,
    /// The cut level is the youngest real choicepoint, and the machine's own copy is out of date.
    pub level_is_top: bool,
    pub pending: Option<Pending>,
    /// The alternative of the youngest real choicepoint.
    pub alternative: Option<Address>,
    /// A block that gives up, for this instruction.
    pub miss: Option<Block>,
}

impl State {
    pub fn new([h, e, fuel]: [Value; 3]) -> State {
        let [h, e, fuel] = [h, e, fuel].map(Term::any);
        State {
            places: Vec::new(),
            h,
            e,
            fuel,
            s: None,
            level_is_top: false,
            pending: None,
            alternative: None,
            miss: None,
        }
    }

    pub fn registers(&self) -> [Value; 3] {
        [self.h, self.e, self.fuel].map(|term| term.cell)
    }

    pub fn find(&self, place: Place) -> Option<Term> {
        self.places.iter().find(|(own, _)| *own == place).map(|&(_, term)| term)
    }

    pub fn put(&mut self, place: Place, term: Term) {
        let order = |place: Place| match place {
            Place::Y(n) => (1, n),
            Place::X(n) | Place::Virtual(n) => (0, n),
        };
        match self.places.binary_search_by_key(&order(place), |&(own, _)| order(own)) {
            Ok(at) => self.places[at].1 = term,
            Err(at) => self.places.insert(at, (place, term)),
        }
    }

    /// Every value of the state, in an order that depends only on its [`State::has_layout_of`].
    pub fn terms(&mut self) -> Vec<&mut Term> {
        let mut terms = vec![&mut self.h, &mut self.e, &mut self.fuel];
        terms.extend(self.places.iter_mut().map(|(_, term)| term));
        if let Some(Pending { saved, h, e, mark, .. }) = &mut self.pending {
            terms.extend(saved.iter_mut().map(|(_, term)| term).chain([h, e]).chain(mark));
        }
        terms
    }

    pub fn has_layout_of(&self, other: &State) -> bool {
        let pending = |state: &State| state.pending.as_ref().map(|pending| (pending.label, pending.mark.is_some()));
        self.places.iter().map(|own| own.0).eq(other.places.iter().map(|their| their.0))
            && (self.level_is_top, self.alternative, pending(self))
                == (other.level_is_top, other.alternative, pending(other))
    }

    /// A cell has been dereferenced or tested.
    pub fn learn(&mut self, cell: Value, term: Term) {
        // Backtracking undoes the bindings that a later dereference has followed.
        let saved =
            self.pending.iter_mut().filter(|pending| pending.mark.is_none()).flat_map(|pending| &mut pending.saved);
        for (_, known) in self.places.iter_mut().chain(saved).filter(|(_, known)| known.cell == cell) {
            *known = term;
        }
    }

    pub fn change_kinds(&mut self, change: impl Fn(Kind) -> Kind) {
        self.places.iter_mut().for_each(|(_, term)| term.kind = change(term.kind));
    }

    /// The youngest real choicepoint is now another.
    pub fn lose_top(&mut self) {
        self.change_kinds(|kind| if kind == Kind::Top { Kind::Any } else { kind });
        self.alternative = None;
    }
}
