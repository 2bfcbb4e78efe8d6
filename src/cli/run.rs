//! `orlog run`: a program's own output, and nothing else.

use clap::Args;

use super::Exit;
use super::options::{Setup, Sources};
use super::runner::Runner;

#[derive(Args)]
#[group(skip)]
pub struct Arguments {
    #[command(flatten)]
    sources: Sources,
    /// A goal to run once; several run in order
    #[arg(short = 'g', value_name = "GOAL", allow_hyphen_values = true)]
    goals: Vec<String>,
    /// Say on standard error which predicates took the time
    #[arg(long)]
    profile: bool,
    #[command(flatten)]
    setup: Setup,
}

pub fn main(Arguments { sources, goals, profile, setup }: Arguments) -> Exit {
    Runner::drive(&setup, &sources.inputs(), sources.argv.clone(), |runner| {
        runner.start_profile(profile)?;
        runner.load_strictly(&sources)?;
        runner.run_all(&goals)?;
        runner.call("$run_main", []).map(drop)
    })
}
