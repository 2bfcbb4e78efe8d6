//! Errors as values, and the one place where they become `error(Formal, Context)` terms.

use super::{Atom, Cell, Functor, Number, Store};

/// How a built-in ends: success, failure or an error.
pub type Outcome = Result<bool, Error>;

/// Boxed, so that the results of hot functions stay small.
#[derive(Debug)]
pub struct Error(pub Box<Fault>);

#[derive(Debug)]
pub enum Fault {
    /// `error(name(parts...), context(system:Predicate, Message))`.
    Standard { name: &'static str, parts: Vec<Part>, predicate: Option<Functor>, message: Option<String> },
    /// Any term, thrown as it is.
    Ball(Cell),
    /// The query ends with this exit status.
    Halt(i32),
    /// Not an error: the task must become the root and then try the same step again.
    NotLeftmost,
    /// A built-in has given up waiting, since a signal or a time limit is due.
    Interrupted,
}

/// An argument of an error's formal term.
#[derive(Debug)]
pub enum Part {
    Term(Cell),
    Name(&'static str),
    Number(Number),
    /// Written as `Name/Arity`.
    Indicator(Functor),
}

macro_rules! part_from {
    ($($type:ty => $make:expr),*) => {
        $(impl From<$type> for Part {
            fn from(value: $type) -> Part {
                $make(value)
            }
        })*
    };
}

part_from!(Cell => Part::Term, &'static str => Part::Name, Number => Part::Number, Functor => Part::Indicator,
    Atom => |atom| Part::Term(Cell::atom(atom)));

impl From<Fault> for Error {
    #[cold]
    fn from(fault: Fault) -> Error {
        Error(Box::new(fault))
    }
}

impl Error {
    /// An error whose formal term is `name(parts...)`.
    #[cold]
    pub fn new(name: &'static str, parts: Vec<Part>) -> Error {
        Fault::Standard { name, parts, predicate: None, message: None }.into()
    }

    pub fn instantiation() -> Error {
        Error::new("instantiation_error", vec![])
    }

    pub fn uninstantiation(culprit: Cell) -> Error {
        Error::new("uninstantiation_error", vec![culprit.into()])
    }

    pub fn type_error(expected: &'static str, culprit: impl Into<Part>) -> Error {
        Error::new("type_error", vec![expected.into(), culprit.into()])
    }

    /// An instantiation error if the dereferenced `culprit` is unbound, and otherwise a type error.
    pub fn expected(expected: &'static str, culprit: Cell) -> Error {
        if culprit.is_var() { Error::instantiation() } else { Error::type_error(expected, culprit) }
    }

    pub fn domain(domain: &'static str, culprit: impl Into<Part>) -> Error {
        Error::new("domain_error", vec![domain.into(), culprit.into()])
    }

    pub fn existence(kind: &'static str, culprit: impl Into<Part>) -> Error {
        Error::new("existence_error", vec![kind.into(), culprit.into()])
    }

    pub fn permission(action: &'static str, kind: &'static str, culprit: impl Into<Part>) -> Error {
        Error::new("permission_error", vec![action.into(), kind.into(), culprit.into()])
    }

    pub fn representation(limit: &'static str) -> Error {
        Error::new("representation_error", vec![limit.into()])
    }

    pub fn evaluation(what: &'static str) -> Error {
        Error::new("evaluation_error", vec![what.into()])
    }

    pub fn resource(what: &'static str) -> Error {
        Error::new("resource_error", vec![what.into()])
    }

    pub fn syntax(what: &'static str) -> Error {
        Error::new("syntax_error", vec![what.into()])
    }

    pub fn ball(term: Cell) -> Error {
        Fault::Ball(term).into()
    }

    /// Names the predicate or function in the context, unless one is named already. The machine
    /// does this for every built-in.
    pub fn within(mut self, functor: Functor) -> Error {
        if let Fault::Standard { predicate, .. } = &mut *self.0 {
            predicate.get_or_insert(functor);
        }
        self
    }

    pub fn with_message(mut self, text: impl Into<String>) -> Error {
        if let Fault::Standard { message, .. } = &mut *self.0 {
            *message = Some(text.into());
        }
        self
    }

    /// The term to throw, built in the store that the error's cells belong to. A halt or a wait
    /// has none.
    pub fn to_term(&self, store: &mut impl Store, intern: impl Fn(&str) -> Atom) -> Option<Cell> {
        let (name, parts, predicate, message) = match &*self.0 {
            Fault::Standard { name, parts, predicate, message } => (name, parts, predicate, message),
            Fault::Ball(term) => return Some(*term),
            Fault::Halt(_) | Fault::NotLeftmost | Fault::Interrupted => return None,
        };
        let parts: Vec<Cell> = parts
            .iter()
            .map(|part| match part {
                Part::Term(term) => *term,
                Part::Name(name) => Atom::new(name).into(),
                Part::Number(number) => store.number(number),
                Part::Indicator(functor) => store.indicator(*functor),
            })
            .collect();
        let formal = store.goal(Atom::new(name), &parts);
        if predicate.is_none() && message.is_none() {
            let context = store.fresh_var();
            return Some(store.compound(Atom::ERROR, &[formal, context]));
        }
        let place = match predicate {
            Some(functor) if super::arith::is_function(*functor) || is_named_bare(*functor) => {
                store.indicator(*functor)
            }
            Some(functor) => {
                let indicator = store.indicator(*functor);
                store.compound(Atom::COLON, &[Atom::SYSTEM.into(), indicator])
            }
            None => store.fresh_var(),
        };
        let message = match message {
            Some(text) => intern(text).into(),
            None => store.fresh_var(),
        };
        let context = store.compound(Atom::CONTEXT, &[place, message]);
        Some(store.compound(Atom::ERROR, &[formal, context]))
    }
}

/// The built-ins that SWI-Prolog names without `system:` in the context of an error.
fn is_named_bare(functor: Functor) -> bool {
    matches!(
        (functor.name().text(), functor.arity()),
        ("atom_chars" | "char_type" | "keysort" | "length" | "number_chars" | "number_codes" | "size_file", 2)
            | ("arg", 3)
    )
}
