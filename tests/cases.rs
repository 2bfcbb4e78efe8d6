//! A parallel run prints what SWI-Prolog prints, in cases timed so that a branch further right
//! finishes first. `tests/cases/NAME.expected` has the output of each `case/1` of `NAME.pl`.

mod support;

use std::path::Path;

use support::{check_all, orlog, prints, project, prolog_files, read, sections};

fn check_cases(flags: &[&str]) {
    check_folder(&project("tests/cases"), flags);
}

fn check_folder(folder: &Path, flags: &[&str]) {
    let mut cases = Vec::new();
    for file in prolog_files(folder) {
        let expected = sections(&project("tests/cases").join(file.with_extension("expected").file_name().unwrap()));
        let defined = read(&file).lines().filter(|line| line.starts_with("case(")).count();
        assert_eq!(expected.len(), defined, "each case of {} has its output", file.display());
        cases.extend(expected.into_iter().map(|(name, output)| (file.clone(), name, output)));
    }
    check_all(&cases, |(file, name, output)| {
        prints(orlog().arg("run").arg(file).args(["-g", &format!("case({name})")]).args(flags), output)
    });
}

#[test]
fn on_one_worker() {
    check_cases(&["-j", "1"]);
}

#[test]
fn on_two_workers() {
    check_cases(&["-j", "2"]);
}

#[test]
fn on_eight_workers() {
    check_cases(&["-j", "8"]);
}

/// Stress steals at once and so needs no long delays, each step of which would cost it a steal.
#[test]
fn under_steal_stress() {
    let folder = tempfile::tempdir().unwrap();
    for file in prolog_files(&project("tests/cases")) {
        let brisk = read(&file).replace("spin(N) :- M is N - 1,", "spin(N) :- M is max(0, N - 200),");
        std::fs::write(folder.path().join(file.file_name().unwrap()), brisk).unwrap();
    }
    check_folder(folder.path(), support::STRESSED);
}

#[test]
#[ignore = "slow unless Cranelift is optimised: use --release"]
fn as_native_code() {
    check_cases(&["-j", "2", "--engine", "native"]);
}

#[test]
fn in_the_simulator() {
    check_cases(&["--simulate", "4"]);
}

#[test]
fn under_the_andorra_rule() {
    check_cases(&["-j", "2", "--strategy", "andorra"]);
}
