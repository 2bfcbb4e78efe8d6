//! A benchmark as one HTML page that needs no script, no other file and no network.
//!
//! The goal and the file names are the only text of the user's, and both pass through [`escape`].

use super::charts::{curve, timeline};
use super::report::{HEADINGS, Report, Row, duration};
use crate::cli::markup::escape;

const STYLE: &str = include_str!("page.css");

pub fn page(report: &Report) -> String {
    let (goal, files) = (escape(&report.goal), escape(&report.files.join(", ")));
    let headings = HEADINGS.map(|heading| format!("<th scope=\"col\">{heading}</th>")).concat();
    let rows: String = report.rows.iter().map(|row| table_row(report, row)).collect();
    let verdict = if report.difference.is_some() { "notes differ" } else { "notes" };
    let notes: String = report.notes().iter().map(|note| format!("<li>{}</li>", escape(note))).collect();
    let (curve, timelines) = (curve(report), report.rows.iter().filter_map(figure).collect::<String>());
    let simulated =
        if report.rows.iter().any(|row| row.is_simulated) { key("simulated", "simulated") } else { "".into() };
    let curve_keys = [key("measured", "measured"), simulated, key("ideal", "ideal")].concat();
    let activities =
        [("leading", "leading"), ("speculating", "working ahead"), ("copying", "copying"), ("idle", "idle")];
    let timeline_keys = activities.map(|(class, name)| key(class, name)).concat();
    format!(
        r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Speedup of {goal}</title>
<link rel="icon" href="data:,">
<style>
{STYLE}</style>
</head>
<body>
<h1>Speedup of <code>{goal}</code></h1>
<p class="files">{files}</p>
<div class="table"><table>
<thead><tr>{headings}</tr></thead>
<tbody>
{rows}</tbody>
</table></div>
<ul class="{verdict}">{notes}</ul>
<main>
<section><h2>Speedup</h2><p class="keys">{curve_keys}</p>
{curve}
</section>
<section><h2>Each worker over time</h2><p class="keys">{timeline_keys}</p>
{timelines}</section>
</main>
<footer>Spread is the slowest run less the fastest, over the median. Serial is the share of the work that would
explain the speedup if it could not be divided. The leading worker runs what a sequential Prolog would be running;
work ahead of it is kept unless a cut or a change discards it. Written by orlog {version}.</footer>
</body>
</html>
"#,
        version = env!("CARGO_PKG_VERSION")
    )
}

fn key(class: &str, name: &str) -> String {
    format!("<span><i class=\"{class}\"></i>{name}</span> ")
}

fn table_row(report: &Report, row: &Row) -> String {
    let cells = report.cells(row).map(|cell| format!("<td>{cell}</td>")).concat();
    format!("<tr{}>{cells}</tr>\n", if row.is_simulated { " class=\"simulated\"" } else { "" })
}

fn figure(row: &Row) -> Option<String> {
    let run = row.runs.last()?;
    let chart = timeline(&run.timeline.as_ref()?.shares(), &row.name());
    let length = if row.is_simulated { "in simulated time".into() } else { duration(run.statistics.wall_seconds) };
    Some(format!("<figure><figcaption>{} <span>{length}</span></figcaption>{chart}</figure>\n", row.name()))
}
