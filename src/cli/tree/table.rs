//! A search as successive states: the goals, the substitution and the alternatives that are still open.

use super::node::{Kind, Tree};

/// A longer cell pushes the rest of its row to the right.
const WIDEST: usize = 60;
const MOST_ALTERNATIVES: usize = 8;

pub fn draw(tree: &Tree) -> String {
    let mut rows = vec![["state", "from", "goals", "substitution", "open alternatives"].map(String::from)];
    // For each node on the path, its state and its next child that no cut has removed yet.
    let mut path: Vec<(usize, Option<usize>)> = Vec::new();
    for (at, node) in tree.nodes.iter().enumerate().filter(|(_, node)| node.kind != Kind::Pruned) {
        path.truncate(node.depth);
        let from = path.last_mut().map_or(String::new(), |(state, next)| {
            *next = tree.siblings[at];
            format!("{state}, {}", node.step)
        });
        let goals = match node.kind {
            Kind::Inner => node.content(),
            Kind::Success => "success".into(),
            kind => format!("{}: {}", kind.name(), node.content()),
        };
        let substitution = if node.kind == Kind::Success { node.answer.clone() } else { node.substitution.join(", ") };
        let open = path.iter().rev().flat_map(|&(state, next)| {
            let later = std::iter::successors(next, |&sibling| tree.siblings[sibling]);
            later.map(move |sibling| format!("{state}, {}", tree.nodes[sibling].step))
        });
        let mut open: Vec<String> = open.take(MOST_ALTERNATIVES + 1).collect();
        open.iter_mut().skip(MOST_ALTERNATIVES).for_each(|last| *last = "…".into());
        rows.push([rows.len().to_string(), from, goals, substitution, open.join("; ")]);
        path.iter_mut().take(node.prunes.end).skip(node.prunes.start).for_each(|(_, next)| *next = None);
        path.push((rows.len() - 1, None));
    }
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0).min(WIDEST);
    let widths: [usize; 5] = std::array::from_fn(width);
    let line = |row: &[String; 5]| {
        let cells: Vec<String> = row.iter().zip(widths).map(|(cell, width)| format!("{cell:width$}")).collect();
        cells.join(" | ").trim_end().to_owned() + "\n"
    };
    rows.iter().map(line).collect()
}
