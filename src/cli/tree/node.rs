//! A tree as a list of nodes, parents first. It may have several roots.

use crate::Term;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Inner,
    /// A goal in a proof.
    Proved,
    Success,
    Failure,
    CutOff,
    Pruned,
    Error,
}

impl Kind {
    pub const ENDINGS: [Kind; 5] = [Kind::Success, Kind::Failure, Kind::Pruned, Kind::CutOff, Kind::Error];

    /// Empty for a node that is no ending.
    pub fn name(self) -> &'static str {
        match self {
            Kind::Inner | Kind::Proved => "",
            Kind::Success => "success",
            Kind::Failure => "failure",
            Kind::CutOff => "cut off",
            Kind::Pruned => "pruned",
            Kind::Error => "error",
        }
    }
}

pub struct Node {
    pub depth: usize,
    pub kind: Kind,
    /// The step that leads here, and the text of its clause.
    pub step: String,
    pub clause: String,
    pub unifier: Vec<String>,
    pub goals: Vec<String>,
    /// The position of the goal that runs next.
    pub selected: usize,
    /// The values of the query's variables.
    pub substitution: Vec<String>,
    /// The depths of the nodes whose alternatives its cut removes.
    pub prunes: std::ops::Range<usize>,
    /// At a success, the line that `solve` prints.
    pub answer: String,
}

impl Node {
    /// From the list of fields that the library reports.
    pub fn new(fields: &Term, answer: &str) -> Option<Node> {
        let [depth, kind, step, clause, unifier, goals, selected, substitution, cut] = fields.as_list()? else {
            return None;
        };
        let text = |term: &Term| term.as_str().unwrap_or_default().to_owned();
        let texts = |list: &Term| list.as_list().into_iter().flatten().map(text).collect();
        let number = |term: &Term| term.as_i64().unwrap_or(0).max(0) as usize;
        Some(Node {
            depth: number(depth),
            kind: match kind.as_str()? {
                "inner" => Kind::Inner,
                "proved" => Kind::Proved,
                "success" => Kind::Success,
                "cut_off" => Kind::CutOff,
                "pruned" => Kind::Pruned,
                _ => Kind::Error,
            },
            step: text(step),
            clause: text(clause),
            unifier: texts(unifier),
            goals: texts(goals),
            selected: number(selected),
            substitution: texts(substitution),
            prunes: match cut {
                Term::Compound(name, level) if name == "soft" => number(&level[0])..number(&level[0]) + 1,
                Term::Compound(_, level) => number(&level[0])..number(depth),
                _ => 0..0,
            },
            answer: answer.to_owned(),
        })
    }

    /// The goals, with a mark on the one that runs next unless it is the first. At a success, the answer.
    pub fn content(&self) -> String {
        let goal = |(at, goal): (usize, &String)| match at > 0 && at == self.selected {
            true => format!("»{goal}«"),
            false => goal.clone(),
        };
        match self.kind {
            Kind::Success => self.answer.clone(),
            _ => self.goals.iter().enumerate().map(goal).collect::<Vec<_>>().join(", "),
        }
    }

    /// The step, with its unifier.
    pub fn edge(&self) -> String {
        if self.unifier.is_empty() { self.step.clone() } else { format!("{}: {}", self.step, self.unifier.join(", ")) }
    }
}

pub struct Tree {
    pub title: String,
    pub nodes: Vec<Node>,
    pub parents: Vec<Option<usize>>,
    /// The next child of the same parent.
    pub siblings: Vec<Option<usize>>,
}

impl Tree {
    pub fn new(title: String, mut nodes: Vec<Node>) -> Tree {
        let (mut parents, mut siblings, mut path) = (Vec::new(), vec![None; nodes.len()], Vec::<usize>::new());
        for at in 0..nodes.len() {
            let depth = nodes[at].depth;
            if let Some(&elder) = path.get(depth).filter(|_| depth > 0) {
                siblings[elder] = Some(at);
            }
            path.truncate(depth);
            parents.push(path.last().copied());
            path.push(at);
            if nodes[at].kind == Kind::Inner && nodes.get(at + 1).is_none_or(|next| next.depth <= depth) {
                nodes[at].kind = Kind::Failure;
            }
        }
        Tree { title, nodes, parents, siblings }
    }

    pub fn count(&self, kind: Kind) -> usize {
        self.nodes.iter().filter(|node| node.kind == kind).count()
    }

    pub fn has_children(&self, at: usize) -> bool {
        self.parents.get(at + 1) == Some(&Some(at))
    }
}
