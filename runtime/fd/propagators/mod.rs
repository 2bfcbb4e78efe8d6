//! The propagators, one family a file. A new one is a function and a line of the table here, and a clause of
//! `library/clp/fd_residuals.pl` that turns it back into a goal.
//!
//! A propagator reads all that it needs from the domains at each run. It must allow for two of its variables having
//! been unified, and must decide its constraint once all are bound.

mod binary;
mod counting;
mod distinct;
mod flow;
pub mod functions;
pub mod linear;
pub mod logic;
mod tables;

use super::kernel::{Propagator, Solver, Status, Step};
use super::variable::Event;
use crate::term::{Atom, Cell, atom};

macro_rules! kinds {
    ($($kind:ident $name:literal $priority:literal $run:expr;)*) => {
        #[derive(Clone, Copy, PartialEq, Eq)]
        pub enum Kind { $($kind),* }

        pub const KINDS: &[Kind] = &[$(Kind::$kind),*];

        impl Kind {
            pub fn name(self) -> Atom {
                match self { $(Kind::$kind => atom!($name)),* }
            }

            /// Cheap propagators reach their fixpoint before a dearer one runs.
            #[inline(always)]
            pub fn priority(self) -> usize {
                match self { $(Kind::$kind => $priority),* }
            }

            #[inline(always)]
            pub fn run(self, solver: &mut Solver, propagator: Propagator) -> Step<Status> {
                match self { $(Kind::$kind => $run(solver, propagator)),* }
            }
        }
    };
}

kinds! {
    Differ "differ" 0 binary::differ;
    Offset "offset" 0 binary::offset;
    Mirror "mirror" 0 binary::mirror;
    AtMost "at_most" 0 binary::at_most;
    SumEqual "sum_equal" 1 linear::equal;
    SumAtMost "sum_at_most" 1 linear::at_most;
    SumDiffers "sum_differs" 1 linear::differs;
    Function "function" 1 functions::run;
    IfEqual "if_equal" 0 logic::if_equal;
    IfDiffer "if_differ" 0 logic::if_differ;
    IfAtMost "if_at_most" 0 logic::if_at_most;
    IfIn "if_in" 1 logic::if_in;
    Connective "connective" 0 logic::connective;
    AllDifferent "all_different" 1 distinct::all_different;
    AllDistinct "all_distinct" 2 distinct::all_distinct;
    Circuit "circuit" 2 distinct::circuit;
    Element "element" 1 tables::element;
    Tuple "tuple" 2 tables::tuple;
    Cardinality "cardinality" 2 counting::cardinality;
    Custom "custom" 2 written_in_prolog;
}

/// The kernel hands these to Prolog instead.
fn written_in_prolog(_: &mut Solver, _: Propagator) -> Step<Status> {
    Ok(Status::Stable)
}

impl Solver<'_> {
    /// One of a propagator's variables has taken a value. Disequalities are too cheap to queue.
    #[inline(always)]
    pub fn on_value(&mut self, propagator: Propagator, value: Cell) -> Step {
        match self.kind(propagator) {
            Kind::Differ => {
                self.steps += 1;
                binary::differ(self, propagator).map(drop)
            }
            Kind::AllDifferent | Kind::AllDistinct | Kind::Circuit => distinct::take_value(self, propagator, value),
            _ => {
                self.schedule(propagator);
                Ok(())
            }
        }
    }

    /// Whether an entry in a list stands for a constraint that is still open, and is its only entry that does.
    pub fn counts_for(&self, propagator: Propagator, event: Event) -> bool {
        match self.kind(propagator) {
            Kind::Differ => self.arguments::<2>(propagator).iter().all(|x| x.is_var()),
            Kind::AllDistinct | Kind::Circuit => event == Event::Value,
            _ => true,
        }
    }

    /// `kind` is one of the three that keep their arguments apart.
    pub fn post_distinct(&mut self, kind: Kind, members: &[Cell]) -> Step {
        let propagator = self.post(kind, Event::Value, members)?;
        if kind != Kind::AllDifferent {
            members.iter().for_each(|&x| self.subscribe(propagator, x, Event::Domain));
            distinct::all_different(self, propagator)?;
        }
        Ok(())
    }
}
