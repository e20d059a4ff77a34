//! Iterated local search for one path through all the nodes.
//!
//! A descent exchanges adjacent segments (or-3opt), and reverses segments where prices are mostly
//! symmetric; it looks only around the arcs that changed last. A kick is a few random exchanges.

use std::cell::Cell;

use super::arcs::Arcs;
use super::tour::{Change, Tour};
use crate::graph::Node;
use crate::random::Random;
use crate::solver::limits::Limits;

/// How many nodes a descent tries as the leaf.
const LEAVES: usize = 64;
/// How many of its nearest nodes a loose end tries.
const BREADTH: usize = 8;
const TRIES_FOR_A_KICK: usize = 30;

pub(super) struct Route {
    pub(super) tour: Tour,
    /// What `top` has in place of a node's nearest picks.
    leaves: Vec<(Node, i64)>,
    reverses: bool,
    /// The nodes whose arcs the descent has still to look at.
    pending: Vec<Node>,
    is_pending: Vec<bool>,
    /// The changes since the last kick began, each with its rise in price.
    log: Vec<(Change, i64)>,
}

impl Route {
    /// `None` unless the rules suit a [`Tour`].
    pub(super) fn new(arcs: &Arcs<'_>, limits: &Limits, random: &mut Random) -> Option<Self> {
        let tour = Tour::new(arcs, limits)?;
        let mut leaves: Vec<_> =
            arcs.nodes().filter(|&n| tour.may_be_leaf[n]).map(|n| (n, 0)).collect();
        random.shuffle(&mut leaves);
        leaves.truncate(LEAVES);
        let is_symmetric = |&node: &Node| {
            let mut nearest = arcs.nearest(node).iter().filter(|pick| pick.0 != arcs.top);
            nearest.next().is_some_and(|&(other, price)| arcs.price(other, node) == Some(price))
        };
        Some(Self {
            tour,
            leaves,
            reverses: 2 * arcs.nodes().filter(is_symmetric).count() > arcs.order(),
            pending: Vec::new(),
            is_pending: vec![false; arcs.order() + 1],
            log: Vec::new(),
        })
    }

    /// Starts from a solution, if it is one path.
    pub(super) fn start(&mut self, arcs: &Arcs<'_>, fathers: &[Node], price: i64) -> bool {
        self.log.clear();
        arcs.nodes().for_each(|node| self.wake(node));
        self.tour.replace(arcs, fathers, price)
    }

    fn wake(&mut self, node: Node) {
        if !std::mem::replace(&mut self.is_pending[node], true) {
            self.pending.push(node);
        }
    }

    /// One step of the descent; `false` once it has ended.
    pub(super) fn descend(&mut self, arcs: &Arcs<'_>) -> bool {
        let Some(node) = self.pending.pop() else { return false };
        self.is_pending[node] = false;
        if let Some((change, rise)) = self.improvement(arcs, node) {
            self.make(change, rise);
        } else if let Some(([first, second], rise)) = self.turning_improvement(arcs, node) {
            self.make(first, 0);
            self.make(second, rise);
        }
        true
    }

    /// The rest of Lin's 3-opt: links are given up and taken in turn, for as long as that has gained.
    fn turning_improvement(&mut self, arcs: &Arcs<'_>, start: Node) -> Option<([Change; 2], i64)> {
        let tour = &self.tour;
        (tour.is_symmetric && !tour.has_precedences() && start != arcs.top).then_some(())?;
        // The two links at a node, each as its cut and its other end.
        let links = |node: Node| {
            let (own, before) = (tour.positions[node], tour.position_before(node));
            [(own, tour.after(own)), (before, tour.nodes[before])]
                .into_iter()
                .filter(|link| link.1 != arcs.top)
        };
        let steps = Cell::new(0);
        let onward = |node, gain: i64| {
            let near =
                arcs.nearest(node).iter().take(BREADTH).take_while(move |pick| pick.1 < gain);
            let taken =
                near.filter(|pick| pick.0 != arcs.top).inspect(|_| steps.update(|steps| steps + 8));
            taken.flat_map(move |&(other, price)| {
                links(other).map(move |(cut, end)| (cut, end, gain - price + tour.cut(arcs, cut)))
            })
        };
        let found = links(start).find_map(|(first, loose_end)| {
            onward(start, tour.cut(arcs, first)).find_map(|(second, end, gain)| {
                onward(end, gain).find_map(|(third, end, gain)| {
                    arcs.price(end, loose_end).filter(|&price| price < gain)?;
                    tour.turning_exchange(arcs, sorted([first, second, third]))
                })
            })
        });
        self.tour.steps += steps.get();
        found
    }

    /// A change that lowers the price, found by giving the node a cheaper father.
    fn improvement(&mut self, arcs: &Arcs<'_>, node: Node) -> Option<(Change, i64)> {
        let Self { tour, leaves, reverses, .. } = self;
        let cheaper =
            |node, than| nearest(arcs, leaves, node).iter().take_while(move |p| p.1 < than);
        let lowers = |tour: &mut Tour, change| {
            let rise = tour.rise(arcs, change).filter(|&rise| rise < 0)?;
            tour.keeps_precedences(change).then_some((change, rise))
        };
        let first = tour.positions[node];
        let (old, ahead) = (tour.cut(arcs, first), |position: usize| position.wrapping_sub(first));
        cheaper(node, old).find_map(|&(father, price)| {
            let second = tour.position_before(father);
            tour.steps += 4;
            let gain = old - price + tour.cut(arcs, second);
            let exchange = cheaper(tour.nodes[second], gain).find_map(|&(next, _)| {
                let third = tour.position_before(next);
                tour.steps += 1;
                (ahead(third) > ahead(second)).then_some(())?;
                lowers(tour, Change::Exchange(sorted([first, second, third])))
            });
            if exchange.is_some() || !*reverses {
                return exchange;
            }
            let reversals = [[first, tour.positions[father]], [tour.position_before(node), second]];
            reversals.into_iter().find_map(|cuts| lowers(tour, Change::Reverse(sorted(cuts))))
        })
    }

    fn make(&mut self, change: Change, rise: i64) {
        for &cut in change.cuts() {
            self.wake(self.tour.nodes[cut]);
            if self.reverses {
                self.wake(self.tour.after(cut));
            }
        }
        self.tour.apply(change, rise);
        self.log.push((change, rise));
    }

    /// Takes back the last kick and its descent if they lost more than `allowance`, and kicks again.
    pub(super) fn kick(&mut self, arcs: &Arcs<'_>, allowance: f64, random: &mut Random) {
        if self.log.iter().map(|entry| entry.1).sum::<i64>() as f64 > allowance {
            self.log
                .iter()
                .rev()
                .for_each(|&(change, rise)| self.tour.apply(change.inverse(), -rise));
        }
        self.log.clear();
        let (centre, wanted) = (random.index(self.tour.nodes.len()), 2 + random.index(3));
        for _ in 0..TRIES_FOR_A_KICK {
            self.tour.steps += 8;
            let cuts = self.draw_cuts(arcs, centre, random).map(sorted);
            if let Some(change) = cuts.filter(|&[p, q, r]| p < q && q < r).map(Change::Exchange)
                && let Some(rise) = self.tour.rise(arcs, change)
                && self.tour.keeps_precedences(change)
            {
                self.make(change, rise);
            }
            if self.log.len() == wanted {
                break;
            }
        }
    }

    /// Three cuts near the centre: in the tour, or by the cheap arcs that they would bring.
    fn draw_cuts(&self, arcs: &Arcs<'_>, centre: usize, random: &mut Random) -> Option<[usize; 3]> {
        let (len, reach) = (self.tour.nodes.len(), 2 << random.below(5));
        let first = (centre + random.index(reach)) % len;
        let along_arcs = random.chance(0.5);
        let mut next = |position: usize| {
            if !along_arcs {
                return Some((position + 1 + random.index(reach)) % len);
            }
            let picks = nearest(arcs, &self.leaves, self.tour.nodes[position]);
            let &(father, _) = picks.get(random.index(picks.len().clamp(1, reach)))?;
            Some(self.tour.position_before(father))
        };
        let second = next(first)?;
        Some([first, second, next(second)?])
    }
}

#[inline]
fn nearest<'a>(arcs: &'a Arcs<'_>, leaves: &'a [(Node, i64)], node: Node) -> &'a [(Node, i64)] {
    if node == arcs.top { leaves } else { arcs.nearest(node) }
}

#[inline]
fn sorted<const N: usize>(mut cuts: [usize; N]) -> [usize; N] {
    cuts.sort_unstable();
    cuts
}
