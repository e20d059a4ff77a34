//! A forest under reconstruction: the current one with its plan, in which fragments may hang loose.

use crate::graph::Node;
use crate::solver::annealing::current::Current;

/// What a [`Site`] notes beside the plan. It is blank between moves.
#[derive(Default)]
pub(super) struct Notes {
    /// The top of a loose fragment is planned to stay out, but is not out.
    is_head: Vec<bool>,
    heads: Vec<Node>,
    /// What the plan adds to each load, and the nodes at which that may not be 0.
    load_changes: Vec<i64>,
    reloaded: Vec<Node>,
    /// Linked lists of each node's new children, some of which may have left again.
    last_adopted: Vec<Option<u32>>,
    adoptions: Vec<Adoption>,
    /// Nodes that have lost a child or a father, and may now serve nothing.
    idle: Vec<Node>,
    /// The prizes of the heads, which the plan counts as lost.
    loose_prizes: i64,
}

struct Adoption {
    father: Node,
    child: Node,
    earlier: Option<u32>,
}

impl Notes {
    pub(super) fn new(order: usize) -> Self {
        Self {
            is_head: vec![false; order],
            load_changes: vec![0; order],
            last_adopted: vec![None; order],
            ..Self::default()
        }
    }
}

pub(super) struct Site<'s, 'a> {
    pub(super) current: &'s mut Current<'a>,
    notes: &'s mut Notes,
}

impl<'s, 'a> Site<'s, 'a> {
    pub(super) fn new(current: &'s mut Current<'a>, notes: &'s mut Notes) -> Self {
        Self { current, notes }
    }

    /// Leaves a plain plan.
    pub(super) fn close(self) {
        let Notes {
            is_head,
            heads,
            load_changes,
            reloaded,
            last_adopted,
            adoptions,
            idle,
            loose_prizes,
        } = self.notes;
        heads.drain(..).for_each(|head| is_head[head] = false);
        reloaded.drain(..).for_each(|node| load_changes[node] = 0);
        adoptions.drain(..).for_each(|adoption| last_adopted[adoption.father] = None);
        idle.clear();
        *loose_prizes = 0;
        self.current.tidy_plan();
    }

    pub(super) fn top(&self) -> Node {
        self.current.arcs.top
    }

    pub(super) fn out(&self) -> Node {
        self.current.arcs.out
    }

    #[inline]
    pub(super) fn father(&self, node: Node) -> Node {
        self.current.planned[node]
    }

    #[inline]
    pub(super) fn is_out(&self, node: Node) -> bool {
        self.father(node) == self.out() && !self.notes.is_head[node]
    }

    pub(super) fn prize(&self, node: Node) -> i64 {
        self.current.arcs.prize(node)
    }

    pub(super) fn heads(&self) -> impl Iterator<Item = Node> {
        self.notes.heads.iter().copied().filter(|&head| self.notes.is_head[head])
    }

    pub(super) fn is_head(&self, node: Node) -> bool {
        self.notes.is_head[node]
    }

    /// What the plan adds to the price, with the heads neither paying nor out.
    pub(super) fn rise(&self) -> i64 {
        self.current.planned_rise() - self.notes.loose_prizes
    }

    /// 0 where no rule speaks of loads.
    #[inline]
    pub(super) fn load(&self, node: Node) -> u64 {
        self.current
            .loads
            .as_ref()
            .map_or(0, |loads| loads.of(node).strict_add_signed(self.notes.load_changes[node]))
    }

    /// One that was adopted twice comes twice.
    #[inline]
    pub(super) fn children(&self, father: Node) -> impl Iterator<Item = Node> {
        let adoption = |position: Option<u32>| {
            position.map(|position| &self.notes.adoptions[position as usize])
        };
        let adopted =
            std::iter::successors(adoption(self.notes.last_adopted[father]), move |last| {
                adoption(last.earlier)
            });
        let all = self
            .current
            .children
            .of(father)
            .iter()
            .copied()
            .chain(adopted.map(|adoption| adoption.child));
        all.filter(move |&child| self.father(child) == father)
    }

    fn set_head(&mut self, node: Node, is_head: bool) {
        if std::mem::replace(&mut self.notes.is_head[node], is_head) != is_head {
            self.notes.loose_prizes += if is_head { self.prize(node) } else { -self.prize(node) };
            self.notes.heads.extend(is_head.then_some(node));
        }
    }

    /// Makes a fragment of a node that is out.
    pub(super) fn call_in(&mut self, node: Node) {
        self.set_head(node, true);
    }

    /// Makes a node the head of a fragment.
    pub(super) fn cut(&mut self, node: Node) {
        let father = self.father(node);
        if father != self.out() {
            self.carry(father, -(self.load(node) as i64));
            self.current.replan(node, self.out(), self.prize(node));
            self.set_head(node, true);
            self.notes.idle.extend([node, father]);
        }
    }

    /// Hangs a head, or a node that is out, on a father at that pick's price.
    pub(super) fn hang(&mut self, node: Node, father: Node, price: i64) {
        self.set_head(node, false);
        self.current.replan(node, father, price);
        self.carry(father, self.load(node) as i64);
        self.notes.idle.push(node);
        if father < self.top() && father != self.current.fathers[node] {
            let earlier =
                self.notes.last_adopted[father].replace(self.notes.adoptions.len() as u32);
            self.notes.adoptions.push(Adoption { father, child: node, earlier });
        }
    }

    /// Sends out a node with no child.
    pub(super) fn dismiss(&mut self, node: Node) {
        self.cut(node);
        self.set_head(node, false);
    }

    fn carry(&mut self, mut node: Node, amount: i64) {
        self.current.steps += 4;
        while amount != 0 && node < self.top() {
            self.current.steps += 1;
            self.notes.load_changes[node] += amount;
            self.notes.reloaded.push(node);
            node = self.father(node);
        }
    }

    /// Sends out the optional nodes that lead nowhere and earn nothing: leaves, and heads with one child.
    pub(super) fn prune(&mut self) {
        while let Some(node) =
            self.notes.idle.pop().filter(|_| self.current.arcs.has_optional_nodes)
        {
            if node >= self.top() || !self.current.arcs.may_stay_out[node] || self.is_out(node) {
                continue;
            }
            let pays = if self.is_head(node) { 0 } else { self.current.planned_price_of(node) };
            match self.current.counts[node] {
                0 if pays >= self.prize(node) && self.father(node) != self.top() => {
                    self.dismiss(node)
                }
                1 if self.is_head(node) && self.prize(node) <= 0 => {
                    let child = self.children(node).next();
                    child.into_iter().for_each(|child| self.cut(child));
                }
                _ => {}
            }
        }
    }
}
