//! The rules of an instance gathered node by node, for the solver. The checker does not use this.

use crate::graph::Node;
use crate::problem::{Cost, Custom, Decimal, DecimalRange, Instance, Nodes, Range, Rule};
use crate::stop::{Metered, spend};

/// What all the rules say together, with loads in the units of the demands. A table is `None` when no rule bears on it.
#[derive(Clone, Debug, Default)]
pub(super) struct Limits {
    /// The allowed numbers of trees, as disjoint increasing ranges.
    pub(super) trees: Vec<Range>,
    pub(super) children: Option<Vec<Range>>,
    pub(super) degree: Option<Vec<Range>>,
    pub(super) depth: Option<Vec<Range>>,
    pub(super) load: Option<Vec<Range>>,
    /// The load of a node that is not a root.
    pub(super) capacity: Option<Vec<Range>>,
    /// Pairs of a descendant and its ancestor.
    pub(super) precedes: Vec<(Node, Node)>,
    pub(super) incomparable: Vec<(Node, Node)>,
    /// The kinds that some load takes, by increasing capacity and price.
    pub(super) cables: Vec<Cable>,
    pub(super) noncrossing: bool,
    pub(super) required: Vec<(Node, Node)>,
    pub(super) cost: DecimalRange,
    /// In the units of the arcs' weights.
    pub(super) reach: Option<Vec<i64>>,
    pub(super) custom: Vec<Custom>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Cable {
    pub(super) capacity: u64,
    pub(super) price: Decimal,
}

impl Limits {
    pub(super) fn of(instance: &Instance) -> Self {
        let order = instance.order();
        let narrow = |table: &mut Option<Vec<Range>>, nodes: Nodes, range: Range| {
            if range != Range::ANY {
                let table = table.get_or_insert_with(|| vec![Range::ANY; order]);
                for node in nodes.among(order).metered(1) {
                    table[node] = table[node].intersection(range);
                }
            }
        };
        let loads = |range| in_units(range, instance.demand_unit);
        let up_to = |most| loads(DecimalRange { min: None, max: Some(most) });
        let mut limits = Self::default();
        let mut trees: Option<Vec<Range>> = None;
        for rule in instance.rules() {
            spend(1);
            match *rule {
                Rule::Trees(ref ranges) => {
                    let so_far = trees.as_deref().unwrap_or(&[Range::ANY]);
                    trees = Some(intersection(so_far, &disjoint(ranges)));
                }
                Rule::Children(nodes, range) => narrow(&mut limits.children, nodes, range),
                Rule::Degree(nodes, range) => narrow(&mut limits.degree, nodes, range),
                Rule::Depth(nodes, range) => narrow(&mut limits.depth, nodes, range),
                Rule::Load(nodes, range) => narrow(&mut limits.load, nodes, loads(range.into())),
                Rule::DecimalLoad(nodes, range) => narrow(&mut limits.load, nodes, loads(range)),
                Rule::Capacity(nodes, max) => {
                    narrow(&mut limits.capacity, nodes, up_to(Decimal::from_whole(max)));
                }
                Rule::DecimalCapacity(nodes, max) => {
                    narrow(&mut limits.capacity, nodes, up_to(max))
                }
                // The kinds are gathered below.
                Rule::Cable { .. } => {}
                Rule::Noncrossing => limits.noncrossing = true,
                // The instance has already taken it from its optional nodes.
                Rule::Terminal(_) => {}
                Rule::Require(one, other) => limits.required.push((one, other)),
                Rule::Cost(DecimalRange { min, max }) => {
                    let max = limits.cost.max.into_iter().chain(max).min();
                    limits.cost = DecimalRange { min: limits.cost.min.max(min), max };
                }
                Rule::Reach(nodes, most) => {
                    let (table, most) = (
                        limits.reach.get_or_insert_with(|| vec![i64::MAX; order]),
                        weight_within(most, instance.unit),
                    );
                    nodes
                        .among(order)
                        .metered(1)
                        .for_each(|node| table[node] = most.min(table[node]));
                }
                Rule::Precedes(below, above) => limits.precedes.push((below, above)),
                Rule::Incomparable(one, other) => limits.incomparable.push((one, other)),
                Rule::Custom(ref custom) => limits.custom.push(custom.clone()),
            }
        }
        limits.trees = trees.unwrap_or_else(|| vec![Range::new(1..)]);
        let cable =
            |(capacity, price)| Cable { capacity: up_to(capacity).max.min(u64::MAX - 1), price };
        limits.cables = instance.cables().map(cable).collect();
        limits.cables.dedup_by(|dearer, kept| dearer.capacity <= kept.capacity);
        if let Some(largest) = limits.cables.last() {
            narrow(&mut limits.capacity, Nodes::All, Range::new(..=largest.capacity));
        }
        limits
    }

    /// The nodes that are in the forest because a rule on two nodes names them.
    pub(super) fn named_nodes(&self) -> impl Iterator<Item = Node> {
        self.precedes.iter().chain(&self.required).flat_map(|&(one, other)| [one, other])
    }

    /// The numbers of children that both `children` and `degree` allow.
    pub(super) fn children_of(&self, node: Node, is_root: bool) -> Range {
        let [children, degree] = [&self.children, &self.degree]
            .map(|table| table.as_ref().map_or(Range::ANY, |t| t[node]));
        let own_arc = u64::from(!is_root);
        let max = degree.max.checked_sub(own_arc);
        let left =
            max.map_or(Range::new(..0), |max| Range::new(degree.min.saturating_sub(own_arc)..=max));
        children.intersection(left)
    }

    pub(super) fn load_as_root(&self, node: Node) -> Range {
        self.load.as_ref().map_or(Range::ANY, |ranges| ranges[node])
    }

    pub(super) fn load_as_child(&self, node: Node) -> Range {
        let capacity = self.capacity.as_ref().map_or(Range::ANY, |ranges| ranges[node]);
        self.load_as_root(node).intersection(capacity)
    }

    pub(super) fn bear_on_children(&self) -> bool {
        self.children.is_some() || self.degree.is_some()
    }
}

/// The multiples of a unit that lie in a range from 0.
fn in_units(DecimalRange { min, max }: DecimalRange, unit: Decimal) -> Range {
    let unit = unit.millionths();
    let clamp = |units: i128| u64::try_from(units).unwrap_or(u64::MAX);
    Range {
        min: min.map_or(0, |min| clamp((min.millionths() + unit - 1) / unit)),
        max: max.map_or(u64::MAX, |max| clamp(max.millionths() / unit)),
    }
}

/// The most units that do not pass a cost, where any number past all sums will do for the rest.
fn weight_within(most: Cost, unit: Cost) -> i64 {
    most.millionths().div_euclid(unit.millionths()).clamp(-(1 << 62), 1 << 62) as i64
}

/// The same numbers as disjoint increasing ranges.
fn disjoint(ranges: &[Range]) -> Vec<Range> {
    let mut ranges: Vec<Range> = ranges.iter().copied().filter(|r| r.min <= r.max).collect();
    ranges.sort_unstable_by_key(|range| range.min);
    ranges.dedup_by(|next, kept| {
        let touches = next.min <= kept.max.saturating_add(1);
        if touches {
            kept.max = kept.max.max(next.max);
        }
        touches
    });
    ranges
}

fn intersection(mut left: &[Range], mut right: &[Range]) -> Vec<Range> {
    let mut common = Vec::new();
    while let (Some(&one), Some(&other)) = (left.first(), right.first()) {
        let overlap = one.intersection(other);
        if overlap.min <= overlap.max {
            common.push(overlap);
        }
        if one.max < other.max {
            left = &left[1..];
        } else {
            right = &right[1..];
        }
    }
    common
}
