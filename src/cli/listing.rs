//! `orlog listing`: the WAM code of the program's predicates.

use clap::Args;
use orlog_runtime::io::screen::Shared;
use orlog_runtime::program::{MAX_ARITY, PredicateRef, Program, Property};
use orlog_runtime::term::{Atom, Functor};

use super::Exit;
use super::answers::Destination;
use super::options::{Engine, Sources};
use super::runner::Runner;

#[derive(Args)]
#[group(skip)]
pub struct Arguments {
    #[command(flatten)]
    sources: Sources,
    /// A predicate to list, of the program or the library; may be repeated [default: all of the program's]
    #[arg(short = 'p', value_name = "NAME/ARITY", allow_hyphen_values = true)]
    predicates: Vec<String>,
    /// A goal to run first, so that the listing shows the modes and types of the native code made for it
    #[arg(short = 'g', value_name = "GOAL", allow_hyphen_values = true)]
    goals: Vec<String>,
    #[command(flatten)]
    engine: Engine,
}

pub fn main(Arguments { sources, predicates, goals, engine }: Arguments) -> Exit {
    Runner::drive(&engine, &sources.inputs(), sources.argv.clone(), |runner| {
        runner.world().streams.send_output(Box::new(Shared::new(std::io::stderr())));
        runner.compile_in_turn();
        runner.load_strictly(&sources)?;
        runner.run_all(&goals)?;
        let world = runner.world().clone();
        let chosen = match &predicates[..] {
            [] => own_predicates(&world.program),
            names => names.iter().map(|name| named(&world.program, name)).collect::<Result<Vec<_>, _>>()?.concat(),
        };
        let output = Destination::apart()?;
        chosen.into_iter().try_for_each(|predicate| output.write(&runner.listing(predicate)))?;
        output.finish()
    })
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
fn named(program: &Program, text: &str) -> Result<Vec<PredicateRef>, Exit> {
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
        true => Err(Exit::ERROR.because(format_args!("no predicate {text} is written in Prolog"))),
        false => Ok(found),
    }
}
