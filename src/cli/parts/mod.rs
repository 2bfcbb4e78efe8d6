//! A search as independent parts: `split`, `work`, `merge` and `solve --checkpoint`.
//!
//! [`search`] unfolds and runs parts, which are text, and knows nothing of folders. [`folder`] and
//! [`transcript`] are the stored format, which `docs/parts.md` describes.

mod crew;
mod folder;
mod merge;
mod program;
mod search;
mod transcript;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::{Args, ValueEnum};

use super::Exit;
use super::files::cannot_write;
use super::options::{Output, Quota, Setup, Sources, seconds};
use super::runner::Runner;
use crate::engine::tools::Format;
use crate::engine::tools::screen::Shared;
use crew::Crew;
use folder::{Folder, Id};
use merge::Merger;
use program::Program;
use search::Kept;

const MOST_PARTS: u64 = 100_000;
/// Enough that workers end together, and few enough that their files cost nothing.
const PARTS_A_WORKER: usize = 64;

#[derive(Args)]
#[group(skip)]
pub struct Split {
    #[command(flatten)]
    sources: Sources,
    /// The goal to split; of several, all but the last run once beforehand, in every process
    #[arg(short = 'g', value_name = "GOAL", required = true, allow_hyphen_values = true)]
    goals: Vec<String>,
    /// How many parts to make, if the search has that many branches
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..=MOST_PARTS))]
    parts: u64,
    /// The folder for the parts, which must be new or empty
    #[arg(short = 'o', value_name = "DIR")]
    folder: PathBuf,
    #[command(flatten)]
    quota: Quota,
    /// Keep the answers in this format alone, which takes less time and room
    #[arg(long, value_enum)]
    format: Option<Format>,
    #[command(flatten)]
    setup: Setup,
}

#[derive(Args)]
#[group(skip)]
pub struct Work {
    /// A folder of parts
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// Run only this part, counting from 1
    #[arg(long, value_name = "K")]
    part: Option<usize>,
    #[command(flatten)]
    patience: Patience,
    #[command(flatten)]
    setup: Setup,
}

#[derive(Args)]
#[group(skip)]
pub struct Merge {
    /// A folder of parts that have been run
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    setup: Setup,
}

#[derive(Args)]
pub struct Patience {
    /// Split a part again if it runs for this long
    #[arg(long, value_name = "SECONDS", value_parser = seconds, default_value = "5")]
    split_after: Duration,
}

fn status(outcome: Result<Exit, Exit>) -> Exit {
    outcome.unwrap_or_else(|status| status)
}

/// The program may change the working directory, and so does [`Program::enter`].
fn absolute(path: &Path) -> PathBuf {
    std::path::absolute(path).unwrap_or_else(|_| path.to_owned())
}

/// What a program writes while it loads belongs to the merged output, so only the merge shows it.
fn mute(runner: &Runner) {
    runner.engine.console().send_output(std::io::sink());
}

pub fn split(arguments: Split) -> Exit {
    let Split { sources, goals, parts, folder, quota, format, setup } = arguments;
    let path = absolute(&folder);
    Runner::drive(&setup, &sources.inputs(), sources.argv.clone(), |runner| {
        if Folder::holds_search(&path)? {
            return Err(Exit::ERROR.because(format_args!("{} already holds a search", path.display())));
        }
        mute(runner);
        let program = Program::load(runner, &sources, &goals, &setup)?;
        let formats =
            if quota.count { Vec::new() } else { format.map_or(Format::value_variants().to_vec(), |only| vec![only]) };
        let texts = first_parts(runner, &program, parts as usize)?;
        let made = texts.len();
        let folder = Folder::create(&path, &program, &Kept { formats, limit: quota.limit() }, texts)?;
        folder.program.require_same(&program, &path)?;
        if made < parts as usize {
            let reason = "the search has no more branches that can be run apart";
            super::tell(format_args!("orlog: made {made} of the {parts} parts: {reason}\n"));
        }
        writeln!(Shared::new(std::io::stdout()), "{made}")
            .map_err(|error| cannot_write(Path::new("the output"), &error))
    })
}

fn first_parts(runner: &mut Runner, program: &Program, count: usize) -> Result<Vec<String>, Exit> {
    runner.variables(program.goal())?;
    let mut lane = runner.engine.snapshot().lane();
    runner.watch.also_signal(lane.signaller());
    let parts = search::split(&mut lane, runner.engine.query(program.goal()), count, runner.time_left());
    drop(lane);
    parts.map_err(|failure| match failure {
        search::Failure::Stopped => runner.check_stop().err().unwrap_or(Exit::ERROR),
        search::Failure::Refused(reason) => refuse(&reason),
        search::Failure::Broken(reason) => Exit::ERROR.because(reason),
    })
}

fn refuse(reason: &str) -> Exit {
    Exit::ERROR.because(crate::Error::dependent(reason))
}

/// Loads the program of a folder as `split` did, and goes on only if it is the same.
fn with_program(
    folder: &Folder,
    mut setup: Setup,
    shows_output: bool,
    work: impl FnOnce(&mut Runner) -> Result<(), Exit>,
) -> Result<Exit, Exit> {
    setup.stats_json = setup.stats_json.as_deref().map(absolute);
    let program = &folder.program;
    program.configure(&mut setup)?;
    program.enter(&folder.path)?;
    let sources = program.sources()?;
    Ok(Runner::drive(&setup, &folder.inputs(), sources.argv.clone(), |runner| {
        if !shows_output {
            mute(runner);
        }
        program.require_same(&Program::load(runner, &sources, &program.goals, &setup)?, &folder.path)?;
        work(runner)
    }))
}

pub fn work(arguments: Work) -> Exit {
    status(Folder::open(&absolute(&arguments.folder)).and_then(|folder| {
        let count = folder.parts.len();
        let numbers = match arguments.part {
            None => 1..=count,
            Some(number) if (1..=count).contains(&number) => number..=number,
            Some(number) => {
                let path = folder.path.display();
                return Err(Exit::ERROR.because(format_args!("{path} has parts 1 to {count}, and no part {number}")));
            }
        };
        with_program(&folder, arguments.setup, false, |runner| {
            let parts = numbers.map(|number| (Id::first(number), folder.parts[number - 1].clone()));
            Crew::run(runner, &folder, parts, arguments.patience.split_after, |crew| crew.wait_for_all())
        })
    }))
}

pub fn merge(arguments: Merge) -> Exit {
    let Merge { folder, output, setup } = arguments;
    let file = output.file.as_deref().map(absolute);
    status(Folder::open(&absolute(&folder)).and_then(|folder| {
        folder.require_kept(&output)?;
        let summaries = merge::survey(&folder, output.quota.limit())?;
        with_program(&folder, setup, true, |runner| {
            let mut merger = Merger::start(runner, &folder, &output, file)?;
            let ending = merger.merge(|id| Ok(summaries[id].clone()));
            merger.finish(runner, ending)
        })
    }))
}

/// `solve --checkpoint`: splits unless that was done before, and merges while it works.
pub fn checkpoint(
    runner: &mut Runner,
    path: &Path,
    (sources, goals, setup): (&Sources, &[String], &Setup),
    output: &Output,
    patience: &Patience,
) -> Result<(), Exit> {
    let (path, file) = (absolute(path), output.file.as_deref().map(absolute));
    let earlier = if Folder::holds_search(&path)? { Some(Folder::open(&path)?) } else { None };
    let program = Program::load(runner, sources, goals, setup)?;
    let folder = match earlier {
        Some(folder) => folder,
        None => {
            let kept = Kept { formats: output.shown().into_iter().collect(), limit: output.quota.limit() };
            let count = PARTS_A_WORKER * runner.engine.snapshot().lanes().max(2);
            Folder::create(&path, &program, &kept, first_parts(runner, &program, count)?)?
        }
    };
    folder.program.require_same(&program, &path)?;
    folder.require_kept(output)?;
    let mut merger = Merger::start(runner, &folder, output, file)?;
    let ending = Crew::run(runner, &folder, folder.first_parts(), patience.split_after, |crew| {
        merger.merge(|id| crew.wait_for(id))
    });
    merger.finish(runner, ending)
}
