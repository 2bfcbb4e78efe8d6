//! Choosing the predicates of a listing.

use orlog_runtime::program::{MAX_ARITY, PredicateRef, Program, Property};
use orlog_runtime::term::{Atom, Functor};

use super::{Engine, Error};

impl Engine {
    /// The code of the named predicates, or with no names, of all of the program's.
    pub(crate) fn listings(&self, names: &[String]) -> Result<Vec<String>, Error> {
        let mut session = self.session();
        let program = &session.world().program;
        let chosen = match names {
            [] => own_predicates(program),
            names => names.iter().map(|name| named(program, name)).collect::<Result<Vec<_>, _>>()?.concat(),
        };
        Ok(chosen.into_iter().map(|predicate| session.listing(predicate)).collect())
    }
}

/// In the order of the source.
fn own_predicates(program: &Program) -> Vec<PredicateRef> {
    let mut own = program.all_predicates();
    own.retain(|it| it.is(Property::Defined) && !it.is(Property::Auxiliary) && !program.is_library(it.module));
    own.retain(|it| !it.module.text().starts_with('$') && !it.functor.name().text().starts_with('$'));
    own.sort_by_cached_key(|it| {
        let source = it.clauses.living().next().and_then(|clause| clause.source());
        (source.is_none(), source.map(|at| (at.file.text(), at.line)), it.functor.name().text(), it.functor.arity())
    });
    own
}

/// Takes `Name`, `Name/Arity` or `Name//Arity`, with or without `Module:`.
fn named(program: &Program, text: &str) -> Result<Vec<PredicateRef>, Error> {
    let counted = text.rsplit_once('/').and_then(|(name, arity)| Some((name, arity.parse::<u16>().ok()?.into())));
    let (name, arity) = match counted {
        Some((name, arity)) if name.len() > 1 && name.ends_with('/') => (&name[..name.len() - 1], Some(arity + 2)),
        Some((name, arity)) => (name, Some(arity)),
        None => (text, None),
    };
    let unquoted = name.strip_prefix('\'').and_then(|name| name.strip_suffix('\'')).unwrap_or(name);
    let mut found = own_predicates(program);
    found.retain(|it| {
        let own = it.functor.name().text();
        (own == unquoted || format!("{}:{own}", it.module) == name) && arity.is_none_or(|n| n == it.functor.arity())
    });
    if let (true, Some(arity @ ..=MAX_ARITY)) = (found.is_empty(), arity) {
        found.extend(program.autoload(Functor::new(Atom::new(unquoted), arity)));
    }
    match found.is_empty() {
        true => Err(Error::Refused(format!("no predicate {text} is written in Prolog"))),
        false => Ok(found),
    }
}
