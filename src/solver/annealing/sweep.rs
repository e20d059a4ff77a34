//! A first forest under capacities with next to no crossing, by Gillett and Miller's sweep.
//!
//! The nodes round each root are cut into wedges that one branch can hold, and each wedge gets its
//! minimum spanning tree. That takes O(nodes × (log nodes + the size of a wedge)).

use super::arcs::Arcs;
use super::savings::takes_every_root;
use crate::graph::Node;
use crate::solver::limits::Limits;
use crate::stop::{Metered, spend};

/// How many directions are worth starting from.
pub(super) const STARTS: usize = 8;
const LARGEST_WEDGE: usize = 256;

/// `None` unless every node has a position, and each wedge is connected and has a pick of its root.
pub(super) fn sweep(arcs: &Arcs<'_>, limits: &Limits, start: usize) -> Option<Vec<Node>> {
    takes_every_root(arcs, limits).then_some(())?;
    let mut around = Vec::new();
    for node in arcs.nodes().metered(30).filter(|&node| arcs.price(node, arcs.top).is_none()) {
        let root = arcs.gate(node)?.0;
        let [(x, y), (root_x, root_y)] =
            [arcs.instance.positions[node]?, arcs.instance.positions[root]?];
        around.push((root, bearing(x - root_x, y - root_y), node));
    }
    around.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));

    let (mut fathers, mut wedge) = (vec![arcs.top; arcs.order()], Vec::new());
    for circle in around.chunk_by_mut(|a, b| a.0 == b.0) {
        let (root, mut load) = (circle[0].0, 0);
        circle.rotate_left(circle.len() * start / STARTS);
        for &(_, _, node) in &*circle {
            let demand = arcs.instance.demands[node];
            if !wedge.is_empty() && load + demand > limits.load_as_child(node).max {
                span(arcs, root, &mut wedge, &mut fathers)?;
                load = 0;
            }
            wedge.push(node);
            load += demand;
        }
        span(arcs, root, &mut wedge, &mut fathers)?;
    }
    Some(fathers)
}

/// Grows with the angle of a direction. Unlike the angle, it is the same on every machine.
fn bearing(x: f64, y: f64) -> f64 {
    let rise = y / (x.abs() + y.abs()).max(f64::MIN_POSITIVE);
    if x < 0.0 { 2.0 - rise } else { rise }
}

/// Empties the wedge into one branch, by Prim's algorithm.
fn span(arcs: &Arcs<'_>, root: Node, wedge: &mut Vec<Node>, fathers: &mut [Node]) -> Option<()> {
    (wedge.len() <= LARGEST_WEDGE).then_some(())?;
    let price = |node, father| arcs.price(node, father).unwrap_or(i64::MAX);
    let mut waiting: Vec<_> = wedge.drain(..).map(|node| (price(node, root), node, root)).collect();
    while let Some(next) = (0..waiting.len()).min_by_key(|&place| waiting[place]) {
        spend(10 * waiting.len());
        let (paid, node, father) = waiting.swap_remove(next);
        fathers[node] = Some(father).filter(|_| paid != i64::MAX)?;
        for pick in &mut waiting {
            let below = (price(pick.1, node), pick.1, node);
            *pick = if father == root { below } else { below.min(*pick) };
        }
    }
    Some(())
}
