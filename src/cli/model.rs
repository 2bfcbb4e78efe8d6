//! `orlog model`: the least model of a Datalog program, its rounds, or the answers to a query on it.

use std::time::Instant;

use clap::Args;
use orlog_compiler::syntax::{WriteOptions, write_term};
use orlog_runtime::builtins::REGISTRY;
use orlog_runtime::datalog::{Fact, Failure, Host, Model, Query, Request};
use orlog_runtime::session::Statistics;
use orlog_runtime::term::{Atom, Cell, Functor, Store};

use super::answers::{Destination, Format, bindings_of, is_shown};
use super::files::spare_sources;
use super::options::{Engine, Output, Sources, Strategy};
use super::runner::Runner;
use super::{Exit, tell};

/// Lines are written once they have this many bytes.
const BATCH: usize = 1 << 15;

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
    engine: Engine,
}

pub fn main(arguments: Arguments) -> Exit {
    Runner::drive(&arguments.engine, &arguments.sources.inputs(), arguments.sources.argv.clone(), |runner| {
        model(runner, &arguments)
    })
}

/// Why printing ended before the facts did.
enum Stop {
    Limit,
    Exit(Exit),
    Failed(Failure),
}

fn model(runner: &mut Runner, arguments: &Arguments) -> Result<(), Exit> {
    arguments.engine.strategy.require("model", &[Strategy::Prolog, Strategy::Andorra])?;
    spare_sources(&arguments.sources.inputs(), arguments.output.file.as_deref())?;
    // The program may change the working directory.
    let file = arguments.output.file.as_ref().map(|path| std::path::absolute(path).unwrap_or_else(|_| path.clone()));
    runner.load_strictly(&arguments.sources)?;
    runner.prove_all(&arguments.goals[..arguments.goals.len().saturating_sub(1)])?;
    let goal = arguments.goals.last().map(|text| runner.read_goal(text)).transpose()?;
    let variables: Vec<_> = goal.iter().flat_map(|(goal, bindings)| bindings_of(&goal.terms, *bindings)).collect();
    let query = goal.as_ref().map(|(goal, _)| Query { cells: &goal.terms.0, goal: goal.term, variables: &variables });

    let (world, watch, started) = (runner.world().clone(), runner.watch.clone(), Instant::now());
    let deadline = runner.time_left().map(|left| started + left);
    let is_interrupted = || watch.pending().is_some() || deadline.is_some_and(|time| Instant::now() >= time);
    let space = world.flags.get(Atom::new("table_space")).and_then(|flag| flag.value.as_small());
    let host = Host {
        world: &world,
        is_built_in: &|functor: Functor| REGISTRY.get(functor).is_some(),
        is_interrupted: &is_interrupted,
        room: space.map_or(usize::MAX, |bytes| bytes as usize),
    };
    let request = Request { query, shows_steps: arguments.steps, most_rounds: arguments.rounds };
    let mut model = Model::new(host, &request).map_err(|failure| report(runner, failure))?;
    for functor in &model.unknown {
        tell(format_args!("orlog: warning: {functor:?} is not defined, so it has no facts\n"));
    }

    let operators = world.operators.visible(Atom::USER);
    let settings = world.flags.settings();
    let shown = variables.iter().map(|&(name, _)| name).filter(|name| is_shown(name));
    let mut printer = Printer {
        destination: Destination::open(&world, file)?,
        format: arguments.output.shown(),
        options: WriteOptions {
            iso: settings.iso,
            max_bytes: settings.stack_limit,
            ..WriteOptions::writeq(&operators)
        },
        names: (goal.is_some() && !arguments.steps).then(|| shown.collect()),
        step: arguments.steps.then_some(0),
        columns: model.greatest_arity(),
        left: arguments.output.quota.limit().unwrap_or(u64::MAX),
        text: String::new(),
        is_interrupted: &is_interrupted,
    };
    match (printer.format, &goal) {
        (Some(format), Some((goal, bindings))) if !arguments.steps => {
            printer.text = format.header(&goal.terms, *bindings)
        }
        _ => printer.head_facts(),
    }
    let outcome = printer.print(&mut model);
    runner.totals.add(Statistics { wall_seconds: started.elapsed().as_secs_f64(), ..Statistics::default() });
    if matches!(outcome, Ok(()) | Err(Stop::Limit)) {
        printer.destination.write(&printer.text)?;
    }
    printer.destination.finish()?;
    match outcome {
        Ok(()) if goal.is_some() && model.count_results() == 0 => Err(Exit::FAILURE),
        Ok(()) | Err(Stop::Limit) => Ok(()),
        Err(Stop::Exit(status)) => Err(status),
        Err(Stop::Failed(failure)) => Err(report(runner, failure)),
    }
}

fn report(runner: &mut Runner, failure: Failure) -> Exit {
    match failure {
        Failure::Interrupted => runner.check_stop().err().unwrap_or(Exit::INTERRUPTED),
        Failure::Refused(reason) => runner.complain(Exit::ERROR, reason),
    }
}

struct Printer<'a> {
    destination: Destination,
    /// None if the facts are only counted.
    format: Option<Format>,
    options: WriteOptions<'a>,
    /// The names of the columns, if the facts are answers.
    names: Option<Vec<&'a str>>,
    step: Option<i64>,
    columns: usize,
    /// How many more lines are wanted.
    left: u64,
    text: String,
    is_interrupted: &'a dyn Fn() -> bool,
}

impl Printer<'_> {
    fn head_facts(&mut self) {
        if self.format == Some(Format::Csv) {
            self.text.push_str(if self.step.is_some() { "step,predicate" } else { "predicate" });
            self.text.extend((1..=self.columns).map(|column| format!(",arg{column}")));
            self.text.push('\n');
        }
    }

    fn print(&mut self, model: &mut Model) -> Result<(), Stop> {
        while let Some(done) = self.step {
            if !model.round().map_err(Stop::Failed)? {
                return model.finish().map_err(Stop::Failed);
            }
            self.step = Some(done + 1);
            if self.format == Some(Format::Text) {
                self.text += &format!("% step {}\n", done + 1);
            }
            model.each_new(|fact| self.line(fact))?;
            self.flush()?;
        }
        model.finish().map_err(Stop::Failed)?;
        if self.format.is_none() {
            self.text = format!("{}\n", self.left.min(model.count_results() as u64));
            return Ok(());
        }
        model.each_result(|fact| self.line(fact))
    }

    fn flush(&mut self) -> Result<(), Stop> {
        self.destination.write(&self.text).map_err(Stop::Exit)?;
        self.text.clear();
        if (self.is_interrupted)() { Err(Stop::Failed(Failure::Interrupted)) } else { Ok(()) }
    }

    fn line(&mut self, Fact { module, name, arguments, terms }: Fact) -> Result<(), Stop> {
        let (format, start) = (self.format.unwrap_or(Format::Text), self.text.len());
        if let Some(names) = &self.names {
            let answer: Vec<_> = names.iter().copied().zip(arguments.iter().copied()).collect();
            format.write_values(&mut self.text, &terms.0, &answer, None, self.options);
        } else {
            let term = terms.goal(name, if format == Format::Csv { &[] } else { arguments });
            let term = if module == Atom::USER { term } else { terms.compound(Atom::COLON, &[module.into(), term]) };
            let mut fields: Vec<_> = self.step.map(|step| ("step", Cell::small(step))).into_iter().collect();
            fields.push(("fact", term));
            match format {
                Format::Text => {
                    let options = WriteOptions { spacing: true, fullstop: true, nl: true, ..self.options };
                    write_term(&mut self.text, &*terms, term, &options);
                    self.text.truncate(self.text.trim_end().len());
                }
                Format::Jsonl => format.write_values(&mut self.text, &terms.0, &fields, None, self.options),
                Format::Csv => {
                    fields.extend(arguments.iter().map(|&argument| ("", argument)));
                    format.write_values(&mut self.text, &terms.0, &fields, None, self.options);
                    self.text.extend(std::iter::repeat_n(',', self.columns - arguments.len()));
                }
            }
        }
        if self.text.len() - start >= self.options.max_bytes {
            return Err(Stop::Failed(Failure::Refused("a fact is longer than the stack limit".into())));
        }
        self.text.push('\n');
        self.left -= 1;
        match self.left {
            0 => Err(Stop::Limit),
            _ if self.text.len() >= BATCH => self.flush(),
            _ => Ok(()),
        }
    }
}
