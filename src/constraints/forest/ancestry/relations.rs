//! How each node stands to a block of up to 64 others, a bit for each, and the arcs that this
//! rules out.

use crate::constraints::forest::ForestVars;
use crate::constraints::forest::live_graph::LiveGraph;
use crate::engine::{Conflict, State};
use crate::graph::{Agenda, Node};
use crate::stop::spend;

/// What is known of who lies above whom.
pub(super) struct Order {
    /// Pairs of a node and an ancestor that it has if it is in the forest. Those that lead up from
    /// a node come before those that lead up to it.
    steps: Vec<(Node, Node)>,
    incomparable: Vec<(Node, Node)>,
    paths: bool,
}

impl Order {
    /// Fails if the precedences and the dominators form a cycle.
    pub(super) fn new(
        live: &LiveGraph,
        precedes: &[(Node, Node)],
        incomparable: Vec<(Node, Node)>,
        paths: bool,
    ) -> Result<Self, Conflict> {
        let nodes = (0..live.is_in.len()).map(Node::new);
        let dominated = nodes.clone().filter_map(|n| Some((n, live.dominators.immediate(n)?)));
        let pairs: Vec<_> = dominated.chain(precedes.iter().copied()).collect();
        // Linked lists of the pairs that lead up to each node.
        let mut first = vec![None; nodes.len()];
        let mut waiting = vec![0_u32; nodes.len()];
        let mut next = Vec::with_capacity(pairs.len());
        for (position, &(below, above)) in pairs.iter().enumerate() {
            next.push(first[above].replace(position));
            waiting[below] += 1;
        }
        let mut ready: Vec<Node> = nodes.filter(|&node| waiting[node] == 0).collect();
        let mut steps = Vec::with_capacity(pairs.len());
        while let Some(above) = ready.pop() {
            for position in std::iter::successors(first[above], |&position| next[position]) {
                let below = pairs[position].0;
                steps.push((below, above));
                waiting[below] -= 1;
                if waiting[below] == 0 {
                    ready.push(below);
                }
            }
        }
        if steps.len() < pairs.len() {
            Err(Conflict)
        } else {
            Ok(Self { steps, incomparable, paths })
        }
    }
}

/// The nodes of the block, by how they stand to one node if it is in the forest.
#[derive(Clone, Copy, Default)]
struct Kinship {
    itself: u64,
    /// Its sure proper ancestors.
    above: u64,
    /// Its sure proper descendants.
    below: u64,
    /// Those that are neither itself nor its ancestors.
    not_above: u64,
    /// Those that may be itself or its ancestors.
    maybe_above: u64,
    /// Among paths, those that may be itself or its descendants.
    maybe_below: u64,
}

pub(super) struct Relations {
    kinships: Vec<Kinship>,
    agenda: Agenda,
}

impl Relations {
    pub(super) const BLOCK: usize = u64::BITS as usize;

    pub(super) fn new(order: usize) -> Self {
        Self { kinships: vec![Kinship::default(); order], agenda: Agenda::new(order) }
    }

    pub(super) fn compute(&mut self, block: &[Node], order: &Order, live: &LiveGraph) {
        self.kinships.fill(Kinship::default());
        for (bit, &node) in block.iter().enumerate() {
            let own = &mut self.kinships[node];
            (own.itself, own.maybe_above, own.maybe_below) = (1 << bit, 1 << bit, 1 << bit);
        }
        spend(3 * order.steps.len() + order.incomparable.len());
        self.close(order, live);
        self.spread(
            block,
            |node| live.children(node),
            |father, child| {
                let gained =
                    father.maybe_above & !(child.maybe_above | child.below | child.not_above);
                child.maybe_above |= gained;
                gained != 0
            },
        );
        if order.paths {
            let fathers = |node| live.graph.successors(node).iter().copied();
            self.spread(block, fathers, |child, father| {
                let gained = child.maybe_below & !(father.maybe_below | father.above);
                father.maybe_below |= gained;
                gained != 0
            });
        }
    }

    /// The transitive closure of the order, and the incomparabilities that it passes on.
    fn close(&mut self, order: &Order, live: &LiveGraph) {
        let kinships = &mut self.kinships;
        for &(one, other) in &order.incomparable {
            kinships[one].not_above |= kinships[other].itself;
            kinships[other].not_above |= kinships[one].itself;
        }
        // What is incomparable with an ancestor is incomparable with the node.
        for &(below, above) in &order.steps {
            let upper = kinships[above];
            kinships[below].above |= upper.above | upper.itself;
            kinships[below].not_above |= upper.not_above;
        }
        for &(below, above) in order.steps.iter().rev().filter(|step| live.is_in[step.0]) {
            let lower = kinships[below];
            kinships[above].below |= lower.below | lower.itself;
            kinships[above].not_above |= lower.not_above;
        }
        // What is incomparable with one node of a path is off that path altogether.
        for &(below, above) in order.steps.iter().filter(|_| order.paths) {
            kinships[below].not_above |= kinships[above].not_above;
        }
    }

    /// Passes bits from the block to neighbours, for as long as `pass` says that one gained any.
    fn spread<Neighbours: Iterator<Item = Node>>(
        &mut self,
        block: &[Node],
        neighbours: impl Fn(Node) -> Neighbours,
        pass: impl Fn(&Kinship, &mut Kinship) -> bool,
    ) {
        block.iter().for_each(|&node| self.agenda.push(node));
        while let Some(node) = self.agenda.pop() {
            let source = self.kinships[node];
            spend(2 + neighbours(node).count());
            for neighbour in neighbours(node) {
                if pass(&source, &mut self.kinships[neighbour]) {
                    self.agenda.push(neighbour);
                }
            }
        }
    }

    pub(super) fn filter(
        &self,
        state: &mut State,
        forest: &ForestVars,
        order: &Order,
    ) -> Result<(), Conflict> {
        for node in forest.nodes() {
            let child = self.kinships[node];
            if child.not_above & (child.above | child.itself) != 0 {
                forest.stays_out(node).impose(state)?;
            }
            forest.retain(state, node, |_, father| {
                if father == node {
                    return child.above == 0;
                }
                let father = &self.kinships[father];
                let (from_father_up, from_child_down) =
                    (father.above | father.itself, child.below | child.itself);
                let reversed = from_father_up & from_child_down;
                let skipped = child.above & father.below;
                let in_line = from_father_up & child.not_above;
                let lost_above = child.above & !father.maybe_above;
                let lost_below = father.below & !child.maybe_below;
                let joined = from_child_down & father.not_above;
                reversed | skipped | in_line | lost_above == 0
                    && (!order.paths || lost_below | joined == 0)
            })?;
        }
        Ok(())
    }
}
