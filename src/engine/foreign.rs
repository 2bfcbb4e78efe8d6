//! Predicates written in Rust. Each is a clause that calls the built-in of its effect class.

use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind};

use orlog_runtime::builtins::foreign::Foreign;
use orlog_runtime::machine::Machine;
use orlog_runtime::term::{self, Cell, Outcome, Store, Terms};

use super::term::Builder;
use super::wire::{Decoder, Encoder};
use super::{Canceller, Engine, Error, Term};

/// What a Rust predicate does to the world, which decides when it may run.
///
/// Workers search ahead of Prolog's order, in branches that a cut or an error may later discard. Results
/// equal those of a sequential Prolog as long as each predicate declares its class truly.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Effect {
    /// It changes nothing, and depends only on its arguments and on what a barrier guards. It runs on any
    /// worker at any time, perhaps on arguments that a sequential Prolog would never have given it.
    Pure,
    /// It reads or changes something outside. Within a query it runs exactly when a sequential Prolog would call it.
    Leftmost,
    /// The same, and it changes what pure predicates read, so all that the query has searched ahead is discarded.
    Barrier,
}

thread_local! {
    /// The engines that are locked for a goal which has called a predicate on this thread.
    static CALLERS: RefCell<Vec<usize>> = const { RefCell::new(Vec::new()) };
}

pub(super) fn is_called_by_session_of(engine: usize) -> bool {
    CALLERS.try_with(|callers| callers.borrow().contains(&engine)).unwrap_or(false)
}

impl Engine {
    /// Defines `name/arity`, which must be new, by a function from a call's arguments to its solutions.
    ///
    /// Each solution is a row that is unified with the arguments, so no row is failure. An `Err` is thrown,
    /// and so is an error for a panic.
    ///
    /// ```
    /// use orlog::{Effect, Engine, Term};
    ///
    /// let engine = Engine::new();
    /// engine.add_predicate("divisor", 2, Effect::Pure, |arguments| {
    ///     let n = arguments[0].as_i64().ok_or_else(|| Term::compound("not_integer", [arguments[0].clone()]))?;
    ///     Ok((1..=n).filter(move |d| n % d == 0).map(move |d| vec![n.into(), d.into()]))
    /// })?;
    /// assert_eq!(engine.query("divisor(28, D)").count()?, 6);
    /// assert!(engine.query("catch(divisor(x, _), not_integer(x), true)").first()?.is_some());
    /// # Ok::<(), orlog::Error>(())
    /// ```
    pub fn add_predicate<F, R>(&self, name: &str, arity: usize, effect: Effect, function: F) -> Result<(), Error>
    where
        F: Fn(&[Term]) -> Result<R, Term> + Send + Sync + 'static,
        R: IntoIterator<Item = Vec<Term>>,
    {
        let (engine, indicator) = (self.identity(), format!("{name}/{arity}"));
        let call = Foreign::new(move |m, arguments| {
            let is_in_session = m.world().origin().is_none();
            CALLERS.with_borrow_mut(|callers| callers.push(if is_in_session { engine } else { 0 }));
            let outcome = catch_unwind(AssertUnwindSafe(|| solve(m, arguments, &indicator, &function)));
            CALLERS.with_borrow_mut(Vec::pop);
            outcome.unwrap_or_else(|_| Err(misbehaved(format!("{indicator} has panicked"))))
        });
        let number = call.register(self.change(&Canceller::default())?.world());
        let builtin = ["$foreign_pure", "$foreign_leftmost", "$foreign_barrier"][effect as usize];
        self.call("$define_foreign", [name.into(), arity.into(), builtin.into(), number.into()]).execute().map(drop)
    }
}

fn misbehaved(message: String) -> term::Error {
    term::Error::new("system_error", Vec::new()).with_message(message)
}

fn solve<R>(m: &mut Machine, list: Cell, indicator: &str, function: impl Fn(&[Term]) -> Result<R, Term>) -> Outcome
where
    R: IntoIterator<Item = Vec<Term>>,
{
    let mut text = String::new();
    let mut encoder = Encoder::new(m.cells(), &mut text, m.settings().stack_limit);
    encoder.term(list)?;
    let variables = encoder.names.into_iter().map(|(variable, name)| (name, variable)).collect();
    let arguments = Decoder(text.as_bytes()).term();
    let arguments = arguments.as_list().unwrap_or_default();

    let (world, start) = (m.world().clone(), m.cells().len());
    let mut builder = Builder::new(m, &world.atoms);
    builder.variables = variables;
    let mut rows = Vec::new();
    for row in function(arguments).map_err(|ball| term::Error::ball(builder.build(&ball)))? {
        if row.len() != arguments.len() {
            return Err(misbehaved(format!("{indicator} gave a solution with {} values", row.len())));
        }
        let row = builder.build_all(&row);
        rows.push(builder.store.list(&row));
        builder.store.admit_cells(builder.store.cells().len() - start + rows.len())?;
    }
    m.unify_each(list, &rows)
}
