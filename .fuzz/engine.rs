//! Proves goals under limits, with no output and no way to a file.
//!
//! A session serves many inputs, since loading the library costs far more than an input does.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::io;
use std::time::Duration;

use orlog_compiler::syntax::{Operators, ReadOptions, Reader};
use orlog_runtime::io::Streams;
use orlog_runtime::program::Settings;
use orlog_runtime::session::{Answers, Ending, Options, Query, Session};
use orlog_runtime::term::{Atom, Store, TermBuf};

const INPUTS_PER_SESSION: usize = 2000;
const TIMEOUT: Duration = Duration::from_millis(50);

const PRELUDE: &str = include_str!("prelude.pl");

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub struct Mode {
    pub iso: bool,
    /// Collect the heap at every call.
    pub eager: bool,
}

thread_local! {
    static SESSIONS: RefCell<BTreeMap<Mode, (Session, usize)>> = RefCell::default();
}

/// Proves a goal that must succeed unless a limit stops it. With `ORLOG_FUZZ_SHOW` set, prints it first.
pub fn prove(mode: Mode, goal: &str) {
    if std::env::var_os("ORLOG_FUZZ_SHOW").is_some() {
        eprintln!("% {mode:?}\n{goal}.");
    }
    SESSIONS.with_borrow_mut(|sessions| {
        let (session, inputs) = sessions.entry(mode).or_insert_with(|| (start(mode), 0));
        *inputs += 1;
        let ending = run(session, goal, Some(TIMEOUT));
        assert!(!matches!(ending, Ending::Failed | Ending::Halted(_)), "{ending:?}: {goal}");
        if *inputs == INPUTS_PER_SESSION {
            sessions.remove(&mode);
        }
    });
}

fn start(mode: Mode) -> Session {
    let settings = Settings { iso: mode.iso, stack_limit: 1 << 20, database_limit: 16 << 20, ..Settings::default() };
    let streams = Streams::with_output(Box::new(io::sink()));
    streams.set_alias(Atom::new("user_error"), streams.open_null());
    let options = Options { workers: 1, stress: None, simulate: false, settings, argv: Vec::new(), streams };
    let mut session = Session::new(options);
    let load = format!("open_string({PRELUDE:?}, Stream), load_files(prelude, [stream(Stream)])");
    assert!(matches!(run(&mut session, &load, None), Ending::Succeeded(..)), "the prelude loads");
    if mode.eager {
        session.collect_eagerly();
    }
    session
}

/// Both modes are given SWI-Prolog's syntax, which can spell more kinds of term.
fn run(session: &mut Session, text: &str, timeout: Option<Duration>) -> Ending {
    thread_local!(static OPERATORS: Operators = Operators::swi());

    let mut terms = TermBuf::default();
    let read = OPERATORS.with(|operators| {
        let atoms = Some(&session.world().atoms);
        let options = ReadOptions { optional_full_stop: true, atoms, ..ReadOptions::new(operators) };
        Reader::new(text).next_term(&options, &mut terms)
    });
    let goal = read.unwrap_or_else(|error| panic!("{error}: {text}")).expect("there is a goal").term;
    // Negated twice, so that the solution is not copied out.
    let goal = (0..2).fold(goal, |goal, _| terms.compound(Atom::new("\\+"), &[goal]));
    session.run(Query { terms, goal, answers: Answers::default(), timeout }).ending
}
