//! Small random instances, and all their solutions.

use std::ops::Range as Seeds;

use rand::Rng;
use rand_pcg::Pcg64Mcg;
use treesolve::Node;
use treesolve::problem::{
    Cost, Decimal, DecimalRange, Distances, Forest, Instance, InstanceBuilder, Nodes, Objective,
    Range, Rule,
};

/// Brute force tries at most this many assignments of an instance.
const MOST_ASSIGNMENTS: usize = 12_000;

/// An instance with everything that the checker accepts.
pub struct Mix {
    pub seed: u64,
    pub builder: InstanceBuilder,
    pub instance: Instance,
    pub solutions: Vec<Forest>,
}

/// The mixes of these seeds. `MIXES=100` in the environment makes the run 100 times as long.
pub fn mixes(seeds: Seeds<u64>) -> impl Iterator<Item = Mix> {
    let rounds = std::env::var("MIXES").map_or(1, |text| text.parse().expect("MIXES is a number"));
    (0..rounds)
        .flat_map(move |round: u64| seeds.clone().map(move |s| Mix::new(round * 1_000_000 + s)))
}

impl Mix {
    fn new(seed: u64) -> Self {
        let mut dice = Dice(Pcg64Mcg::new(u128::from(seed) << 64 | 0x9e37_79b9_7f4a_7c15));
        let (builder, unruled) = loop {
            let builder = dice.graph();
            let instance = builder.clone().build().unwrap();
            if choices(&instance).iter().map(Vec::len).product::<usize>() <= MOST_ASSIGNMENTS {
                break (builder, instance);
            }
        };
        // Most rules are drawn until they spare one forest, or few mixes would have a solution.
        let forests = brute_force(&unruled);
        let spared = (!forests.is_empty() && dice.below(5) > 0).then(|| dice.pick(&forests));
        let mut builder = builder;
        for _ in 0..dice.pick(&[0, 1, 1, 2, 2, 3, 4, 6, 9]) {
            let kind = dice.below(19);
            let mut tries = (0..8).map(|_| {
                let mut ruled = builder.clone();
                dice.add_rule(kind, &mut ruled, unruled.order(), spared.as_ref());
                ruled
            });
            let spares = |ruled: &InstanceBuilder| {
                // The largest costs are too large for a cable.
                let Ok(instance) = ruled.clone().build() else { return false };
                spared.as_ref().is_none_or(|forest| instance.check(forest.fathers().into()).is_ok())
            };
            builder = tries.find(spares).unwrap_or(builder);
        }
        let instance = builder.clone().build().unwrap();
        Self { seed, solutions: brute_force(&instance), builder, instance }
    }

    /// The objective's value for a forest; 0 without an objective.
    pub fn value(&self, forest: &Forest) -> Cost {
        match self.instance.objective() {
            None => Cost::default(),
            Some(Objective::MinimizeCost | Objective::MaximizeCost) => forest.cost(),
            Some(_) => Cost::from(forest.trees() as i64),
        }
    }

    pub fn is_better(&self, one: Cost, other: Cost) -> bool {
        match self.instance.objective() {
            Some(Objective::MaximizeCost | Objective::MaximizeTrees) => one > other,
            _ => one < other,
        }
    }

    pub fn best<'a>(&self, forests: impl IntoIterator<Item = &'a Forest>) -> Option<Cost> {
        let values = forests.into_iter().map(|forest| self.value(forest));
        values.reduce(|best, value| if self.is_better(value, best) { value } else { best })
    }
}

impl std::fmt::Display for Mix {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "mix {}: {:?}", self.seed, self.instance)
    }
}

fn choices(instance: &Instance) -> Vec<Vec<Option<Node>>> {
    let of = |node| {
        let fathers = instance.graph().successors(node).iter().copied().map(Some);
        fathers.chain(instance.is_optional(node).then_some(None)).collect()
    };
    instance.graph().nodes().map(of).collect()
}

pub fn brute_force(instance: &Instance) -> Vec<Forest> {
    let mut assignments = vec![Vec::new()];
    for row in choices(instance) {
        let longer =
            assignments.iter().flat_map(|picks| row.iter().map(|&p| [picks, &[p][..]].concat()));
        assignments = longer.filter(|picks| !closes_circuit(picks)).collect();
    }
    assignments.into_iter().filter_map(|picks| instance.check(picks).ok()).collect()
}

/// Whether the last pick closes a circuit; the others hold none.
fn closes_circuit(picks: &[Option<Node>]) -> bool {
    let last = Node::new(picks.len() - 1);
    let above = |&node: &Node| picks.get(node.index())?.filter(|&father| father != node);
    std::iter::successors(above(&last), above).any(|node| node == last)
}

pub struct Dice(pub Pcg64Mcg);

impl Dice {
    pub fn below(&mut self, bound: u64) -> u64 {
        self.0.next_u64() % bound
    }

    pub fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.below(items.len() as u64) as usize].clone()
    }

    fn cost(&mut self, style: u64) -> Cost {
        match style {
            0 => Cost::default(),
            1 => Cost::from(self.below(3) as i64),
            2 | 3 => Cost::from(1 + self.below(30) as i64),
            4 => Cost::from(self.below(21) as i64 - 10),
            5 => Cost::from((1 << 50) - self.below(4) as i64 * self.pick(&[1, 1 << 49])),
            _ => format!("{}.{:03}", self.below(9) as i64 - 3, self.below(1000)).parse().unwrap(),
        }
    }

    /// Everything but the rules; among paths, their limit on children too.
    fn graph(&mut self) -> InstanceBuilder {
        let mut builder = InstanceBuilder::new();
        let order = self.pick(&[1, 2, 3, 4, 4, 5, 5, 5, 6, 6, 6, 7, 7, 8, 9]);
        let nodes: Vec<Node> = (0..order).map(|node| builder.node(&format!("n{node}"))).collect();
        let (symmetric, style) = (self.below(2) == 0, self.below(7));
        let (arcs, loops) = (self.pick(&[3, 5, 7, 10]), self.pick(&[0, 0, 2, 5, 10]));
        let (optional, root_style) = (self.pick(&[0, 0, 0, 3, 7, 10]), self.pick(&[0, style]));
        let with_demands = self.below(2) == 0;
        builder.root(self.pick(&nodes), self.cost(root_style));
        let (with_prizes, with_decimals) = (self.below(4) == 0, self.below(3) == 0);
        // A small grid has many points in line, and some at one place.
        let mut coordinate = || self.below(4) as f64 / 10.0;
        nodes.iter().for_each(|&node| _ = builder.position(node, coordinate(), coordinate()));
        if order <= 5 && style != 5 && self.below(4) == 0 {
            builder.distances(self.pick(&[
                Distances::Euclidean,
                Distances::Rounded,
                Distances::Geographic,
            ]));
        }
        for &node in &nodes {
            for &other in nodes.iter().filter(|&&other| other != node) {
                match (self.below(10) < arcs, symmetric) {
                    (true, false) => _ = builder.arc(node, other, self.cost(style)),
                    (true, true) if node < other => _ = builder.edge(node, other, self.cost(style)),
                    _ => {}
                }
            }
            if self.below(10) < loops {
                builder.root(node, self.cost(root_style));
            }
            if self.below(10) < optional {
                builder.optional(node);
            }
            if with_demands {
                builder.demand(node, self.below(4));
            } else if with_decimals {
                builder.decimal_demand(node, self.tenths(25));
            }
            if with_prizes && self.below(3) > 0 {
                builder.prize(node, self.cost(style));
            }
        }
        match self.below(8) {
            0 | 1 => _ = builder.rule(Rule::Children(Nodes::All, Range::new(..=1))),
            2 => _ = builder.rule(Rule::Degree(Nodes::All, Range::new(..=2))),
            _ => {}
        }
        match self.below(10) {
            0..5 => builder.objective(Objective::MinimizeCost),
            5 | 6 => builder.objective(Objective::MaximizeCost),
            7 => builder.objective(Objective::MinimizeTrees),
            8 => builder.objective(Objective::MaximizeTrees),
            _ => &mut builder,
        };
        builder
    }

    fn tenths(&mut self, bound: u64) -> Decimal {
        format!("{}e-1", self.below(bound)).parse().unwrap()
    }

    /// Around a number, and often ending just there.
    fn decimal_range(&mut self, around: Decimal) -> DecimalRange {
        let [low, high] = [-1.0, 1.0].map(|side| {
            let near =
                (around.to_f64() + side * self.tenths(60).to_f64()).to_string().parse().unwrap();
            let end = if side < 0.0 { around.min(near) } else { around.max(near) };
            Some(self.pick(&[around, end]))
        });
        let (min, max) = self.pick(&[(low, high), (low, None), (None, high), (None, high)]);
        DecimalRange { min, max }
    }

    fn range(&mut self, scale: u64) -> Range {
        let bound = self.below(scale);
        match self.below(6) {
            0 => Range::new(bound..=bound),
            1 => Range::new(bound..=bound + self.below(scale)),
            2 => Range::new(bound..),
            _ => Range::new(..=bound),
        }
    }

    fn add_rule(
        &mut self,
        kind: u64,
        builder: &mut InstanceBuilder,
        order: usize,
        spared: Option<&Forest>,
    ) {
        let [one, other] = [(); 2].map(|()| Node::new(self.below(order as u64) as usize));
        let nodes = self.pick(&[Nodes::All, Nodes::One(one)]);
        builder.rule(match kind {
            0 => Rule::Trees(vec![self.range(4)]),
            1 => Rule::Trees((0..2).map(|_| self.below(5)).map(|n| Range::new(n..=n)).collect()),
            2 => Rule::Children(nodes, self.range(4)),
            3 => Rule::Degree(nodes, self.range(4)),
            4 => Rule::Depth(nodes, self.range(4)),
            5 => Rule::Load(nodes, self.range(9)),
            6 => Rule::Capacity(nodes, self.below(7)),
            7 | 8 => Rule::Precedes(one, other),
            9 => Rule::Incomparable(one, other),
            10 | 11 => Rule::Cable {
                capacity: self.tenths(70),
                price: self.pick(&["0", "1", "2", "0.333333", "1.5", "7"]).parse().unwrap(),
            },
            12 => Rule::Noncrossing,
            13 => Rule::Terminal(one.into()),
            14 => Rule::Require(one, other),
            15 => Rule::Cost(self.decimal_range(spared.map_or(Cost::from(9), Forest::cost))),
            16 => {
                let style = self.below(7);
                Rule::Reach(nodes, self.cost(style))
            }
            17 => Rule::DecimalCapacity(nodes, self.tenths(60)),
            _ => {
                let around = self.tenths(50);
                let DecimalRange { min, max } = self.decimal_range(around);
                Rule::DecimalLoad(
                    nodes,
                    DecimalRange { min: min.map(|min| min.max(0.into())), max },
                )
            }
        });
        // One kind of cable is only a capacity.
        if kind == 10 {
            builder.rule(Rule::Cable { capacity: 9.into(), price: self.pick(&[3, 8]).into() });
        }
    }
}
