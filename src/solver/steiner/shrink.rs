//! The loop of reductions: the cheap ones to their fixpoint, then dual ascents at a few roots, for as
//! long as that removes a fair share of the edges.

use super::ascent::Ascent;
use super::blocks::{Block, blocks};
use super::network::{Network, Step, Tree};
use super::translation::{Extract, whole};
use super::trees::good_tree;
use super::walks::Walks;
use super::{Effort, Reducer, local_tests, regions};
use crate::graph::Node;
use crate::solver::SolveError;
use crate::stop::spent;

/// Another round follows one that removed a fiftieth of the edges.
const WORTHWHILE: usize = 50;
const ROOTS_PER_ROUND: usize = 4;
/// No round begins after so many steps, which take a second or two.
const MOST_STEPS: u64 = 400_000_000;

/// The support of an ascent is searched for as long as the loop has run, up to so many steps.
const STEPS_ON_A_SUPPORT: u64 = 30_000_000;

type Test<'a> = &'a dyn Fn(&mut Network, &mut Walks);

/// What is left of a network.
pub(super) struct Remainder {
    /// For its trees that beat the best so far.
    pub(super) bound: i64,
    /// A terminal, or else the node whose trees have the least bound.
    pub(super) root: Node,
}

impl Reducer<'_> {
    /// `None` if no tree of the network beats the best so far.
    pub(super) fn shrink(
        &mut self,
        network: &mut Network,
    ) -> Result<Option<Remainder>, SolveError> {
        let (first_step, mut walks) = (spent(), Walks::new(network.order()));
        let (last_step, mut bound) = (first_step + MOST_STEPS, i64::MIN);
        // Once the reductions stall, only a better tree helps them on.
        let mut has_stalled = false;
        loop {
            let (edges, to_beat) = (network.edge_count(), self.to_beat);
            if !has_stalled {
                self.apply_alternatives(network, &mut walks, last_step)?;
            }
            let mut best: Option<Remainder> = None;
            for index in 0..ROOTS_PER_ROUND.min(network.terminal_count().max(1)) {
                let effort = (spent() - first_step).clamp(1 << 20, STEPS_ON_A_SUPPORT);
                let searches = has_stalled && index == 0;
                let Some(found) = self.ascend(network, if searches { effort } else { 0 })? else {
                    return Ok(None);
                };
                best = best.filter(|best| best.bound > found.bound).or(Some(found));
                self.apply_local_tests(network)?;
                if spent() > last_step {
                    break;
                }
            }
            let Some(Remainder { bound: of_round, root }) = best else { return Ok(None) };
            bound = bound.max(of_round);
            log::debug!("{} edges are left, and the scores from {bound}", network.edge_count());
            let is_stalled = edges.saturating_sub(network.edge_count()) <= edges / WORTHWHILE;
            if bound >= self.to_beat {
                return Ok(None);
            } else if (is_stalled && has_stalled && self.to_beat == to_beat) || spent() > last_step
            {
                let is_fit = network.has_node(root)
                    && (network.is_terminal(root) || network.terminal_count() == 0);
                let root = Some(root)
                    .filter(|_| is_fit)
                    .or(network.nodes().max_by_key(|&node| network.worth(node)));
                return Ok(root.map(|root| Remainder { bound, root }));
            }
            has_stalled = is_stalled;
        }
    }

    fn apply_local_tests(&mut self, network: &mut Network) -> Result<(), SolveError> {
        let mut ending = Ok(());
        local_tests::apply(network, |network, node| {
            if ending.is_ok() {
                ending = self.offer(network, &Tree { nodes: vec![node], edges: Vec::new() });
            }
        });
        ending
    }

    /// The reductions that show another tree to be no worse.
    fn apply_alternatives(
        &mut self,
        network: &mut Network,
        walks: &mut Walks,
        last_step: u64,
    ) -> Result<(), SolveError> {
        let dearest = self.source.total;
        loop {
            let before = network.edge_count();
            let tests: [Test<'_>; 5] = [
                &|network, _| regions::remove_long_edges(network),
                &|network, walks| walks.remove_long_edges(network),
                &|network, walks| walks.take_nearest(network),
                &|network, _| regions::take_short_links(network),
                &|network, walks| walks.bypass_forks(network, dearest),
            ];
            for test in tests {
                self.apply_local_tests(network)?;
                test(network, walks);
            }
            self.apply_local_tests(network)?;
            if before.saturating_sub(network.edge_count()) <= before / WORTHWHILE
                || spent() > last_step
            {
                return Ok(());
            }
        }
    }

    /// One ascent, a tree on its support, which it searches for so many steps, and its reductions.
    fn ascend(
        &mut self,
        network: &mut Network,
        steps: u64,
    ) -> Result<Option<Remainder>, SolveError> {
        let terminals: Vec<Node> = network.terminals().collect();
        let chosen = (!terminals.is_empty()).then(|| terminals[self.random.index(terminals.len())]);
        let Some(ascent) = Ascent::new(network, chosen, |_, _| {}) else { return Ok(None) };
        let prized = network.nodes().filter(|&node| network.worth(node) > 0);
        let likeliest =
            || prized.min_by_key(|&node| (ascent.bound_with(node), -network.prize(node)));
        let Some(root) = chosen.or_else(likeliest) else { return Ok(None) };
        let support = ascent.support(network);
        let length = |step: &Step| support[step.edge].then(|| step.cost + network.toll(step.to));
        good_tree(network, root, length).iter().try_for_each(|tree| self.offer(network, tree))?;
        if steps > 0 && ascent.bound_with(root) < self.to_beat {
            let mut part = network.clone();
            part.keep_edges(&support);
            part.make_terminal(root);
            self.apply_alternatives(&mut part, &mut Walks::new(network.order()), spent() + steps)?;
            let root = part.terminals().next().unwrap_or(root);
            self.search(&mut part, root, Effort::Steps(steps))?;
        }
        let bound = ascent.bound_with(root);
        ascent.reduce(network, root, self.to_beat);
        Ok((bound < self.to_beat).then_some(Remainder { bound, root }))
    }

    /// Solves apart the small blocks that hang on a single node, and folds each into that node. Drops
    /// what the root does not reach. Says whether that leaves every terminal.
    pub(super) fn fold_blocks(
        &mut self,
        network: &mut Network,
        root: Node,
    ) -> Result<bool, SolveError> {
        let blocks = blocks(network, root);
        let mut is_reached = vec![false; network.order()];
        blocks
            .iter()
            .flat_map(|block| &block.nodes)
            .chain([&root])
            .for_each(|&node| is_reached[node] = true);
        if network.terminals().any(|node| !is_reached[node]) {
            return Ok(false);
        }
        network
            .all_nodes()
            .filter(|&node| !is_reached[node])
            .for_each(|node| network.remove_node(node));
        let largest = (0..blocks.len()).max_by_key(|&at| blocks[at].nodes.len());
        // A block that stays keeps those that it hangs on.
        let mut holds_more = vec![false; network.order()];
        for (at, block) in blocks.into_iter().enumerate() {
            let is_end = Some(at) != largest && block.nodes.iter().all(|&node| !holds_more[node]);
            holds_more[block.gate] |= !(is_end && self.fold(network, &block)?);
        }
        Ok(true)
    }

    fn fold(
        &mut self,
        network: &mut Network,
        Block { gate, nodes }: &Block,
    ) -> Result<bool, SolveError> {
        let Some(extract) = Extract::new(network, [&[*gate], &nodes[..]].concat()) else {
            return Ok(false);
        };
        let Some(forest) = self.solve_briefly(&extract.instance)? else { return Ok(false) };
        if nodes.iter().any(|&node| network.is_terminal(node)) {
            network.make_terminal(*gate);
        }
        let tree = extract.tree(network, &forest);
        network.attach(*gate, extract.prizes - whole(forest.cost()), tree.parts());
        nodes.iter().for_each(|&node| network.remove_node(node));
        Ok(true)
    }
}
