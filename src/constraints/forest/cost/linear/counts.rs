//! The rows that count: the trees, and each node's children.

use super::columns::{Columns, Pick};
use crate::constraints::forest::ChildRanges;
use crate::constraints::forest::cost::CostModel;
use crate::engine::State;
use crate::graph::Node;
use crate::lp::Row;

pub(super) fn rows<'a>(
    costs: &'a CostModel,
    state: &'a State,
    columns: &'a Columns,
) -> impl Iterator<Item = Row> + 'a {
    let forest = &costs.forest;
    let range = [state.min(forest.trees), state.max(forest.trees)];
    let trees = columns.row(forest.nodes(), range, |pick| (pick.father == Some(pick.node)).into());
    let children = costs.limits.iter().flat_map(move |limits| {
        forest.nodes().flat_map(move |node| {
            let count = [state.min(limits.counts[node]), state.max(limits.counts[node])];
            of_children(costs, columns, node, limits.ranges[node], count)
        })
    });
    children.chain([trees])
}

/// A node and those that may pick it, in increasing order.
pub(super) fn with_predecessors(costs: &CostModel, node: Node) -> Vec<Node> {
    let mut nodes = [costs.forest.predecessors.of(node), &[node]].concat();
    nodes.sort();
    nodes.dedup();
    nodes
}

/// The children, less the limit that goes with the node's own pick.
fn of_children(
    costs: &CostModel,
    columns: &Columns,
    node: Node,
    ChildRanges { as_root, as_child }: ChildRanges,
    [fewest, most]: [i64; 2],
) -> Vec<Row> {
    let limits = |father: Option<Node>| {
        let (min, max) = father.map_or((0, 0), |up| if up == node { as_root } else { as_child });
        [min.max(fewest), max.min(most)].map(|limit| limit as i32)
    };
    let row = |side: usize, range| {
        columns.row(with_predecessors(costs, node), range, |pick: &Pick| {
            if pick.node == node {
                -limits(pick.father)[side]
            } else {
                (pick.father == Some(node)).into()
            }
        })
    };
    if columns.fathers(node).map(limits).all(|[least, most]| least == most) {
        return vec![row(0, [0, 0])];
    }
    let needs_some = columns.fathers(node).any(|father| limits(father)[0] > 0);
    needs_some.then(|| row(0, [0, i64::MAX])).into_iter().chain([row(1, [i64::MIN, 0])]).collect()
}
