//! `orlog tree` and `orlog proof`. An interpreter in the library reports the nodes, and one file here draws each format.

mod dot;
mod node;
mod page;
mod table;
mod text;

use std::path::PathBuf;
use std::sync::Arc;

use clap::{Args, ValueEnum, value_parser};
use parking_lot::Mutex;

use super::destination::Destination;
use super::files::spare_sources;
use super::options::{Setup, Sources};
use super::runner::Runner;
use super::{Exit, tell};
use crate::engine::tools::Listener;
use crate::{Strategy, Term};
use node::{Kind, Node, Tree};

#[derive(Args)]
#[group(skip)]
struct Common {
    #[command(flatten)]
    sources: Sources,
    /// The query; of several goals, all but the last run once beforehand
    #[arg(short = 'g', value_name = "GOAL", required = true, allow_hyphen_values = true)]
    goals: Vec<String>,
    /// How to draw [default: by the extension of -o, or text]
    #[arg(long, value_enum)]
    format: Option<Format>,
    /// Write to a file
    #[arg(short = 'o', value_name = "FILE")]
    file: Option<PathBuf>,
    /// Cut branches off at this depth
    #[arg(long, value_name = "N", default_value_t = 200, value_parser = value_parser!(u32).range(1..))]
    depth: u32,
    /// Cut the rest off after this many nodes
    #[arg(long, value_name = "N", default_value_t = 10_000, value_parser = value_parser!(u32).range(1..))]
    nodes: u32,
    #[command(flatten)]
    setup: Setup,
}

#[derive(Args)]
#[group(skip)]
pub struct Search {
    #[command(flatten)]
    common: Common,
    /// Print the run as successive states: goals, substitution and open alternatives
    #[arg(long, conflicts_with = "format")]
    table: bool,
}

#[derive(Args)]
#[group(skip)]
pub struct Proof {
    #[command(flatten)]
    common: Common,
    /// Stop after the first answer
    #[arg(long, conflicts_with = "limit")]
    first: bool,
    /// Stop after N answers
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..))]
    limit: Option<u32>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Format {
    /// An indented outline
    Text,
    /// A graph for Graphviz
    Dot,
    /// One self-contained page, with folding
    Html,
    #[value(skip)]
    Table,
}

pub fn search(Search { common, table }: Search) -> Exit {
    let (strategy, format) = (common.setup.strategy, if table { Format::Table } else { common.format() });
    common.draw("Search tree", format, |_| {
        common.setup.require_strategy("tree", &[Strategy::Prolog, Strategy::Andorra])?;
        Ok(("$search_tree", strategy.name().into()))
    })
}

pub fn proof(Proof { common, first, limit }: Proof) -> Exit {
    common.draw("Proof", common.format(), |setup| {
        setup.require_strategy("proof", &[Strategy::Prolog])?;
        Ok(("$proof_trees", if first { 1 } else { limit.unwrap_or(0) }.into()))
    })
}

/// The library predicate that reports the nodes, and its own argument.
type Interpreter = (&'static str, Term);

impl Common {
    fn format(&self) -> Format {
        self.format.unwrap_or(match self.file.as_ref().and_then(|file| file.extension()?.to_str()) {
            Some("html" | "htm") => Format::Html,
            Some("dot" | "gv") => Format::Dot,
            _ => Format::Text,
        })
    }

    fn draw(&self, title: &str, format: Format, choose: impl Fn(&Setup) -> Result<Interpreter, Exit>) -> Exit {
        Runner::drive(&self.setup, &self.sources.inputs(), self.sources.argv.clone(), |runner| {
            let interpreter = choose(&self.setup)?;
            if format == Format::Html && self.depth > page::DEEPEST {
                return Err(Exit::ERROR.because(format_args!("a page can show a --depth of at most {}", page::DEEPEST)));
            }
            spare_sources(&self.sources.inputs(), self.file.as_deref())?;
            // The program may change the working directory, and its output is no part of the drawing.
            let file = self.file.as_ref().map(|path| std::path::absolute(path).unwrap_or_else(|_| path.clone()));
            runner.divert_output();
            runner.load_strictly(&self.sources)?;
            let (query, preparation) = self.goals.split_last().expect("clap requires a goal");
            runner.prove_all(preparation)?;
            runner.variables(query)?;
            let output =
                if file.is_some() { Destination::open(&runner.engine.console(), file)? } else { Destination::apart()? };

            // What was reached before an error or a time-out is drawn all the same.
            let (nodes, outcome) = self.gather(runner, query, interpreter);
            let tree = Tree::new(format!("{title} of {query}"), nodes);
            let drawing = match format {
                Format::Text => text::draw(&tree),
                Format::Dot => dot::draw(&tree),
                Format::Html => page::draw(&tree),
                Format::Table => table::draw(&tree),
            };
            output.write(&drawing).and(output.finish())?;
            if tree.count(Kind::CutOff) > 0 {
                tell(format_args!(
                    "orlog: some branches are cut off, by --depth {} or --nodes {}\n",
                    self.depth, self.nodes
                ));
            }
            outcome.and(if tree.count(Kind::Success) > 0 { Ok(()) } else { Err(Exit::FAILURE) })
        })
    }

    fn gather(&self, runner: &mut Runner, goal: &str, (name, own): Interpreter) -> (Vec<Node>, Result<(), Exit>) {
        let query =
            runner.engine.call(name, [Term::String(goal.to_owned()), own, self.depth.into(), self.nodes.into()]);
        let gathered = Arc::new(Mutex::new(Vec::new()));
        let shared = gathered.clone();
        let listener = Listener::notes(move |node, answer| shared.lock().extend(Node::new(&node, answer)));
        let outcome = runner.solve(query, None, listener).map(drop);
        (std::mem::take(&mut gathered.lock()), outcome)
    }
}
