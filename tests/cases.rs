//! A parallel run prints what SWI-Prolog prints, in cases timed so that a branch further right
//! finishes first. `tests/cases/NAME.expected` has the output of each `case/1` of `NAME.pl`.

mod support;

use support::{check_all, orlog, prints, project, prolog_files, read, sections};

fn check_cases(flags: &[&str]) {
    let mut cases = Vec::new();
    for file in prolog_files(&project("tests/cases")) {
        let expected = sections(&file.with_extension("expected"));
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

#[test]
fn under_steal_stress() {
    check_cases(support::STRESSED);
}

#[test]
fn in_the_simulator() {
    check_cases(&["--simulate", "4"]);
}
