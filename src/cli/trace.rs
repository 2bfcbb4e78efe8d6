//! `orlog trace`: every port of a goal's search, with its answers among them.

use clap::Args;

use super::Exit;
use super::destination::Destination;
use super::options::{Quota, Setup, Sources};
use super::runner::Runner;
use super::solve::print_answers;
use crate::Strategy;
use crate::engine::tools::Format;

#[derive(Args)]
#[group(skip)]
pub struct Arguments {
    #[command(flatten)]
    sources: Sources,
    /// The goal to trace; of several, all but the last run once beforehand
    #[arg(short = 'g', value_name = "GOAL", required = true, allow_hyphen_values = true)]
    goals: Vec<String>,
    #[command(flatten)]
    quota: Quota,
    #[command(flatten)]
    setup: Setup,
}

pub fn main(Arguments { sources, goals, quota, setup }: Arguments) -> Exit {
    Runner::drive(&setup, &sources.inputs(), sources.argv.clone(), |runner| {
        setup.require_strategy("trace", &[Strategy::Prolog])?;
        runner.load_strictly(&sources)?;
        let (text, preparation) = goals.split_last().expect("clap requires a goal");
        runner.prove_all(preparation)?;
        let (query, destination) = (runner.engine.trace(text), Destination::open(&runner.engine.console(), None)?);
        let outcome = print_answers(runner, query, &destination, &quota, (!quota.count).then_some(Format::Text));
        // The hooks of at_halt/1 are no part of the goal.
        runner.engine.end_trace();
        outcome
    })
}
