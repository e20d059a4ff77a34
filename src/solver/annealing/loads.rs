//! The loads of a changing forest, at O(depth) for each changed pick.

use super::arcs::Arcs;
use super::penalties::distance;
use crate::graph::Node;
use crate::problem::Range;
use crate::solver::limits::Limits;

pub(super) struct Loads {
    /// The range of each node as a child, and as a root.
    ranges: Vec<[Range; 2]>,
    /// Large demands count in steps of `2^shift`.
    shift: u32,
    pub(super) typical_demand: f64,
    top: Node,
    out: Node,
    fathers: Vec<Node>,
    loads: Vec<u64>,
    /// Earlier fathers and loads since the last commit.
    log: Vec<(Node, Node, u64)>,
}

impl Loads {
    /// With every node out; `None` if no rule speaks of loads.
    pub(super) fn new(arcs: &Arcs<'_>, limits: &Limits) -> Option<Self> {
        limits.load.as_ref().or(limits.capacity.as_ref())?;
        let ranges =
            arcs.nodes().map(|node| [limits.load_as_child(node), limits.load_as_root(node)]);
        let loads = arcs.instance.demands.clone();
        let mean = (loads.iter().sum::<u64>() / loads.len() as u64).max(1);
        let shift = mean.ilog2().saturating_sub(10);
        Some(Self {
            ranges: ranges.collect(),
            shift,
            typical_demand: (mean >> shift) as f64,
            top: arcs.top,
            out: arcs.out,
            fathers: vec![arcs.out; loads.len()],
            loads,
            log: Vec::new(),
        })
    }

    #[inline]
    fn excess(&self, node: Node) -> i64 {
        let father = self.fathers[node];
        let range = self.ranges[node][usize::from(father == self.top)];
        if father == self.out { 0 } else { distance(range, self.loads[node], self.shift) }
    }

    #[inline]
    fn write(&mut self, node: Node, father: Node, load: u64) -> i64 {
        let before = self.excess(node);
        self.log.push((node, self.fathers[node], self.loads[node]));
        (self.fathers[node], self.loads[node]) = (father, load);
        self.excess(node) - before
    }

    /// Gives these nodes their new fathers, and returns the change in excess. It is quickest when
    /// old ancestors and new descendants come last.
    pub(super) fn apply(&mut self, changed: &[Node], fathers: &[Node]) -> i64 {
        let mut rise = 0;
        for &node in changed.iter().rev() {
            let load = self.loads[node];
            rise +=
                self.update_above(node, |above| above - load) + self.write(node, self.out, load);
        }
        for &node in changed.iter().rev() {
            let load = self.loads[node];
            rise += self.write(node, fathers[node], load)
                + self.update_above(node, |above| above + load);
        }
        rise
    }

    #[inline]
    fn update_above(&mut self, node: Node, update: impl Fn(u64) -> u64) -> i64 {
        let (mut above, mut rise) = (self.fathers[node], 0);
        while above < self.top {
            let next = self.fathers[above];
            rise += self.write(above, next, update(self.loads[above]));
            above = next;
        }
        rise
    }

    /// Keeps or takes back what was applied, and returns the steps that it took.
    pub(super) fn settle(&mut self, keep: bool) -> usize {
        let steps = self.log.len();
        if !keep {
            for &(node, father, load) in self.log.iter().rev() {
                (self.fathers[node], self.loads[node]) = (father, load);
            }
        }
        self.log.clear();
        steps
    }
}
