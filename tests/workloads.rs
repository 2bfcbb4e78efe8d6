//! The benchmark workloads, at a small size, and the examples print what SWI-Prolog prints.
//! Each title in `tests/cases/workloads.expected` is a workload's name and the goal that was run.

mod support;

use support::{check_all, orlog, prints, project, read, sections};

fn check_workloads(flags: &[&str]) {
    let expected = sections(&project("tests/cases/workloads.expected"));
    let manifest = read(&project("benches/workloads/manifest.tsv"));
    let rows: Vec<Vec<&str>> = manifest.lines().skip(1).map(|row| row.split('\t').collect()).collect();
    check_all(&rows, |row| {
        let (name, file) = (row[0], project("benches/workloads").join(row[2]));
        let (goal, output) = expected
            .iter()
            .find_map(|(title, output)| Some((title.strip_prefix(name)?.strip_prefix(' ')?, output)))
            .ok_or(format!("{name} has no expected output"))?;
        prints(orlog().arg("run").arg(file).args(["-g", goal]).args(flags), output)
    });
}

#[test]
fn on_one_worker() {
    check_workloads(&["-j", "1"]);
}

#[test]
fn on_two_workers() {
    check_workloads(&["-j", "2"]);
}

#[test]
fn on_eight_workers() {
    check_workloads(&["-j", "8"]);
}

#[test]
#[ignore = "slow unless Cranelift is optimised: use --release"]
fn as_native_code() {
    check_workloads(&["-j", "2", "--engine", "native"]);
}

#[test]
fn under_the_andorra_rule() {
    check_workloads(&["-j", "2", "--strategy", "andorra"]);
}

#[test]
fn the_examples_find_their_answers() {
    let examples = [
        ("queens", "aggregate_all(count, queens(8, _), N)", "N = 92\n"),
        ("queens", "once(queens(4, _Qs)), show(_Qs)", " . . Q .\n Q . . .\n . . . Q\n . Q . .\ntrue\n"),
        ("alphametic", "sum([to, go], out, Digits)", "Digits = [g-8, o-1, t-2, u-0]\n"),
        ("triples", "triple(15, A, B, C)", "A = 3, B = 4, C = 5\nA = 5, B = 12, C = 13\n"),
        ("mortgage", "mortgage(100000, 180, 0.01, 0, _M), format(atom(M), '~2f', [_M])", "M = '1200.17'\n"),
        ("mortgage", "mortgage(Principal, 2, 1, Balance, Payment)", "{Principal=0.25*Balance+0.75*Payment}\n"),
        ("sudoku_clpfd", "puzzle(_Rows), sudoku(_Rows), last(_Rows, Last)", "Last = [9, 5, 1, 6, 7, 8, 4, 2, 3]\n"),
        ("job_shop", "schedule(End, _Jobs), with_output_to(string(_), show(End, _Jobs))", "End = 28\n"),
        ("circuit", "commutes(4)", "true\n"),
        ("circuit", "diagnosis([1, 1, 0], [0, 0], Gate)", "Gate = or\nGate = first_and\n"),
        ("knapsack", "with_output_to(string(_), pack(10, 200)), best(Value)", "Value = 307\n"),
    ];
    check_all(&examples, |(name, goal, output)| {
        prints(orlog().arg("solve").arg(project(&format!("examples/{name}.pl"))).args(["-g", goal]), output)
    });
}
