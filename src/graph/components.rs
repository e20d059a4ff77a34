//! Strongly connected components, by Tarjan's algorithm without recursion: O(nodes + arcs).

use super::Node;
use crate::index::index_type;
use crate::stop::spend;

index_type! {
    /// A strongly connected component. No arc leads to a component with a higher number.
    pub(crate) struct Component
}

const UNSEEN: u32 = 0;
/// Above every rank, so that a closed node never lowers one.
const CLOSED: u32 = u32::MAX;

/// The strongly connected components of a digraph. One value serves many computations.
#[derive(Clone, Debug, Default)]
pub(crate) struct Components {
    component: Vec<Component>,
    is_sink: Vec<bool>,
    /// The order of discovery, from 1.
    rank: Vec<u32>,
    /// The nodes discovered whose component is not complete.
    open: Vec<Node>,
}

/// A node on the path of the search.
struct Visit<Heads> {
    node: Node,
    heads: Heads,
    /// The lowest rank of an open node reached from here.
    low: u32,
    /// An arc from this component, at or below this node, leads to another component.
    leaks: bool,
}

impl Components {
    /// Finds the components of the digraph on `order` nodes with these successors.
    pub(crate) fn compute<Heads: IntoIterator<Item = Node>>(
        &mut self,
        order: usize,
        successors: impl Fn(Node) -> Heads,
    ) {
        self.component.resize(order, Component::default());
        self.is_sink.clear();
        self.open.clear();
        self.rank.clear();
        self.rank.resize(order, UNSEEN);
        let mut path = Vec::new();
        let mut discovered = 0;
        let mut discover = |this: &mut Self, node: Node| {
            discovered += 1;
            this.rank[node] = discovered;
            this.open.push(node);
            Visit { node, heads: successors(node).into_iter(), low: discovered, leaks: false }
        };
        for start in (0..order).map(Node::new) {
            if self.rank[start] == UNSEEN {
                path.push(discover(self, start));
            }
            while let Some(visit) = path.last_mut() {
                if let Some(head) = self.next_unseen(visit) {
                    path.push(discover(self, head));
                    continue;
                }
                let Visit { node, low, mut leaks, .. } = *visit;
                path.pop();
                if low == self.rank[node] {
                    self.close(node, leaks);
                    leaks = true;
                }
                if let Some(parent) = path.last_mut() {
                    parent.low = parent.low.min(low);
                    parent.leaks |= leaks;
                }
            }
        }
    }

    #[inline]
    fn next_unseen(&self, visit: &mut Visit<impl Iterator<Item = Node>>) -> Option<Node> {
        let Visit { heads, low, leaks, .. } = visit;
        let mut steps = 2;
        let unseen = heads.find(|&head| {
            steps += 1;
            let rank = self.rank[head];
            if rank != UNSEEN {
                *low = rank.min(*low);
                *leaks |= rank == CLOSED;
            }
            rank == UNSEEN
        });
        spend(steps);
        unseen
    }

    fn close(&mut self, first: Node, leaks: bool) {
        let component = Component::new(self.is_sink.len());
        self.is_sink.push(!leaks);
        while let Some(node) = self.open.pop() {
            self.component[node] = component;
            self.rank[node] = CLOSED;
            if node == first {
                break;
            }
        }
    }

    /// The component that holds the node.
    #[inline]
    pub(crate) fn of(&self, node: Node) -> Component {
        self.component[node]
    }

    /// Whether no arc leaves the node's component.
    #[inline]
    pub(crate) fn is_in_sink(&self, node: Node) -> bool {
        self.is_sink[self.of(node)]
    }

    /// The components that no arc leaves.
    pub(crate) fn sinks(&self) -> impl Iterator<Item = Component> + '_ {
        (0..self.is_sink.len()).map(Component::new).filter(|&component| self.is_sink[component])
    }
}
