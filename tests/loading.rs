//! Loading programs, the messages about them, and the top level, through the binary.

use std::fs;
use std::time::Duration;

use assert_cmd::Command;
use tempfile::TempDir;

struct Folder(TempDir);

#[derive(Debug)]
struct Ran {
    status: i32,
    out: String,
    err: String,
}

impl Folder {
    fn with<T: AsRef<[u8]>>(files: &[(&str, T)]) -> Folder {
        let folder = TempDir::new().unwrap();
        for (name, contents) in files {
            let path = folder.path().join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, contents).unwrap();
        }
        Folder(folder)
    }

    fn feed(&self, arguments: &[&str], input: &str) -> Ran {
        let mut command = Command::new(env!("CARGO_BIN_EXE_orlog"));
        command.current_dir(self.0.path()).args(arguments).write_stdin(input).timeout(Duration::from_secs(60));
        let output = command.output().unwrap();
        let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Ran { status: output.status.code().unwrap(), out, err }
    }

    fn orlog(&self, arguments: &[&str]) -> Ran {
        self.feed(arguments, "")
    }
}

fn run(program: impl AsRef<[u8]>, goal: &str) -> Ran {
    Folder::with(&[("p.pl", program)]).orlog(&["run", "p.pl", "-g", goal])
}

fn script(program: &str) -> Ran {
    Folder::with(&[("p.pl", program)]).orlog(&["p.pl"])
}

fn answers(queries: &str) -> Ran {
    Folder::with(&[("p.pl", "p(1).\np(2).\n")]).feed(&["-q"], queries)
}

impl Ran {
    #[track_caller]
    fn is(&self, status: i32, out: &str) -> &Ran {
        assert_eq!((self.status, self.out.as_str()), (status, out), "{}", self.err);
        self
    }

    #[track_caller]
    fn says(&self, words: &str) -> &Ran {
        assert!(self.err.contains(words), "{words:?} is not in {self:?}");
        self
    }

    #[track_caller]
    fn quietly(&self) {
        assert_eq!(self.err, "");
    }
}

#[test]
fn a_program_reads_the_same_however_it_was_saved() {
    let text = "% Café\nname('Zoë').\nmain :-\n    name(N),\n    atom_length(N, L), write(N-L).\n";
    let utf16 = |bytes: fn(u16) -> [u8; 2]| format!("\u{feff}{text}").encode_utf16().flat_map(bytes).collect();
    let savings: [Vec<u8>; 9] = [
        format!("\u{feff}{text}").into(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
        text.chars().map(|c| c as u8).collect(),
        text.trim_end().into(),
        text.replace("    ", "\u{a0}\u{a0}").into(),
        format!("#!/usr/bin/env orlog\n{text}").into(),
    ];
    for bytes in savings {
        run(bytes, "main").is(0, "Zoë-3").quietly();
    }
}

#[test]
fn a_declared_encoding_wins_over_the_detected_one() {
    run(":- encoding(iso_latin_1).\nn('é').", "n(N), atom_length(N, L), write(L)").is(0, "2").quietly();
}

#[test]
fn paths_are_relative_to_the_file_and_may_hold_spaces_and_accents() {
    let files = [("mes données/main.pl", ":- [sub/été]."), ("mes données/sub/été.pl", ":- include('../x'). ")];
    let folder = Folder::with(&[files[0], files[1], ("mes données/x.pl", "x(1).")]);
    folder.orlog(&["run", "mes données/main", "-g", "x(X), write(X)"]).is(0, "1").quietly();
}

#[test]
fn a_binary_file_is_refused() {
    run([0x7f, b'E', b'L', b'F', 2, 1, 1, 0, 0, 0, 3, 0, 0, 1, 1, 1], "true").is(2, "").says("binary file");
}

#[test]
fn every_error_is_reported_with_its_place_and_the_goal_does_not_run() {
    let program = ":- initialization(write(started)).\n:- true. a(b c).\nb.\nc :- 1.\natom(x).\nd( .\n";
    let ran = run(program, "write(ran)");
    ran.is(2, "").says("p.pl:2:14").says(":- true. a(b c).").says("p.pl:4:").says("`atom/1'").says("p.pl:6:4");
    let folder = Folder::with(&[("p.pl", program)]);
    folder.orlog(&["run", "--keep-going", "p.pl", "-g", "b, write(ran)"]).is(0, "startedran");
}

#[test]
fn a_directive_that_goes_wrong_is_only_a_warning() {
    let ran = run(":- fail.\n:- atom_length(_, _).\n:- throw(up).\n:- initialization(fail).\np.", "p");
    ran.is(0, "").says("Goal (directive) failed: user:fail").says("not sufficiently instantiated");
    ran.says("p.pl:4: Initialization goal failed");
}

#[test]
fn singletons_and_scattered_clauses_are_warned_of() {
    let ran = run("a(X, _Y).\nb.\na(_Z, _Z).\n", "findall(x, a(_, _), L), write(L)");
    ran.is(0, "[x,x]").says("p.pl:1:\nWarning:    Singleton variables: [X]\n").says("more than once: _Z");
    ran.says("Clauses of a/2 are not together");
    run(":- style_check(-singleton).\n:- discontiguous a/1.\na(X).\nb.\na(Y).\n", "true").quietly();
}

#[test]
fn a_second_file_redefines_a_predicate_with_a_warning() {
    let folder = Folder::with(&[("a.pl", "p(a)."), ("b.pl", "p(b).")]);
    let ran = folder.orlog(&["run", "a.pl", "b.pl", "-g", "forall(p(X), write(X))"]);
    ran.is(0, "b").says("Redefined static procedure p/1").says("a.pl:1");
}

#[test]
fn files_may_load_one_another_but_not_include_themselves() {
    let folder = Folder::with(&[
        ("a.pl", ":- module(a, [a/0]). :- use_module(b). a :- b."),
        ("b.pl", ":- module(b, [b/0]). :- use_module(a). b :- write(b)."),
        ("c.pl", ":- include(c)."),
    ]);
    folder.orlog(&["run", "a.pl", "-g", "a"]).is(0, "b").quietly();
    folder.orlog(&["run", "c.pl"]).is(2, "").says("includes itself");
}

#[test]
fn an_unbalanced_condition_is_an_error() {
    run(":- endif.", "true").is(2, "").says(":- endif without :- if");
    run(":- if(true).\na.", "true").is(2, "").says("Unterminated conditional compilation");
}

#[test]
fn a_main_goal_sets_the_exit_status() {
    let main =
        |body: &str| script(&format!(":- initialization(main, main).\n:- at_halt(write(bye)).\nmain :- {body}."));
    main("write(hi)").is(0, "hibye").quietly();
    main("fail").is(1, "bye").says("user:main: false");
    main("atom_length(_, _)").is(2, "bye").says("not sufficiently instantiated");
    main("halt(7)").is(7, "bye").quietly();
}

#[test]
fn an_unknown_predicate_gets_suggestions() {
    run("parent(a, b).", "parent(a)").is(2, "").says("Unknown procedure: parent/1").says("Did you mean parent/2");
    run("", "lenght([], _)").says("Did you mean length/2?");
    run(":- module(m, []). hidden.", "hidden").says("Did you mean m:hidden/0?");
}

#[test]
fn a_long_run_of_facts_keeps_its_order_and_lines() {
    let facts: String = (0..70_000).map(|n| format!("f({n}).\n")).collect();
    let goal = "findall(X, f(X), L), numlist(0, 69999, L), clause(f(69999), true, R), \
                clause_property(R, line_count(N)), write(N)";
    run(format!(":- dynamic f/1. {facts}"), goal).is(0, "70000").quietly();
}

#[test]
fn the_top_level_prints_bindings() {
    answers("X = 1, Y = 1, Z = \"a\".\n").is(0, "X = Y, Y = 1,\nZ = \"a\".\n\n\n");
    answers("X = f(Y, Z, _), Y = Z.\n").is(0, "X = f(Z, Z, _),\nY = Z.\n\n\n");
    answers("copy_term(f(B, B), T).\n").is(0, "T = f(_A, _A).\n\n\n");
    answers("X = f(X), Y = (a :- b), Z = (-).\n").is(0, "X = f(X),\nY = (a:-b),\nZ = (-).\n\n\n");
    answers("numlist(1, 20, L).\n").is(0, "L = [1, 2, 3, 4, 5, 6, 7, 8, 9|...].\n\n\n");
}

#[test]
fn the_top_level_prints_residual_goals() {
    answers("dif(X, a), freeze(Y, write(X)).\n").is(0, "dif(X, a),\nfreeze(Y, write(X)).\n\n\n");
    answers("X = 1, when(ground(_), nl).\n").is(0, "X = 1,\nwhen(ground(_), nl).\n\n\n");
    answers("freeze(X, true), X = 1.\n").is(0, "X = 1.\n\n\n");
}

#[test]
fn the_top_level_gives_more_answers_when_asked() {
    answers("[p].\np(X).\n;\np(X).\n\np(3).\n").is(0, "true.\n\nX = 1 X = 2.\n\nX = 1 \nfalse.\n\n\n");
}

#[test]
fn the_top_level_goes_on_after_an_error_and_ends_at_halt() {
    let ran = answers("a b.\nX is 1 / 0.\nwrite(a).\nhalt.\nwrite(b).\n");
    ran.is(0, "a\ntrue.\n\n").says("syntax error").says("zero_divisor");
}

#[test]
fn make_loads_a_changed_file_again() {
    let ran = answers("[p].\nsleep(0.05), tell('p.pl'), write('p(3).'), told.\nmake.\np(X).\n");
    ran.is(0, "true.\n\ntrue.\n\ntrue.\n\nX = 3.\n\n\n");
}

#[test]
fn clauses_can_be_typed_at_the_top_level() {
    answers("[user].\nq(1).\nend_of_file.\nq(X).\n").is(0, "true.\n\nX = 1.\n\n\n");
}
