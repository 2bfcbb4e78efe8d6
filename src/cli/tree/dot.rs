//! A tree as a graph for Graphviz. Users' text is only ever inside a quoted string.

use std::fmt::Write;

use super::node::{Kind, Tree};

/// A longer label is broken after a comma, and Graphviz refuses a very long one.
const LINE: usize = 40;
const LONGEST: usize = 2000;

pub fn draw(tree: &Tree) -> String {
    let mut text = format!("digraph {} {{\n  ordering=out; nodesep=0.35; ranksep=0.35;\n", quoted(&tree.title));
    text +=
        "  node [shape=box, style=\"rounded,filled\", fillcolor=white, fontname=monospace, fontsize=11, height=0.3];\n";
    text += "  edge [fontname=\"sans-serif\", fontsize=9, fontcolor=\"#5b6575\", arrowsize=0.6];\n";
    for (at, (node, parent)) in tree.nodes.iter().zip(&tree.parents).enumerate() {
        let style = match node.kind {
            Kind::Inner | Kind::Proved => "",
            Kind::Success => ", fillcolor=\"#d7f0dc\", color=\"#1d7a36\"",
            Kind::Failure | Kind::Error => ", fillcolor=\"#fbe0de\", color=\"#b3261e\"",
            Kind::CutOff => ", fillcolor=\"#fdeccd\", color=\"#a35c00\"",
            Kind::Pruned => ", style=\"rounded,dashed\", color=\"#5b6575\", fontcolor=\"#5b6575\"",
        };
        let label = format!("{}\n{}", node.content(), node.kind.name());
        let _ = writeln!(text, "  n{at} [label={}{style}];", quoted(label.trim()));
        if let Some(parent) = parent {
            let style = if node.kind == Kind::Pruned { ", style=dashed" } else { "" };
            let (label, tip) = (quoted(&format!(" {}", node.edge())), quoted(&node.clause));
            let _ = writeln!(text, "  n{parent} -> n{at} [label={label}, labeltooltip={tip}{style}];");
        }
    }
    text + "}\n"
}

fn quoted(text: &str) -> String {
    let (mut out, mut column, mut last) = (String::from('"'), 0, ' ');
    for c in text.chars().take(LONGEST) {
        column += 1;
        match c {
            _ if c == '\n' || (c == ' ' && last == ',' && column > LINE) => (out, column) = (out + "\\n", 0),
            '"' | '\\' => out.extend(['\\', c]),
            // Graphviz reads character entities in any label.
            '&' => out += "&amp;",
            _ => out.push(c),
        }
        last = c;
    }
    out + if text.chars().nth(LONGEST).is_some() { "…\"" } else { "\"" }
}
