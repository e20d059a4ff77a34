//! Bounds that need no model, and hold for a complete graph that is not stored.
//!
//! The *radial* bound is Haimovich and Rinnooy Kan's, in a Lagrangian form. Give each node a potential
//! π, which is 0 at the potential roots. In any forest, Σ demand × π = Σ load × (π − π of the father).
//! So a forest costs the sum, over its nodes, of
//!
//! ```text
//! pick + demand × π − load × (π − π of the father)
//! ```
//!
//! and at least the minimum arborescence on those terms, each at the load that makes it least. π grows
//! with the distance to the roots. At a slope of 1 over the capacity each demand pays for its share of
//! the way, and at 0 this is the plain arborescence; a subgradient ascent sets the slope of each ring.
//! Then each node pays back the most that an absent edge could save it.

use super::limits::Limits;
use super::objective::Scores;
use super::points::Geometry;
use crate::graph::Node;
use crate::graph::geometry::{Cell, Extent, Quest};
use crate::graph::weighted::{Arborescence, Link, LinkId, Rows, distances, turned};
use crate::problem::{DecimalRange, Instance};
use crate::stop::Metered;

/// Potentials count in fractions of a unit.
const SCALE: i128 = 1 << 16;
const RINGS: usize = 12;
const ASCENT_STEPS: usize = 30;

/// Says of ever better bounds that no forest scores lower, on the instance's arcs or on any edge
/// `beyond` them.
pub(super) fn raise_bound(
    instance: &Instance,
    limits: &Limits,
    scores: &Scores<'_>,
    beyond: Option<&Geometry<'_>>,
    post: impl Fn(i64),
) {
    if !scores.counts_cost() {
        // No edge between points bears on this.
        let fewest = limits.trees.first().filter(|_| scores.for_each_tree() == Some(1));
        return post(
            scores
                .trivial_bound()
                .max(fewest.map_or(i64::MIN, |range| range.min.min(u32::MAX.into()) as i64)),
        );
    }
    if let Some(least) = beyond
        .filter(|_| limits.cables.is_empty())
        .and_then(|geometry| geometry.cheapest_without_rules(limits))
    {
        post(scores.within(DecimalRange { min: Some(least), max: None }).0);
        if limits.load.is_none() && limits.capacity.is_none() {
            return;
        }
    }
    let mut radial = Radial::new(instance, limits, scores);
    let (mut slopes, mut best) = ([0.7; RINGS], None);
    for step in 0..if radial.rate > 0.0 { ASCENT_STEPS } else { 1 } {
        let Some(bound) = radial.solve(slopes) else { return };
        if best.is_none_or(|(most, _)| bound > most) {
            best = Some((bound, slopes));
        }
        if step == 0 {
            post(radial.with_absent_edges(bound, beyond));
        }
        let stride = 0.3 * 0.9_f64.powi(step as i32);
        for (slope, lean) in slopes.iter_mut().zip(radial.leanings()) {
            *slope = (*slope + stride * lean).clamp(0.0, 1.0);
        }
    }
    if let Some(bound) = best.and_then(|(_, slopes)| radial.solve(slopes)) {
        post(radial.with_absent_edges(bound, beyond));
    }
}

struct Radial<'a> {
    instance: &'a Instance,
    scores: &'a Scores<'a>,
    /// Each node's most load as a child, and that which it can take from one child.
    capacities: Vec<[u64; 2]>,
    /// What a unit of load pays for a unit of distance, at a slope of 1.
    rate: f64,
    /// Each node's distance to the roots, in rings, and the width of a ring.
    radii: Vec<f64>,
    ring_width: f64,
    potentials: Vec<i128>,
    arborescence: Arborescence<i128>,
}

impl<'a> Radial<'a> {
    fn new(instance: &'a Instance, limits: &Limits, scores: &'a Scores<'a>) -> Self {
        let total: u64 = instance.demands.iter().sum();
        let capacity = |node| {
            let as_child = limits.load_as_child(node).max.min(total);
            let most = if instance.graph.find_arc(node, node).is_some() { total } else { as_child };
            [as_child, most.saturating_sub(instance.demands[node])]
        };
        let capacities: Vec<_> = instance.graph.metered_nodes(1).map(capacity).collect();
        let largest = capacities.iter().map(|most| most[0]).max().unwrap_or(0).max(1);
        // Distances are at the lowest price, and a load takes the cable that suits it best.
        let lowest = scores.cables().first().map_or(1.0, |cable| cable.price.to_f64());
        let rates = scores
            .cables()
            .iter()
            .map(|cable| cable.price.to_f64() / lowest / cable.capacity.min(largest) as f64);
        let rate =
            rates.reduce(f64::min).unwrap_or(1.0 / largest as f64).min(64.0 / largest as f64);
        let ways = distances_to_roots(instance, scores)
            .into_iter()
            .map(|way| if way == i64::MAX { 0.0 } else { way as f64 });
        let ring_width = ways.clone().fold(1.0, f64::max) / RINGS as f64;
        Self {
            instance,
            scores,
            capacities,
            rate: if largest < total { rate } else { 0.0 },
            radii: ways.map(|way| way / ring_width).collect(),
            ring_width,
            potentials: Vec::new(),
            arborescence: Arborescence::default(),
        }
    }

    /// How much of a ring lies between a node and the roots.
    fn crossed(&self, node: Node, ring: usize) -> f64 {
        self.radii.get(node.index()).map_or(0.0, |radius| (radius - ring as f64).clamp(0.0, 1.0))
    }

    /// The scaled bound on the stored arcs; `None` if they hold no forest.
    fn solve(&mut self, slopes: [f64; RINGS]) -> Option<i128> {
        let Self { instance, scores, .. } = *self;
        let per_ring = self.rate * self.ring_width * SCALE as f64;
        let potential = |node| {
            (per_ring * (0..RINGS).map(|ring| slopes[ring] * self.crossed(node, ring)).sum::<f64>())
                as i128
        };
        self.potentials = instance.nodes().metered(8).map(potential).collect();
        let (mut links, exit) =
            (Vec::with_capacity(instance.graph.arc_count()), Node::new(instance.order()));
        for tail in instance.graph.metered_nodes(3) {
            let link = |head, weight| Link { tail, head, weight, ..Link::default() };
            links.extend(instance.graph.arcs_from(tail).map(|(arc, head)| {
                match head == tail {
                    true => link(exit, SCALE * i128::from(scores.of_arc(arc, true))),
                    false => link(
                        head,
                        self.term(
                            tail,
                            instance.weight(arc),
                            self.potentials[head],
                            self.capacities[head][1],
                        )
                        .0,
                    ),
                }
            }));
            links.extend(
                instance.optional[tail]
                    .then(|| link(exit, SCALE * i128::from(scores.of_staying_out(tail)))),
            );
        }
        links.iter_mut().enumerate().for_each(|(position, link)| link.id = LinkId::new(position));
        let mut rows = Rows::default();
        rows.index(instance.order(), &links);
        Some(self.arborescence.solve(&mut links, &rows)?.iter().map(|pick| pick.weight).sum())
    }

    /// By ring, from -1 to 1: how much more demand lies beyond it than the last solution carries across.
    fn leanings(&self) -> [f64; RINGS] {
        let (mut demand, mut carried) = ([0.0; RINGS], [0.0; RINGS]);
        for &Link { tail, head, .. } in self.arborescence.picks().iter().metered(12) {
            let Some(weight) =
                self.instance.graph.find_arc(tail, head).map(|arc| self.instance.weight(arc))
            else {
                continue;
            };
            let load = self.term(tail, weight, self.potentials[head], self.capacities[head][1]).1;
            for ring in 0..RINGS {
                demand[ring] += self.instance.demands[tail] as f64 * self.crossed(tail, ring);
                carried[ring] +=
                    load as f64 * (self.crossed(tail, ring) - self.crossed(head, ring));
            }
        }
        std::array::from_fn(|ring| {
            ((demand[ring] - carried[ring]) / demand[ring].max(1.0)).clamp(-1.0, 1.0)
        })
    }

    /// The least term of a pick that has this weight, of a father with this potential and room; and
    /// the load at which it is least.
    #[inline]
    fn term(&self, node: Node, weight: i64, potential: i128, room: u64) -> (i128, u64) {
        let (most, drop) = (self.capacities[node][0].min(room), self.potentials[node] - potential);
        let demand = self.instance.demands[node].min(most);
        let with = |score: i64, capacity: u64| {
            let load = if drop > 0 { most.min(capacity) } else { demand };
            (
                SCALE * i128::from(score) + i128::from(demand) * self.potentials[node]
                    - i128::from(load) * drop,
                load,
            )
        };
        let kinds = self.scores.cables().iter().enumerate();
        let cabled = kinds
            .map(|(kind, cable)| with(self.scores.of_cabled_weight(weight, kind), cable.capacity))
            .min();
        cabled.unwrap_or_else(|| with(self.scores.of_weight(weight, false), u64::MAX))
    }

    /// The score that the last solution's bound stands for.
    fn with_absent_edges(&mut self, mut bound: i128, beyond: Option<&Geometry<'_>>) -> i64 {
        if let Some(geometry @ Geometry { tree, .. }) = beyond {
            self.arborescence.prepare_reduced_costs();
            let lowest = tree.summaries(|slot| self.potentials[tree.sites[slot].node], i128::min);
            for (slot, site) in tree.sites.iter().enumerate() {
                let mut quest =
                    Saving { radial: self, geometry, lowest: &lowest, node: site.node, least: 0 };
                tree.walk(slot, &mut quest);
                bound += quest.least;
            }
        }
        (bound + SCALE - 1).div_euclid(SCALE).clamp(i64::MIN.into(), (i64::MAX - 1).into()) as i64
    }
}

/// Looks for a node's least reduced cost below 0.
struct Saving<'a> {
    radial: &'a Radial<'a>,
    geometry: &'a Geometry<'a>,
    /// The lowest potential in each cell.
    lowest: &'a [i128],
    node: Node,
    least: i128,
}

impl Quest for Saving<'_> {
    fn enters(&self, cell: Cell, _: &Extent, distance: i64) -> bool {
        let Radial { instance, arborescence, .. } = self.radial;
        let term = self
            .radial
            .term(self.node, distance * instance.distance_unit, self.lowest[cell], u64::MAX)
            .0;
        term - arborescence.paid_around(self.node) < self.least
    }

    fn meets(&mut self, slot: usize, distance: i64) {
        let (radial, tail, head) = (self.radial, self.node, self.geometry.tree.sites[slot].node);
        let (weight, room) = (distance * radial.instance.distance_unit, radial.capacities[head][1]);
        // A father with no room for the demand is no option.
        if room >= radial.instance.demands[tail] {
            let link = Link {
                tail,
                head,
                weight: radial.term(tail, weight, radial.potentials[head], room).0,
                ..Link::default()
            };
            self.least = self.least.min(radial.arborescence.reduced_cost(&link));
        }
    }
}

/// With no score below 0, and none for a root itself.
fn distances_to_roots(instance: &Instance, scores: &Scores<'_>) -> Vec<i64> {
    let (mut links, mut roots) = (Vec::with_capacity(instance.graph.arc_count()), Vec::new());
    for tail in instance.graph.metered_nodes(2) {
        for (head, score) in scores.arcs_from(tail) {
            roots.extend((head == tail).then_some(tail));
            links.push(Link { tail, head, weight: score.max(0), ..Link::default() });
        }
    }
    let (links, mut rows) = (turned(&links, instance.order()), Rows::default());
    rows.index(instance.order(), &links);
    let mut ways = distances(&links, &rows, &roots);
    ways.truncate(instance.order());
    ways
}
