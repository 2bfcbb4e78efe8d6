//! `orlog listing`: the WAM code of the program's predicates.

use clap::Args;

use super::Exit;
use super::destination::Destination;
use super::options::{Setup, Sources};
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
    setup: Setup,
}

pub fn main(Arguments { sources, predicates, goals, mut setup }: Arguments) -> Exit {
    setup.compiles_in_turn = true;
    Runner::drive(&setup, &sources.inputs(), sources.argv.clone(), |runner| {
        runner.divert_output();
        runner.load_strictly(&sources)?;
        runner.run_all(&goals)?;
        let listings = runner.engine.listings(&predicates).map_err(|error| Exit::ERROR.because(error))?;
        let output = Destination::apart()?;
        listings.iter().try_for_each(|listing| output.write(listing))?;
        output.finish()
    })
}
