//! Verifies a solution by the definitions of the constraints. It shares no code with the
//! propagators.

use super::Program;
use super::program::{
    Constraint, Cost, Linear, Operation, Partition, Subtree, VarId, set_contains,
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

impl Subtree {
    fn holds(&self, values: &[i64]) -> bool {
        let order = self.nodes.len();
        let is_in = |node: &usize| values[self.nodes[*node]] == 1;
        let node_at = |var: VarId| position(values[var], order).filter(is_in);
        let chosen = (0..self.edges.len()).filter(|&edge| values[self.edges[edge]] == 1);
        let arcs: Option<Vec<_>> = chosen.clone().map(|edge| self.ends[edge]).collect();
        let root = self.root.map_or_else(|| (0..order).find(is_in), node_at);
        let (Some(arcs), Some(root)) = (arcs, root) else { return false };

        let reversed = arcs.iter().filter(|_| !self.directed).map(|&(from, to)| (to, from));
        (0..order).filter(is_in).count() == arcs.len() + 1
            && arcs.iter().all(|(from, to)| is_in(from) && is_in(to))
            && reached(order, arcs.iter().copied().chain(reversed), vec![root]) == arcs.len() + 1
            && self.target.is_none_or(|var| {
                node_at(var).is_some_and(|end| is_path(order, &arcs, [root, end]))
            })
            && self.cost.as_ref().is_none_or(|cost| cost.matches(chosen, values))
    }
}

/// Whether a tree is a path between these ends.
fn is_path(order: usize, edges: &[(usize, usize)], ends: [usize; 2]) -> bool {
    let mut degrees = vec![0; order];
    edges.iter().flat_map(|&(from, to)| [from, to]).chain(ends).for_each(|node| degrees[node] += 1);
    degrees.into_iter().all(|degree| degree == 0 || degree == 2)
}
