//! The queries of a batch, read a line at a time. A bad line is a job too, whose result says why.

use std::collections::{BTreeMap, HashMap};
use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, IsTerminal, Read};
use std::path::Path;
use std::time::Duration;

use serde_json::value::RawValue;

use crate::cli::Exit;
use crate::cli::options::seconds;
use crate::engine::tools::{os_message, screen};

pub struct Job {
    /// Its place among the jobs that this run does.
    pub number: u64,
    pub line: u64,
    /// JSON text.
    pub id: String,
    pub goal: Result<String, String>,
    pub timeout: Option<Duration>,
    pub limit: Option<u64>,
    /// The share of the input that was read for it, if the size of that is known.
    pub share: Option<f64>,
}

pub struct Jobs {
    name: String,
    reader: BufReader<Box<dyn Read + Send>>,
    /// Reading it never waits for another process.
    is_file: bool,
    /// In bytes: the whole input, and what has been read since the last job was taken.
    size: Option<u64>,
    unclaimed: u64,
    lines: u64,
    taken: u64,
    /// How many jobs with each id have their results already.
    done: HashMap<String, u64>,
    ending: Option<Result<(), Exit>>,
}

impl Jobs {
    pub fn open(path: Option<&Path>) -> Result<Jobs, Exit> {
        let name = path.map_or("standard input".into(), |path| path.display().to_string());
        let metadata = path.unwrap_or(Path::new("/dev/stdin")).metadata();
        let source: Box<dyn Read + Send> = match path {
            _ if metadata.as_ref().is_ok_and(|file| file.is_dir()) => {
                return Err(cannot_read(&name, &io::Error::from_raw_os_error(21)));
            }
            Some(path) => Box::new(File::open(path).map_err(|error| cannot_read(&name, &error))?),
            None => {
                // Someone is typing the queries.
                if io::stdin().is_terminal() {
                    screen::close();
                }
                Box::new(io::stdin())
            }
        };
        let size = metadata.ok().filter(|file| file.is_file()).map(|file| file.len());
        let (reader, is_file) = (BufReader::with_capacity(1 << 16, source), size.is_some());
        Ok(Jobs { name, reader, is_file, size, unclaimed: 0, lines: 0, taken: 0, done: HashMap::new(), ending: None })
    }

    pub fn is_ready(&self) -> bool {
        self.is_file || self.ending.is_some() || self.reader.buffer().contains(&b'\n')
    }

    pub fn skip(&mut self, id: String) {
        *self.done.entry(id).or_default() += 1;
    }

    /// Passes over a job that has its result, and returns its id.
    pub fn pass(&mut self) -> Option<String> {
        self.read().map(|job| job.id)
    }

    pub fn next(&mut self) -> Option<Job> {
        loop {
            let job = self.read()?;
            match self.done.get_mut(&job.id) {
                Some(count @ 1..) => *count -= 1,
                _ => {
                    self.taken += 1;
                    let bytes = std::mem::take(&mut self.unclaimed) as f64;
                    let share = self.size.filter(|&size| size > 0).map(|size| bytes / size as f64);
                    return Some(Job { share, ..job });
                }
            }
        }
    }

    pub fn finish(self) -> Result<(), Exit> {
        let stray = self.done.iter().filter(|(_, count)| **count > 0).map(|(id, _)| id).min();
        match (self.ending, stray) {
            (Some(Ok(())), Some(id)) => Err(Exit::ERROR
                .because(format_args!("the output has a result with id {id}, but {} has no such query", self.name))),
            (ending, _) => ending.unwrap_or(Ok(())),
        }
    }

    fn read(&mut self) -> Option<Job> {
        let mut bytes = Vec::new();
        while self.ending.is_none() {
            bytes.clear();
            match self.read_line(&mut bytes) {
                Ok(0) => self.ending = Some(Ok(())),
                Ok(count) => {
                    self.unclaimed += count as u64;
                    let text = std::str::from_utf8(&bytes).map(|text| text.trim_start_matches('\u{feff}').trim());
                    if !(text == Ok("")
                        || bytes.trim_ascii_start().starts_with(b"%")
                        || text.is_ok_and(|text| text.starts_with('%')))
                    {
                        return Some(self.job(text.ok()));
                    }
                }
                Err(error) => self.ending = Some(Err(cannot_read(&self.name, &error))),
            }
        }
        None
    }

    fn read_line(&mut self, bytes: &mut Vec<u8>) -> io::Result<usize> {
        if self.lines == 0
            && matches!(self.reader.fill_buf()?, [0xff, 0xfe, ..] | [0xfe, 0xff, ..] | [0, _, ..] | [_, 0, ..])
        {
            self.reader.read_to_end(bytes)?;
            let encoding = if matches!(bytes[0], 0 | 0xfe) { encoding_rs::UTF_16BE } else { encoding_rs::UTF_16LE };
            let (text, _, is_damaged) = encoding.decode(bytes);
            if is_damaged {
                return Err(io::Error::other("it is neither UTF-8 nor UTF-16 text"));
            }
            self.size = Some(text.len() as u64);
            self.reader = BufReader::new(Box::new(Cursor::new(text.into_owned())));
            bytes.clear();
        }
        self.lines += 1;
        self.reader.read_until(b'\n', bytes)
    }

    fn job(&self, text: Option<&str>) -> Job {
        let line = self.lines;
        let mut job = Job {
            number: self.taken,
            line,
            id: line.to_string(),
            goal: Ok(String::new()),
            timeout: None,
            limit: None,
            share: None,
        };
        // `{X = 1}` is a goal.
        let is_object = |text: &str| text.strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with('"'));
        let goal = match text {
            None => Err("the text is not UTF-8".to_owned()),
            Some(text) if is_object(text) => read_object(text, &mut job),
            Some(text) => Ok(text.strip_prefix("?-").unwrap_or(text).to_owned()),
        };
        job.goal = goal.map_err(|problem| format!("{}, line {line}: {problem}", self.name));
        job
    }
}

/// Returns the goal.
fn read_object(text: &str, job: &mut Job) -> Result<String, String> {
    let mut members: BTreeMap<String, &RawValue> =
        serde_json::from_str(text).map_err(|error| format!("not a JSON object, at column {}", error.column()))?;
    members.retain(|_, value| value.get() != "null");
    let mut take = |key: &str| members.remove(key).map(RawValue::get);
    if let Some(id) = take("id") {
        job.id = id.to_owned();
    }
    job.timeout =
        take("timeout").map(seconds).transpose().map_err(|_| "\"timeout\" must be a positive number of seconds")?;
    let count =
        |text: &str| text.parse().ok().filter(|&count: &u64| count > 0).ok_or("\"limit\" must be a positive integer");
    job.limit = take("limit").map(count).transpose()?;
    let goal = take("goal").and_then(|goal| serde_json::from_str(goal).ok());
    match members.keys().next() {
        Some(key) => Err(format!("unknown key {key:?}; the keys are id, goal, timeout and limit")),
        None => goal.ok_or_else(|| "\"goal\" must be a string".into()),
    }
}

pub fn cannot_read(name: &str, error: &io::Error) -> Exit {
    Exit::ERROR.because(format_args!("cannot read {name}: {}", os_message(error)))
}
