//! A session in one of the modes under test, and all that can be seen of a program's run in it.

use std::io::{self, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, LazyLock};
use std::time::Duration;

use orlog_compiler::syntax::{Operators, ReadOptions, Reader, WriteOptions, write_term};
use orlog_runtime::io::Streams;
use orlog_runtime::program::Settings;
use orlog_runtime::session::{AnswerFormat, AnswerSink, Answers, Ending, Options, Query, Report, Session, Statistics};
use orlog_runtime::term::{Atom, Cell, Store, TermBuf, Terms};
use parking_lot::Mutex;

use crate::modes::Mode;
use crate::program::{Asking, PRELUDE, Program};

static OPERATORS: LazyLock<Operators> = LazyLock::new(Operators::swi);

#[derive(Clone, Default)]
struct Capture(Arc<Mutex<Vec<u8>>>);

impl Write for Capture {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.lock().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

pub struct Run {
    /// Output and answers, the ending, and the final state.
    pub transcript: String,
    /// It neither panicked nor ran out of time.
    pub has_ended: bool,
    /// It ended with an error that nothing caught.
    pub has_erred: bool,
    pub statistics: Statistics,
}

pub struct Engine {
    session: Session,
    output: Capture,
    pub timeout: Duration,
}

fn write(out: &mut String, terms: &impl Terms, term: Cell) {
    write_term(out, terms, term, &WriteOptions::writeq(&OPERATORS));
}

/// The digits of a variable's name depend on where it lies.
pub fn without_variable_names(text: &str) -> String {
    let (mut in_name, mut last) = (false, ' ');
    let is_kept = |&character: &char| {
        in_name = (in_name || last == '_') && (character.is_ascii_digit() || character == 'G');
        last = character;
        !in_name
    };
    text.chars().filter(is_kept).collect()
}

impl Engine {
    /// Loads the prelude and a source.
    pub fn new(mode: Mode, source: &str) -> Engine {
        let (Mode { workers, stress, simulate, .. }, output) = (mode, Capture::default());
        let streams = Streams::with_output(Box::new(output.clone()));
        let settings = Settings { stack_limit: 64 << 20, database_limit: 1 << 30, ..Settings::default() };
        let mut session = Session::new(Options { workers, stress, simulate, settings, argv: Vec::new(), streams });
        session.native().set_policy(mode.policy());
        if mode.andorra {
            session.adopt_andorra();
        }
        let mut engine = Engine { session, output, timeout: Duration::from_secs(20) };

        let mut terms = TermBuf::default();
        let text = terms.string(&format!("{PRELUDE}{source}"));
        let origin = terms.compound(Atom::new("text"), &[Atom::new("random").into(), text]);
        let goal = terms.compound(Atom::new("$load_source"), &[origin, Atom::USER.into()]);
        let ending = engine.session.run(Query { terms, goal, answers: Answers::default(), timeout: None }).ending;
        assert!(matches!(ending, Ending::Succeeded(..)), "loading in {mode:?} ended with {ending:?}");
        if mode.collects_eagerly {
            engine.session.collect_eagerly();
        }
        engine
    }

    pub fn query(&mut self, text: &str, answers: Answers) -> Report {
        let mut terms = TermBuf::default();
        let read = Reader::new(text).next_term(&ReadOptions::new(&OPERATORS), &mut terms);
        let goal = read.expect("a query is well formed").expect("a query is not empty").term;
        self.session.run(Query { terms, goal, answers, timeout: Some(self.timeout) })
    }

    pub fn take_output(&mut self) -> String {
        self.session.world().streams.flush_all().expect("memory can be written");
        without_variable_names(&String::from_utf8_lossy(&std::mem::take(&mut *self.output.0.lock())))
    }

    /// Answers go to standard output, so that their place among the program's own text is checked.
    fn answer_output(&self) -> (AnswerFormat, AnswerSink) {
        let stream = self.session.world().streams.standard_output();
        let format: AnswerFormat = Box::new(|machine, answer, text| {
            write(text, machine, answer);
            text.push('\n');
            Ok(())
        });
        (format, Box::new(move |text| stream.write_text(text)))
    }

    /// The program has been loaded, and has not run before. The engine is spent unless the run has ended.
    pub fn run(&mut self, program: &Program) -> Run {
        catch_unwind(AssertUnwindSafe(|| self.observe(program))).unwrap_or_else(|_| Run {
            transcript: "a panic".into(),
            has_ended: false,
            has_erred: false,
            statistics: Statistics::default(),
        })
    }

    fn observe(&mut self, program: &Program) -> Run {
        // These are the queries that `orlog run` and `orlog solve` make.
        let every = "call(main#(X)), '$answer'(X), fail.";
        let (goal, limit, output) = match program.asking {
            Asking::Once => ("\\+ call(main#(_)).", None, None),
            Asking::Answers(limit) => (every, limit, Some(self.answer_output())),
            Asking::Count(limit) => (every, limit, None),
        };
        let report = self.query(&program.named(goal), Answers { limit, any_order: false, output });
        let mut transcript = self.take_output();
        let ending = describe(&report.ending);
        transcript += &format!("\n{} answers, {ending}\n", report.answers);
        let finishing = self.query(&program.named("finish#."), Answers::default()).ending;
        transcript += &(self.take_output() + &describe(&finishing));
        let has_ended = !matches!(report.ending, Ending::Stopped(_));
        Run { transcript, has_ended, has_erred: ending.starts_with("Threw error("), statistics: report.statistics }
    }
}

fn describe(ending: &Ending) -> String {
    match ending {
        Ending::Succeeded(..) => "Succeeded".into(),
        Ending::Threw(terms, ball) => {
            let mut text = String::from("Threw ");
            write(&mut text, terms, *ball);
            without_variable_names(&text)
        }
        other => format!("{other:?}"),
    }
}
