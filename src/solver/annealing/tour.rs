//! One path through all the nodes, closed into a tour through `top`, and the changes to it that
//! keep to the rules.

use super::arcs::Arcs;
use super::children::top_down;
use crate::graph::{Digraph, Node};
use crate::solver::limits::Limits;
use crate::solver::shortcuts::Shortcut;

/// A change to the tour, by the positions after which it is cut, in increasing order.
#[derive(Clone, Copy)]
pub(super) enum Change {
    /// Two adjacent segments trade places.
    Exchange([usize; 3]),
    Reverse([usize; 2]),
}

impl Change {
    pub(super) fn inverse(self) -> Self {
        match self {
            Self::Exchange([p, q, r]) => Self::Exchange([p, p + r - q, r]),
            Self::Reverse(_) => self,
        }
    }

    pub(super) fn cuts(&self) -> &[usize] {
        match self {
            Self::Exchange(cuts) => cuts,
            Self::Reverse(cuts) => cuts,
        }
    }
}

pub(super) struct Tour {
    /// `top`, then the path from its leaf to its root.
    pub(super) nodes: Vec<Node>,
    pub(super) positions: Vec<usize>,
    pub(super) price: i64,
    /// The work done, in steps of a few nanoseconds.
    pub(super) steps: u64,
    pub(super) may_be_leaf: Vec<bool>,
    /// Whether each node, and `top`, may be picked.
    takes_child: Vec<bool>,
    /// Between nodes, every arc has its reverse at the same price, and every node takes a child.
    pub(super) is_symmetric: bool,
    /// The nodes that must come later than each.
    later: Digraph,
}

impl Tour {
    /// `None` unless no node but a root may have two children, none may stay out, and no rule but
    /// the precedences depends on their order.
    pub(super) fn new(arcs: &Arcs<'_>, limits: &Limits) -> Option<Self> {
        let may_be_root = |node| arcs.price(node, arcs.top).is_some();
        let roots = arcs.nodes().filter(|&node| may_be_root(node)).count();
        let as_root = |node| may_be_root(node).then(|| limits.children_of(node, true));
        let as_child =
            |node| (roots > 1 || !may_be_root(node)).then(|| limits.children_of(node, false));
        let forks = arcs.nodes().filter_map(as_child).any(|children| children.max > 1);
        if forks || arcs.has_optional_nodes || !Shortcut::Tour.suits(arcs.instance) {
            return None;
        }
        let mut may_be_leaf: Vec<bool> = arcs
            .nodes()
            .map(|node| as_child(node).is_some_and(|range| range.contains(0)))
            .collect();
        limits.precedes.iter().for_each(|&(_, above)| may_be_leaf[above] = false);
        let takes_child =
            |node| as_root(node).into_iter().chain(as_child(node)).all(|r| r.contains(1));
        Some(Self {
            nodes: Vec::new(),
            positions: vec![0; arcs.order() + 1],
            price: 0,
            steps: 0,
            may_be_leaf,
            is_symmetric: arcs.nodes().all(takes_child)
                && arcs
                    .instance
                    .graph
                    .arcs()
                    .all(|(tail, head)| arcs.weight(tail, head) == arcs.weight(head, tail)),
            takes_child: arcs.nodes().map(takes_child).chain([true]).collect(),
            later: Digraph::new(arcs.order(), limits.precedes.iter().copied()),
        })
    }

    /// Becomes this solution, if it is one path.
    pub(super) fn replace(&mut self, arcs: &Arcs<'_>, fathers: &[Node], price: i64) -> bool {
        let mut nodes = top_down(fathers, arcs.top);
        nodes.push(arcs.top);
        nodes.reverse();
        let is_one_path = nodes[1..].is_sorted_by(|&child, &father| fathers[child] == father);
        // A node that may have a child only as the root must not carry it into the path.
        let suits = is_one_path && nodes[2..].iter().all(|&father| self.takes_child[father]);
        if suits {
            (self.nodes, self.price) = (nodes, price);
            self.renumber(0, arcs.order());
        }
        suits
    }

    pub(super) fn fathers(&self) -> impl Iterator<Item = Node> {
        self.positions[..self.nodes.len() - 1].iter().map(|&position| self.after(position))
    }

    #[inline]
    pub(super) fn after(&self, position: usize) -> Node {
        *self.nodes.get(position + 1).unwrap_or(&self.nodes[0])
    }

    #[inline]
    pub(super) fn position_before(&self, node: Node) -> usize {
        self.positions[node].checked_sub(1).unwrap_or(self.nodes.len() - 1)
    }

    /// The price of a new arc, if it is allowed.
    #[inline]
    fn link(&self, arcs: &Arcs<'_>, from: Node, to: Node) -> Option<i64> {
        if from == arcs.top {
            self.may_be_leaf.get(to.index())?.then_some(0)
        } else {
            arcs.price(from, to).filter(|_| self.takes_child[to])
        }
    }

    /// The price of the arc out of a position.
    #[inline]
    pub(super) fn cut(&self, arcs: &Arcs<'_>, position: usize) -> i64 {
        let (from, to) = (self.nodes[position], self.after(position));
        if from == arcs.top { 0 } else { arcs.price(from, to).expect("the tour follows arcs") }
    }

    /// What a change adds to the price, if its arcs exist. A reversal must also gain at its ends.
    #[inline]
    pub(super) fn rise(&mut self, arcs: &Arcs<'_>, change: Change) -> Option<i64> {
        self.steps += 4;
        // The rise if the arc out of a position gives way to the one between these nodes.
        let swap = |tour: &Self, position, from, to| {
            Some(tour.link(arcs, from, to)? - tour.cut(arcs, position))
        };
        match change {
            Change::Exchange([p, q, r]) => {
                let rise = |from: usize, to| swap(self, from, self.nodes[from], self.after(to));
                Some(rise(p, q)? + rise(q, r)? + rise(r, p)?)
            }
            Change::Reverse([p, q]) => {
                let ends = swap(self, p, self.nodes[p], self.nodes[q])?
                    + swap(self, q, self.after(p), self.after(q))?;
                if ends >= 0 || self.is_symmetric {
                    return (ends < 0).then_some(ends);
                }
                self.steps += (q - p) as u64;
                let turn = |from| swap(self, from, self.after(from), self.nodes[from]);
                Some(ends + (p + 1..q).map(turn).sum::<Option<i64>>()?)
            }
        }
    }

    pub(super) fn has_precedences(&self) -> bool {
        self.later.arc_count() > 0
    }

    /// On a symmetric tour, the changes that rejoin three cuts at a lower price with a segment turned
    /// round, and their rise together.
    pub(super) fn turning_exchange(
        &self,
        arcs: &Arcs<'_>,
        [p, q, r]: [usize; 3],
    ) -> Option<([Change; 2], i64)> {
        (p < q && q < r).then_some(())?;
        let ([a, b, c], [next_a, next_b, next_c]) =
            ([p, q, r].map(|cut| self.nodes[cut]), [p, q, r].map(|cut| self.after(cut)));
        let (first, second, exchange) =
            (Change::Reverse([p, q]), Change::Reverse([q, r]), Change::Exchange([p, q, r]));
        let old = self.cut(arcs, p) + self.cut(arcs, q) + self.cut(arcs, r);
        [
            ([first, second], [(a, b), (next_a, c), (next_b, next_c)]),
            ([first, exchange], [(a, next_b), (c, b), (next_a, next_c)]),
            ([second, exchange], [(a, c), (next_b, next_a), (b, next_c)]),
        ]
        .into_iter()
        .find_map(|(changes, links)| {
            let new: i64 = links
                .into_iter()
                .map(|(from, to)| self.link(arcs, from, to))
                .sum::<Option<i64>>()?;
            (new < old).then_some((changes, new - old))
        })
    }

    pub(super) fn keeps_precedences(&mut self, change: Change) -> bool {
        let (delayed, advanced) = match change {
            _ if !self.has_precedences() => return true,
            Change::Exchange([p, q, r]) => (p + 1..q + 1, q + 1..r + 1),
            Change::Reverse([p, q]) => (p + 1..q + 1, p + 1..q + 1),
        };
        self.nodes[delayed].iter().rev().all(|&node| {
            let later = self.later.successors(node);
            self.steps += 1 + later.len() as u64 / 4;
            later.iter().all(|&other| !advanced.contains(&self.positions[other]))
        })
    }

    pub(super) fn apply(&mut self, change: Change, rise: i64) {
        match change {
            Change::Exchange([p, q, r]) => self.nodes[p + 1..=r].rotate_left(q - p),
            Change::Reverse([p, q]) => self.nodes[p + 1..=q].reverse(),
        }
        let (Change::Exchange([first, _, last]) | Change::Reverse([first, last])) = change;
        self.renumber(first, last);
        self.price += rise;
    }

    fn renumber(&mut self, first: usize, last: usize) {
        (first..last + 1).for_each(|position| self.positions[self.nodes[position]] = position);
        self.steps += 8 + (last - first) as u64 / 3;
    }
}
