//! `orlog bench`: its table, its check of the answers, and its two files.

use serde_json::{Value, json};

use crate::support::{Finished, project, read};
use crate::{Folder, browser};

const MARKUP: &str = "</title><img src=x onerror=\"document.body.remove()\">&amp;";

fn folder() -> Folder {
    Folder::with(&[("queens.pl", &read(&project("examples/queens.pl")))])
}

fn bench(folder: &Folder, goal: &str, flags: &[&str]) -> Finished {
    folder.orlog(&[&["bench", "queens.pl", "-g", goal], flags].concat())
}

fn figures(folder: &Folder) -> Value {
    serde_json::from_str(&folder.read("b.json")).unwrap()
}

/// More workers than the machine has cores.
fn many() -> String {
    (std::thread::available_parallelism().unwrap().get() + 2).to_string()
}

#[test]
fn rows_beyond_the_cores_are_simulated_and_say_so() {
    let (folder, many) = (folder(), many());
    let finished = bench(&folder, "queens(10, Qs)", &["--workers", &many, "--runs", "3", "--json", "b.json"]);
    assert_eq!((finished.status, finished.stderr.as_str()), (Some(0), ""));
    let lines: Vec<Vec<&str>> = finished.stdout.lines().map(|line| line.split_whitespace().collect()).collect();
    assert_eq!(lines[0].join(" "), "workers median spread speedup efficiency serial steals copied discarded");
    assert_eq!((lines[1][0], lines[1][4], &lines[2][..2]), ("1", "1.00", &[&many, "simulated"][..]));
    assert!(finished.stdout.contains("Every run gave the same 724 answers"), "{}", finished.stdout);

    let report = figures(&folder);
    assert_eq!(
        [&report["version"], &report["answers"], &report["same_answers"]],
        [&json!(1), &json!(724), &json!(true)]
    );
    let [one, simulated] = &report["rows"].as_array().unwrap()[..] else { panic!("{report}") };
    let mut times: Vec<f64> = one["seconds"].as_array().unwrap().iter().map(|time| time.as_f64().unwrap()).collect();
    times.sort_by(f64::total_cmp);
    assert_eq!((times.len(), one["median_seconds"].as_f64(), &one["steals"]), (3, Some(times[1]), &json!(0)));
    assert_eq!((&simulated["simulated"], &simulated["median_seconds"]), (&json!(true), &Value::Null));
    assert_eq!(simulated["inferences"], one["inferences"]);
    assert!(simulated["speedup"].as_f64() > Some(1.5) && simulated["bytes_copied"].as_u64() > Some(0), "{report}");
}

#[test]
fn every_run_starts_from_the_loaded_state_and_its_output_is_kept_apart() {
    let program = ":- dynamic seen/1.  seen(0).  :- writeln(loading), nb_setval(n, 0).
        go(X, R) :- retract(seen(X)), Y is X + 1, assertz(seen(Y)), flag(f, F, F + 1), nb_getval(n, N), nb_setval(n, 1),
                    between(1, 50, _), R is random(1000000), writeln(noise(F, N)).";
    let folder = Folder::with(&[("p.pl", program)]);
    for stress in [&[][..], &["--steal-stress", "1"]] {
        let finished = folder.orlog(&[&["bench", "p.pl", "-g", "go(X, R)", "--runs", "2"], stress].concat());
        assert_eq!((finished.status, finished.stderr.as_str()), (Some(0), "loading\n"));
        assert!(finished.stdout.starts_with("workers") && !finished.stdout.contains("noise"), "{}", finished.stdout);
        assert!(finished.stdout.contains("the same 50 answers"), "{}", finished.stdout);
    }
}

#[test]
fn a_run_that_differs_in_any_way_is_reported() {
    // A file outlives a run, so only the first takes the first branch.
    for (first, later, what) in [
        ("X = 1", "X = 2", "other answers"),
        ("member(X, [1, 2])", "member(X, [2, 1])", "another order"),
        ("member(X, [1, 1])", "X = 1", "another number of answers"),
        ("write(a)", "write(b)", "other output"),
        ("(write(a) ; true)", "(true ; write(a))", "other points"),
    ] {
        let goal = format!("exists_file(mark) -> {later} ; tell(mark), told, {first}");
        let folder = folder();
        let finished = bench(&folder, &goal, &["--workers", "1", "--runs", "1", "--json", "b.json"]);
        assert_eq!((finished.said(what).status, &figures(&folder)["same_answers"]), (Some(2), &json!(false)));
        assert!(finished.stdout.contains("DIFFER"), "{}", finished.stdout);
    }
}

#[test]
fn the_status_says_how_the_goal_ended() {
    let folder = folder();
    let status = |goal, flags: &[&str]| bench(&folder, goal, &[&["--runs", "1"], flags].concat()).status;
    assert_eq!([status("fail", &[]), status("halt", &[]), status("repeat", &["--first"])], [1, 0, 0].map(Some));
    bench(&folder, "halt(3)", &[]).gave(3, "").said("halt(3)");
    bench(&folder, "repeat, fail", &["--timeout", "0.3"]).gave(124, "").said("time limit");
    bench(&folder, "queens(", &[]).gave(2, "");
}

#[test]
fn a_wrong_call_or_a_failed_run_loses_no_file() {
    let folder = folder();
    std::fs::write(folder.path("old.json"), "kept").unwrap();
    bench(&folder, "throw(oops)", &["--json", "old.json", "--html", "new.html"]).gave(2, "").said("threw oops");
    assert_eq!((folder.read("old.json").as_str(), folder.path("new.html").exists()), ("kept", false));
    for (flags, words) in [
        (&["--html", "queens.pl"][..], "will not overwrite"),
        (&["--html", "no/page.html"], "cannot write no/page.html"),
        (&["--html", "same", "--json", "./same"], "the same file"),
        (&["--workers", "1,0"], "from 1 to 1024"),
        (&["--runs", "0"], "--runs"),
        (&["--stats"], "--json"),
    ] {
        bench(&folder, "repeat, fail", flags).gave(2, "").said(words);
    }
}

/// A page whose goal and file name are full of markup. Returns the goal.
fn write_page(folder: &Folder) -> String {
    std::fs::copy(folder.path("queens.pl"), folder.path("<b>q.pl")).unwrap();
    let goal = format!("queens(10, Qs), _ = '{MARKUP}'");
    let flags = ["--workers", &many(), "--runs", "2", "--html", "page.html"];
    assert_eq!(folder.orlog(&[&["bench", "<b>q.pl", "-g", &goal], &flags[..]].concat()).status, Some(0));
    goal
}

#[test]
fn the_page_escapes_the_users_text_and_refers_to_nothing() {
    let folder = folder();
    write_page(&folder);
    let page = folder.read("page.html");
    assert!(page.contains("&lt;b&gt;q.pl") && page.contains("&lt;/title&gt;&lt;img src=x onerror=&quot;"));
    for forbidden in ["<img", "<b>", "<script", "://", "url(", "NaN"] {
        assert!(!page.contains(forbidden), "{forbidden}");
    }
}

const SURVEY: &str = r#"
    const all = selector => [...document.querySelectorAll(selector)];
    const box = element => element.getBoundingClientRect();
    const chart = box(all("svg.curve")[0]), points = all("svg.curve circle");
    const inside = ({left, right, top, bottom}) =>
        left >= chart.left && right <= chart.right && top >= chart.top && bottom <= chart.bottom;
    return {
        goal: all("h1 code")[0].textContent,
        files: all(".files")[0].textContent,
        foreign: all("img, b").length + performance.getEntriesByType("resource").length,
        overflows: document.documentElement.scrollWidth > innerWidth,
        simulated: all("tbody tr").map(row => row.innerText.includes("simulated")),
        points: points.map(point => point.getAttribute("class")),
        rises: box(points[1]).top < box(points[0]).top && box(points[1]).left > box(points[0]).left,
        fits: all("svg.curve circle, svg.curve text").map(box).every(inside),
        captions: all("figcaption").map(caption => caption.innerText.includes("simulated")),
        bands: all("svg.timeline").map(timeline => timeline.querySelectorAll("g").length),
        ahead: all("svg.timeline").map(timeline => [...timeline.querySelectorAll("g")].some(band =>
            band.querySelector(".speculating").getAttribute("d") != band.querySelector(".leading").getAttribute("d"))),
        drawn: all("svg.timeline g:first-child .leading").every(path => box(path).width > 100 && box(path).height > 1),
    };
"#;

#[test]
#[ignore = "needs chromium on the PATH"]
fn chromium_draws_the_page() {
    let folder = folder();
    let goal = write_page(&folder);
    let seen = browser::survey(&folder, "page.html", SURVEY);
    let expected = json!({
        "goal": goal,
        "files": "<b>q.pl",
        "foreign": 0,
        "overflows": false,
        "simulated": [false, true],
        "points": ["measured", "simulated"],
        "rises": true,
        "fits": true,
        "captions": [false, true],
        "bands": [1, many().parse::<usize>().unwrap()],
        "ahead": [false, true],
        "drawn": true,
    });
    assert_eq!(seen, expected);
}
