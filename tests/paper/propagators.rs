//! Every propagator, behind every interface, walks the same search tree.

use std::cell::Cell;
use std::rc::Rc;
use std::time::Duration;

use treesolve::problem::{Generator, Options, SolveError};
use treesolve::tree::{Dominator, Infeasible, Plugin, Pruning, TreeCount};
use treesolve::{
    Conflict, Context, Events, IntVar, Interface, Model, Node, Propagator, Subscriptions,
    TreePropagator,
};

const CONTENDERS: [(TreePropagator, Interface); 7] = [
    (TreePropagator::Dominator, Interface::Events),
    (TreePropagator::Dominator, Interface::Snapshot),
    (TreePropagator::Adhoc, Interface::Events),
    (TreePropagator::Pluggable, Interface::Events),
    (TreePropagator::Pluggable, Interface::Snapshot),
    (TreePropagator::Witness, Interface::Events),
    (TreePropagator::Witness, Interface::Snapshot),
];

/// No node has more children than this. It removes arcs of many nodes at once, and makes the
/// search fail.
struct FewChildren {
    fathers: Vec<IntVar>,
    most: usize,
}

impl Propagator for FewChildren {
    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        subscriptions.watch_all(&self.fathers, Events::INSTANTIATION);
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Result<(), Conflict> {
        for node in 0..self.fathers.len() as i64 {
            let others = (0..).zip(&self.fathers).filter(|&(child, _)| child != node);
            let (children, rest): (Vec<_>, Vec<_>) =
                others.partition(|&(_, &father)| context.value(father) == Some(node));
            if children.len() > self.most {
                return Err(Conflict);
            }
            if children.len() == self.most {
                rest.into_iter().try_for_each(|(_, &father)| context.remove(father, node))?;
            }
        }
        Ok(())
    }
}

#[derive(Clone, Debug)]
struct Case {
    generator: Generator,
    trees: Vec<i64>,
    most_children: Option<usize>,
    /// The number of trees is branched on like a father, so it has events of its own.
    branches_on_trees: bool,
    solution_limit: usize,
}

/// Each solution with the decisions and failures that came before it, then those of the whole.
type Walk = Vec<(Option<Vec<i64>>, u64, u64)>;

impl Case {
    fn new(order: usize, density: f64, seed: u64) -> Self {
        let mut generator = Generator::new(order, density);
        generator.seed = seed;
        generator.raw = seed.is_multiple_of(11);
        let trees = match seed % 5 {
            0 => (1..=order as i64).collect(),
            1 => vec![1],
            2 => vec![2, 3],
            3 => vec![1, 3, 6],
            _ => (3..=order as i64).collect(),
        };
        let branches_on_trees = seed.is_multiple_of(2);
        Self { generator, trees, most_children: None, branches_on_trees, solution_limit: 300 }
    }

    fn walk(&self, (propagator, interface): (TreePropagator, Interface)) -> Walk {
        let instance = self.generator.generate().unwrap().build().unwrap();
        let graph = instance.graph();
        let mut model = Model::new();
        let trees = model.enumerated_var(self.trees.iter().copied());
        let heads = |node| graph.successors(node).iter().map(|head| head.index() as i64);
        let fathers: Vec<_> = graph.nodes().map(|node| model.enumerated_var(heads(node))).collect();
        model.tree_with(trees, &fathers, propagator, interface);
        if let Some(most) = self.most_children {
            model.post(FewChildren { fathers: fathers.clone(), most });
        }
        let mut vars = fathers.clone();
        vars.extend(self.branches_on_trees.then_some(trees));
        let mut search = model.search().seed(self.generator.seed).branch_randomly(&vars);
        let mut walk = Walk::new();
        while walk.len() < self.solution_limit && walk.last().is_none_or(|step| step.0.is_some()) {
            let picks = search.next().map(|solution| {
                let picks = solution.values(&fathers);
                let nodes = picks.iter().map(|&father| Some(Node::new(father as usize)));
                assert_eq!(
                    instance.check(nodes.collect()).unwrap().trees() as i64,
                    solution[trees]
                );
                picks
            });
            walk.push((picks, search.statistics().nodes, search.statistics().failures));
        }
        walk
    }

    /// The walk that all agree on.
    fn common_walk(&self) -> Walk {
        let reference = self.walk(CONTENDERS[0]);
        for &contender in &CONTENDERS[1..] {
            assert!(self.walk(contender) == reference, "{contender:?} differs on {self:?}");
        }
        reference
    }
}

#[test]
fn all_agree_on_whole_small_searches() {
    let mut solutions = 0;
    for seed in 0..300 {
        let case = Case::new(1 + seed as usize % 9, [0.2, 0.35, 0.5, 0.8][seed as usize % 4], seed);
        solutions += case.common_walk().len();
    }
    assert!(solutions > 10_000, "{solutions}");
}

#[test]
fn all_agree_through_failures_of_a_side_constraint() {
    let mut failures = 0;
    for seed in 0..120 {
        let case = Case { most_children: Some(1), ..Case::new(6 + seed as usize % 7, 0.3, seed) };
        failures += case.common_walk().last().unwrap().2;
    }
    assert!(failures > 500, "{failures}");
}

#[test]
fn all_agree_on_digraphs_of_several_words() {
    let mut solvable = 0;
    for (seed, order) in (0..25).zip([63, 64, 65, 130].into_iter().cycle()) {
        let density = [0.03, 0.06, 0.3][seed as usize % 3];
        let case = Case { solution_limit: 25, ..Case::new(order, density, seed) };
        solvable += usize::from(case.common_walk()[0].0.is_some());
    }
    assert!(solvable > 10, "{solvable}");
}

fn complete_digraph(
    order: i64,
    trees: std::ops::RangeInclusive<i64>,
) -> (Model, IntVar, Vec<IntVar>) {
    let mut model = Model::new();
    let trees = model.int_var(trees);
    let fathers = (0..order).map(|_| model.int_var(0..=order - 1)).collect();
    (model, trees, fathers)
}

#[test]
fn each_counts_the_forests_of_a_complete_digraph_without_failing() {
    for (propagator, interface) in CONTENDERS {
        let (mut model, trees, fathers) = complete_digraph(6, 2..=3);
        model.tree_with(trees, &fathers, propagator, interface);
        let mut search = model.search().branch_randomly(&fathers);
        assert_eq!((search.by_ref().count(), search.statistics().failures), (8640, 0));
    }
}

/// A plug-in written outside the library.
struct Spy {
    inner: Dominator,
    returns: Rc<Cell<usize>>,
}

impl Plugin for Spy {
    fn remove_arc(&mut self, tail: Node, head: Node) {
        self.inner.remove_arc(tail, head);
    }

    fn restore_arc(&mut self, tail: Node, head: Node) {
        self.returns.update(|returns| returns + 1);
        self.inner.restore_arc(tail, head);
    }

    fn fix(&mut self, tail: Node, head: Node) {
        self.inner.fix(tail, head);
    }

    fn unfix(&mut self, tail: Node) {
        self.inner.unfix(tail);
    }

    fn filter(
        &mut self,
        trees: TreeCount,
        out: &mut Vec<Pruning>,
    ) -> Result<TreeCount, Infeasible> {
        self.inner.filter(trees, out)
    }
}

#[test]
fn a_users_plugin_runs_behind_either_interface() {
    for interface in [Interface::Events, Interface::Snapshot] {
        let returns = Rc::new(Cell::new(0));
        let (mut model, trees, fathers) = complete_digraph(4, 1..=4);
        let make = |graph| Spy { inner: Dominator::new(graph), returns: Rc::clone(&returns) };
        model.tree_plugin(trees, &fathers, make, interface);
        assert_eq!(model.search().count(), 125);
        assert!(returns.get() > 0);
    }
}

#[test]
fn adhoc_stopped_within_a_wake_up_finishes_it_later() {
    // A two-way chain with one root: every node is a dominator, and there is one forest.
    let mut model = Model::new();
    let trees = model.int_var(1..=9);
    let neighbours = |node: i64| [(node - 1).max(0), node + 1];
    let fathers: Vec<_> = (0..1500).map(|node| model.enumerated_var(neighbours(node))).collect();
    model.tree_with(trees, &fathers, TreePropagator::Adhoc, Interface::Events);
    assert!(model.search().time_limit(Duration::ZERO).next().is_none());
    assert!(!model.state().is_fixed(fathers[1000]));
    model.propagate().unwrap();
    assert!(fathers.iter().all(|&father| model.state().is_fixed(father)));
}

#[test]
fn a_quadratic_propagator_refuses_a_large_digraph() {
    let instance = Generator::new(20_001, 0.0).generate().unwrap().build().unwrap();
    for (propagator, interface) in CONTENDERS {
        let mut options = Options::default();
        (options.propagator, options.interface) = (propagator, interface);
        let is_quadratic = matches!(propagator, TreePropagator::Adhoc | TreePropagator::Pluggable);
        assert_eq!(matches!(instance.solve(&options), Err(SolveError::Refused(_))), is_quadratic);
        assert_eq!(instance.propagate(&options).is_err(), is_quadratic);
    }
}
