//! The folder of a search: `search.json`, which never changes, and a file in `results/` for each finished part.
//!
//! A file is written as `NAME.partial` under a lock, and renamed when it is complete. The system drops the
//! lock of a process that dies, so nothing needs to be cleaned up after one. Results are not synced: one
//! that a power cut has damaged fails its checksum, and its part is run again.

use std::collections::HashMap;
use std::fmt::{self, Display};
use std::fs::{self, File, TryLockError};
use std::io::{self, BufReader, ErrorKind, Seek, Write};
use std::path::{Path, PathBuf};

use clap::ValueEnum;
use serde_json::value::RawValue;
use serde_json::{Value, json};

use super::program::{Program, digest, strings};
use super::search::Kept;
use super::transcript::{Reader, Summary, Writer, tags};
use crate::cli::Exit;
use crate::cli::files::cannot_write;
use crate::cli::options::Output;
use crate::engine::tools::{Format, os_message};

const FORMAT: u64 = 1;
const SEARCH: &str = "search.json";
const RESULTS: &str = "results";

/// A part's number, and then its numbers within each further split. Prolog's order is their order.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Id(Vec<usize>);

impl Id {
    pub fn first(number: usize) -> Id {
        Id(vec![number])
    }

    pub fn children(&self, parts: &[String]) -> Vec<(Id, String)> {
        (1..).zip(parts).map(|(number, part)| (Id([&self.0[..], &[number]].concat()), part.clone())).collect()
    }

    /// The first parts have the empty id as their parent.
    pub fn parent(&self) -> Option<Id> {
        self.0.split_last().map(|(_, rest)| Id(rest.to_vec()))
    }
}

impl Display for Id {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.0.iter().map(usize::to_string).collect::<Vec<_>>().join("."))
    }
}

pub struct Folder {
    pub path: PathBuf,
    pub program: Program,
    pub kept: Kept,
    pub parts: Vec<String>,
    digest: String,
}

/// The sole right to write a file.
pub struct Claim {
    file: File,
    target: PathBuf,
}

fn partial(target: &Path) -> PathBuf {
    target.with_added_extension("partial")
}

impl Claim {
    /// Nothing if another process holds it and `wait` is false. The last holder may have written the file.
    fn take(target: PathBuf, wait: bool) -> io::Result<Option<Claim>> {
        let file = File::options().write(true).create(true).truncate(false).open(partial(&target))?;
        match if wait { file.lock().map_err(TryLockError::Error) } else { file.try_lock() } {
            Ok(()) => Ok(Some(Claim { file, target })),
            Err(TryLockError::WouldBlock) => Ok(None),
            Err(TryLockError::Error(error)) => Err(error),
        }
    }

    fn emptied(&mut self) -> io::Result<File> {
        // On some file systems, a file that has been truncated is written to the disk when it is closed.
        if self.file.metadata()?.len() > 0 {
            self.file.set_len(0)?;
            self.file.rewind()?;
        }
        self.file.try_clone()
    }

    pub fn publish(self) -> io::Result<()> {
        fs::rename(partial(&self.target), &self.target)
    }

    /// For when the file turns out to be there already.
    pub fn withdraw(self) {
        let _ = fs::remove_file(partial(&self.target));
    }

    /// Moves a damaged file out of the way, and says where to.
    pub fn set_aside(&self) -> io::Result<PathBuf> {
        let names = (1..).map(|number| self.target.with_added_extension(format!("damaged-{number}")));
        let aside = names.into_iter().find(|name| !name.exists()).expect("the names are endless");
        fs::rename(&self.target, &aside).map(|()| aside)
    }
}

impl Folder {
    /// False for a folder that is missing or empty, and an error for one that holds something else.
    pub fn holds_search(path: &Path) -> Result<bool, Exit> {
        let (search, unfinished) = (path.join(SEARCH), partial(&path.join(SEARCH)));
        let is_foreign = match fs::read_dir(path) {
            Ok(entries) => entries.flatten().any(|entry| entry.path() != unfinished),
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok(false),
            Err(error) => return Err(cannot_write(path, &error)),
        };
        match (search.exists(), is_foreign) {
            (false, true) => {
                Err(Exit::ERROR.because(format_args!("{} is not empty, and holds no search", path.display())))
            }
            (exists, _) => Ok(exists),
        }
    }

    /// If another process makes the folder first, this opens that one.
    pub fn create(path: &Path, program: &Program, kept: &Kept, parts: Vec<String>) -> Result<Folder, Exit> {
        let write = || {
            fs::create_dir_all(path)?;
            let mut claim = Claim::take(path.join(SEARCH), true)?.expect("it has waited");
            if claim.target.exists() {
                claim.withdraw();
                return Ok(());
            }
            let formats: Vec<_> = kept.formats.iter().map(|&format| tags(format).0).collect();
            let search =
                json!({"program": program.to_json(path), "formats": formats, "limit": kept.limit, "parts": parts});
            let search = format!("{search:#}");
            let sum = digest(search.as_bytes());
            let mut file = claim.emptied()?;
            file.write_all(
                format!("{{\"format\": {FORMAT}, \"sha1\": \"{sum}\", \"search\": {search}}}\n").as_bytes(),
            )?;
            // This is the one file that cannot be made again.
            file.sync_data()?;
            claim.publish()
        };
        write().map_err(|error: io::Error| cannot_write(path, &error))?;
        Folder::open(path)
    }

    pub fn open(path: &Path) -> Result<Folder, Exit> {
        let file = path.join(SEARCH);
        let cannot = |why: &dyn Display| Exit::ERROR.because(format_args!("cannot read {}: {why}", file.display()));
        let bytes = fs::read(&file).map_err(|error| cannot(&os_message(&error)))?;
        let fields: HashMap<String, &RawValue> = serde_json::from_slice(&bytes).unwrap_or_default();
        let field = |name: &str| fields.get(name).map_or("", |raw| raw.get());
        if let Some(newer) = field("format").parse::<u64>().ok().filter(|&format| format > FORMAT) {
            return Err(cannot(&format_args!("it has format {newer}, which needs a newer orlog than this one")));
        }
        let digest = digest(field("search").as_bytes());
        let read = || {
            let search: Value = serde_json::from_str(field("search")).ok()?;
            let formats = strings(&search["formats"])?;
            let formats = formats.iter().map(|name| Format::from_str(name, false).ok()).collect::<Option<_>>()?;
            Some(Folder {
                path: path.to_owned(),
                program: Program::from_json(&search["program"])?,
                kept: Kept { formats, limit: search["limit"].as_u64() },
                parts: strings(&search["parts"])?,
                digest: digest.clone(),
            })
        };
        let is_intact = field("format") == FORMAT.to_string() && field("sha1").trim_matches('"') == digest;
        read().filter(|_| is_intact).ok_or_else(|| cannot(&"it is damaged, or is not orlog's"))
    }

    /// The files that no output may replace.
    pub fn inputs(&self) -> Vec<String> {
        let results = fs::read_dir(self.path.join(RESULTS)).into_iter().flatten().flatten().map(|entry| entry.path());
        let own = results.chain([self.path.join(SEARCH)]).map(|path| path.to_string_lossy().into_owned());
        self.program.contents.iter().map(|(name, _)| name.clone()).chain(own).collect()
    }

    /// An error unless the results hold what is needed to write this output.
    pub fn require_kept(&self, output: &Output) -> Result<(), Exit> {
        let (formats, limit, wanted) = (&self.kept.formats, self.kept.limit, output.quota.limit());
        let has_format = output.shown().is_none_or(|format| formats.contains(&format));
        let has_answers = match limit {
            Some(limit) => wanted.is_some_and(|wanted| wanted <= limit),
            None => wanted.is_none() || !formats.is_empty(),
        };
        if has_format && has_answers {
            return Ok(());
        }
        let format = match formats[..] {
            [] => " --count".into(),
            [only] => format!(" --format {}", tags(only).0),
            _ => String::new(),
        };
        let (path, limit) = (self.path.display(), limit.map_or(String::new(), |limit| format!(" --limit {limit}")));
        Err(Exit::ERROR.because(format_args!("{path} was made with{format}{limit}, and keeps only what that needs")))
    }

    pub fn first_parts(&self) -> Vec<(Id, String)> {
        Id(Vec::new()).children(&self.parts)
    }

    pub fn result_path(&self, id: &Id) -> PathBuf {
        self.path.join(RESULTS).join(id.to_string())
    }

    fn stamp(&self, id: &Id, part: &str) -> String {
        digest(format!("{} {id} {part}", self.digest).as_bytes())
    }

    pub fn read(&self, id: &Id, part: &str) -> io::Result<Reader<BufReader<File>>> {
        Reader::new(BufReader::with_capacity(1 << 16, File::open(self.result_path(id))?), &self.stamp(id, part))
    }

    /// Checks a result throughout. Nothing if there is none.
    pub fn summary(&self, id: &Id, part: &str) -> io::Result<Option<Summary>> {
        match self.read(id, part).and_then(Reader::summary) {
            Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
            other => other.map(Some),
        }
    }

    pub fn claim(&self, id: &Id) -> io::Result<Option<Claim>> {
        match Claim::take(self.result_path(id), false) {
            Err(error) if error.kind() == ErrorKind::NotFound => {
                // Another worker may make it first. Any other failure shows in the next step.
                let _ = fs::create_dir(self.path.join(RESULTS));
                Claim::take(self.result_path(id), false)
            }
            other => other,
        }
    }

    pub fn writer(&self, claim: &mut Claim, id: &Id, part: &str) -> io::Result<Writer> {
        Ok(Writer::new(Box::new(claim.emptied()?), &self.stamp(id, part)))
    }

    /// What is wrong with a result, in words.
    pub fn problem(&self, id: &Id, error: &io::Error) -> String {
        let path = self.result_path(id);
        match error.kind() {
            ErrorKind::InvalidData => format!("the result of part {id}, {}, is damaged: {error}", path.display()),
            _ => format!("cannot use the result of part {id}, {}: {}", path.display(), os_message(error)),
        }
    }
}
