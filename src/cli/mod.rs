//! The command line: one file a subcommand, over a [`runner::Runner`] that they share. It reaches Prolog
//! only through an [`Engine`](crate::Engine).
//!
//! Every path out of the process flushes what the program wrote, and no failure to write is
//! silent unless the reader has gone.

mod batch;
mod bench;
mod destination;
mod files;
mod installing;
mod listing;
mod markup;
mod model;
mod options;
mod parts;
mod progress;
mod run;
mod runner;
mod signals;
mod solve;
mod statistics;
mod toplevel;
mod trace;
mod tree;

use std::fmt::Display;
use std::io::{self, Write};

use clap::{Parser, Subcommand};

use crate::engine::tools::screen;

/// A parallel Prolog: ordinary programs give the same answers, in the same order, on every core.
///
/// Without a command, orlog loads the files and starts the top level, as swipl does.
#[derive(Parser)]
#[command(name = "orlog", version, args_conflicts_with_subcommands = true, disable_help_subcommand = true)]
struct CommandLine {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    toplevel: toplevel::Arguments,
}

#[derive(Subcommand)]
enum Command {
    /// Load the files, run the goal once, and print only what the program prints
    Run(run::Arguments),
    /// Load the files and print every answer to the goal
    Solve(solve::Arguments),
    /// Load the files once, and answer many queries, each with a line of JSON
    Batch(batch::Arguments),
    /// Compute the least model of a Datalog program, bottom-up
    Model(model::Arguments),
    /// Cut a search into parts that can run apart, and print how many there are
    Split(parts::Split),
    /// Run the parts of a search that have no result yet
    Work(parts::Work),
    /// Print the answers of a search whose parts have been run, as solve would
    Merge(parts::Merge),
    /// Time a goal at several numbers of workers, and print the speedup
    Bench(bench::Arguments),
    /// Print the four-port trace of a goal, with its answers
    Trace(trace::Arguments),
    /// Draw the search tree of a goal
    Tree(tree::Search),
    /// Draw the proof tree of each answer
    Proof(tree::Proof),
    /// Print the WAM code of predicates, with their indexes and what the analysis found
    Listing(listing::Arguments),
    /// Print a script that completes orlog's commands and options in a shell
    Completions(installing::Completions),
    /// Print the man page
    Manual,
}

/// The status that the process ends with. As an error, it skips the steps that remain.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
struct Exit(i32);

impl Exit {
    const SUCCESS: Exit = Exit(0);
    const FAILURE: Exit = Exit(1);
    const ERROR: Exit = Exit(2);
    const TIMEOUT: Exit = Exit(124);
    const INTERRUPTED: Exit = Exit(130);
    const TERMINATED: Exit = Exit(143);

    /// Says what went wrong on standard error.
    fn because(self, reason: impl Display) -> Exit {
        tell(format_args!("orlog: {reason}\n"));
        self
    }
}

/// Unlike `eprint!`, this does not panic when standard error is closed.
fn tell(text: impl Display) {
    let _ = screen::Shared::new(io::stderr()).write_all(text.to_string().as_bytes());
}

/// The `orlog` command.
pub fn main() -> ! {
    let line = CommandLine::parse();
    let Exit(status) = match line.command {
        Some(Command::Run(arguments)) => run::main(arguments),
        Some(Command::Solve(arguments)) => solve::main(arguments),
        Some(Command::Batch(arguments)) => batch::main(arguments),
        Some(Command::Model(arguments)) => model::main(arguments),
        Some(Command::Split(arguments)) => parts::split(arguments),
        Some(Command::Work(arguments)) => parts::work(arguments),
        Some(Command::Merge(arguments)) => parts::merge(arguments),
        Some(Command::Bench(arguments)) => bench::main(arguments),
        Some(Command::Trace(arguments)) => trace::main(arguments),
        Some(Command::Tree(arguments)) => tree::search(arguments),
        Some(Command::Proof(arguments)) => tree::proof(arguments),
        Some(Command::Listing(arguments)) => listing::main(arguments),
        Some(Command::Completions(arguments)) => installing::completions(arguments),
        Some(Command::Manual) => installing::manual(),
        None => toplevel::main(line.toplevel),
    };
    screen::close();
    std::process::exit(status)
}
