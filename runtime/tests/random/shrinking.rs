//! Turning a difference into a small program and a command that shows it.

use std::path::Path;
use std::time::{Duration, Instant};

use crate::engine::Engine;
use crate::modes::Mode;
use crate::program::{Asking, PRELUDE, Program};

/// How many stress seeds a program gets to show the difference at first, and after each step.
const FIRST_TRIES: u64 = 200;
const LATER_TRIES: u64 = 6;
const PATIENCE: Duration = Duration::from_secs(30);

pub struct Difference {
    pub program: Program,
    pub mode: Mode,
    pub expected: String,
    pub found: String,
}

/// Looks for a difference with the program alone in its world, from the mode's stress seed on.
fn reproduce(program: &Program, mode: Mode, tries: u64) -> Option<Difference> {
    let text = program.text();
    let run = |mode, timeout| {
        let mut engine = Engine::new(mode, &text);
        engine.timeout = timeout;
        engine.run(program)
    };
    // Taking a goal away can leave a list unbound, and so a search without end.
    let reference = run(Mode::SEQUENTIAL, Duration::from_millis(200));
    let expected = (reference.has_ended && mode.must_repeat(&reference)).then_some(reference.transcript)?;
    (0..if mode.stress.is_some() { tries } else { 1 }).find_map(|step| {
        let mode = Mode { stress: mode.stress.map(|seed| seed + step), ..mode };
        let found = run(mode, Duration::from_secs(2)).transcript;
        (found != expected).then(|| Difference { program: program.clone(), mode, expected: expected.clone(), found })
    })
}

impl Difference {
    /// Moves to the simulator if it can, because that repeats itself exactly.
    pub fn shrink(self) -> Difference {
        let simulated = Mode { simulate: self.mode.stress.is_some(), collects_eagerly: false, ..self.mode };
        let Some(mut least) =
            [simulated, self.mode].into_iter().find_map(|mode| reproduce(&self.program, mode, FIRST_TRIES))
        else {
            return self;
        };
        let (started, mut from) = (Instant::now(), 0);
        loop {
            let smaller = least.program.smaller();
            // Steps that have just failed are tried again last.
            let order = (0..smaller.len()).map(|at| (from + at) % smaller.len());
            let step = order
                .take_while(|_| started.elapsed() < PATIENCE)
                .find_map(|at| Some((at, reproduce(&smaller[at], least.mode, LATER_TRIES)?)));
            let Some(step) = step else { return least };
            (from, least) = step;
        }
    }

    /// Also saves the program, for the command that it names.
    pub fn report(&self) -> String {
        let Difference { program, mode, expected, found } = self;
        let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(program.named("random#.pl"));
        std::fs::write(&path, PRELUDE.to_owned() + &program.text()).expect("the target folder can be written");
        let limited = |limit: Option<u64>| limit.map_or_else(String::new, |limit| format!(" --limit {limit}"));
        let (verb, options) = match program.asking {
            Asking::Once => ("run", String::new()),
            Asking::Answers(limit) => ("solve", limited(limit)),
            Asking::Count(limit) => ("solve", limited(limit) + " --count"),
        };
        let goal = program.named("main#(X)");
        let command = format!("orlog {verb} {} -g '{goal}'{options} {}", path.display(), mode.flags());
        let note = if mode.collects_eagerly { " (but only this test can collect eagerly)" } else { "" };
        format!(
            "{}\n--- one worker\n{expected}\n--- {mode:?}\n{found}\n--- to run this program{note}\n{command}",
            program.text()
        )
    }
}
