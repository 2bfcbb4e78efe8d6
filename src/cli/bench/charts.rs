//! The speedup curve and the timelines, as inline SVG. Their colours are in `page.css`.

use super::report::{Report, Row};
use crate::engine::tools::Activity;

/// The edges of the curve's plot.
const LEFT: f64 = 44.0;
const RIGHT: f64 = 344.0;
const TOP: f64 = 20.0;
const BOTTOM: f64 = 270.0;
/// The least distance between the labels of two points.
const LABEL_WIDTH: f64 = 28.0;
/// A worker's band is this many units high, and so its shares are rounded to as many steps.
const BAND: usize = 16;
const GAP: usize = 2;

/// Both axes are logarithmic, so that doublings are evenly spaced and the ideal is a straight line.
pub fn curve(report: &Report) -> String {
    let most = report.rows.last().map_or(1, |row| row.workers).max(2) as f64;
    let power = |speedup: f64| speedup.max(1.0 / 64.0).log2();
    let powers = || report.rows.iter().map(|row| power(report.speedup(row)));
    // A speedup that is only just outside a doubling needs no further one.
    let (low, high) =
        ((powers().fold(0.0, f64::min) + 0.1).floor(), (powers().fold(most.log2(), f64::max) - 0.1).ceil());
    let x = |workers: f64| LEFT + (RIGHT - LEFT) * workers.log2() / most.log2();
    let y = |speedup: f64| (BOTTOM - (BOTTOM - TOP) * (power(speedup) - low) / (high - low)).clamp(6.0, BOTTOM + 6.0);
    let place = |row: &Row| [x(row.workers as f64), y(report.speedup(row))];
    let class = |row: &Row| if row.is_simulated { "simulated" } else { "measured" };

    let mut svg =
        String::from(r#"<svg class="curve" viewBox="0 0 364 310" role="img" aria-label="Speedup by workers">"#);
    for speedup in (low as i32..=high as i32).map(|power| 2f64.powi(power)) {
        let name = if speedup < 1.0 { format!("1/{}", 1.0 / speedup) } else { format!("{speedup}×") };
        svg += &line("grid", [LEFT, y(speedup)], [RIGHT, y(speedup)]);
        svg += &text("", "end", [LEFT - 8.0, y(speedup) + 4.0], &name);
    }
    svg += &text("", "middle", [LEFT.midpoint(RIGHT), BOTTOM + 36.0], "workers");
    svg += &line("ideal", [x(1.0), y(1.0)], [x(most), y(most)]);
    for pair in report.rows.windows(2) {
        svg += &line(class(&pair[1]), place(&pair[0]), place(&pair[1]));
    }
    let mut labelled = f64::NEG_INFINITY;
    for row in &report.rows {
        let ([x, at], speedup) = (place(row), format!("{:.2}", report.speedup(row)));
        if let Some([slowest, fastest]) = report.speedups(row) {
            svg += &line("measured", [x, y(slowest)], [x, y(fastest)]);
        }
        let (class, name) = (class(row), row.name());
        svg += &format!(
            r#"<circle class="{class}" cx="{x:.1}" cy="{at:.1}" r="3.5"><title>{name}: {speedup}</title></circle>"#
        );
        if x >= labelled + LABEL_WIDTH {
            labelled = x;
            svg += &text("", "middle", [x, BOTTOM + 19.0], &row.workers.to_string());
            if row.workers > 1 {
                svg += &text("value", "end", [x - 4.0, (at - 8.0).max(12.0)], &speedup);
            }
        }
    }
    svg + "</svg>"
}

fn line(class: &str, [x1, y1]: [f64; 2], [x2, y2]: [f64; 2]) -> String {
    format!(r#"<line class="{class}" x1="{x1:.1}" y1="{y1:.1}" x2="{x2:.1}" y2="{y2:.1}"/>"#)
}

fn text(class: &str, anchor: &str, [x, y]: [f64; 2], words: &str) -> String {
    format!(r#"<text class="{class}" text-anchor="{anchor}" x="{x:.1}" y="{y:.1}">{words}</text>"#)
}

/// A band for each worker, in which the activities of each step of time are stacked.
pub fn timeline(workers: &[Vec<[f64; Activity::ALL.len()]>], name: &str) -> String {
    let (steps, units) = (workers[0].len().max(1), workers.len() * (BAND + GAP));
    let pixels = (workers.len() * 14).min(80 + workers.len() * 3);
    let mut svg = format!(
        r#"<svg class="timeline" viewBox="0 0 {steps} {units}" height="{pixels}" preserveAspectRatio="none" role="img" aria-label="Timeline of {name}">"#
    );
    for (number, shares) in workers.iter().enumerate() {
        let top = number * (BAND + GAP);
        let busy = 100.0 * shares.iter().flatten().sum::<f64>() / steps as f64;
        svg += &format!("<g><title>worker {}: {busy:.0}% busy</title>", number + 1);
        svg += &format!(r#"<rect class="idle" y="{top}" width="{steps}" height="{BAND}"/>"#);
        // The tallest outline goes first, and each of the others covers its lower part.
        for activity in Activity::ALL.into_iter().rev() {
            let height = |step: &[f64; Activity::ALL.len()]| {
                ((step[..=activity as usize].iter().sum::<f64>() * BAND as f64).round() as usize).min(BAND)
            };
            let heights: Vec<usize> = shares.iter().map(height).collect();
            let stairs = heights.chunk_by(|a, b| a == b).map(|run| format!("V{}h{}", top + BAND - run[0], run.len()));
            let class = match activity {
                Activity::Leading => "leading",
                Activity::Speculating => "speculating",
                Activity::Copying => "copying",
            };
            let (floor, stairs) = (top + BAND, stairs.collect::<String>());
            svg += &format!(r#"<path class="{class}" shape-rendering="crispEdges" d="M0 {floor}{stairs}V{floor}z"/>"#);
        }
        svg += "</g>";
    }
    svg + "</svg>"
}
