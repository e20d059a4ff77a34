//! A local search as the host of the `tree` plug-in: short trees in which no node has over two
//! children.
//!
//! A move frees a few nodes, whenever they were fixed, and gives each a father again. It picks only
//! among the arcs that the plug-in leaves, so it never closes a circuit, never ends with the wrong
//! number of trees, and needs no graph search of its own.

use std::error::Error;

use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;
use treesolve::Node;
use treesolve::problem::{Generator, Instance, Nodes, RandomCosts, Range, Rule};
use treesolve::tree::{Infeasible, Plugin, Pruning, TreeCount, Witness};

const MOST_CHILDREN: u64 = 2;
/// What a child too many costs. It is more than any arc.
const PENALTY: i64 = 10_000;
const MOST_FREED: usize = 8;

struct LocalSearch {
    plugin: Witness,
    trees: TreeCount,
    /// The possible fathers of each node, with their costs.
    arcs: Vec<Vec<(Node, i64)>>,
    /// Those that the plug-in has taken from each node.
    removed: Vec<Vec<Node>>,
    fathers: Vec<Option<Node>>,
    children: Vec<u64>,
    cost: i64,
}

impl LocalSearch {
    fn new(instance: &Instance, trees: usize) -> Self {
        let (graph, order) = (instance.graph(), instance.order());
        let priced = |node, father| Some((father, instance.cost(node, father)?.to_f64() as i64));
        let arcs = |node| graph.successors(node).iter().filter_map(move |&f| priced(node, f));
        Self {
            plugin: Witness::new(graph.clone()),
            trees: TreeCount { min: trees, max: trees },
            arcs: graph.nodes().map(|node| arcs(node).collect()).collect(),
            removed: vec![Vec::new(); order],
            fathers: vec![None; order],
            children: vec![0; order],
            cost: 0,
        }
    }

    /// What the cost would grow by if a free node picked this father.
    fn price(&self, node: Node, father: Node) -> i64 {
        let arc = self.arcs[node].iter().find(|arc| arc.0 == father).map_or(0, |arc| arc.1);
        arc + if node != father && self.children[father] >= MOST_CHILDREN { PENALTY } else { 0 }
    }

    fn record(&mut self, node: Node, father: Node) {
        self.cost += self.price(node, father);
        self.children[father] += u64::from(node != father);
        self.fathers[node] = Some(father);
    }

    fn pick(&mut self, node: Node, father: Node) {
        self.plugin.fix(node, father);
        self.record(node, father);
    }

    /// Gives these nodes all their arcs back. What the other nodes lost stays hidden by their picks.
    fn ruin(&mut self, nodes: &[Node]) {
        for &node in nodes {
            let Some(father) = self.fathers[node].take() else { continue };
            self.children[father] -= u64::from(node != father);
            self.cost -= self.price(node, father);
            self.plugin.unfix(node);
            self.removed[node].drain(..).for_each(|head| self.plugin.restore_arc(node, head));
        }
    }

    /// Gives the free nodes, in this order, a cheap father. Filtering is exact, so this fails only
    /// if the digraph holds no forest at all.
    fn recreate(&mut self, nodes: &[Node], random: &mut Pcg64Mcg) -> Result<(), Infeasible> {
        let mut prunings = Vec::new();
        for &node in nodes {
            self.plugin.filter(self.trees, &mut prunings)?;
            for pruning in prunings.drain(..) {
                match pruning {
                    Pruning::Remove(tail, head) => self.removed[tail].push(head),
                    Pruning::Fix(tail, head) => self.record(tail, head),
                }
            }
            if self.fathers[node].is_none() {
                let heads = self.arcs[node].iter().map(|arc| arc.0);
                let live = heads.filter(|head| !self.removed[node].contains(head));
                let blurred = |head: &Node| self.price(node, *head) + random.random_range(0..20);
                self.pick(node, live.min_by_key(blurred).ok_or(Infeasible)?);
            }
        }
        Ok(())
    }

    /// Rebuilds a few nodes that are close to each other, and keeps the result unless it is dearer.
    fn step(&mut self, random: &mut Pcg64Mcg) -> Result<(), Infeasible> {
        let mut nodes = vec![Node::new(random.random_range(..self.arcs.len()))];
        for _ in 1..MOST_FREED {
            let from = nodes[random.random_range(..nodes.len())];
            let drawn = (0..4).filter_map(|_| self.arcs[from].choose(random));
            let nearest = drawn.min_by_key(|arc| arc.1);
            nodes.extend(nearest.map(|arc| arc.0).filter(|node| !nodes.contains(node)));
        }
        nodes.shuffle(random);
        let picks: Vec<_> = nodes.iter().filter_map(|&n| Some((n, self.fathers[n]?))).collect();
        let cost = self.cost;
        self.ruin(&nodes);
        self.recreate(&nodes, random)?;
        if self.cost > cost {
            self.ruin(&nodes);
            picks.into_iter().for_each(|(node, father)| self.pick(node, father));
        }
        Ok(())
    }
}

/// A random digraph with costs, to be cut into so many trees.
fn instance(order: usize, trees: usize, seed: u64) -> Result<Instance, Box<dyn Error>> {
    let mut generator = Generator::new(order, 0.3);
    (generator.seed, generator.costs) = (seed, Some(RandomCosts::Uniform(1..=100)));
    let mut builder = generator.generate()?;
    builder.rule(Rule::Trees(vec![Range::new(trees as u64..=trees as u64)]));
    builder.rule(Rule::Children(Nodes::All, Range::new(..=MOST_CHILDREN)));
    Ok(builder.build()?)
}

fn main() -> Result<(), Box<dyn Error>> {
    let (instance, mut random) = (instance(60, 3, 0)?, Pcg64Mcg::seed_from_u64(0));
    let mut search = LocalSearch::new(&instance, 3);
    search.recreate(&instance.nodes().collect::<Vec<_>>(), &mut random)?;
    let first = search.cost;
    (0..20_000).try_for_each(|_| search.step(&mut random))?;
    println!("cost {first} at first, {} at last", instance.check(search.fathers)?.cost());
    Ok(())
}

#[test]
fn the_checker_accepts_each_forest_at_the_cost_that_the_search_holds() {
    let (mut checked, mut improved) = (0, 0);
    for (seed, trees) in (0..12).zip((1..4).cycle()) {
        let (instance, mut random) = (instance(30, trees, seed).unwrap(), Pcg64Mcg::new(1));
        let mut search = LocalSearch::new(&instance, trees);
        search.recreate(&instance.nodes().collect::<Vec<_>>(), &mut random).unwrap();
        let first = search.cost;
        for _ in 0..500 {
            search.step(&mut random).unwrap();
            if search.cost < PENALTY {
                let forest = instance.check(search.fathers.clone()).unwrap();
                assert_eq!(forest.cost(), search.cost.into(), "seed {seed}");
                checked += 1;
            }
        }
        improved += usize::from(search.cost < first);
    }
    assert!(checked > 5000 && improved > 9, "{checked} forests, {improved} improved");
}
