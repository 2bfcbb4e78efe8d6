//! Assigning variables to values that each take a bounded number of them, and finding the choices that no such
//! assignment makes (Régin's method): those that join two components of the residual graph.

const NONE: usize = usize::MAX;
const SOURCE: usize = usize::MAX - 1;

/// The successors of each node, in one block.
#[derive(Default)]
pub struct Graph {
    ends: Vec<usize>,
    targets: Vec<usize>,
}

impl Graph {
    pub fn add_node(&mut self, successors: impl IntoIterator<Item = usize>) {
        self.targets.extend(successors);
        self.ends.push(self.targets.len());
    }

    pub fn edges(&self) -> usize {
        self.targets.len()
    }

    pub fn successors(&self, node: usize) -> &[usize] {
        &self.targets[node.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[node]]
    }

    /// For each node, a name for its strongly connected component (Tarjan).
    pub fn components(&self) -> Vec<usize> {
        let nodes = self.ends.len();
        let (mut order, mut lowest, mut component) = (vec![NONE; nodes], vec![0; nodes], vec![NONE; nodes]);
        let (mut open, mut path, mut visited) = (Vec::new(), Vec::new(), 0);
        for root in 0..nodes {
            let mut entering = Some(root).filter(|&root| order[root] == NONE);
            loop {
                if let Some(node) = entering.take() {
                    (order[node], lowest[node]) = (visited, visited);
                    visited += 1;
                    open.push(node);
                    path.push((node, self.successors(node).iter()));
                }
                let Some((node, successors)) = path.last_mut() else { break };
                let node = *node;
                match successors.next() {
                    Some(&next) if order[next] == NONE => entering = Some(next),
                    Some(&next) if component[next] == NONE => lowest[node] = lowest[node].min(order[next]),
                    Some(_) => {}
                    None => {
                        path.pop();
                        if let Some(&(parent, _)) = path.last() {
                            lowest[parent] = lowest[parent].min(lowest[node]);
                        }
                        while lowest[node] == order[node] && component[node] == NONE {
                            component[open.pop().unwrap_or(node)] = node;
                        }
                    }
                }
            }
        }
        component
    }
}

pub struct Flow {
    assigned: Vec<usize>,
    load: Vec<usize>,
    /// Of the values, and then of the sink.
    components: Vec<usize>,
}

impl Flow {
    /// `choices` has a node for each variable, and `quotas` the least and most variables for each value.
    pub fn find(choices: &Graph, quotas: &[(usize, usize)]) -> Option<Flow> {
        let (variables, values) = (choices.ends.len(), quotas.len());
        let mut flow = Flow { assigned: vec![NONE; variables], load: vec![0; values], components: Vec::new() };
        for x in 0..variables {
            let has_room = |load: &[usize], value: usize| load[value] < quotas[value].1;
            match choices.successors(x).iter().find(|&&value| has_room(&flow.load, value)) {
                Some(&value) => (flow.assigned[x], flow.load[value]) = (value, flow.load[value] + 1),
                None => flow.shift(choices, vec![x], has_room)?,
            }
        }
        let is_short = |load: &[usize], value: usize| load[value] < quotas[value].0;
        while (0..values).any(|value| is_short(&flow.load, value)) {
            let spare = (0..variables).filter(|&x| flow.load[flow.assigned[x]] > quotas[flow.assigned[x]].0);
            flow.shift(choices, spare.collect(), is_short)?;
        }

        // An edge between two values is the move of a variable from the one to the other.
        let (mut residual, (first, next)) = (Graph::default(), flow.holders());
        for value in 0..values {
            let moves = chain(first[value], &next).flat_map(|x| choices.successors(x)).copied();
            residual.add_node(moves.chain((flow.load[value] < quotas[value].1).then_some(values)));
        }
        residual.add_node((0..values).filter(|&value| flow.load[value] > quotas[value].0));
        flow.components = residual.components();
        Some(flow)
    }

    /// The variables of each value, as linked lists: the first for a value, and the next for a variable.
    fn holders(&self) -> (Vec<usize>, Vec<usize>) {
        let (mut first, mut next) = (vec![NONE; self.load.len()], vec![NONE; self.assigned.len()]);
        for (x, &value) in self.assigned.iter().enumerate().filter(|&(_, &value)| value != NONE) {
            next[x] = std::mem::replace(&mut first[value], x);
        }
        (first, next)
    }

    /// Moves variables along a shortest path from one of these to a value that is wanted.
    fn shift(
        &mut self,
        choices: &Graph,
        mut queue: Vec<usize>,
        wanted: impl Fn(&[usize], usize) -> bool,
    ) -> Option<()> {
        let (mut mover, (first, next)) = (vec![NONE; self.load.len()], self.holders());
        queue.iter().filter(|&&x| self.assigned[x] != NONE).for_each(|&x| mover[self.assigned[x]] = SOURCE);
        let mut at = 0;
        let mut value = 'search: loop {
            let x = *queue.get(at)?;
            at += 1;
            for &value in choices.successors(x) {
                if mover[value] == NONE {
                    mover[value] = x;
                    if wanted(&self.load, value) {
                        break 'search value;
                    }
                    queue.extend(chain(first[value], &next));
                }
            }
        };
        self.load[value] += 1;
        while value != NONE && mover[value] != SOURCE {
            value = std::mem::replace(&mut self.assigned[mover[value]], value);
        }
        if value != NONE {
            self.load[value] -= 1;
        }
        Some(())
    }

    /// Whether some assignment gives the variable this one of its choices.
    pub fn allows(&self, x: usize, value: usize) -> bool {
        self.components[self.assigned[x]] == self.components[value]
    }

    /// Whether every assignment uses a value whose quota is from 0 to 1.
    pub fn needs(&self, value: usize) -> bool {
        self.load[value] > 0 && self.components[value] != self.components[self.load.len()]
    }
}

fn chain(first: usize, next: &[usize]) -> impl Iterator<Item = usize> {
    let present = |x: usize| Some(x).filter(|&x| x != NONE);
    std::iter::successors(present(first), move |&x| present(next[x]))
}
