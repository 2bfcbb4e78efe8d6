//! The Rust API, beyond what its documentation shows.

mod support;

use std::io::{self, Write};
use std::sync::atomic::{AtomicI64, Ordering::SeqCst};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use orlog::{Answers, BigInt, Canceller, Effect, Engine, Error, Options, Query, Strategy, Term};
use support::{eventually, project};

/// One worker, two, and three under steal stress.
fn engines(program: &str) -> [Engine; 3] {
    [Options::new().workers(1), Options::new().workers(2), Options::new().workers(3).steal_stress(1)].map(|options| {
        let engine = Engine::with_options(&options);
        engine.load_file(project("examples/queens.pl")).unwrap();
        engine.load_text(program).unwrap();
        engine
    })
}

/// Each answer's values, or its error.
fn shown(answers: impl IntoIterator<Item = Result<orlog::Answer, Error>>) -> Vec<String> {
    let values =
        |answer: orlog::Answer| answer.iter().map(|(_, value)| value.to_string()).collect::<Vec<_>>().join(" ");
    answers.into_iter().map(|answer| answer.map_or_else(|error| format!("error: {error}"), values)).collect()
}

#[track_caller]
fn ball<T: std::fmt::Debug>(result: Result<T, Error>) -> String {
    match result {
        Err(Error::Thrown { ball, .. }) => ball.to_string(),
        other => panic!("{other:?}"),
    }
}

#[derive(Clone, Default)]
struct Page(Arc<Mutex<String>>);

impl Page {
    fn text(&self) -> String {
        self.0.lock().unwrap().clone()
    }
}

impl Write for Page {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.lock().unwrap().push_str(str::from_utf8(bytes).unwrap());
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[test]
fn the_handles_can_cross_threads() {
    fn shared<T: Send + Sync>(_: Option<T>) {}
    fn sent<T: Send>(_: Option<T>) {}
    shared::<(Engine, Canceller, Term, Error, orlog::Answer)>(None);
    sent::<(Query, Answers)>(None);
    let answers = Engine::new().query("between(1, 2, X)").into_iter();
    assert_eq!(std::thread::spawn(|| shown(answers)).join().unwrap(), ["1", "2"]);
}

#[test]
fn answers_come_in_prologs_order_on_any_workers() {
    let [alone, others @ ..] = engines("");
    let expected = shown(alone.query("queens(8, Qs)"));
    assert_eq!(expected.len(), 92);
    for engine in others {
        assert_eq!(shown(engine.query("queens(8, Qs)")), expected);
        assert_eq!(shown(engine.query("queens(8, Qs)").limit(5)), expected[..5]);
        assert_eq!(engine.query("queens(8, Qs)").limit(0).count(), Ok(0));
        let (mut found, mut sorted) = (shown(engine.query("queens(8, Qs)").any_order()), expected.clone());
        found.sort();
        sorted.sort();
        assert_eq!(found, sorted);
        let parts = engine.query("queens(N, Qs)").bind("N", 8).split(7).unwrap();
        let pieces = parts.iter().flat_map(|part| alone.part(part).split(3).unwrap());
        assert_eq!(shown(pieces.flat_map(|piece| engine.part(&piece))), expected);
    }
}

#[test]
fn every_kind_of_term_goes_in_and_comes_back() {
    let big = |byte| BigInt::from_le_bytes(&[byte; 20]);
    let variable = |name: &str| Term::Variable(name.into());
    let terms = [
        vec![0, -1, 63, 64, 1 << 60, i64::MIN, i64::MAX].into(),
        vec![-0.0, 1e300, f64::MIN_POSITIVE, f64::INFINITY].into(),
        vec![big(0x7f), big(0x81)].into(),
        u64::MAX.into(),
        Term::Rational(Box::new((BigInt::from_le_bytes(&[255]), big(0x11)))),
        vec!["", "X", "it's). halt(\0\n", "é→𝄞"].into(),
        Term::String("text".into()),
        Term::List(Vec::new()),
        Term::Compound("f".into(), Vec::new()),
        Term::compound("[|]", [variable("_1"), Term::compound("g", [variable("_2"), variable("_1")])]),
        (0..100_000).collect::<Vec<_>>().into(),
    ];
    let engine = Engine::new();
    engine.add_facts("kept", terms.clone().map(|term| [term])).unwrap();
    assert!(engine.query("kept(X)").into_iter().map(|answer| answer.unwrap()["X"].clone()).eq(terms.clone()));
    for term in terms {
        assert_eq!(engine.query("Y = X").bind("X", term.clone()).first().unwrap().unwrap()["Y"], term);
    }
    assert_eq!(shown(engine.query("X = Y, Z = f(Y, _W, _)")), ["X X f(X,_1,_2)"]);
}

#[test]
fn a_term_that_rust_could_not_hold_is_an_error() {
    let engine = Engine::with_options(&Options::new().stack_limit(1 << 20));
    engine.load_text("nest(0, _, z) :- !.  nest(N, F, T) :- M is N - 1, call(F, U, T), nest(M, F, U).").unwrap();
    engine.load_text("one(U, s(U)).  two(U, f(U, U)).").unwrap();
    let nested = |depth: usize, how| engine.query("nest(N, F, T)").bind("N", depth).bind("F", how).first();
    assert_eq!(nested(Term::MAX_DEPTH, "one").unwrap().unwrap()["T"].to_string().len(), 3 * Term::MAX_DEPTH + 1);
    assert!(ball(nested(Term::MAX_DEPTH + 1, "one")).starts_with("error(representation_error(term_depth)"));
    assert!(ball(nested(100, "two")).starts_with("error(resource_error(memory)"));
    for goal in ["X = f(X)", "X = [a|X]"] {
        assert!(ball(engine.query(goal).first()).starts_with("error(representation_error(term_depth)"));
    }
    assert!(ball(engine.query("X = f(X), throw(X)").first()).starts_with("\"f(f("));
}

#[test]
fn an_error_follows_the_answers_before_it_and_leaves_the_engine_whole() {
    for engine in engines("") {
        let answers = shown(engine.query("between(1, 5, X), ( X = 3 -> throw(oops) ; true )"));
        assert_eq!(answers[..2], ["1", "2"]);
        assert!(answers.len() == 3 && answers[2].contains("oops"), "{answers:?}");
        assert_eq!(engine.query("halt(3)").execute(), Err(Error::Halted(3)));
        assert!(ball(engine.query("foo(").first()).starts_with("error(syntax_error("));
        assert!(ball(engine.query("X = 1").bind("Y", 1).count()).starts_with("error(existence_error(variable,'Y')"));
        assert_eq!(engine.query("queens(6, _)").count(), Ok(4));
    }
}

#[test]
fn loading_reports_every_error_with_its_place() {
    let engine = Engine::new();
    let text = "a(1).\nb(.\n:- missing.\natom_length(_, _).\n:- initialization(assertz(ran)).";
    let message = engine.load_text(text).unwrap_err().to_string();
    for part in ["text_1:2:", "text_1:3:", "missing/0", "text_1:4:"] {
        assert!(message.contains(part), "{part} is not in {message}");
    }
    assert_eq!(engine.query("a(_), \\+ current_predicate(ran/0)").count(), Ok(1));
    assert!(ball(engine.load_file("no such file")).starts_with("error(existence_error(source_sink,'no such file')"));
    engine.load_text(":- module(m, [c/1]).  c(1).  :- initialization(assertz(user:ran)).").unwrap();
    assert_eq!(engine.query("c(1), ran").count(), Ok(1));
}

#[test]
fn faulty_rows_add_nothing() {
    let engine = Engine::new();
    let error = engine.add_facts("p", [vec![1, 2], vec![3]]).unwrap_err();
    assert_eq!(error.to_string(), "row 2 of p: it has 1 values, and the first row has 2");
    assert_eq!(engine.query("current_predicate(p/_)").count(), Ok(0));
    assert!(engine.add_facts("atom_length", [[1, 2]]).unwrap_err().to_string().contains("belongs to the system"));
}

#[test]
fn an_open_query_keeps_the_state_that_it_started_from() {
    for engine in engines(":- op(700, xfx, ===>).  :- nb_setval(kept, f(x)).  rule(X) :- item(X, _).") {
        engine.add_facts("item", (0..500).map(|n| [Term::from(n), format!("name {n}").into()])).unwrap();
        let mut open = engine.query("item(N, Name)").into_iter();
        assert_eq!(shown(open.next()), ["0 'name 0'"]);
        engine.query("forall(between(1, 498, N), retract(item(N, _))), garbage_collect_atoms").execute().unwrap();
        engine.add_facts("item", [[Term::from(500), "last".into()]]).unwrap();
        assert_eq!(shown(open), (1..500).map(|n| format!("{n} 'name {n}'")).collect::<Vec<_>>());
        assert_eq!(shown(engine.query("item(N, Name)")), ["0 'name 0'", "499 'name 499'", "500 last"]);
        assert_eq!(shown(engine.query("nb_getval(kept, X), _ = (a ===> b), rule(500)")), ["f(x)"]);
    }
}

#[test]
fn rows_can_come_from_a_query_of_the_same_engine() {
    let engine = Engine::new();
    let rows = engine.query("between(1, 3, X)").into_iter().map(|answer| [answer.unwrap()["X"].clone()]);
    assert_eq!(engine.add_facts("p", rows), Ok(3));
    for answer in engine.query("p(X)") {
        engine.query("Y is 10 * X, assertz(p(Y))").bind("X", answer.unwrap()["X"].clone()).execute().unwrap();
    }
    assert_eq!(shown(engine.query("p(X)")), ["1", "2", "3", "10", "20", "30"]);
}

#[test]
fn threads_query_and_change_one_engine_at_once() {
    for engine in engines(":- dynamic n/1.") {
        std::thread::scope(|scope| {
            for _ in 0..3 {
                scope.spawn(|| {
                    for done in 1..=8 {
                        engine.add_facts("n", [[done]]).unwrap();
                        assert!(engine.query("n(_), queens(5, _)").count().unwrap() >= 10 * done);
                    }
                });
            }
        });
        assert_eq!(engine.query("n(_)").count(), Ok(24));
    }
}

#[test]
fn output_keeps_step_with_the_answers_that_are_taken() {
    for engine in engines("") {
        let page = Page::default();
        let mut answers = engine.query("between(1, inf, X), print(X)").output(page.clone()).into_iter();
        assert_eq!(answers.by_ref().take(9).count(), 9);
        drop(answers);
        assert_eq!(page.text(), "123456789");
        engine.query("write(' and on')").output(page.clone()).execute().unwrap();
        assert_eq!(page.text(), "123456789 and on");
    }
}

/// Defines `tick/0`, which counts its calls.
fn ticking(engine: &Engine, effect: Effect) -> Arc<AtomicI64> {
    let ticks = Arc::new(AtomicI64::new(0));
    let counter = ticks.clone();
    let tick = move |_: &[Term]| {
        counter.fetch_add(1, SeqCst);
        Ok([Vec::new()])
    };
    engine.add_predicate("tick", 0, effect, tick).unwrap();
    ticks
}

#[test]
fn dropping_the_answers_stops_the_search_and_cleans_up() {
    for engine in engines("") {
        let ticks = ticking(&engine, Effect::Leftmost);
        let goal = "setup_call_cleanup(true, ( true ; tick, between(1, inf, _), queens(6, _), fail ), tick)";
        let mut answers = engine.query(goal).into_iter();
        answers.next().unwrap().unwrap();
        assert_eq!(ticks.load(SeqCst), 0, "it has run on past its first answer");
        assert!(eventually(|| !answers.wait(Duration::from_millis(1)) && ticks.load(SeqCst) == 1));
        drop(answers);
        assert_eq!(ticks.load(SeqCst), 2);
    }
}

#[test]
fn cancelling_ends_one_query_and_no_other() {
    for engine in engines("") {
        let (mut answers, other) = (engine.query("repeat").into_iter(), engine.query("queens(6, _)").into_iter());
        answers.next().unwrap().unwrap();
        answers.canceller().cancel();
        assert_eq!(shown(answers), ["error: the query was cancelled"]);
        assert_eq!(other.count(), 4);

        let (ticks, query) = (ticking(&engine, Effect::Leftmost), engine.query("tick, catch((repeat, fail), _, true)"));
        let canceller = query.canceller();
        let thread = std::thread::spawn(|| query.execute());
        assert!(eventually(|| ticks.load(SeqCst) == 1));
        canceller.cancel();
        assert_eq!(thread.join().unwrap(), Err(Error::Cancelled));
        canceller.cancel();
        assert!(engine.query("queens(8, _)").execute().unwrap().is_some());
    }
}

#[test]
fn a_leftmost_predicate_sees_only_the_calls_of_a_sequential_run() {
    for engine in engines("") {
        let seen = Arc::new(Mutex::new(Vec::new()));
        let shared = seen.clone();
        let note = move |arguments: &[Term]| {
            shared.lock().unwrap().extend(arguments[0].as_i64());
            Ok([arguments.to_vec()])
        };
        engine.add_predicate("note", 1, Effect::Leftmost, note).unwrap();
        assert_eq!(engine.query("between(1, 99, N), \\+ \\+ queens(6, _), note(N), N = 40, !").count(), Ok(1));
        assert_eq!(*seen.lock().unwrap(), (1..=40).collect::<Vec<_>>());
        assert!(engine.query("note(1)").split(2).unwrap_err().to_string().contains("would not be independent"));
    }
}

#[test]
fn a_barrier_discards_what_pure_predicates_read_ahead() {
    for engine in engines("") {
        let ticks = ticking(&engine, Effect::Barrier);
        engine.add_predicate("ticks", 1, Effect::Pure, move |_| Ok([vec![ticks.load(SeqCst).into()]])).unwrap();
        let answers = shown(engine.query("between(0, 39, N), ticks(T), \\+ \\+ queens(6, _), tick"));
        assert_eq!(answers, (0..40).map(|n| format!("{n} {n}")).collect::<Vec<_>>());
    }
}

#[test]
fn a_rust_predicate_shares_variables_and_cannot_bring_the_engine_down() {
    let engine = Engine::with_options(&Options::new().stack_limit(1 << 20));
    let pair = |given: &[Term]| Ok([vec![given[0].clone(), Term::compound("-", [given[0].clone(), given[0].clone()])]]);
    engine.add_predicate("pair", 2, Effect::Pure, pair).unwrap();
    assert_eq!(shown(engine.query("pair(f(X), P), X = 1")), ["1 f(1)-f(1)"]);
    assert!(ball(engine.add_predicate("pair", 2, Effect::Pure, pair)).starts_with("error(permission_error("));
    assert!(engine.add_predicate("atom_length", 2, Effect::Pure, pair).is_err());

    let faulty = |given: &[Term]| match given[0].as_str() {
        Some("panic") => std::panic::resume_unwind(Box::new(())),
        kind => Ok(std::iter::repeat(if kind == Some("short") { Vec::new() } else { given.to_vec() })),
    };
    engine.add_predicate("faulty", 1, Effect::Pure, faulty).unwrap();
    for (kind, words) in [("panic", "faulty/1 has panicked"), ("short", "with 0 values"), ("endless", "stack limit")] {
        let message = engine.query("faulty(Kind)").bind("Kind", kind).count().unwrap_err().to_string();
        assert!(message.contains(words), "{message}");
    }

    let inner = engine.clone();
    let ask = move |_: &[Term]| Ok([vec![inner.query("true").count().map_err(|error| error.to_string())?.into()]]);
    engine.add_predicate("ask", 1, Effect::Leftmost, ask).unwrap();
    assert_eq!(shown(engine.query("ask(N)")), ["1"]);
    assert!(ball(engine.query("ask(N)").execute()).contains("cannot use its engine"));
}

#[test]
fn everything_works_in_iso_mode() {
    let engine = Engine::with_options(&Options::new().iso(true));
    engine.load_text("word(\"a\").").unwrap();
    engine.add_predicate("same", 1, Effect::Pure, |given| Ok([given.to_vec()])).unwrap();
    engine.add_facts("n", [[1]]).unwrap();
    let parts = engine.query("word(W), n(N), same(X)").bind("X", 2).split(2).unwrap();
    assert_eq!(shown(parts.iter().flat_map(|part| engine.part(part))), ["[97] 1"]);
    assert!(engine.load_text("bad(.").unwrap_err().to_string().contains("text_2:1:"));
    assert!(engine.query("atom_length(1, _)").count().unwrap_err().to_string().contains("Type error"));
}

#[test]
fn options_reach_the_queries() {
    let flag = |options: Options| shown(Engine::with_options(&options).query("X = \"a\""));
    assert_eq!([flag(Options::new()), flag(Options::new().iso(true).workers(0))], [["\"a\""], ["[97]"]]);
    let engine = Engine::with_options(&Options::new().strategy(Strategy::Andorra));
    engine.load_file(project("examples/colouring.pl")).unwrap();
    assert_eq!(engine.query("strip(40, _)").timeout(Duration::from_secs(60)).count(), Ok(6));
}
