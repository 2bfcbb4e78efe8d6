//! The progress line, on a pseudo-terminal. A program waits for a file until the test has seen enough.

use std::fs::File;
use std::io::{Read, Write};
use std::os::fd::FromRawFd;
use std::process::{Child, Command, Stdio};
use std::sync::{Arc, Mutex};

use crate::Folder;
use crate::support::{SEQUENTIAL, eventually};

const PROGRAM: &str = "
    await(File) :- repeat, ( exists_file(File) -> ! ; burn(2000), sleep(0.02), fail ).
    burn(0) :- !.
    burn(N) :- M is N - 1, burn(M).
    work(X, Last) :- burn(60000), ( X == Last -> burn(300000), sleep(1000) ; true ).
    pick(X, [X|Xs], Xs).
    pick(X, [Y|Ys], [Y|Zs]) :- pick(X, Ys, Zs).
    colour(red).
    colour(green).
    driven :- between(1, 10, X), work(X, 4), fail.
    driven.
    :- dynamic row/1.
    :- forall(between(1, 10, X), assertz(row(X))).
";

/// A process whose three standard streams are a terminal.
struct Terminal {
    child: Child,
    keyboard: File,
    received: Arc<Mutex<String>>,
}

impl Terminal {
    fn start(mut command: Command) -> Terminal {
        let (mut near, mut far) = (0, 0);
        // SAFETY: `openpty` writes two descriptors, which the files then own.
        let (keyboard, device) = unsafe {
            let (name, modes, size) = (std::ptr::null_mut(), std::ptr::null_mut(), std::ptr::null_mut());
            assert_eq!(libc::openpty(&raw mut near, &raw mut far, name, modes, size), 0);
            (File::from_raw_fd(near), File::from_raw_fd(far))
        };
        let stream = || Stdio::from(device.try_clone().unwrap());
        let child = command.env("TERM", "xterm").stdin(stream()).stdout(stream()).stderr(stream()).spawn().unwrap();
        let (received, mut screen) = (Arc::new(Mutex::new(String::new())), keyboard.try_clone().unwrap());
        let shared = received.clone();
        std::thread::spawn(move || {
            let mut buffer = [0; 4096];
            while let Ok(count @ 1..) = screen.read(&mut buffer) {
                shared.lock().unwrap().push_str(&String::from_utf8_lossy(&buffer[..count]));
            }
        });
        Terminal { child, keyboard, received }
    }

    fn received(&self) -> String {
        self.received.lock().unwrap().clone()
    }

    /// What a person would see now.
    fn screen(&self) -> String {
        let (mut rows, mut column) = (vec![String::new()], 0);
        for c in self.received().replace("\x1b[K", "\0").chars() {
            let row = rows.last_mut().unwrap();
            match c {
                '\r' => column = 0,
                '\n' => rows.push(String::new()),
                '\0' => row.truncate(column),
                _ => {
                    row.replace_range(column.min(row.len())..(column + 1).min(row.len()), &c.to_string());
                    column += 1;
                }
            }
        }
        rows.join("\n")
    }

    /// Waits for a progress line with these words at the bottom, and returns it.
    #[track_caller]
    fn status(&self, words: &str) -> String {
        let mut last = String::new();
        let is_seen = eventually(|| {
            last = self.screen().rsplit('\n').next().unwrap().to_owned();
            last.starts_with("% ") && last.contains(words)
        });
        assert!(is_seen, "{words:?} is not in {last:?}");
        last
    }

    #[track_caller]
    fn ends(&mut self, status: i32, screen: &str) {
        assert!(eventually(|| self.child.try_wait().unwrap().is_some()));
        eventually(|| self.screen() == screen);
        assert_eq!((self.child.wait().unwrap().code(), self.screen().as_str()), (Some(status), screen));
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

fn start(folder: &Folder, command: &str, goal: &str, flags: &[&str]) -> Terminal {
    Terminal::start(folder.command(&[&[command, "p.pl", "-g", goal], flags].concat()))
}

fn touch(folder: &Folder, name: &str) {
    File::create(folder.path(name)).unwrap();
}

#[test]
fn the_share_is_that_of_the_outermost_enumeration() {
    let folder = Folder::with(&[("p.pl", PROGRAM)]);
    let goals = [
        ("between(1, 10, X), work(X, 4)", "about 30% searched  3 answers"),
        ("numlist(1, 10, L), member(X, L), work(X, 4)", "about 30% searched"),
        ("numlist(1, 10, L), select(X, L, _), work(X, 4)", "about 30% searched"),
        ("numlist(1, 10, L), findall(X, (pick(X, L, _), work(X, 4)), _)", "about 30% searched"),
        ("row(X), work(X, 4)", "about 30% searched"),
        ("catch(driven, _, true)", "about 30% searched"),
        ("between(1, 2, X), pick(Y, [1, 2, 3, 4, 5], _), work(X-Y, 1-3)", "about 20% searched"),
    ];
    // On real threads, a task may run so far ahead that the root sees too little of the search.
    let simulated: &[&str] = &["--simulate", "3", "--steal-stress", "1"];
    let runs = goals.map(|(goal, words)| {
        [SEQUENTIAL, simulated].map(|flags| (start(&folder, "solve", goal, &[flags, &["--count"]].concat()), words))
    });
    for (terminal, words) in runs.iter().flatten() {
        terminal.status(words);
    }
}

#[test]
fn no_share_is_shown_for_a_search_of_unknown_size() {
    let folder = Folder::with(&[("p.pl", PROGRAM)]);
    let goals = [
        "between(1, inf, X), work(X, 4)",
        "colour(_), between(1, 10, X), work(X, 4)",
        "burn(2000000), between(1, 10, X), work(X, 4)",
    ];
    for terminal in goals.map(|goal| start(&folder, "solve", goal, &["-j", "1", "--count"])) {
        assert!(terminal.status("3 answers").ends_with("1/1 busy"));
        assert!(!terminal.received().contains("searched"), "{}", terminal.screen());
    }
}

#[test]
fn the_line_gives_way_to_output_and_to_a_prompt() {
    let folder = Folder::with(&[("p.pl", PROGRAM)]);
    let goal = "await(a), write('Name? '), flush_output, sleep(0.6), read(Name), \
                await(b), format(user_error, 'hello ~w~n', [Name]), await(c)";
    let mut terminal = start(&folder, "solve", goal, &[]);
    terminal.status("inferences/s");
    touch(&folder, "a");
    // The sleep spans two attempts to draw the line, and the prompt must survive both.
    assert!(eventually(|| terminal.screen() == "Name? "));
    std::thread::sleep(std::time::Duration::from_millis(700));
    terminal.keyboard.write_all(b"ada.\n").unwrap();
    terminal.status("busy");
    touch(&folder, "b");
    assert!(eventually(|| terminal.screen().contains("hello ada\n% ")));
    touch(&folder, "c");
    terminal.ends(0, "Name? ada.\nhello ada\nName = ada\n");
}

#[test]
fn the_line_gives_way_to_other_programs() {
    let folder = Folder::with(&[("p.pl", PROGRAM)]);
    let mut shell = start(&folder, "run", "await(a), shell('printf one'), sleep(1.3), writeln(two)", &[]);
    let mut command = Command::new("sh");
    let script = "\"$0\" run p.pl --timeout 120 -g 'await(a), writeln(one), sleep(0.3)' | cat";
    command.current_dir(folder.path("")).args(["-c", script, env!("CARGO_BIN_EXE_orlog")]);
    let mut pipeline = Terminal::start(command);
    shell.status("busy");
    pipeline.status("busy");
    touch(&folder, "a");
    shell.ends(0, "onetwo\n");
    pipeline.ends(0, "one\n");
}

#[test]
fn a_batch_counts_its_queries_and_their_share_of_the_file() {
    let folder = Folder::with(&[("p.pl", PROGRAM), ("jobs", "row(_X).\nfail   .\ntrue   .\nawait(a)\n")]);
    let mut terminal = Terminal::start(folder.command(&["batch", "p.pl", "--queries", "jobs", "-o", "out"]));
    terminal.status("3 queries (75%)  11 answers");
    touch(&folder, "a");
    terminal.ends(0, "");
}

#[test]
fn a_signal_leaves_no_line_behind() {
    let folder = Folder::with(&[("p.pl", PROGRAM)]);
    let mut terminal = start(&folder, "solve", "X = 1 ; await(never)", &[]);
    terminal.status("1 answer");
    // SAFETY: `kill` touches no memory, and the child has not been waited for, so the id is still its own.
    assert_eq!(unsafe { libc::kill(terminal.child.id() as i32, libc::SIGINT) }, 0);
    terminal.ends(130, "X = 1\n");
}

#[test]
fn there_is_no_line_without_a_terminal() {
    crate::run("sleep(2)", &[]).gave(0, "").quietly();
}
