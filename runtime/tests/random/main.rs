//! Random programs must behave the same in every mode of `modes.rs` as on one worker.
//!
//! `RANDOM_COUNT` and `RANDOM_FIRST` set how many programs are run and the seed of the first:
//!
//! ```text
//! RANDOM_COUNT=100000 cargo test --release -p orlog-runtime --test random -- --nocapture
//! ```

mod effects;
mod engine;
mod generator;
mod modes;
mod program;
mod recursions;
mod relations;
mod shrinking;

use std::ops::Range;
use std::process::Command;
use std::time::{Duration, Instant};

use orlog_runtime::session::{Answers, Statistics};

use engine::{Engine, Run, without_variable_names};
use generator::generate;
use modes::{Mode, modes};
use program::{PRELUDE, Program};
use shrinking::Difference;

/// This many programs share their sessions, which saves loading the library for each.
const BATCH: u64 = 100;

fn seeds(default_count: u64) -> Range<u64> {
    let number = |name, default| {
        std::env::var(name).map_or(default, |text| text.parse().unwrap_or_else(|_| panic!("{name} must be a number")))
    };
    let first = number("RANDOM_FIRST", 0);
    first..first + number("RANDOM_COUNT", default_count)
}

fn batches(seeds: Range<u64>) -> impl Iterator<Item = Vec<Program>> {
    seeds
        .clone()
        .step_by(BATCH as usize)
        .map(move |first| (first..seeds.end.min(first + BATCH)).map(generate).collect())
}

/// Something that the test is there to exercise.
struct Event {
    name: &'static str,
    count: fn(&Statistics) -> u64,
    is_possible: fn(Mode) -> bool,
    /// The least percentage of a mode's runs that must have it.
    least: u64,
}

const EVENTS: [Event; 6] = [
    Event { name: "steals", count: |run| run.steals, is_possible: Mode::is_simulated, least: 80 },
    Event { name: "handovers", count: |run| run.handovers, is_possible: Mode::is_simulated, least: 50 },
    Event { name: "cancellations", count: |run| run.cancellations, is_possible: Mode::is_simulated, least: 40 },
    Event { name: "stolen goals", count: |run| run.goal_steals, is_possible: Mode::is_simulated, least: 10 },
    Event { name: "branches", count: |run| run.branches, is_possible: |mode| mode.andorra, least: 15 },
    Event { name: "collections", count: |run| run.collections, is_possible: |mode| mode.collects_eagerly, least: 90 },
];

/// How many of a mode's runs had each event.
#[derive(Default)]
struct Coverage {
    runs: u64,
    with: [u64; EVENTS.len()],
    time: Duration,
}

impl Coverage {
    fn add(&mut self, statistics: &Statistics) {
        self.runs += 1;
        for (with, event) in self.with.iter_mut().zip(&EVENTS) {
            *with += u64::from((event.count)(statistics) > 0);
        }
    }

    fn check(&self, name: &str, mode: Mode) {
        let counts = EVENTS.iter().zip(self.with);
        let listed: String = counts.clone().map(|(event, with)| format!(", {with} with {}", event.name)).collect();
        eprintln!("{name}: {} runs in {:.1?}{listed}", self.runs, self.time);
        for (event, with) in counts.filter(|(event, _)| self.runs > BATCH && (event.is_possible)(mode)) {
            assert!(100 * with >= event.least * self.runs, "too few runs have {} ({name})", event.name);
        }
    }
}

fn check_batch(programs: &[Program], coverage: &mut [Coverage]) {
    let (first, source) = (programs[0].seed, programs.iter().map(Program::text).collect::<String>());
    let mut sequential = Engine::new(Mode::SEQUENTIAL, &source);
    let references = programs.iter().map(|program| {
        let run = sequential.run(program);
        let is_sound = run.has_ended && run.transcript.ends_with("Succeeded");
        assert!(is_sound, "on one worker:\n{}\n{}", program.text(), run.transcript);
        run
    });
    let references: Vec<Run> = references.collect();
    for ((_, mode), coverage) in modes(first / BATCH).into_iter().zip(coverage) {
        let started = Instant::now();
        let mut engine = Engine::new(mode, &source);
        for (program, reference) in programs
            .iter()
            .zip(&references)
            .filter(|(program, run)| mode.samples(program.seed) && mode.must_repeat(run))
        {
            let run = engine.run(program);
            if run.transcript != reference.transcript {
                let (seed, count, expected) = (program.seed, programs.len(), reference.transcript.clone());
                eprintln!("program {seed} differs in {mode:?}; shrinking it");
                let difference = Difference { program: program.clone(), mode, expected, found: run.transcript };
                panic!(
                    "program {seed} differs\n{}\n--- to repeat this test\n\
                     RANDOM_FIRST={first} RANDOM_COUNT={count} cargo test -p orlog-runtime --test random",
                    difference.shrink().report()
                );
            }
            coverage.add(&run.statistics);
        }
        coverage.time += started.elapsed();
    }
}

#[test]
fn every_mode_behaves_like_one_worker() {
    let mut coverage: Vec<Coverage> = modes(0).iter().map(|_| Coverage::default()).collect();
    for programs in batches(seeds(200)) {
        // If the process dies or hangs, this is all that says where.
        eprint!("from {}\r", programs[0].seed);
        check_batch(&programs, &mut coverage);
    }
    modes(0).into_iter().zip(&coverage).for_each(|((name, mode), coverage)| coverage.check(name, mode));
}

/// The modes share a compiler, so only another system can show its faults.
#[test]
#[ignore = "needs swipl"]
fn one_worker_behaves_like_swi_prolog() {
    const DRIVER: &str = "\
try(Main, Finish) :-
    catch(forall(call(Main, Answer), show(Answer)), Ball, ( Ball = error(Formal, _) -> show(Formal) ; show(Ball) )),
    call(Finish), write('---'), nl.
all :- forall(program(Main, Finish), try(Main, Finish)).
";
    let path = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("random_batch.pl");
    let (mut compared, mut differing) = (0, Vec::new());
    for mut programs in batches(seeds(3000)) {
        // When a handler runs depends on the choicepoints that a system's indexing leaves.
        programs.retain(|program| !program.text().contains("_cleanup("));
        // A running clause keeps the code that it was compiled to under the old flag.
        programs.retain(|program| !program.text().contains("occurs_check, true"));
        // With no solution, swipl gives the template if that is a number.
        programs.retain(|program| !["all(min(", "all(max("].iter().any(|call| program.text().contains(call)));
        let listed = programs.iter().map(|program| program.named("program(main#, finish#).\n"));
        let source: String = programs.iter().map(Program::text).chain(listed).chain([DRIVER.into()]).collect();
        std::fs::write(&path, PRELUDE.to_owned() + &source).expect("the target folder can be written");
        let theirs = Command::new("swipl").args(["-g", "all", "-t", "halt"]).arg(&path).output().expect("swipl runs");
        let theirs = without_variable_names(&String::from_utf8_lossy(&theirs.stdout));
        let mut engine = Engine::new(Mode::SEQUENTIAL, &source);
        engine.query("all.", Answers::default());
        let ours = engine.take_output();
        let [ours, theirs] = [&ours, &theirs].map(|text| text.split_terminator("---\n").collect::<Vec<_>>());
        assert_eq!([ours.len(), theirs.len()], [programs.len(); 2], "{} did not run to its end", path.display());
        for ((program, ours), theirs) in programs.iter().zip(ours).zip(theirs) {
            compared += 1;
            if let Some((ours, theirs)) = ours.lines().zip(theirs.lines()).find(|(ours, theirs)| ours != theirs) {
                eprintln!("{}orlog: {ours}\nswipl: {theirs}\n", program.text());
            }
            if ours != theirs {
                differing.push(program.seed);
            }
        }
    }
    eprintln!("{compared} programs compared");
    assert!(differing.is_empty(), "these programs differ: {differing:?}");
}
