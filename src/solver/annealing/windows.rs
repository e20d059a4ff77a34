//! Where a cooling works. A large forest is cooled one neighbourhood at a time: each keeps what it
//! gains, stays in the cache, and has few enough breaches of the rules to mend them all at once.

use super::current::Current;
use crate::graph::Node;
use crate::random::Random;

/// A forest of at most so many nodes is cooled whole.
const SMALL: usize = 400;
/// How many of its nearest nodes a window grows to from each of its own.
const REACH: usize = 6;
const PASSING: usize = 8;

pub(super) struct Windows {
    pub(super) nodes: Vec<Node>,
    /// The passes over the whole forest so far, the current one included.
    pub(super) sweeps: u64,
    /// The centres left in this sweep.
    centres: Vec<Node>,
    /// The last sweep that had each node well inside a window, and the last window that had it.
    covered: Vec<u64>,
    entered: Vec<u64>,
    count: u64,
    /// Summed over the windows so far.
    inside_less_rim: i64,
}

impl Windows {
    pub(super) fn new(order: usize) -> Self {
        let (nodes, centres) = Default::default();
        Self {
            nodes,
            sweeps: 0,
            centres,
            covered: vec![0; order],
            entered: vec![0; order],
            count: 0,
            inside_less_rim: 0,
        }
    }

    pub(super) fn is_whole(&self) -> bool {
        self.nodes.len() == self.covered.len()
    }

    /// Windows have had more of an inside than of a rim, as they do not in a random graph.
    fn has_locality(&self) -> bool {
        self.count < 4 || self.inside_less_rim >= 0
    }

    pub(super) fn open_whole(&mut self) {
        self.sweeps += 1;
        self.centres.clear();
        self.nodes = (0..self.covered.len()).map(Node::new).collect();
    }

    pub(super) fn open_next(
        &mut self,
        current: &mut Current<'_>,
        size: usize,
        random: &mut Random,
    ) {
        let in_forest = self.covered.len() - current.counts[current.arcs.out] as usize;
        if in_forest <= SMALL || !self.has_locality() {
            return self.open_whole();
        }
        while self.centres.pop_if(|&mut centre| self.covered[centre] == self.sweeps).is_some() {}
        if self.centres.is_empty() {
            self.sweeps += 1;
            self.centres.extend(
                current.arcs.nodes().filter(|&node| current.fathers[node] != current.arcs.out),
            );
            random.shuffle(&mut self.centres);
        }
        let mut room = size + random.index(size);
        self.count += 1;
        self.nodes.clear();
        self.nodes.extend(self.centres.pop().inspect(|&centre| self.entered[centre] = self.count));
        let mut next = 0;
        while let Some(&node) = self.nodes.get(next).filter(|_| room > 0) {
            (next, self.covered[node]) = (next + 1, self.sweeps);
            let near = current.arcs.nearest(node).iter().take(REACH).map(|pick| pick.0);
            for other in near.chain(current.children.of(node).iter().take(REACH).copied()) {
                if other < current.arcs.top
                    && std::mem::replace(&mut self.entered[other], self.count) != self.count
                {
                    self.nodes.push(other);
                    room = room
                        .saturating_sub(usize::from(current.fathers[other] != current.arcs.out));
                }
            }
        }
        current.steps += 8 * self.nodes.len() as u64;
        self.inside_less_rim += 2 * next as i64 - self.nodes.len() as i64;
    }

    /// The nodes elsewhere whose long picks pass this window with the least detour. Between points,
    /// such a pick can take in a node for next to nothing, though it is on no list of near ones.
    pub(super) fn passing(&self, current: &mut Current<'_>, long: f64) -> Vec<Node> {
        if current.arcs.complete.is_none() || current.loads.is_none() {
            return Vec::new();
        }
        let (arcs, centre) = (&current.arcs, self.nodes[0]);
        let detour = |node: Node| {
            let father = Some(current.fathers[node]).filter(|&father| father < arcs.top)?;
            Some((
                arcs.price(node, centre)? + arcs.price(centre, father)? - current.prices[node],
                node,
            ))
        };
        let nodes = arcs.nodes().filter(|&node| current.prices[node] as f64 > long);
        let mut detours: Vec<_> = nodes.filter_map(detour).collect();
        current.steps += (arcs.order() / 4 + 8 * detours.len()) as u64;
        detours.sort_unstable();
        detours.into_iter().take(PASSING).map(|(_, node)| node).collect()
    }
}
