//! `orlog trace`: every port of a goal's search, with its answers among them.

use clap::Args;
use orlog_runtime::term::{Atom, Store};

use super::Exit;
use super::answers::{Destination, Format, Order};
use super::options::{Engine, Quota, Sources, Strategy};
use super::runner::{Goal, Runner};
use super::solve::print_answers;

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
    engine: Engine,
}

pub fn main(Arguments { sources, goals, quota, engine }: Arguments) -> Exit {
    Runner::drive(&engine, &sources.inputs(), sources.argv.clone(), |runner| {
        engine.strategy.require("trace", &[Strategy::Prolog])?;
        runner.load_strictly(&sources)?;
        let (text, preparation) = goals.split_last().expect("clap requires a goal");
        runner.prove_all(preparation)?;
        let (Goal { mut terms, term }, bindings) = runner.read_goal(text)?;
        let term = terms.compound(Atom::new("$trace_query"), &[term]);
        let (destination, shown) = (Destination::open(runner.world(), None)?, (!quota.count).then_some(Format::Text));
        let outcome =
            print_answers(runner, (Goal { terms, term }, bindings), &destination, &quota, shown, Order::Prolog);
        // The hooks of at_halt/1 are no part of the goal.
        runner.world().program.set_traced(false);
        outcome
    })
}
