//! Disjoint sets of nodes that no live arc leaves, and the missing arcs that keep them so.
//!
//! A missing arc into a dead end is no way out: the set may as well hold the dead end. A search
//! from its head tells, and closes dead ends as Gabow's path-based algorithm closes components, so
//! all the searches together visit an arc once. For one set with no root, no arc of the reason that
//! remains can be spared.

use super::hypothesis::Hypothesis;
use crate::graph::Node;
use crate::index::index_type;

index_type! {
    /// One of the sets.
    struct SetId
}

/// Whether a loop is a way out of a set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Loops {
    /// It is: the set is to have no root.
    Escape,
    /// It is not: the set is to hold a tree of its own.
    Stay,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Mark {
    Unseen,
    Inside(SetId),
    /// At this position among the open nodes of a search.
    Open(u32),
    /// It has possible arcs to a way out.
    Outside,
}

#[derive(Clone, Debug)]
pub(super) struct ClosedSets {
    marks: Vec<Mark>,
    set_count: usize,
    /// The nodes that live arcs brought in, set by set.
    members: Vec<(Node, SetId)>,
    /// The other nodes that have a mark.
    searched: Vec<Node>,
    open: Vec<Node>,
    /// Where each strongly connected part of `open` starts.
    parts: Vec<u32>,
}

impl ClosedSets {
    pub(super) fn new(order: usize) -> Self {
        let (members, searched, open, parts) = Default::default();
        Self { marks: vec![Mark::Unseen; order], set_count: 0, members, searched, open, parts }
    }

    pub(super) fn clear(&mut self) {
        for node in self.members.drain(..).map(|member| member.0).chain(self.searched.drain(..)) {
            self.marks[node] = Mark::Unseen;
        }
        self.set_count = 0;
    }

    /// Makes a set of what `start` reaches by live arcs. Says whether it is closed: if not, the
    /// sets must be cleared.
    pub(super) fn add_reach(
        &mut self,
        arcs: &Hypothesis<'_, impl Fn(Node, Node) -> bool>,
        start: Node,
        loops: Loops,
    ) -> bool {
        let (set, mut next) = (SetId::new(self.set_count), self.members.len());
        self.set_count += 1;
        self.marks[start] = Mark::Inside(set);
        self.members.push((start, set));
        while let Some(&(tail, _)) = self.members.get(next) {
            next += 1;
            for head in arcs.heads(tail) {
                if head == tail && loops == Loops::Escape && arcs.is_live(tail, head) {
                    return false;
                }
                if self.marks[head] == Mark::Unseen && arcs.is_live(tail, head) {
                    self.marks[head] = Mark::Inside(set);
                    self.members.push((head, set));
                }
            }
        }
        true
    }

    /// Appends the arcs without which the sets stay closed.
    pub(super) fn list_ways_out(
        &mut self,
        arcs: &Hypothesis<'_, impl Fn(Node, Node) -> bool>,
        loops: Loops,
        missing: &mut Vec<(Node, Node)>,
    ) {
        for position in 0..self.members.len() {
            let (tail, set) = self.members[position];
            for head in arcs.heads(tail) {
                if self.marks[head] == Mark::Unseen {
                    self.search(arcs, head, set, loops);
                }
                if self.marks[head] != Mark::Inside(set) || (head, loops) == (tail, Loops::Escape) {
                    missing.push((tail, head));
                }
            }
        }
    }

    /// Follows possible arcs from `start` until a way out, and adds the dead ends to the set.
    fn search(
        &mut self,
        arcs: &Hypothesis<'_, impl Fn(Node, Node) -> bool>,
        start: Node,
        set: SetId,
        loops: Loops,
    ) {
        self.open.clear();
        self.parts.clear();
        let mut path = Vec::new();
        let mut next = Some(start);
        loop {
            match next.map(|node| (node, self.marks[node])) {
                Some((node, Mark::Unseen)) => {
                    let position = self.open.len() as u32;
                    self.searched.push(node);
                    self.open.push(node);
                    if loops == Loops::Escape && arcs.has_possible_loop(node) {
                        break;
                    }
                    self.marks[node] = Mark::Open(position);
                    self.parts.push(position);
                    path.push((position, arcs.heads(node)));
                }
                Some((_, Mark::Open(position))) => {
                    while self.parts.pop_if(|first| *first > position).is_some() {}
                }
                Some((_, mark)) if mark == Mark::Inside(set) => {}
                Some(_) => break,
                None => {
                    let finished = path.pop().map(|visit| visit.0);
                    if let Some(first) = self.parts.pop_if(|first| Some(*first) == finished) {
                        let dead_end = self.open.drain(first as usize..);
                        dead_end.for_each(|node| self.marks[node] = Mark::Inside(set));
                    }
                }
            }
            let Some((_, heads)) = path.last_mut() else { return };
            next = heads.next();
        }
        // Every open node reaches the last one on the path.
        self.open.iter().for_each(|&node| self.marks[node] = Mark::Outside);
    }
}
