//! The command line as a user meets it: formats, exit statuses, bad input, pipes and signals.

#[path = "../support/mod.rs"]
mod support;

mod answers;
mod batch;
mod bench;
mod browser;
mod complete;
mod datalog;
mod facts;
mod installing;
mod model;
mod parts;
mod profile;
mod progress;
mod pure;
mod residue;
mod scripts;
mod statistics;
mod statuses;
mod stopping;
mod tracing;
mod trees;

use std::path::PathBuf;
use std::process::Command;

use support::{Finished, finish, orlog};
use tempfile::TempDir;

/// A folder of a test's own, in which its commands run.
struct Folder(TempDir);

impl Folder {
    fn with(files: &[(&str, &str)]) -> Folder {
        let folder = Folder(tempfile::tempdir().unwrap());
        for (name, text) in files {
            std::fs::write(folder.path(name), text).unwrap();
        }
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap_or_default()
    }

    fn command(&self, arguments: &[&str]) -> Command {
        let mut command = orlog();
        command.current_dir(&self.0).args(arguments);
        command
    }

    fn orlog(&self, arguments: &[&str]) -> Finished {
        finish(&mut self.command(arguments))
    }
}

fn solve(goal: &str, flags: &[&str]) -> Finished {
    finish(orlog().args(["solve", "-g", goal]).args(flags))
}

fn run(goal: &str, flags: &[&str]) -> Finished {
    finish(orlog().args(["run", "-g", goal]).args(flags))
}

impl Finished {
    #[track_caller]
    fn gave(&self, status: i32, stdout: &str) -> &Finished {
        assert_eq!((self.status, self.stdout.as_str()), (Some(status), stdout), "{}", self.stderr);
        self
    }

    #[track_caller]
    fn said(&self, words: &str) -> &Finished {
        assert!(self.stderr.contains(words), "{words:?} is not in {:?}", self.stderr);
        self
    }

    #[track_caller]
    fn quietly(&self) {
        assert_eq!(self.stderr, "");
    }
}
