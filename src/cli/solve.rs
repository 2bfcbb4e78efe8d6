//! `orlog solve`: every answer to a goal, each as soon as those before it are out.

use std::path::PathBuf;

use clap::Args;

use super::Exit;
use super::destination::Destination;
use super::files::spare_sources;
use super::options::{Order, Output, Quota, Setup, Sources};
use super::parts::{Patience, checkpoint};
use super::runner::Runner;
use crate::Query;
use crate::engine::tools::{Format, Listener};

#[derive(Args)]
#[group(skip)]
pub struct Arguments {
    #[command(flatten)]
    sources: Sources,
    /// The goal to solve; of several, all but the last run once beforehand
    #[arg(short = 'g', value_name = "GOAL", required = true, allow_hyphen_values = true)]
    goals: Vec<String>,
    #[command(flatten)]
    output: Output,
    /// The order of the answers
    #[arg(long, value_enum, default_value_t = Order::Prolog)]
    order: Order,
    /// Keep finished work in a folder, so that the same command goes on from there
    #[arg(long, value_name = "DIR")]
    checkpoint: Option<PathBuf>,
    #[command(flatten)]
    patience: Patience,
    /// Say on standard error which predicates took the time
    #[arg(long, conflicts_with = "checkpoint")]
    profile: bool,
    #[command(flatten)]
    setup: Setup,
}

pub fn main(arguments: Arguments) -> Exit {
    Runner::drive(&arguments.setup, &arguments.sources.inputs(), arguments.sources.argv.clone(), |runner| {
        solve(runner, &arguments)
    })
}

fn solve(runner: &mut Runner, arguments: &Arguments) -> Result<(), Exit> {
    spare_sources(&arguments.sources.inputs(), arguments.output.file.as_deref())?;
    if let Some(folder) = &arguments.checkpoint {
        let program = (&arguments.sources, &arguments.goals[..], &arguments.setup);
        return checkpoint(runner, folder, program, &arguments.output, &arguments.patience);
    }
    // The program may change the working directory.
    let output = arguments.output.file.as_ref().map(|path| std::path::absolute(path).unwrap_or_else(|_| path.clone()));
    runner.start_profile(arguments.profile)?;
    runner.load_strictly(&arguments.sources)?;
    let (text, preparation) = arguments.goals.split_last().expect("clap requires a goal");
    runner.prove_all(preparation)?;
    let (variables, query) = (runner.variables(text)?, runner.engine.query(text));
    let query = if arguments.order == Order::Any { query.any_order() } else { query };
    let destination = Destination::open(&runner.engine.console(), output)?;
    if let Some(format) = arguments.output.shown() {
        destination.write(&format.header(variables.iter().map(String::as_str)))?;
    }
    print_answers(runner, query, &destination, &arguments.output.quota, arguments.output.shown())
}

pub fn print_answers(
    runner: &mut Runner,
    query: Query,
    destination: &Destination,
    quota: &Quota,
    shown: Option<Format>,
) -> Result<(), Exit> {
    let (count, listener) =
        (quota.count, shown.map_or_else(Listener::none, |it| Listener::lines(it, destination.sink())));
    let outcome = runner.solve(query, quota.limit(), listener).and_then(|_| {
        if count {
            destination.write(&format!("{}\n", runner.answers))?;
        }
        if runner.answers == 0 { Err(Exit::FAILURE) } else { Ok(()) }
    });
    if let (true, Err(status @ (Exit::TIMEOUT | Exit::INTERRUPTED | Exit::TERMINATED))) = (count, outcome) {
        // On standard output it could be taken for the whole count.
        status.because(format_args!("stopped after {} answers", runner.answers));
    }
    destination.finish().and(outcome)
}
