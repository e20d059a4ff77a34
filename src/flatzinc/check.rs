//! Verifies a solution by the definitions of the constraints. It shares no code with the
//! propagators.

use super::Program;
use super::program::{
    Constraint, Cost, Cumulative, Linear, Operation, Partition, Subgraph, Subtree, VarId,
    set_contains,
};
use crate::constraints::integer::Relation;

impl Program {
    /// The line of the first domain or constraint that the values break.
    pub(super) fn broken_line(&self, values: &[i64]) -> Option<usize> {
        let mut domains = self.variables.iter().zip(values);
        let outside = domains.find(|(variable, value)| !set_contains(&variable.domain, **value));
        outside.map(|(variable, _)| variable.line).or_else(|| {
            self.constraints.iter().find(|(_, constraint)| !constraint.holds(values)).map(|c| c.0)
        })
    }
}

/// The position of a number counted from 1, if it is among the first `len`.
fn position(number: i64, len: usize) -> Option<usize> {
    usize::try_from(number - 1).ok().filter(|&position| position < len)
}

fn positions(vars: &[VarId], values: &[i64]) -> Option<Vec<usize>> {
    vars.iter().map(|&var| position(values[var], vars.len())).collect()
}

fn agrees(truth: bool, holds: Option<VarId>, values: &[i64]) -> bool {
    i64::from(truth) == holds.map_or(1, |holds| values[holds])
}

impl Constraint {
    fn holds(&self, values: &[i64]) -> bool {
        let of = |var: &VarId| values[*var];
        match self {
            Self::Linear(linear) => agrees(linear.is_true(values), linear.holds, values),
            Self::Arithmetic { operation, x, y, result } => {
                operation.apply(of(x), of(y)) == Some(of(result))
            }
            Self::Abs { x, result } => of(x).abs() == of(result),
            Self::Extremum { largest, vars, result } => {
                let all = vars.iter().map(of);
                Some(of(result)) == if *largest { all.max() } else { all.min() }
            }
            Self::Member { var, set, holds } => agrees(set_contains(set, of(var)), *holds, values),
            Self::Clause { positive, negative, holds } => {
                let has = |vars: &[VarId], value| vars.iter().any(|var| of(var) == value);
                agrees(has(positive, 1) || has(negative, 0), *holds, values)
            }
            Self::Conjunction { vars, holds } => {
                agrees(vars.iter().all(|var| of(var) == 1), Some(*holds), values)
            }
            Self::Xor(vars) => vars.iter().map(of).sum::<i64>() % 2 == 1,
            Self::Element { index, entries, result } => {
                position(of(index), entries.len()).is_some_and(|at| entries[at] == of(result))
            }
            Self::ElementVar { index, entries, result } => {
                position(of(index), entries.len()).is_some_and(|at| of(&entries[at]) == of(result))
            }
            Self::AllDifferent { vars, .. } => {
                let mut taken: Vec<i64> = vars.iter().map(of).collect();
                taken.sort_unstable();
                taken.is_sorted_by(|a, b| a < b)
            }
            Self::Table { vars, rows } => {
                rows.chunks(vars.len()).any(|row| vars.iter().map(of).eq(row.iter().copied()))
            }
            Self::Circuit(vars) => positions(vars, values).is_some_and(|next| is_circuit(&next)),
            Self::Subcircuit(vars) => {
                positions(vars, values).is_some_and(|next| is_subcircuit(&next))
            }
            Self::Inverse([one, other]) => undoes(one, other, values) && undoes(other, one, values),
            Self::Disjunctive { starts, durations } => {
                let mut spans: Vec<_> =
                    starts.iter().map(of).zip(durations.iter().map(of)).collect();
                spans.sort_unstable();
                spans.iter().all(|span| span.1 >= 0)
                    && spans.windows(2).all(|pair| pair[0].0 + pair[0].1 <= pair[1].0)
            }
            Self::Cumulative(cumulative) => cumulative.holds(values),
            Self::Reachable(graph) => graph.connected_arcs(values).is_some(),
            Self::Dag(graph) => graph.is_dag(values),
            Self::Partition(partition) => partition.holds(values),
            Self::Subtree(subtree) => subtree.holds(values),
        }
    }
}

impl Linear {
    fn is_true(&self, values: &[i64]) -> bool {
        let terms = self.terms.iter().map(|&(a, var)| i128::from(a) * i128::from(values[var]));
        let order = terms.sum::<i128>().cmp(&self.constant.into());
        match self.relation {
            Relation::Eq => order.is_eq(),
            Relation::Ne => order.is_ne(),
            Relation::Lt => order.is_lt(),
            Relation::Le => order.is_le(),
            Relation::Gt => order.is_gt(),
            Relation::Ge => order.is_ge(),
        }
    }
}

impl Operation {
    fn apply(self, x: i64, y: i64) -> Option<i64> {
        match self {
            Self::Times => x.checked_mul(y),
            Self::Divide => x.checked_div(y),
            Self::Remainder => x.checked_rem(y),
            Self::Power => match (x, y) {
                (_, 0) | (1, _) => Some(1),
                (-1, _) => Some(if y % 2 == 0 { 1 } else { -1 }),
                (0, ..0) => None,
                (0, _) | (_, ..0) => Some(0),
                _ => x.checked_pow(y.try_into().ok()?),
            },
        }
    }
}

fn is_circuit(next: &[usize]) -> bool {
    let mut walk = std::iter::successors(next.first(), |&&node| next.get(node)).take(next.len());
    next.is_empty() || next.len() > 1 && walk.position(|&node| node == 0) == Some(next.len() - 1)
}

fn is_subcircuit(next: &[usize]) -> bool {
    let members: Vec<usize> = (0..next.len()).filter(|&node| next[node] != node).collect();
    let Some(&first) = members.first() else { return true };
    let mut walk =
        std::iter::successors(Some(next[first]), |&node| Some(next[node])).take(next.len());
    walk.position(|node| node == first) == Some(members.len() - 1)
}

/// Whether each variable of one list names a variable of the other that names it back.
fn undoes(
    (one, first): &(Vec<VarId>, i64),
    (other, second): &(Vec<VarId>, i64),
    values: &[i64],
) -> bool {
    one.iter().zip(*first..).all(|(&var, number)| {
        let named = usize::try_from(values[var] - second).ok().and_then(|at| other.get(at));
        named.is_some_and(|&back| values[back] == number)
    })
}

impl Cumulative {
    fn holds(&self, values: &[i64]) -> bool {
        let mut events = Vec::new();
        for ((&start, &duration), &usage) in
            self.starts.iter().zip(&self.durations).zip(&self.usages)
        {
            let [start, duration, usage] =
                [start, duration, usage].map(|var| i128::from(values[var]));
            if duration < 0 || usage < 0 {
                return false;
            }
            events.extend([(start, usage), (start + duration, -usage)]);
        }
        events.sort_unstable();
        let mut room = i128::from(values[self.capacity]);
        room >= 0
            && events.into_iter().all(|(_, usage)| {
                room -= usage;
                room >= 0
            })
    }
}

/// How many nodes these arcs reach from the open ones.
fn reached(
    order: usize,
    arcs: impl Iterator<Item = (usize, usize)>,
    mut open: Vec<usize>,
) -> usize {
    let mut heads = vec![Vec::new(); order];
    arcs.for_each(|(tail, head)| heads[tail].push(head));
    let mut seen = vec![false; order];
    while let Some(node) = open.pop() {
        seen[node] = true;
        open.append(&mut heads[node]);
    }
    seen.into_iter().filter(|&seen| seen).count()
}

impl Partition {
    fn holds(&self, values: &[i64]) -> bool {
        let Some(fathers) = positions(&self.fathers, values) else { return false };
        let order = fathers.len();
        let roots: Vec<usize> = (0..order).filter(|&node| fathers[node] == node).collect();
        let picks = (0..order).map(|node| node * order + fathers[node]);
        roots.len() as i64 == values[self.trees]
            && reached(order, fathers.iter().copied().zip(0..), roots) == order
            && self.cost.as_ref().is_none_or(|cost| cost.matches(picks, values))
    }
}

impl Cost {
    fn matches(&self, picks: impl Iterator<Item = usize>, values: &[i64]) -> bool {
        picks.map(|pick| self.weights[pick]).sum::<i64>() == values[self.total]
    }
}

impl Subgraph {
    fn chosen_edges(&self, values: &[i64]) -> impl Iterator<Item = usize> {
        (0..self.edges.len()).filter(move |&edge| values[self.edges[edge]] == 1)
    }

    fn chosen_nodes(&self, values: &[i64]) -> impl Iterator<Item = usize> {
        (0..self.nodes.len()).filter(move |&node| values[self.nodes[node]] == 1)
    }

    fn arcs(&self, values: &[i64]) -> Option<Vec<(usize, usize)>> {
        self.chosen_edges(values).map(|edge| self.ends[edge]).collect()
    }

    /// The chosen node that a variable names.
    fn node_at(&self, var: VarId, values: &[i64]) -> Option<usize> {
        position(values[var], self.nodes.len()).filter(|&node| values[self.nodes[node]] == 1)
    }

    /// The chosen edges, if they join chosen nodes and reach them all from the root.
    fn connected_arcs(&self, values: &[i64]) -> Option<Vec<(usize, usize)>> {
        let first = || self.chosen_nodes(values).next();
        let (root, arcs) =
            (self.root.map_or_else(first, |var| self.node_at(var, values))?, self.arcs(values)?);
        let reversed = arcs.iter().filter(|_| !self.directed).map(|&(from, to)| (to, from));
        let count = reached(self.nodes.len(), arcs.iter().copied().chain(reversed), vec![root]);
        let is_in = |node: usize| values[self.nodes[node]] == 1;
        let is_closed = arcs.iter().all(|&(from, to)| is_in(from) && is_in(to));
        (is_closed && count == self.chosen_nodes(values).count()).then_some(arcs)
    }

    /// Taking away the arcs from nodes that no arc enters leaves none.
    fn is_dag(&self, values: &[i64]) -> bool {
        let Some(arcs) = self.arcs(values) else { return false };
        let (mut heads, mut entering) =
            (vec![Vec::new(); self.nodes.len()], vec![0; self.nodes.len()]);
        for &(from, to) in &arcs {
            heads[from].push(to);
            entering[to] += 1;
        }
        let mut sources: Vec<usize> =
            (0..heads.len()).filter(|&node| entering[node] == 0).collect();
        while let Some(node) = sources.pop() {
            for &head in &heads[node] {
                entering[head] -= 1;
                sources.extend((entering[head] == 0).then_some(head));
            }
        }
        arcs.iter().all(|&(_, to)| entering[to] == 0 && values[self.nodes[to]] == 1)
    }
}

impl Subtree {
    fn holds(&self, values: &[i64]) -> bool {
        let graph = &self.graph;
        let Some(arcs) = graph.connected_arcs(values) else { return false };
        let node_at = |var| graph.node_at(var, values);
        graph.chosen_nodes(values).count() == arcs.len() + 1
            && self.target.is_none_or(|var| {
                let ends = graph.root.and_then(node_at).zip(node_at(var));
                ends.is_some_and(|ends| is_path(graph.nodes.len(), &arcs, ends.into()))
            })
            && self
                .cost
                .as_ref()
                .is_none_or(|cost| cost.matches(graph.chosen_edges(values), values))
    }
}

/// Whether a tree is a path between these ends.
fn is_path(order: usize, edges: &[(usize, usize)], ends: [usize; 2]) -> bool {
    let mut degrees = vec![0; order];
    edges.iter().flat_map(|&(from, to)| [from, to]).chain(ends).for_each(|node| degrees[node] += 1);
    degrees.into_iter().all(|degree| degree == 0 || degree == 2)
}
