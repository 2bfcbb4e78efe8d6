//! All that decides what a search means: how its program is loaded, what those files held, and its goals.

use std::path::{Path, PathBuf};

use clap::Parser;
use serde_json::{Value, json};

use crate::Strategy;
use crate::cli::Exit;
use crate::cli::options::{Setup, Sources};
use crate::cli::runner::Runner;
use crate::engine::tools::{os_message, sha1};

#[derive(Clone)]
pub struct Program {
    /// Where it is loaded from, and the way there from the folder, for when both have been moved.
    directories: Vec<PathBuf>,
    files: Vec<String>,
    /// The words of the command line that go with the files.
    options: Vec<String>,
    iso: bool,
    strategy: Strategy,
    pub goals: Vec<String>,
    /// Each file that loading read, and its SHA-1. One inside the directory has a relative name.
    pub contents: Vec<(String, String)>,
}

pub fn digest(bytes: &[u8]) -> String {
    sha1(bytes).iter().map(|byte| format!("{byte:02x}")).collect()
}

fn file_digest(path: &Path) -> Result<String, Exit> {
    let cannot = |why| Exit::ERROR.because(format_args!("cannot check the program's file {}: {why}", path.display()));
    match path.metadata() {
        Ok(about) if !about.is_file() => Err(cannot("it is not a regular file".into())),
        _ => std::fs::read(path).map(|bytes| digest(&bytes)).map_err(|error| cannot(os_message(&error))),
    }
}

fn changed(name: &str, folder: &Path) -> Exit {
    Exit::ERROR.because(format_args!("the program has changed since {} was made: {name} differs", folder.display()))
}

/// The relative path between two absolute ones.
fn way(from: &Path, to: &Path) -> PathBuf {
    let shared = from.components().zip(to.components()).take_while(|(a, b)| a == b).count();
    from.components().skip(shared).map(|_| "..".as_ref()).chain(to.iter().skip(shared)).collect()
}

pub fn strings(list: &Value) -> Option<Vec<String>> {
    list.as_array()?.iter().map(|item| item.as_str().map(str::to_owned)).collect()
}

impl Program {
    /// Loads the files and runs all goals but the last.
    pub fn load(runner: &mut Runner, sources: &Sources, goals: &[String], setup: &Setup) -> Result<Program, Exit> {
        let directory = super::absolute(Path::new("."));
        runner.engine.watch_files();
        runner.load_strictly(sources)?;
        runner.prove_all(&goals[..goals.len() - 1])?;

        let mut paths: Vec<_> = sources.facts.iter().map(|source| directory.join(&source.path)).collect();
        paths.extend(runner.engine.files_read());
        let mut contents = Vec::new();
        for path in paths {
            let name = path.strip_prefix(&directory).unwrap_or(&path).to_string_lossy().into_owned();
            if contents.iter().all(|(known, _)| *known != name) {
                contents.push((name, file_digest(&path)?));
            }
        }
        Ok(Program {
            directories: vec![directory],
            files: sources.files.clone(),
            options: sources.options(),
            iso: setup.iso,
            strategy: setup.strategy,
            goals: goals.to_vec(),
            contents,
        })
    }

    pub fn goal(&self) -> &str {
        self.goals.last().expect("a search has a goal")
    }

    pub fn sources(&self) -> Result<Sources, Exit> {
        #[derive(Parser)]
        #[command(no_binary_name = true)]
        struct Words {
            #[command(flatten)]
            sources: Sources,
        }
        let words = Words::try_parse_from(&self.options).map_err(|_| {
            Exit::ERROR.because(format_args!("the search needs the unknown options {:?}", self.options))
        })?;
        Ok(Sources { files: self.files.clone(), ..words.sources })
    }

    /// Gives an engine the options that the search was made with.
    pub fn configure(&self, setup: &mut Setup) -> Result<(), Exit> {
        if (setup.iso && !self.iso) || ![self.strategy, Strategy::default()].contains(&setup.strategy) {
            return Err(Exit::ERROR.because("--iso and --strategy stay as they were when the search was split"));
        }
        (setup.iso, setup.strategy) = (self.iso, self.strategy);
        Ok(())
    }

    /// Goes to the program's directory, and checks its files before any of them is run.
    pub fn enter(&self, folder: &Path) -> Result<(), Exit> {
        let places: Vec<PathBuf> = self.directories.iter().map(|directory| folder.join(directory)).collect();
        let has_all =
            |place: &&PathBuf| place.is_dir() && self.contents.iter().all(|(name, _)| place.join(name).exists());
        let place =
            places.iter().rev().find(has_all).or(places.iter().find(|place| place.is_dir())).unwrap_or(&places[0]);
        std::env::set_current_dir(place).map_err(|error| {
            Exit::ERROR.because(format_args!("cannot go to the program in {}: {}", place.display(), os_message(&error)))
        })?;
        self.contents.iter().try_for_each(|(name, known)| {
            if file_digest(Path::new(name))? == *known { Ok(()) } else { Err(changed(name, folder)) }
        })
    }

    /// The files may have other names, as they do from another directory.
    pub fn require_same(&self, now: &Program, folder: &Path) -> Result<(), Exit> {
        let other = |what| Exit::ERROR.because(format_args!("{} holds a search with {what}", folder.display()));
        if self.goals != now.goals {
            return Err(other(format!("another goal: {}", self.goals.join(", then "))));
        }
        if (&self.options, self.iso, self.strategy) != (&now.options, now.iso, now.strategy) {
            let iso = if self.iso { " --iso" } else { "" };
            let options = format!("--strategy {}{iso} {}", self.strategy.name(), self.options.join(" "));
            return Err(other(format!("other options: {}", options.trim_end())));
        }
        let same = self.contents.iter().zip(&now.contents).take_while(|(then, now)| then.1 == now.1).count();
        now.contents.get(same).or(self.contents.get(same)).map_or(Ok(()), |(name, _)| Err(changed(name, folder)))
    }

    pub fn to_json(&self, folder: &Path) -> Value {
        let directory = &self.directories[0];
        let way = way(&folder.canonicalize().unwrap_or_else(|_| folder.to_owned()), directory);
        let contents: Vec<_> = self.contents.iter().map(|(name, sum)| json!({"file": name, "sha1": sum})).collect();
        json!({
            "directories": [directory.to_string_lossy(), way.to_string_lossy()],
            "files": self.files,
            "options": self.options,
            "iso": self.iso,
            "strategy": self.strategy.name(),
            "goals": self.goals,
            "contents": contents,
        })
    }

    pub fn from_json(json: &Value) -> Option<Program> {
        let content = |item: &Value| Some((item["file"].as_str()?.to_owned(), item["sha1"].as_str()?.to_owned()));
        let some = |list| strings(list).filter(|items| !items.is_empty());
        Some(Program {
            directories: some(&json["directories"])?.into_iter().map(PathBuf::from).collect(),
            files: strings(&json["files"])?,
            options: strings(&json["options"])?,
            iso: json["iso"].as_bool()?,
            strategy: Strategy::named(json["strategy"].as_str()?)?,
            goals: some(&json["goals"])?,
            contents: json["contents"].as_array()?.iter().map(content).collect::<Option<_>>()?,
        })
    }
}
