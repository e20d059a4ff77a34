//! Reasons against a listing of all forests, and against the plug-ins on larger digraphs.

use std::collections::BTreeSet;

use treesolve::tree::{Claim, Dominator, Explainer, Plugin, Pruning, Reason, TreeCount, Witness};
use treesolve::{Digraph, Node};

use crate::brute_force::{assignments, trees_of};
use crate::graphs::{self, SHAPES};
use crate::support::Dice;

type Arcs = BTreeSet<(Node, Node)>;

struct Forest {
    fathers: Vec<Node>,
    trees: usize,
}

impl Forest {
    fn obeys(&self, claim: Claim) -> bool {
        match claim {
            Claim::Pruning(Pruning::Remove(tail, head)) => self.fathers[tail] != head,
            Claim::Pruning(Pruning::Fix(tail, head)) => self.fathers[tail] == head,
            Claim::AtLeast(count) => self.trees >= count,
            Claim::AtMost(count) => self.trees <= count,
            _ => false,
        }
    }

    fn fits(&self, missing: &Arcs, trees: TreeCount) -> bool {
        (trees.min..=trees.max).contains(&self.trees)
            && missing.iter().all(|&(tail, head)| self.fathers[tail] != head)
    }
}

fn arcs_of(graph: &Digraph) -> impl Iterator<Item = (Node, Node)> {
    graph.nodes().flat_map(|tail| graph.successors(tail).iter().map(move |&head| (tail, head)))
}

/// The conditions of a reason, which must be among those that the host gave.
fn conditions(reason: &Reason, dead: &Arcs, trees: TreeCount) -> (Arcs, TreeCount) {
    let missing: Arcs = reason.missing.iter().copied().collect();
    assert!(missing.len() == reason.missing.len() && missing.is_subset(dead));
    let tails: BTreeSet<Node> = missing.iter().map(|arc| arc.0).collect();
    assert_eq!(reason.missing.chunk_by(|a, b| a.0 == b.0).count(), tails.len());
    let (min, max) = (reason.min_trees.unwrap_or(0), reason.max_trees.unwrap_or(usize::MAX));
    assert!(min <= trees.min && trees.max <= max);
    (missing, TreeCount { min, max })
}

fn all_claims(graph: &Digraph) -> Vec<Claim> {
    let pairs = graph.nodes().flat_map(|tail| graph.nodes().map(move |head| (tail, head)));
    let prunings = pairs.flat_map(|(x, y)| [Pruning::Remove(x, y), Pruning::Fix(x, y)]);
    let counts = (0..=graph.order() + 1).chain([usize::MAX]);
    let bounds = counts.flat_map(|count| [Claim::AtLeast(count), Claim::AtMost(count)]);
    prunings.map(Claim::Pruning).chain(bounds).chain([Claim::Infeasible]).collect()
}

#[test]
fn exactly_the_true_claims_get_a_reason_and_it_proves_them() {
    let (mut by_circuit, mut by_min, mut by_max) = (0, 0, 0);
    for seed in 0..400 {
        let mut dice = Dice::new(seed);
        let (order, percent) = (dice.below(7), 15 + dice.below(35));
        let domains = dice.domains(order, percent);
        let node = |&value: &i64| Node::new(value as usize);
        let rows = domains.iter().zip((0..).map(Node::new));
        let arcs = rows.flat_map(|(heads, tail)| heads.iter().map(move |head| (tail, node(head))));
        let graph = Digraph::new(order, arcs);
        let forest = |picks: Vec<i64>| {
            let trees = trees_of(&picks)? as usize;
            Some(Forest { fathers: picks.iter().map(node).collect(), trees })
        };
        let forests: Vec<Forest> = assignments(&domains).into_iter().filter_map(forest).collect();
        let mut explainer = Explainer::new(graph.clone());
        for _ in 0..6 {
            let share = dice.below(40);
            let dead: Arcs = arcs_of(&graph).filter(|_| dice.percent(share)).collect();
            let min = dice.below(4);
            let trees = TreeCount { min, max: (min + dice.below(5)).saturating_sub(1) };
            let is_live = |tail, head| {
                assert!(graph.successors(tail).contains(&head));
                !dead.contains(&(tail, head))
            };
            for claim in all_claims(&graph) {
                let context = format!("seed {seed}: {claim:?}, {trees:?}, without {dead:?}");
                let follows = |missing: &Arcs, trees| {
                    forests.iter().all(|forest| forest.obeys(claim) || !forest.fits(missing, trees))
                };
                // A removal is explained as if its arc were still there.
                let mut before = dead.clone();
                if let Claim::Pruning(Pruning::Remove(tail, head)) = claim {
                    before.remove(&(tail, head));
                }
                let reason = explainer.explain(claim, trees, is_live);
                assert_eq!(reason.is_some(), follows(&before, trees), "{context}");
                let Some(reason) = reason else { continue };
                let (missing, needed) = conditions(reason, &before, trees);
                assert!(follows(&missing, needed), "{context}: {reason:?}");
                by_min += usize::from(reason.min_trees.is_some() && !missing.is_empty());
                by_max += usize::from(reason.max_trees.is_some() && !missing.is_empty());

                let is_circuit = matches!(claim, Claim::Pruning(Pruning::Remove(..)))
                    && (reason.min_trees, reason.max_trees) == (None, None)
                    && forests.iter().any(|forest| forest.fits(&before, needed));
                for arc in missing.iter().filter(|_| is_circuit) {
                    by_circuit += 1;
                    let fewer = missing.iter().copied().filter(|other| other != arc).collect();
                    assert!(!follows(&fewer, needed), "{context}: {arc:?} can be spared");
                }
            }
        }
    }
    assert!(by_circuit.min(by_min).min(by_max) > 200, "{by_circuit}, {by_min}, {by_max}");
}

/// Whether the reference refutes the opposite of the claim, from the reason alone.
fn reference_agrees(graph: &Digraph, claim: Claim, missing: &Arcs, mut trees: TreeCount) -> bool {
    let mut arcs: Vec<_> = arcs_of(graph).filter(|arc| !missing.contains(arc)).collect();
    match claim {
        Claim::Pruning(Pruning::Remove(x, y)) => arcs.retain(|arc| arc.0 != x || arc.1 == y),
        Claim::Pruning(Pruning::Fix(x, y)) => arcs.retain(|&arc| arc != (x, y)),
        Claim::AtLeast(count) => trees.max = trees.max.min(count - 1),
        Claim::AtMost(count) => trees.min = trees.min.max(count + 1),
        _ => {}
    }
    Dominator::new(Digraph::new(graph.order(), arcs)).filter(trees, &mut Vec::new()).is_err()
}

#[test]
fn what_a_plugin_concluded_is_explained_after_further_arcs_have_gone() {
    let mut explained = 0;
    for (seed, shape) in (0..150).zip(SHAPES.into_iter().cycle()) {
        let mut dice = Dice::new(seed);
        let order = 8 + dice.below(40);
        let graph = graphs::draw(&mut dice, shape, order);
        let mut plugin = Witness::new(graph.clone());
        let mut trees = TreeCount { min: 0, max: order };
        // The dead arcs in the order of their going, and each claim with the number before it.
        let (mut trail, mut claims) = (Vec::new(), Vec::new());
        let mut live: Arcs = arcs_of(&graph).collect();
        while !live.is_empty() {
            let mut prunings = Vec::new();
            let (answer, called_at) = (plugin.filter(trees, &mut prunings), trail.len());
            let Ok(found) = answer else {
                claims.push((Claim::Infeasible, trees, called_at));
                break;
            };
            for pruning in prunings {
                let moment = if dice.percent(50) { called_at } else { trail.len() };
                claims.push((Claim::Pruning(pruning), trees, moment));
                trail.extend(live.extract_if(.., |&(tail, head)| match pruning {
                    Pruning::Remove(x, y) => (tail, head) == (x, y),
                    Pruning::Fix(x, y) => tail == x && head != y,
                }));
            }
            let bounds = [Claim::AtLeast(found.min), Claim::AtMost(found.max)];
            claims.extend(bounds.iter().filter(|_| found != trees).map(|&b| (b, trees, called_at)));
            trees = match dice.below(30) {
                0 => TreeCount { min: found.max, ..found },
                1 | 2 => TreeCount { max: found.min, ..found },
                _ => found,
            };
            let choices = |&(tail, _): &(Node, Node)| live.iter().filter(|a| a.0 == tail).count();
            let drawn = (0..order).filter_map(|_| live.iter().nth(dice.below(live.len())));
            let drawn: Arcs = drawn.filter(|arc| choices(arc) > 1).take(4).copied().collect();
            if drawn.is_empty() {
                break;
            }
            for (tail, head) in drawn {
                live.remove(&(tail, head));
                plugin.remove_arc(tail, head);
                trail.push((tail, head));
            }
        }
        let mut explainer = Explainer::new(graph.clone());
        for (claim, trees, moment) in claims.into_iter().rev() {
            let dead: Arcs = trail[..moment].iter().copied().collect();
            let reason = explainer.explain(claim, trees, |x, y| !dead.contains(&(x, y)));
            let (missing, needed) = conditions(reason.expect("the claim follows"), &dead, trees);
            assert!(reference_agrees(&graph, claim, &missing, needed), "seed {seed}: {claim:?}");
            explained += 1;
        }
    }
    assert!(explained > 1500, "{explained}");
}

#[test]
fn a_node_outside_the_digraph_has_no_reason() {
    let [inside, outside] = [0, 1].map(Node::new);
    let mut explainer = Explainer::new(Digraph::new(1, [(inside, inside)]));
    for pruning in [Pruning::Remove(outside, inside), Pruning::Fix(inside, outside)] {
        let trees = TreeCount { min: 1, max: 1 };
        assert_eq!(explainer.explain(Claim::Pruning(pruning), trees, |_, _| true), None);
    }
}
