//! `--stats` and `--stats-json`.

use serde_json::Value;

use crate::Folder;
use crate::support::STRESSED;

const PROGRAM: &str = "\
:- dynamic count/1.
count(0).
spin(0) :- !.
spin(N) :- M is N - 1, spin(M).
search :- between(1, 64, _), spin(50000), fail.
search.
tally :- between(1, 200, _), spin(5000), retract(count(N)), M is N + 1, assertz(count(M)), fail.
tally.
";

fn measure(arguments: &[&str]) -> (Value, String) {
    let folder = Folder::with(&[("p.pl", PROGRAM), ("slow.pl", ":- spin(1000000).\n")]);
    let run = folder.orlog(&[&["run", "--stats", "--stats-json", "stats.json", "p.pl"], arguments].concat());
    run.gave(0, "");
    (serde_json::from_str(&folder.read("stats.json")).unwrap(), run.stderr)
}

#[test]
fn the_json_has_every_figure_and_an_entry_for_each_worker() {
    let (json, summary) = measure(&[&["-g", "search"], STRESSED].concat());
    for key in ["wall_seconds", "inferences", "steals", "bytes_copied", "peak_bytes"] {
        assert!(json[key].as_f64().unwrap() > 0.0, "{key} in {json}");
    }
    assert!(json["wasted_inferences"].is_u64() && json.get("simulated_speedup").is_none(), "{json}");
    assert_eq!((json["workers"].as_u64(), json["per_worker"].as_array().unwrap().len()), (Some(3), 3));
    for words in ["% working", "% copying", "% idle", "% on discarded work"] {
        assert!(summary.contains(words), "{summary}");
    }
    assert!(!summary.contains("simulated"), "{summary}");
}

#[test]
fn loading_is_counted_with_the_goal() {
    let inferences = |arguments| measure(arguments).0["inferences"].as_u64().unwrap();
    assert!(inferences(&["slow.pl", "-g", "spin(1000000)"]) >= inferences(&[]) + 2_000_000);
}

#[test]
fn simulated_figures_are_labelled() {
    let (json, summary) = measure(&["-g", "search", "--simulate", "4"]);
    let speedup = json["simulated_speedup"].as_f64().unwrap();
    assert!(speedup > 2.0 && speedup <= 4.0, "{json}");
    assert!(summary.contains("simulated speedup") && summary.contains("simulated worker time"), "{summary}");
}

#[test]
fn an_obstacle_is_named_with_its_source_line() {
    let (json, summary) = measure(&["-g", "tally", "--simulate", "4"]);
    assert!(summary.contains("tally/0") && summary.contains("p.pl:7"), "{summary}");
    assert!(json["obstacles"][0]["count"].as_u64().unwrap() > 0, "{json}");
}
