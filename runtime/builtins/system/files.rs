//! Files and directories.

use std::fs::{self, File};
use std::io;
use std::os::unix::fs::{MetadataExt, OpenOptionsExt};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::name_of;
use crate::builtins::Effect::Leftmost;
use crate::builtins::Registry;
use crate::builtins::text::{Accept, Kind, text_of};
use crate::io::{file_error, os_message};
use crate::machine::Machine;
use crate::term::{Atom, Cell, Error, Outcome, Store, Terms, atom};

pub(super) fn register(r: &mut Registry) {
    r.add("exists_file(+File)", Leftmost, |m| Ok(path(m)?.is_file()), "File is a regular file.");
    r.add("exists_directory(+Directory)", Leftmost, |m| Ok(path(m)?.is_dir()), "Directory is a directory.");
    r.add(
        "$is_plain_directory(+Path)",
        Leftmost,
        |m| Ok(fs::symlink_metadata(path(m)?.components().as_path()).is_ok_and(|metadata| metadata.is_dir())),
        "Path is a directory, and not a link to one.",
    );
    r.add("access_file(+File, +Mode)", Leftmost, access_file, "File allows Mode, such as `read`, `write` or `exist`.");
    r.add("same_file(+File1, +File2)", Leftmost, same_file, "The two names are of one file.");
    r.add("size_file(+File, -Bytes)", Leftmost, size_file, "The size of File.");
    r.add("time_file(+File, -Time)", Leftmost, time_file, "When File was last changed.");
    r.add(
        "delete_file(+File)",
        Leftmost,
        |m| act(m, "delete", "file", fs::remove_file).map(|()| true),
        "Removes File.",
    );
    r.add("rename_file(+Old, +New)", Leftmost, rename_file, "Renames a file, replacing any that is called New.");
    r.add("make_directory(+Directory)", Leftmost, |m| on_directory(m, "create", fs::create_dir), "Makes Directory.");
    r.add(
        "delete_directory(+Directory)",
        Leftmost,
        |m| on_directory(m, "delete", fs::remove_dir),
        "Removes it if empty.",
    );
    r.add("directory_files(+Directory, -Names)", Leftmost, directory_files, "Its entries, with `.` and `..`.");
    r.add("working_directory(-Old, +New)", Leftmost, working_directory, "Gives the current directory, and changes it.");
    r.add("tmp_file(+Base, -File)", Leftmost, tmp_file, "A new name for a file that is removed at the end.");
    r.add("$create_tmp_file(+Extension, -File)", Leftmost, create_tmp_file, "Makes an empty, private temporary file.");
}

/// The first argument.
fn path(m: &Machine) -> Result<PathBuf, Error> {
    Ok(name_of(m, m.args::<1>()[0])?.into())
}

fn act<T>(
    m: &Machine,
    action: &'static str,
    kind: &'static str,
    operation: impl FnOnce(PathBuf) -> io::Result<T>,
) -> Result<T, Error> {
    operation(path(m)?).map_err(|error| file_error(&error, action, kind, m.args::<1>()[0]))
}

fn on_directory(m: &Machine, action: &'static str, operation: fn(PathBuf) -> io::Result<()>) -> Outcome {
    let [directory] = m.args();
    operation(path(m)?).map(|()| true).map_err(|error| match error.kind() {
        io::ErrorKind::PermissionDenied => file_error(&error, action, "directory", directory),
        _ => Error::existence("directory", directory).with_message(os_message(&error)),
    })
}

fn is_writable(path: &Path) -> bool {
    let is_open_directory = |path: &Path| fs::metadata(path).is_ok_and(|m| m.is_dir() && !m.permissions().readonly());
    match fs::metadata(path) {
        Ok(metadata) if metadata.is_file() => File::options().write(true).open(path).is_ok(),
        Ok(metadata) => !metadata.permissions().readonly(),
        Err(_) => path.parent().is_some_and(|parent| is_open_directory(&Path::new(".").join(parent))),
    }
}

fn access_file(m: &mut Machine) -> Outcome {
    let ([_, mode], path) = (m.args(), path(m)?);
    Ok(match m.atom_of(mode)?.text() {
        "none" => true,
        "exist" => path.exists(),
        // Opening a pipe would wait for its other end.
        "read" if path.is_file() || path.is_dir() => File::open(&path).is_ok(),
        "read" => path.exists(),
        "write" | "append" | "update" => is_writable(&path),
        "execute" | "search" => fs::metadata(&path).is_ok_and(|metadata| metadata.mode() & 0o111 != 0),
        _ => return Err(Error::domain("io_mode", mode)),
    })
}

fn same_file(m: &mut Machine) -> Outcome {
    let [first, second] = m.args();
    let (first, second) = (name_of(m, first)?, name_of(m, second)?);
    let identity = |name: &str| fs::metadata(name).ok().map(|metadata| (metadata.dev(), metadata.ino()));
    Ok(first == second || identity(&first).is_some_and(|known| Some(known) == identity(&second)))
}

fn size_file(m: &mut Machine) -> Outcome {
    let [_, size] = m.args();
    let bytes = m.integer(act(m, "size", "file", fs::metadata)?.len() as i64);
    m.unify(size, bytes)
}

fn time_file(m: &mut Machine) -> Outcome {
    let [_, time] = m.args();
    let metadata = act(m, "time", "file", fs::metadata)?;
    let seconds = m.float(metadata.mtime() as f64 + metadata.mtime_nsec() as f64 / 1e9);
    m.unify(time, seconds)
}

fn rename_file(m: &mut Machine) -> Outcome {
    let new = name_of(m, m.args::<2>()[1])?;
    act(m, "rename", "file", |old| fs::rename(old, new)).map(|()| true)
}

/// In alphabetical order, so that a run can be repeated.
pub(super) fn entries(directory: impl AsRef<Path>) -> io::Result<Vec<String>> {
    let name = |entry: io::Result<fs::DirEntry>| Ok(entry?.file_name().to_string_lossy().into_owned());
    let mut names = fs::read_dir(directory)?.map(name).collect::<io::Result<Vec<_>>>()?;
    names.sort();
    Ok(names)
}

fn directory_files(m: &mut Machine) -> Outcome {
    let [_, result] = m.args();
    let names = act(m, "read", "file", entries)?;
    let names = [".", ".."].into_iter().chain(names.iter().map(String::as_str));
    let names: Vec<Cell> = names.map(|name| m.intern(name).into()).collect();
    let list = m.list(&names);
    m.unify(result, list)
}

/// It ends in a slash.
pub(super) fn current_directory() -> Result<String, Error> {
    let path = std::env::current_dir().map_err(|error| file_error(&error, "read", "directory", Atom::DOT.into()))?;
    Ok(format!("{}/", path.to_string_lossy().trim_end_matches('/')))
}

fn working_directory(m: &mut Machine) -> Outcome {
    let [old, new] = m.args();
    if !Kind::Atom.unify(m, old, &current_directory()?)? {
        return Ok(false);
    }
    let name = name_of(m, new)?;
    if !name.is_empty() {
        if m.world().origin().is_some() && m.deref(old) != m.deref(new) {
            let message = "the queries of a batch share one working directory";
            return Err(Error::permission("chdir", "directory", m.deref(new)).with_message(message));
        }
        std::env::set_current_dir(name).map_err(|error| file_error(&error, "chdir", "directory", m.deref(new)))?;
    }
    Ok(true)
}

fn temporary_name(m: &Machine, base: &str, extension: &str) -> String {
    // Worlds in one process share its number, so they share this count too.
    static COUNT: AtomicU64 = AtomicU64::new(0);
    let directory = m.world().flags.atom(atom!("tmp_dir")).map_or("/tmp", Atom::text);
    let dot = if extension.is_empty() { "" } else { "." };
    loop {
        let count = COUNT.fetch_add(1, Relaxed);
        let name = format!("{directory}/orlog_{base}_{}_{count}{dot}{extension}", std::process::id());
        if fs::symlink_metadata(&name).is_err() {
            m.world().streams.host.temporary_files.lock().push(name.clone().into());
            return name;
        }
    }
}

fn tmp_file(m: &mut Machine) -> Outcome {
    let [base, file] = m.args();
    let name = temporary_name(m, &text_of(m, base, Accept::Any, "text")?, "");
    Kind::Atom.unify(m, file, &name)
}

fn create_tmp_file(m: &mut Machine) -> Outcome {
    let [extension, file] = m.args();
    let name = m.intern(&temporary_name(m, "", &name_of(m, extension)?));
    let created = File::options().write(true).create_new(true).mode(0o600).open(name.text());
    created.map_err(|error| file_error(&error, "create", "file", name.into()))?;
    m.unify(file, name.into())
}
