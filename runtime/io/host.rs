//! What a world remembers about the system around it, other than its streams.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::time::{Instant, SystemTime};

use parking_lot::Mutex;

use crate::term::Cell;

/// The handles of a stream that `see/1` or `tell/1` opened, and of the one that was current before.
pub struct Redirection {
    pub stream: Cell,
    pub previous: Cell,
}

pub struct Host {
    pub started: Instant,
    pub epoch: SystemTime,
    /// Variables that the program has set or unset. The process's own are left alone, since other
    /// threads may be reading them.
    pub environment: Mutex<BTreeMap<String, Option<String>>>,
    /// What each key of `statistics/2` that reports a difference last read.
    pub readings: Mutex<BTreeMap<&'static str, i64>>,
    pub redirections: Mutex<Vec<Redirection>>,
    /// The files that have been opened for reading, while someone wants to know.
    pub files_read: Mutex<Option<Vec<PathBuf>>>,
    /// Removed with the world.
    pub temporary_files: Mutex<Vec<PathBuf>>,
}

impl Default for Host {
    fn default() -> Host {
        let (environment, readings, redirections, files_read, temporary_files) = Default::default();
        Host {
            started: Instant::now(),
            epoch: SystemTime::now(),
            environment,
            readings,
            redirections,
            files_read,
            temporary_files,
        }
    }
}

impl Host {
    pub fn variable(&self, name: &str) -> Option<String> {
        let inherited = || std::env::var_os(name).map(|value| value.to_string_lossy().into_owned());
        self.environment.lock().get(name).cloned().unwrap_or_else(inherited)
    }

    pub(super) fn successor(&self) -> Host {
        fn taken<T: Default>(field: &Mutex<T>) -> Mutex<T> {
            Mutex::new(std::mem::take(&mut field.lock()))
        }
        Host {
            started: self.started,
            epoch: self.epoch,
            environment: Mutex::new(self.environment.lock().clone()),
            readings: taken(&self.readings),
            redirections: taken(&self.redirections),
            files_read: taken(&self.files_read),
            temporary_files: taken(&self.temporary_files),
        }
    }

    pub(super) fn rewind(&self, origin: &Host) {
        self.environment.lock().clone_from(&origin.environment.lock());
        self.readings.lock().clear();
        self.redirections.lock().clear();
        self.remove_temporary_files();
    }

    /// For a process that is about to exit without dropping the world.
    pub fn remove_temporary_files(&self) {
        for path in self.temporary_files.lock().drain(..) {
            // The program may never have made the file, or may have removed it.
            let _ = std::fs::remove_file(path);
        }
    }
}

impl Drop for Host {
    fn drop(&mut self) {
        self.remove_temporary_files();
    }
}
