//! The cuts that join each node to a root: some pick leaves any set that holds a node of the forest.
//!
//! Maximum flows find the broken ones. After each, the arcs across it count as full, so that the same
//! node gives several that share no arc (Koch and Martin's nested cuts). A little room on unused
//! arcs, their creep flow, favours the cuts with few arcs, which the program cannot dodge. A round costs a few short
//! searches for each node.

use std::rc::Rc;

use super::columns::{Columns, Pick, shares};
use super::counts::with_predecessors;
use crate::constraints::forest::cost::steiner::gather;
use crate::constraints::forest::cost::{CostModel, Share, ascent::Ascent};
use crate::engine::State;
use crate::graph::{Flows, Node};
use crate::lp::Row;
use crate::random::Random;
use crate::stop::spend;

const LEAST_VIOLATION: f64 = 1e-3;
const CREEP: f64 = 0.02;
/// The nested cuts of a round, shared among its sources.
const NESTED_CUTS: usize = 50;
/// The most entries in the cuts of a round, and in those of the dual ascent.
const MOST_ENTRIES: usize = 1_000_000;

pub(super) struct Connectivity {
    flows: Flows,
    /// A node that needs a child passes on what it gets, so it is no source.
    needs_child: Vec<bool>,
}

impl Connectivity {
    pub(super) fn new(costs: &CostModel) -> Self {
        let mut needs_child = vec![costs.leaves.is_some(); costs.forest.order()];
        costs.leaves.iter().flatten().for_each(|&leaf| needs_child[leaf] = false);
        Self { flows: Flows::default(), needs_child }
    }

    pub(super) fn separate(
        &mut self,
        costs: &CostModel,
        columns: &Columns,
        support: &[(Pick, f64)],
        creeping: &[[Node; 2]],
        random: &mut Random,
    ) -> Vec<Row> {
        let (order, arcs) = (costs.forest.order(), shares(support));
        let (mut presence, mut as_root) = (vec![0.0; order], vec![0.0; order]);
        for (pick, share) in support.iter().filter(|(pick, _)| pick.father.is_some()) {
            presence[pick.node] += share;
            as_root[pick.node] += if pick.head().is_none() { *share } else { 0.0 };
        }
        let mut rows = of_pairs(columns, &arcs, &presence);
        rows.extend(self.of_leaves(costs, columns, &arcs, &presence, &as_root));

        let exit = Node::new(order);
        self.flows.reset(order + 1, exit);
        arcs.iter().for_each(|arc| self.flows.add_arc(arc.tail, arc.head, arc.share));
        creeping.iter().for_each(|&[tail, head]| self.flows.add_arc(tail, head, CREEP));
        for root in costs.forest.nodes().filter(|&node| as_root[node] > 0.0) {
            self.flows.add_arc(root, exit, as_root[root]);
        }
        let is_source = |&node: &Node| presence[node] > LEAST_VIOLATION && !self.needs_child[node];
        let mut sources: Vec<Node> = costs.forest.nodes().filter(is_source).collect();
        random.shuffle(&mut sources);
        // A source that is served can be a sink only for those that ask no more.
        sources.sort_by_key(|&node| -(presence[node] / LEAST_VIOLATION).round() as i64);
        let mut entries = 0;
        for &source in &sources {
            let mut wanted = presence[source];
            for _ in 0..1 + NESTED_CUTS / sources.len() {
                wanted = self.flows.send(source, wanted, LEAST_VIOLATION);
                if wanted <= LEAST_VIOLATION || entries > MOST_ENTRIES {
                    break;
                }
                let row = self.cut_and_fill(columns, source, exit);
                entries += row.entries.len();
                rows.push(row);
            }
            self.flows.make_sink(source);
        }
        rows
    }

    fn cut_and_fill(&mut self, columns: &Columns, source: Node, exit: Node) -> Row {
        let mut members = self.flows.source_side().to_vec();
        members.sort_unstable();
        let row = leaving(columns, &members, source, |node| self.flows.is_on_source_side(node));
        let mut across: Vec<_> = row.entries.iter().map(|entry| columns.picks[entry.0]).collect();
        across.dedup_by_key(|pick| (pick.node, pick.father));
        for pick in across.iter().filter(|pick| pick.father.is_some()) {
            self.flows.add_arc(pick.node, pick.head().unwrap_or(exit), 1.0);
        }
        row
    }

    /// A node that may not be a leaf has a child if it has a father.
    fn of_leaves(
        &self,
        costs: &CostModel,
        columns: &Columns,
        arcs: &[Share],
        presence: &[f64],
        as_root: &[f64],
    ) -> Vec<Row> {
        let mut children = as_root.to_vec();
        arcs.iter().for_each(|arc| children[arc.head] += arc.share);
        let lacks = |&node: &Node| {
            self.needs_child[node] && children[node] + LEAST_VIOLATION < presence[node]
        };
        let row = |node| {
            columns.row(with_predecessors(costs, node), [1, i64::MAX], |pick| {
                if pick.node == node { pick.head().is_none() } else { pick.father == Some(node) }
                    .into()
            })
        };
        costs.forest.nodes().filter(lacks).map(row).collect()
    }
}

/// The two directions of an edge together are taken no more than either end.
fn of_pairs(columns: &Columns, arcs: &[Share], presence: &[f64]) -> Vec<Row> {
    spend(40 * arcs.len());
    let row = |(ends, share): ([Node; 2], f64)| {
        let end = if presence[ends[0]] < presence[ends[1]] { ends[0] } else { ends[1] };
        let counts = |pick: &Pick| match pick.father {
            None => pick.node == end,
            Some(_) => pick.head().is_some_and(|head| ends.contains(&head)),
        };
        let is_broken = share > presence[end] + LEAST_VIOLATION;
        is_broken.then(|| columns.row(ends, [i64::MIN, 1], |pick| counts(pick).into()))
    };
    Share::by_edge(arcs).into_iter().filter_map(row).collect()
}

/// A pick leaves the set, or its source stays out.
fn leaving(
    columns: &Columns,
    members: &[Node],
    source: Node,
    is_member: impl Fn(Node) -> bool,
) -> Row {
    columns.row(members.iter().copied(), [1, i64::MAX], |pick| {
        pick.father.map_or(pick.node == source, |up| up == pick.node || !is_member(up)).into()
    })
}

/// Where nodes may stay out, the cuts that a dual ascent pays for. They give the program its bound at
/// once, which would take many rounds.
pub(super) fn of_dual_ascent(costs: &Rc<CostModel>, state: &State, columns: &Columns) -> Vec<Row> {
    let (mut rows, mut entries) = (Vec::new(), 0);
    if costs.forest.has_optional_nodes {
        let (mut ascent, mut is_member) = (Ascent::new(costs), vec![false; costs.forest.order()]);
        gather(&mut ascent, costs, state);
        ascent.list_cuts(|members| {
            if members.len() > 1 && entries < MOST_ENTRIES {
                let mut sorted = members.to_vec();
                sorted.sort_unstable();
                sorted.iter().for_each(|&node| is_member[node] = true);
                let row = leaving(columns, &sorted, members[0], |node| is_member[node]);
                sorted.iter().for_each(|&node| is_member[node] = false);
                entries += row.entries.len();
                rows.push(row);
            }
        });
    }
    rows
}
