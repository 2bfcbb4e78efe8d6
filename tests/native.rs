//! Native code gives what the emulator gives, also for cases that it was not compiled for.

mod support;

use support::{check_all, finish, orlog, prints, project, read};

#[test]
fn every_engine_prints_the_same() {
    let file = project("tests/native/cases.pl");
    let text = read(&file);
    let names: Vec<&str> =
        text.lines().filter_map(|line| Some(line.strip_prefix("case(")?.split_once(')')?.0)).collect();
    check_all(&names, |name| {
        let command = |flags: &[&str]| {
            let mut command = orlog();
            command
                .arg("run")
                .arg(&file)
                .args(["--stack-limit", "2m", "-g", &format!("set_random(seed(1)), case({name})")])
                .args(flags);
            command
        };
        let expected = finish(&mut command(&["--engine", "emulator", "-j", "1"]));
        assert!(expected.status == Some(0) && !expected.stdout.is_empty(), "{name}: {expected:?}");
        // The simulator compiles as soon as it has observed, so the code is in place for the other cases.
        let modes: [&[&str]; 3] =
            [&["--simulate", "1"], &["--engine", "native", "-j", "1"], &["-j", "2", "--steal-stress", "5"]];
        modes.into_iter().try_for_each(|flags| prints(&mut command(flags), &expected.stdout))
    });
}
