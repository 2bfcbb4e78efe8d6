//! `orlog solve`: every answer to a goal, each as soon as those before it are out.

use std::path::PathBuf;

use clap::Args;
use orlog_runtime::session::Answers;
use orlog_runtime::term::{Atom, Cell, Store};

use super::Exit;
use super::answers::{Destination, Format, Order};
use super::files::spare_sources;
use super::options::{Engine, Output, Quota, Sources};
use super::parts::{Patience, checkpoint};
use super::runner::{Goal, Runner};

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
    engine: Engine,
}

pub fn main(arguments: Arguments) -> Exit {
    Runner::drive(&arguments.engine, &arguments.sources.inputs(), arguments.sources.argv.clone(), |runner| {
        solve(runner, &arguments)
    })
}

fn solve(runner: &mut Runner, arguments: &Arguments) -> Result<(), Exit> {
    spare_sources(&arguments.sources.inputs(), arguments.output.file.as_deref())?;
    if let Some(folder) = &arguments.checkpoint {
        let program = (&arguments.sources, &arguments.goals[..], &arguments.engine);
        return checkpoint(runner, folder, program, &arguments.output, &arguments.patience);
    }
    // The program may change the working directory.
    let output = arguments.output.file.as_ref().map(|path| std::path::absolute(path).unwrap_or_else(|_| path.clone()));
    runner.start_profile(arguments.profile)?;
    runner.load_strictly(&arguments.sources)?;
    let (text, preparation) = arguments.goals.split_last().expect("clap requires a goal");
    runner.prove_all(preparation)?;
    let query = runner.read_query(text)?;
    let destination = Destination::open(runner.world(), output)?;
    print_answers(runner, query, &destination, &arguments.output.quota, arguments.output.shown(), arguments.order)
}

pub fn print_answers(
    runner: &mut Runner,
    (goal, bindings): (Goal, Cell),
    destination: &Destination,
    quota: &Quota,
    shown: Option<Format>,
    order: Order,
) -> Result<(), Exit> {
    let (limit, count) = (quota.limit(), quota.count);
    let mut answers = Answers { limit, any_order: order == Order::Any, output: None };
    if let Some(format) = shown {
        destination.write(&format.header(&goal.terms, bindings))?;
        answers.output = Some((Box::new(move |m, answer, out| format.write(m, answer, out)), destination.sink()));
    }
    let mode = match shown {
        None => "count",
        Some(Format::Csv) => "column",
        Some(Format::Text | Format::Jsonl) => "inline",
    };
    let outcome = runner.solve(every_answer(goal, bindings, mode), answers).and_then(|_| {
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

/// `b_setval('$attributed', 0-[]), call(Goal), '$report'(Bindings, Mode), fail`. The first goal has
/// attributed variables recorded, so that a waiting goal is found even if no binding leads to it.
fn every_answer(Goal { mut terms, term }: Goal, bindings: Cell, mode: &str) -> Goal {
    let none_yet = terms.compound(Atom::MINUS, &[Cell::small(0), Cell::NIL]);
    let goals = [
        terms.compound(Atom::new("b_setval"), &[Atom::new("$attributed").into(), none_yet]),
        terms.compound(Atom::new("call"), &[term]),
        terms.compound(Atom::new("$report"), &[bindings, Atom::new(mode).into()]),
    ];
    let term =
        goals.into_iter().rfold(Atom::new("fail").into(), |rest, goal| terms.compound(Atom::COMMA, &[goal, rest]));
    Goal { term, terms }
}
