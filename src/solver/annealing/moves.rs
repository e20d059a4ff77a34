//! Random changes to a forest. Each starts from one node and a father near it, and may plan a
//! circuit, which the current forest then refuses.

use super::current::Current;
use crate::graph::Node;
use crate::random::Random;

/// A move leaves alone the children of a node that has more than this.
const MOST_ORPHANS: usize = 12;
/// How many absent nodes a move may bring in on the way to the forest.
const LONGEST_DETOUR: usize = 8;
/// How far up a quick look for an ancestor goes.
const SHORT_CLIMB: usize = 16;
/// How many of its nearest nodes a moved node may draw below it.
const ATTRACTED: usize = 10;
/// How far a move follows a path, at most.
const LONG_WALK: u64 = 1024;

/// Plans one move; `None` if the one drawn is not possible.
#[inline]
pub(super) fn propose(current: &mut Current<'_>, node: Node, random: &mut Random) -> Option<()> {
    let (top, out) = (current.arcs.top, current.arcs.out);
    Mover { current, random, top, out }.propose(node)
}

struct Mover<'m, 'a> {
    current: &'m mut Current<'a>,
    random: &'m mut Random,
    top: Node,
    out: Node,
}

impl Mover<'_, '_> {
    #[inline]
    fn propose(&mut self, node: Node) -> Option<()> {
        let old = self.current.fathers[node];
        if old != self.out && self.current.arcs.may_stay_out[node] && self.one_in(4) {
            self.leave_children(node)?;
            self.current.plan(node, self.out)?;
            return self.prune();
        }
        let father = self.draw_father(node).filter(|&father| father != old)?;
        self.bring_in(father)?;
        match self.random.below(16) {
            _ if old == self.out => self.insert(node, father),
            0..3 => self.rehang(node, father),
            3..8 => self.reroot(node, father),
            8..12 => self.leave_children(node).and_then(|()| self.insert(node, father)),
            12 | 13 => self.trade_places(node, father),
            _ => {
                let sibling = self.draw_child(father)?;
                self.trade_places(node, sibling)
            }
        }?;
        self.prune()
    }

    #[inline]
    fn one_in(&mut self, chances: u64) -> bool {
        self.random.below(chances) == 0
    }

    #[inline]
    fn draw_near(&mut self, node: Node) -> Option<Node> {
        self.current.arcs.draw_near(node, self.random)
    }

    /// Mostly a near father. Limits on depth and load also call for far ones high in a tree.
    #[inline]
    fn draw_father(&mut self, node: Node) -> Option<Node> {
        let near = self.draw_near(node)?;
        match self.random.below(16) {
            0 => {
                let heads = self.current.arcs.instance.graph.successors(node);
                Some(self.current.arcs.decode(node, Some(heads[self.random.index(heads.len())])))
            }
            1 | 2 => {
                let steps = 1 + self.random.index(SHORT_CLIMB / 2);
                self.line(near).take(steps + 1).last().filter(|&above| above != node)
            }
            3 if self.current.limits.bear_on_children() => {
                Some(self.descend_to_room(near)).filter(|&n| n != node)
            }
            4 if let partners @ [_, ..] = self.current.partners.successors(node) => Some(
                self.current.arcs.decode(node, Some(partners[self.random.index(partners.len())])),
            ),
            _ => Some(near),
        }
    }

    /// The first node that may take one more child, on a random way down from this one.
    fn descend_to_room(&mut self, mut node: Node) -> Node {
        for _ in 0..LONG_WALK {
            self.current.steps += 1;
            match self.draw_child(node).filter(|_| self.current.spare_children(node) <= 0) {
                Some(child) => node = child,
                None => break,
            }
        }
        node
    }

    #[inline]
    fn draw_child(&mut self, father: Node) -> Option<Node> {
        let children = self.current.children.of(father);
        children.get(self.random.index(children.len().max(1))).copied()
    }

    /// The node and its ancestors, before the move.
    #[inline]
    fn line(&self, node: Node) -> impl Iterator<Item = Node> {
        let above = |node: &Node| self.current.fathers.get(node.index()).copied();
        std::iter::successors(Some(node), above).take_while(|&node| node < self.top)
    }

    #[inline]
    fn is_out(&self, node: Node) -> bool {
        self.current.planned.get(node.index()) == Some(&self.out)
    }

    /// Joins an absent node to the forest by a random walk.
    #[inline]
    fn bring_in(&mut self, mut node: Node) -> Option<()> {
        let mut previous = node;
        for _ in 0..LONGEST_DETOUR {
            if !self.is_out(node) {
                return Some(());
            }
            let next = self
                .draw_near(node)
                .filter(|&next| next != previous)
                .or_else(|| self.draw_near(node))?;
            self.current.plan(node, next)?;
            (previous, node) = (node, next);
        }
        None
    }

    /// Mostly drops the optional nodes that the move leaves as costly leaves.
    #[inline]
    fn prune(&mut self) -> Option<()> {
        if !self.current.arcs.has_optional_nodes || self.one_in(8) {
            return Some(());
        }
        for position in 0..self.current.changed.len() {
            let mut node = self.current.fathers[self.current.changed[position]];
            while node < self.top
                && self.current.arcs.may_stay_out[node]
                && self.current.counts[node] == 0
            {
                let father = self.current.planned[node];
                let prize = self.current.arcs.prize(node);
                if father == self.out || self.current.planned_price_of(node) <= prize {
                    break;
                }
                self.current.replan(node, self.out, prize);
                node = father;
            }
        }
        self.current.tidy_plan();
        Some(())
    }

    /// Hangs the node's subtree on another father.
    fn rehang(&mut self, node: Node, father: Node) -> Option<()> {
        self.current.plan(node, father)?;
        self.relieve(father, self.current.fathers[node])
    }

    /// Turns round the path from the node to an ancestor, whose subtree then hangs by the node.
    fn reroot(&mut self, node: Node, father: Node) -> Option<()> {
        let reach = [1, 2, 3, 4, 8, 16, 64, LONG_WALK][self.random.index(8)];
        self.current.plan(node, father)?;
        let mut last = node;
        for _ in 0..=self.random.below(reach) {
            let above = self.current.fathers[last];
            let is_a_root = || self.current.fathers[above] == self.top;
            // A root may lose its place only to another root, or in a merger of two trees.
            if above == self.top
                || above == father
                || (is_a_root() && self.current.counts[self.top] == 1)
            {
                break;
            }
            self.current.plan(above, last)?;
            last = above;
        }
        self.relieve(father, self.current.fathers[last])
    }

    /// A father with too many children, and now and then any other, passes one on. The chain of
    /// such ejections tends to end at the `vacancy` that the move has opened.
    #[inline]
    fn relieve(&mut self, mut father: Node, vacancy: Node) -> Option<()> {
        let mut by_choice = self.one_in(4);
        for remaining in (0..3).rev() {
            if !std::mem::take(&mut by_choice) && self.current.spare_children(father) >= 0 {
                break;
            }
            let Some(child) = self.draw_child(father).filter(|_| !self.one_in(8)) else { break };
            father =
                if remaining == 0 || self.one_in(2) { vacancy } else { self.draw_near(child)? };
            self.current.plan(child, father)?;
        }
        Some(())
    }

    /// Finds other fathers for the node's children, so that it can move alone.
    fn leave_children(&mut self, node: Node) -> Option<()> {
        let orphans = Some(self.current.children.of(node).len()).filter(|&n| n <= MOST_ORPHANS)?;
        let Some(heir) = self.draw_child(node) else { return Some(()) };
        let (grandfather, style) = (self.current.fathers[node], self.random.below(4));
        for position in 0..orphans {
            let child = self.current.children.of(node)[position];
            let father = match style {
                0 => grandfather,
                1 | 2 if child == heir => grandfather,
                1 => heir,
                _ => self.foster_father(child, node).unwrap_or(grandfather),
            };
            self.current.plan(child, father)?;
        }
        Some(())
    }

    /// The cheapest father for a child of `node` that looks as if it could take it.
    fn foster_father(&mut self, child: Node, node: Node) -> Option<Node> {
        let current = &*self.current;
        let suits = |&father: &Node| {
            father != node
                && !self.is_out(father)
                && current.spare_children(father) > 0
                && (father == self.top || current.is_shallow_enough(child, father))
                && self.line(father).take(SHORT_CLIMB).all(|above| above != child)
        };
        let mut nearest = current.arcs.nearest(child).iter().map(|pick| pick.0);
        let father = nearest.find(suits);
        self.current.steps += SHORT_CLIMB as u64;
        father
    }

    /// Hangs a lone node on a father, perhaps above one of its children or above near nodes.
    fn insert(&mut self, node: Node, father: Node) -> Option<()> {
        self.current.plan(node, father)?;
        if (self.current.spare_children(father) < 0 || self.one_in(3))
            && let Some(child) = self.draw_child(father)
        {
            self.current.plan(child, node)?;
        } else if self.one_in(2) {
            self.attract(node, father);
        }
        Some(())
    }

    /// The near nodes that would pay less below this one move there.
    fn attract(&mut self, node: Node, father: Node) {
        let among = self.current.arcs.nearest(node).len().min(ATTRACTED);
        for position in 0..among {
            let other = self.current.arcs.nearest(node)[position].0;
            let current = &*self.current;
            if other != self.top
                && current
                    .arcs
                    .price(other, node)
                    .is_some_and(|price| price < current.prices[other])
                && current.spare_children(node) > 0
                && self.line(father).take(SHORT_CLIMB).all(|above| above != other)
            {
                self.current.plan(other, node);
            }
        }
        self.current.steps += 2 * among as u64;
    }

    /// Two nodes take each other's fathers, and each other's children or the cheaper of the two.
    fn trade_places(&mut self, one: Node, other: Node) -> Option<()> {
        if other == self.top || one == other || self.current.fathers[other] == self.out {
            return None;
        }
        let counterpart = |node| {
            if node == one {
                other
            } else if node == other {
                one
            } else {
                node
            }
        };
        let shops_around = self.one_in(2);
        for node in [one, other] {
            self.current.plan(counterpart(node), counterpart(self.current.fathers[node]))?;
        }
        for node in [one, other] {
            let orphans =
                Some(self.current.children.of(node).len()).filter(|&n| n <= MOST_ORPHANS)?;
            for position in 0..orphans {
                let child = self.current.children.of(node)[position];
                if child == counterpart(node) {
                    continue;
                }
                let price = |father| self.current.arcs.price(child, father).unwrap_or(i64::MAX);
                let stays = shops_around && price(node) < price(counterpart(node));
                self.current.plan(child, if stays { node } else { counterpart(node) })?;
            }
        }
        Some(())
    }
}
