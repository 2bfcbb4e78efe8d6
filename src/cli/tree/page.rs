//! A tree as one HTML page that needs no script, no other file and no network. A node with children is a `<details>`.

use std::fmt::Write;

use super::node::{Kind, Node, Tree};
use crate::cli::markup::escape;

/// Browsers nest no more than 512 elements.
pub const DEEPEST: u32 = 500;

const STYLE: &str = include_str!("page.css");

pub fn draw(tree: &Tree) -> String {
    let (mut body, mut open) = (String::new(), 0);
    for (at, (node, sibling)) in tree.nodes.iter().zip(&tree.siblings).enumerate() {
        body += &"</details>".repeat(open - node.depth.min(open));
        open = node.depth + usize::from(tree.has_children(at));
        let class = if sibling.is_some() { "node" } else { "node last" };
        let _ = match tree.has_children(at) {
            true => writeln!(body, "<details open class=\"{class}\"><summary>{}</summary>", line(node)),
            false => writeln!(body, "<div class=\"{class}\"><p>{}</p></div>", line(node)),
        };
    }
    body += &"</details>".repeat(open);
    let counted = Kind::ENDINGS.into_iter().map(|kind| (kind, tree.count(kind))).filter(|&(_, count)| count > 0);
    let counts: String = counted.map(|(kind, count)| format!("<span>{} {count}</span>", badge(kind))).collect();
    let (title, nodes) = (escape(&tree.title), tree.nodes.len());
    format!(
        r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<link rel="icon" href="data:,">
<style>
{STYLE}</style>
</head>
<body>
<h1>{title}</h1>
<p class="counts"><span>{nodes} nodes</span>{counts}<span>Click a node to fold it.</span></p>
<main>
{body}
</main>
</body>
</html>
"#
    )
}

fn badge(kind: Kind) -> String {
    format!("<b class=\"{}\">{}</b>", kind.name().replace(' ', "-"), kind.name())
}

fn line(node: &Node) -> String {
    let edge = format!("<small title=\"{}\">{}</small>", escape(&node.clause), escape(&node.edge()));
    let (edge, content) = (if node.step.is_empty() { "" } else { &edge }, escape(&node.content()));
    match node.kind {
        Kind::Inner => format!("{edge}<code>{content}</code>"),
        Kind::Proved => format!("<code>{content}</code>{edge}"),
        kind => format!("{edge}{}<code>{content}</code>", badge(kind)),
    }
}
