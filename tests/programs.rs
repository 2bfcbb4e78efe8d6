//! Whole scripts print what they print under SWI-Prolog: `NAME.out`, given `NAME.in` if there is one.

mod support;

use std::fs::File;

use support::{SEQUENTIAL, STRESSED, check_all, orlog, prints, project, prolog_files, read};

fn check_scripts(modes: &[&[&str]]) {
    let folder = project("tests/programs");
    // The runs of a script follow each other, because it may write a file.
    check_all(&prolog_files(&folder), |script| {
        modes.iter().try_for_each(|&flags| {
            let mut command = orlog();
            command.current_dir(&folder).args(flags).arg(script.strip_prefix(&folder).unwrap());
            if let Ok(input) = File::open(script.with_extension("in")) {
                command.stdin(input);
            }
            prints(&mut command, &read(&script.with_extension("out")))
        })
    });
}

#[test]
fn scripts_print_the_same_on_one_worker_and_under_steal_stress() {
    check_scripts(&[SEQUENTIAL, STRESSED]);
}

#[test]
#[ignore = "slow unless Cranelift is optimised: use --release"]
fn as_native_code() {
    check_scripts(&[&["--engine", "native"]]);
}
