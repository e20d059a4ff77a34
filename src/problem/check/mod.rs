//! The independent checker: it reads the rules as stated and shares no code with the solver,
//! but for the exact test of a turn.

mod crossing;
mod subtrees;

use std::cell::OnceCell;

use bit_set::BitSet;

use self::subtrees::Subtrees;
use super::{Cost, Decimal, DecimalRange, Forest, Instance, Nodes, Range, Rule};
use crate::graph::Node;

/// The first thing that a proposed solution breaks, in the instance's own names.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct Violation(String);

macro_rules! require {
    ($holds:expr, $($message:tt)+) => {
        if !$holds {
            return Err(Violation(format!($($message)+)));
        }
    };
}

impl Instance {
    /// Verifies one father for each node: itself for a root, `None` for a node that stays out.
    pub fn check(&self, fathers: Vec<Option<Node>>) -> Result<Forest, Violation> {
        let costs = self.check_picks(&fathers)?;
        let measures = Measures::new(self, &fathers, costs)?;
        let cost = measures.total_cost()?;
        let trees_are_stated = self.rules.iter().any(|rule| matches!(rule, Rule::Trees(_)));
        require!(trees_are_stated || measures.trees > 0, "the forest is empty: it needs a tree");
        for rule in &self.rules {
            measures.check(rule, cost)?;
        }
        let trees = measures.trees;
        Ok(Forest { fathers, trees, cost })
    }

    /// Checks that every pick is an arc between nodes of the forest, and gives the cost of each, or the
    /// prize of a node that stays out; nothing if there are no costs.
    fn check_picks(&self, fathers: &[Option<Node>]) -> Result<Vec<Cost>, Violation> {
        let (given, order) = (fathers.len(), self.order());
        require!(given == order, "{given} fathers are given for {order} nodes");
        let has_costs =
            !(self.weights.is_empty() && self.prizes.is_empty() && self.points.is_none());
        let mut costs = Vec::with_capacity(if has_costs { order } else { 0 });
        let is_spanning = !fathers.contains(&None);
        for node in self.graph.nodes() {
            let name = || self.name(node);
            let Some(father) = fathers[node] else {
                require!(self.optional[node], "{} has no father and is not optional", name());
                costs.extend(has_costs.then(|| self.prize(node)));
                continue;
            };
            require!(father.index() < order, "the father of {} is not a node", name());
            let cost = self.cost(node, father);
            require!(cost.is_some() || father != node, "{} may not be a root", name());
            require!(cost.is_some(), "there is no arc from {} to {}", name(), self.name(father));
            require!(
                is_spanning || fathers[father].is_some(),
                "{} picks {}, which is not in the forest",
                name(),
                self.name(father)
            );
            costs.extend(cost.filter(|_| has_costs));
        }
        Ok(costs)
    }
}

/// The father of a node that is in the forest and is no root.
fn above(fathers: &[Option<Node>], node: Node) -> Option<Node> {
    fathers[node].filter(|&father| father != node)
}

/// The measures of a forest that rules speak of.
struct Measures<'a> {
    instance: &'a Instance,
    fathers: &'a [Option<Node>],
    costs: Vec<Cost>,
    trees: usize,
    /// Every node after its father.
    downward: Vec<Node>,
    subtrees: OnceCell<Subtrees>,
}

impl<'a> Measures<'a> {
    fn new(
        instance: &'a Instance,
        fathers: &'a [Option<Node>],
        costs: Vec<Cost>,
    ) -> Result<Self, Violation> {
        let mut downward = Vec::with_capacity(fathers.len());
        let mut is_met = BitSet::with_capacity(fathers.len());
        for start in instance.graph.nodes() {
            // A walk ends at a root, on an earlier walk, or on itself.
            let (known, mut next) = (downward.len(), Some(start));
            while let Some(node) = next.filter(|node| is_met.insert(node.index())) {
                downward.push(node);
                next = above(fathers, node);
            }
            let circuit = downward[known..].iter().skip_while(|&&node| Some(node) != next);
            if let Some(&node) = circuit.min() {
                let name = instance.name(node);
                return Err(Violation(format!("{name} lies on a circuit and reaches no root")));
            }
            downward[known..].reverse();
        }
        let trees = instance.graph.nodes().filter(|&node| fathers[node] == Some(node)).count();
        Ok(Self { instance, fathers, costs, trees, downward, subtrees: OnceCell::new() })
    }

    /// Measured when a rule first asks, since a plain forest needs none of it.
    fn subtrees(&self) -> &Subtrees {
        let Self { instance, fathers, costs, downward, .. } = self;
        self.subtrees.get_or_init(|| Subtrees::new(instance, fathers, costs, downward))
    }

    fn load(&self, node: Node) -> Decimal {
        self.instance.load_of_units(self.subtrees().load[node])
    }

    /// With each pick at its cable's price, if there are cables.
    fn total_cost(&self) -> Result<Cost, Violation> {
        let kind = |rule: &Rule| {
            if let Rule::Cable { capacity, price } = *rule { Some((capacity, price)) } else { None }
        };
        let cables: Vec<_> = self.instance.rules.iter().filter_map(kind).collect();
        let mut total: i128 = self.costs.iter().map(|cost| cost.millionths()).sum();
        for node in self.present(Nodes::All).take_while(|_| !cables.is_empty()) {
            if self.fathers[node] != Some(node) {
                let (load, name) = (self.load(node), self.instance.name(node));
                let price =
                    cables.iter().filter(|cable| cable.0 >= load).map(|cable| cable.1).min();
                require!(price.is_some(), "the load of {name} is {load}, which no cable holds");
                let cost = self.costs.get(node.index()).copied().unwrap_or_default();
                total +=
                    price.map_or(0, |price| cost.times(price).millionths()) - cost.millionths();
            }
        }
        Ok(Cost::from_millionths(total))
    }

    fn check(&self, rule: &Rule, cost: Cost) -> Result<(), Violation> {
        let name = |node| self.instance.name(node);
        let is_root = |node: Node| self.fathers[node] == Some(node);
        match *rule {
            Rule::Trees(ref ranges) => require!(
                ranges.iter().any(|range| range.contains(self.trees as u64)),
                "the number of trees is {}, outside {}",
                self.trees,
                ranges.iter().map(Range::to_string).collect::<Vec<_>>().join(",")
            ),
            Rule::Children(nodes, range) => {
                self.check_range("number of children", nodes, range, |n| {
                    self.subtrees().children[n]
                })?;
            }
            Rule::Degree(nodes, range) => {
                let degree =
                    |node: Node| self.subtrees().children[node] + u64::from(!is_root(node));
                self.check_range("degree", nodes, range, degree)?;
            }
            Rule::Depth(nodes, range) => {
                self.check_range("depth", nodes, range, |node| self.subtrees().depth[node])?;
            }
            Rule::Load(nodes, range) => self.check_loads(nodes, range.into())?,
            Rule::DecimalLoad(nodes, range) => self.check_loads(nodes, range)?,
            Rule::Capacity(nodes, most) => {
                self.check_capacities(nodes, Decimal::from_whole(most))?
            }
            Rule::DecimalCapacity(nodes, most) => self.check_capacities(nodes, most)?,
            Rule::Precedes(below, above) => require!(
                self.subtrees().is_proper_ancestor(above, below),
                "{0} must precede {1}, but {1} is not a proper ancestor of {0}",
                name(below),
                name(above)
            ),
            Rule::Incomparable(one, other) => {
                for (above, below) in [(one, other), (other, one)] {
                    require!(
                        !self.subtrees().is_proper_ancestor(above, below),
                        "{0} and {1} must be incomparable, but {0} is an ancestor of {1}",
                        name(above),
                        name(below)
                    );
                }
            }
            Rule::Cable { .. } => {}
            Rule::Noncrossing => {
                if let Some(picks) = crossing::find(self.instance, self.fathers) {
                    let [[a, b], [c, d]] = picks.map(|ends| ends.map(name));
                    return Err(Violation(format!("the picks {a} → {b} and {c} → {d} cross")));
                }
            }
            Rule::Terminal(nodes) => {
                for node in nodes.among(self.fathers.len()) {
                    require!(self.fathers[node].is_some(), "the terminal {} stays out", name(node));
                }
            }
            Rule::Require(one, other) => require!(
                self.fathers[one] == Some(other) || self.fathers[other] == Some(one),
                "the link between {} and {} is required, but neither picks the other",
                name(one),
                name(other)
            ),
            Rule::Cost(range) => {
                require!(range.contains(cost), "the cost is {cost}, outside {range}")
            }
            Rule::Reach(nodes, most) => {
                for node in self.present(nodes) {
                    let length = Cost::from_millionths(self.subtrees().length[node]);
                    require!(
                        length <= most,
                        "{} lies {length} from its root, past its reach of {most}",
                        name(node)
                    );
                }
            }
            Rule::Custom(ref custom) => {
                let verdict = custom.0.check(self.instance, self.fathers);
                verdict.map_err(|cause| Violation(format!("{}: {cause}", custom.name())))?;
            }
        }
        Ok(())
    }

    fn check_loads(&self, nodes: Nodes, range: DecimalRange) -> Result<(), Violation> {
        for node in self.present(nodes) {
            let (load, name) = (self.load(node), self.instance.name(node));
            require!(range.contains(load), "the load of {name} is {load}, outside {range}");
        }
        Ok(())
    }

    fn check_capacities(&self, nodes: Nodes, capacity: Decimal) -> Result<(), Violation> {
        for node in self.present(nodes).filter(|&node| self.fathers[node] != Some(node)) {
            let (load, name) = (self.load(node), self.instance.name(node));
            require!(
                load <= capacity,
                "the load of {name} is {load}, above its capacity of {capacity}"
            );
        }
        Ok(())
    }

    fn check_range(
        &self,
        what: &str,
        nodes: Nodes,
        range: Range,
        measure: impl Fn(Node) -> u64,
    ) -> Result<(), Violation> {
        for node in self.present(nodes) {
            let value = measure(node);
            require!(
                range.contains(value),
                "the {what} of {} is {value}, outside {range}",
                self.instance.name(node)
            );
        }
        Ok(())
    }

    fn present(&self, nodes: Nodes) -> impl Iterator<Item = Node> {
        nodes.among(self.fathers.len()).filter(|&node| self.fathers[node].is_some())
    }
}
