//! Finding, opening and closing source files, and what a program may ask about them.

use std::fs;
use std::io::Read;
use std::path::{Component, Path, PathBuf};
use std::time::{SystemTime, UNIX_EPOCH};

use orlog_compiler::syntax::{DecodeError, Position, decode};

use super::Effect::{Barrier, Leftmost, Pure};
use super::Registry;
use crate::io::file_error;
use crate::machine::Machine;
use crate::program::{Reading, Scope, Sources};
use crate::term::{Atom, Cell, Error, Outcome, Store, Terms, atom};

pub(super) fn register(r: &mut Registry) {
    r.add("$find_source(+Spec, -Path)", Leftmost, find_source, "The absolute path of a source file that exists.");
    r.add("$path_text(+Spec, -Atom)", Pure, path_atom, "The text of a path that may be written a/b.");
    r.add("$open_source(+Origin, +Module)", Barrier, open_source, "Starts to load file(Path) or text(Name, Text).");
    r.add("$open_include(+Path)", Barrier, open_include, "Starts to read a file as part of the current one.");
    r.add("$close_source", Barrier, close_source, "Ends the innermost load or inclusion.");
    r.add("$source_encoding(+Encoding)", Barrier, source_encoding, "Says how the rest of the file is encoded.");
    r.add("$readings(-Readings)", Pure, readings, "Terms reading(File, Owner, Line, Column, Offset), innermost first.");
    r.add("$source(?Path, -Module, -Context, -Time)", Pure, source, "A loaded file. Module is [] if it declares none.");
    r.add("$source_changed(+Path)", Leftmost, source_changed, "The file has changed since it was loaded.");
    r.add("$unload_source(+Path)", Barrier, unload_source, "Takes back the clauses of a file.");
    r.add("$current_source_module(-Module)", Pure, source_module, "The module that clauses are loaded into.");
    r.add("$set_source_module(+Module)", Barrier, set_source_module, "Chooses the module to load clauses into.");
    r.add("source_location(-File, -Line)", Pure, source_location, "Where the term that is being loaded starts.");
    r.add("style_check(+Spec)", Barrier, style_check, "Turns a warning on or off for the rest of the file.");
}

/// The text of an atom, a string or `a/b/c`.
fn path_text(m: &Machine, spec: Cell) -> Result<String, Error> {
    let (mut segments, mut rest) = (Vec::new(), spec);
    while let Some([folder, name]) = m.matches(rest, Atom::SLASH).filter(|_| segments.len() < m.cells().len()) {
        segments.push(name);
        rest = folder;
    }
    segments.push(rest);
    let text = |segment: Cell| match segment.as_atom() {
        Some(name) => Ok(name.text()),
        None if segment.is_var() => Err(Error::instantiation()),
        None => m.as_string(segment).ok_or_else(|| Error::domain("source_sink", spec)),
    };
    Ok(segments.into_iter().rev().map(text).collect::<Result<Vec<_>, _>>()?.join("/"))
}

fn path_atom(m: &mut Machine) -> Outcome {
    let [spec, text] = m.args();
    let name = m.intern(&path_text(m, spec)?);
    m.unify(text, name.into())
}

/// Drops `.` and `..` without following links, so that one file has one name.
fn tidy(path: &Path) -> Option<PathBuf> {
    let mut tidied = PathBuf::new();
    for component in std::path::absolute(path).ok()?.components() {
        match component {
            Component::ParentDir => _ = tidied.pop(),
            Component::CurDir => {}
            other => tidied.push(other),
        }
    }
    Some(tidied)
}

/// Looks beside the file that is being loaded, and then in the working directory.
fn find_source(m: &mut Machine) -> Outcome {
    let [spec, path] = m.args();
    let mut name = path_text(m, spec)?;
    if let (Some(rest), Ok(home)) = (name.strip_prefix("~/"), std::env::var("HOME")) {
        name = format!("{home}/{rest}");
    }
    let loading = m.world().program.sources.lock().readings.last().map(|reading| reading.path.text());
    let folders = loading.and_then(|file| Path::new(file).parent()).into_iter().chain([Path::new("")]);
    let endings: &[&str] = if name.ends_with(".pl") { &["", ".pl"] } else { &[".pl", ".prolog", ""] };
    let found = folders
        .flat_map(|folder| endings.iter().map(|ending| folder.join(format!("{name}{ending}"))))
        .filter_map(|candidate| tidy(&candidate))
        .find(|candidate| candidate.metadata().is_ok_and(|about| !about.is_dir()));
    let Some(found) = found else { return Ok(false) };
    let found = m.intern(&found.to_string_lossy());
    m.unify(path, found.into())
}

/// A file's text, and whether it was plain UTF-8.
fn read_text(path: Atom) -> Result<(String, bool), Error> {
    /// Enough to tell that an endless device is not Prolog text.
    const SAMPLE: u64 = 4096;
    let cannot_open = |error| file_error(&error, "open", "source_sink", path.into());
    let not_text = |why: String| Error::permission("load", "source_sink", path).with_message(why);
    let mut file = fs::File::open(path.text()).map_err(cannot_open)?;
    let mut bytes = Vec::new();
    file.by_ref().take(SAMPLE).read_to_end(&mut bytes).map_err(cannot_open)?;
    if let Err(error @ DecodeError::Binary) = decode(&bytes)
        && !file.metadata().is_ok_and(|about| about.is_file())
    {
        return Err(not_text(error.to_string()));
    }
    file.read_to_end(&mut bytes).map_err(cannot_open)?;
    let is_unmarked = !bytes.starts_with("\u{feff}".as_bytes());
    let decoded = |bytes: &[u8]| decode(bytes).map_err(|error| not_text(error.to_string()));
    match String::from_utf8(bytes) {
        // Such a text is its own decoding, and a large file is then never in memory twice.
        Ok(text) if is_unmarked && text.bytes().all(|b| b >= b' ' || b == b'\n' || b == b'\t') => Ok((text, true)),
        Ok(text) => Ok((decoded(text.as_bytes())?, is_unmarked)),
        Err(other) => Ok((decoded(other.as_bytes())?, false)),
    }
}

fn modified(path: Atom) -> Option<SystemTime> {
    fs::metadata(path.text()).and_then(|about| about.modified()).ok()
}

fn start_reading(sources: &mut Sources, path: Atom, owner: usize, (text, utf8): (String, bool), outer: Option<Scope>) {
    sources.readings.push(Reading { path, owner, text, utf8, next: Position::START, latest: Position::START, outer });
}

fn open_source(m: &mut Machine) -> Outcome {
    let [origin, module] = m.args();
    let module = m.atom_of(module)?.pin();
    let (path, contents, modified) = if let Some([name, text]) = m.matches(origin, atom!("text")) {
        let text = m.as_string(text).ok_or_else(|| Error::expected("string", text))?;
        (m.atom_of(name)?.pin(), (text.to_owned(), false), None)
    } else {
        let [path] = m.matches(origin, atom!("file")).ok_or_else(|| Error::domain("source_sink", origin))?;
        let path = m.atom_of(path)?.pin();
        (path, read_text(path)?, modified(path))
    };
    let program = &m.world().program;
    let sources = &mut *program.sources.lock();
    let (owner, outer) = (sources.renew(program, path, modified, module), sources.scope);
    start_reading(sources, path, owner, contents, Some(outer));
    sources.scope.module = module;
    Ok(true)
}

fn open_include(m: &mut Machine) -> Outcome {
    let [path] = m.args();
    let path = m.atom_of(path)?.pin();
    let sources = &mut *m.world().program.sources.lock();
    let Some(owner) = sources.readings.last().map(|reading| reading.owner) else { return Ok(false) };
    if sources.readings.iter().any(|reading| reading.owner == owner && reading.path == path) {
        return Err(Error::permission("include", "source_sink", path).with_message("the file includes itself"));
    }
    start_reading(sources, path, owner, read_text(path)?, None);
    sources.files[owner].includes.push(path);
    Ok(true)
}

fn close_source(m: &mut Machine) -> Outcome {
    let sources = &mut *m.world().program.sources.lock();
    if let Some(outer) = sources.readings.pop().and_then(|reading| reading.outer) {
        sources.scope = outer;
    }
    Ok(true)
}

/// The encoding has been detected already. Only bytes that happen to be UTF-8 too can be misjudged.
fn source_encoding(m: &mut Machine) -> Outcome {
    let [encoding] = m.args();
    let is_bytes = match m.atom_of(encoding)?.text() {
        "iso_latin_1" | "octet" | "ISO-8859-1" | "iso-8859-1" => true,
        "utf8" | "utf-8" | "UTF-8" | "text" | "ascii" | "default" => false,
        "utf16be" | "utf16le" | "unicode_be" | "unicode_le" => false,
        _ => return Err(Error::domain("encoding", encoding)),
    };
    if let Some(reading) = m.world().program.sources.lock().readings.last_mut()
        && is_bytes
        && std::mem::take(&mut reading.utf8)
    {
        let rest = reading.text.split_off(reading.next.offset);
        reading.text.extend(rest.bytes().map(char::from));
    }
    Ok(true)
}

fn readings(m: &mut Machine) -> Outcome {
    let [list] = m.args();
    let world = m.world().clone();
    let sources = world.program.sources.lock();
    let describe = |reading: &Reading| {
        let Position { offset, line, column } = reading.latest;
        let [line, column, offset] = [line, column - 1, offset].map(|n| Cell::small(n as i64));
        let owner = sources.files[reading.owner].path;
        m.compound(atom!("reading"), &[reading.path.into(), owner.into(), line, column, offset])
    };
    let items: Vec<Cell> = sources.readings.iter().rev().map(describe).collect();
    let items = m.list(&items);
    m.unify(list, items)
}

fn source(m: &mut Machine) -> Outcome {
    let wanted: [Cell; 4] = m.args();
    let world = m.world().clone();
    let mut answers = Vec::new();
    for file in &world.program.sources.lock().files {
        if wanted[0].is_var() || wanted[0] == file.path.into() {
            let age = file.modified.and_then(|time| time.duration_since(UNIX_EPOCH).ok()).unwrap_or_default();
            let time = m.float(age.as_secs_f64());
            answers.push(m.list(&[
                file.path.into(),
                file.module.unwrap_or(Atom::NIL).into(),
                file.context.into(),
                time,
            ]));
        }
    }
    let template = m.list(&wanted);
    m.unify_each(template, &answers)
}

fn source_changed(m: &mut Machine) -> Outcome {
    let [path] = m.args();
    let path = m.atom_of(path)?;
    let sources = m.world().program.sources.lock();
    let Some(file) = sources.files.iter().find(|file| file.path == path) else { return Ok(false) };
    let Some(then) = file.modified else { return Ok(false) };
    let is_newer = |&included: &Atom| modified(included).is_some_and(|now| now > file.loaded);
    Ok(modified(path).is_some_and(|now| now != then) || file.includes.iter().any(is_newer))
}

fn unload_source(m: &mut Machine) -> Outcome {
    let [path] = m.args();
    let (path, program) = (m.atom_of(path)?, &m.world().program);
    let sources = &mut *program.sources.lock();
    let Some(place) = sources.files.iter().position(|file| file.path == path) else { return Ok(true) };
    if sources.readings.iter().any(|reading| reading.owner == place) {
        return Err(Error::permission("unload", "source_sink", path).with_message("the file is being loaded"));
    }
    sources.files.remove(place).unload(program);
    sources.readings.iter_mut().filter(|reading| reading.owner > place).for_each(|reading| reading.owner -= 1);
    Ok(true)
}

fn source_module(m: &mut Machine) -> Outcome {
    let [module] = m.args();
    let current = m.world().program.sources.lock().scope.module;
    m.unify(module, current.into())
}

fn set_source_module(m: &mut Machine) -> Outcome {
    let [module] = m.args();
    let (module, program) = (m.atom_of(module)?, &m.world().program);
    program.change_module(module, |_| {});
    program.sources.lock().scope.module = module;
    Ok(true)
}

fn source_location(m: &mut Machine) -> Outcome {
    let [file, line] = m.args();
    let place = m.world().program.sources.lock().readings.last().map(|reading| (reading.path, reading.latest.line));
    let Some((path, number)) = place else { return Ok(false) };
    Ok(m.unify(file, path.into())? && m.unify(line, Cell::small(number as i64))?)
}

fn style_check(m: &mut Machine) -> Outcome {
    let [specs] = m.args();
    let is_list = specs == Cell::NIL || m.matches::<2>(specs, Atom::CONS).is_some();
    for spec in if is_list { m.list_of(specs)? } else { vec![specs] } {
        let sign = m.functor(spec).filter(|sign| sign.arity() == 1 && matches!(sign.name().text(), "+" | "-" | "?"));
        let sign = sign.ok_or_else(|| Error::expected("style_name", spec))?.name();
        let name = m.deref(m.arguments(spec)[0]);
        if name.is_var() && sign.text() == "?" {
            let scope = m.world().program.sources.lock().scope;
            let checks =
                [(scope.warn_of_singletons, atom!("singleton")), (scope.warn_of_scattering, atom!("discontiguous"))];
            let active: Vec<Cell> = checks.iter().filter(|(on, _)| *on).map(|&(_, name)| name.into()).collect();
            return m.unify_each(name, &active);
        }
        let (scope, mut unused) = (&mut m.world().program.sources.lock().scope, false);
        let setting = match m.atom_of(name)?.text() {
            "singleton" => &mut scope.warn_of_singletons,
            "discontiguous" => &mut scope.warn_of_scattering,
            "no_effect" | "var_branches" | "charset" | "atom" | "string" | "dollar" => &mut unused,
            _ => return Err(Error::domain("style_name", name)),
        };
        match sign {
            Atom::PLUS | Atom::MINUS => *setting = sign == Atom::PLUS,
            _ if *setting => {}
            _ => return Ok(false),
        }
    }
    Ok(true)
}
