//! The arcs from each node of the forest up to its root are at most so long together.
//!
//! From the roots down, Dijkstra's algorithm gives each node's least distance. Negative lengths count
//! as 0 there, and are all taken off afterwards; along fixed arcs the distance is exact. From the
//! leaves up, a node's allowance passes to its dominator. An arc goes when its head's distance and
//! its own length pass its tail's allowance. A pass costs O(arcs log nodes).
//!
//! In the bound, a path that is too long lacks at least one of its arcs.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

use super::ForestVars;
use super::cost::{ArcRow, Separator, Share};
use super::live_graph::LiveGraph;
use crate::engine::{Conflict, Context, Model, Priority, Propagator, State, Subscriptions};
use crate::graph::{Digraph, Node};
use crate::stop::spend;

/// A longer path makes too weak a row.
const LONGEST_ROW: usize = 24;

impl Model {
    /// `limits` is by node. The magnitudes of any forest's lengths add up to at most 2^61.
    pub(crate) fn reach(
        &mut self,
        forest: &Rc<ForestVars>,
        limits: Vec<i64>,
        length: impl Fn(Node, Node) -> i64,
    ) {
        let graph = forest.graph.clone();
        let lengths = graph
            .arcs()
            .map(|(tail, head)| if tail == head { 0 } else { length(tail, head) })
            .collect();
        let mut paths = Paths { graph, lengths, limits, least: Vec::new() };
        let (distances, rebate) =
            paths.distances(&paths.graph, |node| forest.predecessors.of(node));
        paths.least =
            distances.into_iter().map(|distance| distance.saturating_sub(rebate)).collect();
        let paths = Rc::new(paths);
        forest.separators.borrow_mut().push(Rc::clone(&paths) as _);
        self.post(Reach { forest: Rc::clone(forest), paths });
    }
}

#[derive(Debug)]
struct Paths {
    graph: Digraph,
    /// By arc; 0 for a loop.
    lengths: Vec<i64>,
    limits: Vec<i64>,
    /// Each node's least distance in the whole digraph.
    least: Vec<i64>,
}

impl Paths {
    #[inline]
    fn length(&self, tail: Node, head: Node) -> i64 {
        self.graph.find_arc(tail, head).map_or(0, |arc| self.lengths[arc])
    }

    /// The distances with no length below 0, and the most that negative lengths can take off a path.
    fn distances<'a>(&self, live: &Digraph, tails: impl Fn(Node) -> &'a [Node]) -> (Vec<i64>, i64) {
        let (mut distances, mut rebates) = (vec![i64::MAX; live.order()], vec![0; live.order()]);
        let roots = live.nodes().filter(|&node| live.find_arc(node, node).is_some());
        let mut queue: BinaryHeap<_> = roots.map(|root| Reverse((0, root))).collect();
        queue.iter().for_each(|entry| distances[entry.0.1] = 0);
        while let Some(Reverse((distance, head))) = queue.pop() {
            if distance > distances[head] {
                continue;
            }
            for &tail in tails(head) {
                spend(4);
                let length = self.length(tail, head);
                rebates[tail] = rebates[tail].max(-length);
                if distance + length.max(0) < distances[tail] {
                    distances[tail] = distance + length.max(0);
                    queue.push(Reverse((distances[tail], tail)));
                }
            }
        }
        (distances, rebates.iter().sum())
    }
}

impl Separator for Paths {
    fn separate(&self, shares: &[Share], rows: &mut Vec<ArcRow>) {
        let mut likeliest: Vec<Option<&Share>> = vec![None; self.graph.order()];
        for arc in shares {
            likeliest[arc.tail] =
                likeliest[arc.tail].filter(|other| other.share >= arc.share).or(Some(arc));
        }
        for start in self.graph.nodes() {
            spend(4 * LONGEST_ROW);
            let (mut path, mut length, mut lack) = (Vec::new(), 0, 0.0);
            let upward = std::iter::successors(likeliest[start], |arc| likeliest[arc.head]);
            for &Share { tail, head, share } in upward.take(LONGEST_ROW) {
                lack += 1.0 - share;
                if lack >= 1.0 || path.contains(&(tail, head)) {
                    break;
                }
                path.push((tail, head));
                length += self.length(tail, head);
                if self.least[head].saturating_add(length) > self.limits[start] {
                    rows.push(ArcRow::at_most(path.len() as i64 - 1, path));
                    break;
                }
            }
        }
    }
}

struct Reach {
    forest: Rc<ForestVars>,
    paths: Rc<Paths>,
}

impl Reach {
    fn filter(&self, state: &mut State, live: &LiveGraph) -> Result<(), Conflict> {
        let (paths, top_down) = (&self.paths, live.dominators.top_down());
        let (shortest, rebate) =
            paths.distances(&live.graph, |node| live.dominators.predecessors().of(node));
        let mut least: Vec<i64> =
            shortest.iter().map(|distance| distance.saturating_sub(rebate)).collect();
        for &node in top_down {
            if let Some(father) = live.fixed[node] {
                least[node] = least[node].max(least[father] + paths.length(node, father));
            } else if live.graph.successors(node) == [node] {
                least[node] = 0;
            }
        }
        let mut allowances = paths.limits.clone();
        for &node in top_down.iter().rev().filter(|&&node| live.is_in[node]) {
            if let Some(above) = live.dominators.immediate(node) {
                let between = match live.fixed[node] {
                    Some(father) => paths.length(node, father),
                    None => shortest[node] - shortest[above] - rebate,
                };
                allowances[above] = allowances[above].min(allowances[node].saturating_sub(between));
            }
        }
        top_down.iter().try_for_each(|&node| {
            self.forest.retain(state, node, |_, head| {
                let above = if head == node { 0 } else { least[head] };
                above.saturating_add(paths.length(node, head)) <= allowances[node]
            })
        })
    }
}

impl Propagator for Reach {
    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        self.forest.watch(subscriptions);
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Result<(), Conflict> {
        context.interruptibly(|context| {
            let live = self.forest.live_graph(context)?;
            self.filter(context, &live)
        })
    }

    fn priority(&self) -> Priority {
        Priority::Global
    }
}
