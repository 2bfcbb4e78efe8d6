//! Running the `orlog` binary from a test. No process outlives the test that started it.

#![allow(dead_code, reason = "each test crate uses a part")]

use std::fs::{self, File};
use std::io::{Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::Mutex;
use std::thread;
use std::time::{Duration, Instant};

/// Only a hang takes this long.
const PATIENCE: Duration = Duration::from_secs(90);

pub const SEQUENTIAL: &[&str] = &["-j", "1"];
pub const STRESSED: &[&str] = &["-j", "3", "--steal-stress", "1"];

/// A path from the root of the project.
pub fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

pub fn read(path: &Path) -> String {
    fs::read_to_string(path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}

pub fn orlog() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_orlog"));
    command.stdin(Stdio::null());
    command
}

#[derive(Debug)]
pub struct Finished {
    /// None if the process died of a signal, or hung.
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

/// A process that is killed if the test ends first.
pub struct Running {
    pub child: Child,
    stderr: File,
}

impl Running {
    pub fn start(command: &mut Command) -> Running {
        let stderr = tempfile::tempfile().unwrap();
        Running { child: command.stderr(stderr.try_clone().unwrap()).spawn().unwrap(), stderr }
    }

    /// The standard output is the caller's to collect.
    pub fn wait(mut self) -> Finished {
        eventually(|| self.child.try_wait().unwrap().is_some());
        let status = self.child.try_wait().unwrap().and_then(|status| status.code());
        Finished { status, stdout: String::new(), stderr: contents(&self.stderr) }
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

/// Waits for a condition, and returns false if it never came.
pub fn eventually(mut condition: impl FnMut() -> bool) -> bool {
    let start = Instant::now();
    while start.elapsed() < PATIENCE {
        if condition() {
            return true;
        }
        thread::sleep(Duration::from_millis(2));
    }
    false
}

pub fn finish(command: &mut Command) -> Finished {
    let stdout = tempfile::tempfile().unwrap();
    let finished = Running::start(command.stdout(stdout.try_clone().unwrap())).wait();
    Finished { stdout: contents(&stdout), ..finished }
}

/// A standard input that holds this text.
pub fn input(text: &str) -> File {
    let mut file = tempfile::tempfile().unwrap();
    file.write_all(text.as_bytes()).unwrap();
    file.rewind().unwrap();
    file
}

fn contents(mut file: &File) -> String {
    let mut bytes = Vec::new();
    file.rewind().unwrap();
    file.read_to_end(&mut bytes).unwrap();
    String::from_utf8_lossy(&bytes).into_owned()
}

/// The Prolog files in and below a folder, but for those in folders named `data`.
pub fn prolog_files(folder: &Path) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() && !path.ends_with("data") {
            files.extend(prolog_files(&path));
        } else if path.extension().is_some_and(|extension| extension == "pl") {
            files.push(path);
        }
    }
    files.sort();
    files
}

/// The parts of a file in which a line `== Title` starts each.
pub fn sections(path: &Path) -> Vec<(String, String)> {
    let mut sections: Vec<(String, String)> = Vec::new();
    for line in read(path).split_inclusive('\n') {
        match line.strip_prefix("== ") {
            Some(title) => sections.push((title.trim_end().to_owned(), String::new())),
            None => sections.last_mut().expect("the file starts with a title").1.push_str(line),
        }
    }
    sections
}

/// Checks every item, a few at a time, and then reports all the failures together.
pub fn check_all<T: Sync>(items: &[T], check: impl Fn(&T) -> Result<(), String> + Sync) {
    assert!(!items.is_empty(), "there is nothing to check");
    let (queue, failures) = (Mutex::new(items.iter()), Mutex::new(Vec::new()));
    let next = || queue.lock().unwrap().next();
    thread::scope(|scope| {
        for _ in 0..thread::available_parallelism().map_or(1, usize::from).min(8) {
            scope.spawn(|| {
                while let Some(item) = next() {
                    let failure = check(item).err();
                    failures.lock().unwrap().extend(failure);
                }
            });
        }
    });
    let failures = failures.into_inner().unwrap();
    assert!(failures.is_empty(), "{} of {} failed:\n\n{}", failures.len(), items.len(), failures.join("\n\n"));
}

/// Checks that a command succeeds and prints exactly `expected`.
pub fn prints(command: &mut Command, expected: &str) -> Result<(), String> {
    let Finished { status, stdout, stderr } = finish(command);
    if status == Some(0) && stdout == expected {
        return Ok(());
    }
    let same = stdout.lines().zip(expected.lines()).take_while(|(got, wanted)| got == wanted).count();
    let [got, wanted] = [&stdout, expected].map(|text| text.lines().nth(same).unwrap_or("(the end)"));
    Err(format!(
        "{command:?}\nstatus {status:?}, line {}\n  wanted {wanted:.300}\n  got    {got:.300}\n{stderr:.1000}",
        same + 1
    ))
}
