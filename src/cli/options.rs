//! The options that the subcommands share. A value that parses is one that the engine accepts.

use std::path::PathBuf;
use std::time::Duration;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum};

use super::Exit;
use crate::engine::tools::{self, Format};
use crate::facts::FactSource;
use crate::{Options, Strategy};

/// A century, which any clock can add to the present.
const LONGEST_TIMEOUT: f64 = 3.2e9;

pub const FACTS_HELP: &str = "\
Load a CSV, TSV or JSON Lines file as facts, before the program; may be repeated

NAME(COLUMN, ...)=FILE takes only those columns. Settings after FILE override what is detected:
,header=yes|no  ,skip=LINES  ,sep=comma|semicolon|tab|bar|CHARACTER
,decimal=point|comma  ,text=COLUMN  ,encoding=NAME";

#[derive(Args)]
#[command(next_help_heading = "Engine")]
pub struct Setup {
    /// Workers [default: the cores that this process may use]
    #[arg(short = 'j', value_name = "N", value_parser = workers)]
    pub jobs: Option<usize>,
    /// Strict ISO syntax, flags and errors, in place of SWI-Prolog's
    #[arg(long)]
    pub iso: bool,
    /// How goals are chosen
    #[arg(long, value_parser = strategies(), default_value = "prolog")]
    pub strategy: Strategy,
    /// How code is run
    #[arg(long = "engine", value_name = "ENGINE", value_enum, default_value_t)]
    code: Code,
    /// Name the predicates in native code for perf, in /tmp/perf-PID.map
    #[arg(long)]
    perf_map: bool,
    /// Stop after this long, loading included, and exit with 124
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub timeout: Option<Duration>,
    /// The most that the stacks of the sequential computation may hold [default: 1g]
    #[arg(long, alias = "stack_limit", value_name = "SIZE", value_parser = size)]
    stack_limit: Option<usize>,
    /// The most that the clauses may hold, and the atoms [default: 4g]
    #[arg(long, value_name = "SIZE", value_parser = size)]
    database_limit: Option<usize>,
    /// Say on standard error where the workers' time went
    #[arg(long)]
    pub stats: bool,
    /// Write the statistics to a file, as JSON
    #[arg(long, value_name = "FILE")]
    pub stats_json: Option<PathBuf>,
    /// Steal at random points, as often as possible, to test that the result stays the same
    #[arg(long, value_name = "SEED")]
    steal_stress: Option<u64>,
    /// Run N virtual workers on one thread, to estimate a speedup
    #[arg(long, value_name = "N", value_parser = workers, conflicts_with = "jobs")]
    pub simulate: Option<usize>,
    #[arg(skip)]
    pub compiles_in_turn: bool,
}

fn strategies() -> impl TypedValueParser<Value = Strategy> {
    let helps = [
        "From left to right",
        "Determinate goals first",
        "Iterative deepening: every answer, the shortest derivations first",
        "Breadth first: the same answers, with less time and more memory",
    ];
    let values =
        Strategy::ALL.into_iter().zip(helps).map(|(strategy, help)| PossibleValue::new(strategy.name()).help(help));
    PossibleValuesParser::new(values).map(|name| Strategy::named(&name).expect("it is one of the possible values"))
}

#[derive(Clone, Copy, PartialEq, Eq, Default, ValueEnum)]
pub enum Order {
    /// As a sequential Prolog finds them
    #[default]
    Prolog,
    /// As the workers find them
    Any,
}

#[derive(Clone, Copy, Default, ValueEnum)]
enum Code {
    /// Compile what is hot to native code
    #[default]
    Auto,
    /// Compile nothing
    Emulator,
    /// Also compile each of the program's predicates at its first call
    Native,
}

impl Setup {
    pub fn options(&self, argv: Vec<String>) -> Options {
        Options {
            workers: self.simulate.or(self.jobs),
            iso: self.iso,
            strategy: self.strategy,
            stack_limit: self.stack_limit,
            database_limit: self.database_limit,
            steal_stress: self.steal_stress,
            argv,
            simulates: self.simulate.is_some(),
            code: match self.code {
                Code::Auto => tools::Code::Auto,
                Code::Emulator => tools::Code::Emulator,
                Code::Native => tools::Code::Native,
            },
            writes_perf_map: self.perf_map,
            compiles_in_turn: self.compiles_in_turn,
            explains_obstacles: self.stats || self.stats_json.is_some(),
        }
    }

    /// An error unless the strategy is one of those that a command has.
    pub fn require_strategy(&self, command: &str, allowed: &[Strategy]) -> Result<(), Exit> {
        let refuse = || Exit::ERROR.because(format_args!("{command} has no --strategy {}", self.strategy.name()));
        allowed.contains(&self.strategy).then_some(()).ok_or_else(refuse)
    }
}

/// The program of `run` and `solve`.
#[derive(Args)]
pub struct Sources {
    /// Prolog source files, loaded in order
    #[arg(value_name = "FILE")]
    pub files: Vec<String>,
    /// Load a CSV, TSV or JSON Lines file as facts, before the program
    #[arg(long, value_name = "NAME=FILE", long_help = FACTS_HELP)]
    pub facts: Vec<FactSource>,
    /// Go on even if loading reported errors
    #[arg(long)]
    pub keep_going: bool,
    /// The value of the argv flag
    #[arg(last = true, value_name = "ARGUMENT")]
    pub argv: Vec<String>,
}

impl Sources {
    /// The words that, with the files, parse to the same again. The folder of a search keeps them.
    pub fn options(&self) -> Vec<String> {
        let Sources { files: _, facts, keep_going, argv } = self;
        let flags = [(*keep_going, "--keep-going"), (!argv.is_empty(), "--")];
        let flags = flags.into_iter().filter(|flag| flag.0).map(|flag| flag.1.to_owned());
        facts.iter().map(|source| format!("--facts={source}")).chain(flags).chain(argv.clone()).collect()
    }

    pub fn inputs(&self) -> Vec<String> {
        inputs(&self.files, &self.facts)
    }
}

/// Every file that is read, and that no output may replace.
pub fn inputs(files: &[String], facts: &[FactSource]) -> Vec<String> {
    files.iter().cloned().chain(facts.iter().map(|source| source.path.display().to_string())).collect()
}

/// How much is wanted of a goal's answers.
#[derive(Args)]
pub struct Quota {
    /// Stop after the first answer
    #[arg(long, conflicts_with = "limit")]
    first: bool,
    /// Stop after N answers
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    limit: Option<u64>,
    /// Give only the number of answers
    #[arg(long)]
    pub count: bool,
}

impl Quota {
    pub fn limit(&self) -> Option<u64> {
        if self.first { Some(1) } else { self.limit }
    }
}

/// How `solve` and `merge` write answers.
#[derive(Args)]
#[group(skip)]
pub struct Output {
    #[command(flatten)]
    pub quota: Quota,
    /// How to print an answer
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    /// Write the answers to a file; the program's own output stays on standard output
    #[arg(short = 'o', value_name = "FILE")]
    pub file: Option<PathBuf>,
}

impl Output {
    /// Nothing if answers are only counted.
    pub fn shown(&self) -> Option<Format> {
        (!self.quota.count).then_some(self.format)
    }
}

pub fn workers(text: &str) -> Result<usize, String> {
    let count = text.parse().ok().filter(|count| (1..=Options::MOST_WORKERS).contains(count));
    count.ok_or_else(|| format!("expected a number of workers from 1 to {}", Options::MOST_WORKERS))
}

pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|&seconds: &f64| seconds > 0.0 && seconds.is_finite());
    Ok(Duration::from_secs_f64(seconds.ok_or("expected a positive number of seconds")?.min(LONGEST_TIMEOUT)))
}

fn size(text: &str) -> Result<usize, &'static str> {
    let (digits, unit) = text.split_at(text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len()));
    let shift = match unit.to_ascii_lowercase().as_str() {
        _ if digits.is_empty() => None,
        "" | "b" => Some(0),
        "k" | "kb" => Some(10),
        "m" | "mb" => Some(20),
        "g" | "gb" => Some(30),
        "t" | "tb" => Some(40),
        _ => None,
    };
    let unit = 1 << shift.ok_or("expected a whole number of bytes, or of k, m, g or t, such as 512m")?;
    let bytes = digits.parse::<usize>().ok().and_then(|count| count.checked_mul(unit));
    bytes
        .filter(|bytes| (Options::SMALLEST_LIMIT..=Options::LARGEST_LIMIT).contains(bytes))
        .ok_or("expected a size from 64k to 64t")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_take_binary_units_in_either_case() {
        assert_eq!(["65536", "64k", "2M", "3gb"].map(size), [1 << 16, 1 << 16, 2 << 20, 3 << 30].map(Ok));
    }

    #[test]
    fn malformed_and_absurd_sizes_are_refused() {
        for text in ["", "g", "-1g", "1.5g", "1x", "0", "1k", "65t", "99999999999999999999g", "1é"] {
            assert!(size(text).is_err(), "{text}");
        }
    }

    #[test]
    fn a_timeout_is_positive_and_finite() {
        assert_eq!(seconds("0.25"), Ok(Duration::from_millis(250)));
        assert!(seconds("1e300").is_ok());
        assert!(["0", "-1", "nan", "inf", "soon"].map(seconds).iter().all(Result::is_err));
    }
}
