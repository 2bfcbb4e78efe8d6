//! File names as text. Nothing here looks at a file.

use super::files::current_directory;
use super::name_of;
use crate::builtins::Effect::{Leftmost, Pure};
use crate::builtins::Registry;
use crate::builtins::text::{Accept, Kind, text_of};
use crate::machine::Machine;
use crate::term::Outcome;

pub(super) fn register(r: &mut Registry) {
    r.add("file_base_name(+Path, -Name)", Pure, |m| part(m, base_name), "Path without its directory.");
    r.add("file_directory_name(+Path, -Directory)", Pure, |m| part(m, directory_name), "The directory of Path.");
    r.add(
        "file_name_extension(?Base, ?Extension, ?Name)",
        Pure,
        file_name_extension,
        "Adds or takes off an extension.",
    );
    r.add("is_absolute_file_name(+Path)", Pure, is_absolute, "Path does not depend on the current directory.");
    r.add("prolog_to_os_filename(?Path, ?OsPath)", Pure, same_name, "On this system the two are the same.");
    r.add("$absolute_path(+Path, +Directory, -Absolute)", Leftmost, absolute_path, "Path from Directory, tidied.");
}

fn base_name(path: &str) -> &str {
    match path.trim_end_matches('/') {
        "" => &path[..path.len().min(1)],
        path => path.rsplit('/').next().unwrap_or(path),
    }
}

fn directory_name(path: &str) -> &str {
    match path.trim_end_matches('/').rsplit_once('/').map(|(directory, _)| directory.trim_end_matches('/')) {
        None if !path.starts_with('/') => ".",
        None | Some("") => "/",
        Some(directory) => directory,
    }
}

fn part(m: &mut Machine, take: fn(&str) -> &str) -> Outcome {
    let [path, result] = m.args();
    let path = text_of(m, path, Accept::Any, "text")?.into_owned();
    Kind::Atom.unify_loosely(m, result, take(&path))
}

fn split_extension(name: &str) -> Option<(&str, &str)> {
    name.rsplit_once('.').filter(|(_, extension)| !extension.contains('/'))
}

fn file_name_extension(m: &mut Machine) -> Outcome {
    let [base, extension, full] = m.args();
    let read = |term| text_of(m, term, Accept::Any, "text").map(String::from);
    let wanted = || read(extension).map(|text| text.strip_prefix('.').unwrap_or(&text).to_owned());
    if full.is_var() {
        let (base, wanted) = (read(base)?, wanted()?);
        let complete = wanted.is_empty() || split_extension(&base).is_some_and(|(_, found)| found == wanted);
        return Kind::Atom.unify(m, full, &if complete { base } else { format!("{base}.{wanted}") });
    }
    let name = read(full)?;
    let (stem, found) = split_extension(&name).unwrap_or((&name, ""));
    let matched = if extension.is_var() { Kind::Atom.unify(m, extension, found)? } else { wanted()? == found };
    Ok(matched && Kind::Atom.unify_loosely(m, base, stem)?)
}

fn is_absolute(m: &mut Machine) -> Outcome {
    let [path] = m.args();
    Ok(name_of(m, path)?.starts_with('/'))
}

fn same_name(m: &mut Machine) -> Outcome {
    let [first, second] = m.args();
    let (known, other) = if first.is_var() { (second, first) } else { (first, second) };
    Kind::Atom.unify_loosely(m, other, &name_of(m, known)?)
}

fn absolute_path(m: &mut Machine) -> Outcome {
    let [path, directory, result] = m.args();
    let mut path = name_of(m, path)?;
    if !path.starts_with('/') {
        path = format!("{}/{path}", name_of(m, directory)?);
    }
    if !path.starts_with('/') {
        path = current_directory()? + &path;
    }
    let mut parts = Vec::new();
    for part in path.split('/') {
        match part {
            "" | "." => {}
            ".." => _ = parts.pop(),
            part => parts.push(part),
        }
    }
    let slash = if path.ends_with('/') && !parts.is_empty() { "/" } else { "" };
    Kind::Atom.unify(m, result, &format!("/{}{slash}", parts.join("/")))
}
