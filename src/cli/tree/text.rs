//! A tree as an outline: a line for each node, with the step that leads to it in brackets.

use super::node::{Kind, Tree};

pub fn draw(tree: &Tree) -> String {
    let (mut text, mut margins) = (String::new(), Vec::new());
    for (node, sibling) in tree.nodes.iter().zip(&tree.siblings) {
        margins.truncate(node.depth.saturating_sub(1));
        text.extend(margins.iter().copied());
        if node.depth > 0 {
            text += if sibling.is_some() { "├─ " } else { "└─ " };
            margins.push(if sibling.is_some() { "│  " } else { "   " });
        }
        let edge = if node.step.is_empty() { String::new() } else { format!("[{}]", node.edge()) };
        let parts = match node.kind {
            Kind::Inner => [edge, node.content()],
            Kind::Proved => [node.content(), edge],
            kind if node.content().is_empty() => [edge, kind.name().into()],
            kind => [edge, format!("{}: {}", kind.name(), node.content())],
        };
        text += parts.join(" ").trim();
        text.push('\n');
    }
    text
}
