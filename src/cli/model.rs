//! `orlog model`: the least model of a Datalog program, its rounds, or the answers to a query on it.

use std::time::Instant;

use clap::Args;

use super::destination::Destination;
use super::files::spare_sources;
use super::options::{Output, Setup, Sources};
use super::runner::Runner;
use super::{Exit, tell};
use crate::Strategy;
use crate::engine::tools::{ModelFailure, ModelRequest, Statistics};

#[derive(Args)]
#[group(skip)]
pub struct Arguments {
    #[command(flatten)]
    sources: Sources,
    /// Derive only what this goal needs, and print its answers; of several, all but the last run once beforehand
    #[arg(short = 'g', value_name = "GOAL", allow_hyphen_values = true)]
    goals: Vec<String>,
    /// Print the facts that each round adds
    #[arg(long, conflicts_with = "count")]
    steps: bool,
    /// Stop after N rounds, which also allows an infinite model
    #[arg(long, value_name = "N")]
    rounds: Option<u64>,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    setup: Setup,
}

pub fn main(arguments: Arguments) -> Exit {
    Runner::drive(&arguments.setup, &arguments.sources.inputs(), arguments.sources.argv.clone(), |runner| {
        model(runner, &arguments)
    })
}

fn model(runner: &mut Runner, arguments: &Arguments) -> Result<(), Exit> {
    arguments.setup.require_strategy("model", &[Strategy::Prolog, Strategy::Andorra])?;
    spare_sources(&arguments.sources.inputs(), arguments.output.file.as_deref())?;
    // The program may change the working directory.
    let file = arguments.output.file.as_ref().map(|path| std::path::absolute(path).unwrap_or_else(|_| path.clone()));
    runner.load_strictly(&arguments.sources)?;
    runner.prove_all(&arguments.goals[..arguments.goals.len().saturating_sub(1)])?;
    let goal = arguments.goals.last().map(String::as_str);
    goal.map(|goal| runner.variables(goal)).transpose()?;

    let (console, watch, started) = (runner.engine.console(), runner.watch.clone(), Instant::now());
    let deadline = runner.time_left().map(|left| started + left);
    let request = ModelRequest {
        goal,
        shows_steps: arguments.steps,
        most_rounds: arguments.rounds,
        format: arguments.output.shown(),
        limit: arguments.output.quota.limit(),
        is_interrupted: &|| watch.pending().is_some() || deadline.is_some_and(|time| Instant::now() >= time),
        warn: |name| tell(format_args!("orlog: warning: {name} is not defined, so it has no facts\n")),
    };
    // A program that is refused leaves an earlier file alone.
    let mut destination = None;
    let outcome = runner.engine.model(&request, &mut |text| match &destination {
        None => destination.insert(Destination::open(&console, file.clone())?).write(text),
        Some(destination) => destination.write(text),
    });
    runner.totals.add(Statistics { wall_seconds: started.elapsed().as_secs_f64(), ..Statistics::default() });
    destination.iter().try_for_each(Destination::finish)?;
    match outcome {
        Ok(holds) => holds.then_some(()).ok_or(Exit::FAILURE),
        Err(ModelFailure::Unwritten(status)) => Err(status),
        Err(ModelFailure::Interrupted) => runner.check_stop().and(Err(Exit::INTERRUPTED)),
        Err(ModelFailure::Refused(reason)) => Err(runner.complain(Exit::ERROR, reason)),
    }
}
