//! Iterated local search for one path through all the nodes, which always keeps to the precedences.
//!
//! The path is closed into a tour through `top`. A descent exchanges adjacent segments (or-3opt),
//! and reverses segments where prices are nearly symmetric; it looks only around the arcs that
//! changed last. A kick is a few random exchanges.

use super::arcs::Arcs;
use super::children::top_down;
use crate::graph::{Digraph, Node};
use crate::problem::limits::Limits;
use crate::random::Random;

/// How many nodes a descent tries as the leaf.
const LEAVES: usize = 64;
const TRIES_FOR_A_KICK: usize = 30;

/// A change to the tour, by the positions after which it is cut, in increasing order.
#[derive(Clone, Copy)]
enum Change {
    Exchange([usize; 3]),
    Reverse([usize; 2]),
}

pub(super) struct Route {
    /// `top`, then the path from its leaf to its root.
    tour: Vec<Node>,
    positions: Vec<usize>,
    pub(super) price: i64,
    /// The work done, in steps of a few nanoseconds.
    pub(super) steps: u64,
    /// The nodes that must come later in the tour than each.
    later: Digraph,
    may_be_leaf: Vec<bool>,
    leaves: Vec<(Node, i64)>,
    reverses: bool,
    /// The nodes whose arcs a descent has still to look at.
    pending: Vec<Node>,
    is_pending: Vec<bool>,
    /// What takes back the changes since the last kick began, and the price then.
    undo: Vec<Change>,
    price_before: i64,
}

impl Route {
    /// `None` unless every solution is made of paths through all the nodes, under no rule that
    /// depends on their order but precedences.
    pub(super) fn new(arcs: &Arcs<'_>, limits: &Limits, random: &mut Random) -> Option<Self> {
        // Any node must be free to take any place in the path, but that of the leaf.
        let is_unfit = |node: Node| {
            arcs.all(node).any(|(father, _)| {
                let children = limits.children_of(node, father == arcs.top);
                !children.contains(1) || (children.max > 1 && father != arcs.top)
            })
        };
        let has_other_rules = !limits.incomparable.is_empty()
            || [&limits.depth, &limits.load, &limits.capacity].iter().any(|t| t.is_some());
        if has_other_rules || arcs.has_optional_nodes || arcs.nodes().any(is_unfit) {
            return None;
        }
        let mut may_be_leaf: Vec<_> =
            arcs.nodes().map(|n| limits.children_of(n, false).min == 0).collect();
        limits.precedes.iter().for_each(|&(_, above)| may_be_leaf[above] = false);
        let mut leaves: Vec<_> = arcs.nodes().filter(|&n| may_be_leaf[n]).map(|n| (n, 0)).collect();
        random.shuffle(&mut leaves);
        leaves.truncate(LEAVES);
        let is_symmetric = |&node: &Node| {
            let mut nearest = arcs.nearest(node).iter().filter(|pick| pick.0 != arcs.top);
            nearest.next().is_some_and(|&(other, price)| arcs.price(other, node) == Some(price))
        };
        Some(Self {
            tour: Vec::new(),
            positions: vec![0; arcs.order() + 1],
            price: 0,
            steps: 0,
            later: Digraph::new(arcs.order(), limits.precedes.iter().copied()),
            may_be_leaf,
            leaves,
            reverses: 2 * arcs.nodes().filter(is_symmetric).count() > arcs.order(),
            pending: Vec::new(),
            is_pending: vec![false; arcs.order() + 1],
            undo: Vec::new(),
            price_before: 0,
        })
    }

    /// Starts from a solution, if it is one path.
    pub(super) fn start(&mut self, arcs: &Arcs<'_>, fathers: &[Node], price: i64) -> bool {
        let mut tour = top_down(fathers, arcs.top);
        tour.push(arcs.top);
        tour.reverse();
        if !tour[1..].is_sorted_by(|&child, &father| fathers[child] == father) {
            return false;
        }
        (self.tour, self.price, self.price_before) = (tour, price, price);
        self.undo.clear();
        self.renumber(0, arcs.order());
        (0..self.tour.len()).for_each(|position| self.wake(position));
        true
    }

    pub(super) fn fathers(&self) -> impl Iterator<Item = Node> {
        self.positions[..self.tour.len() - 1].iter().map(|&position| self.after(position))
    }

    #[inline]
    fn after(&self, position: usize) -> Node {
        *self.tour.get(position + 1).unwrap_or(&self.tour[0])
    }

    #[inline]
    fn position_before(&self, node: Node) -> usize {
        self.positions[node].checked_sub(1).unwrap_or(self.tour.len() - 1)
    }

    #[inline]
    fn link(&self, arcs: &Arcs<'_>, from: Node, to: Node) -> Option<i64> {
        if from == arcs.top {
            self.may_be_leaf.get(to.index())?.then_some(0)
        } else {
            arcs.price(from, to)
        }
    }

    /// The price of the arc out of a position.
    #[inline]
    fn cut(&self, arcs: &Arcs<'_>, position: usize) -> i64 {
        self.link(arcs, self.tour[position], self.after(position)).unwrap_or(0)
    }

    #[inline]
    fn nearest<'a>(&'a self, arcs: &'a Arcs<'_>, node: Node) -> &'a [(Node, i64)] {
        if node == arcs.top { &self.leaves } else { arcs.nearest(node) }
    }

    /// One step of the descent; `false` once it has ended.
    pub(super) fn descend(&mut self, arcs: &Arcs<'_>) -> bool {
        let Some(node) = self.pending.pop() else { return false };
        self.is_pending[node] = false;
        let mut steps = 0;
        let improvement = self.improvement(arcs, node, &mut steps);
        self.steps += steps;
        if let Some((change, rise)) = improvement {
            self.make(change, rise);
        }
        true
    }

    /// A change that gives the node a cheaper father and lowers the price.
    fn improvement(&self, arcs: &Arcs<'_>, node: Node, steps: &mut u64) -> Option<(Change, i64)> {
        let first = self.positions[node];
        let ahead = |position: usize| position.wrapping_sub(first);
        let lowers = |change, steps: &mut u64| {
            let rise = self.rise(arcs, change, steps).filter(|&rise| rise < 0)?;
            self.keeps_order(change, steps).then_some((change, rise))
        };
        let old = self.cut(arcs, first);
        for &(father, price) in self.nearest(arcs, node).iter().take_while(|pick| pick.1 < old) {
            let second = self.position_before(father);
            let gain = old - price + self.cut(arcs, second);
            *steps += 4;
            for &(next, _) in
                self.nearest(arcs, self.tour[second]).iter().take_while(|p| p.1 < gain)
            {
                let third = self.position_before(next);
                *steps += 1;
                if ahead(third) > ahead(second)
                    && let Some(found) =
                        lowers(Change::Exchange(sorted([first, second, third])), steps)
                {
                    return Some(found);
                }
            }
            let reversals = [[first, self.positions[father]], [self.position_before(node), second]];
            for cuts in reversals.into_iter().filter(|_| self.reverses) {
                if let Some(found) = lowers(Change::Reverse(sorted(cuts)), steps) {
                    return Some(found);
                }
            }
        }
        None
    }

    /// What a change adds to the price, if its arcs exist. A reversal must also gain at its ends.
    #[inline]
    fn rise(&self, arcs: &Arcs<'_>, change: Change, steps: &mut u64) -> Option<i64> {
        *steps += 4;
        let at = |position: usize| self.tour[position];
        match change {
            Change::Exchange([p, q, r]) => {
                let rise = |from, to| {
                    Some(self.link(arcs, at(from), self.after(to))? - self.cut(arcs, from))
                };
                Some(rise(p, q)? + rise(q, r)? + rise(r, p)?)
            }
            Change::Reverse([p, q]) => {
                let ends = self.link(arcs, at(p), at(q))?
                    + self.link(arcs, self.after(p), self.after(q))?;
                let ends =
                    Some(ends - self.cut(arcs, p) - self.cut(arcs, q)).filter(|&rise| rise < 0)?;
                *steps += (q - p) as u64;
                let turn =
                    |from| Some(self.link(arcs, at(from + 1), at(from))? - self.cut(arcs, from));
                Some(ends + (p + 1..q).map(turn).sum::<Option<i64>>()?)
            }
        }
    }

    fn keeps_order(&self, change: Change, steps: &mut u64) -> bool {
        let (delayed, advanced) = match change {
            _ if self.later.arc_count() == 0 => return true,
            Change::Exchange([p, q, r]) => (p + 1..q + 1, q + 1..r + 1),
            Change::Reverse([p, q]) => (p + 1..q + 1, p + 1..q + 1),
        };
        self.tour[delayed].iter().rev().all(|&node| {
            let later = self.later.successors(node);
            *steps += 1 + later.len() as u64 / 4;
            later.iter().all(|&other| !advanced.contains(&self.positions[other]))
        })
    }

    fn make(&mut self, change: Change, rise: i64) {
        let (inverse, cuts) = match change {
            Change::Exchange([p, q, r]) => (Change::Exchange([p, p + r - q, r]), [p, p + r - q, r]),
            Change::Reverse([p, q]) => (change, [p, q, q]),
        };
        self.apply(change);
        self.undo.push(inverse);
        self.price += rise;
        for cut in cuts {
            self.wake(cut);
            if self.reverses {
                self.wake((cut + 1) % self.tour.len());
            }
        }
    }

    fn apply(&mut self, change: Change) {
        match change {
            Change::Exchange([p, q, r]) => self.tour[p + 1..=r].rotate_left(q - p),
            Change::Reverse([p, q]) => self.tour[p + 1..=q].reverse(),
        }
        let (Change::Exchange([first, _, last]) | Change::Reverse([first, last])) = change;
        self.renumber(first, last);
    }

    fn renumber(&mut self, first: usize, last: usize) {
        (first..last + 1).for_each(|position| self.positions[self.tour[position]] = position);
        self.steps += 8 + (last - first) as u64 / 3;
    }

    fn wake(&mut self, position: usize) {
        let node = self.tour[position];
        if !std::mem::replace(&mut self.is_pending[node], true) {
            self.pending.push(node);
        }
    }

    /// Takes back the last kick and its descent if they lost more than `allowance`, and kicks again.
    pub(super) fn kick(&mut self, arcs: &Arcs<'_>, allowance: f64, random: &mut Random) {
        if (self.price - self.price_before) as f64 > allowance {
            while let Some(change) = self.undo.pop() {
                self.apply(change);
            }
            self.price = self.price_before;
        }
        self.undo.clear();
        self.price_before = self.price;
        let (centre, wanted) = (random.index(self.tour.len()), 2 + random.index(3));
        for _ in 0..TRIES_FOR_A_KICK {
            let mut steps = 8;
            let cuts = self.draw_cuts(arcs, centre, random).map(sorted);
            if let Some(change) = cuts.filter(|&[p, q, r]| p < q && q < r).map(Change::Exchange)
                && let Some(rise) = self.rise(arcs, change, &mut steps)
                && self.keeps_order(change, &mut steps)
            {
                self.make(change, rise);
            }
            self.steps += steps;
            if self.undo.len() == wanted {
                break;
            }
        }
    }

    /// Three cuts near the centre: in the tour, or by the cheap arcs that they would bring.
    fn draw_cuts(&self, arcs: &Arcs<'_>, centre: usize, random: &mut Random) -> Option<[usize; 3]> {
        let reach = 2 << random.below(5);
        let first = (centre + random.index(reach)) % self.tour.len();
        let along_arcs = random.chance(0.5);
        let mut next = |position: usize| {
            if !along_arcs {
                return Some((position + 1 + random.index(reach)) % self.tour.len());
            }
            let nearest = self.nearest(arcs, self.tour[position]);
            Some(self.position_before(nearest.get(random.index(nearest.len().clamp(1, reach)))?.0))
        };
        let second = next(first)?;
        Some([first, second, next(second)?])
    }
}

#[inline]
fn sorted<const N: usize>(mut cuts: [usize; N]) -> [usize; N] {
    cuts.sort_unstable();
    cuts
}
