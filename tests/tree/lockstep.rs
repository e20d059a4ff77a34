//! `Witness` against `Dominator`, call by call, under hosts that decide and backtrack at random.

use std::collections::BTreeSet;

use treesolve::tree::{Dominator, Infeasible, Plugin, Pruning, TreeCount, Witness};
use treesolve::{Digraph, Node};

use crate::graphs::{self, SHAPES};
use crate::support::Dice;

/// A plug-in, and the arcs that its host takes to be live.
struct Hosted<P> {
    plugin: P,
    heads: Vec<BTreeSet<Node>>,
    fathers: Vec<Option<Node>>,
}

impl<P: Plugin> Hosted<P> {
    fn new(plugin: P, graph: &Digraph) -> Self {
        let heads = graph.nodes().map(|n| graph.successors(n).iter().copied().collect()).collect();
        Self { plugin, heads, fathers: vec![None; graph.order()] }
    }

    fn domain(&self, tail: Node) -> Vec<Node> {
        self.fathers[tail].map_or_else(|| self.heads[tail].iter().copied().collect(), |f| vec![f])
    }

    fn record(&mut self, change: Pruning) {
        match change {
            Pruning::Remove(tail, head) => {
                assert!(self.fathers[tail].is_none() && self.heads[tail].remove(&head));
            }
            Pruning::Fix(tail, head) => {
                assert!(self.heads[tail].contains(&head));
                assert_eq!(self.fathers[tail].replace(head), None);
            }
        }
    }

    fn apply(&mut self, change: Pruning) {
        self.record(change);
        match change {
            Pruning::Remove(tail, head) => self.plugin.remove_arc(tail, head),
            Pruning::Fix(tail, head) => self.plugin.fix(tail, head),
        }
    }

    fn undo(&mut self, change: Pruning) {
        match change {
            Pruning::Remove(tail, head) => {
                self.heads[tail].insert(head);
                self.plugin.restore_arc(tail, head);
            }
            Pruning::Fix(tail, _) => {
                self.fathers[tail] = None;
                self.plugin.unfix(tail);
            }
        }
    }

    fn filter(&mut self, trees: TreeCount) -> (Result<TreeCount, Infeasible>, Vec<Pruning>) {
        let mut prunings = Vec::new();
        let answer = self.plugin.filter(trees, &mut prunings);
        prunings.iter().for_each(|&pruning| self.record(pruning));
        (answer, prunings)
    }
}

fn tail_of(change: Pruning) -> Node {
    let (Pruning::Remove(tail, _) | Pruning::Fix(tail, _)) = change;
    tail
}

/// Both plug-ins on the same live arcs.
struct Pair {
    witness: Hosted<Witness>,
    reference: Hosted<Dominator>,
    /// The changes in force, oldest first.
    changes: Vec<Pruning>,
    context: String,
}

impl Pair {
    fn new(graph: &Digraph, context: String) -> Self {
        let witness = Hosted::new(Witness::new(graph.clone()), graph);
        let reference = Hosted::new(Dominator::new(graph.clone()), graph);
        Self { witness, reference, changes: Vec::new(), context }
    }

    /// Fixes a node or removes some of its arcs.
    fn decide(&mut self, dice: &mut Dice) {
        let order = self.witness.heads.len();
        let first = dice.below(order);
        let nodes = (first..order).chain(0..first).map(Node::new);
        let mut domains = nodes.map(|node| (node, self.witness.domain(node)));
        let Some((tail, mut heads)) = domains.find(|(_, heads)| heads.len() > 1) else { return };
        let fixes = dice.percent(60);
        for _ in 0..if fixes { 1 } else { 1 + dice.below(heads.len() - 1) } {
            let head = heads.swap_remove(dice.below(heads.len()));
            let change = if fixes { Pruning::Fix(tail, head) } else { Pruning::Remove(tail, head) };
            self.witness.apply(change);
            self.reference.apply(change);
            self.changes.push(change);
        }
    }

    fn undo(&mut self, position: usize) {
        let change = self.changes.remove(position);
        self.witness.undo(change);
        self.reference.undo(change);
    }

    fn backtrack_to(&mut self, len: usize) {
        (len..self.changes.len()).rev().for_each(|position| self.undo(position));
    }

    /// Undoes any one change that the contract allows.
    fn undo_any(&mut self, dice: &mut Dice) {
        let position = dice.below(self.changes.len());
        let tail = tail_of(self.changes[position]);
        let fix = self.witness.fathers[tail].map(|father| Pruning::Fix(tail, father));
        self.undo(self.changes.iter().position(|&change| Some(change) == fix).unwrap_or(position));
    }

    /// Filters with both, and checks that they agree.
    fn filter(&mut self, trees: TreeCount) -> Result<TreeCount, Infeasible> {
        let (answer, prunings) = self.witness.filter(trees);
        let (expected, reference_prunings) = self.reference.filter(trees);
        assert_eq!(answer, expected, "{}", self.context);
        if answer.is_ok() {
            let tails = prunings.iter().chain(&reference_prunings).map(|&change| tail_of(change));
            for tail in tails.collect::<BTreeSet<_>>() {
                let (found, expected) = (self.witness.domain(tail), self.reference.domain(tail));
                assert_eq!(found, expected, "{tail:?} of {}", self.context);
            }
        }
        // The same domains can be reached by other changes, and a failure leaves any.
        reference_prunings.into_iter().rev().for_each(|change| self.reference.undo(change));
        prunings.iter().for_each(|&change| self.reference.apply(change));
        self.changes.extend(prunings);
        answer
    }

    /// Bounds that are often tight at one end.
    fn bounds(&self, dice: &mut Dice, last: TreeCount) -> TreeCount {
        match dice.below(40) {
            0 => TreeCount { min: last.max, ..last },
            1..4 => TreeCount { max: last.min + dice.below(3), ..last },
            _ => last,
        }
    }
}

const FREE: TreeCount = TreeCount { min: 0, max: usize::MAX };

/// A depth-first host. It gives the hint after each backtrack, or never.
fn search(pair: &mut Pair, dice: &mut Dice, steps: usize) {
    let (hints, batch, patience) = (dice.percent(50), 1 << dice.below(4), 4 << dice.below(6));
    let Ok(trees) = pair.filter(FREE) else { return };
    let mut levels = vec![(pair.changes.len(), trees)];
    for _ in 0..steps {
        let (len, trees) = levels[levels.len() - 1];
        (0..=dice.below(batch)).for_each(|_| pair.decide(dice));
        let is_leaf = pair.changes.len() == len;
        let answer = pair.filter(pair.bounds(dice, trees));
        levels.extend(answer.map(|trees| (pair.changes.len(), trees)));
        if answer.is_err() || is_leaf || dice.below(patience) == 0 {
            let jump = if is_leaf { dice.below(levels.len()) } else { dice.below(4) };
            levels.truncate(levels.len().saturating_sub(jump).max(1));
            pair.backtrack_to(levels[levels.len() - 1].0);
            if hints {
                pair.witness.plugin.back_at_fixpoint();
            }
        }
    }
}

/// A host that restores arcs in any order, and goes on from a failure.
fn wander(pair: &mut Pair, dice: &mut Dice, steps: usize) {
    let (mut trees, mut failed) = (FREE, false);
    for _ in 0..steps {
        (0..dice.below(if failed { 2 } else { 5 })).for_each(|_| pair.decide(dice));
        for _ in 0..dice.below(if failed { 2 + pair.changes.len() / 4 } else { 3 }) {
            if !pair.changes.is_empty() {
                pair.undo_any(dice);
            }
        }
        let answer = pair.filter(trees);
        failed = answer.is_err();
        trees = match answer {
            Ok(found) if dice.percent(50) => TreeCount { min: 0, max: found.min + dice.below(2) },
            _ => FREE,
        };
    }
}

fn compare(host: fn(&mut Pair, &mut Dice, usize), orders: &[usize], seeds: u64, steps: usize) {
    for (shape, &order) in SHAPES.iter().flat_map(|&s| orders.iter().map(move |o| (s, o))) {
        for seed in 0..seeds {
            let mut dice = Dice::new(seed << 16 | order as u64);
            let graph = graphs::draw(&mut dice, shape, order);
            let mut pair = Pair::new(&graph, format!("{shape:?} {order}, seed {seed}"));
            host(&mut pair, &mut dice, steps);
        }
    }
}

#[test]
fn small_digraphs_agree_through_backtracks() {
    compare(search, &[1, 2, 4, 7, 12, 20], 30, 100);
}

#[test]
fn orders_around_a_word_agree_through_backtracks() {
    compare(search, &[31, 32, 33, 63, 64, 65], 3, 150);
}

#[test]
fn hundreds_of_nodes_agree_through_backtracks() {
    compare(search, &[200, 333], 2, 250);
}

#[test]
fn restorations_in_any_order_agree() {
    compare(wander, &[3, 6, 10, 16], 30, 100);
    compare(wander, &[64, 130], 3, 150);
}
