use std::process::Stdio;

use super::Folder;
use super::support::Running;

const PROGRAM: &str = "
    heavy(0) :- !.
    heavy(N) :- M is N - 1, heavy(M).
    light(0) :- !.
    light(N) :- M is N - 1, light(M).
    round :- heavy(20000), light(200).
    busy :- round, statistics(cputime, Start), repeat, round, statistics(cputime, Now), Now > Start + 1, !.
";

#[test]
fn the_profile_puts_the_busiest_predicate_first() {
    for engine in ["emulator", "native"] {
        let finished = Folder::with(&[("p.pl", PROGRAM)]).orlog(&[
            "run",
            "p.pl",
            "-g",
            "busy",
            "-j",
            "1",
            "--profile",
            "--engine",
            engine,
        ]);
        let mut rows = finished.gave(0, "").stderr.lines().filter(|row| row.contains('/'));
        assert!(rows.next().is_some_and(|row| row.ends_with("heavy/1 (p.pl:2)")), "{}", finished.stderr);
    }
}

#[test]
#[cfg(target_arch = "x86_64")]
fn the_perf_map_names_each_predicate_of_a_unit() {
    let folder = Folder::with(&[("p.pl", PROGRAM)]);
    let arguments = ["run", "p.pl", "-g", "forall(between(1, 30, _), round)", "--simulate", "1", "--perf-map"];
    let running = Running::start(folder.command(&arguments).stdout(Stdio::null()));
    let path = format!("/tmp/perf-{}.map", running.child.id());
    running.wait().gave(0, "");
    let map = std::fs::read_to_string(&path).unwrap();
    std::fs::remove_file(path).unwrap();
    for name in ["user:heavy/1", "user:light/1"] {
        let line = map.lines().find(|line| line.ends_with(name)).unwrap_or_else(|| panic!("{name} is not in {map}"));
        assert!(line.split(' ').take(2).all(|number| u64::from_str_radix(number, 16).is_ok_and(|number| number > 0)));
    }
}
