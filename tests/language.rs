//! The `test/3` facts of every file under `tests/language` and, in ISO mode, `tests/iso`.
//! `tests/support/driver.pl` describes them.

mod support;

use support::{SEQUENTIAL, STRESSED, check_all, finish, orlog, project, prolog_files};

fn check_folder(folder: &str, dialect: &[&str], flags: &[&str]) {
    check_all(&prolog_files(&project(folder)), |file| {
        let scratch = tempfile::tempdir().unwrap();
        let mut command = orlog();
        command.current_dir(&scratch).arg("run").arg(project("tests/support/driver.pl")).arg(file);
        let run = finish(command.args(["-g", "run_tests"]).args(dialect).args(flags));
        // A test that halts must not pass for the rest of its file.
        if run.status == Some(0) && run.stdout.ends_with(" passed, 0 failed\n") {
            return Ok(());
        }
        Err(format!("{}: status {:?}\n{:.3000}{:.1000}", file.display(), run.status, run.stdout, run.stderr))
    });
}

#[test]
fn swi_prolog_on_one_worker() {
    check_folder("tests/language", &[], SEQUENTIAL);
}

#[test]
fn swi_prolog_under_steal_stress() {
    check_folder("tests/language", &[], STRESSED);
}

#[test]
fn swi_prolog_under_the_andorra_rule() {
    check_folder("tests/language", &["--strategy", "andorra"], STRESSED);
}

#[test]
fn iso_on_one_worker() {
    check_folder("tests/iso", &["--iso"], SEQUENTIAL);
}

#[test]
fn iso_under_steal_stress() {
    check_folder("tests/iso", &["--iso"], STRESSED);
}

#[test]
#[ignore = "slow unless Cranelift is optimised: use --release"]
fn as_native_code() {
    check_folder("tests/language", &["--engine", "native"], STRESSED);
    check_folder("tests/iso", &["--iso", "--engine", "native"], SEQUENTIAL);
}
