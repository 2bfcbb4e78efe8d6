//! The order in which predicates are evaluated, and the cycles through negation that leave none.

use std::collections::VecDeque;

use super::rules::{Definition, Rule, calls};

/// The strongly connected components, each after all those that it has edges to (Tarjan).
pub fn components(edges: &[Vec<usize>]) -> Vec<Vec<usize>> {
    const UNSEEN: usize = 0;
    const DONE: usize = usize::MAX;
    let (mut low, mut open, mut found) = (vec![UNSEEN; edges.len()], Vec::new(), Vec::new());
    for root in 0..edges.len() {
        // A node, its height among the open ones, and how many of its edges have been followed.
        let mut path: Vec<(usize, usize, usize)> = Vec::new();
        let mut entering = (low[root] == UNSEEN).then_some(root);
        loop {
            if let Some(node) = entering.take() {
                open.push(node);
                low[node] = open.len();
                path.push((node, open.len(), 0));
            }
            let Some((node, height, followed)) = path.last_mut() else { break };
            match edges[*node].get(*followed) {
                Some(&next) if low[next] == UNSEEN => entering = Some(next),
                Some(&next) => (low[*node], *followed) = (low[*node].min(low[next]), *followed + 1),
                None => {
                    if low[*node] == *height {
                        let members = open.split_off(*height - 1);
                        members.iter().for_each(|&member| low[member] = DONE);
                        found.push(members);
                    }
                    path.pop();
                }
            }
        }
    }
    found
}

/// A rule of the first predicate negates the second, and the calls from there lead back.
pub struct Cycle<'a> {
    pub rule: &'a Rule,
    pub predicates: Vec<usize>,
}

pub struct Strata {
    pub groups: Vec<Vec<usize>>,
    /// The group of each predicate.
    pub group_of: Vec<usize>,
}

impl Strata {
    fn new(groups: Vec<Vec<usize>>) -> Strata {
        let mut group_of = vec![0; groups.iter().map(Vec::len).sum()];
        for (number, group) in groups.iter().enumerate() {
            group.iter().for_each(|&member| group_of[member] = number);
        }
        Strata { groups, group_of }
    }

    /// As many as there can be: only predicates that call each other are evaluated together.
    pub fn of(program: &[Definition]) -> Result<Strata, Cycle<'_>> {
        let callees = |definition: &Definition| definition.calls().map(|call| call.relation).collect::<Vec<_>>();
        let edges: Vec<_> = program.iter().map(callees).collect();
        let strata = Strata::new(components(&edges));
        for (caller, definition) in program.iter().enumerate() {
            for rule in &definition.rules {
                let mut negated = calls(&rule.body).into_iter().filter(|call| call.is_strict);
                if let Some(call) = negated.find(|call| strata.are_together(caller, call.relation)) {
                    let predicates = [vec![caller], shortest_path(&edges, call.relation, caller)].concat();
                    return Err(Cycle { rule, predicates });
                }
            }
        }
        Ok(strata)
    }

    pub fn are_together(&self, a: usize, b: usize) -> bool {
        self.group_of[a] == self.group_of[b]
    }

    /// As few as there can be, so that a round applies every rule that negation allows. Nothing calls
    /// `last`, which is to come after all others.
    pub fn merged(&self, program: &[Definition], last: Option<usize>) -> Strata {
        let (mut levels, mut groups) = (vec![0; self.groups.len()], Vec::<Vec<usize>>::new());
        for (number, group) in self.groups.iter().enumerate() {
            let calls = group.iter().flat_map(|&member| program[member].calls());
            let level = calls.map(|call| levels[self.group_of[call.relation]] + usize::from(call.is_strict)).max();
            levels[number] = level.unwrap_or(0);
            groups.resize(groups.len().max(levels[number] + 1), Vec::new());
            groups[levels[number]].extend(group.iter().copied().filter(|&member| Some(member) != last));
        }
        groups.iter_mut().for_each(|group| group.sort_unstable());
        groups.extend(last.map(|last| vec![last]));
        Strata::new(groups)
    }
}

fn shortest_path(edges: &[Vec<usize>], from: usize, to: usize) -> Vec<usize> {
    let (mut previous, mut queue) = (vec![None; edges.len()], VecDeque::from([from]));
    while let Some(node) = queue.pop_front() {
        for &next in &edges[node] {
            if next != from && previous[next].is_none() {
                previous[next] = Some(node);
                queue.push_back(next);
            }
        }
    }
    let mut path: Vec<usize> = std::iter::successors(Some(to), |&node| previous[node]).collect();
    path.reverse();
    path
}
