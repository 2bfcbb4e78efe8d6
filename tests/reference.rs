//! The library agrees with its index, and `docs/predicates.md` agrees with both it and the built-ins.
//!
//! `UPDATE_REFERENCE=1 cargo test --test reference` rewrites that page.

mod support;

use std::collections::{BTreeMap, BTreeSet};

use orlog_runtime::builtins::REGISTRY;
use orlog_runtime::io::Streams;
use orlog_runtime::program::{Property, Settings, library_exports, library_files};
use orlog_runtime::session::{Options, Session};
use orlog_runtime::term::{Atom, Functor};

const INTRODUCTION: &str = "\
# Predicates

Every predicate here can be called without `use_module/1`. This page is generated from the sources by
`UPDATE_REFERENCE=1 cargo test --test reference`.

## Built-ins written in Rust

The class says what a call does in a branch that is running ahead of its turn.

| Class | Ahead of its turn, the call |
| --- | --- |
| Pure | runs |
| Logged | runs, and its effect is applied when its turn comes |
| Read | runs, and the branch is redone if what it read changes first |
| Leftmost | waits for its turn |
| Barrier | waits for its turn, and then all work that ran ahead is redone |

A few calls wait only for some arguments, and are listed in the weaker class.

| Predicate | Class | Summary |
| --- | --- | --- |
";

fn is_internal(signature: &str) -> bool {
    signature.trim_start_matches('\'').starts_with('$')
}

fn cell(text: &str) -> String {
    text.replace('|', "\\|")
}

/// The signature and the summary of each public `%!` comment. Several signatures may share a summary.
fn documented(text: &str) -> Vec<(&str, String)> {
    let (mut entries, mut lines) = (Vec::new(), text.lines().peekable());
    while lines.peek().is_some() {
        let signatures: Vec<&str> = std::iter::from_fn(|| lines.next_if(|line| line.starts_with("%!"))).collect();
        if signatures.is_empty() {
            lines.next();
            continue;
        }
        let summary = std::iter::from_fn(|| lines.next_if(|line| line.starts_with("%  ")));
        let summary = summary.map(|line| line[1..].trim()).collect::<Vec<_>>().join(" ");
        entries.extend(signatures.iter().map(|line| (line[2..].trim(), summary.clone())));
    }
    entries.retain(|(signature, _)| !is_internal(signature));
    entries
}

fn reference() -> String {
    let mut page = INTRODUCTION.to_owned();
    let mut builtins: Vec<_> = REGISTRY.iter().filter(|builtin| !is_internal(builtin.signature)).collect();
    builtins.sort_by_key(|builtin| (builtin.functor.name().text(), builtin.functor.arity()));
    for builtin in builtins {
        page += &format!("| `{}` | {:?} | {} |\n", cell(builtin.signature), builtin.effect, cell(builtin.summary));
    }
    let mut sections: BTreeMap<String, Vec<(&str, String)>> = BTreeMap::new();
    for (name, text) in library_files() {
        let system = name.starts_with("system/");
        let title = if system { "Built-ins written in Prolog".to_owned() } else { format!("library({name})") };
        sections.entry(title).or_default().extend(documented(text));
    }
    for (title, mut entries) in sections.into_iter().filter(|(_, entries)| !entries.is_empty()) {
        page += &format!("\n## {title}\n\n| Predicate | Summary |\n| --- | --- |\n");
        entries.sort_by_key(|(signature, _)| (signature.split('(').next(), signature.matches(',').count()));
        for (signature, summary) in entries {
            page += &format!("| `{}` | {} |\n", cell(signature), cell(&summary));
        }
    }
    page
}

#[test]
fn the_reference_is_up_to_date() {
    let (path, page) = (support::project("docs/predicates.md"), reference());
    if std::env::var_os("UPDATE_REFERENCE").is_some() {
        std::fs::write(&path, &page).unwrap();
    }
    assert!(
        support::read(&path) == page,
        "docs/predicates.md is stale: UPDATE_REFERENCE=1 cargo test --test reference"
    );
}

#[test]
fn every_library_file_loads_and_defines_exactly_the_exports_in_the_index() {
    let settings = Settings { stack_limit: 1 << 30, database_limit: 1 << 30, ..Settings::default() };
    let streams = Streams::with_output(Box::new(std::io::sink()));
    let session = Session::new(Options { workers: 1, stress: None, simulate: false, settings, argv: vec![], streams });
    let program = &session.world().program;
    let mut modules = BTreeSet::new();
    for &(file, _) in library_files() {
        let module = program.load_library(file).unwrap();
        assert!(modules.insert(module.text()), "{file} has the module name of another file");
        let exports = program.read_module(module, |module| module.exports.clone()).unwrap();
        for &export in &exports {
            assert!(program.predicate(module, export).is(Property::Defined), "{file} does not define {export:?}");
        }
        let real: BTreeSet<_> = exports.iter().map(|export| (export.name().text(), export.arity())).collect();
        let indexed = library_exports().filter(|export| export.2 == file).map(|(name, arity, _)| (name, arity));
        assert_eq!(indexed.collect::<BTreeSet<_>>(), real, "{file}");
    }
}

#[test]
fn no_export_is_defined_twice_or_is_also_native() {
    let (mut owners, mut clashes) = (BTreeMap::new(), Vec::new());
    for (name, arity, file) in library_exports() {
        let native = REGISTRY.get(Functor::new(Atom::new(name), arity)).map(|_| "Rust");
        if let Some(other) = owners.insert((name, arity), file).or(native) {
            clashes.push(format!("{name}/{arity} is in {file} and in {other}"));
        }
    }
    assert!(clashes.is_empty(), "{clashes:#?}");
}
